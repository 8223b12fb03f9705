import pytest
from msgspec.structs import replace

from model import edits
from model.design import AspectOverride, Grade, Service, Train, put
from model.errors import InputError
from model.units import from_feet as ft
from tests.model.edits.layouts import double_track, labeled, with_crossovers, with_siding
from tests.railroad import EAST, WEST


def with_service(railroad, track):
    figures = ("length_ft", "weight_tons", "power_hp", "tractive_effort_lbf")
    railroad.add(Train, id="train", name="T", service_brake_mphps=1, **dict.fromkeys(figures, 500))
    fields = {"direction": EAST, "stops": "all", "aspect": "Clear"}
    return railroad.add(Service, id="local", name="Local", train="train", track=track, **fields)


def test_a_signal_takes_its_joint_unless_its_partner_needs_it():
    railroad = (
        double_track()
        .signal("A", "MT1", 5000)
        .joint("MT1", 5004, id="j")
        .joint("MT2", 5000, id="k")
    )
    moved = edits.move(railroad.design, ["A"], ft(300))
    assert [joint.position for joint in moved.joints] == [ft(5304), ft(5000)]
    paired = railroad.signal("B", "MT1", 5000, WEST).design
    assert edits.moved_with(paired, ["A"]) == {"A"}
    assert edits.moved_with(paired, ["A", "B"]) == {"A", "B", "j"}


def test_a_typed_place_or_track_takes_the_joint_too():
    design = double_track().signal("A", "MT1", 5000).joint("MT1", 5000).design
    (joint,) = edits.change(design, ["A"], position=ft(7000), track="MT2").joints
    assert (joint.track, joint.position) == ("MT2", ft(7000))


def test_a_signal_hops_to_the_next_track_and_stops_at_the_end():
    design = double_track().signal("A", "MT1", 5000).design
    assert edits.move(design, ["A"], 0, 12).signals[0].track == "MT2"
    assert edits.move(design, ["A"], 0, 5).signals[0].track == "MT1"
    assert edits.move_limits(design, ["A"]) == (ft(-5000), ft(55_000))
    with pytest.raises(InputError, match="signal A off the end"):
        edits.move(design, ["A"], ft(-5001))


def test_a_turnout_takes_the_track_end_that_it_feeds():
    design = with_siding().design
    for moved in (
        edits.move(design, ["sw1"], ft(-40)),
        edits.change(design, ["sw1"], from_position=ft(9960)),
    ):
        assert (moved.by_id["S"].start, moved.by_id["S"].end) == (ft(10_380), ft(20_000))
        assert moved.by_id["sw1"].to_position == ft(10_380)


def test_a_turnout_cannot_pass_the_other_end_of_its_siding():
    assert edits.move_limits(with_siding().design, ["sw1"]) == (ft(-10_000), ft(9579))


def test_a_new_frog_number_or_track_centers_resize_the_turnout():
    design = with_siding().design
    assert edits.change(design, ["sw1"], size=10).by_id["S"].start == ft(10_210)
    for wider in (edits.move(design, ["S"], 0, 10), edits.change(design, ["S"], offset_ft=25)):
        assert (wider.by_id["S"].start, wider.by_id["S"].end) == (ft(10_620), ft(19_800))
        assert edits.side_effects(design, wider) == ["Signal 4E East at MP 3.76 is left off S."]


def test_a_control_point_moves_whole():
    before = with_crossovers(30_000)
    assert edits.move(before, [before.control_points[0].id], ft(1000)) == with_crossovers(31_000)


def test_an_extended_siding_takes_its_turnout():
    longer = edits.move_end(with_siding().design, "S", "end", ft(22_000))
    assert (longer.by_id["sw3"].to_position, longer.by_id["sw3"].from_position) == (
        ft(22_000),
        ft(22_420),
    )


def test_a_shortened_track_says_what_it_strands():
    design = double_track().signal("100-1", "MT1", 52_800).signal("2-1", "MT1", 1000).design
    shorter = edits.move_end(design, "MT1", "end", ft(50_000))
    assert edits.side_effects(design, shorter) == ["Signal 100-1 at MP 10.00 is left off MT1."]
    assert edits.move(shorter, ["100-1"], ft(-5000)).by_id["100-1"].position == ft(47_800)


def test_a_deleted_track_says_what_goes_with_it():
    railroad = with_service(with_siding().speed(10_560, 20_000, 30, 30, track="S"), "S")
    design = railroad.add(
        AspectOverride,
        signal="2E",
        reversed_turnouts=("sw1",),
        next_aspect="Stop",
        aspect="Restricting",
    ).design
    after = edits.delete(design, ["S"])
    kept = {"MT1", "West", "East", "2E", "train", design.aspect_overrides[0].id}
    assert {item.id for item in after.items()} == kept
    assert edits.side_effects(design, after, meant=["sw3"]) == [
        "Turnout 1 West at MP 1.89 is deleted with S.",
        "Signal 4E East at MP 3.76 is deleted with S.",
        "Speed limit at MP 2.00 is deleted with S.",
        "Service Local is deleted with S.",
    ]


def test_a_deleted_control_point_lets_go_of_its_plant():
    after = edits.delete(with_siding().design, ["West"])
    assert after.by_id["2E"].control_point is after.by_id["sw1"].control_point is None


def test_a_renamed_track_takes_its_speeds_and_services():
    design = with_service(double_track().speed(0, 900, 30, 30, track="MT2"), "MT2").design
    after = edits.change(design, ["MT2"], name="Main 2")
    assert [speed.track for speed in after.speeds] == ["", "Main 2"]
    assert after.services[0].track == "Main 2"


def test_a_limit_shared_by_namesakes_still_covers_both():
    design = double_track().speed(0, 60_000, 30, 30, track="MT2").design
    design = edits.split_track(design, "MT2", ft(20_000))
    after = edits.change(design, ["MT2"], name="Lead")
    assert sorted(speed.track for speed in after.speeds) == ["", "Lead", "MT2"]


def test_a_renamed_control_point_renames_its_house():
    design = with_crossovers()
    assert (
        edits.change(design, [design.control_points[0].id], name="Elm").houses[0].name == "CP Elm"
    )


def test_split_and_join_undo_each_other():
    design = with_siding().design
    split = edits.split_track(design, "MT1", ft(15_000))
    second = split.tracks[-1]
    assert (split.by_id["MT1"].end, second.start, second.name) == (ft(15_000), ft(15_000), "MT1")
    assert (split.by_id["sw1"].from_track, split.by_id["sw3"].from_track) == ("MT1", second.id)
    assert edits.move(split, ["2E"], ft(6000)).by_id["2E"].track == second.id
    assert edits.join_tracks(split, "MT1", second.id) == design
    with pytest.raises(InputError, match="not in line"):
        edits.join_tracks(design, "MT1", "S")


@pytest.mark.parametrize("across", [False, True])
def test_mirroring_twice_changes_nothing(across):
    design = with_crossovers()
    ids = [design.control_points[0].id]
    once = edits.mirror(design, ids, across=across)
    assert once != design
    assert edits.mirror(once, ids, across=across) == design


def test_a_mirrored_end_of_siding_faces_the_other_way():
    design = edits.add_end_of_siding(double_track().design, "MT2", ft(20_000), 30, EAST, name="Oak")
    after = edits.mirror(design, [design.control_points[0].id])
    assert (after.turnouts[0].from_position, after.turnouts[0].to_position) == (
        ft(20_520),
        ft(20_100),
    )
    assert after.tracks[-1].end == ft(20_100)
    assert labeled(after, "4W Oak").position == ft(20_570)
    assert labeled(after, "4Ed Oak").track == after.tracks[-1].id


def test_one_end_of_a_siding_cannot_be_mirrored_alone():
    with pytest.raises(InputError, match="turnout 3 East holds it"):
        edits.mirror(with_siding().design, ["sw1"])


def spans(rows, field):
    return sorted((row.start // 100, row.end // 100, getattr(row, field)) for row in rows)


def test_paint_splits_trims_merges_and_erases():
    design = double_track().grade(0, 1000, 1).grade(1000, 2000, 2).design
    design = edits.paint_grade(design, ft(200), ft(400), -1)
    assert spans(design.grades, "grade_pct") == [
        (0, 200, 1),
        (200, 400, -1),
        (400, 1000, 1),
        (1000, 2000, 2),
    ]
    design = edits.paint_grade(design, ft(1500), ft(200), 1)
    assert spans(design.grades, "grade_pct") == [(0, 1500, 1), (1500, 2000, 2)]
    design = edits.paint_grade(design, ft(100), ft(3000), None)
    assert spans(design.grades, "grade_pct") == [(0, 100, 1)]
    assert spans(edits.paint_curve(design, 0, ft(9), 2, "left").curves, "hand") == [(0, 9, "left")]


def test_painting_a_speed_leaves_the_rows_of_one_track():
    design = double_track().speed(0, 5000, 30, 20, track="MT2").design
    after = edits.paint_speed(design, 0, ft(9000), 60, 40)
    assert spans(after.speeds, "passenger_mph") == [
        (0, 5000, 30),
        (0, 9000, 60),
        (9000, 60_000, 79),
    ]


def test_a_mirrored_grade_falls_where_it_rose():
    design = put(double_track().design, grade := Grade(id="g", start=0, end=100, grade_pct=1))
    assert edits.mirror(design, ["g"]).grades == (replace(grade, grade_pct=-1),)


def test_label_nudges_add_up_and_go_with_their_subject():
    design = double_track().signal("A", "MT1", 5000).design
    nudged = edits.nudge_label(edits.nudge_label(design, "A", 0.1, 0), "A", 0.2, -0.5)
    assert [(n.subject, n.dx_in, n.dy_in) for n in nudged.label_nudges] == [("A", 0.3, -0.5)]
    assert edits.nudge_label(nudged, "A", -0.3, 0.5) == edits.reset_label(nudged, "A") == design
    assert edits.delete(nudged, ["A"]).label_nudges == ()


@pytest.mark.parametrize(
    "edit",
    [
        lambda design: edits.paint_grade(design, 0, ft(9), 99),
        lambda design: edits.paint_speed(design, 0, ft(9), float("nan")),
        lambda design: edits.add_crossing(design, 10**15),
        lambda design: edits.add_note(design, 0, 0, "x" * 10**6),
        lambda design: edits.move(design, ["MT1"], 0, 1e6),
        lambda design: edits.change(design, ["MT1"], offset_ft=-1e6),
    ],
)
def test_no_edit_makes_a_design_that_cannot_be_saved(edit):
    with pytest.raises(InputError):
        edit(double_track().design)

"""Diamonds, fouling, derails, bridges, levers, shifts, loops and unsignaled track."""

import pytest

from model.analyze import chart_and_verify
from model.crossings import crossing_approaches
from model.design import Crossing, FlankLock, House, Obstruction
from model.importers.importing import import_design
from model.sighting.sight import sight_line
from model.units import from_feet
from tests.charts import FAULTS
from tests.model.checks.layouts import (
    assert_mended,
    double_track,
    found,
    only,
    single_track,
)
from tests.railroad import EAST, WEST, Railroad, on_line
from tests.rewrites import split_track


def crossing_at_grade(without=(), angle_deg=30):
    """MT1 at 20,000 ft crosses F, on a line of its own, at 5,000 ft."""
    railroad = single_track().line("Foreign", 1, increasing_direction="north")
    railroad.track("F", on_line(1, 0), on_line(1, 10_000))
    railroad.diamond("D", "MT1", 20_000, "F", on_line(1, 5000), cp="X", angle_deg=angle_deg)
    for name, track, feet, way in (
        ("E", "MT1", 19_700, EAST),
        ("W", "MT1", 20_300, WEST),
        ("N", "F", on_line(1, 4700), EAST),
        ("S", "F", on_line(1, 5300), WEST),
    ):
        if name not in without:
            railroad.signal(name, track, feet, way, cp="X")
    return railroad


@pytest.mark.parametrize(
    ("missing", "words"),
    [
        ("E", "eastbound moves on MT1"),
        ("W", "westbound moves on MT1"),
        ("S", "southbound moves on F"),
    ],
)
def test_each_approach_to_a_diamond_needs_an_absolute_signal(missing, words):
    assert found(crossing_at_grade(), "diamond") == []
    finding = only(crossing_at_grade([missing]), "diamond")
    assert finding.severity == "error" and words in finding.message


def test_a_diagonal_between_two_track_ends_guards_nothing():
    railroad = crossing_at_grade(["E"]).track("MT1", 19_000, 40_000).track("R", 0, 18_500, 15)
    railroad.turnout("1", 20, "R", 18_500, "MT1", 19_000, cp="X")
    assert "eastbound" in only(railroad, "diamond").message
    assert found(railroad.signal("E", "R", 18_000, cp="X"), "diamond") == []


def test_a_joint_inside_the_fouling_distance_of_a_diamond():
    """At 30 degrees, 13 ft centers are reached 26 ft from the center."""
    assert found(crossing_at_grade().joint("F", on_line(1, 4974)), "diamond") == []
    railroad = crossing_at_grade().joint("F", on_line(1, 4975))
    assert dict(only(railroad, "diamond").figures) == {"distance_ft": 25, "limit_ft": 26}
    assert_mended(railroad, "diamond")


def test_a_blank_angle_is_not_taken_as_square_in_silence():
    assert only(crossing_at_grade(angle_deg=None), "diamond").topic == "angle"


def test_the_diagonal_that_fouls_a_stub():
    """The diagonal is within 13 ft of T2 for its last 240 ft."""
    design = import_design([FAULTS / "diagonal-fouls-stub"])
    finding = only(design, "fouling")
    assert finding.severity == "error"
    assert dict(finding.figures)["length_ft"] == pytest.approx(240, abs=0.2)
    split = split_track(design, finding.objects[1], from_feet(20_150))
    assert only(split, "fouling").figures == finding.figures


def stub(end_ft):
    railroad = double_track(centers_ft=30).turnout("1", 20, "MT1", 20_000, "MT2", 20_600, cp="X")
    railroad.signal("E", "MT1", 19_800, cp="X").signal("W", "MT2", 20_800, WEST, cp="X")
    return railroad.track("S", 0, end_ft, 15, kind="spur", end_kind="bumper")


def test_what_keeps_a_stub_from_fouling():
    assert found(stub(20_040), "fouling") == []
    assert found(stub(20_280).signal("D", "S", 20_000, cp="X"), "fouling") == []
    assert only(stub(20_280).signal("D", "S", 20_100, cp="X"), "fouling")
    railroad = stub(20_280).device("9", "derail", "S", 20_000, cp="X")
    for signal in ("E", "W"):
        assert only(railroad, "fouling")
        railroad.add(FlankLock, signal=signal, reversed_turnouts=("sw1",), switch="dev9")
    assert found(railroad, "fouling") == []


@pytest.mark.parametrize(("apart_ft", "findings"), [(0, 0), (50, 1)])
def test_a_double_slip_is_free_of_the_100_ft_rule(apart_ft, findings):
    railroad = double_track().track("MT3", 0, 40_000, 30)
    railroad.turnout("1", 10, "MT1", 19_800, "MT2", 20_000, cp="A")
    railroad.turnout("3", 10, "MT2", 20_000 + apart_ft, "MT3", 20_300, cp="A")
    assert len(found(railroad, "parallel-routes")) == findings
    assert len(found(railroad, "sectional-release")) == findings


def spur(derail_ft, **fields):
    railroad = single_track().track("S", 0, 21_000, 15, kind="spur")
    railroad.turnout("1", 10, "S", 20_000, "MT1", 20_150, operation="locked")
    return railroad.device("9", "derail", "S", derail_ft, **fields)


def test_a_derail_stands_clear_of_the_fouling_point():
    """13 ft of the 15 is 130 ft of the 150."""
    assert found(spur(20_130), "derail") == []
    assert only(spur(20_129), "derail").topic == "fouling"


def test_a_power_derail_needs_its_signals_and_a_hand_one_is_out_of_the_block():
    railroad = spur(19_000, cp="A").signal("E", "S", 18_900, cp="A")
    assert "westbound moves on S" in only(railroad, "derail").message
    assert found(railroad.signal("W", "S", 19_100, WEST, cp="A"), "derail") == []
    railroad = single_track().device("9", "derail", "MT1", 9000).signal("A", "MT1", 5000)
    assert only(railroad, "derail").topic == "block"


def test_a_movable_bridge_is_within_an_interlocking():
    def bridge(cp, west_ft):
        railroad = single_track().device("B", "movable-bridge", "MT1", 20_000, 20_400, cp=cp)
        return railroad.signal("E", "MT1", 19_800, cp="A").signal("W", "MT1", west_ft, WEST, cp="A")

    assert found(bridge("A", 20_500), "movable-bridge") == []
    assert only(bridge(None, 20_500), "movable-bridge").severity == "error"
    assert "westbound" in only(bridge("A", 20_300), "movable-bridge").message


def test_a_slide_fence_that_no_signal_proves():
    railroad = single_track().device("F", "slide-fence", "MT1", 9000, 9500)
    assert only(railroad, "detector")
    assert found(railroad.signal("A", "MT1", 5000), "detector") == []


@pytest.mark.parametrize(
    ("second", "operation", "topics"),
    [
        (("MT3", 20_600, "MT4", 20_900), "power", []),
        (("MT3", 20_600, "MT4", 20_900), "hand", ["operation"]),
        (("MT1", 20_100, "MT2", 20_500), "power", ["scissors"]),
    ],
)
def test_levers(second, operation, topics):
    railroad = double_track().track("MT3", 0, 40_000, 30).track("MT4", 0, 40_000, 45)
    railroad.turnout("1", 20, "MT2", 20_100, "MT1", 20_500, cp="A", lever="7")
    railroad.turnout("3", 10, *second, cp="A", lever="7", operation=operation)
    assert [finding.topic for finding in found(railroad, "lever")] == topics


def test_a_lever_that_a_route_needs_both_ways():
    """The way out of S passes 1 normal and 3 reversed."""
    railroad = double_track().track("S", 0, 20_600, 7.5).signal("E", "S", 20_000, cp="A")
    railroad.turnout("1", 10, "S", 20_100, "MT1", 20_400, cp="A", lever="7")
    railroad.turnout("3", 10, "MT2", 20_900, "S", 20_600, cp="A", lever="7")
    assert only(railroad, "lever").topic == "route"


def test_unsignaled_track():
    railroad = Railroad().track("Dark", 0, 10_000, signaled=False).track("MT1", 10_000, 40_000)
    assert only(railroad, "unsignaled-track").severity == "error"
    assert found(railroad.signal("A", "MT1", 10_500), "unsignaled-track") == []
    assert only(railroad.signal("B", "Dark", 5000), "unsignaled-track").objects == ("B",)


def test_a_home_signal_beyond_unsignaled_track_has_no_approach_signal():
    railroad = Railroad().track("A", 0, 9000).track("Dark", 9000, 19_000, signaled=False)
    railroad.track("MT1", 19_000, 40_000).signal("S", "A", 5000).signal("H", "MT1", 19_100, cp="X")
    assert "no signal has a route to it" in only(railroad, "approach-signal").message


def test_clearance_and_centers_follow_a_shift():
    def shifted(to_ft):
        return double_track().shift("MT2", 10_000, 11_000, to_ft)

    assert dict(only(shifted(12), "parallel-routes").figures)["centers_ft"] == 12
    house = {"name": "H", "offset_ft": 30}
    assert found(shifted(25).point(House, 9000, **house), "clearance") == []
    assert only(shifted(25).point(House, 12_000, **house), "clearance")
    placements = chart_and_verify(shifted(25).signal("S", "MT2", 10_500).design).placements
    assert placements["S"].across_ft == 20 + 10


def test_the_fouling_point_follows_a_shift():
    """MT1 swings 15 ft away, so the legs part by 30 ft in 400, and by 13 ft in 173.33."""
    railroad = double_track().shift("MT1", 20_000, 20_400, -15).joint("MT1", 20_173)
    railroad.turnout("1", 10, "MT1", 20_000, "MT2", 20_400, cp="A")
    assert dict(only(railroad, "parallel-routes").figures)["limit_ft"] == 173.34


def test_the_view_follows_a_shift():
    """The track moves 40 ft across behind a wall, whose near corner is 10 ft to that side."""
    railroad = (
        single_track().shift("MT1", 18_000, 19_000, 40).signal("S", "MT1", 20_000, mount="bridge")
    )
    railroad.span(Obstruction, 19_000, 19_500, name="wall", offset_ft=20, width_ft=20)
    # From d ft back the eye is (d - 1,000) / 25 ft across, and the line is 1,000 / d of that at the
    # wall's far end: 10 ft at d = 1,333.
    assert sight_line(chart_and_verify(railroad.design), "S").view_ft == 1333


def closed_loop():
    return Railroad().track("L", 0, 3000).link("L", 3000, "L", 0).speed(0, 3000, 60, 40)


def test_a_crossing_approach_runs_round_a_closed_loop():
    railroad = closed_loop().point(Crossing, 1000, name="X").joint("L", 2500).joint("L", 500)
    east = crossing_approaches(chart_and_verify(railroad.design))[0]
    assert (east.start, east.cut_short_by) == (from_feet(3000 + 1000 - 1760), None)
    assert east.joints == (from_feet(2500), from_feet(500))


def test_switches_on_a_closed_loop_do_not_protect_each_other():
    railroad = closed_loop().track("S", 1200, 1800, 15)
    railroad.turnout("1", 10, "L", 1000, "S", 1200, cp="A")
    railroad.turnout("3", 10, "L", 2000, "S", 1800, cp="A")
    assert len(found(railroad, "unprotected-switch", "L ")) == 4


def test_names_and_grades_are_for_each_line():
    railroad = single_track().grade(0, 40_000, 0).line("Branch", 1)
    railroad.track("B", on_line(1, 0), on_line(1, 9000)).signal("10-1", "MT1", 5280)
    railroad.point(House, 500, name="H", offset_ft=40)
    railroad.point(House, on_line(1, 500), name="H", offset_ft=40)
    assert found(railroad, "duplicate-name") == []
    assert only(railroad.point(House, on_line(1, 900), name="H", offset_ft=40), "duplicate-name")
    assert "for Branch," in only(railroad, "profile").message
    railroad.grade(on_line(1, 0), on_line(1, 8000), 1)
    assert dict(only(railroad, "profile").figures) == {"length_ft": 1000}


def test_a_street_signal_whose_only_route_diverges_into_unsignaled_track():
    railroad = Railroad("rtd-street").track("A", 0, 1000).track("Y", 1200, 2000, 15, kind="spur")
    railroad.turnout("1", 10, "A", 1000, "Y", 1200, cp="X").signal("S", "A", 900, cp="X")
    assert found(railroad, "check-failed") == []
    assert [route.restricting for route in chart_and_verify(railroad.design).routes] == [True]

"""Switches and diamonds that lie far from their signals, and what the next track lacks."""

import pytest
from msgspec.structs import replace

from export.tables.table_kinds import build_table
from model.analyze import analyze
from model.design import put
from model.edits.overrides import choose_code
from model.simulation.simulate import simulate
from model.units import from_feet
from tests.charts import analysis_of, errors_of, fault, lines_back, straight_line
from tests.model.track.test_special_work import crossing, rows
from tests.railroad import on_line
from tests.rewrites import split_track


@pytest.mark.parametrize(
    ("name", "signal", "switches"),
    [
        ("trailing-switch-unlocked", "2W Q", "3N"),
        ("blank-cp-switch-unlocked", "6W R", "3N"),
        ("blank-cp-derail-unlocked", "2W R", "3R"),
    ],
)
def test_a_route_on_unsignaled_track_locks_all_before_the_next_signal(name, signal, switches):
    assert rows(fault(name))[signal, "S"]["switches"] == switches
    assert rows(fault(name), "routes")[signal, "S"]["speed"] == "Restricted"


@pytest.mark.parametrize(
    ("name", "route", "crossing"),
    [
        ("diamond-no-conflict", ("2E D", "M"), {"6N Q to X", "6S R to X"}),
        ("shift-diamond-no-conflict", ("2E P", "A"), {"4E Q to B", "4W R to B"}),
    ],
)
def test_so_its_diamonds_conflict(name, route, crossing):
    assert crossing <= set(rows(fault(name))[route]["conflicts"].split("; "))


def test_a_parallel_move_does_not_drop_a_signal_at_a_double_junction():
    found = rows(fault("double-junction-also-clear"))
    assert found["4E P", "B"]["also_clear"] == "1T P when 1R"
    assert found["2E P", "X via 1"]["also_clear"] == "3T P"


def rules_of(design):
    return [f.rule for f in analyze(design).findings if f.rule in ("track-beside", "link")]


@pytest.mark.parametrize("name", ["diamond-second-track", "bridge-second-track"])
def test_what_is_entered_for_one_track_of_two_is_reported(name):
    design = fault(name)
    (found,) = [f for f in analyze(design).findings if f.rule == "track-beside"]
    item, track = (design.by_id[key] for key in found.objects)
    if design.diamonds:
        item = replace(item, other_position=item.other_position + 1_500)
    assert rules_of(put(design, replace(item, id="second", name="9", track=track.id))) == []


def test_links_that_change_sides_are_reported():
    design = fault("links-crossed")
    assert rules_of(design) == ["link"]
    one, other = design.links
    swapped = replace(one, to_track=other.to_track), replace(other, to_track=one.to_track)
    assert rules_of(put(design, *swapped)) == []


def test_an_automatic_signal_lists_the_hand_derail_that_it_proves():
    table = build_table(analysis_of(fault("hand-derail-in-no-table")), "control-lines")
    assert {row[table.columns.index("also_locked")] for row in table.rows} == {"3N"}


def test_a_chosen_code_that_another_line_needs_is_an_error_and_changes_no_aspect():
    design = straight_line([4_500] * 5).design
    (line,) = lines_back(analysis_of(design), ["S3", "S2"])
    analysis = analysis_of(choose_code(design, line, "7", ""))
    assert any("receives code 7 both when" in error for error in errors_of(analysis))
    assert analysis.chart.of("S2")[0].aspect.name == "Clear"


def diverging(design):
    return [row for (_, route), row in rows(design).items() if " via " in route]


@pytest.mark.parametrize(
    "name",
    ["diamond-misses-crossover", "diamond-misses-turnout-leg", "diamond-past-link-misses-leg"],
)
def test_a_line_that_crosses_between_the_ends_of_a_turnout_crosses_its_diagonal(name):
    design = fault(name)
    crossing = {
        design.label(s)
        for s in design.signals
        if s.track == design.diamonds[0].other_track and s.control_point
    }
    assert crossing and diverging(design)
    for row in diverging(design):
        assert crossing <= {other.partition(" to ")[0] for other in row["conflicts"].split("; ")}
        assert row["also_clear"]
    assert simulate(analysis_of(design)).incidents == []


@pytest.mark.parametrize(
    "name",
    ["detector-misses-crossover", "bridge-misses-turnout-leg", "bridge-past-link-misses-leg"],
)
def test_a_diagonal_proves_the_devices_of_the_tracks_beside_it(name):
    design = fault(name)
    assert diverging(design)
    for row in diverging(design):
        assert set(row["devices"].split("; ")) == {device.name for device in design.devices}
    assert simulate(analysis_of(design)).incidents == []


def test_a_lever_that_takes_off_a_guarding_derail_is_an_error():
    design = fault("lever-opens-crossing-derails")
    assert any("which should guard it" in error for error in errors_of(analyze(design)))
    apart = put(design, *(replace(device, lever="") for device in design.devices))
    assert errors_of(analyze(apart)) == []


def test_a_diamond_near_a_track_end_is_proved_clear():
    railroad = crossing()
    railroad.design = split_track(railroad.design, "F", from_feet(on_line(1, 4_995)))
    assert rows(railroad)["2E X", "Main"]["also_clear"] == "4ET X"


def test_a_detector_where_two_tracks_meet_at_the_points_is_proved():
    assert "H1" in rows(fault("detector-at-seam"))["2E A", "J via 1"]["devices"].split("; ")


def test_a_joint_right_at_the_points_is_a_warning():
    findings = analyze(fault("signal-at-points")).findings
    assert [f.subject for f in findings if f.topic.startswith("joint at points")] == ["1 A", "1 C"]


def test_cab_codes_change_at_the_joints_of_a_branch_with_no_signal_that_way():
    assert rows(fault("cab-joints-ignored"), "routes")["2E A", "J via 1"]["length_ft"] < 5_280


def test_random_traffic_puts_no_train_in_a_block_that_another_has_entered():
    assert simulate(analysis_of(fault("simulate-false-collision"))).incidents == []


def test_the_locking_table_keeps_the_time_at_the_stated_speed_beside_the_slowest():
    """9,000 ft at 30 mph take 204.5 s, and at 15 mph twice that."""
    railroad = straight_line([7_500], mph=(15, 15)).signal("S1", "MT1", 37_500, cp="X")
    row = rows(railroad)["S1 X", "MT1"]
    assert (row["approach_ft"], row["running_mph"], row["slowest_mph"]) == (9_000, 30, 15)
    assert (row["running_s"], row["slowest_s"]) == (204.5, 409.1)


def test_two_trains_are_not_let_head_on_into_an_unsignaled_siding():
    found = rows(fault("opposing-into-dark-siding"))
    assert "2W Q to S via 3" in found["2E P", "S via 1"]["conflicts"].split("; ")


def test_a_route_into_a_siding_leaves_the_far_hand_derail_derailing():
    (row,) = [
        r for r in diverging(fault("siding-entry-needs-derail-off")) if "Switch" in r["to_signal"]
    ]
    assert (row["switches"], row["to_signal"]) == ("1R", "Switch HD")


def test_a_lever_that_no_route_can_reverse_is_a_warning():
    findings = analyze(fault("one-lever-two-crossovers")).findings
    assert [f.topic for f in findings if f.rule == "lever"] == ["unused"]

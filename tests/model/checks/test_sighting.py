import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from model.analyze import chart_and_verify
from model.design import Curve, House, Obstruction, Station, Territory, Train, with_standard
from model.sighting.sight import Sights, sight_line
from model.standards.library import built_in
from model.units import from_feet
from tests.model.checks.layouts import assert_mended, double_track, found, only, single_track
from tests.railroad import EAST, WEST


def radius_ft(degree):
    return 50 / math.sin(math.radians(degree / 2))


def view(railroad, signal="S"):
    return sight_line(chart_and_verify(railroad.design), signal)


def walled_curve(degree, wall_ft, hand="right", direction=EAST, standard="caltrain"):
    """A bridge signal over a long curve, with a wall on the right as seen running east."""
    railroad = single_track(standard).span(Curve, 10_000, 30_000, degree=degree, hand=hand)
    railroad.span(Obstruction, 16_000, 24_000, name="the wall", offset_ft=wall_ft + 2)
    return railroad.signal("S", "MT1", 20_000, direction, mount="bridge")


def chord_view_ft(degree, wall_ft):
    """The arc whose middle ordinate is the distance to the wall."""
    return 2 * radius_ft(degree) * math.acos(1 - wall_ft / radius_ft(degree))


@given(st.floats(0.8, 6), st.floats(10, 50), st.sampled_from([EAST, WEST]))
def test_the_view_past_a_wall_is_the_textbook_figure(degree, wall_ft, direction):
    line = view(walled_curve(degree, wall_ft, direction=direction))
    assert line.view_ft == pytest.approx(chord_view_ft(degree, wall_ft), abs=4)
    assert line.blocked_by == "the wall"


def test_2000_ft_of_view_just_passes():
    ordinate_ft = radius_ft(1) * (1 - math.cos(1000 / radius_ft(1)))
    assert found(walled_curve(1, ordinate_ft + 0.1), "sighting", "view") == []
    finding = only(walled_curve(1, ordinate_ft - 0.2), "sighting", "view")
    assert 1990 < dict(finding.figures)["view_ft"] < 2000
    assert "2,000 ft" in finding.message


def test_a_wall_outside_the_curve_hides_nothing_and_no_hand_counts_the_worse_way():
    assert view(walled_curve(1, 20, "left")).blocked_by == ""
    assert view(walled_curve(1, 20, None)).view_ft == view(walled_curve(1, 20)).view_ft < 2000


@pytest.mark.parametrize("direction", [EAST, WEST])
def test_the_drawn_line_grazes_the_wall(direction):
    line = view(walled_curve(2, 20, direction=direction))
    assert line.points[0] == (from_feet(20_000), 0)
    assert line.points[-1] == (from_feet(20_000 - direction.sign * line.view_ft), 0)
    assert max(offset for _, offset in line.points) == pytest.approx(20, abs=0.3)


@pytest.mark.parametrize(("offset_ft", "findings"), [(13.6, 0), (13.4, 1)])
def test_a_house_on_tangent_track(offset_ft, findings):
    """From 2,000 ft the line to a signal 10 ft out passes 9.5 ft out at the house's near wall."""
    railroad = single_track().signal("S", "MT1", 20_000, offset_ft=10)
    railroad.point(House, 19_896, name="H", offset_ft=offset_ft)
    assert len(found(railroad, "sighting", "view")) == findings


def test_a_small_case_does_not_slip_between_two_sight_lines():
    for feet in range(19_500, 19_550, 7):
        railroad = single_track().span(Curve, 10_000, 30_000, degree=2, hand="right")
        railroad.point(House, feet, name="C", kind="case", offset_ft=40, width_ft=1, length_ft=1)
        assert view(railroad.signal("S", "MT1", 20_000)).blocked_by == "case C"


def test_cars_hide_a_signal_only_from_the_outer_track_of_a_curve():
    railroad = double_track().span(Curve, 10_000, 30_000, degree=2, hand="right")
    railroad.signal("outer", "MT1", 20_000).signal("inner", "MT2", 20_000)
    assert view(railroad, "outer").blocked_by == "cars standing on MT2"
    assert view(railroad, "inner").blocked_by == ""
    assert view(double_track().signal("S", "MT1", 20_000)).blocked_by == ""


def test_a_higher_signal_is_seen_over_the_cars():
    """At 28 ft the line is below a 16 ft roof for the quarter nearest a 12 ft eye.

    Its offset there is 3/4 of the middle ordinate, and the car's side is 9.75 ft away.
    """
    railroad = double_track().span(Curve, 10_000, 30_000, degree=2, hand="right")
    railroad.signal("S", "MT1", 20_000, mount="bridge")
    assert view(railroad).view_ft == pytest.approx(chord_view_ft(2, 9.75 / 0.75), abs=3)


def test_no_more_view_is_asked_for_than_there_is_track():
    line = view(single_track(start_kind="bumper").signal("S", "MT1", 800))
    assert (line.view_ft, line.wanted_ft, line.blocked_by) == (800, 800, "")


def test_a_train_bound_for_a_siding_is_not_hidden_by_the_track_that_it_came_from():
    railroad = single_track().track("Side", 19_500, 30_000, 15, kind="siding")
    railroad.turnout("1", 20, "MT1", 19_100, "Side", 19_500).signal("S", "Side", 20_000)
    line = view(railroad)
    assert (line.view_ft, line.points[-1]) == (2000, (from_feet(18_000), 0))


def test_placement_can_ask_whether_a_new_signal_would_be_seen():
    sights = Sights(walled_curve(1, 20).design)
    assert not sights.can_be_seen("MT1", from_feet(21_000), EAST)
    assert sights.can_be_seen("MT1", from_feet(9000), EAST)


@pytest.mark.parametrize(("degree", "findings"), [(0.099, 0), (0.101, 1)])
def test_spread_lenses(degree, findings):
    """The chord of 2,000 ft of curve is ten times the degree of curve off the tangent."""
    railroad = single_track().span(Curve, 10_000, 30_000, degree=degree, hand="left")
    railroad.signal("S", "MT1", 30_001).signal("T", "MT1", 9999, WEST)
    assert len(found(railroad, "sighting", "spread-lens")) == findings
    if findings:
        assert_mended(railroad, "sighting", "spread-lens")


def test_a_signal_within_a_curve_needs_them_however_little_it_has_turned():
    railroad = single_track().span(Curve, 19_990, 30_000, degree=1, hand="left")
    assert_mended(railroad.signal("S", "MT1", 20_000), "sighting", "spread-lens")


@pytest.mark.parametrize(
    ("feet", "remedy"), [(20_000, "signal off the curve"), (30_100, "farther beyond the curve")]
)
def test_a_signal_on_tangent_track_is_not_told_to_move_there(feet, remedy):
    railroad = double_track().span(Curve, 10_000, 30_000, degree=3, hand="right")
    assert remedy in only(railroad.signal("S", "MT1", feet), "sighting", "view").message


def test_a_taller_mast_is_seen_from_farther_over_the_cars():
    def view_ft(**fields):
        railroad = double_track().span(Curve, 10_000, 30_000, degree=2, hand="right")
        return view(railroad.signal("S", "MT1", 20_000, heads=1, **fields)).view_ft

    assert view_ft(height_in=22 * 12) == view_ft() < view_ft(height_in=40 * 12)


def test_a_curve_beyond_the_signal_needs_none():
    railroad = single_track().span(Curve, 20_000, 30_000, degree=3, hand="left")
    assert found(railroad.signal("S", "MT1", 20_000), "sighting") == []


@pytest.mark.parametrize(("block_ft", "findings"), [(2500, 0), (2499.99, 1)])
def test_approach_lighting(block_ft, findings):
    railroad = single_track().signal("A", "MT1", 10_000).signal("B", "MT1", 10_000 + block_ft)
    assert [f.subject for f in found(railroad, "sighting", "approach-lighting")] == ["B"] * findings


def leaving(distance_ft, direction=EAST):
    railroad = single_track().span(Station, 19_700, 20_300, name="Oak")
    return railroad.signal("S", "MT1", 20_000 + direction.sign * (300 + distance_ft), direction)


@pytest.mark.parametrize("direction", [EAST, WEST])
@pytest.mark.parametrize(("distance_ft", "findings"), [(5173, 0), (5174, 1)])
def test_a_train_that_leaves_a_station_sees_its_signal_by_40_mph(distance_ft, findings, direction):
    """At 1 mph/s it takes 40 s at 20 mph, or 1,173.3 ft; the signal is read from 4,000 ft."""
    assert len(found(leaving(distance_ft, direction), "sighting", "station")) == findings


def test_a_speed_limit_gives_it_longer_and_a_quick_train_less():
    assert found(leaving(6000).speed(20_000, 22_300, 40, 40), "sighting", "station") == []
    assert len(found(leaving(6001).speed(20_000, 22_300, 40, 40), "sighting", "station")) == 1
    # A tenth of its weight pulls it at 3.217 ft/s2 all the way: 535 ft.
    train = {"weight_tons": 100, "tractive_effort_lbf": 20_000, "power_hp": 9000}
    railroad = leaving(4600).add(Train, name="T", length_ft=300, service_brake_mphps=2, **train)
    assert dict(only(railroad, "sighting", "station").figures)["limit_ft"] == 535


def test_a_curve_hides_the_signal_from_a_train_that_leaves():
    railroad = walled_curve(1, 20).span(Station, 17_000, 17_500, name="Oak")
    assert "hidden by the wall" in only(railroad, "sighting", "station").message


@pytest.mark.parametrize(("extra_ft", "findings"), [(0.3, 0), (-0.3, 1)])
def test_running_by_sight_needs_braking_distance_in_view(extra_ft, findings):
    """Freight from 30 mph: 1.25 x (15 s x 44 ft/s + 44 x 30 / 0.9) = 2,658 ft."""
    wall_ft = radius_ft(0.5) * (1 - math.cos(2658.3 / 2 / radius_ft(0.5))) + extra_ft
    railroad = walled_curve(0.5, wall_ft, standard="manual-block").speed(0, 40_000, 30, 30)
    errors = found(railroad, "sighting", "stop")
    assert [(f.severity, "2,658 ft" in f.message) for f in errors] == [("error", True)] * findings


@pytest.mark.parametrize("standard", ["manual-block", "rtd-street"])
def test_a_curve_alone_hides_a_signal_from_a_train_that_runs_by_sight(standard):
    """A chord is 30 degrees off the tangent after 60 degrees of arc."""
    railroad = single_track(standard).speed(0, 40_000, 55, 50).signal("S", "MT1", 20_000)
    railroad.span(Curve, 18_000, 20_000, degree=8, hand="right")
    finding = only(railroad, "sighting", "stop")
    assert finding.severity == "error"
    assert dict(finding.figures)["view_ft"] == pytest.approx(radius_ft(8) * math.pi / 3, abs=1)
    assert "the spread of a lens" in finding.clause


@pytest.mark.parametrize(("behind", "errors"), [("manual-block", 1), ("norac", 0)])
def test_the_first_block_signal_after_running_by_sight_must_be_seen_in_time(behind, errors):
    railroad = single_track().speed(0, 40_000, 55, 50)
    railroad.signal("R", "MT1", 8_000).signal("S", "MT1", 20_000)
    railroad.span(Curve, 18_000, 20_000, degree=8, hand="right")
    railroad.design = with_standard(railroad.design, built_in(behind))
    railroad.span(Territory, 0, 15_000, standard=behind)
    unseen = [f for f in found(railroad, "sighting", "stop") if f.subject == "S"]
    assert [f.severity for f in unseen] == ["error"] * errors


def test_no_view_is_enough_where_a_train_cannot_stop():
    railroad = single_track("manual-block").grade(0, 40_000, -3).signal("S", "MT1", 35_000)
    assert "No view" in only(railroad, "sighting", "stop").message


@pytest.mark.parametrize(("offset_ft", "findings"), [(12, 0), (11, 1)])
def test_light_rail_keeps_houses_out_of_the_view(offset_ft, findings):
    railroad = single_track("rtd").signal("S", "MT1", 20_000, offset_ft=8)
    railroad.point(House, 19_950, name="H", offset_ft=offset_ft)
    assert len(found(railroad, "sighting", "stop")) == findings

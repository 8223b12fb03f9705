import pytest
from msgspec.structs import replace

from model.design import House, Loop, Station, put
from model.design.corridor import Crossing
from tests.model.checks.layouts import (
    assert_mended,
    crossover,
    found,
    only,
    signaled_crossover,
    single_track,
)
from tests.railroad import EAST, WEST


def control_points(count):
    railroad = single_track()
    for index in range(count):
        railroad.signal(f"{index}E", "MT1", 1000 + 1500 * index, cp=f"CP{index}")
    return railroad


def test_a_code_line_carries_twelve_control_points():
    assert found(control_points(12), "code-line") == []
    assert "13 control points" in only(control_points(13), "code-line").message
    mended = assert_mended(control_points(25), "code-line")
    assert [point.code_line for point in mended.control_points] == list("1" * 9 + "2" * 8 + "3" * 8)


@pytest.mark.parametrize(("size", "counts"), [(19, []), (20, [2])])
def test_helper_rods(size, counts):
    assert [dict(f.figures)["count"] for f in found(crossover(size=size), "helper-rods")] == counts


@pytest.mark.parametrize(("seconds", "topics"), [(None, ["blank"]), (238, ["short"]), (239, [])])
def test_time_locking_beside_the_running_time(seconds, topics):
    """10,500 ft at 44 ft/s takes 238.6 s."""
    design = signaled_crossover().design
    design = put(design, replace(design.by_id["A"], time_locking_s=seconds))
    assert [finding.topic for finding in found(design, "time-locking")] == topics


def test_locking_is_released_by_two_circuits_unless_the_route_is_slow():
    assert found(crossover(), "route-release") == []
    assert (
        "MT2 from 4E A has 1 track circuit"
        in only(crossover(without=["4W"]), "route-release").message
    )
    assert found(crossover(without=["4W"]).speed(0, 40_000, 20, 20), "route-release") == []
    assert len(found(crossover(without=["4W"]).speed(0, 40_000, 21, 20), "route-release")) == 1


@pytest.mark.parametrize(("kind", "findings"), [("house", 0), ("case", 1)])
def test_light_rail_wants_houses(kind, findings):
    railroad = single_track("rtd").point(House, 900, name="H", offset_ft=20, kind=kind)
    assert len(found(railroad, "wayside-case")) == findings


def platform_signal(beyond_ft, direction, standard="rtd"):
    railroad = single_track(standard).span(Station, 19_800, 20_200, name="Oak")
    return railroad.signal("S", "MT1", 20_000 + direction.sign * (200 + beyond_ft), direction)


@pytest.mark.parametrize("direction", [EAST, WEST])
@pytest.mark.parametrize(("passes_ft", "fails_ft"), [(40, 39), (60, 61), (50, -30)])
def test_a_light_rail_signal_stands_50_ft_from_the_platform(passes_ft, fails_ft, direction):
    assert found(platform_signal(passes_ft, direction), "platform-signal") == []
    assert found(platform_signal(fails_ft, direction, "caltrain"), "platform-signal") == []
    mended = assert_mended(platform_signal(fails_ft, direction), "platform-signal")
    assert mended.by_id["S"].position == (20_000 + direction.sign * 250) * 100


def test_a_platform_with_no_signal_near_it_is_a_note():
    assert only(platform_signal(501, EAST), "platform-signal").severity == "note"


def test_every_home_signal_needs_a_loop():
    assert dict(only(crossover("rtd"), "twc-loop").figures) == {"missing": 4}
    assert len(assert_mended(crossover("rtd"), "twc-loop").loops) == 4
    assert found(crossover(), "twc-loop") == []


@pytest.mark.parametrize(("feet", "findings"), [(19_499, 1), (19_500, 0), (20_000, 0), (20_001, 1)])
def test_the_loop_lies_just_before_its_signal(feet, findings):
    railroad = (
        single_track("rtd").signal("2E", "MT1", 20_000, cp="A").point(Loop, feet, track="MT1")
    )
    assert len(found(railroad, "twc-loop")) == findings


@pytest.mark.parametrize(
    ("standard", "feet", "findings"), [("rtd", 1501, 0), ("rtd", 1500, 1), ("rtd-street", 9000, 1)]
)
def test_a_station_needs_loops_next_to_a_crossing_or_in_the_street(standard, feet, findings):
    railroad = single_track(standard).span(Station, 600, 1000, name="Oak")
    assert len(found(railroad.point(Crossing, feet, name="Elm"), "twc-loop")) == findings
    if findings:
        assert_mended(railroad, "twc-loop")


def test_so_does_a_power_switch_in_the_street():
    railroad = crossover("rtd-street", without=["2E", "4E", "2W", "4W"])
    assert "power switch" in only(railroad, "twc-loop").message
    assert_mended(railroad, "twc-loop")


def test_a_loop_off_its_track():
    assert "not on its track" in only(single_track().point(Loop, 9, track="x"), "twc-loop").message


@pytest.mark.parametrize(("seconds", "severity"), [(61, "error"), (62, "warning")])
def test_an_interval_shorter_than_the_last_block_takes_is_an_error(seconds, severity):
    """Freight at 50 mph takes 61.4 s over 4,500 ft."""
    design = signaled_crossover().design
    design = put(design, replace(design.by_id["A"], time_locking_s=seconds))
    assert only(design, "time-locking").severity == severity

import pytest
from hypothesis import given
from hypothesis import strategies as st

from model.analyze import chart_and_verify
from model.checks.mounting import mounting_faults
from model.design import Curve, House, Station
from tests.model.checks.layouts import (
    assert_mended,
    crossover,
    double_track,
    found,
    only,
    single_track,
    with_limits,
)
from tests.railroad import EAST, WEST, Railroad


def signal_on(railroad, track="MT1", direction=EAST, **fields):
    return railroad.signal("38-1", track, 20_000, direction, **fields)


def four_tracks():
    return double_track().track("MT3", 0, 40_000, -15).track("MT4", 0, 40_000, 30)


def on_a_curve():
    return single_track().span(Curve, 19_000, 21_000, degree=1, hand="left")


@pytest.mark.parametrize(
    ("layout", "mount", "least_ft"),
    [(single_track, "dwarf", 6), (single_track, "mast", 8.5), (on_a_curve, "mast", 9.5)],
)
def test_a_signal_keeps_clear_of_its_own_track(layout, mount, least_ft):
    assert found(signal_on(layout(), mount=mount, offset_ft=least_ft), "clearance", "outline") == []
    railroad = signal_on(layout(), mount=mount, offset_ft=least_ft - 0.01)
    finding = only(railroad, "clearance", "outline")
    assert finding.severity == "error"
    assert f"is {least_ft - 0.01:g} ft from the center of MT1" in finding.message
    assert_mended(railroad, "clearance", "outline")


@pytest.mark.parametrize(("centers_ft", "findings"), [(13, 0), (12.99, 1)])
def test_and_of_the_next_track(centers_ft, findings):
    """6 ft, the dwarf's own foot of width, and 6 ft again."""
    railroad = signal_on(
        double_track(centers_ft=centers_ft), mount="dwarf", side="right", offset_ft=6
    )
    assert len(found(railroad, "clearance", "outline")) == findings


@pytest.mark.parametrize(("centers_ft", "findings"), [(19, 0), (18.99, 1)])
def test_a_mast_between_tracks_needs_room(centers_ft, findings):
    railroad = signal_on(double_track(centers_ft=centers_ft), mount="mast", side="right")
    assert len(found(railroad, "clearance", "outline")) == findings


def test_a_mast_with_room_on_neither_side_needs_a_cantilever():
    railroad = signal_on(four_tracks(), mount="mast")
    assert "cantilever" in only(railroad, "clearance", "outline").message
    mended = assert_mended(railroad, "clearance", "outline")
    assert chart_and_verify(mended).placements["38-1"].mount == "cantilever"


def test_more_than_two_signaled_tracks_call_for_one_too():
    assert found(signal_on(double_track(), "MT2", mount="mast"), "clearance") == []
    three = double_track().track("MT3", 0, 40_000, -15)
    assert_mended(signal_on(three, "MT2", mount="mast"), "clearance", "needs-cantilever")
    dark = double_track().track("Yard", 0, 40_000, -15, kind="siding")
    assert found(signal_on(dark, "MT2", mount="mast"), "clearance") == []


def test_a_mast_beyond_another_track_needs_a_doll_arm():
    fields = {"mount": "mast", "side": "right", "offset_ft": 25}
    assert_mended(signal_on(double_track(), **fields), "clearance", "beyond-track")
    assert found(signal_on(double_track(), doll_arms=1, **fields), "clearance") == []


def test_a_signal_keeps_clear_of_a_crossover():
    railroad = crossover().signal(
        "x", "MT2", 20_400, WEST, mount="dwarf", side="right", offset_ft=7
    )
    assert "center of turnout 1 A" in only(railroad, "clearance", "outline").message


@pytest.mark.parametrize(
    ("mount", "passes_in", "fails_in"),
    [("dwarf", 34, 34.1), ("bridge", 336, 335.9), ("cantilever", 336, 335.9)],
)
def test_heights(mount, passes_in, fails_in):
    passing = signal_on(single_track(), mount=mount, height_in=passes_in)
    assert found(passing, "clearance", "height") == []
    railroad = signal_on(single_track(), mount=mount, height_in=fails_in)
    assert only(railroad, "clearance", "height").severity == "error"
    assert_mended(railroad, "clearance", "height")


@pytest.mark.parametrize("direction", [EAST, WEST])
def test_a_signal_belongs_on_the_right(direction):
    assert found(signal_on(single_track(), "MT1", direction, side="right"), "clearance") == []
    assert_mended(signal_on(single_track(), "MT1", direction, side="left"), "clearance", "side")


@pytest.mark.parametrize(("centers_ft", "findings"), [(18.99, 0), (19, 1)])
def test_unless_there_is_no_room(centers_ft, findings):
    railroad = signal_on(double_track(centers_ft=centers_ft), side="left")
    assert len(found(railroad, "clearance", "side")) == findings


@pytest.mark.parametrize(("standard", "findings"), [("caltrain", 0), ("rtd", 1)])
def test_or_it_is_back_to_back_with_another(standard, findings):
    railroad = signal_on(single_track(standard), side="left").signal("37-1", "MT1", 20_000, WEST)
    assert len(found(railroad, "clearance", "side")) == findings


@pytest.mark.parametrize(("mph", "findings"), [(20, 0), (21, 1)])
def test_dwarfs_are_for_slow_speeds(mph, findings):
    railroad = signal_on(single_track().speed(0, 40_000, mph, 10), mount="dwarf")
    assert len(found(railroad, "clearance", "dwarf-use")) == findings


def test_or_where_no_mast_fits():
    assert found(signal_on(four_tracks(), mount="dwarf"), "clearance") == []


def test_light_rail_has_dwarfs_at_platforms_and_against_traffic():
    assert_mended(signal_on(double_track("rtd"), "MT2", mount="dwarf"), "clearance", "dwarf-use")
    assert found(signal_on(double_track("rtd"), "MT1", mount="dwarf"), "clearance") == []
    platform = double_track("rtd").span(Station, 19_600, 19_950, name="Oak")
    assert found(signal_on(platform, "MT2", mount="dwarf"), "clearance") == []


@pytest.mark.parametrize(("passes_ft", "fails_ft"), [(27.5, 27.49), (-12.5, -12.49), (-30, 7.5)])
def test_a_house_keeps_clear_of_every_track(passes_ft, fails_ft):
    def house_at(offset_ft):
        return double_track().point(House, 9000, name="H", offset_ft=offset_ft)

    assert found(house_at(passes_ft), "clearance") == []
    assert only(house_at(fails_ft), "clearance").severity == "error"
    assert_mended(house_at(fails_ft), "clearance")


def test_a_limit_that_is_not_stated_turns_its_rule_off():
    railroad = signal_on(single_track(), offset_ft=1, side="left")
    assert len(found(railroad, "clearance")) == 2
    assert only(with_limits(railroad, signal_side=None), "clearance").topic == "outline"


@pytest.mark.parametrize(
    ("layout", "track", "direction", "expected"),
    [
        (single_track, "MT1", EAST, ("mast", "right", 10)),
        (single_track, "MT1", WEST, ("mast", "right", -10)),
        (double_track, "MT1", EAST, ("mast", "left", -10)),
        (double_track, "MT2", EAST, ("mast", "right", 25)),
        (four_tracks, "MT2", EAST, ("cantilever", "right", 40)),
        (four_tracks, "MT1", EAST, ("cantilever", "left", -25)),
    ],
)
def test_blanks_take_the_usual_placement(layout, track, direction, expected):
    at = chart_and_verify(signal_on(layout(), track, direction).design).placements["38-1"]
    assert (at.mount, at.side, at.across_ft) == expected


@given(
    st.lists(st.integers(13, 30), max_size=6),
    st.sampled_from(["caltrain", "rtd", "norac"]),
    st.sampled_from([EAST, WEST]),
)
def test_a_blank_placement_breaks_no_rule(gaps, standard, direction):
    railroad = Railroad(standard)
    for index in range(len(gaps) + 1):
        railroad.track(f"T{index}", 0, 9000, sum(gaps[:index]))
        railroad.signal(f"S{index}", f"T{index}", 5000, direction)
    analysis = chart_and_verify(railroad.design)
    assert [
        f for signal in railroad.design.signals for f in mounting_faults(analysis, signal)
    ] == []


@pytest.mark.parametrize(("height_in", "findings"), [(240, 0), (239, 1)])
def test_a_mast_is_about_22_ft_high(height_in, findings):
    railroad = signal_on(single_track(), height_in=height_in)
    assert [f.severity for f in found(railroad, "clearance")] == ["warning"] * findings
    if findings:
        assert assert_mended(railroad, "clearance").signals[0].height_in == 264


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"offset_ft": -10}, "has an offset of -10 ft"),
        ({"mount": "bridge", "offset_ft": 0}, "bridge whose foot is 0 ft"),
        ({"mount": "mast", "side": "right"}, "no room for one on the right. Put it on the left"),
    ],
)
def test_the_message_names_what_was_typed_wrong(fields, words):
    railroad = signal_on(double_track(), **fields)
    assert words in only(railroad, "clearance").message
    assert_mended(railroad, "clearance")


def test_a_mast_that_becomes_a_cantilever_leaves_its_height_behind():
    railroad = signal_on(four_tracks(), side="right", mount="mast", height_in=264)
    assert_mended(railroad, "clearance", "needs-cantilever")


def test_a_signal_on_the_wrong_side_is_moved_to_the_right_one():
    railroad = signal_on(double_track(), "MT2", side="left", mount="dwarf", offset_ft=7)
    railroad.speed(0, 40_000, 20, 20)
    assert only(railroad, "clearance").mend.label == "Make it a dwarf, 7 ft to the right"


def test_a_house_that_is_moved_out_hides_no_signal():
    railroad = signal_on(single_track()).point(House, 19_950, name="H", offset_ft=5)
    assert found(assert_mended(railroad, "clearance"), "sighting") == []

import pytest

from model.design import Joint, RouteSetting
from tests.model.checks.layouts import (
    assert_mended,
    crossover,
    double_track,
    found,
    only,
    single_track,
)
from tests.railroad import EAST, WEST


def test_a_crossover_with_four_home_signals_is_protected():
    assert found(crossover(), "unprotected-switch") == []


@pytest.mark.parametrize(
    ("missing", "words"),
    [
        ("2E", "eastbound moves on MT1"),
        ("4E", "eastbound moves on MT2"),
        ("2W", "westbound moves on MT1"),
        ("4W", "westbound moves on MT2"),
    ],
)
def test_each_approach_needs_its_own_home_signal(missing, words):
    railroad = crossover(without=[missing])
    finding = only(railroad, "unprotected-switch")
    assert (finding.severity, finding.subject) == ("error", "1 A")
    assert words in finding.message
    mended = assert_mended(railroad, "unprotected-switch")
    assert missing in {signal.name for signal in mended.signals}


def test_an_automatic_signal_does_not_protect_a_switch():
    railroad = crossover(without=["4E"]).signal("38-2", "MT2", 20_000)
    assert "38-2, 100 ft before it, is automatic" in only(railroad, "unprotected-switch").message
    assert_mended(railroad, "unprotected-switch")


def test_nor_does_the_home_signal_of_another_control_point():
    railroad = crossover(without=["4E"]).signal("far", "MT2", 9000, cp="B")
    assert "another control point's" in only(railroad, "unprotected-switch").message


def test_two_switches_on_one_approach_make_one_finding():
    railroad = crossover(without=["2E"]).turnout("3", 10, "MT1", 20_600, "MT2", 20_800, cp="A")
    assert only(railroad, "unprotected-switch").subject == "1 A"


def test_the_siding_is_an_approach_too():
    railroad = single_track().track("S", 20_400, 30_000, 15, kind="siding")
    railroad.turnout("1", 20, "MT1", 20_000, "S", 20_400, cp="A")
    railroad.signal("2E", "MT1", 19_900, cp="A").signal("2Wa", "MT1", 20_500, WEST, cp="A")
    assert "westbound moves on S" in only(railroad, "unprotected-switch").message
    assert found(railroad.signal("2Wd", "S", 20_500, WEST, cp="A"), "unprotected-switch") == []


def spur(operation, standard="caltrain", signaled=True, **main):
    railroad = single_track(standard, **main)
    railroad.track("Spur", 10_200, 11_000, 15, kind="spur", end_kind="bumper")
    railroad.turnout("19", 10, "MT1", 10_000, "Spur", 10_200, operation=operation)
    return railroad.signal("10-1", "MT1", 5280) if signaled else railroad


def test_a_hand_switch_on_signaled_main_track_needs_a_lock():
    assert only(spur("hand"), "unprotected-switch").severity == "error"
    assert_mended(spur("hand"), "unprotected-switch")
    assert found(spur("locked"), "unprotected-switch") == []


def test_a_hand_switch_needs_none_in_dark_territory_or_on_an_unsignaled_siding():
    assert found(spur("hand", signaled=False), "unprotected-switch") == []
    railroad = spur("hand").track("MT1", 0, 40_000, kind="siding", signaled=False)
    assert found(railroad, "unprotected-switch") == []


@pytest.mark.parametrize(("standard", "findings"), [("caltrain", 0), ("rtd", 1)])
def test_a_comeout_signal_does_where_the_standard_allows_it(standard, findings):
    railroad = spur("hand", standard).signal("out", "Spur", 10_250, WEST, kind="absolute")
    assert len(found(railroad, "unprotected-switch")) == findings


def test_a_signal_that_faces_into_the_spur_is_no_comeout_signal():
    railroad = spur("hand").signal("in", "Spur", 10_250, EAST, kind="absolute")
    assert len(found(railroad, "unprotected-switch")) == 1


def test_a_distant_home_signal_is_no_comeout_signal_for_a_hand_crossover():
    railroad = crossover().turnout("57", 10, "MT1", 30_000, "MT2", 30_200, operation="hand")
    assert only(railroad, "unprotected-switch").subject == "57"


def test_nor_is_an_automatic_signal():
    railroad = spur("hand").signal("out", "Spur", 10_250, WEST)
    assert len(found(railroad, "unprotected-switch")) == 1


def test_nor_is_a_route_that_leads_into_the_spur():
    railroad = spur("hand").signal("2E", "MT1", 9900, cp="A")
    railroad.add(RouteSetting, signal="2E", reversed_turnouts=("sw19",), use="enabled")
    assert len(found(railroad, "unprotected-switch")) == 1


@pytest.mark.parametrize(("back_ft", "findings"), [(500, 0), (501, 1)])
def test_a_comeout_signal_stands_near_a_crossover(back_ft, findings):
    railroad = single_track().track("S", 0, 40_000, 15, kind="siding").signal("10", "MT1", 5280)
    railroad.speed(0, 40_000, 30, 30, track="S")
    railroad.turnout("19", 10, "S", 10_000, "MT1", 10_200, operation="hand")
    railroad.signal("out", "S", 10_000 - back_ft, kind="absolute")
    assert len(found(railroad, "unprotected-switch")) == findings


@pytest.mark.parametrize(("rear", "findings"), [("open", 1), ("bumper", 0)])
def test_an_open_end_stands_for_the_signal_before_a_hand_switch(rear, findings):
    railroad = spur("hand", signaled=False, start_kind=rear).signal("2E", "MT1", 15_000, cp="A")
    assert len(found(railroad, "unprotected-switch")) == findings


def test_a_power_switch_belongs_to_a_control_point():
    assert found(crossover(), "control-point") == found(spur("hand"), "control-point") == []
    assert only(spur("power"), "control-point").subject == "19"


def test_a_home_signal_of_no_control_point_still_needs_its_loop():
    railroad = spur("power", "rtd").signal("2E", "MT1", 9900, kind="absolute")
    assert only(railroad, "twc-loop").subject == "2E"
    assert_mended(railroad, "twc-loop")


@pytest.mark.parametrize(
    ("feet", "way", "findings"), [(200, EAST, 0), (201, EAST, 1), (9, WEST, 1)]
)
def test_a_facing_hand_switch_in_the_street_has_a_point_indicator(feet, way, findings):
    railroad = spur("hand", "rtd-street")
    railroad.signal("PI", "MT1", 10_000 - feet, way, style="point-indicator")
    assert len(found(railroad, "point-indicator")) == findings


def test_a_trailing_one_needs_none():
    railroad = spur("hand", "rtd-street").track("MT2", 0, 40_000, -15)
    assert len(found(railroad, "point-indicator")) == 1
    railroad = spur("hand", "rtd-street").track("MT2", 0, 40_000, 45)
    assert found(railroad, "point-indicator") == []


def test_caltrain_prefers_a_comeout_signal_to_a_lock():
    assert only(spur("locked"), "comeout-signal").severity == "note"
    assert found(spur("locked", "norac"), "comeout-signal") == []
    railroad = spur("locked").signal("out", "Spur", 10_250, WEST, kind="absolute")
    assert found(railroad, "comeout-signal") == []


def test_a_home_signal_needs_an_approach_signal():
    railroad = single_track().signal("2E", "MT1", 20_000, cp="A")
    assert "20,000 ft" in only(railroad, "approach-signal").message
    assert found(railroad.signal("30-1", "MT1", 15_500), "approach-signal") == []


def test_home_signals_side_by_side_make_one_finding():
    railroad = double_track().signal("2E", "MT1", 9000, cp="A").signal("4E", "MT2", 9000, cp="A")
    assert only(railroad, "approach-signal").objects == ("2E", "4E")


@pytest.mark.parametrize(
    "railroad",
    [single_track(kind="spur"), single_track("manual-block")],
)
def test_none_is_due_on_a_spur_or_by_sight(railroad):
    assert found(railroad.signal("2E", "MT1", 2000, cp="A"), "approach-signal") == []


def test_a_code_change_point_is_no_approach_signal():
    railroad = single_track("nec-cab-4", start_kind="bumper").signal("2E", "MT1", 20_000, cp="A")
    railroad.point(Joint, 5000, track="MT1").speed(0, 5000, 20, 20)
    assert "code change point" in only(railroad, "approach-signal").message
    assert found(railroad.signal("30-1", "MT1", 12_000), "approach-signal") == []


def test_no_home_signal_is_offered_where_it_would_stand_foul():
    railroad = crossover(without=["2E", "4E"]).signal("4E", "MT2", 20_200, cp="A")
    (on_mt1,) = found(railroad, "unprotected-switch", "MT1")
    assert on_mt1.mend is None

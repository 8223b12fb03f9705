"""49 CFR 236: each rule with a neighbor that passes."""

import pytest
from msgspec.structs import replace

from model.design import put
from model.importers.importing import import_design
from tests.charts import FAULTS
from tests.model.checks.layouts import assert_mended, crossover, found, only, single_track
from tests.model.checks.test_protection import spur
from tests.railroad import EAST, WEST


@pytest.mark.parametrize(("speeds", "findings"), [((59, 49), 0), ((60, 49), 1), ((59, 50), 1)])
def test_block_signals_from_60_and_50_mph(speeds, findings):
    railroad = single_track().speed(0, 40_000, *speeds)
    assert len(found(railroad, "federal-speed")) == findings
    assert found(railroad.signal("A", "MT1", 9000), "federal-speed") == []


def test_manual_block_is_no_block_signal_system_and_transit_is_exempt():
    railroad = single_track("manual-block").speed(0, 40_000, 60, 40).signal("A", "MT1", 9000)
    assert only(railroad, "federal-speed").topic == "block"
    assert found(single_track("rtd").speed(0, 40_000, 80, 60), "federal-speed") == []


@pytest.mark.parametrize(
    ("standard", "mph", "severities"),
    [("norac", 79, []), ("norac", 80, ["warning"]), ("nec-cab-7", 80, ["note"])],
)
def test_train_control_from_80_mph(standard, mph, severities):
    railroad = single_track(standard).speed(0, 40_000, mph, 50).signal("A", "MT1", 9000)
    assert [finding.severity for finding in found(railroad, "federal-speed")] == severities


def single_line(gap_ft, cp=None):
    """Between bumpers. A freight train stops from 50 mph in 6,468 ft, so two need 12,936 ft."""
    railroad = single_track(start_kind="bumper", end_kind="bumper").speed(0, 40_000)
    railroad.signal("E1", "MT1", 1000, cp=cp).signal("E2", "MT1", 10_000)
    return railroad.signal("W1", "MT1", 39_000, WEST).signal("W2", "MT1", 10_000 + gap_ft, WEST)


def test_opposing_stops_are_the_sum_of_both_stopping_distances_apart():
    assert found(single_line(12_937), "opposing-signals") == []
    finding = only(single_line(12_935), "opposing-signals")
    assert (finding.severity, finding.objects) == ("error", ("E1", "W1"))
    assert found(single_line(0, cp="A"), "opposing-signals") == []


def interlocked_spur(operation, mph=79, standard="norac"):
    railroad = crossover(standard).speed(0, 40_000, mph, min(mph, 50))
    railroad.track("Spur", 20_800, 22_000, 30, kind="spur", end_kind="bumper")
    return railroad.turnout("19", 10, "MT2", 20_600, "Spur", 20_800, operation=operation)


@pytest.mark.parametrize(("mph", "findings"), [(20, 0), (21, 1)])
def test_a_hand_switch_in_an_interlocking_is_locked_above_20_mph(mph, findings):
    railroad = interlocked_spur("hand", mph).signal("out", "Spur", 20_900, WEST, cp="A")
    assert [f.clause for f in found(railroad, "unprotected-switch")] == [
        "49 CFR 236.314"
    ] * findings


def test_so_is_a_hand_derail():
    railroad = crossover().device("9", "derail", "MT1", 20_800, cp="A", operation="hand")
    assert "Hand derail 9 A" in only(railroad, "unprotected-switch").message
    assert_mended(railroad, "unprotected-switch")


def test_a_move_into_an_interlocking_has_a_signal_or_a_lock_and_a_derail():
    def entries(railroad):
        return len(found(railroad, "unprotected-switch", "entry"))

    def with_derail(railroad, way=WEST):
        return railroad.device("9", "derail", "Spur", 20_850, direction=way)

    assert (
        entries(interlocked_spur("locked")) == entries(with_derail(interlocked_spur("hand"))) == 1
    )
    assert entries(with_derail(interlocked_spur("locked"), EAST)) == 1
    assert entries(with_derail(interlocked_spur("locked"))) == 0
    assert entries(interlocked_spur("locked").signal("out", "Spur", 20_900, WEST, cp="A")) == 0


@pytest.mark.parametrize(("joints", "findings"), [([13], 0), ([14], 1), ([0, 14], 0), ([51], 0)])
def test_route_locking_begins_within_13_ft(joints, findings):
    railroad = crossover()
    for feet in joints:
        railroad.joint("MT1", 21_000 - feet)
    assert len(found(railroad, "route-locking")) == findings


@pytest.mark.parametrize(
    ("standard", "mph", "findings"), [("norac", 20, 0), ("norac", 21, 1), ("caltrain", 20, 1)]
)
def test_a_hand_switch_needs_no_lock_at_20_mph(standard, mph, findings):
    railroad = spur("hand", standard).speed(0, 40_000, mph, 20)
    assert len(found(railroad, "unprotected-switch")) == findings


def test_nor_where_trains_may_not_clear_the_main():
    design = spur("hand", "norac").design
    assert (
        found(put(design, replace(design.by_id["sw19"], no_clearing=True)), "unprotected-switch")
        == []
    )


@pytest.mark.parametrize(
    ("mph", "kind", "findings"), [(30, "absolute", 0), (31, "absolute", 1), (30, "automatic", 1)]
)
def test_nor_on_a_30_mph_siding_with_no_intermediate_signal(mph, kind, findings):
    railroad = spur("hand", "norac", signaled=False, kind="siding").speed(0, 40_000, mph, 30)
    assert (
        len(found(railroad.signal("S", "MT1", 5000, kind=kind), "unprotected-switch")) == findings
    )


def test_the_first_signal_after_a_bumper():
    finding = only(import_design([FAULTS / "first-signal-after-bumper"]), "approach-signal")
    assert (finding.severity, finding.subject) == ("warning", "2E X")


@pytest.mark.parametrize(
    ("slow_from_ft", "mph", "findings"), [(0, 20, 0), (0, 21, 1), (15_000, 20, 0), (19_900, 20, 1)]
)
def test_it_needs_no_warning_if_trains_reach_it_at_20_mph(slow_from_ft, mph, findings):
    railroad = (
        single_track(start_kind="bumper").speed(0, 40_000).speed(slow_from_ft, 20_000, mph, 20)
    )
    assert len(found(railroad.signal("S", "MT1", 20_000), "approach-signal")) == findings


@pytest.mark.parametrize(("mph", "severity"), [(20, "note"), (21, "warning")])
def test_an_inoperative_approach_signal_will_do_for_routes_of_20_mph(mph, severity):
    railroad = (
        single_track("norac").speed(20_000, 40_000, mph, 20).signal("H", "MT1", 20_000, cp="A")
    )
    assert only(railroad, "approach-signal").severity == severity

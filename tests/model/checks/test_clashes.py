"""Routes that come near each other: the findings, and what the locking and try-out make of them."""

import pytest

from model.analyze import chart_and_verify
from model.field import Refused
from model.locking import locking_of
from model.units import to_feet
from tests.model.checks.layouts import assert_mended, crossover, double_track, found, only
from tests.model.field.testing import do, start, toggled
from tests.model.locking.plants import circuit_at
from tests.railroad import WEST


def three_tracks(standard="caltrain", cp="A", tracks=("MT1", "MT2", "MT3")):
    railroad = double_track(standard).track("MT3", 0, 40_000, 30)
    for track in ("MT1", "MT2", "MT3"):
        owner = cp if track in tracks else None
        railroad.signal(f"E{track}", track, 19_000, cp=owner)
        railroad.signal(f"W{track}", track, 23_000, WEST, cp=owner)
    return railroad


def parallel(apart_ft, standard="caltrain"):
    """One train leaves MT2 for MT3 as another comes onto it from MT1, at 15 ft in 200."""
    railroad = three_tracks(standard).turnout("3", 10, "MT2", 20_000, "MT3", 20_200, cp="A")
    return railroad.turnout("1", 10, "MT2", 20_000 + apart_ft, "MT1", 19_800 + apart_ft, cp="A")


def conflict(design, one, other):
    analysis = chart_and_verify(getattr(design, "design", design))
    routes = analysis.derived(locking_of).by_route.values()
    by_name = {f"{locked.signal.name} {locked.route.name}": locked for locked in routes}
    return by_name[other] in by_name[one].conflicts


PARALLEL = "EMT2 MT3 via 3", "EMT1 MT2 via 1"


@pytest.mark.parametrize(
    ("standard", "least_ft"), [("caltrain", 174), ("norac", 174), ("rtd", 160)]
)
def test_parallel_routes_that_pass_too_near_are_found_and_locked_apart(standard, least_ft):
    """13 ft takes 173.3 ft between the points, and RTD's 12 ft takes 160."""
    clear, foul = (parallel(f, standard).joint("MT2", 20_080) for f in (least_ft, least_ft - 1))
    assert (found(clear, "parallel-routes"), conflict(clear, *PARALLEL)) == ([], False)
    assert only(foul, "parallel-routes").topic == "routes MT2"
    assert conflict(foul, *PARALLEL)


@pytest.mark.parametrize("standard", ["caltrain", "rtd"])
@pytest.mark.parametrize("apart_ft", [200, 1000])
def test_parallel_routes_need_a_joint_between_them(standard, apart_ft):
    railroad = parallel(apart_ft, standard)
    assert only(railroad, "sectional-release").severity == "warning"
    assert conflict(railroad, *PARALLEL)
    assert not conflict(assert_mended(railroad, "sectional-release"), *PARALLEL)


def test_where_they_are_far_apart_that_joint_keeps_clear_of_the_fouling_point():
    assert found(parallel(1000).joint("MT2", 20_174), "parallel-routes") == []
    assert only(parallel(1000).joint("MT2", 20_173), "parallel-routes").topic == "fouling"


def test_no_signal_may_stand_foul_between_them():
    railroad = parallel(200).signal("S", "MT2", 20_050, WEST, cp="A")
    assert {f.topic for f in found(railroad, "parallel-routes")} == {"fouling"}


def universal(standard="caltrain"):
    return crossover(standard).turnout("3", 10, "MT1", 20_600, "MT2", 20_800, cp="A")


def test_a_universal_crossover_is_given_joints_for_sectional_release():
    """On MT2 the fouling points are at 20,446.67 and 20,626.67 ft."""
    assert only(universal(), "sectional-release").severity == "note"
    mended = assert_mended(universal(), "sectional-release")
    joints = {joint.track: to_feet(joint.position) for joint in mended.joints}
    assert joints == {"MT1": 20_550, "MT2": pytest.approx(20_536.67, abs=0.011)}
    analysis = chart_and_verify(mended)
    straight = analysis.derived(locking_of).by_route[analysis.routes.of("2E")[0]]
    assert [circuit.name for _, circuit in straight.releases] == [
        circuit_at(analysis, "MT1", feet) for feet in (20_500, 20_600)
    ]
    assert len({circuit for _, circuit in straight.releases}) == 2


def test_none_is_asked_of_one_crossover_or_of_light_rail():
    assert found(crossover(), "sectional-release") == []
    assert found(universal("rtd"), "sectional-release") == []


def diamond(**fields):
    return three_tracks(**fields).turnout("1", 10, "MT1", 20_000, "MT3", 20_400, cp="A")


def test_a_turnout_that_crosses_a_track_conflicts_with_its_routes():
    assert found(diamond(), "diamond") == []
    assert conflict(diamond(), "EMT1 MT3 via 1", "EMT2 MT2")
    assert not conflict(diamond(), "EMT1 MT1", "EMT2 MT2")


def test_it_is_an_error_where_no_home_signal_guards_that_track():
    findings = found(diamond(tracks=("MT1", "MT3")), "diamond")
    assert [(f.severity, to_feet(f.position)) for f in findings] == [("error", 20_200)] * 2


def test_a_track_that_ends_short_of_it_and_a_scissors_are_no_diamonds():
    railroad = double_track(centers_ft=30).track("S", 0, 20_199, 15)
    assert found(railroad.turnout("1", 10, "MT1", 20_000, "MT2", 20_400), "diamond") == []
    assert found(crossover().turnout("3", 20, "MT1", 20_100, "MT2", 20_500), "diamond") == []


def test_a_train_on_the_diamond_holds_the_signals_of_the_track_that_it_crosses():
    field = do(start(diamond()), "throw sw1", "clear EMT1")
    toggled(toggled(field, "MT1", 19_500), "MT3", 19_500)
    with pytest.raises(Refused, match="a train holds"):
        field.clear("EMT2")
    toggled(toggled(field, "MT1", 19_500), "MT3", 19_500)
    assert "EMT2" in do(field, "clear EMT2").cleared


def test_approach_locking_takes_in_the_track_that_a_crossover_in_the_rear_lets_in():
    railroad = crossover().signal("H", "MT1", 25_000, cp="B")
    analysis = chart_and_verify(railroad.design)
    approach = analysis.derived(locking_of).by_route[analysis.routes.of("H")[0]].approach
    assert approach.length_ft == 6500
    assert {circuit.name for circuit in approach.branch_circuits} == {
        circuit_at(analysis, "MT2", feet) for feet in (19_000, 20_050)
    }

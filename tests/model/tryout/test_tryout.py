import random
from contextlib import suppress
from itertools import pairwise

import pytest
from msgspec.structs import replace

from model.analyze import chart_and_verify
from model.design import LampOutOverride, RouteSetting, put
from model.examples import load_example
from model.standards.lamps import color_of, units_of
from model.standards.reading import is_more_favorable
from model.tryout import Refused, TryOut
from tests.model.checks.layouts import signaled_crossover, single_track
from tests.model.locking.plants import circuit_at, figure_5, two_plants
from tests.railroad import WEST


def start(railroad):
    return TryOut.start(chart_and_verify(railroad.design))


def toggled(state, track, *places_ft):
    for feet in places_ft:
        state = state.toggle_occupied(circuit_at(state.analysis, track, feet))
    return state


def lamps(state, *signals):
    return [state.shown[signal].lamps for signal in signals]


def plain_line(standard="caltrain", block_ft=4500):
    railroad = single_track(standard)
    for number in range(1, 6):
        railroad.signal(f"S{number}", "MT1", number * block_ft)
    return railroad


LINE = ("S1", "S2", "S3", "S4", "S5")


@pytest.mark.parametrize(
    ("standard", "block_ft", "expected"),
    [
        ("caltrain", 4500, ["G", "G", "FY", "Y", "R"]),
        ("caltrain", 3000, ["G", "FY", "Y", "Y", "R"]),
        ("rtd", 3000, ["G", "G", "Y", "R", "R"]),
    ],
)
def test_the_signals_behind_a_train(standard, block_ft, expected):
    state = start(plain_line(standard, block_ft))
    assert lamps(state, *LINE) == ["G"] * 5
    occupied = toggled(state, "MT1", 30_000)
    assert lamps(occupied, *LINE) == expected
    assert "is occupied" in occupied.shown["S5"].why
    assert toggled(occupied, "MT1", 30_000) == state


def test_a_home_signal_clears_over_the_switches_as_they_lie():
    state = start(signaled_crossover())
    assert lamps(state, "E3-2", "E4-2", "4E") == ["FY/R", "Y/R", "R/R/R"]
    assert lamps(state.clear("4E"), "E3-2", "E4-2", "4E") == ["G/R", "G/R", "G/R/R"]
    assert lamps(state.throw("sw1").clear("4E"), "E4-2", "4E") == ["Y/FG", "R/FG/R"]


def test_a_cleared_route_locks_its_switch_and_bars_its_conflicts():
    state = start(signaled_crossover()).clear("4E")
    with pytest.raises(Refused, match="Switch 1 A cannot be thrown: route 4E A to MT2 is cleared"):
        state.throw("sw1")
    with pytest.raises(Refused, match="4W A cannot clear: route 4E A to MT2 is cleared"):
        state.clear("4W")
    assert state.clear("2W").cleared == {"4E", "2W"}
    assert state.toggle_signal("4E").throw("sw1").reversed == {"sw1"}


def test_other_refusals_say_why():
    state = start(signaled_crossover())
    for action, words in (
        (lambda: state.throw("sw1").clear("2E"), "lined for none of its routes"),
        (lambda: state.clear("E1-1"), "is automatic"),
        (lambda: toggled(state, "MT1", 20_700).throw("sw1"), "is occupied"),
        (lambda: toggled(state, "MT1", 22_000).clear("2E"), "is occupied"),
        (lambda: state.toggle_lamp("E1-1", 2), "no lamp lit in unit 2"),
        (lambda: state.toggle_occupied("nowhere"), "no track circuit"),
        (lambda: state.throw("nothing"), "left out"),
        (lambda: state.clear("nothing"), "no part"),
    ):
        with pytest.raises(Refused, match=words):
            action()


@pytest.mark.parametrize(
    ("track", "feet", "runs_time"),
    [("MT2", 10_000, True), ("MT2", 6000, False), ("MT1", 19_000, False)],
)
def test_approach_locking_holds_a_cancelled_route(track, feet, runs_time):
    """Its limit is at 9,500 ft, in the circuit that begins at 6,500."""
    state = toggled(start(signaled_crossover()).clear("4E"), track, feet).cancel("4E")
    assert lamps(state, "4E") == ["R/R/R"]
    assert (state.in_time == {"4E"}) == runs_time == (state.lock_on("sw1") is not None)
    if runs_time:
        with pytest.raises(Refused, match="running time"):
            state.clear("4E")
    assert state.run_time().lock_on("sw1") is None


def test_a_stray_shunt_on_one_circuit_releases_nothing():
    state = toggled(start(signaled_crossover()).clear("4E"), "MT2", 20_200, 20_200)
    assert lamps(state, "4E") == ["R/R/R"]
    assert "running time" in state.lock_on("sw1")


def run_through(state, names, *keys):
    """The head of the train enters each circuit before its tail leaves the last."""
    state = state.toggle_occupied(names[keys[0]])
    for behind, ahead in pairwise(keys):
        state = state.toggle_occupied(names[ahead]).toggle_occupied(names[behind])
    return state


def test_figure_5_1_a_new_route_is_made_behind_a_train_still_in_the_plant():
    analysis, names = figure_5()
    cleared = TryOut.start(analysis).throw("sw1").clear("4E")
    assert run_through(cleared, names, "2T", "1T").lock_on("sw1")
    state = run_through(cleared, names, "2T", "1T", "1AT")
    assert {each.name for hold in state.holds for each in hold.route_locked} == {names["1AT"]}
    normal = state.throw("sw1")
    assert normal.clear("4E").shown["4E"].aspect.proceeds
    assert normal.clear("4W").shown["4W"].aspect.proceeds
    with pytest.raises(Refused):
        normal.clear("2W")


def test_figure_5_2_but_not_where_the_train_could_roll_back_into_it():
    analysis, names = figure_5()
    state = run_through(TryOut.start(analysis).clear("4E"), names, "2T", "2AT").throw("sw1")
    for signal in ("4E", "2W"):
        with pytest.raises(Refused, match="could roll back"):
            state.clear(signal)
    assert state.toggle_occupied(names["2AT"]).clear("4E").cleared == {"4E"}


def test_route_locking_holds_a_switch_ahead_of_the_train():
    railroad = signaled_crossover().joint("MT2", 20_030).joint("MT2", 20_060)
    state = toggled(start(railroad).clear("4E"), "MT2", 20_010, 20_040, 20_010)
    assert state.in_time == set()
    assert state.lock_on("sw1") == "a train holds route 4E A to MT2"


def test_opposing_signals_tumble_down_until_the_train_has_gone():
    state = start(two_plants()).clear("AE")
    assert lamps(state, "W2", "W1") == ["R", "R/R"]
    state = toggled(state, "MT1", 12_000, 16_000, 12_000)
    assert state.cleared == state.in_time == set()
    assert lamps(state, "W2", "W1") == ["R", "Y/R"]
    with pytest.raises(Refused, match="a train holds route AE A"):
        state.clear("BW")
    assert state.clear("AE").shown["AE"].aspect.name == "Approach"
    assert toggled(state, "MT1", 16_000).clear("BW").cleared == {"BW"}


def test_a_restricting_route_leads_into_an_occupied_block():
    railroad = signaled_crossover().add(RouteSetting, signal="2E", use="restricting")
    assert lamps(start(railroad).clear("2E"), "2E") == ["G/R/R"]
    state = toggled(start(railroad), "MT1", 22_000).clear("2E")
    assert lamps(state, "E4-1", "2E") == ["Y/R", "FR/R/R"]


@pytest.mark.parametrize("operation", ["hand", "locked"])
def test_a_hand_switch_puts_its_block_to_stop_unless_its_lock_holds_it(operation):
    railroad = two_plants().track("Spur", 16_200, 17_000, 15, kind="spur", end_kind="bumper")
    railroad.turnout("30", 10, "MT1", 16_000, "Spur", 16_200, operation=operation)
    railroad.signal("out", "Spur", 16_250, WEST, kind="absolute")
    thrown = start(railroad).throw("sw30")
    assert lamps(thrown, "E1", "W2") == ["R", "R"]
    assert thrown.clear("out").shown["out"].aspect.proceeds
    assert (start(railroad).clear("AE").lock_on("sw30") is None) == (operation == "hand")


def test_lamps_fail_one_after_another_and_the_rear_follows():
    """Table 5-2: green falls to flashing yellow, that to flashing red, and red to dark."""
    state = start(plain_line()).toggle_lamp("S4", 1)
    assert lamps(state, *LINE) == ["G", "G", "G", "FY", "G"]
    state = replace_failed(state, ("S4", 1, "Y"))
    assert lamps(state, *LINE) == ["G", "FY", "Y", "FR", "G"]
    state = replace_failed(state, ("S4", 1, "R"))
    assert lamps(state, *LINE) == ["G", "FY", "Y", "D", "G"]
    assert lamps(state.toggle_lamp("S4", 1), *LINE) == ["G"] * 5


def replace_failed(state, lamp):
    return TryOut(state.analysis, failed=state.failed | {lamp})


def test_a_failed_lamp_matters_only_while_it_is_wanted():
    state = start(plain_line()).toggle_lamp("S4", 1)
    assert lamps(toggled(state, "MT1", 30_000), "S4") == ["Y"]


def test_a_lamp_out_override_is_followed():
    railroad = plain_line().add(LampOutOverride, signal="S4", lamps="G", unit=1, shows="Y")
    assert lamps(start(railroad).toggle_lamp("S4", 1), "S3", "S4") == ["FY", "Y"]


def test_the_state_is_carried_through_an_edit():
    design = signaled_crossover().design
    state = toggled(TryOut.start(chart_and_verify(design)).throw("sw1").clear("4E"), "MT1", 27_000)
    moved = put(design, replace(design.by_id["E1-1"], position=100_000))
    carried = state.carried_to(chart_and_verify(moved))
    assert (carried.cleared, carried.occupied) == ({"4E"}, state.occupied)
    assert lamps(carried, "4E") == ["R/Y/R"]
    assert state.carried_to(chart_and_verify(single_track().design)).shown == {}


@pytest.mark.parametrize(
    "example", ["speed-signaling", "route-signaling", "light-rail", "cab-signals"]
)
def test_no_sequence_of_actions_is_unsafe(example):
    analysis = chart_and_verify(load_example(example))
    network, standard = analysis.network, analysis.design.standard
    homes = [signal.id for signal in network.signals.values() if signal.kind == "absolute"]
    circuits = [circuit.name for circuit in analysis.circuits]
    choose, state, proceeds = random.Random(1), TryOut.start(analysis), 0
    for _ in range(250):
        actions = [
            (state.toggle_signal, choose.choice(homes)),
            (state.toggle_signal, choose.choice(homes)),
            (state.throw, choose.choice(list(network.turnouts))),
            (state.toggle_occupied, choose.choice(circuits)),
            *((state.toggle_occupied, name) for name in sorted(state.occupied)[:3]),
            (state.toggle_lamp, choose.choice(list(network.signals)), 1),
            (state.run_time,),
        ]
        action, *arguments = choose.choice(actions)
        with suppress(Refused):
            state = action(*arguments)
        given = {}
        for signal, shown in state.shown.items():
            lit = {(signal, n, color_of(u)) for n, u in enumerate(units_of(shown.lamps), 1)}
            assert not lit & state.failed
            assert not is_more_favorable(standard, shown.aspect, shown.line.aspect)
            if not shown.aspect.proceeds:
                continue
            route = shown.line.route
            assert all((u.switch.id in state.reversed) == u.reversed for u in route.switches)
            ahead = state.shown.get(route.end.id)
            if ahead and not ahead.aspect.proceeds:
                assert not shown.line.next_aspect.proceeds
            for circuit in analysis.circuits.along(route.legs):
                assert circuit.name not in state.occupied
                if signal in homes:
                    assert given.setdefault(circuit, signal) == signal
                    proceeds += 1
    assert proceeds > 50

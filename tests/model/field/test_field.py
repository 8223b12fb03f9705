import random
from contextlib import suppress
from itertools import pairwise

import pytest
from msgspec.structs import replace

from model.analyze import chart_and_verify
from model.design import ControlPoint, LampOutOverride, RouteSetting, put
from model.examples import load_example
from model.field import Field, Refused, carry_state
from model.standards.lamps import color_of, units_of
from model.standards.reading import is_more_favorable
from tests.model.checks.layouts import signaled_crossover, single_track
from tests.model.field.testing import LINE, do, lamps, plain_line, start, toggled, with_spur
from tests.model.locking.plants import circuit_at, figure_5, two_plants
from tests.railroad import EAST


@pytest.mark.parametrize(
    ("standard", "block_ft", "expected"),
    [
        ("caltrain", 4500, ["G", "G", "FY", "Y", "R"]),
        ("caltrain", 3000, ["G", "FY", "Y", "Y", "R"]),
        ("rtd", 3000, ["G", "G", "Y", "R", "R"]),
    ],
)
def test_the_signals_behind_a_train(standard, block_ft, expected):
    field = start(plain_line(standard, block_ft))
    assert lamps(field, *LINE) == ["G"] * 5
    assert lamps(toggled(field, "MT1", 30_000), *LINE) == expected
    assert "is occupied" in field.shown("S5").why
    assert lamps(toggled(field, "MT1", 30_000), *LINE) == ["G"] * 5


def test_codes_follow_table_5_1_and_an_upgrade_takes_four_seconds_a_block():
    field = toggled(start(plain_line()), "MT1", 30_000)
    assert [field.code_received(key) for key in LINE] == ["7", "7", "4", "2", ""]
    assert field.other_codes("S1") == ["5"]
    field.shunt(circuit_at(field.analysis, "MT1", 30_000), False)
    assert lamps(field, "S3", "S4", "S5") == ["FY", "Y", "G"]
    field.advance(4)
    assert lamps(field, "S3", "S4") == ["FY", "G"]
    field.advance(4)
    assert lamps(field, "S3") == ["G"]
    assert do(field, ("fail_lamp", "S4", 1, "Y")).other_codes("S1") == ["M"]


def test_a_standard_with_no_codes_passes_aspects_by_line_wire_at_once():
    field = toggled(start(plain_line("norac")), "MT1", 30_000)
    assert {field.code_received(key) for key in LINE} == {""}
    field.shunt(circuit_at(field.analysis, "MT1", 30_000), False)
    assert lamps(field, *LINE) == ["G"] * 5


def test_an_open_end_can_be_held_at_stop():
    field = do(start(plain_line()), ("hold_beyond", "MT1", EAST))
    assert lamps(field, "S4", "S5") == ["FY", "Y"]


def test_a_home_signal_clears_over_the_switches_as_they_lie():
    field = start(signaled_crossover())
    assert lamps(field, "E3-2", "E4-2", "4E") == ["FY/R", "Y/R", "R/R/R"]
    assert lamps(do(field, "clear 4E"), "E3-2", "E4-2", "4E") == ["G/R", "G/R", "G/R/R"]
    assert lamps(do(field, "cancel 4E", "throw sw1", "clear 4E"), "E4-2", "4E") == [
        "Y/FG",
        "R/FG/R",
    ]


def test_a_request_moves_and_locks_the_switch_and_tumbles_down_before_the_signal_clears():
    """Four blocks against the usual direction take 16 s, and the switch 6 s."""
    field = start(signaled_crossover())
    field.request("4E", "E5-1")
    assert field.reversed == field.out_of_position == {"sw1"}
    assert "being lined" in field.lock_on("sw1")
    assert lamps(field, "W5-1", "W7-1") == ["R/R", "R"]
    assert (field.code_received("W7-1"), field.other_codes("W7-1")) == ("", ["6"])
    field.advance(15.9)
    assert not field.out_of_position
    assert lamps(field, "4E") == ["R/R/R"]
    field.advance(0.2)
    assert lamps(field, "4E") == ["R/FG/R"]


def test_a_request_reaches_through_several_control_points():
    field = do(start(two_plants()), "request AE MT1")
    assert field.cleared == {"AE", "BE"}
    with pytest.raises(Refused, match="No route leads from AE A to W1"):
        field.request("AE", "W1")


def test_a_cleared_route_locks_its_switch_and_bars_its_conflicts():
    field = do(start(signaled_crossover()), "clear 4E")
    with pytest.raises(Refused, match="Switch 1 A cannot be thrown: route 4E A to MT2 is cleared"):
        field.throw("sw1")
    with pytest.raises(Refused, match="4W A cannot clear: route 4E A to MT2 is cleared"):
        field.clear("4W")
    assert do(field, "clear 2W").cleared == {"4E", "2W"}
    assert do(field, "cancel 4E", "cancel 2W", "throw sw1").reversed == {"sw1"}


@pytest.mark.parametrize(
    ("shunt_ft", "actions", "words"),
    [
        ((), ["throw sw1", "clear 2E"], "lined for none of its routes"),
        ((), ["clear E1-1"], "is automatic"),
        ((20_700,), ["throw sw1"], "is occupied"),
        ((22_000,), ["clear 2E"], "is occupied"),
        ((), [("fail_lamp", "E1-1", 3)], "no lamp lit in unit 3"),
        ((), ["shunt nowhere"], "no track circuit"),
        ((), ["throw nothing"], "left out"),
        ((), ["fail nothing"], "no switch or device"),
        ((), ["clear nothing"], "no part"),
        ((), ["cancel 2E"], "has not been cleared"),
        ((), ["request_route 2E nowhere"], "no route named"),
    ],
)
def test_other_refusals_say_why(shunt_ft, actions, words):
    with pytest.raises(Refused, match=words):
        do(toggled(start(signaled_crossover()), "MT1", *shunt_ft), *actions)


@pytest.mark.parametrize(
    ("track", "feet", "runs_time"),
    [("MT2", 10_000, True), ("MT2", 6000, False), ("MT1", 19_000, False)],
)
def test_approach_locking_holds_a_cancelled_route(track, feet, runs_time):
    """Its limit is at 9,500 ft, in the circuit that begins at 6,500."""
    field = do(toggled(do(start(signaled_crossover()), "clear 4E"), track, feet), "cancel 4E")
    assert lamps(field, "4E") == ["R/R/R"]
    assert (field.in_time == {"4E"}) == runs_time == (field.lock_on("sw1") is not None)
    if runs_time:
        with pytest.raises(Refused, match="running time"):
            field.clear("4E")
    assert do(field, "run_time").lock_on("sw1") is None


@pytest.mark.parametrize(("entered_s", "seconds"), [(90, 90), (None, 10_500 / 44)])
def test_time_locking_runs_its_interval_or_else_the_running_time(entered_s, seconds):
    railroad = signaled_crossover().add(ControlPoint, id="A", name="A", time_locking_s=entered_s)
    field = toggled(do(start(railroad), "clear 4E"), "MT2", 19_000)
    field.cancel("4E")
    field.advance(seconds - 0.1)
    assert field.lock_on("sw1")
    field.advance(0.2)
    assert field.lock_on("sw1") is None


def test_a_stray_shunt_on_one_circuit_releases_nothing():
    field = toggled(do(start(signaled_crossover()), "clear 4E"), "MT2", 20_200, 20_200)
    assert lamps(field, "4E") == ["R/R/R"]
    assert "running time" in field.lock_on("sw1")


def test_a_short_loss_of_shunt_releases_nothing():
    """At 79 mph the time is 10 s."""
    field = toggled(start(signaled_crossover()), "MT2", 20_200)
    field.lose_shunt(circuit_at(field.analysis, "MT2", 20_200), 12)
    field.advance(9.9)
    assert field.lock_on("sw1")
    field.advance(0.2)
    assert field.lock_on("sw1") is None
    field.advance(2)
    assert field.lock_on("sw1")


def run_through(field, names, *keys):
    """The head of the train enters each circuit before its tail leaves the last."""
    do(field, ("shunt", names[keys[0]]))
    for behind, ahead in pairwise(keys):
        do(field, ("shunt", names[ahead]), ("shunt", names[behind], False))
    return field


def test_figure_5_1_a_new_route_is_made_behind_a_train_still_in_the_plant():
    analysis, names = figure_5()
    early, late = (do(Field(analysis), "throw sw1", "clear 4E") for _ in range(2))
    assert run_through(early, names, "2T", "1T").lock_on("sw1")
    run_through(late, names, "2T", "1T", "1AT")
    assert [lock.route_locked for lock in late.route_locks] == [(names["1AT"],)]
    assert do(late, "throw sw1", "clear 4E").shown("4E").aspect.proceeds
    assert do(late, "cancel 4E", "clear 4W").shown("4W").aspect.proceeds
    with pytest.raises(Refused):
        late.clear("2W")


def test_figure_5_2_but_not_where_the_train_could_roll_back_into_it():
    analysis, names = figure_5()
    field = do(run_through(do(Field(analysis), "clear 4E"), names, "2T", "2AT"), "throw sw1")
    for signal in ("4E", "2W"):
        with pytest.raises(Refused, match="could roll back"):
            field.clear(signal)
    assert do(field, ("shunt", names["2AT"], False), "clear 4E").cleared == {"4E"}


def test_route_locking_holds_a_switch_ahead_of_the_train():
    railroad = signaled_crossover().joint("MT2", 20_030).joint("MT2", 20_060)
    field = toggled(do(start(railroad), "clear 4E"), "MT2", 20_010, 20_040, 20_010)
    assert field.in_time == set()
    assert field.lock_on("sw1") == "a train holds route 4E A to MT2"


def test_opposing_signals_tumble_down_until_the_train_has_gone():
    field = do(start(two_plants()), "clear AE")
    assert lamps(field, "W2", "W1") == ["R", "R/R"]
    toggled(field, "MT1", 12_000, 16_000, 12_000)
    assert field.cleared == field.in_time == set()
    assert lamps(field, "W2", "W1") == ["R", "Y/R"]
    with pytest.raises(Refused, match="a train holds route AE A"):
        field.clear("BW")
    assert do(field, "clear AE").shown("AE").aspect.name == "Approach"
    assert do(toggled(do(field, "cancel AE"), "MT1", 16_000), "clear BW").cleared == {"BW"}


def test_a_restricting_route_leads_into_an_occupied_block():
    railroad = signaled_crossover().add(RouteSetting, signal="2E", use="restricting")
    assert lamps(do(start(railroad), "clear 2E"), "2E") == ["G/R/R"]
    field = do(toggled(start(railroad), "MT1", 22_000), "clear 2E")
    assert lamps(field, "E4-1", "2E") == ["Y/R", "FR/R/R"]


@pytest.mark.parametrize("operation", ["hand", "locked"])
def test_a_hand_switch_puts_its_block_to_stop_unless_its_lock_holds_it(operation):
    field = do(start(with_spur(operation)), "throw sw30")
    assert lamps(field, "E1", "W2") == ["R", "R"]
    assert "5" in field.other_codes("AE")
    assert do(field, "clear out").shown("out").aspect.proceeds
    held = do(start(with_spur(operation)), "clear AE").lock_on("sw30")
    assert (held is None) == (operation == "hand")


def test_an_electric_lock_sends_code_6_both_ways_and_runs_its_time():
    field = start(with_spur("locked"))
    field.throw("sw30")
    assert lamps(field, "E1", "W2") == ["R", "R"]
    assert field.other_codes("AE") == field.other_codes("BW") == ["6"]
    assert not field.reversed
    field.advance(10)
    assert field.reversed == {"sw30"}


def test_a_failed_switch_or_a_tripped_detector_holds_the_signal():
    field = do(start(signaled_crossover()), "clear 4E", "fail sw1")
    assert lamps(field, "4E") == ["R/R/R"]
    assert lamps(do(field, ("fail", "sw1", False)), "4E") == ["G/R/R"]
    field = start(plain_line().device("F", "slide-fence", "MT1", 10_000, 10_500))
    assert lamps(do(field, "fail devF"), "S1", "S2") == ["Y", "R"]


def test_lamps_fail_one_after_another_and_the_rear_follows():
    """Table 5-2: green falls to flashing yellow, that to flashing red, and red to dark."""
    field = start(plain_line())
    for expected in (["G", "G", "FY"], ["FY", "Y", "FR"], ["FY", "Y", "D"]):
        assert lamps(do(field, ("fail_lamp", "S4", 1)), "S2", "S3", "S4") == expected
    assert lamps(do(field, ("repair_lamps", "S4", 1)), *LINE) == ["G"] * 5


def test_a_failed_lamp_matters_only_while_it_is_wanted():
    field = do(start(plain_line()), ("fail_lamp", "S4", 1))
    assert lamps(toggled(field, "MT1", 30_000), "S4") == ["Y"]


def test_a_lamp_out_override_is_followed():
    railroad = plain_line().add(LampOutOverride, signal="S4", lamps="G", unit=1, shows="Y")
    assert lamps(do(start(railroad), ("fail_lamp", "S4", 1)), "S3", "S4") == ["FY", "Y"]


@pytest.mark.parametrize(
    ("rule", "expected"),
    [("stop", ["Y", "R"]), ("restricting", ["Y", "FR"]), ("nothing", ["G", "G"])],
)
def test_a_dark_signal_holds_the_one_on_the_next_track(rule, expected):
    railroad = signaled_crossover()
    standard = railroad.design.standard
    changed = replace(standard, field=replace(standard.field, beside_dark_signal=rule))
    railroad.design = replace(railroad.design, standards=(changed,))
    field = do(toggled(start(railroad), "MT1", 31_000), ("fail_lamp", "E6-1", 1))
    assert lamps(field, "E6-1", "E5-2", "E6-2") == ["D", *expected]


def test_signals_light_on_approach_with_those_beside_them_or_on_a_request():
    field = start(signaled_crossover())
    assert not any(map(field.is_lit, field.wiring.signals))
    do(toggled(field, "MT1", 5000), "clear 2W")
    lit = set(filter(field.is_lit, field.wiring.signals))
    assert lit == {"E2-1", "E2-2", "W1-1", "W1-2", "2W", "4W"}
    assert start(plain_line("norac")).is_lit("S1")


def test_the_state_is_carried_through_an_edit():
    field = toggled(do(start(signaled_crossover()), "throw sw1", "clear 4E"), "MT1", 27_000)
    design = field.analysis.design
    moved = put(design, replace(design.by_id["E1-1"], position=100_000))
    carried = carry_state(field, chart_and_verify(moved))
    assert (carried.cleared, carried.occupied) == ({"4E"}, field.occupied)
    assert lamps(carried, "4E") == ["R/Y/R"]
    assert carry_state(field, chart_and_verify(single_track().design)).route_locks == []


@pytest.mark.parametrize(
    "example", ["speed-signaling", "route-signaling", "light-rail", "cab-signals", "junction"]
)
def test_no_sequence_of_actions_is_unsafe(example):
    analysis = chart_and_verify(load_example(example))
    network, field = analysis.network, Field(analysis)
    homes = [signal.id for signal in network.signals.values() if signal.kind == "absolute"]
    circuits = [circuit.name for circuit in analysis.circuits]
    choose, proceeds = random.Random(1), 0
    for _ in range(250):
        actions = [
            *(("clear", choose.choice(homes)) for _ in range(2)),
            ("cancel", choose.choice(homes)),
            ("throw", choose.choice(list(network.turnouts))),
            ("shunt", choose.choice(circuits)),
            *(("shunt", name, False) for name in sorted(field.shunted)[:3]),
            ("fail_lamp", choose.choice(list(network.signals)), 1),
            *(("repair_lamps", *lamp[:2]) for lamp in sorted(field.failed_lamps)[:2]),
            ("run_time",),
        ]
        with suppress(Refused):
            do(field, choose.choice(actions))
        given = {}
        for signal in network.signals:
            shown, standard = field.shown(signal), field.wiring.signals[signal].standard
            lit = {(signal, n, color_of(u)) for n, u in enumerate(units_of(shown.lamps), 1)}
            assert not lit & field.failed_lamps
            assert not is_more_favorable(standard, shown.aspect, shown.line.aspect)
            if not shown.aspect.proceeds:
                continue
            route = shown.line.route
            assert all((u.switch.id in field.reversed) == u.reversed for u in route.switches)
            if route.end.kind == "signal" and not field.shown(route.end.id).aspect.proceeds:
                assert not shown.line.next_aspect.proceeds
            for circuit in analysis.circuits.along(route.legs):
                assert circuit.name not in field.occupied
                if signal in homes:
                    assert given.setdefault(circuit, signal) == signal
                    proceeds += 1
    assert proceeds > 50
    assert field.hazards == []


def test_a_bridge_opens_only_while_no_route_is_locked_over_it():
    railroad = two_plants().device("Draw", "movable-bridge", "MT1", 10_200, 10_400, cp="A")
    field = do(start(railroad), "clear AE")
    with pytest.raises(Refused, match="Draw A cannot be opened: route AE A to MT1 is cleared"):
        field.throw("devDraw")
    with pytest.raises(Refused, match="Draw A is open"):
        do(field, "cancel AE", "throw devDraw", "clear AE")
    assert do(field, "throw devDraw", "clear AE").shown("AE").aspect.proceeds

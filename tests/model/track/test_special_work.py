"""Links, diamonds, derails, levers and unsignaled track, in the routes and the locking."""

import pytest
from msgspec.structs import replace

from export.tables.table_kinds import build_table
from model.analyze import analyze
from model.design import FlankLock, put
from model.locking.protection import protection_of
from model.storage.file import from_bytes, load, to_bytes
from tests.charts import FAULTS, analysis_of, errors_of, fault, lines_back
from tests.railroad import EAST, WEST, Railroad, on_line


def rows(railroad, kind="locking"):
    """By signal and route."""
    table = build_table(analysis_of(railroad), kind)
    return {row[:2]: dict(zip(table.columns, row, strict=True)) for row in table.rows}


def aspects(railroad, signal, route):
    lines = analysis_of(railroad).chart.of(signal)
    return {line.aspect.name for line in lines if line.route and line.route.name == route}


def signal_id(design, label):
    return next(signal.id for signal in design.signals if design.label(signal) == label)


def test_a_hair_of_offset_is_one_track_and_a_foot_is_an_error():
    design = fault("hair-of-offset")
    assert rows(design, "routes")["18", "MT1"]["to_signal"] == "30"
    low, high = design.tracks
    apart = analysis_of(put(design, replace(high, offset_ft=low.offset_ft + 1)))
    (message,) = errors_of(apart)
    assert "miss each other by 0.0 ft along the line and 1.0 ft across it" in message
    assert errors_of(analysis_of(put(design, replace(high, offset_ft=low.offset_ft + 15)))) == []


@pytest.mark.parametrize("pair", ["", "parallel-"])
def test_a_split_track_has_the_locking_of_a_whole_one(pair):
    whole, split = (load(FAULTS / f"split-track/{pair}{n}.wayside") for n in ("whole", "split"))
    assert rows(split) == rows(whole)
    if pair:
        assert "6E A to MT2 via 3" in rows(split)["4E A", "MT1 via 1"]["conflicts"]
    else:
        assert sum("3AT Palm" in row["also_clear"] for row in rows(split).values()) >= 2


def test_a_crossover_that_passes_a_track_is_a_diamond():
    found = rows(fault("diamond-occupancy"))
    assert "E2T X" in found["E1 X", "T3 via 1"]["also_clear"].split("; ")
    assert {"1T X when 1R", "1AT X when 1R"} <= {*found["E2 X", "T2"]["also_clear"].split("; ")}
    assert "E1 X to T3 via 1" in found["E2 X", "T2"]["conflicts"]
    assert found["E1 X", "T1"]["also_clear"] == ""


def test_a_route_into_a_spur_is_restricting_unless_the_spur_is_signaled():
    design = fault("clear-into-spur")
    home = signal_id(design, "2E X")
    assert aspects(design, home, "Ind via 1") == {"Restricting"}
    spur = next(track for track in design.tracks if track.kind == "spur")
    signaled = put(design, replace(spur, signaled=True))
    assert aspects(signaled, home, "Ind via 1") == {"Slow Clear", "Slow Approach"}


def test_no_signal_reads_across_unsignaled_track():
    railroad = Railroad().track("A", 0, 20_000).track("Dark", 20_000, 40_000, signaled=False)
    railroad.track("B", 40_000, 60_000).speed(0, 60_000)
    railroad.signal("S0", "A", 9_000).signal("S1", "A", 18_000).signal("S2", "Dark", 22_000)
    railroad.signal("S3", "B", 50_000)
    assert rows(railroad, "routes")["S1", "Dark"]["length_ft"] == 2_000
    assert aspects(railroad, "S1", "Dark") == aspects(railroad, "S2", "Dark") == {"Restricting"}
    assert aspects(railroad, "S0", "A") == {"Approach"}


def test_a_route_that_can_leave_only_over_a_hand_switch_ends_there():
    design = fault("hand-end-siding-no-route")
    ((key, row),) = [(k, r) for k, r in rows(design).items() if k[0] == "2E West" and "via" in k[1]]
    assert (row["switches"], row["to_signal"]) == ("1R", "Switch 3")
    assert aspects(design, signal_id(design, "2E West"), key[1]) == {"Restricting"}


def test_each_crossover_of_a_scissors_locks_the_other_normal():
    found = rows(fault("islington"))
    row = found["10 Islington", "1 via 15"]
    assert (row["switches"], row["also_locked"]) == ("15R", "13N")
    assert found["12 Islington", "2 via 13"]["also_locked"] == "15N"


def crossing(**diamond):
    """A foreign line crosses at 10,000 ft, with a derail and a home signal on each approach."""
    at = on_line(1, 5_000)
    railroad = Railroad().track("Main", 0, 20_000).line("Foreign", 1)
    railroad.track("F", at - 5_000, at + 5_000).diamond(
        "9", "Main", 10_000, "F", at, "X", **diamond
    )
    railroad.signal("2E", "Main", 9_500, EAST, "X").signal("2W", "Main", 10_500, WEST, "X")
    railroad.signal("4E", "F", at - 500, EAST, "X").signal("4W", "F", at + 500, WEST, "X")
    railroad.device("5", "derail", "F", at - 400, cp="X", direction=EAST)
    return railroad.device("7", "derail", "F", at + 400, cp="X", direction=WEST)


def test_routes_over_a_diamond_conflict_and_prove_each_other_clear():
    found = rows(crossing())
    main, foreign = found["2E X", "Main"], found["4E X", "F"]
    assert (main["switches"], sorted(main["also_locked"].split())) == ("", ["5N", "7N"])
    assert (foreign["switches"], foreign["also_locked"]) == ("5R 7R", "")
    assert (main["also_clear"], foreign["also_clear"]) == ("4ET X", "2ET X")
    assert main["conflicts"] == "2W X to Main; 4E X to F; 4W X to F"


def test_movable_frogs_are_a_switch_of_every_route_over_them():
    found = rows(crossing(frogs="movable"))
    assert (found["2W X", "Main"]["switches"], found["4W X", "F"]["switches"]) == ("9N", "7R 9R 5R")


def test_a_hand_derail_guards_the_automatic_signals_of_the_main():
    railroad = Railroad().track("Main", 0, 30_000).track("Ind", 10_200, 12_000, 15, kind="spur")
    railroad.turnout("1", 10, "Main", 10_000, "Ind", 10_200, operation="hand")
    railroad.device("D", "derail", "Ind", 10_300).signal("S", "Main", 5_000)
    analysis = analysis_of(railroad)
    (route,) = analysis.routes.of("S")
    assert [lie.text for lie in protection_of(analysis, route).also_locked] == ["DN"]


def test_a_route_proves_bridges_and_detectors_but_not_signs():
    railroad = Railroad().track("Main", 0, 30_000).signal("2E", "Main", 5_000, cp="B")
    railroad.device("Span", "movable-bridge", "Main", 5_500, 5_800, cp="B")
    railroad.device("W", "sign", "Main", 6_000).device("SF", "slide-fence", "Main", 8_000, 11_000)
    railroad.signal("4E", "Main", 10_000, cp="C")
    assert [row["devices"] for row in rows(railroad).values()] == ["Span; SF", "SF"]


def ladder(lever=""):
    """Two turnouts meet at one place on T2, which makes a double slip."""
    railroad = Railroad()
    for n in (1, 2, 3):
        railroad.track(f"T{n}", 0, 20_000, 15 * n).signal(f"{n}E", f"T{n}", 9_000, cp="X")
        railroad.signal(f"{n}W", f"T{n}", 11_000, WEST, cp="X")
    railroad.turnout("1", 10, "T1", 9_790, "T2", 10_000, cp="X", lever=lever)
    return railroad.turnout("3", 10, "T2", 10_000, "T3", 10_210, cp="X", lever=lever)


def test_a_double_slip_has_four_ways_through():
    found = {k: row["switches"] for k, row in rows(ladder()).items() if k[0] in ("1E X", "2E X")}
    assert sorted(found.values()) == ["1N", "1N 3N", "1N 3R", "1R 3N", "1R 3R"]


def test_the_switches_of_one_lever_move_together():
    found = rows(ladder(lever="A"))
    eastward = [(r["switches"], r["also_locked"]) for k, r in found.items() if k[0].endswith("E X")]
    assert eastward == [("1N", "3N"), ("1R 3R", ""), ("1N 3N", ""), ("3N", "1N")]


def test_the_designer_can_lock_a_switch_off_the_route():
    assert "3W X to T2 via 3" not in rows(ladder())["1E X", "T1"]["conflicts"]
    railroad = ladder().add(FlankLock, signal="1E", switch="sw3")
    row = rows(railroad)["1E X", "T1"]
    assert row["also_locked"] == "3N"
    assert "3W X to T2 via 3" in row["conflicts"]


@pytest.mark.parametrize(
    ("fields", "why"),
    [
        ({"switch": "gone"}, "its switch is no longer there"),
        ({"switch": "sw1", "reversed": True}, "the route needs that switch the other way"),
        ({"switch": "sw3", "reversed_turnouts": ("sw3",)}, "no longer has that route"),
    ],
)
def test_a_lock_that_cannot_be_applied_is_an_error(fields, why):
    findings = analyze(ladder().add(FlankLock, signal="1E", **fields).design).findings
    assert [why in f.message for f in findings if f.rule == "stale-override"] == [True]


def test_a_closed_loop_has_the_chart_of_a_straight_line():
    railroad = Railroad().track("Loop", 0, 18_000).link("Loop", 18_000, "Loop", 0).speed(0, 18_000)
    for n in range(4):
        railroad.signal(f"S{n}", "Loop", 1_000 + 4_500 * n)
    analysis = analysis_of(railroad)
    back = lines_back(analysis, ["S1", "S0", "S3", "S2"])
    assert [line.aspect.name for line in back] == ["Approach", "Advance Approach", "Clear"]
    assert {check.available_ft for check in analysis.braking} == {9_000}
    assert errors_of(analysis) == []


def test_a_balloon_with_no_signal_on_it_ends_at_its_own_switch():
    railroad = Railroad().track("Main", 0, 12_000).track("Back", 10_200, 12_000, 15)
    railroad.turnout("1", 10, "Main", 10_000, "Back", 10_200, cp="X")
    railroad.link("Main", 12_000, "Back", 12_000).signal("2E", "Main", 9_900, cp="X")
    routes = analysis_of(railroad).routes.of("2E")
    assert [(r.switches_text, r.end.kind, r.restricting) for r in routes] == [
        ("1N", "switch", True),
        ("1R", "switch", True),
    ]


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda r: r.link("Main", 20_000, "gone", 0), "refers to a track that does not exist"),
        (lambda r: r.link("Main", 15_000, "F", on_line(1, 0)), "MP 2.841 is not at an end"),
        (lambda r: r.diamond("8", "Main", 100, "F", on_line(1, 11_000)), "at Foreign MP 2.083"),
        (lambda r: r.track("On", 20_050, 30_000, 3), "At MP 3.788, the open ends of Main and On"),
        (lambda r: r.shift("Main", 0, 500, 5).shift("Main", 400, 900, 0), "overlaps another"),
    ],
)
def test_a_fault_is_an_error_that_names_the_place_and_the_design_still_saves(build, words):
    design = build(crossing()).design
    assert any(words in message for message in errors_of(analysis_of(design)))
    assert from_bytes(to_bytes(design), "a") == design


@pytest.mark.parametrize("name", ["approach-lock-1500", "approach-lock-6000"])
def test_approach_locking_reaches_the_first_warning_whatever_the_route(name):
    """Two blocks of 4,500 ft to the Advance Approach, and 1,500 ft more."""
    found = rows(fault(name))
    assert found["2E X", "Main via 1"]["approach_ft"] == found["1E X", "Main"]["approach_ft"]
    assert found["2E X", "Main via 1"]["approach_ft"] == 10_500

import pytest

from export.drawing.geometry import texts_of
from export.sheets.locking_sheets import locking_sheets
from export.sheets.scope import Scope
from export.tables.table_kinds import build_table
from model.analyze import chart_and_verify
from model.design import AspectOverride
from model.locking import locking_of
from model.locking.approach import approach_locking
from model.locking.table_text import runs_text
from model.units import from_feet
from tests.charts import analysis_of, straight_line
from tests.export.overlaps import find_overlaps
from tests.model.checks.layouts import (
    crossover,
    double_track,
    signaled_crossover,
    single_track,
)
from tests.model.locking.plants import circuit_at, figure_5, two_plants
from tests.railroad import WEST, Railroad


def routes_of(railroad):
    analysis = chart_and_verify(railroad.design) if hasattr(railroad, "track") else railroad
    routes = analysis.derived(locking_of).by_route.values()
    return {f"{locked.signal.name} {locked.route.name}": locked for locked in routes}


def conflicts(locked):
    return {f"{other.signal.name} {other.route.name}" for other in locked.conflicts}


def test_only_the_straight_moves_on_different_tracks_go_together():
    routes = routes_of(crossover())
    assert set(routes) == {"2E MT1", "4E MT2", "4E MT1 via 1", "2W MT1", "2W MT2 via 1", "4W MT2"}
    assert conflicts(routes["2E MT1"]) == {"2W MT1", "2W MT2 via 1", "4E MT1 via 1"}
    assert conflicts(routes["4W MT2"]) == {"4E MT2", "2W MT2 via 1", "4E MT1 via 1"}
    assert conflicts(routes["4E MT1 via 1"]) == set(routes) - {"4E MT1 via 1"}


def test_routes_oppose_from_one_control_point_to_the_next():
    routes = routes_of(two_plants())
    assert conflicts(routes["AE MT1"]) == {"BW MT1"}
    assert conflicts(routes["BE MT1"]) == set()


def test_figure_5_1_the_crossover_is_released_after_1t():
    analysis, names = figure_5()
    locked = routes_of(analysis)["4E MT1 via 1"]
    assert [c.name for c in locked.circuits[: locked.inside]] == [
        names[key] for key in ("2T", "1T", "1AT")
    ]
    assert [(turnout.name, circuit.name) for turnout, circuit in locked.releases] == [
        ("1", names["1T"])
    ]


def test_figure_5_2_a_route_over_the_crossover_needs_2at_clear():
    analysis, names = figure_5()
    routes = routes_of(analysis)
    assert [fouling.circuit.name for fouling in routes["4E MT1 via 1"].fouling] == [names["2AT"]]
    assert routes["4E MT2"].fouling == routes["2E MT1"].fouling == ()


def test_a_reversed_switch_protects_a_parallel_route():
    railroad = double_track().track("MT3", 0, 40_000, 30).joint("MT2", 20_180)
    railroad.turnout("3", 10, "MT2", 20_000, "MT3", 20_200, cp="A")
    railroad.turnout("1", 10, "MT2", 20_200, "MT1", 20_000, cp="A")
    for track in ("MT1", "MT2", "MT3"):
        railroad.signal(f"E{track}", track, 19_900, cp="A")
        railroad.signal(f"W{track}", track, 20_300, WEST, cp="A")
    routes = routes_of(railroad)
    leaving = routes["EMT2 MT3 via 3"]
    assert "EMT1 MT2 via 1" not in conflicts(leaving)
    (fouling,) = leaving.fouling
    assert [(turnout.name, reversed_) for turnout, reversed_ in fouling.when] == [("1", False)]


def approach_with(block_ft, standard="caltrain", **signaling):
    railroad = single_track(standard).signaling(**signaling).signal("H", "MT1", 39_000, cp="A")
    for number in range(1, 5):
        railroad.signal(f"B{number}", "MT1", 39_000 - number * block_ft)
    return routes_of(railroad)["H MT1"].approach


@pytest.mark.parametrize(
    ("block_ft", "settings", "first", "feet"),
    [
        (4500, {}, "B2", 10_500),
        (8000, {"four_aspect": False}, "B1", 9500),
        (3000, {}, "B3", 10_500),
        (3000, {"standard": "rtd"}, "B2", 7500),
    ],
)
def test_approach_locking_begins_1500_ft_before_the_first_restrictive_signal(
    block_ft, settings, first, feet
):
    approach = approach_with(block_ft, **settings)
    assert (approach.first_restrictive.name, approach.length_ft) == (first, feet)
    assert approach.start == from_feet(39_000 - feet)
    assert approach.running_s == pytest.approx(feet / 44)
    assert len(approach.circuits) == int(first[1]) + 1
    assert not approach.beyond_drawing


def test_it_stops_at_a_bumper_and_is_marked_at_an_open_end():
    stub = (
        single_track(start_kind="bumper").signal("B", "MT1", 700).signal("H", "MT1", 8000, cp="A")
    )
    assert routes_of(stub)["H MT1"].approach.length_ft == 8000
    assert routes_of(crossover())["2E MT1"].approach.beyond_drawing


def test_the_tumble_down_timer_runs_4_s_a_block_against_the_current_of_traffic():
    routes = routes_of(signaled_crossover())
    timers = {name: locked.tumble_down_s for name, locked in routes.items()}
    assert timers == {
        "2E MT1": 16,
        "4E MT1 via 1": 16,
        "4E MT2": None,
        "2W MT1": None,
        "2W MT2 via 1": 20,
        "4W MT2": 20,
    }


@pytest.mark.parametrize(
    ("standard", "mph", "seconds"), [("caltrain", 40, 5), ("caltrain", 41, 10), ("rtd", 55, 5)]
)
def test_loss_of_shunt_time(standard, mph, seconds):
    analysis = chart_and_verify(crossover(standard).speed(0, 40_000, mph, 30).design)
    assert analysis.derived(locking_of).interlockings[0].loss_of_shunt_s == seconds


def test_runs_of_route_numbers_are_shortened():
    assert runs_text([1, 2, 4, 5, 6, 9]) == "1, 2, 4-6, 9"


def test_the_table():
    analysis = chart_and_verify(signaled_crossover().design)
    table = build_table(analysis, "locking")
    assert table.columns[:6] == (
        "signal",
        "route",
        "switches",
        "circuits",
        "conflicts",
        "approach_ft",
    )
    row = next(row for row in table.rows if row[:2] == ("4E A", "MT2"))
    circuits = "; ".join(circuit_at(analysis, "MT2", feet) for feet in (20_500, 22_000))
    assert row[2:6] == (
        "1N",
        circuits,
        "4E A to MT1 via 1; 2W A to MT2 via 1; 4W A to MT2",
        10_500,
    )
    assert {len(row) for row in table.rows} == {len(table.columns)}


def test_the_peninsulas_conflicts_are_mutual(peninsula_analysis):
    routes = peninsula_analysis.derived(locking_of).by_route.values()
    assert all(locked in other.conflicts for locked in routes for other in locked.conflicts)


def test_the_sheets_give_each_control_point_in_scope(peninsula_analysis):
    scope = Scope(start=from_feet(4.5 * 5280), end=from_feet(6 * 5280))
    sheets = locking_sheets(peninsula_analysis, scope)
    texts = [text for sheet in sheets for text in texts_of(sheet.items)]
    titles = [text for text in texts if text.startswith("CP ") and "CONTINUED" not in text]
    assert titles == ["CP TUNNEL, MP 4.92", "CP GENEVA, MP 5.52"]
    assert "Time locking: NOT ENTERED. Loss of shunt: 10 s." in texts
    assert [find_overlaps(sheet.items, lines=True) for sheet in sheets] == [[]] * len(sheets)


@pytest.mark.parametrize(
    ("zone", "least", "most"),
    [((0, 40_000), 20, 20), ((0, 1000), 30, 30), ((26_000, 27_000), 20, 9000 / (150 + 200))],
)
def test_the_running_time_allows_for_a_train_that_the_timetable_holds_to_less(zone, least, most):
    """The approach begins at 30,000 ft. A 6,000 ft train is clear of 27,000 ft only at 33,000."""
    railroad = single_track().signal("B", "MT1", 31_500).signal("H", "MT1", 39_000, cp="A")
    approach = routes_of(railroad.speed(0, 40_000).speed(*zone, 20, 20))["H MT1"].approach
    assert approach.length_ft == 9000
    assert least <= approach.running_mph <= most
    assert approach.running_s == pytest.approx(9000 / (approach.running_mph * 22 / 15))


def test_where_trains_run_by_sight_the_approach_is_at_least_their_stopping_distance():
    """Freight from 50 mph takes 6,468 ft."""
    railroad = single_track("manual-block").signal("B", "MT1", 28_000)
    assert (
        routes_of(railroad.signal("H", "MT1", 30_000, cp="A"))["H MT1"].approach.length_ft == 6468
    )


def test_the_running_time_allows_for_a_train_that_brakes_long_on_a_hill():
    """On -1.5% freight brakes at 0.121 mph/s: 248 s and 5,452 ft from 30 mph, of 9,000 ft."""
    railroad = straight_line([9_000], mph=(30, 30), grade=-1.5)
    analysis = analysis_of(railroad.signal("H", "MT1", 48_000, cp="X"))
    approach = approach_locking(analysis, analysis.network.signals["H"])
    at_speed_ft = approach.length_ft - 1_500 - 5_452
    assert approach.running_s == pytest.approx(at_speed_ft / 44 + 248, rel=0.05)
    assert approach.running_s > approach.length_ft / 44 + 60


def test_the_running_time_allows_for_an_aspect_that_holds_a_train_to_slow_speed():
    railroad = straight_line([9_000]).signal("H", "MT1", 48_000, cp="X")
    railroad.add(AspectOverride, id="o", signal="S1", next_aspect="Clear", aspect="Slow Clear")
    analysis = analysis_of(railroad)
    approach = approach_locking(analysis, analysis.network.signals["H"])
    assert approach.running_s > 9_000 / 22  # freight's Slow is 15 mph


@pytest.mark.parametrize(("apart_ft", "also"), [(0, ["3"]), (5, ["3"]), (60, [])])
def test_a_route_locks_a_switch_whose_points_it_runs_over_as_it_diverges(apart_ft, also):
    railroad = Railroad("norac").track("B", 0, 40_000).signal("H", "B", 20_000, cp="X")
    for name, track, offset_ft, feet in (
        ("1", "A", -15, 20_100),
        ("3", "C", 15, 20_100 + apart_ft),
    ):
        railroad.track(track, feet + 300, 40_000, offset_ft)
        railroad.turnout(name, 20, "B", feet, track, feet + 300, cp="X")
    routes = analysis_of(railroad).derived(locking_of).by_route
    (locked,) = (each for route, each in routes.items() if route.name == "A via 1")
    named = [use.switch.name for use in (*locked.route.switches, *locked.also_locked)]
    assert sorted(named) == ["1", *also]


@pytest.mark.parametrize("lap_ft", [0, 5, 11, 48])
def test_crossovers_that_lap_point_to_point_lock_each_other(lap_ft):
    railroad = Railroad("norac").track("MT1", 0, 40_000).track("MT2", 0, 40_000, 15)
    railroad.turnout("1", 14, "MT1", 20_500, "MT2", 20_820, cp="X")
    railroad.turnout("3", 14, "MT2", 20_180, "MT1", 20_500 + lap_ft, cp="X")
    railroad.signal("2E", "MT1", 20_000, cp="X").signal("2W", "MT1", 21_000, WEST, cp="X")
    routes = analysis_of(railroad).derived(locking_of).by_route
    lies = {
        route.name: {(u.switch.name, u.reversed) for u in (*route.switches, *locked.also_locked)}
        for route, locked in routes.items()
    }
    assert lies["MT2 via 1"] == {("1", True), ("3", False)}
    assert lies["MT2 via 3"] == {("1", False), ("3", True)}

"""Leaves a car on every piece of rail, and fails every lamp, switch and device."""

from collections.abc import Iterator, Sequence
from functools import partial

from model.analysis.results import ChartLine
from model.design import Id
from model.design.special_work import operation_of
from model.field import Consist
from model.field.lamps import Lamp
from model.field.wiring import RouteControl
from model.referee.clearance import leg_extents
from model.simulation.chart_runs import run_past
from model.simulation.planner import CAR_FT, Planner, Scenario, car_on
from model.simulation.trial import Trial
from model.standards.lamps import color_of, units_of
from model.track.paths import Leg
from model.units import from_feet


def standing_cars(planner: Planner) -> Iterator[Scenario]:
    """Yield scenarios that leave a car on the rail, and request the routes that it fouls.

    A car stands at the middle and each end of each piece, and wherever it would be too near other
    rail. Of the places on one piece that foul the same routes, one is enough.
    """
    half = from_feet(CAR_FT) // 2
    for piece in (leg for circuit in planner.wiring.circuits.values() for leg in circuit.legs):
        low, high = piece.span
        places = [(low + high) // 2, low, high]
        for near, far in planner.rails.clearance.foul_spans_on((piece.path, low, high)):
            places += map(round, (near - half + 100, (near + far) / 2, far + half - 100))
        cars: dict[object, tuple[Leg, tuple[RouteControl, ...]]] = {}
        for car in (car_on(piece, place) for place in places):
            routes = tuple(planner.routes_over(leg_extents([car])))
            cars.setdefault(frozenset(routes), (car, routes))
        for car, routes in cars.values():
            signals = tuple(control.route.signal.id for control in routes)
            yield Scenario("cars", signals, partial(_leave_car, planner, piece, car, routes))


def _leave_car(
    planner: Planner, piece: Leg, car: Leg, routes: Sequence[RouteControl], trial: Trial
) -> list[object]:
    """Leave a car, and request each route. On a turnout, try to restore the switch under it."""
    on_turnout = car.path in planner.wiring.switches
    if on_turnout:
        trial.do("throw", car.path)
        trial.field.settle()
    trial.do("put_car", car)
    if on_turnout:
        trial.do("throw", car.path)
        trial.field.settle()
    _request_each(planner, routes, trial)
    return [piece]


def _request_each(planner: Planner, routes: Sequence[RouteControl], trial: Trial) -> None:
    for control in routes:
        if not trial.field.hazards and planner.line_route(trial, control):
            trial.field.settle()
            trial.do("cancel", control.route.signal.id)
            trial.field.run_time()


def failed_apparatus(planner: Planner) -> Iterator[Scenario]:
    """Yield a scenario for each switch and device, which fails before and after a signal clears."""
    graph = planner.rails.graph
    proved = {key: device for key, device in graph.devices.items() if device.is_proved}
    for key, item in {**graph.switches, **proved}.items():
        routes = planner.routes_over(planner.rails.extents_of(item))
        signals = tuple(control.route.signal.id for control in routes)
        by_hand = key in graph.switches and operation_of(item) != "power"
        yield Scenario("apparatus", signals, partial(_fail, planner, key, routes, by_hand))


def _fail(
    planner: Planner, key: Id, routes: Sequence[RouteControl], by_hand: bool, trial: Trial
) -> list[object]:
    trial.do("fail", key)
    _request_each(planner, routes, trial)
    for control in routes:
        trial.do("fail", key, False)
        is_cleared = planner.line_route(trial, control)
        trial.field.settle()
        if by_hand and trial.do("throw", key):
            trial.field.settle()
        trial.do("fail", key)
        if is_cleared:
            trial.do("cancel", control.route.signal.id)
    return [key]


def failed_lamps(planner: Planner) -> Iterator[Scenario]:
    """Yield scenarios that fail a lamp and run a train past it.

    Each lamp fails under the most restrictive aspect that lights it, and under each override.
    With an override at the signal in the rear, it fails under every aspect.
    """
    chart, count = planner.analysis.chart, 0
    for key, rows in planner.analysis.lamp_out.items():
        chosen = {}
        behind = planner.analysis.routes.signals_behind(key)
        is_overridden = any(line.override for rear in behind for line in chart.of(rear))
        for row in sorted(rows, key=lambda row: row.aspect.proceeds):
            lamp = key, row.unit, color_of(units_of(row.lamps)[row.unit - 1])
            chosen[lamp, row.lamps if is_overridden else row.override] = row.lamps
        for (lamp, _), lamps in chosen.items():
            showing = (line for line in chart.of(key) if line.lamps == lamps)
            line = min(showing, key=lambda line: planner.depth.get(line, 99), default=None)
            if line is None:
                continue
            lines = planner.lines_to(planner.lines_from(line), _longest_warning_ft(planner, line))
            consists = planner.consists(lines[0].signal, long=False)
            play = partial(
                _fail_lamp, planner, lamp, lines, consists[(count := count + 1) % len(consists)]
            )
            yield Scenario("lamps", (key,), play)


def _longest_warning_ft(planner: Planner, line: ChartLine) -> float:
    """Return the level stopping distance of the train that needs most."""
    curves = planner.rails.profile.trains_at(line.signal.position)
    return min(max(curve.required_ft(curve.max_mph, 0, 0) for curve in curves), 15_000)


def _fail_lamp(
    planner: Planner, lamp: Lamp, lines: list[ChartLine], consist: Consist, trial: Trial
) -> list[object]:
    trial.do("fail_lamp", *lamp)
    run_past(planner, lines, consist, trial)
    return [lamp]

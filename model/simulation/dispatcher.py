"""Tests each route's locking with a dispatcher who makes unsafe requests at the worst moments."""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate, product

from model.analysis.results import ChartLine
from model.design.special_work import operation_of
from model.field import Consist, RunningTrain
from model.field.wiring import RouteControl
from model.simulation.planner import Planner, Scenario, request
from model.simulation.trial import Trial
from model.track.paths import place_of

LOSS_OF_SHUNT_S = 4.9  # 49 CFR 236.309: five seconds or less must release nothing
_MARGIN_FT = 10


def locking_scenarios(planner: Planner) -> Iterator[Scenario]:
    """Yield, for each route, scenarios that try to change it before and under a train."""
    for control in planner.wiring.by_route.values():
        signal = control.route.signal
        worked = (
            operation_of(planner.wiring.switches[key]) != "hand"
            for key, _ in control.switch_positions
        )
        if not (control.locked or any(worked)):
            continue
        if control.locked:
            yield Scenario("conflicts", (signal.id,), partial(_request_conflicts, planner, control))
        rank = planner.wiring.signals[signal.id].standard.rank
        best = min(control.lines, key=lambda x: (rank[x.aspect.name], planner.depth.get(x, 99)))
        ahead = planner.lines_from(best)
        # The signal is left at Stop while others are cleared, or is cleared for another route.
        conflicts = planner.conflicting_routes(control)
        by_signal = [[conflict for conflict in conflicts if conflict.route.signal is not signal]]
        by_signal += filter(
            None, [[conflict for conflict in conflicts if conflict.route.signal is signal]]
        )
        for consist in planner.consists(signal, long=True):
            play = partial(_run_through, planner, control, ahead, consist)
            yield Scenario("run-through", (signal.id,), play)
            for feet, asked in product(_cancel_distances_ft(planner, control, ahead), by_signal):
                play = partial(_take_away, planner, control, asked, ahead, consist, feet)
                yield Scenario("take-away", (signal.id,), play)


def _cancel_distances_ft(
    planner: Planner, control: RouteControl, ahead: list[ChartLine]
) -> list[float]:
    """Return the distances from a signal at which to take it away.

    They are just outside the approach, where no time runs, and just past the last signal that
    could warn the train, where the time is of least use.
    """
    if control.locked is None:
        return []
    rear = planner.lines_to(ahead, 1)[0].route
    moments = [rear.length_ft - _MARGIN_FT] if rear and rear is not control.route else []
    if control.locked.approach is not None:
        moments.append(control.locked.approach.length_ft + _MARGIN_FT)
    return moments


def _request_conflicts(planner: Planner, control: RouteControl, trial: Trial) -> list[object]:
    """Clear a route, and request each other route that comes near it."""
    if not planner.line_route(trial, control):
        return []
    trial.field.settle()
    for conflict in planner.conflicting_routes(control):
        if not trial.field.hazards and request(trial, conflict):
            trial.field.settle()
            trial.do("cancel", conflict.route.signal.id)
    return [(control, conflict) for conflict in planner.conflicting_routes(control)]


def _put_in_approach(
    planner: Planner, ahead: list[ChartLine], consist: Consist, feet: float, trial: Trial
) -> tuple[RunningTrain, float] | None:
    """Put a train at least so far from a route. Return it, and the signal's place on its path."""
    lines = planner.lines_to(ahead, feet)
    planner.set_up(trial, lines)
    train = trial.put_train(place_of(lines[0].signal), consist)
    rear = lines[: len(lines) - len(ahead)]
    *_, distance = accumulate((line.route.length_ft for line in rear if line.route), initial=0.0)
    return (train, train.x + distance) if train else None


def _take_away(
    planner: Planner,
    control: RouteControl,
    conflicts: list[RouteControl],
    ahead: list[ChartLine],
    consist: Consist,
    feet: float,
    trial: Trial,
) -> list[object]:
    """Cancel a signal with a train so far from it, and change the route as soon as that can be."""
    if (placed := _put_in_approach(planner, ahead, consist, feet, trial)) is None:
        return []
    train, signal_x = placed
    trial.run_to(train, signal_x - feet)
    if not trial.do("cancel", control.route.signal.id):
        return []
    _try_to_change_route(planner, control, conflicts, train, trial)
    return [control]


def _run_through(
    planner: Planner, control: RouteControl, ahead: list[ChartLine], consist: Consist, trial: Trial
) -> list[object]:
    """Try to change a route before and under a train, which loses its shunt in each circuit."""
    if (placed := _put_in_approach(planner, ahead, consist, 1, trial)) is None:
        return []
    train, signal_x = placed
    conflicts = planner.conflicting_routes(control)
    _try_to_change_route(
        planner, control, conflicts, train, trial, signal_x + control.route.length_ft
    )
    return [control]


def _try_to_change_route(
    planner: Planner,
    control: RouteControl,
    conflicts: list[RouteControl],
    train: RunningTrain,
    trial: Trial,
    until_x: float | None = None,
) -> None:
    """Throw the route's switches and request its conflicts, each time the locking changes."""
    field, wiring = trial.field, planner.wiring
    switch_positions = [
        lie for lie in control.switch_positions if operation_of(wiring.switches[lie[0]]) != "hand"
    ]
    lossy = {name for name in control.circuits if name in wiring.loss_of_shunt_s}
    tried: object = None

    def attempt() -> None:
        nonlocal tried
        now = (frozenset(field.occupied), *((h.stage, h.released) for h in field.route_locks))
        if now == tried:
            return
        tried = now
        for name in sorted(lossy.intersection(field.occupied)) if until_x else ():
            lossy.remove(name)
            trial.do("lose_shunt", name, LOSS_OF_SHUNT_S)
        for key, reverse in switch_positions:
            if (key in field.reversed) == reverse:
                trial.do("throw", key)
        for bridge in control.route.devices:
            if bridge.id in wiring.bridges and bridge.id not in field.failed:
                trial.do("throw", bridge.id)
        for conflict in conflicts:
            request(trial, conflict)

    def is_over() -> bool:
        return train.is_gone or train.is_standing or (until_x is not None and train.x > until_x)

    attempt()
    for _ in trial.events(is_over):
        attempt()
    if train.is_standing and not field.hazards:
        field.run_time()
        attempt()
        field.settle()

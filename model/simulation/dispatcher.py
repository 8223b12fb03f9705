"""A hostile dispatcher, who tries each route's locking at its weakest moments."""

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
_JUST_FT = 10


def dispatcher_attacks(planner: Planner) -> Iterator[Scenario]:
    for control in planner.wiring.by_route.values():
        signal = control.route.signal
        worked = (operation_of(planner.wiring.switches[key]) != "hand" for key, _ in control.lies)
        if not (control.locked or any(worked)):
            continue
        if control.locked:
            yield Scenario("conflicts", (signal.id,), partial(_ask_for_rivals, planner, control))
        rank = planner.wiring.signals[signal.id].standard.rank
        best = min(control.lines, key=lambda x: (rank[x.aspect.name], planner.depth.get(x, 99)))
        ahead = planner.lines_from(best)
        # The signal is left at Stop while others are cleared, or is cleared for another route.
        rivals = planner.rivals_of(control)
        by_signal = [[rival for rival in rivals if rival.route.signal is not signal]]
        by_signal += filter(None, [[rival for rival in rivals if rival.route.signal is signal]])
        for consist in planner.consists(signal, long=True):
            play = partial(_run_through, planner, control, ahead, consist)
            yield Scenario("run-through", (signal.id,), play)
            for feet, asked in product(_worst_moments(planner, control, ahead), by_signal):
                play = partial(_take_away, planner, control, asked, ahead, consist, feet)
                yield Scenario("take-away", (signal.id,), play)


def _worst_moments(planner: Planner, control: RouteControl, ahead: list[ChartLine]) -> list[float]:
    """Return the distances from a signal at which to take it away.

    They are just outside the approach, where no time runs, and just past the last signal that
    could warn the train, where the time is of least use.
    """
    if control.locked is None:
        return []
    rear = planner.lines_to(ahead, 1)[0].route
    moments = [rear.length_ft - _JUST_FT] if rear and rear is not control.route else []
    if control.locked.approach is not None:
        moments.append(control.locked.approach.length_ft + _JUST_FT)
    return moments


def _ask_for_rivals(planner: Planner, control: RouteControl, trial: Trial) -> list[object]:
    """Clear a route, and ask for each other that comes near it."""
    if not planner.line_route(trial, control):
        return []
    trial.field.settle()
    for rival in planner.rivals_of(control):
        if not trial.field.hazards and request(trial, rival):
            trial.field.settle()
            trial.do("cancel", rival.route.signal.id)
    return [(control, rival) for rival in planner.rivals_of(control)]


def _approach(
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
    rivals: list[RouteControl],
    ahead: list[ChartLine],
    consist: Consist,
    feet: float,
    trial: Trial,
) -> list[object]:
    """Cancel a signal with a train so far from it, and change the route as soon as that can be."""
    if (placed := _approach(planner, ahead, consist, feet, trial)) is None:
        return []
    train, signal_x = placed
    trial.run_to(train, signal_x - feet)
    if not trial.do("cancel", control.route.signal.id):
        return []
    _harass(planner, control, rivals, train, trial)
    return [control]


def _run_through(
    planner: Planner, control: RouteControl, ahead: list[ChartLine], consist: Consist, trial: Trial
) -> list[object]:
    """Try to change a route before and under a train, which loses its shunt in each circuit."""
    if (placed := _approach(planner, ahead, consist, 1, trial)) is None:
        return []
    train, signal_x = placed
    rivals = planner.rivals_of(control)
    _harass(planner, control, rivals, train, trial, signal_x + control.route.length_ft)
    return [control]


def _harass(
    planner: Planner,
    control: RouteControl,
    rivals: list[RouteControl],
    train: RunningTrain,
    trial: Trial,
    until_x: float | None = None,
) -> None:
    """Whenever a circuit or the locking changes, throw the route's switches and ask for rivals."""
    field, wiring = trial.field, planner.wiring
    lies = [lie for lie in control.lies if operation_of(wiring.switches[lie[0]]) != "hand"]
    lossy = {name for name in control.circuits if name in wiring.loss_of_shunt_s}
    tried: object = None

    def attack() -> None:
        nonlocal tried
        now = (frozenset(field.occupied), *((h.stage, h.released) for h in field.holds))
        if now == tried:
            return
        tried = now
        for name in sorted(lossy.intersection(field.occupied)) if until_x else ():
            lossy.remove(name)
            trial.do("lose_shunt", name, LOSS_OF_SHUNT_S)
        for key, reverse in lies:
            if (key in field.reversed) == reverse:
                trial.do("throw", key)
        for bridge in control.route.devices:
            if bridge.id in wiring.bridges and bridge.id not in field.failed:
                trial.do("throw", bridge.id)
        for rival in rivals:
            request(trial, rival)

    def is_over() -> bool:
        return train.is_gone or train.is_standing or (until_x is not None and train.x > until_x)

    attack()
    for _ in trial.events(is_over):
        attack()
    if train.is_standing and not field.hazards:
        field.run_time()
        attack()
        field.settle()

"""Works out the demand that a chart line makes on the signal behind it."""

from msgspec.structs import replace

from model.analysis.chart import Demand, Restriction
from model.analysis.generator.reasons import Basis
from model.analysis.generator.selection import AspectChoice
from model.analysis.results import Cause, Route, Stretch
from model.analysis.routes import Routes
from model.standards.aspects import ANY_ROUTE, DIVERGING, NORMAL, RESTRICTED, STOP, Aspect
from model.standards.standard import Standard


def stop_demand(standard: Standard, aspect: Aspect, cause: Cause, overlap: int = 0) -> Demand:
    """Return what a signal at Stop or Restricting asks of the one behind."""
    stop = Restriction(cause, standard.key, Stretch(), own=True)
    if aspect.is_restricting:
        stop = replace(stop, kind="restricting")
    return Demand(aspect.name, STOP, standard.key, (stop,), overlap=overlap)


def demand_of(
    standard: Standard,
    routes: Routes,
    route: Route,
    label: str,
    choice: AspectChoice,
    ahead: Demand,
    basis: Basis,
    warns_of: Cause | None,
) -> Demand:
    """Return what a line with that choice of aspect asks of the signal behind."""
    signal, aspect = route.signal, choice.aspect
    if not aspect.proceeds:
        cause = Cause(signal.id, label, STOP, signal.position)
        return stop_demand(standard, aspect, cause, ahead.overlap - 1 if basis == "overlap" else 0)
    restrictions = []
    speed = _turnout_speed(standard, routes, route, aspect)
    if speed != NORMAL:
        cause = Cause(signal.id, label, speed, route.speed_target.position)
        own = Restriction(cause, standard.key, route.lead, own=True)
        # A warning to diverge does not ready a train for less than the turnouts allow.
        by_turnouts = speed == route.speed or aspect.through == DIVERGING
        diverges = by_turnouts and route.speed != NORMAL and speed != STOP
        restrictions.append(replace(own, kind="turnout") if diverges else own)
    if aspect.entry != NORMAL:
        cause = Cause(signal.id, label, aspect.entry, signal.position)
        restrictions.append(
            Restriction(cause, standard.key, Stretch(), own=True, leads_to=warns_of)
        )
    advance_due = standard.warns_in_advance and speed == NORMAL and aspect.next == STOP
    restrictions += [
        replace(announcement.restriction, own=False, settled=announcement.in_time)
        for announcement in choice.warnings
        if announcement.by == "next" and (advance_due or not announcement.in_time)
    ]
    return Demand(aspect.name, aspect.next, standard.key, tuple(restrictions), advance_due)


def _turnout_speed(standard: Standard, routes: Routes, route: Route, aspect: Aspect) -> str:
    """Return the speed that a train must be down to at the route's turnouts."""
    speeds = [route.speed]
    if aspect.through == DIVERGING:
        # A route aspect does not say which turnout is taken.
        others = (other for other in routes.of(route.signal.id) if not other.restricting)
        speeds += [other.speed for other in others if other.speed != RESTRICTED]
    elif aspect.through != ANY_ROUTE:
        speeds.append(aspect.through)
    slowest = max(speeds, key=standard.slowness)
    return STOP if slowest == RESTRICTED else slowest

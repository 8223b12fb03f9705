"""Which rail is signaled, and which switches lie within an interlocking."""

from model.analysis.analysis import Analysis
from model.analysis.results import Route
from model.design import ControlPoint, Id
from model.grouping import grouped
from model.track.paths import Leg, SwitchUse
from model.track.walks import Reached


def first_blocks(analysis: Analysis) -> list[Reached]:
    """Return the rail between each open end and the first signal after it.

    That rail is the block of a signal beyond the drawing.
    """
    network, graph = analysis.network, analysis.network.graph
    return [
        step
        for walks in network.entrances.values()
        for last in walks
        if graph.end_kind(graph.tracks[last.leg.path], last.leg.direction) == "open"
        for step in last.trail()
    ]


def signaled_legs(analysis: Analysis) -> dict[Id, list[Leg]]:
    """Return, by track, the rail that lies in the block of some signal."""
    legs = [leg for route in analysis.routes for leg in route.legs]
    legs += (step.leg for step in analysis.derived(first_blocks))
    return grouped(legs, lambda leg: leg.path)


def switches_in_blocks(analysis: Analysis) -> set[Id]:
    """Return the switches that signaled moves pass in their normal position."""
    uses: list[SwitchUse | None] = [use for route in analysis.routes for use in route.switches]
    uses += (step.use for step in analysis.derived(first_blocks))
    return {use.switch.id for use in uses if use and not use.reversed}


def interlocked_legs(analysis: Analysis) -> dict[Id, list[tuple[Leg, Id]]]:
    """Return, by track, the rail within each interlocking, with the id of its control point.

    That runs from each home signal to the last signal or switch of the control point on its route,
    or to the limits that the designer gave.
    """
    inside = [
        (leg, owner)
        for route in analysis.routes
        if route.signal.kind == "absolute" and (owner := route.signal.control_point)
        for leg in route.path.legs_between(0, _length_inside(analysis, route))
    ]
    return grouped(inside, lambda row: row[0].path)


def _length_inside(analysis: Analysis, route: Route) -> int:
    """Return how much of a route, from its signal, is within its interlocking."""
    owner, graph = route.signal.control_point, analysis.network.graph
    given = analysis.design.find(ControlPoint, owner)
    limits = (given.start, given.end) if given else ()
    length = 0
    for begins, leg in route.path.measured():
        places = [s.position for s in analysis.ground.signals_on(leg) if s.control_point == owner]
        points = graph.points_on.get(leg.path, ())
        places += (point.position for point in points if point.turnout.control_point == owner)
        places += (at for at, item in graph.apparatus_on(leg) if item.control_point == owner)
        places += (at for at in limits if at is not None)
        length = max([length, *(begins + abs(at - leg.start) for at in places if leg.covers(at))])
    return length


def interlocking_at(analysis: Analysis, track: Id, position: int) -> ControlPoint | None:
    """Return the control point within whose limits a place on a track lies."""
    rows = analysis.derived(interlocked_legs).get(track, ())
    owner = next((owner for leg, owner in rows if leg.covers(position)), None)
    return analysis.design.find(ControlPoint, owner)

"""Drawing a control point's limits, and protecting the switches within them."""

from collections.abc import Iterator

from msgspec.structs import replace

from model.design import ControlPoint, Design, IdSource, Turnout, drop
from model.design.kinds import positions_of
from model.edits.add import new_control_point, require_no_control_point, with_members_assigned
from model.edits.bounded import put_checked
from model.edits.interlocking import BEFORE_POINTS, BEYOND_TURNOUT, home_signals
from model.edits.names import apply_standard_names
from model.edits.queries import control_point_at, covers, joins_signaled_tracks, ordered_ends
from model.edits.special_work import add_device
from model.track.graph import graph_of
from model.track.joins import end_position
from model.track.paths import Place
from model.track.walks import approach_to
from model.units import Direction, Position, Span, line_of


def add_control_point(
    design: Design, start: Position, end: Position, name: str | None = None
) -> Design:
    """Add a control point with these limits, and give it what lies within them.

    An electrically locked switch between signaled tracks goes under power, with home signals.
    Switches that were under power already get them too, unless the user has begun to place them.
    """
    start, end = ordered_ends(start, end)
    require_no_control_point(design, start, end)
    control_point = replace(new_control_point(design, start, name), start=start, end=end)
    locked = (t for t in design.turnouts if t.operation == "locked" and t.control_point is None)
    powered = [
        replace(turnout, operation="power")
        for turnout in locked
        if any(start <= at <= end for at in positions_of(turnout))
        and joins_signaled_tracks(design, turnout)
    ]
    design = with_members_assigned(put_checked(design, control_point, *powered), control_point)
    has_signal = any(signal.control_point == control_point.id for signal in design.signals)
    return protect_switches(design, start) if powered or not has_signal else design


def protect_switches(design: Design, position: Position) -> Design:
    """Add the home signals and derails that the control point there lacks, if there is one."""
    owner = control_point_at(design, position)
    if owner is None:
        return design
    design = _with_home_signals(design, owner, line_of(position))
    if not any(signal.control_point == owner.id for signal in design.signals):
        return design
    low, high = design.limits_by_line(design.get(ControlPoint, owner.id))[line_of(position)]
    for turnout in design.turnouts:
        if turnout.operation == "locked" and low <= turnout.from_position <= high:
            design = _with_derail(design, turnout)
    return design


def _with_derail(design: Design, turnout: Turnout) -> Design:
    """Add a derail on the unsignaled track that the turnout leads to, unless it has one."""
    graph = graph_of(design)
    for point in graph.switch_points.get(turnout.id, ()):
        track = graph.tracks[point.track]
        at = point.position - point.leaving.sign * BEFORE_POINTS
        has_one = any((each.kind, each.track) == ("derail", track.id) for each in design.devices)
        if not (track.is_signaled or has_one) and covers(track, at):
            design = add_device(design, "derail", track.id, at, direction=point.leaving)
    return design


def _with_home_signals(design: Design, owner: ControlPoint, line: int) -> Design:
    """Add a home signal wherever a train could reach a power switch without passing one.

    They stand at the limits, which grow if they are too tight.
    """
    graph = graph_of(design)
    work = [
        each
        for each in graph.turnouts.values()
        if (each.control_point, each.operation, line_of(each.from_position))
        == (owner.id, "power", line)
    ]
    places = list(design.limits_by_line(owner)[line])
    for point in (point for each in work for point in graph.switch_points[each.id]):
        room = BEYOND_TURNOUT if point.is_track_end else BEFORE_POINTS
        places += (point.position - room, point.position + room)
    limits = min(places), max(places)
    if not any(any(_missing_homes(design, each, limits)) for each in work):
        return design
    require_no_control_point(drop(design, [owner.id]), *limits)
    if owner.start is not None and line_of(owner.start) == line:
        owner = replace(owner, start=limits[0], end=limits[1])
        design = with_members_assigned(put_checked(design, owner), owner)
    homes = dict.fromkeys(home for each in work for home in _missing_homes(design, each, limits))
    signals = home_signals(homes, owner, IdSource(design))
    return apply_standard_names(put_checked(design, *signals), (signal.id for signal in signals))


def _missing_homes(design: Design, turnout: Turnout, limits: Span) -> Iterator[Place]:
    """Yield the place at the limits of each approach to the turnout that has no signal.

    On a track that ends within the limits it is by the turnout, so that a train can stand behind.
    """
    graph = graph_of(design)
    signals = [signal for signal in design.signals if signal.control_point == turnout.control_point]
    for point in graph.switch_points[turnout.id]:
        for way in (point.leaving,) if point.is_track_end else Direction:
            length = abs(point.position - limits[way is Direction.DECREASING])
            switch = Place(point.track, point.position, way)
            path = approach_to(graph, switch, length)
            is_governed = any(
                (signal.track, signal.direction) == (leg.path, leg.direction)
                and leg.covers(signal.position)
                for leg in path.legs
                for signal in signals
            )
            if is_governed or path.start.path not in graph.tracks:
                continue
            track = graph.tracks[path.start.path]
            is_stub = point.is_track_end and track.id == point.track
            if is_stub and path.start.position == end_position(track, way.opposite):
                path = approach_to(graph, switch, BEYOND_TURNOUT)
            yield path.start

"""Separates valid signals and joints from invalid ones, and adds implied code change points."""

from bisect import bisect_right
from collections.abc import Mapping
from itertools import accumulate

from model.design import Design, Id, Joint, Signal, Track
from model.findings import Finding
from model.track.graph import graph_of
from model.track.paths import Place
from model.track.validity import left_out, off_track
from model.units import Direction, Position


def valid_signals(
    design: Design, tracks: Mapping[Id, Track]
) -> tuple[dict[Id, Signal], list[Joint], list[Finding]]:
    """Return the chart's signals (implied code change points too), the joints, and any errors."""
    joints, findings = [], []
    for joint in design.joints:
        if fault := off_track(design, tracks, joint):
            findings.append(left_out(design, joint, joint.position, "off-track", fault))
        else:
            joints.append(joint)
    signals: dict[Id, Signal] = {}
    places: dict[tuple[Id, Position, Direction], Signal] = {}
    for signal in design.signals:
        if fault := off_track(design, tracks, signal):
            findings.append(left_out(design, signal, signal.position, "off-track", fault))
        elif signal.is_charted:
            place = (signal.track, signal.position, signal.direction)
            if fault := _signal_fault(design, signal, places.get(place)):
                findings.append(left_out(design, signal, signal.position, "signal-place", fault))
            else:
                places[place] = signals[signal.id] = signal
    for point in _code_change_points(design, tracks, signals, joints):
        if places.setdefault((point.track, point.position, point.direction), point) is point:
            signals[point.id] = point
    return signals, joints, findings


def _signal_fault(design: Design, signal: Signal, twin: Signal | None) -> str | None:
    if twin is not None:
        return f"stands where {design.label(twin)} does, facing the same way. Move or delete one."
    if signal.kind == "code-change":
        standard = design.standard_at(signal.position)
        if not standard.signaling.cab_signals:
            name = standard.name
            return f"is a code change point, but {name} has no cab signals. Change its kind."
    elif signal.heads is not None and signal.heads < 1:
        return "has no heads. Give it one at least, or leave the number blank."
    return None


def _code_change_points(
    design: Design, tracks: Mapping[Id, Track], signals: Mapping[Id, Signal], joints: list[Joint]
) -> list[Signal]:
    """Return the points implied by joints outside control points in cab signal territory."""
    if not any(standard.signaling.cab_signals for standard in design.standards):
        return []
    limits = sorted(
        span for cp in design.control_points for span in design.limits_by_line(cp).values()
    )
    starts, farthest = [start for start, _ in limits], [*accumulate((b for _, b in limits), max)]
    signaled = _signaled_ways(design, signals)
    points = []
    for joint in joints:
        if not design.standard_at(joint.position).signaling.cab_signals:
            continue
        begun = bisect_right(starts, joint.position)
        if begun and joint.position <= farthest[begun - 1]:
            continue
        name = joint.name or code_change_name(design, tracks[joint.track], joint.position)
        points += [
            Signal(
                id=f"{joint.id}/{direction}",
                name=f"{name}{design.line_at(joint.position).initial(direction)}",
                track=joint.track,
                position=joint.position,
                direction=direction,
                kind="code-change",
            )
            for direction in Direction
            if (joint.track, direction) in signaled
        ]
    return points


def _signaled_ways(design: Design, signals: Mapping[Id, Signal]) -> set[tuple[Id, Direction]]:
    """Return each track and direction that has a signal, or that signaled moves run onto."""
    graph = graph_of(design)
    ways = [*{(signal.track, signal.direction) for signal in signals.values()}]
    for track, way in ways:
        ahead, behind = graph.onward(track, way), graph.onward(track, way.opposite)
        turns = (p for p in graph.points_on[track] if p.leaving is way)
        entered = (
            Place(p.far_track, p.far_position, way) for p in turns if p.turnout.operation == "power"
        )
        for place in filter(None, (ahead, behind and behind.opposite, *entered)):
            if graph.tracks[place.path].is_signaled and (place.path, place.direction) not in ways:
                ways.append((place.path, place.direction))
    return set(ways)


def code_change_name(design: Design, track: Track, position: Position) -> str:
    """Return a name such as `CC12.40-MT1`, to which each direction adds its initial."""
    return f"CC{design.stationing.mp_at(position):.2f}-{track.name}"

"""Moves objects, and those that depend on them."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import TypeVar

from msgspec.structs import replace

from model.design import (
    ControlPoint,
    Design,
    Id,
    Item,
    Joint,
    Shift,
    Signal,
    SpanItem,
    Track,
    Turnout,
)
from model.design.kinds import (
    fields_with,
    lines_of,
    positions_of,
    track_attachments,
    values_with,
    with_mapped,
    with_tracks,
)
from model.design.offsets import centerline, offset_at
from model.edits.bounded import put_checked
from model.edits.descriptions import describe
from model.edits.queries import (
    ENDS,
    SHORTEST,
    connection_length,
    covers,
    end_fields,
    ends_reached,
    items_by_id,
    items_on_tracks,
    items_with,
    line_for,
    require_no_track_overlap,
    track_at,
    tracks_in_line,
    tracks_of,
    with_positions,
    within,
)
from model.edits.shapes import keeping_ties
from model.edits.tracks import follow_ends, with_end
from model.errors import InputError
from model.track.graph import graph_of
from model.units import Position, from_feet, line_of

ItemT = TypeVar("ItemT", bound=Item)

_ANY_DISTANCE = 10**12
_BEYOND_LIMITS = from_feet(300)  # a leg that ends this near a control point is part of it
_OWN_JOINT = from_feet(15)  # a joint this near a signal is that signal's


def moved_with(design: Design, ids: Iterable[Id]) -> set[Id]:
    """Return the ids of these objects, and of all that moves when they do."""
    items = items_by_id(design, ids)
    for control_point in [item for item in items if isinstance(item, ControlPoint)]:
        items += _plant_of(design, control_point)
    if tracks := {item.id: item for item in items if isinstance(item, Track)}:
        items += items_on_tracks(design, tracks)
        items += (
            item
            for item in items_with(design, "track name")
            for track in tracks_of(design, item)
            if track.id in tracks
            and isinstance(item, SpanItem)
            and within(item, (track.start, track.end))
        )
    items += joints_of(design, [item for item in items if isinstance(item, Signal)])
    return {item.id for item in items}


def _plant_of(design: Design, control_point: ControlPoint) -> Iterator[Item]:
    """Yield the control point's members, other things on its tracks, and its short legs."""
    graph, limits = graph_of(design), design.limits_by_line(control_point)

    def is_inside(item: Item, margin: Position = 0) -> bool:
        return all(
            any(low - margin <= at <= high + margin for low, high in limits.values())
            for at in positions_of(item)
        )

    for item in items_with(design, "control point", "track"):
        if not fields_with(type(item), "control point"):
            yield from [item] if is_inside(item) and item.id not in graph.links else []
        elif control_point.id in values_with(item, "control point"):
            yield item
            legs = (graph.tracks[track] for track, _ in ends_reached(graph, item))
            yield from (leg for leg in legs if is_inside(leg, _BEYOND_LIMITS))


def joints_of(design: Design, signals: list[Signal]) -> list[Joint]:
    """Return the joints at these signals, except those that another signal still needs."""

    def at_any(joint: Joint, among: Iterable[Signal]) -> bool:
        low, high = joint.position - _OWN_JOINT, joint.position + _OWN_JOINT
        return any(low <= s.position <= high and s.track == joint.track for s in among)

    places = {(signal.track, signal.position // _OWN_JOINT) for signal in signals}
    near = {(track, cell + step) for track, cell in places for step in (-1, 0, 1)}
    joints = [j for j in design.joints if (j.track, j.position // _OWN_JOINT) in near]
    if not joints:
        return []
    leaving = {signal.id for signal in signals}
    staying = [signal for signal in design.signals if signal.id not in leaving]
    return [joint for joint in joints if at_any(joint, signals) and not at_any(joint, staying)]


def move_limits(design: Design, ids: Iterable[Id], line: int | None = None) -> tuple[int, int]:
    """Return the least and the greatest `by` that keeps each of these objects on its track."""
    return _Move(design, set(ids), line).move_limits()


def move(
    design: Design, ids: Iterable[Id], by: Position, across_ft: float = 0, line: int | None = None
) -> Design:
    """Move objects along a line by `by`, and across it by `across_ft`. Other lines stay put."""
    ids = set(ids)
    return keeping_ties(design, ids, lambda loose: _Move(loose, ids, line).apply(by, across_ft))


def shifted(item: ItemT, by: Position) -> ItemT:
    """Return the object with every position moved by that much."""
    return with_mapped(item, lambda at: at + by, "position")


def changes_track_sideways(item: Item) -> bool:
    """Return whether a move across the line takes the object to another track."""
    kind = type(item)
    return len(fields_with(kind, "track")) == 1 and not fields_with(kind, "offset")


class _Move:
    """One move of some objects, with everything that has to move along with them."""

    def __init__(self, design: Design, chosen: set[Id], line: int | None) -> None:
        self._design, self._chosen, self._graph = design, chosen, graph_of(design)
        self._line = line_for(design, chosen, line)
        # A link goes wherever its track ends do, and moves them only if it is itself chosen.
        ids = moved_with(design, chosen) - (self._graph.links.keys() - chosen)
        self._items = [item for item in items_by_id(design, ids) if self._line in lines_of(item)]
        self._whole = {item.id for item in self._items if isinstance(item, Track)}
        self._ends = {
            (track, which)
            for item in self._items
            for track, which in ends_reached(self._graph, item)
            if track not in self._whole and line_of(self._graph.tracks[track].start) == self._line
        }

    def move_limits(self) -> tuple[int, int]:
        low, high = -_ANY_DISTANCE, _ANY_DISTANCE
        for item in self._items:
            for track_id, at in track_attachments(item):
                track = self._design.find(Track, track_id)
                if track is None or track_id in self._whole or line_of(at) != self._line:
                    continue
                if not covers(track, at):
                    continue  # what is off its track may be moved freely, to mend it
                run = self._tracks_to_slide_on(item, track)
                start_moves, end_moves = ((track_id, which) in self._ends for which in ENDS)
                room = track.end - track.start - SHORTEST
                if not start_moves:
                    low = max(low, -room if end_moves else low, run[0].start - at)
                if not end_moves:
                    high = min(high, room if start_moves else high, run[-1].end - at)
        return min(low, 0), max(high, 0)

    def apply(self, by: Position, across_ft: float) -> Design:
        """Return the design after the move. Raise InputError if an object would leave its track."""
        design, (low, high) = self._design, self.move_limits()
        if not low <= by <= high:
            words = describe(design, self._chosen)
            raise InputError(f"That would take {words} off the end of the track.")
        # Signals hop from track to track only when no track work goes with them.
        chosen = items_by_id(design, self._chosen)
        is_work = any(isinstance(item, Track | Turnout | ControlPoint) for item in chosen)
        changed: dict[Id, Item] = {}
        for item in self._items:
            if item.id in self._graph.links:
                continue
            moved = with_positions(item, self._line, lambda at: at + by)
            hop_ft = across_ft if changes_track_sideways(item) and not is_work else 0
            moved = with_tracks(moved, partial(self._track_under, item, hop_ft))
            if across_ft and self._chosen & {item.id, *values_with(item, "track")}:
                moved = with_mapped(moved, lambda feet: round(feet + across_ft, 3), "offset")
            changed[item.id] = moved
        for track_id, which in sorted(self._ends):
            track = changed.get(track_id) or design.by_id[track_id]
            changed[track_id] = replace(track, **{which: getattr(track, which) + by})
        result = put_checked(design, *changed.values())
        if any(isinstance(item, Track | Turnout | Shift) for item in changed.values()):
            result = refit_turnouts(design, follow_ends(design, result))
            require_no_track_overlap(
                result, (track for track in result.tracks if track.id in changed)
            )
        return result

    def _tracks_to_slide_on(self, item: Item, track: Track) -> list[Track]:
        """Return the tracks that the object can slide along. A stretch keeps to its own."""
        is_stretch = bool(end_fields(item)) and len(positions_of(item)) > 1
        return [track] if is_stretch else tracks_in_line(self._graph, track)

    def _track_under(self, item: Item, hop_ft: float, track_id: Id, places: list[Position]) -> Id:
        """Return the track that the object is on once it has moved to `places`."""
        track, at = self._design.find(Track, track_id), places[0]
        if track is None or track_id in self._whole:
            return track_id
        if hop_ft:
            wanted_ft = offset_at(self._design, track, at) + hop_ft
            return (track_at(self._design, at, wanted_ft) or track).id
        if covers(track, at) or any((track_id, which) in self._ends for which in ENDS):
            return track_id
        return next(
            (t.id for t in self._tracks_to_slide_on(item, track) if covers(t, at)), track_id
        )


def centers_ft(design: Design, turnout: Turnout) -> float | None:
    """Return how far apart its two ends are across the line, or None if a track is missing."""
    corners = centerline(design, turnout)
    return round(abs(corners[0][1] - corners[1][1]), 3) if corners else None


def resized_turnout(design: Design, turnout: Turnout) -> Turnout:
    """Return the turnout with the length that its frog number and track centers give."""
    centers = centers_ft(design, turnout)
    if centers is None:
        return turnout
    sign = 1 if turnout.to_position >= turnout.from_position else -1
    far = turnout.from_position + sign * connection_length(turnout.size, centers)
    return replace(turnout, to_position=far)


def put_turnouts(design: Design, turnouts: list[Turnout]) -> Design:
    """Replace turnouts, and bring along the track ends that they lead to."""
    graph = graph_of(design)
    tracks: dict[Id, Track] = {}
    for turnout in turnouts:
        places = dict(track_attachments(turnout))
        for key, which in ends_reached(graph, turnout):
            if key in places:
                tracks[key] = with_end(tracks.get(key, graph.tracks[key]), which, places[key])
    return follow_ends(design, put_checked(design, *turnouts, *tracks.values()))


def refit_turnouts(before: Design, after: Design) -> Design:
    """Resize each turnout whose track centers have changed. Its point of switch stays."""
    resized = [
        resized_turnout(after, turnout)
        for turnout in after.turnouts
        if (old := before.find(Turnout, turnout.id)) is not None
        and centers_ft(before, old) != centers_ft(after, turnout)
    ]
    return put_turnouts(after, resized) if resized else after

"""The geometric queries and checks that edits share."""

import math
from collections.abc import Callable, Container, Iterable, Iterator
from itertools import pairwise
from typing import Literal, TypeAlias, TypeVar

from model.design import (
    COLLECTIONS,
    ControlPoint,
    Design,
    Id,
    Item,
    SpanItem,
    Track,
    Turnout,
)
from model.design.kinds import (
    Role,
    fields_with,
    lines_of,
    positions_of,
    track_attachments,
    values_with,
    with_mapped,
)
from model.design.offsets import centerline, offset_at
from model.design.spans import spans_of
from model.errors import InputError
from model.track.graph import TrackGraph, graph_of
from model.track.joins import end_position
from model.units import Direction, Position, Span, from_feet, line_of

ItemT = TypeVar("ItemT", bound=Item)
End: TypeAlias = Literal["start", "end"]

ENDS: tuple[End, End] = ("start", "end")
SHORTEST = from_feet(1)
SAME_OFFSET_FT = 0.01
# Each switch's lead is about 3 ft a frog number longer than the frog angle alone would make it.
_LEADS_FT = 6


def connection_length(size: int, centers_ft: float) -> Position:
    """Return the length of a turnout of that frog number between tracks that far apart."""
    return from_feet(size * (abs(centers_ft) + _LEADS_FT))


def covers(span: SpanItem, position: Position) -> bool:
    """Return whether the position is in the span, ends included."""
    return span.start <= position <= span.end


def overlap(one: SpanItem, other: SpanItem) -> bool:
    """Return whether the two spans share any length."""
    return one.start < other.end and other.start < one.end


def within(span: SpanItem, limits: Span) -> bool:
    """Return whether the span lies wholly inside the limits."""
    return limits[0] <= span.start and span.end <= limits[1]


def end_of(span: SpanItem, which: End) -> Position:
    """Return the position of the span's start or end."""
    return span.start if which == "start" else span.end


def nearer_end(span: SpanItem, position: Position) -> End:
    """Return which end of the span is nearer the position."""
    return min(ENDS, key=lambda which: abs(end_of(span, which) - position))


def toward(which: End) -> Direction:
    """Return the way that a train runs to reach that end of a track."""
    return Direction.INCREASING if which == "end" else Direction.DECREASING


def end_reached(direction: Direction) -> End:
    """Return which end of a track a train in that direction reaches."""
    return "end" if direction is Direction.INCREASING else "start"


def end_fields(item: Item) -> tuple[str, ...]:
    """Return the fields for the low and high ends of a stretch, or none for any other object."""
    fields = fields_with(type(item), "position")
    return fields if "end" in fields else ()


def items_with(design: Design, *roles: Role) -> Iterator[Item]:
    """Yield the objects of every kind that has a field with one of these roles."""
    for kind, field in COLLECTIONS.items():
        if fields_with(kind, *roles):
            yield from getattr(design, field)


def items_on_tracks(design: Design, tracks: Container[Id]) -> list[Item]:
    """Return every object that stands on one of these tracks."""
    items = items_with(design, "track")
    return [item for item in items if any(on in tracks for on in values_with(item, "track"))]


def tracks_on(design: Design, line: int) -> list[Track]:
    """Return the tracks on the line of that number."""
    return [track for track in design.tracks if line_of(track.start) == line]


def tracks_of(design: Design, item: Item) -> list[Track]:
    """Return the tracks that the object stands on, or knows by name."""
    found = [track for key in values_with(item, "track") if (track := design.find(Track, key))]
    if names := values_with(item, "track name"):
        named = [t for line in lines_of(item) for t in tracks_on(design, line) if t.name in names]
        found += [t for t in named if isinstance(item, SpanItem) and overlap(item, t)] or named
    return found


def joins_signaled_tracks(design: Design, turnout: Turnout) -> bool:
    return all(track.is_signaled for track in tracks_of(design, turnout))


def offset_of(design: Design, item: Item, position: Position | None = None) -> float:
    """Return the object's offset, or that of its track, on the line of `position` if given."""
    if isinstance(item, Track) and position is not None:
        return offset_at(design, item, position)
    if own := values_with(item, "offset"):
        return float(own[0])
    for track_id, at in track_attachments(item):
        track = design.find(Track, track_id)
        if track is not None and (position is None or line_of(at) == line_of(position)):
            return offset_at(design, track, at)
    return 0


def tracks_across(design: Design, position: Position) -> list[tuple[float, Track]]:
    """Return each track that covers the position with its offset there, from left to right."""
    found = ((offset_at(design, t, position), t) for t in design.tracks if covers(t, position))
    return sorted(found, key=lambda pair: pair[0])


def track_at(
    design: Design, position: Position, offset_ft: float, within_ft: float = math.inf
) -> Track | None:
    """Return the nearest track that covers the position."""
    gaps = ((abs(at_ft - offset_ft), track) for at_ft, track in tracks_across(design, position))
    gap_ft, track = min(gaps, key=lambda pair: pair[0], default=(0, None))
    return track if gap_ft <= within_ft else None


def next_in_line(graph: TrackGraph, track: Track, direction: Direction) -> Track | None:
    """Return the track that goes on from that end with the same mileposts and direction."""
    onward = graph.onward(track.id, direction)
    if onward is None or onward.direction is not direction:
        return None
    gap = abs(onward.position - end_position(track, direction))
    return graph.tracks[onward.path] if gap < SHORTEST and onward.path != track.id else None


def tracks_in_line(graph: TrackGraph, track: Track) -> list[Track]:
    """Return the track and those that continue it along its line, toward increasing positions."""
    found = {track.id: track}
    for direction in Direction:
        beyond = next_in_line(graph, track, direction)
        while beyond is not None and beyond.id not in found:
            found[beyond.id] = beyond
            beyond = next_in_line(graph, beyond, direction)
    return sorted(found.values(), key=lambda each: each.start)


def ends_reached(graph: TrackGraph, item: Item) -> list[tuple[Id, End]]:
    """Return the track ends that a turnout leads to, or that a link joins."""
    if item.id in graph.links:
        return [(on, nearer_end(graph.tracks[on], at)) for on, at in track_attachments(item)]
    points = graph.switch_points.get(item.id, ())
    return [(point.track, end_reached(point.leaving)) for point in points if point.is_track_end]


def is_free_end(design: Design, track: Track, which: End) -> bool:
    """Return whether no turnout, link or other track reaches that end of the track."""
    return graph_of(design).end_kind(track, toward(which)) in ("open", "bumper")


def line_for(design: Design, ids: Iterable[Id], wanted: int | None = None) -> int:
    """Return the line that an edit of these objects works on: `wanted`, if any of them is on it."""
    lines = [
        line_of(span[0]) for item in items_by_id(design, ids) for span in spans_of(design, item)
    ]
    return wanted if wanted is not None and wanted in lines else next(iter(lines), 0)


def with_positions(item: ItemT, line: int, change: Callable[[Position], Position]) -> ItemT:
    """Return the object with `change` applied to each of its positions on that line."""
    return with_mapped(item, lambda at: change(at) if line_of(at) == line else at, "position")


def extent_of(items: Iterable[Item], line: int) -> Span | None:
    """Return the stretch of that line that these objects cover."""
    positions = [at for item in items for at in positions_of(item) if line_of(at) == line]
    return (min(positions), max(positions)) if positions else None


def control_point_at(design: Design, position: Position) -> ControlPoint | None:
    """Return the control point whose limits include the position, or None."""
    for control_point in design.control_points:
        limits = design.limits_by_line(control_point).get(line_of(position))
        if limits is not None and limits[0] <= position <= limits[1]:
            return control_point
    return None


def items_by_id(design: Design, ids: Iterable[Id]) -> list[Item]:
    """Return the objects with these ids, in the order of their ids. Unknown ids are skipped."""
    return [design.by_id[item_id] for item_id in sorted(set(ids)) if item_id in design.by_id]


def ordered_ends(one: Position, other: Position) -> tuple[Position, Position]:
    """Return two ends, the lower first. Raise InputError if they do not make a stretch."""
    if line_of(one) != line_of(other):
        raise InputError("The two ends are on different lines. Put both on one.")
    if abs(one - other) < SHORTEST:
        raise InputError("The two ends are at the same place. Put them at least a foot apart.")
    return min(one, other), max(one, other)


def require_track(design: Design, track_id: Id, *positions: Position) -> Track:
    """Return the track. Raise InputError if it is missing or does not cover the positions."""
    track = design.find(Track, track_id)
    if track is None:
        raise InputError("There is no such track. Draw the track first.")
    text = design.stationing.mp_text
    for position in positions:
        if not covers(track, position):
            raise InputError(
                f"{track.name} does not reach {text(position)}: "
                f"it runs from {text(track.start)} to {text(track.end)}."
            )
    return track


def require_no_track_overlap(design: Design, tracks: Iterable[Track]) -> None:
    """Raise InputError if any of the tracks would lie on another track of the design."""
    for track in tracks:
        for other in design.tracks:
            if other.id != track.id and overlap(track, other) and _coincide(design, track, other):
                raise InputError(
                    f"{track.name} would lie on {other.name}. Use another offset, or stop short."
                )


def gaps_between(design: Design, one: Track, other: Track, span: Span) -> list[float]:
    """Return how far `one` is to the right of `other`, at each bend of either within the span."""
    low, high = max(one.start, other.start, span[0]), min(one.end, other.end, span[1])
    bends = {at for track in (one, other) for at, _ in centerline(design, track) if low < at < high}
    places = sorted({low, high, *bends}) if low < high else []
    return [offset_at(design, one, at) - offset_at(design, other, at) for at in places]


def _coincide(design: Design, one: Track, other: Track) -> bool:
    """Return whether the two tracks run at the same offset for any length."""
    gaps = gaps_between(design, one, other, (one.start, one.end))
    return any(max(abs(a), abs(b)) <= SAME_OFFSET_FT for a, b in pairwise(gaps))

"""Where things are: the geometry that every edit asks about."""

import math
from collections.abc import Iterable
from typing import Literal, TypeAlias

from model.design import (
    ControlPoint,
    Design,
    Dimension,
    House,
    Id,
    Item,
    Joint,
    Loop,
    Note,
    Obstruction,
    Signal,
    SpanItem,
    Track,
    Turnout,
)
from model.design.kinds import positions_of, track_attachments
from model.errors import InputError
from model.units import Position, from_feet

End: TypeAlias = Literal["start", "end"]
OnTrack: TypeAlias = Signal | Joint | Loop
Beside: TypeAlias = Track | House | Note | Dimension | Obstruction  # offset from the reference line

ENDS: tuple[End, End] = ("start", "end")
SHORTEST = from_feet(1)
SAME_OFFSET_FT = 0.01
# Each switch's lead is about 3 ft a frog number longer than the frog angle alone would make it.
_LEADS_FT = 6


def connection_length(size: int, centers_ft: float) -> Position:
    """From the point of switch to the far end, for that frog number and those track centers."""
    return from_feet(size * (abs(centers_ft) + _LEADS_FT))


def covers(span: SpanItem, position: Position) -> bool:
    return span.start <= position <= span.end


def overlap(one: SpanItem, other: SpanItem) -> bool:
    return one.start < other.end and other.start < one.end


def in_line(one: Track, other: Track) -> bool:
    return abs(one.offset_ft - other.offset_ft) <= SAME_OFFSET_FT


def end_of(span: SpanItem, which: End) -> Position:
    return span.start if which == "start" else span.end


def track_at(
    design: Design, position: Position, offset_ft: float, within_ft: float = math.inf
) -> Track | None:
    """The nearest track that covers the position."""
    near = [
        track
        for track in design.tracks
        if covers(track, position) and abs(track.offset_ft - offset_ft) <= within_ft
    ]
    return min(near, key=lambda track: abs(track.offset_ft - offset_ft), default=None)


def run_of(design: Design, track: Track) -> tuple[Position, Position]:
    """How far the track goes, together with those that continue it end to end."""
    start, end = track.start, track.end
    line = sorted((t for t in design.tracks if in_line(t, track)), key=lambda t: t.start)
    for other in line:
        end = max(end, other.end) if other.start == end else end
    for other in reversed(line):
        start = min(start, other.start) if other.end == start else start
    return start, end


def fed_ends(design: Design, turnout: Turnout) -> list[tuple[Track, End]]:
    """The track ends that a turnout reaches. Where another track continues one, it is no end."""
    return [
        (track, which)
        for track_id, position in track_attachments(turnout)
        if (track := design.find(Track, track_id)) is not None
        for which in ENDS
        if end_of(track, which) == position and position in run_of(design, track)
    ]


def extent_of(items: Iterable[Item]) -> tuple[Position, Position] | None:
    positions = [position for item in items for position in positions_of(item)]
    return (min(positions), max(positions)) if positions else None


def control_point_at(design: Design, position: Position) -> ControlPoint | None:
    for control_point in design.control_points:
        limits = design.limits_of(control_point)
        if limits is not None and limits[0] <= position <= limits[1]:
            return control_point
    return None


def existing(design: Design, ids: Iterable[Id]) -> list[Item]:
    """The objects with these ids, in an order that does not depend on a set's."""
    return [design.by_id[item_id] for item_id in sorted(set(ids)) if item_id in design.by_id]


def ordered(one: Position, other: Position) -> tuple[Position, Position]:
    if abs(one - other) < SHORTEST:
        raise InputError("The two ends are at the same place. Put them at least a foot apart.")
    return min(one, other), max(one, other)


def require_track(design: Design, track_id: Id, *positions: Position) -> Track:
    """The track, which must cover these positions."""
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


def require_room(design: Design, tracks: Iterable[Track]) -> None:
    """Refuse tracks that would lie on another track of the design."""
    for track in tracks:
        for other in design.tracks:
            if other.id != track.id and in_line(track, other) and overlap(track, other):
                raise InputError(
                    f"{track.name} would lie on {other.name}. Use another offset, or stop short."
                )

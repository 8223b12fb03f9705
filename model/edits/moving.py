"""Moving objects, with all that hangs on them."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from msgspec.structs import replace

from model.design import (
    ControlPoint,
    Design,
    Id,
    Item,
    Joint,
    PointItem,
    Signal,
    SpanItem,
    Track,
    Turnout,
)
from model.design.kinds import track_attachments
from model.edits.bounded import put
from model.edits.layout import (
    SAME_OFFSET_FT,
    SHORTEST,
    Beside,
    End,
    OnTrack,
    connection_length,
    covers,
    end_of,
    existing,
    fed_ends,
    require_room,
    run_of,
    track_at,
)
from model.edits.report import describe
from model.edits.tracks import with_end
from model.errors import InputError
from model.units import Position, from_feet

ItemT = TypeVar("ItemT", bound=Item)

_ANY_DISTANCE = 10**12
_OWN_JOINT = from_feet(15)  # a joint this near a signal is that signal's


def carried(design: Design, ids: Iterable[Id]) -> set[Id]:
    """These objects, and all that moves when they do."""
    items = existing(design, ids)
    items += _plant_of(design, [item for item in items if isinstance(item, ControlPoint)])
    if tracks := {item.id for item in items if isinstance(item, Track)}:
        items += [i for i in design.items() if any(on in tracks for on, _ in track_attachments(i))]
    items += joints_of(design, [item for item in items if isinstance(item, Signal)])
    return {item.id for item in items}


def _plant_of(design: Design, control_points: list[ControlPoint]) -> Iterator[Item]:
    for control_point in control_points:
        for members in (design.signals, design.turnouts, design.houses):
            yield from (item for item in members if item.control_point == control_point.id)
        if (limits := design.limits_of(control_point)) is not None:
            for points in (design.joints, design.loops):
                yield from (item for item in points if limits[0] <= item.position <= limits[1])


def joints_of(design: Design, signals: list[Signal]) -> list[Joint]:
    """The joints at these signals, but for those that another signal still needs."""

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


def travel(design: Design, ids: Iterable[Id]) -> tuple[Position, Position]:
    """The least and the greatest `by` that keeps each of these objects on its track."""
    items = existing(design, carried(design, ids))
    return _travel(design, items, _dragged_ends(design, items))


def _dragged_ends(design: Design, items: list[Item]) -> set[tuple[Id, End]]:
    """The track ends that follow these turnouts, on tracks that do not move as a whole."""
    whole = {item.id for item in items if isinstance(item, Track)}
    turnouts = (item for item in items if isinstance(item, Turnout))
    ends = (end for turnout in turnouts for end in fed_ends(design, turnout))
    return {(track.id, which) for track, which in ends if track.id not in whole}


def _travel(design: Design, items: list[Item], ends: set[tuple[Id, End]]) -> tuple[int, int]:
    low, high = -_ANY_DISTANCE, _ANY_DISTANCE
    whole = {item.id for item in items if isinstance(item, Track)}
    runs: dict[Id, tuple[Position, Position]] = {}
    for track_id, position in (foot for item in items for foot in track_attachments(item)):
        track = design.find(Track, track_id)
        if track is None or track_id in whole or not covers(track, position):
            continue  # what is off its track may be moved freely, to mend it
        if track_id not in runs:
            runs[track_id] = run_of(design, track)
        start, end = runs[track_id]
        start_moves, end_moves = (track_id, "start") in ends, (track_id, "end") in ends
        if not start_moves:
            low = max(
                low, track.start + SHORTEST - track.end if end_moves else low, start - position
            )
        if not end_moves:
            high = min(
                high, track.end - SHORTEST - track.start if start_moves else high, end - position
            )
    return min(low, 0), max(high, 0)


def shifted(item: ItemT, by: Position) -> ItemT:
    if isinstance(item, PointItem):
        return replace(item, position=item.position + by)
    if isinstance(item, Turnout):
        return replace(
            item, from_position=item.from_position + by, to_position=item.to_position + by
        )
    if isinstance(item, SpanItem | ControlPoint):
        ends = {"start": item.start, "end": item.end}
        return replace(item, **{key: at + by for key, at in ends.items() if at is not None})
    return item


def move(design: Design, ids: Iterable[Id], by: Position, across_ft: float = 0) -> Design:
    """Move along the line by `by`, and across it by `across_ft`."""
    chosen = set(ids)
    items = existing(design, carried(design, chosen))
    ends = _dragged_ends(design, items)
    low, high = _travel(design, items, ends)
    if not low <= by <= high:
        raise InputError(f"That would take {describe(design, chosen)} off the end of the track.")

    tracks = {item.id: shifted(item, by) for item in items if isinstance(item, Track)}
    for track_id, which in sorted(ends):
        track = tracks.get(track_id) or design.get(Track, track_id)
        tracks[track_id] = replace(track, **{which: end_of(track, which) + by})
    # Signals hop from track to track only when no trackwork goes with them.
    hop_ft = 0 if any(isinstance(i, Track | Turnout | ControlPoint) for i in items) else across_ft
    changed: dict[Id, Item] = {**tracks}
    for item in items:
        moved = changed.get(item.id) or _settled(design, shifted(item, by), set(tracks), hop_ft)
        if across_ft and item.id in chosen and isinstance(moved, Beside):
            moved = replace(moved, offset_ft=round(moved.offset_ft + across_ft, 3))
        changed[item.id] = moved
    result = put(design, *changed.values())
    if tracks:
        result = refit_turnouts(design, result)
        require_room(result, (track for track in result.tracks if track.id in tracks))
    return result


def _settled(design: Design, item: Item, moving: set[Id], hop_ft: float) -> Item:
    """The object, on the track that is under it now."""

    def under(track_id: Id, position: Position) -> Id:
        track = design.find(Track, track_id)
        if track is None or track_id in moving or (covers(track, position) and not hop_ft):
            return track_id
        if hop_ft:
            return (track_at(design, position, track.offset_ft + hop_ft) or track).id
        return (track_at(design, position, track.offset_ft, SAME_OFFSET_FT) or track).id

    if isinstance(item, OnTrack):
        return replace(item, track=under(item.track, item.position))
    if isinstance(item, Turnout):
        from_track, to_track = (under(*foot) for foot in track_attachments(item))
        return replace(item, from_track=from_track, to_track=to_track)
    return item


def centers_ft(design: Design, turnout: Turnout) -> float | None:
    one, other = design.find(Track, turnout.from_track), design.find(Track, turnout.to_track)
    return None if one is None or other is None else round(abs(one.offset_ft - other.offset_ft), 3)


def sized(design: Design, turnout: Turnout) -> Turnout:
    """The turnout, as long as its frog number and track centers make it."""
    centers = centers_ft(design, turnout)
    if centers is None:
        return turnout
    sign = 1 if turnout.to_position >= turnout.from_position else -1
    far = turnout.from_position + sign * connection_length(turnout.size, centers)
    return replace(turnout, to_position=far)


def put_turnouts(design: Design, turnouts: list[Turnout]) -> Design:
    """Replace turnouts, and bring along the track ends that they feed."""
    tracks: dict[Id, Track] = {}
    for turnout in turnouts:
        places = dict(track_attachments(turnout))
        for track, which in fed_ends(design, design.get(Turnout, turnout.id)):
            if track.id in places:
                tracks[track.id] = with_end(tracks.get(track.id, track), which, places[track.id])
    return put(design, *turnouts, *tracks.values())


def refit_turnouts(before: Design, after: Design) -> Design:
    """Resize each turnout whose track centers have changed. Its point of switch stays."""
    resized = [
        sized(after, turnout)
        for turnout in after.turnouts
        if (old := before.find(Turnout, turnout.id)) is not None
        and centers_ft(before, old) != centers_ft(after, turnout)
    ]
    return put_turnouts(after, resized) if resized else after

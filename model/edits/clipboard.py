"""Copying objects, and pasting them into this design or another."""

from collections.abc import Iterable

import msgspec
from msgspec.structs import replace

from model.design import (
    ControlPoint,
    Crossing,
    Design,
    House,
    Id,
    IdSource,
    Item,
    LabelNudge,
    Obstruction,
    Signal,
    Station,
    Territory,
    Track,
    Turnout,
    with_standard,
)
from model.design.kinds import positions_of, track_attachments
from model.edits.add import require_no_control_point
from model.edits.bounded import put
from model.edits.house_names import house_name_for
from model.edits.layout import (
    Beside,
    OnTrack,
    control_point_at,
    covers,
    existing,
    extent_of,
    require_room,
)
from model.edits.moving import carried, refit_turnouts, shifted
from model.edits.names import name_new, propose_track_name, unused_name
from model.errors import InputError
from model.record import Record
from model.units import Position, from_feet

CLIP_MIME_TYPE = "application/x-wayside-objects"

_SAME_TRACK_FT = 5
_LAID_BEYOND = from_feet(500)  # how far past the pasted objects a track laid for them goes


class Clip(Record, frozen=True, kw_only=True):
    """Copied objects, with the tracks that they stood on."""

    objects: Design
    tracks: tuple[Track, ...]
    start: Position
    end: Position


def copy(design: Design, ids: Iterable[Id]) -> Clip:
    """Overrides stay behind: they were decided for the place where the signal stood."""
    chosen = carried(design, ids)
    plant: tuple[Signal | Turnout, ...] = (*design.signals, *design.turnouts)
    whole = {item.control_point for item in plant if item.id in chosen}
    whole -= {item.control_point for item in plant if item.id not in chosen}
    chosen |= {control_point for control_point in whole if control_point is not None}
    items = [i for i in existing(design, chosen) if positions_of(i) or isinstance(i, ControlPoint)]
    extent = extent_of(items)
    if extent is None:
        raise InputError("Select something on the plan to copy.")
    under = {track_id for item in items for track_id, _ in track_attachments(item)} - chosen
    keys = {item.standard for item in items if isinstance(item, Territory)}
    holder = Design(standards=tuple(s for s in design.standards if s.key in keys))
    copied = {item.id for item in items}
    nudges = (nudge for nudge in design.label_nudges if nudge.subject in copied)
    return Clip(
        objects=put(holder, *items, *nudges),
        tracks=tuple(track for track in design.tracks if track.id in under),
        start=extent[0],
        end=extent[1],
    )


def clip_to_bytes(clip: Clip) -> bytes:
    return msgspec.json.encode(clip)


def clip_from_bytes(data: bytes) -> Clip:
    try:
        return msgspec.json.decode(data, type=Clip)
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise InputError(
            f"The clipboard holds objects that this version cannot read ({error}). Copy them again."
        ) from error


def paste(design: Design, clip: Clip, position: Position, across_ft: float = 0) -> Design:
    """Put `clip.start` at `position`. Objects land on the tracks there, or bring their own."""
    by = position - clip.start
    new_id = IdSource(design)
    items = [shifted(item, by) for item in clip.objects.items()]
    ids: dict[Id, Id] = {}
    for source in clip.tracks:
        source = shifted(source, by)
        found = _track_for(design, source, items, across_ft)
        if found is not None:
            ids[source.id] = found.id
        else:
            start = max(source.start, position - _LAID_BEYOND)
            end = min(source.end, clip.end + by + _LAID_BEYOND)
            items.insert(0, _piece(source, start, end))
    ids |= {item.id: new_id(type(item)) for item in items}

    result = design
    for standard in clip.objects.standards:
        if standard.key not in design.standards_by_key:
            result = with_standard(result, standard)
    pasted = [_relinked(design, item, ids, across_ft) for item in items]
    result = _put_with_free_names(result, pasted)
    _require_fit(design, result, pasted)
    # The source's tracks, under their new ids, say what each turnout's centers were.
    centers = [replace(t, id=ids[t.id]) for t in (*clip.tracks, *clip.objects.tracks)]
    result = refit_turnouts(put(result, *centers), result)
    plant = (item for item in pasted if isinstance(item, Signal | Turnout))
    copied_plants = {ids[control_point.id] for control_point in clip.objects.control_points}
    return name_new(
        result,
        (i.id for i in plant if isinstance(i, Signal) or i.control_point not in copied_plants),
    )


def _piece(track: Track, start: Position, end: Position) -> Track:
    if start >= end:
        return track
    return replace(
        track,
        start=start,
        end=end,
        start_kind=track.start_kind if start == track.start else "open",
        end_kind=track.end_kind if end == track.end else "open",
    )


def _track_for(design: Design, source: Track, items: list[Item], across_ft: float) -> Track | None:
    """The track at that offset, or of that name; for signals alone, the nearest."""
    feet = [(item, at) for item in items for on, at in track_attachments(item) if on == source.id]
    there = [track for track in design.tracks if all(covers(track, at) for _, at in feet)]
    there.sort(key=lambda track: abs(track.offset_ft - source.offset_ft - across_ft))
    if there and abs(there[0].offset_ft - source.offset_ft - across_ft) <= _SAME_TRACK_FT:
        return there[0]
    if not across_ft and (named := [track for track in there if track.name == source.name]):
        return named[0]
    return there[0] if there and not any(isinstance(item, Turnout) for item, _ in feet) else None


def _relinked(design: Design, item: Item, ids: dict[Id, Id], across_ft: float) -> Item:
    item = replace(item, id=ids[item.id])
    if isinstance(item, OnTrack):
        item = replace(item, track=ids.get(item.track, ""))
    elif isinstance(item, Turnout):
        from_track, to_track = (ids.get(track_id, "") for track_id, _ in track_attachments(item))
        item = replace(item, from_track=from_track, to_track=to_track)
    elif isinstance(item, LabelNudge):
        item = replace(item, subject=ids.get(item.subject, ""))
    elif isinstance(item, Beside):
        item = replace(item, offset_ft=round(item.offset_ft + across_ft, 3))
    if isinstance(item, Signal | Turnout | House) and item.control_point is not None:
        there = control_point_at(design, positions_of(item)[0])
        item = replace(item, control_point=ids.get(item.control_point, there and there.id))
    return item


def _put_with_free_names(design: Design, items: list[Item]) -> Design:
    taken: dict[type, set[str]] = {}
    for item in design.items():
        taken.setdefault(type(item), set()).add(getattr(item, "name", ""))
    houses: dict[str, str] = {}  # a control point comes before its house, which follows its name
    renamed: list[Item] = []
    for item in items:
        if isinstance(item, Track) and item.name in taken.get(Track, ()):
            item = replace(item, name=propose_track_name(put(design, *renamed), item.kind))
        elif isinstance(item, ControlPoint | House | Station | Crossing | Obstruction):
            names = taken.setdefault(type(item), set())
            name = houses.get(item.name, item.name) if isinstance(item, House) else item.name
            name = unused_name(f"{name} ", names, first=2) if name in names else name
            names.add(name)
            if isinstance(item, ControlPoint):
                houses[house_name_for(item.name)] = house_name_for(name)
            item = replace(item, name=name)
        renamed.append(item)
    return put(design, *renamed)


def _require_fit(design: Design, result: Design, pasted: list[Item]) -> None:
    require_room(result, (result.get(Track, i.id) for i in pasted if isinstance(i, Track)))
    standing = {(s.track, s.position, s.direction): s for s in design.signals}
    for item in pasted:
        if isinstance(item, Turnout) and item.from_track == item.to_track:
            raise InputError("A turnout needs two tracks, and there is only one there.")
        if isinstance(item, Signal):
            if other := standing.get((item.track, item.position, item.direction)):
                raise InputError(f"Signal {design.label(other)} already stands there.")
        elif isinstance(item, ControlPoint) and (limits := result.limits_of(item)):
            require_no_control_point(design, *limits)

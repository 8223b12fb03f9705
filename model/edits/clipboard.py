"""Copying objects, and pasting them into this design or another."""

from collections.abc import Iterable
from typing import TypeVar

import msgspec
from msgspec.structs import replace

from model.design import (
    COLLECTIONS,
    ControlPoint,
    Design,
    House,
    Id,
    IdSource,
    Item,
    Link,
    ReferenceLine,
    Shape,
    Signal,
    Territory,
    Track,
    Turnout,
    put,
    with_standard,
)
from model.design.clip import Clip
from model.design.design import Apparatus
from model.design.kinds import (
    fields_with,
    lines_of,
    positions_of,
    track_attachments,
    values_with,
    with_mapped,
)
from model.design.offsets import offset_at
from model.design.shape_anchors import settled
from model.design.spans import spans_of
from model.edits.add import require_no_control_point
from model.edits.bounded import put_checked
from model.edits.house_names import house_name_for
from model.edits.moving import centers_ft, moved_with, put_turnouts, resized_turnout
from model.edits.names import (
    apply_standard_names,
    has_standard_name,
    propose_track_name,
    unused_name,
)
from model.edits.queries import (
    control_point_at,
    covers,
    extent_of,
    items_by_id,
    line_for,
    require_no_track_overlap,
    tracks_on,
)
from model.edits.shapes import retie_shapes, tied_shapes
from model.errors import InputError
from model.grouping import grouped
from model.units import Position, Span, from_feet, line_of, line_origin

CLIP_MIME_TYPE = "application/x-wayside-objects"

ItemT = TypeVar("ItemT", bound=Item)

_SAME_TRACK_FT = 5
_LAID_BEYOND = from_feet(500)  # how far past the pasted objects a track laid for them goes


def copy(design: Design, ids: Iterable[Id], line: int | None = None) -> Clip:
    """Return a clip of the objects and all that moves with them.

    Overrides are not copied, as they were decided for the old place.
    """
    ids = set(ids)
    home, chosen = line_for(design, ids, line), moved_with(design, ids)
    whole = {item.control_point for item in design.apparatus() if item.id in chosen}
    whole -= {item.control_point for item in design.apparatus() if item.id not in chosen}
    ids |= (plants := {control_point for control_point in whole if control_point is not None})
    items = items_by_id(design, chosen | plants | tied_shapes(design, chosen | plants))
    items = [_shape_copy(design, i, chosen | plants) if isinstance(i, Shape) else i for i in items]
    items = [item for item in items if positions_of(item) or isinstance(item, ControlPoint)]
    # A link or a diamond that only came along with its track brings no other line with it.
    asked = items_by_id(design, ids)
    lines = {line_of(s[0]) for i in asked if not isinstance(i, Link) for s in spans_of(design, i)}
    items = [item for item in items if lines_of(item) <= lines and not isinstance(item, Link)]
    extent = extent_of(items, home)
    if extent is None:
        raise InputError("Select something on the plan to copy.")
    copied = {item.id for item in items}
    under = {track_id for item in items for track_id in values_with(item, "track")} - copied
    links = [link for link in design.links if {*values_with(link, "track")} <= copied | under]
    others = [_line_copy(design, number) for number in sorted(lines - {home})]
    keys = {
        item.standard for item in (*items, *others) if isinstance(item, Territory | ReferenceLine)
    }
    holder = Design(standards=tuple(s for s in design.standards if s.key in keys))
    nudges = (nudge for nudge in design.label_nudges if nudge.subject in copied)
    placed = {item.cell for item in items if isinstance(item, Shape)}
    cells = (replace(cell, replaces=()) for cell in design.cells if cell.name in placed)
    return Clip(
        objects=put(holder, *others, *items, *links, *nudges, *cells),
        tracks=tuple(
            _straightened(design, track, extent_of(items, line_of(track.start)) or extent)
            for track in design.tracks
            if track.id in under
        ),
        start=extent[0],
        end=extent[1],
    )


def _shape_copy(design: Design, shape: Shape, copied: set[Id]) -> Shape:
    """Return the shape where it is drawn. It keeps its tie only if its object is copied too."""
    subject = shape.subject if shape.subject in copied else None
    return replace(settled(design, shape), subject=subject, subject_at_ft=None)


def _line_copy(design: Design, number: int) -> ReferenceLine:
    """Return the reference line as an object for a clip, even if it is the first line."""
    own = next((line for line in design.lines if line.number == number), None)
    return own or replace(design.lines_by_number[0], id="first-line", name=design.line_title(0))


def _straightened(design: Design, track: Track, extent: Span) -> Track:
    """Return the track at the offset that it has where the copied objects begin."""
    return replace(track, offset_ft=offset_at(design, track, extent[0]))


def clip_to_bytes(clip: Clip) -> bytes:
    """Return the clip as JSON, for the system clipboard."""
    return msgspec.json.encode(clip)


def clip_from_bytes(data: bytes) -> Clip:
    """Return the clip in the clipboard's bytes, or raise InputError."""
    try:
        return msgspec.json.decode(data, type=Clip)
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise InputError(
            f"The clipboard holds objects that this version cannot read ({error}). Copy them again."
        ) from error


def paste(design: Design, clip: Clip, position: Position, across_ft: float = 0) -> Design:
    """Paste the clip with its start at `position`. Objects use the tracks there, or new ones."""
    home, here = line_of(clip.start), line_of(position)
    new_id, first_free = IdSource(design), max(design.lines_by_number) + 1
    numbers = {line.number: first_free + n for n, line in enumerate(clip.objects.lines)}
    moves = {old: line_origin(new) - line_origin(old) for old, new in numbers.items()}
    moves[home] = position - clip.start

    def placed(item: ItemT) -> ItemT:
        if isinstance(item, ReferenceLine):
            return replace(item, number=numbers[item.number])
        if home in lines_of(item):
            item = with_mapped(item, lambda feet: round(feet + across_ft, 3), "offset")
        return with_mapped(item, lambda at: at + moves.get(line_of(at), 0), "position")

    # As in CAD, a cell that the design has already keeps its own drawing.
    own = {cell.name for cell in design.cells}
    known = {cell.id for cell in clip.objects.cells if cell.name in own}
    items = [placed(item) for item in clip.objects.items() if item.id not in known]
    links = [item for item in items if isinstance(item, Link)]
    items = [item for item in items if not isinstance(item, Link)]
    ids: dict[Id, Id] = {}
    for source in map(placed, clip.tracks):
        is_here = line_of(source.start) == here
        if is_here and (found := _track_for(design, source, items, by_name=not across_ft)):
            ids[source.id] = found.id
            # A shift takes its new track as far aside as it took the old one.
            aside_ft = offset_at(design, found, position) - source.offset_ft
            items = [_offset_if_on_track(item, source.id, aside_ft) for item in items]
        else:
            reached = items if is_here else [*items, *links]
            start, end = extent_of(reached, line_of(source.start)) or (source.start, source.end)
            start, end = (
                max(source.start, start - _LAID_BEYOND),
                min(source.end, end + _LAID_BEYOND),
            )
            items.insert(0, _trimmed_track(source, start, end))
    laid = {item.id: (item.start, item.end) for item in items if isinstance(item, Track)}
    items += (i for i in links if all(at in laid.get(on, ()) for on, at in track_attachments(i)))
    ids |= {item.id: new_id(type(item)) for item in items}

    result = design
    for standard in clip.objects.standards:
        if standard.key not in design.standards_by_key:
            result = with_standard(result, standard)
    pasted = [_with_new_ids(design, item, ids) for item in items]
    copied_plants = {ids[control_point.id] for control_point in clip.objects.control_points}
    result = _put_with_free_names(result, pasted, copied_plants)
    _require_fit(design, result, pasted)
    source_tracks = put(clip.objects, *clip.tracks)
    refitted = [
        resized_turnout(result, new)
        for old in clip.objects.turnouts
        if centers_ft(source_tracks, old)
        != centers_ft(result, new := result.get(Turnout, ids[old.id]))
    ]
    result = retie_shapes(put_turnouts(result, refitted), (item.id for item in pasted))
    return apply_standard_names(
        result,
        (i.id for i in pasted if isinstance(i, Signal) or not _is_member(i, copied_plants)),
    )


def _offset_if_on_track(item: Item, track: Id, feet: float) -> Item:
    on_it = track in values_with(item, "track")
    return with_mapped(item, lambda old: round(old + feet, 3), "offset") if on_it else item


def _is_member(item: Item, control_points: set[Id]) -> bool:
    return not control_points.isdisjoint(values_with(item, "control point"))


def _trimmed_track(track: Track, start: Position, end: Position) -> Track:
    if start >= end:
        return track
    return replace(
        track,
        start=start,
        end=end,
        start_kind=track.start_kind if start == track.start else "open",
        end_kind=track.end_kind if end == track.end else "open",
    )


def _track_for(design: Design, source: Track, items: list[Item], *, by_name: bool) -> Track | None:
    """Return the design's track to paste onto in place of `source`, or None to lay one.

    It is the track at that offset, or else of that name, or else the nearest if no turnout needs
    it.
    """
    on_it = [(item, at) for item in items for on, at in track_attachments(item) if on == source.id]
    there = [track for track in design.tracks if all(covers(track, at) for _, at in on_it)]
    first = min((at for _, at in on_it), default=source.start)

    def gap_ft(track: Track) -> float:
        return abs(offset_at(design, track, first) - source.offset_ft)

    there.sort(key=gap_ft)
    if there and gap_ft(there[0]) <= _SAME_TRACK_FT:
        return there[0]
    if by_name and (named := [track for track in there if track.name == source.name]):
        return named[0]
    return there[0] if there and not any(isinstance(item, Turnout) for item, _ in on_it) else None


def _with_new_ids(design: Design, item: Item, ids: dict[Id, Id]) -> Item:
    """Return the object with its new id, and referring to the new ids of the others."""

    def control_point(old: Id) -> Id | None:
        there = control_point_at(design, positions_of(item)[0])
        return ids.get(old) or (there.id if there else None)

    item = with_mapped(item, lambda old: ids.get(old, ""), "track", "owner", "reference")
    return replace(with_mapped(item, control_point, "control point"), id=ids[item.id])


def _put_with_free_names(design: Design, items: list[Item], copied_plants: set[Id]) -> Design:
    """Add the objects, renaming those whose names are taken."""
    taken: dict[type, set[str]] = {}
    for item in design.items():
        taken.setdefault(type(item), set()).add(getattr(item, "name", ""))
    # What an object is called where another goes by its name: a house, or a track's speed limit.
    follows: dict[tuple[type, int, str], str] = {}
    order = list(COLLECTIONS)
    result = design
    for kind, group in grouped(sorted(items, key=lambda i: order.index(type(i))), type).items():
        renamed: list[Item] = []
        for item in group:
            old, line = getattr(item, "name", ""), min(lines_of(item), default=0)
            if isinstance(item, Track):
                if any(track.name == old for track in tracks_on(design, line)):
                    name = propose_track_name(put_checked(result, *renamed), item.kind, line)
                    item = replace(item, name=follows.setdefault((Track, line, old), name))
            elif isinstance(item, Apparatus) and _is_member(item, copied_plants):
                pass  # its name is unique in its own control point
            elif old and not has_standard_name(item):
                names, name = taken.setdefault(kind, set()), follows.get((kind, 0, old), old)
                name = unused_name(f"{name} ", names, first=2) if name in names else name
                names.add(name)
                if isinstance(item, ControlPoint):
                    follows[House, 0, house_name_for(old)] = house_name_for(name)
                item = replace(item, name=name)
            for field in fields_with(kind, "track name"):
                track = getattr(item, field)
                item = replace(item, **{field: follows.get((Track, line, track), track)})
            renamed.append(item)
        result = put_checked(result, *renamed)
    return result


def _require_fit(design: Design, result: Design, pasted: list[Item]) -> None:
    """Raise InputError if a pasted track, turnout, signal or control point does not fit."""
    require_no_track_overlap(
        result, (result.get(Track, i.id) for i in pasted if isinstance(i, Track))
    )
    standing = {(s.track, s.position, s.direction): s for s in design.signals}
    for item in pasted:
        if isinstance(item, Turnout) and item.from_track == item.to_track:
            raise InputError("A turnout needs two tracks, and there is only one there.")
        if isinstance(item, Signal):
            if other := standing.get((item.track, item.position, item.direction)):
                raise InputError(f"Signal {design.label(other)} already stands there.")
        elif isinstance(item, ControlPoint):
            for limits in result.limits_by_line(item).values():
                require_no_control_point(design, *limits)

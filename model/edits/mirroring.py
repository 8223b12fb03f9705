"""Mirroring objects, end for end or side for side."""

from collections.abc import Iterable, Iterator
from math import copysign

from msgspec.structs import replace

from model.design import (
    Crossing,
    Curve,
    Design,
    Diamond,
    Grade,
    Id,
    Item,
    Link,
    Shape,
    Signal,
    Track,
)
from model.design.kinds import (
    attachment_fields,
    lines_of,
    track_attachments,
    with_mapped,
    with_tracks,
)
from model.design.offsets import offset_at
from model.design.plant import Side
from model.edits.bounded import put_checked
from model.edits.descriptions import side_effects
from model.edits.moving import moved_with, refit_turnouts
from model.edits.names import apply_standard_names
from model.edits.queries import (
    end_fields,
    ends_reached,
    extent_of,
    items_by_id,
    line_for,
    require_no_track_overlap,
    track_at,
    with_positions,
)
from model.edits.shapes import keeping_ties, tied_shapes
from model.errors import InputError
from model.track.graph import graph_of
from model.units import Position, line_of

_OTHER_SIDE: dict[Side | None, Side | None] = {"left": "right", "right": "left", None: None}
_OTHER_ALIGNMENT = {"left": "right", "center": "center", "right": "left"}
_TRACK_MATCH_FT = 3


def mirror(
    design: Design, ids: Iterable[Id], *, across: bool = False, line: int | None = None
) -> Design:
    """Mirror objects on one line about their middle, with any stub their turnouts lead to.

    Signals that now face the other way, or stand on another track, take new names.
    """
    ids = set(ids)
    line, drawn = line_for(design, ids, line), tied_shapes(design, moved_with(design, ids)) - ids
    return keeping_ties(design, ids | drawn, lambda loose: _mirror(loose, ids, drawn, line, across))


def _mirror(design: Design, ids: set[Id], drawn: set[Id], line: int, across: bool) -> Design:
    """Mirror the objects. The shapes in `drawn` turn too, but do not affect the middle."""
    chosen = _mirrored_on_line(design, ids, line)
    extent = extent_of(chosen, line)
    if extent is None:
        return design
    items = _mirrored_on_line(
        design, {*(item.id for item in chosen), *_stubs(design, chosen), *drawn}, line
    )
    if across:
        mirrored = _side_for_side(design, items, line)
    else:
        turned = {item.id: _end_for_end(item, line, sum(extent)) for item in items}
        mirrored = list((turned | _shift_offsets(design, turned)).values())
    result = put_checked(design, *mirrored, *() if across else _links(design, items, sum(extent)))
    result = refit_turnouts(design, result)
    require_no_track_overlap(result, (item for item in mirrored if isinstance(item, Track)))
    if problems := side_effects(design, result):
        raise InputError(f"There is no room for the mirror image. {problems[0]}")
    renamed = [
        new.id
        for old, new in zip(items, mirrored, strict=True)
        if isinstance(old, Signal)
        and isinstance(new, Signal)
        and (old.direction, old.track) != (new.direction, new.track)
    ]
    return apply_standard_names(result, renamed)


def _mirrored_on_line(design: Design, ids: set[Id], line: int) -> list[Item]:
    """Return the objects of that line that turn with these. Links only follow their ends."""
    items = items_by_id(design, moved_with(design, ids))
    return [item for item in items if line in lines_of(item) and not isinstance(item, Link)]


def _stubs(design: Design, items: list[Item]) -> set[Id]:
    """Return the tracks that end at these turnouts, and so must turn with them."""
    graph, chosen = graph_of(design), {item.id for item in items}
    stubs = {track for item in items for track, _ in ends_reached(graph, item)}
    for track in sorted(stubs):
        for point in graph.points_on[track]:
            if point.turnout.id not in chosen:
                raise InputError(
                    f"{graph.tracks[track].name} would have to turn too, but turnout "
                    f"{design.label(point.turnout)} holds it. Select the track as well."
                )
    return stubs


def _links(design: Design, items: list[Item], twice_middle: Position) -> Iterator[Link]:
    """Yield each link, with its ends on these tracks mirrored."""
    tracks = {item.id for item in items}
    for link in design.links:
        fields = [at for on, at in attachment_fields(Link) if getattr(link, on) in tracks]
        if fields:
            yield replace(link, **{at: twice_middle - getattr(link, at) for at in fields})


def _end_for_end(item: Item, line: int, twice_middle: Position) -> Item:
    """Return the object mirrored along the line, about half of `twice_middle`."""
    item = with_positions(item, line, lambda at: twice_middle - at)
    item = with_mapped(item, lambda direction: direction.opposite, "direction")
    ends = {field: getattr(item, field) for field in end_fields(item)}
    if None not in ends.values():
        item = replace(item, **dict(zip(ends, reversed(ends.values()), strict=True)))
    match item:
        case Signal():
            return replace(item, side=_OTHER_SIDE[item.side])
        case Track():
            return replace(item, start_kind=item.end_kind, end_kind=item.start_kind)
        case Shape(form="text"):
            return replace(item, align=_OTHER_ALIGNMENT[item.align])
        case Crossing(skew_deg=skew) if skew:
            return replace(item, skew_deg=-skew)
        case Grade():
            return replace(item, grade_pct=0 - item.grade_pct)
        case Diamond(angle_deg=angle) if angle is not None:
            on_one_line = len(lines_of(item)) == 1
            return replace(item, angle_deg=-angle if on_one_line else copysign(180, angle) - angle)
    return item


def _shift_offsets(design: Design, turned: dict[Id, Item]) -> dict[Id, Item]:
    """Return the turned tracks and shifts, with the offsets that they reach from the other end."""
    changed: dict[Id, Item] = {}
    for track_id, every in design.shifts_by_track.items():
        shifts = [shift for shift in every if shift.id in turned]
        if not shifts or (track := design.find(Track, track_id)) is None:
            continue
        offsets = [offset_at(design, track, shifts[0].start), *(s.offset_ft for s in shifts)]
        if track_id in turned:
            changed[track_id] = replace(turned[track_id], offset_ft=offsets[-1])
        # A track that stays must still begin and end at the offsets that it had.
        if track_id in turned or offsets[0] == offsets[-1]:
            offsets.reverse()
        for shift, offset_ft in zip(reversed(shifts), offsets[1:], strict=True):
            changed[shift.id] = replace(turned[shift.id], offset_ft=offset_ft)
    return changed


def _side_for_side(design: Design, items: list[Item], line: int) -> list[Item]:
    """Return the objects mirrored across the line.

    The axis is the middle of the tracks that stay, or with none the reference line.
    """
    moving = {item.id for item in items if isinstance(item, Track)}
    staying: dict[Id, float] = {}
    for at, track_id in sorted((at, on) for i in items for on, at in track_attachments(i)):
        track = design.find(Track, track_id)
        if track is not None and track_id not in moving and line_of(at) == line:
            staying.setdefault(track_id, offset_at(design, track, at))
    twice_middle = min(staying.values(), default=0) + max(staying.values(), default=0)

    def opposite(track_id: Id, places: list[Position]) -> Id:
        if len(staying) < 2 or track_id not in staying:
            return track_id
        found = track_at(design, places[0], twice_middle - staying[track_id], _TRACK_MATCH_FT)
        if found is None:
            name, where = design.get(Track, track_id).name, design.stationing.mp_text(places[0])
            raise InputError(f"There is no track opposite {name} at {where}.")
        return found.id

    def image(item: Item) -> Item:
        item = with_tracks(item, opposite)
        item = with_mapped(item, lambda feet: round(twice_middle - feet, 3), "offset")
        match item:
            case Signal():
                return replace(item, side=_OTHER_SIDE[item.side])
            case Crossing(skew_deg=skew) if skew:
                return replace(item, skew_deg=-skew)
            case Curve():
                return replace(item, hand=_OTHER_SIDE[item.hand])
            case Diamond(angle_deg=angle) if angle is not None:
                return replace(item, angle_deg=-angle)
        return item

    return [image(item) for item in items]

"""Mirroring objects, end for end or side for side."""

from collections.abc import Iterable

from msgspec.structs import replace

from model.design import (
    ControlPoint,
    Curve,
    Design,
    Grade,
    Id,
    Item,
    PointItem,
    Signal,
    SpanItem,
    SpeedLimit,
    Track,
    Turnout,
)
from model.design.kinds import track_attachments
from model.design.plant import Side
from model.edits.bounded import put
from model.edits.layout import (
    Beside,
    OnTrack,
    existing,
    extent_of,
    fed_ends,
    require_room,
    track_at,
)
from model.edits.moving import carried, refit_turnouts
from model.edits.names import name_new
from model.edits.report import stranded
from model.errors import InputError
from model.units import Position

_OTHER_SIDE: dict[Side | None, Side | None] = {"left": "right", "right": "left", None: None}
_TRACK_MATCH_FT = 3


def mirror(design: Design, ids: Iterable[Id], *, across: bool = False) -> Design:
    """Mirror them about their own middle, with any stub track that their turnouts feed.

    Signals that now face the other way, or stand on another track, take new names.
    """
    chosen = existing(design, carried(design, ids))
    extent = extent_of(chosen)
    if extent is None:
        return design
    items = existing(design, carried(design, {*(i.id for i in chosen), *_stubs(design, chosen)}))
    if across:
        mirrored = _side_for_side(design, items)
    else:
        mirrored = [_end_for_end(item, sum(extent)) for item in items]
    result = refit_turnouts(design, put(design, *mirrored))
    require_room(result, (item for item in mirrored if isinstance(item, Track)))
    if problems := stranded(design, result):
        raise InputError(f"There is no room for the mirror image. {problems[0]}")
    turned = [
        new.id
        for old, new in zip(items, mirrored, strict=True)
        if isinstance(old, Signal)
        and isinstance(new, Signal)
        and (old.direction, old.track) != (new.direction, new.track)
    ]
    return name_new(result, turned)


def _stubs(design: Design, items: list[Item]) -> set[Id]:
    """The tracks that end at these turnouts, and so must turn with them."""
    chosen = {item.id for item in items}
    turnouts = (item for item in items if isinstance(item, Turnout))
    fed = {track.id: track for t in turnouts for track, _ in fed_ends(design, t)}
    for other in design.turnouts:
        for track_id, _ in track_attachments(other):
            if other.id not in chosen and track_id in fed:
                raise InputError(
                    f"{fed[track_id].name} would have to turn too, but turnout "
                    f"{design.label(other)} holds it. Select the track as well."
                )
    return set(fed)


def _end_for_end(item: Item, twice_middle: Position) -> Item:
    def image(position: Position | None) -> Position | None:
        return None if position is None else twice_middle - position

    if isinstance(item, PointItem):
        item = replace(item, position=image(item.position))
    elif isinstance(item, SpanItem | ControlPoint):
        item = replace(item, start=image(item.end), end=image(item.start))
    match item:
        case Turnout():
            return replace(
                item, from_position=image(item.from_position), to_position=image(item.to_position)
            )
        case Signal():
            return replace(item, direction=item.direction.opposite, side=_OTHER_SIDE[item.side])
        case Track():
            return replace(item, start_kind=item.end_kind, end_kind=item.start_kind)
        case Grade():
            return replace(item, grade_pct=0 - item.grade_pct)
        case SpeedLimit() if item.direction is not None:
            return replace(item, direction=item.direction.opposite)
    return item


def _side_for_side(design: Design, items: list[Item]) -> list[Item]:
    """About the middle of the tracks that stay; with none, about the reference line."""
    moving = {item.id for item in items if isinstance(item, Track)}
    under = {track_id for item in items for track_id, _ in track_attachments(item)} - moving
    offsets = [track.offset_ft for track in design.tracks if track.id in under] or [0]
    twice_middle = min(offsets) + max(offsets)

    def opposite(track_id: Id, position: Position) -> Id:
        track = design.find(Track, track_id)
        if track is None or track_id in moving:
            return track_id
        found = track_at(design, position, twice_middle - track.offset_ft, _TRACK_MATCH_FT)
        if found is None:
            where = design.stationing.mp_text(position)
            raise InputError(f"There is no track opposite {track.name} at {where}.")
        return found.id

    def image(item: Item) -> Item:
        if isinstance(item, OnTrack):
            item = replace(item, track=opposite(item.track, item.position))
        if isinstance(item, Beside):
            return replace(item, offset_ft=round(twice_middle - item.offset_ft, 3))
        match item:
            case Turnout():
                from_track, to_track = (opposite(*foot) for foot in track_attachments(item))
                return replace(item, from_track=from_track, to_track=to_track)
            case Signal():
                return replace(item, side=_OTHER_SIDE[item.side])
            case Curve():
                return replace(item, hand=_OTHER_SIDE[item.hand])
        return item

    return [image(item) for item in items]

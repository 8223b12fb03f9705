"""Adding crossings, platforms and structures."""

import math
from itertools import accumulate

from msgspec.structs import replace

from model.design import Crossing, Design, IdSource, Station, Structure
from model.design.corridor import DEVICE_FIELDS, CrossingKind, StructureKind
from model.design.offsets import track_offsets
from model.edits.bounded import put_checked
from model.edits.names import unused_name
from model.edits.queries import ordered_ends, tracks_across
from model.errors import InputError
from model.units import Position

# Default widths. They are not from any railroad's standard.
_SIDE_PLATFORM_FT, _NARROWEST_PLATFORM_FT, _WIDEST_ISLAND_FT = 12, 6, 40


def add_crossing(
    design: Design,
    position: Position,
    name: str | None = None,
    kind: CrossingKind = "highway",
    counts: tuple[int, ...] = (),
) -> Design:
    """Add a crossing. `counts` are its gates, flashers, cantilevers and pedestrian gates."""
    name = name or unused_name("Crossing ", {crossing.name for crossing in design.crossings})
    crossing = Crossing(id=IdSource(design)(Crossing), name=name, position=position, kind=kind)
    return put_checked(design, replace(crossing, **dict(zip(DEVICE_FIELDS, counts, strict=False))))


def add_platform(
    design: Design,
    start: Position,
    end: Position,
    name: str | None = None,
    *,
    offset_ft: float | None = None,
    width_ft: float | None = None,
) -> Design:
    """Add a platform. With no offset, it serves every track."""
    start, end = ordered_ends(start, end)
    name = name or unused_name("Station ", {station.name for station in design.stations})
    station = Station(id=IdSource(design)(Station), name=name, start=start, end=end)
    return put_checked(design, replace(station, offset_ft=offset_ft, width_ft=width_ft))


def platform_beside(
    design: Design, start: Position, end: Position, toward_ft: float
) -> tuple[float, float]:
    """Return the offset and width of a platform in the room nearest to that offset.

    Its edge just clears a car. Between two tracks it fills the room, unless that is very wide.
    """
    start, end = ordered_ends(start, end)
    if not tracks_across(design, (start + end) // 2):
        raise InputError("There is no track there. Put the platform beside one.")
    edge_ft = math.ceil(design.standard_at(start).limits.sighting.car_width_ft) / 2
    # No platform fits between the offsets that one track has as it shifts.
    taken = [track_offsets(design, track, start, end) for track in design.tracks]
    bands = sorted((min(offsets), max(offsets)) for offsets in taken if offsets)
    lows = [-math.inf, *(high + edge_ft for high in accumulate((b[1] for b in bands), max))]
    highs = [*(low - edge_ft for low, _ in bands), math.inf]
    rooms: list[tuple[float, float]] = []
    for low, high in zip(lows, highs, strict=True):
        if high - low > _WIDEST_ISLAND_FT:
            rooms += [(low, low + _SIDE_PLATFORM_FT), (high - _SIDE_PLATFORM_FT, high)]
        elif high - low >= _NARROWEST_PLATFORM_FT:
            rooms.append((low, high))
    low, high = min(rooms, key=lambda room: max(room[0] - toward_ft, toward_ft - room[1]))
    return round((low + high) / 2, 3), round(high - low, 3)


def add_structure(
    design: Design, kind: StructureKind, start: Position, end: Position, name: str | None = None
) -> Design:
    """Add an overpass, a bridge or a tunnel that takes in every track there."""
    start, end = ordered_ends(start, end)
    name = name or unused_name(f"{kind.capitalize()} ", {s.name for s in design.structures})
    new_id = IdSource(design)(Structure)
    return put_checked(design, Structure(id=new_id, name=name, kind=kind, start=start, end=end))

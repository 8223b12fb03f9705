"""Reads an object's positions, tracks and references from its field types (see `item.py`)."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Annotated, Any, Literal, TypeAlias, TypeVar, get_args, get_origin, get_type_hints

from msgspec import Struct
from msgspec.structs import replace

from model.design.item import Id, Item
from model.units import Direction, Position, line_of

RecordT = TypeVar("RecordT", bound=Struct)
ItemT = TypeVar("ItemT", bound=Item)
Role: TypeAlias = Literal[
    "position",
    "offset",
    "direction",
    "line",
    "track",
    "track name",
    "owner",
    "control point",
    "reference",
]
ID_ROLES: tuple[Role, ...] = ("track", "owner", "control point", "reference")


@cache
def fields_with(kind: type[Struct], *roles: Role) -> tuple[str, ...]:
    """Return the names of the fields whose type has one of these roles."""
    hints = get_type_hints(kind, include_extras=True)
    return tuple(name for name in kind.__struct_fields__ if {*_roles(hints[name])} & {*roles})


def values_with(record: Struct, *roles: Role) -> list[Any]:
    """Return the values of the fields with these roles, with tuples flattened and no blanks."""
    found: list[Any] = []
    for name in fields_with(type(record), *roles):
        value = getattr(record, name)
        found += value if isinstance(value, tuple) else () if value in (None, "") else (value,)
    return found


def positions_of(item: Item) -> list[Position]:
    """Return every position that the object stores."""
    return values_with(item, "position")


def lines_of(item: Item) -> set[int]:
    """Return the numbers of the lines that the object is on. Only a link or a diamond has two."""
    return {*map(line_of, positions_of(item)), *values_with(item, "line")}


def references_of(item: Item) -> list[Id]:
    """Return the id of every object that this one refers to."""
    return values_with(item, *ID_ROLES)


@cache
def attachment_fields(kind: type[Item]) -> tuple[tuple[str, str], ...]:
    """Return each field that names a track, paired with each field for a position on it."""
    return tuple(
        (track, position)
        for track in fields_with(kind, "track")
        for position in fields_with(kind, "position")
        if track.rpartition("_")[0] == position.rpartition("_")[0]
    )


def track_attachments(item: Item) -> list[tuple[Id, Position]]:
    """Return each track that the object stands on, and where."""
    pairs = ((getattr(item, a), getattr(item, b)) for a, b in attachment_fields(type(item)))
    return [(track, position) for track, position in pairs if position is not None]


def with_tracks(item: ItemT, choose: Callable[[Id, list[Position]], Id]) -> ItemT:
    """Return the object on the tracks that `choose` gives for each track and its places there."""
    places: dict[str, list[Position]] = {}
    for track, position in attachment_fields(type(item)):
        if (at := getattr(item, position)) is not None:
            places.setdefault(track, []).append(at)
    chosen = {field: choose(getattr(item, field), on) for field, on in places.items()}
    return replace(item, **chosen) if chosen else item


def with_mapped(record: RecordT, change: Callable[[Any], Any], *roles: Role) -> RecordT:
    """Return the record with `change` applied to each value in the fields with these roles."""
    changed = {}
    for name in fields_with(type(record), *roles):
        value = getattr(record, name)
        if value not in (None, ""):
            changed[name] = tuple(map(change, value)) if isinstance(value, tuple) else change(value)
    return replace(record, **changed)


def _roles(hint: object) -> Iterator[object]:
    if hint is Direction:
        yield "direction"
    elif get_origin(hint) is Annotated:
        yield from get_args(hint)[1:]
    else:
        for part in get_args(hint):
            yield from _roles(part)

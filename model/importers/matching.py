"""Which of a design's objects each row stands for, so that it keeps its id."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import TypeAlias

from model.design import ControlPoint
from model.design.design import Apparatus
from model.errors import InputError
from model.importers.cells.columns import Place
from model.importers.cells.context import Context, place_key
from model.importers.cells.numbers import clean, is_none
from model.importers.rows import Row, lines_of_row
from model.importers.tables import TableSpec
from model.record import Record

_Places: TypeAlias = tuple[int, ...]
_Label: TypeAlias = tuple[tuple[str, ...], tuple[int | None, ...]]  # names, and the line

# Pairing by distance is quadratic, so namesakes past this many pairs are taken in order.
_MOST_PAIRS = 250_000


def match_rows(
    spec: TableSpec, rows: Sequence[Row], old_items: Collection[Record], context: Context
) -> list[Record | None]:
    """Return the object that each row stands for: by line and label, and among namesakes by place.

    Objects without names match only in one place.
    """
    matches: list[Record | None] = [None] * len(rows)
    if not old_items or not rows:
        return matches
    naming = ["name", "control_point"] if issubclass(spec.kind, Apparatus) else ["name"]
    naming = [name for name in naming if name in spec.by_name and name in rows[0].cells]
    places = [c for c in spec.columns if isinstance(c, Place) and c.required]
    # A control point may reach over several lines, so its name alone says which it is.
    line_columns = [] if spec.kind is ControlPoint else spec.line_columns[:1]

    waiting: dict[_Label, dict[_Places, list[Record]]] = {}
    for item in old_items:
        names = tuple(_key(spec.by_name[name].text(item, context)) for name in naming)
        label = names, tuple(column.number_of(item) for column in line_columns)
        place = tuple(sorted(getattr(item, column.fields[0]) for column in places))
        waiting.setdefault(label, {}).setdefault(place, []).append(item)

    moved: dict[_Label, list[tuple[int, _Places]]] = {}
    for index, row in enumerate(rows):
        try:
            lines = lines_of_row(spec, row.cells, context)
        except InputError:  # it is reported when the row is read
            continue
        names = tuple(_key(row.cells.get(name, "")) for name in naming)
        label = names, tuple(lines[column.name] for column in line_columns)
        on_lines = [(column, lines[spec.line_column_of[column.name]]) for column in places]
        place = _places_of(row, on_lines, context)
        if same := waiting.get(label, {}).get(place):
            matches[index] = same.pop(_likest(spec, row, same, context))
        elif any(names):
            moved.setdefault(label, []).append((index, place))

    for label, strays in moved.items():
        left = [(at, item) for at, items in waiting.get(label, {}).items() for item in items]
        for index, old_index in _nearest_pairs([at for _, at in strays], [at for at, _ in left]):
            matches[strays[index][0]] = left[old_index][1]
    return matches


def _key(name: str) -> str:
    """A dash is an empty cell, and `CP Palm` is Palm."""
    name = clean(name)
    return "" if is_none(name) else place_key(name)


def _likest(spec: TableSpec, row: Row, items: list[Record], context: Context) -> int:
    """Two tracks' speed limits, for one, can differ in nothing but their other cells."""
    if len(items) == 1:
        return 0
    differences = [
        sum(spec.by_name[name].text(item, context) != text for name, text in row.cells.items())
        for item in items[:16]
    ]
    return differences.index(min(differences))


def _places_of(row: Row, columns: list[tuple[Place, int]], context: Context) -> _Places:
    with suppress(InputError):  # it is reported when the row is read
        places = []
        for column, line in columns:
            context.line = line
            places.append(column.parse(column.cleaned(row.cells.get(column.name, "")), context))
        return tuple(sorted(places))
    return ()


def _nearest_pairs(new: list[_Places], old: list[_Places]) -> list[tuple[int, int]]:
    if len(new) * len(old) > _MOST_PAIRS:
        return [(index, index) for index in range(min(len(new), len(old)))]
    by_distance = sorted(
        (sum(abs(a - b) for a, b in zip(here, there, strict=False)), index, old_index)
        for index, here in enumerate(new)
        for old_index, there in enumerate(old)
    )
    pairs: dict[int, int] = {}
    taken = set()
    for _, index, old_index in by_distance:
        if index not in pairs and old_index not in taken:
            pairs[index] = old_index
            taken.add(old_index)
    return list(pairs.items())

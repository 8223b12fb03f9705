"""Matches rows to a design's objects, so that each object keeps its id."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import TypeAlias

from model.design import ControlPoint
from model.design.design import Apparatus
from model.errors import InputError
from model.importers.cells.columns import PositionColumn
from model.importers.cells.context import Context, control_point_key
from model.importers.cells.number_text import means_blank, strip_invisible
from model.importers.tables import TableSpec
from model.importers.text_rows import TextRow, lines_of_row
from model.record import Record

_Places: TypeAlias = tuple[int, ...]
_Label: TypeAlias = tuple[tuple[str, ...], tuple[int | None, ...]]  # names, and the line

# Pairing by distance is quadratic, so past this many pairs the objects are taken in order.
_MOST_PAIRS = 250_000


def match_rows(
    spec: TableSpec, rows: Sequence[TextRow], old_items: Collection[Record], context: Context
) -> list[Record | None]:
    """Return the object that each row stands for, or None for a new one.

    Rows match by line and name, and among objects of one name by distance. An object with no name
    matches only at the same position.
    """
    matches: list[Record | None] = [None] * len(rows)
    if not old_items or not rows:
        return matches
    naming = ["name", "control_point"] if issubclass(spec.kind, Apparatus) else ["name"]
    naming = [name for name in naming if name in spec.by_name and name in rows[0].cells]
    places = [c for c in spec.columns if isinstance(c, PositionColumn) and c.required]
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
            matches[index] = same.pop(_most_similar(spec, row, same, context))
        elif any(names):
            moved.setdefault(label, []).append((index, place))

    for label, unmatched in moved.items():
        left = [(at, item) for at, items in waiting.get(label, {}).items() for item in items]
        for index, old_index in _nearest_pairs([at for _, at in unmatched], [at for at, _ in left]):
            matches[unmatched[index][0]] = left[old_index][1]
    return matches


def _key(name: str) -> str:
    """Return the name's key for matching. A dash is blank, and `CP Palm` is Palm."""
    name = strip_invisible(name)
    return "" if means_blank(name) else control_point_key(name)


def _most_similar(spec: TableSpec, row: TextRow, items: list[Record], context: Context) -> int:
    """Return the index of the object whose cells differ least from the row's.

    Two tracks' speed limits, for example, may have the same positions and no name.
    """
    if len(items) == 1:
        return 0
    differences = [
        sum(spec.by_name[name].text(item, context) != text for name, text in row.cells.items())
        for item in items[:16]
    ]
    return differences.index(min(differences))


def _places_of(
    row: TextRow, columns: list[tuple[PositionColumn, int]], context: Context
) -> _Places:
    """Return the row's positions in order, or () if one cannot be read."""
    with suppress(InputError):  # it is reported when the row is read
        places = []
        for column, line in columns:
            context.line = line
            places.append(column.parse(column.cleaned(row.cells.get(column.name, "")), context))
        return tuple(sorted(places))
    return ()


def _nearest_pairs(new: list[_Places], old: list[_Places]) -> list[tuple[int, int]]:
    """Return pairs of indexes into `new` and `old`, nearest first, using each once."""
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

"""Applies typed and pasted cells to a design, for the grids and the inspector."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from msgspec.structs import asdict, replace

from model.design import ControlPoint, Design, Id, Item, Signal, Turnout, put
from model.edits.changing import change_each
from model.edits.moving import resized_turnout
from model.edits.names import apply_standard_names
from model.errors import InputError
from model.importers.cells.context import Context
from model.importers.tables import TableSpec
from model.importers.text_rows import read_cells, read_item
from model.storage.limits import MAX_TEXT_LENGTH

# Required columns that a new row may leave blank, because they follow from the others.
_IMPLIED: dict[type, tuple[str, ...]] = {Signal: ("name", "kind"), Turnout: ("name", "to_mp")}
_UNNAMED = "?"


class RowEdit(NamedTuple):
    """The cells typed into one row of a table."""

    item: Id | None  # None adds an object
    cells: Mapping[str, str]  # by column name
    where: str = ""  # starts each of its problems


def missing_columns(spec: TableSpec, cells: Mapping[str, str]) -> list[str]:
    """Return the columns that a new row with these cells still needs."""
    implied = _IMPLIED.get(spec.kind, ())
    return [name for name in spec.missing(cells) if name not in implied]


def write_rows(design: Design, spec: TableSpec, rows: Sequence[RowEdit]) -> Design:
    """Apply all the rows, or raise InputError with every problem. Dependent objects follow."""
    context = Context(design)
    changes: dict[Id, dict[str, Any]] = {}
    new: list[Item] = []
    problems: list[str] = []
    for row in rows:
        try:
            if any(len(text) > MAX_TEXT_LENGTH for text in row.cells.values()):
                raise InputError(f"A cell holds at most {MAX_TEXT_LENGTH:,} characters.")
            if row.item is None:
                new.append(_new_item(spec, row.cells, context))
            elif (old := design.by_id.get(row.item)) is not None:
                changes[old.id] = _changed_fields(spec, row.cells, context, old)
        except InputError as error:
            problems += [f"{row.where}{problem}" for problem in error.problems]
    if problems:
        raise InputError(*dict.fromkeys(problems))
    result = put(change_each(context.design, changes), *new)
    if spec.kind is ControlPoint:
        _require_distinct_names(design, result)
    return apply_standard_names(
        result, (item.id for item in new if getattr(item, "name", "") == _UNNAMED)
    )


def _changed_fields(
    spec: TableSpec, cells: Mapping[str, str], context: Context, old: Item
) -> dict[str, Any]:
    """Return the fields of `old` that the cells change, with their new values."""
    before, after = asdict(old), read_cells(spec, cells, context, old)
    changed = {key: value for key, value in after.items() if value != before[key]}
    if {"start", "end"} <= changed.keys() and not {"from_mp", "to_mp"} <= cells.keys():
        column = "from_mp" if "from_mp" in cells else "to_mp"
        raise InputError(f"{column}: that is beyond the other end. Change the other end first.")
    if isinstance(old, Turnout) and "to_mp" in cells:
        changed["to_position"] = after["to_position"]
    return changed


def _new_item(spec: TableSpec, cells: Mapping[str, str], context: Context) -> Item:
    """Return the object for a new row, with its implied cells filled in."""
    given = {name: text for name, text in cells.items() if text.strip()}
    implied = {
        "name": _UNNAMED,
        "kind": "absolute" if "control_point" in given else "automatic",
        "to_mp": given.get("from_mp", ""),
    }
    filled = {name: implied[name] for name in _IMPLIED.get(spec.kind, ())} | given
    item = read_item(spec, filled, context)
    assert isinstance(item, Item)
    if isinstance(item, Turnout) and "to_mp" not in given:
        # It runs toward increasing mileposts, unless its other track ends too soon.
        onward = resized_turnout(context.design, item)
        length = onward.to_position - item.from_position
        end = getattr(context.design.by_id[item.to_track], "end", onward.to_position)
        return (
            onward
            if onward.to_position <= end
            else replace(item, to_position=item.from_position - length)
        )
    return item


def _require_distinct_names(before: Design, after: Design) -> None:
    """Raise InputError if the edit repeats a control point's name, by which tables know it."""
    names = [control_point.name for control_point in after.control_points]
    old_names = [control_point.name for control_point in before.control_points]
    for name in set(names):
        if names.count(name) > max(1, old_names.count(name)):
            raise InputError(f"name: there is a control point named {name} already. Use another.")

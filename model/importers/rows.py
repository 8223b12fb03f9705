"""Rows of text under known column names, and the fields that they give."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import msgspec

from model.design import Item
from model.errors import InputError
from model.importers.cells.columns import Column, Fields
from model.importers.cells.context import Context
from model.importers.cells.numbers import DecimalMark, is_none
from model.importers.cells.references import TrackAt
from model.importers.tables import TableSpec
from model.record import Record

_SPEEDS = "passenger_mph", "freight_mph"
_P, _F = r"(?:p|psgr|pass)?[ -]?(?P<first>[\d.]+) ?p?", r"(?:f|frt)?[ -]?(?P<second>[\d.]+) ?f?"
_PAIRS = (
    (*_SPEEDS, re.compile(rf"(?i)(?!-){_P} ?[/-] ?{_F}(?: ?mph)?")),
    (*_SPEEDS, re.compile(rf"(?i)(?=.*f.*/.*p(?!h)){_F} ?/ ?{_P}(?: ?mph)?")),
    (*_SPEEDS, re.compile(rf"(?i){_P} ?/ ?-*(?P<second>)")),
    ("degree", "hand", re.compile(r"(?i)(?P<first>\d.*?) ?(?P<second>[lr])(?:[th]|eft|ight)?\.?")),
)


@dataclass(frozen=True, slots=True)
class Row:
    number: int  # as the spreadsheet counts
    cells: Mapping[str, str]  # by column name; a column that is left out is left as it was


@dataclass(frozen=True, slots=True)
class TextTable:
    name: str  # one of TABLES
    source: str  # the file, for messages
    rows: list[Row]
    mark: DecimalMark | None = None
    folder: Path | None = None
    row_noun: str = "row"

    def where(self, row: Row) -> str:
        return f"{self.source}, {self.row_noun} {row.number}"


def read_cells(
    spec: TableSpec, cells: Mapping[str, str], context: Context, old: Record | None = None
) -> Fields:
    """All the fields of one object but a new one's id. Each problem starts with its column.

    `old` gives the fields that have no cell, and those whose cell says what it said already.
    """
    fields: Fields = msgspec.structs.asdict(old) if old else dict(_defaults(spec.kind))
    cells = _with_pairs_split(cells)
    errors: list[tuple[str, InputError]] = []
    for column in spec.reading_order:
        text = cells.get(column.name)
        if not (text or old or column.required):
            continue
        try:
            if old is None or (text is not None and not _says(column, text, old, context)):
                fields |= _read_cell(spec, column, column.checked(text or ""), context, fields)
            elif isinstance(column, TrackAt) and (name := column.text(old, context)):
                fields |= column.read(name, context, fields)  # it may have moved to a namesake
        except InputError as error:
            errors.append((column.name, error))
    if errors:
        raise InputError(*(f"{name}: {each}" for name, error in errors for each in error.problems))
    return _in_order(fields, was_empty=old is not None and _is_empty(msgspec.structs.asdict(old)))


def read_item(
    spec: TableSpec, cells: Mapping[str, str], context: Context, old: Record | None = None
) -> Record:
    """One object from one row: `old` with those cells changed, or a new one."""
    fields = read_cells(spec, cells, context, old)
    if old is None and issubclass(spec.kind, Item):
        fields["id"] = context.new_id(spec.kind)
    return spec.kind(**fields)


def _says(column: Column, text: str, old: Record, context: Context) -> bool:
    return column.cleaned(text) == column.cleaned(column.text(old, context))


def _with_pairs_split(cells: Mapping[str, str]) -> Mapping[str, str]:
    """`79/50` is two speeds, and `2°30' L` a degree and a hand."""
    for first, second, pattern in _PAIRS:
        text = cells.get(first)
        found = pattern.fullmatch(text[:80].strip()) if text and not text.isdigit() else None
        if found is None:
            continue
        given = cells.get(second, "").strip()
        if given and given.lower()[: len(found["second"])] != found["second"].lower():
            raise InputError(f"{first}: {found[0]!r} disagrees with {second}. Correct one of them.")
        cells = {**cells, first: found["first"], second: given or found["second"]}
    return cells


def _read_cell(spec: TableSpec, column: Column, text: str, context: Context, row: Fields) -> Fields:
    # Only a column of plain text takes a dash or N/A at its word. NA can be a tower's name.
    is_blank = is_none(text) or (column.numeric and text.lower() in ("na", "null", "nil"))
    if text and not (is_blank and not column.required and type(column) is not Column):
        return column.read(text, context, row)
    if column.required:
        raise InputError("the cell is empty. Fill it in.")
    return {name: _defaults(spec.kind)[name] for name in column.fields}


@cache
def _defaults(kind: type[Record]) -> Fields:
    fields = msgspec.structs.fields(kind)
    return {each.name: each.default for each in fields if each.default is not msgspec.NODEFAULT}


def _is_empty(fields: Fields) -> bool:
    return fields.get("start") is not None and fields["start"] == fields["end"]


def _in_order(fields: Fields, *, was_empty: bool) -> Fields:
    """A range from high to low is the same stretch."""
    if _is_empty(fields) and not was_empty:
        raise InputError("to_mp: it is the same place as from_mp. Give the other end.")
    start, end = fields.get("start"), fields.get("end")
    if start is not None and end is not None and start > end:
        fields.update(start=end, end=start)
        if "start_kind" in fields:
            fields.update(start_kind=fields["end_kind"], end_kind=fields["start_kind"])
    return fields

"""Rows of text under known column names, and the fields that they give."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import msgspec

from model.design import Item, ReferenceLine
from model.errors import InputError
from model.importers.cells.columns import Fields, InputColumn
from model.importers.cells.context import Context
from model.importers.cells.number_text import DecimalMark, means_blank
from model.importers.cells.references import TrackAt
from model.importers.tables import TableSpec
from model.record import Record

_SPEEDS = "passenger_mph", "freight_mph"
_P, _F = r"(?:p|psgr|pass)?[ -]?(?P<first>[\d.]+) ?p?", r"(?:f|frt)?[ -]?(?P<second>[\d.]+) ?f?"
_PAIRS = (
    (*_SPEEDS, re.compile(rf"(?i)(?!-){_P} ?[/-] ?{_F}(?: ?mph)?")),
    (*_SPEEDS, re.compile(rf"(?i)(?=.*f.*/.*p(?!h)){_F} ?/ ?{_P}(?: ?mph)?")),
    (*_SPEEDS, re.compile(rf"(?i){_P} ?/ ?-*(?P<second>)")),
    (*_SPEEDS, re.compile(rf"(?i)(?P<first>)(?:-* ?/ ?|(?=.*f)){_F}(?: ?mph)?")),
    ("degree", "hand", re.compile(r"(?i)(?P<first>\d.*?) ?(?P<second>[lr])(?:[th]|eft|ight)?\.?")),
)


@dataclass(frozen=True, slots=True)
class TextRow:
    """One row of a table, as text."""

    number: int  # as the spreadsheet counts
    cells: Mapping[str, str]  # by column name; a column that is left out is left as it was


@dataclass(frozen=True, slots=True)
class TextTable:
    """The rows of one input table as text, with their source and how they are to be read."""

    name: str  # one of TABLES
    source: str  # the file, for messages
    rows: list[TextRow]
    mark: DecimalMark | None = None
    folder: Path | None = None
    row_noun: str = "row"
    line: str | None = None  # the one line that it is for, or None for all; "" is the first
    has_line_column: bool = False
    has_phase_column: bool = False  # built or removed
    makes_lines: bool = False  # a name that is new in its line column makes a line

    def where(self, row: TextRow) -> str:
        """Return the file and row, to begin a message."""
        return f"{self.source}, {self.row_noun} {row.number}"


def read_cells(
    spec: TableSpec, cells: Mapping[str, str], context: Context, old: Record | None = None
) -> Fields:
    """Return the fields of the row's object, except a new one's id.

    `old` gives the fields whose cells are absent or unchanged. If its line changes, it keeps its
    mileposts and the names of its tracks. Raise InputError with a problem for each bad cell.
    """
    fields: Fields = msgspec.structs.asdict(old) if old else dict(_defaults(spec.kind))
    cells = _with_pairs_split(cells)
    lines = lines_of_row(spec, cells, context, old)
    moved = [c.name for c in spec.line_columns if c.number_of(old) != lines[c.name]] if old else ()
    if "line" in fields:
        fields["line"] = lines["line"]
    errors: list[tuple[str, InputError]] = []
    for column in spec.reading_order:
        text = cells.get(column.name)
        if not (text or old or column.required):
            continue
        line_column = spec.line_column_of.get(column.name, "")
        context.line = lines.get(line_column, 0)
        try:
            if old is not None and line_column in moved:
                text = column.text(old, context) if text is None else text
                fields |= _read_cell(spec, column, column.checked(text), context, fields)
            elif old is None or (
                text is not None and not _is_unchanged(column, text, old, context)
            ):
                fields |= _read_cell(spec, column, column.checked(text or ""), context, fields)
            elif isinstance(column, TrackAt) and context.tracks_named(column.text(old, context)):
                # It may have moved onto another track of the same name.
                fields |= column.read(column.text(old, context), context, fields)
        except InputError as error:
            errors.append((column.name, error))
    if spec.one_of and not errors and all(fields[name] is None for name in spec.one_of):
        remedy = f"the cell is empty. Fill it in, or {' or '.join(spec.one_of[1:])}."
        errors.append((spec.one_of[0], InputError(remedy)))
    if errors:
        raise InputError(*(f"{name}: {each}" for name, error in errors for each in error.problems))
    return _with_ends_in_order(
        fields, was_empty=old is not None and _is_empty(msgspec.structs.asdict(old))
    )


def read_item(
    spec: TableSpec, cells: Mapping[str, str], context: Context, old: Record | None = None
) -> Record:
    """Return one object from one row: `old` with those cells changed, or a new one."""
    fields = read_cells(spec, cells, context, old)
    if old is None and issubclass(spec.kind, Item):
        fields["id"] = context.new_id(spec.kind)
    if old is None and spec.kind is ReferenceLine:
        fields["number"] = context.new_line_number()
    return spec.kind(**fields)


def lines_of_row(
    spec: TableSpec, cells: Mapping[str, str], context: Context, old: Record | None = None
) -> dict[str, int]:
    """Return the number of the line that each of the table's line columns stands for in the row.

    With no cell, that is the line that `old` is on, or else the row's own line.
    """
    lines: dict[str, int] = {}
    for column in spec.line_columns:
        text = cells.get(column.name)
        if text is None:
            number = None if old is None else column.number_of(old)
            lines[column.name] = (
                lines.get("line", context.default_line) if number is None else number
            )
            continue
        try:
            lines[column.name] = column.parse(text and column.checked(text), context)
        except InputError as error:
            raise InputError(*(f"{column.name}: {each}" for each in error.problems)) from error
    return lines


def check_draft(spec: TableSpec, cells: Mapping[str, str], context: Context) -> None:
    """Raise InputError if any cell of a partly typed row cannot be read.

    Until its line is typed, a cell may be right for any line.
    """
    lines = lines_of_row(spec, cells, context)
    for name, text in cells.items():
        line_column = spec.line_column_of.get(name)
        is_open = line_column is not None and line_column not in cells
        errors = []
        for number in (
            context.design.lines_by_number if is_open else [lines.get(line_column or "", 0)]
        ):
            context.line = number
            try:
                spec.by_name[name].read(text.strip(), context, {})
                break
            except InputError as error:
                errors.append(error)
        else:
            raise InputError(f"{name}: {errors[0]}")


def _is_unchanged(column: InputColumn, text: str, old: Record, context: Context) -> bool:
    return column.cleaned(text) == column.cleaned(column.text(old, context))


def _with_pairs_split(cells: Mapping[str, str]) -> Mapping[str, str]:
    """Return the cells with `79/50` split into two speeds, and `2°30' L` into two cells."""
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


def _read_cell(
    spec: TableSpec, column: InputColumn, text: str, context: Context, row: Fields
) -> Fields:
    """Return the fields that a cell sets, or their defaults if it is blank."""
    # A dash or N/A is a blank, except in a column of plain text. NA can be a tower's name.
    is_blank = means_blank(text) or (column.numeric and text.lower() in ("na", "null", "nil"))
    if text and not (is_blank and not column.required and type(column) is not InputColumn):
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


def _with_ends_in_order(fields: Fields, *, was_empty: bool) -> Fields:
    """Return the fields with the lower end first. Raise InputError for a zero length."""
    if "position" in fields and fields.get("end") is not None:  # a device with a length
        low, high = sorted((fields["position"], fields["end"]))
        return fields | {"position": low, "end": high}
    if _is_empty(fields) and not was_empty:
        raise InputError("to_mp: it is the same place as from_mp. Give the other end.")
    start, end = fields.get("start"), fields.get("end")
    if start is not None and end is not None and start > end:
        fields.update(start=end, end=start)
        if "start_kind" in fields:
            fields.update(start_kind=fields["end_kind"], end_kind=fields["start_kind"])
    return fields

"""Reads XLSX workbooks, Strict ones too.

openpyxl reads the list of sheets and the styles. The cells come from `xlsx_parts`.
"""

import io
from collections.abc import Callable
from datetime import datetime
from functools import cache
from typing import Any, NamedTuple
from zipfile import ZipFile

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils.datetime import from_excel, from_ISO8601
from openpyxl.utils.escape import unescape

from model.checkpoints import checkpoint
from model.importers.cells.mangled import UNCALCULATED
from model.importers.files.cell_formats import formatted_value
from model.importers.files.grid import check_limits
from model.importers.files.worksheet import FontRun, Worksheet
from model.importers.files.xlsx_parts import WorkbookPart, WorkbookParts

# Strict XLSX is the same markup under other namespaces, which openpyxl does not know.
_STRICT = b"http://purl.oclc.org/ooxml/"
_TRANSITIONAL = {
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"officeDocument/relationships": b"officeDocument/2006/relationships",
    b"officeDocument/": b"officeDocument/2006/",
    b"drawingml/": b"drawingml/2006/",
}


class _CellStyle(NamedTuple):
    number_format: str
    is_date: bool
    is_struck: bool


def read_xlsx(archive: ZipFile, source: str) -> list[Worksheet]:
    """Return the worksheets of the open file."""
    parts = WorkbookParts(archive, source)
    copy = _without_cells(archive, parts)
    book = openpyxl.load_workbook(copy, read_only=True, keep_links=False)
    sheets = [(sheet, parts.sheet(sheet.title)) for sheet in book.worksheets]
    check_limits(source, 0, 0, sum(part.last_row * part.last_column for _, part in sheets))

    @cache
    def style_of(number: int) -> _CellStyle:
        cell = ReadOnlyCell(sheets[0][0], 1, 1, None, style_id=number)
        is_struck = cell.has_style and bool(cell.font.strike)
        return _CellStyle(cell.number_format, is_date_format(cell.number_format), is_struck)

    strings = parts.shared_strings()
    return [_worksheet(sheet, part, strings, style_of) for sheet, part in sheets if part.last_row]


def _without_cells(archive: ZipFile, parts: WorkbookParts) -> io.BytesIO:
    """Return a copy for openpyxl: in the usual namespaces, with no cells or shared strings."""
    packed = io.BytesIO()
    with ZipFile(packed, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            if name in parts.by_name and parts.by_name[name].root in ("worksheet", "sst"):
                copy.writestr(name, "<empty/>")
                continue
            data = archive.read(name).replace(b' conformance="strict"', b"")
            for old, new in _TRANSITIONAL.items():
                data = data.replace(_STRICT + old, b"http://schemas.openxmlformats.org/" + new)
            copy.writestr(name, data)
    return packed


def _worksheet(
    sheet: Any,
    part: WorkbookPart,
    strings: list[list[FontRun]],
    style_of: Callable[[int], _CellStyle],
) -> Worksheet:
    """Return the sheet with its stored cells turned into text."""
    found, epoch = part.found, sheet.parent.epoch
    found.title, found.is_hidden = sheet.title, sheet.sheet_state != "visible"
    found.rows = [[""] * part.last_column for _ in range(part.last_row)]
    for row, column, kind, style_number, value in part.cells:
        checkpoint()
        style = style_of(style_number)
        if isinstance(value, list):
            runs = value
        elif kind == "s":
            runs = strings[int(value)]
        else:
            text = found.rows[row][column] = _value_text(value, kind, style, epoch)
            if not style.is_struck:
                continue
            runs = [FontRun(text)]
        first = runs[0]
        if style.is_struck:  # later runs carry fonts of their own
            runs = [first := first._replace(struck=True), *runs[1:]]
        if len(runs) > 1 or first.raised or first.struck:
            found.runs[row, column] = runs
            found.rows[row][column] = "".join(run.text for run in runs)
        else:
            found.rows[row][column] = first.text
    return found


def _value_text(value: str, kind: str, style: _CellStyle, epoch: datetime) -> str:
    """Return a stored value as Excel shows it. `kind` is the cell's type in the file."""
    if not value:
        return UNCALCULATED
    if kind == "b":
        return str(bool(int(value)))
    if kind == "d":
        return formatted_value(from_ISO8601(value), None)
    if kind != "n":
        return unescape(value)
    number = int(value) if value.isdigit() else float(value)
    if not style.is_date:
        return formatted_value(number, style.number_format)
    try:
        return formatted_value(
            from_excel(number, epoch, is_timedelta_format(style.number_format)), None
        )
    except (OverflowError, ValueError):
        return "#VALUE!"

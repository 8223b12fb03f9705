"""Reads Excel 97-2003 workbooks with xlrd."""

import io
from itertools import pairwise
from pathlib import Path
from typing import Any

import xlrd
from xlrd.biffh import XLRDError

from model.checkpoints import checkpoint
from model.errors import InputError
from model.importers.files.cell_formats import formatted_value
from model.importers.files.grid import check_limits
from model.importers.files.worksheet import FontRun, Worksheet

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def read_xls(path: Path) -> list[Worksheet]:
    """Return the worksheets. They are loaded one at a time, so that the limits hold."""
    data = path.read_bytes()
    try:
        book = xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
    except XLRDError as error:
        if _ENCRYPTED in data or "encrypted" in str(error):
            raise InputError(
                f"{path}: the workbook is password-protected. Save a copy with no password."
            ) from error
        raise
    sheets, cells = [], 0
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        cells += sum(map(sheet.row_len, range(sheet.nrows)))
        check_limits(str(path), 0, 0, cells)
        sheets.append(_worksheet(book, sheet))
        book.unload_sheet(index)
    return sheets


def _worksheet(book: Any, sheet: Any) -> Worksheet:
    found = Worksheet(
        sheet.name,
        is_hidden=sheet.visibility != 0,
        merged=[
            (top, left, end - top, right - left) for top, end, left, right in sheet.merged_cells
        ],
        hidden_rows={row for row, info in sheet.rowinfo_map.items() if info.hidden},
        hidden_columns={column for column, info in sheet.colinfo_map.items() if info.hidden},
        comments=[(row, note.text) for (row, _), note in sheet.cell_note_map.items()],
    )
    for row in range(sheet.nrows):
        checkpoint()
        texts = []
        for column, cell in enumerate(sheet.row(row)):
            texts.append(text := _text(book, cell))
            if not text:
                continue
            changes = sheet.rich_text_runlist_map.get((row, column), [])
            fonts = [(0, book.xf_list[cell.xf_index].font_index), *changes, (len(text), 0)]
            runs = [
                _run(text[start:end], book.font_list[font])
                for (start, font), (end, _) in pairwise(fonts)
            ]
            if any(run.raised or run.struck for run in runs):
                found.runs[row, column] = runs
        while texts and not texts[-1]:
            texts.pop()
        found.rows.append(texts)
    return found


def _run(text: str, font: Any) -> FontRun:
    return FontRun(text, raised=font.escapement != 0, struck=bool(font.struck_out))


def _text(book: Any, cell: Any) -> str:
    """Return the cell as Excel shows it."""
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return formatted_value(cell.value, style and style.format_str)
        case xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return formatted_value(moment.time() if cell.value < 1 else moment, None)
        case xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        case xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
    return str(cell.value)

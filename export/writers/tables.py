"""A table as CSV, XLSX or JSON. Text stays text: a spreadsheet never runs it as a formula."""

import csv
import io
import json
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TextIO

from export.tables.table_data import CellValue, Table
from model.errors import InputError
from model.importers.files.formulas import escape_formula
from model.storage import atomic
from model.storage.file import refuse_design_as_output

SUFFIXES = (".csv", ".xlsx", ".json")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_WIDEST_COLUMN = 60


def write_table(table: Table, path: Path) -> None:
    """Write the table in the format that the file's ending names."""
    data = table_bytes(table, path)
    refuse_design_as_output(path)
    atomic.write_bytes(path, data)


def table_bytes(table: Table, path: Path) -> bytes:
    """Return the table in the format that the path's ending names."""
    match path.suffix.lower():
        case ".csv":
            stream = io.StringIO()
            write_csv(table, stream)
            text = stream.getvalue()
            # Without a byte-order mark, Excel reads anything past ASCII in the local code page.
            return text.encode("ascii" if text.isascii() else "utf-8-sig")
        case ".xlsx":
            try:
                return workbook_bytes([table])
            except OSError as error:  # openpyxl makes each worksheet in a temporary file
                raise InputError(
                    f"{path}: cannot be written ({error.strerror or error}). Make room on the "
                    "disk that holds temporary files, or write the table as CSV."
                ) from error
        case ".json":
            objects = (
                dict(zip(table.columns, map(_finite, row), strict=True)) for row in table.rows
            )
            lines = ",\n".join("  " + json.dumps(each, ensure_ascii=False) for each in objects)
            return (f"[\n{lines}\n]\n" if lines else "[]\n").encode()
    raise InputError(
        f"{path}: that is not a format for a table. End the name in {', '.join(SUFFIXES)}."
    )


def write_csv(table: Table, stream: TextIO) -> None:
    """Write the table as CSV, with text that looks like a formula made harmless."""
    for row in (table.columns, *table.rows):
        cells = [escape_formula(cell) if isinstance(cell, str) else cell for cell in row]
        # The csv module quotes a carriage return only if its own line ending has one.
        line = io.StringIO()
        csv.writer(line).writerow(cells)
        stream.write(line.getvalue().removesuffix("\r\n") + "\n")


def workbook_bytes(tables: Sequence[Table]) -> bytes:
    """Return an XLSX file with one worksheet for each table. A full disk raises OSError."""
    from openpyxl import Workbook

    workbook, stream = Workbook(write_only=True), io.BytesIO()
    try:
        _add_worksheets(workbook, tables)
        workbook.save(stream)
    except Exception as error:
        for sheet in workbook.worksheets:
            with suppress(Exception):  # or it fails again, with a traceback, when it is collected
                sheet.close()
        # openpyxl writes through lxml if that is installed, which has its own error for a disk.
        if type(error).__name__ == "SerialisationError" and str(error).startswith("IO_"):
            raise OSError(str(error).removeprefix("IO_")) from error
        raise
    return stream.getvalue()


def _add_worksheets(workbook: Any, tables: Sequence[Table]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    bold = Font(bold=True)
    for table in tables:
        sheet = workbook.create_sheet(re.sub(r"[\\/*?:\[\]]", "-", table.name)[:31] or "table")
        sheet.freeze_panes = "A2"
        for number, column in enumerate(zip(table.columns, *table.rows, strict=True), 1):
            widest = max(len(str(cell)) for cell in column)
            sheet.column_dimensions[get_column_letter(number)].width = min(
                widest + 3, _WIDEST_COLUMN
            )
        for row in (table.columns, *table.rows):
            cells = []
            for value in map(_finite, row):
                text = _NOT_IN_XML.sub(" ", value) if isinstance(value, str) else None
                cell = WriteOnlyCell(sheet, value if text is None else text)
                if text is not None:
                    cell.data_type, cell.number_format = "s", "@"  # still text after an edit
                if row is table.columns:
                    cell.font = bold
                cells.append(cell)
            sheet.append(cells)


def _finite(cell: CellValue) -> CellValue:
    """Return a cell with infinity as text, as neither JSON nor a worksheet has such a number."""
    return str(cell) if isinstance(cell, float) and not math.isfinite(cell) else cell

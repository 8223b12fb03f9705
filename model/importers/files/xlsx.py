"""XLSX workbooks, Strict ones too, by openpyxl."""

import io
from typing import Any
from zipfile import ZipFile

import openpyxl

from model.checkpoints import checkpoint
from model.importers.cells.mangled import UNCALCULATED
from model.importers.files.cell_formats import shown
from model.importers.files.grid import check_extent
from model.importers.files.worksheet import Run, Worksheet
from model.importers.files.xlsx_survey import PartSurvey, WorkbookSurvey

# Strict XLSX is the same markup under other namespaces, which openpyxl does not know.
_STRICT = b"http://purl.oclc.org/ooxml/"
_TRANSITIONAL = {
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"officeDocument/relationships": b"officeDocument/2006/relationships",
    b"officeDocument/": b"officeDocument/2006/",
    b"drawingml/": b"drawingml/2006/",
}


def read_xlsx(archive: ZipFile, source: str) -> list[Worksheet]:
    """Return the worksheets of the open file."""
    survey = WorkbookSurvey(archive, source)
    copy = _for_openpyxl(archive)
    book = openpyxl.load_workbook(copy, read_only=True, data_only=True, keep_links=False)
    parts = [(sheet, survey.sheet(sheet.title)) for sheet in book.worksheets]
    check_extent(source, 0, 0, sum(part.last_row * part.last_column for _, part in parts))
    return [_worksheet(sheet, part) for sheet, part in parts if part.last_row]


def _for_openpyxl(archive: ZipFile) -> io.BytesIO:
    """Return a copy in the usual namespaces, with sizes: a sheet with none is parsed twice."""
    packed = io.BytesIO()
    with ZipFile(packed, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            data = archive.read(name).replace(b' conformance="strict"', b"")
            for old, new in _TRANSITIONAL.items():
                data = data.replace(_STRICT + old, b"http://schemas.openxmlformats.org/" + new)
            if b"<dimension" not in data:
                data = data.replace(b"<sheetData>", b'<dimension ref="A1"/><sheetData>', 1)
            copy.writestr(name, data)
    return packed


def _worksheet(sheet: Any, survey: PartSurvey) -> Worksheet:
    found = survey.found
    found.title, found.is_hidden = sheet.title, sheet.sheet_state != "visible"
    for row, cells in enumerate(
        sheet.iter_rows(max_row=survey.last_row, max_col=survey.last_column)
    ):
        checkpoint()
        texts = [""] * len(cells)
        found.rows.append(texts)
        for column, cell in enumerate(cells):
            if (value := cell.value) is None:
                continue
            has_style = cell.has_style
            texts[column] = shown(value, cell.number_format if has_style else None)
            if has_style and cell.font.strike:
                runs = found.runs.setdefault((row, column), [Run(texts[column])])
                runs[0] = runs[0]._replace(struck=True)  # later runs carry fonts of their own
    for row, column in survey.uncalculated:
        found.rows[row][column] = UNCALCULATED
    return found

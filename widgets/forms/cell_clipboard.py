"""Blocks of cells on the clipboard, as spreadsheets exchange them."""

import csv
import html
import io
from collections.abc import Sequence

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from model.errors import InputError
from model.importers.files.formulas import escape_formula, unescape_formula

# Without these, Excel and LibreOffice take signal 13-1 for a day in January.
_AS_TEXT = ' style="mso-number-format:\'\\@\'" sdnum="1033;0;@"'


def copy_cells(rows: Sequence[Sequence[str]], numeric: Sequence[bool]) -> None:
    """Put rows on the clipboard as text and as HTML. `numeric` says which columns are numbers."""
    text = io.StringIO()
    csv.writer(text, dialect="excel-tab", lineterminator="\n").writerows(
        [escape_formula(cell) for cell in row] for row in rows
    )
    lines = (
        "".join(
            f"<td{'' if is_number else _AS_TEXT}>{html.escape(cell)}</td>"
            for cell, is_number in zip(row, numeric, strict=True)
        )
        for row in rows
    )
    data = QMimeData()
    data.setText(text.getvalue())
    table = "".join(f"<tr>{line}</tr>" for line in lines)
    data.setHtml(f'<meta charset="utf-8"><table>{table}</table>')
    QGuiApplication.clipboard().setMimeData(data)


def pasted_cells() -> list[list[str]]:
    """Return the rows of cells on the clipboard, or raise InputError."""
    text = QGuiApplication.clipboard().text()
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), dialect="excel-tab"))
    except csv.Error as error:
        raise InputError(
            f"The clipboard does not hold cells ({error}). Copy them again."
        ) from error
    if not rows:
        raise InputError("The clipboard holds no text. Copy cells in a spreadsheet first.")
    return [[unescape_formula(cell) for cell in row] or [""] for row in rows]

"""Reads OpenDocument spreadsheets with odfdo."""

import io
import re
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from odfdo import Document

from model.checkpoints import checkpoint
from model.errors import InputError
from model.importers.cells.mangled import UNCALCULATED
from model.importers.files.grid import check_limits
from model.importers.files.worksheet import FontRun, Worksheet
from model.importers.files.xml_scan import XmlVisitor, scan_part
from model.storage.limits import MAX_CELLS, MAX_COLUMNS

_Properties = Callable[[str, str | None, str], dict[str, Any]]  # by family, style name and area

_FIGURES = re.compile(r"\d(?:[\d.,\s]*\d)?|[.,]\d+")
_SPACES = {"text:s": " ", "text:tab": " ", "text:line-break": "\n"}


def read_ods(archive: ZipFile, path: Path) -> list[Worksheet]:
    """Return the worksheets of the file, whose parts `archive` lists."""
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise InputError(
            f"{path}: the workbook is password-protected. Save a copy with no password."
        )
    counter = _ElementCounter(str(path))
    for part in archive.infolist():
        if part.filename.endswith(".xml") and part.file_size:
            scan_part(archive, part.filename, counter, str(path))
    document = Document(io.BytesIO(path.read_bytes()))
    if document.body.tag != "office:spreadsheet":
        raise InputError(f"{path}: this is not a spreadsheet. Copy its table into one.")

    @cache
    def properties(family: str, name: str | None, area: str) -> dict[str, Any]:
        style: Any = document.get_style(family, name) if name else None
        if style is None:
            return {}
        inherited = properties(family, style.get_attribute("style:parent-style-name"), area)
        return {**inherited, **(style.get_properties(area) or {})}

    sheets: list[Worksheet] = []
    for table in document.body.get_elements("table:table"):
        sheets.append(_worksheet(table, properties, str(path)))
        check_limits(str(path), 0, 0, sum(sum(map(len, sheet.rows)) for sheet in sheets))
    return sheets


class _ElementCounter(XmlVisitor):
    """Refuses a document with too many elements, before odfdo loads all of it."""

    def __init__(self, source: str) -> None:
        self._source, self._count = source, 0

    def start(self, tag: str, attributes: dict[str, str], line: int) -> None:
        self._count += 1
        if self._count > MAX_CELLS:
            check_limits(self._source, 0, 0, self._count)


def _worksheet(table: Any, properties: _Properties, source: str) -> Worksheet:
    style = properties("table", table.get_attribute("table:style-name"), "table")
    sheet = Worksheet(table.name, is_hidden=style.get("table:display") in (False, "false"))
    column_styles: list[str | None] = []
    for column in table.get_elements("descendant::table:table-column"):
        given = column.attributes
        for _ in range(min(_repeats(given, "columns"), MAX_COLUMNS - len(column_styles))):
            if given.get("table:visibility", "visible") != "visible":
                sheet.hidden_columns.add(len(column_styles))
            column_styles.append(given.get("table:default-cell-style-name"))
    column_styles += [None] * MAX_COLUMNS
    index = 0
    for row in table.get_elements("descendant::table:table-row"):
        checkpoint()
        given = row.attributes
        count = _repeats(given, "rows")
        cells = list(_filled_cells(row, source))
        if cells:  # empty rows repeat to the foot of the sheet
            check_limits(source, index + count, 0, (index + count) * (cells[-1][0] + 1))
            sheet.rows += [[] for _ in range(index + count - len(sheet.rows))]
            for at in range(index, index + count):
                for column, cell in cells:
                    _add_cell(sheet, at, column, cell, column_styles[column], properties)
                if given.get("table:visibility", "visible") != "visible":
                    sheet.hidden_rows.add(at)
        index += count
    return sheet


def _repeats(attributes: dict[str, str], what: str) -> int:
    return max(int(attributes.get(f"table:number-{what}-repeated", 1)), 1)


def _filled_cells(row: Any, source: str) -> Iterator[tuple[int, Any]]:
    """Yield (column, cell) for each cell of the row that has content, repeats included."""
    column = 0
    for cell in row.children:
        given = cell.attributes
        count = _repeats(given, "columns")
        has_content = "office:value-type" in given or "table:formula" in given or cell.children
        if has_content and cell.tag == "table:table-cell":
            check_limits(source, 0, column + count, 0)
            yield from ((at, cell) for at in range(column, column + count))
        column += count


def _add_cell(
    sheet: Worksheet, row: int, column: int, cell: Any, style: str | None, properties: _Properties
) -> None:
    given = cell.attributes
    font = properties("table-cell", given.get("table:style-name", style), "text")
    runs: list[FontRun] = []
    for child in cell.children:
        if child.tag == "text:p":
            runs += [FontRun("\n")] * bool(runs) + list(_runs(child, font, properties))
        elif child.tag == "office:annotation":
            words = (each.text_recursive for each in child.get_elements("text:p"))
            sheet.comments.append((row, " ".join(words)))
    shown = "".join(run.text for run in runs)
    text = _unrounded(given, shown)
    if text != shown:
        runs = [_run(text, font)]
    sheet.rows[row] += [""] * (column - len(sheet.rows[row])) + [text]
    if text and any(run.raised or run.struck for run in runs):
        sheet.runs[row, column] = runs
    height, width = (int(given.get(f"table:number-{n}-spanned", 1)) for n in ("rows", "columns"))
    if height * width > 1:
        sheet.merged.append((row, column, height, width))


def _runs(element: Any, font: dict[str, Any], properties: _Properties) -> Iterator[FontRun]:
    """Yield the element's text in runs of one font."""
    yield _run(_SPACES.get(element.tag, element.text or ""), font)
    for child in element.children:
        own = properties("text", child.get_attribute("text:style-name"), "text")
        yield from _runs(child, {**font, **own}, properties)
        yield _run(child.tail or "", font)


def _run(text: str, font: dict[str, Any]) -> FontRun:
    raised = not font.get("style:text-position", "0").startswith("0")
    return FontRun(text, raised, struck=font.get("style:text-line-through-style", "none") != "none")


def _unrounded(attributes: dict[str, str], shown: str) -> str:
    """Return the cell as it is shown, with all the digits of its value."""
    kind = attributes.get("office:value-type")
    if shown.startswith(("#", "Err:")) and "table:formula" in attributes:
        return shown if shown.startswith("#") else "#VALUE!"
    if kind is None and not shown and "table:formula" in attributes:
        return UNCALCULATED
    if kind == "date":
        return attributes["office:date-value"].removesuffix("T00:00:00")
    if kind == "time":
        return ":".join(re.findall(r"\d+", attributes["office:time-value"])[:3])
    if kind == "boolean":
        return attributes["office:boolean-value"]
    if kind not in ("float", "percentage", "currency"):
        return shown or attributes.get("office:string-value", "")
    value = float(attributes["office:value"])
    if kind == "percentage":
        return f"{value * 100:.14g}%"
    figures = _FIGURES.findall(shown)
    if not figures:
        return f"{value:.15g}"
    if len(figures) > 1:  # a station, an angle or scientific notation
        return shown
    exact = f"{abs(value):.15g}"
    if re.fullmatch(r"\d+\.?\d*", figures[0]) and float(figures[0]) == abs(value):
        exact = figures[0]  # signal 12.10 is not signal 12.1
    before, _, after = shown.partition(figures[0])
    if value < 0:  # any words may stand for the sign, as in 32 L
        return f"-{exact}{after if '-' in before else ''}"
    return before + exact + after

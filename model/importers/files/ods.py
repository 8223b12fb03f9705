"""Reads OpenDocument spreadsheets."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from model.checkpoints import checkpoint
from model.errors import InputError
from model.importers.cells.mangled import UNCALCULATED
from model.importers.files.grid import check_limits
from model.importers.files.worksheet import FontRun, Worksheet
from model.importers.files.xml_scan import XmlVisitor, scan_part
from model.storage.limits import MAX_CELLS, MAX_COLUMNS

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_Properties = Callable[[str, str | None, str], dict[str, str]]  # by family, style name and area

_FIGURES = re.compile(r"\d(?:[\d.,\s]*\d)?|[.,]\d+")
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}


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
    content = fromstring(archive.read("content.xml"))  # the scan has refused any entities
    book = content.find(f"{_OFFICE}body/{_OFFICE}spreadsheet")
    if book is None:
        raise InputError(f"{path}: this is not a spreadsheet. Copy its table into one.")
    properties = _style_lookup(archive, content)
    sheets: list[Worksheet] = []
    for table in book.findall(f"{_TABLE}table"):
        sheets.append(_worksheet(table, properties, str(path)))
        check_limits(str(path), 0, 0, sum(sum(map(len, sheet.rows)) for sheet in sheets))
    return sheets


def _style_lookup(archive: ZipFile, content: Element) -> _Properties:
    """Return a function that gives a style's properties, the inherited ones too."""
    found = content.findall(f"{_OFFICE}automatic-styles/{_STYLE}style")
    if "styles.xml" in archive.namelist():
        found[:0] = fromstring(archive.read("styles.xml")).findall(f"{_OFFICE}styles/{_STYLE}style")
    styles = {(each.get(f"{_STYLE}family"), each.get(f"{_STYLE}name")): each for each in found}

    @cache
    def properties(family: str, name: str | None, area: str) -> dict[str, str]:
        style = styles.get((family, name)) if name else None
        if style is None:
            return {}
        own = style.find(f"{_STYLE}{area}-properties")
        inherited = properties(family, style.get(f"{_STYLE}parent-style-name"), area)
        return inherited | ({} if own is None else own.attrib)

    return properties


class _ElementCounter(XmlVisitor):
    """Refuses a document with too many elements, before all of it is loaded."""

    def __init__(self, source: str) -> None:
        self._source, self._count = source, 0

    def start(self, tag: str, attributes: dict[str, str], line: int) -> None:
        self._count += 1
        if self._count > MAX_CELLS:
            check_limits(self._source, 0, 0, self._count)


def _worksheet(table: Element, properties: _Properties, source: str) -> Worksheet:
    style = properties("table", table.get(f"{_TABLE}style-name"), "table")
    sheet = Worksheet(
        table.get(f"{_TABLE}name", ""), is_hidden=style.get(f"{_TABLE}display") == "false"
    )
    column_styles: list[str | None] = []
    for declared in table.iter(f"{_TABLE}table-column"):
        given = declared.attrib
        for _ in range(min(_repeats(given, "columns"), MAX_COLUMNS - len(column_styles))):
            if given.get(f"{_TABLE}visibility", "visible") != "visible":
                sheet.hidden_columns.add(len(column_styles))
            column_styles.append(given.get(f"{_TABLE}default-cell-style-name"))
    column_styles += [None] * MAX_COLUMNS
    index = 0
    for row in table.iter(f"{_TABLE}table-row"):
        checkpoint()
        given = row.attrib
        count = _repeats(given, "rows")
        cells = list(_filled_cells(row, source))
        if cells:  # empty rows repeat to the foot of the sheet
            check_limits(source, index + count, 0, (index + count) * (cells[-1][0] + 1))
            sheet.rows += [[] for _ in range(index + count - len(sheet.rows))]
            for at in range(index, index + count):
                for column, cell in cells:
                    _add_cell(sheet, at, column, cell, column_styles[column], properties)
                if given.get(f"{_TABLE}visibility", "visible") != "visible":
                    sheet.hidden_rows.add(at)
        index += count
    return sheet


def _repeats(attributes: dict[str, str], what: str) -> int:
    return max(int(attributes.get(f"{_TABLE}number-{what}-repeated", 1)), 1)


def _filled_cells(row: Element, source: str) -> Iterator[tuple[int, Element]]:
    """Yield (column, cell) for each cell of the row that has content, repeats included."""
    column = 0
    for cell in row:
        given = cell.attrib
        count = _repeats(given, "columns")
        has_content = f"{_OFFICE}value-type" in given or f"{_TABLE}formula" in given or len(cell)
        if has_content and cell.tag == f"{_TABLE}table-cell":
            check_limits(source, 0, column + count, 0)
            yield from ((at, cell) for at in range(column, column + count))
        column += count


def _add_cell(
    sheet: Worksheet,
    row: int,
    column: int,
    cell: Element,
    style: str | None,
    properties: _Properties,
) -> None:
    given = cell.attrib
    font = properties("table-cell", given.get(f"{_TABLE}style-name", style), "text")
    runs: list[FontRun] = []
    for child in cell:
        if child.tag == f"{_TEXT}p":
            runs += [FontRun("\n")] * bool(runs) + list(_runs(child, font, properties))
        elif child.tag == f"{_OFFICE}annotation":
            words = (
                "".join(run.text for run in _runs(each, {}, properties))
                for each in child.iter(f"{_TEXT}p")
            )
            sheet.comments.append((row, " ".join(words)))
    shown = "".join(run.text for run in runs)
    text = _unrounded(given, shown)
    if text != shown:
        runs = [_run(text, font)]
    sheet.rows[row] += [""] * (column - len(sheet.rows[row])) + [text]
    if text and any(run.raised or run.struck for run in runs):
        sheet.runs[row, column] = runs
    height, width = (int(given.get(f"{_TABLE}number-{n}-spanned", 1)) for n in ("rows", "columns"))
    if height * width > 1:
        sheet.merged.append((row, column, height, width))


def _runs(element: Element, font: dict[str, str], properties: _Properties) -> Iterator[FontRun]:
    """Yield the element's text in runs of one font."""
    yield _run(_SPACES.get(element.tag, element.text or ""), font)
    for child in element:
        own = properties("text", child.get(f"{_TEXT}style-name"), "text")
        yield from _runs(child, {**font, **own}, properties)
        yield _run(child.tail or "", font)


def _run(text: str, font: dict[str, str]) -> FontRun:
    raised = not font.get(f"{_STYLE}text-position", "0").startswith("0")
    return FontRun(
        text, raised, struck=font.get(f"{_STYLE}text-line-through-style", "none") != "none"
    )


def _unrounded(attributes: dict[str, str], shown: str) -> str:
    """Return the cell as it is shown, with all the digits of its value."""
    kind = attributes.get(f"{_OFFICE}value-type")
    if shown.startswith(("#", "Err:")) and f"{_TABLE}formula" in attributes:
        return shown if shown.startswith("#") else "#VALUE!"
    if kind is None and not shown and f"{_TABLE}formula" in attributes:
        return UNCALCULATED
    if kind == "date":
        return attributes[f"{_OFFICE}date-value"].removesuffix("T00:00:00")
    if kind == "time":
        return ":".join(re.findall(r"\d+", attributes[f"{_OFFICE}time-value"])[:3])
    if kind == "boolean":
        return attributes[f"{_OFFICE}boolean-value"]
    if kind not in ("float", "percentage", "currency"):
        return shown or attributes.get(f"{_OFFICE}string-value", "")
    value = float(attributes[f"{_OFFICE}value"])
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

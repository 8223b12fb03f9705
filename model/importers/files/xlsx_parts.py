"""Reads the XML parts of an XLSX workbook in one pass, within the size limits.

openpyxl's streaming reader is twice as slow, and leaves out superscripts, merged cells, comments
and hidden rows.
"""

import posixpath
import re
from functools import cache
from zipfile import ZipFile

from openpyxl.utils.escape import unescape

from model.importers.files.grid import check_limits
from model.importers.files.worksheet import FontRun, Worksheet
from model.importers.files.xml_scan import XmlVisitor, scan_part
from model.storage.limits import MAX_CELLS, MAX_COLUMNS

# Row and column from 0, type, style number, and the stored value or an inline string.
# A formula with no saved result has the value "".
StoredCell = tuple[int, int, str, int, str | list[FontRun]]

_MOST_ELEMENTS_OUTSIDE_ROWS = 500_000
_MOST_ELEMENTS_IN_A_ROW = 50_000
_EXCEL_ROWS = 2**20
_REFERENCE = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,9})", re.ASCII | re.IGNORECASE)
_STRINGS = ("si", "is", "text")  # a shared string, a cell's own, and a comment's
_TRUE = ("1", "true")


class WorkbookParts:
    """All the XML parts of a workbook, and how they refer to each other."""

    def __init__(self, archive: ZipFile, source: str) -> None:
        self.by_name: dict[str, WorkbookPart] = {}
        cells = 0
        for name in dict.fromkeys(archive.namelist()):
            if name.lower().endswith((".xml", ".rels")):
                part = self.by_name[name] = WorkbookPart(source)
                scan_part(archive, name, part, source)
                cells += part.last_row * part.last_column
                check_limits(source, 0, 0, cells)

    def sheet(self, title: str) -> "WorkbookPart":
        """Return the worksheet with that title, with its comments."""
        book = next(name for name, part in self.by_name.items() if title in part.sheet_ids)
        name = self._related(book)[self.by_name[book].sheet_ids[title]]
        sheet = self.by_name[name]
        for other in self._related(name).values():
            if other in self.by_name and other != name:
                sheet.found.comments += self.by_name[other].found.comments
        return sheet

    def shared_strings(self) -> list[list[FontRun]]:
        """Return the strings that cells refer to by number."""
        books = (name for name, part in self.by_name.items() if part.sheet_ids)
        listed = [name for book in books for name in self._related(book).values()]
        parts = (self.by_name.get(name) for name in (*listed, *self.by_name))
        return next((part.strings for part in parts if part and part.root == "sst"), [])

    def _related(self, name: str) -> dict[str, str]:
        """Return the names of the parts that this one refers to, by relationship id."""
        folder, file = posixpath.split(name)
        listing = self.by_name.get(posixpath.join(folder, "_rels", f"{file}.rels"))
        return {
            key: posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
            for key, target in (listing.targets.items() if listing else ())
        }


class WorkbookPart(XmlVisitor):
    """Collects what one part holds: cells, strings, comments or references to other parts."""

    def __init__(self, source: str) -> None:
        self.root = ""  # the tag of the outermost element
        self.last_row = self.last_column = 0  # of the cells with anything in them, from 1
        self.cells: list[StoredCell] = []
        self.strings: list[list[FontRun]] = []
        self.found = Worksheet()
        self.sheet_ids: dict[str, str] = {}  # relationship ids, by title
        self.targets: dict[str, str] = {}  # by relationship id
        self._source = source
        self._row = self._column = self._elements = self._rows = self._outside_rows = 0
        self._row_began: int | None = None  # the count of elements when the open row began
        self._open_tag = self._value = ""
        self._cell: dict[str, str] | None = None  # the attributes of the open cell
        self._has_formula = False
        self._runs: list[FontRun] | None = None  # of the open string
        self._is_phonetic = False

    def start(self, tag: str, attributes: dict[str, str], line: int) -> None:
        self.root, self._open_tag = self.root or tag, tag
        self._count(tag)
        if self._runs is not None:
            self._start_in_string(self._runs, tag, attributes)
        elif tag in _STRINGS:
            self._runs = [FontRun("")]
        elif self.root == "worksheet":
            self._start_in_sheet(tag, attributes)
        elif tag == "sheet":
            ids = (value for key, value in attributes.items() if key.endswith(":id"))
            self.sheet_ids[attributes.get("name", "")] = next(ids, "")
        elif tag == "Relationship":
            self.targets[attributes.get("Id", "")] = attributes.get("Target", "")
        elif tag == "comment" and (places := _places(attributes.get("ref", ""))):
            self._row = places[0][0]

    def text(self, text: str) -> None:
        if self._open_tag == "v":
            self._value += text
        elif self._open_tag == "t" and self._runs and not self._is_phonetic:
            last = self._runs[-1]
            self._runs[-1] = FontRun(last.text + text, last.raised, last.struck)

    def end(self, tag: str) -> None:
        self._open_tag = ""
        if tag == "c" and self._cell is not None:
            # A formula that gives text may have "" as its saved result.
            if self._value or (self._has_formula and self._cell.get("t") != "str"):
                self._add_cell(self._cell, self._value)
            self._cell = None
        elif tag == "row":
            self._row_began = None
        elif tag == "rPh":
            self._is_phonetic = False
        elif tag in _STRINGS and self._runs is not None:
            self._end_string(tag, self._runs)

    def _start_in_sheet(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            given = _REFERENCE.match(attributes.get("r", ""))
            self._row = int(given[2]) if given else self._row
            self._column = _column_number(given[1]) if given else self._column + 1
            self._cell, self._value, self._has_formula = attributes, "", False
        elif tag == "f":
            self._has_formula = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            if attributes.get("hidden") in _TRUE:
                self.found.hidden_rows.add(self._row - 1)
        elif tag == "col" and attributes.get("hidden") in _TRUE:
            first, last = max(int(attributes["min"]), 1), min(int(attributes["max"]), MAX_COLUMNS)
            self.found.hidden_columns.update(range(first - 1, last))
        elif tag == "mergeCell" and len(corners := _places(attributes.get("ref", ""))) == 2:
            (top, left), (bottom, right) = corners
            self.found.merged.append((top - 1, left - 1, bottom - top + 1, right - left + 1))

    def _add_cell(self, attributes: dict[str, str], value: str | list[FontRun]) -> None:
        row, column = self._row, self._column
        if row < 1:
            raise ValueError(f"a cell is in row {row}")
        if row > self.last_row or column > self.last_column:
            rows = self.last_row = max(self.last_row, row)
            columns = self.last_column = max(self.last_column, column)
            check_limits(self._source, rows, columns, rows * columns)
        kind = attributes.get("t", "n") if value else "n"
        self.cells.append((row - 1, column - 1, kind, int(attributes.get("s") or 0), value))

    def _start_in_string(self, runs: list[FontRun], tag: str, attributes: dict[str, str]) -> None:
        if tag == "r" and any(runs[-1]):
            runs.append(FontRun(""))
        elif tag == "vertAlign":
            runs[-1] = runs[-1]._replace(raised=attributes.get("val") != "baseline")
        elif tag == "strike":
            runs[-1] = runs[-1]._replace(struck=attributes.get("val", "1") in _TRUE)
        elif tag == "rPh":
            self._is_phonetic = True

    def _end_string(self, tag: str, runs: list[FontRun]) -> None:
        self._runs = None
        # Office writes a carriage return as _x000D_.
        runs = [run._replace(text=unescape(run.text)) if "_x" in run.text else run for run in runs]
        if tag == "text":
            self.found.comments.append((self._row - 1, "".join(run.text for run in runs)))
        elif tag == "si":
            self.strings.append(runs)
        elif self._cell is not None:
            self._add_cell(self._cell, runs)
            self._cell = None

    def _count(self, tag: str) -> None:
        """Count the element, and raise InputError if the part has too many."""
        self._elements += 1
        if self._row_began is not None:
            if self._elements - self._row_began > _MOST_ELEMENTS_IN_A_ROW:
                check_limits(self._source, 0, _MOST_ELEMENTS_IN_A_ROW, 0)
        elif tag == "row" and self.root == "worksheet":
            self._row_began, self._rows = self._elements, self._rows + 1
            if self._rows > _EXCEL_ROWS:
                check_limits(self._source, self._rows, 0, 0)
        elif self.root != "calcChain":
            self._outside_rows += 1
        if self._outside_rows > _MOST_ELEMENTS_OUTSIDE_ROWS or self._elements > 3 * MAX_CELLS:
            check_limits(self._source, 0, 0, MAX_CELLS + 1)


def _places(reference: str) -> list[tuple[int, int]]:
    """Return the row and column, from 1, of each cell named in a reference such as `A1:C2`."""
    return [(int(row), _column_number(letters)) for letters, row in _REFERENCE.findall(reference)]


@cache
def _column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**n for n, letter in enumerate(reversed(letters.upper())))

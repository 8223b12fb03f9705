"""A pass over a workbook's XML before openpyxl sees it.

It applies the limits, and notes what openpyxl's streaming reader leaves out.
"""

import posixpath
import re
from functools import cache
from zipfile import ZipFile

from openpyxl.utils.escape import unescape

from model.importers.files.grid import check_extent
from model.importers.files.worksheet import Run, Worksheet
from model.importers.files.xml_scan import XmlVisitor, scan_part
from model.storage.limits import MAX_CELLS, MAX_COLUMNS

# openpyxl holds one row at a time, and all the rest at once: styles, shared strings and so on.
_MOST_ELEMENTS_OUTSIDE_ROWS = 500_000
_MOST_ELEMENTS_IN_A_ROW = 50_000
_EXCEL_ROWS = 2**20
_REFERENCE = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,9})", re.ASCII)
_STRINGS = ("si", "is", "text")  # a shared string, a cell's own, and a comment's
_TRUE = ("1", "true")


class WorkbookSurvey:
    def __init__(self, archive: ZipFile, source: str) -> None:
        self._parts: dict[str, PartSurvey] = {}
        shared: dict[int, list[Run]] = {}
        names = [name for name in archive.namelist() if name.lower().endswith((".xml", ".rels"))]
        for name in sorted(names, key=lambda name: "sharedstrings" not in name.lower()):
            self._parts[name] = PartSurvey(source, shared)
            scan_part(archive, name, self._parts[name], source)
        check_extent(source, 0, 0, sum(p.last_row * p.last_column for p in self._parts.values()))

    def sheet(self, title: str) -> "PartSurvey":
        """Return the survey of the worksheet with that title."""
        book = next(name for name, part in self._parts.items() if title in part.sheet_ids)
        name = self._related(book)[self._parts[book].sheet_ids[title]]
        survey = self._parts[name]
        for other in self._related(name).values():
            if other in self._parts and other != name:
                survey.found.comments += self._parts[other].found.comments
        return survey

    def _related(self, name: str) -> dict[str, str]:
        folder, file = posixpath.split(name)
        listing = self._parts.get(posixpath.join(folder, "_rels", f"{file}.rels"))
        return {
            key: posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
            for key, target in (listing.targets.items() if listing else ())
        }


class PartSurvey(XmlVisitor):
    """`last_row` and `last_column` count from 1, and only cells with something in them count."""

    def __init__(self, source: str, shared: dict[int, list[Run]]) -> None:
        self.last_row = self.last_column = 0
        self.found = Worksheet()
        self.uncalculated: set[tuple[int, int]] = set()
        self.sheet_ids: dict[str, str] = {}  # relationship ids, by title
        self.targets: dict[str, str] = {}  # by relationship id
        self._source, self._shared = source, shared  # the shared strings that are not plain
        self._row = self._column = self._elements = self._rows = self._outside_rows = 0
        self._row_began: int | None = None  # the count of elements when the open row began
        self._root = self._open_tag = self._cell_type = self._value = ""
        self._runs: list[Run] | None = None  # of the open string
        self._strings = 0
        self._is_phonetic = False

    def start(self, tag: str, attributes: dict[str, str], line: int) -> None:
        self._root, self._open_tag = self._root or tag, tag
        self._count(tag)
        if self._runs is not None:
            self._start_in_string(self._runs, tag, attributes)
            return
        if self._root == "worksheet":
            self._start_in_sheet(tag, attributes)
        elif tag == "sheet":
            ids = (value for key, value in attributes.items() if key.endswith(":id"))
            self.sheet_ids[attributes.get("name", "")] = next(ids, "")
        elif tag == "Relationship":
            self.targets[attributes.get("Id", "")] = attributes.get("Target", "")
        elif tag == "comment" and (places := _places(attributes.get("ref", ""))):
            self._row = places[0][0]
        if tag in _STRINGS:
            self._runs = [Run("")]

    def text(self, text: str) -> None:
        if self._open_tag == "v":
            self._value += text
        elif self._open_tag == "t" and self._runs and not self._is_phonetic:
            last = self._runs[-1]
            self._runs[-1] = Run(last.text + text, last.raised, last.struck)

    def end(self, tag: str) -> None:
        self._open_tag = ""
        if tag == "v" and self._value and self._root == "worksheet":
            cell = self._row - 1, self._column - 1
            self.uncalculated.discard(cell)
            if self._cell_type == "s" and int(self._value) in self._shared:
                self.found.runs[cell] = list(self._shared[int(self._value)])
            elif self._cell_type == "str" and "_x" in self._value:
                self.found.runs[cell] = [Run(unescape(self._value))]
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
            self._cell_type, self._value = attributes.get("t", "n"), ""
        elif tag in ("v", "f", "is"):
            if self._row > self.last_row or self._column > self.last_column:
                rows = self.last_row = max(self.last_row, self._row)
                columns = self.last_column = max(self.last_column, self._column)
                check_extent(self._source, rows, columns, rows * columns)
            if tag == "f" and self._cell_type != "str":
                self.uncalculated.add((self._row - 1, self._column - 1))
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

    def _start_in_string(self, runs: list[Run], tag: str, attributes: dict[str, str]) -> None:
        if tag == "r" and any(runs[-1]):
            runs.append(Run(""))
        elif tag == "vertAlign":
            runs[-1] = runs[-1]._replace(raised=attributes.get("val") != "baseline")
        elif tag == "strike":
            runs[-1] = runs[-1]._replace(struck=attributes.get("val", "1") in _TRUE)
        elif tag == "rPh":
            self._is_phonetic = True

    def _end_string(self, tag: str, runs: list[Run]) -> None:
        self._runs, self._strings = None, self._strings + 1
        if tag == "text":
            self.found.comments.append((self._row - 1, "".join(run.text for run in runs)))
        elif len(runs) > 1 or runs[0].raised or runs[0].struck or "_x" in runs[0].text:
            # Office writes a carriage return as _x000D_.
            runs = [run._replace(text=unescape(run.text)) for run in runs]
            if tag == "si":
                self._shared[self._strings - 1] = runs
            else:
                self.found.runs[self._row - 1, self._column - 1] = runs

    def _count(self, tag: str) -> None:
        self._elements += 1
        if self._row_began is not None:
            if self._elements - self._row_began > _MOST_ELEMENTS_IN_A_ROW:
                check_extent(self._source, 0, _MOST_ELEMENTS_IN_A_ROW, 0)
        elif tag == "row" and self._root == "worksheet":
            self._row_began, self._rows = self._elements, self._rows + 1
            if self._rows > _EXCEL_ROWS:
                check_extent(self._source, self._rows, 0, 0)
        elif self._root != "calcChain":
            self._outside_rows += 1
        if self._outside_rows > _MOST_ELEMENTS_OUTSIDE_ROWS or self._elements > 3 * MAX_CELLS:
            check_extent(self._source, 0, 0, MAX_CELLS + 1)


def _places(reference: str) -> list[tuple[int, int]]:
    return [(int(row), _column_number(letters)) for letters, row in _REFERENCE.findall(reference)]


@cache
def _column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**n for n, letter in enumerate(reversed(letters)))

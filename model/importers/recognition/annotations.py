"""Recognizes what is not data in a table: notes, totals, dittos and footnote marks."""

import math
import re
from contextlib import suppress

from model.errors import InputError
from model.importers.cells.columns import ChoiceColumn, DirectionColumn, InputColumn, YesNo
from model.importers.cells.number_text import SUPERSCRIPTS, normalized, parse_number, quoted
from model.importers.text_rows import TextRow

NumberedCells = tuple[int, list[str]]

_TOTAL = re.compile(r"(grand )?totals?:?|sum", re.IGNORECASE)
_NOTE = re.compile(
    rf"[*\u2020\u2021{SUPERSCRIPTS}]|\(\w\) |(notes?|sources?|legend|key|remarks)( \d+)? ?:|notes?$"
    r"|legend$|page \d|(revised|updated)\b|(prepared|checked|approved|compiled) by\b",
    re.IGNORECASE,
)
_NOTE_LABEL = re.compile(r"\(?\w[.)]?|\*+|\W|notes?( \d+)?:?", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_]{2,}")
_PROSE_WORDS = 3
_DITTOS = frozenset(['"', "''", "\u3003", "\u201c", "\u201d", '-"-', "do.", "ditto", "-do-"])
_DITTOS |= {"same as above", "as above"}
_MARKED = re.compile(rf"(.*?[^\s*]) ?((?:[*\u2020\u2021{SUPERSCRIPTS}],?)+)", re.DOTALL)


def split_notes(
    rows: list[NumberedCells], *, needs_several: bool
) -> tuple[list[NumberedCells], list[NumberedCells]]:
    """Return the rows of data, and the notes among and below them.

    Unless a row `needs_several` cells, one cell alone may be data, such as a control point's name.
    """
    end = len(rows)
    for index in reversed(range(len(rows))):
        number, cells = rows[index][0], _filled(rows[index][1])
        is_labeled = len(cells) == 2 and _NOTE_LABEL.fullmatch(cells[0])
        words = len(_WORD.findall(cells[-1]))
        if not (len(cells) == 1 or (is_labeled and words >= _PROSE_WORDS)):
            break
        is_apart = index > 0 and rows[index - 1][0] < number - 1
        is_prose = words >= _PROSE_WORDS and (is_apart or needs_several) and len(cells) == 1
        if is_prose or (_NOTE.match(cells[0]) and len(rows[index][1]) > 1):
            end = index
    data: list[NumberedCells] = []
    notes: list[NumberedCells] = []
    for row in rows[:end]:
        cells = _filled(row[1])
        is_note = needs_several and len(cells) == 1 and _NOTE.match(cells[0])
        (notes if is_note else data).append(row)
    return data, notes + rows[end:]


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell]


def is_total(last: TextRow, above: list[TextRow], required: list[str]) -> bool:
    """Return whether the row sums those above. The word is not enough: a spur can be named so."""
    if not any(map(_TOTAL.fullmatch, last.cells.values())):
        return False
    if not all(last.cells.get(name) for name in required):
        return True
    for name, text in last.cells.items():
        with suppress(InputError):
            column_sum = sum(parse_number(row.cells[name] or "0") for row in above)
            if column_sum and len(above) > 1 and math.isclose(parse_number(text), column_sum):
                return True
    return False


def is_ditto(text: str) -> bool:
    """Return whether the cell stands for the one above it."""
    return len(text) < 16 and text.lower() in _DITTOS


def without_footnote_mark(text: str, column: InputColumn) -> tuple[str, str]:
    """Return the cell without a footnote mark at its end, and a warning if it had one.

    Names and plain text keep theirs, since they are printed as they were typed.
    """
    if column.numeric or isinstance(column, ChoiceColumn | DirectionColumn | YesNo):
        found = _MARKED.fullmatch(text[:200])
        if found and len(text) < 200 and normalized(found[1]):
            mark = f"the {quoted(found[2])} after {quoted(found[1])}"
            return found[1], f"{mark} is read as a footnote mark, and is left out."
    return text, ""

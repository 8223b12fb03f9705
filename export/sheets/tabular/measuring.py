"""How wide a table's columns are, and how its cells break into lines."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from export.drawing.font import LINE_PITCH, text_width, wrap
from export.drawing.sheet_labels import LONGEST_NUMBER
from export.sheets.tabular.parts import Cell, Picture, RuledTable, TableRow

TEXT = 0.075
PITCH = TEXT * LINE_PITCH
PAD_X = 0.06
PAD_Y = 0.022
_SLACK = 1e-3  # so that text as wide as its column does not wrap over a rounding error


class MeasuredCell(NamedTuple):
    """A cell with its text broken into lines."""

    cell: Cell
    lines: Sequence[str]
    height: float


class MeasuredRow(NamedTuple):
    """A row with its cells wrapped and its height known."""

    row: TableRow
    cells: Sequence[MeasuredCell]
    height: float

    def pieces(self, height: float) -> Iterator["MeasuredRow"]:
        """Yield the row, cut between its lines if it is taller than `height`."""
        if self.height <= height:
            yield self
            return
        most = max(1, int((height - 2 * PAD_Y) / PITCH))
        for first in range(0, max([1, *(len(each.lines) for each in self.cells)]), most):
            cells = [
                _with_lines(cell._replace(picture=None) if first else cell, lines[first:][:most])
                for cell, lines, _ in self.cells
            ]
            yield _with_cells(self.row, cells)


def _with_lines(cell: Cell, lines: Sequence[str]) -> MeasuredCell:
    picture = cell.picture.height if cell.picture else 0
    return MeasuredCell(cell, lines, max(PITCH * len(lines), picture))


def _with_cells(row: TableRow, cells: Sequence[MeasuredCell]) -> MeasuredRow:
    return MeasuredRow(row, cells, max([PITCH, *[cell.height for cell in cells]]) + 2 * PAD_Y)


def measure_row(row: TableRow, widths: Sequence[float]) -> MeasuredRow:
    """Return a row with its cells wrapped to these column widths."""
    return _with_cells(row, list(map(_measure_cell, row.cells, widths)))


@lru_cache(maxsize=4096)
def _measure_cell(given: Cell | str, width: float) -> MeasuredCell:
    cell = Cell(given) if isinstance(given, str) else given
    room = width - 2 * PAD_X - indent(cell.picture)
    return _with_lines(cell, [cell.text] if cell.sheet_key else wrap(cell.text, room, TEXT))


def rows_of(table: RuledTable) -> list[TableRow]:
    """Return a table's rows, with each plain list of cells made a `TableRow`."""
    return [row if isinstance(row, TableRow) else TableRow(row) for row in table.rows]


def indent(picture: Picture | None) -> float:
    """Return the width that a cell's picture takes from its text."""
    return picture.width + PAD_X if picture else 0.0


@lru_cache(maxsize=4096)
def _cell_width(given: Cell | str, most: float) -> float:
    cell = Cell(given) if isinstance(given, str) else given
    text = cell.text.replace("{}", LONGEST_NUMBER) if cell.sheet_key else cell.text
    widest = max([0, *(text_width(part, TEXT) for part in text.splitlines())])
    return indent(cell.picture) + min(widest, most)


def natural_widths(table: RuledTable) -> list[float]:
    """Return the width that each column needs, up to its `max_width`."""
    headings = [column.heading for column in table.columns]
    rows = (row.cells for row in rows_of(table) if not row.heading)
    widths = []
    down = zip_longest(headings, *rows, fillvalue="")
    for column, (_, *cells) in zip(table.columns, down, strict=False):
        words = [text_width(word, TEXT) for word in column.heading.split()]
        filled = [_cell_width(cell, column.max_width) for cell in set(cells)]
        widths.append(max([TEXT, *words, *filled]) + 2 * PAD_X + _SLACK)
    return widths


def natural_width(table: RuledTable) -> float:
    """Return the width that a table needs."""
    return sum(natural_widths(table))


def fitted_widths(widths: list[float], total: float) -> list[float]:
    """Return the widths adjusted to `total`.

    All grow in proportion, but the widest shrink first.
    """
    if sum(widths) <= total:
        return [width * total / sum(widths) for width in widths]
    for count, width in enumerate(sorted(widths)):
        cap = total / (len(widths) - count)
        if width > cap:
            break
        total -= width
    return [min(width, cap) for width in widths]

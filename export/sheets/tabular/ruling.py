"""Lays out one table at a given width, and draws it or some of its rows."""

from collections.abc import Sequence
from itertools import accumulate

from export.drawing import layers
from export.drawing.font import LINE_PITCH, wrap
from export.drawing.geometry import ALIGN_SHARE, grown, line, moved_all, rectangle
from export.drawing.primitives import Align, Layer, Text
from export.drawing.sheet import Box, Sheet, SheetReference, SheetRegion
from export.sheets.tabular.measuring import (
    PAD_X,
    PAD_Y,
    PITCH,
    TEXT,
    MeasuredCell,
    MeasuredRow,
    fitted_widths,
    indent,
    measure_row,
    natural_widths,
    rows_of,
)
from export.sheets.tabular.parts import RuledTable, TableColumn, TableRow

_TITLE = 0.1
_TITLE_PITCH = _TITLE * LINE_PITCH
_MOST_TITLE_LINES = 3
_ACROSS = [TableColumn("")]


class MeasuredTable:
    """A table with its columns sized and its text wrapped."""

    def __init__(self, table: RuledTable, width: float, natural: list[float] | None = None) -> None:
        self._table = table
        self._width = width
        self._widths = fitted_widths(natural or natural_widths(table), width)
        headings = [column.heading for column in table.columns]
        self._headings = self._measure(TableRow(headings)) if any(headings) else None
        self._caption = wrap(table.caption, width, TEXT)
        self.footnotes = [part for note in table.footnotes for part in wrap(note, width, TEXT)]
        self.rows = [self._measure(row) for row in rows_of(table)]

    def spill_caption(self, height: float) -> None:
        """Make a caption taller than `height` the first row, so that it can be split."""
        if len(self._caption) * PITCH > height:
            self.rows.insert(0, self._measure(TableRow([self._table.caption], heading=True)))
            self._caption = []

    def spill_footnotes(self, height: float) -> None:
        """Make footnotes taller than `height` the last rows, so that they can be split."""
        if self.foot_height > height:
            self.rows += [
                self._measure(TableRow([note], heading=True)) for note in self._table.footnotes
            ]
            self.footnotes = []

    def head_height(self, *, continued: bool = False) -> float:
        """Return the height of the title, caption and column headings."""
        above = len(self._title(continued)) * _TITLE_PITCH
        above += 0 if continued else len(self._caption) * PITCH
        return above + (PAD_Y if above else 0) + (self._headings.height if self._headings else 0)

    @property
    def foot_height(self) -> float:
        """The height of its footnotes, in inches."""
        return len(self.footnotes) * PITCH + PAD_Y if self.footnotes else 0.0

    @property
    def height(self) -> float:
        return self.head_height() + sum(row.height for row in self.rows) + self.foot_height

    def draw(
        self,
        sheet: Sheet,
        rows: Sequence[MeasuredRow],
        left: float,
        top: float,
        *,
        continued: bool = False,
        last: bool = True,
    ) -> float:
        """Draw the title, the headings and these rows, and return the bottom."""
        y = _write(sheet, layers.HEADING, self._title(continued), left, top, _TITLE)
        y = _write(sheet, layers.TEXT, [] if continued else self._caption, left, y)
        y = frame_top = y - (PAD_Y if y < top else 0)
        right = left + self._width
        if self._table.printed and not continued:
            sheet.regions.append(SheetRegion(Box(left, y, right, top), printed=self._table.printed))
        edges = list(accumulate(self._widths, initial=left))
        rules: list[tuple[Layer, float]] = []
        ruled_from = y
        for row in [self._headings, *rows] if self._headings else rows:
            box = Box(left, y - row.height, right, y)
            if row is self._headings or row.row.heading:
                sheet.items.append(rectangle(layers.TABLE, box, layers.SHADE))
            elif y < frame_top:
                rules.append((layers.GRID if row.row.joined else layers.TABLE, y))
            if row.row.heading:
                _rule_columns(sheet, edges, ruled_from, y)
                ruled_from = box.bottom
            self._draw_row(sheet, row, box, [left, right] if row.row.heading else edges)
            y = box.bottom
        sheet.items += [line(layer, left, at, right, at) for layer, at in rules]
        _rule_columns(sheet, edges, ruled_from, y)
        if y < frame_top:
            sheet.items.append(rectangle(layers.TABLE_FRAME, Box(left, y, right, frame_top)))
        if last and self.footnotes:
            y = _write(sheet, layers.NOTE, self.footnotes, left, y - PAD_Y)
        return y

    def _title(self, continued: bool) -> list[str]:
        title = self._table.title + (" (CONTINUED)" if continued and self._table.title else "")
        return wrap(title, self._width, _TITLE, _MOST_TITLE_LINES)

    def _measure(self, row: TableRow) -> MeasuredRow:
        return measure_row(row, [self._width] if row.heading else self._widths)

    def _draw_row(self, sheet: Sheet, row: MeasuredRow, box: Box, edges: list[float]) -> None:
        columns = _ACROSS if row.row.heading else self._table.columns
        middle = (box.top + box.bottom) / 2
        for each, column, left, right in zip(row.cells, columns, edges, edges[1:], strict=False):
            if each.cell.boxed:
                inner = grown(box._replace(left=left, right=right), -0.008)
                sheet.items.append(rectangle(layers.SHORTFALL, inner))
            if each.height:
                _draw_cell(sheet, each, left + PAD_X, right - PAD_X, middle, column.align)
        sheet.regions += [
            SheetRegion(box, subject, printed=row.row.printed) for subject in row.row.subjects
        ]
        sheet.notes += [note for note in row.row.sheet_notes if note not in sheet.notes]
        if (position := row.row.position) is not None:
            sheet.include(position)


def _rule_columns(sheet: Sheet, edges: list[float], top: float, bottom: float) -> None:
    if bottom < top:
        sheet.items += [line(layers.TABLE, x, top, x, bottom) for x in edges[1:-1]]


def _draw_cell(
    sheet: Sheet, each: MeasuredCell, left: float, right: float, middle: float, align: Align
) -> None:
    cell, lines, _ = each
    if cell.picture:
        spare = 0 if lines else (right - left - cell.picture.width) * ALIGN_SHARE[align]
        sheet.items += moved_all(cell.picture.items, left + spare, middle)
        left += indent(cell.picture)
    if cell.sheet_key and lines:
        sheet.references.append(SheetReference(len(sheet.items), cell.sheet_key))
    x = left + (right - left) * ALIGN_SHARE[align]
    baseline = middle + ((len(lines) - 1) * PITCH - TEXT) / 2
    for text in lines:
        if text:
            sheet.items.append(Text(layers.TEXT, text, (x, baseline), TEXT, align))
        baseline -= PITCH


def _write(
    sheet: Sheet,
    layer: Layer,
    lines: Sequence[str],
    x: float,
    top: float,
    height: float = TEXT,
) -> float:
    """Draw lines of text down from `top`, and return their bottom."""
    pitch = height * LINE_PITCH
    for index, text in enumerate(lines):
        if text:
            baseline = top - index * pitch - (pitch + height) / 2
            sheet.items.append(Text(layer, text, (x, baseline), height))
    return top - len(lines) * pitch


def table_height(table: RuledTable, width: float) -> float:
    """Return the height of a whole table at this width."""
    return MeasuredTable(table, width).height


def draw_table(sheet: Sheet, table: RuledTable, left: float, top: float, width: float) -> float:
    """Draw a whole table, and return its bottom."""
    measured = MeasuredTable(table, width)
    return measured.draw(sheet, measured.rows, left, top)

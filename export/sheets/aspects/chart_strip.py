"""A strip of the aspect chart: some columns of one band, under their track diagram."""

import math
from itertools import accumulate, pairwise

from export.drawing import layers, symbols
from export.drawing.font import LINE_PITCH, clip, text_width, wrap
from export.drawing.primitives import Insert, Text
from export.sheets.aspects import chart_text, style
from export.sheets.aspects.axis import Axis
from export.sheets.aspects.chart_layout import ChartLayout
from export.sheets.aspects.chart_rows import OVERRIDE_MARK
from export.sheets.aspects.column_painter import LEAD_IN, ChartDrawing, ColumnPainter
from export.sheets.aspects.columns import SignalColumn
from export.sheets.aspects.schematic import Schematic
from export.sheets.aspects.signal_bands import Band
from export.sheets.aspects.style import GAP, NAME_TEXT, SMALL_PITCH, TITLE_TEXT
from export.sheets.sheet_text import signed
from model.units import Position, to_feet

TITLE_HEIGHT = 0.2
ENTRY = 0.2  # of track before the first signal
_NAME_PITCH = NAME_TEXT * LINE_PITCH
_UNDER_NAMES = 0.33  # the milepost and the block's dimension
_NARROWEST_BLOCK = 1.45
_WIDEST_TITLE = 5.0
_ARROW = 0.45
_NARROWEST_NOTES = 4.0
_LEAST_SCHEMATIC = 0.9
_LEAST_NOTE_LINES = 2
# The most that a strip needs beside its rows.
HEIGHT_BESIDE_ROWS = (
    TITLE_HEIGHT
    + _LEAST_SCHEMATIC
    + 3 * _NAME_PITCH
    + _UNDER_NAMES
    + _LEAST_NOTE_LINES * SMALL_PITCH
)


def block_width(column: SignalColumn, following: SignalColumn | None) -> float:
    """Return the width from a signal's column to the next. Steep lines get more room."""
    if following is None:
        return max(column.fan_start + GAP, _NARROWEST_BLOCK)
    fan = min(1.4, 0.3 + 0.05 * column.drop_to(following))
    return max(column.fan_start + fan + LEAD_IN, _NARROWEST_BLOCK)


def bare_width(column: SignalColumn) -> float:
    """Return the width of a column that no lines leave, with its margins."""
    return max(column.bare_width, 0.6) + 2 * GAP


class ChartStrip:
    """Successive columns of one band, as a sheet or the chart panel shows them.

    With `matched`, the last column only receives lines, and is charted on the next strip. With
    `borrowed`, the first column only leads to the second, and is charted on another strip.
    """

    def __init__(
        self,
        layout: ChartLayout,
        band: Band,
        columns: list[SignalColumn],
        *,
        matched: bool = False,
        borrowed: bool = False,
        title: str = "",
        most_height: float = math.inf,
    ) -> None:
        self.band = band
        self.columns = columns
        self.matched = matched
        self.charted = columns[borrowed : len(columns) - matched]
        self.title = clip(band.title, _WIDEST_TITLE, TITLE_TEXT) + title
        self._analysis = layout.analysis
        self.rows = max(column.rows for column in columns)
        self.pitch = max(column.pitch for column in columns)
        self.widths = [block_width(*pair) for pair in pairwise(columns)]
        self.widths.append(bare_width(columns[-1]) if matched else block_width(columns[-1], None))
        self._head_height = max(len(c.name) for c in columns) * _NAME_PITCH + _UNDER_NAMES
        room = min(most_height, 100) - TITLE_HEIGHT - self._head_height - self.rows * self.pitch
        notes = [
            f"{OVERRIDE_MARK}  {layout.analysis.design.label(column.signal)}: "
            f"{chart_text.override_text(layout.analysis.design, override)}. {override.note}"
            for column in self.charted
            if column is layout.columns(column.signal)[0]
            for override in layout.overrides.get(column.signal.id, ())
        ]
        for_notes = _LEAST_NOTE_LINES * SMALL_PITCH if notes else 0
        leaving = len(columns) - matched
        self._schematic = Schematic(layout, band, columns, leaving, room - for_notes)
        self.margin = self._schematic.margin
        self.leave_beside_title(0, 0)
        self.widen_to(_NARROWEST_NOTES if notes else 0)
        self.notes = [part for note in notes for part in wrap(note, sum(self.widths))]
        most = max(_LEAST_NOTE_LINES, int((room - self._schematic.height) / SMALL_PITCH))
        self.has_more_notes = len(self.notes) > most
        if self.has_more_notes:
            self.notes[most - 1 :] = ["FOR THE REST, SEE THE LIST OF OVERRIDES AFTER THE CHART."]

    @property
    def title_width(self) -> float:
        return text_width(self.title, TITLE_TEXT) + _ARROW + 2 * GAP

    @property
    def width(self) -> float:
        return self.margin + ENTRY + sum(self.widths)

    @property
    def height(self) -> float:
        above = TITLE_HEIGHT + self._schematic.height + self._head_height
        return above + self.rows * self.pitch + len(self.notes) * SMALL_PITCH

    @property
    def limits(self) -> tuple[Position, Position]:
        """The lowest and the highest position of its signals."""
        positions = [column.signal.position for column in self.columns]
        return min(positions), max(positions)

    def leave_beside_title(self, before: float, after: float) -> None:
        """Widen the strip for match line text where trains enter and leave it."""
        self._title_room = (before, after)
        self.widen_to(self.margin + before + self.title_width + after)

    def widen_to(self, width: float) -> None:
        """Widen the strip to `width`, the narrowest blocks first, to even out the columns."""
        count = max(1, len(self.widths) - 1)
        total = sum(self.widths[:count]) + width - self.width
        for index, widest in enumerate(sorted(self.widths[:count], reverse=True)):
            if widest <= (even := total / (count - index)):
                self.widths[:count] = [max(block, even) for block in self.widths[:count]]
                return
            total -= widest

    def draw(self, left: float, top: float) -> ChartDrawing:
        """Return the strip drawn with its top left corner at a point."""
        sign = self.band.direction.sign
        axis = Axis(left + self.margin if sign > 0 else left + self.width, sign)
        drawn = ChartDrawing(axis.items)
        runs = list(accumulate(self.widths, initial=ENTRY))
        half, (before, after) = self.title_width / 2, self._title_room[::sign]
        middle = max((self.margin + self.width) / 2, self.margin + before + half)
        self._draw_title(axis, left + min(middle, self.width - after - half), top)
        self._schematic.draw(axis, runs, top - TITLE_HEIGHT)
        y = top - TITLE_HEIGHT - self._schematic.height
        for index, column in enumerate(self.columns):
            last = index == len(self.columns) - 1
            following = None if last else self.columns[index + 1]
            self._draw_head(drawn, axis, column, runs[index], y)
            if following is not None:
                self._draw_block(axis, column, following, runs[index : index + 2], y)
            rows_top, leaving = y - self._head_height, not (last and self.matched)
            place = (runs[index], rows_top, self.pitch)
            ColumnPainter(drawn, axis, column, *place, leaving, following, runs[index + 1]).draw()
        y -= self._head_height + self.rows * self.pitch
        for index, note in enumerate(self.notes, 1):
            at = (left + self.margin + ENTRY / 2, y - index * SMALL_PITCH + 0.024)
            axis.items.append(Text(layers.NOTE, note, at))
        return drawn

    def _draw_title(self, axis: Axis, middle: float, top: float) -> None:
        pen = Axis(middle - axis.sign * self.title_width / 2, axis.sign, axis.items)
        baseline = top - 1.3 * TITLE_TEXT
        pen.text(layers.HEADING, self.title, 0, baseline, TITLE_TEXT)
        tip, y = self.title_width - GAP / 2, baseline + TITLE_TEXT / 2
        pen.line(layers.HEADING, (tip - _ARROW, y), (tip, y))
        turn = 0 if axis.sign > 0 else 180
        axis.items.append(Insert(layers.HEADING, symbols.ARROW, (pen.x(tip), y), turn, 1.4))

    def _draw_head(
        self, drawn: ChartDrawing, axis: Axis, column: SignalColumn, run: float, top: float
    ) -> None:
        y = top + 0.03
        for line in column.name:
            y -= _NAME_PITCH
            axis.text(layers.SIGNAL_TEXT, line, run, y, NAME_TEXT)
        axis.text(style.TEXT, column.milepost, run, y - SMALL_PITCH - 0.005)
        widths = (text_width(line, NAME_TEXT) for line in column.name)
        end = run + max([text_width(column.milepost), *widths])
        box = axis.box(run - 0.03, y - SMALL_PITCH - 0.03, end + 0.03, top)
        drawn.heads.append((box, column.signal))

    def _draw_block(
        self,
        axis: Axis,
        column: SignalColumn,
        following: SignalColumn,
        runs: list[float],
        top: float,
    ) -> None:
        one, other = column.signal, following.signal
        grade = self._analysis.grades.average_pct(one.position, other.position, one.direction)
        slope = signed(f"{grade:+.2f}%") if round(grade, 2) else "LEVEL"
        text = f"{to_feet(abs(other.position - one.position)):,.0f} FT   {slope}"
        y, middle = top - self._head_height + 0.12, sum(runs) / 2
        half = text_width(text) / 2 + GAP / 2
        axis.text(layers.DIMENSION, text, middle - half + GAP / 2, y - style.SMALL_TEXT / 2)
        for run, inner in ((runs[0], middle - half), (runs[1], middle + half)):
            axis.line(layers.DIMENSION, (run, y + 0.035), (run, y - 0.035), (run, y), (inner, y))

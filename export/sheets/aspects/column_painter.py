"""Draws one column, and keeps where each row and line went so that it can be found again."""

import math
from dataclasses import dataclass, field

from export.drawing import layers, symbols
from export.drawing.font import text_width
from export.drawing.geometry import rectangle
from export.drawing.primitives import Insert, Polyline, Primitive, Text
from export.drawing.sheet import Box
from export.sheets.aspects import style
from export.sheets.aspects.axis import Axis
from export.sheets.aspects.chart_rows import ChartRow
from export.sheets.aspects.columns import Branch, ColumnEntry, Group, SignalColumn, code_label
from export.sheets.aspects.style import ASPECT_TEXT, GAP, SMALL_PITCH, SMALL_TEXT
from model.analysis.results import ChartLine
from model.design import Signal

LEAD_IN = 0.2  # a line runs level for this far before the row that it joins
_ABOVE_ROW = 0.115  # takes in its code
_BELOW_ROW = 0.07


def tag_outline(start_x: float, tip_x: float, bottom: float, top: float) -> Polyline:
    """Return the outline of a tag: a box that points the way the train runs."""
    neck = tip_x - math.copysign(0.05, tip_x - start_x)
    tip = (tip_x, (top + bottom) / 2)
    corners = ((start_x, top), (neck, top), tip, (neck, bottom), (start_x, bottom))
    return Polyline(style.TAG, corners, True)


@dataclass(frozen=True, slots=True)
class Join:
    """One drawn line, with the chart lines that it stands for. It ends at `target` or in a tag."""

    lines: tuple[ChartLine, ...]
    path: Polyline
    target: ChartRow | None = None
    tag: Box | None = None


@dataclass(slots=True)
class ChartDrawing:
    """The primitives of a strip of chart, with where each signal, row and line is drawn."""

    items: list[Primitive] = field(default_factory=list)
    heads: list[tuple[Box, Signal]] = field(default_factory=list)
    rows: list[tuple[Box, ChartRow]] = field(default_factory=list)
    joins: list[Join] = field(default_factory=list)


@dataclass(slots=True)
class ColumnPainter:
    """Draws the rows of `column` from `run` on. Without `leaving`, no lines leave them."""

    drawn: ChartDrawing
    axis: Axis
    column: SignalColumn
    run: float
    top: float
    pitch: float
    leaving: bool = True
    following: SignalColumn | None = None
    following_run: float = 0

    def draw(self) -> None:
        for group in self.column.groups:
            if group.heading:
                self._heading(group)
            for entry in group.entries:
                self._entry(entry)

    def _y(self, row: float) -> float:
        return self.top - (row + 0.5) * self.pitch

    def _heading(self, group: Group) -> None:
        column = self.column
        first = column.row_at[group.entries[0].row]
        rule = self._y(first - 0.5) + 0.03
        width = (column.fan_start if self.leaving else column.bare_width) - GAP / 2
        top = rule + len(group.heading) * SMALL_PITCH + 0.008
        box = self.axis.box(self.run - 0.02, rule, self.run + width, top)
        self.axis.items.append(rectangle(style.ROUTE, box, layers.SHADE))
        for index, text in enumerate(reversed(group.heading)):
            baseline = rule + 0.028 + index * SMALL_PITCH
            self.axis.text(style.TEXT, text, self.run + 0.02, baseline)

    def _entry(self, entry: ColumnEntry) -> None:
        axis, column, run = self.axis, self.column, self.run
        row = column.row_at[entry.row]
        y = self._y(row)
        if block := column.lamps(entry):
            left = axis.box(run, y, run + column.lamps_width, y).left
            at = (left - column.lamps_left * column.lamps_scale, y)
            axis.items.append(Insert(layers.LAMP, block, at, scale=column.lamps_scale))
            axis.text(style.TEXT, entry.letters, run + column.lamps_width + GAP, y - SMALL_TEXT / 2)
        label = run + column.label_start
        axis.text(layers.HEADING, entry.label, label, y - ASPECT_TEXT / 2, ASPECT_TEXT)
        end = label + text_width(entry.label, ASPECT_TEXT)
        if entry.row.first.override:
            box = axis.box(label - 0.035, y - 0.078, end + 0.035, y + 0.075)
            axis.items.append(rectangle(style.OVERRIDE, box))
        reach = column.code_start - GAP
        if self.leaving and entry.branches:
            reach = column.tag_start + max(branch.tag_width for branch in entry.branches)
            for branch in entry.branches:
                self._branch(branch, (end + GAP, y), row)
                row += branch.rows
        bottom = self._y(max(row - 1, column.row_at[entry.row])) - _BELOW_ROW
        box = axis.box(run - 0.03, bottom, run + reach, y + _ABOVE_ROW)
        self.drawn.rows.append((box, entry.row))

    def _branch(self, branch: Branch, start: tuple[float, float], row: int) -> None:
        axis, column = self.axis, self.column
        y = self._y(row)
        points = [start]
        if y != start[1]:
            fork = self.run + column.code_start - GAP
            points += [(fork, start[1]), (fork, y)]
            axis.items.append(Insert(style.LINE, symbols.DOT, (axis.x(fork), start[1])))
        axis.text(style.TEXT, code_label(branch), self.run + column.code_start, y + 0.028)
        if branch.tag:
            path = axis.line(style.LINE, *points, (self.run + column.tag_start, y))
            self.drawn.joins.append(Join(branch.lines, path, tag=self._tag(branch, y)))
            return
        assert self.following is not None
        fan = (self.run + column.fan_start, y)
        stem = axis.line(style.LINE, *points, fan)
        if len(branch.targets) > 1:
            axis.items.append(Insert(style.LINE, symbols.DOT, stem.points[-1]))
        for target, lines in branch.targets.items():
            far = self._y(self.following.row_at[target])
            end = self.following_run
            tip = axis.line(style.LINE, fan, (end - LEAD_IN, far), (end - GAP / 2, far))
            path = Polyline(style.LINE, stem.points + tip.points[1:])
            self.drawn.joins.append(Join(tuple(lines), path, target))

    def _tag(self, branch: Branch, y: float) -> Box:
        """Draw a branch's tag with its first line level with the row, and return its box."""
        start = self.run + self.column.tag_start
        end = start + branch.tag_width
        top, bottom = y + 0.07, y - 0.07 - (len(branch.tag) - 1) * SMALL_PITCH
        x = self.axis.x
        self.axis.items.append(tag_outline(x(start), x(end), bottom, top))
        for index, text in enumerate(branch.tag):
            at = (x((start + end - 0.04) / 2), y - SMALL_TEXT / 2 - index * SMALL_PITCH)
            self.axis.items.append(Text(style.TEXT, text, at, SMALL_TEXT, "center"))
        return self.axis.box(start, bottom, end, top)

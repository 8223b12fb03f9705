"""A signal's column: its rows in order, grouped by route, with where each one leads."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

from export.drawing import symbols
from export.drawing.font import clip, text_width, wrap
from export.drawing.geometry import block_bounds
from export.drawing.primitives import Block
from export.drawing.sheet import Box
from export.drawing.symbols.looks import look_of
from export.sheets.aspects import chart_text
from export.sheets.aspects.chart_rows import ChartRow
from export.sheets.aspects.style import (
    ASPECT_TEXT,
    GAP,
    NAME_TEXT,
    ROW_PITCH,
    SMALL_PITCH,
    SMALL_TEXT,
)
from export.sheets.sheet_text import milepost_text
from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine, Route
from model.design import Signal

TagLines: TypeAlias = tuple[str, ...]

TAG_PAD = 0.07
_WIDEST_LAMPS = 0.9
_WIDEST_WORD = 1.1
_WIDEST_NAME = 1.9
_WIDEST_HEADING = 2.5
_WIDEST_MILEPOST = 3.2
_WIDEST_TAG = 1.6


def _rows_for(lines: int) -> int:
    """Return how many chart rows these lines of small text take."""
    return math.ceil((lines * SMALL_PITCH + 0.04) / ROW_PITCH)


@dataclass(frozen=True, slots=True)
class Branch:
    """One code, and either the rows of the next column or the tag that it leads to."""

    code: str
    lines: tuple[ChartLine, ...]
    targets: dict[ChartRow, list[ChartLine]] = field(default_factory=dict)
    tag: TagLines = ()

    @property
    def rows(self) -> int:
        """How many chart rows it takes up."""
        return _rows_for(len(self.tag)) if self.tag else 1

    @property
    def tag_width(self) -> float:
        return max(map(text_width, self.tag)) + 2 * TAG_PAD if self.tag else 0.0


@dataclass(frozen=True, slots=True)
class ColumnEntry:
    """One row of a column, with the branches that leave it."""

    row: ChartRow
    branches: tuple[Branch, ...]

    @property
    def rows(self) -> int:
        """How many chart rows it takes up, with all its branches."""
        return max(1, sum(branch.rows for branch in self.branches))

    @property
    def letters(self) -> str:
        """The lamps in letters, such as `Y/R`, cut to fit the column."""
        return clip(self.row.first.lamps, _WIDEST_WORD)

    @property
    def label(self) -> str:
        """The aspect's short name, cut to fit the column, followed by its marks."""
        short = self.row.first.reads.short
        return clip(short, _WIDEST_WORD, ASPECT_TEXT) + self.row.label[len(short) :]


@dataclass(frozen=True, slots=True)
class Group:
    """The rows of one route. With no route, it is the signal's own Stop."""

    route: Route | None
    heading: tuple[str, ...]
    entries: tuple[ColumnEntry, ...]

    @property
    def heading_rows(self) -> int:
        """How many chart rows its heading takes up."""
        return _rows_for(len(self.heading)) if self.heading else 0

    @property
    def rows(self) -> int:
        """How many chart rows it takes up, with its heading."""
        return self.heading_rows + sum(entry.rows for entry in self.entries)


def heading_lines(text: str) -> tuple[str, ...]:
    """Return a route's heading, wrapped to the width of a column."""
    return tuple(wrap(text, _WIDEST_HEADING, SMALL_TEXT, 8))


def tag_lines(name: str, labels: list[str]) -> TagLines:
    """Return the lines of a tag: a signal's name, then its rows' labels, each unbroken."""
    lines = wrap(name, _WIDEST_TAG, SMALL_TEXT, 3) or [""]
    lines[-1] += ":" if labels else ""
    for index, label in enumerate(labels, 1):
        word = clip(label, _WIDEST_TAG) + ("," if index < len(labels) else "")
        if text_width(f"{lines[-1]} {word}") <= _WIDEST_TAG:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return tuple(lines)


def _pitch_for(lamps: Iterable[Box]) -> float:
    """Return the distance between rows that lamps of these sizes need."""
    return max([ROW_PITCH, *(2 * max(box.top, -box.bottom) + 0.03 for box in lamps)])


def widest_pitch(analysis: Analysis) -> float:
    """Return the distance between rows that the tallest lamps of the design need."""
    shown = {
        (line.lamps, style)
        for signal in analysis.network.signals.values()
        for style in [look_of(analysis, signal).style]
        for line in analysis.chart.of(signal.id)
        if line.lamps
    }
    return _pitch_for(block_bounds(symbols.aspect_row(*each)) for each in shown)


class SignalColumn:
    """One signal's part of the chart, measured for drawing.

    Lengths run from the signal the way the train does, and rows from the top down.
    """

    def __init__(
        self, analysis: Analysis, signal: Signal, groups: list[Group], *, split: bool = False
    ) -> None:
        self.signal = signal
        self.groups = groups
        self.name = wrap(analysis.design.label(signal), _WIDEST_NAME, NAME_TEXT, 3)
        marks = [chart_text.SOME_ROUTES] * split + chart_text.territory_marks(analysis, signal)
        milepost = milepost_text(analysis.design, signal.position)
        self.milepost = clip(", ".join([milepost, *marks]), _WIDEST_MILEPOST)
        self.look = look_of(analysis, signal)
        self.entries = [entry for group in groups for entry in group.entries]
        self.row_at: dict[ChartRow, int] = {}
        self.rows = 0
        for group in groups:
            self.rows += group.heading_rows
            for entry in group.entries:
                self.row_at[entry.row] = self.rows
                self.rows += entry.rows
        boxes = [block_bounds(block) for entry in self.entries if (block := self.lamps(entry))]
        self.lamps_left = min((box.left for box in boxes), default=0)
        width = max((box.right for box in boxes), default=0) - self.lamps_left
        self.lamps_scale = min(1.0, _WIDEST_LAMPS / width) if boxes else 1.0
        self.lamps_width = width * self.lamps_scale
        self.pitch = _pitch_for(boxes)

    def lamps(self, entry: ColumnEntry) -> Block | None:
        """Return the picture of an entry's lamps, or None if it has none."""
        lamps, look = entry.row.first.lamps, self.look
        return symbols.aspect_row(lamps, look.style, look.dark_lower_heads) if lamps else None

    @cached_property
    def label_start(self) -> float:
        """The distance from the signal at which the aspects' names begin, in inches."""
        letters = max((text_width(entry.letters) for entry in self.entries), default=0)
        return self.lamps_width + letters + 2.4 * GAP if letters else 0.0

    @cached_property
    def code_start(self) -> float:
        """The distance from the signal at which the codes begin, in inches."""
        widest = max((text_width(entry.label, ASPECT_TEXT) for entry in self.entries), default=0)
        return self.label_start + widest + 2.5 * GAP

    @cached_property
    def tag_start(self) -> float:
        """The distance from the signal at which the tags begin, in inches."""
        codes = (code_label(branch) for entry in self.entries for branch in entry.branches)
        return self.code_start + max([0.1, *map(text_width, codes)]) + GAP

    @cached_property
    def bare_width(self) -> float:
        """The column's width with no lines leaving it, as at a match line."""
        headings = (text_width(line) + GAP for group in self.groups for line in group.heading)
        names = (text_width(line, NAME_TEXT) for line in self.name)
        return max(self.code_start, text_width(self.milepost), *headings, *names)

    @cached_property
    def fan_start(self) -> float:
        """How far lines run level before they fan out, to clear tags and headings."""
        tags = (branch.tag_width for entry in self.entries for branch in entry.branches)
        return max(self.tag_start + max(tags, default=0), self.bare_width) + GAP / 2

    def drop_to(self, following: "SignalColumn") -> int:
        """Return the most rows that a line to the next column climbs or falls."""
        drops = (
            abs(following.row_at[target] - self.row_at[entry.row])
            for entry in self.entries
            for branch in entry.branches
            for target in branch.targets
        )
        return max(drops, default=0)


def code_label(branch: Branch) -> str:
    """Return the track codes that are written on a branch."""
    return clip(chart_text.code_text(branch.lines[0]), _WIDEST_WORD)

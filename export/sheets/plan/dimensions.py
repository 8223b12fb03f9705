"""Rows of dimensions: above the tracks for trains that run left, and below for the others."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from export.drawing import font, layers, symbols
from export.drawing.drafter import Drafter
from export.drawing.geometry import bounds, grown, line, rectangle
from export.drawing.primitives import Insert, Primitive, Text
from export.sheets.plan.data_bands import direction_initials
from export.sheets.plan.measures import KINDS, Kind, Measure
from export.sheets.plan.plan_strip import Work
from export.sheets.plan.plan_view import PlanView
from export.sheets.plan.track_drawing import track_level
from model.units import Direction

ROW_PITCH = 0.145
_LAYERS = {"BLOCKS": layers.DIMENSION, "BRAKING": layers.BRAKING, "XING": layers.APPROACH}
_TIP = 0.13  # the least line that shows on each side of the words
_FLAG = 0.2


class PlacedMeasure(NamedTuple):
    """A measure as it falls on one sheet. Its words break its line, or else stand beside it."""

    measure: Measure
    left: float
    right: float
    words: str
    words_left: float
    words_right: float

    @property
    def extent(self) -> tuple[float, float]:
        """The leftmost and the rightmost x that it takes up, with its words."""
        return min(self.left, self.words_left - _TIP), max(self.right, self.words_right + _TIP)


@dataclass(slots=True)
class DimensionRow:
    """One row of dimensions of one kind and direction, none of which overlap."""

    kind: Kind
    direction: Direction
    entries: list[PlacedMeasure] = field(default_factory=list)

    def has_room(self, entry: PlacedMeasure) -> bool:
        """Whether a measure would overlap none of those already in the row."""
        left, right = entry.extent
        return all(right <= e.extent[0] + 1e-6 or e.extent[1] <= left + 1e-6 for e in self.entries)


def _placed_measure(measure: Measure, view: PlanView) -> PlacedMeasure:
    """Return a measure laid out on the sheet, with the longest of its wordings that fits."""
    left, right = sorted((view.x(measure.start), view.x(measure.end)))
    flag = _FLAG * measure.short
    before, after = left - view.left - 0.1, view.field.right - right - 0.14
    # The fewer words are better on the line, unless they leave out a signal's name.
    forms = [(words, font.text_width(words) + flag) for words in measure.words]
    for fuller in [forms[:1], forms] if measure.kind == "BRAKING" else [forms]:
        for words, width in fuller:
            if width + 2 * _TIP <= right - left:
                start = (left + right - width) / 2
                return PlacedMeasure(measure, left, right, words, start, start + width)
        # Beside the line, on the side with more room, and clear of the captions in the margin.
        if width <= max(before, after):
            onward = after >= width and (before < width or right < view.right)
            start = right + 0.08 if onward else left - 0.08 - width
            return PlacedMeasure(measure, left, right, words, start, start + width)
    words = font.clip(words, view.field.right - view.left - flag - 0.2)
    width = font.text_width(words) + flag
    start = max(view.left + 0.06, min(left + _TIP, view.field.right - width - 0.06))
    return PlacedMeasure(measure, left, right, words, start, start + width)


def pack(measures: Iterable[Measure], view: PlanView) -> list[DimensionRow]:
    """Return the measures packed in rows, from the tracks outward, with shortfalls first."""
    entries = [
        _placed_measure(m, view)
        for m in measures
        if m.start == m.end or view.x(m.start) != view.x(m.end)
    ]
    entries.sort(key=lambda e: (KINDS.index(e.measure.kind), not e.measure.short, e.extent))
    rows: list[DimensionRow] = []
    for entry in entries:
        place = entry.measure.kind, entry.measure.direction
        row = next((r for r in rows if (r.kind, r.direction) == place and r.has_room(entry)), None)
        if row is None:
            rows.append(row := DimensionRow(*place))
        row.entries.append(entry)
    return rows


def draw_rows(drafter: Drafter, view: PlanView, work: Work, rows: list[DimensionRow]) -> None:
    """Draw one direction's rows of dimensions, with their captions and extension lines."""
    for n, row in enumerate(rows):
        up = -row.direction.sign
        y = (view.field.top if up > 0 else view.field.bottom) + up * (n + 0.6) * ROW_PITCH
        if n == 0 or rows[n - 1].kind != row.kind:
            caption = f"{direction_initials(work, row.direction)} {row.kind}"
            at = (view.left - 0.07, y - 0.035)
            drafter.add([Text(layers.CAPTION, caption, at, align="right")])
        for entry in row.entries:
            drafter.add(_drawn(entry, view, y))
            for position in (entry.measure.start, entry.measure.end):
                if view.start < position < view.end:
                    x = view.x(position)
                    track_y = track_level(view, work, position, up) + 0.07 * up
                    drafter.extension_line(layers.GRID, x, track_y, y + 0.05 * up)


def _drawn(entry: PlacedMeasure, view: PlanView, y: float) -> list[Primitive]:
    """Return a dimension's line, words and end marks at this height."""
    measure = entry.measure
    layer = layers.SHORTFALL if measure.short else _LAYERS[measure.kind]
    words = Text(layer, entry.words, (entry.words_left + _FLAG * measure.short, y - 0.03))
    items: list[Primitive] = [words]
    if measure.short:
        items.append(Insert(layer, symbols.FLAG, (entry.words_left + 0.08, y - 0.005), 0, 0.85))
        box = grown(bounds(words), 0.02)._replace(bottom=y - 0.064, top=y + 0.068)
        items.append(rectangle(layers.BRAKING, box))
    gap = (entry.words_left - 0.04, entry.words_right + 0.04)
    for left, right in (
        (entry.left, min(entry.right, gap[0])),
        (max(entry.left, gap[1]), entry.right),
    ):
        if right > left:
            items.append(line(layer, left, y, right, y))
    inline = entry.left < entry.words_right and entry.words_left < entry.right
    roomy = entry.right - entry.left > 0.2
    for position, is_end in ((measure.start, measure.begins), (measure.end, measure.ends)):
        x = view.x(position)
        under_words = inline and gap[0] - 0.085 < x < gap[1] + 0.085
        if under_words or not view.shows(position):
            continue
        if not is_end:
            items.append(Insert(layer, symbols.OPEN_END, (x, y), 0, 0.65))
        elif measure.kind != "BLOCKS" and position == measure.start:
            items.append(Insert(layer, symbols.DOT, (x, y)))
        elif roomy:
            items.append(Insert(layer, symbols.ARROW, (x, y), 0 if x == entry.right else 180))
        else:
            items.append(Insert(layer, symbols.TICK, (x, y)))
    return items

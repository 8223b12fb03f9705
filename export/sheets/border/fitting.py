"""Puts a traced border on our paper, and finds the room that it leaves."""

import math
from itertools import pairwise

from msgspec.structs import replace

from export.drawing.artwork import Artwork, Blank
from export.drawing.coverage import Coverage, column_mask
from export.drawing.geometry import bounds, bounds_of, grown, moved_text
from export.drawing.primitives import Point, Polyline, Text
from export.drawing.sheet import PAPER, Box
from export.sheets.border.tracing import Tracing

# Inches and millimeters, for 11 x 17 and for 22 x 34.
_NATURAL_SCALES = (1, 1 / 2, 1 / 25.4, 1 / 50.8)
_CELL = 0.05
_STEP = 0.02


def fitted(tracing: Tracing) -> Artwork | None:
    """Return the tracing scaled and centered on our paper, or None if it has no lines."""
    extent = bounds_of(tracing.lines)
    if not (0 < extent.width < math.inf and 0 < extent.height < math.inf):
        return None
    fills = min(PAPER.width / extent.width, PAPER.height / extent.height)
    scale = next((s for s in _NATURAL_SCALES if 0.85 <= s / fills <= 1.001), fills * 0.96)
    dx = (PAPER.width - (extent.left + extent.right) * scale) / 2
    dy = (PAPER.height - (extent.bottom + extent.top) * scale) / 2

    def placed(text: Text) -> Text:
        return moved_text(text, dx, dy, 0, scale)

    def on_paper(point: Point) -> Point:
        return round(point[0] * scale + dx, 4), round(point[1] * scale + dy, 4)

    lines = tuple(replace(line, points=tuple(map(on_paper, line.points))) for line in tracing.lines)
    texts = tuple(text for text in map(placed, tracing.texts) if _is_on_paper(text))
    coverage = _drawn_on(lines, texts)
    blanks = []
    for tag, default in tracing.blanks.items():
        first, *more = map(placed, default)
        if _is_on_paper(first):
            blanks.append(Blank(tag, first, _room(first, coverage), tuple(more)))
    for blank in blanks:
        for text in (replace(blank.text, text="MMMM"), *blank.more):
            coverage.mark(bounds(text))
    return Artwork(
        lines, texts, tuple(blanks), _free_area(coverage), tuple(sorted(tracing.left_out))
    )


def _is_on_paper(text: Text) -> bool:
    x, y = text.at
    return 0 <= x <= PAPER.right and 0 <= y <= PAPER.top and 0 < text.height < PAPER.top


def _drawn_on(lines: tuple[Polyline, ...], texts: tuple[Text, ...]) -> Coverage:
    coverage = Coverage()
    for line in lines:
        for start, end in pairwise(line.points):
            coverage.mark_line(start, end)
    for text in texts:
        coverage.mark(bounds(text))
    return coverage


def _room(text: Text, coverage: Coverage) -> float:
    """Return how long a value can be before it meets a line or other text."""
    cos, sin = math.cos(math.radians(text.rotation)), math.sin(math.radians(text.rotation))
    x, y = text.at[0] - sin * text.height / 2, text.at[1] + cos * text.height / 2

    def reach(sign: int) -> float:
        for n in range(3, int(PAPER.width / _STEP)):
            px, py = x + sign * cos * n * _STEP, y + sign * sin * n * _STEP
            inside = 0 < px < PAPER.right and 0 < py < PAPER.top
            if not (inside and coverage.is_free(*grown(Box(px, py, px, py), _STEP / 2))):
                break
        return (n - 2) * _STEP

    if text.align == "center":
        return 2 * min(reach(1), reach(-1))
    return reach(1 if text.align == "left" else -1)


def _free_area(coverage: Coverage) -> Box:
    """Return the largest empty rectangle, by the heights of the empty columns under each row."""
    columns, best = round(PAPER.width / _CELL), Box(0, 0, 0, 0)
    masks = [column_mask(n * _CELL, n * _CELL + _CELL) for n in range(columns)]
    heights = [0] * (columns + 1)
    for row in range(round(PAPER.height / _CELL)):
        y = row * _CELL
        used = coverage.used_columns(y, y + _CELL)
        heights[:columns] = [0 if used & mask else heights[n] + 1 for n, mask in enumerate(masks)]
        rising: list[tuple[int, int]] = []
        for column, height in enumerate(heights):
            first = column
            while rising and rising[-1][1] >= height:
                first, tall = rising.pop()
                if (column - first) * tall * _CELL**2 > best.width * best.height:
                    best = Box(first * _CELL, y + _CELL - tall * _CELL, column * _CELL, y + _CELL)
            rising.append((first, height))
    return Box(*(round(side, 2) for side in grown(best, -_CELL)))

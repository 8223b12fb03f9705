"""How one object looks on the screen. Painting, picking and label placement all work from it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import hypot, inf
from typing import NamedTuple, TypeAlias

from export.drawing.geometry import block_bounds
from export.drawing.primitives import Block, Primitive
from model.design import Id

# Symbols and label nudges are in inches on a sheet, whatever the zoom.
PX_PER_INCH = 130

Rect: TypeAlias = tuple[float, float, float, float]  # left, top, right, bottom
XRange: TypeAlias = tuple[float, float]  # left, right
# A point, and the shares of a label's width and height that lie to its left and above it.
Anchor: TypeAlias = tuple[float, float, float, float]


class Style(NamedTuple):
    """A line's color from the theme, its width in pixels, and whether it is dashed."""

    color: str = "ink"
    width: float = 1
    dashed: bool = False


class Fill(NamedTuple):
    color: str
    alpha: int
    hatched: bool = False


Stroke: TypeAlias = tuple[Style, float, float, float, float]
Symbol: TypeAlias = tuple[Block, float, float, int]  # its origin, and degrees counterclockwise
Area: TypeAlias = tuple[Fill, Rect]


class FigureLabel(NamedTuple):
    """A figure's text and the anchors to try for it. Later lines are dropped for lack of room."""

    lines: tuple[str, ...]
    anchors: tuple[Anchor, ...]
    rank: int  # the lowest is placed first
    color: str = "ink"


@dataclass
class Figure:
    """The lines, symbols, areas and label of one object, in pixels."""

    id: Id
    strokes: tuple[Stroke, ...] = ()
    symbols: tuple[Symbol, ...] = ()
    areas: tuple[Area, ...] = ()
    box: Rect | None = None  # takes clicks, and keeps labels off
    label: FigureLabel | None = None
    color: str = "ink"  # of its symbols
    guides: tuple[Stroke, ...] = ()  # drawn beneath the rest; they take no clicks
    handles: tuple[Rect, ...] = ()  # they take clicks before the lines that run through them

    lines_block_labels: bool = True
    # Painted in place of the strokes, which then only take clicks. Inches from the top left corner.
    primitives: tuple[Primitive, ...] = ()

    def bounds(self) -> Rect:
        """Return the box around the parts that take clicks."""
        rects = [stroke[1:] for stroke in self.strokes] + [area[1] for area in self.areas]
        rects += [self.box] if self.box else []
        rects = rects or [symbol_box(*symbol) for symbol in self.symbols]
        xs = [x for rect in rects for x in rect[::2]]
        ys = [y for rect in rects for y in rect[1::2]]
        return min(xs), min(ys), max(xs), max(ys)

    @cached_property
    def x_range(self) -> XRange:
        """The range of x that it is drawn over, leaving out its label."""
        boxes = [self.bounds(), *(symbol_box(*symbol) for symbol in self.symbols)]
        xs = [x for box in (*boxes, *(guide[1:] for guide in self.guides)) for x in box[::2]]
        return min(xs), max(xs)


def symbol_box(block: Block, x: float, y: float, rotation: int = 0) -> Rect:
    """Return the box, in pixels, around a symbol placed at that point."""
    left, bottom, right, top = block_bounds(block, rotation)
    scale = PX_PER_INCH
    return x + left * scale, y - top * scale, x + right * scale, y - bottom * scale


def strokes_through(style: Style, points: Iterable[complex]) -> list[Stroke]:
    """Return the strokes of a polyline whose points are x + yj."""
    return [(style, a.real, a.imag, b.real, b.imag) for a, b in pairwise(points) if a != b]


def clipped(strokes: Iterable[Stroke], left: float, right: float) -> Iterator[Stroke]:
    """Yield the part of each stroke that lies between two values of x."""
    for stroke in strokes:
        style, x1, y1, x2, y2 = stroke
        if left <= min(x1, x2) and max(x1, x2) <= right:
            yield stroke
        elif left < max(x1, x2) and min(x1, x2) < right:
            a, b = (min(max(x, left), right) for x in (x1, x2))
            slope = (y2 - y1) / (x2 - x1)
            yield style, a, y1 + (a - x1) * slope, b, y1 + (b - x1) * slope


def anchors_around(box: Rect, *, below: bool) -> tuple[Anchor, ...]:
    """Return four anchors around a box: over or under it, right, left, and the opposite face."""
    left, top, right, bottom = box
    x, y = (left + right) / 2, (top + bottom) / 2
    over, under = (x, top - 2, 0.5, 1), (x, bottom + 2, 0.5, 0)
    near, far = (under, over) if below else (over, under)
    return near, (right + 4, y, 0, 0.5), (left - 4, y, 1, 0.5), far


def overlap(one: Rect, other: Rect) -> bool:
    return one[0] <= other[2] and other[0] <= one[2] and one[1] <= other[3] and other[1] <= one[3]


def shared_area(one: Rect, other: Rect) -> float:
    width = min(one[2], other[2]) - max(one[0], other[0])
    height = min(one[3], other[3]) - max(one[1], other[1])
    return width * height if width > 0 and height > 0 else 0


def ranges_overlap(one: XRange, other: XRange) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]


def enclosing_range(reaches: Iterable[XRange], margin: float) -> XRange:
    """Return the pixel range that covers all these with a margin; an empty range if none."""
    xs = [x for reach in reaches for x in reach]
    return min(xs, default=inf) - margin, max(xs, default=-inf) + margin


def distance_to_rect(rect: Rect, x: float, y: float) -> float:
    return hypot(max(rect[0] - x, 0, x - rect[2]), max(rect[1] - y, 0, y - rect[3]))


def distance_to_stroke(stroke: Stroke, x: float, y: float) -> float:
    _, x1, y1, x2, y2 = stroke
    dx, dy = x2 - x1, y2 - y1
    share = min(max(((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy or 1), 0), 1)
    return hypot(x - x1 - share * dx, y - y1 - share * dy)

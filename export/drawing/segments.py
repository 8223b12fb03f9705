"""Geometry of straight line segments: points along them, crossings, and clipping by boxes."""

import math
from collections.abc import Iterator

from export.drawing.primitives import Point
from export.drawing.sheet import Box

_SHORTEST_PIECE = 0.04


def along(start: Point, end: Point, share: float) -> Point:
    """Return the point that is a share of the way from `start` to `end`."""
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def nearest_point(box: Box, point: Point) -> Point:
    """Return the point of a box that is nearest to a point."""
    return max(box.left, min(point[0], box.right)), max(box.bottom, min(point[1], box.top))


def _hidden(start: Point, end: Point, boxes: list[Box]) -> Iterator[tuple[float, float]]:
    """Yield the shares of a line's length at which it enters and leaves each box."""
    left, right = sorted((start[0], end[0]))
    bottom, top = sorted((start[1], end[1]))
    for box in [b for b in boxes if b[0] < right and b[2] > left and b[1] < top and b[3] > bottom]:
        enter, leave = 0.0, 1.0
        for axis in (0, 1):
            if run := end[axis] - start[axis]:
                one, other = (box[axis] - start[axis]) / run, (box[axis + 2] - start[axis]) / run
                enter, leave = max(enter, min(one, other)), min(leave, max(one, other))
        if enter <= leave:
            yield enter, leave


def crosses(start: Point, end: Point, box: Box) -> bool:
    """Return whether a straight line passes through a box."""
    return any(_hidden(start, end, [box]))


def visible_pieces(start: Point, end: Point, boxes: list[Box]) -> Iterator[tuple[Point, Point]]:
    """Yield the pieces of a straight line that lie outside all the boxes."""
    length, done = math.dist(start, end), 0.0
    for enter, leave in [*sorted(_hidden(start, end, boxes)), (1.0, 1.0)]:
        if (enter - done) * length > _SHORTEST_PIECE:
            yield along(start, end, done), along(start, end, enter)
        done = max(done, leave)


def crossing_of(one: tuple[Point, Point], other: tuple[Point, Point]) -> Point | None:
    """Return the point where two straight lines cross, or None if they do not."""
    start, end, other_start, other_end = (complex(*point) for point in (*one, *other))
    run, other_run, apart = end - start, other_end - other_start, other_start - start
    if not (turn := (run.conjugate() * other_run).imag):
        return None
    share, other_share = ((apart.conjugate() * each).imag / turn for each in (other_run, run))
    return along(*one, share) if 0 <= share <= 1 and 0 <= other_share <= 1 else None

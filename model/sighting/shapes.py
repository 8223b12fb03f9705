"""Whether convex shapes meet. The signal is at the origin.

This is all the geometry that sighting needs, and importing shapely takes as long as an analysis.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias, TypeVar

T = TypeVar("T")

Point: TypeAlias = tuple[float, float]
# Its least and most bearing and x, which rule out most pairs at once, and its corners in order.
Convex: TypeAlias = tuple[float, float, float, float, tuple[Point, ...]]

_ROUNDING = 1e-9
_RUN = 10  # neighboring pieces, which are ruled out together by their bearings


def strip(inner: Sequence[Point], outer: Sequence[Point], *, fan: bool = False) -> list[Convex]:
    """The four-sided pieces between two rows of points.

    In a fan, each inner point lies on the line from the origin to its outer one.
    """
    outer_angles = [math.atan2(y, x) for x, y in outer]
    inner_angles = outer_angles if fan else [math.atan2(y, x) for x, y in inner]
    pieces: list[Convex] = []
    for corners, angles in zip(
        _fours(inner, outer), _fours(inner_angles, outer_angles), strict=True
    ):
        low, _, _, high = sorted(angles)
        if high - low >= math.pi - _ROUNDING or (not fan and (0, 0) in corners):
            low, high = -math.pi, math.pi  # it lies around the signal, or behind it
        (least_x, _), _, _, (most_x, _) = sorted(corners)
        pieces.append((low - _ROUNDING, high + _ROUNDING, least_x, most_x, corners))
    return pieces


def _fours(inner: Sequence[T], outer: Sequence[T]) -> Iterator[tuple[T, T, T, T]]:
    return zip(inner, outer, outer[1:], inner[1:], strict=False)


def first_to_meet(shapes: Iterable[Convex], pieces: Sequence[Convex]) -> int | None:
    """The index of the first shape that touches any of the pieces."""
    runs = [pieces[start : start + _RUN] for start in range(0, len(pieces), _RUN)]
    bounded = [_bounded(run) for run in runs]
    for index, (low, high, near_x, far_x, corners) in enumerate(shapes):
        for run_low, run_high, run in bounded:
            if run_low > high or low > run_high:
                continue
            for other_low, other_high, least_x, most_x, other in run:
                if least_x > far_x or other_low > high or low > other_high or near_x > most_x:
                    continue
                if not _has_parting_side(corners, other) and not _has_parting_side(other, corners):
                    return index
    return None


def _bounded(run: Sequence[Convex]) -> tuple[float, float, Sequence[Convex]]:
    return min(piece[0] for piece in run), max(piece[1] for piece in run), run


def _has_parting_side(one: Sequence[Point], other: Sequence[Point]) -> bool:
    """Convex shapes that do not meet are parted by a line along a side of one of them."""
    x0, y0 = one[-1]
    for x1, y1 in one:
        dx, dy = x1 - x0, y1 - y0
        own = [(y - y0) * dx - (x - x0) * dy for x, y in one]
        theirs = [(y - y0) * dx - (x - x0) * dy for x, y in other]
        if min(theirs) > max(own) or max(theirs) < min(own):
            return True
        x0, y0 = x1, y1
    return False

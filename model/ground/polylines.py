"""Center lines as corners: a whole distance along, and an offset in feet across."""

from collections.abc import Iterable
from itertools import pairwise
from typing import TypeAlias

Corner: TypeAlias = tuple[int, float]
Polyline: TypeAlias = tuple[Corner, ...]  # in ascending order

ROUNDING_FT = 1e-6


def offset_on(line: Polyline, at: int) -> float:
    """Return the offset at a distance. Beyond either end it is that of the end."""
    if at > line[0][0]:
        for (near, near_ft), (far, far_ft) in pairwise(line):
            if at < far:
                return near_ft + (far_ft - near_ft) * (at - near) / (far - near)
        return line[-1][1]
    return line[0][1]


def clipped(line: Polyline, low: int, high: int) -> Polyline:
    """Return the part of a line between two distances."""
    low, high = max(low, line[0][0]), min(high, line[-1][0])
    inner = (corner for corner in line if low < corner[0] < high)
    return (low, offset_on(line, low)), *inner, (high, offset_on(line, high))


def simplified(corners: Iterable[Corner]) -> Polyline:
    """Return the line through these corners, without those at which it does not bend."""
    line: list[Corner] = []
    for corner in corners:
        if len(line) > 1:
            at, offset_ft = line[-1]
            if abs(offset_on((line[-2], corner), at) - offset_ft) < ROUNDING_FT:
                line.pop()
        line.append(corner)
    return tuple(line)


def gaps(one: Polyline, other: Polyline, low: int, high: int) -> Polyline:
    """Return how far `other` lies to the right of `one`, between two distances."""
    bends = sorted({at for at, _ in (*one, *other) if low < at < high})
    return tuple((at, offset_on(other, at) - offset_on(one, at)) for at in (low, *bends, high))


def least_ft(line: Polyline) -> float:
    """Return how near a line comes to an offset of zero."""
    offsets = [offset_ft for _, offset_ft in line]
    return max(0.0, min(offsets), -max(offsets))

"""The scalloped outline of a revision cloud."""

import math
from itertools import pairwise

from export.drawing.geometry import corners
from export.drawing.primitives import Layer, Point, Polyline
from export.drawing.sheet import Box

SCALLOP = 0.11  # inches from cusp to cusp
RISE = 0.28  # of a scallop, as a share of its width
_STEPS = 6


def cloud_points(box: Box, scallop: float = SCALLOP) -> list[Point]:
    """Return the points of a cloud, with its cusps on the box and its scallops outside."""
    points: list[Point] = []
    around = corners(box)
    for (x, y), (x2, y2) in pairwise((*around, around[0])):
        count = max(1, math.ceil(math.hypot(x2 - x, y2 - y) / scallop))
        dx, dy = (x2 - x) / count, (y2 - y) / count
        for step in range(count * _STEPS):
            whole, part = divmod(step, _STEPS)
            angle = math.pi * part / _STEPS
            along, out = whole + (1 - math.cos(angle)) / 2, RISE * math.sin(angle)
            points.append((x + along * dx + out * dy, y + along * dy - out * dx))
    return points


def cloud(layer: Layer, box: Box) -> Polyline:
    """Return a revision cloud around a box."""
    return Polyline(layer, tuple(cloud_points(box)), closed=True)

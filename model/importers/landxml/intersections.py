"""Converts an alignment given by points of intersection (AlignPIs) into lines and curves."""

import cmath
import math
from collections.abc import Callable

from model.importers.landxml.reading import Element

_STEPS = 64
_OVERLAP = 0.5

# A shape's length, and its curvature at each end.
Measure = Callable[[Element], tuple[float, float, float]]


def shapes_from_intersections(alignment: Element, measure: Measure) -> list[Element]:
    """Return the lines, curves and spirals of an alignment given by points of intersection."""
    shapes: list[Element] = []
    back, reach_ahead = None, 0.0
    for intersection in alignment.find_all("AlignPIs", "AlignPI"):
        points = intersection.find_all("PI")
        if not points:
            raise intersection.error("has no PI")
        here = points[0].pair()
        curves = [c for c in intersection.find_all("*", "*") if c.tag in ("Curve", "Spiral")]
        reach_back, reach = _tangent_lengths(intersection, [measure(curve) for curve in curves])
        if back is not None:
            length = math.dist(back, here) - reach_ahead - reach_back
            if length < -_OVERLAP:
                raise intersection.error("has a curve that overlaps the one before it")
            attributes = {"length": repr(max(length, 0))}
            shapes.append(Element("Line", attributes, intersection.source, intersection.line))
        elif curves:
            raise intersection.error("has a curve, but no point before it")
        shapes += curves
        back, reach_ahead = here, reach
    return shapes


def _tangent_lengths(
    intersection: Element, curves: list[tuple[float, float, float]]
) -> tuple[float, float]:
    """Return how far the curves reach back and ahead from the point, found by walking them."""
    end, angle = 0j, 0.0
    for length, first, last in curves:
        for step in range(_STEPS):
            turn = (first + (last - first) * (step + 0.5) / _STEPS) * length / _STEPS
            chord = length / _STEPS * (2 * math.sin(turn / 2) / turn if turn else 1)
            end += cmath.rect(chord, angle + turn / 2)
            angle += turn
    if angle >= math.pi:
        raise intersection.error("turns through 180 degrees or more")
    ahead = end.imag / math.sin(angle) if angle else end.real / 2
    return end.real - ahead * math.cos(angle), ahead

"""Radius to degree of curve, by the railroads' definition: the angle of a 100 ft chord."""

import math


def degree_of_curve(radius_ft: float) -> float:
    """Return the degree of curve for a radius. One under 50 ft gives 180 degrees."""
    return math.degrees(2 * math.asin(min(50 / radius_ft, 1)))

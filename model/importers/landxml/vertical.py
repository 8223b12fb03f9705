"""A design profile as straight grades, in feet."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from model.design import Stationing
from model.importers.landxml.reading import Element
from model.storage.limits import MAX_ROWS
from model.units import FEET_PER_MILE, to_feet

# A vertical curve becomes chords that stay this close to it.
CHORD_ERROR_FT = 0.05
_MOST_CHORDS = 50
_OVERLAP_FT = 0.5
_POINTS = ("PVI", "ParaCurve", "UnsymParaCurve", "CircCurve")


@dataclass(frozen=True, slots=True)
class ProfilePoint:
    line: int
    station_ft: float
    elevation_ft: float


@dataclass(frozen=True, slots=True)
class _Intersection:
    element: Element
    station_ft: float
    elevation_ft: float
    in_ft: float  # how far its vertical curve reaches back and ahead
    out_ft: float


def last_station(profile: Element) -> float:
    """Return the station of the profile's last point, in the file's units."""
    return _point_elements(profile)[-1].pair()[0]


def read_profile(
    profile: Element, feet_per_unit: float, equated: Stationing | None = None
) -> list[ProfilePoint]:
    """Return the points between which the grade is constant, at their internal stations.

    Give `equated` if the profile's stations have the equations applied.
    """
    pvis = [_intersection(each, feet_per_unit) for each in _point_elements(profile)]
    if equated is not None:
        pvis = [_at_internal_station(pvi, equated) for pvi in pvis]
    for back, ahead in pairwise(pvis):
        run_ft = ahead.station_ft - back.station_ft
        if run_ft < 0.001:
            raise ahead.element.error("is not beyond the point before it")
        if back.out_ft + ahead.in_ft > run_ft + _OVERLAP_FT:
            raise ahead.element.error("is overlapped by a vertical curve")
    points = [_point(pvis[0])]
    for back, pvi, ahead in zip(pvis, pvis[1:], pvis[2:], strict=False):
        points += _along_curve(pvi, _slope(back, pvi), _slope(pvi, ahead))
        if len(points) > MAX_ROWS:
            raise profile.error(f"gives more than {MAX_ROWS:,} grades, the limit")
    return [*points, _point(pvis[-1])]


def _point_elements(profile: Element) -> list[Element]:
    elements = [each for each in profile.children if each.tag in _POINTS]
    if len(elements) < 2:
        raise profile.error("has fewer than two points")
    return elements


def _at_internal_station(pvi: _Intersection, equated: Stationing) -> _Intersection:
    places = equated.positions_of(pvi.station_ft / FEET_PER_MILE)
    if len(places) != 1:
        raise pvi.element.error("is at a station that an equation skips or repeats")
    return replace(pvi, station_ft=to_feet(places[0]))


def _intersection(element: Element, feet_per_unit: float) -> _Intersection:
    """Return a profile element as a point of intersection, in feet."""
    station, elevation = element.pair()
    if element.tag == "UnsymParaCurve":
        reaches = element.required("lengthIn"), element.required("lengthOut")
    else:  # at a railroad's grades, a circular curve is a parabola to well within the chords' error
        half = 0 if element.tag == "PVI" else element.required("length") / 2
        reaches = half, half
    if min(reaches) < 0:
        raise element.error("has a negative length")
    return _Intersection(element, *(v * feet_per_unit for v in (station, elevation, *reaches)))


def _along_curve(pvi: _Intersection, slope_in: float, slope_out: float) -> list[ProfilePoint]:
    """Return the ends of the chords that stand in for the point's vertical curve."""
    if not (pvi.in_ft and pvi.out_ft):
        return [_point(pvi)]
    # Each side is a parabola that leaves its tangent and passes this far from the intersection.
    rise_ft = (slope_out - slope_in) * pvi.in_ft * pvi.out_ft / (2 * (pvi.in_ft + pvi.out_ft))
    chords = min(max(math.ceil(math.sqrt(abs(rise_ft) / (4 * CHORD_ERROR_FT))), 1), _MOST_CHORDS)
    points = []
    for step in range(-chords, chords + 1):
        reach_ft, slope = (pvi.in_ft, slope_in) if step < 0 else (pvi.out_ft, slope_out)
        along_ft = reach_ft * step / chords
        height_ft = slope * along_ft + rise_ft * (1 - abs(step) / chords) ** 2
        points.append(_point(pvi, along_ft, height_ft))
    return points


def _point(pvi: _Intersection, along_ft: float = 0, up_ft: float = 0) -> ProfilePoint:
    return ProfilePoint(pvi.element.line, pvi.station_ft + along_ft, pvi.elevation_ft + up_ft)


def _slope(back: _Intersection, ahead: _Intersection) -> float:
    return (ahead.elevation_ft - back.elevation_ft) / (ahead.station_ft - back.station_ft)

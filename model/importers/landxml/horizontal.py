"""An alignment's lines, curves and spirals, along its internal stations and in its own units."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from model.importers.landxml.intersections import shapes_from_intersections
from model.importers.landxml.reading import Element

_SHAPES = ("Line", "Curve", "Spiral", "IrregularLine", "Chain")
_HANDS = {"cw": "right", "ccw": "left"}
_TOLERANCE = 0.05
_ROUNDING = 0.005  # of each length


@dataclass(frozen=True, slots=True)
class CurvedStretch:
    """A curve or a spiral between two stations. `line` is its line number in the file."""

    line: int
    start: float
    end: float
    radius: float
    hand: str


def read_horizontal(
    alignment: Element, warnings: list[str]
) -> tuple[float, float, list[CurvedStretch]]:
    """Return the first station, the last, and the curved stretches.

    A spiral is given the radius of its mean curvature, so it turns through the same angle.
    """
    shapes = _shapes(alignment)
    lengths = [_length(shape) for shape in shapes]
    start, stated = _first_station(alignment, shapes, warnings), alignment.number("length")
    warnings += _tangent_warnings(alignment, shapes)
    if not (stated or sum(lengths)) or (stated or 0) < 0:
        raise alignment.error("has no length")
    is_whole = is_placed_by_lengths(alignment)
    if _is_by_intersections(alignment) and stated and not is_whole:
        warnings.append(
            f"{alignment.source}, line {alignment.line}: the alignment is {stated:.2f} long, but "
            f"its AlignPIs give {sum(lengths):.2f}. Curves are placed from its start: check them."
        )
        stated, is_whole = max(stated, sum(lengths)), True
    bends, station = [], start
    for shape, length in zip(shapes, lengths, strict=True):
        given = None if is_whole else shape.number("staStart")
        if given is not None and given < station - _TOLERANCE:
            raise shape.error(f"starts at {given:.2f}, before the last ends at {station:.2f}")
        station = station if given is None else max(given, station)
        if (curvature := _curvature(shape)) and length:
            bends.append(
                CurvedStretch(shape.line, station, station + length, 1 / curvature, _hand(shape))
            )
        station += length
    end = start + stated if stated else station
    is_placed = is_whole or not stated or all("staStart" in each.attributes for each in shapes)
    if not is_placed or station > end + _length_tolerance(shapes):
        raise alignment.error(
            f"is {end - start:.2f} long, but its lines and curves add up to {station - start:.2f}"
        )
    return start, end, bends


def is_placed_by_lengths(alignment: Element) -> bool:
    """Return whether the shapes' lengths add up to the alignment's, and so can place them.

    Lengths are preferred, since some programs apply equations to a shape's staStart.
    """
    shapes = _shapes(alignment)
    return abs(sum(map(_length, shapes)) - (alignment.number("length") or 0)) <= _length_tolerance(
        shapes
    )


def _shapes(alignment: Element) -> list[Element]:
    """Return the alignment's lines, curves and spirals, in order."""
    if _is_by_intersections(alignment):
        return shapes_from_intersections(alignment, _measure)
    return [each for each in alignment.find_all("CoordGeom", "*") if each.tag in _SHAPES]


def _is_by_intersections(alignment: Element) -> bool:
    has_shapes = any(each.tag in _SHAPES for each in alignment.find_all("CoordGeom", "*"))
    return not has_shapes and bool(alignment.find_all("AlignPIs", "AlignPI"))


def _measure(shape: Element) -> tuple[float, float, float]:
    """Return a curve's or spiral's length, and its curvature at each end."""
    if shape.tag == "Curve":
        return _length(shape), _curvature(shape), _curvature(shape)
    return _length(shape), _end_curvature(shape, "radiusStart"), _end_curvature(shape, "radiusEnd")


def _first_station(alignment: Element, shapes: list[Element], warnings: list[str]) -> float:
    for element in (alignment, *shapes[:1]):
        if (start := element.number("staStart")) is not None:
            return start
    warnings.append(
        f"{alignment.source}, line {alignment.line}: the alignment has no staStart, so it is taken "
        "to start at 0+00. Check that against the plans."
    )
    return 0


def _tangent_warnings(alignment: Element, shapes: list[Element]) -> Iterator[str]:
    if not shapes:
        yield (
            f"{alignment.source}, line {alignment.line}: the alignment has no lines or curves, so "
            "it is taken as tangent."
        )
    for shape in shapes:
        if shape.tag in ("IrregularLine", "Chain"):
            yield f"{shape.source}, line {shape.line}: the {shape.tag} is taken as tangent."


def _length_tolerance(shapes: list[Element]) -> float:
    return _TOLERANCE + _ROUNDING * len(shapes)


def _length(shape: Element) -> float:
    length = shape.number("length")
    if length is None and shape.tag == "Line":
        return math.dist(_point(shape, "Start"), _point(shape, "End"))
    if length is None and shape.tag == "Curve":
        north, east = _point(shape, "Center")
        ends = (_point(shape, "Start"), _point(shape, "End"))
        first, last = (math.atan2(point[0] - north, point[1] - east) for point in ends)
        turned = last - first if _hand(shape) == "left" else first - last
        return _radius(shape) * (turned % math.tau)
    if length is None or length < 0:
        raise shape.error("has no length, or a negative one")
    return length


def _curvature(shape: Element) -> float:
    """Return the shape's mean curvature, which is 0 for a tangent."""
    if shape.tag == "Curve":
        return 1 / _radius(shape)
    if shape.tag == "Spiral":
        return (_end_curvature(shape, "radiusStart") + _end_curvature(shape, "radiusEnd")) / 2
    return 0


def _radius(curve: Element) -> float:
    radius = curve.number("radius")
    if radius is None:
        radius = math.dist(_point(curve, "Start"), _point(curve, "Center"))
    if abs(radius) < _TOLERANCE:
        raise curve.error("has a radius of zero")
    return abs(radius)


def _end_curvature(spiral: Element, attribute: str) -> float:
    """Return the curvature at one end of a spiral. A radius of INF or 0 is a tangent end."""
    if spiral.attributes.get(attribute, "").strip().lower().lstrip("+-") in ("inf", "infinity"):
        return 0
    radius = abs(spiral.required(attribute))
    return 1 / radius if radius >= _TOLERANCE else 0


def _hand(shape: Element) -> str:
    hand = _HANDS.get(shape.attributes.get("rot", "").strip().lower())
    if hand is None:
        raise shape.error("needs a rot of cw or ccw")
    return hand


def _point(shape: Element, tag: str) -> tuple[float, float]:
    """Return the northing and easting in the shape's child with that tag."""
    for point in shape.find_all(tag):
        return point.pair()
    raise shape.error(f"has no {tag} point to work out its length or radius from")

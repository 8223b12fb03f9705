"""Fits the lines of a control point on one sheet: its own line level, and the others at angles.

Tracks are spread apart and links have no length, so the angles of branches are only schematic.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean

import shapely
from shapely.geometry.base import BaseGeometry

from export.drawing.geometry import grown, union
from export.drawing.primitives import Point
from export.drawing.sheet import Box
from export.drawing.turned import Transform, unit_vector
from export.sheets.control_points.plant_extent import LinkSide, PlantExtent
from export.sheets.links import leaving_angle, lines_outward, side_left_by
from export.sheets.plan.marks import Marks
from export.sheets.plan.plan_strip import Work, lanes_of, work_between
from export.sheets.plan.plan_view import PlanView
from export.sheets.plan.special_work_drawing import ONE_CROSSING, DiamondSide
from export.sheets.plan.track_drawing import track_points
from model.analysis.analysis import Analysis
from model.design import Id, Track
from model.track.paths import Place
from model.units import Position, from_feet, line_of, to_feet

_PITCH = 0.8
_APPROACH_IN = 0.75  # of track shown beyond the limits
_CLEAR = 0.42  # on each side of a track, for its signals
_ABOVE, _BELOW, _BESIDE, _BEYOND = 1.45, 1.0, 1.15, 0.3  # room round the level line, and the others
_FLATTEST = 45  # that a crossing line is drawn at
# A linked line's turn in degrees, and the inches along and aside at which it begins.
Departure = tuple[float, float, float]
ANGLED: tuple[Departure, ...] = ((30, 0.7, 0), (18, 0.9, 0), (45, 0.7, 0), (60, 0.9, 0))
PARALLEL: tuple[Departure, ...] = ((0, 1.2, 1.7), (0, 1.6, 2.6))


@dataclass(frozen=True, slots=True)
class PlacedLine:
    """One line's part of a junction plan. It is drawn at the origin and moved by `transform`."""

    view: PlanView
    parts: list[Work]
    transform: Transform = field(default_factory=Transform)

    def local(self, track: Id, position: Position) -> Point:
        """Return where a place on a track is drawn, before the transform."""
        return self.view.x(position), self.parts[-1].level(self.view, track, position) or 0

    def point(self, track: Id, position: Position) -> Point:
        """Return where a place on a track is drawn, after the transform."""
        return self.transform.point(self.local(track, position))

    def heading(self, end: Place) -> float:
        """Return the angle on the sheet at which a train runs there."""
        return self.transform.angle + (0 if end.direction.sign > 0 else 180)

    def rails(self) -> BaseGeometry:
        """Return its tracks as lines on the paper."""
        work = self.parts[-1]
        drawn = (track_points(self.view, work, track) for track in work.of(Track))
        return shapely.MultiLineString([[*map(self.transform.point, p)] for p in drawn if p])

    def footprint(self) -> BaseGeometry:
        """Return the area of paper that its tracks and signals take."""
        return self.rails().buffer(_CLEAR, cap_style="flat")


@dataclass(slots=True)
class Arrangement:
    """The lines of a junction in their places, with the curves and diamonds that join them."""

    arms: dict[int, PlacedLine]  # by line; the first is level
    box: Box  # around all that must be shown
    curves: list[tuple[LinkSide, tuple[Point, ...]]] = field(default_factory=list)
    # Each diamond with its point, the heading of its track, and the angle to the other.
    diamonds: list[tuple[DiamondSide, Point, float, float]] = field(default_factory=list)


class Arranger:
    """Arranges a junction at one scale, placing each line from one already placed."""

    def __init__(
        self,
        analysis: Analysis,
        marks: Marks | None,
        reach: PlantExtent,
        feet_per_inch: float,
        room: Box,
    ) -> None:
        self._analysis, self._marks, self._reach = analysis, marks, reach
        self._scale, self._room = feet_per_inch, room
        self._home = next(iter(reach.spans))
        # The level line is as long as it could come to be, so that nothing is put in its way.
        self._arms = {
            line: self._arm(line, room.width if line == self._home else _APPROACH_IN)
            for line in lines_outward(analysis.design, list(reach.spans))
        }
        self._crossings = self._first_crossings()
        for (line, _), sides in self._crossings.items():
            self._spread(line, sides)

    def arranged(self, departures: Sequence[Departure]) -> Arrangement | None:
        """Return the lines in their places, or None if they do not join, or do not fit."""
        home = self._arms[self._home]
        view, (low, high) = home.view, self._reach.spans[self._home]
        left = max(view.left, view.x(low) - _APPROACH_IN)
        right = min(view.right, view.x(high) + _APPROACH_IN)
        box = Box(left, view.bottom_lane - _BELOW, right, view.top_lane + _ABOVE)
        found = Arrangement({self._home: home}, box)
        while len(found.arms) < len(self._arms):
            tries = (
                each
                for n in self._arms
                if n not in found.arms
                for each in self._tries(found, n, departures)
            )
            fitting = (each for each in tries if self._fits(each.box))
            if (more := next(fitting, None)) is None:
                return None
            found = more
        return found if self._fits(found.box) else None

    def _fits(self, box: Box) -> bool:
        return box.width <= self._room.width and box.height <= self._room.height

    def _arm(self, line: int, approach_in: float) -> PlacedLine:
        """Return one line's part of the plan at the origin, with this much approach."""
        (low, high), (first, last) = self._reach.spans[line], self._analysis.design.extents[line]
        approach = from_feet(approach_in * self._scale)
        start, end = min(low, max(first, low - approach)), max(high, min(last, high + approach))
        parts = work_between(self._analysis, start, end, self._marks)
        lanes = lanes_of(parts)
        length = to_feet(end - start) / self._scale
        around = grown(Box(0, -_PITCH * (len(lanes) - 1), length, 0), _BESIDE)
        return PlacedLine(PlanView(start, end, self._scale, 0, around, lanes, 0, _PITCH), parts)

    def _first_crossings(self) -> dict[tuple[int, int], list[DiamondSide]]:
        """Return, for each pair of lines, the diamonds of the first place where they cross."""
        found: dict[tuple[int, int], list[DiamondSide]] = {}
        for side in self._reach.diamonds:
            sides = found.setdefault((line_of(side.position), line_of(side.other_position)), [])
            first = sides[0] if sides else side
            apart = first.position - side.position, first.other_position - side.other_position
            if max(map(abs, apart)) <= ONE_CROSSING:
                sides.append(side)
        return found

    def _runs(self, sides: Sequence[DiamondSide]) -> list[float]:
        """Return how far along their own line these diamonds are drawn, from their middle."""
        own, other = (
            self._arms[line_of(at)] for at in (sides[0].position, sides[0].other_position)
        )
        angle = math.radians(_drawn_angle(sides[0]))
        runs = [
            (
                own.local(s.track, s.position)[1] * math.cos(angle)
                - other.local(s.other_track, s.other_position)[1]
            )
            / math.sin(angle)
            for s in sides
        ]
        return [run - (min(runs) + max(runs)) / 2 for run in runs]

    def _spread(self, line: int, sides: Sequence[DiamondSide]) -> None:
        """Lengthen a line between its diamonds, to take the spread tracks of the other."""
        arm, runs = self._arms[line], self._runs(sides)
        low, high = min(s.position for s in sides), max(s.position for s in sides)
        inches = max(runs) - min(runs) - (arm.view.x(high) - arm.view.x(low))
        if inches > 0:
            wider = arm.view.field._replace(right=arm.view.field.right + inches)
            view = replace(arm.view, field=wider, spreads=(*arm.view.spreads, (low, high, inches)))
            self._arms[line] = replace(arm, view=view)

    def _diamond_points(self, sides: Sequence[DiamondSide]) -> list[Point]:
        arm = self._arms[line_of(sides[0].position)]
        xs = [arm.view.x(side.position) for side in sides]
        return [
            ((min(xs) + max(xs)) / 2 + run, arm.local(side.track, side.position)[1])
            for side, run in zip(sides, self._runs(sides), strict=True)
        ]

    def _tries(
        self, found: Arrangement, line: int, departures: Sequence[Departure]
    ) -> Iterator[Arrangement]:
        """Yield the arrangement with one more line, in each place where that is clear."""
        crossed = next((placed for placed in found.arms if (placed, line) in self._crossings), None)
        if crossed is not None:
            yield from self._across(found, crossed, line)
            return
        links = [
            side
            for side in self._reach.links
            if line_of(side.near.position) in found.arms and line_of(side.far.position) == line
        ]
        links = [side for side in links if side.far.direction is links[0].far.direction]
        for departure in departures if links else ():
            arm = self._departing(found, links, *departure)
            curves = [
                (side, _curve(found.arms[line_of(side.near.position)], arm, side)) for side in links
            ]
            rails = shapely.union_all([each.rails() for each in (arm, *found.arms.values())])
            drawn = [shapely.LineString(points[1:-1]) for _, points in curves]
            if _is_clear(arm, found.arms) and not any(map(rails.intersects, drawn)):
                more = _with_line(found, line, arm)
                more.curves += curves
                yield more

    def _across(self, found: Arrangement, crossed: int, line: int) -> Iterator[Arrangement]:
        """Yield the arrangement with a line added across another, if that place is clear."""
        sides, placed = self._crossings[crossed, line], found.arms[crossed].transform
        points = [*map(placed.point, self._diamond_points(sides))]
        own = self._diamond_points(self._crossings[line, crossed])[0]
        angle = _drawn_angle(sides[0])
        transform = Transform.taking(own, points[0], placed.angle + angle)
        arm = replace(self._arms[line], transform=transform)
        if _is_clear(arm, {n: each for n, each in found.arms.items() if n != crossed}):
            more = _with_line(found, line, arm)
            more.diamonds += [
                (s, at, placed.angle, angle) for s, at in zip(sides, points, strict=True)
            ]
            yield more

    def _departing(
        self, found: Arrangement, links: Sequence[LinkSide], turn: float, along: float, aside: float
    ) -> PlacedLine:
        """Return the line beyond these links, placed to head the way that they lead."""
        design, arm = self._analysis.design, self._arms[line_of(links[0].far.position)]
        ends, ways, sides, onward = [], [], [], 0j
        for _, near, _ in links:
            placed = found.arms[line_of(near.position)]
            ends.append(complex(*placed.point(near.path, near.position)))
            ways.append(unit_vector(placed.transform.angle + leaving_angle(design, near, turn)))
            onward += unit_vector(placed.heading(near)) / len(links)
            sides.append(unit_vector(placed.transform.angle + 90) * side_left_by(design, near))
        way = sum(ways) if abs(sum(ways)) > 0.01 else ways[0]
        way, middle = way / abs(way), sum(ends) / len(ends)
        ahead = max(((end - middle) / way).real for end in ends)
        start = middle + way * (ahead + along * (1 - abs(onward) / 2)) + onward * along / 2
        start += sides[0] * aside
        xs, ys = zip(*(arm.local(far.path, far.position) for _, _, far in links), strict=True)
        backward = links[0].far.direction.sign > 0  # a train runs in toward lower mileposts
        angle = round(math.degrees(cmath.phase(way)) + 180 * backward, 3)
        own = (max(xs) if backward else min(xs), fmean(ys))
        return replace(arm, transform=Transform.taking(own, (start.real, start.imag), angle))


def _drawn_angle(side: DiamondSide) -> float:
    """Return the angle at which a crossing line is drawn, which is never very flat."""
    return math.copysign(max(_FLATTEST, min(abs(side.angle), 180 - _FLATTEST)), side.angle)


def _is_clear(arm: PlacedLine, others: dict[int, PlacedLine]) -> bool:
    footprint = arm.footprint()
    return not any(footprint.intersects(other.footprint()) for other in others.values())


def _with_line(found: Arrangement, line: int, arm: PlacedLine) -> Arrangement:
    view = arm.view
    own = Box(view.left - _BEYOND, view.field.bottom, view.right + _BEYOND, view.field.top)
    box = union([found.box, arm.transform.box(own)])
    return Arrangement(found.arms | {line: arm}, box, [*found.curves], [*found.diamonds])


def _curve(near: PlacedLine, far: PlacedLine, side: LinkSide) -> tuple[Point, ...]:
    """Return a smooth line that leaves each of a link's two track ends straight on."""
    ends = (near, side.near), (far, side.far)
    start, end = (complex(*arm.point(place.path, place.position)) for arm, place in ends)
    out, back = (unit_vector(arm.heading(place)) * 0.42 * abs(end - start) for arm, place in ends)
    points = (
        start * (1 - t) ** 3
        + 3 * t * (1 - t) * ((start + out) * (1 - t) + (end + back) * t)
        + end * t**3
        for t in (n / 16 for n in range(17))
    )
    return tuple((point.real, point.imag) for point in points)

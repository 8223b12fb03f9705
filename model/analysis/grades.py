"""The grades of each line, and the average grade for braking."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from model.analysis.results import Stretch
from model.analysis.speeds import SpeedProfile
from model.design import Design, Grade
from model.design.spans import split_by_rows
from model.grouping import grouped
from model.track.graph import graph_of
from model.track.paths import Leg, Place
from model.track.walks import all_ways_to
from model.units import (
    FEET_PER_MILE,
    Direction,
    Position,
    Span,
    from_feet,
    line_of,
    line_origin,
)

# Grades are summed as whole numbers, so that level track is exactly level from either end.
_GRADE_UNITS = 10**9
_FAR = from_feet(6_000 * FEET_PER_MILE)  # beyond any track of a line


class GradeStretch(NamedTuple):
    """A stretch of a line with one grade."""

    start: Position
    end: Position
    grade_pct: float  # positive when rising toward increasing positions


class _LineGrades:
    """The grades of one line."""

    def __init__(self, rows: list[Grade], extent: Span) -> None:
        start = min([extent[0], *(row.start for row in rows)])
        end = max([extent[1], start + 1, *(row.end for row in rows)])
        pieces = [
            (low, high, [row.grade_pct for row in active] or [0.0])
            for low, high, active in split_by_rows(rows, start, end)
        ]
        self._starts = [low for low, _, _ in pieces]
        self.stretches = {
            Direction.INCREASING: [GradeStretch(a, b, min(grades)) for a, b, grades in pieces],
            Direction.DECREASING: [GradeStretch(a, b, max(grades)) for a, b, grades in pieces],
        }
        self._heights = {
            direction: [0, *accumulate((s.end - s.start) * _units(s) for s in stretches)]
            for direction, stretches in self.stretches.items()
        }

    def height(self, position: Position, direction: Direction) -> int:
        """Return the climb from the start of the line to a position, for trains that way."""
        index = max(bisect_right(self._starts, position) - 1, 0)
        stretch = self.stretches[direction][index]
        return self._heights[direction][index] + (position - stretch.start) * _units(stretch)

    def breaks(self, low: Position, high: Position) -> list[Position]:
        """Return the positions strictly between two others at which the grade may change."""
        return self._starts[bisect_right(self._starts, low) : bisect_left(self._starts, high)]


class GradeProfile:
    """The grades of every line.

    A gap in the rows is level, and where rows overlap a train gets the worse. Beyond the ends of a
    line's track, its last grade carries on.
    """

    def __init__(self, design: Design) -> None:
        self._graph = graph_of(design)
        rows = grouped((r for r in design.grades if r.start < r.end), lambda r: line_of(r.start))
        self._lines = {
            line: _LineGrades(rows.get(line, []), extent) for line, extent in design.extents.items()
        }
        links = self._graph.links.values()
        self._linked = sorted(at for link in links for at in (link.from_position, link.to_position))
        self._approaches: dict[tuple[Place, int], tuple[int, ...]] = {}

    def stretches(
        self, direction: Direction = Direction.INCREASING, line: int = 0
    ) -> list[GradeStretch]:
        """Return a line's grades for trains that run that way, toward increasing positions."""
        return self._lines[line].stretches[direction]

    def differences(self, other: "GradeProfile") -> Iterator[Span]:
        """Yield where two profiles of the same lines differ, beyond the ends of the track too."""
        for number, line in self._lines.items():
            ends = line_origin(number) - _FAR, line_origin(number) + _FAR
            edges = sorted({*ends, *line.breaks(*ends), *other._lines[number].breaks(*ends)})
            for low, high in pairwise(edges):
                if any(
                    self.rise(low, high, way) != other.rise(low, high, way) for way in Direction
                ):
                    yield low, high

    def rise(self, start: Position, end: Position, direction: Direction) -> int:
        """Return the climb from one position to another of its line, in this profile's units."""
        line = self._lines[line_of(start)]
        return line.height(end, direction) - line.height(start, direction)

    def average_pct(self, start: Position, end: Position, direction: Direction) -> float:
        """Return the average grade between two positions of one line, positive when rising."""
        return _pct(self.rise(start, end, direction), abs(end - start))

    def along(self, legs: Iterable[Leg]) -> list[tuple[int, float]]:
        """Return the length and grade of each constant-grade part of these legs, in order."""
        parts = []
        for leg in legs:
            inner = self._lines[line_of(leg.start)].breaks(*leg.span)[:: leg.direction.sign]
            for one, other in pairwise((leg.start, *inner, leg.end)):
                parts.append((abs(other - one), self.average_pct(one, other, leg.direction)))
        return parts

    def braking_pct(self, start: Place, stretch: Stretch, approach_ft: float) -> float:
        """Return the average grade for a train that brakes over a stretch that begins at `start`.

        Its approach counts unless that rises. Of several approaches, the worst is taken.
        """
        approach = from_feet(approach_ft)
        return min(
            _pct(stretch.rise, stretch.length)
            if rise > 0
            else _pct(stretch.rise + rise, stretch.length + approach)
            for rise in self.approach_rises(start, approach)
        )

    def approach_rises(self, end: Place, length: int) -> tuple[int, ...]:
        """Return the distinct climbs of the approaches of that `length` to a place."""
        if (rises := self._approaches.get((end, length))) is None:
            rises = self._approaches[end, length] = self._find_approach_rises(end, length)
        return rises

    def _find_approach_rises(self, end: Place, length: int) -> tuple[int, ...]:
        behind = end.position - end.direction.sign * length
        low, high = sorted((behind, end.position))
        if bisect_left(self._linked, low) == bisect_right(self._linked, high):
            return (self.rise(behind, end.position, end.direction),)
        ways = all_ways_to(self._graph, end, length)
        return tuple({sum(self.rise(x.start, x.end, x.direction) for x in legs) for legs in ways})


def stretch_of(legs: Sequence[Leg], speeds: SpeedProfile, grades: GradeProfile) -> Stretch:
    """Return the length, climb and top speeds of these legs."""
    rise = sum(grades.rise(leg.start, leg.end, leg.direction) for leg in legs)
    length = sum(leg.length for leg in legs)
    # A signal right at an open end has a route of no length, which trains still come to at speed.
    return Stretch(
        length, rise, speeds.top(legs) if length or not legs else speeds.top_touched(legs)
    )


def _pct(rise: int, length: int) -> float:
    return rise / (length * _GRADE_UNITS) if length else 0.0


def _units(stretch: GradeStretch) -> int:
    return round(stretch.grade_pct * _GRADE_UNITS)

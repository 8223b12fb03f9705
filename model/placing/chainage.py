"""Measures distance along the track being signaled, continuously through links.

On the line where the stretch starts, a chainage equals the position. The other lines that the
services run over are laid end to end with it.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple, TypeAlias

import networkx as nx

from model.analysis.network import Network
from model.design import Id, Signal, Track
from model.grouping import grouped
from model.headways.course import Course, LinePlacement, Section
from model.headways.headway import Headway
from model.placing.request import Request
from model.track.graph import TrackGraph
from model.track.joins import SAME_PLACE_FT
from model.track.paths import Leg, Path
from model.units import Direction, Position, from_feet, line_of

# One direction, as chainage runs, on one lane. Tracks that run on into each other are one lane.
Way: TypeAlias = tuple[Id, Direction]
Ways: TypeAlias = frozenset[Way]

_IDENTITY = LinePlacement(1, 0)


class Transit(NamedTuple):
    """A part of a course along which chainage only rises or only falls.

    A course that comes back round a balloon loop has two.
    """

    far: int  # the distance along the course to its end
    direction: Direction
    legs: tuple[tuple[int, Leg], ...]  # each with the distance to its start

    def faces(self, signal: Signal) -> bool:
        """Return whether a signal that stands on this part governs it."""
        return any(g.path == signal.track and g.direction is signal.direction for _, g in self.legs)

    def distance_to(self, track: Id, position: Position) -> int | None:
        """Return the distance along the course to a place, or None if it is not in this part."""
        for distance, leg in self.legs:
            if leg.path == track and leg.covers(position):
                return distance + abs(position - leg.start)
        return None


class Chainage:
    """Converts positions on any of the services' lines to one continuous distance."""

    def __init__(self, network: Network, request: Request, courses: Sequence[Course]) -> None:
        self._request = request
        self._lanes = _lanes_of(network.graph)
        self._placements = {line_of(request.start): _IDENTITY}
        self._passed = [s.span for course in courses for s in course.sections]
        for course in courses:
            sections = course.sections_between(*course.lap)
            first = next(n for n, s in enumerate(sections) if request.overlaps(*s.span))
            for here, there in pairwise(sections[first:]):
                self._place(here, here.end, there, there.start)
            for here, there in pairwise(sections[first::-1]):
                self._place(here, here.start, there, there.end)
        ends = [self.of(end) for span in request.spans for end in span]
        self.stretch = min(ends), max(ends)

    def of(self, position: Position) -> int:
        """Return the chainage of a position. A line that no service runs over lies far away."""
        return self._placement(position).of(position)

    def positions(self, chainage: int) -> Iterator[Position]:
        """Yield the position in the stretch that has this chainage, if there is one."""
        for low, high in self._request.spans:
            sign, offset = self._placement(low)
            if low <= (position := (chainage - offset) * sign) <= high:
                yield position

    def is_passed(self, position: Position) -> bool:
        """Return whether any of the services runs past that position."""
        return any(low <= position <= high for low, high in self._passed)

    def control_line_span(self, row: Headway) -> tuple[int, int]:
        """Return the lowest and highest chainage of a signal's control line."""
        start = self.of(row.signal.position)
        end = start + (row.end - row.distance) * self.way_of(row.signal)[1].sign
        return min(start, end), max(start, end)

    def way(self, track: Track, direction: Direction) -> Way:
        """Return the lane and chainage direction of a move on that track."""
        return self._lanes[track.id], self._direction(track.start, direction)

    def way_of(self, signal: Signal) -> Way:
        """Return the lane and chainage direction that the signal governs."""
        return self._lanes[signal.track], self._direction(signal.position, signal.direction)

    def ways_of(self, course: Course) -> Ways:
        """Return the ways that a course takes."""
        legs = (leg for leg in course.legs if leg.path in self._lanes)
        return frozenset((self._lanes[g.path], self._direction(g.start, g.direction)) for g in legs)

    def transits(self, course: Course) -> list[Transit]:
        """Return each time that a course passes through the stretch."""
        runs: list[list[Section]] = []
        for section in course.sections_between(*course.lap):
            if not runs or not self._continues(runs[-1][-1], section):
                runs.append([])
            runs[-1].append(section)
        found = []
        for run in runs:
            if any(self._request.overlaps(*section.span) for section in run):
                near, far = run[0].distance, run[-1].distance_to(run[-1].end)
                legs = Path(tuple(course.between(near, far))).measured()
                direction = self._direction(run[0].start, run[0].direction)
                found.append(Transit(far, direction, tuple((near + at, leg) for at, leg in legs)))
        return found

    def _continues(self, one: Section, other: Section) -> bool:
        """Return whether `other` starts where `one` ends, and runs the same way."""
        directions = {self._direction(each.start, each.direction) for each in (one, other)}
        gap = abs(self.of(one.end) - self.of(other.start))
        return len(directions) == 1 and gap <= from_feet(SAME_PLACE_FT)

    def _placement(self, position: Position) -> LinePlacement:
        return self._placements.get(line_of(position), _IDENTITY)

    def _direction(self, position: Position, direction: Direction) -> Direction:
        return direction if self._placement(position).sign > 0 else direction.opposite

    def _place(self, here: Section, end: Position, there: Section, start: Position) -> None:
        """Lay the line of `there` so that its `start` meets the `end` of `here`."""
        turns = here.direction is not there.direction
        placement = self._placement(end).across(end, start, turns=turns)
        self._placements.setdefault(line_of(start), placement)


def _lanes_of(graph: TrackGraph) -> dict[Id, Id]:
    """Return the lane of each track. Tracks that lie one after another at one offset share one."""
    lanes = nx.utils.UnionFind(graph.tracks)
    for key in graph.tracks:
        for way in Direction:
            if (onward := graph.onward(key, way)) is not None:
                lanes.union(key, onward.path)
    for in_line in grouped(
        graph.tracks.values(), lambda t: (line_of(t.start), t.offset_ft)
    ).values():
        for one, other in pairwise(in_line):
            both = [
                t for t in graph.tracks.values() if lanes[t.id] in (lanes[one.id], lanes[other.id])
            ]
            if not any(a.start < b.end and b.start < a.end for a, b in combinations(both, 2)):
                lanes.union(one.id, other.id)
    return {key: lanes[key] for key in graph.tracks}

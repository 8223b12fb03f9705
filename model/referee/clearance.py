"""Where cars on different rails would touch, with no margin beyond their own width."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise
from operator import attrgetter
from typing import NamedTuple, TypeAlias

from model.design import Design, Id, Track, Turnout
from model.design.offsets import centerline
from model.track.graph import TrackGraph
from model.track.paths import Leg
from model.units import Position, from_feet

# Some rail: a track or a diagonal, and the lower and the higher position on it.
Extent: TypeAlias = tuple[Id, float, float]
_Corners: TypeAlias = list[tuple[Position, float]]

_TOLERANCE = 10  # an overlap of a tenth of a foot or less is rounding


class _FoulZone(NamedTuple):
    """A stretch of one rail that is too near another."""

    low: float
    high: float
    other: Id
    across: tuple[float, float] | None  # the other's stretch at a diamond; else it is alongside


def leg_extents(legs: Iterable[Leg]) -> list[Extent]:
    """Return the rail that these legs cover."""
    return [(leg.path, *leg.span) for leg in legs]


def overlap(these: Iterable[Extent], those: list[Extent]) -> Extent | None:
    """Return the first stretch of rail that both lists cover, or None."""
    for path, low, high in these:
        for other, other_low, other_high in those:
            if path == other and low + _TOLERANCE < other_high and other_low + _TOLERANCE < high:
                return path, max(low, other_low), min(high, other_high)
    return None


class Clearance:
    """An index of the places where a car on one rail would strike a car on another."""

    def __init__(self, design: Design, graph: TrackGraph) -> None:
        self._design = design
        paths: list[Track | Turnout] = [*graph.tracks.values(), *graph.turnouts.values()]
        self._corners = {path.id: centerline(design, path) for path in paths}
        self._zones: dict[Id, list[_FoulZone]] = {key: [] for key in self._corners}
        self._add_rails_alongside()
        for diamond in graph.diamonds.values():
            sine = abs(math.sin(math.radians(diamond.angle_deg or 90)))
            reach = from_feet(self._width_ft(diamond.position) / sine)
            one = diamond.position - reach, diamond.position + reach
            other = diamond.other_position - reach, diamond.other_position + reach
            self._zones[diamond.track].append(_FoulZone(*one, diamond.other_track, other))
            self._zones[diamond.other_track].append(_FoulZone(*other, diamond.track, one))
            for key, at, track, track_at, gap_ft in graph.crossed_diagonals(diamond):
                wider = reach + from_feet(gap_ft / sine)
                one, other = (at - reach, at + reach), (track_at - wider, track_at + wider)
                self._zones[key].append(_FoulZone(*one, track, other))
                self._zones[track].append(_FoulZone(*other, key, one))
        self._farthest: dict[Id, list[float]] = {}  # that any zone up to each one reaches
        for key, zones in self._zones.items():
            zones.sort(key=attrgetter("low"))
            self._farthest[key] = list(accumulate((zone.high for zone in zones), max))

    def fouled_by(self, extents: list[Extent]) -> list[Extent]:
        """Return this rail, and all other rail on which a car would touch one that stands here."""
        found = list(extents)
        for path, low, high in extents:
            for near, far, other, across in self._zones_over(path, low, high):
                found.append((other, *(across or (max(low, near), min(high, far)))))
        return found

    def foul_spans_on(self, extent: Extent) -> list[tuple[float, float]]:
        """Return each stretch that is too near other rail, and overlaps this extent."""
        return [(zone.low, zone.high) for zone in self._zones_over(*extent)]

    def _zones_over(self, path: Id, low: float, high: float) -> list[_FoulZone]:
        zones = self._zones[path]
        first = bisect_right(self._farthest[path], low)
        last = bisect_left(zones, high, key=attrgetter("low"))
        return [zone for zone in zones[first:last] if low < zone.high]

    def _width_ft(self, position: Position) -> float:
        return self._design.standard_at(position).limits.sighting.car_width_ft

    def _add_rails_alongside(self) -> None:
        begun: list[tuple[Id, _Corners]] = []
        for path, corners in sorted(self._corners.items(), key=lambda pair: pair[1][0][0]):
            start = corners[0][0]
            begun = [pair for pair in begun if pair[1][-1][0] > start]
            for other, other_corners in begun:
                for low, high in _too_near(corners, other_corners, self._width_ft(start) - 0.01):
                    self._zones[path].append(_FoulZone(low, high, other, None))
                    self._zones[other].append(_FoulZone(low, high, path, None))
            begun.append((path, corners))


def _too_near(one: _Corners, other: _Corners, width_ft: float) -> Iterator[tuple[float, float]]:
    """Yield each stretch over which two center lines are less than that far apart."""
    low, high = max(one[0][0], other[0][0]), min(one[-1][0], other[-1][0])
    places = sorted({low, high, *(at for at, _ in (*one, *other) if low < at < high)})
    gaps = [(at, _offset(one, at) - _offset(other, at)) for at in places]
    for (start, before), (end, after) in pairwise(gaps):
        if before == after:
            if abs(before) < width_ft:
                yield start, end
            continue
        first, last = sorted((edge - before) / (after - before) for edge in (-width_ft, width_ft))
        if first < 1 and last > 0:
            yield start + max(first, 0) * (end - start), start + min(last, 1) * (end - start)


def _offset(corners: _Corners, at: Position) -> float:
    for (start, before), (end, after) in pairwise(corners):
        if start < end and at <= end:
            return before + (after - before) * (at - start) / (end - start)
    return corners[-1][1]

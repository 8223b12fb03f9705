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
from model.units import Position, from_feet

# Some rail: a track or a diagonal, and the lower and the higher position on it.
Extent: TypeAlias = tuple[Id, float, float]
_Corners: TypeAlias = list[tuple[Position, float]]

_GRAZE = 10  # an overlap of a tenth of a foot or less is rounding


class _Pinch(NamedTuple):
    """A stretch of one rail that is too near another."""

    low: float
    high: float
    other: Id
    across: tuple[float, float] | None  # the other's stretch at a diamond; else it is alongside


def overlap(these: Iterable[Extent], those: list[Extent]) -> Extent | None:
    """Return some rail that both cover, or None."""
    for path, low, high in these:
        for other, other_low, other_high in those:
            if path == other and low + _GRAZE < other_high and other_low + _GRAZE < high:
                return path, max(low, other_low), min(high, other_high)
    return None


class Clearance:
    def __init__(self, design: Design, graph: TrackGraph) -> None:
        self._design = design
        paths: list[Track | Turnout] = [*graph.tracks.values(), *graph.turnouts.values()]
        self._corners = {path.id: centerline(design, path) for path in paths}
        self._pinches: dict[Id, list[_Pinch]] = {key: [] for key in self._corners}
        self._add_rails_alongside()
        for diamond in graph.diamonds.values():
            sine = abs(math.sin(math.radians(diamond.angle_deg or 90)))
            reach = from_feet(self._width_ft(diamond.position) / sine)
            one = diamond.position - reach, diamond.position + reach
            other = diamond.other_position - reach, diamond.other_position + reach
            self._pinches[diamond.track].append(_Pinch(*one, diamond.other_track, other))
            self._pinches[diamond.other_track].append(_Pinch(*other, diamond.track, one))
            for key, at, track, track_at, gap_ft in graph.crossed_diagonals(diamond):
                wider = reach + from_feet(gap_ft / sine)
                one, other = (at - reach, at + reach), (track_at - wider, track_at + wider)
                self._pinches[key].append(_Pinch(*one, track, other))
                self._pinches[track].append(_Pinch(*other, key, one))
        self._farthest: dict[Id, list[float]] = {}  # that any pinch up to each one reaches
        for key, pinches in self._pinches.items():
            pinches.sort(key=attrgetter("low"))
            self._farthest[key] = list(accumulate((pinch.high for pinch in pinches), max))

    def fouled_by(self, extents: list[Extent]) -> list[Extent]:
        """Return this rail, and all other rail on which a car would touch one that stands here."""
        found = list(extents)
        for path, low, high in extents:
            for near, far, other, across in self._pinches_over(path, low, high):
                found.append((other, *(across or (max(low, near), min(high, far)))))
        return found

    def pinches_on(self, extent: Extent) -> list[tuple[float, float]]:
        """Return each stretch that is too near other rail, and lies at least partly on this."""
        return [(pinch.low, pinch.high) for pinch in self._pinches_over(*extent)]

    def _pinches_over(self, path: Id, low: float, high: float) -> list[_Pinch]:
        pinches = self._pinches[path]
        first = bisect_right(self._farthest[path], low)
        last = bisect_left(pinches, high, key=attrgetter("low"))
        return [pinch for pinch in pinches[first:last] if low < pinch.high]

    def _width_ft(self, position: Position) -> float:
        return self._design.standard_at(position).limits.sighting.car_width_ft

    def _add_rails_alongside(self) -> None:
        begun: list[tuple[Id, _Corners]] = []
        for path, corners in sorted(self._corners.items(), key=lambda pair: pair[1][0][0]):
            start = corners[0][0]
            begun = [pair for pair in begun if pair[1][-1][0] > start]
            for other, other_corners in begun:
                for low, high in _too_near(corners, other_corners, self._width_ft(start) - 0.01):
                    self._pinches[path].append(_Pinch(low, high, other, None))
                    self._pinches[other].append(_Pinch(low, high, path, None))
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

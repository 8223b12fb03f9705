"""The rail under and ahead of one train, measured by its odometer, and its brakes along it."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Set
from typing import NamedTuple

from model.design import Device, Id, Signal
from model.referee.clearance import Extent
from model.referee.rails import Diagonal, Points, RailBlock, Rails
from model.standards.braking import BrakingCurve
from model.track.paths import Leg
from model.units import FPS_PER_MPH, UNITS_PER_FOOT, to_feet

_FARTHEST_FT = 60_000  # that a train looks ahead, where it cannot stop at all
_OFF_DRAWING_FT = 1e7


class Consist(NamedTuple):
    """A train: its brakes, its length, and how quickly it gains speed."""

    curve: BrakingCurve
    length_ft: float
    acceleration_mphps: float


class TrainPath:
    """The blocks that one train runs over, extended as it goes. `x` is feet from their start.

    Full braking takes `braking(far) - braking(near)` from the square of the train's speed. So a
    train that brakes fully keeps `speed ** 2 + braking(x)` constant: that sum is called its energy,
    and each restriction ahead is an energy that the train must not exceed.
    """

    def __init__(
        self, rails: Rails, reversed_switches: Set[Id], consist: Consist, blocks: list[RailBlock]
    ) -> None:
        self._rails, self._reversed, self.consist = rails, reversed_switches, consist
        self.blocks: list[RailBlock] = []
        self.starts = [0.0]  # of each block, and the end of the last
        # What the head meets, in order. A number stands for the end of the block with that index.
        self.marks: list[tuple[float, Points | Diagonal | Device | int]] = []
        self.limits: list[tuple[float, float, float]] = []  # the timetable: start, end, speed
        self.cuts = [0.0]  # between two of these the brakes have one rate
        self.rates: list[float] = []
        self._braking = [0.0]  # at each cut
        self._legs: list[Leg] = []
        self._leg_starts: list[float] = []
        self._grade_starts: list[float] = []  # where each grade begins
        self._grades: list[float] = []
        self._heights: list[float] = []
        self._is_complete = False
        for block in blocks:
            self._append(block)

    def has_block(self, index: int) -> bool:
        """Extend the path to the block with that index, and return whether the track has it."""
        while len(self.blocks) <= index:
            if not self._extend():
                return False
        return True

    def look_ahead(self, x: float, speed: float) -> None:
        """Extend the path to the stopping distance from that place and speed."""
        energy = speed**2 + self.braking(x)
        while self._braking[-1] < energy and self.starts[-1] < x + _FARTHEST_FT and self._extend():
            pass

    def braking(self, x: float) -> float:
        """Return how much full braking reduces the speed squared, from the start up to `x`."""
        index = bisect_right(self.cuts, x, 1, len(self.rates)) - 1
        return self._braking[index] + 2 * self.rates[index] * (x - self.cuts[index])

    def rate_at(self, x: float) -> tuple[float, float]:
        """Return the deceleration of full braking at a place, and how far that holds."""
        index = bisect_right(self.cuts, x, 1, len(self.rates)) - 1
        return self.rates[index], self.cuts[index + 1] if x < self.cuts[-1] else math.inf

    def extents(self, near: float, far: float) -> list[Extent]:
        """Return the rail between two distances along the path, in order."""
        found = []
        for index in range(max(bisect_right(self._leg_starts, near) - 1, 0), len(self._legs)):
            begins, leg = self._leg_starts[index], self._legs[index]
            if begins >= far:
                break
            one = max(near - begins, 0) * UNITS_PER_FOOT
            other = min((far - begins) * UNITS_PER_FOOT, abs(leg.end - leg.start))
            if one < other and leg.start < leg.end:
                found.append((leg.path, leg.start + one, leg.start + other))
            elif one < other:
                found.append((leg.path, leg.start - other, leg.start - one))
        return found

    def legs(self, near: float, far: float) -> list[Leg]:
        """Return the rail between two distances along the path, as legs in running order."""
        found = []
        for index in range(max(bisect_right(self._leg_starts, near) - 1, 0), len(self._legs)):
            begins, leg = self._leg_starts[index], self._legs[index]
            if begins >= far:
                break
            one = round(max(near - begins, 0) * UNITS_PER_FOOT)
            other = round(min((far - begins) * UNITS_PER_FOOT, leg.length))
            if one < other:
                sign = leg.direction.sign
                found.append(leg.between(leg.start + one * sign, leg.start + other * sign))
        return found

    def first_mark(self, x: float) -> int:
        """Return the index of the first mark at or beyond a place."""
        return bisect_left(self.marks, x, key=lambda mark: mark[0])

    def _extend(self) -> bool:
        if not self._is_complete:
            block = self._rails.block_after(self.blocks[-1], self._reversed)
            if block is not None:
                self._append(block)
                return True
        return False

    def _append(self, block: RailBlock) -> None:
        start = x = self.starts[-1]
        end = start + block.length_ft
        self.marks += [(start + feet, feature) for feet, feature in block.features]
        self.marks.append((end, len(self.blocks)))
        self.blocks.append(block)
        self.starts.append(end)
        for low, high, speed in self._rails.limits_of(block, self.consist.curve):
            self.limits.append((start + low, start + high, speed))
        for leg in block.legs:
            self._legs.append(leg)
            self._leg_starts.append(x)
            x += to_feet(leg.length)
        x = start
        for feet, grade in block.grades or ([] if self._grades else [(0.0, 0.0)]):
            if not self._grades or grade != self._grades[-1]:
                self._heights.append(self._height(x) if self._grades else 0.0)
                self._grade_starts.append(x)
                self._grades.append(grade)
            x += feet
        self._is_complete = not isinstance(block.end, Signal) and block.end != "loop"
        self._add_rates(end + _OFF_DRAWING_FT * self._is_complete)

    def _add_rates(self, end: float) -> None:
        """Extend the braking rates to `end`. They change as head or tail meets a new grade."""
        start, length = self.cuts[-1], max(self.consist.length_ft, 1)
        changes = self._grade_starts[max(bisect_left(self._grade_starts, start - length), 1) :]
        cuts = {x for change in changes for x in (change, change + length) if start < x < end}
        for cut in (*sorted(cuts), end):
            if cut > start or not self.rates:
                middle = (start + cut) / 2
                grade = (self._height(middle) - self._height(middle - length)) / length
                rate = _bare_rate_mphps(self.consist.curve, grade) * FPS_PER_MPH
                self.cuts.append(cut)
                self.rates.append(rate)
                self._braking.append(self._braking[-1] + 2 * rate * (cut - start))
                start = cut

    def _height(self, x: float) -> float:
        index = bisect_right(self._grade_starts, x, 1) - 1
        return self._heights[index] + (x - self._grade_starts[index]) * self._grades[index]


def _bare_rate_mphps(curve: BrakingCurve, grade_pct: float) -> float:
    """Return the braking rate with no margin. Of the rates that a table implies, take the best."""
    speeds = curve.table.speeds_mph if curve.table else (curve.max_mph,)
    rates = (curve.bare_rate_mphps(mph, grade_pct) for mph in speeds)
    return max(rate for rate in rates if not math.isnan(rate))

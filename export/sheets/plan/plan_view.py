"""Where a place on the railroad falls on the paper."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

from export.drawing.sheet import Box
from model.units import UNITS_PER_FOOT, Position


@dataclass(frozen=True, slots=True)
class PlanView:
    """Converts positions and offsets on one stretch of line to inches on the paper.

    Each offset that has a track is a lane. Lanes are `pitch` apart whatever their offsets, and
    positive offsets are down the sheet.
    """

    start: Position
    end: Position
    feet_per_inch: float
    left: float  # where `start` is
    field: Box  # the room for tracks, symbols and their labels
    lanes: Sequence[float]
    top_lane: float
    pitch: float
    # Stretches that are drawn so many inches too long, to take a line that crosses spread tracks.
    spreads: tuple[tuple[Position, Position, float], ...] = ()

    @property
    def right(self) -> float:
        """The x of the end of the stretch."""
        return self.x(self.end)

    @property
    def bottom_lane(self) -> float:
        """The y of the lowest track lane."""
        return self.top_lane - self.pitch * (len(self.lanes) - 1)

    def x(self, position: Position) -> float:
        """Return the x of a position. One beyond the stretch is put at its nearer end."""
        inside = self.start if position < self.start else min(position, self.end)
        x = self.left + (inside - self.start) / (UNITS_PER_FOOT * self.feet_per_inch)
        for low, high, inches in self.spreads:
            x += inches * max(0, min((inside - low + 0.5) / (high - low + 1), 1))
        return x

    def shows(self, position: Position) -> bool:
        """Return whether a position is within the stretch."""
        return self.start <= position <= self.end

    def y(self, offset_ft: float) -> float:
        """Return the y of an offset, interpolated between the lanes."""
        lanes = self.lanes
        if offset_ft <= lanes[0]:
            return min(self.top_lane + _beyond(lanes[0] - offset_ft), self.field.top - 0.15)
        if offset_ft >= lanes[-1]:
            return max(self.bottom_lane - _beyond(offset_ft - lanes[-1]), self.field.bottom + 0.15)
        index = bisect_right(lanes, offset_ft) - 1
        share = (offset_ft - lanes[index]) / (lanes[index + 1] - lanes[index])
        return self.top_lane - self.pitch * (index + share)


def _beyond(feet: float) -> float:
    """Return the inches at which something so many feet outside the outer track is drawn."""
    return min(feet, 15) * 0.028 + max(feet - 15, 0) * 0.012

"""Lengths, directions and speeds."""

from enum import StrEnum
from functools import cached_property
from typing import Annotated, TypeAlias

# Hundredths of a foot along a reference line. Mileposts and stations are only labels on it.
# Each line has a range of positions of its own, so a position also says which line it is on.
Position: TypeAlias = Annotated[int, "position"]
Span: TypeAlias = tuple[Position, Position]

UNITS_PER_FOOT = 100
FEET_PER_MILE = 5280
FPS_PER_MPH = FEET_PER_MILE / 3600
_LINE_RANGE = 10**10  # nearly 19,000 miles


def line_of(position: Position) -> int:
    """Return the number of the line that a position is on. The first line is 0."""
    return (position + _LINE_RANGE // 2) // _LINE_RANGE


def line_origin(line: int) -> Position:
    """Return the position of station 0+00 on the line with that number."""
    return line * _LINE_RANGE


def along_line(position: Position) -> int:
    """Return how far a position is from station 0+00 of its own line."""
    return position - line_origin(line_of(position))


def from_feet(feet: float) -> Position:
    """Return a length in feet as a whole number of hundredths of a foot."""
    return round(feet * UNITS_PER_FOOT)


def to_feet(length: Position) -> float:
    """Return a length in hundredths of a foot as feet."""
    return length / UNITS_PER_FOOT


class Direction(StrEnum):
    """The way a train runs along a reference line."""

    INCREASING = "increasing"
    DECREASING = "decreasing"

    @cached_property
    def sign(self) -> int:
        """1 toward increasing positions, and -1 toward decreasing ones."""
        return 1 if self is Direction.INCREASING else -1

    @cached_property
    def opposite(self) -> "Direction":
        return Direction.DECREASING if self is Direction.INCREASING else Direction.INCREASING

    @staticmethod
    def of_travel(start: Position, end: Position) -> "Direction":
        """Return the direction from one position to another of the same line."""
        return Direction.INCREASING if end >= start else Direction.DECREASING

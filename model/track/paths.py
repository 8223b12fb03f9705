"""Places on the rail and paths along it. A distance is always a sum along a path."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from model.design import Id, Signal, Switch, Turnout
from model.record import Value
from model.units import Direction, Position, to_feet


class Place(Value, frozen=True):
    """A point on a track or on a turnout's diagonal, and the way that a train there faces."""

    path: Id  # a track's or a turnout's
    position: Position
    direction: Direction

    @property
    def opposite(self) -> "Place":
        """The same point, facing the other way."""
        return Place(self.path, self.position, self.direction.opposite)


def place_of(signal: Signal) -> Place:
    """Return where a train stands that is about to pass the signal."""
    return Place(signal.track, signal.position, signal.direction)


class Leg(Value, frozen=True):
    """A stretch of one track or diagonal, from `start` to `end` as a train runs."""

    path: Id
    start: Position
    end: Position
    direction: Direction  # given, since a leg may have no length

    @property
    def length(self) -> int:
        return abs(self.end - self.start)

    @property
    def span(self) -> tuple[Position, Position]:
        """Its two ends, the lower first."""
        return min(self.start, self.end), max(self.start, self.end)

    @property
    def opposite(self) -> "Leg":
        """The same rail, run the other way."""
        return Leg(self.path, self.end, self.start, self.direction.opposite)

    def covers(self, position: Position) -> bool:
        return self.start <= position <= self.end or self.end <= position <= self.start

    def overlaps(self, other: "Leg") -> bool:
        """Whether the two share some length of rail."""
        (low, high), (other_low, other_high) = self.span, other.span
        return self.path == other.path and max(low, other_low) < min(high, other_high)

    def between(self, start: Position, end: Position) -> "Leg":
        """Return a leg on the same track and in the same direction, with these ends."""
        return Leg(self.path, start, end, self.direction)

    def place(self, position: Position) -> Place:
        """Return the place at that position, facing the way that the leg runs."""
        return Place(self.path, position, self.direction)


@dataclass(frozen=True, slots=True)
class SwitchPoint:
    """One end of a turnout. A train that runs `leaving` can take the diagonal here."""

    turnout: Turnout
    track: Id
    position: Position
    leaving: Direction
    far_track: Id
    far_position: Position
    is_track_end: bool  # so it has no switch, and the diagonal is the only way on


class SwitchUse(Value, frozen=True):
    """A turnout, derail or pair of movable frogs, and how it must lie for a path."""

    switch: Switch
    reversed: bool
    position: Position  # where the train first meets it
    facing: bool

    @property
    def text(self) -> str:
        """`1R` or `3N`."""
        return f"{self.switch.name}{'R' if self.reversed else 'N'}"


class Path(Value, frozen=True):
    """A continuous run along the rail, made of one leg or more."""

    legs: tuple[Leg, ...]
    branches: tuple[SwitchPoint, ...] = ()  # where the walk that found it could have turned off
    cut_short_by: Literal["bumper", "open"] | None = None

    @property
    def start(self) -> Place:
        return self.legs[0].place(self.legs[0].start)

    @property
    def end(self) -> Place:
        return self.legs[-1].place(self.legs[-1].end)

    @property
    def length(self) -> int:
        return length_of(self.legs)

    @property
    def length_ft(self) -> float:
        return to_feet(self.length)

    @property
    def opposite(self) -> "Path":
        """The same rail, run the other way."""
        legs = tuple(leg.opposite for leg in reversed(self.legs))
        return Path(legs, self.branches[::-1], self.cut_short_by)

    def measured(self) -> Iterator[tuple[int, Leg]]:
        """Yield each leg with the distance from the start of the path to the start of the leg."""
        distance = 0
        for leg in self.legs:
            yield distance, leg
            distance += leg.length

    def distance_to(self, path: Id, position: Position) -> int | None:
        """Return the distance along the path at which a point is first met, or None."""
        for distance, leg in self.measured():
            if leg.path == path and leg.covers(position):
                return distance + abs(position - leg.start)
        return None

    def place_at(self, distance: int) -> Place:
        """Return the place at a distance along the path. Past either end, it extrapolates."""
        found = (0, self.legs[0])
        for begins, leg in self.measured():
            if begins < distance:
                found = begins, leg
        begins, leg = found
        return leg.place(leg.start + (distance - begins) * leg.direction.sign)

    def legs_between(self, near: int, far: int) -> list[Leg]:
        """Return the legs between two distances along the path."""
        legs = []
        for begins, leg in self.measured():
            low, high = max(near - begins, 0), min(far - begins, leg.length)
            if low < high:
                sign = leg.direction.sign
                legs.append(leg.between(leg.start + low * sign, leg.start + high * sign))
        return legs


def length_of(legs: Iterable[Leg]) -> int:
    """Return the length of these legs together, in hundredths of a foot."""
    return sum(abs(leg.end - leg.start) for leg in legs)


def extended(legs: tuple[Leg, ...], leg: Leg) -> tuple[Leg, ...]:
    """Return the legs with one more, which is merged into the last if it continues that one."""
    if legs and (legs[-1].path, legs[-1].end) == (leg.path, leg.start):
        return (*legs[:-1], leg.between(legs[-1].start, leg.end))
    return (*legs, leg)

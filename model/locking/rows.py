"""What a locking table holds."""

from dataclasses import dataclass, field
from typing import NamedTuple

from model.analysis.results import Route, TrackCircuit
from model.design import ControlPoint, Id, Signal, Switch
from model.track.paths import Leg
from model.units import Position


class SwitchPosition(NamedTuple):
    """A switch and its position, normal or reversed."""

    switch: Switch
    reversed: bool

    @property
    def text(self) -> str:
        """`1R` or `3N`."""
        return f"{self.switch.name}{'R' if self.reversed else 'N'}"


class Fouling(NamedTuple):
    """A circuit off the route in which a car would foul it, or from which one could roll in."""

    circuit: TrackCircuit
    when: tuple[SwitchPosition, ...] = ()  # only while these switches lie so


class Protection(NamedTuple):
    """The circuits and switches beside a route that protect it."""

    also_clear: tuple[Fouling, ...]
    also_locked: tuple[SwitchPosition, ...]
    fouled: tuple[Leg, ...]  # the other rail on which a train would touch one on the route
    defeated: tuple[Switch, ...] = ()  # derails that would guard it, but for a lever that it holds


class Release(NamedTuple):
    """A switch, and the circuit that a train must leave before the switch is unlocked."""

    switch: Switch
    circuit: TrackCircuit


@dataclass(frozen=True, slots=True)
class ApproachLocking:
    """The track before a home signal in which a train keeps its route locked."""

    first_restrictive: Signal  # the home signal itself if no other changes
    length_ft: float
    start: Position
    circuits: tuple[TrackCircuit, ...]  # with the switches in the rear normal
    branch_circuits: tuple[TrackCircuit, ...]  # the rest, with power switches in the rear reversed
    beyond_drawing: bool  # it may be longer: the track in the rear runs off the drawing
    running_mph: float
    running_s: float


@dataclass(slots=True, eq=False)
class LockedRoute:
    """One row of a locking table: a route, with all that it locks and proves."""

    route: Route
    signal_label: str
    circuits: tuple[TrackCircuit, ...]  # to the next signal
    inside: int  # how many of them are within the interlocking
    reach: tuple[TrackCircuit, ...]  # on to the next absolute signal, where traffic is held
    releases: tuple[Release, ...]
    reach_legs: tuple[Leg, ...]
    fouling: tuple[Fouling, ...]
    also_locked: tuple[SwitchPosition, ...]
    approach: ApproachLocking
    released_by: tuple[TrackCircuit, ...]  # occupied together, they end approach or time locking
    tumble_down_s: float | None  # None with the usual direction of traffic
    fouled: tuple[Leg, ...]  # see `Protection`
    conflicts: list["LockedRoute"] = field(default_factory=list, repr=False)

    @property
    def signal(self) -> Signal:
        return self.route.signal

    def fouls(self, other: "LockedRoute") -> bool:
        """Whether trains on the two routes would touch."""
        return any(near.overlaps(leg) for near in self.fouled for leg in other.route.legs)

    @property
    def label(self) -> str:
        """The signal and the route, as `SIGNAL to ROUTE`."""
        return f"{self.signal_label} to {self.route.name}"


@dataclass(frozen=True, slots=True)
class Interlocking:
    """A control point, or an absolute signal that belongs to none."""

    id: Id
    name: str
    control_point: ControlPoint | None
    position: Position
    routes: tuple[LockedRoute, ...]
    loss_of_shunt_s: float | None
    clause: str

    @property
    def time_locking_s(self) -> float | None:
        """The time-locking interval that the designer entered, if any."""
        return self.control_point.time_locking_s if self.control_point else None


@dataclass(frozen=True, slots=True)
class DesignLocking:
    """The locking of a whole design."""

    interlockings: tuple[Interlocking, ...]  # along the line
    by_route: dict[Route, LockedRoute]
    places: dict[LockedRoute, tuple[Interlocking, int]]  # with its number there, from 1

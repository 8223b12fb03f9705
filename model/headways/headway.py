"""The headways of a design."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from model.design import Service, Signal
from model.headways.trip import Trip
from model.standards.aspects import Aspect
from model.standards.headway import HeadwayRules
from model.units import Position

# How a control line ends: at a signal, at the switches where the follower takes another track,
# off the drawing, at a bumper that the leader never leaves, or where signals stop governing.
Ending: TypeAlias = Literal["signal", "reset", "open", "bumper", "unsignaled"]

_SLACK_MIN = 1e-9


@dataclass(frozen=True, slots=True)
class Headway:
    """One signal's headway for one service. If it is not complete, it is a lower bound."""

    signal: Signal
    aspect: Aspect  # what it shows once its control line is clear
    # Distances along the course: to the signal, the end of its block, and of its control line.
    distance: int
    block_end: int
    end: int
    clear_of: Position  # where its control line ends
    ending: Ending
    blocks: int
    circuits: int
    base_s: float
    delay_s: float  # of the circuits, and of resetting a route
    allowance_min: float
    rules: HeadwayRules
    permissive_s: float | None  # until it shows any aspect but Stop, if the standard limits that

    @property
    def is_complete(self) -> bool:
        """Whether the leader is seen to clear the whole control line."""
        return self.ending in ("signal", "reset")

    @property
    def theoretical_min(self) -> float:
        """The running time and the circuit delays, without the allowance."""
        return (self.base_s + self.delay_s) / 60

    @property
    def practical_min(self) -> float:
        """The theoretical headway and the allowance."""
        return self.theoretical_min + self.allowance_min

    def exceeds(self, benchmark_min: float | None) -> bool:
        """Return whether the practical headway is over the benchmark, if there is one."""
        return benchmark_min is not None and self.practical_min > benchmark_min + _SLACK_MIN

    @property
    def exceeds_permissive_limit(self) -> bool:
        """Whether the signal stays at Stop for longer than the standard allows."""
        return (self.permissive_s or 0) > (self.rules.permissive_limit_s or 0) + _SLACK_MIN


@dataclass(frozen=True, slots=True)
class ServiceHeadways:
    """The headways of one service. If it has no `trip`, `faults` says why it cannot run."""

    service: Service
    trip: Trip | None = None
    rows: tuple[Headway, ...] = ()  # in the order met
    faults: tuple[tuple[Position | None, str], ...] = ()


def worst_of(rows: Iterable[Headway]) -> Headway | None:
    """Return the row with the longest practical headway, or None if there are no rows."""
    return max(rows, key=lambda row: row.practical_min, default=None)


def trains_per_hour(worst: Headway) -> float:
    """Return the line's capacity at that headway, after the standard's capacity factor."""
    return worst.rules.capacity_factor * 60 / max(worst.practical_min, _SLACK_MIN)


def allowance_min(rules: HeadwayRules, service: Service) -> float:
    """Return the minutes that the standard adds to a stopping or a non-stop headway."""
    return rules.stopping_allowance_min if service.stops == "all" else rules.nonstop_allowance_min


def bottlenecks(rows: Sequence[Headway]) -> list[list[Headway]]:
    """Return the rows in groups whose control lines overlap, and so share a cause."""
    groups: list[list[Headway]] = []
    for row in rows:
        if not groups or row.distance >= groups[-1][-1].end:
            groups.append([])
        groups[-1].append(row)
    return groups

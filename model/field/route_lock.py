"""A route's locking, from its request until its train has gone."""

from collections.abc import Set
from dataclasses import dataclass, field
from typing import Literal

from model.design import Id
from model.field.wiring import Heading, RouteControl


@dataclass(eq=False, slots=True)
class RouteLock:
    """The circuits and switches that one route or one train has locked.

    Its stage is `lining` until the switches are proved and the opposing signals have tumbled down,
    then `cleared`, `time` while time locking runs, and `train` while a train releases it. A train
    that is put on the track has a lock with no route, up to the next absolute signal.
    """

    control: RouteControl | None
    stage: Literal["lining", "cleared", "time", "train"]
    reach: tuple[str, ...]  # the circuits over which it holds the direction of traffic, in order
    inside: int  # how many of them are within the interlocking
    switches: dict[Id, int]  # each that it locks, until the circuit with this index is released
    headings: Set[Heading] = field(default_factory=frozenset)  # of what is not yet released
    released: int = 0  # how many circuits the train has left behind

    @property
    def ahead(self) -> tuple[str, ...]:
        """The circuits that are not yet released."""
        return self.reach[self.released :]

    @property
    def route_locked(self) -> tuple[str, ...]:
        """The circuits that no other route may take."""
        if self.stage != "train" and self.control is not None:
            return self.reach[: max(len(self.control.circuits), self.inside)]
        return self.reach[self.released : self.inside]

    @property
    def why(self) -> str:
        """The reason to give when it refuses something, as a clause."""
        if self.control is None:
            return "a train holds the track"
        if self.stage == "train":
            return f"a train holds route {self.control.label}"
        state = {"lining": "being lined", "cleared": "cleared", "time": "running time"}[self.stage]
        return f"route {self.control.label} is {state}"

    def locks(self, switch: Id) -> bool:
        """Whether it still locks this switch."""
        return self.released <= self.switches.get(switch, -1)

    def bars(self, other: RouteControl) -> bool:
        """Whether it keeps an absolute signal from clearing for that route."""
        own = self.control.locked if self.control else None
        assert other.locked is not None
        if own and own.signal is not other.locked.signal and other.locked not in own.conflicts:
            return False
        if self.stage != "train":
            return True
        if not self.headings.isdisjoint(other.opposing):
            return True
        if not (held := self.route_locked):
            return False
        if any(circuit.name in held for circuit in other.locked.circuits):
            return True
        apart = own is not None and set(own.circuits).isdisjoint(other.locked.circuits)
        return own is not None and apart and own.fouls(other.locked)

"""A route's locking, from the clearing of its signal until its train has gone."""

from dataclasses import dataclass, replace
from typing import Literal

from model.analysis.results import TrackCircuit
from model.design import Id
from model.locking import LockedRoute


@dataclass(frozen=True, slots=True)
class Hold:
    locked: LockedRoute
    stage: Literal["cleared", "time", "train"] = "cleared"
    released: int = 0  # circuits of its reach that the train has left behind

    @property
    def ahead(self) -> tuple[TrackCircuit, ...]:
        """Where it still holds the direction of traffic."""
        return self.locked.reach[self.released :]

    @property
    def route_locked(self) -> tuple[TrackCircuit, ...]:
        """The circuits that no other route may take."""
        if self.stage == "train":
            return self.locked.circuits[self.released : self.locked.inside]
        return self.locked.circuits

    @property
    def why(self) -> str:
        label = self.locked.label
        if self.stage == "cleared":
            return f"route {label} is cleared"
        if self.stage == "time":
            return f"route {label} is running time"
        return f"a train holds route {label}"

    def locks(self, turnout: Id) -> bool:
        return any(
            release.switch.id == turnout and release.circuit in self.ahead
            for release in self.locked.releases
        )

    def bars(self, other: LockedRoute) -> bool:
        if self.stage != "train":
            return other is self.locked or other in self.locked.conflicts
        apart = set(self.locked.circuits).isdisjoint(other.circuits)
        if self.route_locked and apart and self.locked.fouls(other):
            return True
        if other.signal.direction is self.locked.signal.direction:
            return not set(self.route_locked).isdisjoint(other.circuits)
        return not set(self.ahead).isdisjoint(other.reach)

    def after(self, occupied: frozenset[str], entered: str | None = None) -> "Hold | None":
        """As these circuits leave it, `entered` having just been shunted; None once released."""
        stage, locked = self.stage, self.locked
        if stage == "cleared" and locked.circuits and locked.circuits[0].name == entered:
            # One circuit alone may be a stray shunt: the signal drops, but the locking stays.
            stage = "time"
        if stage == "time" and entered and all(c.name in occupied for c in locked.released_by):
            stage = "train"
        if stage != "train":
            return replace(self, stage=stage)
        for index in range(self.released, len(locked.reach)):
            if locked.reach[index].name in occupied:
                return Hold(locked, "train", index)
        return None

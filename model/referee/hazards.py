"""What the referee finds."""

from typing import Literal, NamedTuple, TypeAlias

from model.design import Id
from model.units import Position

HazardKind: TypeAlias = Literal[
    "collision", "stop-passed", "turnout-speed", "points", "false-proceed"
]


class Hazard(NamedTuple):
    kind: HazardKind
    subject: Id  # the signal or switch at fault; at a track end, the track
    label: str  # what people call the subject
    position: Position
    time_s: float
    message: str

    @property
    def key(self) -> tuple[HazardKind, Id]:
        """Hazards with the same key are one hazard, met twice."""
        return self.kind, self.subject

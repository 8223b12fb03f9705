"""What the referee finds."""

from typing import Literal, NamedTuple, TypeAlias

from model.design import Id
from model.units import Position

HazardKind: TypeAlias = Literal[
    "collision", "stop-passed", "turnout-speed", "points", "false-proceed"
]


class Hazard(NamedTuple):
    """One unsafe event, with where and when it happened and a message that describes it."""

    kind: HazardKind
    subject: Id  # the signal or switch at fault; at a track end, the track
    label: str  # what people call the subject
    position: Position
    time_s: float
    message: str

    @property
    def key(self) -> tuple[HazardKind, Id]:
        """The kind and the subject, by which repeats of one hazard are recognized."""
        return self.kind, self.subject

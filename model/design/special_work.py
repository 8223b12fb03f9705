"""Track work beyond tracks and turnouts: links, shifts, diamonds and devices."""

from typing import Literal, TypeAlias

from model.design.item import ControlPointId, Item, LineOffset, PointItem, SpanItem, TrackId
from model.design.plant import Operation, Turnout
from model.units import Direction, Position

DeviceKind: TypeAlias = Literal[
    "derail",
    "movable-bridge",
    "slide-fence",
    "high-water",
    "defect-detector",
    "train-stop",
    "sign",
]


class Link(Item, frozen=True, kw_only=True):
    """Two track ends that are one place. It has no length, no joint and no speed."""

    from_track: TrackId
    from_position: Position
    to_track: TrackId
    to_position: Position


class Shift(SpanItem, frozen=True, kw_only=True):
    """A stretch over which a track moves sideways. It reaches `offset_ft` at `end` and keeps it."""

    track: TrackId
    offset_ft: LineOffset


class Diamond(PointItem, frozen=True, kw_only=True):
    """Two tracks that cross at grade.

    Movable frogs lie normal for `track` and reversed for `other_track`. The angle runs from
    increasing mileposts on `track` to increasing mileposts on the other, toward the right.
    """

    name: str
    track: TrackId
    other_track: TrackId
    other_position: Position
    control_point: ControlPointId | None = None
    angle_deg: float | None = None
    frogs: Literal["rigid", "movable"] = "rigid"
    lever: str = ""

    @property
    def operation(self) -> Operation:
        """How movable frogs are worked, which is always by power."""
        return "power"


class Device(PointItem, frozen=True, kw_only=True):
    """Apparatus at one place on a track, or from `position` to `end`.

    A derail lies normal when it derails. `direction` is that of the trains it acts on, or None
    for both. With `operation` left blank it is power-worked in a control point, else hand-worked.
    """

    name: str
    kind: DeviceKind
    track: TrackId
    end: Position | None = None
    control_point: ControlPointId | None = None
    operation: Operation | None = None
    direction: Direction | None = None
    lever: str = ""

    @property
    def is_proved(self) -> bool:
        """Whether every signal that leads over it goes to Stop when it is open or tripped."""
        return self.kind in ("movable-bridge", "slide-fence", "high-water")


# What a route can need normal or reversed: a turnout, a derail, or a diamond's movable frogs.
Switch: TypeAlias = Turnout | Device | Diamond


def operation_of(switch: Switch) -> Operation:
    """Return how the switch is worked, with a derail's blank filled in."""
    return switch.operation or ("power" if switch.control_point else "hand")


def is_switch(item: Item) -> bool:
    """Whether a route can need the object normal or reversed."""
    if isinstance(item, Device):
        return item.kind == "derail"
    return isinstance(item, Turnout) or (isinstance(item, Diamond) and item.frogs == "movable")

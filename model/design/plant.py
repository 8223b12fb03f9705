"""Track and the apparatus along it.

Offsets are positive to the right, looking toward increasing mileposts.
"""

from typing import Literal, TypeAlias

from model.design.item import ControlPointId, Item, LineOffset, PointItem, SpanItem, TrackId
from model.standards.signaling import HeadStyle
from model.units import Direction, Position

TrackKind: TypeAlias = Literal["main", "siding", "spur"]
TrackEnd: TypeAlias = Literal["open", "bumper"]
Operation: TypeAlias = Literal["power", "hand", "locked"]
SignalKind: TypeAlias = Literal["absolute", "automatic", "code-change", "train-order"]
Mount: TypeAlias = Literal["mast", "dwarf", "cantilever", "bridge", "bracket"]
Side: TypeAlias = Literal["left", "right"]


class Track(SpanItem, frozen=True, kw_only=True):
    """A track along one line. `offset_ft` is its offset until its first shift.

    An end that a turnout or a link reaches is neither open nor a bumper, whatever is stored for it.
    """

    name: str
    offset_ft: LineOffset
    kind: TrackKind = "main"
    start_kind: TrackEnd = "open"
    end_kind: TrackEnd = "open"
    signaled: bool | None = None

    @property
    def is_signaled(self) -> bool:
        """Whether the track is signaled. Left blank, every track but a spur is."""
        return self.kind != "spur" if self.signaled is None else self.signaled


class Turnout(Item, frozen=True, kw_only=True):
    """A connection between two tracks, with its point of switch at `from_position`.

    If `to_track` ends at `to_position` it is a single turnout. Otherwise it is a crossover, and its
    two switches work together.
    """

    name: str
    size: int
    from_track: TrackId
    from_position: Position
    to_track: TrackId
    to_position: Position
    control_point: ControlPointId | None = None
    operation: Operation = "power"
    lever: str = ""  # the switches of one lever in a control point move together
    no_clearing: bool = False  # trains may not clear the main track at this hand switch


class Signal(PointItem, frozen=True, kw_only=True):
    """A wayside signal or a code change point. A field left as None follows the standard.

    `side` is as the train's crew sees it. An automatic signal has a number plate. A code change
    point is a block boundary in cab signal territory, with no wayside heads.
    """

    name: str
    track: TrackId
    direction: Direction
    kind: SignalKind = "automatic"
    control_point: ControlPointId | None = None
    heads: int | None = None
    style: HeadStyle | None = None
    mount: Mount | None = None
    side: Side | None = None
    offset_ft: float | None = None  # clear distance from the center of its own track
    height_in: float | None = None  # top of a dwarf or mast; underside of a bridge or cantilever
    staggered: bool = False
    dark_lower_heads: bool = False  # trailing reds are not lit
    doll_arms: int = 0  # unsignaled tracks between the mast and the track governed
    spread_lens: bool = False
    pinned: bool = False  # signal placement leaves it where it is

    @property
    def is_dwarf(self) -> bool:
        return self.mount == "dwarf"

    @property
    def is_charted(self) -> bool:
        """Whether it takes part in the chart. Train-order signals and point indicators do not."""
        return self.kind != "train-order" and self.style != "point-indicator"


class Joint(PointItem, frozen=True, kw_only=True):
    """An insulated joint beyond those that signals and crossovers imply."""

    track: TrackId
    name: str = ""


class House(PointItem, frozen=True, kw_only=True):
    """A signal house or a case."""

    name: str
    offset_ft: LineOffset  # to its center
    control_point: ControlPointId | None = None
    kind: Literal["house", "case"] = "house"
    width_ft: float = 8
    length_ft: float = 8  # along the track


class ControlPoint(Item, frozen=True, kw_only=True):
    """An interlocking. Its limits follow its signals and turnouts unless they are given."""

    name: str
    start: Position | None = None
    end: Position | None = None
    code_line: str = ""
    time_locking_s: float | None = None


class Loop(PointItem, frozen=True, kw_only=True):
    """A train-to-wayside communication (TWC) loop."""

    track: TrackId
    name: str = ""

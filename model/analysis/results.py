"""What the analysis finds: routes, track circuits, chart lines, braking and lamp-out rows."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from msgspec.structs import replace

from model.design import Device, Id, Signal, Turnout
from model.record import Value
from model.standards.aspects import Aspect
from model.standards.braking import BrakingCurve
from model.track.paths import Leg, Path, Place, SwitchUse
from model.units import Direction, Position, to_feet


class TopSpeeds(NamedTuple):
    """The highest timetable speeds over a stretch."""

    passenger: float
    freight: float

    def of(self, curve: BrakingCurve) -> float:
        """Return the passenger or the freight speed, whichever that curve's train runs at."""
        return self.freight if curve.timetable == "freight" else self.passenger

    def joined(self, other: "TopSpeeds") -> "TopSpeeds":
        """Return the higher of each speed."""
        if self == other:
            return self
        return TopSpeeds(max(self.passenger, other.passenger), max(self.freight, other.freight))


class Stretch(Value, frozen=True):
    """The length, climb and top speeds of some rail. Stretches add up along a path."""

    length: int = 0  # in hundredths of a foot
    rise: int = 0  # as the train runs, in the units of `GradeProfile`
    top_mph: TopSpeeds = TopSpeeds(0, 0)

    def __add__(self, other: "Stretch") -> "Stretch":
        top = self.top_mph.joined(other.top_mph)
        return Stretch(self.length + other.length, self.rise + other.rise, top)

    def after(self, first: "Stretch") -> "Stretch":
        """Return what is left beyond its first part. The top speeds stay those of the whole."""
        return Stretch(self.length - first.length, self.rise - first.rise, self.top_mph)

    @property
    def length_ft(self) -> float:
        return to_feet(self.length)


class RouteEnd(Value, frozen=True):
    """Where a route ends. An open end stands for a signal beyond the drawing.

    A Restricting route may also end in unsignaled track, or at a switch that it cannot line.
    """

    kind: Literal["signal", "bumper", "open", "unsignaled", "switch"]
    id: Id  # the signal's, or else the track's
    label: str
    track: Id
    position: Position


@dataclass(frozen=True, slots=True, eq=False)
class Route:
    """A path from a signal to the next one that faces the same way, or to a track end."""

    signal: Signal
    name: str  # unique among its signal's routes
    end: RouteEnd
    speed: str  # Normal, or that of its slowest reversed turnout
    legs: tuple[Leg, ...]
    switches: tuple[SwitchUse, ...]  # in the order met
    reversed_turnouts: tuple[Id, ...]  # with the signal's id, what overrides know it by
    devices: tuple[Device, ...]  # the bridges and detectors that it must prove
    stretch: Stretch
    speed_target: Place  # where its speed must be met: its first reversed turnout, or its signal
    lead: Stretch  # from the signal to there
    restricting: bool = False  # it shows nothing better than Restricting
    added: bool = False  # by the designer, as a Restricting route

    @property
    def path(self) -> Path:
        return Path(self.legs)

    @property
    def top_mph(self) -> TopSpeeds:
        return self.stretch.top_mph

    @property
    def turnouts_taken(self) -> list[Turnout]:
        """The turnouts that it reverses, in the order met."""
        taken = (use.switch for use in self.switches if use.reversed)
        return [switch for switch in taken if isinstance(switch, Turnout)]

    @property
    def length_ft(self) -> float:
        return self.stretch.length_ft

    @property
    def switches_text(self) -> str:
        """Its switches with their positions, such as `1R 3N`."""
        return " ".join(use.text for use in self.switches)


@dataclass(frozen=True, slots=True, eq=False)
class TrackCircuit:
    """The connected rail between insulated joints."""

    name: str  # unique in the design
    short_name: str  # as it is written within its control point: `1T`
    legs: tuple[Leg, ...]  # each toward increasing positions
    turnouts: tuple[Id, ...]  # those with a switch in it
    control_point: Id | None


class Cause(Value, frozen=True):
    """The Stop or turnout speed that a line warns of."""

    id: Id  # the signal's, or at a track end the track's
    label: str
    speed: str
    position: Position  # of the target


@dataclass(slots=True, eq=False)
class ChartLine:
    """One line of the chart: the aspect on a route, given certain lines of the next signal.

    Each signal has one line with no route: its Stop, for an occupied block or no route lined.
    """

    signal: Signal
    route: Route | None
    aspect: Aspect
    lamps: str
    next_aspect: Aspect | None  # at a track end, what the end stands for
    ahead_indexes: tuple[int, ...]  # among the next signal's lines: see `Chart.ahead`
    cause: Cause | None
    code: str  # the track code that the signal receives
    explain: Callable[[], str] = field(repr=False)
    repeated: bool = False  # it repeats a warning because the blocks ahead are short
    override: Id | None = None  # the AspectOverride or RouteSetting behind it
    code_sent: str = ""  # to the rear; blank for none, and where no signal stands behind
    code_departs: bool = False  # `code` is not the one that the standard's table gives

    @property
    def is_occupancy(self) -> bool:
        """Whether this is a code change point's Stop, which only tells the blocks behind."""
        return self.route is None and self.signal.kind == "code-change"

    @property
    def reads(self) -> Aspect:
        """The aspect as it is displayed: a code change point's Stop is `Block Occupied`."""
        if self.is_occupancy:
            return replace(self.aspect, name="Block Occupied", short="OCC", unconfirmed="")
        return self.aspect

    @property
    def reason(self) -> str:
        """A sentence that explains the line's aspect, with its distances."""
        departure = f" It takes code {self.code}, so as to tell it from a more restrictive line."
        return self.explain() + departure * (self.code_departs and not self.override)


class BrakingCheck(Value, frozen=True):
    """One train's braking from a first warning to a target, in feet of actual track."""

    signal: Signal
    aspect: Aspect
    target: Cause
    train: str
    from_mph: float
    to_mph: float
    grade_pct: float  # the average used, positive when rising in the direction of travel
    available_ft: float
    required_ft: float  # infinite where it cannot be computed
    equivalent_ft: float  # what `available_ft` counts as on level track
    routes: tuple[Route, ...]  # from the warning signal on

    @property
    def margin_ft(self) -> float:
        """The distance available less that required. It is negative if the check fails."""
        return self.available_ft - self.required_ft

    @property
    def direction(self) -> Direction:
        return self.signal.direction


class LampOut(Value, frozen=True):
    """What a signal shows when one lit lamp of one of its aspects fails."""

    signal: Signal
    aspect: Aspect
    lamps: str
    unit: int  # 1 is the top
    shows: str
    reads_as: Aspect
    code: str  # sent to the rear with the lamp out; blank for none
    rear_aspect: Aspect | None  # the most favorable that a signal in the rear can then show
    published: bool  # else derived from the principle
    override: Id | None = None

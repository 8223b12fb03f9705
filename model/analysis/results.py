"""What the analysis finds: routes, track circuits, chart lines, braking and lamp-out rows."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from msgspec.structs import replace

from model.design import Id, Signal, Turnout
from model.record import Value
from model.standards.aspects import Aspect
from model.standards.braking import BrakingCurve
from model.units import Direction, Position, to_feet


class TopSpeeds(NamedTuple):
    """The highest timetable speeds over a stretch."""

    passenger: float
    freight: float

    def of(self, curve: BrakingCurve) -> float:
        return self.freight if curve.timetable == "freight" else self.passenger

    def joined(self, other: "TopSpeeds") -> "TopSpeeds":
        if self == other:
            return self
        return TopSpeeds(max(self.passenger, other.passenger), max(self.freight, other.freight))


NO_STRETCH = TopSpeeds(0, 0)


class Leg(Value, frozen=True):
    """A stretch of one track, or of a turnout's diagonal, from `start` to `end` as a train runs."""

    path: Id  # a track's or a turnout's
    start: Position
    end: Position


class SwitchUse(Value, frozen=True):
    turnout: Turnout
    reversed: bool
    position: Position  # where the train first meets it
    facing: bool


class RouteEnd(Value, frozen=True):
    """The next signal, a bumper, or an open end, which stands for a signal beyond the drawing."""

    kind: Literal["signal", "bumper", "open"]
    id: Id  # the signal's, or else the track's
    label: str
    track: Id
    position: Position


@dataclass(frozen=True, slots=True, eq=False)
class Route:
    """From a signal to the next one that faces the same way, or to a track end."""

    signal: Signal
    name: str  # unique among its signal's routes
    end: RouteEnd
    speed: str  # Normal, or that of its slowest reversed turnout
    legs: tuple[Leg, ...]
    switches: tuple[SwitchUse, ...]  # in the order met
    reversed_turnouts: tuple[Id, ...]  # with the signal's id, what overrides know it by
    top_mph: TopSpeeds
    speed_target: Position  # where its speed must be met: its first reversed turnout, or its signal
    lead_mph: TopSpeeds  # from the signal to there
    restricting: bool = False  # the designer added it to show Restricting only

    @property
    def length_ft(self) -> float:
        return to_feet(abs(self.end.position - self.signal.position))

    @property
    def switches_text(self) -> str:
        """`1R 3N`: each switch, normal or reversed."""
        return " ".join(
            f"{use.turnout.name}{'R' if use.reversed else 'N'}" for use in self.switches
        )


@dataclass(frozen=True, slots=True, eq=False)
class TrackCircuit:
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
    """A signal shows `aspect` on `route` while the next signal is on certain of its lines.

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

    @property
    def is_occupancy(self) -> bool:
        """A code change point's Stop. No train is shown it: it only tells the blocks behind."""
        return self.route is None and self.signal.kind == "code-change"

    @property
    def reads(self) -> Aspect:
        """`aspect`, under the names that a reader is to see."""
        if self.is_occupancy:
            return replace(self.aspect, name="Block Occupied", short="OCC", unconfirmed="")
        return self.aspect

    @property
    def reason(self) -> str:
        """Why it is what it is, in a sentence with its distances."""
        return self.explain()


class BrakingCheck(Value, frozen=True):
    """One first warning, target and train. Distances are feet of actual track."""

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

"""What the line runs through: speeds, grades, curves, stations and crossings."""

from model.design.item import LineOffset, PointItem, SpanItem, TrackName
from model.design.plant import Side
from model.units import Direction


class Territory(SpanItem, frozen=True, kw_only=True):
    """A stretch where another standard than the line's holds."""

    standard: str


class SpeedLimit(SpanItem, frozen=True, kw_only=True):
    """Where limits overlap, the lowest holds. No track or direction means all.

    A blank speed limits nothing where an overlapping row gives one.
    """

    passenger_mph: float | None = None
    freight_mph: float | None = None
    track: TrackName = ""
    direction: Direction | None = None
    reason: str = ""

    @property
    def mph_text(self) -> str:
        """`79/50`, `79` with no freight speed, or `-/40` with no passenger speed."""
        passenger = "-" if self.passenger_mph is None else f"{self.passenger_mph:g}"
        return passenger if self.freight_mph is None else f"{passenger}/{self.freight_mph:g}"


class Grade(SpanItem, frozen=True, kw_only=True):
    grade_pct: float  # positive when rising toward increasing mileposts


class Curve(SpanItem, frozen=True, kw_only=True):
    degree: float
    hand: Side | None = None  # looking toward increasing mileposts


class Station(SpanItem, frozen=True, kw_only=True):
    """A passenger platform."""

    name: str
    dwell_s: float | None = None
    local_stop: bool = True


class Crossing(PointItem, frozen=True, kw_only=True):
    """A highway grade crossing. A time left as None follows the standard."""

    name: str
    clearance_ft: float | None = None
    dot_number: str = ""
    buffer_s: float | None = None
    response_s: float | None = None
    preemption_s: float | None = None


class Obstruction(SpanItem, frozen=True, kw_only=True):
    """Something beside the track that blocks the view: a wall, a pier, trees."""

    name: str
    offset_ft: LineOffset  # to its center
    width_ft: float = 4


class Exclusion(SpanItem, frozen=True, kw_only=True):
    """A stretch where signal placement may put nothing."""

    reason: str = ""

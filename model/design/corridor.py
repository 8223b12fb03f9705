"""What the line runs through: speeds, grades, curves, stations, crossings and structures."""

import math
from collections.abc import Collection
from typing import Literal, TypeAlias

from model.design.item import LineOffset, PointItem, SpanItem, TrackName
from model.design.plant import Side
from model.units import Direction, Position, from_feet

CrossingKind: TypeAlias = Literal["highway", "pedestrian"]
StructureKind: TypeAlias = Literal["overpass", "bridge", "tunnel"]
DEVICE_FIELDS = ("gates", "flashers", "cantilevers", "pedestrian_gates")  # of a crossing

# How far off a track that it serves may be: from a platform's edge, or with no width, its center.
_TO_PLATFORM_EDGE_FT, _TO_PLATFORM_CENTER_FT = 10, 25


class Territory(SpanItem, frozen=True, kw_only=True):
    """A stretch that is under a different standard from its line's."""

    standard: str


ASSUMED = "Assumed: confirm"  # the reason on a speed limit that an edit has made up


class SpeedLimit(SpanItem, frozen=True, kw_only=True):
    """A timetable speed over a stretch. With no track or direction, it holds for all.

    Where limits overlap, the lowest holds. A blank speed limits nothing where an overlapping row
    gives one.
    """

    passenger_mph: float | None = None
    freight_mph: float | None = None
    track: TrackName = ""
    direction: Direction | None = None
    reason: str = ""

    @property
    def is_assumed(self) -> bool:
        """Whether an edit made this limit up, and nobody has confirmed it."""
        return self.reason == ASSUMED

    @property
    def mph_text(self) -> str:
        """The speeds as text: `79/50`, `79` with no freight speed, or `-/40` for freight only."""
        passenger = "-" if self.passenger_mph is None else f"{self.passenger_mph:g}"
        return passenger if self.freight_mph is None else f"{passenger}/{self.freight_mph:g}"


class Grade(SpanItem, frozen=True, kw_only=True):
    grade_pct: float  # positive when rising toward increasing mileposts


class Curve(SpanItem, frozen=True, kw_only=True):
    degree: float
    hand: Side | None = None  # looking toward increasing mileposts


class Station(SpanItem, frozen=True, kw_only=True):
    """A passenger platform. With no `offset_ft` it has no side, and serves every track."""

    name: str
    dwell_s: float | None = None
    local_stop: bool = True
    offset_ft: LineOffset | None = None  # to its center
    width_ft: float | None = None

    def faces(self, track_offsets_ft: Collection[float]) -> list[float]:
        """Return the offsets, among these, of the nearest track on each side that it can serve."""
        if (center_ft := self.offset_ft) is None:
            return []
        reach_ft: float = _TO_PLATFORM_CENTER_FT
        if self.width_ft is not None:
            reach_ft = self.width_ft / 2 + _TO_PLATFORM_EDGE_FT
        left = [feet for feet in track_offsets_ft if 0 < center_ft - feet <= reach_ft]
        right = [feet for feet in track_offsets_ft if 0 <= feet - center_ft <= reach_ft]
        return sorted(left)[-1:] + sorted(right)[:1]


class Crossing(PointItem, frozen=True, kw_only=True):
    """A road or a footpath at grade, whose center meets the reference line at `position`.

    A time left as None follows the standard. A size or a count left as None is not known.
    """

    name: str
    clearance_ft: float | None = None
    dot_number: str = ""
    buffer_s: float | None = None
    response_s: float | None = None
    preemption_s: float | None = None
    kind: CrossingKind = "highway"
    width_ft: float | None = None  # square to the road
    skew_deg: float | None = None  # off square; positive if its right end is at higher mileposts
    island_ft: float | None = None  # along each track, centered on the road
    gates: int | None = None
    flashers: int | None = None  # masts with flashing lights, those of gates included
    cantilevers: int | None = None
    pedestrian_gates: int | None = None

    @property
    def counts(self) -> tuple[int | None, ...]:
        """Its gates, flashers, cantilevers and pedestrian gates."""
        return tuple(getattr(self, field) for field in DEVICE_FIELDS)

    @property
    def is_passive(self) -> bool:
        """Whether it was entered as having signs only. Blank counts never make it so."""
        return self.flashers == 0 and not any(self.counts)

    @property
    def road_ft(self) -> float:
        """The length of track that the road covers, or 0 if its width is not known."""
        return (self.width_ft or 0) / math.cos(math.radians(self.skew_deg or 0))

    @property
    def edge_ft(self) -> float:
        """The distance from the road's center to the edge of the island, or else of the road."""
        return max(self.island_ft or 0, self.road_ft) / 2

    def center_at(self, offset_ft: float) -> Position:
        """Return where the road's center is, at an offset from the reference line."""
        return self.position + from_feet(offset_ft * math.tan(math.radians(self.skew_deg or 0)))


class Structure(SpanItem, frozen=True, kw_only=True):
    """An overpass above the tracks, a fixed bridge that carries them, or a tunnel."""

    name: str
    kind: StructureKind
    height_ft: float | None = None  # clear, above top of rail
    width_ft: float | None = None  # clear, between its walls, piers or girders
    offset_ft: LineOffset | None = None  # to the middle of that width

    @property
    def has_roof(self) -> bool:
        """Whether anything is overhead. A bridge with a height is a through truss."""
        return self.kind != "bridge" or self.height_ft is not None

    def sides(self, track_offsets_ft: Collection[float]) -> tuple[float, float] | None:
        """Return the offsets of its two sides, or None if it has no width and takes in all tracks.

        With no offset of its own, it is centered on these tracks.
        """
        if self.width_ft is None:
            return None
        middle_ft = self.offset_ft
        if middle_ft is None:
            middle_ft = (min(track_offsets_ft, default=0) + max(track_offsets_ft, default=0)) / 2
        return middle_ft - self.width_ft / 2, middle_ft + self.width_ft / 2


class Obstruction(SpanItem, frozen=True, kw_only=True):
    """Something beside the track that blocks the view: a wall, a pier, trees."""

    name: str
    offset_ft: LineOffset  # to its center
    width_ft: float = 4


class Exclusion(SpanItem, frozen=True, kw_only=True):
    """A stretch where signal placement may put nothing."""

    reason: str = ""

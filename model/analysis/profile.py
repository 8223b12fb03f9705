"""Timetable speeds and grades along the line."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, reduce
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeVar

from model.analysis.network import Network
from model.analysis.results import NO_STRETCH, Leg, TopSpeeds
from model.analysis.reuse import WHOLE_LINE
from model.design import Design, Id, SpanItem, SpeedLimit, Track
from model.findings import Finding
from model.standards.standard import Standard
from model.units import Direction, Position, Span, from_feet, to_feet

SpanT = TypeVar("SpanT", bound=SpanItem)

# Grades are summed as whole numbers, so that level track is exactly level from either end.
_GRADE_UNITS = 10**9


def _cover(
    rows: Sequence[SpanT], start: Position, end: Position, cuts: Iterable[Position] = ()
) -> Iterator[tuple[Position, Position, list[SpanT]]]:
    """Cuts `start` to `end` wherever a row begins or ends, and gives the rows over each piece."""
    edges = {edge for row in rows for edge in (row.start, row.end)}.union(cuts)
    waiting = sorted(rows, key=lambda row: -row.start)
    active: list[SpanT] = []
    for low, high in pairwise(sorted({start, end} | {e for e in edges if start < e < end})):
        while waiting and waiting[-1].start <= low:
            active.append(waiting.pop())
        active = [row for row in active if row.end > low]
        yield low, high, active


class SpeedZone(NamedTuple):
    start: Position
    end: Position
    mph: TopSpeeds
    listed: bool  # else no row covers it, and it takes the standard's maximum


class SpeedProfile:
    def __init__(self, network: Network, earlier: "SpeedProfile | None" = None) -> None:
        self._network = network
        self._design = network.design
        self._zones: dict[tuple[Id, Direction], tuple[list[SpeedZone], list[Position]]] = {}
        self.findings: list[Finding]
        if earlier is not None and _under_speeds(earlier._design) == _under_speeds(self._design):
            self._zones, self.findings = earlier._zones.copy(), earlier.findings
        else:
            self.findings = self._faults()

    def zones(self, track: Id, direction: Direction) -> list[SpeedZone]:
        """The whole track, toward increasing positions."""
        return self._indexed(track, direction)[0]

    def zones_over(self, leg: Leg, direction: Direction) -> list[SpeedZone]:
        """The zones that a leg touches. A diagonal touches those of both its tracks."""
        low, high = sorted((leg.start, leg.end))
        turnout = self._network.turnouts.get(leg.path)
        found = []
        for track in (turnout.from_track, turnout.to_track) if turnout else (leg.path,):
            zones, starts = self._indexed(track, direction)
            first = max(bisect_right(starts, low) - 1, 0)
            found += zones[first : max(bisect_left(starts, high), first + 1)]
        return found

    def top_touched(self, legs: Iterable[Leg], direction: Direction) -> TopSpeeds:
        """As `top`, but a leg of no length counts, and there must be a leg."""
        zones = (zone for leg in legs for zone in self.zones_over(leg, direction))
        return reduce(TopSpeeds.joined, (zone.mph for zone in zones))

    def top(self, legs: Iterable[Leg], direction: Direction) -> TopSpeeds:
        top = NO_STRETCH
        for leg in legs:
            if leg.start != leg.end:
                for zone in self.zones_over(leg, direction):
                    top = top.joined(zone.mph)
        return top

    def _faults(self) -> list[Finding]:
        found = [self._unused(row) for row in self._design.speeds if self._fault(row)]
        for track in self._network.tracks.values():
            gaps = {
                (zone.start, zone.end): zone
                for direction in Direction
                for zone in self.zones(track.id, direction)
                if not zone.listed
            }
            if gaps:
                found.append(self._unlisted(track, sorted(gaps.values())))
        return found

    def _indexed(self, track: Id, direction: Direction) -> tuple[list[SpeedZone], list[Position]]:
        if (track, direction) not in self._zones:
            zones = list(self._zones_of(self._network.tracks[track], direction))
            self._zones[track, direction] = zones, [zone.start for zone in zones]
        return self._zones[track, direction]

    @cached_property
    def _rows(self) -> list[SpeedLimit]:
        return [row for row in self._design.speeds if not self._fault(row)]

    @cached_property
    def _track_names(self) -> set[str]:
        return {track.name for track in self._design.tracks}

    def _fault(self, row: SpeedLimit) -> str | None:
        if row.start >= row.end:
            return "has no length"
        if min((s for s in (row.passenger_mph, row.freight_mph) if s is not None), default=0) <= 0:
            return "is not above 0 mph"
        if row.track and row.track not in self._track_names:
            return f"names track {row.track}, which does not exist"
        return None

    def _zones_of(self, track: Track, direction: Direction) -> Iterator[SpeedZone]:
        rows = [
            row
            for row in self._rows
            if row.start < track.end
            and row.end > track.start
            and row.track in ("", track.name)
            and row.direction in (None, direction)
        ]
        cuts = [edge for area in self._design.territories for edge in (area.start, area.end)]
        for low, high, active in _cover(rows, track.start, track.end, cuts):
            mph = _maximum(self._design.standard_at((low + high) // 2))
            if active:
                passenger = min(
                    (r.passenger_mph for r in active if r.passenger_mph), default=mph.passenger
                )
                freight = (row.freight_mph for row in active if row.freight_mph)
                mph = TopSpeeds(passenger, min(freight, default=min(passenger, mph.freight)))
            yield SpeedZone(low, high, mph, bool(active))

    def _unused(self, row: SpeedLimit) -> Finding:
        return Finding(
            rule="speed-row",
            severity="warning",
            subject=f"{row.mph_text} mph",
            position=row.start,
            objects=(row.id,),
            message=f"This speed limit {self._fault(row)}, so it is not used. "
            "Correct it or delete it.",
        )

    def _unlisted(self, track: Track, gaps: list[SpeedZone]) -> Finding:
        mp = self._design.stationing.mp_text
        more = f" and in {len(gaps) - 1} more stretches" if len(gaps) > 1 else ""
        return Finding(
            rule="speed-missing",
            severity="warning",
            subject=track.name,
            position=gaps[0].start,
            objects=(track.id,),
            figures=(("length_ft", sum(to_feet(gap.end - gap.start) for gap in gaps)),),
            message=f"Track {track.name} has no speed from {mp(gaps[0].start)} to "
            f"{mp(gaps[0].end)}{more}, so braking takes the standard's maximum of "
            f"{gaps[0].mph.passenger:g} mph. Add a speed limit.",
        )


def _under_speeds(design: Design) -> tuple[object, ...]:
    standards = design.standards, design.line.standard, design.territories
    return design.speeds, design.tracks, design.mileposts, standards


def _maximum(standard: Standard) -> TopSpeeds:
    by_column = {c.timetable: c.max_mph for c in sorted(standard.braking, key=lambda c: c.max_mph)}
    fastest = max(by_column.values())
    return TopSpeeds(by_column.get("passenger", fastest), by_column.get("freight", fastest))


class GradeStretch(NamedTuple):
    start: Position
    end: Position
    grade_pct: float  # positive when rising toward increasing positions


class GradeProfile:
    """A gap in the rows is level, and where rows overlap a train gets the worse.

    Beyond the ends of the track, the last grade carries on.
    """

    def __init__(self, design: Design, earlier: "GradeProfile | None" = None) -> None:
        self._given = design.grades, design.extent
        self._averages: dict[tuple[Position, Position, Direction, float], float] = {}
        self._starts: list[Position]
        self._stretches: dict[Direction, list[GradeStretch]]
        self._heights: dict[Direction, list[int]]
        if earlier is not None and earlier._given == self._given:
            self._starts, self._stretches = earlier._starts, earlier._stretches
            self._heights = earlier._heights
            return
        rows = [row for row in design.grades if row.start < row.end]
        start = min([design.extent[0], *(row.start for row in rows)])
        end = max([design.extent[1], start + 1, *(row.end for row in rows)])
        pieces = [
            (low, high, [row.grade_pct for row in active] or [0.0])
            for low, high, active in _cover(rows, start, end)
        ]
        self._starts = [low for low, _, _ in pieces]
        self._stretches = {
            Direction.INCREASING: [GradeStretch(a, b, min(grades)) for a, b, grades in pieces],
            Direction.DECREASING: [GradeStretch(a, b, max(grades)) for a, b, grades in pieces],
        }
        self._heights = {
            direction: [0, *accumulate((s.end - s.start) * _units(s) for s in stretches)]
            for direction, stretches in self._stretches.items()
        }

    def stretches(self, direction: Direction = Direction.INCREASING) -> list[GradeStretch]:
        """As a train that runs that way is taken to meet them, toward increasing positions."""
        return self._stretches[direction]

    def differences(self, other: "GradeProfile") -> list[Span]:
        """Where the two differ, beyond the ends of the track too."""
        if self._stretches is other._stretches:
            return []
        edges = sorted({*self._starts, *other._starts, *WHOLE_LINE})
        return [(low, high) for low, high in pairwise(edges) if self._at(low) != other._at(low)]

    def _at(self, position: Position) -> list[float]:
        index = max(bisect_right(self._starts, position) - 1, 0)
        return [stretches[index].grade_pct for stretches in self._stretches.values()]

    def average_pct(
        self, start: Position, end: Position, direction: Direction, approach_ft: float = 0
    ) -> float:
        """Positive when rising as the train runs. The approach counts unless it rises."""
        key = (start, end, direction, approach_ft)
        if key not in self._averages:
            self._averages[key] = self._average_pct(*key)
        return self._averages[key]

    def _average_pct(
        self, start: Position, end: Position, direction: Direction, approach_ft: float
    ) -> float:
        behind = start - direction.sign * from_feet(approach_ft)
        if self._height(start, direction) > self._height(behind, direction):
            behind = start
        if behind == end:
            return 0.0
        rise = self._height(end, direction) - self._height(behind, direction)
        return rise / (abs(end - behind) * _GRADE_UNITS)

    def _height(self, position: Position, direction: Direction) -> int:
        index = max(bisect_right(self._starts, position) - 1, 0)
        stretch = self._stretches[direction][index]
        return self._heights[direction][index] + (position - stretch.start) * _units(stretch)


def _units(stretch: GradeStretch) -> int:
    return round(stretch.grade_pct * _GRADE_UNITS)

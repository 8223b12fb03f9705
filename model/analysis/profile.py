"""Timetable speeds and grades along each line."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import cached_property, reduce
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeVar

from model.analysis.network import Network
from model.analysis.results import Stretch, TopSpeeds
from model.design import Design, Grade, Id, SpanItem, SpeedLimit, Track
from model.findings import Finding
from model.grouping import grouped
from model.standards.standard import Standard
from model.track.graph import graph_of
from model.track.paths import Leg, Place
from model.track.walks import all_ways_to
from model.units import (
    FEET_PER_MILE,
    Direction,
    Position,
    Span,
    from_feet,
    line_of,
    line_origin,
    to_feet,
)

SpanT = TypeVar("SpanT", bound=SpanItem)

# Grades are summed as whole numbers, so that level track is exactly level from either end.
_GRADE_UNITS = 10**9
_FAR = from_feet(6_000 * FEET_PER_MILE)  # beyond any track of a line


def _split_by_rows(
    rows: Sequence[SpanT], start: Position, end: Position, cuts: Iterable[Position] = ()
) -> Iterator[tuple[Position, Position, list[SpanT]]]:
    """Yield the pieces of a span between row ends and `cuts`, each with the rows that cover it."""
    edges = {edge for row in rows for edge in (row.start, row.end)}.union(cuts)
    waiting = sorted(rows, key=lambda row: -row.start)
    active: list[SpanT] = []
    for low, high in pairwise(sorted({start, end} | {e for e in edges if start < e < end})):
        while waiting and waiting[-1].start <= low:
            active.append(waiting.pop())
        active = [row for row in active if row.end > low]
        yield low, high, active


class SpeedZone(NamedTuple):
    """A stretch of one track over which the timetable speeds do not change."""

    start: Position
    end: Position
    mph: TopSpeeds
    listed: bool  # else no row gives its passenger speed, and it takes the standard's maximum
    freight_assumed: bool = False  # to be below the passenger speed, though no row says so


class SpeedProfile:
    """The timetable speeds of every track, in each direction."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._design = network.design
        self._zones: dict[tuple[Id, Direction], tuple[list[SpeedZone], list[Position]]] = {}
        self.findings = self._faults()

    def on(self, network: Network) -> "SpeedProfile":
        """Return a copy for another network that has the same tracks, speeds and standards."""
        same = copy(self)
        same._network, same._design = network, network.design
        return same

    def zones(self, track: Id, direction: Direction) -> list[SpeedZone]:
        """Return the speed zones of a whole track, toward increasing positions."""
        return self._indexed(track, direction)[0]

    def zones_over(self, leg: Leg) -> list[SpeedZone]:
        """Return the zones that a leg touches. A diagonal touches those of both its tracks."""
        low, high = leg.span
        turnout = self._network.turnouts.get(leg.path)
        found = []
        for track in (turnout.from_track, turnout.to_track) if turnout else (leg.path,):
            zones, starts = self._indexed(track, leg.direction)
            first = max(bisect_right(starts, low) - 1, 0)
            found += zones[first : max(bisect_left(starts, high), first + 1)]
        return found

    def top_touched(self, legs: Iterable[Leg]) -> TopSpeeds:
        """Return the highest speeds over one leg or more, counting legs of no length too."""
        zones = (zone for leg in legs for zone in self.zones_over(leg))
        return reduce(TopSpeeds.joined, (zone.mph for zone in zones))

    def top(self, legs: Iterable[Leg]) -> TopSpeeds:
        """Return the highest timetable speeds over these legs."""
        top = TopSpeeds(0, 0)
        for leg in legs:
            if leg.start != leg.end:
                for zone in self.zones_over(leg):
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
        return found + list(self._assumed_freight())

    def _assumed_freight(self) -> Iterator[Finding]:
        """Yield a note for each line on which freight is taken to be slower than any row says."""
        zones = (
            z for key in self._network.tracks for way in Direction for z in self.zones(key, way)
        )
        assumed = sorted(zone for zone in zones if zone.freight_assumed)
        for first, *_ in grouped(assumed, lambda zone: line_of(zone.start)).values():
            yield Finding(
                rule="speed-missing",
                severity="note",
                subject="freight",
                position=first.start,
                topic=f"freight {line_of(first.start)}",
                message=f"Where no freight speed is given, first from "
                f"{self._design.stationing.mp_text(first.start)}, braking takes the standard's "
                f"{first.mph.freight:g} mph. If freight trains run faster, enter their speed.",
            )

    def _indexed(self, track: Id, direction: Direction) -> tuple[list[SpeedZone], list[Position]]:
        if (track, direction) not in self._zones:
            zones = list(self._zones_of(self._network.tracks[track], direction))
            self._zones[track, direction] = zones, [zone.start for zone in zones]
        return self._zones[track, direction]

    @cached_property
    def _rows(self) -> dict[int, list[SpeedLimit]]:
        """The rows that have no fault, by line."""
        valid = (row for row in self._design.speeds if not self._fault(row))
        return grouped(valid, lambda row: line_of(row.start))

    @cached_property
    def _track_names(self) -> set[tuple[int, str]]:
        return {(line_of(track.start), track.name) for track in self._design.tracks}

    def _fault(self, row: SpeedLimit) -> str | None:
        if row.start >= row.end:
            return "has no length"
        if min((s for s in (row.passenger_mph, row.freight_mph) if s is not None), default=0) <= 0:
            return "is not above 0 mph"
        if row.track and (line_of(row.start), row.track) not in self._track_names:
            return f"names track {row.track}, which does not exist"
        return None

    def _zones_of(self, track: Track, direction: Direction) -> Iterator[SpeedZone]:
        on_line = self._rows.get(line_of(track.start), [])
        freight_only = bool(on_line) and not any(row.passenger_mph for row in on_line)
        rows = [
            row
            for row in on_line
            if row.start < track.end
            and row.end > track.start
            and row.track in ("", track.name)
            and row.direction in (None, direction)
        ]
        cuts = [edge for area in self._design.territories for edge in (area.start, area.end)]
        for low, high, active in _split_by_rows(rows, track.start, track.end, cuts):
            standard = self._design.standard_at((low + high) // 2)
            yield SpeedZone(low, high, *_speeds_under(active, standard, freight_only=freight_only))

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
            f"{max(gaps[0].mph):g} mph. Add a speed limit.",
        )


def _speeds_under(
    rows: list[SpeedLimit], standard: Standard, *, freight_only: bool
) -> tuple[TopSpeeds, bool, bool]:
    """Return the lowest speeds that these rows state, with the two flags of a SpeedZone."""
    most = _maximum(standard)
    has_freight = any(curve.timetable == "freight" for curve in standard.braking)
    passenger = min((row.passenger_mph for row in rows if row.passenger_mph), default=None)
    freight = min((row.freight_mph for row in rows if row.freight_mph), default=None)
    if not freight_only:
        assumed = min(passenger or most.freight, most.freight)
        capped = has_freight and freight is None and assumed < (passenger or 0)
        top = TopSpeeds(passenger or most.passenger, freight or assumed)
        return top, passenger is not None, capped
    # A standard with no freight train still brakes its own trains, from the only speed there is.
    mph = freight or most.freight
    return TopSpeeds(0 if has_freight else mph, mph), freight is not None, False


def _maximum(standard: Standard) -> TopSpeeds:
    by_column = {c.timetable: c.max_mph for c in sorted(standard.braking, key=lambda c: c.max_mph)}
    fastest = max(by_column.values())
    return TopSpeeds(by_column.get("passenger", fastest), by_column.get("freight", fastest))


class GradeStretch(NamedTuple):
    """A stretch of a line with one grade."""

    start: Position
    end: Position
    grade_pct: float  # positive when rising toward increasing positions


class _LineGrades:
    """The grades of one line."""

    def __init__(self, rows: list[Grade], extent: Span) -> None:
        start = min([extent[0], *(row.start for row in rows)])
        end = max([extent[1], start + 1, *(row.end for row in rows)])
        pieces = [
            (low, high, [row.grade_pct for row in active] or [0.0])
            for low, high, active in _split_by_rows(rows, start, end)
        ]
        self._starts = [low for low, _, _ in pieces]
        self.stretches = {
            Direction.INCREASING: [GradeStretch(a, b, min(grades)) for a, b, grades in pieces],
            Direction.DECREASING: [GradeStretch(a, b, max(grades)) for a, b, grades in pieces],
        }
        self._heights = {
            direction: [0, *accumulate((s.end - s.start) * _units(s) for s in stretches)]
            for direction, stretches in self.stretches.items()
        }

    def height(self, position: Position, direction: Direction) -> int:
        index = max(bisect_right(self._starts, position) - 1, 0)
        stretch = self.stretches[direction][index]
        return self._heights[direction][index] + (position - stretch.start) * _units(stretch)

    def breaks(self, low: Position, high: Position) -> list[Position]:
        return self._starts[bisect_right(self._starts, low) : bisect_left(self._starts, high)]


class GradeProfile:
    """The grades of every line.

    A gap in the rows is level, and where rows overlap a train gets the worse. Beyond the ends of a
    line's track, its last grade carries on.
    """

    def __init__(self, design: Design) -> None:
        self._graph = graph_of(design)
        rows = grouped((r for r in design.grades if r.start < r.end), lambda r: line_of(r.start))
        self._lines = {
            line: _LineGrades(rows.get(line, []), extent) for line, extent in design.extents.items()
        }
        links = self._graph.links.values()
        self._linked = sorted(at for link in links for at in (link.from_position, link.to_position))
        self._approaches: dict[tuple[Place, int], tuple[int, ...]] = {}

    def stretches(
        self, direction: Direction = Direction.INCREASING, line: int = 0
    ) -> list[GradeStretch]:
        """Return a line's grades for trains that run that way, toward increasing positions."""
        return self._lines[line].stretches[direction]

    def differences(self, other: "GradeProfile") -> Iterator[Span]:
        """Yield where two profiles of the same lines differ, beyond the ends of the track too."""
        for number, line in self._lines.items():
            ends = line_origin(number) - _FAR, line_origin(number) + _FAR
            edges = sorted({*ends, *line.breaks(*ends), *other._lines[number].breaks(*ends)})
            for low, high in pairwise(edges):
                if any(
                    self.rise(low, high, way) != other.rise(low, high, way) for way in Direction
                ):
                    yield low, high

    def rise(self, start: Position, end: Position, direction: Direction) -> int:
        """Return the climb from one position to another of its line, in this profile's units."""
        line = self._lines[line_of(start)]
        return line.height(end, direction) - line.height(start, direction)

    def average_pct(self, start: Position, end: Position, direction: Direction) -> float:
        """Return the average grade between two positions of one line, positive when rising."""
        return _pct(self.rise(start, end, direction), abs(end - start))

    def along(self, legs: Iterable[Leg]) -> list[tuple[int, float]]:
        """Return the length and grade of each constant-grade part of these legs, in order."""
        parts = []
        for leg in legs:
            inner = self._lines[line_of(leg.start)].breaks(*leg.span)[:: leg.direction.sign]
            for one, other in pairwise((leg.start, *inner, leg.end)):
                parts.append((abs(other - one), self.average_pct(one, other, leg.direction)))
        return parts

    def braking_pct(self, start: Place, stretch: Stretch, approach_ft: float) -> float:
        """Return the average grade for a train that brakes over a stretch that begins at `start`.

        Its approach counts unless that rises. Of several approaches, the worst is taken.
        """
        approach = from_feet(approach_ft)
        return min(
            _pct(stretch.rise, stretch.length)
            if rise > 0
            else _pct(stretch.rise + rise, stretch.length + approach)
            for rise in self.approach_rises(start, approach)
        )

    def approach_rises(self, end: Place, length: int) -> tuple[int, ...]:
        """Return the distinct climbs of the approaches of that `length` to a place."""
        behind = end.position - end.direction.sign * length
        low, high = sorted((behind, end.position))
        if bisect_left(self._linked, low) == bisect_right(self._linked, high):
            return (self.rise(behind, end.position, end.direction),)
        if (end, length) not in self._approaches:
            ways = all_ways_to(self._graph, end, length)
            rises = {sum(self.rise(x.start, x.end, x.direction) for x in legs) for legs in ways}
            self._approaches[end, length] = tuple(rises)
        return self._approaches[end, length]


def stretch_of(legs: Sequence[Leg], speeds: SpeedProfile, grades: GradeProfile) -> Stretch:
    """Return the length, climb and top speeds of these legs."""
    rise = sum(grades.rise(leg.start, leg.end, leg.direction) for leg in legs)
    return Stretch(sum(leg.length for leg in legs), rise, speeds.top(legs))


def _pct(rise: int, length: int) -> float:
    return rise / (length * _GRADE_UNITS) if length else 0.0


def _units(stretch: GradeStretch) -> int:
    return round(stretch.grade_pct * _GRADE_UNITS)

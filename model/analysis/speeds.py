"""The timetable speeds along each track."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from copy import copy
from functools import cached_property, reduce
from typing import NamedTuple

from model.analysis.network import Network
from model.analysis.results import TopSpeeds
from model.design import Id, SpeedLimit, Track
from model.design.spans import split_by_rows
from model.findings import Finding
from model.grouping import grouped
from model.standards.standard import Standard
from model.track.paths import Leg
from model.units import (
    Direction,
    Position,
    line_of,
    to_feet,
)


class SpeedZone(NamedTuple):
    """A stretch of one track over which the timetable speeds do not change."""

    start: Position
    end: Position
    mph: TopSpeeds
    listed: bool  # else no row gives its passenger speed, and it takes the standard's maximum
    freight_assumed: bool = False  # to be below the passenger speed, though no row says so
    confirmed: bool = True  # else one of its rows was made up by an edit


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
        found = [self._unused_row_warning(row) for row in self._design.speeds if self._fault(row)]
        found += (self._assumed_row_warning(row) for row in self._design.speeds if row.is_assumed)
        for track in self._network.tracks.values():
            gaps = {
                (zone.start, zone.end): zone
                for direction in Direction
                for zone in self.zones(track.id, direction)
                if not zone.listed
            }
            if gaps:
                found.append(self._missing_speed_warning(track, sorted(gaps.values())))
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
        """Return why a speed limit cannot be used, as the end of a sentence, or None."""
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
        for low, high, active in split_by_rows(rows, track.start, track.end, cuts):
            standard = self._design.standard_at((low + high) // 2)
            speeds = _speeds_under(active, standard, freight_only=freight_only)
            yield SpeedZone(low, high, *speeds, not any(row.is_assumed for row in active))

    def _unused_row_warning(self, row: SpeedLimit) -> Finding:
        return Finding(
            rule="speed-row",
            severity="warning",
            subject=f"{row.mph_text} mph",
            position=row.start,
            objects=(row.id,),
            message=f"This speed limit {self._fault(row)}, so it is not used. "
            "Correct it or delete it.",
        )

    def _assumed_row_warning(self, row: SpeedLimit) -> Finding:
        where = row.track or self._design.line_title(line_of(row.start))
        return Finding(
            rule="speed-assumed",
            severity="warning",
            subject=where,
            position=row.start,
            objects=(row.id,),
            message=f"The {row.mph_text} mph on {where} is assumed, and braking rests on it. "
            "Type the timetable's speed in the Speed band, or clear this limit's reason.",
        )

    def _missing_speed_warning(self, track: Track, gaps: list[SpeedZone]) -> Finding:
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
    """Return the standard's highest passenger and freight speeds."""
    by_column = {c.timetable: c.max_mph for c in sorted(standard.braking, key=lambda c: c.max_mph)}
    fastest = max(by_column.values())
    return TopSpeeds(by_column.get("passenger", fastest), by_column.get("freight", fastest))

"""The place and the sighting of the first signal beyond a platform."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.checks.builders import finding, mend_by_moving, named
from model.design import Design, Signal, Station, Train
from model.findings import Finding
from model.grouping import grouped
from model.sighting.sight import SightLine, sight_within
from model.standards.limits import StationSighting
from model.track.paths import Path, Place
from model.track.walks import straight_on
from model.units import FPS_PER_MPH, Direction, Position, from_feet, to_feet
from model.wording import ft

_SLUGS_PER_TON = 2000 / 32.174
_FT_LBF_PER_S_PER_HP = 550


class Departure(NamedTuple):
    """The path from the middle of a platform to the first signal ahead."""

    station: Station
    signal: Signal
    path: Path  # from the middle to the signal

    @property
    def leaving_end(self) -> Position:
        """The end of the platform by which the train leaves."""
        return self.station.end if self.path.start.direction.sign > 0 else self.station.start

    @property
    def on_platform(self) -> int:
        """The distance from the middle to the leaving end."""
        return abs(self.leaving_end - self.path.start.position)

    @property
    def distance_ft(self) -> float:
        """The distance from the leaving end to the signal: negative if it is on the platform."""
        return to_feet(self.path.length - self.on_platform)

    def compass(self, design: Design) -> str:
        """Return the compass word for the way that the train leaves."""
        return design.line_at(self.leaving_end).compass(self.path.start.direction)


def platform_middles(analysis: Analysis, station: Station) -> list[Place]:
    """Return the middle of a platform on each track that it serves, but for spurs."""
    middle = (station.start + station.end) // 2
    tracks = (track for track in analysis.ground.tracks_at(middle) if track.kind != "spur")
    served = (track for track in tracks if analysis.ground.serves(station, track.id))
    return [Place(track.id, middle, Direction.INCREASING) for track in served]


def _departures(analysis: Analysis, station: Station) -> Iterator[Departure]:
    """Yield the path to the first signal each way, on each track of a platform."""
    network = analysis.network
    for middle in platform_middles(analysis, station):
        for start in (middle, middle.opposite):
            for step in straight_on(network.graph, start):
                ahead = network.signals_in(step.piece, step.leg, step.leg.direction)
                if signal := next((s for s in ahead if s.kind != "code-change"), None):
                    last = step._replace(leg=step.leg.between(step.leg.start, signal.position))
                    yield Departure(station, signal, last.path)
                    break


def reach_speed_ft(trains: tuple[Train, ...], rule: StationSighting) -> float:
    """Return the shortest run in which any train reaches the rule's speed on level track."""
    fps = rule.before_mph * FPS_PER_MPH
    runs = []
    for train in trains:
        if min(train.weight_tons, train.power_hp, train.tractive_effort_lbf) > 0:
            mass, power = train.weight_tons * _SLUGS_PER_TON, train.power_hp * _FT_LBF_PER_S_PER_HP
            knee = min(fps, power / train.tractive_effort_lbf)  # power limits it from here up
            pulling_ft = mass * knee**2 / (2 * train.tractive_effort_lbf)
            runs.append(pulling_ft + mass * (fps**3 - knee**3) / (3 * power))
    return min(runs, default=fps**2 / (2 * rule.acceleration_mphps * FPS_PER_MPH))


class _Late(NamedTuple):
    departure: Departure
    line: SightLine
    at_speed_ft: float
    rule: StationSighting


def _late(analysis: Analysis, departure: Departure) -> _Late | None:
    """Return the figures if a departing train is up to speed before it sees its signal."""
    rule = analysis.design.standard_at(departure.leaving_end).limits.station_sighting
    if rule is None or departure.distance_ft <= 0:
        return None
    run_ft = reach_speed_ft(analysis.design.trains, rule)
    at_speed_ft = max(run_ft, _held_ft(analysis, departure, rule))
    if (needed_ft := departure.distance_ft - at_speed_ft) <= 0:
        return None
    line = sight_within(analysis, departure.signal, min(needed_ft, rule.range_ft))
    too_late = line.blocked_by or needed_ft > rule.range_ft
    return _Late(departure, line, at_speed_ft, rule) if too_late else None


def check_station_sighting(analysis: Analysis) -> Iterator[Finding]:
    """Find platforms from which a train is up to speed before it sees its signal."""
    design = analysis.design
    departures = (each for station in design.stations for each in _departures(analysis, station))
    late = (row for departure in departures if (row := _late(analysis, departure)))
    for rows in grouped(late, lambda r: (r.departure.station, r.departure.leaving_end)).values():
        departure, line, at_speed_ft, rule = min(rows, key=lambda row: row.line.view_ft)
        signals = [row.departure.signal for row in rows]
        seen_ft = departure.distance_ft - line.view_ft
        why = (
            f"hidden by {line.blocked_by}" if line.blocked_by else f"read from {ft(rule.range_ft)}"
        )
        yield finding(
            design,
            "sighting",
            "warning",
            [*signals, departure.station],
            departure.leaving_end,
            f"Leaving {departure.station.name} {departure.compass(design)}bound, a train can reach "
            f"{rule.before_mph:g} mph in {ft(at_speed_ft)}, but runs {ft(seen_ft)} before it sees "
            f"{named(design, signals)} ({why}), so it is delayed in the block. Place a signal "
            "in view of the platform.",
            limit=rule,
            topic="station",
            seen_ft=round(seen_ft),
            limit_ft=round(at_speed_ft),
        )


def _held_ft(analysis: Analysis, departure: Departure, rule: StationSighting) -> float:
    """Return how far from the platform the timetable keeps the train at or below the speed."""
    beyond = Path(tuple(departure.path.legs_between(departure.on_platform, departure.path.length)))
    return min(
        (
            to_feet(begins + max(0, min((at - leg.start) * leg.direction.sign for at in zone[:2])))
            for begins, leg in beyond.measured()
            for zone in analysis.speeds.zones_over(leg)
            if zone.mph.passenger > rule.before_mph
        ),
        default=math.inf,
    )


def check_platform_signals(analysis: Analysis) -> Iterator[Finding]:
    """Find block signals that stand away from the leaving end of their platform."""
    design = analysis.design
    for departure in (each for s in design.stations for each in _departures(analysis, s)):
        station, signal, feet = departure.station, departure.signal, departure.distance_ft
        rule = design.standard_at(departure.leaving_end).limits.platform_signal
        if rule is None or signal.control_point or abs(feet - rule.feet) <= rule.tolerance_ft:
            continue
        near, track = feet <= rule.reach_ft, analysis.network.tracks[signal.track]
        by = from_feet(rule.feet - feet) * signal.direction.sign
        on_track = track.start <= signal.position + by <= track.end
        label = f"Move it to {ft(rule.feet)} from the platform"
        side = "beyond" if feet >= 0 else "short of"
        way = departure.compass(design)
        remedy = "Move it there" if near else f"Add one there for {way}bound trains"
        yield finding(
            design,
            "platform-signal",
            "warning" if near else "note",
            [signal, station],
            signal.position,
            f"{design.label(signal)} is {ft(abs(feet))} {side} the leaving end of {station.name}, "
            f"and the standard puts a signal about {ft(rule.feet)} beyond it. {remedy}.",
            limit=rule,
            subject=design.label(signal),
            mend=mend_by_moving(label, [signal.id], by) if near and on_track else None,
            distance_ft=feet,
            limit_ft=rule.feet,
        )

"""Signals as a train that leaves a platform meets them."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.checks.report import finding, moving, named
from model.design import Signal, Station, Track, Train
from model.findings import Finding
from model.grouping import grouped
from model.sighting.sight import sight_within
from model.standards.limits import StationSighting
from model.track.paths import Leg
from model.units import FPS_PER_MPH, Direction, Position, from_feet, to_feet
from model.wording import ft

_SLUGS_PER_TON = 2000 / 32.174
_FT_LBF_PER_S_PER_HP = 550


class Departure(NamedTuple):
    """The first signal from the middle of a platform on."""

    station: Station
    track: Track
    signal: Signal

    @property
    def leaving_end(self) -> Position:
        return self.station.end if self.signal.direction.sign > 0 else self.station.start

    @property
    def distance_ft(self) -> float:
        """Negative for a signal on the platform."""
        return to_feet((self.signal.position - self.leaving_end) * self.signal.direction.sign)


def platform_tracks(analysis: Analysis, station: Station) -> list[Track]:
    lanes = analysis.ground.lanes.at((station.start + station.end) // 2)
    tracks = (analysis.network.tracks.get(lane.id) for lane in lanes)
    return [track for track in tracks if track is not None and track.kind != "spur"]


def _departures(analysis: Analysis, station: Station) -> Iterator[Departure]:
    middle = (station.start + station.end) // 2
    for track in platform_tracks(analysis, station):
        for direction in Direction:
            if signal := _next_signal(analysis, track, middle, direction):
                yield Departure(station, track, signal)


def _next_signal(
    analysis: Analysis, start: Track, position: Position, direction: Direction
) -> Signal | None:
    network, sign = analysis.network, direction.sign
    track: Track | None = start
    while track is not None:
        events = network.events(track.id, direction)
        first = bisect_left(events, position * sign, key=lambda event: event.position * sign)
        onward = network.graph.onward(track.id, direction)
        track = network.tracks[onward.path] if onward else None
        for index in range(first, len(events)):
            event = events[index]
            if isinstance(event, Signal):
                if event.kind != "code-change":
                    return event
            elif event.is_track_end and event.leaving is direction:
                track, position = network.tracks[event.far_track], event.far_position
    return None


def reach_speed_ft(trains: tuple[Train, ...], rule: StationSighting) -> float:
    """The least run in which any train gets up to the speed: on the level, with no losses."""
    fps = rule.before_mph * FPS_PER_MPH
    runs = []
    for train in trains:
        if min(train.weight_tons, train.power_hp, train.tractive_effort_lbf) > 0:
            mass, power = train.weight_tons * _SLUGS_PER_TON, train.power_hp * _FT_LBF_PER_S_PER_HP
            knee = min(fps, power / train.tractive_effort_lbf)  # power limits it from here up
            pulling_ft = mass * knee**2 / (2 * train.tractive_effort_lbf)
            runs.append(pulling_ft + mass * (fps**3 - knee**3) / (3 * power))
    return min(runs, default=fps**2 / (2 * rule.acceleration_mphps * FPS_PER_MPH))


def check_station_sighting(analysis: Analysis) -> Iterator[Finding]:
    for station in analysis.design.stations:
        design = analysis.design
        late = []
        for departure in _departures(analysis, station):
            rule = design.standard_at(departure.leaving_end).limits.station_sighting
            if rule is None or departure.distance_ft <= 0:
                continue
            at_speed_ft = max(
                reach_speed_ft(design.trains, rule), _held_ft(analysis, departure, rule)
            )
            needed_ft = departure.distance_ft - at_speed_ft
            if needed_ft <= 0:
                continue
            line = sight_within(analysis, departure.signal, min(needed_ft, rule.range_ft))
            if line.blocked_by or needed_ft > rule.range_ft:
                late.append((departure, line, at_speed_ft, rule))
        groups = grouped(late, lambda row: row[0].signal.direction)
        for rows in groups.values():
            departure, line, at_speed_ft, rule = min(rows, key=lambda row: row[1].view_ft)
            signals = [row[0].signal for row in rows]
            seen_ft = departure.distance_ft - line.view_ft
            why = (
                f"hidden by {line.blocked_by}"
                if line.blocked_by
                else f"read from {ft(rule.range_ft)}"
            )
            way = design.line.compass(departure.signal.direction)
            yield finding(
                design,
                "sighting",
                "warning",
                [*signals, departure.station],
                departure.leaving_end,
                f"Leaving {departure.station.name} {way}bound, a train can reach "
                f"{rule.before_mph:g} mph in {ft(at_speed_ft)}, but runs {ft(seen_ft)} before it "
                "sees "
                f"{named(design, signals)} ({why}), so it is delayed in the block. Place a signal "
                "in view of the platform.",
                limit=rule,
                topic="station",
                seen_ft=round(seen_ft),
                limit_ft=round(at_speed_ft),
            )


def _held_ft(analysis: Analysis, departure: Departure, rule: StationSighting) -> float:
    """How far the timetable keeps the train at or below the speed."""
    start, direction = departure.leaving_end, departure.signal.direction
    leg = Leg(departure.signal.track, start, departure.signal.position, direction)
    return min(
        (
            to_feet(zone.start - start if direction.sign > 0 else start - zone.end)
            for zone in analysis.speeds.zones_over(leg)
            if zone.mph.passenger > rule.before_mph
        ),
        default=math.inf,
    )


def check_platform_signals(analysis: Analysis) -> Iterator[Finding]:
    for station in analysis.design.stations:
        design = analysis.design
        for departure in _departures(analysis, station):
            signal, feet = departure.signal, departure.distance_ft
            rule = design.standard_at(departure.leaving_end).limits.platform_signal
            if rule is None or signal.control_point or abs(feet - rule.feet) <= rule.tolerance_ft:
                continue
            near = feet <= rule.reach_ft
            by = from_feet(rule.feet - feet) * signal.direction.sign
            on_track = departure.track.start <= signal.position + by <= departure.track.end
            label = f"Move it to {ft(rule.feet)} from the platform"
            way = design.line.compass(signal.direction)
            side = "beyond" if feet >= 0 else "short of"
            remedy = "Move it there" if near else f"Add one there for {way}bound trains"
            yield finding(
                design,
                "platform-signal",
                "warning" if near else "note",
                [signal, station],
                signal.position,
                f"{design.label(signal)} is {ft(abs(feet))} {side} "
                f"the leaving end of {station.name}, and the standard puts a signal about "
                f"{ft(rule.feet)} beyond it. {remedy}.",
                limit=rule,
                subject=design.label(signal),
                mend=moving(label, [signal.id], by) if near and on_track else None,
                distance_ft=feet,
                limit_ft=rule.feet,
            )

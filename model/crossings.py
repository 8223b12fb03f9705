"""Warning times and approach lengths at highway grade crossings."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from model.analysis.analysis import Analysis
from model.design import Crossing, Id, Station, Track, Turnout
from model.ground.tracing import joints_on, trace_back
from model.standards.limits import CrossingWarning
from model.track.paths import Path
from model.track.walks import all_approaches
from model.units import FPS_PER_MPH, Direction, Position, from_feet

# An approach is never longer than this, whatever times and speeds are typed.
_LONGEST_FT = 1_000_000


@dataclass(frozen=True, slots=True)
class Approach:
    """One track and direction of a crossing, for the fastest train."""

    crossing: Crossing
    track: Track
    direction: Direction
    mph: float
    warning_s: float
    added_s: float  # buffer, response and preemption
    length_ft: float
    joints: tuple[Position, ...]  # those inside it, as the train meets them
    stations: tuple[Station, ...]
    branches: tuple[Turnout, ...]  # over which a train can enter it from another track
    cut_short_by: str | None  # `bumper` or `open`, where the track is shorter than the approach

    @property
    def total_s(self) -> float:
        return self.warning_s + self.added_s

    @property
    def start(self) -> Position:
        return self.crossing.position - self.direction.sign * from_feet(self.length_ft)


def warning_s(crossing: Crossing, rules: CrossingWarning) -> float:
    """The minimum, and a second for each step or part of one by which the crossing is wide."""
    if rules.feet_per_added_s is None or crossing.clearance_ft is None:
        return rules.minimum_s
    excess_ft = max(0.0, crossing.clearance_ft - rules.clearance_ft)
    return rules.minimum_s + math.ceil(round(excess_ft / rules.feet_per_added_s, 9))


def added_s(crossing: Crossing, rules: CrossingWarning) -> float:
    pairs = (
        (crossing.buffer_s, rules.buffer_s),
        (crossing.response_s, rules.response_s),
        (crossing.preemption_s, rules.preemption_s),
    )
    return sum(usual if given is None else max(0.0, given) for given, usual in pairs)


def tracks_at(analysis: Analysis, crossing: Crossing) -> list[tuple[Track, Id]]:
    """Each with the path that the road crosses: itself, or the diagonal that leads to its end."""
    network = analysis.network
    found: dict[Id, tuple[Track, Id]] = {}
    for lane in sorted(analysis.ground.lanes.at(crossing.position), key=lambda x: x.track is None):
        ends = [p.track for p in network.switch_points.get(lane.id, ()) if p.is_track_end]
        for track in [lane.id] if lane.id in network.tracks else ends[:1]:
            found.setdefault(track, (network.tracks[track], lane.id))
    return sorted(found.values(), key=lambda pair: pair[0].offset_ft)


def crossing_approaches(analysis: Analysis) -> tuple[Approach, ...]:
    """Return every approach of every crossing, along the line."""
    return tuple(_approaches(analysis))


def along_the_line(analysis: Analysis) -> list[Crossing]:
    return sorted(analysis.design.crossings, key=lambda crossing: crossing.position)


def _approaches(analysis: Analysis) -> Iterator[Approach]:
    for crossing in along_the_line(analysis):
        rules = analysis.design.standard_at(crossing.position).limits.crossing
        for track, path in tracks_at(analysis, crossing):
            for direction in Direction:
                yield _approach(analysis, crossing, track, path, direction, rules)


def _approach(
    analysis: Analysis,
    crossing: Crossing,
    track: Track,
    path: Id,
    direction: Direction,
    rules: CrossingWarning,
) -> Approach:
    warning, added = warning_s(crossing, rules), added_s(crossing, rules)
    # A longer approach may reach faster track, which lengthens it again.
    mph, length_ft = 0.0, 0.01
    while True:
        trace = trace_back(analysis.network, path, crossing.position, direction, length_ft)
        fastest = _top_mph(analysis, trace, length_ft)
        if fastest <= mph:
            break
        mph = fastest
        length_ft = min(mph * FPS_PER_MPH * (warning + added), _LONGEST_FT)
    start = trace.legs[0].start
    joints = {joint for leg in trace.legs for joint in joints_on(analysis, leg) if joint != start}
    stations = analysis.ground.stations.between(start, crossing.position)
    sign = direction.sign
    return Approach(
        crossing=crossing,
        track=track,
        direction=direction,
        mph=mph,
        warning_s=warning,
        added_s=added,
        length_ft=length_ft,
        joints=tuple(sorted(joints, key=lambda joint: joint * sign)),
        stations=tuple(sorted(stations, key=lambda station: station.start * sign)),
        branches=tuple(point.turnout for point in trace.branches),
        cut_short_by=trace.cut_short_by,
    )


def _top_mph(analysis: Analysis, trace: Path, length_ft: float) -> float:
    """Of any train, on this track or on one that joins it within the approach."""
    legs = all_approaches(analysis.network.graph, trace.end, from_feet(length_ft))
    return max(analysis.speeds.top_touched(legs))

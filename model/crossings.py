"""Warning times and approach lengths at highway grade crossings."""

import math
from dataclasses import dataclass

from model.analysis.analysis import Analysis
from model.design import Crossing, Id, Station, Track, Turnout
from model.standards.limits import CrossingWarning
from model.track.paths import Leg, Place
from model.track.walks import all_approaches, approach_to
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
    start: Position  # it may be on another line, or beyond the end of the track
    legs: tuple[Leg, ...]  # from `start` to the road, with the switches normal
    joints: tuple[Position, ...]  # those inside it, as the train meets them
    stations: tuple[Station, ...]
    branches: tuple[Turnout, ...]  # over which a train can enter it from another track
    cut_short_by: str | None  # `bumper` or `open`, where the track is shorter than the approach

    @property
    def total_s(self) -> float:
        return self.warning_s + self.added_s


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
    """Return each track with the rail that the road crosses: itself, or a diagonal to its end."""
    network, ground, at = analysis.network, analysis.ground, crossing.position
    found = {track.id: (track, track.id) for track in ground.tracks_at(at)}
    for lane in ground.lanes.at(at):
        ends = [p.track for p in network.switch_points.get(lane.id, ()) if p.is_track_end]
        for track in ends[:1]:
            found.setdefault(track, (network.tracks[track], lane.id))
    return sorted(found.values(), key=lambda pair: ground.offset_ft(pair[0].id, at))


def crossing_approaches(analysis: Analysis) -> tuple[Approach, ...]:
    """Return every approach of every crossing, along the line."""
    return tuple(
        _approach(analysis, crossing, track, Place(rail, crossing.position, direction))
        for crossing in along_the_line(analysis)
        for track, rail in tracks_at(analysis, crossing)
        for direction in Direction
    )


def along_the_line(analysis: Analysis) -> list[Crossing]:
    return sorted(analysis.design.crossings, key=lambda crossing: crossing.position)


def _approach(analysis: Analysis, crossing: Crossing, track: Track, place: Place) -> Approach:
    rules = analysis.design.standard_at(crossing.position).limits.crossing
    graph = analysis.network.graph
    warning, added = warning_s(crossing, rules), added_s(crossing, rules)
    # A longer approach may reach faster track, its own or one that joins it, and so grow again.
    mph, length_ft = 0.0, 0.01
    while True:
        legs = all_approaches(graph, place, from_feet(length_ft))
        if (fastest := max(analysis.speeds.top_touched(legs))) <= mph:
            break
        mph = fastest
        length_ft = min(mph * FPS_PER_MPH * (warning + added), _LONGEST_FT)
    path = approach_to(graph, place, from_feet(length_ft))
    joints = analysis.circuits.joints_along(path)
    start, (first, *rest) = path.place_at(path.length - from_feet(length_ft)).position, path.legs
    return Approach(
        crossing=crossing,
        track=track,
        direction=place.direction,
        mph=mph,
        warning_s=warning,
        added_s=added,
        length_ft=length_ft,
        start=start,
        legs=(first.between(start, first.end), *rest),
        joints=tuple(joint.position for distance, joint in joints.items() if distance),
        stations=tuple(analysis.ground.stations.along(path.legs)),
        branches=tuple(point.turnout for point in path.branches),
        cut_short_by=path.cut_short_by,
    )

"""Warning times and approach lengths at highway grade crossings."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.design import Crossing, Id, Station, Track, Turnout
from model.ground.ground import Ground
from model.standards.limits import CrossingWarning
from model.track.paths import Leg, Path, Place
from model.track.walks import all_approaches, approach_to
from model.units import FPS_PER_MPH, Direction, Position, from_feet

# An approach is never longer than this, whatever times and speeds are typed.
_LONGEST_FT = 1_000_000
_FARTHEST_FT = 10_000  # the greatest offset at which a skewed road can meet a track


@dataclass(frozen=True, slots=True)
class Approach:
    """The approach to a crossing on one track in one direction, sized for the fastest train."""

    crossing: Crossing
    track: Track
    direction: Direction
    mph: float
    warning_s: float
    added_s: float  # buffer, response and preemption
    length_ft: float  # to the edge of the island or the road, or with neither given, to its center
    start: Position  # it may be on another line, or beyond the end of the track
    legs: tuple[Leg, ...]  # over that length, with the switches normal
    joints: tuple[Position, ...]  # those inside it or the island, as the train meets them
    stations: tuple[Station, ...]
    branches: tuple[Turnout, ...]  # over which a train can enter it from another track
    cut_short_by: str | None  # `bumper` or `open`, where the track is shorter than the approach

    @property
    def total_s(self) -> float:
        """The warning time with the buffer, response and preemption times added."""
        return self.warning_s + self.added_s


def warning_s(crossing: Crossing, rules: CrossingWarning) -> float:
    """Return a crossing's warning time: the minimum, plus clearance time if it is wide."""
    if rules.feet_per_added_s is None or crossing.clearance_ft is None:
        return rules.minimum_s
    excess_ft = max(0.0, crossing.clearance_ft - rules.clearance_ft)
    return rules.minimum_s + math.ceil(round(excess_ft / rules.feet_per_added_s, 9))


def added_s(crossing: Crossing, rules: CrossingWarning) -> float:
    """Return a crossing's buffer, equipment response and preemption times together."""
    pairs = (
        (crossing.buffer_s, rules.buffer_s),
        (crossing.response_s, rules.response_s),
        (crossing.preemption_s, rules.preemption_s),
    )
    return sum(usual if given is None else max(0.0, given) for given, usual in pairs)


class Crossed(NamedTuple):
    """Where the center of a road crosses a track, or the diagonal that leads to its end."""

    track: Track
    rail: Id
    position: Position


def tracks_crossed(ground: Ground, crossing: Crossing) -> list[Crossed]:
    """Return each track that the road crosses, from left to right."""
    graph, at = ground.graph, crossing.position
    near = ground.lanes.between(*map(crossing.center_at, (-_FARTHEST_FT, _FARTHEST_FT)))
    places = {lane.id: crossing.center_at(lane.offset_at(at)) for lane in near}
    lanes = [lane for lane in near if lane.start <= places[lane.id] <= lane.end]
    found = {
        lane.id: Crossed(lane.track, lane.id, places[lane.id])
        for lane in lanes
        if lane.track in ground.tracks_at(places[lane.id]) and lane.track
    }
    for lane in lanes:
        ends = [p.track for p in graph.switch_points.get(lane.id, ()) if p.is_track_end]
        for track in ends[:1]:
            found.setdefault(track, Crossed(graph.tracks[track], lane.id, places[lane.id]))
    return sorted(found.values(), key=lambda each: ground.offset_ft(each.track.id, at))


def crossing_approaches(analysis: Analysis) -> tuple[Approach, ...]:
    """Return every approach of every crossing with active warning, along the line."""
    return tuple(
        _approach(analysis, crossing, track, Place(rail, position, direction))
        for crossing in crossings_in_order(analysis)
        if not crossing.is_passive
        for track, rail, position in tracks_crossed(analysis.ground, crossing)
        for direction in Direction
    )


def crossings_in_order(analysis: Analysis) -> list[Crossing]:
    """Return the design's crossings in order of position."""
    return sorted(analysis.design.crossings, key=lambda crossing: crossing.position)


def _approach(analysis: Analysis, crossing: Crossing, track: Track, place: Place) -> Approach:
    rules = analysis.design.standard_at(crossing.position).limits.crossing
    graph = analysis.network.graph
    warning, added = warning_s(crossing, rules), added_s(crossing, rules)
    # A longer approach may reach faster track, its own or one that joins it, and so grow again.
    mph, length_ft, edge = 0.0, 0.01, from_feet(crossing.edge_ft)
    while True:
        legs = all_approaches(graph, place, from_feet(length_ft) + edge)
        if (fastest := max(analysis.speeds.top_touched(legs))) <= mph:
            break
        mph = fastest
        length_ft = min(mph * FPS_PER_MPH * (warning + added), _LONGEST_FT)
    length = from_feet(length_ft)
    path = approach_to(graph, place, length + edge)
    joints = analysis.circuits.joints_along(path)
    start, (first, *rest) = path.place_at(path.length - length - edge).position, path.legs
    whole = Path((first.between(start, first.end), *rest))
    return Approach(
        crossing=crossing,
        track=track,
        direction=place.direction,
        mph=mph,
        warning_s=warning,
        added_s=added,
        length_ft=length_ft,
        start=start,
        legs=tuple(whole.legs_between(0, length)) if edge else whole.legs,
        joints=tuple(joint.position for distance, joint in joints.items() if distance),
        stations=tuple(analysis.ground.platforms_along(path.legs)),
        branches=tuple(point.turnout for point in path.branches),
        cut_short_by=path.cut_short_by,
    )

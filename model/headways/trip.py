"""Runs one service over its course, with its speed limits, stops, grades and curves."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.analysis.speeds import SpeedZone
from model.design import Design, Service, Station, Train
from model.design.offsets import tracks_served
from model.headways.course import Course, sections_of
from model.headways.performance import Dynamics, RunSegment, TrainRun, quickest_run
from model.headways.wanted_aspect import standard_of, wanted_aspect
from model.standards.standard import Standard
from model.track.paths import Leg, Path
from model.units import from_feet, to_feet

_LB_PER_TON_GRADE_PCT = 20
_TERMINAL_FT = 500  # a station stop this near a bumper begins or ends the run


class Limit(NamedTuple):
    """A speed limit between two distances along a course."""

    start_ft: float
    end_ft: float
    mph: float


class StationStop(NamedTuple):
    """Where the head of the train stops for a station, and for how long."""

    feet: float
    station: Station
    dwell_s: float


@dataclass(frozen=True, slots=True)
class Trip:
    """One service's run over its course.

    Feet count from the start of the course. `limits` are as posted, without the train's length.
    """

    service: Service
    train: Train
    course: Course
    limits: tuple[Limit, ...]
    stops: tuple[StationStop, ...]
    run: TrainRun

    @property
    def running_s(self) -> float:
        """The time from end to end, or once round a closed loop."""
        near, far = self.course.lap
        return self.head_s(far) - self.head_s(near) if near else self.run.seconds[-1]

    def head_s(self, distance: int) -> float:
        """Return when the head of the train passes that distance along the course."""
        return self.run.leaving_s(to_feet(distance))

    def rear_s(self, distance: int) -> float:
        """Return when the rear of the train passes that distance along the course."""
        return self.run.leaving_s(to_feet(distance) + self.train.length_ft)

    def clears(self, distance: int) -> bool:
        """Return whether the rear of the train ever passes that distance."""
        return to_feet(distance) + self.train.length_ft <= self.run.feet[-1]


def make_trip(
    analysis: Analysis,
    service: Service,
    train: Train,
    course: Course,
    restricted: Sequence[tuple[int, int]] = (),
) -> Trip:
    """Return the service's quickest trip, at restricted speed over the `restricted` spans.

    The train passes an open end at speed, and is at rest at a bumper. Raise Stalled if it cannot
    climb a grade.
    """
    design, length_ft = analysis.design, train.length_ft
    limits = _limits(analysis, service, course, restricted)
    start_ft, end_ft = 0.0, to_feet(course.length)
    stops = _stops(design, course, train) if service.stops == "all" else []
    if course.from_bumper:
        start_ft += length_ft
        if stops and start_ft < stops[0].feet < min(start_ft + _TERMINAL_FT, end_ft - 1):
            start_ft = stops[0].feet
    stops = [stop for stop in stops if start_ft < stop.feet <= end_ft]
    dwells = {stop.feet: stop.dwell_s for stop in stops}
    if course.to_bumper:
        if stops and stops[-1].feet > end_ft - _TERMINAL_FT:
            end_ft = stops[-1].feet
        dwells[end_ft] = 0
    else:
        end_ft += length_ft
    running = standard_of(design, service).headway.running
    heights = _Heights(analysis, course, length_ft, running.curve_lb_per_ton_degree)
    segments = list(_segments(heights, limits, dwells, start_ft, end_ft, length_ft))
    run = quickest_run(Dynamics(train, running), segments, from_rest=course.from_bumper)
    return Trip(service, train, course, limits, tuple(stops), run)


def _limits(
    analysis: Analysis, service: Service, course: Course, restricted: Sequence[tuple[int, int]]
) -> tuple[Limit, ...]:
    """Return the limits end to end. Where several hold, the lowest is given."""
    design = analysis.design
    spans: list[tuple[int, int, float]] = []
    for near, far in restricted:
        running = design.standard_at(course.position(near)).headway.running
        spans.append((near, far, running.restricted_mph))
    for distance, leg in course.path.measured():
        for start, end, zone in _zones(analysis, leg):
            standard = design.standard_at((start + end) // 2)
            aspect = wanted_aspect(design, service, standard)
            told = (aspect.through, aspect.entry, aspect.next, aspect.running_next)
            mph = [zone.mph.passenger or zone.mph.freight, service.max_mph or math.inf]
            mph += [_mph(standard, s, zone) for s in told if s in standard.speeds_by_name]
            if (turnout := course.turnouts.get(leg.path)) is not None:
                through_mph = _mph(standard, standard.turnout_speed(turnout.size), zone)
                mph.append(through_mph or standard.headway.running.restricted_mph)
            near, far = sorted(distance + abs(edge - leg.start) for edge in (start, end))
            spans.append((near, far, min(mph)))
    return _lowest_limits(spans)


def _zones(analysis: Analysis, leg: Leg) -> list[tuple[int, int, SpeedZone]]:
    """Return the speed zones of a leg, each with the positions between which it holds."""
    (low, high), zones = leg.span, analysis.speeds.zones_over(leg)
    found = [(max(low, z.start), min(high, z.end), z) for z in zones]
    found = sorted(each for each in found if each[0] < each[1])
    reached = low
    for start, end, _ in found:
        reached = max(reached, end) if start <= reached else reached
    # A diagonal can reach beyond both its tracks, and then takes the lowest of their speeds.
    return found if reached == high else [(low, high, zone) for zone in zones]


def _lowest_limits(spans: list[tuple[int, int, float]]) -> tuple[Limit, ...]:
    """Return overlapping (start, end, mph) spans as limits end to end, each the lowest there."""
    waiting = sorted(spans, reverse=True)
    active: list[tuple[int, int, float]] = []
    limits: list[Limit] = []
    for near, far in pairwise(sorted({edge for span in spans for edge in span[:2]})):
        while waiting and waiting[-1][0] <= near:
            active.append(waiting.pop())
        active = [span for span in active if span[1] > near]
        mph = min(span[2] for span in active)
        start_ft = limits.pop().start_ft if limits and limits[-1].mph == mph else to_feet(near)
        limits.append(Limit(start_ft, to_feet(far), mph))
    return tuple(limits)


def _mph(standard: Standard, speed: str, zone: SpeedZone) -> float:
    """Return a named speed for the fastest kind of train that runs in that zone."""
    curves = (curve for curve in standard.braking if zone.mph.of(curve))
    return max(standard.mph(speed, curve) for curve in [*curves] or standard.braking)


def _stops(design: Design, course: Course, train: Train) -> list[StationStop]:
    """Return the local stops in order.

    The train stands in the middle of a platform, or if longer with its head at the far end.
    Platforms side by side make one stop, with the longest of their dwells.
    """
    stops: list[StationStop] = []
    passed_ft = -math.inf
    end_ft = to_feet(course.length)
    platforms = [
        (sorted(to_feet(section.distance_to(end)) for end in (s.start, s.end)), s)
        for section in course.sections
        for s in design.stations
        if s.local_stop and section.clipped(s.start, s.end) and _is_served(design, course, s)
    ]
    for (near_ft, far_ft), station in sorted(platforms, key=lambda each: sum(each[0])):
        usual_s = design.standard_at(station.start).headway.running.dwell_s
        dwell_s = usual_s if station.dwell_s is None else station.dwell_s
        if near_ft < passed_ft:
            stops[-1] = stops[-1]._replace(dwell_s=max(dwell_s, stops[-1].dwell_s))
        else:
            feet = min(far_ft, (near_ft + far_ft + train.length_ft) / 2, end_ft)
            stops.append(StationStop(feet, station, dwell_s))
            passed_ft = far_ft
    return stops


def _is_served(design: Design, course: Course, station: Station) -> bool:
    """Return whether the course runs on a track that the platform serves."""
    if station.offset_ft is None:
        return True
    tracks = {track.id for track in tracks_served(design, station)}
    return any(
        leg.path in tracks and leg.span[0] < station.end and station.start < leg.span[1]
        for leg in course.path.legs
    )


class _Heights:
    """The rise along a course, with each curve counted as the grade that resists as much."""

    def __init__(
        self, analysis: Analysis, course: Course, train_ft: float, curve_lb_per_ton_degree: float
    ) -> None:
        # The train reaches beyond both ends of the course, along the lines that those are on.
        reach, first, last = from_feet(train_ft + 1), course.legs[0], course.legs[-1]
        behind = first.between(first.start - reach * first.direction.sign, first.start)
        beyond = last.between(last.end, last.end + reach * last.direction.sign)
        per_degree = curve_lb_per_ton_degree / _LB_PER_TON_GRADE_PCT
        spans: list[tuple[int, int, float]] = []
        for section in sections_of(Path((behind, *course.legs, beyond)), -reach):
            near = section.distance
            for length, grade_pct in analysis.grades.along([Leg("", *section[1:])]):
                spans.append((near, near + length, grade_pct))
                near += length
            for curve in analysis.design.curves:
                if ends := section.clipped(curve.start, curve.end):
                    spans.append((*ends, abs(curve.degree) * per_degree))
        changes = {to_feet(-reach): 0.0}  # of grade
        for near, far, grade_pct in spans:
            changes[to_feet(near)] = changes.get(to_feet(near), 0) + grade_pct
            changes[to_feet(far)] = changes.get(to_feet(far), 0) - grade_pct
        start_ft, *others = sorted(changes)
        self.edges = [start_ft, *(edge for edge in others if abs(changes[edge]) > 1e-12)]
        self._grades = list(accumulate(changes[edge] for edge in self.edges))
        rises = ((b - a) * g for (a, b), g in zip(pairwise(self.edges), self._grades, strict=False))
        self._heights = list(accumulate(rises, initial=0.0))

    def grade_pct(self, head_ft: float, length_ft: float) -> float:
        """Return the mean grade under a train with its head there."""
        return (self._height(head_ft) - self._height(head_ft - length_ft)) / length_ft

    def _height(self, feet: float) -> float:
        index = max(bisect_right(self.edges, feet) - 1, 0)
        return self._heights[index] + (feet - self.edges[index]) * self._grades[index]


def _segments(
    heights: _Heights,
    limits: tuple[Limit, ...],
    dwells: dict[float, float],
    start_ft: float,
    end_ft: float,
    length_ft: float,
) -> Iterator[RunSegment]:
    """Yield the run's segments, cut at each stop and each change of limit or grade.

    A limit holds from when the head reaches it until the rear is clear of it.
    """
    spread_ft = max(length_ft, 1.0)
    waiting = sorted((Limit(a, b + length_ft, mph) for a, b, mph in limits), reverse=True)
    edges = {*dwells, *heights.edges, *(edge + spread_ft for edge in heights.edges)}
    edges.update(edge for limit in waiting for edge in limit[:2])
    active: list[Limit] = []
    for near, far in pairwise(
        [start_ft, *sorted(e for e in edges if start_ft < e < end_ft), end_ft]
    ):
        while waiting and waiting[-1].start_ft <= near:
            active.append(waiting.pop())
        active = [limit for limit in active if limit.end_ft > near]
        first, last = (heights.grade_pct(feet, spread_ft) for feet in (near, far))
        yield RunSegment(
            near, far, min(limit.mph for limit in active), first, last, dwells.get(far)
        )

"""One service's run over its course: what it meets there, and when."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.design import Design, Service, Station, Train
from model.headways.course import Course
from model.headways.performance import Dynamics, Run, Stretch, quickest_run
from model.headways.wanted import wanted_aspect
from model.standards.standard import Standard
from model.units import Position

_LB_PER_TON_GRADE_PCT = 20
_TERMINAL_FT = 500  # a station stop this near a bumper begins or ends the run


class Limit(NamedTuple):
    start_ft: float
    end_ft: float
    mph: float


class StationStop(NamedTuple):
    feet: float
    station: Station
    dwell_s: float


@dataclass(frozen=True, slots=True)
class Trip:
    """Distances are those of `Course.feet`. `limits` are as posted, not yet lengthened."""

    service: Service
    train: Train
    course: Course
    limits: tuple[Limit, ...]
    stops: tuple[StationStop, ...]
    run: Run

    def head_s(self, position: Position) -> float:
        return self.run.leaving_s(self.course.feet(position))

    def rear_s(self, position: Position) -> float:
        return self.run.leaving_s(self.course.feet(position) + self.train.length_ft)

    def clears(self, position: Position) -> bool:
        """Whether the rear ever passes there."""
        return self.course.feet(position) + self.train.length_ft <= self.run.feet[-1]


def make_trip(analysis: Analysis, service: Service, train: Train, course: Course) -> Trip:
    """At an open end the train is at speed, and at a bumper at rest. Raises Stalled."""
    design, length_ft = analysis.design, train.length_ft
    limits = tuple(_limits(analysis, service, course))
    start_ft, end_ft = course.feet(course.start), course.feet(course.end)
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
    stretches = _stretches(_Heights(analysis, course), limits, dwells, start_ft, end_ft, length_ft)
    dynamics = Dynamics(train, design.standard.headway.running)
    run = quickest_run(dynamics, list(stretches), from_rest=course.from_bumper)
    return Trip(service, train, course, limits, tuple(stops), run)


def _limits(analysis: Analysis, service: Service, course: Course) -> Iterator[Limit]:
    design = analysis.design
    for leg in course.legs:
        low, high = sorted((leg.start, leg.end))
        turnout = course.turnouts.get(leg.path)
        for zone in analysis.speeds.zones_over(leg):
            start, end = max(low, zone.start), min(high, zone.end)
            if start >= end:
                continue
            standard = design.standard_at((start + end) // 2)
            aspect = wanted_aspect(design, service, standard)
            told = (aspect.through, aspect.entry, aspect.next, aspect.running_next)
            mph = [zone.mph.passenger, service.max_mph or math.inf]
            mph += [_mph(standard, speed) for speed in told if speed in standard.speeds_by_name]
            if turnout is not None:
                through_mph = _mph(standard, standard.turnout_speed(turnout.size))
                mph.append(through_mph or standard.headway.running.restricted_mph)
            near_ft, far_ft = sorted((course.feet(start), course.feet(end)))
            yield Limit(near_ft, far_ft, min(mph))


def _mph(standard: Standard, speed: str) -> float:
    """For the fastest kind of train. A slower service has its own cap."""
    return max(standard.mph(speed, curve) for curve in standard.braking)


def _stops(design: Design, course: Course, train: Train) -> list[StationStop]:
    """The train stands in the middle of a platform, or if longer with its head at the far end.

    Platforms that lie side by side make one stop, with the longest of their dwells.
    """
    stops: list[StationStop] = []
    passed_ft = -math.inf
    for station in sorted(design.stations, key=lambda s: course.feet(s.start + s.end)):
        near_ft, far_ft = sorted((course.feet(station.start), course.feet(station.end)))
        if not station.local_stop or near_ft >= course.feet(course.end):
            continue
        usual_s = design.standard_at(station.start).headway.running.dwell_s
        dwell_s = usual_s if station.dwell_s is None else station.dwell_s
        if near_ft < passed_ft:
            stops[-1] = stops[-1]._replace(dwell_s=max(dwell_s, stops[-1].dwell_s))
        else:
            feet = min(far_ft, (near_ft + far_ft + train.length_ft) / 2, course.feet(course.end))
            stops.append(StationStop(feet, station, dwell_s))
            passed_ft = far_ft
    return stops


class _Heights:
    """The rise along a course, with each curve counted as the grade that resists as much."""

    def __init__(self, analysis: Analysis, course: Course) -> None:
        design = analysis.design
        changes: dict[float, float] = {}  # of grade
        grades = analysis.grades.stretches(course.direction)
        spans = [(g.start, g.end, g.grade_pct * course.direction.sign) for g in grades]
        per_degree = design.standard.headway.running.curve_lb_per_ton_degree / _LB_PER_TON_GRADE_PCT
        spans += [(c.start, c.end, abs(c.degree) * per_degree) for c in design.curves]
        for start, end, grade_pct in spans:
            near_ft, far_ft = sorted((course.feet(start), course.feet(end)))
            changes[near_ft] = changes.get(near_ft, 0) + grade_pct
            changes[far_ft] = changes.get(far_ft, 0) - grade_pct
        # The first and last grades carry on beyond the ends.
        self.edges = sorted(changes)[:-1]
        self._grades = list(accumulate(changes[edge] for edge in self.edges))
        rises = ((b - a) * g for (a, b), g in zip(pairwise(self.edges), self._grades, strict=False))
        self._heights = list(accumulate(rises, initial=0.0))

    def grade_pct(self, head_ft: float, length_ft: float) -> float:
        return (self._height(head_ft) - self._height(head_ft - length_ft)) / length_ft

    def _height(self, feet: float) -> float:
        index = max(bisect_right(self.edges, feet) - 1, 0)
        return self._heights[index] + (feet - self.edges[index]) * self._grades[index]


def _stretches(
    heights: _Heights,
    limits: tuple[Limit, ...],
    dwells: dict[float, float],
    start_ft: float,
    end_ft: float,
    length_ft: float,
) -> Iterator[Stretch]:
    """A limit holds from when the head reaches it until the rear is clear of it."""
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
        yield Stretch(near, far, min(limit.mph for limit in active), first, last, dwells.get(far))

"""The train performance calculator: the quickest run of one train over a stretch of line.

Distances are feet in the direction of travel, and locate the head of the train.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from model.design import Train
from model.standards.headway import Running
from model.units import FPS_PER_MPH

_GRAVITY_FPS2 = 32.174
_LB_PER_TON = 2000
_FT_LB_PER_HP_S = 550
_STEP_S = 1.5
_STALLED_FPS = 1 * FPS_PER_MPH
_EPSILON = 1e-6


class RunSegment(NamedTuple):
    """A length of line with one speed limit and a grade that changes evenly.

    Each grade is the mean under the whole train, with curves counted in.
    """

    start_ft: float
    end_ft: float
    limit_mph: float
    start_grade_pct: float = 0
    end_grade_pct: float = 0
    dwell_s: float | None = None  # if the train stops at its end


class Stalled(Exception):
    """The train cannot climb past `feet`."""

    def __init__(self, feet: float) -> None:
        super().__init__(feet)
        self.feet = feet


@dataclass(frozen=True, slots=True)
class TrainRun:
    """The points of a train's run, with constant acceleration between them.

    A dwell is two points at one place.
    """

    feet: list[float]
    fps: list[float]
    seconds: list[float]

    def leaving_s(self, feet: float) -> float:
        """Return when the head leaves that place, or the run's start or end if outside it."""
        after = bisect_right(self.feet, feet)
        if after in (0, len(self.feet)):
            return self.seconds[-1 if after else 0]
        start, fps = self.feet[after - 1], self.fps[after - 1]
        if feet == start:
            return self.seconds[after - 1]
        return self.seconds[after - 1] + 2 * (feet - start) / (fps + self._fps(after, feet))

    def mph_at(self, feet: float) -> float:
        """Return the speed with the head at that place."""
        after = bisect_right(self.feet, feet)
        if after in (0, len(self.feet)):
            return self.fps[-1 if after else 0] / FPS_PER_MPH
        return self._fps(after, feet) / FPS_PER_MPH

    def _fps(self, after: int, feet: float) -> float:
        """Return the speed at a place between the point `after` and the one before it."""
        share = (feet - self.feet[after - 1]) / (self.feet[after] - self.feet[after - 1])
        return math.sqrt((1 - share) * self.fps[after - 1] ** 2 + share * self.fps[after] ** 2)


class Dynamics:
    """The forces on a train at full power."""

    def __init__(self, train: Train, running: Running) -> None:
        cars = max(1.0, train.length_ft / running.car_length_ft)
        tons = train.weight_tons
        self.effort_lb = train.tractive_effort_lbf
        self.power_ft_lb_s = train.power_hp * _FT_LB_PER_HP_S * running.power_at_rail_pct / 100
        self.slugs = tons * _LB_PER_TON * (1 + running.rotating_mass_pct / 100) / _GRAVITY_FPS2
        self.braking_fps2 = train.service_brake_mphps * FPS_PER_MPH
        self._lb_per_grade_pct = tons * _LB_PER_TON / 100
        axles = running.axles_per_car * cars
        self._journal_lb = running.journal_lb_per_ton * tons + running.journal_lb_per_axle * axles
        self._flange = running.flange_lb_per_ton_mph * tons / FPS_PER_MPH
        air = running.lead_air_lb_per_mph2 + running.car_air_lb_per_mph2 * (cars - 1)
        self._air = air / FPS_PER_MPH**2

    def tractive_lb(self, fps: float) -> float:
        """Return the tractive effort at that speed, which power limits at higher speeds."""
        at_full_effort = fps * self.effort_lb <= self.power_ft_lb_s
        return self.effort_lb if at_full_effort else self.power_ft_lb_s / fps

    def resistance_lb(self, fps: float) -> float:
        """Return the journal, flange and air resistance at that speed."""
        return self._journal_lb + (self._flange + self._air * fps) * fps

    def acceleration_fps2(self, fps: float, grade_pct: float) -> float:
        """Return the acceleration at full power, at that speed and on that grade."""
        against_lb = self.resistance_lb(fps) + self._lb_per_grade_pct * grade_pct
        return (self.tractive_lb(fps) - against_lb) / self.slugs


def quickest_run(
    dynamics: Dynamics, segments: Sequence[RunSegment], *, from_rest: bool
) -> TrainRun:
    """Return the run at full power up to each limit, braking as late as possible.

    Raise Stalled if the train cannot climb a grade.
    """
    exits, ceiling = [], math.inf  # squared speeds, which fall evenly under the brakes
    for segment in reversed(segments):
        limit = (segment.limit_mph * FPS_PER_MPH) ** 2
        exits.append(min(limit, ceiling) if segment.dwell_s is None else 0.0)
        length_ft = segment.end_ft - segment.start_ft
        ceiling = min(limit, exits[-1] + 2 * dynamics.braking_fps2 * length_ft)
    driver = _Driver(dynamics, segments[0].start_ft, 0.0 if from_rest else math.sqrt(ceiling))
    for segment, leaving in zip(segments, reversed(exits), strict=True):
        driver.drive(segment, leaving)
    return driver.run


class _Driver:
    """Builds a run, one segment after another."""

    def __init__(self, dynamics: Dynamics, feet: float, fps: float) -> None:
        self._dynamics = dynamics
        self.run = TrainRun([feet], [fps], [0.0])

    def drive(self, segment: RunSegment, leaving: float) -> None:
        """Run to the segment's end, arriving with a squared speed of at most `leaving`."""
        limit = (segment.limit_mph * FPS_PER_MPH) ** 2
        slope = -2 * self._dynamics.braking_fps2
        braking_from = max(segment.start_ft, segment.end_ft + (limit - leaving) / slope)
        self._drive_under_ceiling(segment, braking_from, limit, 0.0)
        self._drive_under_ceiling(segment, segment.end_ft, leaving, slope)
        if segment.dwell_s:
            self._record(segment.end_ft, 0.0, segment.dwell_s)

    def _drive_under_ceiling(
        self, segment: RunSegment, end_ft: float, last: float, slope: float
    ) -> None:
        """Run to `end_ft` under a ceiling on the squared speed.

        The ceiling changes by `slope` for each foot, and is `last` at `end_ft`.
        """
        accelerate, run = self._dynamics.acceleration_fps2, self.run
        rise = segment.end_grade_pct - segment.start_grade_pct
        per_ft = rise / (segment.end_ft - segment.start_ft)
        while (feet := run.feet[-1]) < end_ft:
            fps, left_ft = run.fps[-1], end_ft - feet
            grade = segment.start_grade_pct + per_ft * (feet - segment.start_ft)
            room = last - slope * left_ft - fps * fps
            if room <= _EPSILON and 2 * accelerate(fps, grade + max(0, per_ft * left_ft)) >= slope:
                self._advance_to(end_ft, last)
                return
            first = accelerate(fps, grade)
            if fps < _STALLED_FPS and first <= 0:
                raise Stalled(feet)
            step_ft = min(left_ft, max(0.5, (fps + first * _STEP_S / 2) * _STEP_S))
            halfway = math.sqrt(max(0.0, fps * fps + first * step_ft))
            gain = 2 * accelerate(halfway, grade + per_ft * step_ft / 2)
            if (gain - slope) * step_ft > room:
                if room > _EPSILON:
                    step_ft = room / (gain - slope)
                squared = last - slope * (left_ft - step_ft)
            elif (squared := fps * fps + gain * step_ft) <= 0:
                raise Stalled(feet)
            self._advance_to(end_ft if step_ft >= left_ft else feet + step_ft, squared)

    def _advance_to(self, feet: float, squared: float) -> None:
        """Add a point at that place with that squared speed."""
        fps = math.sqrt(squared)
        mean_fps = (fps + self.run.fps[-1]) / 2
        self._record(feet, fps, (feet - self.run.feet[-1]) / mean_fps if mean_fps else 0.0)

    def _record(self, feet: float, fps: float, took_s: float) -> None:
        """Add a point to the run, `took_s` after the last."""
        self.run.feet.append(feet)
        self.run.fps.append(fps)
        self.run.seconds.append(self.run.seconds[-1] + took_s)

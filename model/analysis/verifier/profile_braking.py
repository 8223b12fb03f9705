"""Checks braking step by step over the real profile, since an average grade can hide a hill."""

import math
from bisect import bisect_right
from itertools import accumulate, pairwise

from model.analysis.grades import GradeProfile
from model.analysis.network import Network
from model.analysis.results import BrakingCheck
from model.standards.braking import BrakingCurve
from model.track.paths import Leg, place_of
from model.track.walks import all_ways_to
from model.units import FPS_PER_MPH, from_feet, to_feet
from model.wording import a_train


class _PathHeights:
    """Heights along a path, by feet from the warning signal. A height is in feet times percent."""

    def __init__(self, parts: list[tuple[int, float]], behind_ft: float) -> None:
        parts = [part for part in parts if part[0]] or [(1, 0.0)]
        self.places = [*accumulate((to_feet(length) for length, _ in parts), initial=-behind_ft)]
        self._grades = [grade for _, grade in parts]
        self._heights = [0, *accumulate(to_feet(length) * grade for length, grade in parts)]

    def under(self, head_ft: float, length_ft: float) -> float:
        """Return the average grade under a train."""
        length_ft = max(length_ft, 0.01)
        return (self._height(head_ft) - self._height(head_ft - length_ft)) / length_ft

    def _height(self, feet: float) -> float:
        index = min(max(bisect_right(self.places, feet), 1), len(self._grades)) - 1
        return self._heights[index] + (feet - self.places[index]) * self._grades[index]


class ProfileBraking:
    """Finds the trains that the real profile carries past their target."""

    def __init__(self, network: Network, grades: GradeProfile) -> None:
        self._graph = network.graph
        self._grades = grades
        self._steepest_pct = max((abs(row.grade_pct) for row in network.design.grades), default=0)

    def fault(self, check: BrakingCheck, curve: BrakingCurve, lead: tuple[Leg, ...]) -> str | None:
        """Return how the train fails, as part of a sentence, or None if it slows in time."""
        if check.from_mph <= check.to_mph or self._is_surely_enough(check, curve):
            return None
        legs = [*(leg for route in check.routes for leg in route.legs), *lead]
        ahead, train = self._grades.along(legs), a_train(curve.train)
        behind = from_feet(curve.approach_ft)
        for approach in all_ways_to(self._graph, place_of(check.signal), behind):
            profile = _PathHeights([*self._grades.along(approach), *ahead], curve.approach_ft)
            for length_ft in (0, curve.approach_ft):
                last_pct = profile.under(check.available_ft - 0.01, length_ft)
                if curve.bare_rate_mphps(check.from_mph, last_pct) <= 0:
                    return f"the brakes of {train} cannot hold it on the {last_pct:+.2f}% there"
                mph = _speed_at_target(check, curve, profile, length_ft)
                if mph > check.to_mph + 0.01:
                    size = f"{length_ft:,.0f} ft long" if length_ft else "of little length"
                    return f"{train} {size} that brakes fully still passes it at {mph:.0f} mph"
        return None

    def _is_surely_enough(self, check: BrakingCheck, curve: BrakingCurve) -> bool:
        """Whether the train would slow in time on the steepest grade of the design."""
        rate = curve.bare_rate_mphps(check.from_mph, -self._steepest_pct)
        room_ft = check.available_ft - curve.reaction_s * check.from_mph * FPS_PER_MPH
        return rate > 0 and 2 * rate * room_ft >= FPS_PER_MPH * (
            check.from_mph**2 - check.to_mph**2
        )


def _speed_at_target(
    check: BrakingCheck, curve: BrakingCurve, profile: _PathHeights, length_ft: float
) -> float:
    """Return the train's speed at the target, in mph.

    A train that is down to speed early goes on at that speed, and may gain speed again on a
    descent.
    """
    start, end = curve.reaction_s * check.from_mph * FPS_PER_MPH, check.available_ft
    bends = {place + behind for place in profile.places for behind in (0, length_ft)}
    squared = check.from_mph**2
    for near, far in pairwise(
        sorted({min(start, end), end, *(x for x in bends if start < x < end)})
    ):
        rate = curve.bare_rate_mphps(check.from_mph, profile.under((near + far) / 2, length_ft))
        squared = max(check.to_mph**2, squared - 2 * rate * (far - near) / FPS_PER_MPH)
    return math.sqrt(squared)

"""Safe braking distances, from a formula or from a railroad's own table."""

import math
from bisect import bisect_left
from typing import Literal

from msgspec.structs import replace

from model.record import Record
from model.units import FPS_PER_MPH

_GRAVITY_MPHPS = 0.2193  # for each 1% of grade


class BrakingTable(Record, frozen=True, kw_only=True):
    """Stopping distances: a row for each speed, a column for each grade, both ascending."""

    speeds_mph: tuple[float, ...]
    grades_pct: tuple[float, ...]
    feet: tuple[tuple[float, ...], ...]

    def stop_ft(self, mph: float, grade_pct: float, power: int = 1) -> float:
        """Return the stopping distance, or infinity outside the table.

        It is interpolated on that `power` of the speed. Between rows, 1 errs long and 2 errs short.
        """
        rows = _weights(tuple(listed**power for listed in self.speeds_mph), mph**power)
        columns = _weights(self.grades_pct, grade_pct)
        if not rows or not columns:
            return math.inf
        return sum(self.feet[r][c] * wr * wc for r, wr in rows for c, wc in columns)


def _weights(axis: tuple[float, ...], value: float) -> list[tuple[int, float]]:
    """Return the indexes on an axis around a value, with their weights, or [] outside it."""
    value = round(value, 9)  # an average grade can miss the table's edge by a rounding error
    if not axis or not axis[0] <= value <= axis[-1]:
        return []
    high = bisect_left(axis, value)
    if axis[high] == value:
        return [(high, 1.0)]
    share = (value - axis[high - 1]) / (axis[high] - axis[high - 1])
    return [(high - 1, 1 - share), (high, share)]


class BrakingCurve(Record, frozen=True, kw_only=True):
    """How one kind of train slows. A `table`, where there is one, replaces the formula."""

    train: str
    max_mph: float  # for track with no speed row
    timetable: Literal["passenger", "freight"] = "passenger"  # which speed column it obeys
    reaction_s: float = 0
    rate_mphps: float = 0
    margin_pct: float = 0
    margin_on: Literal["braking", "whole"] = "whole"
    grade_method: Literal["equivalent-distance", "rate"] = "rate"
    rising_divisor: float = 6  # equivalent distance: a rise counts as (6 + G)/6 of its length
    falling_divisor: float = 4
    rate_per_grade_mphps: float = 0
    credit_for_rise: bool = True
    approach_ft: float = 0  # averaged into the grade, unless it rises
    overspeed_mph: float = 0
    overspeed_cap_mph: float | None = None
    table: BrakingTable | None = None
    table_is_level: bool = False  # the formula then serves for grades, and at other speeds
    illustrative: bool = False
    source: str = ""
    unconfirmed: str = ""

    def required_ft(
        self, from_mph: float, to_mph: float, grade_pct: float, *, reacting: bool = True
    ) -> float:
        """Return the feet of actual track that the train needs to slow on that grade.

        It is infinite if the train cannot stop, or the table does not cover the case. Without
        `reacting`, the brakes are already on.
        """
        if from_mph <= to_mph:
            return 0.0
        level_share = self.level_equivalent(grade_pct)
        if level_share <= 0:
            return math.inf
        if self.table is None:
            feet = self._from_formula(from_mph, to_mph, grade_pct)
        else:
            feet = self._from_table(self.table, from_mph, to_mph, grade_pct)
        if not reacting:
            feet -= self._reaction_ft(from_mph if self.table else self.entry_mph(from_mph))
        return feet / level_share

    def entry_mph(self, mph: float) -> float:
        """Return the speed that braking starts from: `mph` plus the overspeed allowance."""
        fast = mph + self.overspeed_mph
        return (
            fast if self.overspeed_cap_mph is None else max(mph, min(fast, self.overspeed_cap_mph))
        )

    def rate_on(self, grade_pct: float) -> float:
        """Return the braking rate on a grade. Only the `rate` method varies it with the grade."""
        if self.grade_method != "rate":
            return self.rate_mphps
        return self.rate_mphps + self.rate_per_grade_mphps * self._credited(grade_pct)

    def bare_rate_mphps(self, from_mph: float, grade_pct: float) -> float:
        """Return the rate of full braking on a grade, with no margin. Below 0 the train gains.

        A table gives the rate that its nearest column implies, and gravity does the rest.
        """
        table = self.table
        if table is None or (self.table_is_level and self.rate_mphps):
            return self.rate_on(grade_pct) * self.level_equivalent(grade_pct)
        mph = min(max(from_mph, table.speeds_mph[0]), table.speeds_mph[-1])
        listed_pct = min(max(grade_pct, table.grades_pct[0]), table.grades_pct[-1])
        braking_ft = max(table.stop_ft(mph, listed_pct) - self._reaction_ft(mph), 1)
        rate = (1 + self.margin_pct / 100) * FPS_PER_MPH * mph**2 / (2 * braking_ft)
        return rate + _GRAVITY_MPHPS * (grade_pct - listed_pct)

    def weakest(self) -> "BrakingCurve":
        """Return the curve of a train that needs this one's whole distance, with no margin left."""
        factor = 1 + self.margin_pct / 100
        return replace(
            self,
            margin_pct=0,
            reaction_s=self.reaction_s * (factor if self.margin_on == "whole" else 1),
            rate_mphps=self.rate_mphps / factor,
            rate_per_grade_mphps=self.rate_per_grade_mphps / factor,
        )

    def level_equivalent(self, grade_pct: float) -> float:
        """Return the feet of level track that one foot on this grade counts as."""
        has_grades = self.table is not None and not self.table_is_level
        if self.grade_method != "equivalent-distance" or has_grades:
            return 1.0
        grade = self._credited(grade_pct)
        return 1 + grade / (self.rising_divisor if grade > 0 else self.falling_divisor)

    def _credited(self, grade_pct: float) -> float:
        return grade_pct if self.credit_for_rise else min(grade_pct, 0.0)

    def _reaction_ft(self, mph: float) -> float:
        margin = 1 + self.margin_pct / 100 if self.margin_on == "whole" else 1
        return margin * self.reaction_s * mph * FPS_PER_MPH

    def _from_formula(self, from_mph: float, to_mph: float, grade_pct: float) -> float:
        mph, rate = self.entry_mph(from_mph), self.rate_on(grade_pct)
        if rate <= 0:
            return math.inf
        braking_ft = FPS_PER_MPH * (mph**2 - to_mph**2) / (2 * rate)
        return self._reaction_ft(mph) + (1 + self.margin_pct / 100) * braking_ft

    def _from_table(
        self, table: BrakingTable, from_mph: float, to_mph: float, grade_pct: float
    ) -> float:
        def stop_ft(mph: float, power: int = 1) -> float:
            if not self.table_is_level:
                return table.stop_ft(mph, grade_pct, power)
            if math.isfinite(level_ft := table.stop_ft(mph, 0, power)):
                return level_ft
            # Above the table, the formula grows from the last row if that is the longer.
            top = table.speeds_mph[-1]
            scale = table.stop_ft(top, 0) / self._from_formula(top, 0, 0) if mph > top > 0 else 1
            return self._from_formula(mph, 0, 0) * max(scale, 1)

        # A reduction saves the braking part of a stop from the lower speed. Where the table or
        # the reaction time does not give that part, the whole stop is required.
        rest_ft = stop_ft(to_mph, 2) if to_mph > 0 and self.reaction_s > 0 else math.inf
        saved_ft = max(0.0, rest_ft - self._reaction_ft(to_mph)) if math.isfinite(rest_ft) else 0.0
        return stop_ft(from_mph) - saved_ft

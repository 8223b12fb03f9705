"""Compares speeds and works out braking distances for the chart generator."""

import math

from model.analysis.chart import Restriction
from model.analysis.grades import GradeProfile
from model.design import Design
from model.record import Value
from model.standards.aspects import ANY_ROUTE, DIVERGING, NORMAL, RESTRICTED, STOP, Aspect
from model.standards.standard import Standard
from model.track.paths import Place
from model.units import from_feet

# Past this a warning is repeated no further, and the verifier reports the shortfall.
_LONGEST_WARNING = from_feet(52_800)


class BrakingRoom(Value, frozen=True):
    """The distance available to a target, and the distance that the worst train requires."""

    available_ft: float
    required_ft: float
    train: str
    from_mph: float

    @property
    def suffices(self) -> bool:
        """Whether the distance available is at least that required."""
        return self.available_ft >= self.required_ft

    @property
    def hopeless(self) -> bool:
        """Whether an earlier warning would not help."""
        return math.isinf(self.required_ft) or from_feet(self.available_ft) > _LONGEST_WARNING


class BrakingCalculator:
    """Answers the generator's questions about speeds and distances, and caches the answers."""

    def __init__(self, design: Design, grades: GradeProfile) -> None:
        self._standards = design.standards_by_key
        self._grades = grades
        self._covers: dict[tuple[str, str, str, str], bool] = {}
        self._aspects: dict[tuple[str, int | None, bool, str], list[list[Aspect]]] = {}
        self._rooms: dict[object, BrakingRoom] = {}

    def standard(self, key: str) -> Standard:
        return self._standards[key]

    def fitting(
        self, standard: Standard, heads: int | None, dwarf: bool, speed: str
    ) -> list[list[Aspect]]:
        """Return the proceed aspects that such a signal can show for a route of that speed.

        They come in a group for each speed through the turnouts, fastest first.
        """
        key = standard.key, heads, dwarf, speed
        if key not in self._aspects:
            # A dwarf may lack the straight aspects, and then gives a turnout speed.
            any_speed = speed == NORMAL and dwarf and standard.has_dwarf_lamps
            groups: dict[str, list[Aspect]] = {}
            for aspect in standard.aspects:
                shown = heads is None or standard.lamps_for(aspect, heads, dwarf=dwarf)
                fits = _fits(standard, aspect.through, speed) or (
                    any_speed and aspect.through in standard.speeds_by_name
                )
                if aspect.proceeds and shown and fits:
                    groups.setdefault(aspect.through, []).append(aspect)
            self._aspects[key] = list(groups.values())
        return self._aspects[key]

    def covers(self, standard: Standard, announced: str, needed: str, needed_in: str) -> bool:
        """Whether announcing one speed makes every train ready for another, wherever it is."""
        key = (standard.key, announced, needed_in, needed)
        if key not in self._covers:
            self._covers[key] = self._compare(standard, announced, needed, needed_in)
        return self._covers[key]

    def _compare(self, standard: Standard, announced: str, needed: str, needed_in: str) -> bool:
        if announced == STOP or needed == NORMAL:
            return True
        if announced in (DIVERGING, RESTRICTED):
            # These name no speed, and tell only of the next signal.
            return (
                announced == DIVERGING and standard.signaling.repeats_diverging and needed != STOP
            )
        other = self._standards[needed_in]
        return all(standard.mph(announced, c) <= other.mph(needed, c) for c in standard.braking)

    def severity(self, restriction: Restriction) -> float:
        """Return a figure that is lower for a more severe restriction."""
        standard = self._standards[restriction.standard]
        return standard.mph(restriction.cause.speed, standard.braking[0])

    def room(
        self,
        standard: Standard,
        start: Place,
        restriction: Restriction,
        held: str = NORMAL,
        *,
        reacting: bool = True,
    ) -> BrakingRoom:
        """Return the braking room from `start` to a restriction.

        Trains run at timetable speed, unless they are `held` to a lower one.
        """
        target, stretch = restriction.cause, restriction.stretch
        key = standard.key, start, stretch, held, reacting, restriction.standard, target.speed
        if (known := self._rooms.get(key)) is not None:
            return known
        other = self._standards[restriction.standard]
        worst = BrakingRoom(stretch.length_ft, -1.0, "", 0.0)
        for curve in standard.braking:
            mph = min(stretch.top_mph.of(curve), standard.mph(held, curve))
            grade = self._grades.braking_pct(start, stretch, curve.approach_ft)
            feet = curve.required_ft(mph, other.mph(target.speed, curve), grade, reacting=reacting)
            if feet > worst.required_ft:
                worst = BrakingRoom(worst.available_ft, feet, curve.train, mph)
        self._rooms[key] = worst
        return worst


def _fits(standard: Standard, through: str, speed: str) -> bool:
    """Whether an aspect that allows `through` may be shown for a route of that speed."""
    if speed == NORMAL or through in (NORMAL, ANY_ROUTE):
        return through in (speed, ANY_ROUTE)
    if through == DIVERGING:
        return speed in standard.speeds_by_name
    return standard.slowness(through) >= standard.slowness(speed)

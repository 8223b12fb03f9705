"""Checks one restriction against the aspects that a train has passed."""

import math
from typing import Literal, TypeAlias

from msgspec.structs import replace

from model.analysis.grades import GradeProfile, stretch_of
from model.analysis.network import Network
from model.analysis.results import BrakingCheck, Cause, Route, Stretch
from model.analysis.speeds import SpeedProfile
from model.analysis.verifier.braking_log import BrakingLog, Origin, SignalOutcome
from model.analysis.verifier.profile_braking import ProfileBraking
from model.design import Signal
from model.design.territories import turnout_speed_under
from model.record import Value
from model.standards.aspects import DIVERGING, NORMAL, RESTRICTED, STOP, Aspect
from model.standards.braking import BrakingCurve
from model.standards.standard import Standard
from model.track.paths import Leg, place_of


class PassedSignal(Value, frozen=True):
    """A signal that a train has passed: its route, its aspect and its standard."""

    route: Route
    aspect: Aspect
    standard: Standard


class AspectSequence(Value, frozen=True):
    """The signals that a train has passed since the last one that warned of nothing."""

    passed: tuple[PassedSignal, ...]
    origin: Origin  # what lies behind the first of them


class Target(Value, frozen=True):
    """A Stop or a lower speed that a train must be warned of."""

    cause: Cause
    standard: Standard
    lead: tuple[Leg, ...] = ()  # from its signal to its turnout
    kind: Literal["turnout", "restricting", "other"] = "other"  # what its signal shows for it


# Those of a BrakingCheck, from `train` to `equivalent_ft`.
_Figures: TypeAlias = tuple[str, float, float, float, float, float, float]


def track_speed(network: Network, route: Route, standard: Standard) -> str:
    """Return the name of the speed that a route's turnouts allow, from the track alone."""
    if len(route.legs) == 1 and route.legs[0].path in network.tracks:
        return NORMAL
    turnouts = (network.turnouts[leg.path] for leg in route.legs if leg.path in network.turnouts)
    speeds = (turnout_speed_under(network.design, standard, turnout) for turnout in turnouts)
    return max(speeds, key=standard.slowness, default=NORMAL)


def lead_to_turnout(network: Network, route: Route, standard: Standard) -> tuple[Leg, ...]:
    """Return the legs from a route's signal to where its turnout speed must be met."""
    if standard.signaling.turnout_target == "turnout":
        for index, leg in enumerate(route.legs):
            if leg.path in network.turnouts:
                return route.legs[:index]
    return ()


class TargetChecker:
    """Checks that each target is announced in time, and records the results in `log`."""

    def __init__(self, network: Network, speeds: SpeedProfile, grades: GradeProfile) -> None:
        self._network = network
        self._design = network.design
        self._speeds = speeds
        self._grades = grades
        self._checked: set[object] = set()
        # Parallel tracks and the lines of one signal ask for the same figures again and again.
        self._figures: dict[object, list[_Figures]] = {}
        self._stretches: dict[tuple[Leg, ...], Stretch] = {}
        self._profile_braking = ProfileBraking(network, grades)
        self.log = BrakingLog(network.design)

    def finish_signal(self) -> SignalOutcome:
        """Return the results for the current signal, and start afresh for the next."""
        found = self.log
        self._checked, self.log = set(), BrakingLog(self._design)
        return SignalOutcome(found.checks, found.errors, found.beyond)

    def check(self, run: AspectSequence, target: Target, signal: Signal) -> None:
        """Record whether a target is announced at braking distance, and at each signal after."""
        key = (
            run.origin,
            target.cause,
            target.lead,
            target.kind,
            *[(p.route, p.aspect.name) for p in run.passed],
        )
        if key in self._checked:
            return
        self._checked.add(key)
        passed = run.passed
        first = self._first_warning(passed, target)
        if first == len(passed):
            if passed:
                checks = self._measure(passed[-1:], target)
                dropped = any(_announces(p, p.aspect.second, target) for p in passed[:-1])
                unwarned = [replace(c, available_ft=0, equivalent_ft=0) for c in checks]
                self.log.unannounced(unwarned, dropped=dropped)
            elif run.origin == "open" and not target.standard.signaling.by_sight:
                self.log.beyond_the_drawing(signal, target.cause)
            return
        # What lay before the last turnout was a warning for that one, and is tried last.
        turnouts = [i for i in range(first + 1, len(passed)) if passed[i].route.reversed_turnouts]
        fresh = max(turnouts, default=first)
        starts = [*range(fresh, len(passed)), *range(fresh - 1, first - 1, -1)]
        tries = [self._from_warning(passed[start:], target) for start in starts]
        if unknown := [c for checks in tries for c in checks if math.isinf(c.required_ft)]:
            self.log.record(tries[0])
            self.log.cannot_compute(unknown)
            return
        if enough := next(filter(_suffice, tries), None) or self._stepped_down(
            passed, first, target
        ):
            self.log.record(enough)
            self._run_over_profile(enough, target)
        elif (
            first > 0
            or run.origin in ("signal", "bumper", "sight")
            or self._by_second(passed[0], target)
        ):
            origin = run.origin if first == 0 else "signal"
            self.log.too_late(tries[starts.index(first)], origin)
        elif run.origin == "open":
            self.log.beyond_the_drawing(passed[0].route.signal, target.cause)

    def _run_over_profile(self, checks: list[BrakingCheck], target: Target) -> None:
        """Record an error for each of these checks that fails on the real profile."""
        for check in checks:
            curves = self._design.standard_at(check.signal.position).braking
            curve = next(curve for curve in curves if curve.train == check.train)
            lead = target.lead if check.target == target.cause else ()
            if fault := self._profile_braking.fault(check, curve, lead):
                self.log.runs_away(check, fault)

    def _first_warning(self, passed: tuple[PassedSignal, ...], target: Target) -> int:
        """Return the index from which every signal announces the target, or the length."""
        first = len(passed)
        if passed and _tells_of_next_signal(passed[-1].aspect, target):
            first -= 1
        while first > 0 and _announces(passed[first - 1], passed[first - 1].aspect.next, target):
            first -= 1
        if 0 < first < len(passed) and self._by_second(passed[first - 1], target):
            first -= 1
        return first

    def _by_second(self, passed: PassedSignal, target: Target) -> bool:
        """Whether the aspect announces the target only by its speed for the second signal."""
        aspect = passed.aspect
        return _announces(passed, aspect.second, target) and not _announces(
            passed, aspect.next, target
        )

    def _from_warning(self, passed: tuple[PassedSignal, ...], target: Target) -> list[BrakingCheck]:
        """Return each train's braking check from the first of these signals to the target.

        A held speed is reached only by the turnout, so it counts only if a train can brake from
        there.
        """
        route, aspect, standard = passed[0].route, passed[0].aspect, passed[0].standard
        held = standard.held_speed(aspect, track_speed(self._network, route, standard))
        checks = self._measure(passed, target, held)
        lead = lead_to_turnout(self._network, route, standard) if aspect.holds else ()
        if lead and _suffice(checks) and not _suffice(self._measure(passed, target, held, lead)):
            return self._measure(passed, target)
        return checks

    def _stepped_down(
        self, passed: tuple[PassedSignal, ...], first: int, target: Target
    ) -> list[BrakingCheck]:
        """Return the checks for braking in two steps, or none if that is not enough.

        The signal before the warning slows the train, and the warning takes it on from that speed.
        """
        if first == 0:
            return []
        before, signal = passed[first - 1], passed[first].route.signal
        speed = before.aspect.next
        if speed not in before.standard.speeds_by_name or before.standard != passed[first].standard:
            return []
        step = Cause(signal.id, self._design.label(signal), speed, signal.position)
        slowing = self._slowing(passed[:first], Target(step, before.standard))
        rest = self._measure(passed[first:], target, speed)
        return slowing + rest if slowing and _suffice(rest) else []

    def _slowing(self, passed: tuple[PassedSignal, ...], step: Target) -> list[BrakingCheck]:
        """Return the checks from the nearest signal that demands the step's speed in time."""
        first = self._first_warning(passed, step)
        tries = (self._from_warning(passed[n:], step) for n in reversed(range(first, len(passed))))
        return next(filter(_suffice, tries), None) or self._stepped_down(passed, first, step)

    def _stretch(self, legs: tuple[Leg, ...]) -> Stretch:
        if legs not in self._stretches:
            self._stretches[legs] = stretch_of(legs, self._speeds, self._grades)
        return self._stretches[legs]

    def _measure(
        self,
        passed: tuple[PassedSignal, ...],
        target: Target,
        held: str = NORMAL,
        braking_after: tuple[Leg, ...] = (),
    ) -> list[BrakingCheck]:
        """Return a braking check for each train, from the first of these signals to the target."""
        route, aspect, standard = passed[0].route, passed[0].aspect, passed[0].standard
        signal, cause = route.signal, target.cause
        routes = tuple([step.route for step in passed])
        stretch = sum((self._stretch(step.legs) for step in routes), self._stretch(target.lead))
        start, reacting = place_of(signal), not braking_after
        if braking_after:
            start = braking_after[-1].place(braking_after[-1].end)
            stretch = stretch.after(self._stretch(braking_after))

        def figures(curve: BrakingCurve) -> _Figures:
            from_mph = min(stretch.top_mph.of(curve), standard.mph(held, curve))
            to_mph = target.standard.mph(cause.speed, curve)
            grade = self._grades.braking_pct(start, stretch, curve.approach_ft)
            feet = stretch.length_ft
            required_ft = curve.required_ft(from_mph, to_mph, grade, reacting=reacting)
            equivalent_ft = feet * max(curve.level_equivalent(grade), 0)
            return curve.train, from_mph, to_mph, grade, feet, required_ft, equivalent_ft

        key = standard.key, start, stretch, held, reacting, target.standard.key, cause.speed
        if (found := self._figures.get(key)) is None:
            found = self._figures[key] = [figures(curve) for curve in standard.braking]
        return [BrakingCheck(signal, aspect, cause, *each, routes) for each in found]


def _tells_of_next_signal(aspect: Aspect, target: Target) -> bool:
    """Whether the last aspect before the target tells of it without naming its speed."""
    if target.kind == "turnout":
        return aspect.next == DIVERGING or aspect.next_diverging
    return target.kind == "restricting" and aspect.next == RESTRICTED


def _announces(passed: PassedSignal, speed: str, target: Target) -> bool:
    """Whether a demand for that speed makes every train ready for the target."""
    if speed in (NORMAL, STOP, DIVERGING, RESTRICTED):
        return speed == STOP
    if speed == target.cause.speed and passed.standard is target.standard:
        return True
    return all(
        passed.standard.mph(speed, curve) <= target.standard.mph(target.cause.speed, curve)
        for curve in passed.standard.braking
    )


def _suffice(checks: list[BrakingCheck]) -> bool:
    """Whether every train has its braking distance."""
    return all(check.margin_ft >= 0 for check in checks)

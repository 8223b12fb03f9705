"""Checks a finished chart by running every sequence of aspects forward, as a crew would.

It shares nothing with the generator but the braking curves. Of a chart line it believes only the
aspect, the route and the lines ahead, and it works out each restriction again from the track.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from msgspec.structs import replace

from model.analysis.chart import Chart
from model.analysis.grades import GradeProfile
from model.analysis.network import Network
from model.analysis.results import BrakingCheck, Cause, ChartLine, Route
from model.analysis.routes import Routes
from model.analysis.speeds import SpeedProfile
from model.analysis.verifier.braking_log import SignalOutcome, findings_of, rows_of
from model.analysis.verifier.lamp_rules import lamp_checker
from model.analysis.verifier.line_rules import line_faults
from model.analysis.verifier.targets import (
    AspectSequence,
    PassedSignal,
    Target,
    TargetChecker,
    lead_to_turnout,
    track_speed,
)
from model.analysis.worklist import settle, unsettled
from model.design import Id, Signal
from model.findings import Finding
from model.standards.aspects import ANY_ROUTE, DIVERGING, NORMAL, RESTRICTED, STOP
from model.standards.standard import Standard
from model.units import Position

_ROUTE_AND_ASPECT = attrgetter("route", "aspect")


class VerifiedSignal(NamedTuple):
    """The result of verifying one signal: the sequences that leave it, and what was found."""

    leaving: dict[Id, dict[int, list[AspectSequence]]]  # by next signal, and the index of its line
    outcome: SignalOutcome


@dataclass(frozen=True, eq=False)
class Verification:
    """The braking rows and the findings that come of verifying a chart."""

    network: Network
    verified: dict[Id, VerifiedSignal]
    unsettled: list[Finding]

    @cached_property
    def checks(self) -> tuple[BrakingCheck, ...]:
        """The braking rows, in order of position."""
        return rows_of(self.network.design, self._outcomes(self.verified))

    @cached_property
    def faulty(self) -> set[Id]:
        """The ids of the signals that have a finding."""
        return {k for k, p in self.verified.items() if p.outcome.errors or p.outcome.beyond}

    @cached_property
    def findings(self) -> list[Finding]:
        return [*findings_of(self.network.design, self._outcomes(self.faulty)), *self.unsettled]

    def _outcomes(self, signals: Iterable[Id]) -> list[SignalOutcome]:
        in_order = sorted(signals, key=self.network.order_along)
        return [self.verified[key].outcome for key in in_order]


def verify(
    network: Network,
    routes: Routes,
    chart: Chart,
    speeds: SpeedProfile,
    grades: GradeProfile,
    known: Mapping[Id, VerifiedSignal] | None = None,
) -> Verification:
    """Run every sequence of aspects past every signal, and check each restriction met.

    The results passed as `known` are reused, unless the sequences that reach them change.
    """
    verified = dict(known or {})
    lamp_faults = lamp_checker(network.design)
    checker = TargetChecker(network, speeds, grades)

    def update(key: Id) -> bool:
        signal, before = network.signals[key], verified.get(key)
        rears = sorted({*routes.signals_behind(key)}, key=network.order_along)
        arriving = [verified[rear].leaving.get(key, {}) for rear in rears if rear in verified]
        ends = network.ends_behind(signal)
        entering = [
            AspectSequence((), "bumper" if end.kind == "bumper" else "open") for end in ends
        ]
        for fault in (*line_faults(network, chart, signal), *lamp_faults(signal, chart.of(key))):
            checker.log.keep_worst((key, (fault.rule, fault.topic)), 0, fault)
        walker = _SignalWalker(network, checker, chart.of(key))
        verified[key] = walker.pass_signal(signal, arriving, entering)
        return before is None or before.leaving != verified[key].leaving

    stuck = settle(
        [key for key in network.signals if key not in verified],
        routes.signals_behind,
        routes.signals_ahead,
        update,
    )
    signals = (network.signals[key] for key in stuck)
    return Verification(network, verified, [unsettled(s, network.design.label(s)) for s in signals])


class _SignalWalker:
    """Runs the arriving sequences of aspects past each line of one signal."""

    def __init__(
        self, network: Network, checker: TargetChecker, lines: tuple[ChartLine, ...]
    ) -> None:
        self._network = network
        self._design = network.design
        self._checker = checker
        self._lines = lines
        self._leaving: dict[Id, dict[int, list[AspectSequence]]] = {}

    def pass_signal(
        self,
        signal: Signal,
        arriving: list[dict[int, list[AspectSequence]]],
        entering: list[AspectSequence],
    ) -> VerifiedSignal:
        standard = self._design.standard_at(signal.position)
        targets_of: dict[tuple[Route | None, str], list[Target]] = {}
        for index, line in enumerate(self._lines):
            runs = _distinct([run for rear in arriving for run in rear.get(index, ())] + entering)
            shown = line.route, line.aspect.name
            if (targets := targets_of.get(shown)) is None:
                targets = targets_of[shown] = list(self._targets(line, self._lines, standard))
            for run in runs or [AspectSequence((), "restricted")]:
                for target in targets:
                    self._checker.check(run, target, signal)
                if line.route is not None and line.aspect.proceeds:
                    self._go_on(run, line, PassedSignal(line.route, line.aspect, standard))
        return VerifiedSignal(self._leaving, self._checker.finish_signal())

    def _targets(
        self, line: ChartLine, siblings: tuple[ChartLine, ...], standard: Standard
    ) -> Iterator[Target]:
        """Yield the restrictions that a line sets, and record it if it is too fast."""
        signal, aspect, route = line.signal, line.aspect, line.route

        def at(speed: str, position: Position) -> Cause:
            return Cause(signal.id, self._design.label(signal), speed, position)

        if route is None or not aspect.proceeds:
            stop = Target(at(STOP, signal.position), standard)
            yield replace(stop, kind="restricting") if aspect.is_restricting else stop
            return
        if aspect.entry != NORMAL:
            yield Target(at(aspect.entry, signal.position), standard)
        speed = track_speed(self._network, route, standard)
        diverges = speed not in (NORMAL, RESTRICTED)
        if aspect.through == DIVERGING and speed != RESTRICTED:
            routes = {s.route for s in siblings if s.route and not s.route.restricting}
            speeds = {track_speed(self._network, other, standard) for other in routes} - {
                RESTRICTED
            }
            speed = max({speed, *speeds}, key=standard.slowness)
        elif aspect.through != ANY_ROUTE:
            if aspect.through == DIVERGING or standard.slowness(aspect.through) < standard.slowness(
                speed
            ):
                self._checker.log.too_fast(line, route, speed)
            else:
                # A warning to diverge earns the turnout's speed, and no lower one.
                diverges = diverges and aspect.through == speed
                speed = aspect.through
        if speed != NORMAL:
            lead = lead_to_turnout(self._network, route, standard)
            position = lead[-1].end if lead else signal.position
            cause = at(STOP if speed == RESTRICTED else speed, position)
            yield Target(cause, standard, lead, "turnout" if diverges else "other")

    def _go_on(self, run: AspectSequence, line: ChartLine, here: PassedSignal) -> None:
        """Extend a sequence past this signal, and pass it to the next signal or track end."""
        aspect, end = here.aspect, here.route.end
        if here.standard.signaling.by_sight:
            run = AspectSequence((), "sight")
        elif (
            aspect.holds and aspect.through != DIVERGING
        ) or aspect.next == aspect.second == NORMAL:
            # Nothing before this signal helps a train beyond it.
            run = AspectSequence((here,), "signal")
        elif here in run.passed:  # round a closed loop, one lap of warnings is credit enough
            run = AspectSequence((*run.passed[run.passed.index(here) + 1 :], here), "signal")
        else:
            run = AspectSequence((*run.passed, here), run.origin)
        if end.kind == "signal":
            by_line = self._leaving.setdefault(end.id, {})
            for index in line.ahead_indexes:
                if run not in by_line.setdefault(index, [])[-1:]:
                    by_line[index].append(run)
        elif end.kind != "open" or line.next_aspect is None or not line.next_aspect.proceeds:
            cause = Cause(end.id, end.label, STOP, end.position)
            self._checker.check(run, Target(cause, here.standard), line.signal)


def _distinct(runs: list[AspectSequence]) -> list[AspectSequence]:
    """Return the sequences without repeats, keeping enough for each route to appear in one.

    Sequences over parallel tracks multiply at each ladder, yet brake alike.
    """
    if len(runs) < 2:
        return runs
    kept = []
    seen: dict[object, set[Route]] = {}
    for run in runs:
        steps = [
            (route.signal.position, route.stretch, route.speed, route.lead, aspect.name)
            for route, aspect in map(_ROUTE_AND_ASPECT, run.passed)
        ]
        alike = (run.origin, *steps)
        routes = {step.route for step in run.passed}
        if alike not in seen or not routes <= seen[alike]:
            seen.setdefault(alike, set()).update(routes)
            kept.append(run)
    return kept

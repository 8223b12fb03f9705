"""Collects the verifier's results, and turns them into braking rows and findings."""

import math
from collections.abc import Iterable
from operator import attrgetter
from typing import Literal, NamedTuple, TypeAlias

from model.analysis.results import BrakingCheck, Cause, ChartLine, Route
from model.design import Design, Id, Signal
from model.findings import Finding, Severity
from model.standards.aspects import STOP
from model.wording import a_train

# What a train passed before a run of warnings. After `restricted` it runs at restricted speed.
Origin: TypeAlias = Literal["signal", "open", "bumper", "sight", "restricted"]


_Key: TypeAlias = tuple[Id, Cause, str]


class SignalOutcome(NamedTuple):
    """The verifier's results at one signal. It holds no design, so it can be reused."""

    checks: dict[_Key, BrakingCheck]
    errors: dict[tuple[Id, object], tuple[float, Finding]]
    beyond: dict[Signal, set[str]]


class BrakingLog:
    """Records braking checks and errors, keeping the worst for each warning, target and train."""

    def __init__(self, design: Design) -> None:
        self._design = design
        self.checks: dict[_Key, BrakingCheck] = {}
        self.errors: dict[tuple[Id, object], tuple[float, Finding]] = {}
        self.beyond: dict[Signal, set[str]] = {}

    def record(self, checks: Iterable[BrakingCheck]) -> None:
        """Record these checks, where they are worse than those already recorded."""
        for check in checks:
            key = (check.signal.id, check.target, check.train)
            kept = self.checks.get(key)
            # The aspect settles a tie, so that the order of the design's objects does not.
            if kept is None or (check.margin_ft, check.aspect.name) < (
                kept.margin_ft,
                kept.aspect.name,
            ):
                self.checks[key] = check

    def keep_worst(self, key: tuple[Id, object], margin_ft: float, finding: Finding) -> None:
        """Record an error, unless one with that key has as small a margin."""
        if key not in self.errors or margin_ft < self.errors[key][0]:
            self.errors[key] = margin_ft, finding

    def too_late(self, checks: list[BrakingCheck], origin: Origin) -> None:
        """Record that a target is announced at less than braking distance."""
        worst = min(checks, key=lambda check: check.margin_ft)
        detail = f"but {_needs_text(worst)}: {math.ceil(-worst.margin_ft):,} ft short"
        remedy = "Warn from further back, move a signal or lower the speed."
        if origin in ("bumper", "sight"):
            remedy = "No signal in the rear can warn earlier. Move a signal or lower the speed."
        self._error(
            checks,
            worst,
            f"{_target_text(worst.target)} is first announced by {self._shows(worst)}, "
            f"{worst.available_ft:,.0f} ft before it, {detail}. {remedy}",
        )

    def unannounced(self, checks: list[BrakingCheck], *, dropped: bool) -> None:
        """Record that the last signal before a target does not announce it."""
        worst = min(checks, key=lambda check: check.margin_ft)
        fault = "is announced and then dropped" if dropped else "is not announced"
        self._error(
            checks,
            worst,
            f"{_target_text(worst.target)} {fault} by {self._shows(worst)}, the last signal before "
            "it. Remove the override, or give it a warning aspect.",
        )

    def cannot_compute(self, checks: list[BrakingCheck]) -> None:
        """Record that a braking distance cannot be computed."""
        worst = checks[-1]
        curves = self._design.standard_at(worst.signal.position).braking
        case = f"{worst.from_mph:g} mph on an average grade of {worst.grade_pct:+.2f}%"
        if any(curve.train == worst.train and curve.table for curve in curves):
            text = f"the {worst.train} braking table does not cover {case}. Extend the table."
        else:
            text = f"{a_train(worst.train)} cannot stop from {case}. Check the grade."
        label = self._design.label(worst.signal)
        self._error(
            checks, worst, f"{_target_text(worst.target)} is not protected from {label}: {text}"
        )

    def runs_away(self, check: BrakingCheck, fault: str) -> None:
        """Record that a train passes its target on the real profile."""
        self._error(
            [check],
            check,
            f"{_target_text(check.target)} is announced by {self._shows(check)} in time on the "
            f"average grade, but on the real profile {fault}. Move the target off the hill, warn "
            "from further back or lower the speed.",
        )

    def too_fast(self, line: ChartLine, route: Route, speed: str) -> None:
        """Record that an aspect allows more speed than its route's turnouts."""
        label = self._design.label(line.signal)
        message = (
            f"{label} shows {line.aspect.name} for route {route.name}, whose turnouts allow only "
            f"{speed} speed. Remove the override, or choose a slower aspect."
        )
        topic = f"{route.name}: {line.aspect.name}"
        self.keep_worst(
            (line.signal.id, topic), 0, self._finding(line.signal, "error", topic, message)
        )

    def beyond_the_drawing(self, signal: Signal, target: Cause) -> None:
        """Record that the warning for a target must begin beyond an open end."""
        self.beyond.setdefault(signal, set()).add(target.label)

    def _error(self, checks: list[BrakingCheck], worst: BrakingCheck, message: str) -> None:
        self.record(checks)
        figures = [("available_ft", worst.available_ft), ("from_mph", worst.from_mph)]
        if math.isfinite(worst.required_ft):
            figures.append(("required_ft", round(worst.required_ft, 2)))
        signal, target = worst.signal, worst.target
        finding = self._finding(signal, "error", target.speed, message, target.id, tuple(figures))
        self.keep_worst((signal.id, (target.id, target.speed)), worst.margin_ft, finding)

    def note(self, signal: Signal, labels: set[str]) -> Finding:
        """Return the note for the targets whose warnings begin beyond the end behind a signal."""
        message = (
            f"The warning for {', '.join(sorted(labels))} has to begin beyond the open end behind "
            f"{self._design.label(signal)}. Check it on the adjoining plans."
        )
        return self._finding(signal, "note", "open end", message)

    def _finding(
        self,
        signal: Signal,
        severity: Severity,
        topic: str,
        message: str,
        target: Id | None = None,
        figures: tuple[tuple[str, float], ...] = (),
    ) -> Finding:
        return Finding(
            rule="braking",
            severity=severity,
            subject=self._design.label(signal),
            position=signal.position,
            objects=(signal.id, target) if target else (signal.id,),
            topic=topic,
            figures=figures,
            message=message,
            clause=self._design.standard_at(signal.position).signaling.braking_clause,
        )

    def _shows(self, check: BrakingCheck) -> str:
        return f"{check.aspect.name} at {self._design.label(check.signal)}"


def rows_of(design: Design, parts: Iterable[SignalOutcome]) -> tuple[BrakingCheck, ...]:
    """Return the braking rows of all the signals, in order of position."""
    whole = BrakingLog(design)
    for part in parts:
        if whole.checks.keys().isdisjoint(part.checks):
            whole.checks.update(part.checks)
        else:
            whole.record(part.checks.values())
    return tuple(sorted(whole.checks.values(), key=attrgetter("signal.position", "signal.name")))


def findings_of(design: Design, parts: Iterable[SignalOutcome]) -> list[Finding]:
    """Return the findings of all the signals, keeping the worst of any that repeat."""
    whole = BrakingLog(design)
    for part in parts:
        for key, (margin_ft, finding) in part.errors.items():
            whole.keep_worst(key, margin_ft, finding)
        for signal, labels in part.beyond.items():
            whole.beyond.setdefault(signal, set()).update(labels)
    findings = [finding for _, finding in whole.errors.values()]
    return findings + [whole.note(signal, labels) for signal, labels in whole.beyond.items()]


def _target_text(cause: Cause) -> str:
    return f"{'The Stop' if cause.speed == STOP else f'{cause.speed} speed'} at {cause.label}"


def _needs_text(check: BrakingCheck) -> str:
    return (
        f"{a_train(check.train)} at {check.from_mph:g} mph on {check.grade_pct:+.2f}% needs "
        f"{check.required_ft:,.0f} ft"
    )

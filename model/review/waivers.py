"""Waiving a finding, and telling the waived from the open."""

from collections.abc import Hashable
from typing import Literal, NamedTuple

from model.analysis.analysis import Analysis
from model.design import Design
from model.design.review import Waiver
from model.findings import Finding
from model.phase_analyses import findings_by_phase
from model.review.entries import require_initials, require_text, today, with_review

Status = Literal["open", "waived", "lapsed"]


class WaiverState(NamedTuple):
    """Whether a finding is open, waived or lapsed, and its waiver. A lapsed one is open again."""

    status: Status
    waiver: Waiver | None = None


def waiver_state(design: Design, finding: Finding) -> WaiverState:
    """Return whether the finding is open, waived, or has changed since it was waived."""
    identity = _identity(finding)
    given = [
        waiver
        for waiver in design.review.waivers
        if waiver.rule == finding.rule and _identity(waiver) == identity
    ]
    for waiver in given:
        if _still_applies(waiver, finding):
            return WaiverState("waived", waiver)
    return WaiverState("lapsed", given[-1]) if given else WaiverState("open")


def open_findings(analysis: Analysis) -> list[Finding]:
    """Return the findings that no waiver in force covers."""
    design = analysis.design
    return [f for f in analysis.findings if waiver_state(design, f).status != "waived"]


def waiver_statuses(analysis: Analysis) -> list[tuple[Waiver, str]]:
    """Return each waiver with `in force`, `lapsed`, or `not needed` if its finding is gone."""
    found: dict[Hashable, list[Finding]] = {}
    for finding in findings_by_phase(analysis) if analysis.design.review.waivers else ():
        found.setdefault(_identity(finding), []).append(finding)

    def status(waiver: Waiver) -> str:
        findings = found.get(_identity(waiver))
        if not findings:
            return "not needed"
        return (
            "in force" if any(_still_applies(waiver, finding) for finding in findings) else "lapsed"
        )

    return [(waiver, status(waiver)) for waiver in analysis.design.review.waivers]


def waive(
    design: Design, finding: Finding, reason: str, initials: str, date: str | None = None
) -> Design:
    """Return the design with a waiver of the finding, in place of any earlier one."""
    waiver = Waiver(
        rule=finding.rule,
        objects=finding.objects,
        topic=finding.topic,
        subject=finding.subject,
        severity=finding.severity,
        figures=_figures(finding),
        message=finding.message,
        reason=require_text(reason, "reason for the waiver"),
        initials=require_initials(initials, "waiver's"),
        date=date or today(),
    )
    earlier = waiver_state(design, finding)
    # Findings with no figures may differ only in their words, and then each needs its own.
    # So does each phase in which the figures differ.
    is_outdated = finding.figures and design.staging is None
    replaced = earlier.waiver if earlier.status == "waived" or is_outdated else None
    kept = (each for each in design.review.waivers if each is not replaced)
    return with_review(design, waivers=(*kept, waiver))


def withdraw_waiver(design: Design, waiver: Waiver) -> Design:
    """Return the design without the waiver."""
    return with_review(design, waivers=tuple(w for w in design.review.waivers if w != waiver))


def _identity(entry: Finding | Waiver) -> Hashable:
    """Return the key that a finding and its waiver share."""
    return entry.rule, frozenset(entry.objects) or entry.subject, entry.topic


def _still_applies(waiver: Waiver, finding: Finding) -> bool:
    """Return whether the finding's severity and figures are as they were when waived.

    For a waiver with no figures, the message is compared.
    """
    if waiver.severity != finding.severity:
        return False
    if waiver.figures:
        return waiver.figures == _figures(finding)
    return waiver.message == finding.message


def _figures(finding: Finding) -> tuple[tuple[str, float], ...]:
    """Return the finding's figures, rounded and made finite so that a file can hold them."""
    limit = 1e12
    return tuple(
        (name, round(float(value), 3) if abs(value) < limit else -limit if value < 0 else limit)
        for name, value in finding.figures
    )

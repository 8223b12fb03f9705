"""Waiving a finding, and telling the waived from the open."""

from collections.abc import Hashable
from typing import Literal, NamedTuple

from model.analysis.analysis import Analysis
from model.design import Design
from model.design.review import Waiver
from model.findings import Finding
from model.phase_analyses import findings_by_phase
from model.review.entries import initials_of, required, today, with_review

Status = Literal["open", "waived", "lapsed"]


class Standing(NamedTuple):
    """A finding whose waiver has lapsed is open again."""

    status: Status
    waiver: Waiver | None = None


def standing_of(design: Design, finding: Finding) -> Standing:
    identity = _identity(finding)
    given = [
        waiver
        for waiver in design.review.waivers
        if waiver.rule == finding.rule and _identity(waiver) == identity
    ]
    for waiver in given:
        if _holds(waiver, finding):
            return Standing("waived", waiver)
    return Standing("lapsed", given[-1]) if given else Standing("open")


def open_findings(analysis: Analysis) -> list[Finding]:
    design = analysis.design
    return [f for f in analysis.findings if standing_of(design, f).status != "waived"]


def waiver_statuses(analysis: Analysis) -> list[tuple[Waiver, str]]:
    """Each waiver as `in force`, `lapsed`, or `not needed` now that its finding is gone."""
    found: dict[Hashable, list[Finding]] = {}
    for finding in findings_by_phase(analysis) if analysis.design.review.waivers else ():
        found.setdefault(_identity(finding), []).append(finding)

    def status(waiver: Waiver) -> str:
        findings = found.get(_identity(waiver))
        if not findings:
            return "not needed"
        return "in force" if any(_holds(waiver, finding) for finding in findings) else "lapsed"

    return [(waiver, status(waiver)) for waiver in analysis.design.review.waivers]


def waive(
    design: Design, finding: Finding, reason: str, initials: str, date: str | None = None
) -> Design:
    """Any earlier waiver of this finding gives way."""
    waiver = Waiver(
        rule=finding.rule,
        objects=finding.objects,
        topic=finding.topic,
        subject=finding.subject,
        severity=finding.severity,
        figures=_figures(finding),
        message=finding.message,
        reason=required(reason, "reason for the waiver"),
        initials=initials_of(initials, "waiver's"),
        date=date or today(),
    )
    earlier = standing_of(design, finding)
    # Findings with no figures may differ only in their words, and then each needs its own.
    # So does each phase in which the figures differ.
    is_outdated = finding.figures and design.staging is None
    replaced = earlier.waiver if earlier.status == "waived" or is_outdated else None
    kept = (each for each in design.review.waivers if each is not replaced)
    return with_review(design, waivers=(*kept, waiver))


def withdraw(design: Design, waiver: Waiver) -> Design:
    return with_review(design, waivers=tuple(w for w in design.review.waivers if w != waiver))


def _identity(entry: Finding | Waiver) -> Hashable:
    return entry.rule, frozenset(entry.objects) or entry.subject, entry.topic


def _holds(waiver: Waiver, finding: Finding) -> bool:
    """Where a finding states no figures, its words stand for them."""
    if (waiver.severity, waiver.figures) != (finding.severity, _figures(finding)):
        return False
    return bool(finding.figures) or waiver.message == finding.message


def _figures(finding: Finding) -> tuple[tuple[str, float], ...]:
    """Rounded past the noise of arithmetic, and finite, as the file cannot hold infinity."""
    limit = 1e12
    return tuple(
        (name, round(float(value), 3) if abs(value) < limit else -limit if value < 0 else limit)
        for name, value in finding.figures
    )

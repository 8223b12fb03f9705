"""The report's sections on what the analysis finds: headways and open findings."""

from collections.abc import Iterator

from export.report.parts import Part, ReportTable, SectionTitle
from export.report.subject import ReportSubject
from export.sheets.sheet_text import milepost_cell
from model.analysis.analysis import Analysis
from model.checks.coverage import rules_not_run
from model.design import Id
from model.findings import SEVERITIES, Finding
from model.grouping import grouped
from model.headways.headway import Headway
from model.headways.headway_text import describe, summary
from model.headways.study import headways_of
from model.phases import EXISTING, phase_title
from model.review.waivers import open_findings
from model.wording import counted

_MOST_OF_A_RULE = 5  # of warnings and notes; every error is listed


def headways(subject: ReportSubject) -> Iterator[Part]:
    """Yield the section on each service's headways, before and after the job."""
    services = {s.id: s for each in subject.by_phase.values() for s in each.design.services}
    if not services:
        yield "The design has no services, so no headways are worked out."
        return
    yield (
        "A practical headway is the time until a signal shows the wanted aspect again behind a "
        "train, with an allowance. The trains and their dwells are as the designer entered them."
        + " With no phases, there is no earlier railroad to compare."
        * (not subject.existing)
    )
    for standard in (each for each in subject.standards if each.headway.unconfirmed):
        yield f"Unconfirmed for headways under {standard.name}: {standard.headway.unconfirmed}"
    for key, service in services.items():
        yield SectionTitle(service.name, 2)
        result = subject.proposed.derived(headways_of).services.get(key)
        if result and result.trip:
            yield describe(subject.design, result.trip)
        rows = [
            (_state(name), _summary(subject, each, key)) for name, each in subject.by_phase.items()
        ]
        yield ReportTable((), rows)
        if subject.existing:
            yield from _changes(subject, subject.existing, key)


def _state(name: str) -> str:
    """Return `Existing`, `Proposed` or `After phase 2` for a phase's name."""
    return {"": "Proposed", EXISTING: "Existing"}.get(name) or f"After {phase_title(name)}"


def _rows(subject: ReportSubject, analysis: Analysis, service: Id) -> list[Headway]:
    result = analysis.derived(headways_of).services.get(service)
    return [r for r in (result.rows if result else ()) if subject.scope.contains(r.signal.position)]


def _summary(subject: ReportSubject, analysis: Analysis, service: Id) -> str:
    result = analysis.derived(headways_of).services.get(service)
    if result is None:
        return "The service does not run."
    faults = [f"Fault: {why}." for _, why in result.faults]
    figures = summary(analysis.design, result.service, _rows(subject, analysis, service))
    return " ".join([figures, *faults] if result.trip else faults)


def _changes(subject: ReportSubject, existing: Analysis, service: Id) -> Iterator[Part]:
    """Yield the signals whose headway the job changes, as the worst may lie far from the work."""
    sides = (existing, subject.proposed)
    before, after = ({r.signal.id: r for r in _rows(subject, each, service)} for each in sides)
    rows = []
    for key, row in sorted((before | after).items(), key=lambda pair: pair[1].signal.position):
        was, now = before.get(key), after.get(key)
        change = ""
        if was and now:
            minutes = round(now.practical_min, 2) - round(was.practical_min, 2)  # as printed
            if not minutes:
                continue
            change = f"{minutes:+.2f}" * (was.is_complete and now.is_complete)
        design = sides[now is not None].design
        place = milepost_cell(design, row.signal.position)
        rows.append((design.label(row.signal), place, _minutes(was), _minutes(now), change))
    if rows:
        yield "The job changes the practical headway at these signals."
        yield ReportTable(("Signal", "MP", "Before, min", "After, min", "Change, min"), rows)
    else:
        yield "The job changes no signal's headway for this service."


def _minutes(row: Headway | None) -> str:
    if row is None:
        return "None"
    return f"{'At least ' * (not row.is_complete)}{row.practical_min:.2f}"


def findings(subject: ReportSubject) -> Iterator[Part]:
    """Yield the section that lists the open findings of every phase."""
    phases: dict[Finding, list[str]] = {}
    waived: set[Finding] = set()
    for name, analysis in subject.by_phase.items():
        still_open = dict.fromkeys(open_findings(analysis))
        waived.update(each for each in analysis.findings if each not in still_open)
        for finding in still_open:
            phases.setdefault(finding, []).append(name)
    within = [f for f in phases if f.position is None or subject.scope.contains(f.position)]
    within.sort(key=lambda finding: EXISTING in phases[finding])  # first, those that the job brings
    by_severity = grouped(within, lambda finding: finding.severity)
    errors, warnings, notes = (counted(len(by_severity.get(each, ())), each) for each in SEVERITIES)
    yield (
        f"Open: {errors}, {warnings} and {notes}. Waived: {len(waived)}."
        + f" Open beyond the limits: {len(phases) - len(within)}." * (len(phases) > len(within))
        + " An error makes the design unsafe or unusable, and bars approval unless it is waived."
    )
    for severity in (each for each in SEVERITIES if each in by_severity):
        yield SectionTitle(f"{severity.capitalize()}s", 2)
        rows: list[tuple[str, ...]] = []
        for rule, own in grouped(by_severity[severity], lambda finding: finding.rule).items():
            shown = own if severity == "error" else own[:_MOST_OF_A_RULE]
            rows += [_finding_row(subject, finding, phases[finding]) for finding in shown]
            if more := len(own) - len(shown):
                rows.append((rule, "", f"And {more} more under this rule.", ""))
        yield ReportTable(("Rule", "MP", "Finding", "Phase"), rows)
    yield from rules_not_run(subject.design)
    comments = sum(comment.status != "closed" for comment in subject.design.review.comments)
    if comments:
        yield f"Review comments that are not closed: {comments}."


def _finding_row(subject: ReportSubject, finding: Finding, phases: list[str]) -> tuple[str, ...]:
    place = milepost_cell(subject.by_phase[phases[0]].design, finding.position)
    message = finding.message + f" [{finding.clause}]" * bool(finding.clause)
    if finding.subject not in message:
        message = f"{finding.subject}: {message}"
    in_all = len(phases) == len(subject.by_phase) > 1
    return finding.rule, place, message, "All" if in_all else ", ".join(phases)

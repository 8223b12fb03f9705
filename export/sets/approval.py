"""The checker's approval. It is a record against one exact design, and is not a signature."""

from msgspec.structs import replace

from export.sets.approved_figures import approved_tables, changed_tables
from model.analysis.analysis import Analysis
from model.design import Design
from model.design.review import Approval
from model.findings import Finding
from model.phase_analyses import findings_by_phase, phases_text
from model.phases import FUTURE, shown_phase
from model.review.digests import design_digest, job_chart_digest
from model.review.entries import require_initials, today, with_review
from model.review.waivers import waiver_state


class ApprovalRefused(Exception):
    """The design cannot be approved, for the reasons in `obstacles`."""

    def __init__(self, obstacles: list[str]) -> None:
        super().__init__("\n".join(obstacles))
        self.obstacles = obstacles


def checker_of(analysis: Analysis) -> str:
    """Return the initials for the JBNOTE cell, or blank unless an approval is in force."""
    approval = analysis.design.review.approval
    return approval.checker if approval and not analysis.derived(_why_void) else ""


def approval_text(analysis: Analysis) -> str:
    """Return a sentence that says whether the design is approved, and why not."""
    approval = analysis.design.review.approval
    if approval is None:
        return "PRELIMINARY: not approved."
    given = f"{approval.checker} on {approval.date}"
    if why := analysis.derived(_why_void):
        return f"PRELIMINARY: the approval by {given} is void, as {why}."
    return f"Approved by {given}."


def _why_void(analysis: Analysis) -> str:
    """Return why the design's approval no longer holds, or blank if it does."""
    design = analysis.design
    approval = design.review.approval
    assert approval is not None
    if approval.design_digest != design_digest(design):
        return "the design has changed since"
    if shown_phase(design) == FUTURE:
        return "future work is beyond the job that was checked"
    # A later release, or a check that fails to run, may find an error in the very same design.
    if _open_errors(analysis):
        return "an error has been found since"
    if approval.chart_digest != job_chart_digest(analysis):
        return "this release of Wayside derives another aspect chart"
    if changed := changed_tables(analysis, approval.tables):
        return f"this release of Wayside derives other figures ({', '.join(changed)})"
    return ""


def _open_errors(analysis: Analysis) -> dict[Finding, list[str]]:
    """Return each unwaived error, with the phases that have it."""
    return {
        finding: phases
        for finding, phases in findings_by_phase(analysis).items()
        if finding.severity == "error" and waiver_state(analysis.design, finding).status != "waived"
    }


def obstacles_to_approval(analysis: Analysis) -> list[str]:
    """Return a line for each unwaived error of any phase, and each comment that is not closed."""
    design = analysis.design
    obstacles = []
    for finding, phases in _open_errors(analysis).items():
        lapsed = waiver_state(design, finding).status == "lapsed"
        state = "Error whose waiver has lapsed" if lapsed else "Unwaived error"
        state = f"{state} {phases_text(phases)}".rstrip()
        obstacles.append(f"{state} ({finding.rule}, {finding.subject}): {finding.message}")
    for comment in design.review.comments:
        if comment.status != "closed":
            state = "open" if comment.status == "open" else "answered but still open"
            obstacles.append(
                f"Comment {comment.number} by {comment.author} is {state}: {comment.text}"
            )
    return obstacles


def approve(analysis: Analysis, checker: str, date: str | None = None) -> Design:
    """Return the design with its approval, or raise ApprovalRefused. Give a full analysis."""
    checker = require_initials(checker, "checker's")
    if obstacles := obstacles_to_approval(analysis):
        raise ApprovalRefused(obstacles)
    design = analysis.design
    approval = Approval(
        checker=checker,
        date=date or today(),
        design_digest=design_digest(design),
        chart_digest=job_chart_digest(analysis),
        tables=approved_tables(analysis),
    )
    return with_review(_with_issue_checker(design, checker), approval=approval)


def withdraw_approval(design: Design) -> Design:
    """Return the design with no approval. An issue that went out with initials keeps them."""
    if design.review.issues and design.review.issues[-1].preliminary:
        design = _with_issue_checker(design, "")
    return with_review(design, approval=None)


def redated(analysis: Analysis, date: str) -> Design:
    """Return the design with a new date for its next issue.

    The final set is dated after the check, so an approval in force covers the new date too.
    """
    design = analysis.design
    dated = replace(design, line=replace(design.line, date=date.strip()))
    approval = design.review.approval
    if approval is None or not checker_of(analysis):
        return dated
    return with_review(dated, approval=replace(approval, design_digest=design_digest(dated)))


def _with_issue_checker(design: Design, checker: str) -> Design:
    """Put the initials in the last issue's JBNOTE cell, if that issue is of this design."""
    issues = design.review.issues
    if not issues or issues[-1].design_digest != design_digest(design):
        return design
    return with_review(design, issues=(*issues[:-1], replace(issues[-1], checker=checker)))

"""Issuing and reissuing: the record of each set that went out."""

from model.design import Design
from model.design.review import Issue
from model.design.sheet_set import SheetSet
from model.errors import InputError
from model.phases import shown_phase
from model.review.digests import design_digest
from model.review.entries import require_text, today, with_review


def current_issue(design: Design) -> Issue | None:
    """Return the last issue, unless the design has changed since."""
    issues = design.review.issues
    return issues[-1] if issues and issues[-1].design_digest == design_digest(design) else None


def earlier_issues(design: Design) -> tuple[Issue, ...]:
    """Return the issues whose JBNOTE cell is not the one now in the title block."""
    issues, line = design.review.issues, design.line
    if not issues:
        return ()
    last = issues[-1]
    same_cell = (last.date, last.job_no) == (line.date, line.job_no)
    return issues[:-1] if same_cell else issues


def proposed_date(design: Design, earlier: Design | None = None) -> str:
    """Return the title block's date, or today's if a set has gone out under that one."""
    used = ["", *(issue.date for issue in design.review.issues), earlier and earlier.line.date]
    return today() if design.line.date in used else design.line.date


def check_new_issue(design: Design, date: str, revision: str) -> None:
    """Raise InputError if the date is blank, or the date or revision has been used."""
    date = require_text(date, "date of the issue")
    for issue in design.review.issues:
        if issue.date == date:
            raise InputError(
                f"Revision {issue.revision} already has the date {date}. "
                "Give a new date, so that the field can tell the two sets apart."
            )
        if issue.revision == revision.strip():
            raise InputError(f"Revision {issue.revision} has been issued already. Give another.")


def issue_of(
    design: Design, checker: str, choices: SheetSet, revision: str = "", note: str = ""
) -> Issue:
    """Return the design's next issue, with no sheets yet. `checker` is blank if not approved."""
    return Issue(
        revision=revision.strip() or next_revision(design),
        stage=choices.stage,
        note=note.strip(),
        job_no=design.line.job_no,
        description=design.line.description,
        date=design.line.date,
        designer=design.line.designer,
        checker=checker,
        preliminary=not checker,
        design_digest=design_digest(design),
        number_prefix=choices.number_prefix,
        feet_per_inch=choices.feet_per_inch,
        breaks=choices.breaks,
        border_block=_border_block(choices),
        phase=shown_phase(design),
    )


def has_plan_choices(issue: Issue, choices: SheetSet) -> bool:
    """Return whether the issue had the same scale, sheet breaks and border as `choices`."""
    issued = (issue.feet_per_inch, issue.breaks, issue.border_block)
    return issued == (choices.feet_per_inch, choices.breaks, _border_block(choices))


def _border_block(choices: SheetSet) -> str:
    return choices.border.block if choices.border else ""


def with_issue(design: Design, issue: Issue) -> Design:
    """Return the design with the issue added to its record."""
    return with_review(design, issues=(*design.review.issues, issue))


def next_revision(design: Design) -> str:
    """Return the next revision: 0, 1, 2, or B after A if the last one was a letter."""
    taken = [issue.revision for issue in design.review.issues]
    if taken and len(taken[-1]) == 1 and "A" <= taken[-1] < "Z":
        letter = chr(ord(taken[-1]) + 1)
        if letter not in taken:
            return letter
    return str(max((int(mark) for mark in taken if mark.isdecimal()), default=-1) + 1)

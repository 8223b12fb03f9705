"""Issuing a set: its date, its revision, its record and its letter."""

from dataclasses import dataclass
from dataclasses import replace as with_fields

from msgspec.structs import replace

from export.drawing.page import Progress
from export.sets.approval import checker_of, redated
from export.sets.build import DrawingSet, as_if_issued, build_set
from export.sets.transmittal import Transmittal, transmittal_of
from model.analysis.analysis import Analysis
from model.design import Design
from model.design.sheet_set import SheetSet
from model.errors import InputError
from model.review.entries import with_review
from model.review.issues import check_new_issue, current_issue, issue_of, with_issue


@dataclass(frozen=True, slots=True)
class Issued:
    """The result of issuing a set: the new design, the set and its letter."""

    design: Design  # with the issue recorded and the choices remembered
    drawing_set: DrawingSet
    transmittal: Transmittal


def issue_set(
    analysis: Analysis,
    choices: SheetSet,
    date: str,
    *,
    again: bool = False,
    revision: str = "",
    note: str = "",
    since: Analysis | None = None,
    progress: Progress | None = None,
) -> Issued:
    """Return the set, its letter and the design that records them. Nothing is written.

    An issued set carries no comments. `since` marks it up, and when it is issued `again`, stands
    in for a first issue that was never recorded.
    """
    design = analysis.design
    if again and since and not design.review.issues:
        first = as_if_issued(since, choices, progress)
        design = with_issue(
            design, replace(first, revision="-" if revision.strip() == "0" else "0")
        )
    check_new_issue(design, date, revision)
    checker = checker_of(analysis)
    design = replace(redated(_with_design(analysis, design), date), sheet_set=choices)
    before = design.review.issues
    issue = issue_of(design, checker, choices, revision, note)
    drawing_set = build_set(
        _with_design(analysis, with_issue(design, issue)),
        replace(choices, comments=False),
        since=since,
        progress=progress,
    )
    issue = replace(issue, sheets=drawing_set.as_issue().sheets)
    design = with_review(design, issues=(*before, issue))
    return Issued(design, drawing_set, transmittal_of(design.line, issue, before))


def transmittal_for(drawing_set: DrawingSet) -> Transmittal:
    """Return the letter for an exported set, against the issue before or the `since` design."""
    design = drawing_set.inputs.analysis.design
    this, earlier = drawing_set.as_issue(), drawing_set.issues
    if (recorded := current_issue(design)) is not None:
        this = replace(this, revision=recorded.revision, note=recorded.note)
        earlier = design.review.issues[:-1]
    elif design.review.issues:
        raise InputError(
            f"The design has changed since revision {design.review.issues[-1].revision}, so it "
            "needs a new date before it is transmitted. Reissue it."
        )
    else:
        this = replace(this, revision="")
        earlier = tuple(replace(issue, revision="") for issue in earlier)
    return transmittal_of(design.line, this, earlier)


def _with_design(analysis: Analysis, design: Design) -> Analysis:
    """Return the same analysis for a design that differs only in its date and its record."""
    if design is analysis.design:
        return analysis
    return with_fields(analysis, design=design, derived_results={})

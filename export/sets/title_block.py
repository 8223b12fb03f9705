"""What the title block says: the JBNOTE cell, those of earlier issues, and the revisions."""

from export.sets.approval import checker_of
from export.sheets.frame.facts import JobNote, Revision, SetFacts
from model.analysis.analysis import Analysis
from model.design import Design, Line
from model.design.review import Issue
from model.design.sheet_set import SheetSet, Stage
from model.phases import phase_title, shown_phase
from model.review.issues import current_issue, earlier_issues

_STAGE_TEXTS = {"bid": "For bid", "as-built": "As built"}


def stage_text(stage: Stage) -> str:
    """Return a stage as the title block names it, such as `65% design`."""
    usual = f"{stage}% design" if stage.isdigit() else f"{stage} design".capitalize()
    return _STAGE_TEXTS.get(stage, usual)


def phase_text(design: Design) -> str:
    """Return which part of a job in phases a set shows, or blank if there are none."""
    return phase_title(shown_phase(design)).removeprefix("the ") if design.staging else ""


def set_facts(analysis: Analysis, choices: SheetSet, since: Analysis | None = None) -> SetFacts:
    """Return what the title block says on every sheet of a set."""
    design, checker = analysis.design, checker_of(analysis)
    line = design.line
    prior = [_job_note(issue, issue.checker) for issue in earlier_issues(design)]
    # A set that went out with no issue recorded is known only from the design that it showed.
    if since and since.design.line.date not in ("", line.date, *(note.date for note in prior)):
        prior.append(_job_note(since.design.line, checker_of(since)))
    revisions = [
        Revision(
            each.revision,
            each.date,
            (each.note or stage_text(each.stage)).upper(),
            each.designer,
            each.checker,
        )
        for each in design.review.issues
    ]
    if revisions and current_issue(design) is None:
        revisions.append(Revision("", description="EDITED; NOT ISSUED"))
    return SetFacts(
        railroad=line.railroad,
        subdivision=line.subdivision,
        stage=stage_text(choices.stage),
        phase=phase_text(design),
        job_note=_job_note(line, checker),
        prior_notes=tuple(prior),
        revisions=tuple(revisions),
        preliminary=not checker,
        paper=choices.paper,
        border=choices.border,
    )


def _job_note(source: Line | Issue, checker: str) -> JobNote:
    return JobNote(source.job_no, source.description, source.date, source.designer, checker)

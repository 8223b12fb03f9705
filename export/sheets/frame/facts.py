"""What the frame says about a set and about one sheet."""

from dataclasses import dataclass, field

from model.design.sheet_set import Border, Paper


@dataclass(frozen=True, slots=True)
class JobNote:
    """The fields of a JBNOTE cell, in the order of JBNOTE_TAGS."""

    job_no: str = ""
    description: str = ""
    date: str = ""
    designer: str = ""
    checker: str = ""


JBNOTE_TAGS = ("JOB_NO", "DESCRIPTION", "DATE", "DESIGNER", "CHECKER")


@dataclass(frozen=True, slots=True)
class Revision:
    """One row of the revision table."""

    mark: str
    date: str = ""
    description: str = ""
    by: str = ""
    checker: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class SetFacts:
    """What the title block says on every sheet. Notes and revisions run from the oldest."""

    railroad: str = ""
    subdivision: str = ""
    stage: str = ""
    phase: str = ""  # of a job in phases, such as `phase 2` or `whole job`
    job_note: JobNote = JobNote()
    prior_notes: tuple[JobNote, ...] = ()
    revisions: tuple[Revision, ...] = ()
    preliminary: bool = True
    paper: Paper = "11x17"
    border: Border | None = field(default=None, hash=False)


@dataclass(frozen=True, slots=True)
class SheetFacts:
    """What the title block says of one sheet."""

    title: str
    limits: str
    number: str
    place: tuple[int, int]  # sheet n of m
    scale: str
    notes: tuple[str, ...]

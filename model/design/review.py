"""The record of the final check: comments, waivers, approval and issues."""

from typing import Literal, TypeAlias

from model.design.item import Id
from model.design.sheet_set import Stage
from model.record import Record
from model.units import Position

# Only a closed comment lets the design be approved.
CommentStatus: TypeAlias = Literal["open", "answered", "closed"]


class Reply(Record, frozen=True, kw_only=True):
    """An answer to a comment."""

    author: str
    date: str
    text: str
    source: str = ""  # tells a PDF annotation that is read twice from a new one


class Anchor(Record, frozen=True, kw_only=True):
    """What a comment is about: an object, a chart line, a stretch of the line or part of a sheet.

    `label` and `span` are as they were when the comment was made, and outlive the object.
    """

    subject: str = ""  # an object's id, or the name of a chart line or a lamp-out row
    label: str = ""
    span: tuple[Position, Position] | None = None
    offsets_ft: tuple[float, float] | None = None  # the sides of a cloud, from the reference line
    sheet_key: str = ""  # where it was made on a sheet, and its box there in inches at 11 x 17
    box_in: tuple[float, float, float, float] | None = None


class Comment(Record, frozen=True, kw_only=True):
    """A checker's comment, with its replies."""

    number: int
    author: str
    date: str
    text: str
    anchor: Anchor = Anchor()
    cloud: bool = False
    status: CommentStatus = "open"
    replies: tuple[Reply, ...] = ()
    source: str = ""  # tells a PDF annotation that is read twice from a new one


class Waiver(Record, frozen=True, kw_only=True):
    """The acceptance of a finding. It holds only while the severity and figures stay the same."""

    rule: str
    objects: tuple[Id, ...] = ()
    topic: str = ""
    subject: str
    severity: str
    figures: tuple[tuple[str, float], ...] = ()
    message: str  # of the finding, when it was waived
    reason: str
    initials: str
    date: str


class ApprovedTable(Record, frozen=True, kw_only=True):
    """A derived table as it was approved. Columns that a later release adds are not covered."""

    kind: str
    columns: tuple[str, ...]
    digest: str


class Approval(Record, frozen=True, kw_only=True):
    """A record, not a signature, of a checker's approval. It holds while its digests match."""

    checker: str
    date: str
    design_digest: str
    chart_digest: str
    tables: tuple[ApprovedTable, ...] = ()  # none in an approval from format version 1


class IssuedSheet(Record, frozen=True, kw_only=True):
    """One sheet of an issue, as it went out."""

    key: str
    kind: str
    number: str
    file: str
    title: str
    span: tuple[Position, Position] | None = None
    digest: str  # of what is inside the border


class Issue(Record, frozen=True, kw_only=True):
    """One distribution of the set, with its JBNOTE cell as it then stood."""

    revision: str
    stage: Stage
    note: str = ""
    job_no: str = ""
    description: str = ""
    date: str
    designer: str = ""
    checker: str = ""
    preliminary: bool = True  # it first went out with no approval
    design_digest: str
    sheets: tuple[IssuedSheet, ...] = ()
    number_prefix: str = ""
    # The user's choices. While these stay the same, the plans break where they did.
    feet_per_inch: float | None = None
    breaks: tuple[Position, ...] = ()
    border_block: str = ""
    phase: str = ""  # blank for a set of the whole job


class Review(Record, frozen=True, kw_only=True):
    """A design's comments, waivers, approval and issues."""

    comments: tuple[Comment, ...] = ()
    waivers: tuple[Waiver, ...] = ()
    approval: Approval | None = None
    issues: tuple[Issue, ...] = ()  # oldest first

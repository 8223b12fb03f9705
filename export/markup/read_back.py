"""Bringing the comments made on one of our PDF sets into the design."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from export.drawing.geometry import box_around, encloses, grown
from export.drawing.page import Page, Progress
from export.drawing.sheet import PAPER, Box
from export.markup.anchoring import anchor_at
from export.markup.annotations import DAMAGED, Annotation, read_annotations, reading
from export.markup.page_notes import PageNotes
from export.markup.registration import PageTransform, best_fit, text_starts, without_spaces
from export.writers.pdf_regions import PageRecord, encoded_record, page_record
from model.design import Design
from model.design.review import Anchor, Comment, Reply
from model.review.comments import add_comment, change_comment, comment_numbered, reply_to
from model.review.digests import digest_of
from model.wording import counted

_UNSIGNED = "PDF reader"
_SATISFIED = ("Accepted", "Completed", "Cancelled")
# Of a redrawn sheet's landmarks, the share that must be found to take a page for that sheet.
_SAME_SHEET = 0.55


@dataclass(slots=True)
class ReadBack:
    """The result of reading a PDF's comments: the new design, and what was found."""

    design: Design
    added: int = 0
    known: int = 0  # read from this or another file before
    replies: int = 0
    tally: Counter[str] = field(default_factory=Counter)  # the file's annotations, by kind
    warnings: list[str] = field(default_factory=list)

    @property
    def summary(self) -> str:
        """The counts of new and known comments, for the user."""
        text = f"{counted(self.added, 'new comment')}, {counted(self.replies, 'new reply')}"
        return text + (f"; {self.known} read before." if self.known else ".")

    @property
    def account(self) -> str:
        """A sentence that accounts for every annotation in the file."""
        if not self.tally:
            return "The file has no annotations. Flattened or scanned marks cannot be read."
        kinds = ", ".join(counted(count, kind) for kind, count in self.tally.items())
        return f"The file has {counted(self.tally.total(), 'annotation')}: {kinds}."


class _Mark(NamedTuple):
    annotation: Annotation
    anchor: Anchor


def read_comments(
    design: Design,
    path: Path,
    redraw: Callable[[], Sequence[Page]],
    author: str = "",
    progress: Progress | None = None,
) -> ReadBack:
    """Return the design with the PDF's new comments and replies, and an account of what was read.

    `redraw` gives the set again, for pages from which a reader has stripped our record. `author`
    signs the comments that name none. No comment is dropped for want of a place.
    """
    pages, tally = read_annotations(path)
    result, redraw, marks = ReadBack(design, tally=tally), cache(redraw), []
    if tally[DAMAGED]:
        result.warnings.append(
            f"{path}: {counted(tally[DAMAGED], DAMAGED)} could not be read. "
            "Compare the comment log with the PDF reader's list of comments."
        )
    for done, (number, page, annotations) in enumerate(pages):
        if progress:
            progress(done, len(pages), f"Page {number}")
        found = _identified(path, page, redraw)
        if found is None:
            result.warnings.append(
                f"{path}: page {number} is not a sheet that can be recognized, so its comments "
                "have no place. If the set was drawn from an earlier design or with other "
                "choices, name them and read it again."
            )
        for annotation in annotations:
            anchor = Anchor(label=f"page {number} of {path.name}")
            if found and (box := _box(annotation, found[2])):
                anchor = anchor_at(result.design, *found[:2], box)
            marks.append(_Mark(annotation, anchor))
    known = _known_comments(design.review.comments, marks)
    for index, mark in enumerate(marks):
        comment = _take_comment(result, mark, known.get(index), author or _UNSIGNED)
        _take_replies(result, comment, mark.annotation.replies, author or _UNSIGNED)
    return result


def _identified(
    path: Path, page: Any, redraw: Callable[[], Sequence[Page]]
) -> tuple[PageRecord, PageNotes, PageTransform] | None:
    """Return the record, notes and transform of the sheet that a PDF page shows, or None."""
    with reading(path):
        starts, record = text_starts(page), page_record(page)
        size = (round(page.mediabox.width), round(page.mediabox.height))
        notes = msgspec.json.decode(record.private, type=PageNotes) if record else None
    if record and notes:
        fit = best_fit(notes.landmarks, starts)
        unit = 72 * record.zoom
        if fit is None and size == (PAPER.width * unit, PAPER.height * unit):
            fit = PageTransform(1 / unit)
        return (record, notes, fit) if fit else None
    words = "".join(starts)
    best: tuple[PageRecord, PageNotes, PageTransform] | None = None
    for ours in redraw():
        if without_spaces(ours.number) not in words or without_spaces(ours.limits) not in words:
            continue
        notes = msgspec.json.decode(ours.private, type=PageNotes)
        fit = best_fit(notes.landmarks, starts)
        if fit and fit.share >= (best[2].share if best else _SAME_SHEET):
            best = msgspec.json.decode(encoded_record(ours), type=PageRecord), notes, fit
    return best


def _box(annotation: Annotation, fit: PageTransform) -> Box | None:
    """Return where an annotation lies on the sheet, or None if it is far off the paper."""
    points = [fit.on_sheet(point) for point in annotation.points]
    if points and not annotation.encloses:
        points = [sum(points) / len(points)]
    if not points:
        return None
    box = box_around((point.real, point.imag) for point in points)
    return box if encloses(grown(PAPER, PAPER.width), box) else None


def _source(annotation: Annotation) -> str:
    """Return what identifies a mark: a digest of its words, its time and its spot on the page.

    Format version 1 stored the digest alone.
    """
    words = digest_of("\n".join((annotation.author, annotation.date, annotation.words)).encode())
    spot = sum(annotation.points) / (len(annotation.points) or 1)
    return f"{words}/{annotation.time}/{spot.real:.0f},{spot.imag:.0f}"


def _known_comments(comments: Sequence[Comment], marks: Sequence[_Mark]) -> dict[int, Comment]:
    """Return the comment of each mark that was read before, by the mark's index.

    A comment stands for one mark only, so marks that look alike are never merged.
    """
    unclaimed: dict[str, list[Comment]] = {}
    for comment in comments:
        unclaimed.setdefault(comment.source.partition("/")[0], []).append(comment)
    known: dict[int, Comment] = {}
    for is_same in (_is_in_same_place, _is_placed_in_one_reading):
        for index, (annotation, anchor) in enumerate(marks):
            source = _source(annotation)
            alike = [] if index in known else unclaimed.get(source.partition("/")[0], [])
            if same := next((each for each in alike if is_same(each, source, anchor)), None):
                known[index] = same
                alike.remove(same)
    return known


def _is_in_same_place(comment: Comment, source: str, anchor: Anchor) -> bool:
    """Return whether a logged comment and a mark have the same place and time."""
    was = comment.anchor
    if was.box_in is None or anchor.box_in is None:
        unplaced = was.box_in == anchor.box_in and was.label == anchor.label
        return unplaced and _has_source(comment, source)
    near = all(abs(a - b) < 0.1 for a, b in zip(was.box_in, anchor.box_in, strict=True))
    # Its spot on the page is left out, as another program may have turned or scaled the page.
    same_time = comment.source.split("/")[1:2] in ([], source.split("/")[1:2])
    return near and same_time and was.sheet_key == anchor.sheet_key


def _is_placed_in_one_reading(comment: Comment, source: str, anchor: Anchor) -> bool:
    """Return whether it is the same mark, on a page that only one of two readings recognized."""
    is_one_placed = (comment.anchor.box_in is None) != (anchor.box_in is None)
    return is_one_placed and _has_source(comment, source)


def _has_source(comment: Comment, source: str) -> bool:
    return comment.source in (source, source.partition("/")[0])


def _take_comment(result: ReadBack, mark: _Mark, known: Comment | None, unsigned: str) -> Comment:
    """Add the mark as a comment, or give a known one the place that it lacked. Return it."""
    annotation, anchor = mark
    if known is not None:
        result.known += 1
        if anchor.box_in and not known.anchor.box_in:
            result.design = change_comment(result.design, known.number, anchor=anchor)
        return known
    result.design = add_comment(
        result.design,
        anchor,
        annotation.author or unsigned,
        annotation.words,
        cloud=annotation.encloses,
        date=annotation.date,
        source=_source(annotation),
    )
    result.added += 1
    return result.design.review.comments[-1]


def _take_replies(
    result: ReadBack, comment: Comment, replies: Sequence[Annotation], unsigned: str
) -> None:
    """Add the replies that are new. A logged reply matches at most one in the file."""
    unclaimed = list(comment.replies)
    for reply in replies:
        source = _source(reply).rpartition("/")[0]  # a reply has no place of its own
        if same := next((each for each in unclaimed if _is_reply(each, reply, source)), None):
            unclaimed.remove(same)
            continue
        who = reply.author or unsigned
        result.design = reply_to(
            result.design, comment.number, who, reply.words, reply.date, source
        )
        result.replies += 1
        if reply.state not in _SATISFIED:
            _reopen(result, comment.number)


def _is_reply(logged: Reply, reply: Annotation, source: str) -> bool:
    """Return whether a logged reply is this one from the file."""
    if logged.source:
        return logged.source == source
    same_hand = reply.author in ("", logged.author) and reply.date in ("", logged.date)
    return same_hand and logged.text == reply.words


def _reopen(result: ReadBack, number: int) -> None:
    """Make a closed comment answered again, so that a checker's objection bars approval."""
    if comment_numbered(result.design, number).status == "closed":
        result.design = change_comment(result.design, number, status="answered")
        result.warnings.append(
            f"Comment {number} was closed, but it has a new reply, so it has been reopened."
        )

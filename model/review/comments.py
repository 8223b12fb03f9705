"""A checker's comments and clouds, and the replies to them."""

from typing import Any

from msgspec.structs import replace

from model.design import Design, Id, Item
from model.design.review import Anchor, Comment, Reply
from model.design.spans import span_of
from model.design.titles import span_text, title_of
from model.errors import InputError
from model.review.entries import require_text, today, with_review
from model.units import Position


def add_comment(
    design: Design,
    anchor: Anchor,
    author: str,
    text: str,
    *,
    cloud: bool = False,
    date: str | None = None,
    source: str = "",
) -> Design:
    """Return the design with a new comment, numbered after the last."""
    comments = design.review.comments
    comment = Comment(
        number=max((each.number for each in comments), default=0) + 1,
        author=require_text(author, "comment's author"),
        date=date or today(),
        text=require_text(text, "comment"),
        anchor=anchor,
        cloud=cloud,
        source=source,
    )
    return with_review(design, comments=(*comments, comment))


def reply_to(
    design: Design, number: int, author: str, text: str, date: str | None = None, source: str = ""
) -> Design:
    """Return the design with the reply added. An open comment becomes an answered one."""
    comment = comment_numbered(design, number)
    reply = Reply(
        author=require_text(author, "reply's author"),
        date=date or today(),
        text=require_text(text, "reply"),
        source=source,
    )
    status = "answered" if comment.status == "open" else comment.status
    return change_comment(design, number, replies=(*comment.replies, reply), status=status)


def change_comment(design: Design, number: int, **changed: Any) -> Design:
    """Return the design with those fields of the comment changed."""
    old = comment_numbered(design, number)
    comments = (replace(c, **changed) if c is old else c for c in design.review.comments)
    return with_review(design, comments=tuple(comments))


def delete_comment(design: Design, number: int) -> Design:
    """Return the design without the comment of that number."""
    gone = comment_numbered(design, number)
    return with_review(design, comments=tuple(c for c in design.review.comments if c is not gone))


def comment_numbered(design: Design, number: int) -> Comment:
    """Return the comment of that number, or raise InputError."""
    for comment in design.review.comments:
        if comment.number == number:
            return comment
    raise InputError(f"There is no comment {number}. `wayside comments list` gives their numbers.")


def anchor_on(design: Design, item: Item) -> Anchor:
    """Return an anchor that ties a comment to the object."""
    return Anchor(subject=item.id, label=title_of(design, item), span=span_of(design, item))


def object_id_of(subject: str) -> Id:
    """Return the id of the object that the subject is, or whose chart line or row it names."""
    return (
        subject.split("|")[1] if subject.startswith(("aspect|", "lamp-out|", "row|")) else subject
    )


def turnout_ids_of(subject: str) -> list[Id]:
    """Return the turnouts that lie reversed for the chart line that the subject names."""
    is_line = subject.startswith("aspect|")
    return [each for each in subject.split("|")[2].split(",") if each] if is_line else []


def subject_label(design: Design, subject: str) -> str:
    """Return words for a comment's subject, or "" if its object is gone.

    For example, `signal 222-2`, `signal 222-2, Approach` or `signal 222-2, Y/R with unit 1 out`.
    """
    item = design.by_id.get(object_id_of(subject))
    if item is None:
        return ""
    title = title_of(design, item)
    if item.id == subject:
        return title
    kind, _, middle, last = subject.split("|", 3)
    if kind == "row":
        return f"{title}, {middle}: {last}"
    if kind == "lamp-out":
        return f"{title}, {middle} with unit {last} out"
    names = (getattr(design.by_id.get(each), "name", "?") for each in turnout_ids_of(subject))
    switches = " ".join(f"{name}R" for name in names)
    return f"{title}, {last}" + (f" over {switches}" if switches else "")


def anchored_object(design: Design, anchor: Anchor) -> Item | None:
    """Return the object, or None if it was deleted, even if a distant one now has its id."""
    item = design.by_id.get(object_id_of(anchor.subject))
    if item is None or subject_label(design, anchor.subject) == anchor.label:
        return item
    span = span_of(design, item)
    if span is None or anchor.span is None:
        return item
    mile = 528_000
    return item if span[0] - mile <= anchor.span[1] and anchor.span[0] <= span[1] + mile else None


def anchor_span(design: Design, anchor: Anchor) -> tuple[Position, Position] | None:
    """Return where the anchor is now: a comment on an object follows the object."""
    item = anchored_object(design, anchor)
    return (span_of(design, item) if item else None) or anchor.span


def anchor_text(design: Design, anchor: Anchor) -> str:
    """Return words for what a comment is on and where, with `(removed)` if that is gone."""
    label = anchor.label
    if anchor.subject:
        there = anchored_object(design, anchor) is not None
        there = there and all(each in design.by_id for each in turnout_ids_of(anchor.subject))
        label = subject_label(design, anchor.subject) if there else f"{label} (removed)"
    return ", ".join(filter(None, (label, span_text(design, anchor_span(design, anchor)))))


def replies_text(comment: Comment) -> str:
    """Return the comment's replies, one to a line, each with its author and date."""
    return "\n".join(f"{each.author}, {each.date}: {each.text}" for each in comment.replies)

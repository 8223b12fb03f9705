"""Joins two designs of one railroad into one job, with a phase between them."""

import re

from msgspec.structs import replace

from model.design import Design, Id, IdSource, drop, put
from model.design.kinds import ID_ROLES, with_mapped
from model.design.review import Review
from model.errors import InputError
from model.phases import at_phase, phases_of, whole_job
from model.phases.managing import add_phase
from model.phases.work import objects_of, with_objects
from model.review.matching import Matching
from model.review.renumbering import with_line_numbers_of
from model.units import line_of


def joined(old: Design, new: Design, name: str, date: str = "", description: str = "") -> Design:
    """Return `old` with a further phase, after which the railroad is as `new` has it.

    The title block, standards and choices are those of `new`. Comments and waivers of both are
    kept, and the issues of `new` if it has any.
    """
    if new.staging:
        raise InputError("The later design has phases of its own. Finish or merge them first.")
    old = whole_job(old)
    new = with_line_numbers_of(new, old)
    _require_same_lines_and_standards(old, new)
    new = _with_ids_of(old, new)
    lines = {line.number: line for line in (*old.lines, *new.lines)}
    posts = (post for post in old.mileposts if line_of(post.position) not in new.lines_by_number)
    job = replace(
        old,
        line=new.line,
        lines=tuple(lines.values()),
        mileposts=(*new.mileposts, *posts),
        standards=tuple((old.standards_by_key | new.standards_by_key).values()),
        underlay=new.underlay or old.underlay,
        sheet_set=new.sheet_set,
        review=_both_reviews(old.review, new.review),
    )
    job = add_phase(job, name, date, description)
    job = at_phase(job, phases_of(job)[-1].name)
    return whole_job(with_objects(job, objects_of(new).values()))


def _require_same_lines_and_standards(old: Design, new: Design) -> None:
    """Raise InputError if the mileposts, directions or standards differ: phases share them."""
    for number in sorted(old.lines_by_number.keys() & new.lines_by_number.keys()):
        was, now = old.lines_by_number[number], new.lines_by_number[number]
        differences = {
            "mileposts": old.stationing.on(number).posts != new.stationing.on(number).posts,
            "standard": was.standard != now.standard,
            "timetable direction": was.increasing_direction != now.increasing_direction,
        }
        for what in (what for what, differs in differences.items() if differs):
            raise InputError(
                f"The two designs differ in the {what} of {new.line_title(number)}, which all "
                "phases share. Make them agree first; a territory can change the standard."
            )
    for key, standard in new.standards_by_key.items():
        if old.standards_by_key.get(key, standard) != standard:
            raise InputError(
                f"The two designs have different copies of the standard {key!r}, which all phases "
                "share. Give both the same one first."
            )


def _with_ids_of(old: Design, new: Design) -> Design:
    """Return `new` with the old id of each object that was there, and a fresh one for the rest."""
    ids: dict[Id, Id] = dict(Matching(old, new).old_ids)
    lines = {line.number: line.id for line in old.lines}
    ids |= {line.id: lines[line.number] for line in new.lines if line.number in lines}
    fresh = IdSource(put(old, *(item for item in new.items() if item.id not in old.by_id)))
    ids |= {item.id: fresh(type(item)) for item in new.items() if item.id not in ids}

    def new_id(key: Id) -> Id:
        return ids.get(key) or f"removed:{key}"

    def subject(text: str) -> str:
        """Return the subject with new ids. A chart line's has several, between bars and commas."""
        return ids.get(text) or re.sub(r"[^|,/]+", lambda part: ids.get(part[0], part[0]), text)

    items = [replace(with_mapped(i, new_id, *ID_ROLES), id=ids[i.id]) for i in new.items()]
    comments = tuple(
        replace(each, anchor=replace(each.anchor, subject=subject(each.anchor.subject)))
        for each in new.review.comments
    )
    waivers = tuple(replace(w, objects=tuple(map(subject, w.objects))) for w in new.review.waivers)
    review = replace(new.review, comments=comments, waivers=waivers)
    return replace(put(drop(new, new.by_id), *items), review=review)


def _both_reviews(old: Review, new: Review) -> Review:
    """Return both review records as one. A comment that is in both takes its newer state."""
    in_new = {(each.author, each.date, each.text) for each in new.comments}
    comments = list(new.comments)
    for each in old.comments:
        if (each.author, each.date, each.text) not in in_new:
            taken = {comment.number for comment in comments}
            comments.append(replace(each, number=max(taken) + 1) if each.number in taken else each)
    return Review(
        comments=tuple(sorted(comments, key=lambda comment: comment.number)),
        waivers=tuple(dict.fromkeys((*old.waivers, *new.waivers))),
        issues=new.issues or old.issues,
    )

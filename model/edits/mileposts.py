"""Changing the mileposts and their equations."""

from collections.abc import Iterable
from functools import partial

from msgspec.structs import replace

from model.design import Design, Item, Milepost, Stationing, put
from model.edits.descriptions import describe
from model.edits.queries import with_positions
from model.edits.shapes import keeping_ties
from model.errors import InputError
from model.phases import in_every_phase
from model.storage.validation import design_problems, milepost_problems
from model.units import Position, line_of


def set_mileposts(
    design: Design, posts: Iterable[Milepost], *, keep_mileposts: bool = False, line: int = 0
) -> Design:
    """Replace one line's mileposts.

    Objects stay where they are and so get new mileposts, or with `keep_mileposts` move to keep
    them.
    """
    stationing = Stationing(tuple(posts), line=line)
    if design.staging and keep_mileposts:
        restation = partial(set_mileposts, posts=stationing.posts, keep_mileposts=True, line=line)
        return in_every_phase(design, restation)
    if found := [problem for _, problem in milepost_problems(stationing.posts)]:
        raise InputError(*found)
    if stationing.posts == design.stationing.on(line).posts:
        return design
    others = (post for post in design.mileposts if line_of(post.position) != line)
    every = sorted((*others, *stationing.posts), key=lambda post: post.position)
    result = replace(design, mileposts=tuple(every))
    if not keep_mileposts:
        return result

    def restationed(loose: Design) -> Design:
        return put(loose, *(_restationed(design, item, stationing) for item in loose.items()))

    result = keeping_ties(result, (shape.id for shape in design.shapes), restationed)
    if found := design_problems(result):
        raise InputError(*found)
    return result


def _restationed(design: Design, item: Item, stationing: Stationing) -> Item:
    """Return the object moved so that it has the same mileposts under the new stationing."""

    def moved(position: Position) -> Position:
        mp = design.stationing.mp_at(position)
        places = stationing.positions_of(mp)
        if len(places) != 1:
            fault = "occur more than once" if places else "be skipped"
            raise InputError(
                f"MP {mp:.3f}, where {describe(design, [item.id])} is, would {fault}. "
                "Move that first, or let objects keep their distances."
            )
        return places[0]

    return with_positions(item, stationing.line, moved)


def with_equation(
    posts: Iterable[Milepost], back_mp: float, ahead_mp: float, line: int = 0
) -> list[Milepost]:
    """Return the posts with an equation among them. Those beyond it are renumbered to follow on."""
    stationing = Stationing(tuple(posts), line=line)
    position = stationing.position_of(back_mp)
    if back_mp == ahead_mp:
        raise InputError("The mileposts back and ahead are the same, so there is no equation.")
    step = ahead_mp - back_mp
    return [
        *(post for post in stationing.posts if post.position < position),
        Milepost(mp=back_mp, position=position),
        Milepost(mp=ahead_mp, position=position),
        *(
            replace(post, mp=round(post.mp + step, 6))
            for post in stationing.posts
            if post.position > position
        ),
    ]


def mile_length(back: Milepost, ahead: Milepost) -> Position | None:
    """Return the length of a mile between two posts, or None at an equation or out of order."""
    if back.position >= ahead.position or back.mp >= ahead.mp:
        return None
    return round((ahead.position - back.position) / (ahead.mp - back.mp))

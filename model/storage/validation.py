"""Finds what makes a design impossible to load or save. A dangling reference is only a finding."""

from collections import Counter
from collections.abc import Container, Iterator
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import astuple

from model.design import Design, Diamond, Item, Link, Milepost, Service, SpanItem, station_text
from model.design.drafting import POINT_COUNTS, Shape, SheetShape
from model.design.kinds import positions_of
from model.design.phases import Staging
from model.design.territories import standard_keys_in_use
from model.standards.standard import Standard
from model.standards.validation import standard_problems
from model.storage.bounds import bounds_of
from model.storage.limits import MAX_LINES, MAX_OBJECTS, MAX_POSITION, MAX_TEXT_LENGTH
from model.units import along_line, line_of


def design_problems(design: Design) -> list[str]:
    """Return a sentence for each thing that makes the design impossible to load or save."""
    items = list(design.items())
    if len(items) + len(design.mileposts) > MAX_OBJECTS:
        return [f"it has more than {MAX_OBJECTS:,} objects, the limit. Split the design."]
    return [
        *value_problems(design, "", "the design", design.lines_by_number),
        *identity_problems(items),
        *_line_problems(design, items),
        *_standard_problems(design),
    ]


def milepost_problems(posts: tuple[Milepost, ...]) -> Iterator[tuple[Milepost, str]]:
    """Yield each post that is out of sequence, and why. `posts` are in order of position."""
    at_one_place = Counter(post.position for post in posts)
    for back, ahead in pairwise(posts):
        if back.position < ahead.position and back.mp >= ahead.mp:
            yield (
                ahead,
                f"MP {ahead.mp:g} comes after MP {back.mp:g} but is not higher. Correct it, or "
                "give an equation: two posts at one distance, back then ahead.",
            )
        elif at_one_place.pop(ahead.position, 0) > 2:
            yield (
                ahead,
                f"more than two mileposts are at {station_text(ahead.position, 2)}. "
                "An equation has two: back, then ahead.",
            )


def _line_problems(design: Design, items: list[Item]) -> Iterator[str]:
    numbers = Counter(line.number for line in design.lines)
    for line in design.lines:
        if not 0 < line.number <= MAX_LINES or numbers[line.number] > 1:
            yield f"{_describe(line)} needs a number of its own, from 1 to {MAX_LINES:,}."
    for number in design.lines_by_number:
        yield from (problem for _, problem in milepost_problems(design.stationing.on(number).posts))
    for item in items:
        if len({*map(line_of, positions_of(item))}) > 1 and not isinstance(item, Link | Diamond):
            yield f"{_describe(item)} begins on one line and ends on another. Join two with a link."
        elif isinstance(item, Service) and item.line not in design.lines_by_number:
            yield f"{_describe(item)} runs on line {item.line}, which the design does not have."


def identity_problems(items: list[Item]) -> Iterator[str]:
    """Yield a problem for each repeated id, reversed span and wrong number of points."""
    for item_id, count in Counter(item.id for item in items).items():
        if count > 1:
            yield f"{count} objects have the id {item_id!r}. Give each its own."
    for item in items:
        if isinstance(item, SpanItem) and item.start > item.end:
            yield f"{_describe(item)} starts beyond its end. Swap the two."
        if isinstance(item, Shape | SheetShape):
            lists = (
                (item.positions, item.offsets_ft) if isinstance(item, Shape) else [item.points_in]
            )
            (least, most), counts = POINT_COUNTS[item.form], {len(each) for each in lists}
            if len(counts) > 1 or not least <= min(counts) <= most:
                yield f"{_describe(item)} has the wrong number of points for its form, {item.form}."


def _standard_problems(design: Design) -> Iterator[str]:
    for key, count in Counter(standard.key for standard in design.standards).items():
        if count > 1:
            yield f"it carries the standard {key!r} {count} times. Keep one copy."
    for standard in design.standards:
        yield from (
            f"in the standard {standard.key!r}, {each}" for each in standard_problems(standard)
        )
    used = set(standard_keys_in_use(design))
    for key in sorted(used - design.standards_by_key.keys()):
        yield f"it uses the standard {key!r} but carries no copy of it. Name one that it carries."


def value_problems(value: object, field: str, owner: str, lines: Container[int]) -> Iterator[str]:
    """Yield a problem for each number out of range, or text too long, anywhere in `value`."""
    if isinstance(value, str):
        if len(value) > MAX_TEXT_LENGTH and field != "drawing":  # which is packed
            yield f"{field} of {owner} is longer than {MAX_TEXT_LENGTH:,} characters. Shorten it."
    elif isinstance(value, (int, float)):
        low, high = bounds_of(field)
        if high == MAX_POSITION and isinstance(value, int) and line_of(value) in lines:
            value = along_line(value)
        if not low <= value <= high:
            yield f"{field} of {owner} is {value!s:.20}. It must be from {low:,} to {high:,}."
    elif isinstance(value, (tuple, dict)):
        for part in value.values() if isinstance(value, dict) else value:
            yield from value_problems(part, field, owner, lines)
    elif isinstance(value, Struct) and not isinstance(value, Standard | Staging):
        owner = _describe(value) if isinstance(value, Item) else field or owner
        for name, part in zip(value.__struct_fields__, astuple(value), strict=True):
            if part is not None:
                yield from value_problems(part, name, owner, lines)


def _describe(item: Item) -> str:
    name = getattr(item, "name", "")
    return f"{item.id:.60} ({name:.60})" if name else f"{item.id:.60}"

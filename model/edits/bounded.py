"""Keeps edits within what a design file can hold, so that every edited design can be saved."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from model.design import Design, Diamond, Item, Link, put
from model.design.kinds import lines_of
from model.errors import InputError
from model.storage.bounds import bounds_of
from model.storage.limits import MAX_MILES, MAX_POSITION, MAX_TEXT_LENGTH
from model.units import along_line, line_of


def put_checked(design: Design, *items: Item) -> Design:
    """Add or replace objects. Raise InputError if any value is out of its bounds."""
    for item in items:
        if not isinstance(item, Link | Diamond) and len(lines_of(item)) > 1:
            raise InputError("Both ends must be on one line. Only a link joins two lines.")
        for field, value, low, high in _bounded_values(item):
            if high == MAX_POSITION and value and line_of(value) in design.lines_by_number:
                value = along_line(value)
            if isinstance(value, str):
                if len(value) > MAX_TEXT_LENGTH and field != "drawing":  # which is packed
                    raise InputError(f"Text is limited to {MAX_TEXT_LENGTH:,} characters.")
            elif isinstance(value, int | float) and not low <= value <= high:
                if high == MAX_POSITION:
                    raise InputError(f"That is more than {MAX_MILES:,} miles out.")
                raise InputError(
                    f"{field} would be {value:g}. It must be from {low:,} to {high:,}."
                )
    return put(design, *items)


def _bounded_values(item: Item) -> Iterator[tuple[str, Any, float, float]]:
    """Yield each value with its field and bounds, and of a tuple each part."""
    for field, low, high in _bounds(type(item)):
        values = [getattr(item, field)]
        while values and isinstance(values[0], tuple):
            values = [part for value in values for part in value]
        yield from ((field, value, low, high) for value in values)


@cache
def _bounds(kind: type[Item]) -> list[tuple[str, float, float]]:
    return [(field, *bounds_of(field)) for field in kind.__struct_fields__]

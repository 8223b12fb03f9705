"""The basic operations that make a new design from an old one. Every edit is built on them."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from msgspec.structs import replace

from model.design.design import COLLECTIONS, Design
from model.design.item import Id, Item
from model.design.kinds import fields_with, values_with
from model.design.lines import Line
from model.standards.standard import Standard

_NUMBER = re.compile(r"-(\d{1,12})\b")


def empty_design(standard: Standard) -> Design:
    """Return a design with no objects, under that standard."""
    return Design(line=Line(standard=standard.key), standards=(standard,))


class IdSource:
    """Hands out ids that the design does not use, such as `signal-251`."""

    def __init__(self, design: Design) -> None:
        ids = " ".join((*design.by_id, *_referred_to(design)))
        self._last = max(map(int, _NUMBER.findall(ids)), default=0)

    def __call__(self, kind: type[Item]) -> Id:
        self._last += 1
        return f"{kind.__name__.lower()}-{self._last}"


def _referred_to(design: Design) -> Iterator[str]:
    """Yield the ids that may outlive their objects, so that no new object takes one over."""
    yield from design.staging.as_built if design.staging else ()
    yield from (comment.anchor.subject for comment in design.review.comments)
    for waiver in design.review.waivers:
        yield from waiver.objects
    for kind, field in COLLECTIONS.items():
        if fields_with(kind, "owner", "reference"):
            for item in getattr(design, field):
                yield from values_with(item, "owner", "reference")


def put(design: Design, *items: Item) -> Design:
    """Return the design with these objects added, or replacing those with the same ids."""
    by_field: dict[str, dict[Id, Item]] = {}
    for item in items:
        by_field.setdefault(COLLECTIONS[type(item)], {})[item.id] = item
    fields: dict[str, Any] = {}
    for field, changed in by_field.items():
        kept = [changed.pop(old.id, old) for old in getattr(design, field)]
        fields[field] = (*kept, *changed.values())
    edited = replace(design, **fields)
    if not any(by_field.values()):  # nothing is left over, so nothing was added
        edited.inherit_lookups(design, items)
    return edited


def drop(design: Design, ids: Iterable[Id]) -> Design:
    """Return the design without exactly these objects. Objects that depend on them stay."""
    gone = {item_id for item_id in ids if item_id in design.by_id}
    touched = {COLLECTIONS[type(design.by_id[item_id])] for item_id in gone}
    fields: dict[str, Any] = {
        field: tuple(item for item in getattr(design, field) if item.id not in gone)
        for field in touched
    }
    return replace(design, **fields)


def with_standard(design: Design, standard: Standard) -> Design:
    """Return the design carrying this standard, in place of any copy with the same key."""
    carried = {**design.standards_by_key, standard.key: standard}
    return replace(design, standards=tuple(carried.values()))

"""Deletes objects, and those that depend on them."""

from collections.abc import Iterable

from msgspec.structs import replace

from model.design import ControlPoint, Design, Id, Item, drop, put
from model.design.kinds import lines_of, values_with, with_mapped
from model.design.spans import spans_of
from model.edits.queries import items_with
from model.edits.reference_lines import forget_lines
from model.units import line_of


def delete(design: Design, ids: Iterable[Id]) -> Design:
    """Delete objects, with all that is on a deleted line or track.

    A deleted control point's members stay. An override that loses only a turnout stays too, as a
    finding, so that a disabled route does not come back unnoticed when the turnout is drawn again.
    """
    gone = set(ids) & design.by_id.keys()
    lines = {line.number for line in design.lines if line.id in gone}
    if lines:
        gone |= {item.id for item in design.items() if _goes_with(design, item, lines)}
    names = {(line_of(track.start), track.name) for track in design.tracks if track.id in gone}
    names -= {(line_of(track.start), track.name) for track in design.tracks if track.id not in gone}
    for item in items_with(design, "track name"):
        if any(
            (n, name) in names for n in lines_of(item) for name in values_with(item, "track name")
        ):
            gone.add(item.id)
    dependents = [
        (item.id, values_with(item, "track", "owner"))
        for item in items_with(design, "track", "owner")
    ]
    while more := {key for key, needs in dependents if not gone.isdisjoint(needs)} - gone:
        gone |= more
    design = drop(design, gone)
    released = [
        with_mapped(item, lambda _: None, "control point")
        for item in items_with(design, "control point")
        if not gone.isdisjoint(values_with(item, "control point"))
    ]
    released += (
        replace(c, start=None, end=None) for c in design.control_points if lines_of(c) & lines
    )
    design = put(design, *released)
    return forget_lines(design, lines) if lines else design


def _goes_with(design: Design, item: Item, lines: set[int]) -> bool:
    """Return whether deleting these lines deletes the object.

    A control point stays while it reaches any other line.
    """
    if isinstance(item, ControlPoint):
        reached = {line_of(low) for low, _ in spans_of(design, item)}
        return bool(reached) and reached <= lines
    return not lines.isdisjoint(lines_of(item))

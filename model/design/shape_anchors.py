"""Works out where a shape is on the plan, since the object that it follows may have moved."""

from collections.abc import Sequence
from typing import TypeAlias

from msgspec.structs import replace

from model.design.design import Design
from model.design.drafting import Drawn, Shape
from model.design.item import Item
from model.design.kinds import positions_of, track_attachments, values_with
from model.design.offsets import offset_at
from model.design.plant import ControlPoint, House, Signal, Track
from model.units import Position, along_line, from_feet, line_of, line_origin, to_feet

# A position, and an offset in feet.
PlanPoint: TypeAlias = tuple[Position, float]


def anchor_of(design: Design, item: Item | None) -> PlanPoint | None:
    """Return the point of an object that shapes follow, or None if they cannot follow it.

    They do not follow a track, whose ends move while the rest of it stays.
    """
    if item is None or isinstance(item, Track | Drawn):
        return None
    for track_id, at in track_attachments(item):
        track = design.find(Track, track_id)
        return at, offset_at(design, track, at) if track else 0
    positions = design.limits_of(item) if isinstance(item, ControlPoint) else positions_of(item)
    return (positions[0], next(iter(values_with(item, "offset")), 0)) if positions else None


def points_of(design: Design, shape: Shape) -> list[PlanPoint]:
    """Return a shape's points as drawn: moved with its object, or as stored if that is gone."""
    points = list(zip(shape.positions, shape.offsets_ft, strict=True))
    if shape.subject is None or shape.subject_at_ft is None:
        return points
    if (anchor := anchor_of(design, design.by_id.get(shape.subject))) is None:
        return points
    station_ft, offset_ft = shape.subject_at_ft
    by = anchor[0] - line_origin(line_of(shape.positions[0])) - from_feet(station_ft)
    return [(at + by, round(feet + anchor[1] - offset_ft, 3)) for at, feet in points]


def pointed_at(design: Design, shape: Shape) -> Signal | House | None:
    """Return the signal or house that a leader's arrow is exactly on, if any.

    Their symbols are drawn wherever there is room, so the arrow must go to the symbol.
    """
    subject = design.by_id.get(shape.subject or "") if shape.form == "leader" else None
    is_on_it = subject and points_of(design, shape)[0] == anchor_of(design, subject)
    return subject if is_on_it and isinstance(subject, Signal | House) else None


def placed_at(design: Design, shape: Shape, points: Sequence[PlanPoint]) -> Shape:
    """Return the shape at these points, following its object from where that object is now."""
    anchor = anchor_of(design, design.by_id.get(shape.subject or ""))
    return replace(
        shape,
        positions=tuple(at for at, _ in points),
        offsets_ft=tuple(feet for _, feet in points),
        subject=shape.subject if anchor else None,
        subject_at_ft=anchor and (to_feet(along_line(anchor[0])), anchor[1]),
    )


def settled(design: Design, shape: Shape) -> Shape:
    """Return the shape with its points stored as they are drawn."""
    return placed_at(design, shape, points_of(design, shape)) if shape.subject else shape

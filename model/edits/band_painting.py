"""Sets the grade, curvature or speed limit over a stretch, as painting its band does."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from msgspec.structs import replace

from model.design import Curve, Design, Grade, IdSource, SpanItem, SpeedLimit, drop
from model.design.plant import Side
from model.edits.bounded import put_checked
from model.edits.queries import ordered_ends
from model.errors import InputError
from model.units import Direction, Position

RowT = TypeVar("RowT", bound=SpanItem)


def paint_grade(design: Design, start: Position, end: Position, grade_pct: float | None) -> Design:
    """Set the grade over a stretch, or with None erase it."""
    start, end = ordered_ends(start, end)
    row = None if grade_pct is None else Grade(id="", start=start, end=end, grade_pct=grade_pct)
    return _paint(design, design.grades, start, end, row)


def paint_curve(
    design: Design, start: Position, end: Position, degree: float | None, hand: Side | None = None
) -> Design:
    """Set the degree of curve over a stretch, or with None or 0 make it tangent."""
    start, end = ordered_ends(start, end)
    if degree is not None and degree < 0:
        raise InputError("A degree of curve cannot be negative. Give its hand as left or right.")
    row = Curve(id="", start=start, end=end, degree=degree, hand=hand) if degree else None
    return _paint(design, design.curves, start, end, row)


def paint_speed(
    design: Design,
    start: Position,
    end: Position,
    passenger_mph: float | None,
    freight_mph: float | None = None,
    *,
    track: str = "",
    direction: Direction | None = None,
    reason: str = "",
) -> Design:
    """Set the speed limit over a stretch, or with neither speed erase it.

    It replaces only the limits for the same track and direction. Others still hold, if lower.
    """
    start, end = ordered_ends(start, end)
    if any(mph is not None and mph <= 0 for mph in (passenger_mph, freight_mph)):
        raise InputError("A speed must be more than 0 mph.")
    rows = [row for row in design.speeds if (row.track, row.direction) == (track, direction)]
    if passenger_mph is None and freight_mph is None:
        return _paint(design, rows, start, end, None)
    row = SpeedLimit(
        id="",
        start=start,
        end=end,
        passenger_mph=passenger_mph,
        freight_mph=freight_mph,
        track=track,
        direction=direction,
        reason=reason,
    )
    return _paint(design, rows, start, end, row)


def _paint(
    design: Design, rows: Iterable[RowT], start: Position, end: Position, new: RowT | None
) -> Design:
    """Cut the stretch out of `rows`, and put `new` there, merged with equal neighbors."""
    new_id: Callable[[type[RowT]], str] = IdSource(design)
    gone: list[str] = []
    kept: list[RowT] = []
    for row in rows:
        if row.end < start or row.start > end:
            continue
        if new is not None and replace(row, id=new.id, start=new.start, end=new.end) == new:
            # It has the same value, so the two become one.
            reach = {"start": min(row.start, new.start), "end": max(row.end, new.end)}
            gone += [row.id] if new.id else []
            new = replace(new, id=new.id or row.id, **reach)
            continue
        pieces = [replace(row, end=start)] if row.start < start else []
        if row.end > end:
            pieces.append(replace(row, id=new_id(type(row)) if pieces else row.id, start=end))
        kept += pieces
        gone += [] if pieces else [row.id]
    if new is not None:
        kept.append(replace(new, id=new.id or new_id(type(new))))
    return put_checked(drop(design, gone), *kept)

"""Finds the exact point, along the line and across it, that a shape's point is near."""

from collections.abc import Container, Iterator
from math import hypot

from model.design import Id, Shape
from model.design.shape_anchors import PlanPoint, anchor_of, points_of
from model.design.titles import noun_of
from widgets.canvas.canvas import Canvas
from widgets.canvas.figure_context import FigureContext
from widgets.canvas.input_handler import Pointer
from widgets.drafting.points import REACH_PX, snap_points
from widgets.tools.snapping import Snap, snap

_TRACK_PX = 5


def snap_point(
    canvas: Canvas, pointer: Pointer, last: PlanPoint | None = None, ignoring: Container[Id] = ()
) -> tuple[Snap, float]:
    """Return the place and the offset. With Shift, it is level with `last` or abreast of it."""
    view = canvas.viewport
    along, offset_ft = snap(canvas, pointer)._replace(offset_ft=None), round(pointer.offset_ft, 1)
    if canvas.options.snap and not pointer.ctrl:

        def away_px(target: Snap) -> float:
            across = view.y(target.offset_ft or 0) - pointer.y
            return hypot(view.x(target.position) - pointer.x, across)

        nearest = min(_targets(canvas, pointer, ignoring), key=away_px, default=None)
        if nearest and away_px(nearest) <= REACH_PX:
            along, offset_ft = nearest, nearest.offset_ft or 0
        else:
            tracks = FigureContext(canvas.committed_index, view).offsets_at(along.position)
            on_track = (feet for feet in tracks if abs(view.y(feet) - pointer.y) <= _TRACK_PX)
            offset_ft = next(on_track, round(pointer.offset_ft))
    if pointer.shift and last is not None:
        if abs(view.x(last[0]) - pointer.x) >= abs(view.y(last[1]) - pointer.y):
            return along._replace(offset_ft=None), last[1]
        return Snap(last[0]), offset_ft
    return along, offset_ft


def object_under(canvas: Canvas, x: float, y: float) -> Id | None:
    """Return the object there that a shape could follow."""
    design, kinds = canvas.session.committed, set()
    for key in canvas.scene.figures:
        if (item := design.by_id.get(key)) and type(item) not in kinds and anchor_of(design, item):
            kinds.add(type(item))
    return canvas.scene.pick(x, y, tuple(kinds))


def _targets(canvas: Canvas, pointer: Pointer, ignoring: Container[Id]) -> Iterator[Snap]:
    """Yield the points of the shapes and objects near the mouse that it can snap to."""
    design = canvas.session.committed
    for figure in canvas.scene.figures_within((pointer.x - REACH_PX, pointer.x + REACH_PX)):
        item = None if figure.id in ignoring else design.by_id.get(figure.id)
        if isinstance(item, Shape):
            for (at, feet), kind in snap_points(item.form, points_of(design, item)):
                yield Snap(round(at), kind, feet)
        elif item and (anchor := anchor_of(design, item)):
            yield Snap(anchor[0], noun_of(item), anchor[1])

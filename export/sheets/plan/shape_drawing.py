"""The shapes that a designer drew on the plan."""

import math

from msgspec.structs import replace

from export.drawing.font import text_width
from export.drawing.geometry import bounds_of, moved_text
from export.drawing.primitives import Align, Insert, Point, Primitive, Text
from export.drawing.segments import nearest_point
from export.drawing.shape_primitives import marked_up, shape_primitives
from export.drawing.sheet import Box
from export.drawing.sheet_labels import LabelLine, spots_around
from export.drawing.turned import TurnedDrafter
from export.sheets.plan.plan_strip import PlanStrip
from export.sheets.plan.plan_view import PlanView
from model.design import Shape
from model.design.shape_anchors import PlanPoint, pointed_at, points_of
from model.units import to_feet

_TURNED_BACK_IN = 0.3
_OPPOSITE: dict[Align, Align] = {"left": "right", "center": "center", "right": "left"}


def draw_shapes(strip: PlanStrip) -> None:
    """Draw the designer's shapes.

    Lines are cut at the match lines. Anything else is drawn whole, on the sheet of its first point.
    """
    view, work, drafter = strip.view, strip.work, strip.drafter
    design, library = work.analysis.design, strip.library
    room = view.field._replace(left=view.left - 1e-6, right=view.right + 1e-6)
    upside_down = isinstance(drafter, TurnedDrafter) and math.cos(math.radians(drafter.angle)) < 0
    for shape in work.of(Shape):
        points = [_on_paper(view, point) for point in points_of(design, shape)]
        if shape.form == "leader":
            if not room.left <= points[0][0] <= room.right:
                continue
            points = _kept_on_sheet(shape, points, room)
            subject = None if work.removed else pointed_at(design, shape)
            if subject and (box := drafter.symbol_box(subject.id)):
                points[0] = nearest_point(box, points[1])
        if upside_down and shape.form != "cell":
            shape = replace(shape, text="\n".join(reversed(shape.text.splitlines())))
        items = shape_primitives(shape, points, library.cells, room)
        if upside_down:
            items = [_turned_over(item) for item in items]
        if items and (mark := work.mark(shape)):
            items = marked_up(items, mark[0], library)
            box = bounds_of(items[-1:] if isinstance(items[-1], Text | Insert) else items)
            strip.label(shape, mark[0], [LabelLine("")], spots_around(box, 0.04), None, main=False)
        drafter.add_outlines(items, strip.subject(shape))


def _on_paper(view: PlanView, point: PlanPoint) -> Point:
    """Return where a point falls, even beyond the ends of the sheet."""
    position, offset_ft = point
    beyond = position - max(view.start, min(position, view.end))
    return view.x(position) + to_feet(beyond) / view.feet_per_inch, view.y(offset_ft)


def _kept_on_sheet(leader: Shape, points: list[Point], room: Box) -> list[Point]:
    """Return a leader's points, shortened or turned back until its text is within the room."""
    *before, (x, y) = [(min(max(x, room.left), room.right), y) for x, y in points]
    height, from_x = leader.text_height_in, before[-1][0]
    width = height + max((text_width(line, height) for line in leader.text.splitlines()), default=0)
    if x >= from_x and x + width > room.right:
        x = room.right - width if room.right - width > from_x else from_x - _TURNED_BACK_IN
    elif x < from_x and x - width < room.left:
        x = room.left + width if room.left + width < from_x else from_x + _TURNED_BACK_IN
    return [*before, (min(max(x, room.left), room.right), y)]


def _turned_over(item: Primitive) -> Primitive:
    """Return text turned half round, in the same place."""
    if not isinstance(item, Text):
        return item
    level = replace(item, at=(0, item.height), rotation=180, align=_OPPOSITE[item.align])
    return moved_text(level, *item.at, item.rotation)

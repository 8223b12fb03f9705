"""The primitives of a drawn shape, for the canvas and the sheets alike."""

import cmath
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise

from msgspec.structs import replace

from export.drawing import font, layers, symbols
from export.drawing.geometry import arc_points, bounds, bounds_of, corners, moved_all, on_layer
from export.drawing.primitives import (
    BY_BLOCK,
    Align,
    Arc,
    Circle,
    Insert,
    Layer,
    Point,
    Polyline,
    Primitive,
    Text,
)
from export.drawing.segments import along
from export.drawing.sheet import Box
from export.drawing.symbols.cell_symbols import CellSymbol, Library
from model.design.drafting import DRAFTING_LAYER, Drawn, LineType

DASHES: dict[LineType, tuple[float, ...]] = {
    "solid": (),
    "dashed": layers.DASHED,
    "dotted": (0.012, 0.03),
    "center": layers.CENTER,
    "phantom": layers.PHANTOM,
}
EVERYWHERE = Box(-math.inf, -math.inf, math.inf, math.inf)
_FLATTEST_ARC = 100  # its radius, in chords; a flatter one is drawn straight


class ShapeLayer(Layer, frozen=True, gc=False):
    """A layer with the weight and line type of one shape, which others on it need not share."""


def shape_primitives(
    shape: Drawn, points: Sequence[Point], cells: Mapping[str, CellSymbol], room: Box = EVERYWHERE
) -> list[Primitive]:
    """Return what draws a shape whose points fall there on the paper.

    Lines are cut off at the edges of `room`. Text or a cell is drawn only if its point is inside,
    and then whole, moved in from the edge if need be.
    """
    pen = _pen(shape.layer, shape.weight_mm, shape.line_type)
    items = list(_clipped(_outline(shape, pen, points), room)) if len(points) > 1 else []
    if shape.form == "leader" and room.contains(points[0]):
        turn = math.degrees(cmath.phase(complex(*points[0]) - complex(*points[1])))
        items.append(Insert(_pen(shape.layer, 0.13, "solid"), symbols.ARROW, points[0], turn))
    if shape.form in ("leader", "text", "cell") and room.contains(points[-1]):
        items += _moved_inside(_lettering(shape, points, cells), room)
    return items


def marked_up(items: Iterable[Primitive], layer: Layer, library: Library) -> list[Primitive]:
    """Return a shape's primitives on the layer of new or removed work, with their own dashes."""
    return [
        library.marked(on_layer(item, replace(layer, dashes=item.layer.dashes))) for item in items
    ]


def outline_points(item: Polyline | Circle | Arc, within_in: float = 0.002) -> tuple[Point, ...]:
    """Return the points of an open polyline that follows the item to within `within_in`."""
    if isinstance(item, Polyline):
        return item.points + item.points[:1] * item.closed
    return arc_points(item, min(max(math.degrees(math.sqrt(8 * within_in / item.radius)), 0.5), 45))


@lru_cache(maxsize=1024)
def _pen(layer: str, weight_mm: float, line_type: LineType) -> ShapeLayer:
    """Return the layer that gives a shape its weight and line type."""
    name = layer.strip()
    name = DRAFTING_LAYER if name in ("", BY_BLOCK.name) else name
    return ShapeLayer(name, weight_mm, dashes=DASHES[line_type])


def _outline(shape: Drawn, pen: ShapeLayer, points: Sequence[Point]) -> Polyline | Circle | Arc:
    """Return the line, rectangle, circle or arc that a shape's points define."""
    if shape.form == "rectangle":
        return Polyline(pen, corners(Box(*points[0], *points[1])), True)
    if shape.form == "circle" and points[0] != points[1]:
        return Circle(pen, points[0], math.dist(points[0], points[1]))
    if shape.form == "arc" and len(points) == 3 and (arc := _arc_through(pen, points)):
        return arc
    if shape.form == "polyline" and len(points) > 3 and points[0] == points[-1]:
        return Polyline(pen, tuple(points[:-1]), True)
    return Polyline(pen, tuple(points))


def _arc_through(pen: ShapeLayer, points: Sequence[Point]) -> Arc | None:
    """Return the arc through three points, or None if they are nearly in line."""
    start, middle, end = (complex(*point) for point in points)
    a, b = middle - start, end - start
    turn = (a.conjugate() * b).imag  # positive if the arc runs counterclockwise
    if abs(a) * abs(b) * abs(a - b) >= 2 * abs(turn) * _FLATTEST_ARC * max(abs(a), abs(b)):
        return None
    center = start + (abs(a) ** 2 * b - abs(b) ** 2 * a) / (2j * turn)
    ends = [math.degrees(cmath.phase(at - center)) % 360 for at in (start, end)]
    first, last = ends if turn > 0 else ends[::-1]
    return Arc(pen, (center.real, center.imag), abs(start - center), first, last)


def _lettering(
    shape: Drawn, points: Sequence[Point], cells: Mapping[str, CellSymbol]
) -> list[Primitive]:
    """Return the shape's cell or its lines of text. A cell that is missing shows as its name."""
    pen, (x, y) = _pen(shape.layer, shape.weight_mm, "solid"), points[-1]
    lines, height = shape.text.splitlines(), shape.text_height_in
    if shape.form == "cell":
        if cell := cells.get(shape.cell):
            return [cell.placed(pen, (x, y), shape.rotation_deg, shape.cell_scale, lines)]
        lines = [f"? {shape.cell}"]
    align: Align = shape.align
    if shape.form == "leader":
        side = 1 if x >= points[-2][0] else -1
        align, x, y = "left" if side > 0 else "right", x + side * height / 2, y - height / 2
    down = cmath.rect(height * font.LINE_PITCH, math.radians(shape.rotation_deg - 90))
    return [
        Text(pen, words, (x + n * down.real, y + n * down.imag), height, align, shape.rotation_deg)
        for n, line in enumerate(lines)
        if (words := font.printable(line)).strip()
    ]


def _moved_inside(items: list[Primitive], room: Box) -> list[Primitive]:
    """Return the items moved together by the least that brings them into `room`."""
    if not items or room.height == math.inf:
        return items
    box = bounds_of(items)
    dx = max(room.left - box.left, min(0, room.right - box.right))
    dy = min(room.top - box.top, max(0, room.bottom - box.bottom))
    return moved_all(items, dx, dy) if dx or dy else items


def _clipped(item: Polyline | Circle | Arc, room: Box) -> Iterator[Primitive]:
    """Yield the item, or if it leaves the room, the pieces of it that are inside."""
    if isinstance(item, Polyline):
        extremes = item.points
    else:
        (x, y), radius = item.center, item.radius
        extremes = (x - radius, y - radius), (x + radius, y + radius)
    if all(room.contains(point) for point in extremes) or (
        isinstance(item, Arc) and all(room.contains(point) for point in corners(bounds(item)))
    ):
        yield item
        return
    pieces: list[list[Point]] = []
    for start, end in pairwise(outline_points(item)):
        if part := _part_inside(start, end, room):
            if pieces and pieces[-1][-1] == part[0]:
                pieces[-1].append(part[1])
            else:
                pieces.append(list(part))
    yield from (Polyline(item.layer, tuple(piece)) for piece in pieces)


def _part_inside(start: Point, end: Point, room: Box) -> tuple[Point, Point] | None:
    """Return the part of a straight line that lies in a box, or None."""
    enter, leave = 0.0, 1.0
    for axis in (0, 1):
        low, high = room[axis] - start[axis], room[axis + 2] - start[axis]
        if run := end[axis] - start[axis]:
            one, other = sorted((low / run, high / run))
            enter, leave = max(enter, one), min(leave, other)
        elif not low <= 0 <= high:
            return None
    if enter >= leave:
        return None
    return along(start, end, enter), end if leave == 1 else along(start, end, leave)

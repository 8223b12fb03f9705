"""Measuring, moving and building primitives."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from msgspec.structs import replace

from export.drawing import font
from export.drawing.primitives import (
    BY_BLOCK,
    Arc,
    Block,
    Circle,
    Color,
    Insert,
    Layer,
    Point,
    Polyline,
    Primitive,
    Text,
)
from export.drawing.sheet import Box

ALIGN_SHARE = {"left": 0.0, "center": 0.5, "right": 1.0}  # of the width, left of the anchor
_TAILS = frozenset("gjpqyQ,;()[]{}|_@$")
_block_bounds: dict[tuple[str, float], Box] = {}


def line(layer: Layer, x1: float, y1: float, x2: float, y2: float) -> Polyline:
    """Return a straight line between two points."""
    return Polyline(layer, ((x1, y1), (x2, y2)))


def corners(box: Box) -> tuple[Point, ...]:
    """Return a box's corners, counterclockwise from the lower left."""
    left, bottom, right, top = box
    return (left, bottom), (right, bottom), (right, top), (left, top)


def rectangle(layer: Layer, box: Box, fill: Color | None = None) -> Polyline:
    """Return the outline of a box, filled if a color is given."""
    return Polyline(layer, corners(box), True, fill)


def grown(box: Box, margin: float) -> Box:
    """Return the box enlarged by a margin on every side. A negative margin shrinks it."""
    return Box(box.left - margin, box.bottom - margin, box.right + margin, box.top + margin)


def shifted(box: Box, dx: float, dy: float) -> Box:
    """Return the box moved across and up."""
    return Box(box.left + dx, box.bottom + dy, box.right + dx, box.top + dy)


def box_around(points: Iterable[Point]) -> Box:
    """Return the smallest box that holds the points."""
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def union(boxes: Iterable[Box]) -> Box:
    """Return the box around these boxes, or an empty one at the origin if there are none."""
    sides = list(zip(*boxes, strict=True))
    if not sides:
        return Box(0, 0, 0, 0)
    return Box(min(sides[0]), min(sides[1]), max(sides[2]), max(sides[3]))


def encloses(outer: Box, inner: Box, slack: float = 1e-6) -> bool:
    """Return whether `inner` lies wholly within `outer`, give or take `slack`."""
    return (
        outer.left - slack <= inner.left
        and outer.bottom - slack <= inner.bottom
        and inner.right <= outer.right + slack
        and inner.top <= outer.top + slack
    )


def meets(one: Box, other: Box) -> bool:
    """Return whether two boxes overlap or touch."""
    return (
        one.left <= other.right
        and other.left <= one.right
        and one.bottom <= other.top
        and other.bottom <= one.top
    )


def _placed(points: Iterable[Point], at: Point, rotation: float, scale: float) -> tuple[Point, ...]:
    """Return the points scaled and rotated about the origin, and then moved by `at`."""
    angle = math.radians(rotation)
    cos, sin = scale * math.cos(angle), scale * math.sin(angle)
    return tuple([(at[0] + x * cos - y * sin, at[1] + x * sin + y * cos) for x, y in points])


def _upright_box(text: Text, x: float, y: float) -> Box:
    """Return the box around the text if it stood unrotated at this point."""
    width = font.text_width(text.text, text.height)
    left = x - width * ALIGN_SHARE[text.align]
    plain = text.text.isascii()
    below = 0 if plain and _TAILS.isdisjoint(text.text) else font.DESCENT
    above = 1 if plain or not any(c > "~" and c.isalpha() for c in text.text) else font.ACCENT_TOP
    return Box(left, y - below * text.height, left + width, y + above * text.height)


def text_corners(text: Text) -> tuple[Point, ...]:
    """Return the corners of the rectangle around the text, with its descenders and accents."""
    return _placed(corners(_upright_box(text, 0, 0)), text.at, text.rotation, 1)


def sweep_of(arc: Arc | Circle) -> tuple[float, float]:
    """Return the angle at which an arc or a circle starts, and the angle that it spans."""
    if isinstance(arc, Circle):
        return 0, 360
    return arc.start_angle, (arc.end_angle - arc.start_angle) % 360 or 360


def arc_points(arc: Arc | Circle, step_degrees: float = 15) -> tuple[Point, ...]:
    """Return points along an arc or a circle, at most `step_degrees` apart."""
    start, sweep = sweep_of(arc)
    count = math.ceil(sweep / step_degrees)
    angles = (math.radians(start + sweep * n / count) for n in range(count + 1))
    return _placed(((math.cos(a), math.sin(a)) for a in angles), arc.center, 0, arc.radius)


def block_bounds(block: Block, rotation: float = 0) -> Box:
    """Return the box around a block that is rotated about its origin."""
    key = (block.name, rotation)
    if key not in _block_bounds:
        _block_bounds[key] = bounds_of(moved(item, 0, 0, rotation) for item in block.items)
    return _block_bounds[key]


def bounds(item: Primitive) -> Box:
    """Return the box around one primitive."""
    if isinstance(item, Text):
        return box_around(text_corners(item)) if item.rotation else _upright_box(item, *item.at)
    if isinstance(item, Polyline):
        return box_around(item.points)
    if isinstance(item, Circle):
        return grown(Box(*item.center, *item.center), item.radius)
    if isinstance(item, Arc):
        return box_around(arc_points(item))
    left, bottom, right, top = block_bounds(item.block, item.rotation)
    (x, y), scale = item.at, item.scale
    box = Box(x + left * scale, y + bottom * scale, x + right * scale, y + top * scale)
    if item.attributes:
        return union(chain([box], (bounds(field.text) for field in item.attributes)))
    return box


def bounds_of(items: Iterable[Primitive]) -> Box:
    """Return the box around all of these primitives."""
    return union(map(bounds, items))


def moved(
    item: Primitive, dx: float, dy: float, rotation: float = 0, scale: float = 1
) -> Primitive:
    """Return the item scaled and rotated about the origin, and then moved."""
    if isinstance(item, Polyline):
        return replace(item, points=_placed(item.points, (dx, dy), rotation, scale))
    if isinstance(item, Text):
        return moved_text(item, dx, dy, rotation, scale)
    if isinstance(item, Insert):
        (at,) = _placed([item.at], (dx, dy), rotation, scale)
        fields = tuple(
            replace(field, text=moved_text(field.text, dx, dy, rotation, scale))
            for field in item.attributes
        )
        turned = (item.rotation + rotation) % 360
        return Insert(item.layer, item.block, at, turned, item.scale * scale, fields)
    (center,) = _placed([item.center], (dx, dy), rotation, scale)
    if isinstance(item, Circle):
        return replace(item, center=center, radius=item.radius * scale)
    start, end = item.start_angle + rotation, item.end_angle + rotation
    return Arc(item.layer, center, item.radius * scale, start % 360, end % 360)


def moved_text(text: Text, dx: float, dy: float, rotation: float = 0, scale: float = 1) -> Text:
    """Return the text scaled and rotated about the origin, and then moved."""
    (at,) = _placed([text.at], (dx, dy), rotation, scale)
    turned = (text.rotation + rotation) % 360
    return Text(text.layer, text.text, at, text.height * scale, text.align, turned)


def moved_all(
    items: Iterable[Primitive], dx: float, dy: float, rotation: float = 0, scale: float = 1
) -> list[Primitive]:
    """Return the items scaled and rotated about the origin, and then moved."""
    return [moved(item, dx, dy, rotation, scale) for item in items]


def on_layer(item: Primitive, layer: Layer) -> Primitive:
    """Return the same item on another layer, as for new or removed work."""
    if isinstance(item, Insert) and item.attributes:
        fields = tuple(replace(a, text=replace(a.text, layer=layer)) for a in item.attributes)
        return replace(item, layer=layer, attributes=fields)
    return replace(item, layer=layer)


def exploded(items: Iterable[Primitive]) -> Iterator[Polyline | Circle | Arc | Text]:
    """Yield the items with each insert replaced by what it draws, attributes included."""
    for item in items:
        if not isinstance(item, Insert):
            yield item
            continue
        for part in item.block.items:
            placed = moved(part, *item.at, item.rotation, item.scale)
            yield from exploded(
                [on_layer(placed, item.layer) if part.layer == BY_BLOCK else placed]
            )
        yield from (field.text for field in item.attributes)


def with_plain_attributes(items: Iterable[Primitive]) -> list[Primitive]:
    """Return the items, with each insert's attributes as plain text after it."""
    plain: list[Primitive] = []
    for item in items:
        if type(item) is Insert and item.attributes:
            plain += [replace(item, attributes=()), *(field.text for field in item.attributes)]
        else:
            plain.append(item)
    return plain


def texts_of(items: Sequence[Primitive]) -> list[str]:
    """Return every string that the items show, in drawing order."""
    return [item.text for item in exploded(items) if isinstance(item, Text)]

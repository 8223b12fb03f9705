"""What every drawing is made of. The canvas, the DXF writer and the PDF writer replay these.

Lengths are inches on an 11 x 17 sheet, with y up. Angles are degrees, counterclockwise.
"""

from typing import Literal, TypeAlias

import msgspec

Point: TypeAlias = tuple[float, float]
Color: TypeAlias = tuple[int, int, int]
Align: TypeAlias = Literal["left", "center", "right"]

MIN_TEXT_HEIGHT = 0.07


class Layer(msgspec.Struct, frozen=True, gc=False):
    """A named layer, which sets the color, weight and line type of what is on it."""

    name: str
    weight_mm: float = 0.25
    color: Color = (0, 0, 0)
    dashes: tuple[float, ...] = ()  # dash and gap lengths in turn


BY_BLOCK = Layer("0")
# A fill of this color stands for the color of the layer, so that it follows markup and themes.
INK: Color = (0, 0, 0)
WHITE: Color = (255, 255, 255)


class Polyline(msgspec.Struct, frozen=True, gc=False):
    """Straight segments through points. It may be closed, and filled."""

    layer: Layer
    points: tuple[Point, ...]
    closed: bool = False
    fill: Color | None = None


class Circle(msgspec.Struct, frozen=True, gc=False):
    """A circle, which may be filled."""

    layer: Layer
    center: Point
    radius: float
    fill: Color | None = None


class Arc(msgspec.Struct, frozen=True, gc=False):
    """A circular arc, counterclockwise from `start_angle` to `end_angle`."""

    layer: Layer
    center: Point
    radius: float
    start_angle: float
    end_angle: float


class Text(msgspec.Struct, frozen=True, gc=False):
    """One line of literal text. `at` is on its baseline, and `height` is that of a capital."""

    layer: Layer
    text: str
    at: Point
    height: float = MIN_TEXT_HEIGHT
    align: Align = "left"
    rotation: float = 0


class Block(msgspec.Struct, frozen=True, gc=False):
    """A symbol, drawn about its own origin. One name always means one shape."""

    name: str
    items: tuple["Primitive", ...]
    cad_name: str = ""  # what a DXF file calls it, if not `name`


class Attribute(msgspec.Struct, frozen=True, gc=False):
    """A named field of a placed block. Its text is in the coordinates of the sheet."""

    tag: str
    text: Text
    whole: str = ""  # the value, where `text` has room for only a part of it


class Insert(msgspec.Struct, frozen=True, gc=False):
    """A block placed. As in CAD, its items on the layer BY_BLOCK take the insert's layer."""

    layer: Layer
    block: Block
    at: Point
    rotation: float = 0
    scale: float = 1
    attributes: tuple[Attribute, ...] = ()


Primitive: TypeAlias = Polyline | Circle | Arc | Text | Insert

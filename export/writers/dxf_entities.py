"""Primitives as DXF entities.

ezdxf makes the document: its header, tables, blocks and layout. The seven kinds of entity that
fill it are written here as text, which is many times quicker than building an object for each.
"""

import math
from collections.abc import Callable, Iterable

from msgspec.structs import replace

from export.drawing import font
from export.drawing.geometry import ALIGN_SHARE
from export.drawing.primitives import (
    INK,
    WHITE,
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
from export.writers.dxf_names import attribute_tag, escaped_text, split_text

TEXT_STYLE = "WAYSIDE"
_OFF_WHITE = (250, 250, 250)
_JUSTIFY = {"center": 1, "right": 2}


def true_color(color: Color) -> int:
    """Return a color as DXF's integer. White is dimmed, as CAD programs plot it black."""
    red, green, blue = _OFF_WHITE if color == WHITE else color
    return red << 16 | green << 8 | blue


def _start_of(text: Text, skipped: str = "") -> Point:
    """Return where the text begins on its baseline, or what follows its first words."""
    back = ALIGN_SHARE[text.align] * font.text_width(text.text, text.height)
    run, angle = font.text_width(skipped, text.height) - back, math.radians(text.rotation)
    return text.at[0] + run * math.cos(angle), text.at[1] + run * math.sin(angle)


def _in_pieces(text: Text) -> list[Text]:
    """Return the text as several, end to end, if it is too long for one string."""
    parts = split_text(text.text)
    if len(parts) == 1:
        return [text]
    return [
        replace(text, text=part, at=_start_of(text, "".join(parts[:n])), align="left")
        for n, part in enumerate(parts)
    ]


class EntityWriter:
    """Writes primitives as the text of DXF entities.

    `layer_tags` gives the layer tags and color tags for a layer, and `block_name` a block's name.
    """

    def __init__(
        self,
        zoom: int,
        first_handle: int,
        layer_tags: Callable[[Layer], tuple[str, str]],
        block_name: Callable[[Block], str],
    ) -> None:
        self._zoom = zoom
        self.next_handle = first_handle
        self._layer_tags = layer_tags
        self._block_name = block_name

    def entities(self, items: Iterable[Primitive], owner: str) -> str:
        """Return the entities for these items. `owner` is the handle of their block or space."""
        parts = []
        for item in items:
            if isinstance(item, Text):
                for piece in _in_pieces(item) if item.text.strip() else ():
                    head = self._head("TEXT", item.layer, owner)
                    parts.append(f"{head}{self._text(piece)}100\nAcDbText\n")
            elif isinstance(item, Polyline):
                parts.append(self._polyline(item, owner))
            elif isinstance(item, Insert):
                parts.append(self._insert(item, owner))
            else:
                parts.append(self._round(item, owner))
        return "".join(parts)

    def attribute_definition(self, tag: str, text: Text, owner: str) -> str:
        """Return the ATTDEF entity for one attribute of a block."""
        name = attribute_tag(tag)
        head = self._head("ATTDEF", text.layer, owner)
        definition = f"100\nAcDbAttributeDefinition\n  3\n{name}\n  2\n{name}\n 70\n0\n"
        return head + self._text(text) + definition

    def _head(self, kind: str, layer: Layer, owner: str, fill: Color = INK) -> str:
        """Return the tags that begin an entity, with the next handle."""
        ids = f"  5\n{self.next_handle:X}\n330\n{owner}\n"
        self.next_handle += 1
        tags, color = self._layer_tags(layer)
        if fill != INK:
            color = f"420\n{true_color(fill)}\n"
        return f"  0\n{kind}\n{ids}100\nAcDbEntity\n{tags}{color}"

    def _xy(self, point: Point, code: int = 10) -> str:
        return f" {code}\n{point[0] * self._zoom:.5f}\n {code + 10}\n{point[1] * self._zoom:.5f}\n"

    def _xyz(self, point: Point, code: int = 10) -> str:
        return f"{self._xy(point, code)} {code + 20}\n0.0\n"

    def _text(self, text: Text) -> str:
        """Return a text's tags, with both its start and its anchor, as programs differ."""
        start, anchor = text.at, ""
        if text.align != "left":
            start = _start_of(text)
            anchor = f" 72\n{_JUSTIFY[text.align]}\n{self._xyz(text.at, 11)}"
        turned = f" 50\n{text.rotation:.4f}\n" if text.rotation else ""
        return (
            f"100\nAcDbText\n{self._xyz(start)} 40\n{text.height * self._zoom:.5f}\n"
            f"  1\n{escaped_text(text.text)}\n{turned}  7\n{TEXT_STYLE}\n{anchor}"
        )

    def _polyline(self, item: Polyline, owner: str) -> str:
        points = item.points
        if len(points) < 2:
            return ""
        if len(points) == 2:
            head = self._head("LINE", item.layer, owner)
            return f"{head}100\nAcDbLine\n{self._xyz(points[0])}{self._xyz(points[1], 11)}"
        vertices = "".join([self._xy(point) for point in points])
        fill = self._hatch(item, f" 72\n0\n 73\n1\n 93\n{len(points)}\n{vertices}", owner)
        flags = 128 | (item.closed or item.fill is not None)  # 128 runs dashes round corners
        head = self._head("LWPOLYLINE", item.layer, owner)
        return f"{fill}{head}100\nAcDbPolyline\n 90\n{len(points)}\n 70\n{flags}\n{vertices}"

    def _round(self, item: Circle | Arc, owner: str) -> str:
        """Return the entities for a circle or an arc."""
        circle = f"100\nAcDbCircle\n{self._xyz(item.center)} 40\n{item.radius * self._zoom:.5f}\n"
        if isinstance(item, Arc):
            angles = f" 50\n{item.start_angle:.4f}\n 51\n{item.end_angle:.4f}\n"
            return f"{self._head('ARC', item.layer, owner)}{circle}100\nAcDbArc\n{angles}"
        x, y = item.center
        halves = "".join(f"{self._xy((x + dx, y))} 42\n1.0\n" for dx in (-item.radius, item.radius))
        fill = self._hatch(item, f" 72\n1\n 73\n1\n 93\n2\n{halves}", owner)
        return f"{fill}{self._head('CIRCLE', item.layer, owner)}{circle}"

    def _hatch(self, item: Polyline | Circle, boundary: str, owner: str) -> str:
        if item.fill is None:
            return ""
        return (
            f"{self._head('HATCH', item.layer, owner, item.fill)}100\nAcDbHatch\n"
            f"{self._xyz((0, 0))}210\n0.0\n220\n0.0\n230\n1.0\n  2\nSOLID\n 70\n1\n 71\n0\n"
            f" 91\n1\n 92\n3\n{boundary} 97\n0\n 75\n1\n 76\n1\n 98\n0\n"
        )

    def _insert(self, item: Insert, owner: str) -> str:
        handle = f"{self.next_handle:X}"
        parts = [
            self._head("INSERT", item.layer, owner),
            "100\nAcDbBlockReference\n",
            " 66\n1\n" if item.attributes else "",
            f"  2\n{self._block_name(item.block)}\n{self._xyz(item.at)}",
            "".join(f" {code}\n{item.scale:.6f}\n" for code in (41, 42, 43) if item.scale != 1),
            f" 50\n{item.rotation:.4f}\n" if item.rotation else "",
        ]
        shown_as_text = []
        for field in item.attributes:
            # A value too long for its cell is unseen, and plain text shows what fits. One too long
            # for a string goes on in further attributes, such as NAME_2.
            values = split_text(field.whole or field.text.text)
            unseen = bool(field.whole) or len(values) > 1
            shown_as_text += [field.text] * unseen
            for n, value in enumerate(values, 1):
                text = replace(field.text, text=value)
                tag = attribute_tag(field.tag) + f"_{n}" * (n > 1)
                parts += [self._head("ATTRIB", text.layer, handle), self._text(text)]
                parts.append(f"100\nAcDbAttribute\n  2\n{tag}\n 70\n{unseen:d}\n")
        if item.attributes:
            parts.append(self._head("SEQEND", item.layer, handle))
            parts.append(self.entities(shown_as_text, owner))
        return "".join(parts)

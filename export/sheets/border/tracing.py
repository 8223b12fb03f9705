"""A DXF block's entities as our lines and text, in the block's own units."""

import math
from collections.abc import Iterable
from typing import Any

from export.drawing import font
from export.drawing.primitives import INK, WHITE, Align, Color, Layer, Point, Polyline, Text

MOST_ENTITIES = 20_000
MOST_POINTS = 200_000
UNNAMED_LAYER = "FIRM-BORDER"  # for what is on layer 0
_DEEPEST_NESTING = 8
_CURVES = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE"}
_UNSEEN = {"POINT", "VIEWPORT", "WIPEOUT"}
_FILL_EDGE_MM = 0.05


class BlockTooComplex(Exception):
    """The block has too many entities or points, or is nested too deep."""


class Tracing:
    """DXF entities converted to our lines, text and attributes.

    Lines are black, since CAD colors stand for pens. Fills keep their colors.
    """

    def __init__(self, document: Any, entities: Iterable[Any]) -> None:
        self._document = document
        self._entities = self._points = 0
        self.lines: list[Polyline] = []
        self.texts: list[Text] = []
        self.blanks: dict[str, list[Text]] = {}  # the lines of each attribute, by tag
        self.left_out: set[str] = set()
        self._trace(entities, 0)

    def _trace(self, entities: Iterable[Any], depth: int) -> None:
        if depth > _DEEPEST_NESTING:
            raise BlockTooComplex
        for entity in entities:
            self._entities += 1
            if self._entities > MOST_ENTITIES:
                raise BlockTooComplex
            kind = entity.dxftype()
            if kind in _UNSEEN or not self._plots(entity):
                continue
            if kind == "INSERT":
                for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                    self._trace([*insert.attribs, *_constant_attributes(insert)], depth + 1)
                    self._entities += 1
                    self._trace(insert.virtual_entities(), depth + 1)
                    if self._entities > MOST_ENTITIES:
                        raise BlockTooComplex
            elif kind in ("ATTRIB", "ATTDEF"):
                self._attribute(entity)
            elif kind == "TEXT":
                self._add_texts([self._text(entity)])
            elif kind == "MTEXT":
                self._add_texts(self._paragraph(entity))
            elif kind in ("HATCH", "SOLID", "TRACE"):
                self._fill(entity)
            elif kind in _CURVES and not (kind == "POLYLINE" and entity.dxf.flags & 80):
                self._curve(entity)
            else:
                self.left_out.add(kind)

    def _table_entry(self, entity: Any) -> Any:
        """Return the entry in the DXF layer table for an entity's layer."""
        layers = self._document.layers
        return layers.get(entity.dxf.layer) if entity.dxf.layer in layers else layers.get("0")

    def _plots(self, entity: Any) -> bool:
        """Return whether CAD would plot the entity."""
        if not entity.dxf.is_supported("layer"):
            return True
        layer = self._table_entry(entity)
        shown = layer.is_on() and not layer.is_frozen() and layer.dxf.plot
        return bool(shown) and not entity.dxf.invisible and entity.dxf.layer.upper() != "DEFPOINTS"

    def _layer(self, entity: Any, weight_mm: float | None = None) -> Layer:
        if weight_mm is None:
            weights = (entity.dxf.lineweight, self._table_entry(entity).dxf.lineweight, 25)
            weight_mm = max(0.09, next(weight for weight in weights if weight >= 0) / 100)
        return Layer(UNNAMED_LAYER if entity.dxf.layer == "0" else entity.dxf.layer, weight_mm)

    def _flattened(self, path: Any) -> tuple[Point, ...]:
        """Return an ezdxf path as points, counted against the limit."""
        xs, ys = zip(*((v.x, v.y) for v in path.control_vertices()), strict=True)
        size = max(max(xs) - min(xs), max(ys) - min(ys))
        if not (size > 0 and math.isfinite(size)):
            return ()
        points = tuple((v.x, v.y) for v in path.flattening(size / 400, segments=2))
        self._points += len(points)
        if self._points > MOST_POINTS:
            raise BlockTooComplex
        return points

    def _curve(self, entity: Any) -> None:
        from ezdxf.path import make_path

        path = make_path(entity)
        if len(path) and (points := self._flattened(path)):
            wide = entity.dxftype() == "LWPOLYLINE" and entity.has_width
            self.lines.append(Polyline(self._layer(entity, 0.7 if wide else None), points))

    def _fill(self, entity: Any) -> None:
        """Trace a hatch or a solid. Islands are painted white, and a pattern is only outlined."""
        import shapely
        from ezdxf.path import from_hatch, make_path

        is_hatch = entity.dxftype() == "HATCH"
        paths = from_hatch(entity) if is_hatch else [make_path(entity)]
        loops = [loop for path in paths if len(path) and len(loop := self._flattened(path)) > 3]
        if is_hatch and not entity.dxf.solid_fill:
            self.lines += (Polyline(self._layer(entity, 0.13), loop, True) for loop in loops)
            return
        layer, color = self._layer(entity, _FILL_EDGE_MM), self._color(entity)
        shapes = [shapely.Polygon(loop) for loop in loops]
        tree = shapely.STRtree(shapes)
        for n in sorted(range(len(loops)), key=lambda n: -shapes[n].area):
            around = tree.query(shapely.Point(loops[n][0]), predicate="within")
            depth = sum(shapes[other].area > shapes[n].area for other in around)
            self.lines.append(Polyline(layer, loops[n], True, WHITE if depth % 2 else color))

    def _color(self, entity: Any) -> Color:
        from ezdxf.colors import aci2rgb

        layer = self._table_entry(entity)
        by_layer = entity.dxf.color in (0, 256)
        index = layer.color if by_layer else entity.dxf.color
        rgb = entity.rgb or (layer.rgb if by_layer else None)
        if rgb is None and index != 7 and 0 < index < 256:
            rgb = aci2rgb(index)
        return INK if rgb is None else (rgb[0], rgb[1], rgb[2])

    def _add_texts(self, texts: Iterable[Text]) -> None:
        self.texts += (text for text in texts if text.text.strip() and text.height > 0)

    def _attribute(self, entity: Any) -> None:
        """Record an attribute to be filled in, or as plain text if it is constant."""
        if entity.is_invisible:
            return
        if entity.has_embedded_mtext_entity:
            lines = self._paragraph(entity.virtual_mtext_entity())
        else:
            lines = [self._text(entity)]
        if entity.is_const:
            self._add_texts(lines)
            return
        tag, count = entity.dxf.tag, 1
        while tag in self.blanks:
            count += 1
            tag = f"{entity.dxf.tag}_{count}"
        self.blanks[tag] = lines

    def _text(self, entity: Any) -> Text:
        dxf = entity.dxf
        words, rotation = font.printable(entity.plain_text()), dxf.rotation
        # Our font cannot be narrowed, so narrow text is made smaller to keep its length.
        height = dxf.height * min(1, abs(dxf.width) or 1)
        _, at, other = entity.get_placement()
        align: Align = "center" if dxf.halign in (1, 4) else "right" if dxf.halign == 2 else "left"
        if other is not None and words and at != other:  # stretched between two points
            rotation = (other - at).angle_deg
            height = min(dxf.height, at.distance(other) / (font.text_width(words, 1) or 1))
        drop = height * (0.5 if dxf.halign == 4 else {2: 0.5, 3: 1}.get(dxf.valign, 0))
        place = _lowered(entity.ocs().to_wcs(at), rotation, drop)
        return Text(self._layer(entity, 0.18), words, place, height, align, rotation)

    def _paragraph(self, entity: Any) -> list[Text]:
        """Return the lines of an MTEXT. An empty one has one empty line."""
        dxf = entity.dxf
        height, rotation = dxf.char_height, entity.get_rotation()
        width = dxf.width * 1.15 if dxf.get("width", 0) > height else math.inf
        lines = font.wrap(entity.plain_text(), width, height, 100) or [""]
        pitch = height * 5 / 3 * dxf.line_spacing_factor
        row, column = divmod(min(max(dxf.attachment_point, 1), 9) - 1, 3)
        first = height - row / 2 * (height + pitch * (len(lines) - 1))
        aligns: tuple[Align, ...] = ("left", "center", "right")
        layer = self._layer(entity, 0.18)
        places = (_lowered(dxf.insert, rotation, first + n * pitch) for n in range(len(lines)))
        return [
            Text(layer, words, place, height, aligns[column], rotation)
            for words, place in zip(lines, places, strict=True)
        ]


def _constant_attributes(insert: Any) -> list[Any]:
    """Return the block's constant attributes, placed. An insert holds no copy of these."""
    block, own = insert.block(), {attribute.dxf.tag for attribute in insert.attribs}
    return [
        definition.copy().transform(insert.matrix44())
        for definition in (block.attdefs() if block is not None else ())
        if definition.is_const and definition.dxf.tag not in own
    ]


def _lowered(point: Any, rotation: float, drop: float) -> Point:
    """Return a point moved `drop` down, as seen by text at this rotation."""
    angle = math.radians(rotation)
    return point.x + drop * math.sin(angle), point.y - drop * math.cos(angle)

"""Primitives as a PNG picture, for a document that cannot hold them as they are."""

import io
import math
from collections.abc import Iterator, Sequence

from PIL import Image, ImageDraw, ImageFont
from shapely import LineString
from shapely.ops import substring

from export.drawing import font
from export.drawing.geometry import ALIGN_SHARE, arc_points, bounds_of, exploded, grown
from export.drawing.primitives import INK, WHITE, Arc, Circle, Point, Polyline, Primitive, Text

_DOTS_PER_INCH = 240
_OVERSAMPLING = 2  # Pillow does not smooth its lines
_MM_PER_INCH = 25.4
_MARGIN = 0.03


def png_bytes(items: Sequence[Primitive]) -> tuple[bytes, float, float]:
    """Return a picture of all the items, with its width and height in inches."""
    raster = _Raster(items)
    for item in exploded(items):
        if isinstance(item, Text):
            raster.write(item)
        else:
            raster.draw(item)
    stream = io.BytesIO()
    raster.image.reduce(_OVERSAMPLING).save(stream, "PNG", compress_level=3)
    return stream.getvalue(), raster.box.width, raster.box.height


class _Raster:
    def __init__(self, items: Sequence[Primitive]) -> None:
        self.box = box = grown(bounds_of(items), _MARGIN)
        self._scale = scale = _DOTS_PER_INCH * _OVERSAMPLING
        self.image = Image.new("RGB", (round(box.width * scale), round(box.height * scale)), WHITE)
        self._pen = ImageDraw.Draw(self.image)
        self._fonts: dict[float, ImageFont.FreeTypeFont] = {}

    def _dot(self, point: Point) -> Point:
        """Return a point's place in pixels."""
        return (point[0] - self.box.left) * self._scale, (self.box.top - point[1]) * self._scale

    def draw(self, item: Polyline | Circle | Arc) -> None:
        layer = item.layer
        if isinstance(item, Polyline):
            points = item.points + item.points[:1] * item.closed
        else:
            points = arc_points(item, 10)
        if not isinstance(item, Arc) and item.fill is not None and len(points) > 2:
            fill = layer.color if item.fill == INK else item.fill
            self._pen.polygon([*map(self._dot, points)], fill)
        width = max(1, round(layer.weight_mm / _MM_PER_INCH * self._scale))
        for dash in _dashes(points, layer.dashes):
            self._pen.line([*map(self._dot, dash)], layer.color, width, "curve")

    def write(self, text: Text) -> None:
        words = font.printable(text.text)
        size = text.height / font.CAP_PER_EM * self._scale
        if size not in self._fonts:
            basic = ImageFont.Layout.BASIC  # the same on every machine
            self._fonts[size] = ImageFont.truetype(font.FONT_FILE, size, layout_engine=basic)
        face, (x, y) = self._fonts[size], self._dot(text.at)
        length = face.getlength(words)
        before = length * ALIGN_SHARE[text.align]
        if not text.rotation:
            self._pen.text((x - before, y), words, text.layer.color, face, "ls")
            return
        # Turned text is set on a square of its own, with its anchor in the middle.
        reach = math.ceil(length + size)
        mask = Image.new("L", (2 * reach, 2 * reach))
        ImageDraw.Draw(mask).text((reach - before, reach), words, 255, face, "ls")
        turned = mask.rotate(text.rotation, Image.Resampling.BILINEAR)
        self.image.paste(text.layer.color, (round(x) - reach, round(y) - reach), turned)


def _dashes(points: Sequence[Point], pattern: Sequence[float]) -> Iterator[Sequence[Point]]:
    """Yield the points of each dash of a line."""
    if not pattern or len(points) < 2:
        yield points
        return
    line, start, index = LineString(points), 0.0, 0
    while start < line.length:
        end = start + pattern[index % len(pattern)]
        if index % 2 == 0:
            yield [(x, y) for x, y, *_ in substring(line, start, end).coords]
        start, index = end, index + 1

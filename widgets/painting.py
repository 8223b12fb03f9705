"""Replays drawing primitives on a QPainter: for views, the sheet preview and the printer."""

from collections.abc import Iterable
from functools import cache
from math import hypot

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QFontMetricsF,
    QPainter,
    QPen,
    QPolygonF,
    QTransform,
)

from export.drawing.font import CAP_PER_EM, FONT_FILE, printable
from export.drawing.geometry import ALIGN_SHARE
from export.drawing.primitives import (
    BY_BLOCK,
    INK,
    Arc,
    Circle,
    Color,
    Insert,
    Layer,
    Polyline,
    Primitive,
    Text,
)
from export.drawing.sheet import PAPER, Box

DARK_PAPER: Color = (30, 33, 38)
_DARK_INK: Color = (228, 231, 235)
_MM_PER_INCH = 25.4
_EM = 256  # text is laid out at this size and scaled, so that its widths are the font's own
_GRAY_SPREAD = 24  # a color whose channels differ by less counts as a gray


@cache
def _font_family() -> str:
    font_id = QFontDatabase.addApplicationFont(str(FONT_FILE))
    families = QFontDatabase.applicationFontFamilies(font_id)
    return families[0] if families else "Arial"


@cache
def drawing_font(pixel_size: int = _EM) -> QFont:
    """Return the drawings' font, with kerning and hinting off so that widths match the PDF's."""
    font = QFont(_font_family())
    font.setPixelSize(pixel_size)
    font.setKerning(False)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setStyleStrategy(
        QFont.StyleStrategy.PreferNoShaping | QFont.StyleStrategy.NoSubpixelAntialias
    )
    return font


def paper_color(*, dark: bool) -> QColor:
    """Return the color of the paper in a light or a dark view."""
    return QColor(*DARK_PAPER) if dark else QColor("white")


def _is_gray(color: Color) -> bool:
    return max(color) - min(color) < _GRAY_SPREAD


def _is_lamp(fill: Color) -> bool:
    """Return whether a fill is that of a lit lens, or of the dark target behind lenses."""
    return not _is_gray(fill) or 0 < max(fill) < 80


def screen_color(color: Color, *, dark: bool, fill: bool = False) -> QColor:
    """Return a drawing's color for the screen.

    On dark paper grays are reversed and colored lines are lightened, but lamps keep their colors.
    """
    if not dark or (fill and _is_lamp(color)):
        return QColor(*color)
    if _is_gray(color):
        share = sum(color) / 765
        pairs = zip(_DARK_INK, DARK_PAPER, strict=True)
        return QColor(*(round(ink + share * (paper - ink)) for ink, paper in pairs))
    plain = QColor(*color)
    return QColor.fromHslF(plain.hslHueF(), plain.hslSaturationF(), max(plain.lightnessF(), 0.68))


def rect_of(box: Box) -> QRectF:
    """Return a box on paper as a QRectF, still in inches."""
    return QRectF(box.left, box.bottom, box.width, box.height)


def paper_transform(source: Box, target: QRectF) -> QTransform:
    """Return the transform that fits `source` (inches, y up) in the middle of `target`."""
    scale = min(target.width() / source.width, target.height() / source.height)
    dx = target.center().x() - scale * (source.left + source.right) / 2
    dy = target.center().y() + scale * (source.bottom + source.top) / 2
    return QTransform(scale, 0, 0, -scale, dx, dy)


def paint_sheet(
    painter: QPainter,
    items: Iterable[Primitive],
    target: QRectF,
    source: Box = PAPER,
    *,
    dark: bool = False,
) -> None:
    """Paint the paper and what is on it, fitted into `target`."""
    transform = paper_transform(source, target)
    painter.fillRect(transform.mapRect(rect_of(source)), paper_color(dark=dark))
    paint_primitives(painter, items, transform, dark=dark)


def paint_primitives(
    painter: QPainter,
    items: Iterable[Primitive],
    transform: QTransform,
    *,
    dark: bool = False,
    ink: QColor | None = None,
) -> None:
    """Paint the primitives, with `transform` from inches, and all in `ink` if it is given."""
    painter.save()
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    painter.setFont(drawing_font())
    painter.setWorldTransform(transform, True)
    replay = _Replay(painter, dark, ink)
    for item in items:
        replay.paint(item)
    painter.restore()


class _Replay:
    def __init__(self, painter: QPainter, dark: bool, ink: QColor | None) -> None:
        self._painter = painter
        self._dark = dark
        self._ink = ink
        self._metrics = QFontMetricsF(drawing_font())
        device = painter.deviceTransform()
        self._hairline_in = 1 / (hypot(device.m11(), device.m12()) or 1)
        self._pens: dict[tuple[Layer, float, bool], QPen] = {}
        self._lamps: list[QRectF] = []  # the latest on dark paper, in the painter's coordinates

    def paint(self, item: Primitive, block_layer: Layer = BY_BLOCK, scale: float = 1) -> None:
        layer = block_layer if item.layer.name == BY_BLOCK.name else item.layer
        if isinstance(item, Insert):
            self._insert(item, layer, scale)
        elif isinstance(item, Text):
            self._text(item, layer)
        elif isinstance(item, Arc):
            self._painter.setPen(self._pen(layer, scale, on_lamp=False))
            sweep = (item.end_angle - item.start_angle) % 360 or 360
            self._painter.drawArc(_square(item), round(-16 * item.start_angle), round(-16 * sweep))
        else:
            self._shape(item, layer, scale)

    def _shape(self, item: Polyline | Circle, layer: Layer, scale: float) -> None:
        painter, fill = self._painter, item.fill
        if isinstance(item, Circle):
            box = _square(item)
        else:
            points = QPolygonF([QPointF(x, y) for x, y in item.points])
            box = points.boundingRect()
        on_lamp = bool(self._lamps) and self._on_lamp(box.topLeft(), box.bottomRight())
        pen = self._pen(layer, scale, on_lamp=on_lamp)
        painter.setPen(pen)
        if fill is None:
            painter.setBrush(Qt.BrushStyle.NoBrush)
        elif fill == INK:
            painter.setBrush(pen.color())
        else:
            painter.setBrush(screen_color(fill, dark=self._dark and not on_lamp, fill=True))
            if self._dark and _is_lamp(fill):
                lamp = painter.worldTransform().mapRect(box).adjusted(-0.1, -0.1, 0.1, 0.1)
                self._lamps = [*self._lamps[-3:], lamp]
        if isinstance(item, Circle):
            painter.drawEllipse(box)
        elif item.closed or fill is not None:
            painter.drawPolygon(points)
        else:
            painter.drawPolyline(points)

    def _insert(self, insert: Insert, layer: Layer, scale: float) -> None:
        painter = self._painter
        outer = painter.worldTransform()
        painter.translate(*insert.at)
        painter.rotate(insert.rotation)
        painter.scale(insert.scale, insert.scale)
        for item in insert.block.items:
            self.paint(item, layer, scale * insert.scale)
        painter.setWorldTransform(outer)
        for attribute in insert.attributes:
            self.paint(attribute.text, layer)

    def _text(self, text: Text, layer: Layer) -> None:
        painter, words = self._painter, printable(text.text)
        outer = painter.worldTransform()
        painter.setPen(self._color(layer, bool(self._lamps) and self._on_lamp(QPointF(*text.at))))
        painter.translate(*text.at)
        painter.rotate(text.rotation)
        scale = text.height / (CAP_PER_EM * _EM)
        painter.scale(scale, -scale)
        painter.drawText(
            QPointF(-self._metrics.horizontalAdvance(words) * ALIGN_SHARE[text.align], 0), words
        )
        painter.setWorldTransform(outer)

    def _on_lamp(self, *points: QPointF) -> bool:
        placed = [self._painter.worldTransform().map(point) for point in points]
        return any(all(map(lamp.contains, placed)) for lamp in self._lamps)

    def _color(self, layer: Layer, on_lamp: bool) -> QColor:
        """Return the color for a layer. What is drawn on a lamp is never changed for dark paper."""
        if on_lamp or self._ink is None:
            return screen_color(layer.color, dark=self._dark and not on_lamp)
        return self._ink

    def _pen(self, layer: Layer, scale: float, *, on_lamp: bool) -> QPen:
        """Return a layer's pen, which ignores a block's scale and is never thinner than a pixel."""
        pen = self._pens.get((layer, scale, on_lamp))
        if pen is None:
            width_in = max(layer.weight_mm / _MM_PER_INCH, self._hairline_in)
            pen = QPen(self._color(layer, on_lamp), width_in / (abs(scale) or 1))
            pen.setCapStyle(Qt.PenCapStyle.FlatCap if layer.dashes else Qt.PenCapStyle.RoundCap)
            pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
            if layer.dashes:
                pen.setDashPattern([max(abs(dash) / width_in, 1) for dash in layer.dashes])
            self._pens[layer, scale, on_lamp] = pen
        return pen


def _square(round_item: Circle | Arc) -> QRectF:
    (x, y), radius = round_item.center, round_item.radius
    return QRectF(x - radius, y - radius, 2 * radius, 2 * radius)

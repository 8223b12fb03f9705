"""Paints figures and labels. Each symbol is painted once into a pixmap, which is then copied."""

from collections import defaultdict
from collections.abc import Iterable
from math import ceil

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen, QPixmap, QTransform

from export.drawing.primitives import Block, Insert, Layer
from widgets import theme
from widgets.canvas.figure import PX_PER_INCH, Area, Figure, Rect, Stroke, Style, symbol_box
from widgets.canvas.label_placement import PlacedLabel
from widgets.canvas.text import LINE_PX, draw_text, text_width
from widgets.painting import paint_primitives

_SYMBOL_LAYER = Layer("CANVAS", weight_mm=0.28)
_TO_PIXELS = QTransform(PX_PER_INCH, 0, 0, -PX_PER_INCH, 0.5, 0.5)
_SymbolPixmap = tuple[QPixmap, int, int]  # with its corner's place from the symbol's origin
_symbol_pixmaps: dict[tuple[str, int, str, bool, float], _SymbolPixmap] = {}


def _color(name: str, alpha: int = 255) -> QColor:
    """Return the color for a name from the theme, or for `#rrggbb`."""
    color = QColor(name) if name.startswith("#") else theme.color(name)
    color.setAlpha(alpha)
    return color


def pen_for(color: str, width: float = 1, *, dashed: bool = False, alpha: int = 255) -> QPen:
    """Return a pen in a color of the theme."""
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return QPen(_color(color, alpha), width, style, Qt.PenCapStyle.FlatCap)


def to_qrect(box: Rect, margin: float = 0) -> QRectF:
    """Return the box as a QRectF, grown by `margin` on every side."""
    left, top, right, bottom = box
    return QRectF(left - margin, top - margin, right - left + 2 * margin, bottom - top + 2 * margin)


def paint_figures(painter: QPainter, figures: Iterable[Figure], color: str | None = None) -> None:
    """Paint the figures without their labels, all in `color` if one is given."""
    figures = list(figures)
    _paint_areas(painter, [area for figure in figures for area in figure.areas], color)
    paint_strokes(painter, [guide for figure in figures for guide in figure.guides], color)
    paint_strokes(painter, [s for f in figures if not f.primitives for s in f.strokes], color)
    if items := [item for figure in figures for item in figure.primitives]:
        paint_primitives(
            painter, items, _TO_PIXELS, dark=theme.is_dark(), ink=_color(color or "ink")
        )
    dark, ratio, draw = theme.is_dark(), painter.device().devicePixelRatioF(), painter.drawPixmap
    for figure in figures:
        for block, x, y, rotation in figure.symbols:
            key = (block.name, rotation, color or figure.color, dark, ratio)
            if key not in _symbol_pixmaps:
                _symbol_pixmaps[key] = _symbol_pixmap(block, *key[1:])
            picture, dx, dy = _symbol_pixmaps[key]
            if abs(x) < 1e6 > abs(y):
                draw(round(x) + dx, round(y) + dy, picture)


def paint_strokes(painter: QPainter, strokes: Iterable[Stroke], color: str | None = None) -> None:
    square: defaultdict[Style, list[QLineF]] = defaultdict(list)
    slanted: defaultdict[Style, list[QLineF]] = defaultdict(list)
    for style, x1, y1, x2, y2 in strokes:
        if x1 == x2 or y1 == y2:
            square[style].append(QLineF(round(x1), round(y1), round(x2), round(y2)))
        else:
            slanted[style].append(QLineF(x1, y1, x2, y2))
    for smooth, groups in ((False, square), (True, slanted)):
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)
        for style, lines in groups.items():
            painter.setPen(pen_for(color or style.color, style.width, dashed=style.dashed))
            painter.drawLines(lines)


def paint_labels(
    painter: QPainter, labels: Iterable[PlacedLabel], color: str | None = None
) -> None:
    current = ""
    for label in labels:
        if current != (color or label.color):
            current = color or label.color
            painter.setPen(pen_for(current))
        left, top, right, bottom = label.box
        if label.leader_to is not None:
            x, y = label.leader_to
            edge = QPointF(min(max(x, left - 2), right + 2), min(max(y, top), bottom))
            painter.drawLine(edge, QPointF(x, y))
        for row, line in enumerate(label.lines):
            indent = (right - left - text_width(line)) * label.share
            draw_text(painter, left + indent, top + row * LINE_PX, line)


def paint_halos(painter: QPainter, figures: Iterable[Figure], color: str) -> None:
    """Highlight figures with a frame or a broad band, so that color is not the only sign."""
    bands, frames = [], []
    for figure in figures:
        if figure.box is not None:
            frames.append(to_qrect(figure.box, 3))
        elif figure.areas:
            frames += [to_qrect(box, 2) for _, box in figure.areas]
        else:
            bands += [QLineF(*stroke[1:]) for stroke in figure.strokes]
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(pen_for(color, 9, alpha=70))
    painter.drawLines(bands)
    painter.setPen(pen_for(color))
    painter.setBrush(_color(color, 30))
    painter.drawRects(frames)
    painter.setBrush(Qt.BrushStyle.NoBrush)


def _paint_areas(painter: QPainter, areas: list[Area], color: str | None) -> None:
    groups = defaultdict(list)
    for fill, box in areas:
        groups[fill].append(to_qrect(box))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    for fill, boxes in groups.items():
        shade = _color(color or fill.color, fill.alpha)
        pattern = Qt.BrushStyle.BDiagPattern if fill.hatched else Qt.BrushStyle.SolidPattern
        painter.setPen(QPen(shade) if fill.hatched else Qt.PenStyle.NoPen)
        painter.setBrush(QBrush(shade, pattern))
        painter.drawRects(boxes)
    painter.setBrush(Qt.BrushStyle.NoBrush)


def _symbol_pixmap(
    block: Block, rotation: int, color: str, dark: bool, ratio: float
) -> _SymbolPixmap:
    """Return a symbol as a pixmap, with the offset of its corner from the symbol's origin."""
    left, top, right, bottom = symbol_box(block, 0, 0, rotation)
    dx, dy = -ceil(2 - left), -ceil(2 - top)
    picture = QPixmap(ceil((right - dx + 3) * ratio), ceil((bottom - dy + 3) * ratio))
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        to_pixels = QTransform(PX_PER_INCH, 0, 0, -PX_PER_INCH, 0.5 - dx, 0.5 - dy)
        items = [Insert(_SYMBOL_LAYER, block, (0, 0), rotation)]
        paint_primitives(painter, items, to_pixels, dark=dark, ink=_color(color))
    return picture, dx, dy

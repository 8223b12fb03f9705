"""Linework as a picture."""

import math

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, QSize
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter, QPen

from model.design.underlay import Affine
from model.importers.underlay.linework import Linework, Segments
from widgets.painting import drawing_font

_MOST_STROKES = 20_000  # the longest are stroked, and the rest are dotted in, which is far quicker
_DOTS_IN_A_LINE = 8
_MOST_CAPTIONS = 1_000
_READABLE_PX = (2, 200)
_FONT_PX = 20
_LINE_SPACING = 5 / 3


def render(linework: Linework, to_px: Affine, size: QSize, ratio: float, color: QColor) -> QImage:
    """Return the linework as an image with a clear background. `ratio` is the pixel ratio."""
    image = QImage(size * ratio, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    if image.isNull():
        return image
    placed = linework.moved(to_px)
    lines = placed.lines[_in_sight(placed.lines, size, 0)]
    lengths = np.maximum(abs(lines[:, 2] - lines[:, 0]), abs(lines[:, 3] - lines[:, 1]))
    stroked = lengths > 2
    if stroked.sum() > _MOST_STROKES:
        stroked = lengths > np.partition(lengths, -_MOST_STROKES)[-_MOST_STROKES]
    _dot(image, lines[lengths <= 2] * ratio, 2, color)
    _dot(image, lines[~stroked & (lengths > 2)] * ratio, _DOTS_IN_A_LINE, color)
    with QPainter(image) as painter:
        painter.setPen(QPen(color, 0))
        painter.drawLines([QLineF(*line) for line in lines[stroked].tolist()])
        _write(painter, linework, placed, to_px, size)
    return image


def _in_sight(lines: Segments, size: QSize, margin: float) -> NDArray[np.bool_]:
    x1, y1, x2, y2 = lines.T
    seen = (np.maximum(x1, x2) >= -margin) & (np.minimum(x1, x2) <= size.width() + margin)
    seen &= (np.maximum(y1, y2) >= -margin) & (np.minimum(y1, y2) <= size.height() + margin)
    return np.asarray(seen)


def _dot(image: QImage, lines: Segments, dots: int, color: QColor) -> None:
    """Draw each line as so many single pixels, which is far quicker than stroking it."""
    pixels = np.frombuffer(image.bits(), np.uint32).reshape(image.height(), -1)
    for share in np.linspace(0, 1, dots):
        x, y = (lines[:, :2] + share * (lines[:, 2:] - lines[:, :2])).T
        inside = (x >= 0) & (x < image.width()) & (y >= 0) & (y < image.height())
        pixels[y[inside].astype(int), x[inside].astype(int)] = color.rgb()


def _write(
    painter: QPainter, drawn: Linework, placed: Linework, to_px: Affine, size: QSize
) -> None:
    """Draw the captions that are of a readable size. Where the scales differ, use the smaller."""
    scale = min(math.hypot(a, b) for a, b, _ in to_px)
    heights_px = np.hypot(*(drawn.baselines[:, 2:] - drawn.baselines[:, :2]).T) * scale
    readable = (heights_px >= _READABLE_PX[0]) & (heights_px <= _READABLE_PX[1])
    shown = np.flatnonzero(readable & _in_sight(placed.baselines, size, size.width() / 2))
    painter.setFont(drawing_font(_FONT_PX))
    metrics = QFontMetricsF(painter.font())
    cap = metrics.capHeight()
    for index in shown[:_MOST_CAPTIONS]:
        x1, y1, x2, y2 = placed.baselines[index]
        caption = drawn.captions[index]
        rows = caption.text.split("\n")
        painter.resetTransform()
        painter.translate(x1, y1)
        painter.rotate(math.degrees(math.atan2(y2 - y1, x2 - x1)))
        painter.scale(heights_px[index] / cap, heights_px[index] / cap)
        top = -caption.down * cap * (1 + _LINE_SPACING * (len(rows) - 1))
        for number, row in enumerate(rows):
            left = -caption.across * metrics.horizontalAdvance(row)
            painter.drawText(QPointF(left, top + cap * (1 + _LINE_SPACING * number)), row)

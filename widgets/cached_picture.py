"""A widget's picture, kept so that only what has changed is painted again."""

from collections.abc import Callable

from PySide6.QtCore import QRect
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QWidget


class CachedPicture:
    """A cached pixmap of a widget, of which only the invalid part is painted again."""

    def __init__(self, widget: QWidget) -> None:
        self._widget = widget
        self._pixmap = QPixmap()
        self._invalid = QRect()

    def invalidate(self, area: QRect | None = None) -> None:
        """Mark an area, or by default the whole picture, to be painted again."""
        self._invalid |= self._widget.rect() if area is None else area

    def draw(self, painter: QPainter, paint: Callable[[QPainter, QRect], None], x: int = 0) -> None:
        """Draw the picture at `x`, first calling `paint` to fill any area that is invalid."""
        widget, ratio = self._widget, self._widget.devicePixelRatioF()
        if (self._pixmap.size(), self._pixmap.devicePixelRatio()) != (widget.size() * ratio, ratio):
            self._pixmap = QPixmap(widget.size() * ratio)
            self._pixmap.setDevicePixelRatio(ratio)
            self.invalidate()
        area, self._invalid = self._invalid & widget.rect(), QRect()
        if not area.isEmpty():
            with QPainter(self._pixmap) as cache_painter:
                cache_painter.setClipRect(area)
                paint(cache_painter, area)
        painter.drawPixmap(x, 0, self._pixmap)

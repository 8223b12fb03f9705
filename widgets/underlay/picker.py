"""Shows a drawing, and lets the user point at places in it."""

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from model.importers.underlay.linework import Linework
from widgets import theme
from widgets.underlay.rendering import render

_SNAP_PX = 10
_DRAG_PX = 4
_FILL = 0.92


class PointPicker(QWidget):
    """Shows a drawing, and emits `picked` for a click, snapped to the nearest end of a line."""

    picked = Signal(float, float)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setMinimumSize(480, 260)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.setAccessibleName("The drawing")
        self._linework: Linework | None = None
        self._marks: dict[str, QPointF] = {}
        self._center, self._scale = QPointF(), 1.0
        self._pressed: QPointF | None = None
        self._has_dragged = self._is_fitted = False

    def show_linework(self, linework: Linework) -> None:
        self._linework = linework
        self.fit()

    def show_marks(self, marks: dict[str, QPointF]) -> None:
        self._marks = marks
        self.update()

    def fit(self) -> None:
        """Zoom to show the whole drawing."""
        if self._linework is not None:
            low, high = self._linework.points.min(axis=0), self._linework.points.max(axis=0)
            width, height = np.maximum(high - low, 1e-6)
            self._center = QPointF(*(low + high) / 2)
            self._scale = _FILL * min(self.width() / width, self.height() / height)
        self._is_fitted = True
        self.update()

    def to_screen(self, point: QPointF) -> QPointF:
        away = (point - self._center) * self._scale
        return QPointF(self.width() / 2 + away.x(), self.height() / 2 - away.y())

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.color("canvas"))
            if self._linework is not None:
                origin = self.to_screen(QPointF())
                to_px = ((self._scale, 0, origin.x()), (0, -self._scale, origin.y()))
                ratio, ink = self.devicePixelRatioF(), theme.color("ink")
                painter.drawImage(0, 0, render(self._linework, to_px, self.size(), ratio, ink))
            painter.setPen(theme.color("border"))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(theme.color("snap"), 2))
            for name, point in self._marks.items():
                painter.drawEllipse(self.to_screen(point), 7, 7)
                painter.drawText(self.to_screen(point) + QPointF(9, -9), name)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._is_fitted:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        held = self._to_drawing(event.position())
        self._scale = min(max(self._scale * 1.002 ** event.angleDelta().y(), 1e-10), 1e9)
        self._pan(held - self._to_drawing(event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed, self._has_dragged = event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            return
        self._has_dragged |= (event.position() - self._pressed).manhattanLength() > _DRAG_PX
        if self._has_dragged:
            self._pan(self._to_drawing(self._pressed) - self._to_drawing(event.position()))
            self._pressed = event.position()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pressed = None
        if (
            self._has_dragged
            or self._linework is None
            or event.button() != Qt.MouseButton.LeftButton
        ):
            return
        clicked = self._to_drawing(event.position())
        x, y = clicked.x(), clicked.y()
        ends = self._linework.lines.reshape(-1, 2)
        distances = np.hypot(ends[:, 0] - x, ends[:, 1] - y)
        if len(ends) and distances.min() * self._scale <= _SNAP_PX:
            x, y = ends[distances.argmin()]
        self.picked.emit(x, y)

    def _to_drawing(self, at: QPointF) -> QPointF:
        away = QPointF(at.x() - self.width() / 2, self.height() / 2 - at.y())
        return self._center + away * (1 / self._scale)

    def _pan(self, by: QPointF) -> None:
        self._center += by
        self._is_fitted = False
        self.update()

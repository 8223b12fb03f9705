"""A narrow widget above or below the plan that pans and zooms with it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QWidget

from widgets import theme
from widgets.canvas.canvas import Canvas


class CanvasStrip(QWidget):
    def __init__(self, canvas: Canvas, height: int) -> None:
        super().__init__()
        self.canvas = canvas
        self._shown: tuple[object, ...] = ()
        self.setFixedHeight(height)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        canvas.viewport_changed.connect(self.refresh)
        canvas.session.design_changed.connect(self._design_changed)
        theme.notifier.changed.connect(self.refresh)

    def shows(self) -> tuple[object, ...]:
        """Return the parts of the design that it draws. It repaints only when one changes."""
        raise NotImplementedError

    def _design_changed(self) -> None:
        shown, self._shown = self._shown, self.shows()
        if not shown or any(old is not new for old, new in zip(shown, self._shown, strict=True)):
            self.refresh()

    def refresh(self) -> None:
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.canvas.turn_wheel(event, event.position().x(), self.canvas.height() / 2)

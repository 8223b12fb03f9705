"""Mileposts and stations along the top of the plan."""

from PySide6.QtCore import QLineF, QRect, QRectF
from PySide6.QtGui import QPainter, QPaintEvent

from model.design import station_text
from widgets import theme
from widgets.cached_picture import CachedPicture
from widgets.canvas.canvas import Canvas
from widgets.canvas.canvas_strip import CanvasStrip
from widgets.canvas.text import canvas_font, draw_text, text_width
from widgets.canvas.ticks import milepost_label, milepost_step, milepost_ticks, station_ticks

_ROW_PX = 19


class Ruler(CanvasStrip):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas, 2 * _ROW_PX)
        self.setAccessibleName("Milepost and station ruler")
        self._cursor_x: int | None = None
        self._picture = CachedPicture(self)
        canvas.pointed.connect(self._follow_cursor)

    def shows(self) -> tuple[object, ...]:
        return (self.canvas.session.design.mileposts,)

    def _follow_cursor(self) -> None:
        place = self.canvas.place
        x = None if place is None else round(self.canvas.viewport.clamped_x(place[0]))
        for changed in (self._cursor_x, x):
            if changed is not None:
                self.update(changed - 2, 0, 5, self.height())
        self._cursor_x = x

    def refresh(self) -> None:
        self._picture.invalidate()
        super().refresh()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._picture.draw(painter, self._paint_scales)
            if self._cursor_x is not None:
                painter.fillRect(self._cursor_x, 0, 1, self.height(), theme.color("snap"))

    def _paint_scales(self, painter: QPainter, area: QRect) -> None:
        painter.setFont(canvas_font())
        painter.fillRect(self.rect(), theme.color("alternate"))
        self._paint_stations(painter)
        self._paint_mileposts(painter)
        self._paint_equations(painter)
        painter.setPen(theme.color("border"))
        painter.drawLine(0, self.height() - 1, self.width(), self.height() - 1)

    def _paint_mileposts(self, painter: QPainter) -> None:
        view, stationing = self.canvas.viewport, self.canvas.stationing
        step = milepost_step(view)
        painter.setPen(theme.color("text"))
        free_from = -1e9
        for position, mp in milepost_ticks(stationing, view.position(-80), view.end, step):
            x, label = view.x(position), milepost_label(mp, step)
            if x >= free_from:
                painter.drawLine(QLineF(x, 3, x, _ROW_PX))
                draw_text(painter, x + 4, 3, label)
                free_from = x + text_width(label) + 8

    def _paint_stations(self, painter: QPainter) -> None:
        view, bottom = self.canvas.viewport, self.height()
        painter.setPen(theme.color("muted"))
        labeled = station_ticks(view)
        for position in labeled:
            draw_text(painter, view.x(position) + 4, _ROW_PX + 1, station_text(position))
        ticks = [QLineF(x, _ROW_PX + 3, x, bottom) for x in map(view.x, labeled)]
        fifths = range(labeled.start, labeled.stop, labeled.step // 5)
        painter.drawLines(ticks + [QLineF(x, bottom - 4, x, bottom) for x in map(view.x, fifths)])

    def _paint_equations(self, painter: QPainter) -> None:
        view, free_from = self.canvas.viewport, -1e9
        for back, ahead in self.canvas.stationing.equations:
            if view.start <= back.position <= view.end:
                x, label = view.x(back.position), f"MP {back.mp:g} back = {ahead.mp:g} ahead"
                if x >= free_from:
                    patch = QRectF(x, 1, text_width(label) + 10, _ROW_PX - 1)
                    painter.fillRect(patch, theme.color("banner"))
                    painter.setPen(theme.color("text"))
                    draw_text(painter, x + 5, 3, label)
                    free_from = patch.right()
                painter.fillRect(QRectF(x - 1, 0, 2, self.height()), theme.color("warning"))

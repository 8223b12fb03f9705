"""The whole line in one strip, with a frame around the part in sight."""

from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen, QWheelEvent

from model.design.kinds import track_attachments
from model.design.offsets import centerline
from model.review.waivers import open_findings
from model.units import UNITS_PER_FOOT, from_feet, line_of, to_feet
from widgets import theme
from widgets.cached_picture import CachedPicture
from widgets.canvas.canvas import Canvas
from widgets.canvas.canvas_strip import CanvasStrip
from widgets.canvas.design_index import span_on
from widgets.canvas.figure_context import offsets_between
from widgets.canvas.text import canvas_font, draw_text, text_width
from widgets.canvas.viewport import Viewport

_HEIGHT_PX = 38
_EDGE_PX = 12
_TRACKS_Y = 22


class Overview(CanvasStrip):
    """A strip that shows the whole line. It draws the committed design, and so ignores drags."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas, _HEIGHT_PX)
        self.setAccessibleName("Overview of the line")
        self.setToolTip(
            "The whole line. Click or drag to go there. A ring marks a link or a diamond, and a "
            "cross an error."
        )
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._picture = CachedPicture(self)
        self._pictured: tuple[object, ...] = ()
        self._errors: list[int] = []
        canvas.session.analysis_changed.connect(self._note_errors)
        self._note_errors()

    def shows(self) -> tuple[object, ...]:
        return (self.canvas.session.committed,)

    def _note_errors(self) -> None:
        session, before = self.canvas.session, self._errors
        if session.analysis is None:
            self._errors = []
        elif session.analysis.design is session.committed:
            errors = (f for f in open_findings(session.analysis) if f.severity == "error")
            self._errors = [f.position for f in errors if f.position is not None]
        if self._errors != before:
            self.update()

    def _whole_line(self) -> Viewport:
        """Return the viewport that fits the whole line in the strip."""
        design = self.canvas.session.committed
        start, end = design.extents.get(self.canvas.line, design.extent)
        scale = max(self.width() - 2 * _EDGE_PX, 1) / to_feet(max(end - start, from_feet(5280)))
        offsets = offsets_between(self.canvas.committed_index, start, end) or [0]
        return Viewport(
            width=self.width(),
            height=2 * _TRACKS_Y,
            left=start - _EDGE_PX / scale * UNITS_PER_FOOT,
            px_per_ft=scale,
            middle_ft=(min(offsets) + max(offsets)) / 2,
            across_px_per_ft=min(0.2, 12 / max(max(offsets) - min(offsets), 1)),
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        position = self._whole_line().position(event.position().x())
        self.canvas.set_viewport(self.canvas.viewport.centered(position))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.canvas.turn_wheel(event, self.canvas.width() / 2, self.canvas.height() / 2)

    def paintEvent(self, event: QPaintEvent) -> None:
        design, line = self.canvas.session.committed, self._whole_line()
        wanted = (
            line,
            design.tracks,
            design.shifts,
            design.links,
            design.diamonds,
            design.control_points,
            design.signals,
            design.turnouts,
            self._errors,
            theme.is_dark(),
        )
        if wanted != self._pictured:
            self._pictured = wanted
            self._picture.invalidate()
        view = self.canvas.viewport
        left, right = line.clamped_x(view.start), line.clamped_x(view.end)
        frame = QRectF(left - 2, 1, right - left + 4, self.height() - 3)
        with QPainter(self) as painter:
            self._picture.draw(painter, self._paint_line)
            painter.fillRect(frame, theme.color("accent", 40))
            painter.setPen(theme.color("accent"))
            painter.drawRect(frame)

    def _paint_line(self, painter: QPainter, area: QRect) -> None:
        design, line = self.canvas.session.committed, self._whole_line()
        painter.fillRect(self.rect(), theme.color("window"))
        painter.setFont(canvas_font())
        painter.setPen(theme.color("muted"))
        for track in design.tracks:
            if line_of(track.start) == line.line:
                corners = (QPointF(line.x(at), line.y(ft)) for at, ft in centerline(design, track))
                painter.drawLines([QLineF(*pair) for pair in pairwise(corners)])
        for joining in (*design.links, *design.diamonds):
            for _, position in track_attachments(joining):
                if line_of(position) == line.line:
                    painter.drawEllipse(QPointF(line.x(position), _TRACKS_Y), 3, 3)
        spans = ((span_on(design, cp, line.line), cp.name) for cp in design.control_points)
        places = [(span, name) for span, name in spans if span]
        free_from = 0.0
        for (start, end), name in sorted(places):
            x, width = line.x((start + end) / 2), text_width(name)
            painter.drawLine(QLineF(x, _TRACKS_Y - 6, x, _TRACKS_Y + 4))
            if free_from <= x - width / 2 <= self.width() - width:
                draw_text(painter, x - width / 2, 2, name)
                free_from = x + width / 2 + 8
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(theme.color("error"), 1.4))
        errors = (position for position in self._errors if line_of(position) == line.line)
        for x in {round(line.clamped_x(position)) for position in errors}:
            y = self.height() - 6
            painter.drawLine(QPointF(x - 2.5, y - 2.5), QPointF(x + 2.5, y + 2.5))
            painter.drawLine(QPointF(x - 2.5, y + 2.5), QPointF(x + 2.5, y - 2.5))

"""What the live chart paints over the drawing: the selection, and that it is out of date."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen, QPolygonF, QTransform

from export.drawing.sheet import Box
from export.sheets.aspects.column_painter import ChartDrawing
from model.analysis.results import ChartLine
from model.design import Id
from widgets import theme
from widgets.painting import rect_of


def paint_selection(
    painter: QPainter,
    transform: QTransform,
    drawn: ChartDrawing,
    line: ChartLine | None,
    ahead: tuple[ChartLine, ...],
    signals: frozenset[Id],
) -> None:
    """Outline the selected signals and the chosen line's row, and dash the rows that cause it."""

    def outline(box: Box, color: str, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> None:
        painter.setPen(QPen(theme.color(color), 1.5, style))
        painter.setBrush(theme.color(color, 30))
        painter.drawRoundedRect(transform.mapRect(rect_of(box)), 3, 3)

    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for box, signal in drawn.heads:
        if signal.id in signals:
            outline(box, "selection")
    if line is None:
        return
    for box, row in drawn.rows:
        if line in row.lines:
            outline(box, "route")
        elif any(far in row.lines for far in ahead):
            outline(box, "route", Qt.PenStyle.DashLine)
    painter.setPen(QPen(theme.color("route"), 3))
    for join in drawn.joins:
        if line in join.lines:
            painter.drawPolyline(transform.map(QPolygonF([QPointF(*p) for p in join.path.points])))


def paint_active(
    painter: QPainter, transform: QTransform, drawn: ChartDrawing, active: frozenset[ChartLine]
) -> None:
    """Shade the row of each line that a signal is showing, and draw its join heavy."""
    for box, row in drawn.rows if active else ():
        if not active.isdisjoint(row.lines):
            painter.fillRect(transform.mapRect(rect_of(box)), theme.color("ok", 55))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(theme.color("ok"), 2.5))
    for join in drawn.joins if active else ():
        if not active.isdisjoint(join.lines):
            painter.drawPolyline(transform.map(QPolygonF([QPointF(*p) for p in join.path.points])))


def paint_notice(painter: QPainter, area: QRectF, notice: str) -> None:
    """Dim the chart, and write a notice over it."""
    painter.fillRect(area, theme.color("base", 170))
    plate = painter.boundingRect(area, Qt.AlignmentFlag.AlignCenter, notice).adjusted(
        -12, -6, 12, 6
    )
    painter.setPen(theme.color("border"))
    painter.setBrush(theme.color("banner"))
    painter.drawRoundedRect(plate, 4, 4)
    painter.setPen(theme.color("text"))
    painter.drawText(area, Qt.AlignmentFlag.AlignCenter, notice)

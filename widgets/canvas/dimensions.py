"""Dimension lines that exist only on the screen."""

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPainter

from widgets import theme
from widgets.canvas.figure_painting import pen_for
from widgets.canvas.text import draw_tag, painted_width, text_width


def draw_dimension(
    painter: QPainter,
    x1: float,
    x2: float,
    y: float,
    text: str,
    color: str,
    *,
    width: float = 1,
    dashed: bool = False,
) -> None:
    """Draw a dimension from `x1` to `x2`. Text that does not fit between them goes beyond `x2`.

    An end that is out of sight has an arrow at the edge and no tick.
    """
    edge, y = painted_width(painter), round(y) + 0.5
    near, far = (min(max(x, 0), edge) for x in (x1, x2))
    way = 1 if x2 >= x1 else -1
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(pen_for(color, width, dashed=dashed))
    painter.drawLine(QLineF(near, y, far, y))
    painter.setPen(pen_for(color, width))
    painter.drawLines([QLineF(x, y - 5, x, y + 5) for x in (x1, x2) if 0 <= x <= edge])
    if abs(far - near) > 24:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.color(color))
        for tip, back in ((near, near + 8 * way), (far, far - 8 * way)):
            painter.drawPolygon([QPointF(tip, y), QPointF(back, y - 3), QPointF(back, y + 3)])
        painter.setBrush(Qt.BrushStyle.NoBrush)
    if fits_between(text, near, far):
        draw_tag(painter, (near + far) / 2, y, text, color)
    else:
        draw_tag(painter, far + 4 * way, y, text, color, share=0 if way > 0 else 1)


def fits_between(text: str, x1: float, x2: float) -> bool:
    """Whether a dimension's text fits, with a margin, between two pixel columns."""
    return text_width(text) + 28 < abs(x2 - x1)

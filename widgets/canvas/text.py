"""Draws plain text at a fixed size on the screen."""

from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPixmap, QStaticText

from widgets import theme
from widgets.painting import drawing_font

LINE_PX = 14


def canvas_font() -> QFont:
    return drawing_font(12)


@lru_cache(maxsize=20_000)
def text_width(text: str) -> float:
    return QFontMetricsF(canvas_font()).horizontalAdvance(text)


def draw_text(painter: QPainter, left: float, top: float, text: str) -> None:
    """Draw one line of text in the painter's pen and font."""
    static = QStaticText(text)
    static.setTextFormat(Qt.TextFormat.PlainText)
    painter.drawStaticText(QPointF(round(left), round(top)), static)


def painted_width(painter: QPainter) -> float:
    """Return the width of the painter's device, in device-independent pixels."""
    device = painter.device()
    return device.width() / (device.devicePixelRatioF() if isinstance(device, QPixmap) else 1)


def tag_box(painter: QPainter, x: float, y: float, text: str, share: float = 0.5) -> QRectF:
    """Return a tag's box: centered on `y`, `share` of it left of `x`, and kept on the widget."""
    width = text_width(text) + 8
    left = max(min(x - width * share, painted_width(painter) - width - 1), 1)
    return QRectF(round(left), round(y - LINE_PX / 2 - 1), width, LINE_PX + 2)


def draw_tag(
    painter: QPainter, x: float, y: float, text: str, color: str, share: float = 0.5
) -> None:
    """Draw text on a patch of the background color, so that it reads over anything."""
    box = tag_box(painter, x, y, text, share)
    painter.fillRect(box, theme.color("canvas", 235))
    painter.setPen(theme.color(color))
    draw_text(painter, box.left() + 4, box.top() + 1, text)


def feet_text(feet: float) -> str:
    """Return a length to the nearest foot, such as `4,752 ft`."""
    return f"{feet:,.0f} ft"

"""The icons in resources/icons. They follow the theme by themselves, and are sharp at any scale."""

from functools import cache

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QIconEngine, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

import resources
from widgets import theme

FOLDER = resources.ROOT / "icons"
# The files are drawn in these colors of the light theme.
_DRAWN_IN = ("text", "accent", "error", "warning", "ok")


@cache
def icon(name: str) -> QIcon:
    """Return the icon in `name`.svg, or an empty one if there is no such file."""
    return QIcon(_ThemedEngine(name)) if (FOLDER / f"{name}.svg").is_file() else QIcon()


def application_icon() -> QIcon:
    """Return Wayside's own icon."""
    return icon("wayside")


@cache
def _render(name: str, side: int, mode: QIcon.Mode, dark: bool) -> QPixmap:
    source = (FOLDER / f"{name}.svg").read_text(encoding="utf-8")
    one_color = "disabled" if mode == QIcon.Mode.Disabled else None
    for drawn in _DRAWN_IN:
        source = source.replace(theme.COLORS[drawn][0], theme.COLORS[one_color or drawn][dark])
    pixmap = QPixmap(side, side)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(source.encode()).render(painter, QRectF(0, 0, side, side))
    return pixmap


class _ThemedEngine(QIconEngine):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        side = max(1, min(size.width(), size.height()))
        return _render(self._name, side, mode, theme.is_dark())

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        side = min(rect.width(), rect.height())
        square = QRect(QPoint(), QSize(side, side))
        square.moveCenter(rect.center())
        pixels = square.size() * painter.device().devicePixelRatioF()
        painter.drawPixmap(square, self.pixmap(pixels, mode, state))

    def clone(self) -> QIconEngine:
        return _ThemedEngine(self._name)

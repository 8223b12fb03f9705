"""Shows one sheet, to zoom and pan."""

from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPixmap, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget

from export.drawing.page import Page
from export.drawing.sheet import PAPER
from widgets import theme
from widgets.painting import paint_sheet, paper_transform

ZOOM_STEP = 1.4
_MOST_ZOOM = 16
_MARGIN = 12
_SETTLE_MS = 90  # until the sheet is painted sharp again; meanwhile its picture is moved


class SheetView(QWidget):
    link_followed = Signal(str)  # a sheet's key

    def __init__(self) -> None:
        super().__init__()
        self.page: Page | None = None
        self.paper = QRectF()
        self._picture: tuple[QPixmap, QRectF] | None = None  # and where the paper was in it
        self._pressed_at = self._held_at = QPointF()
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._repaint)
        self.setMinimumSize(320, 220)
        self.setMouseTracking(True)

    def show_page(self, page: Page) -> None:
        self.page = page
        self._repaint()

    def fit(self) -> None:
        """Zoom to show the whole sheet."""
        self.paper = self._fitted()
        self._repaint()

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        """Zoom by a factor about a pixel, or else the middle, but not out past the whole sheet."""
        about = QRectF(self.rect()).center() if about is None else about
        factor = min(factor, _MOST_ZOOM * self._fitted().width() / self.paper.width())
        if self.paper.width() * factor <= self._fitted().width():
            self.fit()
        else:
            corner = about + (self.paper.topLeft() - about) * factor
            self._move_to(QRectF(corner, self.paper.size() * factor))

    def paintEvent(self, event: QPaintEvent) -> None:
        picture, was = self._picture = self._picture or (self._render(), QRectF(self.paper))
        scale = self.paper.width() / was.width()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.color("desk"))
            painter.fillRect(self.paper, Qt.GlobalColor.white)
            painter.translate(self.paper.topLeft() - was.topLeft() * scale)
            painter.scale(scale, scale)
            painter.drawPixmap(0, 0, picture)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._move_to(self._fitted())

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(ZOOM_STEP ** (event.angleDelta().y() / 120), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = self._held_at = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons():
            self._move_to(self.paper.translated(event.position() - self._held_at))
            self._held_at = event.position()
        on_link = self._link_at(event.position()) is not None
        self.setCursor(
            Qt.CursorShape.PointingHandCursor if on_link else Qt.CursorShape.OpenHandCursor
        )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        moved = (event.position() - self._pressed_at).manhattanLength()
        if moved < QApplication.startDragDistance() and (key := self._link_at(event.position())):
            self.link_followed.emit(key)

    def _link_at(self, point: QPointF) -> str | None:
        at = paper_transform(PAPER, self.paper).inverted()[0].map(point)
        for link in self.page.links if self.page else ():
            if (
                link.box.left <= at.x() <= link.box.right
                and link.box.bottom <= at.y() <= link.box.top
            ):
                return link.sheet_key
        return None

    def _fitted(self) -> QRectF:
        room = QRectF(self.rect()).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
        return paper_transform(PAPER, room).mapRect(QRectF(0, 0, PAPER.width, PAPER.height))

    def _move_to(self, paper: QRectF) -> None:
        self.paper = paper
        self._settle.start()
        self.update()

    def _repaint(self) -> None:
        self._picture = None
        self.update()

    def _render(self) -> QPixmap:
        picture = QPixmap(self.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            paint_sheet(painter, self.page.items if self.page else (), self.paper)
        return picture

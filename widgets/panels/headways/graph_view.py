"""Shows one headway graph, drawn to the size of the widget."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtCore import Signal as QtSignal
from PySide6.QtGui import (
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QTransform,
)
from PySide6.QtWidgets import QToolTip, QWidget

from export.drawing.sheet import Box
from export.sheets.headways.plot import Graph
from model.design import Id
from model.headways.headway import Headway
from widgets import theme
from widgets.messages import tooltip
from widgets.painting import paint_primitives, paper_color

_PX_PER_INCH = 104.0
_LEAST_WIDTH = 3.0
_STEPS = {Qt.Key.Key_Left.value: -1, Qt.Key.Key_Right.value: 1}


class GraphView(QWidget):
    """Shows a headway graph, in which a click or an arrow key chooses a signal.

    With room for less than `least_height` inches, the graph is drawn smaller.
    """

    chosen = QtSignal(object)  # a Headway

    def __init__(self, least_height: float = 1.45) -> None:
        super().__init__()
        self._least_height = least_height
        self.setAccessibleName("Headway graph")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumHeight(90)
        self.explain: Callable[[Headway], str] = lambda row: ""
        self._draw: Callable[[Box], Graph] | None = None
        self._graph: Graph | None = None
        self._notice = ""
        self._marked: frozenset[Id] = frozenset()
        theme.notifier.changed.connect(self.update)

    def show_graph(self, draw: Callable[[Box], Graph]) -> None:
        """Show the graph that `draw` makes for a box. It is called only when next needed."""
        self._draw, self._graph, self._notice = draw, None, ""
        self.update()

    def show_notice(self, text: str) -> None:
        """Show a message in place of the graph."""
        self._draw, self._graph, self._notice = None, None, text
        self.update()

    def mark(self, signals: frozenset[Id]) -> None:
        """Highlight these signals in the graph."""
        self._marked = signals
        self.update()

    @property
    def notice(self) -> str:
        return self._notice

    @property
    def graph(self) -> Graph:
        if self._graph is None:
            box = Box(0, 0, self.width() / self._scale, self.height() / self._scale)
            self._graph = self._draw(box) if self._draw else Graph()
        return self._graph

    def rect_of(self, box: Box) -> QRectF:
        """Return the pixels that a box of the graph covers."""
        return self._transform.mapRect(QRectF(box.left, box.bottom, box.width, box.height))

    def row_at(self, point: QPointF) -> Headway | None:
        """Return the headway drawn under a pixel, or None."""
        return next((r for box, r in self.graph.marks if self.rect_of(box).contains(point)), None)

    @property
    def _scale(self) -> float:
        fits = (self.width() / _LEAST_WIDTH, self.height() / self._least_height)
        return max(min(_PX_PER_INCH, *fits), 0.1)

    @property
    def _transform(self) -> QTransform:
        return QTransform(self._scale, 0, 0, -self._scale, 0, self.height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._graph = None

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), paper_color(dark=theme.is_dark()))
            paint_primitives(painter, self.graph.items, self._transform, dark=theme.is_dark())
            for box, row in self.graph.marks:
                if row.signal.id in self._marked:
                    painter.fillRect(self.rect_of(box), theme.color("selection", 70))
            painter.setPen(theme.color("muted"))
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(self.rect().adjusted(20, 0, -20, 0), flags, self._notice)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (row := self.row_at(event.position())):
            self.chosen.emit(row)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        rows = [row for _, row in sorted(self.graph.marks, key=lambda mark: mark[0].left)]
        if event.key() not in _STEPS or not rows:
            super().keyPressEvent(event)
            return
        marked = (n for n, row in enumerate(rows) if row.signal.id in self._marked)
        step = _STEPS[event.key()]
        self.chosen.emit(rows[min(max(next(marked, -step) + step, 0), len(rows) - 1)])

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            row = self.row_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(self.explain(row)) if row else "", self)
            return True
        return super().event(event)

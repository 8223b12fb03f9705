"""Shows the chart as the sheets draw it, a few signals at a time."""

from collections import deque
from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtCore import Signal as QtSignal
from PySide6.QtGui import (
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea

from export.sheets.aspects.chart_layout import ChartLayout
from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine
from model.checkpoints import checkpoint
from model.design import Id, Signal
from model.units import Direction, Position
from widgets import theme
from widgets.painting import rect_of
from widgets.panels.chart.excerpt import Excerpts, PlacedBand
from widgets.panels.chart.marks import paint_active, paint_notice, paint_selection
from widgets.panels.chart.picking import line_along, line_below, pick
from widgets.panels.chart.picture import ChartPicture

_PX_PER_INCH = 96.0
_ZOOMS = (60.0, 280.0)
_ZOOM_STEP = 1.15
_THREE_COLUMNS_IN = 8.6  # a narrow view draws a little smaller, to hold this much
_MOST_SQUEEZE = 0.85
_NOTCH = 120
_OVER_A_NAME_PX = 26  # for its symbol
_ACROSS = {Qt.Key.Key_Left.value: -1, Qt.Key.Key_Right.value: 1}
_DOWN = {Qt.Key.Key_Up.value: -1, Qt.Key.Key_Down.value: 1}


class ChartView(QAbstractScrollArea):
    """Shows the chart. It scrolls sideways by whole signals, and lays out only those in sight."""

    chosen = QtSignal(object)  # a chart line, a signal or None
    activated = QtSignal()  # by a double click or Enter

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Aspect chart")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(24)
        self.horizontalScrollBar().setPageStep(6)
        # Not by `scrollContentsBy`, whose dx is wrong once the bar has been set in silence.
        self.horizontalScrollBar().valueChanged.connect(self._lay_out)
        self.chart: ChartLayout | None = None
        self.placed: list[PlacedBand] = []
        self.line: ChartLine | None = None
        self.signals: frozenset[Id] = frozenset()
        self.active: frozenset[ChartLine] = frozenset()
        self.notice = ""  # dims the chart
        self._excerpts: Excerpts | None = None
        self._zoom = self._scale = _PX_PER_INCH
        self._picture = ChartPicture(self.viewport())
        # Plain values, for `prepare` to read from another thread.
        self.left: Position = 0
        self._inches = 1.0
        self._seen: frozenset[object] = frozenset()
        self._prepared: Excerpts | None = None
        # Freeing an old layout takes milliseconds. Held here, it is freed in the analysis thread.
        self._recent: deque[Excerpts] = deque(maxlen=3)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        theme.notifier.changed.connect(self.viewport().update)

    def prepare(self, analysis: Analysis) -> None:
        """Lay out, in the analysis thread, what will be in sight of a new analysis."""
        if (shown := self._excerpts) is not None:
            excerpts = Excerpts(ChartLayout(analysis), shown.direction)
            for placed in excerpts.cut(excerpts.start_nearest(self.left), self._inches):
                if placed.key in self._seen:
                    checkpoint()
                    _ = placed.drawn
                    checkpoint()
                    _ = placed.boxes
            self._prepared = excerpts
            self._recent.append(excerpts)

    def show_analysis(self, analysis: Analysis | None, direction: Direction | None) -> None:
        """Show this analysis's chart for one direction or both, without scrolling."""
        excerpts, self._prepared = self._prepared, None
        if analysis is None:
            excerpts = None
        elif not excerpts or (excerpts.layout.analysis, excerpts.direction) != (
            analysis,
            direction,
        ):
            same = self.chart if self.chart and self.chart.analysis is analysis else None
            excerpts = Excerpts(same or ChartLayout(analysis), direction)
        self._excerpts, self.line = excerpts, None
        self.chart = excerpts.layout if excerpts else None
        bar = self.horizontalScrollBar()
        bar.blockSignals(True)
        bar.setRange(0, max(len(excerpts.starts) - 1, 0) if excerpts else 0)
        bar.setValue(excerpts.start_nearest(self.left) if excerpts else 0)
        bar.blockSignals(False)
        self._lay_out()

    def mark(self, line: ChartLine | None, signals: frozenset[Id]) -> None:
        """Outline this chart line and these signals."""
        self.line, self.signals = line, signals
        self.viewport().update()

    def light(self, lines: frozenset[ChartLine]) -> None:
        """Light the lines that the signals are showing. It repaints only for those in sight."""
        changed, self.active = {line.signal.id for line in lines ^ self.active}, lines
        if any(placed.charts(key) for placed in self._in_sight() for key in changed):
            self.viewport().update()

    def set_notice(self, notice: str) -> None:
        if notice != self.notice:
            self.notice = notice
            self.viewport().update()

    def center_on(self, position: Position) -> None:
        if self._excerpts:
            self.horizontalScrollBar().setValue(self._excerpts.start_around(position, self._inches))

    def show_rear_of(self, signal: Signal) -> None:
        """Scroll to the signals in the rear of this one, whose aspects change when it moves."""
        for placed in self.placed:
            first = placed.strip.columns[0].signal
            if self._excerpts and first.id == signal.id != placed.strip.band.signals[0].id:
                self.horizontalScrollBar().setValue(self._excerpts.start_for(signal, self._inches))
                return

    def bring_into_sight(self, subject: ChartLine | Signal) -> None:
        """Scroll until a chart line or a signal is in view."""
        signal = subject.signal if isinstance(subject, ChartLine) else subject
        if self._excerpts and not any(placed.charts(signal.id) for placed in self.placed):
            self.horizontalScrollBar().setValue(self._excerpts.start_for(signal, self._inches))
        placed = next((placed for placed in self.placed if placed.charts(signal.id)), None)
        rect = self.rect_of(subject)
        if placed is None or rect is None:
            return
        bar, height = self.verticalScrollBar(), self.viewport().height()
        if subject is signal and placed.strip.height * self._scale > height:
            # Its aspects matter more than the title and the track above its name.
            last = -placed.bottom * self._scale - height
            bar.setValue(round(min(bar.value() + rect.top() - _OVER_A_NAME_PX, last)))
        elif rect.top() < 0 or rect.bottom() > height * (1 if subject is not signal else 0.6):
            lowest = bar.value() + rect.bottom() + rect.height() - height
            bar.setValue(round(max(-placed.top * self._scale, lowest)))

    def rect_of(self, subject: ChartLine | Signal) -> QRectF | None:
        """Return where a line's row or a signal's name is in the viewport, if it is laid out."""
        signal = subject.signal if isinstance(subject, ChartLine) else subject
        for placed in (placed for placed in self.placed if placed.charts(signal.id)):
            boxes = [box for box, head in placed.drawn.heads if head == subject]
            boxes += [box for box, row in placed.drawn.rows if subject in row.lines]
            if boxes:
                return self.transform.mapRect(rect_of(boxes[0]))
        return None

    def subject_at(self, point: QPointF) -> ChartLine | Signal | None:
        """Return the chart line or the signal under a pixel, or None."""
        at = self.transform.inverted()[0].map(point)
        placed = next((p for p in self.placed if p.bottom <= at.y() <= p.top), None)
        return pick(placed.drawn, (at.x(), at.y())) if placed else None

    def zoom_by(self, steps: float) -> None:
        """Zoom in by so many steps, or out if `steps` is negative."""
        self._zoom = min(max(self._zoom * _ZOOM_STEP**steps, _ZOOMS[0]), _ZOOMS[1])
        self._lay_out()

    @property
    def transform(self) -> QTransform:
        """The transform from the chart's inches to the viewport's pixels."""
        return QTransform(self._scale, 0, 0, -self._scale, 0, -self.verticalScrollBar().value())

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def paintEvent(self, event: QPaintEvent) -> None:
        viewport, in_sight = self.viewport(), list(self._in_sight())
        self._seen = frozenset(placed.key for placed in in_sight)
        with QPainter(viewport) as painter:
            self._picture.draw(painter, in_sight, self.transform)
            line, chart = self.line, self.chart
            ahead = chart.analysis.chart.ahead(line) if chart and line else ()
            for placed in in_sight:
                paint_active(painter, self.transform, placed.drawn, self.active)
                paint_selection(painter, self.transform, placed.drawn, line, ahead, self.signals)
            empty = "" if self.placed else "There are no signals to chart yet."
            if self.notice or empty:
                paint_notice(painter, QRectF(viewport.rect()), self.notice or empty)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.chosen.emit(self.subject_at(event.position()))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.line is not None:
            self.activated.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        notches = event.angleDelta().y() / _NOTCH
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(notches)
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier and notches:
            bar = self.horizontalScrollBar()
            bar.setValue(bar.value() - (1 if notches > 0 else -1))
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, line = event.key(), self.line
        if key == Qt.Key.Key_Escape:
            self.chosen.emit(None)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.activated.emit()
        elif self.chart is None or not self.placed or key not in _ACROSS | _DOWN:
            super().keyPressEvent(event)
        elif line is None:
            columns = [column for placed in self._in_sight() for column in placed.strip.charted]
            column = next((c for c in columns if c.signal.id in self.signals), columns[0])
            self.chosen.emit(column.entries[0].row.first)
        elif key in _DOWN:
            self.chosen.emit(line_below(self.chart, line, _DOWN[key]))
        else:
            self.chosen.emit(line_along(self.chart.analysis, line, _ACROSS[key]))

    def _in_sight(self) -> Iterator[PlacedBand]:
        top = -self.verticalScrollBar().value() / self._scale
        bottom = top - self.viewport().height() / self._scale
        return (placed for placed in self.placed if placed.bottom < top and placed.top > bottom)

    def _lay_out(self) -> None:
        """Lay out the bands for the present size and scroll, keeping the top band in its place."""
        bar, viewport = self.verticalScrollBar(), self.viewport()
        first = next(self._in_sight(), None)
        into = bar.value() / self._scale + first.top if first else 0.0
        start, excerpts = self.horizontalScrollBar().value(), self._excerpts
        self.left = excerpts.starts[start] if excerpts and excerpts.starts else 0
        inches = viewport.width() / self._zoom
        self._inches = max(inches, min(inches / _MOST_SQUEEZE, _THREE_COLUMNS_IN))
        self.placed = excerpts.cut(start, self._inches) if excerpts else []
        widest = max((placed.strip.width for placed in self.placed), default=1)
        self._scale = min(self._zoom, max(viewport.width(), 1) / widest)
        last = self.placed[-1] if self.placed else None
        bar.setRange(
            0, max(0, round(-last.bottom * self._scale) - viewport.height()) if last else 0
        )
        bar.setPageStep(viewport.height())
        for placed in self.placed:
            if first and placed.key == first.key:
                bar.setValue(round((min(into, placed.strip.height / 2) - placed.top) * self._scale))
        self.viewport().update()

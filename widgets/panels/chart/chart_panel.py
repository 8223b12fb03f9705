"""The live aspect chart, which follows the plan, the selection and every edit."""

from PySide6.QtCore import QPoint, QSize, Qt, QTimer
from PySide6.QtGui import QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QMenu,
    QSizePolicy,
    QSplitter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from export.sheets.aspects.chart_layout import ChartLayout
from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine
from model.design import Id, Signal
from model.units import Direction, Position, line_of
from widgets import theme
from widgets.icons import icon
from widgets.panels.chart.chart_view import ChartView
from widgets.panels.chart.details import Details
from widgets.panels.chart.picking import same_line
from widgets.session import Session
from widgets.throttle import DragDelay, Throttle

_DIRECTIONS = (None, *Direction)
_OUT_OF_DATE = "Out of date"
# The chart keeps up with a drag, so it is dimmed only if no analysis comes for this long.
_DIM_AFTER_MS = 400


class ChartPanel(QWidget):
    """The chart view with its details, kept in step with the session."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._signal: Id | None = None  # the one whose lamp-out scheme and routes are shown
        self._relighting = False  # the same line, found again in a new analysis
        self._awaited = False  # that signal was just drawn, and is not in the chart yet
        self._choosing = False  # in the chart itself, which must then stay under the mouse
        self._is_shown = False  # for the analysis thread, which may not ask Qt
        self.view = ChartView()
        self.details = Details(session)
        self.directions = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.directions.setAccessibleName("Direction")
        self.directions.addItems(["Both directions", "", ""])
        self.follow = QCheckBox("Follow the plan")
        self.follow.setChecked(True)
        self.line_title = QLabel(textFormat=Qt.TextFormat.PlainText, indent=8)
        self.line_title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.status = QLabel()
        self._dimmer = QTimer(self, singleShot=True, interval=_DIM_AFTER_MS)
        self._follower = Throttle(self, self._follow_plan)
        self._details_delay = DragDelay(self, session, self._show_details)
        self._lay_out()

        self._dimmer.timeout.connect(self._dim)
        self.view.chosen.connect(self._choose)
        self.view.activated.connect(self.details.line_actions[0].trigger)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(self._show_menu)
        self.details.line_page.chosen.connect(self._choose)
        self.details.signal_wanted.connect(self._go_to)
        self.directions.currentIndexChanged.connect(self._show_chart)
        self.view.horizontalScrollBar().valueChanged.connect(self._name_line)
        self.details.width_wanted.connect(self._widen_details)
        self.follow.toggled.connect(self._follow_plan)
        session.preparations.append(self._prepare)
        session.analysis_changed.connect(self._refresh)
        session.design_changed.connect(self._show_status)
        session.selection_changed.connect(self._follow_selection)
        session.reveal_requested.connect(self._follow_reveal)
        session.active_lines_changed.connect(lambda: self.view.light(session.active_lines))
        self.view.light(session.active_lines)
        session.highlight_changed.connect(self._follow_highlight)
        session.visible_span_changed.connect(self._follower.request)
        theme.notifier.changed.connect(self._show_subject)

    def sizeHint(self) -> QSize:
        return QSize(1100, 360)

    def showEvent(self, event: QShowEvent) -> None:
        self._is_shown = True
        self._refresh()
        self._follow_selection()

    def hideEvent(self, event: QHideEvent) -> None:
        self._is_shown = False

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Put the details under the chart in a tall panel, and beside it in a wide one."""
        is_tall = self.height() > 0.8 * self.width()
        way = Qt.Orientation.Vertical if is_tall else Qt.Orientation.Horizontal
        if way != self._splitter.orientation():
            self._splitter.setOrientation(way)
            self._splitter.setSizes([self.height() - 230, 230] if is_tall else [740, 400])

    def _widen_details(self, width: int) -> None:
        if self._splitter.orientation() == Qt.Orientation.Horizontal:
            chart, details = self._splitter.sizes()
            width = min(width, (chart + details) * 2 // 5)
            if 0 < details < width:
                self._splitter.setSizes([chart + details - width, width])

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        top.setContentsMargins(4, 2, 4, 2)
        top.addWidget(self.directions)
        top.addWidget(self.follow)
        top.addWidget(self.line_title, 1)
        top.addWidget(self.status)
        for name, steps in (("out", -1), ("in", 1)):
            button = QToolButton(autoRaise=True)
            button.setIcon(icon(f"zoom-{name}"))
            button.setToolTip(f"Zoom the chart {name} (Ctrl+wheel)")
            button.setAccessibleName(f"Zoom the chart {name}")
            button.clicked.connect(lambda _=False, steps=steps: self.view.zoom_by(steps))
            top.addWidget(button)
        chart = QWidget()
        column = QVBoxLayout(chart)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(top)
        column.addWidget(self.view, 1)
        splitter = self._splitter = QSplitter()
        splitter.addWidget(chart)
        splitter.addWidget(self.details)
        splitter.setCollapsible(0, False)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([740, 400])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(splitter)

    @property
    def _chart(self) -> ChartLayout | None:
        return self.view.chart

    @property
    def _line(self) -> ChartLine | None:
        """The highlighted chart line, if it is one of the chart that is shown."""
        line, chart = self._session.highlight, self._chart
        if (
            isinstance(line, ChartLine)
            and chart
            and line in chart.analysis.chart.of(line.signal.id)
        ):
            return line
        return None

    @property
    def _subject(self) -> ChartLine | Signal | None:
        """The highlighted line, or the signal that has been chosen since."""
        signals, line = self._chart.analysis.network.signals if self._chart else {}, self._line
        if line and self._signal in (None, line.signal.id):
            return line
        return signals.get(self._signal or "")

    def _prepare(self, analysis: Analysis) -> None:
        if self._is_shown:
            self.view.prepare(analysis)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        session, analysis, fresh = self._session, self._session.analysis, self._chart is None
        if analysis is not (self._chart.analysis if self._chart else None):
            self._show_chart()
            if analysis and isinstance(session.highlight, ChartLine):
                self._relighting = True
                session.set_highlight(same_line(analysis, session.highlight))
                self._relighting = False
        self._dimmer.stop()
        self.view.set_notice("" if analysis else "There is no chart until the analysis has run.")
        self._show_status()
        if fresh:
            self._follow_plan()
        if self._awaited:
            self._follow_selection()

    def _show_chart(self) -> None:
        self.view.show_analysis(self._session.analysis, _DIRECTIONS[self.directions.currentIndex()])
        self._name_line()
        self._show_subject()

    def _name_line(self) -> None:
        """Call the directions as the line in the chart does, and name it if there are several."""
        design = self._session.design
        line = design.line_at(self.view.left)
        for index, direction in enumerate(Direction, 1):
            self.directions.setItemText(index, f"{line.compass(direction).capitalize()}ward")
        self.line_title.setText(design.line_title(line.number) if design.lines else "")

    def _show_status(self) -> None:
        if not self.isVisible():
            return
        stale = self._chart is not None and not self._session.analysis_is_current
        self.status.setText(_OUT_OF_DATE if stale else "")
        self.details.enable_commands()
        if stale and not self._dimmer.isActive():
            self._dimmer.start()
        elif self._chart and not stale:
            self._dimmer.stop()
            self.view.set_notice("")

    def _dim(self) -> None:
        self.view.set_notice(f"{_OUT_OF_DATE}: this is the chart from before the last edit.")

    def _show_subject(self) -> None:
        if not self.isVisible():
            return
        subject = self._subject
        chosen = {subject.id} if isinstance(subject, Signal) else set()
        self.view.mark(self._line, self._session.selection | chosen)
        self._details_delay.request()

    def _show_details(self) -> None:
        subject = self._subject
        signal = subject.signal if isinstance(subject, ChartLine) else subject
        self.details.show_subject(self._chart, self._line, signal)

    def _choose(self, subject: ChartLine | Signal | None) -> None:
        """Select a signal or light a line that was clicked, and show it on the plan."""
        session = self._session
        if isinstance(subject, Signal):
            session.set_highlight(None)
            # A code change point at a joint is no object of the design.
            self._choosing = True
            session.select({subject.id} & session.design.by_id.keys())
            self._choosing = False
            self._show_signal(subject)
            session.reveal(subject.position)
            return
        session.set_highlight(subject)
        if subject is not None:
            self.details.setCurrentWidget(self.details.line_page)
            places = [subject.signal.position]
            places += [
                end.position for end in (subject.route and subject.route.end, subject.cause) if end
            ]
            places = [at for at in places if line_of(at) == line_of(places[0])]
            session.reveal(min(places), max(places))

    def _go_to(self, signal: Signal) -> None:
        self._signal = signal.id
        self._session.set_highlight(None)
        self._bring_into_sight(signal)
        self._session.reveal(signal.position)

    def _show_signal(self, signal: Signal) -> None:
        self._signal = signal.id
        if self.details.currentWidget() is self.details.line_page:
            self.details.setCurrentWidget(self.details.lamp_out_page)
        self._show_subject()
        self._bring_into_sight(signal)

    def _bring_into_sight(self, subject: ChartLine | Signal) -> None:
        signal = subject.signal if isinstance(subject, ChartLine) else subject
        if _DIRECTIONS[self.directions.currentIndex()] is signal.direction.opposite:
            self.directions.setCurrentIndex(_DIRECTIONS.index(signal.direction))
        self.view.bring_into_sight(subject)

    def _follow_selection(self) -> None:
        if not self.isVisible():
            return
        signals = self._chart.analysis.network.signals if self._chart else {}
        chosen = sorted(signals.keys() & self._session.selection)
        self._awaited = False
        if not chosen:
            # A signal that was just drawn is not in the chart until the next analysis.
            drawn = (
                i for i in sorted(self._session.selection) if self._session.design.find(Signal, i)
            )
            self._signal = next(drawn, None)
            self._awaited = self._signal is not None and not self._session.analysis_is_current
            self._show_subject()
        elif (line := self._line) and line.signal.id in chosen:
            self._show_subject()
        else:
            # The lit line stays on the plan while a signal is dragged to mend it.
            signal = signals[self._signal if self._signal in chosen else chosen[0]]
            if not self._choosing:
                self.view.show_rear_of(signal)
            self._show_signal(signal)

    def _follow_reveal(self, start: Position, end: Position) -> None:
        """Come back to a signal that is found again while it is still selected."""
        subject = self._subject
        if self.isVisible() and isinstance(subject, Signal) and start == end == subject.position:
            self._bring_into_sight(subject)

    def _follow_highlight(self) -> None:
        line = None if self._relighting else self._line
        if line:
            self._signal = line.signal.id
        self._show_subject()
        if line and self.isVisible():
            self._bring_into_sight(line)

    def _follow_plan(self) -> None:
        span, subject = self._session.visible_span, self._subject
        if not (self.isVisible() and self.follow.isChecked() and span):
            return
        signal = subject.signal if isinstance(subject, ChartLine) else subject
        held = signal and any(placed.charts(signal.id) for placed in self.view.placed)
        if not (signal and held and span[0] <= signal.position <= span[1]):
            self.view.center_on(sum(span) // 2)

    def _show_menu(self, point: QPoint) -> None:
        if self._line is not None:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addActions(self.details.line_actions)
            menu.popup(self.view.viewport().mapToGlobal(point))

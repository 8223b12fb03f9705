"""One service's headways, kept fresh while a signal is dragged."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QPushButton,
    QSizePolicy,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from export.drawing.sheet import Box
from export.sheets.headways.bars import along_the_line, bar_graph, ranked
from export.sheets.headways.following import following_graph, nearby_rows
from export.sheets.headways.plot import Graph
from export.sheets.headways.speed import speed_graph
from model.design import Design
from model.headways.headway import Headway, ServiceHeadways
from model.headways.headway_text import describe, details, summary
from model.headways.study import headways_of
from model.headways.trip import Trip
from model.units import line_of
from widgets.dialogs.placing.placement_commands import open_placement
from widgets.forms.small_widgets import plain_label
from widgets.messages import tooltip
from widgets.panels.headways.graph_view import GraphView
from widgets.session import Session

VIEWS = ("Along the line", "Ranked", "Speed", "Two trains")
_MOST_BARS = 120
_NO_SERVICES = "Headways need a train and a service. Add them in Tables, under Trains and Services."


class HeadwaysPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.services = QComboBox(minimumContentsLength=12)
        self.services.setAccessibleName("Service")
        self.views = QTabBar(drawBase=False, expanding=False)
        self.views.setAccessibleName("Graph")
        for name in VIEWS:
            self.views.addTab(name)
        self.in_view = QCheckBox("In view")
        self.in_view.setToolTip("Graph only the stretch that the plan shows.")
        self.place = QPushButton("Place Signals…")
        self.summary = plain_label()
        self.summary.setWordWrap(False)
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.view = GraphView()
        top = QHBoxLayout()
        for widget in (self.services, self.views, self.in_view):
            top.addWidget(widget)
        top.addStretch(1)
        top.addWidget(self.place)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 2)
        layout.setSpacing(2)
        layout.addLayout(top)
        layout.addWidget(self.view, 1)
        layout.addWidget(self.summary)

        for changed in (
            self.services.currentIndexChanged,
            self.views.currentChanged,
            self.in_view.toggled,
            session.analysis_changed,
        ):
            changed.connect(self._refresh)
        session.selection_changed.connect(self._follow_selection)
        session.visible_span_changed.connect(self._follow_view)
        self.view.chosen.connect(self._choose)
        self.place.clicked.connect(self._place)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_selection()

    def _results(self) -> dict[str, ServiceHeadways]:
        analysis = self._session.analysis
        return analysis.derived(headways_of).services if analysis else {}

    def _follow_view(self) -> None:
        if self.in_view.isChecked():
            self._refresh()

    def _follow_selection(self) -> None:
        """Turn to a service that the selected signal governs."""
        if not self.isVisible():
            return
        self._list_services()
        results, selection = self._results(), self._session.selection
        governed = [k for k, r in results.items() if any(x.signal.id in selection for x in r.rows)]
        if governed and self.services.currentData() not in governed:
            with QSignalBlocker(self.services):
                self.services.setCurrentIndex(self.services.findData(governed[0]))
        self._refresh()

    def _list_services(self) -> None:
        box = self.services
        wanted = [(result.service.name, key) for key, result in self._results().items()]
        if wanted != [(box.itemText(n), box.itemData(n)) for n in range(box.count())]:
            with QSignalBlocker(box):
                chosen = box.currentData()
                box.clear()
                for name, key in wanted:
                    box.addItem(name, key)
                box.setCurrentIndex(max(box.findData(chosen), 0))

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self._list_services()
        analysis, result = self._session.analysis, self._results().get(self.services.currentData())
        self.place.setEnabled(result is not None)
        self.summary.clear()
        if analysis is None or result is None:
            self.view.show_notice(_NO_SERVICES if analysis else "Not analyzed yet.")
        elif result.trip is None or not result.rows:
            self.view.show_notice(f"{result.service.name} has no headways: {result.faults[-1][1]}.")
        else:
            self._show(analysis.design, result.trip, result.rows)

    def _show(self, design: Design, trip: Trip, every: Sequence[Headway]) -> None:
        start, end = trip.course.lap
        rows = list(every)
        if self.in_view.isChecked() and (span := self._session.visible_span):
            rows = [row for row in every if span[0] <= row.signal.position <= span[1]]
            seen = (section.clipped(*span) for section in trip.course.sections_between(start, end))
            ends = [distance for pair in seen for distance in pair or ()]
            start, end = min(ends, default=start), max(ends, default=end)
        if not rows:
            self.view.show_notice("No signal of this service is in view.")
            return
        selection = self._session.selection
        selected = next((row for row in rows if row.signal.id in selection), None)
        text = summary(design, trip.service, rows)
        self.summary.setText(details(design, selected) if selected else text)
        self.summary.setToolTip(tooltip(f"{describe(design, trip)}\n{text}"))
        self.view.explain = partial(details, design)
        self.view.mark(selection)
        focus = selected or ranked(rows)[0]
        self.view.show_graph(self._drawing(design, trip, every, rows, focus, (start, end)))

    def _drawing(
        self,
        design: Design,
        trip: Trip,
        every: Sequence[Headway],
        rows: list[Headway],
        focus: Headway,
        span: tuple[int, int],
    ) -> Callable[[Box], Graph]:
        """Return the function that draws the chosen graph.

        Where there are too many bars, it takes those around `focus`, or when ranked the longest.
        """
        view, benchmark_min = VIEWS[self.views.currentIndex()], trip.service.benchmark_min
        if view == "Speed":
            return partial(speed_graph, design, trip, rows, span)
        if view == "Two trains":
            near = nearby_rows(every, focus)
            return partial(following_graph, design, trip, near, ranked(near)[0].practical_min)
        first = min(max(rows.index(focus) - _MOST_BARS // 2, 0), max(len(rows) - _MOST_BARS, 0))
        bars = along_the_line(trip.service, rows[first : first + _MOST_BARS])
        bars = ranked(rows)[:_MOST_BARS] if view == "Ranked" else bars
        title = f"{len(bars)} of {len(rows):,} signals" if len(bars) < len(rows) else ""
        return partial(bar_graph, design, bars, benchmark_min, title=title)

    def _choose(self, row: Headway) -> None:
        self._session.select([row.signal.id])
        if not self.in_view.isChecked():
            ends = (row.signal.position, row.clear_of)
            self._session.reveal(*sorted(at for at in ends if line_of(at) == line_of(ends[0])))

    def _place(self) -> None:
        open_placement(self._session, self)

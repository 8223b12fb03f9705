"""The pages beside the chart, and the commands on them. Only the page in front is filled."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Signal as QtSignal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QTabWidget

from export.sheets.aspects.chart_layout import ChartLayout
from model.analysis.results import ChartLine, LampOut, Route
from model.design import Id, Signal
from model.edits.overrides import can_override, code_choices
from widgets.panels.chart import lists
from widgets.panels.chart.line_page import LinePage
from widgets.panels.chart.lists import ListPage, Override, RouteChoice
from widgets.panels.chart.override_commands import OverrideCommands
from widgets.session import Session

T = TypeVar("T")


class Details(QTabWidget):
    """The tabs beside the chart: the chosen line, lamp-out, routes and overrides."""

    signal_wanted = QtSignal(object)  # that of an override in the list
    width_wanted = QtSignal(int)  # to show the lamp-out scheme whole

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._chart: ChartLayout | None = None
        self._line: ChartLine | None = None
        self._signal: Signal | None = None
        self._subjects: dict[QAction, Callable[[], object]] = {}
        decide, command = OverrideCommands(session, self), self._command
        self.line_actions = [
            command("Override…", self._open_line, decide.override_aspect),
            command("Remove override", self._line_override, decide.remove),
            command("Disable route…", self._line_route, decide.disable_route),
            command("Add Restricting route…", self._line_route, decide.add_restricting_route),
            command("Choose code…", self._coded_line, decide.choose_code),
        ]
        self.line_page = LinePage(self.line_actions[:3])
        self.lamp_out_page: ListPage[LampOut] = ListPage(
            "Lamp-out scheme",
            lists.LAMP_OUT_HEADINGS,
            [
                command("Override…", lambda: self.lamp_out_page.current, decide.override_lamp_out),
                command("Remove override", self._lamp_out_override, decide.remove),
            ],
        )
        self.routes_page: ListPage[RouteChoice] = ListPage(
            "Routes",
            lists.ROUTE_HEADINGS,
            [
                command("Enable…", lambda: self._route(charted=False), decide.enable_route),
                command("Disable…", lambda: self._route(charted=True), decide.disable_route),
                command("Add Restricting…", self._route, decide.add_restricting_route),
            ],
        )
        self.overrides_page: ListPage[Override] = ListPage(
            "Overrides",
            lists.OVERRIDE_HEADINGS,
            [
                command("Go to signal", self._overridden_signal, self.signal_wanted.emit),
                command("Remove", self._listed_override, decide.remove),
            ],
        )
        self.setDocumentMode(True)
        self.addTab(self.line_page, "Line")
        self.addTab(self.lamp_out_page, "Lamp-out")
        self.addTab(self.routes_page, "Routes")
        self.addTab(self.overrides_page, "Overrides")
        self.currentChanged.connect(self._fill)
        for page in (self.lamp_out_page, self.routes_page, self.overrides_page):
            page.tree.itemSelectionChanged.connect(self.enable_commands)
        self._fill()

    def show_subject(
        self, chart: ChartLayout | None, line: ChartLine | None, signal: Signal | None
    ) -> None:
        """Show the details of this chart line and signal."""
        self._chart, self._line, self._signal = chart, line, signal
        design = self._session.committed
        count = len(design.aspect_overrides + design.route_settings + design.lamp_out_overrides)
        title = f"Overrides ({count})" if count else "Overrides"
        self.setTabText(self.indexOf(self.overrides_page), title)
        self._fill()

    def enable_commands(self) -> None:
        """Enable each command that has something to act on, unless the chart is out of date."""
        current = self._chart is not None and self._chart.analysis.design is self._session.design
        for action, subject in self._subjects.items():
            action.setEnabled(current and subject() is not None)

    def _command(
        self, text: str, subject: Callable[[], T | None], run: Callable[[T], object]
    ) -> QAction:
        """Return an action that calls `run` on whatever `subject` then returns."""

        def trigger() -> None:
            if (found := subject()) is not None:
                run(found)

        action = QAction(text, self)
        action.triggered.connect(trigger)
        self._subjects[action] = subject
        return action

    def _fill(self) -> None:
        page, chart, signal = self.currentWidget(), self._chart, self._signal
        if page is self.line_page:
            self.line_page.show_line(chart, self._line)
        elif page is self.overrides_page:
            rows = lists.override_rows(chart.analysis) if chart else iter(())
            self.overrides_page.fill("Every override in the design.", rows)
        elif chart is None or signal is None:
            for empty in (self.lamp_out_page, self.routes_page):
                empty.fill("Select a signal, here or on the plan.", iter(()))
        elif page is self.lamp_out_page:
            caption = f"{chart.analysis.design.label(signal)} with one lamp out. Unit 1 is the top."
            self.lamp_out_page.fill(caption, lists.lamp_out_rows(chart.analysis, signal))
            self.width_wanted.emit(self.lamp_out_page.whole_width())
        else:
            caption = f"Routes from {chart.analysis.design.label(signal)}."
            self.routes_page.fill(caption, lists.route_rows(chart.analysis, signal))
        self.enable_commands()

    def _open_line(self) -> ChartLine | None:
        return self._line if self._line and can_override(self._line) else None

    def _coded_line(self) -> ChartLine | None:
        line = self._line
        return line if line and code_choices(self._session.committed, line) else None

    def _line_route(self) -> Route | None:
        return self._line.route if self._line else None

    def _line_override(self) -> list[Id] | None:
        return [self._line.override] if self._line and self._line.override else None

    def _lamp_out_override(self) -> list[Id] | None:
        row = self.lamp_out_page.current
        return [row.override] if row and row.override else None

    def _route(self, charted: bool | None = None) -> Route | None:
        choice = self.routes_page.current
        return choice.route if choice and charted in (None, choice.charted) else None

    def _listed_override(self) -> list[Id] | None:
        override = self.overrides_page.current
        return [override.id] if override else None

    def _overridden_signal(self) -> Signal | None:
        override, chart = self.overrides_page.current, self._chart
        return chart.analysis.network.signals.get(override.signal) if override and chart else None

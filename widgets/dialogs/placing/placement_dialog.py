"""Searches for a signal layout, and shows it on the plan before it is applied."""

from functools import partial
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QPushButton,
    QSplitter,
    QTabWidget,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from model.analyze import analyze
from model.errors import InputError
from model.placing import proposal_text
from model.placing.place import Proposal, place_signals
from model.units import Position, from_feet, line_of
from widgets.dialogs.placing.form import RequestForm
from widgets.dialogs.placing.pictures import headways_graph, locations_graph
from widgets.forms.form_dialog import FormDialog, Listing
from widgets.forms.small_widgets import plain_label
from widgets.long_work import run_long_work
from widgets.panels.headways.graph_view import GraphView
from widgets.session import Session

_HINT = (
    "Only automatic signals outside control points change. Pin a signal to keep it, and draw an "
    "exclusion where none may stand. Search shows the result on the plan; nothing changes until "
    "you apply it."
)
_AROUND = from_feet(4000)


def _outcome(proposal: Proposal) -> str:
    """Return a proposal's results as HTML. Cautions come before the list that could hide them."""
    parts = [f"<div>{escape(line)}</div>" for line in proposal_text.outcomes(proposal)]
    for heading, lines in (
        ("Cautions", list(proposal_text.cautions(proposal))),
        ("Where the headway is not met", list(proposal_text.bottleneck_sentences(proposal))),
    ):
        if lines:
            parts.append(f'<div style="margin-top: 8px"><b>{heading} ({len(lines)})</b></div>')
            parts += [f'<div style="margin-top: 4px">{escape(line)}</div>' for line in lines]
    return "".join(parts)


class PlacementDialog(FormDialog):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent, "Place Signals", "Apply")
        self._session = session
        self.proposal: Proposal | None = None
        self.form = RequestForm(session.committed, self._first_span())
        self.search_button = QPushButton("&Search", default=True)
        self.headline = plain_label(_HINT)
        self.changes = Listing(proposal_text.CHANGE_HEADINGS)
        self.changes.setAccessibleName("Changes")
        self.outcome = QTextBrowser()
        self.outcome.setAccessibleName("Outcome")
        self.graphed = QComboBox()
        self.graphed.setAccessibleName("Service in the graph")
        self.graph = GraphView(least_height=2.9)
        self.locations = GraphView(least_height=0.8)
        self._lay_out()
        self.ok_button.setEnabled(False)
        self.search_button.clicked.connect(self.search)
        self.form.edited.connect(self._discard)
        self.changes.itemSelectionChanged.connect(self._reveal)
        self.graphed.currentIndexChanged.connect(self._show_graph)
        if not session.committed.services:
            self.search_button.setEnabled(False)
            self.notice.say(["The design has no services. Add a train and a service in Tables."])

    def _lay_out(self) -> None:
        left = QVBoxLayout()
        left.addWidget(self.form, 1)
        left.addWidget(self.search_button)
        page = QWidget()
        graphs = QVBoxLayout(page)
        graphs.addWidget(self.graphed, 0, Qt.AlignmentFlag.AlignLeft)
        graphs.addWidget(self.graph, 1)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.changes, "Changes")
        self.tabs.addTab(page, "Headways")
        right = QVBoxLayout()
        right.addWidget(self.headline)
        right.addWidget(self.locations)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.tabs)
        splitter.addWidget(self.outcome)
        splitter.setSizes([300, 220])
        right.addWidget(splitter, 1)
        both = QHBoxLayout()
        both.addLayout(left)
        both.addLayout(right, 1)
        self.body.addLayout(both)
        self.form.setMaximumWidth(300)
        self.resize(1120, 660)

    def _first_span(self) -> tuple[Position, Position]:
        """Return what the plan shows, or else the whole of the first line."""
        design = self._session.committed
        start, end = self._session.visible_span or design.extent
        low, high = design.extents.get(line_of(start), design.extent)
        stationing = design.stationing.on(line_of(low))
        start, end = max(start, low), min(end, high)
        if start >= end:
            return low, high

        def rounded(position: Position) -> Position:
            found = stationing.positions_of(round(stationing.mp_at(position), 2))
            return min(found, key=lambda each: abs(each - position), default=position)

        return rounded(start), rounded(end)

    def search(self) -> None:
        """Search for a layout that meets the form's request, and preview it on the plan."""
        self._discard()
        try:
            request = self.form.request()
        except InputError as error:
            self.notice.say(error.problems)
            return
        design, known = self._session.committed, self._session.analysis
        current = known if known and known.design is design else None
        proposal = run_long_work(
            self,
            "Place signals",
            lambda progress: place_signals(current or analyze(design), request, progress),
        )
        if proposal is not None:
            self._show(proposal)

    def _show(self, proposal: Proposal) -> None:
        self.proposal, design = proposal, proposal.after.design
        self.headline.setText(proposal_text.headline(proposal))
        self.locations.show_graph(partial(locations_graph, proposal))
        self.changes.show_rows(
            proposal_text.change_cells(design, change) for change in proposal.changes
        )
        self.outcome.setHtml(_outcome(proposal))
        for service in design.services:
            if service.id in proposal.request.services:
                self.graphed.addItem(service.name, service.id)
        if proposal.changes:
            self.ok_button.setEnabled(True)
            self._session.preview(design)

    def _show_graph(self) -> None:
        service = self.graphed.currentData()
        if self.proposal is None or service is None:
            self.graph.show_notice("")
        else:
            self.graph.show_graph(partial(headways_graph, self.proposal, service))

    def _reveal(self) -> None:
        row = self.changes.currentIndex().row()
        if self.proposal is not None and row >= 0:
            position = self.proposal.changes[row].position
            self._session.reveal(position - _AROUND, position + _AROUND)

    def _discard(self) -> None:
        """Drop the proposal and its preview."""
        self.proposal = None
        self._session.cancel_preview()
        self.ok_button.setEnabled(False)
        self.headline.setText(_HINT)
        self.locations.show_notice("")
        for widget in (self.changes, self.outcome, self.graphed):
            widget.clear()
        self.notice.say()

    def commit(self) -> bool:
        if self.proposal is not None:
            name = f"Place signals for {self.proposal.request.headway_min:g} min"
            self._session.apply(name, self.proposal.after.design)
        return self.proposal is not None

    def done(self, result: int) -> None:
        self._session.cancel_preview()
        super().done(result)

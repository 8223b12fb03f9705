"""Lists the findings, explains the chosen one, and offers to mend or waive it."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QSplitter,
    QTextBrowser,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from model.analysis.analysis import Analysis
from model.checks.coverage import rules_not_run
from model.errors import InputError
from model.findings import Finding
from model.review.waivers import waiver_state, withdraw_waiver
from widgets.icons import icon
from widgets.messages import literal, show_problem, tooltip
from widgets.panels.findings.groups import (
    CATEGORIES,
    ICONS,
    WAIVED,
    by_category,
    count_text,
    grouped,
    tally,
    unnamed_subject,
)
from widgets.panels.findings.tree import FindingsTree
from widgets.session import Session
from widgets.throttle import DragDelay


class FindingsPanel(QWidget):
    """The list of findings, with a filter, an explanation, and Mend and Waive buttons."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._explained = ""
        self._listed: Analysis | None = None
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter findings")
        self.toggles = {category: self._toggle(category) for category in CATEGORIES}
        self.tree = FindingsTree()
        self.detail = QTextBrowser(openLinks=False)
        self.detail.setMinimumHeight(2 * self.fontMetrics().height())
        self.mend_button = QPushButton(icon("mend"), "")
        self.mend_button.setMinimumWidth(60)
        self.waive_button = QPushButton(icon("waive"), "")
        self._lay_out()

        self.filter.textChanged.connect(self._apply_filter)
        self.tree.currentItemChanged.connect(self._go_to_current)
        self.tree.itemClicked.connect(self._go_to_current)
        self.mend_button.clicked.connect(self._mend)
        self.waive_button.clicked.connect(self._waive)
        session.analysis_changed.connect(DragDelay(self, session, self._refresh).request)
        session.design_changed.connect(self._enable_buttons)

    def step(self, by: int) -> None:
        """Go to the next finding listed, or with -1 to the one before."""
        if findings := self.tree.findings:
            places = (i for i, finding in enumerate(findings) if finding is self.tree.current)
            index = next(places, -1 if by > 0 else 0)
            self.tree.choose(findings[(index + by) % len(findings)])

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _toggle(self, category: str) -> QToolButton:
        """Return the button that shows or hides one category of findings."""
        button = QToolButton(autoRaise=True)
        button.setCheckable(True)
        button.setChecked(category != WAIVED)
        button.setIcon(icon(ICONS[category]))
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.toggled.connect(self._refresh)
        return button

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        for widget in (self.filter, *self.toggles.values()):
            top.addWidget(widget)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.tree)
        splitter.addWidget(self.detail)
        splitter.setSizes([300, 220])
        buttons = QHBoxLayout()
        buttons.addWidget(self.mend_button)
        buttons.addStretch()
        buttons.addWidget(self.waive_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.setSpacing(4)
        layout.addLayout(top)
        layout.addWidget(splitter, 1)
        layout.addLayout(buttons)

    def _apply_filter(self, text: str) -> None:
        self._refresh()
        if text.strip():
            self.tree.open_if_few()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        session, analysis = self._session, self._session.analysis
        self._listed = analysis
        for category, button in self.toggles.items():
            count = tally(category, analysis.derived(by_category)[category]) if analysis else 0
            button.setText(str(count))
            button.setToolTip(f"Show or hide {count_text(category, count)}")
            button.setAccessibleName(button.toolTip())
        before = self.tree.current
        if analysis is None:
            self.tree.show_groups(None, {})
        else:
            shown = [category for category, button in self.toggles.items() if button.isChecked()]
            self.tree.show_groups(analysis.design, grouped(analysis, shown, self.filter.text()))
        if before is not None and session.highlight == before != self.tree.current:
            session.set_highlight(self.tree.current)
        self._explain()

    def _go_to_current(self) -> None:
        self._explain()
        session, finding = self._session, self.tree.current
        if finding is not None:
            session.select(session.design.by_id.keys() & finding.objects)
            session.set_highlight(finding)
            if finding.position is not None:
                session.reveal(finding.position)

    def _explain(self) -> None:
        """Show the current finding in full, with the buttons that apply to it."""
        finding = self.tree.current
        text = self._summary() if finding is None else self._explanation(finding)
        if text != self._explained:
            self._explained = text
            self.detail.setHtml(text)
        self.detail.setVisible(bool(text))
        self.mend_button.setVisible(finding is not None and finding.mend is not None)
        self.waive_button.setVisible(finding is not None)
        if finding is not None:
            if finding.mend is not None:
                self.mend_button.setText(literal(finding.mend.label))
                self.mend_button.setToolTip(tooltip(finding.mend.label))
            waived = waiver_state(self._session.design, finding).status == WAIVED
            self.waive_button.setText("Withdraw Waiver" if waived else "Waive…")
        self._enable_buttons()

    def _summary(self) -> str:
        analysis = self._session.analysis
        if analysis is None:
            return "The design has not been checked yet."
        lines = rules_not_run(analysis.design)
        if not analysis.findings:
            lines.insert(0, "No findings. A qualified checker must still review the design.")
        elif not self.tree.topLevelItemCount():
            lines.insert(0, "The filter hides every finding.")
        return "".join(f"<p>{escape(line)}</p>" for line in lines)

    def _explanation(self, finding: Finding) -> str:
        design = self._session.design
        heading = ": ".join(filter(None, (finding.severity.title(), unnamed_subject(finding))))
        lines = [f"<b>{escape(heading)}.</b> {escape(finding.message)}"]
        if finding.clause:
            lines.append(f"<i>{escape(finding.clause)}</i>")
        standing = waiver_state(design, finding)
        if (waiver := standing.waiver) is not None:
            state = "Waived" if standing.status == WAIVED else "This waiver has lapsed. Waived"
            lines.append(escape(f"{state} by {waiver.initials}: {waiver.reason}"))
        return "<br>".join(lines)

    def _enable_buttons(self) -> None:
        """Enable Mend and Waive only while the findings are those of the current design."""
        is_current = self._listed is not None and self._listed.design is self._session.design
        for button in (self.mend_button, self.waive_button):
            button.setEnabled(is_current)

    def _mend(self) -> None:
        finding = self.tree.current
        if finding is not None and finding.mend is not None:
            try:
                mended = finding.mend.apply(self._session.committed)
            except InputError as error:
                show_problem(self, "The finding could not be mended.", error)
            else:
                self._session.apply(finding.mend.label, mended)

    def _waive(self) -> None:
        session, finding = self._session, self.tree.current
        if finding is None:
            return
        standing = waiver_state(session.committed, finding)
        if standing.status == WAIVED and standing.waiver is not None:
            session.apply("Withdraw waiver", withdraw_waiver(session.committed, standing.waiver))
        else:
            from widgets.review.waiver_dialogs import ask_to_waive

            ask_to_waive(session, finding, self)

"""The status bar: the tool's prompt, passing messages, the approval and the findings."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLabel, QSizePolicy, QStatusBar, QToolButton

from app.background import BackgroundAnalysis
from model.analysis.analysis import Analysis
from widgets.icons import icon
from widgets.messages import tooltip
from widgets.panels.findings.groups import ICONS, by_category, count_text, tally
from widgets.session import Session

_MESSAGE_MS = 8000
_BUSY_DELAY_MS = 250  # a quicker analysis would only make the verdict flicker


def _approval(analysis: Analysis) -> tuple[str, str]:
    from export.sets.approval import approval_text, checker_of

    return checker_of(analysis), approval_text(analysis)


class StatusBar(QStatusBar):
    def __init__(self, session: Session, background: BackgroundAnalysis) -> None:
        super().__init__()
        self._session = session
        self._background = background
        self.prompt = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.prompt.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.identity = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.approval = QLabel(textFormat=Qt.TextFormat.PlainText, indent=12)
        self.verdict = QToolButton(autoRaise=True)
        self.verdict.setToolTip("Show the findings")
        self.verdict.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.addWidget(self.prompt, 1)
        self.addPermanentWidget(self.identity)
        self.addPermanentWidget(self.approval)
        self.addPermanentWidget(self.verdict)
        self._busy_delay = QTimer(self, singleShot=True, interval=_BUSY_DELAY_MS)
        self._busy_delay.timeout.connect(self._show_verdict)
        self._just_said = QTimer(self, singleShot=True, interval=100)
        session.preparations.append(lambda analysis: analysis.derived(_approval))
        session.preparations.append(lambda analysis: analysis.derived(by_category))
        session.message.connect(self._say)
        session.visible_span_changed.connect(self._show_standard)
        background.state_changed.connect(self._on_state_changed)

    def show_prompt(self, text: str) -> None:
        """Show the tool's prompt. It replaces a message, unless the same click caused both."""
        self.prompt.setText(text)
        if not self._just_said.isActive():
            self.clearMessage()

    def _say(self, text: str) -> None:
        self.showMessage(text, _MESSAGE_MS)
        self._just_said.start()

    def _show_standard(self) -> None:
        design = self._session.design
        key = design.lines_by_number[self._session.line].standard
        self.identity.setText(design.standards_by_key[key].name)

    def _on_state_changed(self) -> None:
        session = self._session
        self._show_standard()
        if session.analysis is None or session.analysis_is_current:
            self._busy_delay.stop()
            self._show_verdict()
        elif not self._busy_delay.isActive():
            self._busy_delay.start()

    def _show_verdict(self) -> None:
        session, analysis = self._session, self._session.analysis
        dragging = session.design is not session.committed
        if self._background.failed:
            name, text = "error", "Not checked: the analysis failed"
        elif analysis is None or not (session.analysis_is_current or dragging):
            name, text = "busy", "Checking…"
        else:
            found = analysis.derived(by_category)
            name = next((ICONS[kind] for kind in ("error", "warning") if found[kind]), "ok")
            counts = [count_text(kind, tally(kind, found[kind])) for kind in found if found[kind]]
            text = ", ".join(counts) or "No findings"
        self.verdict.setIcon(icon(name))
        self.verdict.setText(text)
        self._show_approval()

    def _show_approval(self) -> None:
        analysis, checker, why = self._session.analysis, "", ""
        if analysis is not None and self._session.analysis_is_current:
            checker, why = analysis.derived(_approval)
        self.approval.setText(f"Approved by {checker}" if checker else "Preliminary")
        self.approval.setToolTip(why and tooltip(why))

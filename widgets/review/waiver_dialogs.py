"""Waiving a finding, and the list of waivers."""

from PySide6.QtWidgets import QFormLayout, QPlainTextEdit, QWidget

from model.findings import Finding
from model.review.waivers import waive, waiver_state, waiver_statuses, withdraw_waiver
from widgets.forms.form_dialog import FormDialog, Listing
from widgets.forms.small_widgets import plain_label
from widgets.modal import run_dialog
from widgets.review.common import analysis_of, reviewer_field
from widgets.session import Session


def ask_to_waive(session: Session, finding: Finding, parent: QWidget | None) -> None:
    """Ask for a reason and initials, and waive the finding."""
    run_dialog(WaiveDialog(session, finding, parent))


class WaiveDialog(FormDialog):
    def __init__(self, session: Session, finding: Finding, parent: QWidget | None = None) -> None:
        super().__init__(parent, "Waive Finding", "Waive")
        self._session, self._finding = session, finding
        lapsed = waiver_state(session.committed, finding).waiver
        self.reason = QPlainTextEdit(lapsed.reason if lapsed else "", tabChangesFocus=True)
        self.initials = reviewer_field(session)
        form = QFormLayout()
        form.addRow("&Reason", self.reason)
        form.addRow("&Initials", self.initials)
        heading = f"{finding.severity.title()}, {finding.subject or finding.rule}"
        self.body.addWidget(plain_label(f"{heading}: {finding.message}"))
        self.body.addLayout(form)
        self.notice.say(["The waiver lapses if the finding's figures change."], "info")
        self.resize(520, 280)
        self.reason.setFocus()

    def commit(self) -> bool:
        reason, initials = self.reason.toPlainText(), self.initials.text()
        design = waive(self._session.committed, self._finding, reason, initials)
        self._session.apply("Waive finding", design)
        return True


class WaiversDialog(FormDialog):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent, "Waivers", "Withdraw")
        self._session = session
        self._statuses = waiver_statuses(analysis_of(session.committed, session.analysis))
        self.listing = Listing(
            ("Status", "Rule", "Subject", "By", "Date", "Reason"),
            (
                (status, w.rule, w.subject, w.initials, w.date, " ".join(w.reason.split()))
                for w, status in self._statuses
            ),
        )
        self.listing.setSelectionMode(Listing.SelectionMode.ExtendedSelection)
        self.listing.itemSelectionChanged.connect(self._enable)
        self.body.addWidget(self.listing)
        if not self._statuses:
            self.notice.say(["There are none. Waive a finding in the Findings panel."], "info")
        self._enable()
        self.resize(760, 380)

    def _enable(self) -> None:
        self.ok_button.setEnabled(bool(self.listing.selectedItems()))

    def commit(self) -> bool:
        design = self._session.committed
        for item in self.listing.selectedItems():
            design = withdraw_waiver(
                design, self._statuses[self.listing.indexOfTopLevelItem(item)][0]
            )
        self._session.apply("Withdraw waiver", design)
        return True

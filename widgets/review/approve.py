"""Recording the checker's approval."""

from PySide6.QtWidgets import QDialogButtonBox, QFormLayout, QPlainTextEdit, QWidget

from export.sets import approval
from model.analyze import analyze
from widgets.forms.form_dialog import FormDialog
from widgets.forms.small_widgets import plain_label, push_button
from widgets.review.common import reviewer_field
from widgets.session import Session

_MEANING = (
    "This records the checker's initials against the design exactly as it is now. Any later "
    "change to what is drawn voids it. It is a record, not a signature."
)


class ApproveDialog(FormDialog):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent, "Approve Design", "Approve")
        self._session = session
        self._analysis = analyze(session.committed)
        self.checker = reviewer_field(session)
        self.body.addWidget(plain_label(approval.approval_text(self._analysis)))
        self.body.addWidget(plain_label(_MEANING))
        form = QFormLayout()
        form.addRow("Checker's &initials", self.checker)
        self.body.addLayout(form)
        if obstacles := approval.obstacles_to_approval(self._analysis):
            self.body.addWidget(QPlainTextEdit("\n\n".join(obstacles), readOnly=True), 1)
            self.notice.say(["First mend or waive each error, and close each comment."])
            self.ok_button.setEnabled(False)
        if session.committed.review.approval is not None:
            button = push_button("&Withdraw Approval", self.withdraw)
            self.buttons.addButton(button, QDialogButtonBox.ButtonRole.ResetRole)
        self.checker.setFocus()
        self.resize(560, 400 if obstacles else 170)

    def commit(self) -> bool:
        self._session.apply("Approve", approval.approve(self._analysis, self.checker.text()))
        return True

    def withdraw(self) -> None:
        design = approval.withdraw_approval(self._session.committed)
        self._session.apply("Withdraw approval", design)
        self.reject()

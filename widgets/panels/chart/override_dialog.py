"""Asks for one decision about the chart, and the note that goes with it."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLabel,
    QLineEdit,
    QWidget,
)

from model.design import Design
from model.errors import InputError
from widgets.session import Session

Edit = Callable[[Design, str, str], Design]  # takes the choice and the note


class OverrideDialog(QDialog):
    """Asks for a choice and a note, and applies `edit` with them as a step named `title`.

    `choices` maps each value to its wording, and may be empty.
    """

    def __init__(
        self,
        session: Session,
        parent: QWidget,
        title: str,
        question: str,
        edit: Edit,
        choices: dict[str, str] | None = None,
        current: str = "",
        note: str = "",
        caption: str = "&Show:",
    ) -> None:
        super().__init__(parent)
        self._session, self._edit = session, edit
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(460)
        self.choices = QComboBox(self, maxVisibleItems=20)
        for value, wording in (choices or {}).items():
            self.choices.addItem(wording, value)
        self.choices.setCurrentIndex(max(self.choices.findData(current), 0))
        self.note = QLineEdit(note, placeholderText="Give the reason. It is printed on the sheets.")
        self.problem = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        buttons = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(buttons.Ok | buttons.Cancel)
        self._form = form = QFormLayout(self)
        form.addRow(QLabel(question, textFormat=Qt.TextFormat.PlainText, wordWrap=True))
        if choices:
            form.addRow(caption, self.choices)
        else:
            self.choices.hide()
        form.addRow("&Note:", self.note)
        form.addRow(self.problem)
        form.addRow(self.buttons)
        form.setRowVisible(self.problem, False)
        self.resize(460, self.heightForWidth(460))
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def accept(self) -> None:
        note = self.note.text().strip()
        if not note:
            self._refuse("Give a note: the checker will want to know why.")
            self.note.setFocus()
            return
        try:
            design = self._edit(self._session.committed, self.choices.currentData() or "", note)
        except InputError as error:
            self._refuse(str(error))
            return
        self._session.apply(self.windowTitle(), design)
        super().accept()

    def _refuse(self, why: str) -> None:
        self.problem.setText(why)
        self._form.setRowVisible(self.problem, True)

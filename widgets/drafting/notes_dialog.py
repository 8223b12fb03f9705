"""The general notes of the set, or of one sheet."""

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from model.edits.shapes import set_notes
from widgets.forms.form_dialog import FormDialog
from widgets.forms.small_widgets import plain_label
from widgets.session import Session


class NotesDialog(FormDialog):
    """Edits the notes of one sheet, given by its key and number, or else those of the set."""

    def __init__(
        self, session: Session, parent: QWidget, sheet: str = "", number: str = ""
    ) -> None:
        super().__init__(parent, f"Notes for Sheet {number}" if sheet else "General Notes")
        self._session, self._sheet = session, sheet
        self.resize(720, 420)
        where = "in the sheet's notes" if sheet else "on the General Notes sheet"
        notes = (note.text for note in session.committed.general_notes if note.sheet == sheet)
        self.text = QPlainTextEdit(tabChangesFocus=True)
        self.text.setPlainText("\n".join(notes))
        self.text.setAccessibleName("Notes")
        self.body.addWidget(plain_label(f"Press Enter between notes. They are numbered {where}."))
        self.body.addWidget(self.text)

    def commit(self) -> bool:
        texts = self.text.toPlainText().splitlines()
        self._session.apply(
            "Edit the notes", set_notes(self._session.committed, self._sheet, texts)
        )
        return True

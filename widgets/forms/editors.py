"""The editors of a form's fields. Each shows text, and gives text back."""

from collections.abc import Sequence
from typing import TypeAlias

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit

from widgets.forms.field_labels import label_of, tip_of
from widgets.messages import tooltip

VARIOUS = "(various)"


class TextEditor(QLineEdit):
    """A text field that emits `committed` when an edit is finished. Esc reverts it."""

    committed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._shown = ""
        self.editingFinished.connect(self._finish)

    def show_value(self, text: str | None, blank: str = "", choices: Sequence[str] = ()) -> None:
        """Show the text, or with None that the values differ. `blank` says what empty means."""
        self.setPlaceholderText(VARIOUS if text is None else blank)
        self._shown = text or ""
        self.setText(self._shown)
        self.setCursorPosition(0)

    def value(self) -> str:
        return self.text()

    def is_pending(self) -> bool:
        """Return whether something has been typed and not yet committed."""
        return self.isModified()

    def _finish(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.committed.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.text() != self._shown:
            self.setText(self._shown)
        else:
            super().keyPressEvent(event)


class ChoiceEditor(QComboBox):
    """A drop-down field. `optional` adds a blank choice, and `typed` allows any text."""

    committed = Signal()

    def __init__(self, *, optional: bool = False, typed: bool = False) -> None:
        super().__init__(insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self._optional = optional
        self._line = TextEditor() if typed else None
        self._entries: list[tuple[str, str]] = []
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)
        if self._line is not None:
            self.setLineEdit(self._line)
            self._line.committed.connect(self.committed)
        self.activated.connect(self.committed)

    def show_value(self, text: str | None, blank: str = "", choices: Sequence[str] = ()) -> None:
        entries = [(choice, choice) for choice in choices]
        if self._optional:
            entries.insert(0, ("" if self._line else blank, ""))
        if text and text not in choices and self._line is None:
            entries.append((text, text))
        if entries != self._entries:
            self._entries = entries
            self.clear()
            for shown, value in entries:
                self.addItem(shown, value)
        self.setPlaceholderText(VARIOUS if text is None else "")
        self.setCurrentIndex(-1 if text is None else self.findData(text))
        if self._line is not None:
            self._line.show_value(text, blank)

    def value(self) -> str:
        return self.currentText() if self._line else self.currentData() or ""

    def is_pending(self) -> bool:
        """Return whether something has been typed and not yet committed."""
        return self._line is not None and self._line.isModified()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling a form must not change what passes under the pointer


class CheckEditor(QCheckBox):
    """A check box whose value is `yes` or `no`."""

    committed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.clicked.connect(self.committed)

    def show_value(self, text: str | None, blank: str = "", choices: Sequence[str] = ()) -> None:
        states = {None: Qt.CheckState.PartiallyChecked, "yes": Qt.CheckState.Checked}
        self.setCheckState(states.get(text, Qt.CheckState.Unchecked))
        self.setText(VARIOUS if text is None else "")

    def value(self) -> str:
        return "yes" if self.checkState() == Qt.CheckState.Checked else "no"

    def is_pending(self) -> bool:
        return False

    def nextCheckState(self) -> None:
        self.show_value("no" if self.value() == "yes" else "yes")


Editor: TypeAlias = TextEditor | ChoiceEditor | CheckEditor


def add_field(layout: QFormLayout, owner: str, key: str, editor: Editor) -> None:
    """Add the editor with its label, and with its tip on both."""
    layout.addRow(label_of(key), editor)
    editor.setAccessibleName(label_of(key))
    if tip := tip_of(owner, key):
        for widget in (editor, layout.labelForField(editor)):
            widget.setToolTip(tooltip(tip))

"""Labels, buttons and number boxes with the settings that every form wants."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractSpinBox, QLabel, QPushButton, QWidget


def plain_label(text: str = "") -> QLabel:
    """Return a label that wraps, and never takes its text for markup."""
    return QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)


def buddy_label(text: str, field: QWidget) -> QLabel:
    """Return a label whose `&` shortcut puts the focus in the field."""
    label = QLabel(text)
    label.setBuddy(field)
    return label


def push_button(text: str, run: Callable[[], object]) -> QPushButton:
    """Return a button that calls `run`, and that Enter does not press."""
    button = QPushButton(text, autoDefault=False)
    button.clicked.connect(lambda: run())
    return button


def set_blank_text(box: QAbstractSpinBox, words: str) -> None:
    """Show these words in place of the box's least value, and let a typed digit replace them."""
    box.setSpecialValueText(words)
    box.installEventFilter(_BlankTextReplacer(box))


class _BlankTextReplacer(QObject):
    """Selects a box's words before a digit lands among them, where Qt would drop it."""

    def eventFilter(self, box: QObject, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and event.text().isdigit()
            and isinstance(box, QAbstractSpinBox)
            and box.text() == box.specialValueText()
        ):
            box.selectAll()
        return False

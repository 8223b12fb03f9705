"""Labels and buttons with the settings that every form wants."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QPushButton, QWidget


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

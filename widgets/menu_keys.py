"""Keeps the letters typed in an open menu from reaching the drafting tools."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QWidget


def capture_letter_keys(menu: QWidget) -> None:
    """Make an open menu take typed letters before the canvas's one-letter shortcuts do."""
    menu.installEventFilter(_LetterFilter(menu))


class _LetterFilter(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride:
            return False
        event.accept()
        return True

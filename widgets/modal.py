"""Modal dialogs that block their own editor, and leave the manual free to be read."""

import sys

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog


def make_modal(dialog: QDialog) -> None:
    """Make a dialog block its parent's window. Call it before the dialog is shown.

    On macOS it blocks the whole program, since it would otherwise be a sheet that cannot be moved.
    """
    parent = dialog.parentWidget()
    if parent is None or not parent.window().isVisible() or sys.platform == "darwin":
        dialog.setModal(True)
    else:
        dialog.setWindowModality(Qt.WindowModality.WindowModal)


def run_dialog(dialog: QDialog) -> bool:
    """Show a dialog until it closes, delete it, and return whether it was accepted."""
    make_modal(dialog)
    accepted = bool(dialog.exec())
    dialog.deleteLater()
    return accepted

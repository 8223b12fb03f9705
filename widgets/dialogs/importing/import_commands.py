"""The Import command."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from widgets.icons import icon
from widgets.modal import run_dialog
from widgets.session import Session


def actions(session: Session, parent: QWidget) -> list[QAction]:
    action = QAction(icon("import"), "&Import…", parent)
    action.setShortcut("Ctrl+I")
    action.setStatusTip("Bring in tables from CSV, XLSX or the clipboard, or a LandXML alignment.")
    action.triggered.connect(lambda: import_files(session, parent))
    return [action]


def import_files(session: Session, parent: QWidget, paths: Sequence[Path] = ()) -> bool:
    """Show the Import dialog, on these files if any. Return whether something was imported."""
    from widgets.dialogs.importing.import_dialog import ImportDialog

    dialog = ImportDialog(session, parent)
    if paths:
        QTimer.singleShot(0, dialog, lambda: dialog.open_paths(paths))
    return run_dialog(dialog)

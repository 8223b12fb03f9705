"""The command that places signals."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from widgets.icons import icon
from widgets.modal import run_dialog
from widgets.session import Session


def open_placement(session: Session, parent: QWidget) -> None:
    """Show the Place Signals dialog, and wait for it to close."""
    from widgets.dialogs.placing.placement_dialog import PlacementDialog

    run_dialog(PlacementDialog(session, parent))


def actions(session: Session, parent: QWidget) -> list[QAction]:
    action = QAction(icon("headways"), "&Place Signals…", parent)
    action.setStatusTip("Move, add and remove automatic signals to meet a headway.")
    action.triggered.connect(lambda: open_placement(session, parent))
    return [action]

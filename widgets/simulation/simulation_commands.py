"""The command that simulates the design."""

from PySide6.QtGui import QAction

from widgets.canvas.drafting_view import DraftingView
from widgets.icons import icon
from widgets.session import Session


def actions(session: Session, view: DraftingView) -> list[QAction]:
    def simulate() -> None:
        from widgets.simulation.simulation_dialog import SimulationDialog

        dialog = view.findChild(SimulationDialog) or SimulationDialog(session, view)
        if dialog.is_current or dialog.simulate():
            dialog.show()
            dialog.raise_()

    action = QAction(icon("try-out"), "Sim&ulate…", view)
    action.setStatusTip("Run trains and a hostile dispatcher against the design.")
    action.triggered.connect(simulate)
    return [action]

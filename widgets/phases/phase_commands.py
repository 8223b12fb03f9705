"""The commands for phases."""

from collections.abc import Callable

from PySide6.QtGui import QAction, QKeySequence

from widgets.canvas.drafting_view import DraftingView
from widgets.canvas.plan_layers import Overlay
from widgets.modal import run_dialog
from widgets.phases.overlays import PhaseOverlays
from widgets.session import Session


def actions(session: Session, view: DraftingView) -> list[QAction]:
    """Return the menu's entries, and put the phases' work on the canvas."""
    overlays = PhaseOverlays(view.canvas)
    view.add_overlay(Overlay("Work of other phases", overlays.paint_others))
    view.add_overlay(Overlay("Work of this phase in color", overlays.paint_own))

    def add(text: str, tip: str, do: Callable[[], object], key: str = "") -> QAction:
        action = QAction(text, view, statusTip=tip)
        action.setShortcut(QKeySequence(key))
        action.triggered.connect(lambda: do())
        return action

    def manage() -> None:
        from widgets.phases.phases_dialog import PhasesDialog

        run_dialog(PhasesDialog(session, view))

    def assign() -> None:
        from widgets.phases.selection import SelectionPhasesDialog

        run_dialog(SelectionPhasesDialog(session, view))

    def enable() -> None:
        is_phased = session.committed.staging is not None
        of_selection.setEnabled(is_phased and bool(session.selection))
        earlier.setEnabled(is_phased)
        later.setEnabled(is_phased)

    phases = add("P&hases…", "Add, rename, reorder, merge and finish phases.", manage)
    of_selection = add(
        "Phases o&f Selection…", "Choose when the selection is built and removed.", assign
    )
    earlier = add("Earlier Phase", "", lambda: _step_phase(session, -1), "Alt+PgUp")
    later = add("Later Phase", "", lambda: _step_phase(session, 1), "Alt+PgDown")
    session.history_changed.connect(enable)
    session.selection_changed.connect(enable)
    enable()
    return [phases, of_selection, earlier, later]


def _step_phase(session: Session, by: int) -> None:
    staging = session.committed.staging
    if staging is not None and 0 <= (index := staging.steps_done + by) < len(staging.names):
        session.show_phase(staging.names[index])

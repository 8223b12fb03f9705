"""The underlay's commands, and its layer on the canvas."""

from msgspec.structs import replace
from PySide6.QtGui import QAction

from widgets.canvas.drafting_view import DraftingView
from widgets.canvas.plan_layers import Overlay
from widgets.icons import icon
from widgets.modal import run_dialog
from widgets.session import Session
from widgets.underlay.painter import UnderlayPainter


def actions(session: Session, view: DraftingView) -> list[QAction]:
    """Add the underlay to the view, and return the menu actions for it."""
    painter = UnderlayPainter(session, view)
    painter.changed.connect(view.canvas.refresh)
    view.add_overlay(Overlay("Underlay", painter.paint, under=True))

    def place_underlay() -> None:
        from widgets.underlay.underlay_dialog import UnderlayDialog

        dialog = UnderlayDialog(session, view)
        if session.design.underlay is None:
            dialog.choose_file()
        if not (session.design.underlay or dialog.file.text()):
            dialog.deleteLater()
        elif run_dialog(dialog):
            painter.reload()  # the file may have changed since it was read

    def remove_underlay() -> None:
        session.apply("Remove underlay", replace(session.design, underlay=None))

    place = QAction(icon("underlay"), "Underla&y…", view)
    place.setStatusTip("Lay a DXF drawing under the plan, to trace over.")
    place.triggered.connect(place_underlay)
    remove = QAction("Remove Under&lay", view)
    remove.triggered.connect(remove_underlay)

    def follow_design() -> None:
        remove.setEnabled(session.committed.underlay is not None)

    session.history_changed.connect(follow_design)
    follow_design()
    return [place, remove]

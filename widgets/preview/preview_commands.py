"""Preview or print the set that Export would write, marked up during a comparison."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from export.drawing.page import Page
from widgets.long_work import Progress, run_long_work
from widgets.modal import run_dialog
from widgets.preview.drawing_dialog import DrawingDialog
from widgets.preview.printing import ask_and_print
from widgets.review.baseline import baseline_of
from widgets.session import Session


def preview_sheets(session: Session, parent: QWidget) -> None:
    """Draw the set, and show it in the sheet preview."""
    if pages := _draw_set(session, parent):
        dialog = DrawingDialog(session, pages, partial(_draw_set, session), parent)
        dialog.go_to(_page_in_sight(session, pages))
        run_dialog(dialog)


def print_sheets(session: Session, parent: QWidget) -> None:
    """Draw the set, ask for a printer, and print it."""
    if pages := _draw_set(session, parent):
        ask_and_print(parent, pages)


def _draw_set(session: Session, parent: QWidget) -> Sequence[Page] | None:
    design = session.committed
    comparison = baseline_of(session).comparison
    since = comparison.old if comparison else None

    def work(progress: Progress) -> Sequence[Page]:
        from export.sets.build import build_set
        from model.analyze import analyze

        return build_set(analyze(design), since=since, progress=progress).pages

    return run_long_work(parent, "Drawing the sheets", work)


def _page_in_sight(session: Session, pages: Sequence[Page]) -> int:
    """Return the index of the first plan sheet that shows the middle of the canvas, or 0."""
    if session.visible_span is not None:
        middle = sum(session.visible_span) / 2
        for index, page in enumerate(pages):
            spans = [region.span for region in page.regions if region.span is not None]
            if page.kind == "plan" and any(min(span) <= middle <= max(span) for span in spans):
                return index
    return 0

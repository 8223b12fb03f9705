"""The menu commands for sets and for the final check. Dialogs are imported as they open."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from model.analysis.results import ChartLine
from model.design.review import Anchor
from model.errors import InputError
from model.phases import at_phase_of
from model.review.comments import anchor_on
from model.storage.file import SUFFIX, load
from widgets.canvas.drafting_view import DraftingView
from widgets.canvas.plan_layers import Overlay
from widgets.icons import icon
from widgets.long_work import Progress, run_long_work, run_reading
from widgets.messages import show_problem
from widgets.modal import run_dialog
from widgets.review.baseline import baseline_of
from widgets.review.comment_tool import CommentTool
from widgets.review.common import analysis_of, choose_file
from widgets.review.overlays import paint_changes, paint_comments
from widgets.session import Session

if TYPE_CHECKING:
    from export.drawing.page import Page
    from export.markup.read_back import ReadBack
    from model.analysis.analysis import Analysis

Command = Callable[[Session, QWidget], object]


def export_actions(session: Session, parent: QWidget) -> list[QAction | None]:
    add = partial(_action, session, parent)
    export = add("&Export Drawings…", "export", _dialog("export_dialog:ExportDialog"))
    export.setShortcut(QKeySequence("Ctrl+E"))
    report = _late("report_command:choose_report")
    return [export, add("Design &Basis Report…", "", report)]


def review_actions(session: Session, view: DraftingView) -> list[QAction | None]:
    """Return the Review menu's entries, and put the comments and changes on the canvas."""
    canvas, baseline, add = view.canvas, baseline_of(session), partial(_action, session, view)
    view.add_overlay(Overlay("Changes since the earlier design", partial(paint_changes, canvas)))
    view.add_overlay(Overlay("Comments and clouds", partial(paint_comments, canvas)))
    baseline.changed.connect(canvas.refresh)
    return [
        view.add_tool(CommentTool),
        add("Comment on &Selection…", "", comment_on_selection),
        add("&Read Comments from PDF…", "import", choose_commented_pdf),
        None,
        add("Compare &With…", "compare", choose_baseline),
        add("S&top Comparing", "", lambda session, parent: baseline.clear()),
        None,
        add("&Materials and Prices…", "table", _dialog("prices:PricesDialog")),
        add("Wai&vers…", "waive", _dialog("waiver_dialogs:WaiversDialog")),
        add("&Approve…", "approve", _dialog("approve:ApproveDialog")),
        add("&Issue or Reissue…", "revision", _dialog("issue_dialog:IssueDialog")),
    ]


def comment_on_selection(session: Session, parent: QWidget) -> None:
    """Ask for a comment on the lit chart line, the selected object, or the stretch of several."""
    from export.markup.anchoring import line_anchor
    from widgets.review.comment_dialog import CommentDialog

    design, line = session.committed, session.highlight
    anchors = [anchor_on(design, design.by_id[each]) for each in session.selection]
    if isinstance(line, ChartLine) and session.selection <= {line.signal.id}:
        anchors = [line_anchor(design, line)]
    ends = [at for anchor in anchors for at in anchor.span or ()]
    anchor = (
        anchors[0] if len(anchors) == 1 else Anchor(span=(min(ends), max(ends)) if ends else None)
    )
    run_dialog(CommentDialog(session, anchor, parent, cloud=len(anchors) > 1))


def choose_baseline(session: Session, parent: QWidget) -> None:
    """Ask for an earlier design to compare with."""
    if path := choose_file(session, parent, "Compare With", f"Designs (*{SUFFIX})"):
        compare_with(session, parent, path)


def compare_with(session: Session, parent: QWidget, path: Path) -> None:
    """Read and analyze an earlier design, and make it the baseline for changes."""
    from model.analyze import analyze

    def read() -> "Analysis":
        return analyze(at_phase_of(load(path), design))

    design = session.committed
    if old := run_reading(parent, "Reading the earlier design", read):
        baseline_of(session).compare_with(path, old)
        session.message.emit(f"Comparing with {path.name}. The Changes panel lists what differs.")


def choose_commented_pdf(session: Session, parent: QWidget) -> None:
    if path := choose_file(session, parent, "Read Comments", "PDF (*.pdf)"):
        read_pdf_comments(session, parent, path)


def read_pdf_comments(session: Session, parent: QWidget, path: Path) -> None:
    """Read a checker's comments from a marked-up PDF into the design."""
    from export.markup.read_back import read_comments
    from export.sets.build import all_possible_pages

    design, latest = session.committed, session.analysis
    comparison = baseline_of(session).comparison

    def work(progress: Progress) -> "ReadBack":
        def redraw() -> "list[Page]":
            analyses = [
                analysis_of(design, latest),
                *([comparison.old] if comparison is not None else []),
            ]
            return [
                p for each in analyses for p in all_possible_pages(each, design.sheet_set, progress)
            ]

        return read_comments(design, path, redraw, progress=progress)

    if result := run_long_work(parent, "Reading the comments", work):
        session.apply("Read comments", result.design)
        session.message.emit(f"{path.name}: {result.summary} {result.account}")
        if result.warnings:
            show_problem(parent, result.summary, InputError(*result.warnings))


def _late(name: str) -> Command:
    return lambda session, parent: resolve_name(f"{__package__}.{name}")(session, parent)


def _dialog(name: str) -> Command:
    return lambda session, parent: run_dialog(
        resolve_name(f"{__package__}.{name}")(session, parent)
    )


def _action(
    session: Session, parent: QWidget, text: str, icon_name: str, command: Command
) -> QAction:
    action = QAction(icon(icon_name), text, parent)
    action.triggered.connect(lambda: command(session, parent))
    return action

"""The commands for ties, general notes, cells and templates."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFileDialog

from model import edits
from model.edits.shapes import tie, untie
from model.errors import InputError
from model.storage.template_files import SUFFIX, load_template, save_template
from widgets.canvas.actions import new_action
from widgets.canvas.drafting_view import DraftingView
from widgets.long_work import run_reading
from widgets.messages import ask, show_problem
from widgets.modal import run_dialog
from widgets.session import Session
from widgets.tools.selection_edits import edit_selection

_TEMPLATES = f"Wayside templates (*{SUFFIX})"


def actions(session: Session, view: DraftingView) -> list[QAction | None]:
    def add(text: str, tip: str, do: Callable[[], object]) -> QAction:
        action = new_action(view, text, "", "", tip)
        action.triggered.connect(lambda: do())
        return action

    edit = partial(edit_selection, view.canvas)
    need_selection = [
        add(
            "Tie to &Object",
            "Make the selected shapes move with the selected object.",
            partial(edit, "Tie", tie),
        ),
        add(
            "Unt&ie",
            "Make the selected shapes stay at their mileposts.",
            partial(edit, "Untie", untie),
        ),
        add(
            "Save as Te&mplate…",
            "Save the selection, to place it in any design.",
            partial(_save_template, view),
        ),
    ]

    def enable() -> None:
        for action in need_selection:
            action.setEnabled(bool(session.selection))

    session.selection_changed.connect(enable)
    enable()
    return [
        *need_selection,
        add("Plac&e Template…", "Place a saved selection.", partial(_place_template, view)),
        None,
        add(
            "&Cells…",
            "Read your firm's cells, and use them in place of the built-in symbols.",
            partial(_cells, view),
        ),
        add("&General Notes…", "Write the notes of the whole set.", partial(_notes, view)),
    ]


def _notes(view: DraftingView) -> None:
    from widgets.drafting.notes_dialog import NotesDialog

    run_dialog(NotesDialog(view.session, view))


def _cells(view: DraftingView) -> None:
    from export.sheets.library.mapping import mappable_symbols
    from widgets.drafting.cells_dialog import CellsDialog
    from widgets.review.common import analysis_of

    session = view.session
    design, latest = session.committed, session.analysis
    if symbols := run_reading(view, "Cells", lambda: mappable_symbols(analysis_of(design, latest))):
        run_dialog(CellsDialog(session, view, symbols))


def _template_folder(session: Session) -> str:
    """Return the folder of the last template, or else the design's."""
    folder = session.path.parent if session.path else Path.home()
    return str(session.property("templates") or folder)


def _save_template(view: DraftingView) -> None:
    session = view.session
    design = session.committed
    try:
        clip = edits.copy(design, session.selection, view.canvas.line)
        folder = _template_folder(session)
        name, _ = QFileDialog.getSaveFileName(view, "Save as Template", folder, _TEMPLATES)
        if not name:
            return
        path = Path(name.removesuffix(SUFFIX) + SUFFIX)
        unasked = path != Path(name) and path.exists()
        if unasked and ask(view, f"Replace {path.name}?", ["Replace", "Cancel"]) != "Replace":
            return
        save_template(clip, design, path)
    except (InputError, OSError) as error:
        show_problem(view, "The template was not saved.", error)
    else:
        session.setProperty("templates", str(path.parent))
        session.message.emit(f"Saved {edits.describe(design, session.selection)} as {path.name}.")


def _place_template(view: DraftingView) -> None:
    folder = _template_folder(view.session)
    name, _ = QFileDialog.getOpenFileName(view, "Place Template", folder, _TEMPLATES)
    if name and (
        clip := run_reading(view, "Reading the template", partial(load_template, Path(name)))
    ):
        view.session.setProperty("templates", str(Path(name).parent))
        view.place_clip(clip)

"""Edits of the selection that need no pointing."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QMimeData, Qt
from PySide6.QtGui import QGuiApplication

from model import edits
from model.design import Design, Id, Note, Shape, Signal, Track
from model.design.kinds import positions_of, values_with
from model.edits.moving import changes_track_sideways
from model.edits.queries import items_by_id, offset_of, tracks_across
from model.errors import InputError
from model.units import from_feet
from widgets.canvas.canvas import Canvas
from widgets.canvas.typing_box import Question
from widgets.tools.applying import apply_edit
from widgets.tools.snapping import round_length

_Modifier = Qt.KeyboardModifier
_LABEL_STEP_IN = 0.03


def edit_selection(
    canvas: Canvas, verb: str, edit: Callable[[Design, frozenset[Id]], Design]
) -> None:
    """Apply an edit to the selection, or say in the status bar why it is refused."""
    session = canvas.session
    design, ids = session.committed, session.selection
    if ids:
        try:
            apply_edit(canvas, f"{verb} {edits.describe(design, ids)}", edit(design, ids), ids)
        except InputError as error:
            session.message.emit(str(error))


def delete(canvas: Canvas) -> None:
    edit_selection(canvas, "Delete", edits.delete)


def mirror(canvas: Canvas) -> None:
    """Mirror the selection end for end."""
    edit_selection(canvas, "Mirror", partial(edits.mirror, line=canvas.line))


def mirror_across(canvas: Canvas) -> None:
    """Mirror the selection from side to side."""
    edit_selection(canvas, "Mirror", partial(edits.mirror, across=True, line=canvas.line))


def turn_around(canvas: Canvas) -> None:
    """Turn signals and devices where they stand. A signal takes the name that then suits it."""

    def turned(design: Design, ids: frozenset[Id]) -> Design:
        changes = {
            item.id: {"direction": way.opposite}
            for item in items_by_id(design, ids)
            if values_with(item, "track")
            for way in values_with(item, "direction")
        }
        signals = changes.keys() & design.all_of(Signal).keys()
        return edits.apply_standard_names(edits.change_each(design, changes), signals)

    edit_selection(canvas, "Turn", turned)


def renumber(canvas: Canvas) -> None:
    """Give the selected objects their standard names."""
    edit_selection(canvas, "Renumber", edits.apply_standard_names)


def reset_labels(canvas: Canvas) -> None:
    def reset(design: Design, ids: frozenset[Id]) -> Design:
        for subject in ids & {nudge.subject for nudge in design.label_nudges}:
            design = edits.reset_label(design, subject)
        return design

    edit_selection(canvas, "Reset the label of", reset)


def select_all(canvas: Canvas) -> None:
    canvas.session.select(canvas.scene.everything())


def copy(canvas: Canvas) -> bool:
    """Copy the selection to the clipboard, and return whether that succeeded."""
    session = canvas.session
    try:
        clip = edits.copy(session.committed, session.selection, canvas.line)
    except InputError as error:
        session.message.emit(str(error))
        return False
    data = QMimeData()
    data.setData(edits.CLIP_MIME_TYPE, edits.clip_to_bytes(clip))
    QGuiApplication.clipboard().setMimeData(data)
    session.message.emit(f"Copied {edits.describe(session.committed, session.selection)}.")
    return True


def cut(canvas: Canvas) -> None:
    if copy(canvas):
        session = canvas.session
        design, ids = session.committed, session.selection
        carried = edits.moved_with(design, ids)
        name = f"Cut {edits.describe(design, ids)}"
        apply_edit(canvas, name, edits.delete(design, carried), carried)


def nudge(canvas: Canvas, dx: int, dy: int, modifiers: Qt.KeyboardModifier) -> None:
    """Move the selection by a round step: ten with Shift, one foot with Ctrl. Alt moves labels."""
    steps = 10 if _Modifier.ShiftModifier in modifiers else 1
    step = from_feet(1) if _Modifier.ControlModifier in modifiers else round_length(canvas.viewport)

    def labels(design: Design, ids: frozenset[Id]) -> Design:
        inches = _LABEL_STEP_IN * steps
        for subject in sorted(ids):
            design = edits.nudge_label(design, subject, dx * inches, -dy * inches)
        return design

    def objects(design: Design, ids: frozenset[Id]) -> Design:
        all_hop = dy and all(changes_track_sideways(design.by_id[item_id]) for item_id in ids)
        across_ft = _to_next_track(design, min(ids), dy) if all_hop else dy * steps
        return edits.move(design, ids, dx * steps * step, across_ft, canvas.line)

    if _Modifier.AltModifier in modifiers:
        edit_selection(canvas, "Move the label of", labels)
    else:
        edit_selection(canvas, "Nudge", objects)


def _to_next_track(design: Design, item_id: Id, way: int) -> float:
    item = design.by_id[item_id]
    own_ft = offset_of(design, item)
    gaps = (offset_ft - own_ft for offset_ft, _ in tracks_across(design, positions_of(item)[0]))
    return min((gap for gap in gaps if gap * way > 0), key=abs, default=0)


def rename_in_place(canvas: Canvas) -> None:
    """Open a typing box over the one selected object, for its name or text."""
    session = canvas.session
    if len(session.selection) != 1:
        return
    (item_id,) = session.selection
    item = session.committed.by_id[item_id]
    field = next((f for f in ("name", "text", "reason") if hasattr(item, f)), None)
    label, bounds = canvas.scene.label_of(item_id), canvas.scene.bounds(item_id)
    is_wordless = isinstance(item, Shape) and item.form not in ("leader", "text", "cell")
    if field is None or bounds is None or is_wordless:
        return
    old = str(getattr(item, field))
    if "\n" in old:  # one line of typing would lose its breaks
        canvas.properties_requested.emit()
        return

    def accept(text: str) -> None:
        is_text = isinstance(item, Shape) and item.form == "text"
        if not text.strip() and (is_text or isinstance(item, Signal | Track | Note)):
            raise InputError(f"The {field} cannot be blank. Press Esc to keep it as it was.")
        design = session.committed
        verb = "Rename" if field == "name" else "Edit"
        changed = edits.change(design, [item_id], **{field: text.strip()})
        session.apply(f"{verb} {edits.describe(design, [item_id])}", changed)

    x, y = label.box[:2] if label else (bounds.center().x(), bounds.top() - 20)
    question = Question(f"Type the new {field} and press Enter.", accept, accept_on_leaving=True)
    canvas.typing_box.ask(question, old, x - 4, y - 4, select=True)

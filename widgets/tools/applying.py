"""Makes an edit, first asking if it would strand anything."""

from collections.abc import Iterable

from model import edits
from model.design import Design, Id
from widgets.canvas.canvas import Canvas
from widgets.forms.stranding import confirm_stranding


def apply_edit(canvas: Canvas, name: str, design: Design, meant: Iterable[Id] = ()) -> bool:
    """Apply an edit, first asking if it strands anything, and return whether it was applied.

    `meant` are the objects that the user chose, of which no warning is needed.
    """
    session = canvas.session
    sentences = edits.side_effects(session.committed, design, meant)
    if not confirm_stranding(canvas, name, sentences):
        session.cancel_preview()
        return False
    session.apply(name, design)
    return True


def strands(before: Design, after: Design) -> str:
    """Return what an edit would strand, in a line for the status bar."""
    sentences = edits.side_effects(before, after)
    more = f" So are {len(sentences) - 1} more." if len(sentences) > 1 else ""
    return sentences[0] + more if sentences else ""

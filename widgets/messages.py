"""Message boxes in which users' text stays text."""

import html
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from model.errors import InputError
from widgets.modal import run_dialog

_PROBLEMS_SHOWN = 6


def literal(text: str) -> str:
    """Return the text escaped for a menu, tab or button, where `&` would mark a shortcut."""
    return text.replace("&", "&&")


def tooltip(text: str) -> str:
    """Return the text escaped for a tooltip, so that it wraps and is never taken for markup."""
    return f"<qt>{html.escape(text)}</qt>".replace("\n", "<br>")


def show_problem(parent: QWidget | None, headline: str, cause: Exception | str) -> None:
    """Show why something failed, and wait for the box to be closed."""
    if isinstance(cause, InputError):
        problems = list(cause.problems)
    elif isinstance(cause, OSError) and cause.strerror:
        problems = [f"{cause.filename}: {cause.strerror}." if cause.filename else cause.strerror]
    else:
        problems = [str(cause)]
    shown = problems[:_PROBLEMS_SHOWN]
    if len(problems) > len(shown):
        shown.append(f"{len(problems) - len(shown)} more are in the details.")
    box = _box(parent, QMessageBox.Icon.Warning, "\n\n".join([headline, *shown]))
    if len(problems) > _PROBLEMS_SHOWN:
        box.setDetailedText("\n".join(problems))
    run_dialog(box)


def tell(parent: QWidget | None, text: str) -> None:
    """Show a warning in a box, without waiting for it to be closed."""
    box = _box(parent, QMessageBox.Icon.Warning, text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def ask(parent: QWidget | None, question: str, answers: Sequence[str]) -> str:
    """Return the answer chosen. The first is the default, and Esc gives the last."""
    box = _box(parent, QMessageBox.Icon.Question, question)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    run_dialog(box)
    chosen = (a for a, b in zip(answers, buttons, strict=True) if b is box.clickedButton())
    return next(chosen, answers[-1])


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle("Wayside")
    box.setIcon(icon)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box

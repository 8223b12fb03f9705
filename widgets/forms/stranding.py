"""Asking before an edit that deletes or strands more than the designer chose."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from widgets import messages

_LISTED = 8


def confirm_stranding(parent: QWidget | None, name: str, sentences: Sequence[str]) -> bool:
    """Ask whether to make an edit despite these warnings. With none, return True unasked."""
    if not sentences:
        return True
    more = [f"And {len(sentences) - _LISTED} more."] if len(sentences) > _LISTED else []
    question = "\n".join([f"{name}?", "", *sentences[:_LISTED], *more])
    return messages.ask(parent, question, ["Go ahead", "Cancel"]) == "Go ahead"

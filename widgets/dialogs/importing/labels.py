"""A label whose shortcut leads to its field."""

from PySide6.QtWidgets import QLabel, QWidget


def buddy_label(text: str, field: QWidget) -> QLabel:
    """Return a label whose `&` shortcut puts the focus in the field."""
    label = QLabel(text)
    label.setBuddy(field)
    return label

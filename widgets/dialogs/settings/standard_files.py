"""Choosing a standard's TOML file."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from model.standards.standard import Standard
from model.storage.file import refuse_design_as_output
from model.storage.standard_files import read_standard, write_standard

_FILTER = "Standards (*.toml);;All files (*)"


def open_standard(parent: QWidget) -> Standard | None:
    """Ask for a TOML file and return its standard, or None if cancelled."""
    name, _ = QFileDialog.getOpenFileName(parent, "Load a Standard", "", _FILTER)
    return read_standard(Path(name)) if name else None


def save_standard(parent: QWidget, standard: Standard) -> Path | None:
    """Ask where to save a standard, and write it. Return the path, or None if cancelled."""
    name, _ = QFileDialog.getSaveFileName(
        parent, "Save the Standard", f"{standard.key}.toml", _FILTER
    )
    if not name:
        return None
    refuse_design_as_output(Path(name))
    write_standard(standard, Path(name))
    return Path(name)

"""The files that a set is written to."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QFileDialog, QGridLayout, QLineEdit, QWidget

from model.errors import InputError
from widgets.forms.small_widgets import push_button
from widgets.messages import literal

Browser = Callable[[QWidget, str], str]


def save_file_browser(kinds: str) -> Browser:
    """Return a function that asks for a file to write, and does not ask about overwriting."""
    unasked = QFileDialog.Option.DontConfirmOverwrite  # the dialog asks once, for all its files
    return lambda parent, at: QFileDialog.getSaveFileName(parent, "", at, kinds, "", unasked)[0]


def open_file_browser(kinds: str) -> Browser:
    """Return a function that asks for an existing file of these kinds."""
    return lambda parent, at: QFileDialog.getOpenFileName(parent, "", at, kinds)[0]


def browse_for_folder(parent: QWidget, at: str) -> str:
    return QFileDialog.getExistingDirectory(parent, "", at)


class PathRow:
    """A check box, a path and a Browse button."""

    def __init__(self, grid: QGridLayout, title: str, browse: Browser, base: Path) -> None:
        self._browse, self._base, self._proposed = browse, base, ""
        self.wanted = QCheckBox(literal(title))
        self.field = QLineEdit()
        self.field.setAccessibleName(title)
        self.field.textEdited.connect(lambda: self.wanted.setChecked(True))
        row = grid.rowCount()
        for column, widget in enumerate(
            (self.wanted, self.field, push_button("Browse…", self._ask))
        ):
            grid.addWidget(widget, row, column)

    @property
    def path(self) -> Path | None:
        """The path, or None if the box is not checked. Raises InputError if it is blank."""
        if not self.wanted.isChecked():
            return None
        if not (text := self.field.text().strip()):
            raise InputError(f"{self.wanted.text()}: give a path, or clear the tick.")
        return self._base / text

    def choose(self, path: Path) -> None:
        """Fill in the path and check the box."""
        self.field.setText(str(path))
        self.wanted.setChecked(True)

    def propose(self, path: Path) -> None:
        """Show this path, unless the user has edited the last one proposed."""
        if self.field.text() == self._proposed:
            self.field.setText(str(path))
        self._proposed = str(path)

    def _ask(self) -> None:
        if name := self._browse(self.field.window(), self.field.text() or str(self._base)):
            self.choose(Path(name))

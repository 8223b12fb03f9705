"""A grid in a dialog, with its buttons."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from widgets.forms.cell_model import TextModel
from widgets.forms.notice import NoticeLine
from widgets.forms.small_widgets import push_button
from widgets.forms.spreadsheet import Spreadsheet


class TextGrid(QWidget):
    """A spreadsheet with buttons to insert and delete rows, and if `ordered` to move them."""

    def __init__(self, cells: TextModel, *, ordered: bool = False) -> None:
        super().__init__()
        self.cells = cells
        self.view = Spreadsheet(cells)
        self.buttons = QHBoxLayout()
        self._notice = NoticeLine()
        self.view.add_command("Insert Row", "Ins", self._insert)
        shown = ["Insert Row", "Delete Rows"]
        if ordered:
            self.view.add_command("Move Up", "Ctrl+Alt+Up", lambda: self._move(-1))
            self.view.add_command("Move Down", "Ctrl+Alt+Down", lambda: self._move(1))
            shown += ["Move Up", "Move Down"]
        for text in shown:
            button = push_button(text, self.view.commands[text].trigger)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self.buttons.addWidget(button)
        self.buttons.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.view, 1)
        layout.addWidget(self._notice)
        layout.addLayout(self.buttons)
        cells.refused.connect(self._notice.say)
        cells.edited.connect(self._notice.say)

    def _insert(self) -> None:
        row = min(self.view.selected_cells(), default=self.cells.filled_rows())
        self.cells.insert(row)
        self.view.go_to(row, 0)
        self.view.setFocus()

    def _move(self, by: int) -> None:
        row, column = self.view.currentIndex().row(), self.view.currentIndex().column()
        if min(row, row + by) >= 0 and max(row, row + by) < self.cells.filled_rows():
            self.cells.swap(row, row + by)
            self.view.go_to(row + by, column)

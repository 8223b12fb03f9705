"""The base of dialogs with OK and Cancel, and a read-only list."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QSize
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from model.errors import InputError
from widgets.forms.notice import NoticeLine

_Button = QDialogButtonBox.StandardButton
_FRAME = QSize(16, 48)


def keep_on_screen(window: QWidget) -> None:
    """Shrink a window to fit the screen. Call it before the window is shown."""
    room = window.screen().availableSize() - _FRAME
    if window.width() > room.width() or window.height() > room.height():
        window.resize(window.size().boundedTo(room))


class FormDialog(QDialog):
    """A dialog whose OK calls `commit`. If that raises InputError, it stays open and says why."""

    def __init__(self, parent: QWidget | None, title: str, accept_text: str = "OK") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.body = QVBoxLayout()
        self.notice = NoticeLine()
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.ok_button = self.buttons.button(_Button.Ok)
        self.ok_button.setText(accept_text)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addLayout(self.body, 1)
        layout.addWidget(self.notice)
        layout.addWidget(self.buttons)

    def setVisible(self, visible: bool) -> None:
        if visible:
            keep_on_screen(self)
        super().setVisible(visible)

    def commit(self) -> bool:
        """Make the edit. False keeps the dialog open."""
        return True

    def accept(self) -> None:
        self.ok_button.setFocus()  # so that a cell being typed in is finished
        try:
            if self.commit():
                super().accept()
        except InputError as error:
            self.notice.say(error.problems)


class Listing(QTreeWidget):
    """A read-only list of rows under headings."""

    def __init__(self, headings: Sequence[str], rows: Iterable[Sequence[str]] = ()) -> None:
        super().__init__()
        self.setHeaderLabels(list(headings))
        self.setRootIsDecorated(False)
        self.setAlternatingRowColors(True)
        self.setUniformRowHeights(True)
        self.show_rows(rows)

    def show_rows(self, rows: Iterable[Sequence[str]]) -> None:
        self.clear()
        self.addTopLevelItems([QTreeWidgetItem(list(row)) for row in rows])
        for column in range(self.columnCount()):
            self.setColumnWidth(column, self._width_of(column))

    def _width_of(self, column: int) -> int:
        return max(self.sizeHintForColumn(column), self.header().sectionSizeHint(column)) + 16

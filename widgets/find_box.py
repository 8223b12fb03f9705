"""Find by name, milepost or station."""

from PySide6.QtCore import QModelIndex, QStringListModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit

from model.search import Match, search
from widgets.icons import icon
from widgets.session import Session

_LISTED = 50


class FindBox(QLineEdit):
    """A search field that lists matches as it is typed in, and goes to the one chosen."""

    finished = Signal()  # the keyboard should go back to the canvas

    def __init__(self, session: Session) -> None:
        super().__init__(placeholderText="Find a name or milepost")
        self._session = session
        self._matches: list[Match] = []
        self._list = QStringListModel(self)
        self._completer = QCompleter(self._list, self)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._completer.setMaxVisibleItems(14)
        self._completer.setWidget(self)
        self._completer.activated[QModelIndex].connect(self._go_to_row)  # type: ignore[index]
        self.setAccessibleName("Find")
        self.setMaximumWidth(42 * self.fontMetrics().horizontalAdvance("0"))
        self.addAction(icon("find"), QLineEdit.ActionPosition.LeadingPosition)
        self.textEdited.connect(self._suggest)
        session.replaced.connect(self.clear)
        if popup := self._completer.popup():
            popup.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def begin(self) -> None:
        """Take the keyboard, ready for a new search."""
        self.setFocus()
        self.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        popup = self._completer.popup()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            row = popup.currentIndex().row() if popup and popup.isVisible() else 0
            self._matches = search(self._session.design, self.text(), self._session.line)
            self._go_to(max(row, 0))
        elif event.key() == Qt.Key.Key_Escape:
            self._finish()
        else:
            super().keyPressEvent(event)

    def _suggest(self, query: str) -> None:
        self._matches = search(self._session.design, query, self._session.line)[:_LISTED]
        self._list.setStringList([match.text for match in self._matches])
        self._completer.complete()

    def _go_to_row(self, index: QModelIndex) -> None:
        self._go_to(index.row())

    def _go_to(self, row: int) -> None:
        if row >= len(self._matches):
            self._session.message.emit(f"Nothing matches “{self.text()}”.")
            return
        match = self._matches[row]
        if match.id is not None:
            self._session.select([match.id])
        self._session.reveal(match.start, match.end)
        self._session.message.emit(match.text)
        self._finish()

    def _finish(self) -> None:
        if popup := self._completer.popup():
            popup.hide()
        self.finished.emit()

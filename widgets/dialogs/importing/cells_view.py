"""A read-only table of text, with warnings and errors marked on its rows."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QTableView, QWidget

from widgets import theme
from widgets.messages import tooltip

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole


class Cells(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.rows: Sequence[Sequence[object]] = []
        self.headings: Sequence[str] = []
        self.first_row = 0
        self.unused: set[int] = set()  # columns
        self.notes: Mapping[int, tuple[str, str]] = {}  # severity and message, by row number

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != _Role.DisplayRole:
            return None
        return self.headings[section] if orientation == Qt.Orientation.Horizontal else section + 1

    def data(self, index: _Index, role: int = 0) -> Any:
        row, note = self.rows[index.row()], self.notes.get(index.row() + 1)
        if role == _Role.DisplayRole:
            value = row[index.column()] if index.column() < len(row) else None
            return "" if value is None else str(value)
        is_unused = index.row() < self.first_row or index.column() in self.unused
        if role == _Role.ForegroundRole and is_unused:
            return theme.color("muted")
        if role == _Role.BackgroundRole and note:
            return theme.color(note[0], 45)
        return tooltip(note[1]) if role == _Role.ToolTipRole and note else None


class CellsView(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.cells = Cells(self)
        self.setModel(self.cells)
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)

    def show_rows(self, headings: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
        self.cells.beginResetModel()
        self.cells.headings, self.cells.rows, self.cells.notes = headings, rows, {}
        self.cells.endResetModel()

"""What a spreadsheet view needs of the table behind it."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from model.errors import InputError
from model.importers.cells.columns import alphanumeric_key
from widgets import theme
from widgets.messages import tooltip

Index: TypeAlias = QModelIndex | QPersistentModelIndex
CellBlock: TypeAlias = dict[int, dict[int, str]]  # text by row, then by column

ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_LONG_TEXT = 30


class ColumnHeading(NamedTuple):
    """A grid column's key, label and tip, and how its cells behave."""

    key: str
    label: str
    tip: str = ""
    numeric: bool = False
    editable: bool = True


class CellModel(QAbstractTableModel):
    """Rows of text, and below them a blank row in which a new one is typed."""

    refused = Signal(list)  # the problems of an edit that was not made
    edited = Signal()

    def __init__(self, headings: Sequence[ColumnHeading]) -> None:
        super().__init__()
        self.headings = list(headings)

    def filled_rows(self) -> int:
        """Return the number of rows, without the blank one."""
        raise NotImplementedError

    def text(self, row: int, column: int) -> str:
        raise NotImplementedError

    def choices(self, row: int, column: int) -> Sequence[str]:
        """Return what a cell's drop-down list offers."""
        return ()

    def shown(self, row: int, column: int) -> str:
        """Return what a cell shows while it is not being edited. For an empty cell it is faint."""
        return self.text(row, column)

    def column_for(self, heading: str) -> int | None:
        """Return the column that a pasted heading names, or None."""
        wanted = alphanumeric_key(heading)
        names = (
            (alphanumeric_key(each.key), alphanumeric_key(each.label)) for each in self.headings
        )
        return next((index for index, pair in enumerate(names) if wanted and wanted in pair), None)

    def columns_named(self, row: Sequence[str]) -> list[int | None]:
        """Return the column that each cell names, or an empty list if these are not headings."""
        texts = [text for text in row if text.strip()]
        # One word alone may well be data, so it has to be the column's own heading.
        find = self.column_for if len(texts) > 1 else partial(CellModel.column_for, self)
        columns = [find(text) for text in row]
        known = {column for column in columns if column is not None}
        if len(known) * 2 <= len(texts):
            return []
        return [None if c in columns[:index] else c for index, c in enumerate(columns)]

    def write(self, block: CellBlock, verb: str = "Change") -> bool:
        """Write all of the block or none, and return which. Rows past the filled ones are new."""
        editable = {
            row: {column: text for column, text in cells.items() if self.headings[column].editable}
            for row, cells in block.items()
        }
        try:
            self._write(editable, verb)
        except InputError as error:
            self.refused.emit(list(error.problems))
            return False
        self.edited.emit()
        return True

    def _write(self, block: CellBlock, verb: str) -> None:
        raise NotImplementedError

    def remove(self, rows: Collection[int]) -> None:
        raise NotImplementedError

    def repaint(self) -> None:
        """Tell the views that any cell may have changed."""
        if (last := self.index(self.rowCount() - 1, self.columnCount() - 1)).isValid():
            self.dataChanged.emit(self.index(0, 0), last)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.filled_rows() + 1

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        editable = index.isValid() and self.headings[index.column()].editable
        return flags | Qt.ItemFlag.ItemIsEditable if editable else flags

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        if role == _Role.DisplayRole:
            return self.shown(row, column)
        if role == _Role.EditRole:
            return self.text(row, column)
        if role == _Role.TextAlignmentRole and self.headings[column].numeric:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == _Role.ForegroundRole:
            faint = not self.headings[column].editable or not self.text(row, column)
            return theme.color("muted") if faint else None
        if role == _Role.ToolTipRole and len(text := self.text(row, column)) > _LONG_TEXT:
            return tooltip(text)
        return None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        row, column = index.row(), index.column()
        return value == self.text(row, column) or self.write({row: {column: str(value)}})

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role == _Role.DisplayRole:
                return str(section + 1) if section < self.filled_rows() else "new"
        elif section < len(self.headings):
            heading = self.headings[section]
            if role == _Role.DisplayRole:
                return heading.label
            if role == _Role.ToolTipRole and heading.tip:
                return tooltip(heading.tip)
        return None


class TextModel(CellModel):
    """A table of plain text, which is parsed only when its dialog reads it."""

    def __init__(
        self, headings: Sequence[ColumnHeading], choices: dict[str, Sequence[str]] | None = None
    ) -> None:
        super().__init__(headings)
        self.offered = choices or {}
        self.rows: list[list[str]] = []

    def set_rows(
        self, rows: Sequence[Sequence[str]], headings: Sequence[ColumnHeading] | None = None
    ) -> None:
        self.beginResetModel()
        self.headings = list(headings or self.headings)
        self.rows = [[*row, *[""] * (len(self.headings) - len(row))] for row in rows]
        self.endResetModel()

    def records(self) -> list[tuple[int, dict[str, str]]]:
        """Return the number of each row that is not empty, and its cells by key."""
        keys = [heading.key for heading in self.headings]
        rows = (dict(zip(keys, row, strict=True)) for row in self.rows)
        return [(n, row) for n, row in enumerate(rows, 1) if any(map(str.strip, row.values()))]

    def filled_rows(self) -> int:
        return len(self.rows)

    def text(self, row: int, column: int) -> str:
        return self.rows[row][column] if row < len(self.rows) else ""

    def choices(self, row: int, column: int) -> Sequence[str]:
        return self.offered.get(self.headings[column].key, ())

    def _write(self, block: CellBlock, verb: str) -> None:
        last = max((row for row, cells in block.items() if any(cells.values())), default=-1)
        if last >= len(self.rows):
            # The blank row becomes the first new one, so that the cursor stays in it.
            self.beginInsertRows(ROOT, len(self.rows) + 1, last + 1)
            self.rows += [[""] * len(self.headings) for _ in range(len(self.rows), last + 1)]
            self.endInsertRows()
        for row, cells in block.items():
            for column, text in cells.items() if row < len(self.rows) else ():
                self.rows[row][column] = text.strip()
        self.repaint()

    def remove(self, rows: Collection[int]) -> None:
        self.set_rows([row for index, row in enumerate(self.rows) if index not in rows])
        self.edited.emit()

    def insert(self, row: int) -> None:
        self.set_rows([*self.rows[:row], [], *self.rows[row:]])

    def swap(self, row: int, other: int) -> None:
        self.rows[row], self.rows[other] = self.rows[other], self.rows[row]
        self.repaint()
        self.edited.emit()

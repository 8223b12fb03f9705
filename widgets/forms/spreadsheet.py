"""A table view that works as a spreadsheet does."""

from collections.abc import Callable

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QTableView,
)

from model.errors import InputError
from widgets.forms.cell_clipboard import copy_cells, pasted_cells
from widgets.forms.cell_delegate import ENTER_KEYS, CellDelegate
from widgets.forms.cell_model import CellBlock, CellModel, Index

_Select = QItemSelectionModel.SelectionFlag
_ARROWS = {
    Qt.Key.Key_Up: (-1, 0),
    Qt.Key.Key_Down: (1, 0),
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
}
_ROWS_MEASURED = 40
_NARROWEST_PX, _WIDEST_PX = 64, 320


class Spreadsheet(QTableView):
    """A view of a CellModel with a spreadsheet's keys, clipboard and fill commands."""

    pasted = Signal(int, int, list)  # rows written over, rows added, and the headings skipped

    def __init__(self, cells: CellModel) -> None:
        super().__init__()
        self.cells = cells
        self._tabbed_from: int | None = None  # Enter returns to the column where Tab began
        self.setModel(cells)
        delegate = CellDelegate(self, cells)
        delegate.fill_requested.connect(self.fill)
        delegate.step_requested.connect(self.step)
        self.setItemDelegate(delegate)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setResizeContentsPrecision(_ROWS_MEASURED)
        self.pressed.connect(self._forget_tab)
        self.commands: dict[str, QAction] = {}
        self.add_command("Cut", "Ctrl+X", self.cut)
        self.add_command("Copy", "Ctrl+C", self.copy)
        self.add_command("Copy with Headings", "Ctrl+Shift+C", lambda: self.copy(headings=True))
        self.add_command("Paste", "Ctrl+V", self.paste)
        self.add_command("Fill Down", "Ctrl+D", self.fill_down)
        self.add_command("Clear", "Del", self.clear_cells)
        self.add_command("Add Row", "Ctrl++", self.add_row)
        self.add_command("Delete Rows", "Ctrl+-", self.delete_rows)

    def add_command(self, text: str, keys: str, run: Callable[[], object]) -> None:
        """Add a command to the context menu, with its shortcut."""
        action = QAction(text, self, shortcutContext=Qt.ShortcutContext.WidgetShortcut)
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(lambda: run())
        self.addAction(action)
        self.commands[text] = action

    def fit_columns(self) -> None:
        for column in range(self.cells.columnCount()):
            self.resizeColumnToContents(column)
            room = self.columnWidth(column) + (24 if self.cells.choices(0, column) else 8)
            self.setColumnWidth(column, min(max(room, _NARROWEST_PX), _WIDEST_PX))

    def selected_cells(self) -> dict[int, list[int]]:
        """Return the selected columns of each row, both in order."""
        found: dict[int, set[int]] = {}
        for area in self.selectionModel().selection().toList():
            for row in range(area.top(), area.bottom() + 1):
                found.setdefault(row, set()).update(range(area.left(), area.right() + 1))
        return {row: sorted(found[row]) for row in sorted(found)}

    def go_to(self, row: int, column: int) -> None:
        row = min(max(row, 0), self.cells.rowCount() - 1)
        column = min(max(column, 0), self.cells.columnCount() - 1)
        self._forget_tab()
        self.selectionModel().setCurrentIndex(self.cells.index(row, column), _Select.ClearAndSelect)

    def copy(self, *, headings: bool = False) -> None:
        selected = self._selected_filled()
        columns = sorted({column for row in selected.values() for column in row})
        if not columns:
            return
        rows = [[self.cells.text(row, column) for column in columns] for row in selected]
        if headings:
            rows.insert(0, [self.cells.headings[column].key for column in columns])
        copy_cells(rows, [self.cells.headings[column].numeric for column in columns])

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def paste(self) -> None:
        try:
            rows = pasted_cells()
            block = self._pasted_block(rows)
        except InputError as error:
            self.cells.refused.emit(list(error.problems))
            return
        filled = self.cells.filled_rows()
        if self.cells.write(block, "Paste into"):
            self._select_block(block)
            named = zip(rows[0], self._columns_named(rows), strict=False)
            skipped = [text.strip() for text, column in named if column is None and text.strip()]
            over = sum(row < filled for row in block)
            self.pasted.emit(over, self.cells.filled_rows() - filled, skipped)

    def _select_block(self, block: CellBlock) -> None:
        """Select what was pasted, unless it filled a selection that was there."""
        columns = {column for cells in block.values() for column in cells}
        last = min(max(block), self.cells.filled_rows() - 1)
        if columns and min(block) <= last and len(self.selectedIndexes()) <= 1:
            first = self.cells.index(min(block), min(columns))
            area = QItemSelection(first, self.cells.index(last, max(columns)))
            self.selectionModel().setCurrentIndex(first, _Select.NoUpdate)
            self.selectionModel().select(area, _Select.ClearAndSelect)

    def _columns_named(self, rows: list[list[str]]) -> list[int | None]:
        return self.cells.columns_named(rows[0]) if len(rows) > 1 else []

    def _pasted_block(self, rows: list[list[str]]) -> CellBlock:
        """Return the cells that a paste would write.

        A first row of headings says which column is which. A single row fills the selection.
        """
        selected = self.selected_cells() or {self.cells.filled_rows(): [0]}
        top = min(selected)
        columns = self._columns_named(rows)
        if columns:
            rows = rows[1:]
        elif len(rows) == 1 and len(rows[0]) == 1:
            return self._filled_with(rows[0][0]) or {top: {selected[top][0]: rows[0][0]}}
        else:
            left = selected[top][0]
            room = self.cells.columnCount() - left
            if any(text.strip() for row in rows for text in row[room:]):
                raise InputError(
                    f"There is room for {room} columns from here, and more were copied. "
                    "Start further left, or copy their headings too."
                )
            columns = list(range(left, left + room))
        targets = list(self._selected_filled()) if len(rows) == 1 else []
        placed = dict.fromkeys(targets, rows[0]) or dict(enumerate(rows, top))
        return {
            row: {c: text for c, text in zip(columns, texts, strict=False) if c is not None}
            for row, texts in placed.items()
        }

    def fill(self, text: str) -> None:
        """Write the text in every selected cell."""
        self.cells.write(self._filled_with(text), "Fill")

    def fill_down(self) -> None:
        """Copy the selection's top row downward, or with one row selected the row above."""
        selected = self.selected_cells()
        source = min(selected, default=0) - (len(selected) == 1)
        if source >= 0:
            rows = {row: columns for row, columns in selected.items() if row != source}
            block = {r: {c: self.cells.text(source, c) for c in rows[r]} for r in rows}
            self.cells.write(block, "Fill")

    def clear_cells(self) -> None:
        """Empty the selected cells, or delete the rows if whole rows are selected."""
        selected = self.selected_cells()
        if selected and all(len(row) == self.cells.columnCount() for row in selected.values()):
            self.delete_rows()
        else:
            self.cells.write({r: dict.fromkeys(selected[r], "") for r in selected}, "Clear")

    def add_row(self) -> None:
        self.setFocus()
        self.go_to(self.cells.filled_rows(), 0)

    def delete_rows(self) -> None:
        if rows := set(self.selected_cells()):
            column = self.currentIndex().column()
            self.cells.remove(rows)
            self.go_to(min(rows), column)

    def step(self, rows: int, entering: bool) -> None:
        """Move the cursor down by so many rows. Enter goes back to the column where Tab began."""
        current, began = self.currentIndex(), self._tabbed_from if entering else None
        self.go_to(current.row() + rows, current.column() if began is None else began)

    def _forget_tab(self) -> None:
        self._tabbed_from = None

    def _selected_filled(self) -> dict[int, list[int]]:
        filled = self.cells.filled_rows()
        return {row: columns for row, columns in self.selected_cells().items() if row < filled}

    def _filled_with(self, text: str) -> CellBlock:
        selected = self._selected_filled() or self.selected_cells()
        return {row: dict.fromkeys(columns, text) for row, columns in selected.items()}

    def moveCursor(self, action: QTableView.CursorAction, modifiers: Qt.KeyboardModifier) -> Index:  # type: ignore[override]
        if action != self.CursorAction.MoveNext:
            self._forget_tab()
        elif self._tabbed_from is None and self.currentIndex().isValid():
            self._tabbed_from = self.currentIndex().column()
        return super().moveCursor(action, modifiers)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, modifiers = Qt.Key(event.key()), event.modifiers()
        shift = bool(modifiers & Qt.KeyboardModifier.ShiftModifier)
        if self.state() == self.State.EditingState:
            super().keyPressEvent(event)
        elif key in ENTER_KEYS:
            self.step(-1 if shift else 1, entering=True)
        elif key in _ARROWS and modifiers & Qt.KeyboardModifier.ControlModifier:
            self._jump(*_ARROWS[key], extend=shift)
        elif key == Qt.Key.Key_Space and (shift or modifiers & Qt.KeyboardModifier.ControlModifier):
            whole = _Select.Rows if shift else _Select.Columns
            chosen = self.selectionModel()
            chosen.select(chosen.selection(), _Select.ClearAndSelect | whole)
        elif key == Qt.Key.Key_Down and modifiers & Qt.KeyboardModifier.AltModifier:
            self.edit(self.currentIndex())
            if isinstance(editor := self.indexWidget(self.currentIndex()), QComboBox):
                editor.showPopup()
        else:
            super().keyPressEvent(event)

    def _jump(self, down: int, right: int, *, extend: bool) -> None:
        """Move the cursor, or extend the selection, to the edge of the table."""
        current = self.currentIndex()
        row = (0, current.row(), max(self.cells.filled_rows() - 1, 0))[down + 1]
        column = (0, current.column(), self.cells.columnCount() - 1)[right + 1]
        if extend:
            corner = self.cells.index(row, column)
            self.setSelection(self.visualRect(current) | self.visualRect(corner), _Select.Select)
            self.selectionModel().setCurrentIndex(corner, _Select.NoUpdate)
        else:
            self.go_to(row, column)

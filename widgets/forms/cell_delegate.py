"""Editing one cell of a spreadsheet view."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from widgets.forms.cell_model import CellModel, Index

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_Hint = QStyledItemDelegate.EndEditHint


class CellDelegate(QStyledItemDelegate):
    """Edits a cell in a text box, or in an editable drop-down list if it has choices."""

    fill_requested = Signal(str)  # by Ctrl+Enter, with the text for every selected cell
    step_requested = Signal(int, bool)  # the rows to go down, and whether Enter was pressed

    def __init__(self, view: QTableView, cells: CellModel) -> None:
        super().__init__(view)
        self._view, self._cells = view, cells

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        choices = self._cells.choices(index.row(), index.column())
        if not choices:
            return QLineEdit(parent, frame=False)
        box = QComboBox(parent, editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        box.addItems(list(choices))
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
        box.view().pressed.connect(lambda chosen: self._choose(box, chosen.data()))
        return box

    def _choose(self, box: QComboBox, text: str) -> None:
        box.hidePopup()
        box.setEditText(text)
        self.commitData.emit(box)
        self.closeEditor.emit(box, _Hint.NoHint)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        line = _line_of(editor)
        if not line.isModified():
            text = index.data(Qt.ItemDataRole.EditRole)
            if isinstance(editor, QComboBox):
                editor.setCurrentIndex(editor.findText(text))
            line.setText(text)
            line.selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        model.setData(index, _line_of(editor).text())

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QKeyEvent) and isinstance(editor, QWidget)):
            return super().eventFilter(editor, event)
        key, modifiers = Qt.Key(event.key()), event.modifiers()
        arrow = key in (Qt.Key.Key_Up, Qt.Key.Key_Down) and isinstance(editor, QLineEdit)
        if event.type() != QEvent.Type.KeyPress or not (arrow or key in ENTER_KEYS):
            return super().eventFilter(editor, event)
        text, index = _line_of(editor).text(), self._view.currentIndex()
        if modifiers & Qt.KeyboardModifier.ControlModifier:
            self.closeEditor.emit(editor, _Hint.NoHint)
            self.fill_requested.emit(text)
        elif self._cells.setData(index, text):  # a refused entry stays, to be corrected
            self.closeEditor.emit(editor, _Hint.NoHint)
            up = key == Qt.Key.Key_Up or modifiers & Qt.KeyboardModifier.ShiftModifier
            self.step_requested.emit(-1 if up else 1, not arrow)
        return True


def _line_of(editor: QWidget) -> QLineEdit:
    line = editor.lineEdit() if isinstance(editor, QComboBox) else editor
    assert isinstance(line, QLineEdit)
    return line

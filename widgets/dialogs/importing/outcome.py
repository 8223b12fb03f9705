"""What an import would do: its messages, and the tables as they would stand."""

import os
import re

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from model.design import Design
from model.importers.import_report import ImportReport, shortened
from model.importers.input_tables import input_table
from widgets.dialogs.importing.cells_view import CellsView
from widgets.icons import icon

FULL_MESSAGE = Qt.ItemDataRole.UserRole

# The readers name the command line's options; the dialog has a field for each.
_OPTION = re.compile(r" with --(encoding|alignment|profile)\b")
_FIELDS = {
    "give --all-lines or --line": "check All lines, or choose a line",
    "with --all-lines": "by checking All lines",
    "with --line": "in the Line box",
}


class MessageList(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setWordWrap(True)
        self.setAccessibleName("Problems and warnings")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def show_report(self, report: ImportReport, folders: set[str]) -> None:
        self.clear()
        for severity, messages in (("error", report.problems), ("warning", report.warnings)):
            for message in shortened(messages):
                text = _OPTION.sub(r" in the \1 list", message)
                for option, field in _FIELDS.items():
                    text = text.replace(option, field)
                for folder in sorted(folders, key=len, reverse=True):
                    text = text.removeprefix(folder + os.sep)
                item = QListWidgetItem(icon(severity), text, self)
                item.setData(FULL_MESSAGE, message)


class ResultPage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._design: Design | None = None
        self.table = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.table.setAccessibleName("Table")
        self.table.currentTextChanged.connect(self._fill)
        self.view = CellsView("The table after the import")
        top = QHBoxLayout()
        top.addWidget(self.table)
        top.addStretch()
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(self.view)

    def show_tables(self, design: Design | None, names: list[str]) -> None:
        """Offer the imported design's tables of these names, and show one of them."""
        self._design, shown = design, self.table.currentText()
        if design is not None and shown not in names:
            shown = next((name for name in names if input_table(design, name)[1]), "")
        with QSignalBlocker(self.table):
            self.table.clear()
            self.table.addItems(names)
            self.table.setCurrentText(shown)
        self._fill()

    def _fill(self) -> None:
        if self._design is None or not self.table.currentText():
            self.view.show_rows([], [])
        else:
            self.view.show_rows(*input_table(self._design, self.table.currentText()))

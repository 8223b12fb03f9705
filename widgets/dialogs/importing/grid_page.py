"""One file, sheet or paste: which table it is, and which column is which."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QHeaderView, QSpinBox, QVBoxLayout, QWidget

from model.importers.files.grid import Grid
from model.importers.import_report import ImportReport, row_of_message
from model.importers.recognition.headings import columns_of
from model.importers.recognition.mapping import ColumnMap, map_columns
from model.importers.tables import TABLES
from widgets.dialogs.importing.cells_view import CellsView
from widgets.forms.small_widgets import buddy_label, set_blank_text

LEFT_OUT = "(left out)"


class GridPage(QWidget):
    changed = Signal()

    def __init__(self, grid: Grid, mapped: ColumnMap | None) -> None:
        super().__init__()
        self.grid, self.mapped = grid, mapped
        self.table = QComboBox(maxVisibleItems=len(TABLES) + 1)
        self.table.addItems([LEFT_OUT, *TABLES])
        self.table.setCurrentText(mapped.table if mapped else LEFT_OUT)
        self.heading_row = QSpinBox(maximum=len(grid.rows))
        set_blank_text(self.heading_row, "None")
        self.view = CellsView("The cells as they were found")
        self.view.show_rows([""] * max(map(len, grid.rows), default=0), grid.rows)
        for row in range(grid.start):  # those of the tables above it
            self.view.hideRow(row)
        header = self.view.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        header.setDefaultSectionSize(self.fontMetrics().horizontalAdvance("passenger_mph") + 44)
        header.setFixedHeight(self.table.sizeHint().height() + 2)
        self.columns = [QComboBox(header.viewport()) for _ in self.view.cells.headings]
        for place, choice in enumerate(self.columns):
            choice.setAccessibleName(f"Read column {place + 1} as")
            choice.setMaxVisibleItems(20)
            choice.currentTextChanged.connect(partial(self._map_column, place))
        header.sectionResized.connect(self._place_choices)
        header.geometriesChanged.connect(self._place_choices)
        self.view.horizontalScrollBar().valueChanged.connect(self._place_choices)
        self.table.currentTextChanged.connect(lambda: self._map_again(None))
        self.heading_row.valueChanged.connect(self._map_again)
        top = QHBoxLayout()
        for text, field in (("&Table", self.table), ("&Heading row", self.heading_row)):
            top.addWidget(buddy_label(text, field))
            top.addWidget(field)
        top.addStretch()
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(self.view)
        self._show_map()

    @property
    def source(self) -> str:
        return self.grid.source

    @property
    def title(self) -> str:
        return self.grid.label + (" (hidden)" if self.grid.is_hidden else "")

    @property
    def tables(self) -> list[str]:
        """The name of the table that this grid is read as, if any."""
        return [self.mapped.table] if self.mapped else []

    def mark_rows(self, report: ImportReport) -> None:
        """Color the rows that the report's warnings and problems name."""
        self.view.cells.notes = {
            number: (severity, message)
            for severity, messages in (("warning", report.warnings), ("error", report.problems))
            for message in messages
            if (number := row_of_message(message, self.source))
        }
        self.view.viewport().update()

    def _map_again(self, heading_row: int | None) -> None:
        table = self.table.currentText()
        self.mapped = map_columns(self.grid, table, heading_row) if table in TABLES else None
        self._show_map()
        self.changed.emit()

    def _map_column(self, place: int, name: str) -> None:
        if self.mapped is not None:
            scopes = self.mapped.scopes
            columns = [
                None if each == name and scopes.get(at) == scopes.get(place) else each
                for at, each in enumerate(self.mapped.columns)
            ]
            columns[place] = None if name == LEFT_OUT else name
            self.mapped = replace(self.mapped, columns=tuple(columns))
            self._show_map(refill=False)
            self.changed.emit()

    def _show_map(self, *, refill: bool = True) -> None:
        mapped = self.mapped
        names = dict(enumerate(mapped.columns)) if mapped else {}
        with QSignalBlocker(self.heading_row):
            self.heading_row.setValue(mapped.heading_row if mapped else 0)
        self.heading_row.setEnabled(mapped is not None)
        for place, choice in enumerate(self.columns):
            with QSignalBlocker(choice):
                if refill:
                    choice.clear()
                    choice.addItems([LEFT_OUT, *(columns_of(mapped.table) if mapped else ())])
                choice.setCurrentText(names.get(place) or LEFT_OUT)
            choice.setEnabled(place in names)
        self.view.cells.first_row = mapped.first_row if mapped else 0
        self.view.cells.unused = {at for at in range(len(self.columns)) if not names.get(at)}
        self.view.viewport().update()

    def _place_choices(self) -> None:
        header = self.view.horizontalHeader()
        for place, choice in enumerate(self.columns):
            left, width = header.sectionViewportPosition(place), header.sectionSize(place)
            choice.setGeometry(left + 1, 0, width - 5, header.height() - 1)

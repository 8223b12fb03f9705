"""Every input table, one at a time, following the selection."""

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from model.design import ReferenceLine
from model.design.spans import span_of
from widgets.forms.field_labels import label_of
from widgets.forms.notice import NoticeLine
from widgets.forms.spreadsheet import Spreadsheet
from widgets.forms.table_edits import OBJECT_TABLES
from widgets.icons import icon
from widgets.panels.grids.table_model import TableModel
from widgets.session import Session

_FIRST_TABLE = "signals"


def _rows(count: int, kind: str = "") -> str:
    return f"{count:,} {kind}row{'' if count == 1 else 's'}"


class GridsPanel(QWidget):
    """The Tables panel, which edits one input table at a time."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._specs = {spec.name: spec for spec in OBJECT_TABLES.values()}
        self._grids: dict[str, tuple[TableModel, Spreadsheet]] = {}
        self._syncing = False
        self._stack = QStackedWidget()
        self._count = QLabel()
        self.notice = NoticeLine()
        self.chooser = QComboBox(maxVisibleItems=len(self._specs))
        self.chooser.setAccessibleName("Table")
        for name in sorted(self._specs):
            self.chooser.addItem(label_of(name), name)
        self.chooser.setCurrentIndex(self.chooser.findData(_FIRST_TABLE))
        self.filter = QLineEdit(placeholderText="Filter rows", clearButtonEnabled=True)
        self.filter.setMaximumWidth(220)

        bar = QHBoxLayout()
        bar.setContentsMargins(4, 4, 4, 0)
        bar.addWidget(self.chooser)
        bar.addWidget(self.filter, 1)
        bar.addWidget(self._count)
        bar.addStretch()
        bar.addWidget(self._button("Add Row", "add"))
        bar.addWidget(self._button("Delete Rows", "remove"))
        bar.addWidget(self._button("Copy with Headings", "copy", compact=True))
        bar.addWidget(self._button("Paste", "paste", compact=True))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(bar)
        layout.addWidget(self._stack, 1)
        layout.addWidget(self.notice)

        self.chooser.currentIndexChanged.connect(self._table_chosen)
        self.filter.textChanged.connect(self._refresh)
        session.history_changed.connect(self._design_changed)
        session.analysis_changed.connect(self._show_derived)
        session.selection_changed.connect(self._follow_selection)
        session.replaced.connect(self._forget_grids)

    @property
    def table(self) -> TableModel:
        """The model of the table that is shown."""
        return self._current()[0]

    @property
    def grid(self) -> Spreadsheet:
        """The spreadsheet that is shown."""
        return self._current()[1]

    def show_table(self, name: str) -> None:
        self.chooser.setCurrentIndex(self.chooser.findData(name))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        self._follow_selection()

    def _button(self, command: str, icon_name: str, *, compact: bool = False) -> QToolButton:
        button = QToolButton(autoRaise=True)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        button.setText(command)
        button.setToolTip(command)
        button.setIcon(icon(icon_name))
        if not compact:
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.clicked.connect(lambda: self.grid.commands[command].trigger())
        return button

    def _current(self) -> tuple[TableModel, Spreadsheet]:
        """Return the chosen table's model and grid, creating them on first use."""
        name = self.chooser.currentData()
        if name not in self._grids:
            table = TableModel(self._session, self._specs[name])
            grid = Spreadsheet(table)
            grid.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            grid.horizontalHeader().setSortIndicatorClearable(True)
            grid.setSortingEnabled(True)
            grid.fit_columns()
            grid.selectionModel().selectionChanged.connect(self._rows_selected)
            grid.pasted.connect(self._say_what_was_pasted)
            table.modelReset.connect(self._show_selection)
            table.refused.connect(self.notice.say)
            table.written.connect(self._say_what_is_needed)
            self._grids[name] = (table, grid)
            self._stack.addWidget(grid)
        return self._grids[name]

    def _forget_grids(self) -> None:
        for _, grid in self._grids.values():
            self._stack.removeWidget(grid)
            grid.deleteLater()
        self._grids = {}
        self._table_chosen()

    def _table_chosen(self) -> None:
        self.filter.clear()
        self._design_changed()
        self._show_selection()

    def _design_changed(self) -> None:
        self.notice.say()
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self._stack.setCurrentWidget(self.grid)
        self.table.refresh()
        self.table.set_filter(self.filter.text())
        shown, total = len(self.table.ids), len(self.table.items)
        self._count.setText(_rows(total) if shown == total else f"{shown:,} of {_rows(total)}")

    def _show_derived(self) -> None:
        if self.isVisible() and self._session.design is self._session.committed:
            self.grid.viewport().update()

    def _say_what_is_needed(self) -> None:
        if needed := self.table.still_needed():
            labels = ", ".join(map(label_of, needed))
            self.notice.say([f"The new row still needs: {labels}."], "info")
        else:
            self.notice.say()

    def _say_what_was_pasted(self, over: int, added: int, skipped: list[str]) -> None:
        sentences = []
        if self.table.changed_design and over + added > 1:
            done = [f"over {_rows(over)}"] * bool(over) + [_rows(added, "new ")] * bool(added)
            sentences.append(f"Pasted {', and '.join(done)}.")
        if skipped:
            sentences.append(f"Skipped, as unknown or repeated headings: {', '.join(skipped)}.")
        if sentences:
            self.notice.say([" ".join(sentences)], "warning" if skipped else "info")

    def _rows_selected(self) -> None:
        if self._syncing:
            return
        ids = self.table.ids
        chosen = [ids[row] for row in self.grid.selected_cells() if row < len(ids)]
        self._syncing = True
        self._session.select(chosen)
        self._syncing = False
        design, visible = self._session.committed, self._session.visible_span
        item = design.by_id.get(chosen[0]) if len(chosen) == 1 else None
        span = None if item is None else span_of(design, item)
        if span and (visible is None or span[1] < visible[0] or span[0] > visible[1]):
            self._session.reveal(*span)
        elif isinstance(item, ReferenceLine):
            self._session.line_requested.emit(item.number)

    def _follow_selection(self) -> None:
        """Turn to the table of what is selected, unless this one has some of it."""
        if self._syncing or not self.isVisible():
            return
        by_id = self._session.committed.by_id
        kinds = {type(by_id[i]) for i in self._session.selection if i in by_id}
        names = [spec.name for kind, spec in OBJECT_TABLES.items() if kind in kinds]
        if names and self.chooser.currentData() not in names:
            self.show_table(_FIRST_TABLE if _FIRST_TABLE in names else names[0])
        else:
            self._refresh()
            self._show_selection()

    def _show_selection(self) -> None:
        if not self.isVisible():
            return
        table, grid = self._current()
        rows = [row for row, i in enumerate(table.ids) if i in self._session.selection]
        if rows == [row for row in grid.selected_cells() if row < len(table.ids)]:
            return
        selection = QItemSelection()
        chosen = set(rows)
        firsts = (row for row in rows if row - 1 not in chosen)
        lasts = (row for row in rows if row + 1 not in chosen)
        for first, last in zip(firsts, lasts, strict=True):
            selection.select(table.index(first, 0), table.index(last, table.columnCount() - 1))
        self._syncing = True
        flag = QItemSelectionModel.SelectionFlag
        grid.selectionModel().select(selection, flag.ClearAndSelect)
        if rows:
            current = table.index(rows[0], max(grid.currentIndex().column(), 0))
            grid.selectionModel().setCurrentIndex(current, flag.NoUpdate)
        self._syncing = False

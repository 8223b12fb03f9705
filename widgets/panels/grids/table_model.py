"""One of the design's tables, as the cells of a grid."""

import re
from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt, Signal

from model.design import Id, Item
from model.design.spans import span_of
from model.edits import delete, describe
from model.edits.row_edits import RowEdit, missing_columns
from model.errors import InputError
from model.importers.cells.columns import InputColumn
from model.importers.cells.context import Context
from model.importers.recognition.headings import column_for
from model.importers.tables import TableSpec
from model.importers.text_rows import check_draft
from widgets.forms.cell_model import ROOT, CellBlock, CellModel, ColumnHeading
from widgets.forms.field_labels import in_form_words, label_of, tip_of
from widgets.forms.table_edits import (
    apply_rows,
    apply_table_edit,
    choices_of,
    line_column_of,
    rounded,
)
from widgets.panels.inspector.facts import derived_text
from widgets.session import Session


class TableModel(CellModel):
    """Shows one of the design's tables as cells, and applies what is typed to the session.

    Rows stay where they are while they are edited, until they are sorted again. What is typed in
    the blank row waits there until it is enough for an object.
    """

    written = Signal()  # to the design, or to the blank row

    def __init__(self, session: Session, spec: TableSpec) -> None:
        super().__init__(
            [
                ColumnHeading(c.name, label_of(c.name), tip_of(spec.name, c.name), c.numeric)
                for c in spec.columns
            ]
        )
        self.spec = spec
        self.ids: list[Id] = []
        self.draft: dict[str, str] = {}
        self.changed_design = False  # by the last write; one that asks first has not yet
        self._session = session
        self._context = Context(session.committed)
        self._known: set[Id] = set()
        self._texts: dict[tuple[int, int], str] = {}
        self._sorting: tuple[InputColumn, bool] | None = None
        self._words: list[str] = []
        self._writing = False
        self._rebuild()

    @property
    def items(self) -> tuple[Item, ...]:
        """Every object of the table, whatever the filter."""
        found: tuple[Item, ...] = getattr(self._context.design, self.spec.name)
        return found

    def refresh(self) -> None:
        """Catch up with the committed design."""
        if self._context.design is self._session.committed:
            return
        self._context = Context(self._session.committed)
        self._texts = {}
        ids = [item.id for item in self.items]
        new = [item_id for item_id in ids if item_id not in self._known]
        if len(ids) != len(self._known) + len(new) or (new and not self._writing):
            self._rebuild()
            return
        if new:
            # The blank row becomes the first new one, so that the cursor stays in it.
            self.beginInsertRows(ROOT, len(self.ids) + 1, len(self.ids) + len(new))
            self.ids += new
            self._known.update(new)
            self.endInsertRows()
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(self.ids))
        self.repaint()

    def set_filter(self, text: str) -> None:
        if (words := text.casefold().split()) != self._words:
            self._words = words
            self._rebuild()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        descending = order == Qt.SortOrder.DescendingOrder
        self._sorting = (self.spec.columns[column], descending) if column >= 0 else None
        self._rebuild()

    def _rebuild(self) -> None:
        self.beginResetModel()
        design = self._context.design
        items = [item for item in self.items if self._passes_filter(item)]
        items.sort(key=lambda item: (span_of(design, item) or (0, 0))[0])
        if self._sorting is not None:
            column, descending = self._sorting
            items.sort(key=lambda item: self._sort_key(column, item), reverse=descending)
            items.sort(key=lambda item: getattr(item, column.fields[0]) in (None, ""))
        self.ids = [item.id for item in items]
        self._known = {item.id for item in self.items}
        self._texts = {}
        self.endResetModel()

    def _passes_filter(self, item: Item) -> bool:
        if not self._words:
            return True
        text = " ".join(column.text(item, self._context) for column in self.spec.columns)
        return all(word in text.casefold() for word in self._words)

    def _sort_key(self, column: InputColumn, item: Item) -> list[tuple[float, str]]:
        """Return a key that sorts numbers by value, even within a name: 92-1 before 102-1."""
        if column.numeric:
            return [(getattr(item, column.fields[0]) or 0, "")]
        parts = re.findall(r"(\d{1,12})|(\D+)", column.text(item, self._context).casefold())
        return [(int(digits) if digits else float("inf"), word) for digits, word in parts]

    def filled_rows(self) -> int:
        return len(self.ids)

    def text(self, row: int, column: int) -> str:
        described = self.spec.columns[column]
        if row >= len(self.ids):
            return self.draft.get(described.name, "")
        if (row, column) not in self._texts:
            item = self._context.design.by_id[self.ids[row]]
            self._texts[row, column] = described.text(item, self._context)
        return self._texts[row, column]

    def shown(self, row: int, column: int) -> str:
        text = self.text(row, column)
        if row < len(self.ids):
            described, item = self.spec.columns[column], self._context.design.by_id[self.ids[row]]
            derived = derived_text(self.spec.name, described.name, item, self._session.analysis)
            return derived or rounded(described, text)
        return "needed" if self.headings[column].key in self.still_needed() else text

    def still_needed(self) -> list[str]:
        """Return the required columns that the new row does not have yet."""
        return missing_columns(self.spec, self.draft) if self.draft else []

    def choices(self, row: int, column: int) -> Sequence[str]:
        described = self.spec.columns[column]
        return choices_of(self.spec, described, self._context, self._line_of(row, described))

    def _line_of(self, row: int, column: InputColumn) -> int | None:
        """Return the number of the line that a cell is about, or None if that is not known yet."""
        if (line_column := line_column_of(self.spec, column)) is None:
            return None
        if row < len(self.ids):
            return line_column.number_of(self._context.design.by_id[self.ids[row]]) or 0
        typed = self.draft.get(line_column.name)
        return self._context.line_named(typed) if typed else None

    def column_for(self, heading: str) -> int | None:
        name = column_for(self.spec, heading)
        return super().column_for(name or heading)

    def _write(self, block: CellBlock, verb: str) -> None:
        self.refresh()
        before, self.changed_design = self._session.committed, False
        filled = len(self.ids)
        rows = []
        for row, texts in sorted(block.items()):
            cells = {self.headings[column].key: text for column, text in texts.items()}
            where = f"Row {row + 1}, " if len(block) > 1 else ""
            if row < filled:
                rows.append(RowEdit(self.ids[row], cells, where))
                continue
            cells = (self.draft if row == filled else {}) | cells
            cells = {name: text for name, text in cells.items() if text.strip()}
            if len(block) == 1 and (not cells or missing_columns(self.spec, cells)):
                self._keep_draft(cells)
                return
            if cells:
                rows.append(RowEdit(None, cells, where))
        ids = [row.item for row in rows if row.item is not None]
        what = self.spec.name.replace("_", " ")
        name = f"{verb} {describe(self._context.design, ids)}" if ids else f"Add to {what}"
        self._writing = True
        try:
            apply_rows(self._session, name, self.spec, rows)
            self.changed_design = self._session.committed is not before
            if len(ids) < len(rows):
                self.draft = {}
            self.refresh()
        finally:
            self._writing = False
        self.repaint()
        self.written.emit()

    def _keep_draft(self, cells: dict[str, str]) -> None:
        """Check and store the cells of a new row that is not complete yet."""
        try:
            check_draft(self.spec, cells, Context(self._context.design))
        except InputError as error:
            raise InputError(in_form_words(str(error))) from error
        self.draft = cells
        self.repaint()
        self.written.emit()

    def remove(self, rows: Collection[int]) -> None:
        if len(self.ids) in rows:
            self._keep_draft({})
        before = self._session.committed
        if ids := [self.ids[row] for row in rows if row < len(self.ids)]:
            apply_table_edit(
                self._session, f"Delete {describe(before, ids)}", delete(before, ids), ids
            )
            self.refresh()

"""The fields of one kind of object."""

from functools import partial

import msgspec
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from model.analysis.analysis import Analysis
from model.design import Design, Item
from model.importers.cells.columns import Choice, Column, Travel, YesNo
from model.importers.cells.context import Context
from model.importers.cells.lines import LineName
from model.importers.cells.references import ControlPointName, Reference, StandardKey
from model.importers.tables import TableSpec
from widgets.forms.editors import CheckEditor, ChoiceEditor, Editor, TextEditor, add_field
from widgets.forms.table_edits import choices_of, rounded
from widgets.panels.inspector.facts import blank_meaning

_SUGGESTED = ("heads", "size", "aspect")  # a list to pick from, though anything may be typed


class ObjectForm(QWidget):
    entered = Signal(str, str)  # a column's name, and the text for it

    def __init__(self, spec: TableSpec) -> None:
        super().__init__()
        self.spec, self.kind = spec, spec.kind
        self.editors: dict[str, Editor] = {}
        layout = self._rows = QFormLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setVerticalSpacing(4)
        layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for column in spec.columns:
            editor = self.editors[column.name] = self._editor_for(column)
            add_field(layout, spec.name, column.name, editor)
            editor.committed.connect(partial(self._commit, column.name))

    def show_items(
        self, design: Design, items: list[Item], analysis: Analysis | None, keep: str = ""
    ) -> None:
        """The editor named in `keep` is left as it is."""
        context = Context(design)
        on_one_line = all(len(set(map(c.number_of, items))) == 1 for c in self.spec.line_columns)
        for column in self.spec.columns:
            if column.name == keep:
                continue
            first = column.text(items[0], context)
            same = all(column.text(item, context) == first for item in items[1:])
            self.editors[column.name].show_value(
                rounded(column, first) if same else None,
                design.line_title(0)
                if isinstance(column, LineName)
                else blank_meaning(self.spec.name, column.name, items, analysis),
                choices_of(self.spec, column, context, items[0] if on_one_line else None),
            )
            if isinstance(column, LineName):
                self._rows.setRowVisible(self.editors[column.name], bool(design.lines))

    def pending(self) -> str:
        """The column in which something is being typed, if there is one."""
        return next((name for name, editor in self.editors.items() if editor.is_pending()), "")

    def finish_typing(self, *, enter: bool) -> None:
        """Enter what is being typed, or drop it."""
        if name := self.pending():
            text = self.editors[name].value()
            self.editors[name].show_value(text)
            if enter:
                self.entered.emit(name, text)

    def _commit(self, name: str) -> None:
        self.entered.emit(name, self.editors[name].value())

    def _editor_for(self, column: Column) -> Editor:
        if isinstance(column, YesNo):
            return CheckEditor()
        if isinstance(column, LineName):
            return ChoiceEditor(optional=True)  # blank is the first line
        typed = isinstance(column, ControlPointName) or column.name in _SUGGESTED
        if not typed and not isinstance(column, Choice | Travel | Reference | StandardKey):
            return TextEditor()
        defaults = {field.name: field.default for field in msgspec.structs.fields(self.spec.kind)}
        return ChoiceEditor(optional=defaults[column.fields[0]] in (None, ""), typed=typed)

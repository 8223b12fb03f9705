"""The fields of one kind of object."""

import msgspec

from model.analysis.analysis import Analysis
from model.design import Design, Item
from model.importers.cells.columns import ChoiceColumn, DirectionColumn, InputColumn, YesNo
from model.importers.cells.context import Context
from model.importers.cells.line_columns import LineName
from model.importers.cells.references import ControlPointName, ReferenceColumn, StandardKey
from model.importers.tables import TableSpec
from widgets.forms.editors import CheckEditor, ChoiceEditor, Editor, TextEditor
from widgets.forms.field_form import FieldForm
from widgets.forms.table_edits import choices_of, line_column_of, rounded
from widgets.panels.inspector.facts import blank_meaning

_SUGGESTED = ("heads", "size", "aspect")  # a list to pick from, though anything may be typed


class ObjectForm(FieldForm):
    """A form that edits one or many objects of one table."""

    def __init__(self, spec: TableSpec) -> None:
        super().__init__()
        self.spec, self.kind = spec, spec.kind
        for column in spec.columns:
            self.add(spec.name, column.name, self._editor_for(column))

    def show_items(
        self, design: Design, items: list[Item], analysis: Analysis | None, keep: str = ""
    ) -> None:
        """Show the values that these objects share. The editor named in `keep` is left alone."""
        context = Context(design)
        on_one_line = all(len(set(map(c.number_of, items))) == 1 for c in self.spec.line_columns)
        for column in self.spec.columns:
            if column.name == keep:
                continue
            line_column = line_column_of(self.spec, column) if on_one_line else None
            line = (line_column.number_of(items[0]) or 0) if line_column else None
            first = column.text(items[0], context)
            same = all(column.text(item, context) == first for item in items[1:])
            self.editors[column.name].show_value(
                rounded(column, first) if same else None,
                design.line_title(0)
                if isinstance(column, LineName)
                else blank_meaning(self.spec.name, column.name, items, analysis),
                choices_of(self.spec, column, context, line),
            )
            if isinstance(column, LineName):
                self._rows.setRowVisible(self.editors[column.name], bool(design.lines))

    def _editor_for(self, column: InputColumn) -> Editor:
        if isinstance(column, YesNo):
            return CheckEditor()
        if isinstance(column, LineName):
            return ChoiceEditor(optional=True)  # blank is the first line
        typed = isinstance(column, ControlPointName) or column.name in _SUGGESTED
        if not typed and not isinstance(
            column, ChoiceColumn | DirectionColumn | ReferenceColumn | StandardKey
        ):
            return TextEditor()
        defaults = {field.name: field.default for field in msgspec.structs.fields(self.spec.kind)}
        return ChoiceEditor(optional=defaults[column.fields[0]] in (None, ""), typed=typed)

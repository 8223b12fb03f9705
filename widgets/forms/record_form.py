"""A form for the fields of any record."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from model.record import Record
from widgets.forms.editors import CheckEditor, ChoiceEditor, Editor, TextEditor, add_field
from widgets.forms.record_fields import fields_of, parse_fields


class RecordForm(QWidget):
    """A form with an editor for each field of a record, or for those in `keys`.

    `where` begins each of its error messages. `choices` is for fields whose type lists none.
    """

    changed = Signal()

    def __init__(
        self,
        kind: type[Record],
        where: str,
        keys: Iterable[str] | None = None,
        choices: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        super().__init__()
        self._kind, self._where = kind, where
        self._fields = fields_of(kind)
        self._choices = {key: field.choices for key, field in self._fields.items()}
        self._choices.update(choices or {})
        self.editors: dict[str, Editor] = {}
        self.rows = QFormLayout(self)
        self.rows.setContentsMargins(0, 0, 0, 0)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for key in self._fields if keys is None else keys:
            editor = self.editors[key] = self._editor_for(key)
            add_field(self.rows, kind.__name__, key, editor)
            editor.committed.connect(self.changed)

    def _editor_for(self, key: str) -> Editor:
        field = self._fields[key]
        if field.is_flag and field.default is not None:
            return CheckEditor()
        return ChoiceEditor(optional=field.default is None) if self._choices[key] else TextEditor()

    def show_record(self, record: Record | None) -> None:
        """Show a record's values, or with None the defaults."""
        for key in self.editors:
            self.set_value(
                key, self._fields[key].default if record is None else getattr(record, key)
            )

    def set_value(self, key: str, value: object) -> None:
        field = self._fields[key]
        blank = field.text(field.default)
        self.editors[key].show_value(field.text(value), blank, self._choices[key])

    def values(self) -> dict[str, Any]:
        """Return the parsed value of each field, or raise InputError."""
        texts = {key: editor.value() for key, editor in self.editors.items()}
        return parse_fields(self._kind, texts, self._where)

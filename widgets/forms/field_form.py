"""A form whose fields each take effect as soon as they are entered."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from widgets.forms.editors import Editor, add_field


class FieldForm(QWidget):
    """A form that emits `entered` for each field as soon as it is committed."""

    entered = Signal(str, str)  # a field's name, and the text for it

    def __init__(self) -> None:
        super().__init__()
        self.editors: dict[str, Editor] = {}
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.setVerticalSpacing(4)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)

    def add(self, owner: str, name: str, editor: Editor) -> None:
        """Add a field. `owner` is the table or the kind of record that has it."""
        self.editors[name] = editor
        add_field(self._rows, owner, name, editor)
        editor.committed.connect(partial(self._commit, name))

    def pending(self) -> str:
        """Return the field in which something is being typed, if there is one."""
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

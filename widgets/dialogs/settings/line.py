"""Adding a line, and the name, direction, railroad and standard of one."""

from PySide6.QtWidgets import QWidget

from model.design import ReferenceLine
from model.edits.row_edits import RowEdit
from model.importers.tables import TABLES
from widgets.forms.form_dialog import FormDialog
from widgets.forms.small_widgets import plain_label
from widgets.forms.table_edits import apply_rows
from widgets.panels.inspector.object_form import ObjectForm
from widgets.session import Session

_SPEC = TABLES["lines"]


class LineDialog(FormDialog):
    """A dialog that edits `line`, or with None adds a line and shows it on the plan."""

    def __init__(
        self, session: Session, parent: QWidget | None = None, line: ReferenceLine | None = None
    ) -> None:
        super().__init__(parent, "Line Settings" if line else "Add Empty Line")
        self._session, self._line = session, line
        self.form = ObjectForm(_SPEC)
        shown = line or ReferenceLine(id="", name="", number=-1)
        self.form.show_items(session.committed, [shown], None)
        self.body.addWidget(
            plain_label("A line has its own tracks and mileposts. Links join it to other lines.")
        )
        self.body.addWidget(self.form)
        self.form.editors["name"].setFocus()
        self.resize(460, self.sizeHint().height())

    def commit(self) -> bool:
        session, line = self._session, self._line
        cells = {name: editor.value() for name, editor in self.form.editors.items()}
        name = f"Change line {line.name}" if line else "Add a line"
        apply_rows(session, name, _SPEC, [RowEdit(line.id if line else None, cells)])
        if line is None:
            session.line_requested.emit(session.committed.lines[-1].number)
        return True


def line_settings(session: Session, parent: QWidget | None = None) -> FormDialog:
    """Return the dialog for the line in view. The first line's settings are the design's own."""
    from widgets.dialogs.settings.design import DesignSettingsDialog

    line = next((each for each in session.committed.lines if each.number == session.line), None)
    return LineDialog(session, parent, line) if line else DesignSettingsDialog(session, parent)

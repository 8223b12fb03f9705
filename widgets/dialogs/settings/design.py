"""The title block's facts, the line's direction, and the signaling and naming settings."""

from msgspec.structs import replace
from PySide6.QtWidgets import QVBoxLayout, QWidget

from model.design import Design, Line
from model.errors import InputError
from model.storage.validation import design_problems
from widgets.dialogs.settings.pages import SectionPage, naming_page
from widgets.dialogs.settings.standard_dialog import StandardDialog
from widgets.forms.record_fields import fields_of
from widgets.forms.record_form import RecordForm
from widgets.forms.small_widgets import plain_label
from widgets.session import Session

_DIRECTION = "increasing_direction"


class DesignSettingsDialog(StandardDialog):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        self.signaling, self.naming = SectionPage("signaling"), naming_page()
        super().__init__(session, parent, "Design Settings", [self.signaling, self.naming])
        facts = [key for key in fields_of(Line) if key not in ("standard", _DIRECTION)]
        self.line = RecordForm(Line, "Title block", [*facts, _DIRECTION])
        self.line.show_record(session.committed.line)
        page = QWidget()
        column = QVBoxLayout(page)
        column.addWidget(self.line)
        column.addWidget(
            plain_label(
                "The direction only says what the two ways along the line are called. "
                "Signals keep facing as they do, and keep their names until you renumber."
            )
        )
        column.addStretch()
        self.tabs.insertTab(0, page, "Title block")
        self.tabs.setCurrentIndex(0)
        self.line.editors[facts[0]].setFocus()
        self.resize(560, 480)

    def design(self) -> Design:
        design = super().design()
        design = replace(design, line=replace(design.line, **self.line.values()))
        if design.line != self.session.committed.line and (found := design_problems(design)):
            raise InputError(*found)
        return design

"""The pages that edit a standard's plain settings."""

from typing import get_args

from msgspec.structs import replace
from PySide6.QtWidgets import (
    QFrame,
    QGroupBox,
    QPlainTextEdit,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from model.record import Record
from model.standards.signaling import HeadStyle
from model.standards.standard import Standard
from widgets.forms.field_labels import label_of
from widgets.forms.record_fields import parts_of
from widgets.forms.record_form import RecordForm
from widgets.forms.small_widgets import plain_label

_NAMING_HELP = (
    "A pattern may hold {number}, the milepost times the numbers per mile; {track}, the track's "
    "number; {lever}, twice that; {direction}, such as N or S; {branch}; and {corridor}. "
    "Existing names stay until you renumber."
)


class StandardPage(QWidget):
    """A tab that shows and edits one part of a standard."""

    def __init__(self, title: str, explanation: str = "") -> None:
        super().__init__()
        self.title = title
        self.column = QVBoxLayout(self)
        if explanation:
            self.column.addWidget(plain_label(explanation))

    def show_standard(self, standard: Standard) -> None:
        raise NotImplementedError

    def read(self, standard: Standard) -> Standard:
        """Return the standard with this page's part as edited, or raise InputError."""
        raise NotImplementedError

    def follow(self, standard: Standard) -> None:
        """Update what this page takes from the others, such as the names of speeds."""


class IdentityPage(StandardPage):
    def __init__(self) -> None:
        super().__init__("General", "To make a standard of your own, give it a new key and name.")
        self.form = RecordForm(Standard, self.title, ("key", "name", "source"))
        self.unconfirmed = QPlainTextEdit(tabChangesFocus=True)
        self.unconfirmed.setPlaceholderText("What no primary source settles, one point a line")
        self.form.rows.addRow("Unconfirmed", self.unconfirmed)
        self.column.addWidget(self.form)

    def show_standard(self, standard: Standard) -> None:
        self.form.show_record(standard)
        self.unconfirmed.setPlainText("\n".join(standard.unconfirmed))

    def read(self, standard: Standard) -> Standard:
        lines = tuple(filter(None, map(str.strip, self.unconfirmed.toPlainText().splitlines())))
        return replace(standard, **self.form.values(), unconfirmed=lines)


class SectionPage(StandardPage):
    """A section of the standard, with a box for each rule within it."""

    def __init__(self, section: str, explanation: str = "") -> None:
        super().__init__(label_of(section), explanation)
        self._section = section
        kind = parts_of(Standard)[section][0]
        self.form = RecordForm(kind, self.title, choices={"style": get_args(HeadStyle)})
        self.parts: dict[str, tuple[type[Record], QGroupBox, RecordForm]] = {}
        content = QWidget()
        stack = QVBoxLayout(content)
        stack.setContentsMargins(0, 0, 6, 0)
        stack.addWidget(self.form)
        for key, (part, optional) in parts_of(kind).items():
            box = QGroupBox(label_of(key), checkable=optional)
            form = RecordForm(part, f"{self.title}, {label_of(key)}")
            QVBoxLayout(box).addWidget(form)
            box.toggled.connect(form.setVisible)
            stack.addWidget(box)
            self.parts[key] = (part, box, form)
        stack.addStretch()
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(content)
        content.setAutoFillBackground(False)
        scroller.viewport().setAutoFillBackground(False)
        self.column.addWidget(scroller, 1)

    def show_standard(self, standard: Standard) -> None:
        section = getattr(standard, self._section)
        self.form.show_record(section)
        for key, (_, box, form) in self.parts.items():
            form.show_record(getattr(section, key))
            box.setChecked(getattr(section, key) is not None)

    def read(self, standard: Standard) -> Standard:
        section, values = getattr(standard, self._section), self.form.values()
        for key, (part, box, form) in self.parts.items():
            if box.isCheckable() and not box.isChecked():
                values[key] = None
            else:
                old = getattr(section, key)
                values[key] = (
                    part(**form.values()) if old is None else replace(old, **form.values())
                )
        return replace(standard, **{self._section: replace(section, **values)})


def naming_page() -> SectionPage:
    return SectionPage("naming", _NAMING_HELP)

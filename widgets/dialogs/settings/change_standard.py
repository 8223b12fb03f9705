"""Putting the design under another standard, or updating its copy of one."""

from PySide6.QtWidgets import QComboBox, QFormLayout, QListWidget, QWidget

from model.edits.standards import is_built_in, replace_standard, standards_in_use
from model.errors import InputError
from model.standards.corrections import corrected, differences
from model.standards.library import built_in, built_in_keys
from model.standards.standard import Standard
from widgets.dialogs.settings.consequences import apply_if_accepted
from widgets.dialogs.settings.standard_files import open_standard
from widgets.forms.form_dialog import FormDialog
from widgets.forms.small_widgets import plain_label, push_button
from widgets.session import Session


class ChangeStandardDialog(FormDialog):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent, "Change Standard", "Show What Changes…")
        self._session = session
        design = session.committed
        self._in_use = standards_in_use(design)
        self._offered: list[Standard] = []
        self.replaced = QComboBox()
        self.replaced.addItems([standard.name for standard in self._in_use])
        self.standards = QListWidget()
        self.about = plain_label()
        for standard in design.standards:
            if not is_built_in(standard):
                self._offer(standard, "this design's own copy")
        for standard in map(built_in, built_in_keys()):
            differs = design.standards_by_key.get(standard.key, standard) != standard
            self._offer(standard, "as Wayside ships it now" if differs else "")
        if not design.signals:
            self.ok_button.setText("Change")

        form = QFormLayout()
        form.addRow("In place of", self.replaced)
        form.addRow("Use", self.standards)
        form.addRow("", self.about)
        self.body.addLayout(form)
        self.buttons.addButton(
            push_button("From a File…", self.load_file), self.buttons.ButtonRole.ResetRole
        )
        self.replaced.currentIndexChanged.connect(self._select_current)
        self.standards.currentRowChanged.connect(self._describe)
        self.standards.itemDoubleClicked.connect(self.ok_button.click)
        self._select_current()
        self.replaced.setEnabled(len(self._in_use) > 1)
        self.standards.setFocus()
        self.resize(620, 460)

    def load_file(self) -> None:
        try:
            if standard := open_standard(self):
                self._offer(standard, "from the file")
                self.standards.setCurrentRow(len(self._offered) - 1)
        except InputError as error:
            self.notice.say(error.problems)

    def commit(self) -> bool:
        old, new = self._choice()
        design = replace_standard(self._session.committed, old.key, new)
        return apply_if_accepted(self._session, self, "Change standard", design)

    def _offer(self, standard: Standard, remark: str) -> None:
        self._offered.append(standard)
        self.standards.addItem(f"{standard.name} ({remark})" if remark else standard.name)

    def _choice(self) -> tuple[Standard, Standard]:
        return self._in_use[self.replaced.currentIndex()], self._offered[
            self.standards.currentRow()
        ]

    def _select_current(self) -> None:
        self.standards.setCurrentRow(
            self._offered.index(self._in_use[self.replaced.currentIndex()])
        )
        self._describe()

    def _describe(self) -> None:
        old, new = self._choice()
        lines = [f"Source: {new.source}", *(f"Unconfirmed: {text}" for text in new.unconfirmed)]
        self.about.setText("\n".join(lines))
        self.ok_button.setEnabled(new != old)
        replaces_copy = new.key == old.key and new != old
        warning = "Braking tables and other changes made in this design's copy are replaced too."
        if corrected(old) == new:
            warning = f"The new one {'; '.join(differences(old, new))}."
        self.notice.say([warning] if replaces_copy else [], "warning")

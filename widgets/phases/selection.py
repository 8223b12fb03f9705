"""Choosing when the selected objects are built and removed."""

from collections.abc import Iterable

from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QWidget

from model.edits.descriptions import describe
from model.phases import FUTURE, managing, phase_names
from model.phases.history import histories_of
from widgets.canvas.phase_selector import phase_label
from widgets.forms.form_dialog import FormDialog
from widgets.forms.small_widgets import plain_label
from widgets.session import Session


class SelectionPhasesDialog(FormDialog):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent, "Phases of Selection")
        self._session, self._ids = session, session.selection
        design = session.committed
        histories = histories_of(design, self._ids)
        labels = {name: phase_label(name) for name in (*phase_names(design), FUTURE)}
        self.built = _choice(labels, (each.built for each in histories))
        later = dict(list(labels.items())[1:])
        self.removed = _choice({"": "Never"} | later, (each.removed for each in histories))
        self._at_first = self.built.currentData(), self.removed.currentData()
        self.unchanged = QCheckBox("&Take back the moves and changes of the phase in view")
        staging = design.staging
        in_view = staging.names[staging.steps_done] if staging else ""
        self.unchanged.setEnabled(any(in_view in each.changed for each in histories))
        form = QFormLayout()
        form.addRow(plain_label(describe(design, self._ids)))
        form.addRow("&Built", self.built)
        form.addRow("&Removed", self.removed)
        form.addRow(self.unchanged)
        self.body.addLayout(form)

    def commit(self) -> bool:
        design, ids = self._session.committed, self._ids
        if self.unchanged.isChecked():
            design = managing.cancel_work(design, ids)
        if (built := self.built.currentData()) not in (None, self._at_first[0]):
            design = managing.set_built(design, ids, built)
        if (removed := self.removed.currentData()) not in (None, self._at_first[1]):
            design = managing.set_removed(design, ids, removed)
        self._session.apply("Change phases of selection", design)
        return True


def _choice(labels: dict[str, str], present: Iterable[str]) -> QComboBox:
    """Return a list set to the objects' phase, or left blank if they differ."""
    box, names = QComboBox(placeholderText="Several"), set(present)
    for name, label in labels.items():
        box.addItem(label, name)
    box.setCurrentIndex(box.findData(names.pop()) if len(names) == 1 else -1)
    return box

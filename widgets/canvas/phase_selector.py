"""The list that says which phase is being edited, and goes to another."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from model.design import Design
from model.phases import EXISTING, FUTURE, WHOLE_JOB, phase_names, phase_title, shown_phase
from widgets.session import Session


def phase_label(name: str) -> str:
    """Return `Existing`, `Phase 2` or `Future`."""
    title = name if name in (EXISTING, FUTURE) else phase_title(name)
    return title[0].upper() + title[1:]


class PhaseSelector(QComboBox):
    """A drop-down list of the job's phases, hidden while there are none."""

    def __init__(self, session: Session) -> None:
        super().__init__(maxVisibleItems=25)
        self._session = session
        self._labels: dict[str, str] = {}
        self.setAccessibleName("Phase in view")
        self.setToolTip(
            "Edits happen in this phase, and carry into later ones (Alt+PgUp, Alt+PgDown)"
        )
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setMaximumWidth(36 * self.fontMetrics().horizontalAdvance("0"))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keys with the plan
        self.activated.connect(lambda row: session.show_phase(self.itemData(row)))
        session.history_changed.connect(self.refresh)

    def refresh(self) -> None:
        design = self._session.committed
        if (labels := _labels(design)) != self._labels:
            self._labels = labels
            self.clear()
            for name, label in labels.items():
                self.addItem(label, name)
        self.setCurrentIndex(self.findData(shown_phase(design)))
        self.setVisible(design.staging is not None)


def _labels(design: Design) -> dict[str, str]:
    names = phase_names(design)
    whole = f"Whole job (edits {phase_title(names[-1]).removeprefix('the ')})"
    return {name: phase_label(name) for name in (*names, FUTURE)} | {WHOLE_JOB: whole}

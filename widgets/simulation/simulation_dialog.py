"""The report of a simulation, from which each hazard can be replayed on the plan."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QPlainTextEdit,
    QSpinBox,
    QVBoxLayout,
)

from model.analyze import analyze
from model.simulation.report import cautions_of, coverage_of, heading_of, steps_of
from model.simulation.simulate import Simulation, simulate
from model.wording import counted
from widgets.canvas.drafting_view import DraftingView
from widgets.forms.form_dialog import keep_on_screen
from widgets.long_work import run_long_work
from widgets.session import Session
from widgets.tools.try_out import TryOutTool

_Role = QDialogButtonBox.ButtonRole


class SimulationDialog(QDialog):
    """Runs a simulation and lists its hazards. It is not modal, so that each can be replayed."""

    def __init__(self, session: Session, view: DraftingView) -> None:
        super().__init__(view)
        self._session, self._view = session, view
        self.simulation: Simulation | None = None
        self.setWindowTitle("Simulation")
        self.verdict = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        bold = self.verdict.font()
        bold.setBold(True)
        self.verdict.setFont(bold)
        self.hazards = QListWidget()
        self.steps = QPlainTextEdit(readOnly=True)
        self.coverage = QPlainTextEdit(readOnly=True)
        self.seed = QSpinBox(maximum=999_999, prefix="Seed ")
        self.seed.setAccessibleName("Seed")
        self.seed.setToolTip("Another seed gives other random traffic.")
        self.weak_brakes = QCheckBox("&Weak brakes")
        self.weak_brakes.setToolTip("Trains need the whole braking distance, margin included.")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.replay = buttons.addButton("&Replay", _Role.ActionRole)
        self.again = buttons.addButton("Run &Again", _Role.ActionRole)
        foot = QHBoxLayout()
        foot.addWidget(self.seed)
        foot.addWidget(self.weak_brakes)
        foot.addWidget(buttons, 1)
        column = QVBoxLayout(self)
        column.addWidget(self.verdict)
        for widget, share, name in (
            (self.hazards, 2, "Hazards"),
            (self.steps, 3, "What leads to the hazard"),
            (self.coverage, 4, "What was covered"),
        ):
            widget.setAccessibleName(name)
            column.addWidget(widget, share)
        column.addLayout(foot)
        buttons.rejected.connect(self.reject)
        self.replay.clicked.connect(self._replay)
        self.again.clicked.connect(self.simulate)
        self.hazards.itemActivated.connect(self._replay)
        self.hazards.currentRowChanged.connect(self._show_steps)
        session.history_changed.connect(self._show_verdict)
        session.replaced.connect(self.close)

    @property
    def is_current(self) -> bool:
        """Whether its result is that of the design as it now stands."""
        done = self.simulation
        return done is not None and done.analysis.design is self._session.committed

    def simulate(self) -> bool:
        """Run the simulation, and return False if it was cancelled or failed."""
        design, seed = self._session.committed, self.seed.value()
        weak_brakes = self.weak_brakes.isChecked()
        done = run_long_work(
            self if self.isVisible() else self._view,
            "Simulating",
            lambda progress: simulate(analyze(design), seed, progress, weak_brakes=weak_brakes),
        )
        if done is None:
            return False
        self.simulation = done
        self.hazards.clear()
        self.hazards.addItems([heading_of(design, incident) for incident in done.incidents])
        self.hazards.setCurrentRow(0)
        for widget in (self.hazards, self.steps, self.replay):
            widget.setVisible(bool(done.incidents))
        covered = [f"\N{BULLET} {sentence}" for sentence in coverage_of(done)]
        self.coverage.setPlainText("\n".join(["Covered:", *covered, "", *cautions_of(done)]))
        self._show_verdict()
        self.resize(720, 620 if done.incidents else 340)
        keep_on_screen(self)
        return True

    def _show_verdict(self) -> None:
        if self.simulation is None:
            return
        count = len(self.simulation.incidents)
        words = f"{counted(count, 'hazard') if count else 'No hazard'} found."
        stale = "The design has changed since this simulation. Run it again."
        self.verdict.setText(words if self.is_current else stale)
        self.replay.setEnabled(self.is_current)

    def _show_steps(self, row: int) -> None:
        if self.simulation is not None and row >= 0:
            steps = steps_of(self.simulation.analysis, self.simulation.incidents[row])
            self.steps.setPlainText("\n".join(steps))

    def _replay(self) -> None:
        if self.simulation is not None and self.is_current:
            tool = self._view.use_tool(TryOutTool)
            assert isinstance(tool, TryOutTool)
            tool.replay(self.simulation.incidents[self.hazards.currentRow()])
            self.hide()  # it would cover the plan, and the menu brings it back as it was
            self._view.activateWindow()
            self._view.setFocus()

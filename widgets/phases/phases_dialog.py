"""The list of a job's phases, with all that can be done to them."""

from collections.abc import Callable
from functools import partial
from itertools import count

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from model.analyze import analyze
from model.errors import InputError
from model.phase_analyses import phase_analyses
from model.phases import EXISTING, Phase, at_phase, managing, phase_names, phases_of, shown_phase
from model.review.joining import joined
from model.review.waivers import open_findings
from model.storage.file import SUFFIX, load
from widgets.forms.form_dialog import FormDialog, Listing
from widgets.forms.small_widgets import push_button
from widgets.long_work import run_reading
from widgets.review.common import choose_file
from widgets.session import Session

_HINT = "Each phase is one cutover. Choose it over the plan, and edit as usual."


class PhasesDialog(FormDialog):
    """Edits the phases on a copy of the job, which OK applies as one step."""

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent, "Phases")
        self._session = session
        self.design = at_phase(session.committed, shown_phase(session.committed))
        self._errors: dict[str, int] = {}
        self._described: Phase | None = None  # what the fields are about
        self.listing = Listing(("Name", "Date", "Work", "Errors", "Description"))
        self.name, self.date, self.description = QLineEdit(), QLineEdit(), QLineEdit()
        self.name.setMaxLength(managing.MAX_NAME_LENGTH)
        self.commands: dict[str, QPushButton] = {}
        side = QVBoxLayout()
        for text, tip, change in (
            ("&Add", "Add an empty phase after the one chosen", self._add),
            (
                "Add from &File…",
                "Add a last phase that leads to another file's railroad",
                self._join,
            ),
            ("Move &Up", "", partial(self._move, -1)),
            ("Move Do&wn", "", partial(self._move, 1)),
            ("&Merge with Next", "Make this phase and the next one cutover", self._merge),
            ("De&lete", "Take this phase out, with all its work", self._delete),
            ("Make E&xisting", "This phase and those before it are finished", self._finish),
        ):
            button = push_button(text, partial(self._run, change))
            button.setToolTip(tip)
            side.addWidget(self.commands.setdefault(text.replace("&", "").rstrip("…"), button))
        side.addStretch()
        row, form = QHBoxLayout(), QFormLayout()
        row.addWidget(self.listing, 1)
        row.addLayout(side)
        for label, field in (
            ("&Name", self.name),
            ("&Date", self.date),
            ("D&escription", self.description),
        ):
            form.addRow(label, field)
        self.body.addLayout(row, 1)
        self.body.addLayout(form)
        self.commands["Check All"] = push_button("&Check All", partial(self._run, self._check))
        self.buttons.addButton(self.commands["Check All"], QDialogButtonBox.ButtonRole.ResetRole)
        # Queued, as the rows are made anew and the list is still handling the click.
        self.listing.itemSelectionChanged.connect(self._choose, Qt.ConnectionType.QueuedConnection)
        staging = self.design.staging
        self._show(min(staging.steps_done, len(staging.phases)) if staging else 0)
        self.notice.say([_HINT], "info")
        self.resize(720, 420)

    def commit(self) -> bool:
        self._take_fields()
        self._session.apply("Change phases", self.design)
        return True

    @property
    def _chosen_row(self) -> int:
        """The current row of the list. The existing railroad is row 0."""
        return max(self.listing.currentIndex().row(), 0)

    def _choose(self) -> None:
        self._run(lambda row: row)

    def _run(self, change: Callable[[int], int]) -> None:
        """Store the typed fields, and call `change`, which takes a row and returns the next."""
        row, before = self._chosen_row, self.design
        self.notice.say([_HINT], "info")
        try:
            self._take_fields()
            row = change(row)
        except InputError as error:
            self.notice.say(error.problems)
        if self.design is not before and change != self._check:
            self._errors = {}
        self._show(row)

    def _take_fields(self) -> None:
        typed = self.name.text(), self.date.text(), self.description.text()
        if (was := self._described) and typed != (was.name, was.date, was.description):
            self.design = managing.describe_phase(self.design, was.name, *typed)
            self._described = None

    def _show(self, row: int) -> None:
        phases, errors = phases_of(self.design), self._errors
        rows = [(EXISTING, "", "", str(errors.get(EXISTING, "")), "The railroad before the work")]
        rows += [
            (p.name, p.date, p.work_text, str(errors.get(p.name, "")), p.description)
            for p in phases
        ]
        row = min(row, len(phases))
        with QSignalBlocker(self.listing):
            self.listing.show_rows(rows)
            self.listing.setCurrentIndex(self.listing.model().index(row, 0))
        phase = self._described = phases[row - 1] if row else None
        texts = (phase.name, phase.date, phase.description) if phase else ("", "", "")
        for field, text in zip((self.name, self.date, self.description), texts, strict=True):
            field.setText(text)
            field.setEnabled(phase is not None)
        for name, is_possible in (
            ("Move Up", row > 1),
            ("Move Down", 0 < row < len(phases)),
            ("Merge with Next", 0 < row < len(phases)),
            ("Delete", row > 0),
            ("Make Existing", row > 0),
            ("Check All", bool(phases)),
        ):
            self.commands[name].setEnabled(is_possible)

    def _name(self, row: int) -> str:
        return phase_names(self.design)[row]

    def _unused_name(self) -> str:
        names = phase_names(self.design)
        return next(str(number) for number in count(len(names)) if str(number) not in names)

    def _add(self, row: int) -> int:
        """Add a phase after that row, and bring it into view, since its work is drawn next."""
        name = self._unused_name()
        self.design = at_phase(managing.add_phase(self.design, name, after=self._name(row)), name)
        self.description.setEnabled(True)
        self.description.setFocus()
        return row + 1

    def _join(self, row: int) -> int:
        path = choose_file(
            self._session, self, "The Railroad After the Phase", f"Designs (*{SUFFIX})"
        )
        if path is None:
            return row
        self.design = joined(self.design, load(path), self._unused_name())
        return len(phases_of(self.design))

    def _move(self, by: int, row: int) -> int:
        after = self._name(row + 1 if by > 0 else row - 2)
        self.design = managing.move_phase(self.design, self._name(row), after)
        return row + by

    def _merge(self, row: int) -> int:
        self.design = managing.merge_phases(self.design, self._name(row), self._name(row + 1))
        return row

    def _delete(self, row: int) -> int:
        self.design = managing.delete_phase(self.design, self._name(row))
        return row

    def _finish(self, row: int) -> int:
        self.design = managing.finish_phases(self.design, self._name(row))
        return 0

    def _check(self, row: int) -> int:
        """Count the unwaived errors of every phase, for the list."""
        design = self.design

        def errors() -> dict[str, int]:
            return {
                name: sum(finding.severity == "error" for finding in open_findings(each))
                for name, each in phase_analyses(analyze(design)).items()
            }

        self._errors = run_reading(self, "Checking every phase", errors) or {}
        return row

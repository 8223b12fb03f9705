"""Issuing the set, or reissuing it under a new date."""

from pathlib import Path

from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from export.sets.approval import approval_text
from export.sets.issuing import issue_set
from model.analysis.analysis import Analysis
from model.design.sheet_set import SheetSet
from model.errors import InputError
from model.review.issues import check_new_issue, next_revision, proposed_date
from model.storage.atomic import ABSENT, fingerprint
from widgets.forms.small_widgets import plain_label
from widgets.long_work import Progress
from widgets.review.common import analysis_of
from widgets.review.export_dialog import ExportDialog, PreparedSet, SetMaker
from widgets.session import Session


class IssueDialog(ExportDialog):
    step_name = "Issue the set"

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(session, parent)
        design = session.committed
        standing = approval_text(analysis_of(design, session.analysis))
        verb = "Reissue" if design.review.issues else "Issue"
        if design.review.issues:
            last = design.review.issues[-1]
            standing += f" The date of revision {last.revision}, {last.date}, will be yellowed out."
        self.setWindowTitle(f"{verb} Drawings")
        self.ok_button.setText(verb)
        self.date = QLineEdit(proposed_date(design))
        self.mark = QLineEdit()
        self.note = QLineEdit(placeholderText="What this revision is for")
        self.mark.textChanged.connect(self._revise)
        self.mark.setText(next_revision(design))
        self.letter.wanted.setChecked(True)
        self.contents.comments.hide()
        form = QFormLayout()
        form.addRow(plain_label(standing))
        form.addRow("&Date", self.date)
        form.addRow("Re&vision", self.mark)
        form.addRow("&Note", self.note)
        self.body.insertLayout(0, form)
        self.date.setFocus()
        self.resize(760, 720)

    def files_as_read(self) -> dict[Path, str]:
        """Return the design file's fingerprint, since its approval may be withdrawn meanwhile."""
        path = self.session.path
        if path is None or (found := fingerprint(path)) == ABSENT:
            return {}
        if found != self.session.fingerprint:
            raise InputError(
                f"{path.name} has been changed by someone else since you opened or saved it. "
                "Reload it or save yours, and then issue the set."
            )
        return {path: found}

    def set_maker(self) -> SetMaker:
        date, revision, note = self.date.text(), self.mark.text(), self.note.text()
        check_new_issue(self.session.committed, date, revision)

        def draw(
            new: Analysis, choices: SheetSet, old: Analysis | None, tell: Progress
        ) -> PreparedSet:
            # An earlier design under another date is one that has gone out.
            again = old is not None and old.design.line.date != date.strip()
            issued = issue_set(
                new,
                choices,
                date,
                again=again,
                revision=revision,
                note=note,
                since=old,
                progress=tell,
            )
            return PreparedSet(issued.design, issued.drawing_set, lambda: issued.transmittal)

        return draw

    def _revise(self, text: str) -> None:
        self.revision = text.strip()
        self.propose_paths()

"""What the review dialogs share."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QLineEdit, QWidget

from model.analysis.analysis import Analysis
from model.design import Design
from widgets.session import Session

_REVIEWER = "reviewer"


def analysis_of(design: Design, latest: Analysis | None) -> Analysis:
    """Return the design's analysis for showing in a dialog, reusing `latest` where it can.

    What is drawn, approved or issued comes from `analyze(design)` instead, which reuses nothing.
    """
    from model.reuse.reanalyze import reanalyze

    return latest if latest is not None and latest.design is design else reanalyze(design, latest)


def reviewer_field(session: Session) -> QLineEdit:
    """Return a field for a name or initials, filled with what was last typed in one."""
    field = QLineEdit(session.property(_REVIEWER) or "")
    field.textChanged.connect(lambda text: session.setProperty(_REVIEWER, text))
    return field


def folder_of(session: Session) -> Path:
    """Return the design's folder, or the home folder if it has no file."""
    return session.path.parent if session.path else Path.home()


def choose_file(session: Session, parent: QWidget, title: str, kinds: str) -> Path | None:
    """Ask for a file to open, starting in the design's folder. Return None if cancelled."""
    name, _ = QFileDialog.getOpenFileName(parent, title, str(folder_of(session)), kinds)
    return Path(name) if name else None

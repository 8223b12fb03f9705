"""The menu command that writes the design basis report."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from export.report.write import SUFFIX, write_report
from widgets.long_work import run_long_work
from widgets.review.common import folder_of
from widgets.session import Session

_TITLE = "Design Basis Report"


def choose_report(session: Session, parent: QWidget) -> None:
    """Ask for a file, and write the report to it."""
    stem = session.path.stem if session.path else "design"
    proposed = folder_of(session) / f"{stem}-basis{SUFFIX}"
    name, _ = QFileDialog.getSaveFileName(parent, _TITLE, str(proposed), f"Word (*{SUFFIX})")
    if not name:
        return
    path, design = Path(name if Path(name).suffix else name + SUFFIX), session.committed
    warnings = run_long_work(
        parent, "Writing the report", lambda to: write_report(design, path, to)
    )
    if warnings is not None:
        session.message.emit(" ".join([f"Wrote {path}.", *warnings]))

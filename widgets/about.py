"""The About box, the version, and the notice that a checker must review the results."""

from PySide6.QtCore import qVersion
from PySide6.QtWidgets import QMessageBox, QWidget

CHECKER_NOTICE = (
    "Wayside is a drafting and checking aid. Its charts, braking distances and findings must be "
    "reviewed by a qualified signal checker before they are used."
)


def version() -> str:
    """Return the installed version of Wayside."""
    from importlib import metadata

    try:
        return metadata.version("wayside")
    except metadata.PackageNotFoundError:
        return "(not installed)"


def show_about(parent: QWidget) -> None:
    """Show the About box."""
    QMessageBox.about(
        parent,
        "About Wayside",
        f"<h3>Wayside {version()}</h3>"
        "<p>Signal layouts, aspect charts and braking checks for North American railroads.</p>"
        f"<p><b>{CHECKER_NOTICE}</b></p>"
        "<p>The Peninsula example is a reconstruction, not a record drawing.</p>"
        f"<p>It uses Qt {qVersion()} and PySide6 under the LGPL, and the Liberation Sans font "
        "under the SIL Open Font License.</p>",
    )

"""Starts the editor."""

import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from app.screen import start_qt
from model.errors import InputError

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication


def run_editor(path: Path | None) -> int:
    """Show the window until it is closed, and return the exit status."""
    try:
        application = start_qt()
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2

    from app.interpreter import configure_interpreter

    with configure_interpreter():
        return _show_window(application, path)


def _show_window(application: "QApplication", path: Path | None) -> int:
    from PySide6.QtCore import QTimer

    from app.crash import CrashReporter
    from app.preferences import Preferences, user_folder
    from app.window import MainWindow
    from app.windows import open_windows, save_recovery_copies

    application.setApplicationName("Wayside")
    application.setDesktopFileName("wayside")
    preferences = Preferences(user_folder())
    window = MainWindow(preferences)
    application.setWindowIcon(window.windowIcon())
    CrashReporter(window, save_recovery_copies, preferences.reports_folder).install()

    def leave(number: int, frame: object) -> None:
        """Save recovery copies and exit, since there is nobody to ask about unsaved work."""
        save_recovery_copies()
        application.exit(128 + number)

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, leave)

    # The analysis would take half of the interpreter's time from the first picture.
    window.background.hold()
    window.first_painted.connect(window.background.release)
    if path is not None:
        window.files.open(path)  # first, so that the window is laid out once
    window.show()
    QTimer.singleShot(0, window.files.offer_recovery)
    try:
        return application.exec()
    finally:
        for each in open_windows:
            each.background.stop()  # before the collector is let loose again
        # One left showing would be hidden as Python ends, by code that has already gone.
        for widget in application.topLevelWidgets():
            widget.hide()

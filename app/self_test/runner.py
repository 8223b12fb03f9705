"""Runs the steps, and stops at the first that fails."""

import sys
import tempfile
import traceback
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QTimer, qInstallMessageHandler
from PySide6.QtWidgets import QApplication, QLabel

from app.interpreter import configure_interpreter
from app.preferences import Preferences
from app.self_test.editor_steps import Failed, Steps
from app.self_test.window_driver import wait_for
from app.window import MainWindow


def run_self_test(application: QApplication, say: Callable[[str], None]) -> bool:
    """Run each step in a new window, report it through `say`, and return whether all passed."""
    faults: list[str] = []
    # Qt prints an exception in an event handler and carries on, and a question would wait forever.
    sys.excepthook = lambda *fault: faults.append("".join(traceback.format_exception(*fault)))
    dialog_timer = QTimer(application, interval=200)
    dialog_timer.timeout.connect(lambda: _dismiss_dialog(faults))
    dialog_timer.start()
    qInstallMessageHandler(lambda *_: None)  # the offscreen platform lists all that it lacks
    folder = tempfile.TemporaryDirectory(prefix="wayside-", ignore_cleanup_errors=True)
    with configure_interpreter(), folder as name:
        window = MainWindow(Preferences(Path(name) / "home"))
        window.resize(1600, 1000)
        window.show()
        window.activateWindow()
        wait_for(window.isActiveWindow, "The window")
        for title, step in Steps(window, Path(name)).in_order().items():
            try:
                step()
                application.processEvents()
            except Exception as error:
                faults.append(str(error) if isinstance(error, Failed) else traceback.format_exc())
            say(f"{'FAILED' if faults else 'ok':8}{title}")
            if faults:
                break
        window.document.close()
        window.close()
    say("\n".join(faults) or "This copy of Wayside works.")
    return not faults


def _dismiss_dialog(faults: list[str]) -> None:
    if (dialog := QApplication.activeModalWidget()) is not None:
        words = " ".join(label.text() for label in dialog.findChildren(QLabel))
        faults.append(f"An unexpected dialog: {words}")
        dialog.close()

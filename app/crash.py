"""What happens on an exception that nothing expected: a recovery copy, then a report."""

import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from types import TracebackType

import PySide6
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QLabel,
    QMainWindow,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from model.errors import InputError
from widgets.about import version
from widgets.messages import show_problem


class CrashReporter(QObject):
    """Catches unexpected exceptions, saves a recovery copy and shows a report."""

    _caught = Signal(object)

    def __init__(
        self, window: QMainWindow, save_copy: Callable[[], Path | None], reports_folder: Path
    ) -> None:
        super().__init__(window)
        self._window = window
        self._save_copy = save_copy
        self._folder = reports_folder
        self._seen: set[tuple[object, ...]] = set()
        self._dialog: ReportDialog | None = None
        # Queued: the fault may have come from another thread, or from the middle of painting.
        self._caught.connect(self._report, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        """Become the handler of uncaught exceptions in every thread."""
        sys.excepthook = self.catch
        threading.excepthook = lambda fault: self._caught.emit(fault.exc_value)

    def catch(self, kind: type, error: BaseException, trace: TracebackType | None) -> None:
        """Pass an unhandled exception to the interface thread, as `sys.excepthook`."""
        self._caught.emit(error)

    @property
    def _front_window(self) -> QMainWindow:
        """The active window, or else the first one."""
        active = QApplication.activeWindow()
        return active if isinstance(active, QMainWindow) else self._window

    def _report(self, error: BaseException) -> None:
        if isinstance(error, InputError):
            show_problem(self._front_window, "That could not be done.", error)
            return
        # A fault in painting comes back with every frame, and is reported once.
        frames = traceback.extract_tb(error.__traceback__)[-1:]
        place = (type(error), *((frame.filename, frame.lineno) for frame in frames))
        if place in self._seen:
            self._front_window.statusBar().showMessage(
                "The reported fault has come again. The last command may not have finished."
            )
            return
        self._seen.add(place)
        import platform

        report = (
            f"Wayside {version()}, Python {platform.python_version()}, "
            f"PySide6 {PySide6.__version__}, {platform.platform()}\n\n"
        ) + "".join(traceback.format_exception(error))
        if sys.stderr is not None:
            print(report, file=sys.stderr)
        lines = ["Something went wrong inside Wayside, and the last command may not have finished."]
        with suppress(Exception):  # saving may be the very thing that fails
            if copy := self._save_copy():
                lines.append(f"Your unsaved work is in a recovery copy: {copy}")
        lines.append("Save your design, under a new name if in doubt, and restart Wayside.")
        with suppress(OSError):
            lines.append(f"This report is in {self._keep(report)}")
        if self._dialog is None:
            self._dialog = ReportDialog(self._window)
        self._dialog.add("\n\n".join(lines), report)

    def _keep(self, report: str) -> Path:
        """Write the report to a file, and return its path."""
        self._folder.mkdir(parents=True, exist_ok=True)
        path = self._folder / f"{datetime.now():%Y-%m-%d-%H%M%S}.txt"
        with path.open("a", encoding="utf-8") as file:
            file.write(report)
        return path


class ReportDialog(QDialog):
    """Shows the reports of faults, to be copied."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Wayside met a problem")
        self.setModal(True)  # or a dialog that is open would hide it, and block it
        self.resize(720, 460)
        self.summary = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.summary.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.report = QPlainTextEdit(readOnly=True)
        self.report.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        copy = buttons.addButton("Copy Report", QDialogButtonBox.ButtonRole.ActionRole)
        copy.clicked.connect(self._copy)
        layout = QVBoxLayout(self)
        for widget in (self.summary, self.report, buttons):
            layout.addWidget(widget)

    def add(self, summary: str, report: str) -> None:
        """Append the report of one more error, and bring the dialog to the front."""
        self.summary.setText(summary)
        self.report.appendPlainText(report)
        self.show()
        self.raise_()

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(self.report.toPlainText())

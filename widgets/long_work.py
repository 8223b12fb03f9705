"""Run long work off the interface thread, with a progress dialog and Cancel."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QLabel,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from model.checkpoints import checkpoint_hook
from model.errors import InputError
from widgets.messages import show_problem
from widgets.modal import make_modal

T = TypeVar("T")

_QUIET_S = 0.05  # work that ends sooner shows no dialog
_REFRESH_MS = 40
_SETTLED_MS = 200


class Cancelled(BaseException):
    """Raised in work that was cancelled. It is no Exception, so that no handler swallows it."""


class Progress:
    """The function that long work calls to report progress. It raises `Cancelled` on Cancel."""

    def __init__(self) -> None:
        self.latest = (0, 0, "")
        self.cancelled = threading.Event()

    def __call__(self, done: int = 0, total: int = 0, text: str = "") -> None:
        if self.cancelled.is_set():
            raise Cancelled
        self.latest = (done, total, text)


def run_long_work(parent: QWidget | None, title: str, work: Callable[[Progress], T]) -> T | None:
    """Return `work(progress)`, which must touch no widget, while the window keeps painting.

    Returns None if it was cancelled, or if it raised InputError or OSError, which is then shown.
    Work that ends although Cancel was pressed has had its effects, so its result is returned.
    """
    progress = Progress()
    with ThreadPoolExecutor(1, "long-work") as pool:
        future = pool.submit(work, progress)
        if not wait([future], _QUIET_S).done:
            ProgressDialog(parent, title, progress).show_until(future.done)
    return _outcome(parent, title, future)


def run_reading(parent: QWidget | None, title: str, read: Callable[[], T]) -> T | None:
    """Return `read()` as `run_long_work` would, but on Cancel return None at once.

    It is for work that changes nothing. The work stops at its next `checkpoint`, or else runs on
    and is ignored.
    """
    progress = Progress()

    def work() -> T:
        checkpoint_hook.set(progress)
        return read()

    pool = ThreadPoolExecutor(1, "reading")
    future = pool.submit(work)
    pool.shutdown(wait=False)
    is_cancelled = progress.cancelled.is_set
    if not wait([future], _QUIET_S).done:
        ProgressDialog(parent, title, progress).show_until(lambda: future.done() or is_cancelled())
    return None if is_cancelled() else _outcome(parent, title, future)


def _outcome(parent: QWidget | None, title: str, future: Future[T]) -> T | None:
    """Return the work's result, or None if it was cancelled or its failure has been shown."""
    try:
        return future.result()
    except Cancelled:
        return None
    except (InputError, OSError) as error:
        show_problem(parent, f"{title} failed.", error)
        return None


def _restore_focus(dialog: QWidget) -> None:
    """Activate the editor again if a closing dialog leaves no window with the keyboard."""
    root = dialog
    while (parent := root.parentWidget()) is not None:
        root = parent

    def take_back() -> None:
        if QApplication.activeWindow() is None:
            (QApplication.activeModalWidget() or root).activateWindow()

    QTimer.singleShot(_SETTLED_MS, root, take_back)


class ProgressDialog(QDialog):
    def __init__(self, parent: QWidget | None, title: str, progress: Progress) -> None:
        super().__init__(parent)
        self._progress = progress
        self.setWindowTitle(title)
        make_modal(self)
        self.setMinimumWidth(420)
        self._label = QLabel(f"{title}…", textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self._bar = QProgressBar(maximum=0)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (self._label, self._bar, self._buttons):
            layout.addWidget(widget)

    def reject(self) -> None:
        """Ask the work to stop, and stay open until it has."""
        self._progress.cancelled.set()
        self._label.setText("Cancelling…")
        self._buttons.setEnabled(False)

    def show_until(self, finished: Callable[[], bool]) -> None:
        """Show the dialog, and go on handling events, until `finished` returns True."""
        loop = QEventLoop()
        timer = QTimer(self, interval=_REFRESH_MS)
        timer.timeout.connect(lambda: loop.quit() if finished() else self._refresh())
        timer.start()
        self.show()
        loop.exec()
        timer.stop()
        if self.isActiveWindow():
            _restore_focus(self)
        self.accept()
        self.deleteLater()

    def _refresh(self) -> None:
        done, total, text = self._progress.latest
        self._bar.setMaximum(total)
        self._bar.setValue(done)
        if text and not self._progress.cancelled.is_set():
            self._label.setText(text)

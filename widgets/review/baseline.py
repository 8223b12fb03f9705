"""The earlier design that the open one is compared with, and how the two differ."""

from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from model.analysis.analysis import Analysis
from widgets.session import Session

if TYPE_CHECKING:
    from model.review.compare import Comparison

_POLL_MS = 30


class Baseline(QObject):
    """Compares each new analysis with that of an earlier design, in a worker thread."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._old: Analysis | None = None
        self._pool = ThreadPoolExecutor(1, "compare")
        self._running: Future[Comparison] | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._collect)
        self.path: Path | None = None
        self.comparison: Comparison | None = None
        session.analysis_changed.connect(self._start)
        session.replaced.connect(self.clear)

    def compare_with(self, path: Path | None, old: Analysis | None) -> None:
        """Start comparing with the design at `path`, whose analysis is `old`."""
        self.path, self._old, self.comparison = path, old, None
        self._start()
        self.changed.emit()

    def clear(self) -> None:
        self.compare_with(None, None)

    def _start(self) -> None:
        if self._running is None and self._old and self._session.analysis:
            from model.review.compare import compare

            self._running = self._pool.submit(compare, self._old, self._session.analysis)
            self._timer.start()

    def _collect(self) -> None:
        """Take a finished comparison, or start another if it is already out of date."""
        if self._running is None or not self._running.done():
            return
        self._timer.stop()
        finished, self._running = self._running, None
        comparison = finished.result()
        if comparison.old is self._old and comparison.new is self._session.analysis:
            self.comparison = comparison
            self.changed.emit()
        else:
            self._start()


def baseline_of(session: Session) -> Baseline:
    """Return the session's one Baseline, creating it on first use."""
    return session.findChild(Baseline) or Baseline(session)

"""Keeps a view that follows the mouse from taking time out of every frame."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal


class Throttle(QObject):
    """Calls `work` at once for a lone request, and once in each interval for a run of them.

    With `at_rest`, the rest of a run is answered only when it has stopped for that long.
    """

    _due = Signal()

    def __init__(
        self, parent: QObject, work: Callable[[], None], interval_ms: int, *, at_rest: bool = False
    ) -> None:
        super().__init__(parent)
        self._at_rest = at_rest
        self._pending = False
        self._timer = QTimer(self, singleShot=True, interval=interval_ms)
        self._timer.timeout.connect(self._catch_up)
        self._due.connect(work)

    def request(self) -> None:
        self._pending = self._timer.isActive()
        if self._at_rest or not self._pending:
            self._timer.start()
        if not self._pending:
            self._due.emit()

    def _catch_up(self) -> None:
        if self._pending:
            self.request()

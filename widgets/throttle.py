"""Keeps views that follow the mouse from taking time out of every frame."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from widgets.session import Session

_REST_MS = 100


class Throttle(QObject):
    """Calls `work` at once for a lone request, and once more when a run of them has stopped."""

    _due = Signal()

    def __init__(self, parent: QObject, work: Callable[[], None]) -> None:
        super().__init__(parent)
        self._pending = False
        self._timer = QTimer(self, singleShot=True, interval=_REST_MS)
        self._timer.timeout.connect(self._catch_up)
        self._due.connect(work)

    def request(self) -> None:
        """Call `work` now, or later if another request has only just come."""
        self._pending = self._timer.isActive()
        self._timer.start()
        if not self._pending:
            self._due.emit()

    def _catch_up(self) -> None:
        if self._pending:
            self.request()


class DragDelay(QObject):
    """Calls `work` at once for each request, but during a drag only when the mouse rests."""

    _due = Signal()

    def __init__(self, parent: QObject, session: Session, work: Callable[[], None]) -> None:
        super().__init__(parent)
        self._session = session
        self._timer = QTimer(self, singleShot=True, interval=_REST_MS)
        self._timer.timeout.connect(self._due)
        self._due.connect(work)
        session.design_changed.connect(self._renew_request)

    def request(self) -> None:
        """Call `work` now, or during a drag once the mouse rests."""
        if self._session.design is self._session.committed:
            self._timer.stop()
            self._due.emit()
        else:
            self._timer.start()

    def _renew_request(self) -> None:
        if self._timer.isActive():
            self.request()

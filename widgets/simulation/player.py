"""Runs a Field's clock against the wall clock, and plays back a recorded sequence."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable
from typing import TYPE_CHECKING

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

if TYPE_CHECKING:  # the window must not wait for the locking
    from model.field import Field
    from model.simulation.trial import Action

SPEEDS = (1, 2, 5, 10, 30, 60)
_FRAME_MS = 33
_LONGEST_FRAME_S = 0.2  # so that the railroad does not leap after the window has been held up
_LONGEST_STEP_S = 60


class Player(QObject):
    """Advances a Field in real time or by steps, and pauses when a hazard is found."""

    advanced = Signal()
    mode_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.field: Field | None = None
        self.speed = SPEEDS[0]
        self._script: deque[Action] = deque()
        self._wall = QElapsedTimer()
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._tick)

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    @property
    def is_replaying(self) -> bool:
        """Whether recorded actions are still to come."""
        return bool(self._script)

    def load(self, field: Field | None, script: Iterable[Action] = ()) -> None:
        """Switch to another Field, paused, with recorded actions to play on it."""
        self.field, self._script = field, deque(script)
        self.set_playing(False)

    def set_playing(self, playing: bool) -> None:
        if playing and self.field is not None:
            self._wall.start()
            self._timer.start()
        else:
            self._timer.stop()
        self.mode_changed.emit()

    def set_speed(self, speed: int) -> None:
        self.speed = speed
        self.mode_changed.emit()

    def step(self) -> None:
        """Pause, and go on to the next change of a signal, a circuit, a switch or the locking."""
        self.set_playing(False)
        if (field := self.field) is None:
            return
        before, end_s = self._visible_state(field), field.now_s + _LONGEST_STEP_S
        while self._visible_state(field) == before and (due_s := self._next_s(field)) < math.inf:
            self._run_to(field, min(due_s, end_s))
            if due_s >= end_s:
                break
        self.advanced.emit()

    def advance(self, seconds: float) -> None:
        """Let so much of the railroad's time pass."""
        if self.field is not None:
            self._run_to(self.field, self.field.now_s + seconds)
            self.advanced.emit()

    def _tick(self) -> None:
        self.advance(min(self._wall.restart() / 1000, _LONGEST_FRAME_S) * self.speed)

    def _next_s(self, field: Field) -> float:
        return min(field.next_event_s, self._script[0].time_s if self._script else math.inf)

    def _run_to(self, field: Field, end_s: float) -> None:
        known = len(field.hazards)
        while len(field.hazards) == known:
            due_s = min(self._next_s(field), end_s)
            if self._script and self._script[0].time_s <= due_s:
                self._script.popleft().apply(field)
            else:
                field.advance_to(due_s)
                if due_s >= end_s:
                    break
        if len(field.hazards) > known:
            self.set_playing(False)

    def _visible_state(self, field: Field) -> object:
        """Return a value that changes whenever `step` should stop."""
        locks = [(lock.stage, lock.released) for lock in field.route_locks]
        state = {*field.occupied}, {*field.out_of_position}, len(field.hazards)
        return field.change_count, locks, state, len(self._script)

"""The timers that are running, in the order in which they fall due."""

import heapq
import math
from collections.abc import Callable
from itertools import count
from typing import Literal, NamedTuple, TypeAlias

TimerKind: TypeAlias = Literal[
    "time-locking",
    "loss-of-shunt",
    "tumble-down",
    "electric-lock",
    "switch",
    "code",
    "shunt",
    "train",
]


class Timer(NamedTuple):
    """A running timer. `subject` is a signal's or switch's id, or a circuit's or train's name."""

    kind: TimerKind
    subject: str
    due_s: float


class Clock:
    """A queue of timers. A subject has at most one timer of each kind."""

    def __init__(self) -> None:
        self._queue: list[tuple[float, int, tuple[TimerKind, str]]] = []
        self._running: dict[tuple[TimerKind, str], tuple[float, int, Callable[[], None]]] = {}
        self._order = count()

    def start(
        self, kind: TimerKind, subject: str, due_s: float, callback: Callable[[], None]
    ) -> None:
        """Start or restart a timer, which calls `callback` at the time `due_s`."""
        number = next(self._order)
        self._running[kind, subject] = due_s, number, callback
        heapq.heappush(self._queue, (due_s, number, (kind, subject)))

    def stop(self, kind: TimerKind, subject: str) -> None:
        self._running.pop((kind, subject), None)

    def is_running(self, kind: TimerKind, subject: str) -> bool:
        return (kind, subject) in self._running

    def timers(self) -> list[Timer]:
        return [Timer(*key, due_s) for key, (due_s, _, _) in self._running.items()]

    def next_due_s(self) -> float:
        """Return when the next timer falls due; infinite if none is running."""
        while self._queue:
            due_s, number, key = self._queue[0]
            if (running := self._running.get(key)) is not None and running[1] == number:
                return due_s
            heapq.heappop(self._queue)
        return math.inf

    def fire_next(self) -> None:
        """Remove the timer that `next_due_s` has just found, and call its callback."""
        self._running.pop(heapq.heappop(self._queue)[2])[2]()

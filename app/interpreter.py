"""Sets Python up so that neither other threads nor the garbage collector hold up the interface."""

import gc
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QTimer

# How long the interface thread waits for the interpreter lock. Python's own is 5 ms.
_SWITCH_INTERVAL_S = 0.0002
_TICK_MS = 125
_FEWEST_BLOCKS = 1_000_000  # of memory: a little more than a line of 500 miles takes
_IDLE_CPU_S = 0.003  # in a turn
_SHORT_IDLE_TICKS, _LONG_IDLE_TICKS = 8, 160


@contextmanager
def configure_interpreter() -> Iterator[None]:
    """Make threads switch promptly, and collect garbage only on the interface thread.

    A collection in another thread could destroy a widget there, which Qt does not survive. The
    timer also lets Python see Ctrl+C, which it cannot while Qt is idle.
    """
    usual_interval_s = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    gc.disable()
    timer = QTimer(interval=_TICK_MS)
    collector = Collector()
    timer.timeout.connect(collector.tick)
    timer.start()
    try:
        yield
    finally:
        timer.stop()
        gc.enable()
        sys.setswitchinterval(usual_interval_s)


class Collector:
    """Collects garbage while the program is idle, since a collection outlasts a frame.

    Designs and analyses are freed by their reference counts, so there is little to collect. If the
    memory in use doubles all the same, a short pause is enough, and at four times it does not wait.
    """

    def __init__(self) -> None:
        self._cpu_s = time.process_time()
        self._idle_ticks = 0
        self._worked = False
        self._blocks = _FEWEST_BLOCKS  # in use after the last collection

    def tick(self) -> None:
        """Collect if the program has been idle for long enough. A timer calls this."""
        idle = time.process_time() - self._cpu_s < _IDLE_CPU_S
        self._idle_ticks = self._idle_ticks + 1 if idle else 0
        self._worked |= not idle
        if self._worked and self._idle_ticks >= self._ticks_to_wait():
            gc.collect()
            self._worked = False
            self._blocks = max(sys.getallocatedblocks(), _FEWEST_BLOCKS)
        self._cpu_s = time.process_time()

    def _ticks_to_wait(self) -> int:
        growth = sys.getallocatedblocks() / self._blocks
        return _LONG_IDLE_TICKS if growth < 2 else _SHORT_IDLE_TICKS if growth < 4 else 0

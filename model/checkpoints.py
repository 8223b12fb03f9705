"""Checkpoints at which long work on another thread can be paused or cancelled.

Python runs one thread at a time, so a frame that is drawn during an analysis takes twice as long
unless the analysis pauses.
"""

from collections.abc import Callable
from contextvars import ContextVar

# Called at each checkpoint on this thread. It may wait, or raise to cancel the work.
checkpoint_hook: ContextVar[Callable[[], object] | None] = ContextVar(
    "checkpoint_hook", default=None
)


def checkpoint() -> None:
    """Call this thread's checkpoint hook, if it has one. Long loops call this on each pass."""
    if hook := checkpoint_hook.get():
        hook()

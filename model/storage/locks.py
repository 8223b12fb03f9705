"""The lock that lets one Wayside at a time write in a folder."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from model.errors import InputError

LOCK_NAME = ".wayside-writing.lock"
WAIT_S = 30.0


@contextmanager
def folder_lock(folder: Path, *, wait: bool = True) -> Iterator[None]:
    """Hold the folder's write lock. The system releases it if the process is killed."""
    from filelock import FileLock, Timeout

    path = folder / LOCK_NAME
    lock = FileLock(path, mode=0o666)  # other accounts on a shared drive take it too
    try:
        lock.acquire(timeout=WAIT_S if wait else 0, poll_interval=0.02)
    except Timeout:
        raise InputError(
            f"{folder}: another Wayside is still writing in this folder, so nothing was written. "
            "Try again when it has finished."
        ) from None
    try:
        yield
    finally:
        # filelock removes the file only on Windows. A waiter sees that it is gone, and starts over.
        if os.name != "nt":
            with suppress(OSError):
                path.unlink()
        lock.release()

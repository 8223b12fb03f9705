"""Runs a function over many items on several of the machine's cores."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import suppress
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

_BATCH = 4
_MOST_WORKERS = 3  # each loads the libraries again


def parallel_map(
    work: Callable[[T], R], jobs: Sequence[T], jobs_a_worker: int
) -> Generator[R, None, None]:
    """Yield `work(job)` for each job in order, with worker processes helping on long lists.

    One worker is started for every `jobs_a_worker` jobs, which repay its start. This process works
    from the first job and the workers from the last. What a worker fails to do is done here, so the
    results and the errors are those of one process.
    """
    workers = min(len(jobs) // jobs_a_worker, (os.cpu_count() or 1) - 1, _MOST_WORKERS)
    batches = [jobs[start : start + _BATCH] for start in range(0, len(jobs), _BATCH)]
    offered: dict[int, Future[list[R]]] = {}
    pool = None
    try:
        if workers:
            with suppress(OSError, RuntimeError):  # no processes are to be had here
                # Spawned everywhere: a fork of the editor would copy the locks of its threads.
                pool = ProcessPoolExecutor(
                    workers, multiprocessing.get_context("spawn"), _start_worker
                )
                for number in reversed(range(len(batches))):
                    offered[number] = pool.submit(_run_batch, work, batches[number])
        for number, batch in enumerate(batches):
            future = offered.pop(number, None)
            if future is None or future.cancel() or future.exception():
                yield from map(work, batch)
            else:
                yield from future.result()
    finally:
        if pool is not None:
            pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    """Set up a worker to leave Ctrl+C to its parent, and to end when the parent does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()


def _run_batch(work: Callable[[T], R], batch: Sequence[T]) -> list[R]:
    return [work(job) for job in batch]

import multiprocessing
import os
import time

import pytest

from export.sets.build import build_set
from export.writers import dxf, parallel
from export.writers.parallel import parallel_map
from model.analyze import analyze
from tests.export.sets.sets import small_line


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 2)


@pytest.fixture
def all_to_the_worker(monkeypatch):
    """Or this process might have finished before the worker had started."""
    monkeypatch.setattr(parallel.Future, "cancel", lambda future: False)


def test_a_worker_writes_the_same_sheets(all_to_the_worker, monkeypatch):
    pages = build_set(analyze(small_line())).pages
    alone = dxf.dxf_files(pages, {"SIGNAL": "RR-SIGL"})
    monkeypatch.setattr(dxf, "_PAGES_A_WORKER", 1)
    monkeypatch.setattr(dxf, "_Drawing", None)  # so that nothing can be written in this process
    assert list(dxf.dxf_files(pages, {"SIGNAL": "RR-SIGL"}).items()) == list(alone.items())


def test_what_a_worker_cannot_do_is_done_here(all_to_the_worker):
    assert list(parallel_map(lambda n: 2 * n, range(9), 1)) == [0, 2, 4, 6, 8, 10, 12, 14, 16]
    with pytest.raises(ValueError, match="'x'"):
        list(parallel_map(int, "12345x", 1))


def test_with_no_processes_to_be_had_it_is_all_done_here(monkeypatch):
    def refuse(*_):
        raise OSError("no semaphores")

    monkeypatch.setattr(parallel, "ProcessPoolExecutor", refuse)
    assert list(parallel_map(abs, range(0, -6, -1), 1)) == [0, 1, 2, 3, 4, 5]


@pytest.mark.parametrize(("jobs_a_worker", "workers"), [(41, 0), (40, 1)])
def test_a_worker_starts_only_if_it_pays_and_ends_when_cancelled(jobs_a_worker, workers):
    results = parallel_map(time.sleep, [0] * 40, jobs_a_worker)
    next(results)
    assert len(multiprocessing.active_children()) == workers
    results.close()
    assert multiprocessing.active_children() == []

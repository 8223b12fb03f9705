import gc
import threading
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QObject

from app import interpreter
from app.interpreter import Collector, configure_interpreter
from model.edits import move


@pytest.fixture
def machine(monkeypatch):
    """A collector whose clock and memory are in the test's hands."""
    machine = SimpleNamespace(cpu_s=0, blocks=500_000, collections=0)

    def collect():
        machine.collections += 1

    def run(turns, *, busy):
        for _ in range(turns):
            machine.cpu_s += 0.1 if busy else 0.001
            collector.tick()
        return machine.collections

    monkeypatch.setattr(interpreter, "time", SimpleNamespace(process_time=lambda: machine.cpu_s))
    monkeypatch.setattr(
        interpreter, "sys", SimpleNamespace(getallocatedblocks=lambda: machine.blocks)
    )
    monkeypatch.setattr(interpreter, "gc", SimpleNamespace(collect=collect))
    collector, machine.run = Collector(), run
    return machine


def test_garbage_waits_for_a_lull_and_is_then_collected_once(machine):
    assert machine.run(1000, busy=True) == 0
    assert machine.run(100, busy=False) == 0
    assert machine.run(1, busy=True) == 0
    assert machine.run(100, busy=False) == 0
    assert machine.run(1000, busy=False) == 1


def test_when_memory_has_doubled_a_short_pause_will_do(machine):
    machine.blocks = 2_500_000
    assert machine.run(1000, busy=True) == 0
    assert machine.run(10, busy=False) == 1


def test_work_without_any_pause_cannot_fill_the_memory(machine):
    machine.blocks = 5_000_000
    assert machine.run(1, busy=True) == 1
    # What a collection leaves is in use, and is no reason for another.
    assert machine.run(1000, busy=True) == 1


def test_the_analysis_thread_collects_nothing(window, qtbot):
    """Not even with plenty of garbage at hand, and a Qt object among it."""
    session, threads = window.session, set()

    def litter(analysis):
        for _ in range(100_000):
            cycle = []
            cycle.append(cycle)

    def note(phase, info):
        threads.add(threading.current_thread())

    session.preparations.append(litter)
    gc.freeze()  # or it would look through all that earlier tests have left
    gc.enable()
    with configure_interpreter():
        garbage = [QObject()]
        garbage.append(garbage)
        del garbage
        gc.callbacks.append(note)
        try:
            session.apply("Move", move(session.design, [session.design.signals[0].id], 500))
            qtbot.waitUntil(lambda: session.analysis_is_current)
            gc.collect()
        finally:
            gc.callbacks.remove(note)
            gc.unfreeze()
    gc.disable()
    assert threads == {threading.main_thread()}

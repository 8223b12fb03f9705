"""Frames of the whole main window, with its panels, the analysis and the collector all at work.

The mouse moves 60 times a second. A frame is all that the interface thread does from one move
until it is idle again, so it takes in any new chart that has arrived. A move that snaps to the
same place as the last changes nothing, and is not counted.
"""

import statistics
import time
from functools import partial
from itertools import cycle, islice

from model.examples import load_example
from tests.benchmarks.harness import Result
from tests.benchmarks.screen import FRAME_MS, MILES_IN_SIGHT, desk, editor, look
from tests.large_railroads import end_to_end

_MOVES = 60
_STEP_PX, _STEPS_EACH_WAY = 15, 10


def run():
    peninsula = load_example("peninsula")
    sizes = {"Peninsula": peninsula, "ten Peninsulas": end_to_end(peninsula, 10)}
    with desk() as folder:
        for name, design in sizes.items():
            with editor(design, folder) as driver:
                whole = statistics.median(_whole_window_ms(driver.window) for _ in range(5))
                for work, gesture in _GESTURES.items():
                    by_zoom = {miles: frames_ms(driver, gesture, miles) for miles in MILES_IN_SIGHT}
                    yield from _results(f"A frame while {work}, {name}", by_zoom, whole)


def _results(work, by_zoom, whole):
    miles = max(by_zoom, key=lambda miles: statistics.median(by_zoom[miles]))
    usual = statistics.median(by_zoom[miles])
    every = [ms for frames in by_zoom.values() for ms in frames]
    baseline = "painting the whole window afresh", whole
    target = f"under {FRAME_MS} ms", usual < FRAME_MS
    yield Result(f"{work}, at the slowest zoom ({miles:g} mi)", usual, "ms", *baseline, *target)
    yield Result(f"{work}, 95th percentile", statistics.quantiles(every, n=20)[-1], "ms", *baseline)
    yield Result(f"{work}, the longest", max(every), "ms", *baseline)


def _whole_window_ms(window):
    from widgets import theme

    start = time.perf_counter()
    theme.notifier.changed.emit()  # which invalidates the kept pictures
    window.repaint()
    return 1000 * (time.perf_counter() - start)


def frames_ms(driver, gesture, miles, clock=time.perf_counter):
    from PySide6.QtWidgets import QApplication

    driver.analysis()
    signal = look(driver.canvas, miles)
    driver.window.session.select([signal.id])
    QApplication.processEvents()
    session, times = driver.window.session, []
    for move in gesture(driver, signal):
        design, viewport = session.design, driver.canvas.viewport
        due, start = time.perf_counter() + 1 / 60, clock()
        move()
        QApplication.processEvents()
        if session.design is not design or driver.canvas.viewport != viewport:
            times.append(1000 * (clock() - start))
        time.sleep(max(0, due - time.perf_counter()))
    return times


def _sweep(driver, signal, button, dx=_STEP_PX, dy=0):
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest

    canvas = driver.canvas
    start = canvas.scene.bounds(signal.id).center().toPoint()
    QTest.mousePress(canvas, button, Qt.KeyboardModifier.NoModifier, start)
    out_and_back = cycle([*range(1, _STEPS_EACH_WAY), *range(_STEPS_EACH_WAY, 1, -1)])
    for step in islice(out_and_back, _MOVES):
        yield lambda step=step: QTest.mouseMove(canvas, start + QPoint(dx, dy) * step)
    QTest.mouseRelease(canvas, button, Qt.KeyboardModifier.NoModifier, start + QPoint(99, 0))


def pan(driver, signal, dy=0):
    from PySide6.QtCore import Qt

    before = driver.canvas.viewport
    yield from _sweep(driver, signal, Qt.MouseButton.MiddleButton, 4 * _STEP_PX, dy)
    assert driver.canvas.viewport != before


def drag(driver, signal):
    from PySide6.QtCore import Qt

    session = driver.window.session
    yield from _sweep(driver, signal, Qt.MouseButton.LeftButton)
    assert session.committed.by_id[signal.id].position != signal.position
    session.undo()


_GESTURES = {
    "panning along the line": pan,
    "panning at a slant": partial(pan, dy=6),
    "dragging a signal": drag,
}

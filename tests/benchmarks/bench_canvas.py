"""Frames of the drafting view alone, from the mouse event to the last pixel, at every zoom.

The baseline paints every object of the design with no index, at the same zoom.
"""

import statistics
import time

from model.examples import load_example
from tests.benchmarks.harness import Result, seconds
from tests.benchmarks.screen import FRAME_MS, MILES_IN_SIGHT, desk, look
from tests.large_railroads import end_to_end


def run():
    with desk():
        yield from _results()


def _results():
    from tests.widgets.drafter import Drafter

    peninsula = load_example("peninsula")
    for name, design in (("Peninsula", peninsula), ("ten Peninsulas", end_to_end(peninsula, 10))):
        drafter = Drafter(design, size=(1600, 700))
        drafter.analyze()
        for work, frames in (("panning", pan), ("dragging", drag), ("a signal's ghost", ghost)):
            by_zoom = {miles: frame_ms(drafter, frames, miles) for miles in MILES_IN_SIGHT}
            miles = max(by_zoom, key=by_zoom.get)
            look(drafter.canvas, miles)
            yield Result(
                f"Canvas alone, {work}, {name}, at the slowest zoom ({miles:g} mi)",
                by_zoom[miles],
                "ms",
                "painting every object, without labels or bands",
                1000 * seconds(lambda drafter=drafter: paint_everything(drafter), 3),
                f"under {FRAME_MS} ms",
                by_zoom[miles] < FRAME_MS,
            )
        drafter.view.close()


def frame_ms(drafter, frames, miles, clock=time.perf_counter):
    times, steps = [], frames(drafter, look(drafter.canvas, miles))
    for point in steps:
        start = clock()
        drafter.move(point)
        times.append(clock() - start)
    return 1000 * statistics.median(times)


def sweep(start):
    from PySide6.QtCore import QPointF

    return [start + QPointF(9 * step, 0) for step in range(1, 22)]


def pan(drafter, signal):
    from tests.widgets.drafter import MIDDLE

    start = drafter.on(signal.id)
    drafter.press(start, MIDDLE)
    yield from sweep(start)
    drafter.release(start, MIDDLE)


def drag(drafter, signal):
    drafter.session.select([signal.id])
    start = drafter.on(signal.id)
    drafter.press(start)
    yield from sweep(start)
    assert drafter.design is not drafter.session.committed
    drafter.keys("Esc", "Esc")
    drafter.release(start)


def ghost(drafter, signal):
    drafter.keys("S")
    yield from sweep(drafter.on(signal.id))
    drafter.keys("Esc")


def paint_everything(drafter):
    from PySide6.QtGui import QPainter, QPixmap

    from widgets.canvas.figure_kinds import figures_of
    from widgets.canvas.figure_painting import paint_figures

    picture = QPixmap(drafter.canvas.size())
    picture.fill()
    with QPainter(picture) as painter:
        paint_figures(painter, figures_of(drafter.canvas.scene.context, drafter.design.items()))

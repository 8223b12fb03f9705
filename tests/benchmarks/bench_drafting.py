"""The Peninsula with 2,000 drawn shapes, beside the Peninsula with none. Times are CPU time."""

import random
import statistics
import time
from functools import partial

from model.analyze import analyze
from model.design import Shape, put
from model.design.drafting import POINT_COUNTS
from model.design.shape_anchors import anchor_of, placed_at
from model.examples import load_example
from model.units import from_feet
from tests.benchmarks.bench_frames import _sweep, drag, frames_ms, pan
from tests.benchmarks.harness import Result
from tests.benchmarks.screen import FRAME_MS, desk, editor, look

_SHAPES = 2_000
_MILES_IN_SIGHT = (0.3, 2, 8, 20, 47)
_FORMS = ("line", "polyline", "arc", "rectangle", "leader", "text")
_SET_S = 5


def with_shapes(design, count=_SHAPES):
    """Evenly along the line. A quarter are dashed, and a tenth follow signals."""
    chance, (start, end), shapes = random.Random(1), design.extent, []
    for n in range(count):
        form = _FORMS[n % len(_FORMS)]
        signal = chance.choice(design.signals) if n % 10 == 0 else None
        at = anchor_of(design, signal)[0] if signal else start + (end - start) * n // count
        side, step = chance.choice((-1, 1)), from_feet(chance.randint(60, 200))
        points = [
            (at + step * k, 7 + side * chance.randint(25, 70))
            for k in range(5 if form == "polyline" else POINT_COUNTS[form][0])
        ]
        look = {"line_type": "dashed" if n % 4 == 0 else "solid", "subject": signal and signal.id}
        look["text"] = f"NOTE {n}" if form in ("leader", "text") else ""
        shape = Shape(id=f"shape-{n}", form=form, positions=(), offsets_ft=(), **look)
        shapes.append(placed_at(design, shape, points))
    return put(design, *shapes)


def drag_shape(driver, signal):
    from PySide6.QtCore import Qt

    canvas = driver.canvas
    shapes = (s for s in canvas.session.design.shapes if s.id in canvas.scene.figures)
    near = (s for s in shapes if s.form in ("line", "text"))
    shape = min(near, key=lambda s: abs(s.positions[0] - signal.position))
    driver.window.session.select([])
    yield from _sweep(driver, shape, Qt.MouseButton.LeftButton)
    assert driver.window.session.undo_name is not None
    driver.window.session.undo()


def line_ghost_ms(driver, miles):
    """The frames between the two clicks of a line."""
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from widgets.tools.shape_tools import LineTool

    look(driver.canvas, miles)
    driver.window.workspace.view.use_tool(LineTool)
    QTest.mouseClick(driver.canvas, Qt.MouseButton.LeftButton, pos=QPoint(300, 100))
    times = []
    for step in range(1, 31):
        start = time.thread_time()
        QTest.mouseMove(driver.canvas, QPoint(300 + 15 * step, 100 + 5 * step))
        QApplication.processEvents()
        times.append(1000 * (time.thread_time() - start))
    assert driver.canvas.tool.ghost is not None
    for _ in range(2):
        driver.canvas.escape()
    return times


def run():
    plain = load_example("peninsula")
    drawn = with_shapes(plain)
    seconds = _set_seconds(drawn)
    work = f"Peninsula with {_SHAPES:,} shapes"
    target = f"under {_SET_S} s", seconds < _SET_S
    yield Result(f"PDF set, {work}", seconds, "s", "with none", _set_seconds(plain), *target)
    gestures = {
        "panning along the line": _frames_of(pan),
        "panning at a slant": _frames_of(partial(pan, dy=6)),
        "dragging a signal": _frames_of(drag),
        "drawing a line": line_ghost_ms,
    }
    with desk() as folder:
        with editor(plain, folder) as driver:
            before = {name: _by_zoom(driver, frames) for name, frames in gestures.items()}
        with editor(drawn, folder) as driver:
            for name, frames in (gestures | {"dragging a shape": _frames_of(drag_shape)}).items():
                by_zoom = _by_zoom(driver, frames)
                miles = max(by_zoom, key=by_zoom.get)
                yield Result(
                    f"A frame while {name}, {work}, at the slowest zoom ({miles:g} mi)",
                    by_zoom[miles],
                    "ms",
                    "with none" if name in before else "dragging a signal, with none",
                    before.get(name, before["dragging a signal"])[miles],
                    f"under {FRAME_MS} ms",
                    by_zoom[miles] < FRAME_MS,
                )


def _frames_of(gesture):
    return lambda driver, miles: frames_ms(driver, gesture, miles, time.thread_time)


def _by_zoom(driver, frames):
    return {miles: statistics.median(frames(driver, miles)) for miles in _MILES_IN_SIGHT}


def _set_seconds(design):
    from export.sets.build import build_set
    from export.writers.pdf import pdf_bytes

    start = time.process_time()
    drawing_set = build_set(analyze(design))
    pdf_bytes(drawing_set.pages, drawing_set.title)
    return time.process_time() - start

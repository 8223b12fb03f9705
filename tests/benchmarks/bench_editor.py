"""Starting the editor, and edits in its main window with the usual panels."""

import os
import statistics
import time
from itertools import pairwise

from model.analyze import analyze
from model.edits import move
from model.examples import load_example
from model.storage.file import save
from model.units import from_feet, to_feet
from tests.benchmarks.harness import Result, process_cost, seconds
from tests.benchmarks.screen import FRAME_MS, desk, editor
from tests.large_railroads import end_to_end

EMPTY_WINDOW = """
from PySide6.QtWidgets import QApplication, QMainWindow
application = QApplication([])
window = QMainWindow()
window.resize(1920, 1080)
window.show()
application.processEvents()
"""
# The real command, stopped once the canvas has painted the design.
EDITOR = """
import os
from app import editor
from app.cli.main import main
show_window = editor._show_window
def show_and_leave(*arguments):
    from widgets.canvas.plan import Plan
    paint = Plan.paintEvent
    def paint_and_leave(self, event):
        paint(self, event)
        if self.session.design.signals and {condition}:
            print(0, flush=True)
            os._exit(0)
    Plan.paintEvent = paint_and_leave
    return show_window(*arguments)
editor._show_window = show_and_leave
main([{path!r}])
"""


def run():
    peninsula = load_example("peninsula")
    sizes = {"Peninsula": peninsula, "ten Peninsulas": end_to_end(peninsula, 10)}
    with desk() as folder:
        yield from start_up(folder, sizes)
        for name, design in sizes.items():
            with editor(design, folder) as driver:
                signal = next(signal for signal in design.signals if signal.name == "222-2")
                driver.look_at(to_feet(signal.position) - 9000, to_feet(signal.position) + 9000)
                settled = time.perf_counter() + 0.5  # by when the chart has followed the plan there
                turns_until(lambda settled=settled: time.perf_counter() > settled)
                yield from edits(name, driver.window, signal)
                yield from drag(name, driver, signal)


def start_up(folder, sizes):
    # An installed copy has its bytecode.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(folder / "bytecode")

    programs = {"empty": EMPTY_WINDOW + "import os; print(0, flush=True); os._exit(0)"}
    for name, design in sizes.items():
        save(design, path := folder / f"{name}.wayside")
        for stage, condition in (("a drawn plan", True), ("its chart", "self.session.analysis")):
            programs[f"Start to {stage}, {name}"] = EDITOR.format(
                path=str(path), condition=condition
            )
    # In turn, so that other work on the machine slows all alike. The first round warms up.
    rounds = [[process_cost(code)[0] for code in programs.values()] for _ in range(8)]
    took = dict(zip(programs, map(statistics.median, zip(*rounds[1:], strict=True)), strict=True))
    empty = took.pop("empty")
    for work, spent in took.items():
        held = work == "Start to a drawn plan, Peninsula"
        target = ("at most 3 times", spent <= 3 * empty) if held else ()
        yield Result(work, spent, "s", "an empty PySide6 window", empty, *target)


def turns_until(done, each_turn=lambda: None, interval_ms=1):
    """Run the event loop. Returns the times at which it was free to serve a timer."""
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    loop, turns = QEventLoop(), [time.perf_counter()]

    def turn():
        turns.append(time.perf_counter())
        loop.quit() if done() else each_turn()

    timer = QTimer(interval=interval_ms, timerType=Qt.TimerType.PreciseTimer, timeout=turn)
    timer.start()
    loop.exec()
    timer.stop()
    return turns


def edits(name, window, signal):
    from PySide6.QtWidgets import QApplication

    session, fresh, stalls, shown = window.session, [], [], []
    design = session.design
    for step in range(1, 16):
        began = time.perf_counter()
        session.apply("Move", move(design, [signal.id], from_feet(10 * step)))
        QApplication.processEvents()  # the edit's own frame
        turns = turns_until(lambda: session.analysis_is_current)
        QApplication.processEvents()  # the chart is painted
        fresh.append(time.perf_counter() - began)
        shown.append(time.perf_counter() - turns[-2])
        # The last turn is the one that hands the result to the views.
        stalls.append(max((b - a for a, b in pairwise(turns[:-1])), default=0))
    alone = 1000 * seconds(lambda: analyze(move(design, [signal.id], 100)))
    chart, stall = 1000 * statistics.median(fresh), 1000 * max(stalls)
    baseline = "a full analysis", alone
    target = "under 100 ms", chart < 100
    yield Result(
        f"From an edit to its chart on the screen, {name}", chart, "ms", *baseline, *target
    )
    target = f"under {FRAME_MS} ms", stall < FRAME_MS
    yield Result(f"Longest stall during analysis, {name}", stall, "ms", *baseline, *target)
    painting = 1000 * statistics.median(shown)
    yield Result(f"Painting the new chart, {name}", painting, "ms", *baseline)


def drag(name, driver, signal):
    """The mouse moves at every frame of a 60 Hz screen."""
    session, charts, offsets = driver.window.session, [], list(range(2000, 200, -15))
    session.analysis_changed.connect(lambda: charts.append(time.perf_counter()))
    driver.begin_drag(signal.id)
    turns = turns_until(lambda: not offsets, lambda: driver.drag(offsets.pop()), 16)
    driver.end_drag()
    frame = 1000 * statistics.median(b - a for a, b in pairwise(turns))
    between = 1000 * (turns[-1] - turns[0]) / max(len(charts), 1)
    yield Result(f"From frame to frame in a drag, {name}", frame, "ms", "the mouse's own pace", 16)
    yield Result(
        f"From chart to chart in a drag, {name}", between, "ms", "from frame to frame", frame
    )

"""A frame of the whole window in try-out mode, with ten trains running at ten times the clock."""

import statistics
import time
from contextlib import suppress

from model.examples import load_example
from model.field import Consist, Refused
from model.track.paths import place_of
from tests.benchmarks.harness import Result
from tests.benchmarks.screen import FRAME_MS, desk, editor, look

_TRAINS, _FRAMES, _SECONDS_A_FRAME = 10, 150, 1 / 3


def put_trains(field, around):
    """The ten nearest to a place that can be put there, each at speed."""
    signals = sorted(field.analysis.design.signals, key=lambda s: abs(s.position - around))
    consist = Consist(field.analysis.design.standard.braking[0], 500, 1.5)
    for signal in signals:
        if len(field.trains) < _TRAINS:
            with suppress(Refused):
                field.put_train(place_of(signal), consist, at_speed=True)


def dispatch(field):
    for train in field.trains:
        if (signal := train.signal_ahead()) and signal.id not in field.cleared:
            with suppress(Refused):
                field.clear(signal.id)


def run():
    from PySide6.QtWidgets import QApplication

    from widgets.tools.select import SelectTool
    from widgets.tools.try_out import TryOutTool

    with desk() as folder, editor(load_example("peninsula"), folder) as driver:
        view = driver.canvas.parentWidget()
        for miles in (2, 8, 20, 47):
            view.use_tool(SelectTool)
            tool = view.use_tool(TryOutTool)
            put_trains(tool.state, look(driver.canvas, miles).position)
            assert len(tool.state.trains) == _TRAINS
            QApplication.processEvents()
            start = time.process_time()
            driver.canvas.refresh()
            driver.window.repaint()
            baseline = "painting the plan afresh", 1000 * (time.process_time() - start)
            frames = []
            for _ in range(_FRAMES):
                dispatch(tool.state)
                start = time.process_time()
                tool.player.advance(_SECONDS_A_FRAME)
                QApplication.processEvents()
                frames.append(1000 * (time.process_time() - start))
            work = f"A frame with ten trains, {miles} mi in sight"
            usual, slow = statistics.median(frames), statistics.quantiles(frames, n=20)[-1]
            yield Result(work, usual, "ms", *baseline, f"under {FRAME_MS} ms", usual < FRAME_MS)
            yield Result(f"{work}, 95th percentile", slow, "ms", *baseline)

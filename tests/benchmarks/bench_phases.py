"""The Peninsula with five phases, beside the Peninsula with none. Times are CPU times."""

import resource
import statistics
import subprocess
import sys
import time

from msgspec.structs import replace
from PySide6.QtWidgets import QApplication

from model import edits
from model.design import put
from model.examples import load_example
from model.phases import at_phase, phase_names, whole_job
from model.phases.managing import add_phase
from model.storage.file import save
from model.units import FEET_PER_MILE, from_feet
from tests.benchmarks.harness import ROOT, Result
from tests.benchmarks.screen import desk

_STEP = from_feet(200)


def _five_phases(design):
    """Each adds a universal crossover, and moves a tenth of the automatic signals."""
    mains = [track.id for track in design.tracks if track.kind == "main"][:2]
    automatic = [signal.id for signal in design.signals if signal.kind == "automatic"]
    for number in range(5):
        design = at_phase(add_phase(design, str(number + 1)), str(number + 1))
        design = edits.move(design, automatic[number::10], _STEP, 0)
        at = from_feet((12.3 + 6 * number) * FEET_PER_MILE)
        in_the_way = (s.id for s in design.signals if abs(s.position - at) < 8 * _STEP)
        design = edits.delete(design, in_the_way)
        design = edits.add_universal_crossover(design, *mains, at, 20)
    return whole_job(design)


def _check_s(path):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, "-m", "app", "check", path], cwd=ROOT, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _until_current_ms(driver, act):
    """From an idle editor, return the time of all threads until it shows the new chart."""
    from app.self_test.window_driver import wait_for

    wait_for(lambda: driver.window.background.is_idle, "The other phases")
    start = time.process_time()
    act()
    driver.analysis()
    QApplication.processEvents()
    return 1000 * (time.process_time() - start)


def _moves_ms(driver):
    session = driver.window.session
    for signal in session.committed.signals[::10]:
        driver.canvas.show_span(signal.position - 20 * _STEP, signal.position + 20 * _STEP)
        QApplication.processEvents()
        moved = put(session.committed, replace(signal, position=signal.position + _STEP))
        yield _until_current_ms(driver, lambda moved=moved: session.apply("Move", moved))
        _until_current_ms(driver, session.undo)


def _analyses_ms(design):
    from model.analyze import analyze
    from model.reuse.reanalyze import reanalyze

    analysis = analyze(design)
    for signal in design.signals[::10]:
        start = time.process_time()
        reanalyze(put(design, replace(signal, position=signal.position + _STEP)), analysis)
        yield 1000 * (time.process_time() - start)


def run():
    from app.preferences import Preferences
    from app.self_test.window_driver import WindowDriver
    from app.window import MainWindow

    plain = load_example("peninsula")
    job, none = _five_phases(plain), "no phases"
    one, five = (statistics.median(_analyses_ms(each)) for each in (plain, at_phase(job, "3")))
    work = "From moving a signal to a fresh chart, in phase 3 of 5"
    yield Result(work, five, "ms", none, one, "under 50 ms", five < 50)
    with desk() as folder:
        paths = [folder / f"{each}.wayside" for each in ("plain", "job")]
        for design, path in zip((plain, job), paths, strict=True):
            save(design, path)
        one, five = (statistics.median(_check_s(path) for _ in range(3)) for path in paths)
        yield Result("`wayside check`", five, "s", none, one, "at most 6 times", five <= 6 * one)

        window = MainWindow(Preferences(folder / "home"))
        window.show()
        driver, session, moves = WindowDriver(window), window.session, []
        for design in (plain, at_phase(job, "3")):
            _until_current_ms(driver, lambda design=design: window.document.start(design))
            moves.append(statistics.median(_moves_ms(driver)))
        yield Result("The same move, with the window repainted", moves[1], "ms", none, moves[0])
        names = [*phase_names(job), "existing", "5", "2"]
        times = [_until_current_ms(driver, lambda n=n: session.show_phase(n)) for n in names]
        opening = _until_current_ms(driver, lambda: window.document.start(plain))
        for work, ms in (
            ("Switching phase", statistics.median(times)),
            ("The slowest", max(times)),
        ):
            yield Result(work, ms, "ms", "opening one with none", opening, "under 300 ms", ms < 300)
        window.document.close()
        window.close()

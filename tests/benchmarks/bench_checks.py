"""The checks and headways from scratch, the locking and a try-out step, beside the chart."""

import statistics
import time

from model.analyze import chart_and_verify
from model.checks.run import run_checks
from model.examples import load_example
from model.field import Field
from model.locking import locking_of
from model.sighting import visibility
from tests.benchmarks.harness import Result, seconds
from tests.large_railroads import end_to_end


def _after_analysis_ms(design, work, *, forget=False, repeats=5):
    """Each run has an analysis of its own, and reuses none."""
    times = []
    for _ in range(repeats + 1):
        analysis = chart_and_verify(design)
        if forget:
            visibility.clear_view.cache_clear()
        start = time.perf_counter()
        work(analysis)
        times.append(time.perf_counter() - start)
    return 1000 * statistics.median(times[1:])


def run():
    design = load_example("peninsula")
    baseline = "the chart and its braking", 1000 * seconds(lambda: chart_and_verify(design))
    first = _after_analysis_ms(design, run_checks, forget=True)
    target = "under 300 ms", first < 300
    yield Result("All checks, Peninsula, on opening", first, "ms", *baseline, *target)
    again = _after_analysis_ms(design, run_checks)
    yield Result("All checks, Peninsula, with the sight lines known", again, "ms", *baseline)
    long = _after_analysis_ms(end_to_end(design, 10), run_checks, repeats=3)
    yield Result("All checks, ten Peninsulas", long, "ms", "ten times one", 10 * again)
    yield Result("Locking, Peninsula", _after_analysis_ms(design, locking_of), "ms", *baseline)
    state = Field(chart_and_verify(design))
    circuit = next(iter(state.analysis.circuits)).name
    step = 1000 * seconds(lambda: state.shunt(circuit, circuit not in state.shunted))
    yield Result("One try-out step, Peninsula", step, "ms", *baseline)

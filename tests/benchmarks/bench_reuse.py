"""From an edit to a fresh chart, findings and headways, beside a full analysis.

Times are CPU times. Memory is the peak of a process of its own.
"""

import gc
import statistics
import subprocess
import sys
import time

from msgspec.structs import replace

from model.analyze import analyze
from model.design import ControlPoint, put
from model.examples import load_example
from model.reuse.reanalyze import reanalyze
from model.units import from_feet
from tests.benchmarks.harness import ROOT, Result, process_cost
from tests.large_railroads import as_lines, short_lines

_LOAD = """
import time
from model.analyze import analyze
from model.examples import load_example
from tests.large_railroads import as_lines
design = as_lines(load_example("peninsula"), {copies})
"""
_STEP = from_feet(200)


def _ms(design, previous=None):
    design = replace(design)  # with nothing of its own worked out yet
    start = time.process_time()
    reanalyze(design, previous)
    return 1000 * (time.process_time() - start)


def _opened(design):
    analysis = analyze(design)
    gc.collect()  # of what opening it left, which would otherwise fall on some edit
    return analysis


def _median_ms(design, previous=None):
    return statistics.median(_ms(design, previous) for _ in range(3))


def _moves_ms(peninsula, copies):
    """Every fifth signal in turn, each in another copy, and each analysis made from the last."""
    design = as_lines(peninsula, copies)
    analysis = _opened(design)
    for number, index in enumerate(range(0, len(peninsula.signals), 5)):
        signal = design.signals[index + number % copies * len(peninsula.signals)]
        moved = replace(signal, position=signal.position - signal.direction.sign * _STEP)
        for form in (moved, signal):
            start = time.process_time()
            analysis = reanalyze(put(design, form), analysis)
            yield 1000 * (time.process_time() - start)


def _edits(design):
    """Each object of a kind, changed in its turn."""
    return {
        "resizing a turnout": [replace(t, size=t.size - 2) for t in design.turnouts[::3]],
        "moving a track end": [replace(t, end=t.end + _STEP) for t in design.tracks],
        "changing a speed": [replace(s, passenger_mph=s.passenger_mph - 5) for s in design.speeds],
        "changing a grade": [replace(g, grade_pct=g.grade_pct - 0.1) for g in design.grades],
        "moving a house": [replace(h, position=h.position + _STEP) for h in design.houses[::3]],
        "renaming a control point": [replace(p, name="New") for p in design.control_points],
        "adding a control point": [ControlPoint(id="new", name="New")],
    }


def _first_ms():
    """With nothing cached, and with whatever it imports on the way."""
    code = _LOAD.format(copies=1) + (
        "start = time.process_time()\nanalysis = analyze(design)\n"
        "print(time.process_time() - start)"
    )
    runs = (subprocess.check_output([sys.executable, "-c", code], cwd=ROOT) for _ in range(3))
    return 1000 * statistics.median(map(float, runs))


def _megabytes(copies):
    """The peak, and how much of it the analysis adds to the design."""
    load = _LOAD.format(copies=copies)
    peak = process_cost(load + "analyze(design).braking")[1]
    return peak, peak - process_cost(load)[1]


def run():
    (peak_one, added_one), (peak_ten, added_ten) = _megabytes(1), _megabytes(10)
    gc.disable()  # the editor collects only while it is idle
    peninsula = load_example("peninsula")
    long = as_lines(peninsula, 10)
    # The two sizes take turns, here and below, so that other work on the machine slows both alike.
    turns = [(_median_ms(peninsula), _ms(long)) for _ in range(5)]
    full_one, full_ten = map(statistics.median, zip(*turns, strict=True))
    of_one, of_ten = ("full analysis", full_one), ("full analysis", full_ten)

    moves = zip(_moves_ms(peninsula, 1), _moves_ms(peninsula, 10), strict=True)
    (one, worst_one), (ten, worst_ten) = (
        (statistics.median(times), max(times)) for times in zip(*moves, strict=True)
    )
    work, fifty, hundred = "Moving a signal", "under 50 ms", "under 100 ms"
    yield Result(f"{work}, Peninsula", one, "ms", *of_one, fifty, one < 50)
    yield Result(f"{work}, Peninsula, the slowest", worst_one, "ms", *of_one, fifty, worst_one < 50)
    work += ", ten Peninsulas"
    yield Result(work, ten, "ms", *of_ten, hundred, ten < 100)
    yield Result(f"{work}, the slowest", worst_ten, "ms", *of_ten, hundred, worst_ten < 100)

    analysis = _opened(peninsula)
    for edit, items in _edits(peninsula).items():
        times = [_median_ms(put(peninsula, item), analysis) for item in items]
        usual, worst = statistics.median(times), max(times)
        yield Result(f"After {edit}", usual, "ms", *of_one, hundred, usual < 100)
        if len(times) > 1:
            yield Result(f"After {edit}, the slowest", worst, "ms", *of_one, hundred, worst < 100)

    plant = _median_ms(short_lines(80))
    yield Result(
        "Full analysis, 80 short lines",
        plant,
        "ms",
        "the Peninsula",
        full_one,
        "under 1 s",
        plant < 1000,
    )
    first, work = _first_ms(), "Full analysis, Peninsula, in a fresh process"
    yield Result(work, first, "ms", "a later one", full_one, "under 300 ms", first < 300)
    work, twelve = "Full analysis, ten Peninsulas", "at most 12 times"
    yield Result(work, full_ten, "ms", "one Peninsula", full_one, twelve, full_ten <= 12 * full_one)
    met = added_ten <= 12 * added_one
    yield Result(f"{work}, memory added", added_ten, "MB", "one Peninsula", added_one, twelve, met)
    met = peak_ten < 1000
    yield Result(f"{work}, peak", peak_ten, "MB", "one Peninsula", peak_one, "under 1 GB", met)

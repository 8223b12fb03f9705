"""Drawing the sheets of a dense plant, per sheet, against those of one a quarter as wide."""

import time

from export.sets.build import build_set
from model.analyze import analyze
from model.design.sheet_set import SheetSet
from model.locking import locking_of
from model.units import from_feet
from tests.benchmarks.harness import Result
from tests.large_railroads import ladder

_KINDS = {
    "A plan sheet": ("plan",),
    "An enlarged plan or its schedules": ("control-points",),
    "A sheet of the 65% set": None,
}


def _ms_a_sheet(design, kinds):
    """The least CPU time of three runs, each with the analysis and its locking done beforehand."""
    # The limits leave out the plain track on each side, whose sheets cost next to nothing.
    start, end = design.limits_of(design.control_points[0])
    choices = SheetSet(kinds=kinds, start=start - from_feet(200), end=end + from_feet(200))
    times = []
    for _ in range(3):
        analysis = analyze(design)
        if kinds is None:
            analysis.derived(locking_of)
        began = time.process_time()
        pages = build_set(analysis, choices).pages
        times.append(1000 * (time.process_time() - began) / len(pages))
    return min(times)


def run():
    narrow, wide = ladder(30), ladder(120)
    for what, kinds in _KINDS.items():
        baseline, took = _ms_a_sheet(narrow, kinds), _ms_a_sheet(wide, kinds)
        target = "at most 1.5 times", took <= 1.5 * baseline
        yield Result(f"{what}, ladder of 120 tracks", took, "ms", "30 tracks", baseline, *target)

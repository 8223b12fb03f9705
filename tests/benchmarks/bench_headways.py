"""Train runs, headways and signal placement."""

import statistics
import tempfile
import time
from functools import partial
from pathlib import Path

from msgspec.structs import replace

from model.analyze import analyze, chart_and_verify
from model.examples import load_example
from model.headways.study import headways_of
from model.headways.trip import make_trip
from model.placing.place import place_signals
from model.placing.request import Request
from tests.benchmarks import sumo_run
from tests.benchmarks.harness import Result, seconds
from tests.large_railroads import end_to_end


def run():
    design = load_example("peninsula")
    analysis = analyze(design)
    chart_ms = 1000 * seconds(lambda: chart_and_verify(replace(design)))
    sizes = {"Peninsula": design, "ten Peninsulas": end_to_end(design, 10)}
    for name, railroad in sizes.items():
        analyzed = analyze(railroad)
        for result in analyzed.derived(headways_of).services.values():
            if result.trip.course.from_bumper:
                yield from _against_sumo(name, analyzed, result.trip)
    took = 1000 * seconds(lambda: headways_of(analysis))
    work = "Headways of all four services, Peninsula"
    yield Result(work, took, "ms", "its chart", chart_ms, "under 300 ms", took < 300)
    yield _placement(analysis)


def _against_sumo(size, analysis, trip):
    name = f"A run of {trip.service.name}, {size}"
    took = 1000 * seconds(partial(make_trip, analysis, trip.service, trip.train, trip.course))
    ours_s = trip.head_s(trip.course.length)
    theirs_s = theirs_ms = close = None
    if sumo_run.is_installed():
        with tempfile.TemporaryDirectory() as folder:
            sumo_run.prepare(Path(folder), analysis.design, trip)
            theirs_s = sumo_run.simulate(Path(folder), 0.1)[0]
            clocks = [sumo_run.simulate(Path(folder), 1)[1] for _ in range(5)]
        theirs_ms, close = 1000 * statistics.median(clocks), abs(ours_s / theirs_s - 1) <= 0.01
    quick, target = None if theirs_ms is None else took < theirs_ms, "faster"
    if size == "Peninsula":
        quick, target = took < 50 and quick, "under 50 ms, and faster"
    baseline = "SUMO in steps of 1 s, loading aside"
    yield Result(f"{name}: to calculate", took, "ms", baseline, theirs_ms, target, quick)
    baseline = "SUMO in steps of 0.1 s"
    yield Result(f"{name}: running time", ours_s, "s", baseline, theirs_s, "within 1%", close)


def _placement(analysis):
    design = analysis.design
    start, end = map(design.stationing.position_of, (14.5, 43))
    express = tuple(service.id for service in design.services if service.stops == "none")
    begun = time.perf_counter()
    proposal = place_signals(
        analysis, Request(start=start, end=end, headway_min=4, services=express)
    )
    took = time.perf_counter() - begun
    safe = not any(finding.severity == "error" for finding in proposal.after.findings)
    return Result(
        "Placing signals for the expresses at 4.0 min, MP 14.5 to 43",
        took,
        "s",
        "one full analysis",
        seconds(lambda: analyze(replace(design)), 3),
        "under 20 s, with no error",
        took < 20 and proposal.is_met and safe,
    )

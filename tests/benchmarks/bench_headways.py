"""Train runs, headways and signal placement."""

import statistics
import tempfile
import time
from functools import partial
from pathlib import Path
from unittest import mock

from msgspec.structs import replace

from model.analyze import analyze, chart_and_verify
from model.checks import run as checks
from model.design import put
from model.examples import load_example
from model.headways.headway_findings import check_headways
from model.headways.study import headways_of
from model.headways.trip import make_trip
from model.placing.place import place_signals
from model.placing.request import Request
from model.units import from_feet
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
    for name, railroad in sizes.items():
        yield _after_a_move(name, railroad)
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


def _after_a_move(name, design):
    """The check of headways is timed where it runs, inside the analysis of the edit."""
    analysis = analyze(design)
    signal = next(signal for signal in design.signals if signal.name == "316-2")
    times = []

    def timed(edited):
        start = time.perf_counter()
        findings = list(check_headways(edited))
        times.append(1000 * (time.perf_counter() - start))
        return findings

    every = [timed if check is check_headways else check for check in checks.CHECKS]
    with mock.patch("model.analyze.run_checks", partial(checks.run_checks, checks=every)):
        for feet in range(100, 1000, 100):
            analyze(
                put(design, replace(signal, position=signal.position + from_feet(feet))), analysis
            )
    afresh = 1000 * seconds(lambda: headways_of(analysis), 3)
    work = f"Headways and their findings after moving one signal, {name}"
    return Result(work, statistics.median(times), "ms", "from scratch", afresh)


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

"""The unsafe results that Wayside once gave, put back into today's analysis."""

from dataclasses import replace as replace_fields
from pathlib import Path

import pytest
from msgspec.structs import replace

from model.analyze import analyze, chart_and_verify
from model.design import AspectOverride, put, with_standard
from model.importers.importing import import_design
from model.locking import locking_of
from model.standards.library import built_in
from model.storage.file import load
from tests.model.simulation.weakening import first_hazard, show

FAULTS = Path(__file__).parents[2] / "faults"


def analyzed(name):
    return chart_and_verify(import_design([FAULTS / name]))


def named(items, name):
    return next(item for item in items if item.name == name)


def lines_of(analysis, signal, route=None):
    lines = analysis.chart.of(named(analysis.design.signals, signal).id)
    return [line for line in lines if line.route and route in (None, line.route.name)]


def charted_from(wrong, real):
    """The chart and the locking of one design, on the track of another."""
    analysis = chart_and_verify(wrong)
    return replace_fields(analysis, design=real, derived_results={locking_of: locking_of(analysis)})


def with_approach(name, feet):
    analysis = analyzed(name)
    for locked in analysis.derived(locking_of).by_route.values():
        if locked.signal.name == "2E":
            locked.approach = replace_fields(locked.approach, length_ft=feet)
    return analysis


def clear_into_spur():
    design = analyzed("clear-into-spur").design
    return charted_from(put(design, replace(named(design.tracks, "Ind"), signaled=True)), design)


def hair_of_offset():
    design = analyzed("hair-of-offset").design
    return charted_from(put(design, replace(design.tracks[1], offset_ft=60)), design)


def blank_freight_overlap():
    design = analyzed("blank-freight-overlap").design
    rows = tuple(replace(row, freight_mph=row.freight_mph or 50) for row in design.speeds)
    return charted_from(replace(design, speeds=rows), design)


def with_nothing_else_clear(name):
    analysis = analyzed(name)
    for locked in analysis.derived(locking_of).by_route.values():
        locked.fouling = ()
    return analysis


def split_track():
    analysis = chart_and_verify(load(FAULTS / "split-track" / "parallel-split.wayside"))
    lost = {"4E A to MT1 via 1", "6E A to MT2 via 3"}
    for locked in analysis.derived(locking_of).by_route.values():
        locked.conflicts = [c for c in locked.conflicts if {c.label, locked.label} != lost]
        locked.also_locked = ()
    return analysis


def one_code_two_aspects():
    analysis = analyzed("one-code-two-aspects")
    for line in lines_of(analysis, "H"):
        if line.aspect.name == "Medium Approach Medium" and line.code_departs:
            line.code = "2"
    return analysis


def cror_two_heads():
    analysis = analyzed("cror-two-heads")
    aspect = analysis.design.standard.aspects_by_name["Medium to Stop"]
    for line in lines_of(analysis, "H", "Br via 1"):
        line.aspect, line.lamps = aspect, "R/Y"
    for line in analysis.chart:
        if line.route and line.route.end.label == "H X" and line.aspect.next == "Slow":
            show(analysis, line, analysis.design.standard.aspects_by_name["Clear to Medium"])
    return analysis


def repeated_approach_diverging():
    analysis = analyzed("up-repeated-approach-diverging")
    for line in lines_of(analysis, "S2-2"):
        if line.next_aspect.name == "Approach Diverging":
            show(analysis, line, line.next_aspect)
    return analysis


def override_of_double_red():
    design = analyzed("rtd-override-double-red").design
    fields = {"signal": named(design.signals, "S3").id, "next_aspect": "Stop", "aspect": "Approach"}
    return chart_and_verify(put(design, AspectOverride(id="override", **fields)))


@pytest.mark.parametrize(
    ("fault", "kind", "label"),
    [
        (clear_into_spur, "false-proceed", "2E X"),
        (hair_of_offset, "false-proceed", "18"),
        (lambda: with_nothing_else_clear("diamond-occupancy"), "false-proceed", "E2 X"),
        (lambda: with_nothing_else_clear("diagonal-fouls-stub"), "false-proceed", "E1 X"),
        (split_track, "false-proceed", "6E A"),
        (one_code_two_aspects, "stop-passed", "B1"),
        (cror_two_heads, "stop-passed", "H X"),
        (repeated_approach_diverging, "turnout-speed", "1 X"),
        (override_of_double_red, "false-proceed", "S3"),
        (lambda: analyzed("own-standard-no-limits"), "stop-passed", "BW"),
        (lambda: analyzed("unstoppable-grade"), "stop-passed", "S5"),  # the first on the hill
        (lambda: analyzed("first-signal-after-bumper"), "stop-passed", "2E X"),
        (lambda: with_approach("approach-lock-1500", 1500), "stop-passed", "2E X"),
    ],
)
def test_the_referee_finds_it(fault, kind, label):
    hazard = first_hazard(fault())
    assert (hazard.kind, hazard.label) == (kind, label)


@pytest.mark.parametrize(
    ("name", "fault", "label"),
    [
        ("blank-freight-overlap", blank_freight_overlap, "S4"),
        ("approach-lock-6000", lambda: with_approach("approach-lock-6000", 6000), "2E X"),
    ],
)
def test_weak_brakes_find_a_fault_that_takes_only_the_margin(name, fault, label):
    """With no margin, freight stops from 60 mph in 7,187 ft of 8,000, and from 50 in 5,174."""
    assert first_hazard(fault()) is None
    hazard = first_hazard(fault(), weak_brakes=True)
    assert (hazard.kind, hazard.label) == ("stop-passed", label)
    assert first_hazard(analyzed(name), weak_brakes=True) is None


def test_a_train_from_a_bumper_at_restricted_speed_stops_for_its_first_signal():
    design = analyzed("first-signal-after-bumper").design
    slow = tuple(replace(row, passenger_mph=20, freight_mph=20) for row in design.speeds)
    assert first_hazard(chart_and_verify(replace(design, speeds=slow))) is None


def test_a_first_code_change_point_after_a_bumper_is_reported_too():
    design = analyzed("first-signal-after-bumper").design
    points = tuple(replace(s, kind="code-change", control_point=None) for s in design.signals)
    design = replace(design, signals=points, line=replace(design.line, standard="nec-cab-4"))
    design = with_standard(design, built_in("nec-cab-4"))
    assert any("first after the bumper" in f.message for f in analyze(design).findings)

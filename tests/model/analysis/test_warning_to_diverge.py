"""A warning to diverge earns the turnout's speed, and no lower one.

Signal a3 is under route signaling. EA, beyond it, is under speed signaling, with a No. 20 crossover
and 1,584 ft to b5. A passenger train needs 2,670 ft to stop from the crossover's 50 mph.
"""

from pathlib import Path

import pytest

from model.analyze import analyze
from model.design import AspectOverride, put
from model.importers.importing import import_design

FAULT = Path(__file__).parents[2] / "faults" / "diverging-warning-at-boundary"


@pytest.fixture(params=[("union-pacific", "Approach Diverging"), ("bnsf", "Approach Medium")])
def case(request, tmp_path):
    """The design under one standard, its signal a3, and that standard's warning to diverge."""
    standard, warning = request.param
    for table in FAULT.glob("*.csv"):
        (tmp_path / table.name).write_text(table.read_text().replace("union-pacific", standard))
    design = import_design([tmp_path])
    return design, next(signal for signal in design.signals if signal.name == "a3"), warning


def errors(analysis):
    return [finding for finding in analysis.findings if finding.severity == "error"]


def test_a_downgraded_aspect_ahead_gets_approach(case):
    design, a3, _ = case
    analysis = analyze(design)
    lines = [line for line in analysis.chart.of(a3.id) if line.next_aspect]
    assert {x.aspect.name for x in lines if x.next_aspect.name == "Slow Approach"} == {"Approach"}
    assert errors(analysis) == []


@pytest.mark.parametrize(("ahead", "unsafe"), [("Slow Approach", True), ("Limited Clear", False)])
def test_the_verifier_takes_the_warning_only_for_the_turnout_s_speed(case, ahead, unsafe):
    design, a3, warning = case
    override = AspectOverride(id="override", signal=a3.id, next_aspect=ahead, aspect=warning)
    analysis = analyze(put(design, override))
    assert any(line.override for line in analysis.chart.of(a3.id))
    assert any("a3" in finding.message for finding in errors(analysis)) == unsafe

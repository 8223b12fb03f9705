"""Slips that leave a valid design whose chart is not the one meant."""

import pytest

from model.analyze import analyze
from model.design import drop
from tests.charts import fault


def found(design, rule):
    return [f for f in analyze(design).findings if (f.rule, f.severity) == (rule, "warning")]


@pytest.mark.parametrize(
    ("name", "rule", "count"),
    [
        ("siding-typed-points-to-points", "open-end", 2),
        ("stub-without-bumper", "open-end", 1),
        ("derail-facing-wrong-way", "derail", 2),
    ],
)
def test_a_slip_is_a_warning_that_its_mend_removes(name, rule, count):
    design = fault(name)
    warnings = found(design, rule)
    assert len(warnings) == count
    for warning in warnings:
        design = warning.mend.apply(design)
    assert found(design, rule) == []


def test_each_break_in_a_named_track_is_a_warning():
    assert [f.subject for f in found(fault("gap-in-main"), "track-gap")] == ["M", "M"]


def test_a_speed_that_is_nowhere_in_force_is_a_warning():
    design = fault("speed-row-shadowed")
    assert [f.subject for f in found(design, "speed-row")] == ["79/50 mph"]
    assert (
        found(drop(design, [row.id for row in design.speeds if not row.track]), "speed-row") == []
    )

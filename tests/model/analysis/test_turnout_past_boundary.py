"""A No. 14 turnout is good for 35 mph under Caltrain's rules, and 30 under NORAC's."""

import pytest
from msgspec.structs import replace

from model.analyze import analyze
from model.design import AspectOverride, Territory
from model.standards.library import built_in
from tests.charts import analysis_of, errors_of, junction
from tests.model.simulation.weakening import first_hazard

HOME_FT = 51_000


def with_boundary(feet):
    railroad = junction(14).span(Territory, 0, feet, standard="caltrain")
    railroad.span(Territory, feet, 110_000, standard="norac")
    railroad.design = replace(
        railroad.design, standards=(*railroad.design.standards, built_in("norac"))
    )
    return railroad


@pytest.mark.parametrize(("past_ft", "speed"), [(0, "Slow"), (50, "Slow"), (1_000, "Medium")])
def test_a_turnout_keeps_the_speed_of_its_own_standard(past_ft, speed):
    analysis = analysis_of(with_boundary(HOME_FT + past_ft))
    assert [r.speed for r in analysis.routes.of("H") if r.reversed_turnouts] == [speed]
    assert errors_of(analysis) == []
    assert first_hazard(analysis) is None


def test_the_verifier_holds_an_override_to_it():
    fields = {"next_aspect": "Clear", "aspect": "Medium Clear", "reversed_turnouts": ("sw1",)}
    railroad = with_boundary(HOME_FT + 50).add(AspectOverride, id="o", signal="H", **fields)
    assert any("allow only Slow speed" in error for error in errors_of(analysis_of(railroad)))


@pytest.mark.parametrize(("past_ft", "count"), [(0, 1), (1, 0)])
def test_territories_that_meet_exactly_at_a_signal_are_reported(past_ft, count):
    findings = analyze(with_boundary(HOME_FT + past_ft).design).findings
    assert sum("meet exactly at H" in finding.message for finding in findings) == count

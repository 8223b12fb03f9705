"""Blank speeds, hills and overlaps: what an average, a default or an override could hide."""

import re

import pytest
from msgspec.structs import replace

from model.analysis.verifier.line_rules import line_faults
from model.design import AspectOverride, put
from model.units import from_feet
from tests.charts import analysis_of, errors_of, fault, reading_back, straight_line
from tests.railroad import Railroad


def test_a_blank_freight_speed_limits_nothing_where_another_row_gives_one():
    """From 60 mph: 1.25 x (15 x 88 + 1.4667 x 3600 / 0.9) = 8,983 ft."""
    checks = [
        c for c in analysis_of(fault("blank-freight-overlap")).braking if c.train == "freight"
    ]
    assert {(check.from_mph, round(check.required_ft)) for check in checks} == {(60, 8_983)}
    assert min(check.available_ft for check in checks) >= 8_983


def test_a_freight_speed_that_is_assumed_is_said():
    def notes(*mph):
        findings = analysis_of(straight_line([4_500] * 3, mph=mph)).findings
        return [f.message for f in findings if f.rule == "speed-missing"]

    assert ["takes the standard's 50 mph" in note for note in notes(79, None)] == [True]
    assert notes(79, 50) == notes(40, None) == []


def test_a_line_with_no_passenger_speeds_has_no_passenger_trains():
    railroad = straight_line([4_500] * 3, mph=(None, 40))
    analysis = analysis_of(railroad)
    assert {(c.train, c.from_mph) for c in analysis.braking if c.required_ft} == {("freight", 40)}
    # Once there is one, the rest of the line cannot be taken as slow for them.
    analysis = analysis_of(railroad.speed(0, 1_000, 30, 30))
    assert max(c.from_mph for c in analysis.braking if c.train == "passenger") == 79
    assert "speed-missing" in {f.rule for f in analysis.findings if f.severity == "warning"}


def test_a_standard_with_no_freight_train_brakes_from_the_freight_speed():
    analysis = analysis_of(straight_line([4_500] * 3, "rtd", mph=(None, 40)))
    assert {check.from_mph for check in analysis.braking} == {40}


def test_a_hill_that_the_brakes_cannot_hold_is_an_error():
    """The freight rate is 0.45 - 2.2 x 0.2193 = -0.03 mph/s."""
    errors = errors_of(analysis_of(fault("unstoppable-grade")))
    assert any("The Stop at S6" in e and "cannot hold it on the -2.20%" in e for e in errors)


def with_hill(start_ft, end_ft, grade_pct):
    """The Stop at S5 is at 52,500 ft."""
    railroad = Railroad().track("MT1", 0, 90_000).speed(0, 90_000)
    railroad.grade(0, start_ft, 0).grade(start_ft, end_ft, grade_pct).grade(end_ft, 90_000, 0)
    for number in range(6):
        railroad.signal(f"S{number}", "MT1", 30_000 + 4_500 * number)
    return [error for error in errors_of(analysis_of(railroad)) if "Stop at S5" in error]


def test_a_runaway_is_found_though_the_last_feet_are_level():
    """Even from a stand, 2,000 ft at -3% add 567 to the square of its speed. 200 ft take 123."""
    (error,) = with_hill(50_300, 52_300, -3)
    assert float(re.search(r"still passes it at (\d+) mph", error)[1]) >= 21


@pytest.mark.parametrize("hill", [(48_000, 52_500, -1.5), (40_000, 41_000, -3)])
def test_a_hill_that_can_be_held_or_is_left_behind_passes(hill):
    assert with_hill(*hill) == []


def test_an_override_that_removes_the_second_red_is_an_error():
    design = fault("rtd-override-double-red")
    assert errors_of(analysis_of(design)) == []
    override = AspectOverride(id="o", signal="signal-5", next_aspect="Stop", aspect="Approach")
    findings = analysis_of(put(design, override)).findings
    assert [(f.severity, f.subject) for f in findings if f.rule == "overlap"] == [("error", "S3")]


def test_an_override_that_keeps_the_second_red_passes():
    railroad = straight_line([3_000] * 5, "rtd", mph=(55, 55))
    railroad.add(AspectOverride, signal="S1", next_aspect="Approach", aspect="Approach")
    assert reading_back(railroad, "S4 S3 S2 S1") == ["Stop", "Approach", "Approach"]


def test_a_signal_right_at_an_open_end_is_charted_as_one_a_foot_from_it():
    def aspects(short_ft):
        railroad = straight_line([4_000] * 3)
        end = from_feet(42_000 + short_ft)
        design = put(railroad.design, replace(railroad.design.tracks[0], end=end))
        return [(x.signal.name, x.aspect.name) for x in analysis_of(design).chart]

    assert aspects(0) == aspects(1)


def over_dark_track(standard):
    railroad = Railroad(standard).track("A", 0, 60_000).speed(0, 60_000, 40, 30)
    railroad.track("D", 30_300, 50_000, 15, signaled=False).signal("S", "A", 15_000)
    railroad.turnout("1", 14, "A", 30_100, "D", 30_300, cp="X").signal("H", "A", 30_000, cp="X")
    return analysis_of(railroad.signal("F", "D", 30_400, cp="X"))


@pytest.mark.parametrize(("standard", "aspect"), [("caltrain", "Restricting"), ("rtd", "Exit")])
def test_a_route_over_unsignaled_track_to_a_signal_is_run_at_restricted_speed(standard, aspect):
    analysis = over_dark_track(standard)
    lines = [x for x in analysis.chart.of("H") if x.route and x.route.end.id == "F"]
    assert {line.aspect.name for line in lines} - {"Stop"} == {aspect}
    assert errors_of(analysis) == []
    line = next(line for line in lines if line.aspect.name == aspect)
    line.aspect = analysis.design.standard.aspects[0]
    faults = line_faults(analysis.network, analysis.chart, line.signal)
    assert "unsignaled" in [finding.rule for finding in faults]

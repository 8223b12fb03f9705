"""What a standard with few aspects cannot tell a crew is a finding."""

import pytest

from model.analyze import analyze
from model.design import SpeedLimit
from tests.railroad import Railroad


def line(standard="manual-block", mph=55, **fields):
    railroad = Railroad(standard).track("M", 0, 40_000, **fields).speed(0, 40_000, mph, mph)
    return railroad.signal("S", "M", 10_000).signal("H", "M", 20_000, cp="X")


def topics(railroad, rule="untold"):
    return [f.topic for f in analyze(railroad.design).findings if f.rule == rule]


@pytest.mark.parametrize(
    ("standard", "mph", "found"),
    [("manual-block", 55, ["M bumper"]), ("manual-block", 20, []), ("caltrain", 55, [])],
)
def test_a_bumper(standard, mph, found):
    assert topics(line(standard, mph, end_kind="bumper")) == found


@pytest.mark.parametrize(("mph", "found"), [(55, ["B via 1 turnout"]), (15, [])])
def test_a_turnout(mph, found):
    railroad = line().track("B", 20_400, 40_000, 15).turnout("1", 10, "M", 20_200, "B", 20_400, "X")
    railroad.span(SpeedLimit, 20_000, 21_000, passenger_mph=mph, freight_mph=mph)
    assert topics(railroad) == found


@pytest.mark.parametrize(
    ("standard", "count"), [("manual-block", 1), ("rtd-street", 1), ("rtd", 0)]
)
def test_unsignaled_track(standard, count):
    railroad = line(standard).track("D", 40_000, 50_000, signaled=False)
    assert sum(topic.endswith("unsignaled") for topic in topics(railroad)) == count


@pytest.mark.parametrize("standard", ["manual-block", "rtd-street", "rtd", "caltrain"])
def test_no_proceed_aspect_leads_to_a_switch_that_lies_against_the_train(standard):
    railroad = line(standard).track("B", 0, 30_000, 15).signal("T", "B", 22_000)
    analysis = analyze(
        railroad.turnout("1", 10, "M", 30_200, "B", 30_000, operation="locked").design
    )
    assert [route.end.kind for route in analysis.routes.of("T")] == ["switch"]
    assert not any(each.aspect.proceeds for each in analysis.chart.of("T"))


@pytest.mark.parametrize(("grade_pct", "found"), [(-1.9, True), (0, False)])
def test_a_signal_that_must_be_read_from_miles_away(grade_pct, found):
    assert ("far" in topics(line(mph=40).grade(0, 40_000, grade_pct), "sighting")) == found

"""Trains that run on to where nothing allows for them, and signals far from a hand switch."""

from msgspec.structs import replace

from model.analyze import analyze
from model.design import drop, put
from model.units import from_feet
from tests.charts import fault


def found(design, rule):
    return [f for f in analyze(design).findings if f.rule == rule and f.severity != "note"]


def test_passenger_trains_that_can_reach_a_freight_line_are_reported():
    design = fault("link-drops-passenger-crossing")
    assert ["has no passenger speeds" in f.message for f in found(design, "speed-missing")] == [
        True
    ]
    filled = put(design, *(replace(row, passenger_mph=79) for row in design.speeds))
    assert found(filled, "speed-missing") == []


def test_a_standard_that_lacks_the_arriving_trains_is_reported():
    design = fault("boundary-drops-freight")
    assert any(
        "passenger and freight trains" in f.message for f in found(design, "standard-change")
    )
    assert found(drop(design, [area.id for area in design.territories]), "standard-change") == []


def test_an_automatic_signal_does_not_lead_out_over_a_hand_switch():
    analysis = analyze(fault("automatic-over-hand-junction"))
    lines = [line for line in analysis.chart if line.signal.name == "31" and line.route]
    assert {(line.aspect.name, line.route.end.kind) for line in lines} == {
        ("Restricting", "switch")
    }


def test_a_comeout_signal_has_to_be_near_its_switch():
    design = fault("comeout-two-miles-from-switch")
    assert [f.severity for f in found(design, "unprotected-switch")] == ["error"]
    signal = next(signal for signal in design.signals if signal.name == "CO")
    position = design.turnouts[0].to_position - signal.direction.sign * from_feet(100)
    assert found(put(design, replace(signal, position=position)), "unprotected-switch") == []

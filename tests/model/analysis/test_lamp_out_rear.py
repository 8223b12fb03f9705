"""With a lamp out, each signal in the rear warns of what the failed signal then shows."""

import pytest

from model.design import AspectOverride
from model.field import Field
from model.track.paths import Leg
from model.units import Direction, from_feet
from tests.charts import analysis_of, errors_of, junction
from tests.model.simulation.weakening import first_hazard


def with_slow_clear(standard, next_aspect):
    """H is lowered to Slow Clear, which is listed below Medium Approach but warns of no Stop."""
    fields = {"next_aspect": next_aspect, "aspect": "Slow Clear", "reversed_turnouts": ("sw1",)}
    railroad = junction(14, beyond=(8_000,) * 3, standard=standard)
    analysis = analysis_of(railroad.add(AspectOverride, id="o", signal="H", **fields))
    assert any(line.override for line in analysis.chart.of("H"))
    assert errors_of(analysis) == []
    return analysis


@pytest.mark.parametrize(
    ("standard", "meant", "code"),
    [("caltrain", "Approach", "2"), ("norac", "Advance Approach", "")],
)
def test_a_cautious_override_does_not_keep_the_code_from_falling(standard, meant, code):
    analysis = with_slow_clear(standard, meant)
    (row,) = (row for row in analysis.lamp_out["D1"] if row.aspect.name == meant and row.unit == 1)
    assert not row.reads_as.proceeds
    assert (row.code, row.rear_aspect.name) == (code, "Medium Approach")
    assert first_hazard(analysis) is None


def test_a_line_wire_falls_too():
    field = Field(with_slow_clear("norac", "Advance Approach"))
    field.put_car(Leg("MT2", from_feet(76_000), from_feet(76_030), Direction.INCREASING))
    field.fail_lamp("D1", 1, "Y")
    field.request_route("H", "MT2 via 1")
    field.settle()
    assert field.shown("D1").line.aspect.name == "Advance Approach"
    assert not field.shown("D1").aspect.proceeds
    assert field.shown("H").aspect.name == "Medium Approach"


def test_a_fallback_that_proceeds_is_warned_of_as_well():
    """D1 falls from Clear to Advance Approach, which this override lets a train meet at Medium."""
    railroad = junction(14, beyond=(8_000,) * 3)
    for name, ahead, aspect in (
        ("a", "Clear", "Slow Clear"),
        ("b", "Advance Approach", "Medium Approach Medium"),
    ):
        fields = {"next_aspect": ahead, "aspect": aspect, "reversed_turnouts": ("sw1",)}
        railroad.add(AspectOverride, id=name, signal="H", **fields)
    row = next(row for row in analysis_of(railroad).lamp_out["D1"] if row.aspect.name == "Clear")
    assert row.reads_as.name == "Advance Approach"
    assert row.rear_aspect.next in ("Medium", "Stop")

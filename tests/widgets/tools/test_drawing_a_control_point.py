"""From an empty design to an aspect chart, by mouse and keyboard alone.

          2E  >                        <  2W
MT1  ---------|--\\--------------/--|---------
MT2  ---------|---\\------------/---|---------
          4E  >                        <  4W
"""

from model.units import to_feet
from tests.railroad import Railroad


def aspects(analysis, label):
    """{(next signal, speed): the aspects shown on that route}."""
    signal = next(s for s in analysis.design.signals if analysis.design.label(s) == label)
    found = {}
    for line in analysis.chart.of(signal.id):
        if line.route is not None:
            found.setdefault((line.route.end.label, line.route.speed), set()).add(line.aspect.name)
    return found


def lay_double_track(drafter):
    drafter.keys("T")
    drafter.click(drafter.at(0), drafter.at(36_000), drafter.at(0, 15), drafter.at(36_000, 15))


def test_piece_by_piece(draft):
    drafter = draft(Railroad(), ft_per_px=30)
    at = drafter.at
    lay_double_track(drafter)
    drafter.keys("C")
    drafter.click(at(17_000, -10), at(19_000, -10))
    drafter.enter("Palm")
    drafter.keys("X", "[", "[", "[")  # from No. 20 to No. 14
    drafter.click(at(17_500), at(18_200, 15))  # under power, so it brings its home signals
    drafter.keys("B")
    for offset_ft in (0, 15):
        drafter.click(at(8_000, offset_ft), at(27_000, offset_ft))
    drafter.keys("H")
    drafter.click(at(18_000, 40))

    design, analysis = drafter.design, drafter.analyze()
    home = {design.label(s): to_feet(s.position) for s in design.signals if s.kind == "absolute"}
    assert home == {"2E Palm": 17_000, "4E Palm": 17_000, "2W Palm": 19_000, "4W Palm": 19_000}
    assert [house.name for house in design.houses] == ["CP Palm"]
    # MP 5.11 and MP 1.52 give the even numbers 52 and 16 to eastward signals.
    assert aspects(analysis, "2E Palm") == {
        ("52-1", "Normal"): {"Clear", "Advance Approach", "Approach"},
        ("52-2", "Medium"): {"Medium Clear", "Medium Approach"},
    }
    assert aspects(analysis, "16-1") == {
        ("2E Palm", "Normal"): {"Clear", "Advance Approach", "Approach Medium", "Approach"}
    }
    assert not [f for f in analysis.findings if f.rule == "braking" and f.severity == "error"]

    while drafter.session.undo_name:
        drafter.session.undo()
    assert drafter.design == Railroad().design


def test_from_the_template_with_typed_places(draft):
    drafter = draft(Railroad())
    drafter.keys("T")
    drafter.enter("0", "7", "0 15R", "@36960")
    drafter.keys("Shift+X")
    drafter.enter("3.5 0R", "CP Oak")
    drafter.keys("F")
    drafter.enter("0 0R", "7 15R")

    design, analysis = drafter.design, drafter.analyze()
    assert [(t.name, to_feet(t.end), t.offset_ft) for t in design.tracks] == [
        ("MT1", 36_960, 0),
        ("MT2", 36_960, 15),
    ]
    assert to_feet(design.turnouts[0].from_position) == 18_480
    by_speed = {speed: shown for (_, speed), shown in aspects(analysis, "2E Oak").items()}
    assert "Limited Clear" in by_speed["Limited"]
    assert "Clear" in by_speed["Normal"]
    rear = max(
        (s for s in design.signals if s.direction.sign > 0 and to_feet(s.position) < 18_000),
        key=lambda signal: signal.position,
    )
    (shown,) = aspects(analysis, rear.name).values()
    assert "Approach Limited" in shown

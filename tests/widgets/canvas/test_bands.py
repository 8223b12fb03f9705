import pytest
from PySide6.QtCore import QPointF

from model.design import SpeedLimit
from model.units import to_feet
from tests.widgets.drafter import double_track
from widgets.canvas import band_rows
from widgets.canvas.band_kinds import BAND_KINDS
from widgets.canvas.band_rows import cells_of

SPEED, GRADE, CURVE = BAND_KINDS


@pytest.fixture
def drafter(draft):
    return draft(double_track().grade(0, 10_000, 0.5).grade(10_000, 20_000, -1))


def on(drafter, band, feet):
    return QPointF(drafter.at(feet).x(), band.top + band.height / 2)


def rows(items, *fields):
    found = [(to_feet(i.start), to_feet(i.end), *(getattr(i, f) for f in fields)) for i in items]
    return sorted(found)


def test_a_double_click_edits_a_value_and_a_wrong_one_is_refused(drafter):
    drafter.double_click(on(drafter, SPEED, 5000), widget=drafter.view.bands)
    assert drafter.view.bands.typing_box.text() == "79/50"
    drafter.enter("0")
    assert "above 0" in drafter.view.prompt
    drafter.keys("Backspace")
    drafter.enter("60/40")
    assert rows(drafter.design.speeds, "passenger_mph", "freight_mph") == [(0, 24_000, 60, 40)]


def test_a_dragged_stretch_takes_a_value(drafter):
    bands = drafter.view.bands
    drafter.drag(on(drafter, GRADE, 8000), on(drafter, GRADE, 12_000), widget=bands)
    drafter.enter("-0.25%")
    drafter.drag(on(drafter, CURVE, 4000), on(drafter, CURVE, 3000), widget=bands)
    drafter.enter("2.5 L")
    assert rows(drafter.design.grades, "grade_pct") == [
        (0, 8000, 0.5),
        (8000, 12_000, -0.25),
        (12_000, 20_000, -1),
    ]
    assert rows(drafter.design.curves, "degree", "hand") == [(3000, 4000, 2.5, "left")]


def test_an_edge_moves_both_rows_in_one_step(drafter):
    drafter.drag(on(drafter, GRADE, 10_000), on(drafter, GRADE, 13_000), widget=drafter.view.bands)
    assert rows(drafter.design.grades) == [(0, 13_000), (13_000, 20_000)]
    drafter.session.undo()
    assert drafter.session.undo_name is None


def test_a_gap_is_filled_and_a_blank_erases(drafter):
    bands = drafter.view.bands
    drafter.double_click(on(drafter, GRADE, 22_000), widget=bands)
    drafter.enter("0.1")
    drafter.double_click(on(drafter, GRADE, 5000), widget=bands)
    drafter.keys("Backspace", "Return")
    assert rows(drafter.design.grades, "grade_pct") == [(10_000, 20_000, -1), (20_000, 24_000, 0.1)]


def test_limits_that_overlap_each_have_a_lane(draft):
    railroad = double_track().span(SpeedLimit, 5000, 9000, passenger_mph=40, track="MT2")
    canvas = draft(railroad).canvas
    first, second = cells_of(canvas.index, canvas.viewport, SPEED)
    assert not first.box.intersects(second.box)
    assert SPEED.caption(railroad.design, second.row) == "40 MT2"


def test_typing_over_a_selected_grade_may_begin_with_a_minus(drafter):
    drafter.view.bands.setFocus()
    drafter.click(on(drafter, GRADE, 5000), widget=drafter.view.bands)
    drafter.enter("-0.3")
    assert drafter.design.grades[0].grade_pct == -0.3


def test_an_assumed_speed_is_a_warning_until_it_is_typed(draft):
    def warned():
        return [(f.subject, f.severity) for f in drafter.analyze().findings if "assumed" in f.rule]

    drafter = draft()
    drafter.keys("Shift+S")
    drafter.click(drafter.at(5000, 15), drafter.at(15_000, 30))
    drafter.enter("Elm")
    assert warned() == [(drafter.design.tracks[-1].name, "warning")]
    cell = cells_of(drafter.canvas.index, drafter.canvas.viewport, SPEED)[-1]
    assert SPEED.caption(drafter.design, cell.row).endswith("(assumed)")
    drafter.double_click(cell.box.center(), widget=drafter.view.bands)
    drafter.enter("50/40")
    assert warned() == []


def test_the_readout_leaves_out_a_figure_that_it_would_cut(drafter):
    drafter.keys("U")
    readout, seen = drafter.view.options_bar.readout, set()
    for width in range(560, 1100, 20):
        drafter.view.resize(width, 640)
        drafter.move(drafter.at(5000))
        assert readout.fontMetrics().horizontalAdvance(readout.text) <= readout.width()
        seen.add(" ".join(readout.text.split()))
    assert seen - {""} == {"MP 0.947", "MP 0.947 50+00", "MP 0.947 50+00 0.0 ft"}


def test_a_cell_too_narrow_for_its_caption_shows_its_value(draft, monkeypatch):
    drafter = draft(double_track().speed(5000, 6000, 30, 20, track="MT2"))  # 50 pixels
    drawn = []
    monkeypatch.setattr(band_rows, "draw_text", lambda *arguments: drawn.append(arguments[-1]))
    drafter.view.bands.grab()
    assert "30/20" in drawn

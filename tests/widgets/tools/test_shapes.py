"""Shapes, cells and templates on the plan, with real mouse and key events."""

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QFileDialog

from export.sheets.library.mapping import mappable_symbols
from model.design.shape_anchors import points_of
from model.units import to_feet
from tests.drafting import draw, write_library
from tests.widgets.drafter import CTRL, RIGHT, SHIFT, double_track
from widgets.drafting import drafting_commands
from widgets.drafting.cells_dialog import CellsDialog
from widgets.panels.inspector.inspector_panel import InspectorPanel


def feet(drafter, index=-1):
    design = drafter.design
    return [(to_feet(at), offset) for at, offset in points_of(design, design.shapes[index])]


@pytest.mark.parametrize(
    ("key", "form", "points"),
    [
        ("Ctrl+L", "line", [(2000, -30), (4000, 40)]),
        ("Ctrl+R", "rectangle", [(2000, -30), (4000, 40)]),
        ("Ctrl+Shift+O", "circle", [(2000, -30), (2400, -30)]),
        ("Ctrl+Shift+A", "arc", [(2000, -20), (3000, -40), (4000, -20)]),
    ],
)
def test_each_form_is_drawn_with_the_settings_in_the_bar(draft, qtbot, key, form, points):
    drafter = draft()
    drafter.keys(key)
    fields = drafter.view.options_bar.look.fields
    qtbot.keyClick(fields["line_type"], Qt.Key_Down)
    qtbot.keyClick(fields["weight_mm"], Qt.Key_Down)
    fields["layer"].setFocus()
    drafter.keys("Ctrl+A")
    drafter.enter("C-FENCE")
    assert drafter.canvas.hasFocus()
    drafter.click(*(drafter.at(*point) for point in points))
    (shape,) = drafter.design.shapes
    assert (shape.form, feet(drafter)) == (form, points)
    assert (shape.layer, shape.weight_mm, shape.line_type) == ("C-FENCE", 0.35, "dashed")
    drafter.keys("Esc", "Esc")
    drafter.click(drafter.at(*points[1]))
    assert drafter.session.selection == {shape.id}


def test_a_polyline_steps_back_ends_and_closes(draft):
    drafter = draft()
    drafter.keys("Ctrl+Shift+L")
    a, b, c, d = (2000, -30), (3000, -50), (4000, -30), (3000, 40)
    drafter.click(drafter.at(*a), drafter.at(*b), drafter.at(*d))
    drafter.keys("Backspace")
    drafter.click(drafter.at(*c))
    drafter.click(drafter.at(9000), button=RIGHT)
    assert feet(drafter) == [a, b, c]
    drafter.click(*(drafter.at(*point) + QPointF(3, -2) for point in (a, b, c, a)))
    assert feet(drafter) == [a, b, c, a]
    drafter.enter("1 20R", "@500", "@100 40L")
    drafter.keys("Return")
    assert feet(drafter) == [(5280, 20), (5780, 20), (5880, -40)]


def test_points_snap_to_shapes_tracks_and_square(draft):
    drafter = draft(draw(double_track().design, "rectangle", (2013, -21), (4013, -41)))
    drafter.keys("Ctrl+L")
    drafter.click(drafter.at(2013, -41) + QPointF(4, 3), drafter.at(3013, -21) + QPointF(-3, 3))
    assert feet(drafter) == [(2013, -41), (3013, -21)]
    drafter.click(drafter.at(6000, 16))
    drafter.click(drafter.at(8000, 22), keys=SHIFT)
    assert feet(drafter) == [(6000, 15), (8000, 15)]
    drafter.click(drafter.at(2040, -40.5), drafter.at(6020, 16), keys=CTRL)
    assert feet(drafter) == [(2040, -40.5), (6020, 16)]


def test_grips_reshape_and_the_rest_of_it_moves(draft):
    drafter = draft(draw(double_track().design, "rectangle", (2000, -20), (4000, -40)))
    drafter.click(drafter.at(3000, -20))
    drafter.drag(drafter.at(2000, -40), drafter.at(1600, -50))
    assert feet(drafter) == [(1600, -20), (4000, -50)]
    drafter.drag(drafter.at(3000, -20), drafter.at(3800, -30))
    assert feet(drafter) == [(2400, -30), (4800, -60)]
    drafter.hold(drafter.at(4800, -60), drafter.at(5400, -50))
    drafter.enter("@+123")
    assert feet(drafter) == [(2400, -30), (4923, -60)]
    drafter.session.undo()
    assert feet(drafter) == [(2400, -30), (4800, -60)]


def test_a_leader_follows_its_signal_in_every_frame_of_a_drag(draft):
    drafter = draft(double_track().signal("S", "MT2", 6000))
    drafter.keys("Ctrl+Shift+T")
    drafter.click(drafter.on("S"), drafter.at(18_000, -40))
    drafter.enter("RELOCATE\\nBY OTHERS")
    (leader,) = drafter.design.shapes
    assert (leader.subject, leader.text) == ("S", "RELOCATE\nBY OTHERS")
    assert feet(drafter)[0] == (6000, 15)
    drafter.keys("Esc", "Esc")
    before, start = drafter.canvas.scene.figures[leader.id].box, drafter.on("S") + QPointF(-8, 3)
    drafter.hold(start, start + QPointF(100, 0))
    assert drafter.canvas.scene.figures[leader.id].box[0] == pytest.approx(before[0] + 100)
    in_the_drag = drafter.canvas.grab().toImage()
    drafter.canvas.refresh()
    assert drafter.canvas.grab().toImage() == in_the_drag


def test_text_is_as_high_as_on_paper_and_the_inspector_changes_it(draft, qtbot):
    drafter = draft(double_track().signal("S", "MT2", 6000))
    drafter.keys("Ctrl+T")
    drafter.click(drafter.at(2000, -30))
    drafter.enter("YARD")
    drafter.click(drafter.at(9000, -30))
    drafter.keys("Return")  # with no text, nothing is added
    (text,) = drafter.design.shapes
    qtbot.addWidget(panel := InspectorPanel(drafter.session))
    with qtbot.waitActive(panel):
        panel.show()
    for key, value in (("text_height_in", "0.5"), ("points", "30+00 45L"), ("follows", "S")):
        panel.form.editors[key].setFocus()
        drafter.keys("Ctrl+A")
        drafter.enter(value)
    assert drafter.canvas.scene.bounds(text.id).height() == pytest.approx(0.5 * 130)
    assert (feet(drafter), drafter.design.shapes[0].subject) == ([(3000, -45)], "S")
    panel.form.editors["text_height_in"].setFocus()
    drafter.enter("99")
    assert "must be from" in panel.notice.text


def test_cells_are_read_drawn_for_our_symbols_and_placed(draft, qtbot, tmp_path):
    drafter = draft()
    drafter.keys("Ctrl+B")
    drafter.click(drafter.at(2000, -30))
    assert "Draw > Cells" in drafter.messages[-1]
    dialog = CellsDialog(drafter.session, drafter.view, mappable_symbols(drafter.analyze()))
    with qtbot.waitActive(dialog):
        dialog.show()
    dialog.read(write_library(tmp_path / "firm.dxf"))
    qtbot.keyClick(dialog.choices["HOUSE"], Qt.Key_Down)
    qtbot.mouseClick(dialog.ok_button, Qt.LeftButton)
    with qtbot.waitActive(drafter.view):
        drafter.view.activateWindow()
    qtbot.keyClick(drafter.view.options_bar.look.fields["cell"], Qt.Key_Down)
    drafter.click(drafter.at(2000, -30))
    drafter.keys("H")
    drafter.click(drafter.at(6000, 40))
    assert drafter.design.shapes[0].cell == "POLE"
    house = drafter.canvas.scene.bounds(drafter.design.houses[0].id)
    assert (house.width(), house.height()) == pytest.approx((0.6 * 130, 0.3 * 130))


def test_a_selection_is_saved_as_a_template_and_placed_in_another_design(
    draft, tmp_path, monkeypatch
):
    def command(drafter, words):
        actions = filter(None, drafting_commands.actions(drafter.session, drafter.view))
        next(a for a in actions if a.text().replace("&", "").startswith(words)).trigger()

    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "mine"), ""))
    saved = str(tmp_path / "mine.wayside-template")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (saved, ""))
    first = draft(
        draw(double_track().signal("S", "MT2", 6000).design, "line", (6200, 30), (7000, 30))
    )
    first.drag(first.at(5000, -50), first.at(8000, 60))
    command(first, "Save as Template")
    second = draft()
    command(second, "Place Template")
    second.click(second.at(12_000, 15))
    assert [(to_feet(s.position), s.track) for s in second.design.signals] == [(12_000, "MT2")]
    assert feet(second) == [(12_200, 30), (13_000, 30)]

"""Drawing and writing on a sheet in the preview, with real mouse and key events."""

import pytest
from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from export.drawing.geometry import texts_of
from export.drawing.sheet import PAPER
from model.units import from_feet as ft
from tests.drafting import draw_on
from tests.export.sets.sets import drawn, small_line, words
from tests.widgets.drafter import RIGHT, Drafter
from widgets.painting import paper_transform
from widgets.preview.drawing_dialog import DrawingDialog
from widgets.session import Session


class Previewer(Drafter):
    """The same hands on the preview, in inches."""

    def __init__(self, design):
        self.session, self._held = Session(design), Qt.NoButton
        self.dialog = DrawingDialog(self.session, self.redraw(), self.redraw)
        self.canvas = self.dialog.view
        self.dialog.resize(1400, 900)
        self.dialog.show()
        QTest.qWaitForWindowActive(self.dialog)

    def redraw(self, parent=None):
        return drawn(self.design, kinds=("cover", "plan"), start=ft(24_000), end=ft(28_000)).pages

    def at(self, x, y):
        return paper_transform(PAPER, self.canvas.paper).map(QPointF(x, y))

    def points(self):
        return [list(shape.points_in) for shape in self.design.sheet_shapes]


@pytest.fixture
def preview(qtbot):
    def open_preview(design=None):
        hands = Previewer(design or small_line())
        qtbot.addWidget(hands.dialog)
        return hands

    return open_preview


def test_shapes_are_drawn_on_the_sheet_in_view_and_printed_as_shown(preview):
    hands = preview()
    hands.keys("PgDown", "Ctrl+R")
    hands.drag(hands.at(2.01, 3.01), hands.at(4, 3.99))
    hands.keys("Ctrl+Shift+L")
    hands.click(hands.at(3.07, 4.06), hands.at(5, 6), hands.at(7, 6))
    hands.click(hands.at(8, 8), button=RIGHT)
    hands.keys("Ctrl+Shift+T")
    hands.click(hands.at(7, 6), hands.at(8, 7))
    hands.enter("VERIFY IN FIELD")
    assert hands.points() == [[(2, 3), (4, 4)], [(3, 4), (5, 6), (7, 6)], [(7, 6), (8, 7)]]
    assert {shape.sheet for shape in hands.design.sheet_shapes} == {"plan-2400000"}
    shown = [page.items for page in hands.dialog.pages]
    assert "VERIFY IN FIELD" in texts_of(shown[1])
    assert [page.items for page in hands.dialog.pages_to_print()] == shown
    hands.keys("Esc")
    assert hands.dialog.isVisible() and hands.canvas.form is None


def test_a_shape_is_moved_reshaped_changed_deleted_and_brought_back(preview):
    hands = preview(draw_on(small_line(), "cover", "line", (2, 3), (6, 3)))
    hands.drag(hands.at(4, 3), hands.at(5, 4))
    hands.drag(hands.at(7, 4), hands.at(8, 6))
    hands.keys("Left")
    assert hands.points() == [[(2.95, 4), (7.95, 6)]]
    hands.dialog.form.editors["weight_mm"].setFocus()
    hands.keys("Ctrl+A")
    hands.enter("1.4")
    assert hands.dialog.pages[0].items[-1].layer.weight_mm == 1.4 and hands.dialog.isVisible()
    hands.canvas.setFocus()
    hands.keys("Del")
    assert hands.points() == [] and hands.dialog.pages[0].drawn_count == 0
    hands.keys(*["Ctrl+Z"] * 7)
    assert hands.dialog.pages[0].items[-1].points == ((2, 3), (6, 3))


def test_a_sheets_notes_are_written_there(preview):
    hands = preview()

    def write():
        dialog = QApplication.activeModalWidget()
        QTest.keyClicks(dialog.text, "Hand dig.")
        QTest.mouseClick(dialog.ok_button, Qt.LeftButton)

    hands.keys("PgDown")
    QTimer.singleShot(0, write)
    hands.keys("N")
    assert hands.canvas.page.kind == "plan" and "Hand dig." in words(hands.canvas.page)


def test_what_was_on_a_sheet_that_is_gone_can_be_brought_to_another(preview):
    hands = preview(draw_on(small_line(), "control-point-Elm", "line", (2, 3), (6, 3)))
    assert "control-point-Elm is not printed" in hands.dialog.notice.text
    hands.dialog.bring.trigger()
    assert hands.dialog.pages[0].drawn_count == 1 and not hands.dialog.notice.isVisible()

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
        driver = Previewer(design or small_line())
        qtbot.addWidget(driver.dialog)
        return driver

    return open_preview


def test_shapes_are_drawn_on_the_sheet_in_view_and_printed_as_shown(preview):
    driver = preview()
    driver.keys("PgDown", "Ctrl+R")
    driver.drag(driver.at(2.01, 3.01), driver.at(4, 3.99))
    driver.keys("Ctrl+Shift+L")
    driver.click(driver.at(3.07, 4.06), driver.at(5, 6), driver.at(7, 6))
    driver.click(driver.at(8, 8), button=RIGHT)
    driver.keys("Ctrl+Shift+T")
    driver.click(driver.at(7, 6), driver.at(8, 7))
    driver.enter("VERIFY IN FIELD")
    assert driver.points() == [[(2, 3), (4, 4)], [(3, 4), (5, 6), (7, 6)], [(7, 6), (8, 7)]]
    assert {shape.sheet for shape in driver.design.sheet_shapes} == {"plan-2400000"}
    shown = [page.items for page in driver.dialog.pages]
    assert "VERIFY IN FIELD" in texts_of(shown[1])
    assert [page.items for page in driver.dialog.pages_to_print()] == shown
    driver.keys("Esc")
    assert driver.dialog.isVisible() and driver.canvas.form is None


def test_a_shape_is_moved_reshaped_changed_deleted_and_brought_back(preview):
    driver = preview(draw_on(small_line(), "cover", "line", (2, 3), (6, 3)))
    driver.drag(driver.at(4, 3), driver.at(5, 4))
    driver.drag(driver.at(7, 4), driver.at(8, 6))
    driver.keys("Left")
    assert driver.points() == [[(2.95, 4), (7.95, 6)]]
    driver.dialog.form.editors["weight_mm"].setFocus()
    driver.keys("Ctrl+A")
    driver.enter("1.4")
    assert driver.dialog.pages[0].items[-1].layer.weight_mm == 1.4 and driver.dialog.isVisible()
    driver.canvas.setFocus()
    driver.keys("Del")
    assert driver.points() == [] and driver.dialog.pages[0].drawn_count == 0
    driver.keys(*["Ctrl+Z"] * 7)
    assert driver.dialog.pages[0].items[-1].points == ((2, 3), (6, 3))


def test_a_sheets_notes_are_written_there(preview):
    driver = preview()

    def write():
        dialog = QApplication.activeModalWidget()
        QTest.keyClicks(dialog.text, "Hand dig.")
        QTest.mouseClick(dialog.ok_button, Qt.LeftButton)

    driver.keys("PgDown")
    QTimer.singleShot(0, write)
    driver.keys("N")
    assert driver.canvas.page.kind == "plan" and "Hand dig." in words(driver.canvas.page)


def test_what_was_on_a_sheet_that_is_gone_can_be_brought_to_another(preview):
    driver = preview(draw_on(small_line(), "control-point-Elm", "line", (2, 3), (6, 3)))
    assert "control-point-Elm is not printed" in driver.dialog.notice.text
    driver.dialog.bring.trigger()
    assert driver.dialog.pages[0].drawn_count == 1 and not driver.dialog.notice.isVisible()

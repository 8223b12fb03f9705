import pytest
from msgspec.structs import replace
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QImage, QPainter

from model.design.underlay import Tie, Underlay
from tests.drawings import write_plan
from tests.railroad import Railroad
from widgets.canvas.drafting_view import DraftingView
from widgets.canvas.viewport import Viewport
from widgets.session import Session
from widgets.underlay.painter import UnderlayPainter
from widgets.underlay.underlay_commands import actions
from widgets.underlay.underlay_dialog import UnderlayDialog

TIES = {"first": Tie(x=10, y=5, position=0), "second": Tie(x=20, y=5, position=528_000)}


@pytest.fixture
def session():
    return Session(Railroad().track("1", 0, 5280).design)


def lay(session, path):
    underlay = Underlay(path=str(path), offset_ft=-10, exaggeration=26.4, **TIES)
    session.apply("Lay", replace(session.design, underlay=underlay))


def test_two_clicks_and_two_mileposts_place_it_in_one_step(qtbot, tmp_path, session):
    path = write_plan(tmp_path / "plan.dxf").resolve()
    dialog = UnderlayDialog(session)
    qtbot.addWidget(dialog)
    dialog.show()
    dialog.open_file(path)
    for x, fields, place in zip((10, 20), dialog.ties, ("MP 0", "52+80"), strict=True):
        assert not dialog.place_button.isEnabled()
        near = dialog.picker.to_screen(QPointF(x, 5)).toPoint() + QPoint(3, -2)
        qtbot.mouseClick(dialog.picker, Qt.MouseButton.LeftButton, pos=near)
        fields.mp.setText(place)
    assert "528 ft" in dialog.status.text()
    dialog.place_button.click()
    assert session.design.underlay == Underlay(path=str(path), **TIES)
    session.undo()
    assert session.design.underlay is None


def test_it_is_painted_where_it_was_placed_and_follows_the_design_file(qtbot, tmp_path, session):
    write_plan(tmp_path / "plan.dxf")
    session.path = tmp_path / "a.wayside"
    underlay = UnderlayPainter(session)
    with qtbot.waitSignal(underlay.changed, timeout=30_000):
        lay(session, r"Q:\old job\plan.dxf")
    image = QImage(800, 400, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        underlay.paint(painter, Viewport(left=-100_000, px_per_ft=0.1, across_px_per_ft=5))
    # The tracks are 20 ft apart, from x = 100 to 628.
    inked = [y for y in range(400) if image.pixelColor(600, y).alpha()]
    assert inked == pytest.approx([150, 250], abs=1)
    assert not any(image.pixelColor(635, y).alpha() for y in range(400))


def test_a_missing_drawing_is_told_and_can_be_removed(qtbot, tmp_path, session):
    view = DraftingView(session)
    qtbot.addWidget(view)
    _, remove = actions(session, view)
    with qtbot.waitSignal(session.message, timeout=30_000) as told:
        lay(session, tmp_path / "gone.dxf")
    assert "gone.dxf: there is no such file" in told.args[0]
    remove.trigger()
    assert (session.design.underlay, session.undo_name) == (None, "Remove underlay")

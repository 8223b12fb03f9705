import pytest
from PySide6.QtCore import Qt

from model.analyze import analyze
from model.design import drop
from tests.model.checks.layouts import signaled_crossover, single_track
from widgets.panels.locking_panel import LockingPanel
from widgets.session import Session


@pytest.fixture
def session():
    session = Session(signaled_crossover().signal("B2", "MT1", 38_000, cp="B").design)
    session.design_changed.connect(lambda: session.set_analysis(analyze(session.design)))
    session.design_changed.emit()
    return session


@pytest.fixture
def panel(qtbot, session):
    panel = LockingPanel(session)
    qtbot.addWidget(panel)
    panel.resize(1200, 300)
    panel.show()
    return panel


def column(panel, index):
    return [panel.table.item(row, index).text() for row in range(panel.table.rowCount())]


def test_a_click_lights_the_route_and_marks_its_conflicts(qtbot, panel, session):
    assert column(panel, 1) == ["2E", "4E", "4E", "2W", "2W", "4W"]
    middle = panel.table.visualItemRect(panel.table.item(0, 1)).center()
    qtbot.mouseClick(panel.table.viewport(), Qt.MouseButton.LeftButton, pos=middle)
    assert session.highlight.route.signal.id == "2E"
    assert [text[0] for text in column(panel, 0) if len(text) > 1] == ["3", "4", "5"]


def test_the_time_locking_interval_is_entered_beside_the_running_time(qtbot, panel, session):
    assert "239 s at 30 mph" in panel.summary.text()
    qtbot.mouseClick(panel.time_locking.lineEdit(), Qt.MouseButton.LeftButton)
    qtbot.keyClicks(panel.time_locking, "300")
    qtbot.keyClick(panel.time_locking, Qt.Key.Key_Return)
    assert session.design.by_id["A"].time_locking_s == 300
    session.undo()
    assert (panel.time_locking.text(), session.undo_name) == ("Not entered", None)


def test_it_follows_the_selection_and_outlives_what_it_shows(panel, session):
    session.select(["B2"])
    assert (panel.places.currentText(), column(panel, 1)) == ("B", ["B2"])
    session.apply("Delete", drop(session.design, ["B2"]))
    assert panel.places.currentText() == "A"
    session.reset(single_track().design)
    assert (column(panel, 1), panel.time_locking.isEnabled()) == ([], False)
    assert "no absolute signals" in panel.summary.text()


def test_it_does_no_work_while_hidden_or_during_a_drag(panel, session):
    session.preview(drop(session.design, ["2E"]))
    assert len(column(panel, 1)) == 6
    panel.hide()
    session.apply("Delete", session.design)
    assert len(column(panel, 1)) == 6
    panel.show()
    assert len(column(panel, 1)) == 5

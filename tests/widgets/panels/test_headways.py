import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt

from export.drawing.geometry import texts_of
from export.drawing.sheet import Box
from model.analyze import analyze
from model.edits import move
from model.units import from_feet
from tests.export.overlaps import find_overlaps
from tests.model.headways.test_placing import FIRST, GAP, LAST, line
from tests.rewrites import cut_line
from widgets.dialogs.placing.placement_dialog import PlacementDialog
from widgets.panels.headways.headways_panel import VIEWS, HeadwaysPanel
from widgets.session import Session


@pytest.fixture
def session():
    session = Session(line(GAP, benchmark_min=4.1).design)
    session.design_changed.connect(lambda: session.set_analysis(analyze(session.design)))
    session.design_changed.emit()
    return session


@pytest.fixture
def panel(qtbot, session):
    panel = HeadwaysPanel(session)
    qtbot.addWidget(panel)
    panel.resize(900, 280)
    panel.show()
    return panel


def signals(panel):
    return [row.signal.id for _, row in panel.view.graph.marks]


def test_it_follows_a_drag(panel, session):
    session.select(["AE"])
    assert "Base 2.66 + delay 0.20 + allowance 1.50 = 4.36 min" in panel.summary.text()
    session.preview(move(session.design, ["BE"], from_feet(-1_000)))
    assert "Base 2.52 + delay 0.20 + allowance 1.50 = 4.22 min" in panel.summary.text()
    assert "4.22" in texts_of(panel.view.graph.items)


def test_a_click_and_the_arrow_keys_select_signals(qtbot, panel, session):
    box, row = panel.view.graph.marks[3]
    middle = panel.view.rect_of(box).center().toPoint()
    qtbot.mouseClick(panel.view, Qt.MouseButton.LeftButton, pos=middle)
    assert session.selection == {"AE"} == {row.signal.id}
    qtbot.keyClick(panel.view, Qt.Key.Key_Right)
    assert session.selection == {"E19000"}
    session.select(["BW"])
    assert panel.services.currentText() == "West"


def test_in_view_keeps_to_what_the_plan_shows(panel, session):
    panel.in_view.setChecked(True)
    session.set_visible_span(from_feet(14_000), from_feet(20_000))
    assert signals(panel) == ["AE", "E19000"]
    session.set_visible_span(from_feet(20_000), from_feet(21_000))
    assert "No signal" in panel.view.notice


@pytest.mark.parametrize("size", [(420, 170), (1300, 300)])
def test_no_text_overlaps_at_any_size(panel, session, peninsula_analysis, size):
    session.set_analysis(peninsula_analysis)
    panel.resize(*size)
    for index in range(len(VIEWS)):
        panel.views.setCurrentIndex(index)
        assert not panel.grab().isNull()
        assert signals(panel)
        assert find_overlaps(panel.view.graph.items, Box(0, 0, 99, 99)) == []


def test_it_says_why_there_is_nothing_to_show(panel, session):
    session.apply("Edit", replace(session.design, trains=()))
    assert "train does not exist" in panel.view.notice
    session.apply("Edit", replace(session.design, services=()))
    assert "Add them" in panel.view.notice
    assert not panel.place.isEnabled()


@pytest.fixture
def dialog(qtbot, session):
    session.set_visible_span(from_feet(FIRST), from_feet(LAST))
    dialog = PlacementDialog(session)
    qtbot.addWidget(dialog)
    dialog.show()
    return dialog


def test_placement_is_previewed_and_then_is_one_step(dialog, session):
    before = session.committed
    dialog.search_button.click()
    assert "4.1 min is met" in dialog.headline.text()
    assert dialog.changes.topLevelItem(0).text(0) == "Add"
    assert {"BEFORE", "AFTER"} <= set(texts_of(dialog.locations.graph.items))
    assert {"BEFORE", "AFTER"} <= set(texts_of(dialog.graph.graph.items))
    assert (session.committed, len(session.design.signals)) == (before, len(before.signals) + 2)
    dialog.ok_button.click()
    assert session.committed is dialog.proposal.after.design
    session.undo()
    assert session.design is before


def test_cautions_are_not_buried_under_what_binds(dialog, monkeypatch):
    monkeypatch.setattr("model.placing.proposal_text.cautions", lambda _: ["Mind <b>12-2."])
    monkeypatch.setattr("model.placing.proposal_text.bottleneck_sentences", lambda _: ["Held."] * 9)
    dialog.search()
    lines = dialog.outcome.toPlainText().splitlines()
    assert lines[-12:-9] == ["Cautions (1)", "Mind <b>12-2.", "Where the headway is not met (9)"]


def test_a_new_request_or_cancel_takes_the_preview_away(dialog, session):
    dialog.search()
    dialog.form.headway.setValue(4.15)
    assert session.design is session.committed
    assert not dialog.ok_button.isEnabled()
    dialog.search()
    dialog.reject()
    assert (session.design, session.undo_name) == (session.committed, None)


def test_a_bad_milepost_is_said_in_place(dialog):
    dialog.form.end.setText("yonder")
    dialog.search()
    assert dialog.notice.text.startswith("To MP:")


def test_a_service_over_two_lines_is_graphed_and_placed(qtbot):
    session = Session(
        cut_line(line(GAP, benchmark_min=4.1).design, from_feet(21_100), flipped=True)
    )
    session.set_analysis(analyze(session.design))
    panel, dialog = HeadwaysPanel(session), PlacementDialog(session)
    qtbot.addWidget(panel)
    qtbot.addWidget(dialog)
    panel.resize(1200, 280)
    panel.show()
    panel.views.setCurrentIndex(VIEWS.index("Speed"))
    posts = [text for text in texts_of(panel.view.graph.items) if "MP" in text.split()]
    assert (posts[0], posts[-1][:6]) == ("MP 0", "Cut MP")
    dialog.form.start.setText("2.84")
    dialog.form.end_line.setCurrentIndex(1)
    dialog.form.end.setText("-6.25")
    dialog.search()
    assert [change.kind for change in dialog.proposal.changes] == ["Add"]
    assert any(text.startswith("Cut MP") for text in texts_of(dialog.locations.graph.items))

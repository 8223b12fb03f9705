import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from model.importers.input_tables import input_table
from model.units import from_feet as ft
from tests.model.edits.layouts import double_track, labeled
from tests.railroad import WEST
from widgets import messages
from widgets.dialogs.settings.consequences import ConsequencesDialog
from widgets.forms.table_edits import OBJECT_TABLES
from widgets.panels.grids.grids_panel import GridsPanel
from widgets.session import Session

CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
NAME, TRACK, MP, HEADS = 0, 2, 3, 6


@pytest.fixture
def session():
    railroad = double_track().signal("92-1", "MT1", 5280).signal("102-1", "MT1", 10_560)
    return Session(railroad.signal("13-2", "MT2", 15_840, WEST).joint("MT1", 5280).design)


@pytest.fixture
def panel(qtbot, session):
    panel = GridsPanel(session)
    qtbot.addWidget(panel)
    with qtbot.waitActive(panel):
        panel.show()
    panel.grid.setFocus()
    return panel


@pytest.fixture
def press(qtbot):
    """Keys and text, each to whatever has the focus by then."""

    def press(*keys, modifier=Qt.KeyboardModifier.NoModifier):
        for key in keys:
            for each in key if isinstance(key, str) else [key]:
                qtbot.keyClick(QApplication.focusWidget(), each, modifier)
                QApplication.processEvents()

    return press


def column(panel, index):
    return [panel.table.text(row, index) for row in range(panel.table.filled_rows())]


def paste(panel, text, row, at):
    QApplication.clipboard().setText(text)
    panel.grid.go_to(row, at)
    panel.grid.paste()


def test_typing_replaces_a_cell_and_enter_goes_down(panel, session, press):
    panel.grid.go_to(0, MP)
    press("60+00", Qt.Key.Key_Return)
    assert session.design.by_id["92-1"].position == session.design.joints[0].position == ft(6000)
    assert (session.undo_name, panel.grid.currentIndex().row()) == ("Change signal 92-1", 1)
    assert panel.table.index(0, MP).data() == "1.136"
    session.undo()
    assert column(panel, MP) == ["1", "2", "3"]


def test_a_choice_completes_as_it_is_typed(panel, session, press):
    panel.grid.go_to(0, 4)
    press("w", Qt.Key.Key_Return)
    assert session.design.by_id["92-1"].direction is WEST


def test_a_refused_entry_stays_to_be_corrected(panel, session, press):
    panel.grid.go_to(0, MP)
    press("1.5x", Qt.Key.Key_Return)
    assert panel.notice.text.startswith("Milepost: '1.5x' is not a number")
    assert session.undo_name is None
    press(Qt.Key.Key_Backspace, Qt.Key.Key_Return)
    assert (session.design.by_id["92-1"].position, panel.notice.text) == (ft(7920), "")


def test_a_new_row_waits_until_it_is_whole_and_is_then_named(panel, session, press):
    tab = Qt.Key.Key_Tab
    panel.grid.go_to(3, TRACK)
    press("MT2", tab, "4.01", tab)
    assert (len(session.design.signals), panel.notice.text) == (
        3,
        "The new row still needs: Direction.",
    )
    press("east", Qt.Key.Key_Return)
    assert column(panel, NAME)[-1] == session.design.signals[-1].name == "40-2"
    assert (panel.grid.currentIndex().row(), panel.grid.currentIndex().column()) == (4, TRACK)


def test_sorting_is_by_value_and_an_edit_does_not_move_the_row(panel):
    panel.grid.sortByColumn(NAME, Qt.SortOrder.AscendingOrder)
    assert column(panel, NAME) == ["13-2", "92-1", "102-1"]
    panel.table.write({0: {NAME: "999-2"}})
    assert column(panel, NAME) == ["999-2", "92-1", "102-1"]


def test_selection_goes_both_ways(panel, session):
    panel.grid.go_to(1, NAME)
    assert session.selection == {"102-1"}
    session.select(["MT2"])
    assert (panel.table.spec.name, list(panel.grid.selected_cells())) == ("tracks", [1])


def test_a_filtered_grid_edits_only_its_rows(panel, session, press):
    panel.filter.setText("mt1")
    panel.grid.go_to(0, HEADS)
    press(Qt.Key.Key_Space, modifier=CTRL)
    press("2")
    press(Qt.Key.Key_Return, modifier=CTRL)
    assert [signal.heads for signal in session.design.signals] == [2, 2, None]


def test_fill_down_clear_and_delete_rows(panel, session, press):
    panel.table.write({0: {HEADS: "3"}})
    panel.grid.go_to(0, HEADS)
    press(Qt.Key.Key_Down, modifier=CTRL | SHIFT)
    press(Qt.Key.Key_D, modifier=CTRL)
    assert column(panel, HEADS) == ["3", "3", "3"]
    press(Qt.Key.Key_Delete)
    assert column(panel, HEADS) == ["", "", ""]
    panel.grid.go_to(1, MP)
    press(Qt.Key.Key_Space, modifier=SHIFT)
    press(Qt.Key.Key_Delete)
    assert (column(panel, NAME), session.undo_name) == (["92-1", "13-2"], "Delete signal 102-1")


def test_copied_names_stay_text_in_a_spreadsheet(panel, press):
    panel.table.write({0: {NAME: "=1+<b>"}})
    panel.grid.selectColumn(NAME)
    press(Qt.Key.Key_C, modifier=CTRL)
    data = QApplication.clipboard().mimeData()
    assert data.text() == "'=1+<b>\n102-1\n13-2\n"
    assert data.html().count("mso-number-format") == 3 and "<b>" not in data.html()


def test_a_paste_changes_rows_and_adds_the_rest_as_one_step(panel, session):
    panel.show_table("grades")
    paste(panel, "0\t1.5\t-0.5%\r\n1.5\t200+00\t1\r\n", 0, 0)
    paste(panel, "1.5\t4\t0.25\r\n4\t5\t0\r\n", 1, 0)
    assert [(g.end, g.grade_pct) for g in session.design.grades] == [
        (ft(7920), -0.5),
        (ft(21_120), 0.25),
        (ft(26_400), 0),
    ]
    session.undo()
    assert column(panel, 2) == ["-0.5", "1"]


def test_pasted_headings_say_which_column_is_which(panel, session):
    paste(panel, "Direction\tMilepost\tTrack\tRemarks\nWB\t5.1\tMT1\tnew\n", 3, HEADS)
    assert labeled(session.design, "51-1").direction is WEST


def test_a_paste_says_what_it_overwrote_and_skipped_and_is_selected(panel, session):
    paste(panel, "Track\tMP\tDirection\tHeds\nMT2\t3.1\tWB\t2\nMT1\t4\tEB\t2\n", 2, NAME)
    assert panel.notice.text == (
        "Pasted over 1 row, and 1 new row. Skipped, as unknown or repeated headings: Heds."
    )
    assert list(panel.grid.selected_cells()) == [2, 3]
    assert session.selection == {"13-2", labeled(session.design, "40-1").id}


def test_a_word_that_looks_like_a_heading_is_still_data(panel, session):
    panel.show_table("houses")
    paste(panel, "A\t1\t30\t\tcase\nB\t2\t30\n", 0, 0)
    paste(panel, "house\ncase\n", 0, 4)
    assert [(h.name, h.kind) for h in session.design.houses] == [("A", "house"), ("B", "case")]


def test_a_paste_with_one_bad_cell_changes_nothing(panel, session):
    paste(panel, "MT2\t1.1\nMT9\t2.1\n", 0, TRACK)
    assert panel.notice.text.startswith("Row 2, Track: there is no track named 'MT9'")
    assert session.undo_name is None


def test_one_end_typed_past_the_other_is_refused(panel, session):
    panel.show_table("tracks")
    panel.table.write({0: {1: "30"}})
    assert "beyond the other end" in panel.notice.text


@pytest.mark.parametrize("answer", ["Go ahead", "Cancel"])
def test_shortening_a_track_asks_before_it_strands_a_signal(
    panel, session, monkeypatch, qtbot, answer
):
    asked, before = [], session.design
    monkeypatch.setattr(messages, "ask", lambda _, text, answers: asked.append(text) or answer)
    panel.show_table("tracks")
    panel.table.write({0: {2: "1.5"}})
    assert session.design is before
    qtbot.waitUntil(lambda: bool(asked))
    assert "Signal 102-1 at MP 2.00 is left off MT1." in asked[0]
    assert (session.design.tracks[0].end == ft(7920)) is (answer == "Go ahead")
    assert (panel.table.text(0, 2) == "1.5") is (answer == "Go ahead")


def test_a_new_turnout_is_sized(panel, session):
    panel.show_table("turnouts")
    paste(panel, "size\tfrom_track\tfrom_mp\tto_track\n14\tMT1\t10+00\tMT2\n", 0, 0)
    assert session.design.turnouts[0].to_position == ft(1294)


def test_a_territory_shows_what_it_changes_first(panel, session, qtbot, monkeypatch):
    seen = []
    monkeypatch.setattr(
        ConsequencesDialog, "exec", lambda self: seen.append(self.summary.text()) or 1
    )
    panel.show_table("territories")
    paste(panel, "0\t5\tnorac\n", 0, 0)
    assert session.design.territories == ()
    qtbot.waitUntil(lambda: bool(session.design.territories))
    assert "The chart changes at 3 signals" in seen[0]
    assert column(panel, 2) == ["norac"]


def test_every_table_copies_out_and_pastes_back_unchanged(panel, session, peninsula):
    session.reset(peninsula)
    for spec in OBJECT_TABLES.values():
        panel.show_table(spec.name)
        assert panel.table.filled_rows() == len(input_table(peninsula, spec.name)[1])
        if panel.table.filled_rows():
            panel.grid.selectAll()
            panel.grid.copy(headings=True)
            panel.grid.go_to(0, 0)
            panel.grid.paste()
            assert (panel.notice.text, session.undo_name) == ("", None), spec.name


def test_deleting_a_track_asks_about_what_stands_on_it(panel, session, monkeypatch, qtbot):
    asked = []
    monkeypatch.setattr(messages, "ask", lambda _, text, answers: asked.append(text) or answers[-1])
    session.select(["MT2"])
    panel.grid.delete_rows()
    qtbot.waitUntil(lambda: bool(asked))
    assert "Signal 13-2 at MP 3.00 is deleted with MT2." in asked[0]
    assert session.undo_name is None

import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QWidget

from model.analyze import analyze
from model.design import Territory, with_standard
from model.standards.library import built_in, built_in_keys
from model.storage.file import from_bytes, to_bytes
from model.storage.standard_files import read_standard
from model.units import from_feet as ft
from tests.model.edits.layouts import double_track
from widgets.dialogs.settings import standard_dialog
from widgets.dialogs.settings.braking_page import BrakingDialog
from widgets.dialogs.settings.change_standard import ChangeStandardDialog
from widgets.dialogs.settings.consequences import ConsequencesDialog
from widgets.dialogs.settings.design import DesignSettingsDialog
from widgets.dialogs.settings.mileposts import MilepostsDialog
from widgets.dialogs.settings.renumber import RenumberDialog
from widgets.dialogs.settings.settings_commands import actions
from widgets.dialogs.settings.standard_editor import StandardEditor
from widgets.session import Session

FREIGHT_TABLE = "mph\t-1\t0\t1\n20\t2,000\t1,500\t1,200\n50\t9,000\t6,400\t5,000\n"


@pytest.fixture
def session():
    railroad = double_track()
    for number in (20, 40, 60):
        railroad.signal(f"{number}-1", "MT1", 528 * number)
    return Session(railroad.design)


class Previews(list):
    accept = True


@pytest.fixture(autouse=True)
def previews(monkeypatch):
    """The tabs of each preview that was shown."""
    shown = Previews()

    def answer(dialog):
        shown.append([dialog.tabs.tabText(index) for index in range(dialog.tabs.count())])
        return shown.accept

    monkeypatch.setattr(ConsequencesDialog, "exec", answer)
    monkeypatch.setattr(standard_dialog, "ask", lambda *_: "Discard")
    return shown


@pytest.fixture
def opened(qtbot, session):
    def opened(kind):
        dialog = kind(session)
        qtbot.addWidget(dialog)
        dialog.show()
        return dialog

    return opened


def set_cell(grid, row, key, text):
    assert grid.cells.write({row: {grid.cells.column_for(key): text}})


def test_each_command_opens_its_dialog(qtbot, session, monkeypatch):
    titles = []
    monkeypatch.setattr(QDialog, "exec", lambda dialog: titles.append(dialog.windowTitle()))
    qtbot.addWidget(window := QWidget())
    for action in filter(None, actions(session, window)):
        action.trigger()
    assert len(set(titles)) == 7  # the first line's settings are the design's


def test_title_block_facts_need_no_preview(opened, session, previews):
    dialog = opened(DesignSettingsDialog)
    dialog.line.editors["job_no"].setText("J-7")
    dialog.line.set_value("increasing_direction", "north")
    dialog.accept()
    assert (session.design.line.job_no, session.design.line.increasing_direction) == (
        "J-7",
        "north",
    )
    assert (session.design.standard, previews) == (built_in(), [])


def test_a_signaling_setting_is_previewed_and_may_be_declined(opened, session, previews):
    dialog = opened(DesignSettingsDialog)
    dialog.signaling.form.editors["four_aspect"].click()
    previews.accept = False
    dialog.accept()
    assert previews[0][0] != "Chart (0)"
    assert dialog.isVisible() and session.undo_name is None
    previews.accept = True
    dialog.accept()
    assert "Advance Approach" not in {line.aspect.name for line in analyze(session.design).chart}


def test_a_territory_s_standard_has_settings_of_its_own(opened, session):
    design = double_track().span(Territory, 0, 900, standard="norac").design
    session.reset(with_standard(design, built_in("norac")))
    dialog = opened(DesignSettingsDialog)
    dialog.chooser.setCurrentIndex(1)
    dialog.signaling.form.editors["short_block_ft"].setText("1,234")
    dialog.chooser.setCurrentIndex(0)
    dialog.accept()
    assert [s.signaling.short_block_ft for s in session.design.standards] == [2500, 1234]


def paste_freight_table(opened):
    dialog = opened(BrakingDialog)
    dialog.page.trains.setCurrentIndex(1)
    QApplication.clipboard().setText(FREIGHT_TABLE)
    dialog.page.paste_table()
    return dialog


def test_a_pasted_table_needs_its_source_and_clears_illustrative(opened, session):
    dialog = paste_freight_table(opened)
    dialog.accept()
    assert "say where the table comes from" in dialog.notice.text
    dialog.page.credit.editors["source"].setText("Standard drawing 12")
    dialog.accept()
    freight = session.design.standard.braking[1]
    assert (freight.illustrative, freight.source) == (False, "Standard drawing 12")
    assert freight.required_ft(50, 0, -0.5) == 7700
    assert "illustrative-curve" not in {f.rule for f in analyze(session.design).findings}
    assert from_bytes(to_bytes(session.design), "test") == session.design

    dialog = opened(BrakingDialog)
    dialog.page.trains.setCurrentIndex(1)
    dialog.page.by_formula.click()
    dialog.accept()
    assert session.design.standard.braking[1].illustrative


def test_a_gap_in_a_table_is_refused(opened, session):
    dialog = paste_freight_table(opened)
    dialog.page.table.write({2: {2: ""}})
    dialog.accept()
    assert "gap: the cell for 50 mph on 0%" in dialog.notice.text
    assert session.undo_name is None


def test_a_changed_formula_no_longer_passes_for_its_source(opened, session):
    dialog = opened(BrakingDialog)
    assert dialog.page.table.rows[-1][:5] == ["79", "12,256", "8,170", "7,003", "6,128"]
    dialog.page.figures.editors["rate_mphps"].setText("1.5")
    dialog.accept()
    assert session.design.standard.braking[0].source.startswith("Changed by the designer from: ")


def test_illustrative_cannot_simply_be_unticked(opened):
    dialog = opened(BrakingDialog)
    dialog.page.trains.setCurrentIndex(1)
    dialog.page.credit.editors["illustrative"].click()
    dialog.accept()
    assert "say where the figures come from" in dialog.notice.text


def test_every_standard_passes_through_the_editor_unchanged(opened):
    dialog = opened(StandardEditor)
    for standard in map(built_in, built_in_keys()):
        dialog.load(standard)
        dialog.tabs.setCurrentWidget(dialog.speeds)
        dialog.tabs.setCurrentWidget(dialog.aspects)
        assert dialog.standard() == standard


def test_an_engineer_copies_a_standard_and_saves_it(opened, session, tmp_path, monkeypatch):
    path = tmp_path / "ours.toml"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    dialog = opened(StandardEditor)
    dialog.identity.form.editors["key"].setText("ours")
    set_cell(dialog.aspects.grid, 0, "code", "180")
    set_cell(dialog.speeds.grid, 0, "passenger (mph)", "45")
    set_cell(dialog.lamp_out.rows, 0, "shows", "Y")
    dialog.save_file()
    dialog.accept()
    ours = session.design.standard
    assert session.design.standards == (read_standard(path),)
    assert (ours.key, ours.name) == ("ours", "Caltrain speed signaling (edited)")
    assert (ours.aspects[0].code, ours.speeds[0].mph["passenger"]) == ("180", 45)
    assert ours.lamp_out.rows[0].shows == "Y"


@pytest.mark.parametrize(
    ("row", "key", "text", "cause"),
    [
        (1, "lamps", "Y/G/R", "has the same lamps as Approach Limited"),
        (-1, "through", "Restricted", "there is no Stop"),
        (0, "holds", "perhaps", "Aspects, row 1, Holds: 'perhaps' is not known"),
        (2, "name", "", "Aspects, row 3, Name: it is empty"),
    ],
)
def test_a_broken_standard_is_refused_with_the_key_and_cause(
    opened, session, row, key, text, cause
):
    dialog = opened(StandardEditor)
    grid = dialog.aspects.grid
    if row < 0:
        grid.cells.remove({grid.cells.filled_rows() - 1})
    else:
        set_cell(grid, row, key, text)
    dialog.accept()
    assert cause in dialog.notice.text
    assert dialog.isVisible() and session.undo_name is None


def test_a_broken_file_is_refused_and_the_edits_are_kept(opened, tmp_path, monkeypatch):
    (path := tmp_path / "bad.toml").write_text('key = "x"\nname = 3')
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    dialog = opened(StandardEditor)
    set_cell(dialog.aspects.grid, 0, "code", "180")
    dialog.load_file()
    assert "bad.toml: name" in dialog.notice.text
    assert dialog.standard().aspects[0].code == "180"


def test_esc_does_not_lose_edits_unasked(opened, qtbot, monkeypatch):
    dialog = opened(StandardEditor)
    set_cell(dialog.aspects.grid, 0, "code", "180")
    with monkeypatch.context() as patch:
        patch.setattr(standard_dialog, "ask", lambda *_: "Keep Editing")
        qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    assert dialog.isVisible()


def test_starting_over_does_not_lose_edits_unasked(opened, monkeypatch):
    dialog = opened(StandardEditor)
    monkeypatch.setattr(standard_dialog, "ask", lambda *_: "Keep Editing")
    dialog.start_from.actions()[built_in_keys().index("norac")].trigger()
    set_cell(dialog.aspects.grid, 0, "code", "180")
    dialog.start_from.actions()[built_in_keys().index("cror")].trigger()
    assert (dialog.standard().key, dialog.standard().aspects[0].code) == ("norac", "180")


def test_lamps_and_speeds_may_be_typed_in_any_case(opened):
    dialog = opened(StandardEditor)
    set_cell(dialog.aspects.grid, 1, "lamps", "y/fg/r")
    set_cell(dialog.aspects.grid, 1, "next", "limited")
    assert dialog.standard() == built_in()


def test_the_derived_lamp_out_rows_follow_the_edits(opened):
    dialog = opened(StandardEditor)
    dialog.load(built_in("rtd"))

    def first_derived():
        return [dialog.lamp_out.derived.topLevelItem(0).text(column) for column in range(5)]

    assert first_derived() == ["Proceed", "G", "1", "Y", "Approach"]
    dialog.lamp_out.fallbacks.cells.remove({0})
    assert first_derived() == ["Proceed", "G", "1", "R", "Stop"]
    for key, text in (("lamps", "G"), ("unit", "1"), ("shows", "Y")):
        set_cell(dialog.lamp_out.rows, 0, key, text)
    assert first_derived()[0] == "Approach"


def test_an_old_copy_is_updated_after_a_preview(opened, session, previews):
    old = replace(built_in(), signaling=replace(built_in().signaling, four_aspect=False))
    session.reset(with_standard(session.design, old))
    dialog = opened(ChangeStandardDialog)
    assert not dialog.ok_button.isEnabled()
    (newer,) = dialog.standards.findItems("ships it now", Qt.MatchFlag.MatchContains)
    dialog.standards.setCurrentItem(newer)
    dialog.accept()
    assert (session.design.standards, len(previews)) == ((built_in(),), 1)


def test_an_equation_relabels_or_moves_what_is_beyond_it(opened, session):
    for keep_mileposts, feet, mp in ((False, 31_680, 6.5), (True, 29_040, 6)):
        dialog = opened(MilepostsDialog)
        dialog.back.setText("5")
        dialog.ahead.setText("5.5")
        dialog.add_equation()
        assert dialog.cells.rows[1] == ["5.5", "26400", "equation: 5 back = 5.5 ahead"]
        dialog.keep_mileposts.setChecked(keep_mileposts)
        dialog.accept()
        position = session.design.by_id["60-1"].position
        assert (position, session.design.stationing.mp_at(position)) == (ft(feet), mp)
        session.undo()


def test_posts_out_of_order_are_refused(opened, session):
    dialog = opened(MilepostsDialog)
    dialog.cells.write({0: {0: "2", 1: "0"}, 1: {0: "1", 1: "5300"}})
    dialog.accept()
    assert "MP 1 comes after MP 2" in dialog.notice.text
    assert session.undo_name is None


def test_renumbering_shows_and_changes_only_what_is_wrong(opened, session):
    session.reset(double_track().signal("20-1", "MT1", 11_140).signal("X", "MT2", 21_120).design)
    dialog = opened(RenumberDialog)
    assert dialog.names == {"X": "40-2"}
    dialog.keep_fitting.click()
    assert [dialog.listing.topLevelItem(0).text(column) for column in (2, 3)] == ["20-1", "22-1"]
    dialog.accept()
    assert [signal.name for signal in session.design.signals] == ["22-1", "40-2"]

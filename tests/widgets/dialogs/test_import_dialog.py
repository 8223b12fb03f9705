import pytest
from PySide6.QtGui import QGuiApplication

from model.design import empty_design
from model.standards.library import built_in
from tests.imports import CURVED_AND_GRADED, Importer, landxml
from tests.widgets.drafter import Drafter
from tests.widgets.dropping import drop_file
from widgets.dialogs.importing.import_dialog import ImportDialog
from widgets.session import Session


@pytest.fixture
def importer(tmp_path):
    return Importer(tmp_path)


@pytest.fixture
def session(importer):
    return Session(importer.tables())


def opened(qtbot, session, *paths, pasted=None):
    dialog = ImportDialog(session)
    qtbot.addWidget(dialog)
    if pasted is None:
        dialog.open_paths(paths)
    else:
        QGuiApplication.clipboard().setText(pasted)
        dialog.paste()
    return dialog


def messages(dialog):
    return [dialog.messages.item(row).text() for row in range(dialog.messages.count())]


def test_a_folder_is_one_step_and_gives_what_the_command_does(qtbot, importer):
    expected, empty = importer.tables(), empty_design(built_in())
    session = Session(empty)
    dialog = opened(qtbot, session, importer.folder / "1")
    assert session.design == empty
    assert "signals: 3 added" in dialog.summary.text()
    dialog.import_button.click()
    assert session.design == expected
    session.undo()
    assert (session.design, session.undo_name) == (empty, None)


def test_columns_are_mapped_by_hand_and_previewed(qtbot, importer, session):
    path = importer.write("crossings.csv", "Where,Highway\n21.5,Elm & Oak\n")
    dialog = opened(qtbot, session, path)
    (page,) = dialog.pages
    page.heading_row.setValue(1)
    assert not dialog.import_button.isEnabled()
    assert messages(dialog)[0].startswith("crossings.csv, row 1: the column name is missing")
    page.columns[0].setCurrentText("mp")
    page.columns[1].setCurrentText("name")
    assert dialog.result_page.view.cells.rows[0][:2] == ("Elm & Oak", 21.5)
    dialog.import_button.click()
    assert session.design.crossings[0].position == 21.5 * 528_000


def test_pasted_cells_are_known_by_their_headings(qtbot, session):
    dialog = opened(qtbot, session, pasted="BEG MP\tEND MP\tSPEED\r\n20\t30\t45/30\r\n")
    dialog.import_button.click()
    assert [(each.passenger_mph, each.freight_mph) for each in session.design.speeds] == [(45, 30)]


def test_pasted_cells_without_headings_need_their_table_named(qtbot, session):
    dialog = opened(qtbot, session, pasted="20\t30\t0.75\n")
    assert not dialog.import_button.isEnabled()
    dialog.pages[0].table.setCurrentText("grades")
    dialog.import_button.click()
    assert [grade.grade_pct for grade in session.design.grades] == [0.75]


def test_a_bad_row_is_marked_and_stops_the_import(qtbot, importer, session):
    dialog = opened(qtbot, session, importer.write("crossings.csv", "name,mp\nElm,21\nOak,x\n"))
    view = dialog.pages[0].view
    assert list(view.cells.notes) == [3]
    dialog.messages.setCurrentRow(0)
    assert view.currentIndex().row() == 2
    dialog.accept()
    assert session.undo_name is None


def test_the_encoding_can_be_changed(qtbot, importer, session):
    path = importer.write("crossings.csv", "name,mp\nCôte,21\n".encode("mac-roman"))
    dialog = opened(qtbot, session, path)
    dialog.encoding.setCurrentText("Mac Roman")
    dialog.import_button.click()
    assert session.design.crossings[0].name == "Côte"


def test_one_of_several_alignments_must_be_chosen(qtbot, importer, session):
    spur = '<Alignment name="Spur" staStart="0" length="90"/></Alignments>'
    path = importer.write("a.xml", landxml(CURVED_AND_GRADED).replace("</Alignments>", spur))
    dialog = opened(qtbot, session, path)
    assert not dialog.import_button.isEnabled()
    dialog.pages[0].alignment.setCurrentText("Main")
    dialog.import_button.click()
    assert [round(curve.degree) for curve in session.design.curves] == [1, 2]


def test_the_empty_dialog_invites_a_drop_and_takes_it(qtbot, session, tmp_path):
    dialog = opened(qtbot, session)
    assert not dialog.invitation.isHidden()
    (path := tmp_path / "grades.csv").write_text("from_mp,to_mp,grade_pct\n0,1,0.75\n")
    drop_file(dialog, path)
    qtbot.waitUntil(dialog.invitation.isHidden)
    dialog.accept()
    assert [grade.grade_pct for grade in session.design.grades] == [0.75]


def test_a_mended_file_is_read_again_and_a_cancelled_reading_changes_nothing(
    qtbot, session, tmp_path, monkeypatch
):
    (path := tmp_path / "grades.csv").write_text("from_mp,to_mp,grade_pct\n0,1,steep\n")
    dialog = opened(qtbot, session, path)
    assert not dialog.import_button.isEnabled()
    path.write_text("from_mp,to_mp,grade_pct\n0,1,0.5\n")
    with monkeypatch.context() as cancelled:
        cancelled.setattr("widgets.dialogs.importing.import_dialog.run_reading", lambda *_: None)
        dialog.open_paths([tmp_path / "other.csv"])
    assert "steep" in messages(dialog)[0]
    dialog.again_button.click()
    dialog.import_button.click()
    assert len(session.design.grades) == 1


def test_a_short_first_track_fills_the_plan(qtbot):
    drafter = Drafter(empty_design(built_in()))
    qtbot.addWidget(drafter.view)
    opened(qtbot, drafter.session, pasted="Track\tFrom MP\tTo MP\tOffset\nA\t1\t1.3\t0").accept()
    assert drafter.at(1.3 * 5280).x() - drafter.at(5280).x() > 0.7 * drafter.canvas.width()


def test_a_source_goes_on_the_line_that_is_typed(qtbot, session):
    dialog = opened(qtbot, session, pasted="From\tTo\tSpeed\n0\t3\t25\n")
    dialog.line.setEditText("Branch")
    assert not dialog.import_button.isEnabled()
    qtbot.waitUntil(dialog.import_button.isEnabled)
    dialog.import_button.click()
    assert [line.name for line in session.design.lines] == ["Branch"]
    assert [limit.passenger_mph for limit in session.design.speeds] == [79, 60, 25]


def test_every_alignment_can_be_a_line(qtbot, importer, session):
    spur = '<Alignment name="Spur" staStart="0" length="90"/></Alignments>'
    path = importer.write("a.xml", landxml(CURVED_AND_GRADED).replace("</Alignments>", spur))
    dialog = opened(qtbot, session, path)
    assert "by checking All lines" in messages(dialog)[0]
    dialog.all_lines.setChecked(True)
    dialog.import_button.click()
    assert [line.name for line in session.design.lines] == ["Main", "Spur"]

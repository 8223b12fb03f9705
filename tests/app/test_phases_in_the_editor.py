"""Plays docs/phases.md, and edits a job in phases with the mouse and keys."""

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from export.tables.table_kinds import build_table
from model.analyze import analyze
from model.phases import at_phase, phase_names, shown_phase
from model.phases.history import work_around
from model.storage.file import load, save
from tests.app.phases_tutorial import PhasesReader
from tests.app.tutorial import LEFT
from tests.model.phases.jobs import (
    build,
    edited,
    feet_of_signals,
    move,
    plain_line,
    with_phases,
)
from widgets.manual import manual_folder


@pytest.fixture
def user():
    """In place of the one in conftest.py: here the dialogs are real."""
    return type("User", (), {"answers": []})


@pytest.fixture
def reader(open_window, tmp_path):
    yield (reader := PhasesReader(open_window(), tmp_path))
    reader.window.document.close()  # or a failure would end in a question that nobody answers


@pytest.fixture
def on_job(reader, tmp_path):
    """Phase 1 moves B, and phase 2 builds T."""
    job = edited(with_phases(plain_line(), "1", "2"), "1", move("B", 19_000))
    save(edited(job, "2", build("T", 31_000)), tmp_path / "job.wayside")
    assert reader.window.files.open(tmp_path / "job.wayside")
    reader.canvas.setFocus()
    return reader


def test_the_chapter_does_what_it_says(reader, tmp_path):
    reader.draw_the_existing_railroad()
    assert reader.window.workspace.view.phases.isHidden()
    reader.add_the_crossover()
    reader.respace()
    reader.pick_phase("Phase 1")
    blocks = {
        round(route.length_ft) for route in reader.analysis().routes.of(reader.signal("36-1").id)
    }
    assert blocks == {2_297}
    reader.export_the_job()
    job = load(tmp_path / "job.wayside")
    assert [len(at_phase(job, name).turnouts) for name in phase_names(job)] == [0, 2, 2]
    places = [feet_of_signals(job, name)["36-2"] for name in phase_names(job)]
    assert places[0] == places[1] != places[2] == 17_424  # 3.3 miles
    index = PdfReader(tmp_path / "job-65.pdf").pages[1].extract_text()
    assert all(title in index for title in ("STAGING", "CUTOVER LIST", "MATERIALS LIST"))
    page = " ".join((manual_folder() / "phases.md").read_text(encoding="utf-8").split())
    assert "2,297 ft" in page
    first_step = {"Example Railroad", "Tutorial", "0 15R", "8", "79/50", "0"}
    assert [t for t in reader.typed if f"`{t}`" not in page and t not in first_step] == []


def test_a_drag_happens_in_the_phase_in_view_and_undo_goes_back_to_it(on_job):
    session, document = on_job.session, on_job.window.document
    on_job.press("Alt+PgUp")
    assert (shown_phase(session.committed), document.is_modified) == ("1", False)
    assert (session.undo_name, "T" in on_job.analysis().chart.columns) == (None, False)
    on_job.look_at(22_000, 32_000)
    on_job.begin_drag("C")
    on_job.drag(-1_000)
    on_job.end_drag()
    on_job.pick_phase("Existing")
    on_job.press("Ctrl+S")
    existing, first, second = (feet_of_signals(load(session.path), n) for n in ("existing", *"12"))
    assert (existing["C"], second["T"]) == (27_000, 31_000)
    assert first["C"] == second["C"] == pytest.approx(26_000, abs=100)
    on_job.press("Ctrl+Z")
    assert on_job.window.workspace.view.phases.currentText() == "Phase 1"
    assert (feet_of_signals(session.committed, "1")["C"], document.is_modified) == (27_000, True)


def test_a_phase_that_was_analyzed_ahead_still_follows_a_later_edit(on_job, qtbot):
    qtbot.waitUntil(lambda: on_job.window.background.is_idle)
    on_job.pick_phase("Existing")
    on_job.session.apply("Move", move("D", 30_000)(on_job.session.committed))
    for phase in ("Phase 2", "Phase 1", "Whole job"):
        on_job.pick_phase(phase)
        shown, full = on_job.analysis(), analyze(on_job.session.committed)
        assert shown.findings == full.findings
        assert build_table(shown, "braking") == build_table(full, "braking")


def test_the_work_of_other_phases_shows_faintly_and_cannot_be_picked(on_job):
    on_job.pick_phase("Phase 1")
    work = work_around(on_job.session.committed)
    assert (work.own, [ids for _, ids in work.others]) == ({"B"}, [{"B"}, {"T"}])
    on_job.look_at(29_000, 33_000)
    on_job.analysis()
    shown = on_job.canvas.grab().toImage()
    on_job.window.workspace.view.layer_actions["Work of other phases"].setChecked(False)
    assert on_job.canvas.grab().toImage() != shown
    assert "T" not in on_job.canvas.scene.figures


def test_phases_are_renamed_reordered_and_merged_as_one_step(on_job, qtbot):
    before = on_job.session.committed

    def manage(dialog):
        first = dialog.listing.visualItemRect(dialog.listing.topLevelItem(1))
        QTest.mouseClick(dialog.listing.viewport(), LEFT, pos=first.center())
        qtbot.waitUntil(lambda: dialog.name.text() == "1")
        dialog.name.selectAll()
        QTest.keyClicks(dialog.name, "future")
        QTest.mouseClick(dialog.commands["Move Down"], LEFT)
        assert phase_names(dialog.design) == ("existing", "1", "2")
        dialog.name.selectAll()
        QTest.keyClicks(dialog.name, "A")
        QTest.mouseClick(dialog.commands["Move Down"], LEFT)
        assert phase_names(dialog.design) == ("existing", "2", "A")
        for command in ("Move Up", "Merge with Next"):
            QTest.mouseClick(dialog.commands[command], LEFT)
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    on_job.choose("Phases", manage)
    assert phase_names(on_job.session.committed) == ("existing", "A")
    assert on_job.session.committed.signals == before.signals
    on_job.press("Ctrl+Z")
    assert on_job.session.committed == before


def test_a_selection_is_given_to_other_phases_and_brought_back(on_job):
    def choose(built, removed):
        def answer(dialog):
            dialog.built.setCurrentText(built)
            dialog.removed.setCurrentText(removed)
            QTest.mouseClick(dialog.ok_button, LEFT)

        on_job.session.select(["D"])
        on_job.choose("Phases of Selection", answer)
        job = on_job.session.committed
        return ["D" in at_phase(job, name).by_id for name in phase_names(job)]

    on_job.pick_phase("Phase 1")
    assert choose("Phase 1", "Phase 2") == [False, True, False]
    assert choose("Existing", "Never") == [True, True, True]

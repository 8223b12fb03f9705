"""Saving, recovery and other people's changes, without the window around them."""

import errno
import os
from pathlib import Path
from types import SimpleNamespace

import pytest
from PySide6.QtWidgets import QWidget

from app.document import Document
from app.file_commands import FileCommands
from app.notices import Notices
from app.recovery import Autosave
from model.storage.file import load, save
from tests.app.plain_line import plain_line
from widgets.session import Session

MINE, THEIRS = plain_line(21_000), plain_line(25_000)


@pytest.fixture
def start(qtbot, preferences, user):
    editors = []

    def start(path=None, edit=None):
        parent, session = QWidget(), Session(plain_line())
        document = Document(session)
        autosave = Autosave(document, preferences.recovery_folder)
        files = FileCommands(parent, document, autosave, preferences)
        notices = Notices(document, autosave, files)
        editors.append(editor := SimpleNamespace(**locals()))
        files.open(path) if path else files.new()
        if edit:
            session.apply("Move", edit)
        return editor

    yield start
    for editor in editors:
        editor.autosave.stop()
        editor.document.close()


def copies(preferences):
    return list(preferences.recovery_folder.glob("*.wayside"))


def die(editor):
    """Leave the copy behind, and let go of the locks as a dead process does."""
    assert editor.autosave.save_now()
    editor.autosave.stop()
    editor.document.close()


def test_undoing_to_the_saved_state_leaves_nothing_to_save(start, design_file, user):
    editor = start(design_file, MINE)
    assert editor.document.is_modified
    editor.session.undo()
    assert editor.files.close()
    assert user.questions == []


@pytest.mark.parametrize(
    ("answer", "closes", "on_disk"),
    [("Save", True, MINE), ("Discard", True, plain_line()), ("Cancel", False, plain_line())],
)
def test_closing_asks_about_changes(start, design_file, user, answer, closes, on_disk):
    editor = start(design_file, MINE)
    user.answers = [answer]
    assert editor.files.close() is closes
    assert editor.document.is_open is not closes
    assert load(design_file) == on_disk


def test_saving_during_a_drag_saves_the_design_and_not_the_preview(start, design_file):
    editor = start(design_file, MINE)
    editor.session.preview(THEIRS)
    editor.files.save()
    assert load(design_file) == MINE


def test_save_as_adds_the_suffix_and_asks_before_that_replaces_a_file(start, design_file, user):
    editor = start(edit=MINE)
    user.names, user.answers = [design_file.with_suffix("")] * 2, ["Cancel", "Replace"]
    assert not editor.files.save()
    assert load(design_file) == plain_line()
    assert editor.files.save()
    assert load(design_file) == MINE


def test_a_full_disk_is_reported_and_loses_nothing(start, design_file, user, monkeypatch, qtbot):
    editor = start(design_file, MINE)

    def full(handle):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    user.answers = ["Save"]
    assert not editor.files.close()
    assert "was not saved" in user.problems[0]
    assert "No space left" in user.problems[0]
    assert load(design_file) == plain_line()
    assert editor.document.is_modified
    qtbot.waitUntil(lambda: "No recovery copy" in editor.notices.unprotected.label.text())


def test_a_read_only_file_is_reported_and_a_recovery_copy_is_kept(
    start, design_file, user, preferences
):
    editor = start(design_file, MINE)
    design_file.chmod(0o444)
    assert not editor.files.save()
    assert "read-only" in user.problems[0]
    assert [load(copy) for copy in copies(preferences)] == [MINE]


def test_a_read_only_folder_is_reported_and_save_as_works(
    start, design_file, user, monkeypatch, tmp_path
):
    (folder := tmp_path.resolve() / "issued").mkdir()
    path = design_file.replace(folder / design_file.name)
    folder.chmod(0o555)
    if os.access(folder, os.W_OK):  # root and Windows take no notice of a folder's mode
        touch = Path.touch

        def refuse(file, **options):
            if file.parent == folder:
                raise PermissionError(errno.EACCES, "Permission denied")
            touch(file, **options)

        monkeypatch.setattr(Path, "touch", refuse)
    editor = start(path, MINE)
    assert not editor.document.open_elsewhere
    assert not editor.files.save()
    assert "the folder is read-only" in user.problems[0]
    assert load(path) == plain_line()
    assert editor.document.is_modified
    user.names = [design_file]
    assert editor.files.save_as()
    assert load(design_file) == MINE
    folder.chmod(0o755)


def test_the_drafts_of_killed_saves_are_cleared_away(start, design_file, preferences):
    preferences.recovery_folder.mkdir(parents=True)
    left = design_file.with_name(".line.wayside.0123abcd.tmp")
    left_by_autosave = preferences.recovery_folder / ".f00d.wayside.0123abcd.tmp"
    of_another_file = design_file.with_name(".other.wayside.0123abcd.tmp")
    not_a_draft = design_file.with_name(".line.wayside.mine.tmp")
    for path in (left, left_by_autosave, of_another_file, not_a_draft):
        path.touch()
        os.utime(path, (1e9, 1e9))
    (under_way := design_file.with_name(".line.wayside.4567abcd.tmp")).touch()
    start(design_file).files.offer_recovery()
    assert set(design_file.parent.rglob("*.tmp")) == {of_another_file, not_a_draft, under_way}


def test_a_file_that_cannot_be_opened_leaves_the_open_design(start, design_file, user):
    editor = start(edit=MINE)
    design_file.write_bytes(design_file.read_bytes()[:500])
    user.answers = ["Discard"]
    assert not editor.files.open(design_file)
    assert "cut off" in user.problems[0]
    assert editor.session.design == MINE


def test_a_change_on_disk_is_noticed_and_reloading_can_be_undone(start, design_file, qtbot):
    editor = start(design_file, MINE)
    save(THEIRS, design_file)
    qtbot.waitUntil(lambda: "changed on disk" in editor.notices.changed.label.text())
    editor.notices.changed.buttons["Reload"].click()
    assert editor.session.design == THEIRS
    assert not editor.document.is_modified
    assert editor.notices.changed.isHidden()
    editor.session.undo()
    assert editor.session.design == MINE
    assert editor.document.is_modified


def test_saving_never_silently_overwrites_a_change_on_disk(start, design_file, user):
    editor = start(design_file, MINE)
    save(THEIRS, design_file)
    user.answers = ["Cancel", "Overwrite"]
    assert not editor.files.save()
    assert load(design_file) == THEIRS
    assert editor.files.save()
    assert load(design_file) == MINE


def test_overwriting_keeps_their_file_and_save_as_asks_too(start, design_file, user):
    editor = start(design_file, MINE)
    save(THEIRS, design_file)
    user.names, user.answers = [design_file], ["Overwrite"]
    assert editor.files.save_as()
    assert (user.answers, load(design_file), load(f"{design_file}.bak")) == ([], MINE, THEIRS)


def test_a_save_by_another_while_the_question_is_open_is_not_lost(
    start, design_file, user, monkeypatch
):
    editor, newest = start(design_file, MINE), plain_line(12_345)
    save(THEIRS, design_file)
    monkeypatch.setattr(
        "app.file_commands.ask", lambda *_: save(newest, design_file) or "Overwrite"
    )
    assert not editor.files.save()
    assert "changed by someone else" in user.problems[0]
    assert (load(design_file), editor.document.is_modified) == (newest, True)


def test_a_design_whose_file_is_deleted_counts_as_unsaved(start, design_file, user):
    editor = start(design_file)
    design_file.unlink()
    user.answers = ["Save"]
    assert editor.files.close()
    assert load(design_file) == plain_line()


def test_a_file_open_elsewhere_is_noticed_until_it_is_closed_there(start, design_file, user):
    first, second = start(design_file), start(design_file, MINE)
    assert (first.document.open_elsewhere, second.document.open_elsewhere) == (False, True)
    assert not second.notices.elsewhere.isHidden()
    user.answers = ["Cancel"]
    assert not second.files.save()
    first.files.close()
    assert second.files.save()
    assert second.notices.elsewhere.isHidden()


def test_an_untitled_design_is_autosaved_until_it_is_saved(
    start, preferences, user, tmp_path, qtbot
):
    editor = start(edit=MINE)
    qtbot.waitUntil(lambda: [load(copy) for copy in copies(preferences)] == [MINE])
    assert not start().files.offer_recovery(), "a running editor's copy is not offered"
    user.names = [tmp_path / "new.wayside"]
    editor.files.save()
    qtbot.waitUntil(lambda: not copies(preferences))


def test_recovered_work_is_unsaved_protected_and_tied_to_its_file(
    start, design_file, preferences, user
):
    die(start(design_file, MINE))
    editor = start()
    user.answers = ["Later", "Recover"]
    editor.files.offer_recovery()
    assert editor.session.design != MINE
    editor.files.offer_recovery()
    assert (editor.session.design, editor.document.path) == (MINE, design_file)
    assert editor.document.is_modified
    assert [load(copy) for copy in copies(preferences)] == [MINE]
    assert load(design_file) == plain_line()


def test_recovery_notices_that_the_file_has_changed_since(start, design_file, user):
    die(start(design_file, MINE))
    save(THEIRS, design_file)
    editor = start()
    user.answers = ["Recover"]
    editor.files.offer_recovery()
    assert editor.document.changed_on_disk


def test_a_copy_that_adds_nothing_is_not_offered(start, design_file, preferences):
    die(start(design_file, MINE))
    save(MINE, design_file)
    assert not start().files.offer_recovery()
    assert not copies(preferences)


def test_a_damaged_copy_is_reported_once_and_kept(start, preferences, user):
    die(start(edit=MINE))
    (copy,) = copies(preferences)
    copy.write_bytes(damaged := copy.read_bytes()[:900])
    editor = start()
    assert editor.files.offer_recovery()
    assert "cannot be read" in user.problems[0]
    assert copy.with_suffix(".unreadable").read_bytes() == damaged
    assert not editor.files.offer_recovery()


def test_a_copy_without_its_note_is_recovered_as_untitled(start, design_file, preferences, user):
    die(start(design_file, MINE))
    copies(preferences)[0].with_suffix(".json").write_text("{")
    editor = start()
    user.answers = ["Recover"]
    editor.files.offer_recovery()
    assert (editor.session.design, editor.document.path) == (MINE, None)

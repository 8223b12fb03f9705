"""New, open, save and recover, with the questions that keep work from being lost."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from app.document import Document
from app.preferences import Preferences
from app.recovery import AbandonedCopy, Autosave, abandoned_copies
from model.design import empty_design
from model.errors import InputError
from model.standards.library import DEFAULT_STANDARD, built_in
from model.storage.atomic import ABSENT, fingerprint
from model.storage.file import SUFFIX
from widgets.messages import ask, show_problem
from widgets.session import Session

_FILTER = f"Wayside designs (*{SUFFIX});;All files (*)"


class FileCommands:
    """The commands of the File menu. Each returns whether it was carried out."""

    def __init__(
        self, window: QWidget, document: Document, autosave: Autosave, preferences: Preferences
    ) -> None:
        self._window = window
        self._document = document
        self._autosave = autosave
        self._preferences = preferences

    def new(self, standard: str = DEFAULT_STANDARD) -> bool:
        """Start an empty design under a built-in standard. Return False if the user cancels."""
        if not self.confirm_close():
            return False
        self._document.start(empty_design(built_in(standard)))
        return True

    def open_example(self, key: str) -> bool:
        from model.examples import load_example

        if not self.confirm_close():
            return False
        self._document.start(load_example(key), key)
        return True

    def import_tables(self, paths: Sequence[Path] = ()) -> bool:
        """Import into a new design. The open one stays until there is one to take its place."""
        from widgets.dialogs.importing.import_commands import import_files

        scratch = Session(empty_design(built_in()))
        if not self.confirm_close() or not import_files(scratch, self._window, paths):
            return False
        self._document.start(scratch.committed, unsaved=True)
        return True

    def choose_design(self) -> Path | None:
        """Ask which design to open."""
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", str(self._folder()), _FILTER)
        return Path(name) if name else None

    def open(self, path: Path) -> bool:
        """Open a design's file, and return whether it was opened."""
        if not self.confirm_close():
            return False
        try:
            self._document.open(path)
        except (InputError, OSError) as error:
            show_problem(self._window, f"{path.name} could not be opened.", error)
            return False
        self._preferences.add_recent(path.resolve())
        return True

    def reload(self) -> bool:
        """Read the file again. Undo brings back what was here."""
        try:
            self._document.reload()
        except (InputError, OSError) as error:
            show_problem(self._window, "The file could not be read again.", error)
            return False
        return True

    def save(self) -> bool:
        """Save the design, asking for a file if it has none. Return whether it was saved."""
        document = self._document
        self._finish_typing()
        if document.path is None:
            return self.save_as()
        return self._write(document.path)

    def save_as(self) -> bool:
        self._finish_typing()
        proposed = self._document.path or self._folder() / f"{self._document.name}{SUFFIX}"
        name, _ = QFileDialog.getSaveFileName(self._window, "Save As", str(proposed), _FILTER)
        if not name:
            return False
        path = Path(name)
        if path.suffix.lower() != SUFFIX:
            path = path.with_name(path.name + SUFFIX)
            question = f"{path.name} already exists."  # the dialog only asked of the name as typed
            if path.exists() and ask(self._window, question, ["Replace", "Cancel"]) != "Replace":
                return False
        return self._write(path)

    def close(self) -> bool:
        """Close the design. Return False if the user cancels."""
        if not self.confirm_close():
            return False
        self._document.close()
        return True

    def confirm_close(self) -> bool:
        """Offer to save any changes, and return whether the design may be closed."""
        document = self._document
        self._finish_typing()
        document.check_disk()
        if not document.is_modified:
            return True
        question = f"Save the changes to {document.name}?"
        answer = ask(self._window, question, ["Save", "Discard", "Cancel"])
        return self.save() if answer == "Save" else answer == "Discard"

    def offer_recovery(self) -> bool:
        """Offer each copy left by an editor that died. False if there was none."""
        found = False
        for copy in abandoned_copies(self._preferences.recovery_folder):
            found = True
            if self._offer(copy):
                break
        return found

    def _offer(self, copy: AbandonedCopy) -> bool:
        """Ask what to do with one recovery copy, and return whether it was recovered."""
        origin, design = copy.origin, copy.design
        if design is None:
            headline = f"The recovery copy of {origin.name} cannot be read."
            kept = f"It is kept as {copy.set_aside()}. The design's own file was not touched."
            show_problem(self._window, headline, InputError(copy.problem, kept))
            return False
        question = (
            f"Wayside closed with unsaved work on {origin.path or origin.name}.\n\n"
            f"A copy from {copy.written:%B %d at %H:%M} has been checked and is whole. "
            f"Tracks: {len(design.tracks)}. Turnouts: {len(design.turnouts)}. "
            f"Signals: {len(design.signals)}."
        )
        answer = ask(self._window, question, ["Recover", "Discard", "Later"])
        if answer == "Discard":
            copy.discard()
        if answer != "Recover" or not self.confirm_close():
            return False
        path = Path(origin.path) if origin.path else None
        self._document.resume(design, origin.name, path, origin.fingerprint)
        if self._autosave.save_now():  # the old copy goes only once there is a new one
            copy.discard()
        return True

    def _write(self, path: Path) -> bool:
        """Save to that path, first asking if another writer has changed it or has it open."""
        document = self._document
        found = fingerprint(path)  # before any question, so that a save during one is not lost
        if path.resolve() == document.path and found not in (ABSENT, document.session.fingerprint):
            question = (
                f"{path.name} has been changed by someone else since you opened or saved it. "
                "Overwriting it takes their changes out, and keeps their file as a backup."
            )
            answer = ask(self._window, question, ["Save As…", "Overwrite", "Cancel"])
            if answer != "Overwrite":
                return answer != "Cancel" and self.save_as()
        if document.is_open_elsewhere(path):
            question = (
                f"{path.name} is open in another Wayside window, here or on another computer. "
                "If both save it, one will overwrite the other."
            )
            answer = ask(self._window, question, ["Save As…", "Save Anyway", "Cancel"])
            if answer != "Save Anyway":
                return answer != "Cancel" and self.save_as()
        try:
            backup = document.save(path, replacing=found)
        except (InputError, OSError) as error:
            self._autosave.save_now()
            headline = (
                f"{path.name} was not saved. The file on disk is as it was, and your work is "
                "still open: use Save As to put it somewhere else."
            )
            show_problem(self._window, headline, error)
            return False
        self._preferences.add_recent(path.resolve())
        kept = f". The old file is kept as {backup.name}" if backup else ""
        document.session.message.emit(f"Saved {path}{kept}")
        return True

    def _finish_typing(self) -> None:
        """Make the focused field apply what was typed in it."""
        if (focused := QApplication.focusWidget()) is not None:
            focused.clearFocus()
            focused.setFocus()

    def _folder(self) -> Path:
        """Return the folder in which file dialogs open."""
        documents = QStandardPaths.StandardLocation.DocumentsLocation
        recent = [path.parent for path in self._preferences.recent[:1]]
        usual = (*recent, Path(QStandardPaths.writableLocation(documents)))
        return next((folder for folder in usual if folder.is_dir()), Path.home())

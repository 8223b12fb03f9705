"""Recovery copies of unsaved work: writing them, and finding those that a crash left.

A copy is `KEY.wayside`, an ordinary design. `KEY.json` says where it came from, and `KEY.lock` is
held by the editor that is writing it.
"""

import os
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import msgspec
from PySide6.QtCore import QLockFile, QObject, Qt, QTimer, Signal

from app.document import UNTITLED, Document, process_lock
from model.design import Design
from model.errors import InputError
from model.storage.atomic import discard_left_drafts, write_bytes
from model.storage.file import load, save

AUTOSAVE_MS = 2000


class Origin(msgspec.Struct, frozen=True):
    """The name, path and fingerprint of the file that a recovery copy came from."""

    name: str = UNTITLED
    path: str = ""
    fingerprint: str = ""


def _remove(copy: Path) -> None:
    with suppress(OSError):
        copy.unlink(missing_ok=True)
        copy.with_suffix(".json").unlink(missing_ok=True)


class Autosave(QObject):
    """Keeps a recovery copy for as long as the document has unsaved changes."""

    problem_changed = Signal()
    _written = Signal(object)

    def __init__(self, document: Document, folder: Path) -> None:
        super().__init__(document)
        self.problem = ""
        self._stopped = False
        self._document = document
        self._copy = folder / f"{os.urandom(16).hex()}.wayside"
        self._lock = process_lock(self._copy.with_suffix(".lock"))
        # One thread, so that writes and removals happen in the order asked.
        self._pool = ThreadPoolExecutor(1, "autosave")
        self._timer = QTimer(self, singleShot=True, interval=AUTOSAVE_MS)
        self._timer.timeout.connect(self._submit)
        self._written.connect(self._note_outcome, Qt.ConnectionType.QueuedConnection)
        document.changed.connect(self._on_changed)

    def save_now(self) -> Path | None:
        """Write the copy and return its path, or None if it is not needed or cannot be written."""
        return self._copy if self._document.is_modified and not self._submit().result() else None

    def stop(self) -> None:
        self._stopped = True
        self._timer.stop()
        self._pool.shutdown()
        self._lock.unlock()

    def _on_changed(self) -> None:
        if self._stopped:
            return
        if not self._document.is_modified:
            self._timer.stop()
            self._pool.submit(_remove, self._copy)
        elif not self._timer.isActive():  # steady editing must not put it off
            self._timer.start()

    def _submit(self) -> Future[str]:
        """Queue the writing of a recovery copy. The future gives the problem, or a blank."""
        document = self._document
        origin = Origin(document.name, str(document.path or ""), document.session.fingerprint)
        future = self._pool.submit(self._write, document.session.committed, origin)
        future.add_done_callback(self._written.emit)
        return future

    def _write(self, design: Design, origin: Origin) -> str:
        """Write the copy and its origin. Return the problem, or a blank if there was none."""
        try:
            self._copy.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            note = self._copy.with_suffix(".json")
            if _read_origin(note) != origin:
                note.unlink(missing_ok=True)  # never pair one design with another's file
            save(design, self._copy)
            if not note.exists():
                write_bytes(note, msgspec.json.encode(origin))
        except (OSError, InputError) as error:
            return str(error)
        return ""

    def _note_outcome(self, future: Future[str]) -> None:
        if future.result() != self.problem:
            self.problem = future.result()
            self.problem_changed.emit()


@dataclass(frozen=True)
class AbandonedCopy:
    """A recovery copy that no running editor owns. `design` is None if it is unreadable."""

    file: Path
    origin: Origin
    written: datetime
    design: Design | None
    problem: str = ""

    def discard(self) -> None:
        _remove(self.file)

    def set_aside(self) -> Path:
        """Rename it so that it is kept but not offered again, and return its new path."""
        kept = self.file.replace(self.file.with_suffix(".unreadable"))
        self.discard()
        return kept


def abandoned_copies(folder: Path) -> Iterator[AbandonedCopy]:
    """Yield the recovery copies that no running editor owns, newest first.

    Each is locked while the caller has it, so that no other editor offers it.
    """
    discard_left_drafts(folder)
    dated = []
    for file in folder.glob("*.wayside"):
        with suppress(OSError):
            dated.append((datetime.fromtimestamp(file.stat().st_mtime), file))
    for written, file in sorted(dated, reverse=True):
        lock: QLockFile = process_lock(file.with_suffix(".lock"))
        if not lock.tryLock(0):
            continue
        try:
            if file.exists() and (copy := _examine(file, written)):
                yield copy
        finally:
            lock.unlock()


def _examine(file: Path, written: datetime) -> AbandonedCopy | None:
    """Read a recovery copy. If its work was saved after all, delete it and return None."""
    origin = _read_origin(file.with_suffix(".json")) or Origin()
    try:
        design = load(file)
    except InputError as error:
        return AbandonedCopy(file, origin, written, None, str(error))
    with suppress(InputError):
        if origin.path and load(Path(origin.path)) == design:
            _remove(file)  # it was saved after all
            return None
    return AbandonedCopy(file, origin, written, design)


def _read_origin(note: Path) -> Origin | None:
    try:
        return msgspec.json.decode(note.read_bytes(), type=Origin)
    except (OSError, msgspec.DecodeError):
        return None

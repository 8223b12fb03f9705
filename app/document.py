"""The open design's file: unsaved changes, the lock, and changes made by others."""

from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QLockFile, QObject, QTimer, Signal

from model.design import Design
from model.phases import at_phase_of, same_job
from model.storage.atomic import (
    ABSENT,
    discard_left_drafts,
    fingerprint,
    fingerprint_of,
    write_files,
)
from model.storage.file import checked_bytes, read
from widgets.session import Session

UNTITLED = "Untitled"
_SETTLE_MS = 300  # other programs write a file in several steps


def process_lock(path: Path) -> QLockFile:
    """Return a lock that goes stale only when its process ends."""
    lock = QLockFile(str(path))
    lock.setStaleLockTime(0)
    return lock


def _lock_for(design_path: Path) -> QLockFile:
    return process_lock(design_path.with_name(f".{design_path.name}.lock"))


class Document(QObject):
    """Opens and saves a session's design, and locks and watches its file."""

    changed = Signal()  # its name, or any of its states

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session = session
        self.is_open = False
        self.name = UNTITLED
        self.changed_on_disk = False
        self.file_is_gone = False
        self.open_elsewhere = False
        self._saved: Design | None = session.committed
        self._lock: QLockFile | None = None
        self._watcher = QFileSystemWatcher(self)
        settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        settle.timeout.connect(self.check_disk)
        self._watcher.fileChanged.connect(lambda _: settle.start())
        session.history_changed.connect(self.changed)

    @property
    def path(self) -> Path | None:
        return self.session.path

    @property
    def is_modified(self) -> bool:
        """Whether the design differs from its file, or that file is gone."""
        saved, design = self._saved, self.session.committed
        return self.is_open and (self.file_is_gone or saved is None or not same_job(design, saved))

    def start(self, design: Design, name: str = UNTITLED, *, unsaved: bool = False) -> None:
        """Begin on a design that has no file."""
        self._replace(design, None if unsaved else design, name, None, "")

    def open(self, path: Path) -> None:
        path = path.resolve()
        design, known = read(path)
        self._replace(design, design, path.stem, path, known)

    def reload(self) -> None:
        """Read the file again, as an edit that can be undone."""
        if (path := self.path) is not None:
            design, known = read(path)
            self._saved = design
            self._attach(path, known)
            self.session.apply("Reload from disk", at_phase_of(design, self.session.committed))
            self.changed.emit()

    def resume(self, design: Design, name: str, path: Path | None, known: str) -> None:
        """Go on with recovered work, which is unsaved."""
        self._replace(design, None, name, path, known)

    def save(self, path: Path, replacing: str | None = None) -> Path | None:
        """Write the design. If this raises, nothing has changed, here or on disk.

        Raises FileChanged unless the file is as it was last read here, or is absent, or has the
        fingerprint `replacing`, which the user agreed to overwrite. Returns the backup that is
        then made of the other writer's file.
        """
        path, design = path.resolve(), self.session.committed
        known = self.session.fingerprint if path == self.path else ABSENT
        expected = known if replacing is None else replacing
        data = checked_bytes(design, path)
        kept = write_files({path: data}, as_read={path: expected}, keep=lambda _: expected != known)
        self._saved, self.name = design, path.stem
        self._attach(path, fingerprint_of(data))
        self.changed.emit()
        return kept.get(path)

    def close(self) -> None:
        self.is_open = False
        self._attach(None, "")
        self.changed.emit()

    def is_open_elsewhere(self, path: Path) -> bool:
        """Return whether another editor holds that file's lock."""
        if path.resolve() == self.path:
            self.check_disk()
            return self.open_elsewhere
        lock = _lock_for(path.resolve())
        if lock.tryLock(0):
            lock.unlock()
        return lock.error() == QLockFile.LockError.LockFailedError

    def check_disk(self) -> None:
        """Look at the file and its lock again, and emit `changed` if their state has changed."""
        before = (self.changed_on_disk, self.file_is_gone, self.open_elsewhere)
        self._look_at_disk()
        if before != (self.changed_on_disk, self.file_is_gone, self.open_elsewhere):
            self.changed.emit()

    def take_over(self) -> None:
        """Take the lock from another editor, which may have died on another computer."""
        if self._lock is not None and self.open_elsewhere:
            self._lock.removeStaleLockFile()
            self.check_disk()

    def _replace(
        self, design: Design, saved: Design | None, name: str, path: Path | None, known: str
    ) -> None:
        """Start the session on another design. `saved` is what its file holds, if anything."""
        self.is_open, self._saved, self.name = True, saved, name
        self._attach(path, known)
        self.session.reset(design)

    def _attach(self, path: Path | None, known: str) -> None:
        """Lock and watch this file in place of the last. `known` is its fingerprint."""
        if path != self.path:
            if self._lock is not None:
                self._lock.unlock()
            self._lock = None if path is None else _lock_for(path)
        if path is not None:
            discard_left_drafts(path.parent, path.name)
        if self._watcher.files():
            self._watcher.removePaths(self._watcher.files())
        self.session.path, self.session.fingerprint = path, known
        self._look_at_disk()

    def _look_at_disk(self) -> None:
        if self.path is None or self._lock is None:
            self.changed_on_disk = self.file_is_gone = self.open_elsewhere = False
            return
        found = fingerprint(self.path)
        self.changed_on_disk, self.file_is_gone = found != self.session.fingerprint, not found
        # A read-only folder takes no lock, and needs none.
        held = self._lock.isLocked() or self._lock.tryLock(0)
        self.open_elsewhere = not held and self._lock.error() == QLockFile.LockError.LockFailedError
        if not self._watcher.files() and found:
            self._watcher.addPath(str(self.path))  # replacing a file ends the watch on it

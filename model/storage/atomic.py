"""All-or-nothing writing: a kill, a full disk or a second writer leaves the old file whole."""

import errno
import hashlib
import os
import re
import secrets
import shutil
import stat
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

from model.errors import InputError
from model.storage.locks import LOCK_NAME, folder_lock

# On Windows a virus scanner or an indexer holds a file for a moment after each change.
_RETRY_PAUSES_S = (0.05, 0.1, 0.2, 0.4, 0.8) if os.name == "nt" else ()
_NAME_LETTERS = 40
_DRAFT_SUFFIX = ".wayside-tmp"
# Earlier releases named their drafts so and took no lock, so a young one may be in use.
_UNLOCKED_DRAFT = re.compile(r"\.(.+)\.[0-9a-f]{8}\.tmp")
_ABANDONED_AFTER_S = 60

ABSENT = ""  # the fingerprint of a file that is not there


class FileChanged(InputError):
    """A file is no longer as its writer read it."""


def fingerprint_of(data: bytes) -> str:
    """Return a hash of a file's content. Times are unreliable on shared drives."""
    return hashlib.sha256(data).hexdigest()


def fingerprint(path: Path) -> str:
    """Return the fingerprint of the file, or ABSENT if it cannot be read."""
    try:
        return fingerprint_of(path.read_bytes()) if path.is_file() else ABSENT
    except OSError:
        return ABSENT


def write_bytes(path: Path, data: bytes) -> None:
    """Write one file completely, or leave the old one as it was."""
    write_files({path: data})


def write_files(
    contents: Mapping[Path, bytes],
    *,
    as_read: Mapping[Path, str] | None = None,
    keep: Callable[[Path], bool] | None = None,
) -> dict[Path, Path]:
    """Write all the files or none, and return the backup of each old file that was kept.

    The files take their places in the order given, so one that records the others goes last.
    Raises FileChanged unless each file in `as_read` still has that fingerprint. An old file with
    other content is first copied to a `.bak` file beside it, if `keep` says so.
    """
    as_read = as_read or {}
    _check_as_read(as_read)  # before any folder is made
    for path in contents:
        with _as_input_error(path):
            _refuse_unless_replaceable(path, _target(path))
    folders = {_target(path).parent: path for path in (*as_read, *contents)}
    with ExitStack() as locks:
        for folder, path in sorted(folders.items()):  # one order for all, or two could deadlock
            with _as_input_error(path):
                folder.mkdir(parents=True, exist_ok=True)
                with _read_only_as_input_error(path):
                    locks.enter_context(folder_lock(folder))
            _discard_drafts(folder)
        _check_as_read(as_read)
        kept, backups = {}, {}
        for path, data in contents.items():
            with _as_input_error(path):
                if keep and path.is_file() and (old := path.read_bytes()) != data and keep(path):
                    kept[path] = _backup_path(path, old)
                    if not kept[path].exists():
                        backups[kept[path]] = old
        _replace_all({**backups, **contents})
    return kept


def kept_notices(kept: Mapping[Path, Path]) -> list[str]:
    """Return a warning for each old file that `write_files` kept."""
    return [
        f"Warning: {path} was replaced. The old file is kept as {backup}."
        for path, backup in kept.items()
    ]


def discard_left_drafts(folder: Path, name: str | None = None) -> None:
    """Remove the temporary files of killed writers, unless a writer is at work in the folder.

    Of an earlier release's drafts, only those of the file with this name go, if one is given.
    """
    with suppress(OSError, InputError):
        if (folder / LOCK_NAME).exists():
            with folder_lock(folder, wait=False):
                _discard_drafts(folder)
    with suppress(OSError):
        for path in folder.glob(".*.tmp"):
            draft = _UNLOCKED_DRAFT.fullmatch(path.name)
            is_ours = draft and (name is None or draft[1] == name[:_NAME_LETTERS])
            if is_ours and time.time() - path.stat().st_mtime > _ABANDONED_AFTER_S:
                _discard(path)


def _check_as_read(as_read: Mapping[Path, str]) -> None:
    for path, known in as_read.items():
        if fingerprint(path) != known:
            raise FileChanged(
                f"{path}: it has been changed by someone else since it was read, so nothing was "
                "written. Look at it as it is now, and try again."
            )


def _discard_drafts(folder: Path) -> None:
    """Remove every draft. The caller holds the folder's lock, so none is in use."""
    with suppress(OSError):
        for path in folder.glob(f".*{_DRAFT_SUFFIX}"):
            _discard(path)


def _backup_path(path: Path, old: bytes) -> Path:
    """Return the first name that is free, or that already holds these bytes."""
    target = _target(path) if path.is_symlink() else path
    names = (f"{target.name}{f'.{n}' if n > 1 else ''}.bak" for n in count(1))
    return next(
        backup
        for backup in map(target.with_name, names)
        if not os.path.lexists(backup) or fingerprint(backup) == fingerprint_of(old)
    )


def _replace_all(contents: Mapping[Path, bytes]) -> None:
    """Write each file to a temporary one, then move them all into place or undo on failure."""
    with ExitStack() as cleanup:
        drafts = []
        for path, data in contents.items():
            target = _target(path)
            draft = _temporary_path(target)
            cleanup.callback(_discard, draft)
            with _as_input_error(path):
                with _read_only_as_input_error(path):
                    draft.touch(exist_ok=False)
                with suppress(OSError):  # it may be new, and some shares have no permissions
                    shutil.copymode(target, draft)
                draft.write_bytes(data)
                _flush(draft)
            drafts.append((path, target, draft))
        with ExitStack() as undo:
            for path, target, draft in drafts[:-1]:
                with _as_input_error(path):
                    spare = _spare_copy(target, cleanup)
                    _replace(draft, target)
                undo.callback(_put_back, spare, target)
            # After a power cut too, the last file must not be there without the others.
            for folder in {target.parent for _, target, _ in drafts[:-1]}:
                _flush_folder(folder)
            for path, target, draft in drafts[-1:]:
                with _as_input_error(path):
                    _replace(draft, target)
            undo.pop_all()
        for _, target, _ in drafts[-1:]:
            _flush_folder(target.parent)


def _target(path: Path) -> Path:
    """Return the file itself, if the path is a link."""
    return Path(os.path.realpath(path))


@contextmanager
def _read_only_as_input_error(path: Path) -> Iterator[None]:
    """Turn a permission error into an InputError that says the folder is read-only."""
    try:
        yield
    except OSError as error:
        if error.errno not in (errno.EACCES, errno.EPERM, errno.EROFS):
            raise
        raise InputError(
            f"{path}: cannot be written, since the folder is read-only. Choose another place."
        ) from error


@contextmanager
def _as_input_error(path: Path) -> Iterator[None]:
    """Turn an OSError into an InputError that names the file and a remedy."""
    try:
        yield
    except OSError as error:
        remedy = (
            "Close it in any other program, or choose another place."
            if isinstance(error, PermissionError)
            else "Check the path and the free space, or choose another place."
        )
        cause = error.strerror or str(error)
        raise InputError(f"{path}: cannot be written ({cause}). {remedy}") from error


def _temporary_path(target: Path) -> Path:
    return target.with_name(f".{target.name[:_NAME_LETTERS]}.{secrets.token_hex(4)}{_DRAFT_SUFFIX}")


def _spare_copy(target: Path, cleanup: ExitStack) -> Path | None:
    if not target.exists():
        return None
    spare = _temporary_path(target)
    cleanup.callback(_discard, spare)
    shutil.copy2(target, spare)
    return spare


def _put_back(spare: Path | None, target: Path) -> None:
    with suppress(OSError):
        if spare is None:
            target.unlink()
        else:
            _replace(spare, target)


def _discard(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _flush_folder(folder: Path) -> None:
    with suppress(OSError):  # Windows cannot open a folder, and needs no such flush
        _flush(folder, os.O_RDONLY)


def _refuse_unless_replaceable(path: Path, target: Path) -> None:
    if not target.exists():
        return
    if not target.is_file():
        raise InputError(f"{path}: this is a folder or a device. Give the name of a file.")
    if not target.stat().st_mode & stat.S_IWUSR or not os.access(target, os.W_OK):
        raise InputError(f"{path}: the file is read-only. Allow writing, or choose another name.")


def _flush(path: Path, flags: int = os.O_RDWR) -> None:
    handle = os.open(path, flags)
    try:
        os.fsync(handle)
    finally:
        os.close(handle)


def _replace(draft: Path, target: Path) -> None:
    for pause_s in _RETRY_PAUSES_S:
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause_s)
    draft.replace(target)

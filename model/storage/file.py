"""Loads and saves the .wayside file."""

import json
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import msgspec

from model.design import Design
from model.errors import InputError
from model.storage import atomic
from model.storage.canonical import lay_out
from model.storage.limits import (
    MAX_DESIGN_BYTES,
    MAX_MILES,
    MAX_NESTING,
    MAX_OBJECTS,
    MAX_POSITION,
    read_limited,
    too_large,
)
from model.storage.migrations import Document, current_version, migrate
from model.storage.stored_phases import job_document, split_phases, with_phases
from model.storage.validation import design_problems
from model.units import Position, line_origin

SUFFIX = ".wayside"
_FORMAT = "wayside"
_RESTORE = "Correct it in a text editor, or go back to an earlier copy."
_STRING = re.compile(r'"(?:[^"\\\n]++|\\.)*+"?')
_MOST_PROBLEMS = 50
_MOST_TRIES = 100
_FORMAT_FIELD = re.compile(rf'\s*\{{.*"format"\s*:\s*"{_FORMAT}"', re.DOTALL)
_MARKS_AN_OBJECT = {"{": 2, "}": 2, "[": 2, "]": 2, ",": 20, '"': 40}


def load(path: Path | str) -> Design:
    """Return the design in a file. A job in phases shows the railroad after the last phase."""
    return read(Path(path))[0]


def read(path: Path) -> tuple[Design, str]:
    """Return the design and its file's fingerprint, which a later save gives as `as_read`."""
    data = read_limited(path, MAX_DESIGN_BYTES)
    return from_bytes(data, str(path)), atomic.fingerprint_of(data)


def save(design: Design, path: Path | str, as_read: str | None = None) -> None:
    """Write the design. The old file stays unless the new one is complete and is known to open.

    With `as_read`, raises FileChanged unless the file still has that fingerprint.
    """
    expected = {} if as_read is None else {Path(path): as_read}
    atomic.write_files({Path(path): checked_bytes(design, path)}, as_read=expected)


def save_keeping_old(design: Design, path: Path, as_read: str) -> list[str]:
    """Save, keeping any file that is replaced as a backup. Return the warnings that say so."""
    contents = {path: checked_bytes(design, path)}
    kept = atomic.write_files(contents, as_read={path: as_read}, keep=lambda _: True)
    return atomic.kept_notices(kept)


def update(path: Path, change: Callable[[Design], Design]) -> Design:
    """Apply `change` to the design in the file, save it and return it.

    If another writer saves first, `change` is called again on that writer's design.
    """

    def attempt() -> Design:
        design, as_read = read(path)
        if (changed := change(design)) != design:
            save(changed, path, as_read)
        return changed

    for _ in range(_MOST_TRIES):
        with suppress(atomic.FileChanged):
            return attempt()
    return attempt()


def refuse_design_as_output(path: Path) -> None:
    """Raise InputError if the path names a design, by its ending or by what the file holds."""
    text = ""
    with suppress(InputError):
        data = read_limited(path, MAX_DESIGN_BYTES)
        if not data.startswith(b"%PDF"):
            text = data.decode(json.detect_encoding(data), "ignore")
    if path.suffix.lower() == SUFFIX or _FORMAT_FIELD.match(text):
        raise InputError(f"{path}: this file is a design. Give the output another name.")


def checked_bytes(design: Design, path: Path | str) -> bytes:
    """Return the bytes that `save` writes, having checked that they load again."""
    data = to_bytes(design)
    from_bytes(data, f"{path} was not saved")
    return data


def to_bytes(design: Design) -> bytes:
    """Return the design as the bytes of a .wayside file."""
    return document_bytes(design, _FORMAT)


def document_bytes(design: Design, format_name: str, **further: object) -> bytes:
    """Return a file of that format, with these further keys before the design's own."""
    head = {"format": format_name, "version": current_version(), **further}
    document = head | job_document(design)
    return (lay_out(document) + "\n").encode(errors="replace")


def from_bytes(data: bytes, source: str) -> Design:
    """Return the design in a file's bytes. `source` names the file in any InputError."""
    return read_document(data, source, _FORMAT)[0]


def read_document(
    data: bytes, source: str, format_name: str, *further: str
) -> tuple[Design, list[Any]]:
    """Return the design in a file of that format, and what its further keys hold."""
    if len(data) > MAX_DESIGN_BYTES:
        raise too_large(source, MAX_DESIGN_BYTES)
    try:
        document = _up_to_date(_parse(data, format_name), format_name)
        held = [document.pop(key, None) for key in further]
        return _convert(document), held
    except InputError as error:
        problems = error.problems[:_MOST_PROBLEMS]
        raise InputError(*(f"{source}: {problem}" for problem in problems)) from error


def _parse(data: bytes, format_name: str) -> Any:
    if not data.strip(b"\0 \r\n"):
        raise InputError("the file is empty. Go back to an earlier copy.")
    encoding = json.detect_encoding(data)
    if not data[:200].decode(encoding, "ignore").lstrip().startswith("{"):
        raise _wrong_format_error(format_name)
    try:
        text = data.decode(encoding)
        _check_brackets(text)
        document = json.loads(text, object_pairs_hook=_read_object)
        if "\\u" in text:
            json.dumps(document, ensure_ascii=False).encode()  # refuses half a surrogate pair
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno} is damaged ({error.msg}). {_RESTORE}") from error
    except UnicodeError as error:
        raise InputError(f"the text is cut off, damaged or not UTF-8. {_RESTORE}") from error
    except ValueError as error:
        raise InputError(f"a number has too many digits. {_RESTORE}") from error
    return document


def _check_brackets(text: str) -> None:
    """Refuse a file that is too deep, too full or cut off before anything is built from it."""
    if any(text.count(mark) > most * MAX_OBJECTS for mark, most in _MARKS_AN_OBJECT.items()):
        raise InputError(f"it has more than {MAX_OBJECTS:,} objects, the limit. Split the design.")
    depth = 0
    for bracket in re.findall(r"[][{}]", _STRING.sub("", text)):
        depth += 1 if bracket in "[{" else -1
        if depth > MAX_NESTING:
            raise InputError(f"it nests more than {MAX_NESTING} deep, the limit. {_RESTORE}")
    if depth > 0 and not text.rstrip().endswith("\n}"):
        last_line = text.rstrip().count("\n") + 1
        raise InputError(
            f"the file is cut off at line {last_line}. Copy it again, or use an earlier copy."
        )


def _read_object(pairs: list[tuple[str, Any]]) -> Document | Position:
    """Return a JSON object as a dict, or as a position if it is a line and a place on it."""
    found: Document = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the field {key!r} is given twice in one object. {_RESTORE}")
        found[key] = value
    if found.keys() == {"line", "at"} and all(type(part) is int for part in found.values()):
        if abs(found["at"]) > MAX_POSITION:
            raise InputError(f"a place is more than {MAX_MILES:,} miles along its line. {_RESTORE}")
        return line_origin(found["line"]) + int(found["at"])
    return found


def _wrong_format_error(format_name: str) -> InputError:
    if format_name != _FORMAT:
        return InputError("this is not a Wayside template. Draw > Save as Template makes one.")
    return InputError("this is not a Wayside design. For tables or LandXML, use `wayside import`.")


def _up_to_date(document: Document, format_name: str) -> Document:
    """Check a document's format and version, and return it migrated to the current version."""
    if not isinstance(document, dict) or document.pop("format", None) != format_name:
        raise _wrong_format_error(format_name)
    version = document.pop("version", None)
    if type(version) is not int or version < 1:
        raise InputError(f"the format version {version!r:.20} is not valid. {_RESTORE}")
    if version > current_version():
        raise InputError(
            f"it is in format version {version}, which is newer than this Wayside reads "
            f"({current_version()}). Install a newer Wayside."
        )
    return migrate(document, version)


def _convert(document: Document) -> Design:
    try:
        document, phases = split_phases(document)
        existing = msgspec.convert(document, Design, str_keys=True)
        if problems := design_problems(existing):
            raise InputError(*problems)
        return with_phases(existing, phases)
    except msgspec.ValidationError as error:
        newer = "unknown field" in str(error)
        remedy = "A newer Wayside may have written it: install that one." if newer else _RESTORE
        raise InputError(f"{str(error).replace('`$.', '`')}. {remedy}") from error

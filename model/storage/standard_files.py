"""Reads and writes standards in users' own files."""

from pathlib import Path

import msgspec

from model.errors import InputError
from model.standards.corrections import corrected
from model.standards.edit_marks import with_edits_marked
from model.standards.library import FOLDER, built_in, built_in_keys, parse_standard
from model.standards.standard import Standard
from model.standards.validation import standard_problems
from model.storage.atomic import write_bytes
from model.storage.limits import MAX_STANDARD_BYTES, read_limited


def load_standard(name_or_file: str) -> Standard:
    """Return the built-in standard with that key, or else the one in that TOML file."""
    path = _path_of(name_or_file)
    return built_in(path.stem) if path.parent == FOLDER else read_standard(path)


def copy_standard(name_or_file: str, destination: Path) -> None:
    """Copy a standard's file to `destination`, comments included."""
    write_bytes(destination, read_limited(_path_of(name_or_file), MAX_STANDARD_BYTES))


def read_standard(path: Path) -> Standard:
    """Return the standard in a user's TOML file, or raise InputError if it is invalid."""
    standard = parse_standard(read_limited(path, MAX_STANDARD_BYTES), path)
    if found := standard_problems(standard):
        raise InputError(*(f"{path}: {problem}" for problem in found))
    if corrected(standard):
        return standard  # an earlier version's own file, which nobody has edited
    shipped = [built_in(key) for key in built_in_keys()]
    return with_edits_marked(standard, shipped, [each.name for each in shipped])


def write_standard(standard: Standard, path: Path) -> None:
    """Write a standard as a TOML file."""
    import tomli_w

    write_bytes(path, tomli_w.dumps(msgspec.to_builtins(standard)).encode())


def _path_of(name_or_file: str) -> Path:
    key = name_or_file.strip().lower()
    if key in built_in_keys():
        return FOLDER / f"{key}.toml"
    try:
        exists = Path(name_or_file).is_file()
    except (OSError, ValueError):  # too long to be a path, or not one at all
        exists = False
    if not exists:
        raise InputError(
            f"There is no standard or file named {name_or_file!r}. "
            f"Use one of {', '.join(built_in_keys())}, or the path of a TOML file."
        )
    return Path(name_or_file)

"""The standards that ship with Wayside."""

import tomllib
from functools import cache
from pathlib import Path

import msgspec
from msgspec.structs import replace

import resources
from model.errors import InputError
from model.standards.aspects import DIVERGING
from model.standards.file_errors import form_problem
from model.standards.standard import Standard
from model.standards.validation import remember_as_valid

DEFAULT_STANDARD = "caltrain"
FOLDER = resources.ROOT / "standards"


def built_in_keys() -> list[str]:
    """Return the keys of the standards that ship with Wayside, in order."""
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


@cache
def built_in(key: str = DEFAULT_STANDARD) -> Standard:
    """Return the standard with that key that ships with Wayside."""
    path = FOLDER / f"{key}.toml"
    standard = parse_standard(path.read_bytes(), path)
    remember_as_valid(standard)  # the tests check these, so that start-up need not
    return standard


def parse_standard(data: bytes, path: Path) -> Standard:
    """Return the standard in the bytes of a TOML file. `path` names it in errors."""
    encoding = "utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
    try:
        tables = tomllib.loads(data.decode(encoding))
    except UnicodeError as error:
        raise InputError(f"{path}: this is not Unicode text. Save it as UTF-8.") from error
    except RecursionError as error:
        raise InputError(f"{path}: it is nested too deeply to be a standard.") from error
    except ValueError as error:
        raise InputError(f"{path}: this is not valid TOML: {error}. Correct that line.") from error
    try:
        standard = msgspec.convert(tables, Standard)
    except msgspec.ValidationError as error:
        raise InputError(f"{path}: {form_problem(tables, error)}") from error
    if any(aspect.next == DIVERGING for aspect in standard.aspects):
        return replace(standard, signaling=replace(standard.signaling, repeats_diverging=False))
    return standard

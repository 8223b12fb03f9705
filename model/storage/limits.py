"""Limits on the size of the files that Wayside reads. Each is far above real use."""

from pathlib import Path

from model.errors import InputError
from model.units import FEET_PER_MILE, from_feet

MEGABYTE = 2**20

MAX_DESIGN_BYTES = 32 * MEGABYTE
MAX_STANDARD_BYTES = 1 * MEGABYTE
MAX_TEXT_TABLE_BYTES = 16 * MEGABYTE
MAX_WORKBOOK_BYTES = 64 * MEGABYTE  # packed or unpacked
MAX_LANDXML_BYTES = 256 * MEGABYTE
MAX_DRAWING_BYTES = 64 * MEGABYTE

MAX_ROWS = 100_000
MAX_COLUMNS = 256
MAX_CELLS = 2_000_000
MAX_OBJECTS = 200_000
MAX_DRAWING_LINES = 2_000_000
MAX_NESTING = 32
MAX_TEXT_LENGTH = 10_000

MAX_LINES = 5_000
MAX_MILES = 5_000
MAX_POSITION = from_feet(MAX_MILES * FEET_PER_MILE)


def read_limited(path: Path, max_bytes: int) -> bytes:
    """Return a file's bytes, or raise InputError if it is too large or cannot be read."""
    check_size(path, max_bytes)
    try:
        return path.read_bytes()
    except OSError as error:
        raise unreadable(path, error) from error


def check_size(path: Path, max_bytes: int | None) -> None:
    """Raise InputError unless the path is a file of at most `max_bytes`."""
    try:
        size = path.stat().st_size
    except OSError as error:
        raise unreadable(path, error) from error
    if not path.is_file():
        raise InputError(f"{path}: this is a folder or a device. Give the name of a file.")
    if max_bytes is not None and size > max_bytes:
        raise too_large(path, max_bytes)


def too_large(path: Path | str, max_bytes: int) -> InputError:
    """Return the error for a file that is over its size limit."""
    return InputError(
        f"{path}: it holds more than {max_bytes // MEGABYTE} MB, the limit for this kind of file. "
        "Save a copy with only the part that is needed."
    )


def unreadable(path: Path, error: OSError) -> InputError:
    """Return the error for a file that is missing or cannot be read."""
    if isinstance(error, FileNotFoundError):
        return InputError(f"{path}: there is no such file. Check the name and the folder.")
    return InputError(
        f"{path}: cannot be read ({error.strerror or error}). "
        "Close it in any other program, and check its permissions."
    )

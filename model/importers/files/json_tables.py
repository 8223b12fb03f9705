"""A table as `wayside table` writes it in JSON: a list with one object for each row."""

from pathlib import Path

import msgspec

from model.errors import InputError
from model.importers.files.encodings import decode
from model.importers.files.grid import Grid, check_limits
from model.importers.recognition.mapping import table_named
from model.importers.tables import TABLES
from model.storage.limits import MAX_TEXT_TABLE_BYTES, read_limited


def read_json_table(path: Path, encoding: str | None, warnings: list[str]) -> Grid:
    """Return the file as a grid. The keys are row 1, so rows are numbered as its lines are."""
    text = decode(read_limited(path, MAX_TEXT_TABLE_BYTES), str(path), encoding, warnings)
    check_limits(str(path), text.count("{"), 0, text.count(":"))
    try:
        objects = msgspec.json.decode(text, type=list[dict[str, str | int | float | bool | None]])
    except msgspec.DecodeError as error:
        raise InputError(
            f"{path}: this is not a list of rows ({error!s:.100}). "
            "Give a table as `wayside table --input` writes it."
        ) from error
    headings = list(dict.fromkeys(key for each in objects for key in each))
    check_limits(str(path), len(objects), len(headings), len(objects) * len(headings))
    if not objects and (table := table_named(path.stem)):
        headings = TABLES[table].required
    rows = [["" if it.get(key) is None else str(it[key]) for key in headings] for it in objects]
    return Grid(str(path), (path.stem,), [headings, *rows], folder=path.parent)

"""Reads CSV, TSV and pasted cells."""

import csv
import io
import re
from collections import Counter
from itertools import islice
from pathlib import Path

from model.errors import InputError
from model.importers.files.encodings import decode
from model.importers.files.formulas import unescape_formula
from model.importers.files.grid import Grid, check_limits
from model.storage.limits import MAX_TEXT_TABLE_BYTES, read_limited, too_large

_SEPARATORS = "\t;,|"  # in a tie the first wins, since decimal commas look like separators
_SAMPLE_ROWS = 60
_SAMPLE_LENGTH = 50_000
_END = "\uffff"
_DECLARED = re.compile(r'"?sep=(.)"?[^\w\r\n]*(?=[\r\n])', re.IGNORECASE)


def read_text_file(path: Path, encoding: str | None, warnings: list[str]) -> Grid:
    """Return the cells of a CSV or TSV file."""
    text = decode(read_limited(path, MAX_TEXT_TABLE_BYTES), str(path), encoding, warnings)
    return text_grid(text, str(path), names=(path.stem,), folder=path.parent)


def text_grid(
    text: str,
    source: str,
    *,
    names: tuple[str, ...] = (),
    folder: Path | None = None,
) -> Grid:
    """Return the cells of delimited text, whose separator is detected."""
    if len(text) > MAX_TEXT_TABLE_BYTES:
        raise too_large(source, MAX_TEXT_TABLE_BYTES)
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\0", "").replace(_END, "")
    text = re.sub(r"\r\r\n|\r\n?", "\n", text)
    separator = None
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    if separator is None or separator not in _SEPARATORS:
        separator = max(_SEPARATORS, key=lambda each: _separator_score(text[:_SAMPLE_LENGTH], each))
    # Excel can save a million empty rows below the last.
    text = text[: text.find("\n", len(text.rstrip(f"{separator} \n"))) + 1 or None]
    check_limits(source, text.count("\n"), 0, text.count(separator))
    rows = _split(text, separator, source)
    return Grid(source, names, rows, separator, not text.endswith("\n"), folder)


def _split(text: str, separator: str, source: str) -> list[list[str]]:
    """Return the text's rows of cells. Raise InputError for an unclosed quotation mark."""
    # A quote that is never closed swallows the marker after the text, and is found by that.
    stream = io.StringIO(text.removesuffix("\n") + "\n" + _END)
    rows: list[list[str]] = []
    try:
        for row in csv.reader(stream, delimiter=separator, skipinitialspace=True):
            if row == [_END]:
                return rows
            check_limits(source, 0, len(row), 0)
            is_fence = len(row) == 1 and row[0].startswith("```")
            rows.append([] if is_fence else [unescape_formula(cell) for cell in row])
    except csv.Error:
        rows.append([])
    raise InputError(
        f"{source}, row {len(rows)}: a quotation mark is never closed, a cell is far too long, "
        "or the file is cut off. Correct that row."
    )


def _separator_score(sample: str, separator: str) -> tuple[int, int]:
    """Return how many rows the separator splits, and how many of those agree in width."""
    reader = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
    try:
        widths = Counter(len(row) for row in islice(reader, _SAMPLE_ROWS) if len(row) > 1)
    except csv.Error:
        return 0, 0
    return widths.total(), max(widths.values(), default=0)

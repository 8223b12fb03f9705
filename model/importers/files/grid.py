"""The raw cells of a file or worksheet, and the limits on their number."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from model.errors import InputError
from model.storage.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS

_HEADING_ROWS = 100  # titles and headings do not count toward the limit on rows


@dataclass(frozen=True, slots=True)
class Grid:
    """The cells of a text file, a worksheet or the clipboard, as text."""

    source: str  # for messages
    names: tuple[str, ...]  # of the sheet, then of the file: they may say which table it is
    rows: list[list[str]]
    separator: str = ""  # none in a worksheet
    ends_abruptly: bool = False  # no line end follows the last row
    folder: Path | None = None
    start: int = 0  # the index of its first row, under other tables of the same sheet
    # The rest is a worksheet's. Rows and columns are indexes into `rows`.
    sheet: str = ""
    is_hidden: bool = False
    hidden_columns: frozenset[int] = frozenset()
    # By row, warnings about formatting that the text does not show, such as a strikethrough.
    remarks: Mapping[int, list[str]] = field(default_factory=dict)
    merged_across: Mapping[tuple[int, int], str] = field(default_factory=dict)  # the covered cells

    @property
    def label(self) -> str:
        """The source, with the first row if the table stands under others."""
        return f"{self.source}, row {self.start + 1}" if self.start else self.source

    def filled_rows(self) -> Iterator[tuple[int, list[str]]]:
        """Yield the rows that are not blank, each with its number, counted from 1."""
        return ((number, row) for number, row in enumerate(self.rows, 1) if "".join(row).strip())


def column_letters(index: int) -> str:
    """Return a spreadsheet's name for a column: A for 0, and AA for 26."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def check_limits(source: str, rows: int, columns: int, cells: int) -> None:
    """Raise InputError if a count is past its limit."""
    for count, limit, what in (
        (rows - _HEADING_ROWS, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(
                f"{source}: it has more than {limit:,} {what}, the limit. "
                "Save a copy with only the part that is needed."
            )

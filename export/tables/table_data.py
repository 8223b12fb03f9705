"""A table of plain values, ready to be written as CSV, XLSX or JSON."""

from dataclasses import dataclass
from typing import TypeAlias

# A string is text wherever it goes, and None is an empty cell.
CellValue: TypeAlias = str | int | float | None


@dataclass(frozen=True, slots=True)
class Table:
    """A table's name, column names and rows."""

    name: str
    columns: tuple[str, ...]
    rows: list[tuple[CellValue, ...]]
    errors: tuple[str, ...] = ()  # why some rows are not to be relied on

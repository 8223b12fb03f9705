"""A table on its way out."""

from dataclasses import dataclass
from typing import TypeAlias

# A string is text wherever it goes, and None is an empty cell.
Cell: TypeAlias = str | int | float | None


@dataclass(frozen=True, slots=True)
class Table:
    name: str
    columns: tuple[str, ...]
    rows: list[tuple[Cell, ...]]
    errors: tuple[str, ...] = ()  # why some rows are not to be relied on

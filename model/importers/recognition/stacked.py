"""Splits a sheet that holds several tables, one under another."""

import re
from dataclasses import replace

from model.importers.files.grid import Grid
from model.importers.recognition.forms import nearest_form
from model.importers.recognition.headings import read_heading
from model.importers.tables import TABLES

_MOST_TABLES = 50
_MOST_CANDIDATES = 2_000
_FIGURE = re.compile(r"\d")


def split_stacked(grid: Grid) -> list[Grid]:
    """Return a grid for each table. The rows of the others are blank in it, so numbers agree."""
    starts = _table_starts(grid)
    if len(starts) == 1:
        return [grid]
    grids = []
    for start, end in zip(starts, [*starts[1:], len(grid.rows)], strict=True):
        part = replace(grid, rows=[[]] * start + grid.rows[start:end], start=start)
        first = [cell for cell in next(part.filled_rows())[1] if cell.strip()]
        names = (*(first if len(first) == 1 else ()), *(() if start else grid.names))
        is_last = end == len(grid.rows)
        grids.append(replace(part, names=names, ends_abruptly=grid.ends_abruptly and is_last))
    return grids


def _table_starts(grid: Grid) -> list[int]:
    """Return the index of each table's title or headings. Repeated headings start no table."""
    starts = [0]
    headings: set[tuple[str, ...]] = set()
    others: set[tuple[str, ...]] = set()
    has_data, title = False, None
    for number, row in grid.filled_rows():
        cells = tuple(filter(None, map(str.strip, row)))
        if len(cells) == 1:
            title = number - 1
            continue
        if _FIGURE.search("".join(cells)):
            has_data = bool(headings)
        elif cells not in headings and cells not in others and len(others) < _MOST_CANDIDATES:
            if not _are_headings(cells, of_whole_table=has_data):
                others.add(cells)
            elif has_data and len(starts) < _MOST_TABLES:
                starts.append(number - 1 if title is None else title)
                headings, has_data = {cells}, False
            else:
                headings.add(cells)
        title = None
    return starts


def _are_headings(cells: tuple[str, ...], *, of_whole_table: bool) -> bool:
    """Return whether the cells head some table: with `of_whole_table`, all that it requires."""
    for table in TABLES:
        columns = {it.column for cell in cells if (it := read_heading(table, cell))}
        if len(columns) > 1 and not (
            of_whole_table and set(nearest_form(table, columns)) - columns
        ):
            return True
    return False

"""Which table a grid holds, where its headings are, and which column is which."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice

from model.errors import InputError
from model.importers.cells.columns import ChoiceColumn, alphanumeric_key
from model.importers.cells.number_text import means_blank, normalized, quoted
from model.importers.cells.positions import MILEPOST_UNIT
from model.importers.files.grid import Grid
from model.importers.recognition.annotations import is_ditto
from model.importers.recognition.companions import companion_of
from model.importers.recognition.forms import nearest_form
from model.importers.recognition.heading_rows import find_heading_row, headings_at
from model.importers.recognition.headings import HeadingMatch, columns_of, read_heading
from model.importers.recognition.speed_scopes import SPEED_COLUMNS, SpeedScope, scoped_speeds
from model.importers.recognition.units import unit_suffix
from model.importers.recognition.vocabulary import TABLE_WORDS
from model.importers.tables import TABLES

_SAMPLE_ROWS = 50
_DOT_NUMBER = re.compile(r"\d{3}[ -]?\d{3}[ -]?[a-z]")
_PLACE = re.compile(rf"({MILEPOST_UNIT}|sta\.?)?[\d\s.,+-]*\d")
_USUAL_UNITS = "Numbers are read as miles, feet, mph and percent: check them."
_COUNTED_TRACKS = (
    "'Tracks' seems to count the tracks, so each limit holds on all of them. If it names them, "
    "head it Track."
)


@dataclass(frozen=True, slots=True)
class ColumnMap:
    """How one grid is read. The import dialog lets the user change it."""

    grid: Grid
    table: str
    heading_row: int  # counted from 1; 0 if there is none
    first_row: int  # the index of the first row of data
    headings: tuple[str, ...]
    columns: tuple[str | None, ...]  # for each heading, the column that it is read as
    scopes: Mapping[int, SpeedScope] = field(default_factory=dict)  # of speeds for one track or way
    warnings: tuple[tuple[int, str], ...] = ()  # by column; shown only if it is read

    def scope_of(self, place: int) -> SpeedScope:
        """Return the track and direction that the column at that index gives speeds for."""
        is_speed = self.columns[place] in SPEED_COLUMNS
        return self.scopes.get(place, SpeedScope()) if is_speed else SpeedScope()

    @property
    def missing(self) -> list[str]:
        """The required columns that no heading is read as."""
        present = [name for name in self.columns if name]
        return [name for name in nearest_form(self.table, present) if name not in present]


def map_columns(grid: Grid, table: str, heading_row: int | None = None) -> ColumnMap:
    """Return how the grid is read as that table.

    The heading row is searched for unless it is given. With none, columns are taken in order.
    """
    if heading_row is None:
        heading_row = find_heading_row(grid, table)
    if heading_row == 0:
        width = max(map(len, grid.rows), default=0)
        in_order = [*(columns_of(table) if table == "line" else TABLES[table].by_name)]
        return ColumnMap(grid, table, 0, 0, ("",) * width, (*in_order, *[None] * width)[:width])
    headings, first_row, unread = headings_at(grid, table, heading_row - 1)
    scopes: dict[int, SpeedScope] = {}
    if table == "speeds":
        scopes, first_row = _read_scopes(grid, heading_row - 1, headings, first_row)
    sample = list(islice(filter(any, islice(grid.rows, first_row, None)), _SAMPLE_ROWS))
    found = [read_heading(table, heading) for heading in headings]
    _correct_by_cells(table, found, sample)
    for place, it in enumerate(found):
        if (
            it
            and it.column in TABLES[table].later
            and not _cells_fit(table, it, headings[place], _filled(sample, place))
        ):
            found[place] = None
    columns = _best_columns(found, scopes)
    if table == "grades" and "to_mp" not in columns and "mp" not in columns:
        columns = ["mp" if name == "from_mp" else name for name in columns]  # change points
    if table == "devices" and "mp" not in columns:  # a bridge runs from one place to another
        columns = [
            name or ("mp" if _is_start(text) else None)
            for name, text in zip(columns, headings, strict=True)
        ]
    for place, heading in enumerate(headings if table != "line" else ()):
        if columns[place] is None:
            left = columns[place - 1] if place else None
            own = heading
            if left and heading.startswith(f"{headings[place - 1]} "):  # under one group
                own = f"+{heading.removeprefix(headings[place - 1])}"
            name = companion_of(table, left, own, _filled(sample, place))
            columns[place] = None if name in columns else name
    warnings = [
        (place, f"{quoted(text)} under {quoted(headings[place])} is not understood. {_USUAL_UNITS}")
        for place, text in unread.items()
        if place not in scopes or "(" in text
    ]
    if table == "speeds" and _counts_tracks(headings, columns, sample):
        columns[columns.index("track")] = None
        warnings.append((columns.index("from_mp"), _COUNTED_TRACKS))
    return ColumnMap(
        grid,
        table,
        heading_row,
        first_row,
        tuple(headings),
        tuple(columns),
        scopes,
        tuple(warnings),
    )


def _is_start(heading: str) -> bool:
    """Return whether the heading names the milepost where a stretch begins."""
    found = read_heading("exclusions", heading)
    return found is not None and found.column == "from_mp" and found.rank < 3


def _read_scopes(
    grid: Grid, index: int, headings: list[str], first_row: int
) -> tuple[dict[int, SpeedScope], int]:
    """Return the scopes and the first row of data, and take the scopes out of `headings`."""
    above = grid.rows[max(index - 1, 0) : index]
    above = [row for row in above if sum(bool(cell.strip()) for cell in row) > 1]  # or a title
    end = first_row
    while end < min(index + 3, len(grid.rows)) and any(grid.rows[end]):
        if any(_PLACE.fullmatch(normalized(cell)) for cell in grid.rows[end]):
            break
        end += 1
    found = scoped_speeds([*above, *grid.rows[index:end]])
    for place, (heading, _) in found.items():
        headings += [""] * (place + 1 - len(headings))
        headings[place] = heading
    return {place: scope for place, (_, scope) in found.items()}, end if found else first_row


def _filled(rows: list[list[str]], place: int) -> list[str]:
    """Return the values in that column. A note across the table gives none."""
    cells = (row[place].strip() for row in rows if len(row) > place and sum(map(bool, row)) > 1)
    return [
        cell
        for cell in cells
        if cell and not is_ditto(cell) and (cell == "-" or not means_blank(cell))
    ]


def _correct_by_cells(
    table: str, found: list[HeadingMatch | None], sample: list[list[str]]
) -> None:
    """Correct `found` by the cells, where two headings match one column.

    `Location` often heads the names of places, and the FRA's `Crossing` heads DOT numbers.
    """
    for place, heading in enumerate(found):
        if (
            heading is None
            or sum(it is not None and it.column == heading.column for it in found) < 2
        ):
            continue
        cells = [normalized(cell) for cell in _filled(sample, place)]
        if heading.column == "mp" and not any(map(_PLACE.fullmatch, cells)):
            found[place] = None
        elif table == "crossings" and cells and all(map(_DOT_NUMBER.fullmatch, cells)):
            found[place] = HeadingMatch("dot_number", heading.rank + 2)


def _cells_fit(table: str, found: HeadingMatch, heading: str, cells: list[str]) -> bool:
    """Return whether the cells suit the column that their heading suggests.

    `Gates` may head Y and N, and not a count. A column with the exact name always fits, and so does
    one of numbers, so that any fault in it is reported.
    """
    column = TABLES[table].by_name[found.column]
    cells = [cell for cell in cells if not means_blank(cell)]
    if heading.strip() == column.name:
        return True
    if isinstance(column, ChoiceColumn):
        return all(column.knows(cell) for cell in cells)
    if column.name == "skew_deg" and any(re.match(r"90\b", cell) for cell in cells):
        return False  # the angle between road and track
    has_figures = not cells or any(re.search(r"\d", cell) for cell in cells)
    return has_figures and unit_suffix(heading, column) is not None


def _best_columns(
    found: list[HeadingMatch | None], scopes: Mapping[int, SpeedScope]
) -> list[str | None]:
    """Return the column for each heading. Of two for one column, the worse match gets None."""
    best: dict[tuple[str, SpeedScope | None], int] = {}
    for place, it in enumerate(found):
        if it is not None:
            key = it.column, scopes.get(place)
            best[key] = min(it.rank, best.get(key, it.rank))
    return [
        it.column if it and it.rank == best[it.column, scopes.get(place)] else None
        for place, it in enumerate(found)
    ]


def _counts_tracks(headings: list[str], columns: list[str | None], rows: list[list[str]]) -> bool:
    """Return whether a `Tracks` column seems to count the tracks rather than name them."""
    if not {"track", "from_mp"} <= set(columns):
        return False
    track, start = columns.index("track"), columns.index("from_mp")
    pairs = {(row[start], row[track].strip()) for row in rows if len(row) > max(track, start)}
    return (
        alphanumeric_key(headings[track]) == "tracks"
        and all(count.isdigit() for _, count in pairs)
        and 0 < len(dict(pairs)) == len(pairs)
    )


def table_named(name: str) -> str | None:
    """Return the input table that goes by that name or a synonym, or None."""
    wanted = alphanumeric_key(name)
    for table, words in TABLE_WORDS.items():
        if wanted and wanted in map(alphanumeric_key, (table, *words.split(","))):
            return table
    return None


def require_table(name: str) -> str:
    """Return the input table that goes by that name, or raise InputError."""
    table = table_named(name)
    if table is None:
        raise InputError(f"There is no input table {name!r}. Use one of {', '.join(TABLES)}.")
    return table


def tables_mentioned(name: str) -> list[str]:
    """Return the tables that a word of a name such as `2019_track_speeds` stands for."""
    words = re.findall(r"[a-z]+", normalized(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)))
    return list(dict.fromkeys(filter(None, map(table_named, words))))


def fitting_maps(grid: Grid, tables: list[str]) -> list[ColumnMap]:
    """Return the maps that have all their required columns and use the most columns."""
    maps = [map_columns(grid, table) for table in tables]
    maps = [each for each in maps if each.first_row and not each.missing]
    counts = [len(set(each.columns) - {None} - TABLES[each.table].later) for each in maps]
    return [each for each, count in zip(maps, counts, strict=True) if count == max(counts)]

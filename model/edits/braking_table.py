"""A railroad's speed-by-grade braking table, from the cells of a spreadsheet and back."""

from collections.abc import Sequence
from itertools import zip_longest

from model.errors import InputError
from model.importers.cells.number_text import (
    FEET,
    DecimalMark,
    decimal_mark_of,
    int_if_whole,
    normalized,
    parse_number,
)
from model.standards.braking import BrakingTable
from model.storage.bounds import bounds_of

CORNER = "mph \\ grade %"
_LONGEST_FT = 200_000
_LEAST_FT_PER_MPH = 0.5  # so that 6.400 with a thousands point is never taken for 6.4 ft


def table_cells(table: BrakingTable) -> list[list[str]]:
    """Return the table as text, with grades across the top and speeds down the side."""
    rows = zip(table.speeds_mph, table.feet, strict=False)
    return [
        [CORNER, *(str(int_if_whole(grade)) for grade in table.grades_pct)],
        *([str(int_if_whole(value)) for value in (mph, *feet)] for mph, feet in rows),
    ]


def read_table(cells: Sequence[Sequence[str]]) -> BrakingTable:
    """Return the braking table in the cells, or raise InputError.

    Speeds may run down the side or across the top, and either axis in either order.
    """
    rows = _trimmed(cells)
    if len(rows) < 2 or len(rows[0]) < 2:
        raise InputError(
            "table: give the grades across the top, the speeds down the side, and the stopping "
            "distances in feet between them."
        )
    marks = {decimal_mark_of(text) for row in rows for text in row}
    mark: DecimalMark = "," if "," in marks and "." not in marks else "."
    if _speeds_run_across(rows, mark):
        rows = [list(column) for column in zip(*rows, strict=True)]
    grades = [_grade(text, mark) for text in rows[0][1:]]
    speeds = [_number(row[0], "a speed", "mph", (0, 300), mark) for row in rows[1:]]
    feet = [
        [
            _number(
                text,
                f"{mph:g} mph on {grade:g}%",
                FEET,
                (mph * _LEAST_FT_PER_MPH, _LONGEST_FT),
                mark,
            )
            for grade, text in zip(grades, row[1:], strict=True)
        ]
        for mph, row in zip(speeds, rows[1:], strict=True)
    ]
    down = sorted(range(len(speeds)), key=speeds.__getitem__)
    across = sorted(range(len(grades)), key=grades.__getitem__)
    return BrakingTable(
        speeds_mph=tuple(speeds[row] for row in down),
        grades_pct=tuple(grades[column] for column in across),
        feet=tuple(tuple(feet[row][column] for column in across) for row in down),
    )


def _trimmed(cells: Sequence[Sequence[str]]) -> list[list[str]]:
    """Return the cells as a rectangle with no empty row or column."""
    rows = [row for row in cells if any(text.strip() for text in row)]
    columns = [c for c in zip_longest(*rows, fillvalue="") if any(text.strip() for text in c)]
    return [[text.strip() for text in row] for row in zip(*columns, strict=True)]


def _speeds_run_across(rows: list[list[str]], mark: DecimalMark) -> bool:
    """Return whether the top row holds the speeds, which are larger than any grade."""

    def largest(texts: list[str]) -> float:
        try:
            return max(
                0
                if normalized(text) == "level"
                else abs(parse_number(text, unit="mph|%", mark=mark))
                for text in texts
            )
        except InputError:
            return float("nan")

    return largest(rows[0][1:]) > largest([row[0] for row in rows[1:]])


def _grade(text: str, mark: DecimalMark) -> float:
    if normalized(text) == "level":
        return 0.0
    return _number(text, "a grade", "%", bounds_of("grade_pct"), mark)


def _number(
    text: str, what: str, unit: str, bounds: tuple[float, float], mark: DecimalMark
) -> float:
    if not text:
        raise InputError(f"table: there is a gap: the cell for {what} is empty. Fill it in.")
    try:
        return parse_number(text, unit=unit, mark=mark, bounds=bounds)
    except InputError as error:
        raise InputError(f"table, {what}: {error}") from error

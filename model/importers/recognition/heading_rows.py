"""Finds a grid's headings, which may be under titles and spread over several rows."""

from itertools import islice, zip_longest

from model.importers.files.grid import Grid
from model.importers.recognition.headings import read_heading
from model.importers.recognition.units import fits_unit_row, is_unit, says_no_unit

_MOST_TITLE_ROWS = 50


def find_heading_row(grid: Grid, table: str) -> int:
    """Return the row with the most headings of that table, counted from 1, or 0 for none."""
    best_number, best_count = 0, 0
    for number, row in islice(grid.filled_rows(), _MOST_TITLE_ROWS):
        count = len({it.column for cell in row if cell and (it := read_heading(table, cell))})
        if count > best_count:
            best_number, best_count = number, count
    if table == "line" and best_count < 2:
        return 0
    return best_number


def headings_at(grid: Grid, table: str, index: int) -> tuple[list[str], int, dict[int, str]]:
    """Return the headings, completed from the rows above and below.

    With them come the index of the first row of data, and by column what stands under a heading
    and is not understood.
    """
    above, headings = _row(grid, index - 1), _row(grid, index)
    if table == "line":
        return headings, index + 1, {}
    if sum(map(bool, above)) == 1:  # a title, unless it makes a heading with the one below it
        above = [top if own else "" for top, own in zip(above, headings, strict=False)]
    joined = _joined(table, above, headings)
    headings = [new or old for new, old in zip(joined, headings, strict=False)]
    unread: dict[int, str] = {}
    first_row = index + 1
    while first_row < index + 3:  # a second row of headings, and a row of units
        below = _row(grid, first_row)
        joined = _joined(table, headings, below)
        if not any(below) or not all(
            new or fits_unit_row(cell) for new, cell in zip(joined, below, strict=False)
        ):
            break
        headings += [""] * (len(joined) - len(headings))
        for place, (new, cell) in enumerate(zip_longest(joined, below, fillvalue="")):
            if new:
                headings[place] = new
            elif is_unit(cell):
                group = next(filter(None, reversed(headings[: place + 1])), "")
                headings[place] = f"{group} {cell}".strip()
            elif not says_no_unit(cell):
                unread[place] = cell
        first_row += 1
    return headings, first_row, unread


def _row(grid: Grid, index: int) -> list[str]:
    return [cell.strip() for cell in grid.rows[index]] if 0 <= index < len(grid.rows) else []


def _joined(table: str, upper: list[str], lower: list[str]) -> list[str]:
    """Return the heading that each upper and lower cell make together, or "" if none.

    A group such as `Station` over `From` and `To` reaches to the right while it makes headings.
    """
    headings, group = [], ""
    for top, own in zip_longest(upper, lower, fillvalue=""):
        group = top or group
        if not own or own == top:  # one heading, perhaps merged down over both rows
            trials = [top]
        elif not group:
            trials = []
        else:
            trials = [f"{group} {own}", f"{own} {group}"]
        heading = next((text for text in trials if text and read_heading(table, text)), "")
        found = read_heading(table, heading)
        if found is None or found.column == "name":
            group = ""
        headings.append(heading or (top if top == own else ""))
    return headings

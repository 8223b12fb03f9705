"""Turns a grid and its column map into rows under the table's own column names."""

import re
from collections import Counter
from collections.abc import Iterator

from model.errors import InputError
from model.importers.cells.columns import InputColumn
from model.importers.cells.line_columns import LineName
from model.importers.cells.number_text import means_blank, quoted
from model.importers.cells.positions import parse_station
from model.importers.files.grid import column_letters
from model.importers.import_report import ImportReport
from model.importers.recognition.annotations import (
    NumberedCells,
    is_ditto,
    is_total,
    split_notes,
    without_footnote_mark,
)
from model.importers.recognition.companions import companion_columns, join_companions
from model.importers.recognition.decimal_marks import table_mark
from model.importers.recognition.forms import OTHER_COLUMNS, nearest_form
from model.importers.recognition.headings import columns_of
from model.importers.recognition.line_table import keys_across, rows_by_key
from model.importers.recognition.mapping import ColumnMap
from model.importers.recognition.speed_scopes import DIRECTION, SPEED_COLUMNS, TRACK, SpeedScope
from model.importers.recognition.units import unit_suffix
from model.importers.text_rows import TextRow, TextTable

_OWN_UNIT = re.compile(r"^m\.?p|(m|meters|km|ft\.?|feet|'|%|\u2030|/mi)$", re.IGNORECASE)
_METRIC = re.compile(r"\b(km|kph|kilomet(er|re)s?|met(er|re)s|metric)\b", re.IGNORECASE)


def text_table(mapped: ColumnMap, report: ImportReport) -> TextTable | None:
    """Return the grid's rows, or None if the headings are too wrong for them to be read."""
    grid, known = mapped.grid, columns_of(mapped.table)
    if problems := list(_heading_problems(mapped, known)):
        report.problems += problems
        return None
    present = [name for name in mapped.columns if name]
    form = nearest_form(mapped.table, present)
    spare = {column.name for column in OTHER_COLUMNS.get(mapped.table, ())}
    used = {
        place: name
        for place, name in enumerate(mapped.columns)
        if name and (name in form or name not in spare)
    }
    if "grade_pct" not in form:
        used = {place: name for place, name in used.items() if name != "grade_sign"}
    if "mp" in form and mapped.table == "grades":
        used = {place: name for place, name in used.items() if not name.startswith(("from", "to"))}
    data = list(_data_rows(mapped, report))
    notes: list[NumberedCells] = []
    if mapped.table != "line":
        data, notes = split_notes(data, needs_several=len(form) > 1)
    report.warnings += _column_warnings(mapped, used, data)
    for number, cells in notes:
        note = quoted(" ".join(filter(None, cells)))
        report.warnings.append(f"{grid.source}, row {number}: the note {note} is left out.")
    rows = list(_named_rows(mapped, used, data, report))
    report.warnings += _row_warnings(mapped, rows)
    if rows and mapped.table != "line" and is_total(rows[-1], rows[:-1], form):
        report.warnings.append(f"{grid.source}, row {rows.pop().number}: the totals are left out.")
    if mapped.table == "line":
        rows = rows_by_key(keys_across(grid) or rows, grid.source, report)
    lines = [at for at, name in used.items() if isinstance(known[name], LineName)]
    lists_segments = any("seg" in mapped.headings[at].lower() for at in lines)
    return TextTable(
        mapped.table,
        grid.source,
        rows,
        table_mark(rows, known, grid.separator),
        grid.folder,
        has_line_column=bool(lines),
        has_phase_column=bool({"built", "removed"} & {*used.values()}),
        makes_lines=lists_segments and len({row.cells.get("line") for row in rows} - {""}) > 1,
    )


def _heading_problems(mapped: ColumnMap, known: dict[str, InputColumn]) -> Iterator[str]:
    source = mapped.grid.source
    if not any(mapped.grid.filled_rows()):
        yield f"{source}: it is empty. Give it headings and rows, or leave it out."
        return
    at = f"{source}, row {max(mapped.heading_row, 1)}"
    pairs = list(zip(mapped.headings, mapped.columns, strict=True))
    unknown = ", ".join(quoted(heading) for heading, column in pairs if heading and not column)
    for name in mapped.missing:
        needed = ", ".join(nearest_form(mapped.table, [each for each in mapped.columns if each]))
        yield f"{at}: the column {name} is missing. Add it: {mapped.table} needs {needed}." + (
            f" These headings were not understood: {unknown}." if unknown else ""
        )
    meanings = [(name, mapped.scope_of(place)) for place, name in enumerate(mapped.columns) if name]
    for name in dict.fromkeys(name for (name, _), count in Counter(meanings).items() if count > 1):
        rivals = " and ".join(quoted(heading) for heading, column in pairs if column == name)
        yield f"{at}: the columns {rivals} could each be {name}. Rename or remove one."
    for name in SpeedScope._fields:
        if name in mapped.columns and any(getattr(scope, name) for _, scope in meanings):
            yield f"{at}: the {name} is both in a column and in the speeds' headings. Remove one."
    for heading, column in pairs:
        if column and unit_suffix(heading, known[column]) is None:
            yield (
                f"{at}: {quoted(heading)} is in a unit that {column} cannot be read in. "
                "Convert the values, and rename the column."
            )


def _data_rows(mapped: ColumnMap, report: ImportReport) -> Iterator[NumberedCells]:
    """Yield the rows that have anything in them, at least as wide as the headings."""
    grid, width = mapped.grid, len(mapped.headings)
    named_width = max((at + 1 for at, text in enumerate(mapped.headings) if text), default=width)
    heading_rows = grid.rows[max(mapped.heading_row - 1, 0) : mapped.first_row]
    data = grid.rows[mapped.first_row :]
    for number, cells in enumerate(data, mapped.first_row + 1):
        whole = "".join(cells)
        if not whole.strip() or cells in heading_rows:  # repeated at the top of each printed page
            continue
        at = f"{grid.source}, row {number}"
        if grid.separator and len(cells) > width and "".join(cells[width:]).strip():
            report.problems.append(
                f"{at}: it has {len(cells)} cells under {named_width} headings. Put quotation "
                f"marks around any text or number with a {grid.separator!r} in it."
            )
            continue
        is_last = number == len(grid.rows) and grid.ends_abruptly
        if is_last and len(cells) < named_width and _are_full(data[:-1], width):
            report.problems.append(
                f"{at}: the file is cut off within this row. Copy it again, or complete the row."
            )
            continue
        if "\n" in whole and any(_holds_rows(cell, grid.separator, width) for cell in cells):
            report.warnings.append(
                f"{at}: a quoted cell seems to take in the rows below. Check its quotation marks."
            )
        yield number, [cell.strip() for cell in cells] + [""] * (width - len(cells))


def _are_full(rows: list[list[str]], width: int) -> bool:
    """Return whether there are rows, and each has at least `width` cells."""
    return bool(rows) and all(len(row) >= width for row in rows)


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    """Return whether a cell seems to have swallowed other rows through a stray quote."""
    return bool(separator) and "\n" in cell and cell.count(separator) >= width - 1 > 1


def _named_rows(
    mapped: ColumnMap, used: dict[int, str], data: list[NumberedCells], report: ImportReport
) -> Iterator[TextRow]:
    """Yield the rows by column name, with dittos, units and companion columns applied."""
    grid, known = mapped.grid, columns_of(mapped.table)
    suffixes = {at: unit_suffix(mapped.headings[at], known[name]) for at, name in used.items()}
    companions = [name for name in used.values() if name in companion_columns(mapped.table)]
    above: dict[int, str] = {}
    for number, cells in data:
        at = f"{grid.source}, row {number}"
        texts = {}
        for place, name in used.items():
            text = cells[place]
            if not text and name in SPEED_COLUMNS and used.get(place - 1) in SPEED_COLUMNS:
                text = grid.merged_across.get((number - 1, place), "")
            if is_ditto(text):
                if not above:
                    report.problems.append(f"{at}, {name}: no row is above the ditto. Fill it in.")
                text = above.get(place, text)
            elif text and not (text.isascii() and text[-1] != "*"):
                text, warning = without_footnote_mark(text, known[name])
                report.warnings += [f"{at}, {name}: {warning}"] * bool(warning)
            texts[place] = _with_unit(text, suffix) if (suffix := suffixes[place]) else text
        above = texts
        for row in _by_scope(mapped, used, texts) if any(texts.values()) else ():
            try:
                join_companions(row, companions)
                yield TextRow(number, row)
            except InputError as error:
                report.problems.append(f"{at}, {error}")


def _by_scope(
    mapped: ColumnMap, used: dict[int, str], texts: dict[int, str]
) -> list[dict[str, str]]:
    """Return the row's cells by name, once for each track and direction with speeds in it."""
    if not mapped.scopes:
        return [{used[place]: text for place, text in texts.items()}]
    common = {used[at]: "" if used[at] in SPEED_COLUMNS else text for at, text in texts.items()}
    rows: dict[SpeedScope, dict[str, str]] = {}
    for place, text in texts.items():
        if used[place] in SPEED_COLUMNS and text and not means_blank(text):
            scope = mapped.scope_of(place)
            named = {name: value or common.get(name, "") for name, value in scope._asdict().items()}
            rows.setdefault(scope, {**common, **named})[used[place]] = text
    return list(rows.values()) or [common]


def _with_unit(text: str, suffix: str) -> str:
    """Return the cell with its heading's unit, unless it names one of its own."""
    if not re.search(r"\d", text) or _OWN_UNIT.search(text) or text.endswith(suffix):
        return text
    return text if suffix == " ft" and parse_station(text) is not None else text + suffix


def _column_warnings(
    mapped: ColumnMap, used: dict[int, str], data: list[NumberedCells]
) -> Iterator[str]:
    """Yield warnings about columns that are unused, hidden or without a heading."""
    grid = mapped.grid
    unused = [quoted(text) for at, text in enumerate(mapped.headings) if text and at not in used]
    if unused:
        yield (
            f"{grid.source}: columns that are unknown or not needed in {mapped.table} are left "
            f"out: {', '.join(unused)}."
        )
    named = {at for at, text in enumerate(mapped.headings) if text or at in used}
    if mapped.table == "line" and keys_across(grid):
        named = set(range(len(mapped.headings)))
    for place in sorted(set(range(max((len(cells) for _, cells in data), default=0))) - named):
        filled = ((n, cells[place]) for n, cells in data if any(cells[place : place + 1]))
        for number, text in filled:
            yield (
                f"{grid.source}, row {number}: column {column_letters(place)} has no heading, so "
                f"{quoted(text)} and the rest of it are left out. Give it a heading."
            )
            break
    for place in sorted(grid.hidden_columns & used.keys()):
        yield (
            f"{grid.source}: column {column_letters(place)} is hidden, but is read as "
            f"{used[place]} all the same. Delete it if it is void."
        )
    yield from (f"{grid.source}: {warning}" for place, warning in mapped.warnings if place in used)


def _row_warnings(mapped: ColumnMap, rows: list[TextRow]) -> Iterator[str]:
    """Yield warnings about titles and formatting that may change what the rows mean."""
    grid = mapped.grid
    if grid.is_hidden:
        yield f"{grid.source}: the sheet is hidden, but is read all the same. Check that it holds."
    for number, cells in enumerate(grid.rows[: max(mapped.heading_row - 1, 0)], 1):
        title = " ".join(cells)
        if found := _METRIC.search(title):
            yield (
                f"{grid.source}, row {number}: the title says {found[0]}, but only a heading gives "
                "a unit. Without one, numbers are read as miles, feet and mph: check them."
            )
        for name, pattern in (("direction", DIRECTION), ("track", TRACK)):
            is_open = mapped.table == "speeds" and rows and name not in rows[0].cells
            if is_open and (found := re.search(pattern, title, re.IGNORECASE)):
                yield (
                    f"{grid.source}, row {number}: the title says {found[0]}, but with no {name} "
                    f"column each limit holds for every {name}. Add the column."
                )
    headings = range(max(mapped.heading_row, 1), mapped.first_row + 1)
    for number in dict.fromkeys((*headings, *(row.number for row in rows))) if grid.remarks else ():
        for remark in grid.remarks.get(number - 1, ()):
            yield f"{grid.source}, row {number}: {remark}"

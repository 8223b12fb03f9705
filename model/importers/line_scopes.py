"""Adds the reference lines that an import names, and finds the line that each table is for."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from msgspec import structs

from model.design import ControlPoint, Design, ReferenceLine, drop, put
from model.design.kinds import positions_of
from model.importers.cells.context import Context, name_key
from model.importers.cells.line_columns import LineName
from model.importers.cells.number_text import means_blank, quoted, strip_invisible
from model.importers.import_report import ImportReport
from model.importers.tables import TABLES
from model.importers.text_rows import TextRow, TextTable
from model.record import Record
from model.units import line_of

_MOST_LISTED = 12


def names_of_lines(table: TextTable) -> list[str]:
    """Return each name that the table gives a line, in order."""
    columns = [column.name for column in TABLES[table.name].line_columns]
    texts = dict.fromkeys(row.cells.get(name, "") for row in table.rows for name in columns)
    names = (" ".join(strip_invisible(text).split()) for text in (table.line or "", *texts))
    return [name for name in dict.fromkeys(names) if name and not means_blank(name)]


def is_first_line_vacant(design: Design, tables: Sequence[TextTable]) -> bool:
    """Return whether neither the design nor the tables put a track on the unnamed first line."""
    return not (design.tracks or design.lines) and not any(
        (table.name == "lines" and table.rows)
        or (
            table.name == "tracks"
            and not table.line
            and not all(row.cells.get("line") for row in table.rows)
        )
        for table in tables
    )


def add_lines(context: Context, names: Iterable[str], *, is_first_vacant: bool) -> None:
    """Make a line of each new name. If the first line is vacant, the first name is its name."""
    new: dict[str, ReferenceLine] = {}
    for name in names:
        if context.line_named(name) is not None or name_key(name) in new:
            continue
        title = context.design.line
        if is_first_vacant and not context.first_line_name:
            context.first_line_name = name
            title = structs.replace(title, subdivision=title.subdivision or name)
            context.design = structs.replace(context.design, line=title)
            continue
        new[name_key(name)] = ReferenceLine(
            id=context.new_id(ReferenceLine),
            name=name,
            number=context.new_line_number(),
            increasing_direction=title.increasing_direction,
        )
    context.design = put(context.design, *new.values())


def scoped_to_line(table: TextTable, context: Context, report: ImportReport) -> TextTable:
    """Return the table with the one line that it is for, if any, and only that line's rows."""
    if not TABLES[table.name].line_columns:
        return table
    if not table.has_line_column:
        return replace(table, line=table.line or "")
    names = names_of_lines(replace(table, line=None))
    if table.line is not None:
        return _only_its_line(table, context, report) if names else _without_lines(table)
    unknown = [name for name in names if context.line_named(name) is None]
    if context.design.lines or not unknown or not any(row.cells.get("line") for row in table.rows):
        return table
    report.warnings.append(
        f"{table.source}: the design has no further lines, so the column line ({_listed(unknown)}) "
        "is left out. To use it, add a lines table, or give --all-lines or --line."
    )
    return _without_lines(table)


def _without_lines(table: TextTable) -> TextTable:
    """Return the table without its line columns."""
    columns = {column.name for column in TABLES[table.name].line_columns}
    rows = [
        TextRow(row.number, {name: text for name, text in row.cells.items() if name not in columns})
        for row in table.rows
    ]
    return replace(table, rows=rows)


def _only_its_line(table: TextTable, context: Context, report: ImportReport) -> TextTable:
    """Return the table without the rows of other lines, and warn of those."""
    own = context.line_named(table.line or "")
    columns = TABLES[table.name].line_columns

    def is_own(row: TextRow, column: LineName) -> bool:
        text = row.cells.get(column.name)
        return (
            not column.governs if text is None else context.line_named(column.cleaned(text)) == own
        )

    rows = [row for row in table.rows if any(is_own(row, column) for column in columns)]
    named = f"It names {_listed(names_of_lines(replace(table, line=None)))}."
    if len(rows) < len(table.rows):
        report.warnings.append(
            f"{table.source}: {len(table.rows) - len(rows):,} of its {len(table.rows):,} rows are "
            f"not on the line {table.line}, and are left out. {named}"
        )
    return replace(table, rows=rows)


def is_on_line(design: Design, table: str, item: Record, number: int) -> bool:
    """Return whether the object is on that line, so that a table for the line replaces it."""
    numbers = {column.number_of(item) for column in TABLES[table].line_columns} - {None}
    if isinstance(item, ControlPoint) and not numbers:
        return set(design.limits_by_line(item) or {0}) == {number}
    return number in (numbers or {0})


def without_unlisted_lines(design: Design, unlisted: set[str], warnings: list[str]) -> Design:
    """Return the design without the lines of those ids, except any that are still in use."""
    if not unlisted:
        return design
    used = {line_of(at) for item in design.items() for at in positions_of(item)}
    used |= {line_of(post.position) for post in design.mileposts}
    used |= {service.line for service in design.services}
    kept = [line for line in design.lines if line.id in unlisted and line.number in used]
    warnings += (
        f"The line {line.name} is no longer in its table, but it stays while anything is on it."
        for line in kept
    )
    return drop(design, unlisted - {line.id for line in kept})


def new_lines_warning(lines: Sequence[ReferenceLine]) -> str:
    """Return the warning about new lines that no table describes."""
    return (
        f"These lines are new: {_listed([line.name for line in lines])}. Their mileposts are taken "
        f"to increase to the {lines[0].increasing_direction}. The lines table can change that, and "
        "the links table joins them."
    )


def _listed(names: Sequence[str]) -> str:
    return ", ".join(map(quoted, names[:_MOST_LISTED])) + ", ..." * (len(names) > _MOST_LISTED)

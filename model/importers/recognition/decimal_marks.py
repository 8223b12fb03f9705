"""Detects whether a table writes 22.95 or 22,95."""

import re
from dataclasses import replace

from model.importers.cells.columns import InputColumn, PositionColumn
from model.importers.cells.number_text import DecimalMark, decimal_mark_of
from model.importers.text_rows import TextRow, TextTable
from model.storage.limits import MAX_MILES

_POINTED = re.compile(r"-?\d+\.\d+")
_THREE_PLACES = re.compile(r"\D*(\d{1,3}),\d{3}")


def table_mark(
    rows: list[TextRow], known: dict[str, InputColumn], separator: str
) -> DecimalMark | None:
    """Return the table's decimal mark, or None unless its numbers show exactly one."""
    marks: set[DecimalMark | None] = set()
    for name, column in known.items():
        if not column.numeric:
            continue
        for text in {row.cells.get(name, "") for row in rows}:
            marks.add(decimal_mark_of(text))
            if not separator and _POINTED.fullmatch(text):  # a worksheet's own number
                marks.add(".")
            milepost = _THREE_PLACES.fullmatch(text) if isinstance(column, PositionColumn) else None
            if milepost and (separator == ";" or int(milepost[1]) * 1000 >= MAX_MILES):
                marks.add(",")
    marks.discard(None)
    if not marks and separator == ",":
        return "."
    return marks.pop() if len(marks) == 1 else None


def share_decimal_mark(tables: dict[str, TextTable]) -> None:
    """Give all the tables one decimal mark, if those that show a mark agree."""
    marks = {table.mark for table in tables.values()} - {None}
    if len(marks) == 1:
        mark = marks.pop()
        tables.update({name: replace(table, mark=mark) for name, table in tables.items()})

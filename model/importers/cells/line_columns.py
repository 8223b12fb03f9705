"""Columns that name a reference line."""

from dataclasses import dataclass
from typing import Any

from model.errors import InputError
from model.importers.cells.columns import Cell, Fields, Name
from model.importers.cells.context import Context
from model.importers.cells.number_text import means_blank, quoted
from model.importers.cells.references import ReferenceColumn
from model.units import line_of


@dataclass(frozen=True, kw_only=True)
class LineName(ReferenceColumn):
    """The line that the row's places, tracks and directions are on. Blank is the first line.

    A position says which line it is on, so `stored_as` is a field of a place, and reading the cell
    stores nothing. A service has no place, and stores the number itself.
    """

    collection: str = "lines"
    governs: tuple[str, ...] = ()  # the columns that it is for; none means all the rest

    def number_of(self, item: object) -> int | None:
        """Return the number of the line that the object is on, or None if it has no place."""
        value: int | None = getattr(item, self.fields[0])
        return value if value is None or self.fields[0] == "line" else line_of(value)

    def parse(self, text: str, context: Context) -> Any:
        number = context.line_named(text)
        if number is None and not means_blank(text):
            raise self.unknown(text, context)
        return number or 0

    def read(self, text: str, context: Context, row: Fields) -> Fields:
        number = self.parse(text, context)
        return {"line": number} if self.fields[0] == "line" else {}

    def cell(self, item: object, context: Context) -> Cell:
        line = context.design.lines_by_number.get(self.number_of(item) or 0)
        return line.name or None if line else None


class OwnLineName(Name):
    """The name of a line in the `lines` table. Other tables know the line by it."""

    def read(self, text: str, context: Context, row: Fields) -> Fields:
        if any(line.id != row.get("id") for line in context.named("lines", text)):
            raise InputError(f"there is a line named {quoted(text)} already. Use another name.")
        return super().read(text, context, row)

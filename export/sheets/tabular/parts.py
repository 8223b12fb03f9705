"""What a ruled table is made of. Lengths are inches."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from export.drawing.geometry import bounds_of, moved_all
from export.drawing.primitives import Align, Primitive
from export.drawing.sheet import PrintedRow
from model.units import Position


@dataclass(frozen=True, slots=True)
class TableColumn:
    """A table's column. It is as wide as its cells, which wrap beyond `max_width`."""

    heading: str
    align: Align = "left"
    max_width: float = 3.0


@dataclass(frozen=True, slots=True, eq=False)
class Picture:
    """Primitives drawn about the middle of the picture's left edge."""

    items: Sequence[Primitive]
    width: float
    height: float


class Cell(NamedTuple):
    """A table's cell, for when plain text is not enough."""

    text: str = ""
    sheet_key: str = ""  # `{}` in the text stands for that sheet's drawing number
    boxed: bool = False  # a flag that survives a black-and-white copy
    picture: Picture | None = None  # stands left of the text


@dataclass(frozen=True, slots=True)
class TableRow:
    """A table's row, with what it is about and how it joins its neighbors."""

    cells: Sequence[Cell | str]
    subjects: Sequence[str] = ()  # each gets a Region
    position: Position | None = None  # counts toward the sheet's limits
    key: str = ""  # names the sheet that starts here or in the rows with no key that follow
    heading: bool = False  # one cell across the table, kept with the next row
    sheet_notes: Sequence[str] = ()  # for whichever sheet the row lands on
    joined: bool = False  # it goes on from the row above, so only a light rule parts them
    printed: PrintedRow | None = None


@dataclass(frozen=True, slots=True)
class RuledTable:
    """A table to draw on a sheet, with its title, caption and footnotes."""

    title: str
    columns: Sequence[TableColumn]
    rows: Sequence[TableRow | Sequence[Cell | str]]
    caption: str = ""
    footnotes: Sequence[str] = ()
    printed: PrintedRow | None = None  # of the caption


def picture_of(*items: Primitive) -> Picture:
    """Return these primitives as a picture for a cell, wherever they were drawn."""
    box = bounds_of(items)
    return Picture(moved_all(items, -box.left, -(box.bottom + box.top) / 2), box.width, box.height)

"""A sheet's content, before it is numbered and framed."""

from dataclasses import dataclass, field
from typing import NamedTuple

from export.drawing.primitives import Primitive
from model.units import Position, Span, line_of


class Box(NamedTuple):
    """An upright rectangle on the paper, in inches."""

    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def center(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    def contains(self, point: tuple[float, float]) -> bool:
        """Whether a point is inside the box or on its edge."""
        return self.left <= point[0] <= self.right and self.bottom <= point[1] <= self.top


# Sheets are drawn at 11 x 17; the writers double them for 22 x 34.
PAPER = Box(0, 0, 17, 11)
# What the border and the title block leave free.
CONTENT = Box(0.85, 1.65, 16.5, 10.5)


@dataclass(frozen=True, slots=True)
class SheetReference:
    """Text that names another sheet, such as a match line's.

    `{}` in the text stands for that sheet's drawing number, which only the whole set knows.
    """

    item_index: int  # of the Text in `Sheet.items`
    sheet_key: str
    place: Position | None = None  # in place of a key: whichever plan shows it


class PrintedRow(NamedTuple):
    """The values that one table row prints, for comparison with an earlier design's."""

    subject: str  # the id of the object that it is about
    label: str  # of that object
    position: Position
    name: str  # tells it from the object's other rows
    values: tuple[tuple[str, str], ...]  # each with what it is
    summary: tuple[str, ...] = ()  # which of those describe a row that is new or gone


@dataclass(frozen=True, slots=True)
class SheetRegion:
    """What a part of the sheet shows, so that clouds and comments can find their place.

    `subject` is an object's id, or names a chart line or lamp-out row (`export.drawing.subjects`).
    With a `span`, the box is to scale from the first position at its left to the second at its
    right.
    """

    box: Box
    subject: str = ""
    span: tuple[Position, Position] | None = None
    printed: PrintedRow | None = None
    turned: bool = False  # it is one short piece of a line that is drawn at an angle


@dataclass(slots=True, kw_only=True)
class Sheet:
    """What one sheet shows, without its number, border or title block."""

    kind: str  # `plan`, `aspects`, `lamp-out`, `braking`...
    key: str  # unique in a set, and the same in the next issue if the sheet shows the same place
    title: str
    limits: Span | None = None  # on one line
    other_lines: list[int] = field(default_factory=list)  # that it also shows a part of
    scale: str = "NONE"
    feet_per_inch: float | None = None  # at 11 x 17, where it is to scale
    items: list[Primitive] = field(default_factory=list)
    references: list[SheetReference] = field(default_factory=list)
    regions: list[SheetRegion] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # printed beside the title block
    drawn: list[Primitive] = field(default_factory=list)  # by hand, in the inches of the page

    def include(self, position: Position) -> None:
        """Widen the limits to a position, or note its line if they are on another."""
        low, high = self.limits or (position, position)
        if line_of(position) == line_of(low):
            self.limits = min(low, position), max(high, position)
        elif line_of(position) not in self.other_lines:
            self.other_lines.append(line_of(position))

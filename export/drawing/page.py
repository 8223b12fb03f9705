"""A sheet once it is numbered and framed, ready for a writer."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from export.drawing.primitives import Primitive
from export.drawing.sheet import PAPER, Box, SheetRegion
from model.design.sheet_set import Paper

# Called with the pages done, their total and the current step. It cancels the work by raising.
Progress: TypeAlias = Callable[[int, int, str], None]

LETTER = Box(0, 0, 8.5, 11)


@dataclass(frozen=True, slots=True)
class PageLink:
    """An area of a PDF page that leads to another sheet when it is clicked."""

    box: Box
    sheet_key: str


@dataclass(slots=True, kw_only=True)
class Page:
    """A finished sheet. Its lengths are inches at 11 x 17, whatever the paper."""

    key: str
    kind: str
    number: str  # the drawing number
    title: str
    limits: str = ""  # `MP 4.20 TO MP 6.90`
    paper: Paper | Literal["letter"] = "11x17"
    items: list[Primitive] = field(default_factory=list)
    drawn_count: int = 0  # how many of the last items were drawn on it by hand
    links: list[PageLink] = field(default_factory=list)
    regions: list[SheetRegion] = field(default_factory=list)
    placement: tuple[float, float, float] = (0, 0, 1)  # the sheet's shift and scale in its border
    private: str = ""  # stored unseen in the PDF, for reading comments back

    @property
    def zoom(self) -> int:
        """The factor by which a writer enlarges the page for its paper."""
        return 2 if self.paper == "22x34" else 1

    @property
    def box(self) -> Box:
        """The edges of its paper, in inches."""
        return LETTER if self.paper == "letter" else PAPER

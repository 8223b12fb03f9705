"""What part of the railroad a set covers, and the room that its sheets have."""

from dataclasses import dataclass

from export.drawing.sheet import CONTENT, Box, Sheet
from model.design import Design
from model.design.sheet_set import BrakingDimensions
from model.units import Position, Span, line_of


@dataclass(frozen=True, slots=True, kw_only=True)
class Scope:
    """The limits, scale and drawing area of a set.

    The defaults give every line, with the scale and the breaks chosen to suit each.
    """

    line: int | None = None
    start: Position | None = None
    end: Position | None = None
    feet_per_inch: float | None = None  # of the plans at 11 x 17; a crowded place may be enlarged
    breaks: tuple[Position, ...] = ()  # where the user wants a plan sheet to end
    braking: BrakingDimensions = "governing"
    issued_keys: frozenset[str] = frozenset()  # long tables break where these sheets began
    area: Box = CONTENT  # a firm's own border may leave less

    @property
    def only_line(self) -> int | None:
        """The one line that the set is kept to: that of its limits, or else the one chosen."""
        return next((line_of(at) for at in (self.start, self.end) if at is not None), self.line)

    def spans(self, design: Design) -> dict[int, Span]:
        """Return the part that is wanted of each line, for the lines that have track there."""
        found = {line: self.limits(design, line) for line in sorted(design.extents)}
        return {line: (start, end) for line, (start, end) in found.items() if start < end}

    def limits(self, design: Design, line: int | None = None) -> Span:
        """Return the part of a line that is wanted. The two ends are equal if there is none.

        The default line is the one that the set is kept to, or else the first.
        """
        line = self.only_line or 0 if line is None else line
        low, high = design.extents[line]
        if self.only_line not in (None, line):
            return low, low
        start = low if self.start is None else max(low, self.start)
        end = high if self.end is None else min(high, self.end)
        return start, max(start, end)

    def set_limits(self, sheet: Sheet, design: Design) -> None:
        """Give a sheet that is about the whole set the limits of the set."""
        spans = list(self.spans(design).values()) or [self.limits(design)] * bool(design.tracks)
        for span in spans:
            for position in span:
                sheet.include(position)

    def contains(self, position: Position) -> bool:
        """Return whether a position is within the set's limits."""
        return self.overlaps(position, position)

    def overlaps(self, one: Position, other: Position) -> bool:
        """Whether the set covers any of a stretch. Across two lines, only its ends count."""
        if line_of(one) != line_of(other):
            return self.contains(one) or self.contains(other)
        return (
            self.only_line in (None, line_of(one))
            and (self.start is None or max(one, other) >= self.start)
            and (self.end is None or min(one, other) <= self.end)
        )

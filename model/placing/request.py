"""What the designer asks of signal placement."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

from model.design import Design, Id, Signal
from model.errors import InputError
from model.units import Position, Span, line_of

Fewest: TypeAlias = Literal["changes", "signals"]

USUAL_STEP_FT = 600
LEAST_STEP_FT = 100
_USUAL_SHORTEST_BLOCK_FT = 1000


@dataclass(frozen=True, kw_only=True)
class Request:
    """A practical headway for some services to meet at each signal from `start` to `end`.

    If the two are on different lines, the stretch is the first service's way between them.
    """

    start: Position
    end: Position
    headway_min: float
    services: tuple[Id, ...]
    fewest: Fewest = "changes"
    step_ft: float = USUAL_STEP_FT  # between the places that are tried
    shortest_block_ft: float | None = None  # beside a new or moved signal; else the standard's
    ruled_out: tuple[tuple[Position, Position], ...] = ()  # beyond the design's exclusions
    entering: frozenset[Id] = frozenset()  # signals before the stretch that are held to it too
    linked_spans: tuple[Span, ...] = ()  # a stretch through links, once it has been followed

    @property
    def spans(self) -> tuple[Span, ...]:
        """The stretch, line by line."""
        return self.linked_spans or ((self.start, self.end),)

    @property
    def is_on_one_line(self) -> bool:
        return line_of(self.start) == line_of(self.end)

    def covers(self, position: Position) -> bool:
        """Return whether the position is in the stretch."""
        return any(low <= position <= high for low, high in self.spans)

    def overlaps(self, start: Position, end: Position) -> bool:
        """Return whether any of that span is in the stretch."""
        return any(start < high and low < end for low, high in self.spans)

    def applies_to(self, signal: Signal) -> bool:
        """Return whether the signal must meet the headway."""
        return self.covers(signal.position) or signal.id in self.entering

    def shortest_ft(self, design: Design, position: Position) -> float:
        """Return the shortest block allowed beside a new or moved signal there."""
        if self.shortest_block_ft is not None:
            return self.shortest_block_ft
        rule = design.standard_at(position).limits.block_length
        return rule.shortest_ft if rule else _USUAL_SHORTEST_BLOCK_FT

    def check(self) -> None:
        """Raise InputError if the request is incomplete or out of range."""
        if not self.services:
            raise InputError("No service is chosen. Choose those that are to meet the headway.")
        if self.is_on_one_line and self.start >= self.end:
            raise InputError("The stretch has no length. Give two different mileposts.")
        if not 0 < self.headway_min < math.inf:
            raise InputError("The headway must be a number of minutes above 0, such as 4.0.")
        for what, feet in (("step", self.step_ft), ("shortest block", self.shortest_block_ft)):
            if feet is not None and not LEAST_STEP_FT <= feet <= 100_000:
                raise InputError(f"The {what} must be from {LEAST_STEP_FT} to 100,000 ft.")

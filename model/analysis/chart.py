"""The aspect chart: every line of every signal."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from model.analysis.generator.restrictions import Demand
from model.analysis.results import ChartLine, Route
from model.design import Id, Signal
from model.findings import Finding
from model.record import Value
from model.standards.aspects import Aspect


class Showing(Value, frozen=True):
    """The lines of one signal that ask the same of the signal behind."""

    demand: Demand
    aspect: Aspect
    indexes: tuple[int, ...]
    is_occupancy: bool = False  # as on a ChartLine
    shares_code: bool = False  # no code is free, so `demand` is that of a more restrictive line


@dataclass(frozen=True, slots=True, eq=False)
class Column:
    """One signal's part of the chart. An edit elsewhere leaves it the very same object."""

    lines: tuple[ChartLine, ...]  # route by route, most favorable first, and last its Stop
    heads: int  # as given, or as the standard and the chart need; none on a code change point
    showings: tuple[Showing, ...]
    withheld: tuple[tuple[Route, Aspect], ...]  # what more heads would let it show
    findings: tuple[Finding, ...]


@dataclass(frozen=True, eq=False)
class Chart:
    columns: dict[Id, Column]  # by signal
    findings: tuple[Finding, ...]

    def __iter__(self) -> Iterator[ChartLine]:
        for column in self.columns.values():
            yield from column.lines

    def of(self, signal: Id) -> tuple[ChartLine, ...]:
        column = self.columns.get(signal)
        return column.lines if column else ()

    def heads_built(self, signal: Signal) -> int:
        """What is drawn and bought, for a signal that is not in the chart too."""
        return self.heads.get(signal.id) or signal.heads or 1

    def ahead(self, line: ChartLine) -> tuple[ChartLine, ...]:
        """The lines of the next signal that lead to this one; none at a track end."""
        lines = self.of(line.route.end.id) if line.route else ()
        return tuple(lines[index] for index in line.ahead_indexes)

    @cached_property
    def lines(self) -> dict[Id, tuple[ChartLine, ...]]:
        return {signal: column.lines for signal, column in self.columns.items()}

    @cached_property
    def heads(self) -> dict[Id, int]:
        return {signal: column.heads for signal, column in self.columns.items()}

    @cached_property
    def withheld(self) -> dict[Id, tuple[tuple[Route, Aspect], ...]]:
        return {signal: c.withheld for signal, c in self.columns.items() if c.withheld}

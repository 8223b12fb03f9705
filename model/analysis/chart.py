"""The aspect chart: every line of every signal."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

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


class CodePlan(NamedTuple):
    """What one signal sends to the rear."""

    sent: tuple[str, ...]  # for each line of its draft column
    departures: frozenset[int] = frozenset()  # the lines whose code is not the table's
    # Where no code is free: a demand, and the more restrictive one whose code it has to share.
    shared: tuple[tuple[Demand, Demand], ...] = ()


@dataclass(frozen=True, eq=False)
class ChartWork:
    """The generator's results, by signal, at each of its steps."""

    drafts: dict[Id, Column] = field(default_factory=dict)  # with only the table's codes
    # The drafts as seen from the rear, which cannot tell apart lines that share a code.
    as_seen: dict[Id, Column] = field(default_factory=dict)
    shared: dict[Id, dict[Demand, Demand]] = field(default_factory=dict)
    plans: dict[Id, CodePlan] = field(default_factory=dict)
    columns: dict[Id, Column] = field(default_factory=dict)

    def without(self, signals: Iterable[Id]) -> "ChartWork":
        """Return a copy that lacks these signals' results."""
        parts = [results.copy() for results in vars(self).values()]
        for key in signals:
            for results in parts:
                results.pop(key, None)
        return ChartWork(*parts)


@dataclass(frozen=True, eq=False)
class Chart:
    columns: dict[Id, Column]  # by signal
    findings: tuple[Finding, ...]
    work: ChartWork = field(default_factory=ChartWork, repr=False)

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

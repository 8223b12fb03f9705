"""The aspect chart: every line of every signal."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from model.analysis.results import Cause, ChartLine, Route, Stretch
from model.design import Id, Signal
from model.findings import Finding
from model.record import Value
from model.standards.aspects import Aspect


class Restriction(Value, frozen=True):
    """A Stop or a lower speed that lies ahead, as seen from one signal."""

    cause: Cause
    standard: str  # whose speed `cause.speed` names
    stretch: Stretch  # from this signal to the target
    own: bool = False  # this signal's, so the signal behind must give it as its next
    settled: bool = False  # already announced in time, and passed back only as advance warning
    leads_to: Cause | None = None  # the Stop or turnout that this speed is a step toward
    kind: Literal["turnout", "restricting", "other"] = "other"  # what the signal shows for it


class Demand(Value, frozen=True):
    """What a chart line requires of the signal behind it."""

    aspect: str
    announces: str  # the speed that it gives for its next signal
    standard: str
    restrictions: tuple[Restriction, ...] = ()
    advance_due: bool = False  # it warns of a Stop, and four-aspect signaling warns of that
    overlap: int = 0  # how many more signals must show Stop


class Showing(Value, frozen=True):
    """A group of one signal's lines that make the same demand on the signal behind."""

    demand: Demand
    aspect: Aspect
    indexes: tuple[int, ...]
    is_occupancy: bool = False  # as on a ChartLine
    shares_code: bool = False  # no code is free, so `demand` is that of a more restrictive line


@dataclass(frozen=True, slots=True, eq=False)
class Column:
    """One signal's part of the aspect chart."""

    lines: tuple[ChartLine, ...]  # route by route, most favorable first, and last its Stop
    heads: int  # as given, or as the standard and the chart need; none on a code change point
    showings: tuple[Showing, ...]
    withheld: tuple[tuple[Route, Aspect], ...]  # what more heads would let it show
    findings: tuple[Finding, ...]


class CodePlan(NamedTuple):
    """The track codes that one signal sends to the rear."""

    sent: tuple[str, ...]  # for each line of its draft column
    departures: frozenset[int] = frozenset()  # the lines whose code is not the table's
    # Where no code is free: a demand, and the more restrictive one whose code it has to share.
    shared: tuple[tuple[Demand, Demand], ...] = ()


@dataclass(frozen=True, eq=False)
class ChartWork:
    """The generator's intermediate results by signal, kept for reuse after an edit."""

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
    """The aspect chart: a column of lines for each signal."""

    columns: dict[Id, Column]  # by signal
    findings: tuple[Finding, ...]
    work: ChartWork = field(default_factory=ChartWork, repr=False)

    def __iter__(self) -> Iterator[ChartLine]:
        for column in self.columns.values():
            yield from column.lines

    def of(self, signal: Id) -> tuple[ChartLine, ...]:
        """Return a signal's lines, or none if it is not in the chart."""
        column = self.columns.get(signal)
        return column.lines if column else ()

    def heads_built(self, signal: Signal) -> int:
        """Return the number of heads to draw and buy, even for a signal that is not charted."""
        return self.heads.get(signal.id) or signal.heads or 1

    def ahead(self, line: ChartLine) -> tuple[ChartLine, ...]:
        """Return the lines of the next signal that lead to this line. A track end has none."""
        lines = self.of(line.route.end.id) if line.route else ()
        return tuple([lines[index] for index in line.ahead_indexes])

    @cached_property
    def lines(self) -> dict[Id, tuple[ChartLine, ...]]:
        """Each signal's chart lines, by its id."""
        return {signal: column.lines for signal, column in self.columns.items()}

    @cached_property
    def heads(self) -> dict[Id, int]:
        """Each signal's number of heads, by its id."""
        return {signal: column.heads for signal, column in self.columns.items()}

    @cached_property
    def withheld(self) -> dict[Id, tuple[tuple[Route, Aspect], ...]]:
        """The routes and aspects that each signal could show if it had more heads."""
        return {signal: c.withheld for signal, c in self.columns.items() if c.withheld}

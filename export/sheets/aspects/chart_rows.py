"""Merges the chart lines that read alike into rows, as far as that leaves nothing ambiguous.

Lines share a row only if every signal in the rear answers them with the same row. So on each
route into a signal, exactly one row leads to each of its rows.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from string import ascii_lowercase

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine
from model.design import Id

REPEAT_MARK = "RPT"
OVERRIDE_MARK = "OVR"


@dataclass(slots=True, eq=False)
class ChartRow:
    """Chart lines of one signal that are drawn as one row.

    `label` is the aspect's short name with its marks, by which a tag can name the row.
    """

    label: str
    lines: list[ChartLine] = field(default_factory=list)

    @property
    def first(self) -> ChartLine:
        """Its first chart line, whose lamps and aspect the row shows."""
        return self.lines[0]


class ChartRows:
    """The rows of every signal, each worked out when it is first asked for."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._rows: dict[Id, list[ChartRow]] = {}
        self._after: dict[ChartRow, tuple[ChartRow, ...]] = {}
        self._row_of: dict[ChartLine, ChartRow] = {}

    def of(self, signal: Id) -> list[ChartRow]:
        """Return a signal's rows, making first those in the rear on which they depend."""
        waiting, begun = [signal], set()
        while waiting:
            if waiting[-1] in self._rows:
                waiting.pop()
            else:
                begun.add(waiting[-1])
                waiting += sorted(self._merge(waiting[-1], begun))
        return self._rows[signal]

    def row_of(self, line: ChartLine) -> ChartRow:
        """Return the row that a chart line is drawn in."""
        if line not in self._row_of:
            self.of(line.signal.id)
        return self._row_of[line]

    def after(self, row: ChartRow) -> tuple[ChartRow, ...]:
        """Return the next signal's rows that this row leads to."""
        if row not in self._after:
            self._after[row] = tuple(self.ahead_of(row.lines))
        return self._after[row]

    def ahead_of(self, lines: Iterable[ChartLine]) -> dict[ChartRow, list[ChartLine]]:
        """Return the next signal's rows that these lines lead to, each with those lines."""
        found: dict[ChartRow, list[ChartLine]] = {}
        for line in lines:
            for row in dict.fromkeys(map(self.row_of, self._analysis.chart.ahead(line))):
                found.setdefault(row, []).append(line)
        return found

    def _merge(self, signal: Id, begun: set[Id]) -> set[Id]:
        """Make the signal's rows, or return the signals in the rear whose rows come first.

        Round a loop, a signal in the rear has `begun` and waits for this one. Each of its lines
        then counts as a row, which may part more rows than need be but merges none wrongly.
        """
        chart = self._analysis.chart
        rear: dict[ChartLine, set[ChartLine]] = defaultdict(set)
        for behind in {route.signal.id for route in self._analysis.routes.into(signal)}:
            for line in chart.of(behind):
                for ahead in chart.ahead(line):
                    rear[ahead].add(line)
        alike: dict[str, list[ChartLine]] = defaultdict(list)
        for line in chart.of(signal):
            alike[_label(line)].append(line)
        doubtful = [ls for ls in alike.values() if any(rear[x] != rear[ls[0]] for x in ls)]
        needed = {far.signal.id for lines in doubtful for line in lines for far in rear[line]}
        if missing := {behind for behind in needed if behind not in self._rows} - begun:
            return missing
        letters: dict[ChartLine, str] = {}
        for lines in doubtful:
            answers = [
                frozenset(self._row_of.get(far, far) for far in rear[line]) for line in lines
            ]
            kinds = {answer: index for index, answer in enumerate(dict.fromkeys(answers))}
            if len(kinds) > 1:
                letters |= {x: _letter(kinds[a]) for x, a in zip(lines, answers, strict=True)}
        rows: dict[tuple[object, ...], ChartRow] = {}
        for line in chart.of(signal):
            label = _label(line) + letters.get(line, "")
            row = rows.setdefault((line.route, line.aspect.name, label), ChartRow(label))
            row.lines.append(line)
            self._row_of[line] = row
        self._rows[signal] = list(rows.values())
        return set()


def _label(line: ChartLine) -> str:
    """Return a line's label: its aspect's short name, with any RPT or OVR mark."""
    mark = OVERRIDE_MARK if line.override else REPEAT_MARK if line.repeated else ""
    return f"{line.reads.short} {mark}".strip()


def _letter(index: int) -> str:
    return f"({ascii_lowercase[index] if index < len(ascii_lowercase) else index + 1})"

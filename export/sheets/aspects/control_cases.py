"""The control lines of cab signal territory: the codes behind a train, or before a turnout."""

from collections.abc import Iterator
from dataclasses import dataclass

from export.sheets.aspects.signal_bands import Band
from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine, Route
from model.design import Signal
from model.headways.control_lines import lines_behind


@dataclass(frozen=True, slots=True)
class CodeCase:
    """One row of a cab signal control-line sheet: the chart lines of successive signals.

    `lines` are those of the band's signals from index `first` on, in running order. The last is the
    signal with a train beyond it, or the one that is lined for a diverging route.
    """

    first: int
    lines: tuple[ChartLine, ...]
    causes: tuple[str, ...] = ()  # on a diverging route, the aspects ahead that give this case

    @property
    def last(self) -> int:
        """The index in the band of the last signal that it covers."""
        return self.first + len(self.lines) - 1


def has_cab_signals(analysis: Analysis, signal: Signal) -> bool:
    return analysis.design.standard_at(signal.position).signaling.cab_signals


def straight_route(analysis: Analysis, signal: Signal) -> Route | None:
    """Return the signal's route with every turnout normal, unless it is Restricting."""
    routes = analysis.routes.of(signal.id)
    return next((r for r in routes if not r.reversed_turnouts and not r.restricting), None)


def code_cases(analysis: Analysis, band: Band) -> Iterator[CodeCase]:
    """Yield a case for a train beyond each signal, and for each aspect of a diverging route."""
    for index, signal in enumerate(band.signals):
        if not has_cab_signals(analysis, signal):
            continue
        *routed, stop = analysis.chart.of(signal.id)
        alike: dict[object, list[tuple[ChartLine, ...]]] = {}
        for line in [stop, *(x for x in routed if x.route and x.route.reversed_turnouts)]:
            lines = _behind(analysis, band, index, line)
            reading = (line.route, *((each.aspect.name, each.code) for each in lines))
            alike.setdefault(reading, []).append(lines)
        for found in alike.values():
            ahead = (lines[-1].next_aspect for lines in found)
            causes = tuple(dict.fromkeys(aspect.short for aspect in ahead if aspect))
            yield CodeCase(index + 1 - len(found[0]), found[0], causes)


def _behind(analysis: Analysis, band: Band, index: int, line: ChartLine) -> tuple[ChartLine, ...]:
    """Return a chart line with those that it causes in the rear, up to the first unrestricted."""
    lines = [line]
    for behind in range(index - 1, -1, -1):
        signal = band.signals[behind]
        route = straight_route(analysis, signal)
        rear = lines_behind(analysis.chart, route).get(lines[-1]) if route else None
        if rear is None:
            break
        lines.append(rear)
        if rear.cause is None and rear.aspect.proceeds:
            break
    return tuple(reversed(lines))

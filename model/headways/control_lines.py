"""Control lines: the track that must be clear for a signal to show an aspect.

They are read from the chart, so repeated warnings, double red and overrides all count.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.analysis.chart import Chart
from model.analysis.results import ChartLine, Route, TrackCircuit
from model.design import Design, Signal
from model.grouping import grouped
from model.locking import locking_of
from model.standards.aspects import Aspect
from model.track.paths import Path


class ControlBranch(NamedTuple):
    """The blocks of a control line, for one way that the switches ahead can lie."""

    routes: tuple[Route, ...]  # from the signal on
    length: int  # it may end short of the last route, if that is a Restricting one
    runs_off: bool = False  # track beyond the drawing must be clear too

    @property
    def path(self) -> Path:
        """The path over all of its routes, which may be longer than `length`."""
        return Path(tuple(leg for route in self.routes for leg in route.legs))

    @property
    def switches_text(self) -> str:
        """The turnouts that it takes reversed, such as `1R 5R`."""
        return " ".join(f"{t.name}R" for route in self.routes for t in route.turnouts_taken)

    def end_label(self, design: Design) -> str:
        """Return the signal, track end or milepost at which it ends."""
        if self.length == self.path.length:
            return self.routes[-1].end.label
        return design.stationing.mp_text(self.path.place_at(self.length).position)

    def circuits(self, analysis: Analysis) -> list[TrackCircuit]:
        """Return its track circuits in order. Unsignaled track has none."""
        circuits = analysis.circuits.along(self.path.legs_between(0, self.length))
        return [circuit for circuit in circuits if analysis.circuits.is_track_circuited(circuit)]


class ControlLine(NamedTuple):
    """The track that must be clear for one aspect on one route. Any one branch will do."""

    route: Route
    aspect: Aspect
    lines: tuple[ChartLine, ...]  # those of the chart that show it
    branches: tuple[ControlBranch, ...]  # the shortest first


def control_lines_of(analysis: Analysis, signal: Signal) -> list[ControlLine]:
    """Return a control line for each route of a signal and each aspect but Stop."""
    shown = (x for x in analysis.chart.of(signal.id) if not x.aspect.is_stop)
    found = []
    for (route, _), lines in grouped(shown, lambda line: (line.route, line.aspect.name)).items():
        if route is not None:
            branches = sorted(_branches(analysis, lines, ()), key=_shortest_first)
            found.append(ControlLine(route, lines[0].aspect, tuple(lines), tuple(branches)))
    return found


def lines_behind(chart: Chart, route: Route) -> dict[ChartLine, ChartLine]:
    """Return the chart line of the route's signal for each chart line of the next signal."""
    on_route = (line for line in chart.of(route.signal.id) if line.route is route)
    return {ahead: line for line in on_route for ahead in chart.ahead(line)}


def circuit_spans(analysis: Analysis, path: Path) -> list[tuple[int, int, TrackCircuit]]:
    """Return the circuits along a path, each with the distances between which it lies."""
    spans: list[tuple[int, int, TrackCircuit]] = []
    for distance, leg in path.measured():
        edges = {*leg.span, *analysis.circuits.joints_between(leg.path, *leg.span)}
        for start, end in pairwise(sorted(edges)[:: leg.direction.sign]):
            circuit = analysis.circuits.at(leg.path, start, leg.direction)
            near, far = (distance + abs(edge - leg.start) for edge in (start, end))
            spans.append(
                (spans.pop()[0] if spans and spans[-1][2] is circuit else near, far, circuit)
            )
    return spans


def _branches(
    analysis: Analysis, lines: Sequence[ChartLine], before: tuple[Route, ...]
) -> Iterator[ControlBranch]:
    """Yield each shortest branch from `before` that puts the next signal on one of the lines."""
    if any(line.route is None or line.route in before for line in lines):
        # That signal may be at Stop, or the line has gone round a loop.
        yield _branch(analysis, before, runs_off=False)
        return
    for route, on_route in grouped(lines, lambda line: line.route).items():
        assert route is not None
        ahead = [*dict.fromkeys(x for line in on_route for x in analysis.chart.ahead(line))]
        if ahead and not route.restricting:
            yield from _branches(analysis, ahead, (*before, route))
        else:
            yield _branch(analysis, (*before, route), runs_off=_runs_off(analysis, route, on_route))


def _branch(analysis: Analysis, routes: tuple[Route, ...], *, runs_off: bool) -> ControlBranch:
    """Return the branch over those routes.

    A Restricting route may lead into an occupied block, so only its interlocking counts.
    """
    last, length = routes[-1], sum(route.stretch.length for route in routes)
    if last.restricting and (locked := analysis.derived(locking_of).by_route.get(last)):
        inside = locked.circuits[: locked.inside]
        ends = (far for _, far, circuit in circuit_spans(analysis, last.path) if circuit in inside)
        length += max(ends, default=0) - last.stretch.length
    return ControlBranch(routes, length, runs_off)


def _runs_off(analysis: Analysis, route: Route, lines: Sequence[ChartLine]) -> bool:
    """Return whether these lines also need track beyond the drawing to be clear."""
    if route.end.kind != "open" or route.restricting:
        return False
    overlap = analysis.design.standard_at(route.end.position).signaling.overlap
    return bool(overlap) or not any(x.next_aspect and x.next_aspect.is_stop for x in lines)


def _shortest_first(branch: ControlBranch) -> tuple[int, int]:
    return branch.length, sum(len(route.reversed_turnouts) for route in branch.routes)

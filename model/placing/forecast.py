"""One service's headways over a layout that is being built, site by site along the line."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from typing import TypeAlias

from model.analysis.analysis import Analysis
from model.design import Signal
from model.edits.moving import joints_of
from model.headways.blocks import Blocks
from model.headways.results import allowance_min
from model.headways.study import headways_of
from model.headways.trip import Trip
from model.placing.sequences import Sequences
from model.placing.standing import Site
from model.units import Direction, Position

# The latest sites of a layout, by number, as far back as they bear on what comes next.
Window: TypeAlias = tuple[int, ...]

_SLACK_S = 1e-7


class Forecast:
    """A step gives the new window, and the seconds by which each control line that it settles is
    over its limit. It gives None if one must be over by more than `tolerance_s`.
    """

    def __init__(
        self,
        analysis: Analysis,
        sequences: Sequences,
        sites: Sequence[Site],
        limit_min: Callable[[Signal], float],
    ) -> None:
        design, trip, course = analysis.design, sequences.trip, sequences.trip.course
        self.runs_with_search = course.direction is Direction.INCREASING
        self._end = len(sites) - 1 if self.runs_with_search else 0
        self.first_window: Window = () if self.runs_with_search else (0,)
        end, reset_s = _end_of(analysis, trip)
        circuits = _lasting_circuits(analysis, trip, sites)
        starts, ends = [low for low, _ in circuits], [high for _, high in circuits]
        cut_already = {*starts, *ends}
        signals: dict[int, Signal] = {}
        self._cutting: set[int] = set()  # the sites that divide a track circuit of the course
        for number, site in enumerate(sites):
            for signal in site.signals:
                if _is_on(trip, signal) and course.feet(signal.position) < course.feet(end):
                    if signal.direction is course.direction:
                        signals[number] = signal
                    if site.kind != "fixed" and signal.position not in cut_already:
                        self._cutting.add(number)
        self._sequences = sequences
        self._signals = {site: sequences.number_of(signal) for site, signal in signals.items()}
        self._place = {self._end: end} | {n: s.position for n, s in signals.items()}
        self._cleared_s = {number: trip.rear_s(at) for number, at in self._place.items()}
        self._cleared_s[self._end] += reset_s
        self._due_s: dict[int, float] = {}
        self._delay_s: dict[int, float] = {}
        for number, signal in signals.items():
            rules = design.standard_at(signal.position).headway
            allowed_s = 60 * (limit_min(signal) - allowance_min(rules, trip.service))
            self._due_s[number] = trip.head_s(signal.position) + allowed_s + _SLACK_S
            self._delay_s[number] = rules.circuit_delay_s
        self._begun = {number: bisect_left(starts, at) for number, at in self._place.items()}
        self._ended = {number: bisect_right(ends, at) for number, at in self._place.items()}

    def step(self, window: Window, site: int, tolerance_s: float) -> tuple[Window, float] | None:
        """The excess is a sum of fourth powers, so that the worst signal counts for most."""
        if site not in self._place:
            return ((*window, site) if window and site in self._cutting else window), 0.0
        if self.runs_with_search:
            return self._close_behind(window, site, tolerance_s)
        return self._close_ahead(window, site, tolerance_s)

    def _close_behind(
        self, window: Window, site: int, tolerance_s: float
    ) -> tuple[Window, float] | None:
        """The window's signals wait for the train to reach a block that does not hold them."""
        signals, excess = self._signals, 0.0
        overs = [
            (index, self._over_s(waiting, site, window[index + 1 :]))
            for index, waiting in enumerate(window)
            if waiting in signals
        ]
        if any(over_s > tolerance_s for _, over_s in overs):
            return None
        chain = (*(signals[window[index]] for index, _ in overs), signals.get(site, -1))
        for at, (index, over_s) in enumerate(overs):
            if site != self._end and self._sequences.shown(chain[at:]).held:
                return (*window[index:], site), excess
            excess += max(0.0, over_s) ** 4
        return (site,), excess

    def _close_ahead(
        self, window: Window, site: int, tolerance_s: float
    ) -> tuple[Window, float] | None:
        """The window lies ahead of the new signal, so its control line can be read off at once."""
        chain: tuple[int, ...] = (self._signals[site],)
        over_s, kept = 0.0, len(window)
        reaches_back = True
        for index in reversed(range(len(window))):
            ahead = window[index]
            if ahead not in self._place:
                continue
            over_s = self._over_s(site, ahead, window[index + 1 :])
            if over_s > tolerance_s:
                return None
            if reaches_back:
                kept = index
            if ahead == self._end or index == 0:
                break
            chain = (*chain, self._signals[ahead])
            _, held, reaches_back, _ = self._sequences.shown(chain)
            if not held:
                break
        return (*window[kept:], site), max(0.0, over_s) ** 4

    def _over_s(self, signal: int, clear_of: int, between: Window) -> float:
        low, high = (signal, clear_of) if self.runs_with_search else (clear_of, signal)
        circuits = self._begun[high] - self._ended[low] + len(self._cutting.intersection(between))
        return self._cleared_s[clear_of] + circuits * self._delay_s[signal] - self._due_s[signal]


def _is_on(trip: Trip, signal: Signal) -> bool:
    return any(
        leg.path == signal.track
        and min(leg.start, leg.end) <= signal.position <= max(leg.start, leg.end)
        for leg in trip.course.legs
    )


def _end_of(analysis: Analysis, trip: Trip) -> tuple[Position, float]:
    """Where the last control lines end, and the time to reset a route there."""
    rows = analysis.derived(headways_of).services[trip.service.id].rows
    reset = next((row for row in rows if row.ending == "reset"), None)
    return (reset.clear_of, reset.rules.route_reset_s) if reset else (trip.course.end, 0.0)


def _lasting_circuits(
    analysis: Analysis, trip: Trip, sites: Sequence[Site]
) -> list[tuple[Position, Position]]:
    """The coded circuits of the course, were every signal that can go taken away."""
    free = [signal for site in sites if site.kind == "existing" for signal in site.signals]
    going = {item.position for item in (*free, *joints_of(analysis.design, free))}
    blocks, course = Blocks(analysis.network), trip.course
    readings = analysis.derived(headways_of).readings[trip.service.id].values()
    routes = [reading.route for reading in readings if reading.route]
    circuits = [circuit for route in routes for circuit in blocks.coded(route)]
    first = routes[-1].signal.position if routes else course.end
    circuits.append((min(course.start, first), max(course.start, first)))
    merged: list[tuple[Position, Position]] = []
    for low, high in sorted(circuits):
        if merged and merged[-1][1] == low and low in going:
            merged[-1] = merged[-1][0], high
        else:
            merged.append((low, high))
    return merged

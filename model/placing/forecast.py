"""Estimates one service's headways while the search builds a layout, site by site."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from typing import TypeAlias

from model.analysis.analysis import Analysis
from model.design import Joint, Signal
from model.edits.moving import joints_of
from model.headways.blocks import BlockCircuits
from model.headways.headway import allowance_min
from model.headways.study import headways_of
from model.headways.trip import Trip
from model.placing.aspect_prediction import AspectPredictor
from model.placing.chainage import Transit
from model.placing.existing import SignalSite
from model.units import Direction

# The latest sites of a layout, by number, as far back as they bear on what comes next.
Window: TypeAlias = tuple[int, ...]

_SLACK_S = 1e-7


class Forecast:
    """Estimates, without an analysis, how far each added site puts headways over the limit."""

    def __init__(
        self,
        analysis: Analysis,
        predictor: AspectPredictor,
        transit: Transit,
        sites: Sequence[SignalSite],
        limit_min: Callable[[Signal], float],
    ) -> None:
        design, trip = analysis.design, predictor.trip
        self.runs_with_search = transit.direction is Direction.INCREASING
        self._end = len(sites) - 1 if self.runs_with_search else 0
        self.first_window: Window = () if self.runs_with_search else (0,)
        end, reset_s = _end_of(analysis, trip, transit)
        circuits = _permanent_circuits(analysis, trip, transit, sites)
        starts, ends = [low for low, _ in circuits], [high for _, high in circuits]
        cut_already = {*starts, *ends}
        signals: dict[int, Signal] = {}
        self._place = {self._end: end}  # distances along the course
        self._cutting: set[int] = set()  # the sites that divide a track circuit of the course
        for number, site in enumerate(sites):
            for signal in site.signals:
                distance = transit.distance_to(signal.track, signal.position)
                if distance is not None and distance < end:
                    if transit.faces(signal):
                        signals[number], self._place[number] = signal, distance
                    if site.kind != "fixed" and distance not in cut_already:
                        self._cutting.add(number)
        self._predictor = predictor
        self._signals = {n: predictor.number_of(s, self._place[n]) for n, s in signals.items()}
        self._cleared_s = {number: trip.rear_s(at) for number, at in self._place.items()}
        self._cleared_s[self._end] += reset_s
        self._due_s: dict[int, float] = {}
        self._delay_s: dict[int, float] = {}
        for number, signal in signals.items():
            rules = design.standard_at(signal.position).headway
            allowed_s = 60 * (limit_min(signal) - allowance_min(rules, trip.service))
            self._due_s[number] = trip.head_s(self._place[number]) + allowed_s + _SLACK_S
            self._delay_s[number] = rules.circuit_delay_s
        self._begun = {number: bisect_left(starts, at) for number, at in self._place.items()}
        self._ended = {number: bisect_right(ends, at) for number, at in self._place.items()}

    def step(self, window: Window, site: int, tolerance_s: float) -> tuple[Window, float] | None:
        """Return the window after adding the site, and the excess of the control lines it ends.

        The excess is the sum of the fourth powers of the seconds over the limit, so that the worst
        signal counts for most. Return None if a signal must be more than `tolerance_s` over.
        """
        if site not in self._place:
            return ((*window, site) if window and site in self._cutting else window), 0.0
        if self.runs_with_search:
            return self._step_with_traffic(window, site, tolerance_s)
        return self._step_against_traffic(window, site, tolerance_s)

    def _step_with_traffic(
        self, window: Window, site: int, tolerance_s: float
    ) -> tuple[Window, float] | None:
        """Add a site ahead of the window, and drop the signals that it no longer holds."""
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
            if site != self._end and self._predictor.indication(chain[at:]).held:
                return (*window[index:], site), excess
            excess += max(0.0, over_s) ** 4
        return (site,), excess

    def _step_against_traffic(
        self, window: Window, site: int, tolerance_s: float
    ) -> tuple[Window, float] | None:
        """Add a site behind the window, where its whole control line is already known."""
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
            _, held, reaches_back, _ = self._predictor.indication(chain)
            if not held:
                break
        return (*window[kept:], site), max(0.0, over_s) ** 4

    def _over_s(self, signal: int, clear_of: int, between: Window) -> float:
        """Return the seconds over its limit of a signal whose control line ends at `clear_of`."""
        circuits = self._begun[clear_of] - self._ended[signal]
        circuits += len(self._cutting.intersection(between))
        return self._cleared_s[clear_of] + circuits * self._delay_s[signal] - self._due_s[signal]


def _end_of(analysis: Analysis, trip: Trip, transit: Transit) -> tuple[int, float]:
    """Return where the last control lines end, and the time to reset a route there."""
    rows = analysis.derived(headways_of).services[trip.service.id].rows
    reset = next((row for row in rows if row.ending == "reset" and row.end <= transit.far), None)
    return (reset.end, reset.rules.route_reset_s) if reset else (transit.far, 0.0)


def _permanent_circuits(
    analysis: Analysis, trip: Trip, transit: Transit, sites: Sequence[SignalSite]
) -> list[tuple[int, int]]:
    """Return the course's coded circuits as they would be with no movable signals."""
    free = [signal for site in sites if site.kind == "existing" for signal in site.signals]
    items: list[Signal | Joint] = [*free, *joints_of(analysis.design, free)]
    going = {transit.distance_to(item.track, item.position) for item in items}
    blocks = BlockCircuits(analysis.network)
    timings = analysis.derived(headways_of).timings[trip.service.id]
    routes = [(t.block.distance, t.block.route) for t in timings if t.block.route]
    circuits = [(at + low, at + high) for at, route in routes for low, high in blocks.coded(route)]
    circuits.append((0, routes[0][0] if routes else transit.far))
    merged: list[tuple[int, int]] = []
    for low, high in sorted(circuits):
        if merged and merged[-1][1] == low and low in going:
            merged[-1] = merged[-1][0], high
        else:
            merged.append((low, high))
    return merged

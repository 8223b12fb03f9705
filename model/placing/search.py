"""Finds the cheapest layout, by dynamic programming along the line.

Two layouts that end in the same window have the same future, so only the cheaper goes on.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple, TypeAlias

from model.ground.ground import LOCATION
from model.placing.chainage import Ways
from model.placing.change_counter import ChangeCounter
from model.placing.existing import SignalSite
from model.placing.forecast import Forecast, Window
from model.placing.request import Fewest
from model.units import Position, from_feet

Layout: TypeAlias = tuple[int, ...]  # the numbers of its sites
_Windows: TypeAlias = tuple[Window, ...]
# The windows, the change counter's balance, and the last sites that begin a forbidden sequence.
_State: TypeAlias = tuple[_Windows, int, Layout]

# A cost is one whole number, in which each of these outweighs all that follow.
_EXCESS, _FIRST, _SECOND, _NOT_BESIDE = 10**20, 10**16, 10**12, 10**8
_DISTANCE_UNIT = from_feet(100)

# Effort counts the steps forecast, weighted for long windows such as cab signals have.
_EFFORT_PER_SITE = 6000
_SHARES_AT_ONE_SITE = 4
_LEAST_WIDTH = 8


class _PartialLayout(NamedTuple):
    cost: int
    site: int
    before: "_PartialLayout | None"


class _Edge(NamedTuple):
    site: int
    windows: _Windows
    step: int  # of the change counter
    cost: int  # all but that of the changes


class Search:
    """Finds the cheapest layout of sites that the forecasts accept."""

    def __init__(
        self,
        sites: Sequence[SignalSite],
        forecasts: Sequence[Forecast],
        fewest: Fewest,
        shortest: Callable[[Position], Position],
    ) -> None:
        self._sites = sites
        self._forecasts = sorted(forecasts, key=lambda forecast: not forecast.runs_with_search)
        self._shortest = [shortest(site.position) for site in sites]
        self._change, signal = (_FIRST, _SECOND) if fewest == "changes" else (_SECOND, _FIRST)
        existing = [site.chainage for site in sites if site.kind == "existing"]
        self._costs = [signal * len(site.signals) + _site_penalty(site, existing) for site in sites]
        self._edges: dict[tuple[int, _Windows], list[_Edge]] = {}
        self._counter = ChangeCounter(sites)
        self._tolerance_s = 0.0
        self._forbidden: set[Layout] = set()
        self._forbidden_prefixes: set[Layout] = set()
        self._effort_left = _EFFORT_PER_SITE * len(sites)
        self.work = 0  # effort spent and steps taken, over all searches
        self.furthest = 0  # the last site that the last search reached
        self.narrowed = False  # the last search dropped layouts that might have been the best

    def forbid(self, sequence: Layout) -> None:
        """Rule out every layout that has these sites in succession."""
        self._forbidden.add(sequence)
        self._forbidden_prefixes.update(sequence[:length] for length in range(1, len(sequence)))

    def best(
        self, tolerance_s: float, width: int, progress: Callable[[int, int], None]
    ) -> Layout | None:
        """Return the cheapest layout with no signal more than `tolerance_s` over, or None.

        At most `width` partial layouts go on from each site.
        """
        if tolerance_s != self._tolerance_s:
            self._tolerance_s, self._edges = tolerance_s, {}
            self._effort_left = _EFFORT_PER_SITE * len(self._sites)
        reached: list[dict[_State, _PartialLayout]] = [{} for _ in self._sites]
        windows = tuple(forecast.first_window for forecast in self._forecasts)
        reached[0][windows, 0, (0,)] = _PartialLayout(0, 0, None)
        least_dropped = math.inf
        for number in range(len(self._sites) - 1):
            progress(number, len(self._sites))
            states = self._most_promising(reached[number])
            reached[number] = {}
            self.furthest = number if states else self.furthest
            share = min(1, _SHARES_AT_ONE_SITE / (len(self._sites) - number))
            reserve = self._effort_left * (1 - share)
            for rank, (state, partial) in enumerate(states):
                is_free = rank < _LEAST_WIDTH or (number, state[0]) in self._edges
                if rank < width and (is_free or self._effort_left > reserve):
                    self._extend(state, partial, reached)
                else:
                    least_dropped = min(least_dropped, partial.cost)
        last = min(reached[-1].values(), key=lambda partial: partial.cost, default=None)
        self.narrowed = least_dropped < (last.cost - last.cost % _FIRST if last else math.inf)
        return None if last is None else _layout(last)

    def _most_promising(
        self, reached: dict[_State, _PartialLayout]
    ) -> list[tuple[_State, _PartialLayout]]:
        """Return the partial layouts in Pareto order of cost and length of control lines.

        Cost alone is a poor guide: the cheapest have the least time in hand, and tend to fail
        later.
        """
        sites = self._sites
        fronts: list[list[tuple[_State, _PartialLayout]]] = []
        shortest: list[int] = []  # in each front so far
        for pair in sorted(reached.items(), key=lambda pair: pair[1].cost):
            reach = -sum(sites[window[0]].chainage for window in pair[0][0] if window)
            index = bisect_right(shortest, reach)
            if index == len(fronts):
                fronts.append([])
                shortest.append(reach)
            fronts[index].append(pair)
            shortest[index] = reach
        return list(chain.from_iterable(fronts))

    def _extend(
        self, state: _State, partial: _PartialLayout, reached: list[dict[_State, _PartialLayout]]
    ) -> None:
        """Add to `reached` each partial layout that is one site longer than this one."""
        windows, balance, latest = state
        key = partial.site, windows
        if key not in self._edges:
            self._edges[key] = list(self._edges_from(*key))
        self.work += len(self._edges[key])
        for site, after, step, cost in self._edges[key]:
            tail = self._tail((*latest, site)) if self._forbidden else ()
            if tail is None or (counted := self._counter[balance, step]) is None:
                continue
            cost += partial.cost + self._change * counted[1]
            following = (after, counted[0], tail)
            known = reached[site].get(following)
            if known is None or cost < known.cost:
                reached[site][following] = _PartialLayout(cost, site, partial)

    def _tail(self, sequence: Layout) -> Layout | None:
        """Return the last sites that begin a forbidden sequence, or None if they complete one."""
        endings = [sequence[start:] for start in range(len(sequence))]
        if not self._forbidden.isdisjoint(endings):
            return None
        return next((ending for ending in endings if ending in self._forbidden_prefixes), ())

    def _edges_from(self, number: int, windows: _Windows) -> Iterator[_Edge]:
        """Yield a step to each site that could come next after that one."""
        passed: tuple[Ways, ...] = ()
        effort = max(map(len, windows)) ** 2 // 3 + 1
        for onward in range(number + 1, len(self._sites)):
            site = self._sites[onward]
            if self._has_room(number, onward, windows):
                after, excess = [], 0.0
                self._effort_left -= effort
                self.work += effort
                for forecast, window in zip(self._forecasts, windows, strict=True):
                    step = forecast.step(window, onward, self._tolerance_s)
                    if step is None and forecast.runs_with_search:
                        return  # a signal that has waited too long only waits longer
                    if step is None:
                        break
                    after.append(step[0])
                    excess += step[1]
                else:
                    cost = self._costs[onward] + _EXCESS * math.ceil(excess)
                    yield _Edge(onward, tuple(after), self._counter.step(passed, site), cost)
            if site.kind == "fixed":
                return
            if site.kind == "existing":
                passed = (*passed, site.ways)

    def _has_room(self, last: int, onward: int, windows: _Windows) -> bool:
        """Return whether the site `onward` is far enough from the sites before it.

        If the last site lacks some of its ways, earlier ones may still be too near.
        """
        site = self._sites[onward]
        earlier = () if self._sites[last].ways >= site.ways else chain(*windows)
        for number in (last, *earlier):
            other = self._sites[number]
            gap = site.chainage - other.chainage
            if "new" not in (site.kind, other.kind):
                continue
            if other.ways.isdisjoint(site.ways):
                if 0 < gap <= LOCATION:
                    return False
            elif gap < self._shortest[onward if site.kind == "new" else number]:
                return False
        return True


def _site_penalty(site: SignalSite, existing: Sequence[int]) -> int:
    """Return a new site's cost: least at a house or a crossing, then near existing signals."""
    if site.kind != "new":
        return 0
    distance = min((abs(site.chainage - chainage) for chainage in existing), default=0)
    return (0 if site.beside else _NOT_BESIDE) + distance // _DISTANCE_UNIT


def _layout(last: _PartialLayout) -> Layout:
    """Return the numbers of the sites that lead to `last`, in order."""
    numbers = []
    partial: _PartialLayout | None = last
    while partial is not None:
        numbers.append(partial.site)
        partial = partial.before
    return tuple(reversed(numbers))

"""Searches sites for a layout, and confirms each candidate with the real analysis."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, TypeAlias

from model.analysis.analysis import Analysis
from model.design import Id, Signal
from model.findings import Finding
from model.headways.study import headways_of
from model.placing.aspect_prediction import AspectPredictor
from model.placing.chainage import Chainage
from model.placing.editing import LocationChange, apply_layout
from model.placing.existing import SignalSite, is_ruled_out
from model.placing.forecast import Forecast
from model.placing.request import Request
from model.placing.search import Layout, Search
from model.reuse.reanalyze import reanalyze
from model.units import Position, from_feet

Progress: TypeAlias = Callable[[int, int, str], None]

_WIDTH = 1500
_WIDTH_WHEN_UNMET = 200
_MOST_ROUNDS = 60
_WORK_PER_SITE = 12_000
_REACH = 3  # sites on either side of a fault that are forbidden along with it


class PlacedLayout(NamedTuple):
    """A layout's analysis, and the changes that give it."""

    analysis: Analysis
    changes: list[LocationChange]


class Placer:
    """Finds a layout for a group of services whose signals stand together."""

    def __init__(
        self,
        analysis: Analysis,
        request: Request,
        chainage: Chainage,
        sites: Sequence[SignalSite],
        predictors: Sequence[AspectPredictor],
        progress: Progress,
    ) -> None:
        self._analysis = analysis
        self._request = request
        self._chainage = chainage
        self._sites = sites
        self._services = [each.trip.service.id for each in predictors]
        self._progress = progress
        results = analysis.derived(headways_of).services
        self._rows = {key: {r.signal.id: r for r in results[key].rows} for key in request.services}
        forecasts = [
            Forecast(
                analysis,
                each,
                transit,
                sites,
                partial(self._forecast_limit_min, each.trip.service.id),
            )
            for each in predictors
            for transit in chainage.transits(each.trip.course)
        ]
        self._search = Search(sites, forecasts, request.fewest, self._shortest)
        self.must_change = False  # signals stand where they are ruled out
        for number, site in enumerate(sites):
            if site.kind == "existing" and is_ruled_out(analysis, request, site.signals):
                self._search.forbid((number,))
                self.must_change = True
        self._known = {_identity(finding) for finding in analysis.findings}
        self.is_exhaustive = True  # no layout has been dropped that might be the best

    @property
    def stuck_at(self) -> int:
        """The chainage of the farthest site that the last search reached."""
        return self._sites[self._search.furthest].chainage

    def best_within(self, tolerance_s: float) -> PlacedLayout | None:
        """Return the best layout with no signal over the target by more than that, or None.

        Whatever the analysis finds wrong with one candidate is forbidden in the next.
        """
        width = _WIDTH_WHEN_UNMET if tolerance_s else _WIDTH
        search, begun = self._search, self._search.work
        text = "Searching for the nearest to it" if tolerance_s else "Searching for a layout"
        for done in range(_MOST_ROUNDS):
            layout = search.best(tolerance_s, width, lambda n, of: self._progress(n, of, text))
            self.is_exhaustive = self.is_exhaustive and not search.narrowed
            if layout is None:
                return None
            design, changes = apply_layout(self._analysis, self._chainage, self._sites, layout)
            analysis = reanalyze(design, self._analysis)
            faults = list(self._faults(analysis, changes, tolerance_s))
            if not faults:
                return PlacedLayout(analysis, changes)
            spent = max(
                done / _MOST_ROUNDS, (search.work - begun) / (_WORK_PER_SITE * len(self._sites))
            )
            if spent > 1:
                break
            self.is_exhaustive = self.is_exhaustive and spent < 0.5
            for low, high, is_local in faults:
                self._forbid(layout, low, high, 0 if is_local or spent >= 0.5 else _REACH)
        return None

    def _faults(
        self, analysis: Analysis, changes: list[LocationChange], tolerance_s: float
    ) -> Iterator[tuple[int, int, bool]]:
        """Yield the chainages of each fault, and whether a new site alone is to blame."""
        chainage_of = self._chainage.of
        placed = {
            signal.id: chainage_of(signal.position) for change in changes for signal in change.after
        }
        for finding in analysis.findings:
            own = [placed[key] for key in finding.objects if key in placed]
            if _identity(finding) in self._known:
                continue
            if own and finding.rule in ("sighting", "clearance", "exclusion"):
                if finding.severity == "error" or finding.rule != "clearance":
                    yield from ((chainage, chainage, True) for chainage in own)
            elif finding.severity == "error" or finding.rule == "service":
                signals = (analysis.network.signals.get(key) for key in finding.objects)
                places = [s.position for s in signals if s] or [finding.position or 0]
                yield min(map(chainage_of, places)), max(map(chainage_of, places)), False
        for service in self._request.services:
            for row in analysis.derived(headways_of).services[service].rows:
                if row.exceeds(self._limit_min(service, row.signal) + tolerance_s / 60):
                    yield *self._chainage.control_line_span(row), False

    def _forbid(self, layout: Layout, low: int, high: int, reach: int) -> None:
        """Forbid the layout's sites from `low` to `high`, with `reach` more on each side.

        With no reach, one new site among them is forbidden alone, if there is one.
        """
        places = [self._sites[number].chainage for number in layout]
        first, last = bisect_left(places, low), bisect_right(places, high)
        sequence = layout[max(0, first - reach) : last + reach]
        new = [number for number in sequence if self._sites[number].kind == "new"]
        if new and not reach:
            self._search.forbid((new[len(new) // 2],))
        else:
            self._search.forbid(sequence if reach else layout[max(0, first - 1) : last + 1])

    def _limit_min(self, service: Id, signal: Signal) -> float:
        """Return the longest headway allowed at the signal.

        That is the target. A signal outside the request may instead keep a longer one that it has.
        """
        target_min = self._request.headway_min
        if service in self._services and self._request.applies_to(signal):
            return target_min
        row = self._rows[service].get(signal.id)
        return max(target_min, row.practical_min) if row else math.inf

    def _forecast_limit_min(self, service: Id, signal: Signal) -> float:
        """Return the signal's limit, or infinity if its control line misses the stretch."""
        row = self._rows[service].get(signal.id)
        low, high = (
            self._chainage.control_line_span(row)
            if row
            else (self._chainage.of(signal.position),) * 2
        )
        reaches = low <= self._chainage.stretch[1] and high >= self._chainage.stretch[0]
        return self._limit_min(service, signal) if reaches else math.inf

    def _shortest(self, position: Position) -> Position:
        return from_feet(self._request.shortest_ft(self._analysis.design, position))


def _identity(finding: Finding) -> tuple[object, ...]:
    return finding.rule, finding.objects, finding.topic, finding.figures

"""Cuts the bands into strips that fit across a sheet, all the tracks at the same places."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import groupby, pairwise

from export.sheets.aspects.chart_layout import ChartLayout
from export.sheets.aspects.chart_strip import ENTRY, ChartStrip, bare_width, block_width
from export.sheets.aspects.chart_text import MORE_ROUTES
from export.sheets.aspects.columns import SignalColumn
from export.sheets.aspects.schematic import widest_margin
from export.sheets.aspects.signal_bands import Band
from export.sheets.scope import Scope
from model.design import ControlPoint, Signal
from model.units import Direction, Position

_SHORT_SHARE = 0.75  # a band under this share of the width is never cut
_SHARED_STRETCHES = 4

BandSignal = tuple[Band, int]  # a signal, by its index in its band


def cut_bands(layout: ChartLayout, scope: Scope) -> list[list[ChartStrip]]:
    """Return groups of strips that belong together: line by line, and a direction at a time."""
    return [
        group
        for line in dict.fromkeys(band.line for band in layout.bands)
        for direction in Direction
        for group in _Cutter(layout, scope, line, direction).groups()
    ]


class _Cutter:
    """Cuts the bands of one line and direction into strips."""

    def __init__(self, layout: ChartLayout, scope: Scope, line: int, direction: Direction) -> None:
        self._layout = layout
        self._scope = scope
        self._sign = direction.sign
        self._room = scope.area.width - widest_margin(layout.analysis.network, line) - ENTRY
        self._bands = [
            places
            for band in layout.bands
            if (band.line, band.direction) == (line, direction)
            and (places := [(band, i) for i, s in enumerate(band.signals) if self._wanted(s)])
        ]

    def groups(self) -> list[list[ChartStrip]]:
        """Return the strips, in groups that should share a sheet."""
        long: list[BandSignal] = []
        short: list[list[BandSignal]] = []
        for places in self._bands:
            if self._fitting(places, 0, self._room * _SHORT_SHARE) == len(places):
                short.append(places)
            else:
                long += places
        stretches = self._stretches(sorted(long, key=self._location))[:: self._sign]
        starts = [_lowest(stretch) for stretch in stretches]
        # A short band follows the stretch in which it lies.
        after: dict[int, list[list[BandSignal]]] = {}
        for places in sorted(short, key=_lowest):
            after.setdefault(max(bisect_right(starts, _lowest(places)) - 1, 0), []).append(places)
        order = {places[0][0]: index for index, places in enumerate(self._bands)}
        groups = []
        for index, stretch in enumerate(stretches or [[]]):
            ordered = sorted(stretch, key=lambda place: (order[place[0]], place[1]))
            runs = [list(run) for _, run in groupby(ordered, key=lambda place: place[0])]
            groups.append([self._strip(run) for run in runs])
            groups.append([self._strip(run) for run in after.get(index, [])])
            groups += [[s] for run in runs + after.get(index, []) for s in self._further(run)]
        return [group for group in groups if group]

    def _wanted(self, signal: Signal) -> bool:
        return self._scope.contains(signal.position)

    def _location(self, place: BandSignal) -> tuple[Position, Position]:
        """Return a signal's sort key along the line. A control point's signals sort together."""
        design, signal = self._layout.analysis.design, place[0].signals[place[1]]
        here = signal.position * self._sign
        control_point = design.find(ControlPoint, signal.control_point)
        limits = design.limits_by_line(control_point).get(place[0].line) if control_point else None
        before = place[0].signals[place[1] - 1] if place[1] else None
        if limits and (before is None or before.control_point != signal.control_point):
            start = min(limit * self._sign for limit in limits)
            if start <= here and (before is None or before.position * self._sign < start):
                return start, here
        return here, here

    def _stretches(self, places: list[BandSignal]) -> list[list[BandSignal]]:
        """Return the signals in runs that each fit across a sheet."""
        cuts = self._cuts(places, 0, self._room)
        # Share out the last few, so that the band does not end in a scrap.
        shared = min(len(cuts), _SHARED_STRETCHES + 1)
        for percent in range(60, 100, 4):
            even = self._cuts(places, cuts[-shared], self._room * percent / 100)
            if len(even) == shared:
                cuts[-shared:] = even
                break
        return [places[start:end] for start, end in pairwise(cuts)]

    def _cuts(self, places: list[BandSignal], start: int, room: float) -> list[int]:
        """Return the indexes at which to cut, from `start` on, so that each run fits `room`."""
        cuts = [start]
        while cuts[-1] < len(places):
            cuts.append(self._cut(places, cuts[-1], self._fitting(places, cuts[-1], room)))
        return cuts

    def _cut(self, places: list[BandSignal], start: int, end: int) -> int:
        """Return the last index up to `end` at which a cut divides no location."""
        for cut in range(end, start, -1):
            if cut == len(places) or self._parts(places[cut - 1], places[cut]):
                return cut
        return max(end, start + 1)

    def _parts(self, one: BandSignal, other: BandSignal) -> bool:
        """Return whether a cut may come between two neighboring signals."""
        plants = [band.signals[index].control_point for band, index in (one, other)]
        together = plants[0] is not None and plants[0] == plants[1]
        return not together and self._location(one)[0] != self._location(other)[0]

    def _fitting(self, places: list[BandSignal], start: int, room: float) -> int:
        """Return the index of the first signal from `start` on that does not fit in `room`."""
        used: dict[Band, float] = {}
        for end in range(start, len(places)):
            band, index = places[end]
            following = self._column(band, index + 1) if index + 1 < len(band.signals) else None
            used[band] = used.get(band, 0) + block_width(self._column(band, index), following)
            if used[band] + (bare_width(following) if following else 0) > room:
                return end
        return len(places)

    def _column(self, band: Band, index: int) -> SignalColumn:
        return self._layout.columns(band.signals[index])[0]

    def _strip(self, run: list[BandSignal]) -> ChartStrip:
        band, first, end = run[0][0], run[0][1], run[-1][1] + 1
        matched = end < len(band.signals)
        columns = [self._column(band, index) for index in range(first, end + matched)]
        height = self._scope.area.height
        return ChartStrip(self._layout, band, columns, matched=matched, most_height=height)

    def _further(self, run: list[BandSignal]) -> Iterator[ChartStrip]:
        """Yield a strip for each group of routes that did not fit in its signal's column."""
        for band, index in run:
            for part in self._layout.columns(band.signals[index])[1:]:
                rear = [self._layout.leading_to(band.signals[index - 1], part)] if index else []
                rear = [column for column in rear if column.entries]
                yield ChartStrip(
                    self._layout,
                    band,
                    [*rear, part],
                    borrowed=bool(rear),
                    title=f", {MORE_ROUTES}",
                    most_height=self._scope.area.height,
                )


def _lowest(places: list[BandSignal]) -> Position:
    return min(band.signals[index].position for band, index in places)

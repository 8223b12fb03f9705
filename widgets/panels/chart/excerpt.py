"""The part of the chart that fits a view. Lengths are inches, with y falling from 0 at the top."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

from export.drawing.geometry import bounds
from export.drawing.primitives import Primitive
from export.drawing.sheet import Box
from export.sheets.aspects.chart_layout import ChartLayout
from export.sheets.aspects.chart_strip import ENTRY, ChartStrip, bare_width, block_width
from export.sheets.aspects.column_painter import ChartDrawing
from export.sheets.aspects.packing import align
from export.sheets.aspects.signal_bands import Band
from model.checkpoints import checkpoint
from model.design import Id, Signal
from model.units import Direction, Position, line_of

_MARGIN = 0.5  # the usual room for the names of tracks
_GAP = 0.15
_position = attrgetter("position")


@dataclass
class PlacedBand:
    """One band of the chart, laid out below the height `top`."""

    strip: ChartStrip
    top: float

    @property
    def key(self) -> tuple[Id, Direction]:
        """A key that identifies this band in the next analysis too."""
        return self.strip.band.tracks[0].id, self.strip.band.direction

    @property
    def bottom(self) -> float:
        return self.top - self.strip.height - _GAP

    @cached_property
    def drawn(self) -> ChartDrawing:
        """The band's drawing, made on first use."""
        return self.strip.draw(0, self.top)

    @cached_property
    def boxes(self) -> dict[Primitive, Box]:
        """The box around each primitive, in the order of drawing."""
        return {item: bounds(item) for item in self.drawn.items}

    def charts(self, signal: Id) -> bool:
        """Return whether this signal has its column here."""
        return any(column.signal.id == signal for column in self.strip.charted)


class Excerpts:
    """Lays out as much of the chart as fits a width, from any signal on."""

    def __init__(self, layout: ChartLayout, direction: Direction | None) -> None:
        self.layout, self.direction = layout, direction
        self._last_cut: tuple[tuple[int, float], list[PlacedBand]] | None = None
        # From left to right, as on the plan.
        self._bands = {
            band: band.signals[:: band.direction.sign]
            for band in layout.bands
            if direction in (None, band.direction)
        }
        self.starts = sorted({s.position for signals in self._bands.values() for s in signals})

    def start_nearest(self, position: Position) -> int:
        """Return the index in `starts` of the signal position nearest to this one."""
        after = bisect_left(self.starts, position)
        either = range(max(after - 1, 0), min(after + 1, len(self.starts)))
        return min(either, key=lambda start: abs(self.starts[start] - position), default=0)

    def cut(self, start: int, width: float) -> list[PlacedBand]:
        """Return the bands from `starts[start]` to the right, on that one line."""
        if self._last_cut is None or self._last_cut[0] != (start, width):
            self._last_cut = (start, width), self._cut(start, width)
        return self._last_cut[1]

    def _cut(self, start: int, width: float) -> list[PlacedBand]:
        if not self.starts:
            return []
        left, right = self.starts[start], math.inf
        ahead = [
            (signals[first].position, first, band)
            for band, signals in self._bands.items()
            if (first := bisect_left(signals, left, key=_position)) < len(signals)
            and line_of(signals[first].position) == line_of(left)
        ]
        strips: dict[Band, ChartStrip] = {}
        for position, first, band in sorted(ahead, key=lambda found: found[0]):
            if first or position <= right:
                checkpoint()
                strips[band], end = self._strip(band, first, width)
                if end < len(band.signals):
                    right = min(right, self._bands[band][end - 1].position)
        placed, top = [], -_GAP / 2
        for direction in Direction:
            parallel = [strips[b] for b in self._bands if b in strips and b.direction is direction]
            align(parallel, width)
            for strip in parallel:
                if len(strip.columns) > 1:
                    strip.widen_to(min(width, 1.3 * strip.width))
                placed.append(PlacedBand(strip, top))
                top = placed[-1].bottom
        return placed

    def start_around(self, position: Position, width: float) -> int:
        """Return the start that brings this place near the middle."""
        nearest = [
            signals[index]
            for signals in self._bands.values()
            for after in [bisect_left(signals, position, key=_position)]
            for index in (max(after - 1, 0), min(after, len(signals) - 1))
        ]
        signal = min(nearest, key=lambda each: abs(each.position - position), default=None)
        return self.start_for(signal, width) if signal else 0

    def start_for(self, signal: Signal, width: float) -> int:
        """Return the start that shows this signal, with as many columns before it as after it."""
        band, index = self.layout.places[signal.id]
        signals = self._bands[band]
        if band.direction is Direction.DECREASING:
            index = len(signals) - 1 - index
        # The leftmost column of a band that runs left only receives lines.
        first = index if band.direction is Direction.INCREASING else max(index - 1, 0)
        while first > 0:
            end = self._end(band, first - 1, width)
            after = end - 1 - index
            if end < len(signals) and after < max(1, index - first + 1):
                break
            first -= 1
        return bisect_left(self.starts, signals[first].position)

    def _in_running_order(self, band: Band, first: int, end: int) -> tuple[list[Signal], bool]:
        signals = list(self._bands[band][first:end][:: band.direction.sign])
        return signals, signals[-1] is not band.signals[-1]

    def _end(self, band: Band, first: int, width: float) -> int:
        """Return the index after the last signal that fits. At least two are taken."""
        end = min(first + 2, len(band.signals))
        while end < len(band.signals) and self._width(band, first, end + 1) <= width:
            end += 1
        return end

    def _width(self, band: Band, first: int, end: int) -> float:
        """Return the inches that a band's signals from `first` up to `end` need."""
        signals, matched = self._in_running_order(band, first, end)
        columns = [self.layout.columns(signal)[0] for signal in signals]
        last = bare_width(columns[-1]) if matched else block_width(columns[-1], None)
        return _MARGIN + ENTRY + sum(map(block_width, columns, columns[1:])) + last

    def _strip(self, band: Band, first: int, width: float) -> tuple[ChartStrip, int]:
        """Lay out a band from the signal `first`, and also return the index at which it ends."""
        if band.direction is Direction.DECREASING and 0 < first == len(band.signals) - 1:
            first -= 1
        end = self._end(band, first, width)
        signals, matched = self._in_running_order(band, first, end)
        columns = [self.layout.columns(signal)[0] for signal in signals]
        return ChartStrip(self.layout, band, columns, matched=matched), end

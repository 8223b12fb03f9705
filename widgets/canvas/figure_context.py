"""What figures are made from: the design, the zoom, and whatever analysis there is so far."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from export.drawing.font import ELLIPSIS, printable
from export.drawing.symbols.cell_symbols import Library, library_of
from model.analysis.analysis import Analysis
from model.design import Id, Signal, Track
from model.design.offsets import offset_at
from model.design.plant import Mount, Side
from model.track.graph import TrackGraph, graph_of
from model.units import Position
from widgets.canvas.design_index import DesignIndex
from widgets.canvas.insets import Inset, insets_of
from widgets.canvas.viewport import LEAST_ACROSS_PX_PER_FT, Detail, Viewport

_LONGEST_LABEL = 48


class SignalDefaults(NamedTuple):
    """The side, mount and heads that the analysis gives a signal that leaves them blank."""

    side: Side
    mount: Mount
    heads: int | None


class FigureContext:
    """What figures are made from: the design, the viewport, the analysis and the lit lamps.

    The analysis may be that of an earlier design, or missing, since it only fills in blanks.
    """

    def __init__(
        self,
        index: DesignIndex,
        viewport: Viewport,
        analysis: Analysis | None = None,
        lamps: Mapping[Id, str] | None = None,
        detail: Detail | None = None,
    ) -> None:
        self.index = index
        self.design = index.design
        self.viewport = viewport
        self.analysis = analysis
        self.lamps = lamps or {}
        self.detail = Detail.at(viewport.px_per_ft) if detail is None else detail
        across = viewport.across_px_per_ft
        self.has_room_for_symbols = (
            self.detail >= Detail.SYMBOLS and across >= LEAST_ACROSS_PX_PER_FT
        )
        self.mark_gap_px = min(4 + 2 * across, 8)  # from a track to its signals' marks
        self.tracks = self.design.all_of(Track)

    @cached_property
    def library(self) -> Library:
        """The design's library cells, ready to draw."""
        return library_of(self.design.cells)

    @cached_property
    def graph(self) -> TrackGraph:
        return graph_of(self.design)

    @cached_property
    def insets(self) -> list[Inset]:
        """The other lines that are drawn at the junctions in sight."""
        return insets_of(self.design, self.viewport)

    def in_inset(self, inset: Inset) -> "FigureContext":
        """Return the context that lays an inset out level. It has no insets of its own."""
        detail = min(self.detail, Detail.SYMBOLS)
        level = FigureContext(self.index, inset.view, self.analysis, self.lamps, detail)
        level.graph, level.insets = self.graph, []
        return level

    def offsets_at(self, position: Position) -> list[float]:
        """Return the offset of each track there."""
        tracks = self.index.within(Track, position, position)
        return [offset_at(self.design, track, position) for track in tracks]

    def envelope(self, start: Position, end: Position) -> tuple[float, float]:
        """Return the y of the top and bottom tracks there."""
        offsets = offsets_between(self.index, start, end) or [0]
        return self.viewport.y(min(offsets)), self.viewport.y(max(offsets))

    def track_y(self, track_id: Id, position: Position) -> tuple[float, str]:
        """Return the y of something on that track, and what is wrong with its place."""
        track = self.tracks.get(track_id)
        if track is None:
            return self.envelope(position, position)[0] - 60, "has no track"
        on_it = track.start <= position <= track.end
        y = self.viewport.y(offset_at(self.design, track, position))
        return y, "" if on_it else "is off its track"

    def defaults_for(self, signal: Signal) -> SignalDefaults | None:
        """Return what the analysis gives the signal, unless it has changed track or turned."""
        analysis = self.analysis
        if analysis is None or (placement := analysis.placements.get(signal.id)) is None:
            return None
        analyzed = analysis.network.signals.get(signal.id, signal)
        if (analyzed.track, analyzed.direction) != (signal.track, signal.direction):
            return None
        column = analysis.chart.columns.get(signal.id)
        return SignalDefaults(placement.side, placement.mount, column.heads if column else None)

    @cached_property
    def overridden(self) -> frozenset[Id]:
        """The ids of the signals that have an override."""
        design = self.design
        kinds = (design.aspect_overrides, design.route_settings, design.lamp_out_overrides)
        return frozenset(override.signal for overrides in kinds for override in overrides)


def offsets_between(index: DesignIndex, start: Position, end: Position) -> list[float]:
    """Return the offsets that the tracks have over a stretch: at its ends and after each shift."""
    design, offsets = index.design, []
    for track in index.within(Track, start, end):
        shifts = design.shifts_by_track.get(track.id, ())
        places = (
            (start, end, *(s.end for s in shifts if start < s.end < end)) if shifts else (start,)
        )
        offsets += [offset_at(design, track, position) for position in places]
    return offsets


def one_line(text: str) -> str:
    """Return the text as one printable line, cut short if it is too long for a label."""
    text = printable(text)
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + ELLIPSIS

"""Sorts the signals into bands: one for each track and direction."""

from dataclasses import dataclass

from export.sheets.links import is_continuous
from export.sheets.sheet_text import line_name, track_title
from model.analysis.analysis import Analysis
from model.design import Id, Signal, Track
from model.track.paths import Place
from model.units import Direction, line_of


@dataclass(frozen=True, slots=True, eq=False)
class Band:
    """The signals of one track and direction, in running order.

    Tracks that abut on one line share a band.
    """

    tracks: tuple[Track, ...]
    direction: Direction
    title: str
    signals: tuple[Signal, ...]

    @property
    def line(self) -> int:
        """The number of the line that its tracks are on."""
        return line_of(self.tracks[0].start)

    @property
    def offset_ft(self) -> float:
        return self.tracks[0].offset_ft


def bands_of(analysis: Analysis) -> list[Band]:
    """Return the bands line by line: the increasing direction first, each from the top down."""
    network = analysis.network
    chains: dict[Id, list[Track]] = {}
    first_of: dict[Id, Id] = {}
    for track in sorted(network.tracks.values(), key=lambda track: track.start):
        first = first_of.setdefault(track.id, track.id)
        chains.setdefault(first, []).append(track)
        onward = network.graph.onward(track.id, Direction.INCREASING)
        if onward and is_continuous(Place(track.id, track.end, Direction.INCREASING), onward):
            first_of[onward.path] = first
    signals: dict[tuple[Id, Direction], list[Signal]] = {}
    for signal in map(
        network.signals.__getitem__, sorted(network.signals, key=network.order_along)
    ):
        signals.setdefault((first_of[signal.track], signal.direction), []).append(signal)
    bands = []
    for (first, direction), found in signals.items():
        names = " / ".join(dict.fromkeys(map(track_title, chains[first])))
        design, at = analysis.design, chains[first][0].start
        way = f"{design.line_at(at).compass(direction).upper()}WARD"
        title = f"{line_name(design, at)} {names}, {way}".lstrip()
        bands.append(Band(tuple(chains[first]), direction, title, tuple(found)))
    return sorted(bands, key=lambda b: (b.line, -b.direction.sign, b.offset_ft, b.tracks[0].start))

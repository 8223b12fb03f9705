"""What lies on the ground at each place along the line."""

from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass
from typing import NamedTuple

from model.design import Design, Id, Signal, Station, Structure, Track
from model.design.offsets import centerline, tracks_served
from model.ground.indexes import SpanIndex, index_of_points
from model.ground.polylines import Polyline, clipped, offset_on
from model.track.graph import TrackGraph, graph_of
from model.track.paths import Leg, Place
from model.track.walks import either_way
from model.units import Direction, Position, from_feet

# Signals this close together are one location.
LOCATION = from_feet(200)
# A path this close to a track's center is that track, where a turnout or another track joins it.
SAME_PATH_FT = 0.5
_WALL_FT = 2  # the thickness given to the side of a structure


@dataclass(frozen=True, slots=True)
class Lane:
    """The center line of a track with its shifts, or of a turnout's diagonal."""

    id: Id
    label: str
    corners: Polyline  # positions and offsets
    track: Track | None = None

    @property
    def start(self) -> Position:
        return self.corners[0][0]

    @property
    def end(self) -> Position:
        return self.corners[-1][0]

    def offset_at(self, position: Position) -> float:
        """Return its offset at a position, or that of its nearer end."""
        return offset_on(self.corners, position)

    def between(self, one: Position, other: Position) -> Polyline:
        """Return the part of its center line that lies between two positions, low end first."""
        return clipped(self.corners, min(one, other), max(one, other))


class Solid(NamedTuple):
    """A house, an obstruction, or the side of a structure."""

    start: Position
    end: Position
    offset_ft: float
    width_ft: float
    name: str


class Ground:
    """Finds the tracks, signals, curves, platforms and solid things at any place on a line."""

    def __init__(self, design: Design) -> None:
        self.design = design
        self.graph = graph_of(design)
        self.lanes_by_id = {lane.id: lane for lane in _lanes(design, self.graph)}
        self.lanes = SpanIndex((lane.start, lane.end, lane) for lane in self.lanes_by_id.values())
        self.signals = index_of_points(design.signals)
        self.curves = SpanIndex((c.start, c.end, c) for c in design.curves if c.degree)
        stations = sorted(design.stations, key=lambda station: station.start)
        self.stations = SpanIndex((s.start, s.end, s) for s in stations)
        self.structures = SpanIndex((s.start, s.end, s) for s in design.structures)
        solids = (*_solids(design), *(wall for s in design.structures for wall in self._walls(s)))
        self.solids = SpanIndex((solid.start, solid.end, solid) for solid in solids)
        self._served: dict[Id, set[Id]] = {}

    def resignaled(self, design: Design) -> "Ground":
        """Return the ground of a design that differs from this one only in its signaling."""
        ground = copy(self)
        ground.design, ground.signals = design, index_of_points(design.signals)
        return ground

    def track_offsets(self, start: Position, end: Position) -> list[float]:
        """Return the offsets that the tracks have over a stretch: at its ends and at each bend."""
        lanes = (lane for lane in self.lanes.between(start, end) if lane.track)
        return [offset_ft for lane in lanes for _, offset_ft in lane.between(start, end)]

    def serves(self, station: Station, track: Id) -> bool:
        """Whether trains on that track can stop at the platform."""
        if station.offset_ft is None:
            return True
        if station.id not in self._served:
            self._served[station.id] = {each.id for each in tracks_served(self.design, station)}
        return track in self._served[station.id]

    def platforms_along(self, legs: Iterable[Leg]) -> list[Station]:
        """Return the platforms that serve these legs, each once."""
        found = (s for leg in legs for s in self.stations.along([leg]) if self.serves(s, leg.path))
        return list(dict.fromkeys(found))

    def lanes_within(self, structure: Structure) -> list[Lane]:
        """Return the lanes that pass between a structure's sides."""
        span = structure.start, structure.end
        sides = structure.sides(self.track_offsets(*span))
        return [
            lane
            for lane in self.lanes.between(*span)
            if sides is None or any(sides[0] <= y <= sides[1] for _, y in lane.between(*span))
        ]

    def _walls(self, structure: Structure) -> Iterator[Solid]:
        """Yield its sides. A tunnel with no width is taken as narrow as the standard allows."""
        span, name = (structure.start, structure.end), f"the side of {structure.name}"
        offsets = self.track_offsets(*span)
        sides = structure.sides(offsets)
        if sides is None and offsets and structure.kind == "tunnel":
            side_ft = self.design.standard_at(structure.start).limits.outline.side_ft
            sides = min(offsets) - side_ft, max(offsets) + side_ft
            name += " (width not entered)"
        if sides is not None and structure.has_roof:
            for middle_ft in (sides[0] - _WALL_FT / 2, sides[1] + _WALL_FT / 2):
                yield Solid(*span, middle_ft, _WALL_FT, name)

    def offset_ft(self, track: Id, position: Position) -> float:
        """Return the offset of a track or a diagonal at a position."""
        return self.lanes_by_id[track].offset_at(position)

    def tracks_at(self, position: Position) -> list[Track]:
        """Return the tracks at a position. Two that meet there count as the first."""
        tracks = {lane.id: lane.track for lane in self.lanes.at(position) if lane.track}

        def continues_another(track: Track) -> bool:
            rear = self.graph.onward(track.id, Direction.DECREASING)
            return rear is not None and rear.position == track.start == position

        return [track for track in tracks.values() if not continues_another(track)]

    def neighbors(self, track: Track, position: Position) -> list[tuple[float, Lane]]:
        """Return the other lanes there, each with its distance to the right of the track."""
        own_ft = self.offset_ft(track.id, position)
        gaps = ((lane.offset_at(position) - own_ft, lane) for lane in self.lanes.at(position))
        return [(gap, lane) for gap, lane in gaps if abs(gap) > SAME_PATH_FT]

    def signaled_tracks(self, position: Position) -> int:
        """Count the main tracks there, and the others that have a signal at this location."""

        def has_signal(track: Track) -> bool:
            near = either_way(self.graph, Place(track.id, position, Direction.INCREASING), LOCATION)
            return any(self.signals_on(leg) for leg in near.legs)

        tracks = (t for t in self.tracks_at(position) if t.kind == "main" or has_signal(t))
        return len({self.offset_ft(track.id, position) for track in tracks})

    def signals_on(self, leg: Leg) -> list[Signal]:
        """Return every signal on a leg, charted or not, whichever way it faces."""
        return [signal for signal in self.signals.between(*leg.span) if signal.track == leg.path]

    def runs_with_traffic(self, track: Track, position: Position, sign: int) -> bool | None:
        """Whether that direction is the current of traffic on the track, or None if it has none."""
        mains = (t for t in self.tracks_at(position) if t.kind == "main")
        offsets = [self.offset_ft(main.id, position) for main in mains]
        if not offsets or min(offsets) == max(offsets):
            return None
        middle_ft = (min(offsets) + max(offsets)) / 2
        to_the_right = (self.offset_ft(track.id, position) - middle_ft) * sign
        if abs(to_the_right) < SAME_PATH_FT:
            return None
        usual = self.design.standard_at(position).limits.traffic_side
        return (to_the_right > 0) == (usual == "right")


def _solids(design: Design) -> Iterator[Solid]:
    for o in design.obstructions:
        yield Solid(o.start, o.end, o.offset_ft, o.width_ft, o.name or "an obstruction")
    for house in design.houses:
        half = from_feet(house.length_ft / 2)
        span = house.position - half, house.position + half
        yield Solid(*span, house.offset_ft, house.width_ft, f"{house.kind} {house.name}")


def _lanes(design: Design, graph: TrackGraph) -> Iterator[Lane]:
    for track in graph.tracks.values():
        yield Lane(track.id, track.name, tuple(centerline(design, track)), track)
    for turnout in graph.turnouts.values():
        label = f"turnout {design.label(turnout)}"
        yield Lane(turnout.id, label, tuple(centerline(design, turnout)))

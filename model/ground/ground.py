"""What lies on the ground at each place along the line."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from model.design import Design, Id, Track
from model.ground.indexes import PointIndex, SpanIndex
from model.units import Position, from_feet

# Signals this close together are one location.
LOCATION = from_feet(200)
# A path this close to a track's center is that track, where a turnout or another track joins it.
SAME_PATH_FT = 0.5


@dataclass(frozen=True, slots=True)
class Lane:
    """Where trains run: a track, or a turnout's diagonal, which is taken as straight."""

    id: Id
    label: str
    start: Position
    end: Position
    start_offset_ft: float
    end_offset_ft: float
    track: Track | None = None

    def offset_at(self, position: Position) -> float:
        if self.start_offset_ft == self.end_offset_ft:
            return self.start_offset_ft
        share = min(1.0, max(0.0, (position - self.start) / (self.end - self.start)))
        return self.start_offset_ft + share * (self.end_offset_ft - self.start_offset_ft)


class Solid(NamedTuple):
    """A house or an obstruction."""

    start: Position
    end: Position
    offset_ft: float
    width_ft: float
    name: str


class Ground:
    def __init__(self, design: Design) -> None:
        self.design = design
        self.signals = PointIndex(design.signals)
        self.lanes = SpanIndex((lane.start, lane.end, lane) for lane in _lanes(design))
        self.curves = SpanIndex((c.start, c.end, c) for c in design.curves if c.degree)
        self.stations = SpanIndex((s.start, s.end, s) for s in design.stations)
        self.solids = SpanIndex((solid.start, solid.end, solid) for solid in _solids(design))

    def neighbors(self, track: Track, position: Position) -> list[tuple[float, Lane]]:
        """The other lanes there, each with its distance to the right of the track."""
        gaps = (
            (lane.offset_at(position) - track.offset_ft, lane) for lane in self.lanes.at(position)
        )
        return [(gap, lane) for gap, lane in gaps if abs(gap) > SAME_PATH_FT]

    def signaled_tracks(self, position: Position) -> int:
        """The main tracks there, and the others that have a signal at this location."""
        tracks = [lane.track for lane in self.lanes.at(position) if lane.track is not None]
        if any(track.kind != "main" for track in tracks):
            near = self.signals.between(position - LOCATION, position + LOCATION)
            signaled = {signal.track for signal in near}
            tracks = [track for track in tracks if track.kind == "main" or track.id in signaled]
        return len({track.offset_ft for track in tracks})

    def runs_with_traffic(self, track: Track, position: Position, sign: int) -> bool | None:
        """Whether that way is the usual one on this track; None if it has no usual way."""
        offsets = [
            lane.track.offset_ft
            for lane in self.lanes.at(position)
            if lane.track is not None and lane.track.kind == "main"
        ]
        if not offsets or min(offsets) == max(offsets):
            return None
        to_the_right = (track.offset_ft - (min(offsets) + max(offsets)) / 2) * sign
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


def _lanes(design: Design) -> Iterator[Lane]:
    for track in design.tracks:
        offset = track.offset_ft
        yield Lane(track.id, track.name, track.start, track.end, offset, offset, track)
    for turnout in design.turnouts:
        one, other = design.find(Track, turnout.from_track), design.find(Track, turnout.to_track)
        if one is None or other is None or turnout.from_position == turnout.to_position:
            continue
        (start, start_ft), (end, end_ft) = sorted(
            [(turnout.from_position, one.offset_ft), (turnout.to_position, other.offset_ft)]
        )
        yield Lane(turnout.id, f"turnout {design.label(turnout)}", start, end, start_ft, end_ft)

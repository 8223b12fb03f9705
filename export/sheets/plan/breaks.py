"""Chooses where plan sheets end and their scales: between locations, and larger where crowded."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from model.design import Design, Id, Item, Signal, Turnout
from model.design.kinds import positions_of
from model.design.offsets import crossing_span
from model.design.spans import spans_of
from model.grouping import grouped
from model.units import Position, Span, from_feet, line_of, to_feet

# Feet to the inch, as on an engineer's scale.
SCALES = (20, 30, 40, 50, 100, 200, 300, 400, 500, 1000, 2000, 5000, 10_000, 50_000, 500_000)
_MOST_ROOM = 100  # crowding alone never asks for a larger scale
_MARGIN_IN = 0.9  # wanted between a location and a match line, for its symbols and labels
_TURNOUT_IN = 0.28
_INNER_TURNOUT_IN = 0.6  # where signals stand between the tracks, its diagonal has to pass them
_LONGEST_PLATFORM = from_feet(1500)  # that is kept whole
_SIGNALS_APART_IN = 0.6
_LABEL_IN = 0.8
_ONE_PLACE = from_feet(100)  # the labels of a location this short have room on both sides


class PlanStretch(NamedTuple):
    """The part of a line that one plan shows, with its scale."""

    start: Position
    end: Position
    feet_per_inch: float


@dataclass(slots=True)
class Location:
    """A stretch that must stay on one sheet, with the smallest scale at which it reads."""

    start: Position
    end: Position
    feet_per_inch: float = float("inf")


def scale_to_fit(length: Position, width_in: float) -> float:
    """Return the largest of the usual scales at which that length fits."""
    needed = to_feet(length) / width_in
    return next((scale for scale in SCALES if scale >= needed), needed)


def scale_at_least(feet_per_inch: float) -> float:
    """Return the nearest of the usual scales that is at least as large as this one."""
    return max((scale for scale in SCALES if scale <= feet_per_inch), default=SCALES[0])


def locations_by_line(design: Design, extra: Iterable[Span] = ()) -> dict[int, list[Location]]:
    """Return the locations of every line, in order. A control point is one on each line."""
    plant: list[Signal | Turnout] = [*design.signals, *design.turnouts]
    items: list[Item] = [*plant, *design.control_points, *design.houses, *design.crossings]
    items += design.joints
    items += [d for d in design.devices if d.end is None or d.end - d.position <= _LONGEST_PLATFORM]
    items += [
        s for s in (*design.stations, *design.structures) if s.end - s.start <= _LONGEST_PLATFORM
    ]
    spans = [span for item in items for span in spans_of(design, item)] + list(extra)
    spans += (crossing_span(design, crossing) for crossing in design.crossings)
    labeled = [at for diamond in design.diamonds for at in positions_of(diamond)]
    labeled += [device.position for device in design.devices if device.kind == "derail"]
    spans += [(at, at) for at in labeled]
    found: list[Location] = []
    for start, end in sorted(spans):
        if found and start <= found[-1].end:
            found[-1].end = max(found[-1].end, end)
        else:
            found.append(Location(start, end))
    starts = [location.start for location in found]
    members: list[list[Signal | Turnout]] = [[] for _ in found]
    for item in plant:
        position = item.position if isinstance(item, Signal) else item.from_position
        members[bisect_right(starts, position) - 1].append(item)
    track_ends = {(track.id, end) for track in design.tracks for end in (track.start, track.end)}
    for location, inside in zip(found, members, strict=True):
        location.feet_per_inch = _readable_scale(location, inside, track_ends)
    for index, count in Counter(bisect_right(starts, at) - 1 for at in labeled).items():
        if (location := found[index]).end - location.start > _ONE_PLACE:
            needed = to_feet(location.end - location.start) / (count * _LABEL_IN)
            location.feet_per_inch = min(location.feet_per_inch, needed)
    in_line = sorted(design.signals, key=lambda s: (s.track, s.direction, s.position))
    for one, other in pairwise(in_line):
        if (one.track, one.direction) == (other.track, other.direction):
            needed = to_feet(other.position - one.position) / _SIGNALS_APART_IN
            for signal in (one, other) if needed else ():
                location = found[bisect_right(starts, signal.position) - 1]
                location.feet_per_inch = min(location.feet_per_inch, needed)
    return grouped(found, lambda location: line_of(location.start))


def _readable_scale(
    location: Location, plant: list[Signal | Turnout], track_ends: set[tuple[Id, Position]]
) -> float:
    """Return the most feet to the inch at which a location's turnouts can be read."""
    turnouts = [item for item in plant if isinstance(item, Turnout)]
    if not turnouts:
        return float("inf")
    tracks = {track for turnout in turnouts for track in (turnout.from_track, turnout.to_track)}
    shortest = min(abs(turnout.to_position - turnout.from_position) for turnout in turnouts)
    # Labels stand in the spaces between tracks, and those narrow as tracks are added.
    wanted_in = 2 * len(turnouts) * _LABEL_IN / min(len(tracks) + 1, 5)
    ends = [((t.from_track, t.from_position), (t.to_track, t.to_position)) for t in turnouts]
    forks = len(plant) > len(turnouts) and any(track_ends.intersection(both) for both in ends)
    run_in = _INNER_TURNOUT_IN if len(tracks) > 2 or forks else _TURNOUT_IN
    length_in = max(wanted_in - _LABEL_IN, 0.01)  # the end labels stand outside
    return min(to_feet(shortest) / run_in, to_feet(location.end - location.start) / length_in)


class SheetBreaker:
    """Cuts a line into stretches that fit `width_in`.

    A crowded location gets a larger scale once the usual one is `tolerance` times too small.
    """

    def __init__(
        self, places: list[Location], width_in: float, feet_per_inch: float, tolerance: float = 1
    ) -> None:
        self._places = places
        self._ends = [place.end for place in places]
        self._width_in = width_in
        self._usual = feet_per_inch
        self._tolerance = tolerance

    def stretches(
        self, start: Position, end: Position, breaks: Iterable[Position] = ()
    ) -> Iterator[PlanStretch]:
        """Yield the stretches from `start` to `end`, with one ending at each of `breaks`."""
        edges = sorted({start, end, *(at for at in breaks if start < at < end)})
        for low, high in pairwise(edges):
            while low < high:
                stretch = self._next(low, high)
                yield stretch
                low = stretch.end

    def _scale_for(self, place: Location, start: Position, end: Position) -> float:
        """Return the feet to the inch at which a location is readable and fits on a sheet."""
        wanted = max(_MOST_ROOM, place.feet_per_inch * self._tolerance)
        scale = self._usual if wanted >= self._usual else scale_at_least(wanted)
        length = min(place.end, end) - max(place.start, start)
        return max(scale, scale_to_fit(length, self._width_in - 2 * _MARGIN_IN) * (length > 0))

    def _reach(self, start: Position, feet_per_inch: float) -> Position:
        """Return the farthest position that a sheet from `start` can show at this scale."""
        return start + max(1, from_feet(self._width_in * feet_per_inch))

    def _next(self, start: Position, end: Position) -> PlanStretch:
        """Return the stretch from `start`, ended in the best of the gaps between locations."""
        choices: list[tuple[float, PlanStretch]] = []
        scale, needed, behind = self._usual, 0.0, None
        for index in range(bisect_left(self._ends, start + 1), len(self._places) + 1):
            place = self._places[index] if index < len(self._places) else None
            if place is None or place.start >= end:
                if end <= self._reach(start, scale):
                    return PlanStretch(start, end, scale)
                choices += self._cut(start, behind, end, end, scale)
                break
            choices += self._cut(start, behind, place.start, end, scale)
            own = self._scale_for(place, start, end)
            if own > self._usual:  # too long for one sheet at the usual scale
                needed = max(needed, own)
            scale = needed or min(scale, own)
            behind = min(place.end, end)
            if behind > self._reach(start, scale):
                break
        if choices:
            return max(choices)[1]
        at = behind or end  # the first location overruns even though it starts the sheet
        scale = max(scale, scale_to_fit(at - start, self._width_in))
        return PlanStretch(start, at, scale)

    def _cut(
        self, start: Position, behind: Position | None, ahead: Position, end: Position, scale: float
    ) -> list[tuple[float, PlanStretch]]:
        """Return the best stretch ending between `behind` and `ahead`, if any, and its merit."""
        inch = from_feet(scale)
        low, reach = start if behind is None else behind, self._reach(start, scale)
        margin = min(round(_MARGIN_IN * inch), (ahead - low) // 2)
        if behind is None and ahead - low < 2 * _MARGIN_IN * inch and ahead <= reach:
            return []
        at, least = min(reach, ahead - margin), (reach - start) // 2
        if ahead == end or end - at < least:  # no sliver of a last sheet
            at = min(at, max(low + margin, end - least))
        for step in (from_feet(500), from_feet(100), from_feet(10)):
            if step <= inch and at // step * step >= max(low + margin, start + 1):
                at = at // step * step
                break
        if at <= start or at < low:
            return []
        room = min(ahead - at, at - low if behind is not None else ahead - at) / inch
        merit = (at - start) / (reach - start) + min(room / _MARGIN_IN, 1) * 0.7
        return [
            (
                merit + to_feet(at - start) / (self._width_in * self._usual),
                PlanStretch(start, at, scale),
            )
        ]

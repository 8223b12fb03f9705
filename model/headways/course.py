"""The way that a service takes through the track, whatever signals stand along it."""

from dataclasses import dataclass
from typing import NamedTuple

from model.analysis.network import Network
from model.design import Id, Signal, Track, Turnout
from model.track.joins import end_position
from model.track.paths import Leg
from model.units import Direction, Position, from_feet, to_feet

_HAND_SWITCH_COST = 1000  # in power turnouts


@dataclass(frozen=True, slots=True)
class Course:
    direction: Direction
    legs: tuple[Leg, ...]
    turnouts: dict[Id, Turnout]  # those that it reverses
    from_bumper: bool
    to_bumper: bool

    @property
    def start(self) -> Position:
        return self.legs[0].start

    @property
    def end(self) -> Position:
        return self.legs[-1].end

    def feet(self, position: Position) -> float:
        """A position as a run counts it: in feet that rise in the direction of travel."""
        return to_feet(position * self.direction.sign)

    def position(self, feet: float) -> Position:
        return from_feet(feet) * self.direction.sign

    def between(self, start: Position, end: Position) -> list[Leg]:
        sign = self.direction.sign
        clipped = (
            (leg.path, max(leg.start * sign, start * sign), min(leg.end * sign, end * sign))
            for leg in self.legs
        )
        return [
            Leg(path, near * sign, far * sign, self.direction)
            for path, near, far in clipped
            if near < far
        ]

    def signals(self, network: Network) -> list[Signal]:
        """Those that govern it, in the order met."""
        return [s for leg in self.legs for s in signals_on(network, leg, self.direction)]


def signals_on(network: Network, leg: Leg, facing: Direction) -> list[Signal]:
    """In the order of trains that run that way, the two ends of the leg included."""
    if leg.path not in network.tracks:
        return []
    return network.signals_between(leg.path, facing, leg.start, leg.end)


class _Way(NamedTuple):
    """A way onto a track. `score` is its length on the named track, then how little it switches."""

    score: tuple[int, int]
    entered: Position
    legs: tuple[Leg, ...]


def course_of(network: Network, track_name: str, direction: Direction) -> Course | None:
    """From one track end to another, on as much of the named track as a train can reach, and over
    as few turnouts as that takes. None if no track has the name.
    """
    sign = direction.sign
    ways: dict[Id, _Way] = {}  # the best onto each track so far
    crossing: dict[Id, _Way] = {}  # by turnout
    finished: list[_Way] = []

    def run_to(track: Track, position: Position) -> _Way:
        (length, cost), entered, legs = ways[track.id]
        length += abs(position - entered) if track.name == track_name else 0
        return _Way((length, cost), position, (*legs, Leg(track.id, entered, position, direction)))

    def offer(track: Track, way: _Way) -> None:
        if track.id not in ways or way.score > run_to(track, way.entered).score:
            ways[track.id] = way

    # At one position a track begins, then turnouts join it, then they leave it, and last it ends.
    steps: list[tuple[Position, int, Track, Turnout | None]] = []
    for track in network.tracks.values():
        if network.graph.end_kind(track, direction.opposite) in ("bumper", "open"):
            steps.append((end_position(track, direction.opposite), 0, track, None))
        steps.append((end_position(track, direction), 3, track, None))
    for points in network.switch_points.values():
        for point in points:
            order = 2 if point.leaving is direction else 1
            steps.append((point.position, order, network.tracks[point.track], point.turnout))
    for position, order, track, turnout in sorted(steps, key=lambda s: (s[0] * sign, s[1])):
        if order == 0:
            ways[track.id] = _Way((0, 0), position, ())
        elif turnout is not None and order == 1:
            if (way := crossing.get(turnout.id)) is not None:
                cost = 1 if turnout.operation == "power" else _HAND_SWITCH_COST
                legs = (*way.legs, Leg(turnout.id, way.entered, position, direction))
                offer(track, _Way((way.score[0], way.score[1] - cost), position, legs))
        elif track.id not in ways:
            continue
        elif turnout is not None:
            crossing[turnout.id] = run_to(track, position)
        elif (onward := network.graph.onward(track.id, direction)) is not None:
            offer(network.tracks[onward.path], run_to(track, position))
        elif network.graph.end_kind(track, direction) != "turnout":
            finished.append(run_to(track, position))
    best = max(finished, key=lambda way: way.score, default=None)
    if best is None or best.score[0] == 0:
        return None
    first, last = (network.tracks[best.legs[index].path] for index in (0, -1))
    return Course(
        direction,
        best.legs,
        {leg.path: network.turnouts[leg.path] for leg in best.legs if leg.path in network.turnouts},
        from_bumper=network.graph.end_kind(first, direction.opposite) == "bumper",
        to_bumper=network.graph.end_kind(last, direction) == "bumper",
    )

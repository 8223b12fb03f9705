"""The two ways to walk the track graph: along one path, and over every branch."""

import heapq
from collections.abc import Callable, Container, Iterator
from functools import reduce
from itertools import count
from typing import NamedTuple

from model.design import Id, Turnout
from model.track.graph import Piece, TrackGraph
from model.track.paths import Leg, Path, Place, SwitchPoint, SwitchUse, extended


def follow(
    graph: TrackGraph, start: Place, length: int | None, reversed_turnouts: Container[Id] = ()
) -> Path:
    """Return the path ahead, with every facing switch normal but those given.

    With no `length` it runs to a track end, or once round a closed loop.
    """
    piece, position = graph.piece_at(start), start.position
    legs: tuple[Leg, ...] = ()
    branches: list[SwitchPoint] = []
    left, seen = length, set()
    while True:
        if left is not None and left <= abs(piece.end - position):
            goal = position + left * piece.direction.sign
            return Path(extended(legs, piece.between(position, goal)), tuple(branches))
        if left is None and piece in seen:
            if piece == graph.piece_at(start):
                legs = extended(legs, piece.between(position, start.position))
            return Path(legs, tuple(branches))
        seen.add(piece)
        legs = extended(legs, piece.between(position, piece.end))
        left = None if left is None else left - abs(piece.end - position)
        moves = graph.moves_from(piece)
        if not moves:
            bumper = graph.end_kind(graph.tracks[piece.path], piece.direction) == "bumper"
            return Path(legs, tuple(branches), "bumper" if bumper else "open")
        taken = next((p for p, _ in moves if p.path in reversed_turnouts), moves[0][0])
        for ahead, _ in moves[1:]:
            if ahead is not taken:
                ends = graph.switch_points[ahead.path]
                branches += (point for point in ends if point.leaving is ahead.direction)
        piece, position = taken, taken.start


def approach_to(
    graph: TrackGraph, end: Place, length: int, reversed_turnouts: Container[Id] = ()
) -> Path:
    """Return the last `length` that a train runs to reach a place, as the train runs it.

    Its `branches` are where a train could come in from another track, and `cut_short_by` is what
    it begins at if the track is shorter.
    """
    return follow(graph, end.opposite, length, reversed_turnouts).opposite


class Reached(NamedTuple):
    """One step of `explore`: a piece, or as much of it as is within reach."""

    leg: Leg
    piece: Piece
    distance: int  # from the start of the walk to the start of the leg
    before: "Reached | None"
    use: SwitchUse | None  # the turnout between `before` and this

    def trail(self) -> list["Reached"]:
        """Return every step from the start of the walk to this one."""
        steps: list[Reached] = [self]
        while (before := steps[-1].before) is not None:
            steps.append(before)
        return steps[::-1]

    @property
    def path(self) -> Path:
        """The rail from the start of the walk to the end of this step."""
        return Path(reduce(extended, (step.leg for step in self.trail()), ()))


def explore(
    graph: TrackGraph,
    start: Place,
    length: int | None = None,
    goes_on: Callable[[Reached, SwitchUse | None], bool] | None = None,
) -> Iterator[Reached]:
    """Yield all the rail that a train can reach from a place, nearest first and each piece once.

    `goes_on` is asked at the end of each piece, after that piece has been yielded, for each move.
    """
    order = count()
    first = graph.piece_at(start)
    queue: list[tuple[int, int, Piece, Reached | None, SwitchUse | None]]
    queue, seen = [(0, next(order), first, None, None)], set()
    while queue:
        distance, _, piece, before, use = heapq.heappop(queue)
        if piece in seen:
            continue
        if before is not None:  # a loop may come back to the part of the first piece behind
            seen.add(piece)
        leg = piece.between(start.position if before is None else piece.start, piece.end)
        if length is not None and length - distance <= leg.length:
            goal = leg.start + (length - distance) * leg.direction.sign
            yield Reached(leg.between(leg.start, goal), piece, distance, before, use)
            continue
        here = Reached(leg, piece, distance, before, use)
        yield here
        for ahead, next_use in graph.moves_from(piece):
            if goes_on is None or goes_on(here, next_use):
                heapq.heappush(queue, (distance + leg.length, next(order), ahead, here, next_use))


def all_ways_to(graph: TrackGraph, end: Place, length: int) -> Iterator[list[Leg]]:
    """Yield the legs of each approach of that length to a place, as the train runs it.

    An approach that meets a track end, or rail that is already covered, is extrapolated from there.
    """
    steps = list(explore(graph, end.opposite, length))
    continued = {id(step.before) for step in steps}
    for step in steps:
        if id(step) not in continued:
            far = step.leg.start + (length - step.distance) * step.leg.direction.sign
            legs = [
                *(each.leg for each in step.trail()[:-1]),
                step.leg.between(step.leg.start, far),
            ]
            yield [leg.opposite for leg in reversed(legs)]


def straight_on(graph: TrackGraph, start: Place, length: int | None = None) -> Iterator[Reached]:
    """Yield the rail ahead piece by piece, with every facing switch normal."""
    return explore(graph, start, length, lambda _, use: not (use and use.reversed and use.facing))


def either_way(graph: TrackGraph, place: Place, length: int) -> Path:
    """Return the path through a place, from `length` behind it to `length` beyond it."""
    legs = approach_to(graph, place, length).legs
    for leg in follow(graph, place, length).legs:
        legs = extended(legs, leg)
    return Path(legs)


def is_lined_by_hand(use: SwitchUse | None) -> bool:
    """Whether a move leaves its track over a hand switch, which a signaled move never does."""
    if use is None or not (use.reversed and use.facing):
        return False
    return isinstance(use.switch, Turnout) and use.switch.operation != "power"


def all_approaches(
    graph: TrackGraph, end: Place, length: int, *, by_hand: bool = True
) -> list[Leg]:
    """Return all rail within `length` from which a train can run to a place, as the train runs."""
    steps = explore(
        graph, end.opposite, length, lambda _, use: by_hand or not is_lined_by_hand(use)
    )
    return [step.leg.opposite for step in steps]

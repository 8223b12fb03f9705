"""Finds a service's course: its path over the track graph, whatever signals stand along it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import NamedTuple

import networkx as nx

from model.analysis.network import Network
from model.design import Id, Signal, Turnout
from model.design.special_work import operation_of
from model.track.graph import Piece, TrackGraph
from model.track.paths import Leg, Path, SwitchUse, extended
from model.units import Direction, Position, Span, along_line, line_of

# A closed loop is laid out this many times over. Its second lap is the one that is reported, so
# that the train enters it as it really would, and its control lines have track to run on to.
_LAPS = 6
# Costs, in which each outweighs any sum of those after it. The last is a turnout's place.
_HAND_SWITCH, _POWER_SWITCH = 10**16, 10**13


class Section(NamedTuple):
    """A part of a course that keeps to one line and one direction."""

    distance: int  # along the course, to its start
    start: Position
    end: Position
    direction: Direction

    @property
    def span(self) -> Span:
        return min(self.start, self.end), max(self.start, self.end)

    def distance_to(self, position: Position) -> int:
        """Return the distance along the course to a position of this section's line."""
        return self.distance + (position - self.start) * self.direction.sign

    def clipped(self, low: Position, high: Position) -> tuple[int, int] | None:
        """Return the distances between which the section lies in that stretch, if it does."""
        low, high = max(low, self.span[0]), min(high, self.span[1])
        near, far = sorted((self.distance_to(low), self.distance_to(high)))
        return (near, far) if low < high else None


@dataclass(frozen=True)
class Course:
    """A path from one track end to another, or round a closed loop.

    A distance along it is in hundredths of a foot from its start.
    """

    path: Path
    turnouts: dict[Id, Turnout]  # those that it reverses
    lap: tuple[int, int]  # the distances between which it passes each place once
    from_bumper: bool = False
    to_bumper: bool = False

    @property
    def legs(self) -> tuple[Leg, ...]:
        return self.path.legs

    @cached_property
    def length(self) -> int:
        return self.path.length

    @property
    def is_closed(self) -> bool:
        """Whether the course is a closed loop."""
        return self.lap[0] > 0

    @cached_property
    def sections(self) -> list[Section]:
        return sections_of(self.path)

    def sections_between(self, near: int, far: int) -> list[Section]:
        """Return the sections, cut to what lies from one distance to another."""
        near = max(near, 0)
        return sections_of(Path(tuple(self.between(near, far))), near)

    def is_in_lap(self, distance: int) -> bool:
        """Return whether the distance is in the reported lap. On an open course it always is."""
        return not self.is_closed or self.lap[0] <= distance < self.lap[1]

    def position(self, distance: int) -> Position:
        """Return the position at that distance, extending the line beyond either end."""
        index = bisect_left(self.sections, distance, key=lambda section: section.distance)
        section = self.sections[max(index - 1, 0)]
        return section.start + (distance - section.distance) * section.direction.sign

    def between(self, near: int, far: int) -> list[Leg]:
        """Return the legs from one distance to another."""
        first = max(bisect_right(self._starts, near) - 1, 0)
        part = Path(self.legs[first : bisect_left(self._starts, far)])
        return part.legs_between(near - self._starts[first], far - self._starts[first])

    def signals(self, network: Network, *, backward: bool = False) -> list[tuple[int, Signal]]:
        """Return the signals that govern it, or those that face the other way, with distances."""
        return signals_along(network, self.path, backward=backward)

    @cached_property
    def _starts(self) -> list[int]:
        return [distance for distance, _ in self.path.measured()]


def sections_of(path: Path, start: int = 0) -> list[Section]:
    """Return the parts of a path between its links. The path begins at the distance `start`."""
    found: list[Section] = []
    for distance, leg in path.measured():
        if found and (found[-1].end, found[-1].direction) == (leg.start, leg.direction):
            found[-1] = found[-1]._replace(end=leg.end)
        else:
            found.append(Section(start + distance, leg.start, leg.end, leg.direction))
    return found


def signals_along(
    network: Network, path: Path, *, backward: bool = False
) -> list[tuple[int, Signal]]:
    """Return the signals of a path that face its way, or else the other, in order of distance."""
    found = []
    for distance, leg in path.measured():
        facing = leg.direction.opposite if backward else leg.direction
        signals = network.signals_between(leg.path, facing, leg.start, leg.end)
        found += [(distance + abs(s.position - leg.start), s) for s in signals]
    return sorted(found, key=lambda pair: pair[0])


class LinePlacement(NamedTuple):
    """Maps one line's positions onto another's, as `sign * position + offset`."""

    sign: int
    offset: int

    def of(self, position: Position) -> Position:
        """Return the position on the other line."""
        return self.sign * position + self.offset

    def across(self, here: Position, there: Position, *, turns: bool) -> "LinePlacement":
        """Return the placement of the line that a link joins at `there` to `here` on this one."""
        sign = -self.sign if turns else self.sign
        return LinePlacement(sign, self.of(here) - sign * there)


def lines_continuing(graph: TrackGraph, line: int) -> dict[int, LinePlacement]:
    """Return the placement of a line and of each that continues it.

    One line continues another where a link joins two tracks of the same name.
    """
    found, lines = {line: LinePlacement(1, 0)}, [line]
    for number in lines:
        for track in (t for t in graph.tracks.values() if line_of(t.start) == number):
            for way, end in zip(Direction, (track.end, track.start), strict=True):
                onward = graph.onward(track.id, way)
                if onward is None or graph.tracks[onward.path].name != track.name:
                    continue
                if (other := line_of(onward.position)) not in found:
                    turns = onward.direction is not way
                    found[other] = found[number].across(end, onward.position, turns=turns)
                    lines.append(other)
    return found


def find_course(graph: TrackGraph, line: int, track: str, direction: Direction) -> Course | None:
    """Return the course over the most of a named track, and then over the fewest turnouts.

    None if the line has no track of that name.
    """
    named = _named_pieces(graph, line, track, direction)
    if not any(line_of(piece.start) == line for piece in named):
        return None
    pieces = _path_over_most(graph, named)
    closing = set(graph.moves.pred[pieces[0]])
    pieces += _path_to_end(graph.moves, pieces[-1], pieces, closing)
    if is_closed := bool(graph.moves.succ[pieces[-1]]) and pieces[-1] in closing:
        pieces *= _LAPS
    else:
        pieces[:0] = _path_to_end(graph.moves.reverse(copy=False), pieces[0], pieces, set())[::-1]
    legs = (piece.between(piece.start, piece.end) for piece in pieces)
    path = Path(reduce(extended, legs, tuple[Leg, ...]()))
    turnouts = {p.path: graph.turnouts[p.path] for p in pieces if p.path in graph.turnouts}
    if is_closed:
        return Course(path, turnouts, (path.length // _LAPS, 2 * path.length // _LAPS))
    ends = (_is_bumper(graph, leg) for leg in (pieces[0].opposite, pieces[-1]))
    return Course(path, turnouts, (0, path.length), *ends)


def _is_bumper(graph: TrackGraph, leg: Leg) -> bool:
    track = graph.tracks.get(leg.path)
    return track is not None and graph.end_kind(track, leg.direction) == "bumper"


def _named_pieces(graph: TrackGraph, line: int, name: str, direction: Direction) -> list[Piece]:
    """Return the pieces of the named track in the order of a train that runs that way."""
    lines = lines_continuing(graph, line)
    order = {}
    for track in graph.tracks.values():
        if track.name == name and (placement := lines.get(line_of(track.start))):
            way = direction if placement.sign > 0 else direction.opposite
            for piece in graph.pieces_of(track.id, way):
                order[piece] = placement.of(piece.start) * direction.sign, piece.index * way.sign
    return sorted(order, key=order.__getitem__)


def _path_over_most(graph: TrackGraph, named: list[Piece]) -> list[Piece]:
    """Return the path between two of the named pieces that covers the most of their length.

    A move that would close a cycle is left out: it goes against the order of a depth-first search.
    """
    rooted: nx.DiGraph[Piece | str] = nx.DiGraph(graph.moves.edges)
    rooted.add_edges_from(("root", piece) for piece in named)
    lengths = {piece: piece.length for piece in named}
    scores = {piece: (length, 0) for piece, length in lengths.items()}
    before: dict[Piece, Piece] = {}
    done: set[Piece] = set()
    for piece in reversed([*nx.dfs_postorder_nodes(rooted, "root")]):
        if isinstance(piece, str):
            continue
        done.add(piece)
        length, saving = scores[piece]
        for ahead, use in graph.moves_from(piece):
            score = length + lengths.get(ahead, 0), saving - _cost(use, ahead)
            if ahead not in done and (ahead not in scores or score > scores[ahead]):
                scores[ahead], before[ahead] = score, piece
    pieces = [max(named, key=scores.__getitem__)]
    while pieces[-1] in before:
        pieces.append(before[pieces[-1]])
    return pieces[::-1]


def _path_to_end(
    moves: "nx.DiGraph[Piece]", start: Piece, used: Iterable[Piece], goals: set[Piece]
) -> list[Piece]:
    """Return the pieces after `start`, over the fewest turnouts to a track end or a goal."""
    barred = set(used)

    def weight(one: Piece, other: Piece, edge: dict[str, SwitchUse | None]) -> int | None:
        return None if other in barred else _cost(edge["use"], one)

    before, costs = nx.dijkstra_predecessor_and_distance(moves, start, weight=weight)

    def ends() -> Iterator[Piece]:
        yield from (piece for piece in costs if piece in goals or not moves.succ[piece])
        yield next(reversed(costs))  # every way leads into a loop: go once round it

    pieces = [next(ends())]
    while pieces[-1] != start:
        pieces.append(before[pieces[-1]][0])
    return pieces[-2::-1]


def _cost(use: SwitchUse | None, piece: Piece) -> int:
    """Return what a move costs. Of two like turnouts, the one that is met first costs less."""
    if use is None or not use.reversed:
        return 0
    cost = _POWER_SWITCH if operation_of(use.switch) == "power" else _HAND_SWITCH
    return cost + along_line(use.position) * piece.direction.sign

"""Searches the track graph for the paths from a signal to wherever its authority ends."""

import heapq
from collections.abc import Iterator
from itertools import count, islice

from msgspec.structs import replace

from model.analysis.network import Network
from model.analysis.results import RouteEnd
from model.analysis.unsignaled import end_of_authority, own_reach
from model.design import Device, Diamond, Id, Signal, Turnout
from model.design.special_work import operation_of
from model.design.territories import turnout_speed_under
from model.record import Value
from model.standards.aspects import NORMAL
from model.track.graph import Piece, lever_of
from model.track.paths import Leg, Path, SwitchUse, extended, length_of, place_of
from model.track.walks import is_lined_by_hand
from model.units import Position, from_feet

_MOST_WAYS = 2000


class PartialRoute(Value, frozen=True):
    """A route being searched for, which has reached `position` or is complete at `end`."""

    piece: Piece
    position: Position
    speed: str = NORMAL
    legs: tuple[Leg, ...] = ()
    switches: tuple[SwitchUse, ...] = ()
    reversed_turnouts: tuple[Id, ...] = ()
    turns: tuple[int, ...] = ()  # minus the distance to each of those
    was_signaled: bool = False  # it has been on signaled track
    restricting: bool = False  # no signal can say that all of it, or what follows, is clear
    end: RouteEnd | None = None


class RouteSearch:
    """Finds the possible routes from one signal."""

    def __init__(self, network: Network, signal: Signal) -> None:
        self._network = network
        self._graph = network.graph
        self._signal = signal
        self._standard = network.design.standard_at(signal.position)
        self._start = PartialRoute(self._graph.piece_at(place_of(signal)), signal.position)
        self._was_blocked = False

    def fastest(self) -> list[PartialRoute]:
        """Return the fastest way to each end, straight first, with hand switches normal.

        A ladder has too many ways to list, so of those that reach a piece alike, only the simplest
        is kept.
        """
        ways = list(self._simplest())
        if self._was_blocked:  # then a way that was dropped might have got farther
            ways += islice(self._complete(by_hand=False), _MOST_WAYS)
        ends: dict[RouteEnd | None, PartialRoute] = {}
        for way in sorted(ways, key=self._preference):
            ends.setdefault(way.end, way)
        return list(ends.values())

    def _simplest(self) -> Iterator[PartialRoute]:
        """Yield complete ways, simplest first, dropping any that reach a piece as another did."""
        order = count()
        queue = [(_simplicity(self._start), next(order), self._start)]
        met: set[object] = set()
        while queue:
            way = heapq.heappop(queue)[2]
            levers = [(lever_of(u.switch), u.reversed) for u in way.switches if u.switch.lever]
            alike = way.piece, way.position, way.speed, way.restricting, bool(way.legs), *levers
            if way.end is not None:
                yield way
            elif alike not in met:
                met.add(alike)
                for step in self._steps(way, by_hand=False):
                    heapq.heappush(queue, (_simplicity(step), next(order), step))

    def every(self, limit: int) -> list[PartialRoute]:
        """Return up to `limit` ways, those over reversed hand switches too."""
        return sorted(islice(self._complete(by_hand=True), limit), key=self._preference)

    def through(self, reversed_turnouts: tuple[Id, ...]) -> PartialRoute | None:
        """Return the way that reverses exactly these turnouts, if there is one."""
        wanted, way = set(reversed_turnouts), self._start
        while way.end is None:
            steps = [s for s in self._steps(way, by_hand=True) if wanted >= {*s.reversed_turnouts}]
            if not steps:
                return None
            way = steps[-1]
        return way if wanted == {*way.reversed_turnouts} else None

    def _complete(self, *, by_hand: bool) -> Iterator[PartialRoute]:
        """Yield every complete way, depth first."""
        stack = [self._start]
        while stack:
            way = stack.pop()
            if way.end is not None:
                yield way
            else:
                stack += reversed(self._steps(way, by_hand=by_hand))

    def _steps(self, way: PartialRoute, *, by_hand: bool) -> list[PartialRoute]:
        """Run to the end of the piece, and return each way on from there, straight on first."""
        way = self._run_piece(way)
        if way.end is not None:
            return [way]
        moves = self._graph.moves_from(way.piece)
        if not moves:
            track = self._graph.tracks[way.piece.path]
            end = self._network.route_end(track, way.piece.direction)
            return [replace(way, end=end, restricting=way.restricting or not track.is_signaled)]
        steps, blocked = [], None
        for piece, use in moves:
            if use is None:
                steps.append(replace(way, piece=piece, position=piece.start))
            elif _contradicts(way.switches, use):
                blocked, self._was_blocked = use, True
            elif by_hand or not is_lined_by_hand(use):
                only_by_hand = use.reversed and use.switch.operation != "power" and not use.facing
                ends_here = only_by_hand and not self._is_comeout(way)
                if ends_here:
                    steps.append(self._ended_short_of_derail(way, use))
                if by_hand or not ends_here:
                    steps.append(self._over(way, piece, use))
        if blocked is not None and not steps:
            return [self._ended_at(way, blocked)]
        return steps

    def _is_comeout(self, way: PartialRoute) -> bool:
        """Whether the signal stands at the hand switch that this way has reached, to govern it."""
        near = length_of(way.legs) <= from_feet(self._standard.limits.hand_switch.comeout_ft)
        return near and self._signal.kind == "absolute" and not way.reversed_turnouts

    def _run_piece(self, way: PartialRoute) -> PartialRoute:
        """Run to the end of the piece, or to whatever ends the route before that."""
        piece, track = way.piece, self._graph.tracks.get(way.piece.path)
        leg, end = piece.between(way.position, piece.end), None
        dark = track is not None and not track.is_signaled
        reach = leg.length
        if dark:
            run = None if way.was_signaled else length_of(way.legs)
            reach = own_reach(self._network.design, self._signal, leg, run)
        overruns = reach < leg.length
        limit = end_of_authority(self._network, self._signal, leg, reach) if overruns else None
        if track is not None and limit is not None:
            leg = leg.between(leg.start, limit)
            end = RouteEnd("unsignaled", track.id, f"Unsignaled {track.name}", track.id, limit)
        ahead = self._network.signals_in(piece, leg, piece.direction)
        if signal := next((s for s in ahead if way.legs or s is not self._signal), None):
            leg, label = leg.between(leg.start, signal.position), self._network.design.label(signal)
            end = RouteEnd("signal", signal.id, label, signal.track, signal.position)
        switches = way.switches
        for use in self._derails_and_frogs(leg):
            if end is not None and end.kind == "signal" and use.position == end.position:
                continue  # it belongs to the next signal's routes
            if _contradicts(switches, use):
                legs = extended(way.legs, leg.between(leg.start, use.position))
                return self._ended_at(replace(way, legs=legs, switches=switches), use)
            switches = _with_switch(switches, use)
        return replace(
            way,
            legs=extended(way.legs, leg),
            switches=switches,
            was_signaled=way.was_signaled or (track is not None and not dark),
            restricting=way.restricting
            or (dark and (way.was_signaled or overruns or end is not None)),
            end=end,
        )

    def _derails_and_frogs(self, leg: Leg) -> Iterator[SwitchUse]:
        for position, item in self._graph.apparatus_on(leg):
            if isinstance(item, Diamond):
                if item.frogs == "movable":
                    is_other = (leg.path, position) == (item.other_track, item.other_position)
                    yield SwitchUse(item, is_other, position, True)
            elif item.kind == "derail":
                yield SwitchUse(item, True, position, item.direction in (None, leg.direction))

    def _over(self, way: PartialRoute, piece: Piece, use: SwitchUse) -> PartialRoute:
        """Return the way continued over a turnout onto the next piece."""
        way = replace(
            way, piece=piece, position=piece.start, switches=_with_switch(way.switches, use)
        )
        if not (use.reversed and isinstance(use.switch, Turnout)):
            return way
        speed = turnout_speed_under(self._network.design, self._standard, use.switch)
        return replace(
            way,
            speed=max(way.speed, speed, key=self._standard.slowness),
            reversed_turnouts=(*way.reversed_turnouts, use.switch.id),
            turns=(*way.turns, -length_of(way.legs)),
        )

    def _ended_at(self, way: PartialRoute, use: SwitchUse) -> PartialRoute:
        """End the way short of a switch that it cannot have lined."""
        track, label = way.legs[-1].path, f"Switch {self._network.design.label(use.switch)}"
        end = RouteEnd("switch", track, label, track, use.position)
        return replace(way, end=end, restricting=True)

    def _ended_short_of_derail(self, way: PartialRoute, use: SwitchUse) -> PartialRoute:
        """End the way at a hand switch, or at the hand derail before it, which stays derailing."""
        last = way.switches[-1] if way.switches else None
        if last and isinstance(last.switch, Device) and operation_of(last.switch) != "power":
            path = Path(way.legs)
            if distance := path.distance_to(last.switch.track, last.position):
                legs = tuple(path.legs_between(0, distance))
                return self._ended_at(replace(way, legs=legs, switches=way.switches[:-1]), last)
        return self._ended_at(way, use)

    def _preference(self, way: PartialRoute) -> tuple[object, ...]:
        """Return a sort key that puts the fastest and simplest way first."""
        return way.restricting, self._standard.slowness(way.speed), _simplicity(way)


def _simplicity(way: PartialRoute) -> tuple[int, tuple[int, ...]]:
    """Return a sort key that puts the fewest turnouts first, then those that turn latest."""
    return len(way.turns), way.turns


def _contradicts(switches: tuple[SwitchUse, ...], use: SwitchUse) -> bool:
    """Whether the way already needs that switch, or another of its lever, the other way."""
    lever = lever_of(use.switch)
    return any(u.reversed != use.reversed and lever_of(u.switch) == lever for u in switches)


def _with_switch(switches: tuple[SwitchUse, ...], use: SwitchUse) -> tuple[SwitchUse, ...]:
    """Return the switches with one more, unless it is listed: a path may pass a crossover twice."""
    return switches if any(u.switch is use.switch for u in switches) else (*switches, use)

"""Finds a route's flank protection: the switches it locks and the circuits it proves clear."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.analysis.results import Route, TrackCircuit
from model.analysis.stale import stale_override
from model.design import ControlPoint, Device, FlankLock, Id, Switch, Turnout
from model.design.special_work import operation_of
from model.findings import Finding
from model.grouping import grouped
from model.locking.rows import Fouling, Protection, SwitchPosition
from model.track.fouling import Foul, fouls_of
from model.track.graph import Piece, lever_of
from model.track.paths import Leg, Place, SwitchUse, length_of
from model.track.walks import follow
from model.units import Direction, Position, from_feet, line_of

# Outside an interlocking, a derail guards only a route that is this near.
_DERAIL_REACH = from_feet(1000)
# This far past its points, a diverging train is still on the rails of the straight track.
_LAP = from_feet(50)


def protection_of(analysis: Analysis, route: Route) -> Protection:
    """Return the switches that a route locks, and the circuits that it needs clear, beside it."""
    return _ProtectionSearch(analysis, route).protection()


def all_fouls(analysis: Analysis) -> dict[Id, list[Foul]]:
    """Return `fouls_of` the design, for use with `analysis.derived`."""
    return fouls_of(analysis.design)


def is_interlocked(analysis: Analysis, route: Route, circuit: TrackCircuit) -> bool:
    """Whether a circuit has a power switch, or lies within the control point of the route."""
    design, turnouts = analysis.design, analysis.network.turnouts
    if any(turnouts[key].operation == "power" for key in circuit.turnouts):
        return True
    control_point = design.find(ControlPoint, route.signal.control_point)
    limits = design.limits_by_line(control_point) if control_point else {}
    spans = ((leg, limits.get(line_of(leg.start), (0, -1))) for leg in circuit.legs)
    return all(low <= leg.start and leg.end <= high for leg, (low, high) in spans)


def check_flank_locks(analysis: Analysis) -> Iterator[Finding]:
    """Yield an error for each of the designer's flank locks that is stale or unsafe."""
    for lock in analysis.design.flank_locks:
        wanted = set(lock.reversed_turnouts)
        routes = [r for r in analysis.routes.of(lock.signal) if set(r.reversed_turnouts) == wanted]
        switch = analysis.network.graph.switches.get(lock.switch)
        if not routes:
            yield stale_override(analysis.design, lock, "the chart no longer has that route")
        elif switch is None:
            yield stale_override(analysis.design, lock, "its switch is no longer there")
        elif SwitchPosition(switch, not lock.reversed) in (
            *((use.switch, use.reversed) for use in routes[0].switches),
            *(protection := protection_of(analysis, routes[0])).also_locked,
        ):
            yield stale_override(analysis.design, lock, "the route needs that switch the other way")
        elif lever_of(switch) in map(lever_of, protection.defeated):
            yield Finding(
                rule="derail",
                severity="error",
                subject=(label := analysis.design.label(routes[0].signal)),
                position=routes[0].signal.position,
                objects=(lock.signal, lock.id),
                topic=f"lock {routes[0].name} {switch.id}",
                message=f"The lock on {analysis.design.label(switch)} takes off a derail that "
                f"should guard route {routes[0].name} from {label}. Remove the lock.",
                clause="49 CFR 236.205",
            )


def _flank_locks(analysis: Analysis) -> dict[tuple[Id, frozenset[Id]], list[FlankLock]]:
    locks = analysis.design.flank_locks
    return grouped(locks, lambda lock: (lock.signal, frozenset(lock.reversed_turnouts)))


class _FlankStep(NamedTuple):
    """One step of a walk away from the route, along rail from which a car could roll into it."""

    piece: Piece
    position: Position
    proves: bool  # else it only looks for a derail
    when: tuple[SwitchPosition, ...] = ()
    pending: tuple[Leg, ...] = ()  # the rail since the last switch
    distance: int = 0


class _ProtectionSearch:
    """Works out the protection of one route."""

    def __init__(self, analysis: Analysis, route: Route) -> None:
        self._analysis = analysis
        self._graph = analysis.network.graph
        self._route = route
        self._own = set(analysis.circuits.along(route.legs))
        self._held = {lever_of(use.switch): use.reversed for use in route.switches}
        self._defeated: list[Switch] = []
        self._locked: dict[Id, SwitchPosition] = {}
        self._clear: dict[TrackCircuit, Fouling] = {}
        by_path = analysis.derived(all_fouls)
        near = (
            (foul, foul.beside(leg)) for leg in route.legs for foul in by_path.get(leg.path, ())
        )
        self._fouls = [(foul, beside) for foul, beside in near if beside is not None]

    def protection(self) -> Protection:
        for use in self._route.switches:
            self._lock(use.switch, use.reversed)
        for switch in self._lapped():
            self._lock(switch, False)
        for foul, _ in self._fouls:
            if self._is_scissors(foul):
                self._lock(self._graph.turnouts[foul.other], False)
        self._apply_flank_locks()
        for foul, leg in self._fouls:
            if foul.crosses_at is not None:
                self._prove([leg], self._exposed(leg.path))
        self._walk_out()
        for _, leg in self._fouls:
            if not self._is_shut_off(leg.path):
                self._prove([leg], self._exposed(leg.path))
        on_route = {use.switch.id for use in self._route.switches}
        also_locked = tuple(lie for key, lie in self._locked.items() if key not in on_route)
        fouled = tuple(leg for _, leg in self._fouls)
        return Protection(tuple(self._clear.values()), also_locked, fouled, tuple(self._defeated))

    def _lock(self, switch: Switch, reverse: bool) -> bool:
        """Lock a switch with the rest of its lever, unless the route needs it the other way."""
        lever = lever_of(switch)
        if self._held.setdefault(lever, reverse) != reverse:
            return False
        self._locked |= {
            other.id: SwitchPosition(other, reverse) for other in self._graph.levers[lever]
        }
        return True

    def _apply_flank_locks(self) -> None:
        """Apply the designer's flank locks. `check_flank_locks` reports any that fail."""
        key = self._route.signal.id, frozenset(self._route.reversed_turnouts)
        for lock in self._analysis.derived(_flank_locks).get(key, ()):
            if (switch := self._graph.switches.get(lock.switch)) is not None:
                self._lock(switch, lock.reversed)

    def _lapped(self) -> Iterator[Turnout]:
        """Yield each switch whose points lie within those of one that the route reverses."""
        graph = self._graph
        for turnout in self._route.turnouts_taken:
            for own in (p for p in graph.switch_points[turnout.id] if not p.is_track_end):
                for leg in follow(graph, Place(own.track, own.position, own.leaving), _LAP).legs:
                    points = graph.switches_along(leg.path) if leg.path in graph.tracks else ()
                    yield from (p.turnout for p in points if p != own and leg.covers(p.position))

    def _is_scissors(self, foul: Foul) -> bool:
        turnouts = self._graph.turnouts
        return foul.crosses_at is not None and foul.path in turnouts and foul.other in turnouts

    def _exposed(self, path: Id) -> tuple[SwitchPosition, ...]:
        """Return how the switches must lie for a car to stand on rail that fouls the route.

        A car on a power turnout's diagonal holds it reversed. Its circuits also take in the tracks
        at its ends, whose trains must not put the route's signal to Stop.
        """
        turnout = self._graph.turnouts.get(path)
        return (SwitchPosition(turnout, True),) if turnout and turnout.operation == "power" else ()

    def _is_shut_off(self, path: Id) -> bool:
        """Whether this is the diagonal of a power crossover that the route holds normal.

        A hand crossover can be lined normal with a car left on it.
        """
        turnout = self._graph.turnouts.get(path)
        if turnout is None or not self._graph.is_crossover(turnout):
            return False
        return turnout.operation == "power" and self._held.get(lever_of(turnout)) is False

    def _prove(self, legs: list[Leg], when: tuple[SwitchPosition, ...]) -> None:
        """Require the circuits of these legs to be clear while the switches lie as in `when`."""
        for circuit in self._analysis.circuits.along(legs):
            self._require(circuit, when)

    def _require(self, circuit: TrackCircuit, when: tuple[SwitchPosition, ...]) -> None:
        """Add a circuit. If it is needed in two cases, only what they share is its condition."""
        if circuit not in self._own:
            known = self._clear.get(circuit, Fouling(circuit, when)).when
            self._clear[circuit] = Fouling(circuit, tuple(lie for lie in known if lie in when))

    def _starts(self) -> Iterator[_FlankStep]:
        """Yield the unused leg of each turnout, and each way along a track that is crossed."""
        graph = self._graph
        for use in self._route.switches:
            proves = operation_of(use.switch) == "power"
            for point in graph.switch_points.get(use.switch.id, ()):
                if use.reversed and not point.is_track_end:
                    index = graph.switches_along(point.track).index(point) + (
                        point.leaving.sign > 0
                    )
                    piece = graph.pieces_of(point.track, point.leaving)[index]
                    yield _FlankStep(piece, point.position, proves)
                elif not use.reversed and point.is_track_end:
                    place = Place(point.track, point.position, point.leaving.opposite)
                    piece = graph.pieces_of(point.track, place.direction)[:: place.direction.sign][
                        0
                    ]
                    yield _FlankStep(piece, point.position, proves)
        for foul, _ in self._fouls:
            at = foul.mirrored.crosses_at
            for way in Direction if foul.other in graph.tracks else ():
                if at is not None:
                    yield _FlankStep(graph.piece_at(Place(foul.other, at, way)), at, True)

    def _walk_out(self) -> None:
        """Follow each start as far as the signal, derail or switch that guards it."""
        queue, seen = deque(self._starts()), set()
        while queue:
            walk = queue.popleft()
            if (walk.piece, walk.position, walk.proves) not in seen:
                seen.add((walk.piece, walk.position, walk.proves))
                for step in self._advance(walk):
                    # Each track is followed to its end before any that branch from it.
                    diagonal = step.piece.path in self._graph.turnouts
                    (queue.append if diagonal else queue.appendleft)(step)

    def _advance(self, walk: _FlankStep) -> Iterator[_FlankStep]:
        """Prove the rest of a piece clear, and yield the steps beyond it."""
        piece, when = walk.piece, walk.when
        leg, guarded = self._up_to_guard(walk)
        moves = [] if guarded else self._graph.moves_from(piece)
        legs = (*walk.pending, leg) if leg.path in self._graph.tracks else walk.pending
        distance = walk.distance + leg.length
        use = moves[0][1] if moves else None
        if moves and use is None:
            ahead = moves[0][0]
            if ahead.path not in {leg.path for leg in legs}:  # or it has gone round a loop
                yield _FlankStep(ahead, ahead.start, walk.proves, when, legs, distance)
                return
        if use is not None and not (use.facing or use.reversed):
            # Reversed, it turns a rolling car aside, and that protects its own circuit too.
            held = self._held.get(lever_of(use.switch))
            if held:
                return
            if held is None:
                when = (*when, SwitchPosition(use.switch, False))
        proves = walk.proves and self._prove_interlocked(legs, when)
        for ahead, use in moves if proves or distance < _DERAIL_REACH else ():
            if use is None or not use.reversed:
                yield _FlankStep(ahead, ahead.start, proves, when, (), distance)
            elif self._held.get(lever_of(use.switch)) is not False:
                yield from self._over(ahead, use, _FlankStep(piece, 0, proves, when, (), distance))

    def _over(self, diagonal: Piece, use: SwitchUse, walk: _FlankStep) -> Iterator[_FlankStep]:
        """Yield the step onto a turnout's diagonal, unless the walk need not take it."""
        if isinstance(use.switch, Turnout) and self._graph.is_crossover(use.switch):
            if not walk.proves:
                return
            walk = walk._replace(when=(*walk.when, SwitchPosition(use.switch, True)))
        yield walk._replace(piece=diagonal, position=diagonal.start)

    def _up_to_guard(self, walk: _FlankStep) -> tuple[Leg, bool]:
        """Return the rest of the piece, or what lies before a derail or an absolute signal."""
        leg = walk.piece.between(walk.position, walk.piece.end)
        toward = leg.direction.opposite
        signals = self._analysis.network.signals_in(walk.piece, leg, toward)
        guard = next((signal for signal in signals if signal.kind == "absolute"), None)
        if guard is not None:
            leg = leg.between(leg.start, guard.position)
        for position, item in self._graph.apparatus_on(leg):
            if (
                isinstance(item, Device)
                and item.kind == "derail"
                and item.direction in (None, toward)
            ):
                before = leg.between(leg.start, position)
                ours = item.control_point and item.control_point == self._route.signal.control_point
                near = ours or walk.distance + length_of([before]) <= _DERAIL_REACH
                if near and self._lock(item, False):
                    return before, True
                if near and all(use.switch is not item for use in self._route.switches):
                    self._defeated.append(item)
        return leg, guard is not None

    def _prove_interlocked(self, legs: tuple[Leg, ...], when: tuple[SwitchPosition, ...]) -> bool:
        """Prove these legs clear as far as the interlocking goes, and return whether it goes on."""
        for circuit in self._analysis.circuits.along(legs):
            if not is_interlocked(self._analysis, self._route, circuit):
                return False
            self._require(circuit, when)
        return True

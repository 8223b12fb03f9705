"""Derives the locking of every route from an absolute signal."""

from collections.abc import Iterator
from functools import partial

from model.analysis.analysis import Analysis
from model.analysis.results import Route, TrackCircuit
from model.design import ControlPoint, Id, Signal, Turnout
from model.design.kinds import track_attachments
from model.design.offsets import offset_at
from model.design.special_work import operation_of
from model.locking.approach import approach_locking
from model.locking.protection import is_interlocked, protection_of
from model.locking.rows import ApproachLocking, DesignLocking, Interlocking, LockedRoute, Release
from model.standards.aspects import NORMAL
from model.track.graph import lever_of
from model.track.paths import Leg, place_of
from model.track.walks import follow
from model.units import Direction, Position, line_of


def locking_of(analysis: Analysis) -> DesignLocking:
    """Return the locking of every control point. Call it through `analysis.derived`."""
    design = analysis.design
    homes: dict[Id, list[Signal]] = {}
    for signal in analysis.network.signals.values():
        if signal.kind == "absolute":
            control_point = design.find(ControlPoint, signal.control_point)
            homes.setdefault((control_point or signal).id, []).append(signal)
    found = (_interlocking(analysis, key, signals) for key, signals in homes.items())
    interlockings = tuple(sorted(found, key=lambda interlocking: interlocking.position))
    routes = [locked for interlocking in interlockings for locked in interlocking.routes]
    _find_conflicts(analysis, routes)
    places = {
        locked: (interlocking, number)
        for interlocking in interlockings
        for number, locked in enumerate(interlocking.routes, 1)
    }
    return DesignLocking(interlockings, {locked.route: locked for locked in routes}, places)


def route_circuits(analysis: Analysis) -> dict[Route, tuple[TrackCircuit, ...]]:
    """Return each route's track circuits in order. Call it through `analysis.derived`."""
    return {route: tuple(analysis.circuits.along(route.legs)) for route in analysis.routes}


def route_mph(analysis: Analysis, route: Route) -> float:
    """Return the highest speed at which any train passes the signal onto this route."""
    signal = route.signal
    top = analysis.speeds.top_touched(follow(analysis.network.graph, place_of(signal), 1).legs)
    standard = analysis.design.standard_at(signal.position)
    if route.restricting:
        return 0.0
    if route.speed == NORMAL:
        return max(top.of(curve) for curve in standard.braking)
    return max(min(top.of(curve), standard.mph(route.speed, curve)) for curve in standard.braking)


def _interlocking(analysis: Analysis, key: Id, signals: list[Signal]) -> Interlocking:
    design = analysis.design
    control_point = design.find(ControlPoint, key)
    position = min(signal.position for signal in signals)
    routes = []
    for signal in sorted(signals, key=partial(_reading_order, analysis)):
        approach = approach_locking(analysis, signal)
        routes += [_locked(analysis, r, approach) for r in analysis.routes.of(signal.id)]
    rules = design.standard_at(position).limits.locking
    loss_of_shunt_s = rules.loss_of_shunt_s
    if rules.fast_loss_of_shunt_s is not None and any(
        route_mph(analysis, locked.route) > rules.fast_above_mph for locked in routes
    ):
        loss_of_shunt_s = rules.fast_loss_of_shunt_s
    name = (control_point or signals[0]).name
    clause = rules.citation
    return Interlocking(key, name, control_point, position, tuple(routes), loss_of_shunt_s, clause)


def _reading_order(analysis: Analysis, signal: Signal) -> tuple[int, int, float, Position]:
    offset_ft = offset_at(analysis.design, analysis.network.tracks[signal.track], signal.position)
    return line_of(signal.position), -signal.direction.sign, offset_ft, signal.position


def _locked(analysis: Analysis, route: Route, approach: ApproachLocking) -> LockedRoute:
    """Return the locking table's row for a route."""
    all_circuits = analysis.derived(route_circuits)
    circuits = all_circuits[route]
    blocks = list(blocks_from(analysis, route))
    rules = analysis.design.standard_at(route.signal.position).limits.locking
    protection = protection_of(analysis, route)
    inside = (
        n for n, circuit in enumerate(circuits, 1) if is_interlocked(analysis, route, circuit)
    )
    return LockedRoute(
        route=route,
        signal_label=analysis.design.label(route.signal),
        circuits=circuits,
        inside=max(inside, default=0),
        reach=tuple(dict.fromkeys(c for block in blocks for c in all_circuits[block])),
        reach_legs=tuple(leg for block in blocks for leg in block.legs),
        releases=tuple(_releases(analysis, route, circuits)),
        fouling=protection.also_clear,
        also_locked=protection.also_locked,
        approach=approach,
        released_by=circuits[: rules.release_circuits or 2],
        tumble_down_s=_tumble_down_s(analysis, blocks),
        fouled=protection.fouled,
    )


def blocks_from(analysis: Analysis, route: Route) -> Iterator[Route]:
    """Yield the route, and those beyond it as far as the next absolute signal."""
    yield route
    signals, passed = analysis.network.signals, {route.signal.id}
    while route.end.kind == "signal" and signals[route.end.id].kind != "absolute":
        onward = analysis.routes.of(route.end.id)
        if not onward or route.end.id in passed:
            return
        passed.add(route.end.id)
        route = onward[0]
        yield route


def _releases(
    analysis: Analysis, route: Route, circuits: tuple[TrackCircuit, ...]
) -> Iterator[Release]:
    """Yield each power switch of a route, with the last circuit that holds it."""
    for switch in (use.switch for use in route.switches):
        if operation_of(switch) != "power" or not circuits:
            continue
        if isinstance(switch, Turnout):
            holding = [circuit for circuit in circuits if switch.id in circuit.turnouts]
        else:
            places = track_attachments(switch)
            around = {analysis.circuits.at(*place, way) for place in places for way in Direction}
            holding = [circuit for circuit in circuits if circuit in around]
        # A switch right on the route's last joint lies in no circuit of the route.
        yield Release(switch, (holding or circuits)[-1])


def _tumble_down_s(analysis: Analysis, blocks: list[Route]) -> float | None:
    """Return the tumble-down time over these blocks, or None if none applies."""
    signal = blocks[0].signal
    rules = analysis.design.standard_at(signal.position).limits.locking
    if rules.tumble_down_s_per_block is None:
        return None
    tracks = analysis.network.tracks
    # The usual direction is that of the track beyond the last turnout, taken at its middle.
    path = blocks[0].path
    turned = (begins + leg.length for begins, leg in path.measured() if leg.path not in tracks)
    middle = path.place_at((max(turned, default=0) + path.length) // 2)
    track = tracks.get(middle.path)
    if track is None or track.kind == "spur" or not track.is_signaled:
        return None
    if analysis.ground.runs_with_traffic(track, middle.position, middle.direction.sign):
        return None
    return rules.tumble_down_s_per_block * len(blocks)


def _find_conflicts(analysis: Analysis, routes: list[LockedRoute]) -> None:
    """Fill in each route's `conflicts`.

    Routes conflict when they share a circuit, need a switch both ways, oppose, or foul.
    """
    claims = [list(_claims(analysis, locked)) for locked in routes]
    claimed_by: dict[object, list[int]] = {}
    for index, own in enumerate(claims):
        for claim, _ in own:
            claimed_by.setdefault(claim, []).append(index)
    for index, locked in enumerate(routes):
        others = {other for _, barred in claims[index] for other in claimed_by.get(barred, ())}
        near = {n for c in analysis.circuits.along(locked.fouled) for n in claimed_by.get(c, ())}
        others.update(other for other in near - others if locked.fouls(routes[other]))
        locked.conflicts = [routes[other] for other in sorted(others - {index})]


def _dark_siding(analysis: Analysis, route: Route) -> Iterator[Leg]:
    """Yield the unsignaled siding that a route leads into, where it must not meet another.

    Opposing Restricting moves are allowed only on switching track (49 CFR 236.308).
    """
    if route.end.kind == "unsignaled":
        for leg in follow(analysis.network.graph, route.path.end, None).legs:
            track = analysis.network.tracks.get(leg.path)
            if track is None or track.is_signaled or track.kind != "siding":
                return
            yield leg


def _claims(analysis: Analysis, locked: LockedRoute) -> Iterator[tuple[object, object]]:
    """Yield each resource that a route claims, paired with the claim that conflicts with it."""
    for circuit in locked.circuits:
        yield circuit, circuit
    for switch, reverse in (
        *((u.switch, u.reversed) for u in locked.route.switches),
        *locked.also_locked,
    ):
        yield (lever_of(switch), reverse), (lever_of(switch), not reverse)
    for leg in (*locked.reach_legs, *_dark_siding(analysis, locked.route)):
        for circuit in analysis.circuits.along([leg]):
            yield (circuit, leg.path, leg.direction), (circuit, leg.path, leg.direction.opposite)

"""Hand switches and derails that lack an electric lock or a signal."""

from collections.abc import Iterator
from itertools import takewhile

from model.analysis.analysis import Analysis
from model.analysis.unsignaled import interlocked_ahead
from model.checks.builders import finding, mend_by_setting
from model.checks.guards import guard_of
from model.checks.switches import toe_of
from model.checks.territory import interlocking_at, switches_in_blocks
from model.design import Device, Id, Signal, Turnout
from model.design.kinds import track_attachments
from model.design.special_work import operation_of
from model.design.titles import noun_of
from model.findings import Finding, Mend
from model.standards.limits import HandSwitch
from model.track.paths import Leg, Place, SwitchPoint
from model.track.walks import explore
from model.units import Direction, Position, from_feet
from model.wording import ft


def check_hand_switches(analysis: Analysis) -> Iterator[Finding]:
    """Find hand switches and derails that lack the lock or signal that their place needs."""
    for switch in analysis.network.graph.switches.values():
        if isinstance(switch, Turnout | Device) and operation_of(switch) != "power":
            unlocked = list(_unlocked_in_interlocking(analysis, switch))
            yield from unlocked
            if isinstance(switch, Turnout):
                yield from _ungoverned_entries(analysis, switch)
                yield from () if unlocked else _in_block(analysis, switch)


def _top_mph(analysis: Analysis, track: Id, position: Position) -> float:
    legs = (Leg(track, position - way.sign, position + way.sign, way) for way in Direction)
    return max(analysis.speeds.top_touched(legs))


def _lock_mend(switch: Turnout | Device) -> Mend:
    return mend_by_setting("Add an electric lock", {switch.id: {"operation": "locked"}})


def _unlocked_in_interlocking(analysis: Analysis, switch: Turnout | Device) -> Iterator[Finding]:
    design = analysis.design
    for track, position in track_attachments(switch) if operation_of(switch) == "hand" else ():
        federal = design.standard_at(position).limits.federal
        plant = interlocking_at(analysis, track, position) if federal.applies else None
        if plant and (mph := _top_mph(analysis, track, position)) > federal.unlocked_up_to_mph:
            noun = "switch" if isinstance(switch, Turnout) else noun_of(switch)
            yield finding(
                design,
                "unprotected-switch",
                "error",
                [switch],
                position,
                f"Hand {noun} {design.label(switch)} is within interlocking {plant.name} on "
                f"{mph:g} mph track, and above {federal.unlocked_up_to_mph:g} mph it needs an "
                "electric lock. Add one.",
                limit=federal.section("236.314"),
                topic="interlocking",
                mend=_lock_mend(switch),
            )
            return


def _ungoverned_entries(analysis: Analysis, turnout: Turnout) -> Iterator[Finding]:
    design, points = analysis.design, analysis.network.switch_points[turnout.id]
    for entry, onto in (points, points[::-1]):
        federal = design.standard_at(onto.position).limits.federal
        plant = interlocking_at(analysis, onto.track, onto.position) if federal.applies else None
        if plant is None or interlocking_at(analysis, entry.track, entry.position) == plant:
            continue
        guard = guard_of(analysis, toe_of(entry), turnout)
        is_home = isinstance(guard.item, Signal) and guard.item.control_point == plant.id
        if (is_home and guard.governs(plant.id)) or _has_comeout(analysis, entry):
            continue
        if turnout.operation != "locked" or not guard.derails:
            yield finding(
                design,
                "unprotected-switch",
                "error",
                [turnout],
                onto.position,
                f"No signal governs moves from {analysis.network.tracks[entry.track].name} into "
                f"interlocking {plant.name} over hand switch {design.label(turnout)}. Add one, or "
                "give the switch both an electric lock and a derail at the clearance point.",
                limit=federal.section("236.301"),
                topic=f"entry {entry.track}",
                mph=_top_mph(analysis, onto.track, onto.position),
            )


def _in_block(analysis: Analysis, turnout: Turnout) -> Iterator[Finding]:
    """Yield a finding if a hand switch in a signaled block lacks its lock or comeout signal."""
    design, points = analysis.design, analysis.network.switch_points[turnout.id]
    standard = design.standard_at(turnout.from_position)
    rule = standard.limits.hand_switch
    if standard.signaling.by_sight and not rule.by_sight:
        return
    if rule.unless_no_clearing and turnout.no_clearing:
        return
    mains = [point for point in points if _needs_lock(analysis, point, rule)]
    if not mains or turnout.id not in analysis.derived(switches_in_blocks):
        return
    # Each main track is entered from the turnout's other end.
    governed = analysis.derived(_governed_diagonals)
    comeout = all(
        (turnout.id, entry.leaving) in governed
        or (entry not in mains and _has_comeout(analysis, entry))
        for entry, onto in (points, points[::-1])
        if onto in mains
    )
    label, track = design.label(turnout), analysis.network.tracks[mains[0].track]
    if turnout.operation == "hand" and (not comeout or rule.comeout == "not-enough"):
        either = rule.comeout != "not-enough"
        lacks = "neither an electric lock nor a comeout signal" if either else "no electric lock"
        where, other_remedy = f"main track {track.name}", ""
        if track.kind == "siding":
            where = f"siding {track.name}"
            other_remedy = (
                f", or hold the siding to {rule.siding_up_to_mph:g} mph with no intermediate signal"
            )
        yield finding(
            design,
            "unprotected-switch",
            "error",
            [turnout],
            turnout.from_position,
            f"Hand switch {label} on signaled {where} has {lacks}. Add one{other_remedy}.",
            limit=rule,
            mend=_lock_mend(turnout),
            mph=max(_top_mph(analysis, point.track, point.position) for point in mains),
        )
    elif not comeout and rule.comeout == "preferred":
        yield finding(
            design,
            "comeout-signal",
            "note",
            [turnout],
            turnout.from_position,
            f"Hand switch {label} on {track.name} has an electric lock. The standard prefers a "
            "comeout signal: an absolute signal for trains that enter over the switch.",
            limit=rule,
        )


def _needs_lock(analysis: Analysis, point: SwitchPoint, rule: HandSwitch) -> bool:
    track = analysis.network.tracks[point.track]
    if point.is_track_end or not track.is_signaled or track.kind == "spur":
        return False
    if _top_mph(analysis, track.id, point.position) <= rule.up_to_mph:
        return False
    if track.kind == "main" or rule.siding_up_to_mph is None:
        return track.kind == "main"
    legs = _siding(analysis, point)
    signals = (signal for leg in legs for signal in analysis.ground.signals_on(leg))
    both_ways = [*legs, *(leg.opposite for leg in legs)]
    return max(analysis.speeds.top_touched(both_ways)) > rule.siding_up_to_mph or any(
        signal.is_charted and signal.kind != "absolute" for signal in signals
    )


def _siding(analysis: Analysis, point: SwitchPoint) -> list[Leg]:
    """Return the whole length of the siding that a switch lies in."""
    graph = analysis.network.graph
    legs: list[Leg] = []
    for start in (toe_of(point), toe_of(point).opposite):
        steps = explore(graph, start, None, lambda _, use: not (use and use.reversed))
        legs += takewhile(
            lambda leg: graph.tracks[leg.path].kind == "siding", (s.leg for s in steps)
        )
    return legs


def check_unlocked_ways_in(analysis: Analysis) -> Iterator[Finding]:
    """Find hand switches that let a train reach interlocked apparatus on no signal's route."""
    design, network = analysis.design, analysis.network
    for turnout in (each for each in network.turnouts.values() if each.operation != "power"):
        for entry in network.switch_points[turnout.id]:
            beyond = Place(entry.far_track, entry.far_position, entry.leaving)
            if not any(interlocked_ahead(network, beyond)):
                continue
            if (turnout.id, entry.leaving) not in analysis.derived(_governed_diagonals):
                is_locked = turnout.operation == "locked"
                remedy = "make the lock's release prove that way" if is_locked else "add a lock"
                comeout_ft = design.standard_at(entry.position).limits.hand_switch.comeout_ft
                yield finding(
                    design,
                    "unlocked-way-in",
                    "warning" if is_locked else "error",
                    [turnout],
                    entry.far_position,
                    f"A train from {network.tracks[entry.track].name} over hand switch "
                    f"{design.label(turnout)} reaches a power switch, a diamond or a bridge on no "
                    f"signal's route, so nothing here is locked for it. Put an absolute signal "
                    f"within {ft(comeout_ft)} of the switch or beyond it, or {remedy}.",
                    topic=entry.track,
                )


def _governed_diagonals(analysis: Analysis) -> set[tuple[Id, Direction]]:
    """Return each turnout that an absolute signal leads over, with the way that it does so."""
    routes = (route for route in analysis.routes if route.signal.kind == "absolute")
    return {(leg.path, leg.direction) for r in routes if r.reversed_turnouts for leg in r.legs}


def _has_comeout(analysis: Analysis, entry: SwitchPoint) -> bool:
    """Whether a comeout signal governs the entry, too near it for a train to stand between."""
    signal, distance, _ = guard_of(analysis, toe_of(entry), entry.turnout)
    if not isinstance(signal, Signal) or signal.kind != "absolute" or signal.control_point:
        return False
    rule = analysis.design.standard_at(entry.turnout.from_position).limits.hand_switch
    return distance <= from_feet(rule.comeout_ft)

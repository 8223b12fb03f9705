"""Switches that no signal or lock protects, and home signals that nothing warns of."""

from collections.abc import Iterator

from model.analysis.analysis import Analysis
from model.analysis.network import Network
from model.checks.clashes import fouling_point
from model.checks.report import by_location, finding, named, setting
from model.design import ControlPoint, Design, Id, IdSource, Signal, Track, Turnout, put
from model.findings import Finding, Mend
from model.grouping import grouped
from model.standards.limits import HandSwitch
from model.track.paths import SwitchPoint
from model.units import Direction, Position, from_feet, to_feet
from model.wording import agreeing, ft


def check_power_switches(analysis: Analysis) -> Iterator[Finding]:
    for turnout in analysis.network.turnouts.values():
        design, network = analysis.design, analysis.network
        rule = design.standard_at(turnout.from_position).limits.power_switch
        points = network.switch_points[turnout.id]
        if rule is None or turnout.operation != "power" or all(p.is_track_end for p in points):
            continue
        for point in points:
            for direction in (point.leaving,) if point.is_track_end else Direction:
                behind = _first_behind(network, point, direction)
                if _protects(behind, turnout):
                    continue
                track, way = network.tracks[point.track], design.line.compass(direction)
                instead = ""
                if isinstance(behind, Signal):
                    kind = "automatic" if behind.kind != "absolute" else "another control point's"
                    back = ft(to_feet(abs(point.position - behind.position)))
                    instead = f": {design.label(behind)}, {back} before it, is {kind}"
                yield finding(
                    design,
                    "unprotected-switch",
                    "error",
                    [turnout],
                    point.position,
                    f"Power switch {design.label(turnout)} has no absolute signal for {way}bound "
                    f"moves on {track.name}{instead}. Add one before the switch.",
                    limit=rule,
                    topic=f"{track.id} {direction}",
                    mend=_home_signal(analysis, point, direction, behind),
                )


def _first_behind(
    network: Network, point: SwitchPoint, direction: Direction
) -> Signal | SwitchPoint | None:
    """The last signal or power switch that a train passes before it reaches this switch."""
    track = point.track
    index = network.events(track, direction).index(point)
    while True:
        events = network.events(track, direction)
        for before in range(index - 1, -1, -1):
            event = events[before]
            if isinstance(event, Signal) or event.turnout.operation == "power":
                return event
        if (rear := network.graph.onward(track, direction.opposite)) is None:
            return None
        track, index = rear.path, len(network.events(rear.path, direction))


def _protects(behind: Signal | SwitchPoint | None, turnout: Turnout) -> bool:
    if isinstance(behind, SwitchPoint):
        # That switch answers for the same approach.
        return behind.turnout.control_point == turnout.control_point
    if behind is None or behind.kind != "absolute":
        return False
    owners = {behind.control_point, turnout.control_point}
    return len(owners) == 1 or None in owners


def turnouts_along_the_line(analysis: Analysis) -> list[Turnout]:
    return sorted(analysis.network.turnouts.values(), key=lambda turnout: turnout.from_position)


def _by_owner(analysis: Analysis) -> dict[tuple[Id | None, Direction], list[Signal]]:
    return grouped(analysis.network.signals.values(), lambda s: (s.control_point, s.direction))


def _home_signal(
    analysis: Analysis,
    point: SwitchPoint,
    direction: Direction,
    behind: Signal | SwitchPoint | None,
) -> Mend | None:
    """Beside the control point's other home signals, if they stand clear, before this switch."""
    owner, sign = point.turnout.control_point, direction.sign
    others = analysis.derived(_by_owner).get((owner, direction))
    if owner is None or not others:
        return None
    position = min((signal.position for signal in others), key=lambda place: place * sign)
    track = analysis.network.tracks[point.track]
    if not track.start <= position <= track.end or position * sign >= point.position * sign:
        return None
    for other in analysis.network.graph.points_on[track.id]:
        low, high = sorted((other.position, fouling_point(analysis, other)))
        if low < position < high and not other.is_track_end:
            return None
    if isinstance(behind, Signal) and behind.position == position:
        fields = {"kind": "absolute", "control_point": owner}
        return setting(f"Make {behind.name} a home signal", {behind.id: fields})
    if behind is not None and behind.position * sign >= position * sign:
        return None
    return Mend(
        f"Add a home signal on {track.name}",
        lambda design: _with_home_signal(design, track, position, direction, owner),
    )


def _with_home_signal(
    design: Design, track: Track, position: Position, direction: Direction, owner: Id | None
) -> Design:
    from model.edits import name_new

    signal = Signal(
        id=IdSource(design)(Signal),
        name="",
        track=track.id,
        position=position,
        direction=direction,
        kind="absolute",
        control_point=owner,
    )
    return name_new(put(design, signal), [signal.id])


def _signaled_over(analysis: Analysis) -> tuple[set[Id], set[tuple[Id, Direction]]]:
    """The turnouts that some route passes normal, and the ways that absolute signals take them."""
    uses = [(use, route.signal) for route in analysis.routes for use in route.switches]
    normal = {use.switch.id for use, _ in uses if not use.reversed}
    taken = ((use, signal) for use, signal in uses if use.reversed and signal.kind == "absolute")
    return normal, {(use.switch.id, signal.direction) for use, signal in taken}


def _is_in_first_block(network: Network, point: SwitchPoint) -> bool:
    """Between a signal and the open end in its rear, which stands for another signal."""
    track = network.tracks[point.track]
    return any(
        (signal.position - point.position) * way.sign > 0
        and network.graph.end_kind(track, way.opposite) == "open"
        for way in Direction
        for signal in network.signals_on(track.id, way)
    )


def check_hand_switches(analysis: Analysis) -> Iterator[Finding]:
    for turnout in analysis.network.turnouts.values():
        if turnout.operation == "power":
            continue
        design, network = analysis.design, analysis.network
        signaled, governed = analysis.derived(_signaled_over)
        rule = design.standard_at(turnout.from_position).limits.hand_switch
        points = network.switch_points[turnout.id]
        mains = [p for p in points if not p.is_track_end and network.tracks[p.track].kind == "main"]
        if rule is None or not mains:
            continue
        if turnout.id not in signaled and not any(_is_in_first_block(network, p) for p in mains):
            continue
        # Each main track is entered from the turnout's other end.
        comeout = all(
            (turnout.id, entry.leaving) in governed
            or (entry not in mains and _has_comeout(network, entry, rule))
            for entry, onto in (points, points[::-1])
            if onto in mains
        )
        label, main = design.label(turnout), network.tracks[mains[0].track].name
        if turnout.operation == "hand" and (not comeout or rule.comeout == "not-enough"):
            either = rule.comeout != "not-enough"
            lacks = (
                "neither an electric lock nor a comeout signal" if either else "no electric lock"
            )
            yield finding(
                design,
                "unprotected-switch",
                "error",
                [turnout],
                turnout.from_position,
                f"Hand switch {label} on signaled main track {main} has {lacks}. Add one.",
                limit=rule,
                mend=setting("Add an electric lock", {turnout.id: {"operation": "locked"}}),
            )
        elif not comeout and rule.comeout == "preferred":
            yield finding(
                design,
                "comeout-signal",
                "note",
                [turnout],
                turnout.from_position,
                f"Hand switch {label} on {main} has an electric lock. The standard prefers a "
                "comeout signal: an absolute signal for trains that enter over the switch.",
                limit=rule,
            )


def _has_comeout(network: Network, entry: SwitchPoint, rule: HandSwitch) -> bool:
    """Where the track runs on past the switch, a signal far back governs that move instead."""
    behind = _first_behind(network, entry, entry.leaving)
    if not isinstance(behind, Signal) or behind.kind != "absolute" or behind.control_point:
        return False
    return entry.is_track_end or abs(entry.position - behind.position) <= from_feet(rule.comeout_ft)


def check_interlockings(analysis: Analysis) -> Iterator[Finding]:
    design = analysis.design
    loose = [
        (turnout, rule)
        for turnout in turnouts_along_the_line(analysis)
        if turnout.operation == "power"
        and design.find(ControlPoint, turnout.control_point) is None
        and (rule := design.standard_at(turnout.from_position).limits.power_switch)
    ]
    for rule, rows in grouped(loose, lambda row: row[1]).items():
        turnouts = [turnout for turnout, _ in rows]
        yield finding(
            design,
            "control-point",
            "warning",
            turnouts,
            turnouts[0].from_position,
            f"Power {agreeing(turnouts, 'switch', 'switches')} {named(design, turnouts)} "
            f"{agreeing(turnouts, 'belongs', 'belong')} to no control point, so the locking has "
            "no limits or time-locking interval there. Name one for each switch and its home "
            "signals, or make it a hand switch.",
            limit=rule,
        )


def check_approach_signals(analysis: Analysis) -> Iterator[Finding]:
    design = analysis.design
    unwarned = (row for s in analysis.network.signals.values() for row in _unwarned(analysis, s))
    for group in by_location(unwarned, lambda pair: pair[0]):
        signals = [signal for signal, _ in group]
        yield finding(
            design,
            "approach-signal",
            "warning",
            signals,
            signals[0].position,
            f"{agreeing(signals, 'Home signal', 'Home signals')} {named(design, signals)} "
            f"{agreeing(signals, 'has', 'have')} no approach signal: {group[0][1]}.",
            limit=design.standard_at(signals[0].position).limits.approach_signal,
        )


def _unwarned(analysis: Analysis, signal: Signal) -> Iterator[tuple[Signal, str]]:
    """A home signal with no approach signal, and why. None is due after a bumper, or on a spur."""
    network, standard = analysis.network, analysis.design.standard_at(signal.position)
    if signal.kind != "absolute":
        return
    if standard.limits.approach_signal is None or standard.signaling.by_sight:
        return
    for end in network.ends_behind(signal):
        if end.kind == "open" and network.tracks[end.track].kind != "spur":
            back = ft(to_feet(abs(signal.position - end.position)))
            why = (
                f"the track runs off the drawing {back} in the rear. Add an approach signal, or "
                "extend the drawing to the one that there is"
            )
            yield signal, why
            return
    if any(route.signal.kind == "code-change" for route in analysis.routes.into(signal.id)):
        yield signal, "only a code change point comes before it. Add a wayside signal there"

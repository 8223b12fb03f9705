"""Power switches that no signal protects, or that belong to no control point."""

from collections.abc import Iterator
from functools import partial

from model.analysis.analysis import Analysis
from model.checks.builders import finding, mend_by_setting, named
from model.checks.guards import Guard, guard_of, lacks_signal
from model.checks.switches import divergences, turnouts_along_the_line
from model.design import ControlPoint, Design, Id, IdSource, Signal, Turnout, put
from model.design.kinds import positions_of
from model.design.special_work import operation_of
from model.edits import apply_standard_names
from model.findings import Finding, Mend
from model.grouping import grouped
from model.track.paths import Place
from model.track.walks import approach_to
from model.units import Direction, from_feet
from model.wording import agreeing

_FARTHEST_HOME = from_feet(10_000)  # from its switch, for a signal that a mend adds


def check_power_switches(analysis: Analysis) -> Iterator[Finding]:
    """Find each approach to a power switch that no absolute signal of its own governs."""
    design = analysis.design
    for turnout in analysis.network.turnouts.values():
        for place in _approaches(analysis, turnout):
            guard = guard_of(analysis, place, turnout)
            if not _protects(guard, turnout):
                yield finding(
                    design,
                    "unprotected-switch",
                    "error",
                    [turnout],
                    place.position,
                    f"Power switch {design.label(turnout)} {lacks_signal(analysis, place, guard)}. "
                    "Add one before the switch.",
                    limit=design.standard_at(turnout.from_position).limits.power_switch,
                    topic=f"{place.path} {place.direction}",
                    mend=_home_signal(analysis, place, turnout.control_point, guard),
                )


def _approaches(analysis: Analysis, turnout: Turnout) -> Iterator[Place]:
    """Yield each place and direction from which a train can reach a power turnout."""
    points = analysis.network.switch_points[turnout.id]
    if turnout.operation == "power" and not all(point.is_track_end for point in points):
        for point in points:
            for direction in (point.leaving,) if point.is_track_end else Direction:
                yield Place(point.track, point.position, direction)


def _protects(guard: Guard, turnout: Turnout) -> bool:
    """Whether the signal or switch before a turnout belongs to the turnout's interlocking."""
    if isinstance(guard.item, Turnout):
        return guard.item.control_point == turnout.control_point
    return guard.governs(turnout.control_point)


def _home_signal(analysis: Analysis, place: Place, owner: Id | None, guard: Guard) -> Mend | None:
    """Return a fix that adds a home signal beside the others, unless it would be foul."""
    approach = approach_to(analysis.network.graph, place, _FARTHEST_HOME)
    homes = [s for s in analysis.network.signals.values() if owner and s.control_point == owner]
    beside = (
        (approach.length - begins - abs(home.position - leg.start), leg.place(home.position))
        for begins, leg in approach.measured()
        for home in homes
        if home.direction is leg.direction and leg.covers(home.position)
        if leg.path in analysis.network.tracks
    )
    distance, spot = max(beside, key=lambda pair: pair[0], default=(0, place))
    if not distance or _is_foul(analysis, spot):
        return None
    if isinstance(guard.item, Signal) and guard.distance == distance:
        fields = {"kind": "absolute", "control_point": owner}
        return mend_by_setting(f"Make {guard.item.name} a home signal", {guard.item.id: fields})
    if guard.item is not None and guard.distance <= distance:
        return None
    track = analysis.network.tracks[spot.path]
    return Mend(f"Add a home signal on {track.name}", partial(_with_home, spot=spot, owner=owner))


def _is_foul(analysis: Analysis, spot: Place) -> bool:
    return any(
        0
        < (divergence.fouled.distance_to(spot.path, spot.position) or 0)
        < divergence.fouling_length
        for divergence in analysis.derived(divergences).values()
    )


def _with_home(design: Design, spot: Place, owner: Id | None) -> Design:
    signal = Signal(
        id=IdSource(design)(Signal),
        name="",
        track=spot.path,
        position=spot.position,
        direction=spot.direction,
        kind="absolute",
        control_point=owner,
    )
    return apply_standard_names(put(design, signal), [signal.id])


def check_interlockings(analysis: Analysis) -> Iterator[Finding]:
    """Find the power switches, derails and movable frogs that belong to no control point."""
    design, graph = analysis.design, analysis.network.graph
    others = [switch for switch in graph.switches.values() if not isinstance(switch, Turnout)]
    loose = [
        (switch, positions_of(switch)[0])
        for switch in (*turnouts_along_the_line(analysis), *others)
        if operation_of(switch) == "power" and not design.find(ControlPoint, switch.control_point)
    ]
    by_rule = grouped(loose, lambda row: design.standard_at(row[1]).limits.power_switch)
    for rule, rows in by_rule.items():
        switches = [switch for switch, _ in rows]
        yield finding(
            design,
            "control-point",
            "warning",
            switches,
            rows[0][1],
            f"Power {agreeing(switches, 'switch', 'switches')} {named(design, switches)} "
            f"{agreeing(switches, 'belongs', 'belong')} to no control point, so the locking has "
            "no limits or time-locking interval there. Name one for each switch and its home "
            "signals, or make it a hand switch.",
            limit=rule,
        )

"""How far a signal's authority runs on unsignaled track."""

from collections.abc import Iterator

from model.analysis.network import Network
from model.design import ControlPoint, Design, Device, Signal
from model.design.kinds import positions_of
from model.design.special_work import operation_of
from model.track.fouling import fouls_of
from model.track.paths import Leg, Place, SwitchUse
from model.track.walks import Reached, explore, is_lined_by_hand
from model.units import Position, from_feet, line_of

_LEAVING = from_feet(500)
_PAST_APPARATUS = from_feet(50)


def own_reach(design: Design, signal: Signal, leg: Leg, run: int | None) -> int:
    """Return the length of an unsignaled leg that lies within the signal's control point.

    A signal that stands on unsignaled track also governs the first 500 ft, of which `run` is used
    up.
    """
    reach = 0 if run is None else max(0, _LEAVING - run)
    control_point = design.find(ControlPoint, signal.control_point)
    limits = design.limits_by_line(control_point) if control_point else {}
    low, high = limits.get(line_of(leg.start), (0, -1))
    if low <= leg.start <= high:
        return max(reach, abs((high if leg.direction.sign > 0 else low) - leg.start))
    return reach


def end_of_authority(network: Network, signal: Signal, leg: Leg, reach: int) -> Position | None:
    """Return where a route ends on this leg, at `reach` or later, or None if it must go on.

    A train runs under one signal as far as the next. So a power switch, a diamond or a bridge
    that no other signal governs is part of this route, however far off it is.
    """

    # A little way in, since a place at a point of switch may belong to the piece before.
    start = leg.place(leg.start + leg.direction.sign)
    for step, places in interlocked_ahead(network, start, signal):
        if step.before is not None:
            return None
        reach = max([reach, *(abs(at - leg.start) + _PAST_APPARATUS for at in places)])
    return leg.start + min(reach, leg.length) * leg.direction.sign


def interlocked_ahead(
    network: Network, start: Place, passed: Signal | None = None
) -> Iterator[tuple[Reached, list[Position]]]:
    """Yield each step short of the next signal that has a power switch, a diamond or a bridge.

    With each come the places of its diamonds, bridges and power derails.
    """

    def next_signal(step: Reached) -> Signal | None:
        ahead = network.signals_in(step.piece, step.leg, step.leg.direction)
        return next((other for other in ahead if other is not passed), None)

    def goes_on(step: Reached, use: SwitchUse | None) -> bool:
        return not is_lined_by_hand(use) and next_signal(step) is None

    for step in explore(network.graph, start, None, goes_on):
        last = next_signal(step)
        places = _interlocked(
            network, step.leg.between(step.leg.start, last.position) if last else step.leg
        )
        if places or (step.use is not None and step.use.switch.operation == "power"):
            yield step, places


def _interlocked(network: Network, leg: Leg) -> list[Position]:
    """Return where a leg has a diamond, a movable bridge or a power derail."""
    places = [foul.crosses_at for foul in fouls_of(network.design).get(leg.path, ())]
    for _, item in network.graph.apparatus_on(leg):
        if isinstance(item, Device) and (
            item.kind == "movable-bridge" or (item.kind, operation_of(item)) == ("derail", "power")
        ):
            places += positions_of(item)
    return [at for at in places if at is not None and leg.covers(at)]

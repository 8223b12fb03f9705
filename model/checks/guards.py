"""Finds the last signal or power switch before a switch, a diamond or a device."""

from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.design import Device, Id, Signal, Turnout
from model.track.paths import Leg, Place, SwitchUse
from model.track.walks import explore
from model.units import to_feet
from model.wording import ft


class Guard(NamedTuple):
    """The last signal or power switch before a place, and any derails between the two."""

    item: Signal | Turnout | None
    distance: int
    derails: tuple[Device, ...]

    def governs(self, owner: Id | None) -> bool:
        """Whether only a route of that control point leads to the place.

        A power switch will do, since it is checked for the same approach.
        """
        if self.item is None or (isinstance(self.item, Signal) and self.item.kind != "absolute"):
            return False
        owners = {self.item.control_point, owner}
        return len(owners) == 1 or None in owners


def guard_of(analysis: Analysis, place: Place, own: Turnout | None = None) -> Guard:
    """Return the last signal or power switch that a train passes before it reaches a place.

    `own` is the turnout there, if any. A loop that leads back to it past no signal has no guard.
    """
    network, graph = analysis.network, analysis.network.graph
    back = place.opposite
    # A train that trails through a switch meets it before any signal at the same place.
    before_own = own is not None and any(
        (point.track, point.leaving) == (back.path, back.direction)
        for point in network.switch_points[own.id]
    )
    derails: list[Device] = []
    switch: Guard | None = None

    def has_points(use: SwitchUse) -> bool:
        """Whether the turnout has a switch. A diagonal between two track ends has none."""
        return not all(point.is_track_end for point in network.switch_points[use.switch.id])

    for step in explore(graph, back, None, lambda _, u: not (u and u.reversed and has_points(u))):
        leg = step.leg
        if not before_own:
            signals = network.signals_in(step.piece, leg, leg.direction.opposite)
            if signals:
                leg = leg.between(leg.start, signals[0].position)
            derails += _derails_on(analysis, leg)
            if signals:
                return switch or Guard(signals[0], step.distance + leg.length, tuple(derails))
        uses = (use for _, use in graph.moves_from(step.piece) if use and has_points(use))
        met = next((use.switch for use in uses), None)
        if met is not None and met == own:
            if not before_own:
                return Guard(None, 0, tuple(derails))
            before_own = False
        elif isinstance(met, Turnout) and met.operation == "power" and not before_own:
            switch = switch or Guard(met, step.distance + leg.length, tuple(derails))
    return switch or Guard(None, 0, tuple(derails))


def _derails_on(analysis: Analysis, back: Leg) -> list[Device]:
    """Return the derails that act on a train which runs against this leg."""
    devices = (item for _, item in analysis.network.graph.apparatus_on(back))
    derails = (item for item in devices if isinstance(item, Device) and item.kind == "derail")
    return [derail for derail in derails if derail.direction is not back.direction]


def lacks_signal(analysis: Analysis, place: Place, guard: Guard) -> str:
    """Return `has no absolute signal for ...`, to follow the name of what is unprotected."""
    design, lane = analysis.design, analysis.ground.lanes_by_id[place.path]
    way = design.line_at(place.position).compass(place.direction)
    text = f"has no absolute signal for {way}bound moves on {lane.label}"
    if not isinstance(guard.item, Signal):
        return text
    kind = "automatic" if guard.item.kind != "absolute" else "another control point's"
    return f"{text}: {design.label(guard.item)}, {ft(to_feet(guard.distance))} before it, is {kind}"

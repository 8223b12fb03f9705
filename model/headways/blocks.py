"""The track circuits of a block, and which of them pass a code on."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import pairwise

from model.analysis.network import Network
from model.analysis.results import Route
from model.design import Id
from model.design.kinds import positions_of
from model.headways.course import signals_on
from model.track.paths import Leg
from model.units import Direction, Position


class Blocks:
    """Looks at one block alone, so that a drag costs the same on a line of any length."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._coded: dict[Route, list[tuple[Position, Position]]] = {}  # services share routes
        self._joints: dict[Id, list[Position]] = {}
        for joint in sorted(network.joints, key=lambda joint: joint.position):
            self._joints.setdefault(joint.track, []).append(joint.position)

    def cuts(self, legs: Iterable[Leg]) -> dict[Position, set[Id]]:
        """The insulated joints, each with the control points whose signals stand at it."""
        cuts: dict[Position, set[Id]] = {}
        for leg in legs:
            low, high = sorted((leg.start, leg.end))
            joints = self._joints.get(leg.path, [])
            for position in joints[bisect_left(joints, low) : bisect_right(joints, high)]:
                cuts.setdefault(position, set())
            for facing in Direction:
                for signal in signals_on(self._network, leg, facing):
                    owners = cuts.setdefault(signal.position, set())
                    owners.update([signal.control_point] if signal.control_point else [])
        return cuts

    def coded(self, route: Route) -> list[tuple[Position, Position]]:
        """Its circuits, but for those with a power switch or between one plant's signals."""
        if route not in self._coded:
            self._coded[route] = self._find_coded(route)
        return self._coded[route]

    def _find_coded(self, route: Route) -> list[tuple[Position, Position]]:
        cuts = self.cuts(route.legs)
        plants: dict[Id, list[Position]] = {}
        for position, owners in cuts.items():
            for owner in owners:
                plants.setdefault(owner, []).append(position)
        spans = [(min(places), max(places)) for places in plants.values()]
        # A switch that stands on a joint lies in the circuit toward its diagonal.
        sign = route.signal.direction.sign
        switches = [
            use.position + (0.5 if use.facing or use.reversed else -0.5) * sign
            for use in route.switches
            if use.switch.operation == "power"
        ]
        return [
            (low, high)
            for low, high in pairwise(sorted({route.signal.position, route.end.position, *cuts}))
            if not any(start <= low and high <= end for start, end in spans)
            and not any(low < switch < high for switch in switches)
        ]

    def parting(self, leader: Route, follower: Route) -> Position:
        """Where the leader's rear frees the switches that the follower needs."""
        sign = leader.signal.direction.sign
        needed = {use.switch.id for use in follower.switches}
        shared = [use.switch for use in leader.switches if use.switch.id in needed]
        ends = (end * sign for t in shared for end in positions_of(t))
        last = max(ends, default=leader.end.position * sign)
        beyond = (cut * sign for cut in self.cuts(leader.legs) if cut * sign >= last)
        return min(beyond, default=last) * sign

"""Finds the track circuits of a block, and which of them carry a code.

Distances are along the block's route, from its signal.
"""

from bisect import bisect_left, bisect_right
from itertools import pairwise

from model.analysis.network import Network
from model.analysis.results import Route
from model.design import Id
from model.design.kinds import positions_of
from model.design.special_work import operation_of
from model.headways.course import signals_along
from model.units import Position


class BlockCircuits:
    """Finds the circuits of one block at a time, without those of the whole railroad."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._joints: dict[Id, list[Position]] = {}
        for joint in sorted(network.joints, key=lambda joint: joint.position):
            self._joints.setdefault(joint.track, []).append(joint.position)

    def coded(self, route: Route) -> list[tuple[int, int]]:
        """Return the start and end of each of the route's coded circuits.

        Those with a power switch, or between one control point's signals, carry no code.
        """
        cuts = self._insulated_joints(route)
        plants: dict[Id, list[int]] = {}
        for distance, owners in cuts.items():
            for owner in owners:
                plants.setdefault(owner, []).append(distance)
        spans = [(min(places), max(places)) for places in plants.values()]
        # A switch that stands on a joint lies in the circuit toward its diagonal.
        switches = [
            distance + (0.5 if use.facing or use.reversed else -0.5)
            for use in route.switches
            if operation_of(use.switch) == "power"
            for distance in _distances(route, use.position)[:1]
        ]
        return [
            (low, high)
            for low, high in pairwise(sorted({0, route.stretch.length, *cuts}))
            if not any(start <= low and high <= end for start, end in spans)
            and not any(low < switch < high for switch in switches)
        ]

    def divergence_distance(self, leader: Route, follower: Route) -> int:
        """Return how far the leader's rear must go to free the follower's switches."""
        needed = {use.switch.id for use in follower.switches}
        shared = [use.switch for use in leader.switches if use.switch.id in needed]
        ends = (at for s in shared for end in positions_of(s) for at in _distances(leader, end))
        last = max(ends, default=leader.stretch.length)
        return min((cut for cut in self._insulated_joints(leader) if cut >= last), default=last)

    def _insulated_joints(self, route: Route) -> dict[int, set[Id]]:
        """Return the insulated joints, each with the control points whose signals stand at it."""
        cuts: dict[int, set[Id]] = {}
        for distance, leg in route.path.measured():
            (low, high), joints = leg.span, self._joints.get(leg.path, [])
            for position in joints[bisect_left(joints, low) : bisect_right(joints, high)]:
                cuts.setdefault(distance + abs(position - leg.start), set())
        for backward in (False, True):
            for distance, signal in signals_along(self._network, route.path, backward=backward):
                owners = cuts.setdefault(distance, set())
                owners.update([signal.control_point] if signal.control_point else [])
        return cuts


def _distances(route: Route, position: Position) -> list[int]:
    """Return each distance at which the route is abreast of a position."""
    legs = route.path.measured()
    return [distance + abs(position - leg.start) for distance, leg in legs if leg.covers(position)]

"""Follows the track back from a place, the way that a train would have come."""

from collections.abc import Container

from model.analysis.analysis import Analysis
from model.analysis.network import Network
from model.design import Id
from model.track.paths import Leg, Path, Place
from model.track.walks import approach_to
from model.units import Direction, Position, from_feet


def trace_back(
    network: Network,
    track: Id,
    position: Position,
    direction: Direction,
    feet: float,
    reversed_turnouts: Container[Id] = (),
) -> Path:
    """The last `feet` that a train runs to reach `position`, over the switches as they lie."""
    place = Place(track, position, direction)
    return approach_to(network.graph, place, from_feet(feet), reversed_turnouts)


def joints_on(analysis: Analysis, leg: Leg) -> list[Position]:
    """The joints of a leg, given or implied, with those at its two ends."""
    return analysis.circuits.joints_between(leg.path, *leg.span)

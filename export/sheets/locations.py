"""Groups signals into locations: control points, and clusters of signals between them."""

from collections.abc import Iterable

from model.design import ControlPoint, Design, Signal
from model.units import Position, from_feet

_ONE_LOCATION = from_feet(300)


def signal_locations(
    design: Design, signals: Iterable[Signal]
) -> dict[ControlPoint | Position, list[Signal]]:
    """Return the signals by control point, or by where their cluster begins, along each line."""
    found: dict[ControlPoint | Position, list[Signal]] = {}
    cluster = None
    for signal in sorted(signals, key=lambda signal: (signal.position, signal.name)):
        plant = design.find(ControlPoint, signal.control_point)
        if plant is None and (cluster is None or signal.position - cluster > _ONE_LOCATION):
            cluster = signal.position
        found.setdefault(plant or cluster or 0, []).append(signal)
    return found

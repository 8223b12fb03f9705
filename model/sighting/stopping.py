"""The distance in which a train stops for a signal that nothing warned it of."""

import math
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.analysis.grades import stretch_of
from model.analysis.results import Route
from model.design import Signal
from model.standards.braking import BrakingCurve
from model.track.paths import place_of
from model.track.walks import approach_to, follow
from model.units import from_feet

_ROUNDS = 20


class Stop(NamedTuple):
    feet: float  # infinite if the train cannot stop on the grade
    train: str
    mph: float


def is_met_by_sight(analysis: Analysis, signal: Signal) -> bool:
    """Whether no signal warns of this one, because it or one behind is under running by sight."""
    signals = (signal, *(route.signal for route in analysis.routes.into(signal.id)))
    return any(analysis.design.standard_at(s.position).signaling.by_sight for s in signals)


def stop_on_sight(analysis: Analysis, signal: Signal) -> Stop:
    """Return the longest distance that any train needs to stop at a signal."""
    curves = analysis.design.standard_at(signal.position).braking
    return max(_stop(analysis, signal, curve) for curve in curves)


def _stop(analysis: Analysis, signal: Signal, curve: BrakingCurve) -> Stop:
    """Return one train's stop at a signal.

    A longer distance takes in other speeds and grades, so it is grown until it is enough.
    """
    feet, mph = 1.0, 0.0
    for _ in range(_ROUNDS):
        path = approach_to(analysis.network.graph, place_of(signal), from_feet(feet))
        mph = analysis.speeds.top_touched(path.legs).of(curve)
        start = path.place_at(path.length - from_feet(feet))
        legs = (path.legs[0].between(start.position, path.legs[0].end), *path.legs[1:])
        stretch = stretch_of(legs, analysis.speeds, analysis.grades)
        grade = analysis.grades.braking_pct(start, stretch, curve.approach_ft)
        needed_ft = curve.required_ft(mph, 0, grade)
        settled = needed_ft <= feet + 0.01 or math.isinf(needed_ft)
        feet = max(feet, needed_ft)
        if settled:
            break
    return Stop(feet, curve.train, mph)


def stop_past(analysis: Analysis, route: Route) -> float:
    """Return the longest run past the end of a route, for a train that brakes only from there."""
    end = route.path.end
    entry = analysis.speeds.top_touched(approach_to(analysis.network.graph, end, 1).legs)

    def needed_ft(curve: BrakingCurve) -> float:
        feet = 1.0
        for _ in range(_ROUNDS):
            legs = follow(analysis.network.graph, end, from_feet(feet)).legs
            stretch = stretch_of(legs, analysis.speeds, analysis.grades)
            grade = analysis.grades.braking_pct(end, stretch, curve.approach_ft)
            feet, before = max(feet, curve.required_ft(entry.of(curve), 0, grade)), feet
            if feet <= before + 0.01 or math.isinf(feet):
                break
        return feet

    return max(map(needed_ft, analysis.design.standard_at(route.signal.position).braking))

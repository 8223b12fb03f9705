"""How long a train takes over an approach. A time-locking interval should be no shorter."""

import math

from model.analysis.analysis import Analysis
from model.design import Id, Signal
from model.standards.braking import BrakingCurve
from model.track.paths import Leg, length_of, place_of
from model.track.walks import approach_to
from model.units import FPS_PER_MPH, from_feet, to_feet


def running_mph(analysis: Analysis, home: Signal, feet: float, most_mph: float) -> float:
    """Return the average speed of the slowest train over so long an approach, in whole mph.

    It is `most_mph`, unless the timetable or a turnout holds some train to less on the way.
    """
    curves = analysis.design.standard_at(home.position).braking
    lost_s = max(_lost_s(analysis, home, feet, curve, most_mph, {home.id}) for curve in curves)
    if not (lost_s and feet):
        return most_mph
    return max(math.floor(feet / (feet / most_mph + lost_s * FPS_PER_MPH) + 1e-9), 1)


def _lost_s(
    analysis: Analysis,
    signal: Signal,
    feet: float,
    curve: BrakingCurve,
    most: float,
    passed: set[Id],
) -> float:
    """Return the time that a train loses in the last `feet` before a signal, by its slowest way.

    A train keeps to a speed until its tail is clear, and is as long as its braking assumes.
    """
    graph, design = analysis.network.graph, analysis.design

    def per_foot(mph: float) -> float:
        return (1 / mph - 1 / most) / FPS_PER_MPH if 0 < mph < most else 0.0

    def over(legs: tuple[Leg, ...], length_ft: float) -> float:
        start = legs[0].place(legs[0].start)
        behind = approach_to(graph, start, from_feet(curve.approach_ft)).legs
        zones = {zone for leg in (*behind, *legs) for zone in analysis.speeds.zones_over(leg)}
        slow = [(per_foot(zone.mph.of(curve)), to_feet(zone.end - zone.start)) for zone in zones]
        each = sum(lost * (zone_ft + curve.approach_ft) for lost, zone_ft in slow)
        return min(each, length_ft * max(lost for lost, _ in slow))

    found = []
    for route in analysis.routes.into(signal.id):
        if route.restricting or route.signal.id in passed:
            continue  # after a Restricting the crew is ready to stop
        length_ft = min(route.length_ft, feet)
        mph = design.standard_at(route.signal.position).mph(route.speed, curve)
        lost_s = max(over(route.legs, length_ft), per_foot(mph) * length_ft)
        if length_ft < feet:
            rest = route.signal, feet - length_ft, curve, most, passed | {route.signal.id}
            lost_s += _lost_s(analysis, *rest)
        found.append(lost_s)
    if found:
        return max(found)
    legs = approach_to(graph, place_of(signal), from_feet(feet)).legs
    return over(legs, to_feet(length_of(legs)))

"""How long a train takes over an approach. A time-locking interval should be no shorter."""

import math

from model.analysis.analysis import Analysis
from model.analysis.grades import stretch_of
from model.analysis.results import Route
from model.design import Id, Signal
from model.standards.aspects import STOP
from model.standards.braking import BrakingCurve
from model.standards.limits import Locking
from model.track.paths import Leg, Path, length_of, place_of
from model.track.walks import approach_to
from model.units import FPS_PER_MPH, from_feet, to_feet


def running_mph(analysis: Analysis, home: Signal, feet: float, rules: Locking) -> float:
    """Return the average speed of the slowest train over so long an approach, in whole mph.

    It is the standard's, unless the timetable, an aspect or long braking holds some train to less.
    """
    curves, most_mph = analysis.design.standard_at(home.position).braking, rules.running_mph
    lost_s = max(_lost_s(analysis, home, feet, curve, most_mph, {home.id}) for curve in curves)
    # A train that is farther off than this still passes the first warning.
    braking_s = _braking_s(analysis, home, max(feet - rules.approach_ft, 0))
    lost_s = max(lost_s, braking_s - feet / (most_mph * FPS_PER_MPH))
    if not (lost_s and feet):
        return most_mph
    return max(math.floor(feet / (feet / most_mph + lost_s * FPS_PER_MPH) + 1e-9), 1)


def _braking_s(analysis: Analysis, home: Signal, feet: float) -> float:
    """Return the longest that a train takes over so many feet, if it brakes and only just stops."""
    legs = approach_to(analysis.network.graph, place_of(home), from_feet(feet)).legs
    stretch = stretch_of(legs, analysis.speeds, analysis.grades)
    start, times = Path(legs).start, [0.0]
    for curve in analysis.design.standard_at(home.position).braking if stretch.length else ():
        mph = stretch.top_mph.of(curve)
        grade_pct = analysis.grades.braking_pct(start, stretch, curve.approach_ft)
        rate = curve.bare_rate_mphps(mph, grade_pct) * FPS_PER_MPH
        if mph and rate > 0:
            speed = min(mph * FPS_PER_MPH, math.sqrt(2 * rate * stretch.length_ft))
            times.append(stretch.length_ft / speed + speed / (2 * rate))
    return max(times)


def _slowest_mph(analysis: Analysis, route: Route, curve: BrakingCurve) -> float:
    """Return the lowest speed that a route's turnouts or aspects give a train not told to stop."""
    standard = analysis.design.standard_at(route.signal.position)
    lines = (line for line in analysis.chart.of(route.signal.id) if line.route is route)
    told = {line.aspect.through for line in lines if line.aspect.next != STOP}
    speeds = [route.speed, *told.intersection(standard.speeds_by_name)]
    return min(standard.mph(speed, curve) for speed in speeds)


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
    graph = analysis.network.graph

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
        mph = _slowest_mph(analysis, route, curve)
        lost_s = max(over(route.legs, length_ft), per_foot(mph) * length_ft)
        if length_ft < feet:
            rest = route.signal, feet - length_ft, curve, most, passed | {route.signal.id}
            lost_s += _lost_s(analysis, *rest)
        found.append(lost_s)
    if found:
        return max(found)
    legs = approach_to(graph, place_of(signal), from_feet(feet)).legs
    return over(legs, to_feet(length_of(legs)))

"""Weakens one cell of the chart or the locking, and asks whether the referee notices.

Each weakening also gets a verdict that owes nothing to the referee: `harmless` says why no train
can come to harm from it, and is blank if one can.
"""

import random
from dataclasses import replace as replace_fields
from typing import NamedTuple

from msgspec.structs import replace

from model.analysis.verifier.verify import verify
from model.analyze import chart_and_verify
from model.locking import locking_of
from model.locking.route_locking import route_circuits
from model.simulation.simulate import scenarios_of
from model.simulation.trial import Trial
from model.standards.reading import is_more_favorable
from model.track.graph import lever_of
from model.track.paths import place_of
from model.track.walks import all_approaches
from model.units import from_feet

NO_NEED = "the chart still gives braking distance"
IN_MARGIN = "only the braking margin is lost"
BY_SWITCH = "a locked switch still keeps the routes apart"
ONE_SIGNAL = "a signal clears for one route at a time"
ROLL_BACK = "the circuit guards only against a car that rolls"
RESTRICTED = "the route is run at restricted speed"
TUMBLE_DOWN = "tumble-down still holds both signals at Stop"
ON_SIGHT = "every train is slow enough to stop on sight"
STILL_WARNED = "a train outside the shorter approach is still warned in time"


class Weakening(NamedTuple):
    signal: str  # the id of the signal whose cell it is
    what: str
    harmless: str = ""


def first_hazard(analysis, signal=None, weak_brakes=False):
    """The first hazard of the simulation. The scenarios about `signal` are run first."""
    scenarios = scenarios_of(analysis, weak_brakes=weak_brakes)
    for scenario in sorted(scenarios, key=lambda scenario: signal not in scenario.signals):
        scenario.play(trial := Trial(analysis))
        if trial.field.hazards:
            return trial.field.hazards[0]
    return None


def study(design, kind, count, seed=0):
    """Yield so many random weakenings of one kind, each with the hazard found, or None."""
    dice = random.Random(f"{kind} {seed}")
    for _ in range(count):
        analysis = chart_and_verify(design)
        if weakening := KINDS[kind](analysis, dice):
            yield weakening, first_hazard(analysis, weakening.signal)


def show(analysis, line, aspect):
    """Put another aspect on a line, and on those that its location cannot tell from it."""
    standard, signal = analysis.design.standard_at(line.signal.position), line.signal
    lamps = standard.lamps_for(aspect, analysis.chart.heads[signal.id] or 1, dwarf=signal.is_dwarf)
    cell = line.aspect, line.code if _is_coded(standard) else line.next_aspect
    for other in analysis.chart.of(signal.id):
        own = other.aspect, other.code if _is_coded(standard) else other.next_aspect
        if other.route is line.route and own == cell:
            other.aspect, other.lamps = aspect, line.lamps and lamps


def weaken_aspect(analysis, dice):
    cells = []
    for line in analysis.chart:
        signal = line.signal
        standard, heads = analysis.design.standard_at(signal.position), analysis.chart.heads
        cells += [
            (line, aspect)
            for aspect in (standard.aspects if line.route and not line.route.restricting else ())
            if aspect.proceeds
            and is_more_favorable(standard, aspect, line.aspect)
            and not is_more_favorable(standard, line.aspect, aspect)
            and (
                not line.lamps
                or standard.lamps_for(aspect, heads[signal.id], dwarf=signal.is_dwarf)
            )
        ]
    if not cells:
        return None
    line, aspect = dice.choice(cells)
    what = f"{line.signal.name} {line.route.name}: {aspect.name} for {line.aspect.name}"
    show(analysis, line, aspect)
    return Weakening(line.signal.id, f"{what} before {line.next_aspect.name}", _verdict(analysis))


def weaken_code(analysis, dice):
    """A line sends the code of a better line of the same signal."""
    cells = [
        (line, other)
        for lines in analysis.chart.lines.values()
        if _is_coded(standard := analysis.design.standard_at(lines[0].signal.position))
        for line in lines
        for other in {x.code_sent: x for x in lines}.values()
        if line.code_sent
        and standard.code_rank(other.code_sent) < standard.code_rank(line.code_sent)
    ]
    if not cells:
        return None
    line, other = dice.choice(cells)
    what = f"{line.signal.name} at {line.aspect.name} sends {other.code_sent}, not {line.code_sent}"
    lines, cell = analysis.chart.of(line.signal.id), (line.route, line.aspect, line.code)
    alike = [n for n, x in enumerate(lines) if (x.route, x.aspect, x.code) == cell]
    for index in alike:
        lines[index].code_sent = other.code_sent
    # The verifier reads no codes, so it is given a copy of the chart with their effect written in.
    columns = dict(analysis.chart.columns)
    for key in set(analysis.routes.signals_behind(line.signal.id)):
        rear = [replace_fields(x) for x in columns[key].lines]
        for x in (x for x in rear if x.route and x.route.end.id == line.signal.id):
            kept = tuple(n for n in x.ahead_indexes if n not in alike)
            x.ahead_indexes = kept + tuple(alike) * (lines.index(other) in x.ahead_indexes)
        columns[key] = replace_fields(columns[key], lines=tuple(rear))
    chart = replace_fields(analysis.chart, columns=columns)
    return Weakening(line.signal.id, what, _verdict(analysis, chart))


def weaken_circuit(analysis, dice):
    locking, own = analysis.derived(locking_of), analysis.derived(route_circuits)
    cells = [(route, circuit) for route, circuits in own.items() for circuit in circuits]
    cells += [
        (r, each.circuit) for r, locked in locking.by_route.items() for each in locked.fouling
    ]
    route, circuit = dice.choice(cells)
    locked, harmless = locking.by_route.get(route), RESTRICTED * route.restricting
    if circuit in own[route]:
        own[route] = tuple(other for other in own[route] if other is not circuit)
        if locked:
            locked.circuits = own[route]
    else:
        locked.fouling = tuple(each for each in locked.fouling if each.circuit is not circuit)
        fouls = any(
            near.overlaps(leg)
            for near in locked.fouled
            for leg in circuit.legs
            if leg.path in analysis.network.tracks
        )
        harmless = harmless or ROLL_BACK * (not fouls)
    return Weakening(
        route.signal.id, f"{route.signal.name} {route.name} lacks {circuit.name}", harmless
    )


def weaken_conflict(analysis, dice):
    routes = analysis.derived(locking_of).by_route.values()
    if not (pairs := [(one, other) for one in routes for other in one.conflicts]):
        return None
    one, other = dice.choice(pairs)
    for own, rival in ((one, other), (other, one)):
        own.conflicts = [each for each in own.conflicts if each is not rival]
    lies = [
        {(lever_of(s.switch), s.reversed) for s in (*each.route.switches, *each.also_locked)}
        for each in (one, other)
    ]
    harmless = RESTRICTED * (one.route.restricting or other.route.restricting)
    standard = analysis.design.standard_at(one.signal.position)
    apart = set(one.circuits).isdisjoint(other.circuits) and not one.fouls(other)
    if apart and (_is_coded(standard) or standard.signaling.overlap):
        harmless = TUMBLE_DOWN
    if any((lever, not reverse) in lies[1] for lever, reverse in lies[0]):
        harmless = ONE_SIGNAL if one.signal is other.signal else BY_SWITCH
    return Weakening(one.signal.id, f"{one.label} no longer bars {other.label}", harmless)


def weaken_approach(analysis, dice):
    """The approach of one signal is cut to between a twentieth and a half of its length."""
    if not (routes := list(analysis.derived(locking_of).by_route.values())):
        return None
    signal = dice.choice(routes).signal
    own = [locked for locked in routes if locked.signal is signal]
    was_ft = own[0].approach.length_ft
    feet = round(was_ft * dice.uniform(0.05, 0.5))
    for locked in own:
        locked.approach = replace_fields(locked.approach, length_ft=feet)
    what = f"{signal.name}: {feet} ft of approach for {was_ft:.0f}"
    harmless = STILL_WARNED * _is_warned_outside(analysis, signal, feet)
    return Weakening(
        signal.id, what, harmless or ON_SIGHT * _stops_on_sight(analysis, signal, feet)
    )


KINDS = {
    "aspect": weaken_aspect,
    "code": weaken_code,
    "circuit": weaken_circuit,
    "conflict": weaken_conflict,
    "approach": weaken_approach,
}


def _is_coded(standard):
    return bool(standard.codes) and not standard.signaling.cab_signals


def _is_warned_outside(analysis, home, feet):
    """Whether each train there has yet to pass a signal, or has passed one that gave it a Stop."""
    return all(
        route.length_ft <= feet
        or all(
            line.aspect.next == "Stop" or not line.aspect.proceeds
            for line in analysis.chart.of(route.signal.id)
            if line.route is route
        )
        for route in analysis.routes.into(home.id)
    )


def _stops_on_sight(analysis, home, feet):
    """On the level and with no margin, within the approach and the view of the signal."""
    standard = analysis.design.standard_at(home.position)
    view_ft = min(standard.limits.sighting.view_ft or 1000, feet)
    legs = all_approaches(analysis.network.graph, place_of(home), from_feet(view_ft))
    top = analysis.speeds.top(legs)
    return all(_without_margin(c).required_ft(top.of(c), 0, 0) <= view_ft for c in standard.braking)


def _verdict(analysis, chart=None):
    """Ask the verifier, first as it is and then with no margin in the brakes."""

    def has_errors(of):
        found = verify(
            of.network, of.routes, chart or analysis.chart, of.speeds, of.grades
        ).findings
        return any(f.severity == "error" and "code" not in f.rule for f in found)

    if not has_errors(analysis):
        return NO_NEED
    design = analysis.design
    bare = tuple(
        replace(s, braking=tuple(_without_margin(curve) for curve in s.braking))
        for s in design.standards
    )
    network = type(analysis.network)(replace(design, standards=bare))
    return "" if has_errors(replace_fields(analysis, network=network)) else IN_MARGIN


def _without_margin(curve):
    table = None if curve.table_is_level else curve.table
    return replace(curve, margin_pct=0, overspeed_mph=0, table=table)

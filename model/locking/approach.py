"""How far back a train must be for a signal to be taken away without running time."""

from collections.abc import Collection

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine, Route
from model.design import Signal
from model.ground.tracing import branch_legs, trace_back
from model.locking.results import ApproachLocking
from model.standards.limits import Locking
from model.units import FPS_PER_MPH, from_feet, to_feet


def approach_locking(analysis: Analysis, home: Signal) -> ApproachLocking | None:
    rules = analysis.design.standard_at(home.position).limits.locking
    if rules is None:
        return None
    feet, first, open_behind = approach_length_ft(analysis, home, rules)
    trace = trace_back(analysis.network, home.track, home.position, home.direction, feet)
    circuits = analysis.circuits.along(trace.legs)
    branches = analysis.circuits.along(branch_legs(analysis.network, trace, by_hand=False))
    return ApproachLocking(
        first_restrictive=first,
        length_ft=feet,
        start=home.position - home.direction.sign * from_feet(feet),
        circuits=tuple(circuits),
        branch_circuits=tuple(circuit for circuit in branches if circuit not in circuits),
        beyond_drawing=open_behind or trace.cut_short_by == "open",
        running_mph=rules.running_mph,
        running_s=running_s(feet, rules),
    )


def approach_length_ft(
    analysis: Analysis, home: Signal, rules: Locking
) -> tuple[float, Signal, bool]:
    """With the first restrictive signal, and whether one beyond the drawing might be earlier."""
    first, open_behind = _first_restrictive(analysis, home)
    feet = rules.approach_ft
    trace = trace_back(analysis.network, first.track, first.position, first.direction, feet)
    if trace.cut_short_by == "bumper" and not trace.passed:
        feet = trace.length_ft
    return to_feet(abs(home.position - first.position)) + feet, first, open_behind


def running_s(feet: float, rules: Locking) -> float:
    return feet / (rules.running_mph * FPS_PER_MPH)


def lines_behind(analysis: Analysis, route: Route, ahead: Collection[ChartLine]) -> list[ChartLine]:
    """The lines of this route that run up to any of these lines of its next signal."""
    return [
        line
        for line in analysis.chart.of(route.signal.id)
        if line.route is route and any(other in ahead for other in analysis.chart.ahead(line))
    ]


def _first_restrictive(analysis: Analysis, home: Signal) -> tuple[Signal, bool]:
    """The farthest signal, by any route, that shows less with `home` at Stop than it could."""
    lines = analysis.chart.of(home.id)
    restrictive = [home]
    # What a signal shows with `home` at Stop, and all that it can show whatever `home` does.
    queue = [(home, frozenset(lines[-1:]), frozenset(lines))]
    seen = set(queue)
    while queue:
        signal, at_stop, at_all = queue.pop()
        for route in analysis.routes.into(signal.id):
            stopped = frozenset(lines_behind(analysis, route, at_stop))
            possible = frozenset(lines_behind(analysis, route, at_all))
            rear = route.signal
            if not stopped or stopped == possible or (rear, stopped, possible) in seen:
                continue
            rank = analysis.design.standard_at(rear.position).rank
            best = min(rank[line.aspect.name] for line in possible)
            if any(rank[line.aspect.name] > best for line in stopped):
                restrictive.append(rear)
            seen.add((rear, stopped, possible))
            queue.append((rear, stopped, possible))
    ends = (end for signal in restrictive for end in analysis.network.ends_behind(signal))
    # The name settles a tie, so that the order of the design's objects does not.
    first = min(
        restrictive, key=lambda signal: (-abs(home.position - signal.position), signal.name)
    )
    return first, any(end.kind == "open" for end in ends)

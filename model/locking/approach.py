"""Works out approach locking: how far back a train stops a signal from being released at once."""

import math
from collections.abc import Collection, Iterator

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine, Route
from model.design import Id, Signal
from model.locking.rows import ApproachLocking
from model.locking.running import running_mph
from model.sighting.stopping import is_met_by_sight, stop_on_sight
from model.standards.aspects import STOP
from model.standards.limits import Locking
from model.track.graph import TrackGraph
from model.track.paths import Leg, Path, Place, SwitchPoint, place_of
from model.track.walks import approach_to
from model.units import FPS_PER_MPH, from_feet, to_feet


def approach_locking(analysis: Analysis, home: Signal) -> ApproachLocking:
    """Return a home signal's approach: its length, its circuits and its running time."""
    rules = analysis.design.standard_at(home.position).limits.locking
    feet, first, open_behind = approach_length_ft(analysis, home, rules)
    graph, length = analysis.network.graph, from_feet(feet)
    path = approach_to(graph, place_of(home), length)
    circuits = analysis.circuits.along(path.legs)
    branches = analysis.circuits.along(_branch_legs(graph, path, length))
    mph = running_mph(analysis, home, feet, rules)
    return ApproachLocking(
        first_restrictive=first,
        length_ft=feet,
        start=path.place_at(path.length - length).position,
        circuits=tuple(circuits),
        branch_circuits=tuple(circuit for circuit in branches if circuit not in circuits),
        beyond_drawing=open_behind or path.cut_short_by == "open",
        running_mph=mph,
        running_s=feet / (mph * FPS_PER_MPH),
    )


def _branch_legs(graph: TrackGraph, path: Path, length: int) -> Iterator[Leg]:
    """Yield the rail of each way into an approach over a power switch, the nearest way first."""
    queue = [(path, length)]
    longest: dict[SwitchPoint, int] = {}
    for way, reach in queue:
        for point in reversed(way.branches):
            left = reach - way.length + (way.distance_to(point.track, point.position) or 0)
            if point.turnout.operation == "power" and left > longest.get(point, 0):
                longest[point] = left
                joins = Place(point.turnout.id, point.position, point.leaving.opposite)
                queue.append((approach_to(graph, joins, left), left))
                yield from queue[-1][0].legs


def approach_length_ft(
    analysis: Analysis, home: Signal, rules: Locking
) -> tuple[float, Signal, bool]:
    """Return the approach's length, its first warning signal, and whether it may be longer."""
    network, warnings = analysis.network, _warnings(analysis, home)

    def length(key: Id) -> int:
        before = from_feet(rules.approach_ft)
        path = approach_to(network.graph, place_of(network.signals[key]), before)
        dead_end = path.cut_short_by == "bumper" and not path.branches
        return warnings[key] + (path.length if dead_end else before)

    # The name settles a tie, so that the order of the design's objects does not.
    first = min(warnings, key=lambda key: (-length(key), -warnings[key], network.signals[key].name))
    ends = (end for key in warnings for end in network.ends_behind(network.signals[key]))
    feet = to_feet(length(first))
    if is_met_by_sight(analysis, home):
        # No signal warns of it, so a train outside the approach must be able to stop on sight.
        stopping_ft = stop_on_sight(analysis, home).feet
        feet = max(feet, math.ceil(stopping_ft)) if math.isfinite(stopping_ft) else feet
    return feet, network.signals[first], any(end.kind == "open" for end in ends)


def lines_behind(analysis: Analysis, route: Route, ahead: Collection[ChartLine]) -> list[ChartLine]:
    """Return the lines of this route that lead up to any of these lines of its next signal."""
    indexes = {n for n, line in enumerate(analysis.chart.of(route.end.id)) if line in ahead}
    return [
        line
        for line in analysis.chart.of(route.signal.id)
        if line.route is route and not indexes.isdisjoint(line.ahead_indexes)
    ]


def _warnings(analysis: Analysis, home: Signal) -> dict[Id, int]:
    """Return the greatest distance back to each signal that is affected by `home` at Stop.

    Those are `home`, its approach signals, each signal that warns of the Stop, and each that shows
    less than it otherwise could.
    """
    lines = analysis.chart.of(home.id)
    found = {home.id: 0}
    # What a signal shows with `home` at Stop, and all that it can show whatever `home` does.
    queue: list[tuple[tuple[Id, ...], int, frozenset[ChartLine], frozenset[ChartLine]]]
    queue = [((home.id,), 0, frozenset(lines[-1:]), frozenset(lines))]
    farthest: dict[object, int] = {}
    while queue:
        chain, beyond, at_stop, at_all = queue.pop()
        for route in analysis.routes.into(chain[-1]):
            stopped = frozenset(lines_behind(analysis, route, at_stop))
            possible = frozenset(lines_behind(analysis, route, at_all))
            rear, distance = route.signal, beyond + route.stretch.length
            if not stopped or rear.id in chain:
                continue
            rank = analysis.design.standard_at(rear.position).rank
            best = min(rank[line.aspect.name] for line in possible)
            counts = len(chain) == 1 or any(
                rank[line.aspect.name] > best or _warns_of_stop(line, home) for line in stopped
            )
            if counts:
                found[rear.id] = max(distance, found.get(rear.id, 0))
            if (counts or stopped != possible) and distance > farthest.get((stopped, possible), -1):
                farthest[stopped, possible] = distance
                queue.append(((*chain, rear.id), distance, stopped, possible))
    return found


def _warns_of_stop(line: ChartLine, signal: Signal) -> bool:
    return line.cause is not None and (line.cause.id, line.cause.speed) == (signal.id, STOP)

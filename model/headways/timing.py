"""Times the control lines of a course: what each signal shows as a train draws away from it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine, Route
from model.design import Id, Signal
from model.headways.blocks import BlockCircuits
from model.headways.control_lines import lines_behind
from model.headways.course import Course
from model.headways.headway import Ending, Headway, allowance_min
from model.headways.trip import Trip
from model.headways.wanted_aspect import wanted_aspect, worst_accepted_rank


class CourseSignal(NamedTuple):
    """A signal of a course, and its route along the course if it has one."""

    distance: int
    signal: Signal
    route: Route | None


class HeldLine(NamedTuple):
    """A chart line that a signal stays on until the leader's rear reaches `until`."""

    line: ChartLine
    until: int
    ending: Ending
    circuits: int  # the coded ones from the signal to there


class Upgrade(NamedTuple):
    """The chart lines that a signal steps through behind a train, and its line with all clear."""

    holds: tuple[HeldLine, ...]
    clear_line: ChartLine


class SignalTiming(NamedTuple):
    """One signal's upgrade and headway. It has no headway if it cannot clear for the course."""

    block: CourseSignal
    upgrade: Upgrade
    headway: Headway | None


Timings: TypeAlias = Mapping[tuple[int, Id], SignalTiming]  # by distance and signal


def course_signals(analysis: Analysis, course: Course, known: Timings) -> list[CourseSignal]:
    """Return each signal that governs a course, in order."""
    last = course.length - (course.lap[0] + 1 if course.is_closed else 0)
    return [
        known[distance, signal.id].block
        if (distance, signal.id) in known
        else CourseSignal(distance, signal, _route_along(analysis, course, distance, signal))
        for distance, signal in course.signals(analysis.network)
        if distance <= last
    ]


def restricted_spans(analysis: Analysis, blocks: Sequence[CourseSignal]) -> list[tuple[int, int]]:
    """Return the distances between which a train runs on nothing better than Restricting."""
    spans = []
    for distance, signal, route in blocks:
        best = next((x for x in analysis.chart.of(signal.id) if x.route is route), None)
        if route is not None and best is not None and best.aspect.is_restricting:
            spans.append((distance, distance + route.stretch.length))
    return spans


def time_course(
    analysis: Analysis, trip: Trip, blocks: Sequence[CourseSignal], known: Timings
) -> list[SignalTiming]:
    """Return the timing of each signal of a trip, in the order met.

    Those in `known` are reused where the signal ahead upgrades as it did before.
    """
    timings: list[SignalTiming] = []
    is_ahead_unchanged = True
    for block in reversed(blocks):
        before = known.get((block.distance, block.signal.id))
        timing = before if before and is_ahead_unchanged else None
        timings.append(
            timing or _time_signal(analysis, trip, block, timings[-1] if timings else None)
        )
        is_ahead_unchanged = before is not None and before.upgrade == timings[-1].upgrade
    return [r for r in reversed(timings) if trip.course.is_in_lap(r.block.distance)]


def _route_along(analysis: Analysis, course: Course, distance: int, signal: Signal) -> Route | None:
    """Return the signal's route that follows the course, or None."""

    def follows(route: Route) -> bool:
        legs = course.between(distance, distance + route.stretch.length)
        taken = tuple(leg.path for leg in legs if leg.path in course.turnouts)
        return taken == route.reversed_turnouts

    routes = filter(follows, analysis.routes.of(signal.id))
    return min(routes, key=lambda route: (route.restricting, -route.stretch.length), default=None)


def _block_circuits(analysis: Analysis) -> BlockCircuits:
    return BlockCircuits(analysis.network)


def _time_signal(
    analysis: Analysis, trip: Trip, block: CourseSignal, ahead: SignalTiming | None
) -> SignalTiming:
    route = block.route
    if route is None:
        return SignalTiming(block, Upgrade((), analysis.chart.of(block.signal.id)[-1]), None)
    upgrade = _upgrade(analysis, trip, block.distance, route, ahead)
    headway = _headway(analysis, trip, block, upgrade)
    at_bumper = headway is not None and headway.ending == "bumper"
    if at_bumper and (other := _upgrade_to_other_track(analysis, trip, block.distance, route)):
        upgrade, headway = other, _headway(analysis, trip, block, other)
    return SignalTiming(block, upgrade, headway)


def _upgrade(
    analysis: Analysis, trip: Trip, distance: int, route: Route, ahead: SignalTiming | None
) -> Upgrade:
    """Return how the route's signal upgrades, given the timing of the signal ahead."""
    lines, end = analysis.chart.of(route.signal.id), distance + route.stretch.length
    circuits = len(analysis.derived(_block_circuits).coded(route))
    on_route = [line for line in lines if line.route is route]
    ending: Ending = "signal"
    if route.end.kind == "bumper" or not trip.clears(end):
        ending = "bumper" if trip.course.to_bumper else "open"
    elif route.end.kind in ("unsignaled", "switch"):
        ending = "unsignaled"
    holds, clear_line = [HeldLine(lines[-1], end, ending, circuits)], on_route[0]
    if ahead is not None and route.end.id == ahead.block.signal.id and not route.restricting:
        behind = lines_behind(analysis.chart, route)
        clear_line = behind[ahead.upgrade.clear_line]
        holds += [
            HeldLine(behind[hold.line], hold.until, hold.ending, circuits + hold.circuits)
            for hold in ahead.upgrade.holds
        ]
    elif route.end.kind in ("open", "signal"):
        # The signal beyond the drawing stays at Stop for a time that the design cannot tell.
        holds.append(
            HeldLine(clear_line if route.restricting else on_route[-1], end, "open", circuits)
        )
    while holds and holds[-1].line is clear_line:
        holds.pop()
    return Upgrade(tuple(holds), clear_line)


def _upgrade_to_other_track(
    analysis: Analysis, trip: Trip, distance: int, route: Route
) -> Upgrade | None:
    """Return the upgrade by the best route to another track, or None if there is none.

    The follower takes that route when the leader stays at a bumper.
    """
    lines, blocks = analysis.chart.of(route.signal.id), analysis.derived(_block_circuits)
    for line in lines:
        if line.route and line.route.end.track != route.end.track and not line.aspect.is_stop:
            divergence = blocks.divergence_distance(route, line.route)
            if trip.clears(distance + divergence):
                circuits = sum(start < divergence for start, _ in blocks.coded(route))
                return Upgrade(
                    (HeldLine(lines[-1], distance + divergence, "reset", circuits),), line
                )
    return None


def _headway(
    analysis: Analysis, trip: Trip, block: CourseSignal, upgrade: Upgrade
) -> Headway | None:
    """Return the signal's headway, or None if it never shows better than Stop."""
    signal, design, holds = block.signal, analysis.design, upgrade.holds
    shown = [*(hold.line.aspect for hold in holds), upgrade.clear_line.aspect]
    if shown[-1].is_stop:
        return None
    standard = design.standard_at(signal.position)
    rules = standard.headway
    accepted = worst_accepted_rank(standard, wanted_aspect(design, trip.service, standard), shown)

    def times(holding: list[bool]) -> tuple[int, float, float]:
        last = max(index for index, is_held in enumerate(holding) if is_held)
        hold = holds[last]
        reset_s = rules.route_reset_s if hold.ending == "reset" else 0
        base_s = trip.rear_s(hold.until) - trip.head_s(block.distance)
        return last, base_s, hold.circuits * rules.circuit_delay_s + reset_s

    last, base_s, delay_s = times([a.is_stop or standard.rank[a.name] > accepted for a in shown])
    ending, until = holds[last].ending, holds[last].until
    blocks = last + (ending != "open")
    if standard.signaling.overlap and ending == "signal" and until == trip.course.length:
        ending = "open"  # the chart cannot see the overlap of the signal beyond the drawing
    limited = rules.permissive_limit_s is not None
    return Headway(
        signal=signal,
        aspect=shown[last + 1],
        distance=block.distance,
        block_end=holds[0].until,
        end=until,
        clear_of=trip.course.position(until),
        ending=ending,
        blocks=blocks,
        circuits=holds[last].circuits,
        base_s=base_s,
        delay_s=delay_s,
        allowance_min=allowance_min(rules, trip.service),
        rules=rules,
        permissive_s=sum(times([a.is_stop for a in shown])[1:]) if limited else None,
    )

"""Control lines, read from the chart: what each signal shows as a train draws away from it."""

from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine, Route
from model.design import Id, Signal
from model.headways.blocks import Blocks
from model.headways.results import Ending, Headway, allowance_min
from model.headways.trip import Trip
from model.headways.wanted import wanted_aspect, worst_accepted
from model.units import Position


class Phase(NamedTuple):
    """A signal keeps to one line of its column until the leader's rear passes a place."""

    line: int
    until: Position
    ending: Ending
    circuits: int  # the coded ones from the signal to there


class Upgrade(NamedTuple):
    """A phase for each block that holds a signal down, and then its line with all clear."""

    phases: tuple[Phase, ...]
    clear_line: int


class Reading(NamedTuple):
    """What was read at one signal. It has no headway if it cannot clear for the course."""

    route: Route | None
    upgrade: Upgrade
    headway: Headway | None


def read_course(analysis: Analysis, trip: Trip) -> dict[Id, Reading]:
    """Return the reading at each signal of a trip, from the last back to the first."""
    reader = _Reader(analysis, trip)
    readings: dict[Id, Reading] = {}
    following, ahead = None, None
    for signal in reversed(trip.course.signals(analysis.network)):
        readings[signal.id] = reader.read(signal, following, ahead)
        following, ahead = signal, readings[signal.id].upgrade
    return readings


def _blocks_of(analysis: Analysis) -> Blocks:
    return Blocks(analysis.network)


class _Reader:
    def __init__(self, analysis: Analysis, trip: Trip) -> None:
        self._analysis = analysis
        self._trip = trip
        self._blocks = analysis.derived(_blocks_of)

    def read(self, signal: Signal, following: Signal | None, ahead: Upgrade | None) -> Reading:
        lines = self._analysis.chart.columns[signal.id].lines
        route = self._route(signal, following)
        if route is None:
            return Reading(None, Upgrade((), len(lines) - 1), None)
        upgrade = self._upgrade(lines, route, following, ahead)
        headway = self._headway(lines, route, upgrade)
        if headway and headway.ending == "bumper" and (other := self._other_track(lines, route)):
            upgrade, headway = other, self._headway(lines, route, other)
        return Reading(route, upgrade, headway)

    def _route(self, signal: Signal, following: Signal | None) -> Route | None:
        course = self._trip.course
        end = following.position if following else course.end
        turnouts = [leg.path for leg in course.between(signal.position, end)]
        wanted = tuple(path for path in turnouts if path in course.turnouts)
        end_id = following.id if following else course.legs[-1].path
        routes = self._analysis.routes.of(signal.id)
        return next(
            (r for r in routes if (r.reversed_turnouts, r.end.id) == (wanted, end_id)), None
        )

    def _upgrade(
        self,
        lines: tuple[ChartLine, ...],
        route: Route,
        following: Signal | None,
        ahead: Upgrade | None,
    ) -> Upgrade:
        chart, circuits = self._analysis.chart, len(self._blocks.coded(route))
        on_route = [index for index, line in enumerate(lines) if line.route is route]
        ending: Ending = "signal" if self._trip.clears(route.end.position) else "bumper"
        if route.end.kind == "bumper":
            ending = "bumper"
        phases = [Phase(len(lines) - 1, route.end.position, ending, circuits)]
        if following is None or ahead is None:
            # The signal beyond an open end stays at Stop for a time that the design cannot tell.
            clear_line = on_route[0]
            if route.end.kind == "open":
                phases.append(Phase(on_route[-1], route.end.position, "open", circuits))
        else:
            behind = {id(next_line): i for i in on_route for next_line in chart.ahead(lines[i])}
            next_lines = chart.of(following.id)
            clear_line = behind[id(next_lines[ahead.clear_line])]
            phases += [
                Phase(behind[id(next_lines[p.line])], p.until, p.ending, circuits + p.circuits)
                for p in ahead.phases
            ]
        while phases and phases[-1].line == clear_line:
            phases.pop()
        return Upgrade(tuple(phases), clear_line)

    def _other_track(self, lines: tuple[ChartLine, ...], route: Route) -> Upgrade | None:
        """The leader stays at a bumper, so the follower takes the best route to another track."""
        for index, line in enumerate(lines):
            if line.route and line.route.end.track != route.end.track and not line.aspect.is_stop:
                until = self._blocks.parting(route, line.route)
                if self._trip.clears(until):
                    low, high = sorted((route.signal.position, until))
                    circuits = sum(a < high and b > low for a, b in self._blocks.coded(route))
                    return Upgrade((Phase(len(lines) - 1, until, "reset", circuits),), index)
        return None

    def _headway(
        self, lines: tuple[ChartLine, ...], route: Route, upgrade: Upgrade
    ) -> Headway | None:
        signal, trip, design = route.signal, self._trip, self._analysis.design
        phases = upgrade.phases
        shown = [lines[index].aspect for index in (*(p.line for p in phases), upgrade.clear_line)]
        if shown[-1].is_stop:
            return None
        standard = design.standard_at(signal.position)
        rules = standard.headway
        accepted = worst_accepted(standard, wanted_aspect(design, trip.service, standard), shown)
        held = [a.is_stop or standard.rank[a.name] > accepted for a in shown]

        def times(holding: list[bool]) -> tuple[int, float, float]:
            last = max(index for index, holds in enumerate(holding) if holds)
            phase = phases[last]
            reset_s = rules.route_reset_s if phase.ending == "reset" else 0
            base_s = trip.rear_s(phase.until) - trip.head_s(signal.position)
            return last, base_s, phase.circuits * rules.circuit_delay_s + reset_s

        last, base_s, delay_s = times(held)
        ending = phases[last].ending
        blocks = last + (ending != "open")
        if (
            standard.signaling.overlap
            and ending == "signal"
            and phases[last].until == trip.course.end
        ):
            ending = "open"  # the chart cannot see the overlap of the signal beyond the drawing
        limited = rules.permissive_limit_s is not None
        return Headway(
            signal=signal,
            aspect=shown[last + 1],
            block_end=phases[0].until,
            clear_of=phases[last].until,
            ending=ending,
            blocks=blocks,
            circuits=phases[last].circuits,
            base_s=base_s,
            delay_s=delay_s,
            allowance_min=allowance_min(rules, trip.service),
            rules=rules,
            permissive_s=sum(times([a.is_stop for a in shown])[1:]) if limited else None,
        )

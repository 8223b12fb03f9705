"""Helpers for scenarios: making signals show given lines, and finding conflicting routes."""

from collections import deque
from collections.abc import Callable, Container, Iterable, Sequence
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine
from model.design import Id, Signal
from model.design.special_work import operation_of
from model.field import Consist
from model.field.wiring import RouteControl, Wiring
from model.referee.clearance import Extent, leg_extents, overlap
from model.simulation.trial import Trial
from model.standards.aspects import NORMAL
from model.track.paths import Leg
from model.units import from_feet

CAR_FT = 30
_SHORT_TRAIN_FT = 85
_LEAST_LONG_TRAIN_FT = 400
# Braking takes every train to be at timetable speed, so a test train gets there very quickly.
_ACCELERATION_MPHPS = 5
_MOST_SIGNALS = 8  # in one run, unless it takes more to come to a Stop


class Scenario(NamedTuple):
    """One test. `play` runs it on a new Trial, and returns what it covered, for the report."""

    topic: str
    signals: tuple[Id, ...]  # those that it is about
    play: Callable[[Trial], Iterable[object] | None]


class Planner:
    """Finds the chart lines, trains and routes that a scenario needs, and sets them up."""

    def __init__(self, analysis: Analysis, *, weak_brakes: bool = False) -> None:
        self.analysis, self._weak_brakes = analysis, weak_brakes
        self.wiring = analysis.derived(Wiring)
        self.rails = self.wiring.rails
        self.depth = self._depths()
        self._conflicts: dict[RouteControl, list[RouteControl]] = {}

    def consists(self, signal: Signal, *, long: bool) -> list[Consist]:
        """Return each kind of train that runs there: one car, or as long as its braking assumes."""
        return [
            Consist(
                curve.weakest() if self._weak_brakes else curve,
                max(curve.approach_ft, _LEAST_LONG_TRAIN_FT) if long else _SHORT_TRAIN_FT,
                _ACCELERATION_MPHPS,
            )
            for curve in self.rails.profile.trains_at(signal.position)
        ]

    def lines_from(
        self, line: ChartLine, done: Container[ChartLine] | None = None
    ) -> list[ChartLine]:
        """Return a chart line and the lines ahead that cause it, to a Stop or a track end.

        It is the shortest such sequence, or else one that prefers the lines not yet `done`.
        """
        lines, passed = [line], {line.signal.id}
        while ahead := self.analysis.chart.ahead(lines[-1]):
            fresh = done is not None and len(lines) < _MOST_SIGNALS
            line = min(ahead, key=lambda x: (fresh and x in (done or ()), self.depth.get(x, 99)))
            if line.signal.id in passed:
                break
            lines.append(line)
            passed.add(line.signal.id)
        return lines

    def lines_to(self, lines: Sequence[ChartLine], feet: float) -> list[ChartLine]:
        """Return `lines` with lines put before them, for a fast approach of at least `feet`."""
        found = list(lines)
        while feet > 0:
            passed = {line.signal.id for line in found}
            routes = (r for r in self.analysis.routes.into(found[0].signal.id))
            rear = [
                (route, line)
                for route in routes
                if route.signal.id not in passed
                and (line := self.wiring.by_route[route].by_wire.get(found[0]))
                and line.aspect.proceeds
            ]
            if not rear:
                break
            route, line = min(rear, key=lambda pair: pair[0].speed != NORMAL)
            found.insert(0, line)
            feet -= route.length_ft
        return found

    def set_up(self, trial: Trial, lines: Sequence[ChartLine]) -> None:
        """Make each signal show its line, from the farthest back, and let the field settle."""
        for line in reversed(lines):
            route, routes = line.route, self.wiring.signals[line.signal.id].routes
            if route is None and routes and line.signal.kind != "absolute":
                leg = max(routes[0].route.legs, key=lambda leg: leg.length)
                trial.do("put_car", car_on(leg, (leg.start + leg.end) // 2))
            elif route is not None:
                self.line_route(trial, self.wiring.by_route[route])
                if route.end.kind == "open" and not (
                    line.next_aspect and line.next_aspect.proceeds
                ):
                    trial.do("hold_beyond", route.end.track, route.legs[-1].direction)
        trial.field.settle()

    def line_route(self, trial: Trial, control: RouteControl) -> bool:
        """Throw a route's hand switches and request it. Return whether a request was taken.

        An automatic signal takes no request, so all its switches are thrown.
        """
        for key, reverse in control.switch_positions:
            is_powered = operation_of(self.wiring.switches[key]) == "power"
            if (key in trial.field.reversed) != reverse and not (is_powered and control.locked):
                trial.do("throw", key)
                trial.field.settle()
        return bool(control.locked) and request(trial, control)

    def routes_over(self, extents: list[Extent]) -> list[RouteControl]:
        """Return the routes whose trains would touch a car on this rail."""
        fouled = self.rails.clearance.fouled_by(extents)
        near = (self.wiring.signals[key].routes for key in self.rails.signals_over(extents))
        return [c for routes in near for c in routes if overlap(leg_extents(c.route.legs), fouled)]

    def conflicting_routes(self, control: RouteControl) -> list[RouteControl]:
        """Return the locked routes that touch or foul a route, by geometry and not by table."""
        if control not in self._conflicts:
            legs = control.locked.reach_legs if control.locked else control.route.legs
            near = self.routes_over(leg_extents(legs))
            self._conflicts[control] = [c for c in near if c.locked and c is not control]
        return self._conflicts[control]

    def _depths(self) -> dict[ChartLine, int]:
        """Return the fewest signals beyond each line to a Stop or a track end."""
        chart = self.analysis.chart
        depth = {line: 0 for line in chart if not line.ahead_indexes}
        queue = deque(depth)
        while queue:
            line = queue.popleft()
            for route in self.analysis.routes.into(line.signal.id):
                rear = self.wiring.by_route[route].by_wire.get(line)
                if rear is not None and rear not in depth:
                    depth[rear] = depth[line] + 1
                    queue.append(rear)
        return depth


def request(trial: Trial, control: RouteControl) -> bool:
    """Request a route that is not requested yet, and return whether the field took it."""
    signal = control.route.signal.id
    return signal not in trial.field.cleared and trial.do(
        "request_route", signal, control.route.name
    )


def car_on(leg: Leg, middle: int) -> Leg:
    """Return the rail under a car that is wholly on a leg, as near `middle` as it can be."""
    low, high = leg.span
    length = min(from_feet(CAR_FT), high - low)
    start = min(max(middle - length // 2, low), high - length)
    ends = (start, start + length)[:: leg.direction.sign]
    return leg.between(*ends)

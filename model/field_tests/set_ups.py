"""Finds the least that a tester must do to make a signal show each line of its chart."""

import math

import networkx as nx

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine, Route, TrackCircuit
from model.design import ControlPoint, Signal
from model.design.special_work import operation_of
from model.field_tests.instructions import Tester
from model.field_tests.steps import Instructions
from model.locking import LockedRoute, locking_of
from model.locking.protection import protection_of
from model.locking.route_locking import route_circuits
from model.locking.rows import Fouling, SwitchPosition

_AT_REST = "at rest"
_PER_SIGNAL = 1e-4  # of two set-ups with as much to do, the one that reaches less far wins


class SetUps:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.tester = analysis, Tester(analysis)
        self.locking = analysis.derived(locking_of)
        self.circuits = analysis.derived(route_circuits)
        self.fouling: dict[Route, tuple[Fouling, ...]] = {}
        self.lies: dict[
            Route, tuple[SwitchPosition, ...]
        ] = {}  # on the route and off it, each switch once
        for route in analysis.routes:
            locked = self.locking.by_route.get(route)
            self.fouling[route], off_route = (
                (locked.fouling, locked.also_locked)
                if locked
                else protection_of(analysis, route)[:2]
            )
            on_route = (SwitchPosition(use.switch, use.reversed) for use in route.switches)
            self.lies[route] = tuple(dict.fromkeys((*on_route, *off_route)))
        self.automatic_routes: dict[TrackCircuit, list[Route]] = {}
        for route in (route for route in analysis.routes if route not in self.locking.by_route):
            for circuit in self.circuits[route]:
                self.automatic_routes.setdefault(circuit, []).append(route)
        self.lining = {route: self._lining(route) for route in analysis.routes}
        self.impossible: set[ChartLine] = set()  # they need two routes that conflict
        self._by_line = self._shortest()

    def of_line(self, line: ChartLine) -> Instructions:
        """Return the set-up for a line. One that nothing leads to gets its own route's alone."""
        return self._by_line[line] if line in self._by_line else self._own(line)

    def simplest(self, route: Route) -> ChartLine | None:
        """Return the route's line that takes least to set up, or None if it shows only Stop."""
        lines = self.analysis.chart.of(route.signal.id)
        cleared = (line for line in lines if line.route is route and not line.aspect.is_stop)
        return min(cleared, key=self.effort, default=None)

    def effort(self, line: ChartLine) -> float:
        """Return how many things must be done to show a line."""
        return math.inf if line in self.impossible else len(self.of_line(line))

    def short_name(self, circuit: TrackCircuit, signal: Signal) -> str:
        """Return a circuit's name as it is written at that signal."""
        plant = self.analysis.design.find(ControlPoint, signal.control_point)
        return circuit.name.removesuffix(f" {plant.name}") if plant else circuit.name

    def _lining(self, route: Route) -> Instructions:
        """A request moves the power switches. Any others are thrown first."""
        is_requested = route in self.locking.by_route
        thrown = (
            self.tester.reverse(switch)
            for switch, reverse in self.lies[route]
            if reverse and not (is_requested and operation_of(switch) == "power")
        )
        return (*thrown, self.tester.line(route)) if is_requested else tuple(thrown)

    def _own(self, line: ChartLine) -> Instructions:
        """Return what a line needs at its own signal."""
        if (route := line.route) is None:
            routes = self.analysis.routes.of(line.signal.id)
            if line.signal.kind == "absolute" or not routes:
                return ()
            return tuple(map(self.tester.shunt, self.circuits[routes[0]][:1]))
        is_held = route.end.kind == "open" and not (line.next_aspect and line.next_aspect.proceeds)
        return (self.tester.stop_beyond(route),) * is_held + self.lining[route]

    def _shortest(self) -> dict[ChartLine, Instructions]:
        chart = self.analysis.chart
        own = {line: self._own(line) for line in chart}
        graph: nx.DiGraph[ChartLine | str] = nx.DiGraph()
        graph.add_node(_AT_REST)
        for line in chart:
            for ahead in chart.ahead(line) or (_AT_REST,):
                graph.add_edge(ahead, line, weight=len(own[line]) + _PER_SIGNAL)
        found: dict[ChartLine, Instructions] = {}
        lined: dict[ChartLine, frozenset[LockedRoute]] = {}
        for each in nx.single_source_dijkstra_path_length(graph, _AT_REST):
            if not isinstance(each, ChartLine):
                continue
            locked = self.locking.by_route.get(each.route) if each.route else None
            barred = {locked, *locked.conflicts} if locked else set()
            # Round a loop, a line ahead may need a route that conflicts with this one.
            choices = [
                (a in self.impossible or not lined[a].isdisjoint(barred), len(found[a]), n, a)
                for n, a in enumerate(chart.ahead(each))
                if a in found
            ]
            found[each], lined[each] = own[each], frozenset([locked] if locked else ())
            if choices:
                is_impossible, *_, first = min(choices)
                found[each] = tuple(dict.fromkeys(found[first] + own[each]))
                lined[each] |= lined[first]
                self.impossible |= {each} if is_impossible else set()
        return found

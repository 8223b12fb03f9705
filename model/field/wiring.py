"""What each location is wired to, from the chart and the locking table as they are printed."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias
from weakref import WeakKeyDictionary

import networkx as nx

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine, Route
from model.design import Id, Signal, Switch, Turnout
from model.design.kinds import track_attachments
from model.design.special_work import operation_of
from model.grouping import grouped
from model.locking import LockedRoute, locking_of
from model.locking.protection import protection_of
from model.locking.route_locking import route_circuits
from model.referee.rails import RailBlock, Rails
from model.standards.standard import Standard
from model.track.graph import lever_of
from model.track.paths import Leg, place_of
from model.track.walks import approach_to
from model.units import Direction, from_feet, to_feet

# A train's way through a circuit: the circuit, the track or diagonal, and the direction's sign.
Heading: TypeAlias = tuple[str, Id, int]
SwitchPositions: TypeAlias = tuple[tuple[Id, bool], ...]  # switches, and whether each is reversed

_LEAST_LOSS_OF_SHUNT_S = 5.0  # 49 CFR 236.309, for a standard that gives none


@dataclass(eq=False, slots=True)
class RouteControl:
    """The conditions that one route checks, and its chart line for each code or aspect ahead."""

    route: Route
    label: str
    locked: LockedRoute | None  # an automatic signal's route has no locking
    switch_positions: SwitchPositions
    circuits: tuple[str, ...]  # those that must be clear
    fouling: tuple[tuple[str, SwitchPositions], ...]  # and these, while those switches lie so
    headings: frozenset[Heading]  # as far as it holds the direction of traffic
    opposing: frozenset[Heading]  # the same rail, run the other way
    is_coded: bool  # else the aspect ahead comes by line wire
    by_code: dict[str, list[ChartLine]] = field(default_factory=dict)
    by_wire: dict[ChartLine, ChartLine] = field(default_factory=dict)
    lines: list[ChartLine] = field(default_factory=list)


@dataclass(eq=False, slots=True)
class SignalControl:
    """One signal's routes, its Stop line, and the signals behind and beside it."""

    signal: Signal
    standard: Standard
    stop: ChartLine
    routes: list[RouteControl]
    behind: list[Id]
    beside: list[Id] = field(default_factory=list)  # on other tracks, facing the same way


class Wiring:
    """The controls of every signal and route, indexed by the circuits and switches they check.

    It never changes, so every Field of one analysis shares it.
    """

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.locking = analysis.derived(locking_of)
        network = analysis.network
        self.rails = Rails(analysis.design, network.signals.values())
        self.switches = network.graph.switches
        devices = network.graph.devices
        self.bridges = {key: d for key, d in devices.items() if d.kind == "movable-bridge"}
        self.circuits = {circuit.name: circuit for circuit in analysis.circuits}
        self.by_route = {route: self._control(route) for route in analysis.routes}
        self.signals = {key: self._signal(signal) for key, signal in network.signals.items()}
        self.detectors = self._detectors()
        self.loss_of_shunt_s = self._loss_of_shunt_s()
        # The signals that depend on each circuit, and on each switch, device and open end.
        self.by_circuit: dict[str, dict[Id, None]] = {name: {} for name in self.circuits}
        self.by_apparatus: dict[Id, dict[Id, None]] = {}
        for route, control in self.by_route.items():
            own = (circuit.name for circuit in analysis.circuits.along(route.legs))
            for name in (*own, *(name for name, _ in control.fouling)):
                self.by_circuit[name][route.signal.id] = None
            switch_positions = (
                *control.switch_positions,
                *(lie for _, when in control.fouling for lie in when),
            )
            for key in (
                *(key for key, _ in switch_positions),
                *(d.id for d in route.devices),
                route.end.track,
            ):
                self.by_apparatus.setdefault(key, {})[route.signal.id] = None
        self._find_signals_beside()
        self._sections: WeakKeyDictionary[RailBlock, list[tuple[float, Heading]]]
        self._sections = WeakKeyDictionary()

    def mates_of(self, key: Id) -> list[Switch]:
        """Return a switch and all that move with it."""
        return self.rails.graph.levers[lever_of(self.switches[key])]

    def standard_of(self, switch: Switch) -> Standard:
        """Return the standard that applies where a switch lies."""
        return self.analysis.design.standard_at(track_attachments(switch)[0][1])

    def sections_of(self, block: RailBlock) -> list[tuple[float, Heading]]:
        """Return where a train enters each circuit of a block, in feet from its start."""
        if (found := self._sections.get(block)) is None:
            found, feet, circuits = [], 0.0, self.analysis.circuits
            for leg in block.legs:
                cuts = sorted({*leg.span, *circuits.joints_between(leg.path, *leg.span)})
                for start, end in pairwise(cuts[:: leg.direction.sign]):
                    name = circuits.at(leg.path, start, leg.direction).name
                    found.append((feet, (name, leg.path, leg.direction.sign)))
                    feet += to_feet(abs(end - start))
            self._sections[block] = found
        return found

    def way_between(self, entrance: Id, exit_: Id) -> list[list[RouteControl]]:
        """Return, for each signal on the straightest way to an exit, its routes to the next one."""
        try:
            way = nx.shortest_path(self._route_graph, entrance, exit_, weight="weight")
        except (nx.NetworkXNoPath, nx.NodeNotFound):
            return []
        return [self._route_graph.edges[edge]["routes"] for edge in pairwise(way)]

    @cached_property
    def _route_graph(self) -> "nx.DiGraph[Id]":
        graph: nx.DiGraph[Id] = nx.DiGraph()
        between = grouped(self.by_route.values(), lambda c: (c.route.signal.id, c.route.end.id))
        for (start, end), routes in between.items():
            turns = len(routes[0].route.reversed_turnouts)
            graph.add_edge(start, end, weight=1 + 10 * turns, routes=routes)
        return graph

    @cached_property
    def lighting(self) -> dict[Id, set[str]]:
        """For each signal, the circuits in which a train lights it."""
        analysis, found = self.analysis, {}
        for key, control in self.signals.items():
            least = control.standard.limits.approach_lighting
            length = from_feet(least.feet if least else 1)
            legs = [*approach_to(analysis.network.graph, place_of(control.signal), length).legs]
            legs += [leg for route in analysis.routes.into(key) for leg in route.legs]
            found[key] = {circuit.name for circuit in analysis.circuits.along(legs)}
        return found

    def _control(self, route: Route) -> RouteControl:
        analysis, locked = self.analysis, self.locking.by_route.get(route)
        standard = analysis.design.standard_at(route.signal.position)
        lines = [line for line in analysis.chart.of(route.signal.id) if line.route is route]
        if locked is None:
            also_clear, also_locked, *_ = protection_of(analysis, route)
            circuits = analysis.derived(route_circuits)[route]
        else:
            also_clear, also_locked, circuits = locked.fouling, locked.also_locked, locked.circuits
        if route.restricting and not any(line.aspect.proceeds for line in lines):
            circuits = circuits[: locked.inside if locked else 0]
        switch_positions = (*((use.switch, use.reversed) for use in route.switches), *also_locked)
        headings = self._headings(locked.reach_legs if locked else route.legs)
        control = RouteControl(
            route=route,
            label=f"{analysis.design.label(route.signal)} to {route.name}",
            locked=locked,
            switch_positions=tuple((switch.id, reverse) for switch, reverse in switch_positions),
            circuits=tuple(circuit.name for circuit in circuits),
            fouling=tuple(
                (circuit.name, tuple((lie.switch.id, lie.reversed) for lie in when))
                for circuit, when in also_clear
            ),
            headings=headings,
            opposing=frozenset((name, path, -sign) for name, path, sign in headings),
            is_coded=bool(standard.codes)
            and not (standard.signaling.cab_signals or route.restricting),
            lines=lines,
        )
        for line in sorted(lines, key=lambda line: standard.rank[line.aspect.name]):
            for ahead in analysis.chart.ahead(line):
                control.by_wire[ahead] = line
                alike = control.by_code.setdefault(line.code or ahead.code_sent, [])
                # If a faulty chart gives one code two aspects, take the better, to expose it.
                if not alike or (alike[0].aspect is line.aspect and line not in alike):
                    alike.append(line)
        return control

    def _headings(self, legs: tuple[Leg, ...]) -> frozenset[Heading]:
        along = self.analysis.circuits.along
        return frozenset(
            (c.name, leg.path, leg.direction.sign) for leg in legs for c in along([leg])
        )

    def _signal(self, signal: Signal) -> SignalControl:
        routes = self.analysis.routes
        return SignalControl(
            signal,
            self.rails.standards[signal.id],
            self.analysis.chart.of(signal.id)[-1],
            [self.by_route[route] for route in routes.of(signal.id)],
            list(dict.fromkeys(routes.signals_behind(signal.id))),
        )

    def _detectors(self) -> dict[Id, set[str]]:
        """Return the circuits that each switch and movable bridge lies in."""
        found: dict[Id, set[str]] = {key: set() for key in self.switches}
        for key, bridge in self.bridges.items():
            ((track, low, high),) = self.rails.extents_of(bridge)[:1]
            rail = Leg(track, int(low), int(high), Direction.INCREASING)
            found[key] = {circuit.name for circuit in self.analysis.circuits.along([rail])}
        for name, circuit in self.circuits.items():
            for key in circuit.turnouts:
                found[key].add(name)
        for key, switch in self.switches.items():
            if not isinstance(switch, Turnout):
                places = ((*place, way) for place in track_attachments(switch) for way in Direction)
                found[key].update(self.analysis.circuits.at(*place).name for place in places)
        return found

    def _loss_of_shunt_s(self) -> dict[str, float]:
        """Return the time for each circuit within an interlocking. Other circuits have none."""
        powered = (key for key, each in self.switches.items() if operation_of(each) == "power")
        found = {name: _LEAST_LOSS_OF_SHUNT_S for key in powered for name in self.detectors[key]}
        # A circuit that two interlockings share takes the longer time.
        for plant in sorted(self.locking.interlockings, key=lambda p: p.loss_of_shunt_s or 0):
            seconds = plant.loss_of_shunt_s
            for locked in plant.routes:
                for circuit in locked.circuits[: locked.inside]:
                    found[circuit.name] = _LEAST_LOSS_OF_SHUNT_S if seconds is None else seconds
        return found

    def _find_signals_beside(self) -> None:
        lit = (c for c in self.signals.values() if c.signal.kind != "code-change")
        along = sorted(lit, key=lambda control: control.signal.position)
        for controls in grouped(along, lambda control: control.signal.direction).values():
            for index, one in enumerate(controls):
                limit = one.signal.position + from_feet(one.standard.field.beside_ft)
                for other in (controls[n] for n in range(index + 1, len(controls))):
                    if other.signal.position > limit:
                        break
                    if other.signal.track != one.signal.track:
                        one.beside.append(other.signal.id)
                        other.beside.append(one.signal.id)

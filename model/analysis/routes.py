"""The routes of every signal, as the track and the designer's settings give them."""

from collections.abc import Iterator, Mapping
from itertools import takewhile
from typing import NamedTuple

from model.analysis.grades import GradeProfile, stretch_of
from model.analysis.network import Network
from model.analysis.results import Route
from model.analysis.route_search import PartialRoute, RouteSearch
from model.analysis.speeds import SpeedProfile
from model.analysis.stale import stale_override
from model.checkpoints import checkpoint
from model.design import Id, RouteSetting, Signal
from model.findings import Finding
from model.grouping import grouped
from model.track.paths import Leg

_MOST_ALTERNATES = 200


class SignalRoutes(NamedTuple):
    """One signal's routes, those that the designer disabled, and any stale settings."""

    routes: tuple[Route, ...]
    disabled: tuple[Route, ...]
    findings: tuple[Finding, ...]


class Routes:
    """Every signal's routes. Those passed as `known` are reused."""

    def __init__(
        self,
        network: Network,
        speeds: SpeedProfile,
        grades: GradeProfile,
        known: Mapping[Id, SignalRoutes] | None = None,
    ) -> None:
        self._network = network
        self._speeds = speeds
        self._grades = grades
        self._settings = grouped(network.design.route_settings, lambda setting: setting.signal)
        known = known or {}
        self.found = {
            key: known.get(key) or self._find(signal) for key, signal in network.signals.items()
        }
        to_signals = (route for route in self if route.end.kind == "signal")
        self._into = grouped(to_signals, lambda route: route.end.id)
        self.findings = [
            self._stale(setting, "its signal is no longer in the chart")
            for setting in network.design.route_settings
            if setting.signal not in network.signals
        ]
        self.findings += [fault for found in self.found.values() for fault in found.findings]

    @property
    def disabled(self) -> list[Route]:
        """The routes that the designer disabled, which are not in the chart."""
        return [route for found in self.found.values() for route in found.disabled]

    def __iter__(self) -> Iterator[Route]:
        for found in self.found.values():
            yield from found.routes

    def of(self, signal: Id) -> tuple[Route, ...]:
        """Return a signal's routes: the straight one, then fast to slow, then Restricting ones."""
        found = self.found.get(signal)
        return found.routes if found else ()

    def into(self, signal: Id) -> list[Route]:
        """Return the routes that end at a signal."""
        return self._into.get(signal, [])

    def signals_ahead(self, signal: Id) -> list[Id]:
        """Return the signals at which a signal's routes end."""
        return [route.end.id for route in self.of(signal) if route.end.kind == "signal"]

    def signals_behind(self, signal: Id) -> list[Id]:
        """Return the signals that have a route to this one."""
        return [route.signal.id for route in self.into(signal)]

    def unused(self, signal: Id) -> list[Route]:
        """Return the other paths from a signal, which the designer could enable."""
        found = self._network.signals[signal]
        used = {route.reversed_turnouts for route in self.of(signal) if not route.added}
        ways = RouteSearch(self._network, found).every(_MOST_ALTERNATES)
        names = {route.name for route in self.of(signal)}
        return [self._route(found, way, names) for way in ways if way.reversed_turnouts not in used]

    def _find(self, signal: Signal) -> SignalRoutes:
        checkpoint()
        search = RouteSearch(self._network, signal)
        ways = {way.reversed_turnouts: way for way in search.fastest()}
        added: dict[tuple[Id, ...], PartialRoute] = {}
        disabled: list[PartialRoute] = []
        findings = []
        for setting in sorted(self._settings.get(signal.id, ()), key=lambda s: s.use == "disabled"):
            way = search.through(setting.reversed_turnouts)
            if way is None:
                findings.append(self._stale(setting, "the track no longer has that route"))
            elif setting.use == "restricting":
                added[way.reversed_turnouts] = way
            elif setting.use == "enabled":
                ways[way.reversed_turnouts] = way
            elif ways.pop(way.reversed_turnouts, None) is not None:
                disabled.append(way)
            else:
                findings.append(self._stale(setting, "that route is not in the chart anyway"))
        names: set[str] = set()
        routes = [self._route(signal, way, names) for way in ways.values()]
        routes += [self._route(signal, way, names, added=True) for way in added.values()]
        unused = tuple(self._route(signal, way, names) for way in disabled)
        return SignalRoutes(tuple(routes), unused, tuple(findings))

    def _route(
        self, signal: Signal, way: PartialRoute, names: set[str], *, added: bool = False
    ) -> Route:
        """Return the Route for a complete way, with a name that is not yet in `names`."""
        assert way.end is not None
        graph = self._network.graph
        name = graph.tracks[way.end.track].name
        if turnouts := [graph.turnouts[key].name for key in way.reversed_turnouts]:
            name += f" via {'+'.join(turnouts)}"
        if added:
            name += " restricted"
        while name in names:
            name += "'"
        names.add(name)
        lead: tuple[Leg, ...] = ()
        signaling = self._network.design.standard_at(signal.position).signaling
        if turnouts and signaling.turnout_target == "turnout":
            lead = tuple(takewhile(lambda leg: leg.path in graph.tracks, way.legs))
        met = (item for leg in way.legs for _, item in graph.devices_to_prove(leg))
        return Route(
            signal=signal,
            name=name,
            end=way.end,
            speed=way.speed,
            legs=way.legs,
            switches=way.switches,
            reversed_turnouts=way.reversed_turnouts,
            devices=tuple(dict.fromkeys(met)),
            stretch=stretch_of(way.legs, self._speeds, self._grades),
            speed_target=lead[-1].place(lead[-1].end)
            if lead
            else way.legs[0].place(signal.position),
            lead=stretch_of(lead, self._speeds, self._grades),
            restricting=way.restricting or added,
            added=added,
        )

    def _stale(self, setting: RouteSetting, why: str) -> Finding:
        return stale_override(self._network.design, setting, why)

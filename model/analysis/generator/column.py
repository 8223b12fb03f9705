"""One signal's chart lines, from its routes and what the signals ahead can show."""

from collections.abc import Mapping
from functools import partial

from model.analysis.chart import Column, Demand, Showing
from model.analysis.generator.braking_room import BrakingCalculator
from model.analysis.generator.demands import demand_of, stop_demand
from model.analysis.generator.reasons import Basis, explain, explain_occupancy, explain_stop
from model.analysis.generator.selection import AspectChoice, AspectSelector
from model.analysis.network import Network
from model.analysis.results import Cause, ChartLine, Route
from model.analysis.routes import Routes
from model.analysis.stale import stale_override
from model.design import AspectOverride, Id, RouteSetting, Signal
from model.design.territories import leaves_abs
from model.findings import Finding
from model.standards.aspects import NORMAL, STOP, Aspect


class ColumnBuilder:
    """Builds one signal's draft column, whose lines have only the table's codes."""

    def __init__(
        self,
        network: Network,
        routes: Routes,
        braking: BrakingCalculator,
        signal: Signal,
        overrides: list[AspectOverride],
    ) -> None:
        self._network = network
        self._design = network.design
        self._routes = routes
        self._braking = braking
        self._signal = signal
        self._label = self._design.label(signal)
        self._standard = self._design.standard_at(signal.position)
        self._overrides = {(frozenset(o.reversed_turnouts), o.next_aspect): o for o in overrides}
        self._unused = dict.fromkeys(overrides, "the chart has no such line")
        self._withheld: dict[tuple[Route, Aspect], None] = {}
        self._findings: list[Finding] = []

    def build(self, columns: Mapping[Id, Column], least_heads: int) -> Column:
        """Return the signal's column, given the `columns` of the signals ahead."""
        signal, standard = self._signal, self._standard
        found = [
            pair
            for route in self._routes.of(signal.id)
            for pair in self._route_lines(route, self._beyond(route, columns))
        ]
        found.append(self._own_stop())
        lines = tuple(line for line, _ in found)
        if signal.kind == "code-change":
            heads = 0
        else:
            aspects = {line.aspect.name: line.aspect for line in lines}
            dwarf = signal.is_dwarf
            heads = signal.heads or standard.heads_to_show(
                aspects.values(), least_heads, dwarf=dwarf
            )
            lamps = {name: standard.lamps_for(a, heads, dwarf=dwarf) for name, a in aspects.items()}
            for line in lines:
                line.lamps = lamps[line.aspect.name] or ""
        alike: dict[Demand, list[int]] = {}
        for index, (_, demand) in enumerate(found):
            alike.setdefault(demand, []).append(index)
        showings = (
            Showing(demand, lines[at[0]].aspect, tuple(at), lines[at[0]].is_occupancy)
            for demand, at in alike.items()
        )
        self._findings += [stale_override(self._design, *pair) for pair in self._unused.items()]
        return Column(lines, heads, tuple(showings), tuple(self._withheld), tuple(self._findings))

    def _own_stop(self) -> tuple[ChartLine, Demand]:
        """Return the signal's Stop line, and the demand that it makes."""
        signal, standard = self._signal, self._standard
        stop = standard.stop_aspect(plate=signal.kind != "absolute")
        reason = partial(explain_stop, self._label, stop)
        if signal.kind == "code-change":
            reason = partial(explain_occupancy, self._label, stop.code)
        cause = Cause(signal.id, self._label, STOP, signal.position)
        line = ChartLine(signal, None, stop, "", None, (), None, stop.code, reason)
        return line, stop_demand(standard, stop, cause, standard.signaling.overlap)

    def _beyond(self, route: Route, columns: Mapping[Id, Column]) -> tuple[Showing, ...]:
        """Return what the signal or the track end at the end of a route can show."""
        end, standard = route.end, self._standard
        if end.kind == "signal" and end.id in columns:
            return columns[end.id].showings
        stop, clear = standard.stop_aspect(plate=False), standard.aspects[0]
        cause = Cause(end.id, end.label, STOP, end.position)
        at_stop = Showing(stop_demand(standard, stop, cause), stop, ())
        if end.kind != "open":  # round a closed loop, a signal with no column yet is at Stop too
            return (at_stop,)
        return Showing(Demand(clear.name, NORMAL, standard.key), clear, ()), at_stop

    def _route_lines(
        self, route: Route, beyond: tuple[Showing, ...]
    ) -> list[tuple[ChartLine, Demand]]:
        """Return a route's lines with their demands, the most favorable first."""
        standard = self._standard
        heads = None if self._signal.kind == "code-change" else self._signal.heads
        selector = AspectSelector(self._braking, standard, route, heads, self._routes_behind)
        unlimited = (
            AspectSelector(self._braking, standard, route, None, self._routes_behind)
            if heads
            else None
        )
        merged: dict[tuple[object, ...], tuple[ChartLine, Demand]] = {}
        for ahead in beyond:
            choice, basis, override = self._choose(route, selector, ahead)
            if unlimited and override is None:
                wanted = self._by_rule(route, unlimited, ahead)[0].aspect
                if not selector.shows(wanted):
                    self._withheld[route, wanted] = None
            announcement = min(
                choice.warnings, key=lambda n: self._braking.severity(n.restriction), default=None
            )
            cause = (
                announcement.restriction.leads_to or announcement.restriction.cause
                if announcement
                else None
            )
            if basis == "overlap":
                cause = ahead.demand.restrictions[0].cause
            demand = demand_of(
                standard, self._routes, route, self._label, choice, ahead.demand, basis, cause
            )
            code = self._code(selector, choice.aspect, ahead.demand)
            key = (demand, ahead.aspect.name, cause, code)
            if key in merged:
                merged[key][0].ahead_indexes += ahead.indexes
                continue
            reason = partial(
                explain, self._label, route, choice, announcement, ahead, basis, override
            )
            line = ChartLine(
                signal=route.signal,
                route=route,
                aspect=choice.aspect,
                lamps="",
                next_aspect=ahead.aspect,
                ahead_indexes=ahead.indexes,
                cause=cause,
                code=code,
                explain=reason,
                repeated=override is None and _repeats(choice),
                override=override.id if override else None,
            )
            merged[key] = line, demand
        found = sorted(merged.values(), key=lambda pair: standard.rank[pair[0].aspect.name])
        if found[0][0].aspect.is_stop and (route.restricting or found[0][0].override is None):
            self._findings.append(self._never_clears(route))
        return found

    def _routes_behind(self) -> list[Route]:
        """Return the routes to this signal, unless a train can reach it from outside its rules."""
        routes = [route for route in self._routes.into(self._signal.id) if not route.restricting]
        standards = {self._design.standard_at(route.signal.position).key for route in routes}
        enclosed = standards == {self._standard.key} and not self._network.ends_behind(self._signal)
        return routes if enclosed else []

    def _choose(
        self, route: Route, selector: AspectSelector, ahead: Showing
    ) -> tuple[AspectChoice, Basis, AspectOverride | RouteSetting | None]:
        """Return the aspect for a route and what lies ahead, its basis, and any override."""
        if route.added:
            return selector.last_resort(), "override", self._setting_of(route)
        if route.restricting:
            return *self._by_rule(route, selector, ahead), None
        override = self._overrides.get((frozenset(route.reversed_turnouts), ahead.aspect.name))
        if override is not None:
            imposed = self._standard.aspects_by_name.get(override.aspect)
            if imposed is not None and selector.shows(imposed):
                self._unused.pop(override, None)
                choice = self._by_rule(route, selector, ahead)[0]
                if choice.aspect is not imposed:
                    choice = selector.imposed(imposed, ahead.demand)
                return choice, "override", override
            self._unused[override] = "the signal cannot show that aspect"
        return *self._by_rule(route, selector, ahead), None

    def _by_rule(
        self, route: Route, selector: AspectSelector, ahead: Showing
    ) -> tuple[AspectChoice, Basis]:
        """Return the aspect that the standard gives, with no override, and its basis."""
        if (
            ahead.demand.overlap
            and self._standard.signaling.overlap
            and not leaves_abs(
                self._design, (leg.span for leg in route.legs), route.signal.position
            )
        ):
            return selector.stop(), "overlap"
        if self._leads_to_yard(route):
            for aspect in self._standard.aspects:
                if aspect.to_yard and selector.shows(aspect):
                    return AspectChoice(aspect), "yard"
        if route.restricting and (self._standard.restricting_aspect or self._is_blind(route)):
            return selector.last_resort(), "unsignaled"
        choice = selector.best(ahead.demand, route.speed)
        return (choice, "rule") if choice else (selector.last_resort(), "nothing-safe")

    def _is_blind(self, route: Route) -> bool:
        """Whether no proceed aspect will do, even under a standard with no Restricting.

        That is a route up to a switch that lies against it, or over unsignaled track to a signal.
        """
        is_dark = route.restricting and route.end.kind == "signal"
        return route.end.kind == "switch" or (is_dark and not self._standard.signaling.by_sight)

    def _leads_to_yard(self, route: Route) -> bool:
        if route.end.kind == "signal":
            return self._is_blind(route) and not self._standard.restricting_aspect
        kind = self._network.tracks[route.end.track].kind
        return (
            route.end.kind == "unsignaled"
            or kind == "spur"
            or (kind, route.end.kind) == ("siding", "bumper")
        )

    def _setting_of(self, route: Route) -> RouteSetting:
        return next(
            setting
            for setting in self._design.route_settings
            if (setting.signal, setting.use) == (route.signal.id, "restricting")
            and set(setting.reversed_turnouts) == set(route.reversed_turnouts)
        )

    def _code(self, selector: AspectSelector, aspect: Aspect, ahead: Demand) -> str:
        """Return the aspect's own code, or else that of a straight move into the same block."""
        if aspect.code or not aspect.proceeds or aspect.through == NORMAL:
            return aspect.code
        straight = selector.best(ahead, NORMAL)
        return straight.aspect.code if straight else ""

    def _never_clears(self, route: Route) -> Finding:
        return Finding(
            rule="no-aspect",
            severity="error",
            subject=self._label,
            position=self._signal.position,
            objects=(self._signal.id,),
            topic=route.name,
            message=f"{self._label} can never clear for route {route.name}: {self._standard.name} "
            "has no aspect that its heads can show and that is safe there. Add a head, use a "
            "larger turnout, lengthen the block or disable the route.",
        )


def _repeats(choice: AspectChoice) -> bool:
    """Whether the aspect repeats a warning whose target lies beyond the next signal."""
    by_next = [announcement for announcement in choice.warnings if announcement.by == "next"]
    return bool(by_next) and not any(announcement.restriction.own for announcement in by_next)

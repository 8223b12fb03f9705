"""Works out what every signal shows, from the far end of each direction back to the rear."""

from collections.abc import Iterable, Set

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine, Route, TrackCircuit
from model.design import Id, Signal
from model.locking import LockedRoute
from model.locking.approach import lines_behind
from model.locking.table import route_circuits
from model.tryout.holds import Hold
from model.tryout.lamps import Lamp, Shown, lines_read_as, with_failures
from model.units import Direction


def is_lined(route: Route, reversed_turnouts: Set[Id]) -> bool:
    return all((use.switch.id in reversed_turnouts) == use.reversed for use in route.switches)


def obstruction(locked: LockedRoute, occupied: Set[str], reversed_turnouts: Set[Id]) -> str | None:
    """What stands in the route's way. A Restricting route may lead into an occupied block."""
    for circuit in locked.circuits[: locked.inside if locked.route.restricting else None]:
        if circuit.name in occupied:
            return f"{circuit.name} is occupied"
    for circuit, when in locked.fouling:
        exposed = all((turnout.id in reversed_turnouts) == lies for turnout, lies in when)
        if exposed and circuit.name in occupied:
            return f"the train in {circuit.name} could roll back and foul the route"
    return None


def _stop_ahead(line: ChartLine) -> bool:
    return line.next_aspect is None or not line.next_aspect.proceeds


class Display:
    def __init__(
        self,
        analysis: Analysis,
        occupied: Set[str],
        reversed_turnouts: Set[Id],
        holds: Iterable[Hold],
        failed: Set[Lamp],
    ) -> None:
        self._analysis = analysis
        self._occupied, self._reversed, self._failed = occupied, reversed_turnouts, failed
        self._own: dict[Id, Hold] = {}
        self._traffic: dict[tuple[TrackCircuit, Direction], Hold] = {}
        for hold in holds:
            signal = hold.locked.signal
            if hold.stage != "train":
                self._own[signal.id] = hold
            self._traffic.update(((circuit, signal.direction), hold) for circuit in hold.ahead)

    def shown(self) -> dict[Id, Shown]:
        analysis = self._analysis
        shown: dict[Id, Shown] = {}
        # The lines that each signal's rear must allow for: more than one behind a lamp out.
        sent: dict[Id, list[ChartLine]] = {}
        with_failure = {signal for signal, _, _ in self._failed}
        for signal in sorted(
            analysis.network.signals.values(),
            key=lambda s: analysis.network.order_along(s.id),
            reverse=True,
        ):
            route = self._route_of(signal)
            held_by = ""
            if isinstance(route, str):
                lines = [analysis.chart.of(signal.id)[-1]]
                held_by = f"{analysis.design.label(signal)} shows {lines[0].reads.name}: {route}."
            else:
                lines = self._lines_on(route, sent)
            rank = analysis.design.standard_at(signal.position).rank
            line = max(lines, key=lambda line: (rank[line.aspect.name], _stop_ahead(line)))
            lamps, aspect = line.lamps, line.aspect
            if signal.id in with_failure:
                lamps, aspect = with_failures(analysis, line, self._failed)
                if aspect.name != line.aspect.name:
                    lines = lines + lines_read_as(analysis, line, aspect)
            sent[signal.id] = lines
            shown[signal.id] = Shown(lamps, aspect, line, held_by, lamps != line.lamps)
        return shown

    def _lines_on(self, route: Route, sent: dict[Id, list[ChartLine]]) -> list[ChartLine]:
        lines = self._analysis.chart.of(route.signal.id)
        if route.end.kind == "signal":
            return lines_behind(self._analysis, route, sent[route.end.id]) or [lines[-1]]
        # The signal beyond an open end is taken to be Clear.
        own = [line for line in lines if line.route is route]
        return [min(own, key=_stop_ahead)]

    def _route_of(self, signal: Signal) -> Route | str:
        """The route that it gives, or why it gives none."""
        if signal.kind == "absolute":
            hold = self._own.get(signal.id)
            if hold is None or hold.stage != "cleared":
                return "it is running time" if hold else "it has not been cleared"
            if not is_lined(hold.locked.route, self._reversed):
                return "a hand switch in its route has been thrown"
            return obstruction(hold.locked, self._occupied, self._reversed) or hold.locked.route
        why = "the switches ahead are lined for none of its routes"
        circuits = self._analysis.derived(route_circuits)
        for route in self._analysis.routes.of(signal.id):
            if not is_lined(route, self._reversed):
                continue
            for circuit in circuits[route]:
                if opposing := self._traffic.get((circuit, signal.direction.opposite)):
                    return f"traffic is set against it, as {opposing.why}"
            taken = [circuit.name for circuit in circuits[route] if circuit.name in self._occupied]
            if route.restricting or not taken:
                return route
            why = f"{taken[0]} is occupied"
        return why

"""Works out what each signal shows and sends, from what its own location knows."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine
from model.design import Id
from model.field.lamps import lines_read_as, with_failures
from model.field.state import FieldState
from model.field.wiring import RouteControl, SignalControl, Wiring
from model.referee.world import World
from model.standards.aspects import Aspect
from model.standards.lamps import DARK, units_of
from model.standards.reading import read_lamps


class Shown(NamedTuple):
    """`line` is what the chart calls for, and `aspect` is what a crew takes the `lamps` for."""

    lamps: str
    aspect: Aspect
    line: ChartLine
    code_sent: str  # to the rear
    taken_for: tuple[ChartLine, ...]  # what its line wires stand for: more with a lamp out
    held_by: str = ""  # why it is not on a line of a route
    lamp_out: bool = False

    @property
    def why(self) -> str:
        """Why it shows what it does, in a sentence or two."""
        reason = f"It is held there: {self.held_by}." if self.held_by else self.line.reason
        if self.lamp_out:
            return f"{reason} With a lamp out it shows {self.lamps}, read as {self.aspect.name}."
        return reason


def _readings(analysis: Analysis) -> dict[ChartLine, Shown]:
    """Return each line as it shows with every lamp good. A cab signal has no lamps to read."""
    known: dict[object, Aspect] = {}
    found = {}
    for line in analysis.chart:
        signal, aspect = line.signal, line.aspect
        if line.lamps:
            standard = analysis.design.standard_at(signal.position)
            plate, dwarf = signal.kind != "absolute", signal.is_dwarf
            if (key := (standard.key, line.lamps, plate, dwarf)) not in known:
                known[key] = read_lamps(standard, line.lamps, plate=plate, dwarf=dwarf)
            aspect = known[key]
        found[line] = Shown(line.lamps, aspect, line, line.code_sent, (line,))
    return found


def shown_at_rest(analysis: Analysis) -> dict[Id, Shown]:
    """Return what each signal shows with no train, no route and every switch normal."""
    wiring, readings = analysis.derived(Wiring), analysis.derived(_readings)
    stopped = {key: readings[control.stop] for key, control in wiring.signals.items()}
    state = FieldState(wiring, World(wiring.rails, lambda key: stopped[key].aspect))
    state.due = dict.fromkeys(stopped)
    logic = SignalLogic(state, stopped, has_delays=False)
    logic.update()
    return {key: logic.shown(key) for key in stopped}


class SignalLogic:
    def __init__(
        self, state: FieldState, rest: dict[Id, Shown], *, has_delays: bool = True
    ) -> None:
        self._state, self._wiring = state, state.wiring
        self._readings = state.wiring.analysis.derived(_readings)
        self._rest, self._has_delays = rest, has_delays
        self._shown: dict[Id, Shown] = {}
        self._heard: dict[Id, Shown] = {}  # in the rear, while a better code is on its way there
        self._dark: set[Id] = set()

    def shown(self, key: Id) -> Shown:
        return self._shown.get(key) or self._rest[key]

    def update(self) -> dict[Id, Shown]:
        """Work out every signal that is due. Return what each that changed showed before."""
        due, before = self._state.due, dict[Id, Shown]()
        while due:
            del due[key := next(iter(due))]
            control, old = self._wiring.signals[key], self.shown(key)
            if (new := self._work_out(control)) != old:
                before.setdefault(key, old)
                self._shown[key] = new
                self._send(control, old, new)
        return before

    def code_received(self, key: Id) -> str:
        """Return the vital code that reaches a signal over the switches as they lie."""
        state, shown = self._state, self.shown(key)
        if shown.line.route is not None:
            return shown.line.code
        for route in self._wiring.signals[key].routes:
            block = route.circuits[route.locked.inside if route.locked else 0 :]
            if route.is_coded and state.is_lined(route.lies) and state.occupied.isdisjoint(block):
                line = None if self._opposed_by(route) else self._line_for(route)
                return line.code if line else ""
        return ""

    def other_codes(self, key: Id) -> Iterator[str]:
        """Yield the tumble-down code and the non-vital codes that reach a signal."""
        state, rules = self._state, self._wiring.signals[key].standard.field
        routes = list(self._blocks_ahead(key))
        switches = {switch for route in routes for switch, _ in route.lies}
        requested = (hold for hold in state.requests.values() if hold.stage != "time")
        if not state.unlocking.isdisjoint(switches) or any(
            routes and not hold.headings.isdisjoint(routes[0].opposing) for hold in requested
        ):
            yield rules.tumble_down_code
        by_hand = (k for k in switches if self._wiring.switches[k].operation in ("hand", "locked"))
        blocks = (r.circuits[r.locked.inside if r.locked else 0 :] for r in routes)
        if any(k in state.world.reversed or k in state.world.open for k in by_hand) or any(
            name in state.occupied for block in blocks for name in block
        ):
            yield rules.occupancy_code
        ends = {route.route.end.id for route in routes}
        if any(signal in ends for signal, _, _ in state.failed_lamps):
            yield rules.maintenance_code

    def is_lit(self, key: Id) -> bool:
        """Whether a signal's lamps are on. Approach lighting lights those beside it too."""
        state, control = self._state, self._wiring.signals[key]
        if not control.standard.field.approach_lighting:
            return True
        return any(
            each in state.requests or not state.occupied.isdisjoint(self._wiring.lighting[each])
            for each in (key, *control.beside)
        )

    def _blocks_ahead(self, key: Id) -> Iterator[RouteControl]:
        """Yield the routes from a signal to the next absolute one, as the power switches lie."""
        wiring, passed = self._wiring, set[Id]()
        while key in wiring.signals and key not in passed:
            if passed and wiring.signals[key].signal.kind == "absolute":
                return
            passed.add(key)
            routes = wiring.signals[key].routes
            lined = (route for route in routes if self._state.is_lined(route.lies))
            if (route := next(lined, routes[0] if routes else None)) is None:
                return
            yield route
            key = route.route.end.id

    def _send(self, control: SignalControl, old: Shown, new: Shown) -> None:
        """A worse code reaches the rear at once. A better one takes time to be decoded."""
        state, key, standard = self._state, control.signal.id, control.standard
        heard = self._heard.get(key, old)
        is_better = standard.code_rank(new.code_sent) < standard.code_rank(heard.code_sent)
        if is_better and self._has_delays and control.behind:
            self._heard[key] = heard
            if not state.clock.is_running("code", key):
                state.after(standard.headway.circuit_delay_s, "code", key, partial(self._hear, key))
        elif self._heard.pop(key, None):
            state.clock.stop("code", key)
        state.due.update(dict.fromkeys(control.behind))

    def _hear(self, key: Id) -> None:
        del self._heard[key]
        self._state.due.update(dict.fromkeys(self._wiring.signals[key].behind))

    def _work_out(self, control: SignalControl) -> Shown:
        shown = self._by_its_route(control)
        state, key = self._state, control.signal.id
        if not (state.failed_lamps or self._dark):
            return shown
        lit = self._with_lamps_out(control, shown)
        is_dark = bool(lit.lamps) and set(units_of(lit.lamps)) == {DARK}
        if is_dark != (key in self._dark):
            self._dark ^= {key}
            state.due.update(dict.fromkeys(control.beside))
        rule = control.standard.field.beside_dark_signal
        dark = next((other for other in control.beside if other in self._dark), None)
        if dark is None or rule == "nothing" or not lit.aspect.proceeds:
            return lit
        why = f"{state.label(dark)}, on the next track, is dark"
        held = self._readings[control.stop]._replace(held_by=why)
        aspect, heads = control.standard.restricting_aspect, self._wiring.analysis.chart.heads[key]
        lamps = aspect and control.standard.lamps_for(aspect, heads, dwarf=control.signal.is_dwarf)
        is_sound = all(failed != key for failed, _, _ in state.failed_lamps)
        if rule == "restricting" and aspect and lamps and is_sound:
            return held._replace(lamps=lamps, aspect=aspect)
        return self._with_lamps_out(control, held)

    def _by_its_route(self, control: SignalControl) -> Shown:
        state, code = self._state, control.stop.code_sent
        why = "the switches ahead are lined for none of its routes"
        routes = control.routes
        if control.signal.kind == "absolute":
            hold, routes = state.requests.get(control.signal.id), []
            if hold is None or hold.control is None:
                why = "it has not been cleared"
            elif hold.stage == "cleared":
                routes, why = [hold.control], "a switch of its route is out of position"
            else:
                why = "it is running time" if hold.stage == "time" else "its route is being lined"
        for route in routes:
            if not state.is_lined(route.lies):
                continue
            if route.locked is None and (opposed := self._opposed_by(route)):
                why, code = f"traffic is set against it, as {opposed}", ""
                break
            if obstruction := state.obstruction(route):
                why = obstruction
            elif (line := self._line_for(route)) is None:
                why = "it receives no code"
            else:
                return self._readings[line]
        lamps, aspect, line, _, taken_for, _, _ = self._readings[control.stop]
        return Shown(lamps, aspect, line, code, taken_for, why)

    def _opposed_by(self, route: RouteControl) -> str | None:
        for hold in self._state.holds:
            if not hold.headings.isdisjoint(route.opposing):
                return hold.why
        return None

    def _line_for(self, control: RouteControl) -> ChartLine | None:
        end = control.route.end
        if end.kind != "signal":
            way = control.route.legs[-1].direction
            is_clear = end.kind == "open" and (end.track, way) not in self._state.world.stopped_ends
            for line in control.lines:
                if bool(line.next_aspect and line.next_aspect.proceeds) == is_clear:
                    return line
            return control.lines[-1]
        if control.is_coded:
            ahead = self._heard.get(end.id) or self.shown(end.id)
            lines = control.by_code.get(ahead.code_sent)
            if not lines:
                return None
            # They differ only in their reasons, and the true one is the one to show the user.
            meant = control.by_wire.get(ahead.line)
            return meant if meant in lines else lines[-1]
        taken_for = self.shown(end.id).taken_for
        lines = [control.by_wire[line] for line in taken_for if line in control.by_wire]
        if len(lines) < len(taken_for):
            return None
        rank = self._wiring.signals[control.route.signal.id].standard.rank
        return max(lines, key=lambda line: (rank[line.aspect.name], _has_stop_ahead(line)))

    def _with_lamps_out(self, control: SignalControl, shown: Shown) -> Shown:
        analysis, failed, line = self._wiring.analysis, self._state.failed_lamps, shown.line
        if not line.lamps or all(key != control.signal.id for key, _, _ in failed):
            return shown
        lamps, aspect = with_failures(analysis, line, failed)
        if lamps == line.lamps:
            return shown
        code, taken_for = shown.code_sent, shown.taken_for
        if aspect is not shown.aspect:
            taken_for = (line, *lines_read_as(analysis, line, aspect))
        if code and aspect is not shown.aspect:
            rows = analysis.lamp_out[control.signal.id]
            printed = (row.code for row in rows if (row.lamps, row.shows) == (line.lamps, lamps))
            worst = max((each.code_sent for each in taken_for), key=control.standard.code_rank)
            code = next(printed, "") or worst
        return Shown(lamps, aspect, line, code, taken_for, shown.held_by, lamp_out=True)


def _has_stop_ahead(line: ChartLine) -> bool:
    return line.next_aspect is None or not line.next_aspect.proceeds

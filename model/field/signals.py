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
from model.standards.reading import read_lamps, warns_less


class Shown(NamedTuple):
    """What one signal shows and sends.

    `line` is what the chart calls for, and `aspect` is what a crew takes the `lamps` for.
    """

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


def _shown_by_line(analysis: Analysis) -> dict[ChartLine, Shown]:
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
    wiring, readings = analysis.derived(Wiring), analysis.derived(_shown_by_line)
    stopped = {key: readings[control.stop] for key, control in wiring.signals.items()}
    state = FieldState(wiring, World(wiring.rails, lambda key: stopped[key].aspect))
    state.dirty_signals = dict.fromkeys(stopped)
    logic = SignalLogic(state, stopped, has_delays=False)
    logic.update()
    return {key: logic.shown(key) for key in stopped}


class SignalLogic:
    """Keeps each signal's aspect and codes up to date with the FieldState."""

    def __init__(
        self, state: FieldState, rest: dict[Id, Shown], *, has_delays: bool = True
    ) -> None:
        self._state, self._wiring = state, state.wiring
        self._shown_by_line = state.wiring.analysis.derived(_shown_by_line)
        self._rest, self._has_delays = rest, has_delays
        self._shown: dict[Id, Shown] = {}
        self._still_received: dict[Id, Shown] = {}  # in the rear, until a better code is decoded
        self._dark: set[Id] = set()

    def shown(self, key: Id) -> Shown:
        """Return what a signal shows now."""
        return self._shown.get(key) or self._rest[key]

    def update(self) -> dict[Id, Shown]:
        """Recompute the dirty signals, and return the old state of each that changed."""
        dirty_signals, before = self._state.dirty_signals, dict[Id, Shown]()
        while dirty_signals:
            del dirty_signals[key := next(iter(dirty_signals))]
            control, old = self._wiring.signals[key], self.shown(key)
            if (new := self._compute(control)) != old:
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
            if (
                route.is_coded
                and state.is_lined(route.switch_positions)
                and state.occupied.isdisjoint(block)
            ):
                line = None if self._opposed_by(route) else self._line_for(route)
                return line.code if line else ""
        return ""

    def other_codes(self, key: Id) -> Iterator[str]:
        """Yield the tumble-down code and the non-vital codes that reach a signal."""
        state, rules = self._state, self._wiring.signals[key].standard.field
        routes = list(self._blocks_ahead(key))
        switches = {switch for route in routes for switch, _ in route.switch_positions}
        requested = (lock for lock in state.requests.values() if lock.stage != "time")
        if not state.unlocking.isdisjoint(switches) or any(
            routes and not lock.headings.isdisjoint(routes[0].opposing) for lock in requested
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
            lined = (route for route in routes if self._state.is_lined(route.switch_positions))
            if (route := next(lined, routes[0] if routes else None)) is None:
                return
            yield route
            key = route.route.end.id

    def _send(self, control: SignalControl, old: Shown, new: Shown) -> None:
        """Pass a new code to the rear: a worse one at once, and a better one after a delay."""
        state, key, standard = self._state, control.signal.id, control.standard
        received = self._still_received.get(key, old)
        is_better = standard.code_rank(new.code_sent) < standard.code_rank(received.code_sent)
        # A designer may give a Stop a code that is listed early.
        is_drop = received.aspect.proceeds and not new.aspect.proceeds
        if is_better and not is_drop and self._has_delays and control.behind:
            self._still_received[key] = received
            if not state.clock.is_running("code", key):
                state.after(
                    standard.headway.circuit_delay_s,
                    "code",
                    key,
                    partial(self._finish_decoding, key),
                )
        elif self._still_received.pop(key, None):
            state.clock.stop("code", key)
        state.dirty_signals.update(dict.fromkeys(control.behind))

    def _finish_decoding(self, key: Id) -> None:
        del self._still_received[key]
        self._state.dirty_signals.update(dict.fromkeys(self._wiring.signals[key].behind))

    def _compute(self, control: SignalControl) -> Shown:
        """Return what a signal should show, allowing for failed lamps on it or beside it."""
        shown = self._with_good_lamps(control)
        state, key = self._state, control.signal.id
        if not (state.failed_lamps or self._dark):
            return shown
        lit = self._with_lamps_out(control, shown)
        is_dark = bool(lit.lamps) and set(units_of(lit.lamps)) == {DARK}
        if is_dark != (key in self._dark):
            self._dark ^= {key}
            state.dirty_signals.update(dict.fromkeys(control.beside))
        rule = control.standard.field.beside_dark_signal
        dark = next((other for other in control.beside if other in self._dark), None)
        if dark is None or rule == "nothing" or not lit.aspect.proceeds:
            return lit
        why = f"{state.label(dark)}, on the next track, is dark"
        held = self._shown_by_line[control.stop]._replace(held_by=why)
        aspect, heads = control.standard.restricting_aspect, self._wiring.analysis.chart.heads[key]
        lamps = aspect and control.standard.lamps_for(aspect, heads, dwarf=control.signal.is_dwarf)
        is_sound = all(failed != key for failed, _, _ in state.failed_lamps)
        if rule == "restricting" and aspect and lamps and is_sound:
            return held._replace(lamps=lamps, aspect=aspect)
        return self._with_lamps_out(control, held)

    def _with_good_lamps(self, control: SignalControl) -> Shown:
        state, code = self._state, control.stop.code_sent
        why = "the switches ahead are lined for none of its routes"
        routes = control.routes
        if control.signal.kind == "absolute":
            lock, routes = state.requests.get(control.signal.id), []
            if lock is None or lock.control is None:
                why = "it has not been cleared"
            elif lock.stage == "cleared":
                routes, why = [lock.control], "a switch of its route is out of position"
            else:
                why = "it is running time" if lock.stage == "time" else "its route is being lined"
        for route in routes:
            if not state.is_lined(route.switch_positions):
                continue
            if route.locked is None and (opposed := self._opposed_by(route)):
                why, code = f"traffic is set against it, as {opposed}", ""
                break
            if obstruction := state.obstruction(route):
                why = obstruction
            elif (line := self._line_for(route)) is None:
                why = "it receives no code"
            else:
                return self._shown_by_line[line]
        lamps, aspect, line, _, taken_for, _, _ = self._shown_by_line[control.stop]
        return Shown(lamps, aspect, line, code, taken_for, why)

    def _opposed_by(self, route: RouteControl) -> str | None:
        """Return why traffic is set against a route, or None if it is not."""
        for lock in self._state.route_locks:
            if not lock.headings.isdisjoint(route.opposing):
                return lock.why
        return None

    def _line_for(self, control: RouteControl) -> ChartLine | None:
        """Return a route's chart line for what comes from ahead, or None with no valid code."""
        end = control.route.end
        if end.kind != "signal":
            way = control.route.legs[-1].direction
            is_clear = end.kind == "open" and (end.track, way) not in self._state.world.stopped_ends
            for line in control.lines:
                if bool(line.next_aspect and line.next_aspect.proceeds) == is_clear:
                    return line
            return control.lines[-1]
        if control.is_coded:
            ahead = self._still_received.get(end.id) or self.shown(end.id)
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
        standard = self._wiring.signals[control.route.signal.id].standard
        worst = max(lines, key=lambda x: (standard.rank[x.aspect.name], _has_stop_ahead(x)))
        if any(warns_less(standard, worst.aspect, line.aspect) for line in lines[1:]):
            return control.by_wire.get(self._wiring.signals[end.id].stop)
        return worst

    def _with_lamps_out(self, control: SignalControl, shown: Shown) -> Shown:
        analysis, failed, line = self._wiring.analysis, self._state.failed_lamps, shown.line
        if not line.lamps or all(key != control.signal.id for key, _, _ in failed):
            return shown
        lamps, aspect = with_failures(analysis, line, failed)
        if lamps == line.lamps:
            return shown
        code, taken_for = shown.code_sent, shown.taken_for
        if aspect is not shown.aspect:
            taken_for = (*[line] * aspect.proceeds, *lines_read_as(analysis, line, aspect))
        if code and aspect is not shown.aspect:
            rows = analysis.lamp_out[control.signal.id]
            printed = (row.code for row in rows if (row.lamps, row.shows) == (line.lamps, lamps))
            worst = max((each.code_sent for each in taken_for), key=control.standard.code_rank)
            code = next(printed, "") or worst
        return Shown(lamps, aspect, line, code, taken_for, shown.held_by, lamp_out=True)


def _has_stop_ahead(line: ChartLine) -> bool:
    return line.next_aspect is None or not line.next_aspect.proceeds

"""Each thing that a tester does or sees. Its words and its effect on the model stand together."""

from collections.abc import Callable, Hashable
from contextlib import suppress

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine, Route, TrackCircuit
from model.design import Device, Diamond, Signal, Switch, Turnout
from model.design.special_work import operation_of
from model.design.titles import title_of
from model.field import Field, Refused
from model.field_tests.steps import Instruction
from model.standards.aspects import Aspect

_TIMER_SLACK_S = 0.5


def aspect_text(line: ChartLine) -> str:
    """Return `Approach (Y/R)`. A cab signal has no lamps."""
    return f"{line.reads.name} ({line.lamps})" if line.lamps else line.reads.name


def _action(text: str, act: Callable[[Field], object], about: Hashable = None) -> Instruction:
    def run(field: Field) -> None:
        act(field)
        field.settle()

    return Instruction(text, run, about)


def _attempt(text: str, act: Callable[[Field], object], about: Hashable) -> Instruction:
    def run(field: Field) -> None:
        with suppress(Refused):
            act(field)

    return Instruction(text, run, about, is_attempt=True)


def _observation(text: str, is_true: Callable[[Field], bool], otherwise: str) -> Instruction:
    return Instruction(text, lambda field: None if is_true(field) else otherwise)


class Tester:
    """Makes the instructions for one design."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._design = analysis, analysis.design
        self._label = analysis.design.label

    def route_name(self, route: Route) -> str:
        return f"{self._label(route.signal)} to {route.name}"

    def noun(self, item: Switch) -> str:
        """Return `switch 1 Palm`, `derail 7 Palm` or the like."""
        if isinstance(item, Device):
            return title_of(self._design, item)
        return f"{'movable frog' if isinstance(item, Diamond) else 'switch'} {self._label(item)}"

    # What the tester does

    def line(self, route: Route) -> Instruction:
        """Return the instruction to line a route and clear its signal."""

        def act(field: Field) -> None:
            field.request_route(route.signal.id, route.name)

        return _action(f"Line {self.route_name(route)}", act, route.signal)

    def try_route(self, route: Route) -> Instruction:
        """Return the instruction to request a route, which the locking may refuse."""
        request = self.line(route)
        return _attempt(f"Request {self.route_name(route)}", request.run, route.signal)

    def cancel(self, signal: Signal) -> Instruction:
        """Return the instruction to put a signal to Stop."""
        return Instruction(f"Cancel {self._label(signal)}", lambda f: f.cancel(signal.id), signal)

    def reverse(self, switch: Switch) -> Instruction:
        """Return the instruction to throw a switch reverse."""

        def act(field: Field) -> None:
            if switch.id not in field.reversed:
                field.throw(switch.id)

        how = {"power": "", "hand": " by hand", "locked": ", after unlocking it"}
        return _action(f"Reverse {self.noun(switch)}{how[operation_of(switch)]}", act, switch)

    def try_switch(self, switch: Switch) -> Instruction:
        """Return the instruction to try to throw a switch, which may be locked."""
        verb = "throw" if operation_of(switch) == "power" else "unlock"
        return _attempt(f"Try to {verb} {self.noun(switch)}", lambda f: f.throw(switch.id), switch)

    def shunt(self, circuit: TrackCircuit) -> Instruction:
        """Return the instruction to put a test shunt on a circuit."""
        return _action(f"Shunt {circuit.name}", lambda f: f.shunt(circuit.name), circuit.legs)

    def lift(self, circuit: TrackCircuit) -> Instruction:
        """Return the instruction to take the test shunt off a circuit."""
        text = f"Lift the shunt from {circuit.name}"
        return _action(text, lambda field: field.shunt(circuit.name, False), circuit.legs)

    def lift_for(self, circuit: TrackCircuit, seconds: float) -> Instruction:
        """Return a loss of shunt. The result is read as it ends, before the shunt is back."""

        def run(field: Field) -> None:
            field.shunt(circuit.name, False)
            field.advance(seconds)

        return Instruction(f"Lift the shunt from {circuit.name} for {seconds:g} s", run)

    def disturb(self, item: Switch) -> Instruction:
        """Return the instruction to gap a switch, open a bridge or trip a detector."""
        text = f"Put {self.noun(item)} out of correspondence"
        if isinstance(item, Device) and item.is_proved:
            text = f"{'Unlock' if item.kind == 'movable-bridge' else 'Trip'} {self.noun(item)}"
        elif isinstance(item, Turnout | Device) and operation_of(item) != "power":
            text = f"Open the points of {self.noun(item)}"
        return _action(text, lambda field: field.fail(item.id), item)

    def restore(self, item: Switch) -> Instruction:
        """Return the instruction that undoes `disturb`."""
        return _action(f"Restore {self.noun(item)}", lambda f: f.fail(item.id, False), item)

    def fail_lamp(self, signal: Signal, unit: int) -> Instruction:
        """Return the instruction to put out the lit lamp of one of a signal's units."""
        text = f"Open the lit lamp of unit {unit}"
        return _action(text, lambda field: field.fail_lamp(signal.id, unit), signal)

    def stop_beyond(self, route: Route) -> Instruction:
        """Return the instruction to put the signal beyond a route's open end to Stop."""

        def act(field: Field) -> None:
            field.hold_beyond(route.end.track, route.legs[-1].direction)

        track = self._label(self._design.by_id[route.end.track])
        end = self._design.stationing.mp_text(route.end.position)
        return _action(f"Put the signal beyond {end} on {track} to Stop", act)

    # What the tester sees

    def shows(self, line: ChartLine) -> Instruction:
        """Return the check that a signal shows the lamps and aspect of a chart line."""
        return self.shows_lamps(line.signal, line.lamps, line.aspect, aspect_text(line))

    def shows_lamps(self, signal: Signal, lamps: str, aspect: Aspect, text: str) -> Instruction:
        """Return the check that a signal shows these lamps and this aspect, worded as `text`."""
        label = self._label(signal)

        def run(field: Field) -> str | None:
            shown = field.shown(signal.id)
            if (shown.lamps, shown.aspect.name) == (lamps, aspect.name):
                return None
            why = f", as {shown.held_by}" if shown.held_by else ""
            return f"{label} shows {f'{shown.aspect.name} {shown.lamps}'.strip()}{why}"

        return Instruction(f"{label} shows {text}", run, signal)

    def at_stop(self, signal: Signal) -> Instruction:
        """Return the check that a signal shows its most restrictive aspect."""
        return self.shows(self._analysis.chart.of(signal.id)[-1])

    def shows_at_best(self, signal: Signal, aspect: Aspect) -> Instruction:
        """Return the check that a signal shows nothing more favorable than this aspect."""
        rank, label = self._design.standard_at(signal.position).rank, self._label(signal)
        return _observation(
            f"{label} shows no better than {aspect.name}",
            lambda field: rank[field.shown(signal.id).aspect.name] >= rank[aspect.name],
            f"{label} shows better than {aspect.name}",
        )

    def receives(self, signal: Signal, code: str) -> Instruction:
        """Return the check that a signal receives this track code."""
        return self._code(signal, "receives", code, lambda field: field.code_received(signal.id))

    def sends(self, signal: Signal, code: str) -> Instruction:
        """Return the check that a signal sends this track code to the rear."""
        return self._code(signal, "sends", code, lambda field: field.shown(signal.id).code_sent)

    def _code(
        self, signal: Signal, verb: str, code: str, read: Callable[[Field], str]
    ) -> Instruction:
        def run(field: Field) -> str | None:
            seen = f"code {read(field)}" if read(field) else "no code"
            return None if read(field) == code else f"{self._label(signal)} {verb} {seen}"

        return Instruction(f"{verb.capitalize()} code {code}", run)

    def is_barred(self, route: Route) -> Instruction:
        """Return the check that the locking refuses a route. A shunt in its way is not enough."""

        def is_true(field: Field) -> bool:
            control = field.wiring.by_route[route]
            is_lined = any(lock.control is control for lock in field.route_locks)
            return not is_lined and any(lock.bars(control) for lock in field.route_locks)

        name = self.route_name(route)
        return _observation(f"{name} is refused", is_true, f"the locking does not bar {name}")

    def is_cleared(self, route: Route) -> Instruction:
        """Return the check that a route's signal has cleared for it."""

        def is_true(field: Field) -> bool:
            return field.shown(route.signal.id).line.route is route

        name = self.route_name(route)
        return _observation(f"{name} clears", is_true, f"{name} does not clear")

    def is_locked(self, switch: Switch, locked: bool = True) -> Instruction:
        """Return the check that a switch is locked, or else that it is free."""
        noun, states = self.noun(switch), ("locked", "free")
        state, other = states if locked else states[::-1]
        return _observation(
            f"{noun[0].upper()}{noun[1:]} is {state}",
            lambda field: (field.lock_on(switch.id) is not None) == locked,
            f"{noun} is {other}",
        )

    def runs_time(self, signal: Signal, runs: bool = True) -> Instruction:
        """Return the check that a signal's time locking is running, or else that it is not."""
        label, states = self._label(signal), ("runs time", "runs no time")
        state, other = states if runs else states[::-1]
        return _observation(
            f"{label} {state}", lambda f: (signal.id in f.in_time) == runs, f"{label} {other}"
        )

    def times_out(self, signal: Signal, seconds: float, interval: str) -> Instruction:
        """Return the instruction to time the locking. It lets that time pass."""
        label = self._label(signal)

        def run(field: Field) -> str | None:
            if not seconds:
                return f"{label} has no time locking, as no interval is entered"
            field.advance(max(seconds - _TIMER_SLACK_S, 0))
            was_held = signal.id in field.in_time
            field.advance(2 * _TIMER_SLACK_S)
            is_right = was_held and signal.id not in field.in_time
            return None if is_right else f"the timer of {label} runs for another time"

        return Instruction(f"Its time runs out. {interval}", run)

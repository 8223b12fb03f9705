"""Lines and locks routes, and releases them by time or behind a train."""

from collections.abc import Iterable, Sequence
from functools import partial

from model.design import Id
from model.design.special_work import operation_of
from model.field.holds import Hold, Refused
from model.field.state import FieldState
from model.field.switches import SwitchLogic
from model.field.wiring import Heading, RouteControl
from model.locking import LockedRoute
from model.referee.clearance import overlap
from model.track.paths import place_of
from model.track.walks import approach_to
from model.units import from_feet


def time_locking_s(state: FieldState, locked: LockedRoute) -> float:
    """Return a route's interval: the designer's, or else the running time over its approach."""
    entered = state.wiring.locking.places[locked][0].time_locking_s
    if entered is not None:
        return entered
    return locked.approach.running_s if locked.approach else 0.0


class LockingLogic:
    def __init__(self, state: FieldState, switches: SwitchLogic) -> None:
        self._state, self._wiring, self._switches = state, state.wiring, switches
        self._wheels: dict[str, int] = {}  # how many trains, cars and shunts are in each circuit

    def bar_to(self, control: RouteControl) -> str | None:
        """Return why a route cannot be lined now, or None if it can."""
        state = self._state
        comes_out = self._comes_out(control)
        for hold in state.holds:
            if hold.bars(control):
                return hold.why
            # A comeout signal needs the codes from both ways, so no train may be on its way there.
            if comes_out and any(name in hold.ahead for name in control.circuits):
                return hold.why
        for key, reverse in control.lies:
            if (key in state.world.reversed) == reverse and key not in state.unlocking:
                continue
            if operation_of(self._wiring.switches[key]) != "power":
                lie = "reversed" if reverse else "normal"
                return f"switch {state.label(key)} must first be lined {lie} by hand"
            if why := self._switches.lock_on(key):
                return f"switch {state.label(key)} is locked, as {why}"
        return state.obstruction(control)

    def line(self, control: RouteControl) -> None:
        """Move the switches, apply the locking and tumble down. The signal clears after those."""
        state, locked, key = self._state, control.locked, control.route.signal.id
        assert locked is not None
        for switch, reverse in control.lies:
            if (switch in state.world.reversed) != reverse:
                self._switches.move(switch)
        reach = tuple(circuit.name for circuit in locked.reach)
        # What lies off the route, or was reversed by hand, is held until the train is through.
        others = (*(lie.switch for lie in locked.also_locked), *control.route.turnouts_taken)
        switches = {switch.id: max(locked.inside - 1, 0) for switch in others}
        switches |= {each.switch.id: locked.reach.index(each.circuit) for each in locked.releases}
        hold = Hold(control, "lining", reach, locked.inside, switches, control.headings)
        state.requests[key] = hold
        self._add(hold)
        seconds = locked.tumble_down_s or 0
        if self._comes_out(control):
            seconds = max(seconds, self._wiring.signals[key].standard.field.electric_lock_s)
        if seconds:
            state.after(seconds, "tumble-down", key, self.clear_lined_routes)
        self.clear_lined_routes()

    def clear_lined_routes(self) -> None:
        """Clear each requested signal whose switches are proved and whose timer has run."""
        state = self._state
        for key, hold in state.requests.items():
            is_due = hold.stage == "lining" and not state.clock.is_running("tumble-down", key)
            if is_due and hold.control and state.is_lined(hold.control.lies):
                hold.stage = "cleared"
                state.due[key] = None

    def cancel(self, key: Id) -> None:
        """Put a signal to Stop. With a train in its approach, its route is held for a time."""
        hold = self._state.requests.get(key)
        if hold is None or hold.stage == "time":
            raise Refused(f"{self._state.label(key)} has not been cleared.")
        if hold.stage == "cleared" and self._is_approached(hold):
            self._start_time(key, hold)
        else:
            self._hand_over(key, hold)

    def hold_for_train(self, own: Sequence[Heading], beyond: Sequence[Heading]) -> Hold:
        """Return the locking that a train would have, had it been signaled to where it is put.

        It locks the switches on its `own` way to the next signal, and holds traffic `beyond` that.
        """
        headings = (*own, *beyond)
        reach = tuple(dict.fromkeys(name for name, _, _ in headings))
        switches = {
            key: index
            for index, name in enumerate(dict.fromkeys(name for name, _, _ in own))
            for key in self._wiring.circuits[name].turnouts
            if operation_of(self._wiring.switches[key]) == "power"
        }
        inside = max(switches.values(), default=-1) + 1
        return Hold(None, "train", reach, inside, switches, frozenset(headings))

    def _add(self, hold: Hold) -> None:
        self._state.holds.append(hold)
        self._state.circuits_changed(hold.reach)

    def add_for_train(self, hold: Hold) -> None:
        """Apply the result of `hold_for_train`, once the train has shunted its circuits."""
        self._add(hold)
        self._release_behind(hold)

    def wheels_enter(self, names: Iterable[str]) -> None:
        for name in names:
            self._wheels[name] = self._wheels.get(name, 0) + 1
            self._read_circuit(name)

    def wheels_leave(self, names: Iterable[str]) -> None:
        for name in names:
            self._wheels[name] -= 1
            self._read_circuit(name)

    def lose_shunt(self, name: str, seconds: float) -> None:
        """Let a circuit read clear for a time, whatever stands in it."""
        self._state.after(seconds, "shunt", name, partial(self._read_circuit, name))
        self._read_circuit(name)

    def _read_circuit(self, name: str) -> None:
        state = self._state
        if self._wheels.get(name) and not state.clock.is_running("shunt", name):
            state.clock.stop("loss-of-shunt", name)
            if name not in state.occupied:
                self._occupy(name)
        elif name in state.occupied and not state.clock.is_running("loss-of-shunt", name):
            if seconds := self._wiring.loss_of_shunt_s.get(name):
                state.after(seconds, "loss-of-shunt", name, partial(self._vacate, name))
            else:
                self._vacate(name)

    def _occupy(self, name: str) -> None:
        state = self._state
        state.occupied.add(name)
        state.circuits_changed((name,))
        for key, hold in list(state.requests.items()):
            if hold.stage == "cleared" and name in hold.reach[:1]:
                # One circuit alone may be a stray shunt: the signal drops, but the locking stays.
                self._start_time(key, hold)
            if hold.stage == "time" and hold.control and hold.control.locked:
                names = [circuit.name for circuit in hold.control.locked.released_by]
                if name in names and state.occupied.issuperset(names):
                    self._hand_over(key, hold)

    def _vacate(self, name: str) -> None:
        state = self._state
        state.occupied.remove(name)
        state.circuits_changed((name,))
        for hold in [hold for hold in state.holds if hold.stage == "train" and name in hold.reach]:
            self._release_behind(hold)

    def _start_time(self, key: Id, hold: Hold) -> None:
        assert hold.control is not None and hold.control.locked is not None
        hold.stage = "time"
        self._state.due[key] = None
        seconds = time_locking_s(self._state, hold.control.locked)
        self._state.after(seconds, "time-locking", key, partial(self._hand_over, key, hold))

    def _hand_over(self, key: Id, hold: Hold) -> None:
        """End a signal's hold on its route. Whatever stands on the route goes on holding it."""
        state = self._state
        state.clock.stop("time-locking", key)
        state.clock.stop("tumble-down", key)
        del state.requests[key]
        state.due[key] = None
        # A train beyond the first circuit came by an earlier route, and has a hold of its own.
        has_train = not state.occupied.isdisjoint(hold.reach[: max(hold.inside, 1)])
        hold.stage = "train"
        self._release_behind(hold, None if has_train else len(hold.reach))

    def _release_behind(self, hold: Hold, count: int | None = None) -> None:
        """Release each circuit up to the first that is occupied, or else so many."""
        state, first = self._state, hold.released
        taken = (n for n in range(first, len(hold.reach)) if hold.reach[n] in state.occupied)
        hold.released = next(taken, len(hold.reach)) if count is None else count
        freed = hold.reach[first : hold.released]
        state.circuits_changed(freed)
        if hold.released == len(hold.reach):
            state.holds.remove(hold)
        elif freed:
            hold.headings = {heading for heading in hold.headings if heading[0] not in freed}

    def _comes_out(self, control: RouteControl) -> bool:
        return any(turnout.operation != "power" for turnout in control.route.turnouts_taken)

    def _is_approached(self, hold: Hold) -> bool:
        """A train counts only within the length in the table, which is all that the table asks."""
        state, analysis = self._state, self._wiring.analysis
        locked = hold.control.locked if hold.control else None
        if locked is None or locked.approach is None:
            return True
        if not state.occupied:
            return False
        place, length = place_of(locked.signal), from_feet(locked.approach.length_ft)
        legs = approach_to(analysis.network.graph, place, length, state.world.reversed).legs
        names = {circuit.name for circuit in analysis.circuits.along(legs)}
        if not names.isdisjoint(state.shunted):
            return True
        extents = [(leg.path, *leg.span) for leg in legs]
        bodies = state.world.bodies
        return any(overlap(extents, body.extents_at(state.world.now_s)) for body in bodies)

"""Lines and locks routes, and releases them by time or behind a train."""

from collections.abc import Iterable, Sequence
from functools import partial

from model.design import Id
from model.design.special_work import operation_of
from model.field.refused import Refused
from model.field.route_lock import RouteLock
from model.field.state import FieldState
from model.field.switches import SwitchLogic
from model.field.wiring import Heading, RouteControl
from model.locking import LockedRoute
from model.referee.clearance import leg_extents, overlap
from model.track.paths import place_of
from model.track.walks import approach_to
from model.units import from_feet


def time_locking_s(state: FieldState, locked: LockedRoute) -> float:
    """Return a route's time locking: as entered, or else the running time over its approach."""
    entered = state.wiring.locking.places[locked][0].time_locking_s
    if entered is not None:
        return entered
    return locked.approach.running_s if locked.approach else 0.0


class LockingLogic:
    """The route, time and traffic locking of one Field, and the occupancy of its circuits."""

    def __init__(self, state: FieldState, switches: SwitchLogic) -> None:
        self._state, self._wiring, self._switches = state, state.wiring, switches
        self._wheels: dict[str, int] = {}  # how many trains, cars and shunts are in each circuit

    def why_refused(self, control: RouteControl) -> str | None:
        """Return why a route cannot be lined now, or None if it can."""
        state = self._state
        comes_out = self._comes_out(control)
        for lock in state.route_locks:
            if lock.bars(control):
                return lock.why
            # A comeout signal needs the codes from both ways, so no train may be on its way there.
            if comes_out and any(name in lock.ahead for name in control.circuits):
                return lock.why
        for key, reverse in control.switch_positions:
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
        for switch, reverse in control.switch_positions:
            if (switch in state.world.reversed) != reverse:
                self._switches.move(switch)
        reach = tuple(circuit.name for circuit in locked.reach)
        # What lies off the route, or was reversed by hand, is held until the train is through.
        taken = (use.switch for use in control.route.switches if use.reversed)
        others = (*(lie.switch for lie in locked.also_locked), *taken)
        switches = {switch.id: max(locked.inside - 1, 0) for switch in others}
        switches |= {each.switch.id: locked.reach.index(each.circuit) for each in locked.releases}
        lock = RouteLock(control, "lining", reach, locked.inside, switches, control.headings)
        state.requests[key] = lock
        self._add(lock)
        seconds = locked.tumble_down_s or 0
        if self._comes_out(control):
            seconds = max(seconds, self._wiring.signals[key].standard.field.electric_lock_s)
        if seconds:
            state.after(seconds, "tumble-down", key, self.clear_lined_routes)
        self.clear_lined_routes()

    def clear_lined_routes(self) -> None:
        """Clear each requested signal whose switches are proved and whose timer has run."""
        state = self._state
        for key, lock in state.requests.items():
            is_due = lock.stage == "lining" and not state.clock.is_running("tumble-down", key)
            if is_due and lock.control and state.is_lined(lock.control.switch_positions):
                lock.stage = "cleared"
                state.dirty_signals[key] = None

    def cancel(self, key: Id) -> None:
        """Put a signal to Stop. With a train in its approach, its route is held for a time."""
        lock = self._state.requests.get(key)
        if lock is None or lock.stage == "time":
            raise Refused(f"{self._state.label(key)} has not been cleared.")
        if lock.stage == "cleared" and self._is_approached(lock):
            self._start_time(key, lock)
        else:
            self._end_request(key, lock)

    def lock_for_train(self, own: Sequence[Heading], beyond: Sequence[Heading]) -> RouteLock:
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
        return RouteLock(None, "train", reach, inside, switches, frozenset(headings))

    def _add(self, lock: RouteLock) -> None:
        self._state.route_locks.append(lock)
        self._state.circuits_changed(lock.reach)

    def add_for_train(self, lock: RouteLock) -> None:
        """Apply the result of `lock_for_train`, once the train has shunted its circuits."""
        self._add(lock)
        # A train that is put right at an open end has yet to come onto its first circuit.
        if not self._state.occupied.isdisjoint(lock.reach):
            self._release_behind(lock)

    def wheels_enter(self, names: Iterable[str]) -> None:
        """Record that a train, a car or a test shunt has entered these circuits."""
        for name in names:
            self._wheels[name] = self._wheels.get(name, 0) + 1
            self._read_circuit(name)

    def wheels_leave(self, names: Iterable[str]) -> None:
        """Record that a train, a car or a test shunt has left these circuits."""
        for name in names:
            self._wheels[name] -= 1
            self._read_circuit(name)

    def lose_shunt(self, name: str, seconds: float) -> None:
        """Let a circuit read clear for a time, whatever stands in it."""
        self._state.after(seconds, "shunt", name, partial(self._read_circuit, name))
        self._read_circuit(name)

    def _read_circuit(self, name: str) -> None:
        """Update whether a circuit reads occupied, allowing for its loss-of-shunt time."""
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
        for key, lock in list(state.requests.items()):
            if lock.stage == "cleared" and name in lock.reach[:1]:
                # One circuit alone may be a stray shunt: the signal drops, but the locking stays.
                self._start_time(key, lock)
            if lock.stage == "time" and lock.control and lock.control.locked:
                names = [circuit.name for circuit in lock.control.locked.released_by]
                if name in names and state.occupied.issuperset(names):
                    self._end_request(key, lock)

    def _vacate(self, name: str) -> None:
        state = self._state
        state.occupied.remove(name)
        state.circuits_changed((name,))
        for lock in [
            lock for lock in state.route_locks if lock.stage == "train" and name in lock.reach
        ]:
            self._release_behind(lock)

    def _start_time(self, key: Id, lock: RouteLock) -> None:
        assert lock.control is not None and lock.control.locked is not None
        lock.stage = "time"
        self._state.dirty_signals[key] = None
        seconds = time_locking_s(self._state, lock.control.locked)
        self._state.after(seconds, "time-locking", key, partial(self._end_request, key, lock))

    def _end_request(self, key: Id, lock: RouteLock) -> None:
        """End a signal's request. A train that is on the route keeps it locked."""
        state = self._state
        state.clock.stop("time-locking", key)
        state.clock.stop("tumble-down", key)
        del state.requests[key]
        state.dirty_signals[key] = None
        # A train beyond the first circuit came by an earlier route, and has a lock of its own.
        has_train = not state.occupied.isdisjoint(lock.reach[: max(lock.inside, 1)])
        lock.stage = "train"
        self._release_behind(lock, None if has_train else len(lock.reach))

    def _release_behind(self, lock: RouteLock, count: int | None = None) -> None:
        """Release the circuits up to the first that is occupied, or else the first `count`."""
        state, first = self._state, lock.released
        taken = (n for n in range(first, len(lock.reach)) if lock.reach[n] in state.occupied)
        lock.released = next(taken, len(lock.reach)) if count is None else count
        freed = lock.reach[first : lock.released]
        state.circuits_changed(freed)
        if lock.released == len(lock.reach):
            state.route_locks.remove(lock)
        elif freed:
            lock.headings = {heading for heading in lock.headings if heading[0] not in freed}

    def _comes_out(self, control: RouteControl) -> bool:
        """Whether the route takes a turnout that is thrown by hand, as from a comeout signal."""
        return any(turnout.operation != "power" for turnout in control.route.turnouts_taken)

    def _is_approached(self, lock: RouteLock) -> bool:
        """Whether a train or a shunt is within the approach that the locking table gives."""
        state, analysis = self._state, self._wiring.analysis
        locked = lock.control.locked if lock.control else None
        if locked is None or locked.approach is None:
            return True
        if not state.occupied:
            return False
        place, length = place_of(locked.signal), from_feet(locked.approach.length_ft)
        legs = approach_to(analysis.network.graph, place, length, state.world.reversed).legs
        names = {circuit.name for circuit in analysis.circuits.along(legs)}
        if not names.isdisjoint(state.shunted):
            return True
        extents = leg_extents(legs)
        bodies = state.world.bodies
        return any(overlap(extents, body.extents_at(state.world.now_s)) for body in bodies)

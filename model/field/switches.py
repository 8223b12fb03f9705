"""Power switches, hand switches, electric locks and movable bridges."""

from collections.abc import Callable
from functools import partial

from model.design import Id, Switch
from model.design.special_work import operation_of
from model.field.refused import Refused
from model.field.state import FieldState
from model.referee.referee import Referee
from model.referee.world import MovingBody

_RELEASE_FT = 250  # a train that stands this near an electric lock may unlock it


class SwitchLogic:
    """Moves, locks and fails the switches and devices of one Field.

    `on_moved` is called when points start to move, and again when they are proved.
    """

    def __init__(self, state: FieldState, referee: Referee, on_moved: Callable[[Id], None]) -> None:
        self._state, self._referee, self._on_moved = state, referee, on_moved
        self._wiring, self._world = state.wiring, state.world

    def lock_on(self, key: Id) -> str | None:
        """Return why a switch cannot be thrown, or None if it can."""
        if key in self._wiring.bridges:
            return self._lock_on_bridge(key)
        if key not in self._wiring.switches:
            return "it is left out of the analysis"
        return next(filter(None, map(self._lock_on_one, self._wiring.mates_of(key))), None)

    def throw(self, key: Id) -> None:
        """Start a switch toward its other position. An electric lock runs its time first."""
        state = self._state
        if why := "its lock is running time" if key in state.unlocking else self.lock_on(key):
            if key in self._wiring.bridges:
                raise Refused(f"{state.label(key)} cannot be opened: {why}.")
            raise Refused(f"Switch {state.label(key)} cannot be thrown: {why}.")
        if key in self._wiring.bridges:
            if key not in state.failed:
                self._referee.points_start(self._wiring.bridges[key])
            self.set_failed(key, key not in state.failed)
            return
        switch = self._wiring.switches[key]
        seconds = self._wiring.standard_of(switch).field.electric_lock_s
        if seconds and operation_of(switch) == "locked" and key not in self._world.reversed:
            state.unlocking.add(key)
            state.apparatus_changed(key)
            state.after(seconds, "electric-lock", key, partial(self._unlock, key))
        else:
            self.move(key)

    def move(self, key: Id) -> None:
        """Start a switch and its mates, with no regard to the locking."""
        state, world = self._state, self._world
        for switch in self._wiring.mates_of(key):
            self._referee.points_start(switch)
            world.reversed ^= {switch.id}
            world.open.add(switch.id)
            self._changed(switch.id)
            if operation_of(switch) == "power":
                seconds = self._wiring.standard_of(switch).field.switch_s
                state.after(seconds, "switch", switch.id, partial(self._arrive, switch.id))
            else:
                self._arrive(switch.id)

    def set_failed(self, key: Id, failed: bool) -> None:
        """Gap a switch's points, open a bridge or trip a detector, or put it right."""
        state, graph = self._state, self._wiring.rails.graph
        item = graph.switches.get(key) or graph.devices.get(key)
        if item is None:
            raise Refused(f"{state.label(key)} is no switch or device of the analysis.")
        if failed:
            state.failed.add(key)
            self._world.open.add(key)
        else:
            state.failed.discard(key)
            if not state.clock.is_running("switch", key):
                self._world.open.discard(key)
        self._referee.rail_changed(self._wiring.rails.extents_of(item))
        self._changed(key)

    def _lock_on_bridge(self, key: Id) -> str | None:
        state, circuits = self._state, self._wiring.detectors[key]
        if key in state.failed:
            return None  # it can always be closed
        if taken := circuits & state.occupied:
            return f"{min(taken)} is occupied"
        route_locks = (
            lock for lock in state.route_locks if not circuits.isdisjoint(lock.route_locked)
        )
        return next((lock.why for lock in route_locks), None)

    def _lock_on_one(self, switch: Switch) -> str | None:
        state, operation = self._state, operation_of(switch)
        circuits = self._wiring.detectors[switch.id]
        if operation == "power":
            if taken := circuits & state.occupied:
                return f"{min(taken)} is occupied"
            return next((lock.why for lock in state.route_locks if lock.locks(switch.id)), None)
        if body := self._world.body_on(self._wiring.rails.extents_of(switch)):
            return f"{body.name} stands on it"
        if operation == "hand":
            return None
        for lock in state.route_locks:
            # A train that has reached the switch may unlock it. One that is coming holds it.
            coming = lock.ahead[1:] if lock.stage == "train" else lock.ahead
            if lock.locks(switch.id) or (
                switch.id not in self._world.reversed and not circuits.isdisjoint(coming)
            ):
                return lock.why
        return self._train_coming_to(switch)

    def _train_coming_to(self, switch: Switch) -> str | None:
        now_s, circuits = self._world.now_s, self._wiring.detectors[switch.id]
        for body in self._world.bodies if circuits & self._state.occupied else ():
            if not isinstance(body, MovingBody) or (x := body.points_ahead(switch, now_s)) is None:
                continue
            if body.speed_at(now_s) or x - body.x_at(now_s) > _RELEASE_FT:
                return f"{body.name} is coming to it"
        return None

    def _unlock(self, key: Id) -> None:
        self._state.unlocking.discard(key)
        self._state.apparatus_changed(key)
        if self.lock_on(key) is None:
            self.move(key)

    def _arrive(self, key: Id) -> None:
        if key not in self._state.failed:
            self._world.open.discard(key)
            self._changed(key)

    def _changed(self, key: Id) -> None:
        self._state.apparatus_changed(key)
        self._on_moved(key)

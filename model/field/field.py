"""The actions and readings of a simulated railroad."""

import math
from collections.abc import Iterator, Set
from contextlib import contextmanager

from model.analysis.analysis import Analysis
from model.design import Id
from model.field.clock import Timer
from model.field.lamps import Lamp
from model.field.locking import LockingLogic
from model.field.refused import Refused
from model.field.requests import RouteRequests
from model.field.route_lock import RouteLock
from model.field.signals import Shown, SignalLogic, shown_at_rest
from model.field.state import FieldState
from model.field.switches import SwitchLogic
from model.field.trains import RunningTrain, TrainLogic
from model.field.wiring import Wiring
from model.referee.hazards import Hazard
from model.referee.path import Consist
from model.referee.referee import Referee
from model.referee.world import Body, World
from model.standards.lamps import DARK, color_of, units_of
from model.track.paths import Leg, Place
from model.units import Direction

_SHORT_TIMERS = ("loss-of-shunt", "tumble-down", "electric-lock", "switch", "code", "shunt")


class Field:
    """A simulated railroad, worked as a dispatcher, a maintainer and train crews would work it.

    It starts at rest: switches normal, absolute signals at Stop, no trains and the clock at 0.

    An action takes no time. It raises `Refused`, and changes nothing, if the field does not allow
    it. What it starts may need the clock: call `settle` or `advance`, then read the result.
    Signals, switches and devices go by their ids, and circuits by their names.

    Only the first Field of an analysis is costly to make, so take a new one for each test.
    """

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.wiring = wiring = analysis.derived(Wiring)
        self._world = World(wiring.rails, lambda key: self._signals.shown(key).aspect)
        self._state = state = FieldState(wiring, self._world)
        self._referee = Referee(self._world)
        self._signals: SignalLogic = SignalLogic(state, analysis.derived(shown_at_rest))
        self._switches = SwitchLogic(state, self._referee, self._points_moved)
        self._locking = LockingLogic(state, self._switches)
        self._requests = RouteRequests(state, self._locking)
        self._trains = TrainLogic(state, self._locking, self._signals, self._referee)
        self._trains_put = 0
        self._cars: list[Leg] = []
        self.change_count = 0  # it grows whenever some signal changes

    # The dispatcher

    def request(self, entrance: Id, exit_: Id) -> None:
        """Line the way from an absolute signal to an exit: a signal beyond it, or a track's end.

        An end goes by the id of its track. Each absolute signal on the way is cleared.
        """
        with self._acting():
            self._requests.line_between(entrance, exit_)

    def request_route(self, signal: Id, name: str) -> None:
        """Line one route of an absolute signal, by its name in the chart."""
        with self._acting():
            self._requests.line_named(signal, name)

    def clear(self, signal: Id) -> None:
        """Clear an absolute signal over the switches as they lie."""
        with self._acting():
            self._requests.line_as_switches_lie(signal)

    def cancel(self, signal: Id) -> None:
        """Put an absolute signal to Stop. A train in its approach starts the time locking."""
        with self._acting():
            self._requests.cancel(signal)

    def throw(self, switch: Id) -> None:
        """Throw a turnout, a derail or movable frogs with its mates, or open or close a bridge."""
        with self._acting():
            self._switches.throw(switch)

    def hold_beyond(self, track: Id, direction: Direction, at_stop: bool = True) -> None:
        """Put the undrawn signal beyond an open track end to Stop, or back to Clear."""
        with self._acting():
            ends = self._world.stopped_ends
            (ends.add if at_stop else ends.discard)((track, direction))
            self._state.apparatus_changed(track)
            for train in self.trains:
                self._trains.schedule_update(train)

    # The maintainer

    def shunt(self, circuit: str, on: bool = True) -> None:
        """Put a test shunt on a track circuit, or take it off. The referee sees no car there."""
        if on != (self._circuit(circuit) in self._state.shunted):
            with self._acting():
                self._state.shunted ^= {circuit}
                (self._locking.wheels_enter if on else self._locking.wheels_leave)([circuit])

    def lose_shunt(self, circuit: str, seconds: float) -> None:
        """Let a circuit read clear for a time, whatever is in it."""
        with self._acting():
            self._locking.lose_shunt(self._circuit(circuit), seconds)

    def fail_lamp(self, signal: Id, unit: int, color: str | None = None) -> None:
        """Fail a lamp of a unit (1 is the top): that of this color, or else the one that is lit."""
        if signal not in self.wiring.signals:
            raise Refused(f"{self._state.label(signal)} takes no part in the chart.")
        if color is None:
            units = units_of(self.shown(signal).lamps)
            if not 1 <= unit <= len(units) or units[unit - 1] in (DARK, ""):
                raise Refused(f"{self._state.label(signal)} has no lamp lit in unit {unit}.")
            color = color_of(units[unit - 1])
        with self._acting():
            self._state.failed_lamps.add((signal, unit, color))
            self._state.dirty_signals[signal] = None

    def repair_lamps(self, signal: Id, unit: int) -> None:
        """Repair every failed lamp of a unit."""
        with self._acting():
            for lamp in [lamp for lamp in self.failed_lamps if lamp[:2] == (signal, unit)]:
                self._state.failed_lamps.remove(lamp)
                self._state.dirty_signals[signal] = None

    def fail(self, apparatus: Id, failed: bool = True) -> None:
        """Leave a switch out of correspondence, open a bridge or trip a detector; or restore it."""
        with self._acting():
            self._switches.set_failed(apparatus, failed)

    # Trains

    def put_train(self, head: Place, consist: Consist, at_speed: bool = False) -> RunningTrain:
        """Put a train on a track, and return it.

        It is shortened to fit the track behind it, as far as the first switch. It starts from rest,
        or with `at_speed` as fast as the timetable and the signal ahead allow.
        """
        track = self.wiring.rails.graph.tracks.get(head.path)
        if track is None or not track.start <= head.position <= track.end:
            raise Refused("A train must be put on a track, clear of the turnouts.")
        with self._acting():
            name = f"train {self._trains_put + 1}"
            train = self._trains.put(name, head, consist, at_speed=at_speed)
            self._trains_put += 1
        return train

    def depart(self, head: Place, consist: Consist) -> None:
        """Start a train from a bumper. Its crew has had no warning of the first signal."""
        train = self.put_train(head, consist)
        with self._acting():
            train.crew.run_unwarned()
            self._trains.schedule_update(train)

    def remove_train(self, name: str) -> None:
        for train in [train for train in self.trains if train.name == name]:
            with self._acting():
                self._trains.remove(train)

    def put_car(self, rail: Leg) -> None:
        """Leave a standing car on this rail. It shunts the circuits under it."""
        with self._acting():
            self._cars.append(rail)
            self._world.bodies.append(car := Body("a car", [(rail.path, *rail.span)]))
            self._referee.rail_changed(car.swept)
            self._locking.wheels_enter(c.name for c in self.analysis.circuits.along([rail]))
            for train in self.trains:
                self._trains.schedule_update(train)

    # The clock

    @property
    def now_s(self) -> float:
        """The simulated time, in seconds from the start."""
        return self._world.now_s

    @property
    def next_event_s(self) -> float:
        """When something next happens by itself; infinite if nothing will."""
        return self._state.clock.next_due_s()

    def advance(self, seconds: float) -> None:
        """Run the clock for so many seconds, firing each timer that falls due."""
        self.advance_to(self.now_s + seconds)

    def advance_to(self, time_s: float) -> None:
        """Run the clock up to a time, firing each timer that falls due."""
        clock = self._state.clock
        while (due_s := clock.next_due_s()) <= time_s and due_s < math.inf:
            self._pass_time(due_s)
            clock.fire_next()
            self._update_and_judge()
        if time_s < math.inf:
            self._pass_time(time_s)

    def settle(self) -> None:
        """Let switches, codes and the short timers finish. Time locking may still be running."""
        for _ in range(300):  # moving trains could keep it up for ever
            due = [timer.due_s for timer in self.timers() if timer.kind in _SHORT_TIMERS]
            if not due:
                return
            self.advance_to(max(due))

    def run_time(self) -> None:
        """Let all time locking run out, and settle."""
        due = (timer.due_s for timer in self.timers() if timer.kind == "time-locking")
        self.advance_to(max(due, default=self.now_s))
        self.settle()

    # Readings

    def shown(self, signal: Id) -> Shown:
        """Return a signal's lamps, their aspect, its chart line and the code that it sends."""
        return self._signals.shown(signal)

    def is_lit(self, signal: Id) -> bool:
        """Whether approach lighting has a signal's lamps on. Without it they always are."""
        return self._signals.is_lit(signal)

    def code_received(self, signal: Id) -> str:
        """Return the vital code that a signal receives, or blank for none."""
        return self._signals.code_received(signal)

    def other_codes(self, signal: Id) -> list[str]:
        """Return the tumble-down, occupancy and maintenance codes that a signal receives."""
        return [code for code in self._signals.other_codes(signal) if code]

    def lock_on(self, switch: Id) -> str | None:
        """Return why a switch cannot be thrown, or None if it can."""
        return self._switches.lock_on(switch)

    def timers(self) -> list[Timer]:
        """Return the timers that are running."""
        return [timer for timer in self._state.clock.timers() if timer.kind != "train"]

    @property
    def route_locks(self) -> list[RouteLock]:
        """The routes that are locked, wholly or in part."""
        return self._state.route_locks

    @property
    def cleared(self) -> set[Id]:
        """The absolute signals that are requested, whether or not they have cleared yet."""
        return {key for key, lock in self._state.requests.items() if lock.stage != "time"}

    @property
    def in_time(self) -> set[Id]:
        """The signals whose time locking is running."""
        return {key for key, lock in self._state.requests.items() if lock.stage == "time"}

    @property
    def occupied(self) -> Set[str]:
        """The circuits that read occupied, or whose loss-of-shunt time is running."""
        return self._state.occupied

    @property
    def shunted(self) -> Set[str]:
        """The circuits that have a test shunt."""
        return self._state.shunted

    @property
    def reversed(self) -> Set[Id]:
        """The switches that lie reversed, or are on their way there."""
        return self._world.reversed

    @property
    def out_of_position(self) -> Set[Id]:
        """The switches that are moving or have failed, and the devices that are open or tripped."""
        return self._world.open

    @property
    def failed(self) -> Set[Id]:
        """The switches and devices that `fail` has failed, and the bridges that are open."""
        return self._state.failed

    @property
    def failed_lamps(self) -> Set[Lamp]:
        return self._state.failed_lamps

    @property
    def trains(self) -> list[RunningTrain]:
        return self._trains.trains

    @property
    def cars(self) -> list[Leg]:
        """The rail under each car that has been left."""
        return self._cars

    @property
    def hazards(self) -> list[Hazard]:
        """The hazards that the referee has found so far."""
        return self._referee.hazards

    def judge_every_signal(self) -> None:
        """Have the referee judge each aspect as it stands. Otherwise it judges only changes."""
        with self._acting():
            for key in self.wiring.signals:
                self._referee.signal_changed(key, None)

    @contextmanager
    def _acting(self) -> Iterator[None]:
        yield
        self._update_and_judge()

    def _update_and_judge(self) -> None:
        """Update the signals after an action or a timer, and have the referee judge them."""
        if self._state.dirty_signals and (before := self._signals.update()):
            self.change_count += 1
            changed: dict[Id, object] = {}
            for key, old in before.items():
                if self.shown(key).aspect is not old.aspect:
                    changed[key] = None
                    self._referee.signal_changed(key, old.aspect)
            self._trains.signals_changed(changed)
        self._referee.judge()

    def _pass_time(self, time_s: float) -> None:
        if time_s > self._world.now_s:
            self._referee.time_passes(time_s)
            self._world.now_s = time_s

    def _points_moved(self, key: Id) -> None:
        self._trains.points_moved(key)
        self._locking.clear_lined_routes()

    def _circuit(self, name: str) -> str:
        if name not in self.wiring.circuits:
            raise Refused(f"There is no track circuit named {name}.")
        return name

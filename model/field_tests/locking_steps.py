"""The tests of conflicting routes, and of the five kinds of locking in 49 CFR 236.377 to .381."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

from model.analysis.results import ChartLine, TrackCircuit
from model.design import Id, Signal, Switch, Turnout
from model.design.special_work import operation_of
from model.field_tests.set_ups import SetUps
from model.field_tests.steps import FieldStep, Instructions, StepKind
from model.grouping import grouped
from model.locking import LockedRoute
from model.locking.rows import DesignLocking
from model.track.graph import lever_of
from model.track.paths import Leg, place_of
from model.track.walks import approach_to
from model.units import from_feet
from model.wording import listed

_LEAST_LOSS_OF_SHUNT_S = 5  # 49 CFR 236.309


def locking_steps(set_ups: SetUps, lines: Sequence[ChartLine]) -> Iterator[FieldStep]:
    """Yield the steps for one signal, given a line of each of its routes."""
    routes = [
        _RouteTests(set_ups, line, set_ups.locking.by_route[line.route])
        for line in lines
        if line.route in set_ups.locking.by_route
    ]
    for route in routes:
        yield from route.conflicts()
        yield from route.switch_locking()
        yield from route.route_locking()
        yield from route.indication_locking()
        yield from route.traffic_locking()
    # The approach and the timer are the signal's, so one route tests them.
    if first := min(routes, key=lambda route: not route.powered, default=None):
        yield from first.approach_locking()
        yield from first.time_locking()


def number_from(locking: DesignLocking, own: LockedRoute, other: LockedRoute) -> str:
    """Return another route's number, with its control point if that is not the same."""
    plant, number = locking.places[other]
    return str(number) if plant is locking.places[own][0] else f"{plant.name} {number}"


class _RouteTests:
    def __init__(self, set_ups: SetUps, line: ChartLine, locked: LockedRoute) -> None:
        self._set_ups, self._tester, self._locked = set_ups, set_ups.tester, locked
        self._signal, self._line = locked.signal, line
        self._plant = set_ups.locking.places[locked][0]
        self._cleared = (*set_ups.of_line(line), self._tester.shows(line))
        self._stop = self._tester.at_stop(self._signal)
        self._name = partial(set_ups.short_name, signal=self._signal)
        switches = [lie.switch for lie in set_ups.lies[locked.route]]
        self.powered = [switch for switch in switches if operation_of(switch) == "power"]

    def _step(
        self,
        kind: StepKind,
        brief: str,
        action: Instructions,
        expected: Instructions,
        set_up: Instructions | None = None,
        *,
        follows: bool = False,
        base: Instructions = (),
        against: LockedRoute | None = None,
    ) -> FieldStep:
        set_up = () if follows else self._cleared if set_up is None else set_up
        own = (kind, self._signal, self._locked.route, brief, set_up, action, expected)
        return FieldStep(*own, follows, base or self._cleared, against.route if against else None)

    def conflicts(self) -> Iterator[FieldStep]:
        for other in self._locked.conflicts:
            action = (self._tester.try_route(other.route),)
            expected = (self._tester.is_barred(other.route), self._cleared[-1])
            number = number_from(self._set_ups.locking, self._locked, other)
            yield self._step("conflict", number, action, expected, against=other)

    def switch_locking(self) -> Iterator[FieldStep]:
        """With the signal cleared, no power switch moves and no electric lock releases."""
        locked, tester, analysis = self._locked, self._tester, self._set_ups.analysis
        beyond = (analysis.network.turnouts[k] for each in locked.reach for k in each.turnouts)
        on_route = (lie.switch for lie in self._set_ups.lies[locked.route])
        held = [
            switch
            for switch in dict.fromkeys((*on_route, *beyond))
            if switch in self.powered or operation_of(switch) == "locked"
        ]
        if held:
            expected = (*map(tester.is_locked, held), self._cleared[-1])
            brief = f"Cleared: {listed(switch.name for switch in held)} locked"
            yield self._step("route-locking", brief, (*map(tester.try_switch, held),), expected)

    def route_locking(self) -> Iterator[FieldStep]:
        """Shunts run through the interlocking as a train would, and free the switches behind."""
        locked, tester = self._locked, self._tester
        if not (self.powered and locked.inside):
            return
        last_held = self._last_circuits_held()

        def switches(index: int) -> tuple[str, Instructions]:
            held = [each for each in self.powered if last_held[each.id] >= index]
            freed = [each for each in self.powered if last_held[each.id] == index - 1]
            groups = ((held, "locked"), (freed, "free"))
            said = (f"{listed(s.name for s in each)} {state}" for each, state in groups if each)
            sights = (tester.is_locked(each, each in held) for each in (*held, *freed))
            return "; ".join(said), tuple(sights)

        first, (said, held) = locked.circuits[0], switches(0)
        entered = (*self._cleared, tester.shunt(first))
        seconds = max((self._plant.loss_of_shunt_s or _LEAST_LOSS_OF_SHUNT_S) - 1, 1)
        brief = f"{self._name(first)} lifted {seconds:g} s: {said}"
        yield self._step("route-locking", brief, (tester.lift_for(first, seconds),), held, entered)
        brief = f"{self._name(first)}: {said}"
        yield self._step("route-locking", brief, entered[-1:], (self._stop, *held))
        for index in range(1, locked.inside + 1):
            said, expected = switches(index)
            # Where more circuits than two must be occupied together, the signal is still in time.
            if not expected or len(locked.released_by) > 2:
                return
            behind, onto = locked.circuits[index - 1], locked.circuits[index : index + 1]
            action = (*map(tester.shunt, onto), tester.lift(behind))
            brief = f"{self._name(onto[0]) if onto else 'Lifted'}: {said}"
            yield self._step("route-locking", brief, action, expected, follows=True)

    def _last_circuits_held(self) -> dict[Id, int]:
        """Return, for each power switch, the last circuit in which a train holds its lever."""
        locked = self._locked
        own = {switch.id: locked.circuits.index(circuit) for switch, circuit in locked.releases}
        found: dict[Id, int] = {}
        for mates in grouped(self.powered, lever_of).values():
            last = max(own.get(switch.id, locked.inside - 1) for switch in mates)
            found |= {switch.id: last for switch in mates}
        return found

    def indication_locking(self) -> Iterator[FieldStep]:
        """The signal waits for each power switch to be proved."""
        tester = self._tester
        for lie in self._set_ups.lies[self._locked.route]:
            if lie.switch in self.powered:
                set_up, request = self._cleared[:-2], self._cleared[-2]
                action: Instructions = (tester.disturb(lie.switch), request)
                brief = f"{lie.text} out: Stop"
                yield self._step("indication-locking", brief, action, (self._stop,), set_up)
                action, shown = (tester.restore(lie.switch),), self._cleared[-1:]
                brief = f"{lie.text} back: clears"
                yield self._step("indication-locking", brief, action, shown, follows=True)

    def traffic_locking(self) -> Iterator[FieldStep]:
        """The opposing signals stay at Stop until a train has run through to the next plant."""
        locked, tester, analysis = self._locked, self._tester, self._set_ups.analysis
        block = locked.reach[locked.inside :]
        if not block or not self._is_first_into(block):
            return
        for signal in self._opposing_automatics():
            brief = f"{analysis.design.label(signal)} tumbles down"
            lining, stop = self._set_ups.lining[locked.route], (tester.at_stop(signal),)
            yield self._step("traffic-locking", brief, lining[-1:], stop, lining[:-1], base=lining)
        opposing = [
            other
            for other in locked.conflicts
            if self._set_ups.locking.places[other][0] is not self._plant
            and _opposes(other.reach_legs, locked.reach_legs)
            and self._set_ups.simplest(other.route)
        ]
        if opposing:
            yield from self._run_toward(min(opposing, key=self._effort))

    def _effort(self, other: LockedRoute) -> tuple[int, int]:
        return len(self._set_ups.lining[other.route]), len(other.route.reversed_turnouts)

    def _run_toward(self, other: LockedRoute) -> Iterator[FieldStep]:
        """Yield a step for each circuit of the block, as far as the opposing signal."""
        locked, tester = self._locked, self._tester
        shared = (n for n, circuit in enumerate(locked.reach, 1) if circuit in other.reach)
        end = max(shared)
        block = locked.reach[locked.inside : end]
        number = f"[{number_from(self._set_ups.locking, locked, other)}]"
        lining = self._set_ups.lining[locked.route]
        step = partial(self._step, "traffic-locking", base=lining, against=other)
        barred = (tester.is_barred(other.route),)
        request = (tester.try_route(other.route),)
        moves: list[Instructions] = [(tester.shunt(locked.reach[0]),)]
        moves += [(tester.shunt(onto), tester.lift(last)) for last, onto in pairwise(locked.reach)]
        into_block = tuple(each for move in moves[: locked.inside] for each in move)
        set_up = lining + into_block
        for index, circuit in enumerate(block):
            action: Instructions = moves[locked.inside + index] + request
            brief = f"{self._name(circuit)}: {number} refused"
            yield step(brief, action, barred, set_up, follows=index > 0)
        if block and len(locked.released_by) <= 2 and end == len(locked.reach):
            action = (tester.lift(block[-1]), *self._set_ups.lining[other.route])
            brief, clears = f"Lifted: {number} clears", (tester.is_cleared(other.route),)
            yield step(brief, action, clears, follows=True)

    def _is_first_into(self, block: tuple[TrackCircuit, ...]) -> bool:
        """Whether this is the route that tests a block: the straightest that leads into it."""
        alike = (
            each
            for each in self._plant.routes
            if each.reach[each.inside :] == block and self._set_ups.simplest(each.route)
        )
        return self._locked is min(
            alike, key=lambda each: (each.route.restricting, len(each.route.reversed_turnouts))
        )

    def _opposing_automatics(self) -> list[Signal]:
        legs, by_circuit = self._locked.reach_legs, self._set_ups.automatic_routes
        routes = (route for circuit in self._locked.reach for route in by_circuit.get(circuit, ()))
        return list(dict.fromkeys(r.signal for r in routes if _opposes(r.legs, legs)))

    def approach_locking(self) -> Iterator[FieldStep]:
        if self._locked.approach is None:
            return
        tester, cancel = self._tester, (self._tester.cancel(self._signal),)
        brief = "None: no time"
        yield self._step("approach-locking", brief, cancel, self._after_cancel(held=False))
        for circuit, turnouts in self._approach_circuits().items():
            set_up = (*map(tester.reverse, turnouts), *self._cleared, tester.shunt(circuit))
            lies = [self._set_ups.analysis.design.label(turnout) for turnout in turnouts]
            brief = self._name(circuit) + (f", with {listed(lies)} reversed" if lies else "")
            expected = self._after_cancel(held=True)
            yield self._step("approach-locking", brief, cancel, expected, set_up)

    def _approach_circuits(self) -> dict[TrackCircuit, tuple[Turnout, ...]]:
        """Return each circuit of the approach, with the turnouts to reverse for a train in it."""
        analysis, approach = self._set_ups.analysis, self._locked.approach
        assert approach is not None
        place, length = place_of(self._signal), from_feet(approach.length_ft)
        found: dict[TrackCircuit, tuple[Turnout, ...]] = dict.fromkeys(approach.circuits, ())
        ways: list[tuple[Turnout, ...]] = [()]
        tried = set()
        for way in ways:
            path = approach_to(analysis.network.graph, place, length, {t.id for t in way})
            found = dict.fromkeys(analysis.circuits.along(path.legs), way) | found
            for point in path.branches:
                if point.turnout.operation == "power" and point not in tried:
                    tried.add(point)
                    ways.append((*way, point.turnout))
        wanted = (*approach.circuits[::-1], *approach.branch_circuits)
        # Round a short loop, the approach takes in the route itself, where a shunt is a train.
        return {each: found.get(each, ()) for each in wanted if each not in self._locked.circuits}

    def time_locking(self) -> Iterator[FieldStep]:
        locked, tester, approach = self._locked, self._tester, self._locked.approach
        behind = [c for c in (approach.circuits if approach else ()) if c not in locked.circuits]
        if approach and not behind:
            return
        set_up = self._cleared + tuple(map(tester.shunt, behind[-1:]))
        step = partial(self._step, "time-locking", base=set_up)
        cancel = (tester.cancel(self._signal),)
        seconds = self._plant.time_locking_s
        interval = "Interval NOT ENTERED" if seconds is None else f"Interval {seconds:g} s"
        if seconds is None and approach:
            seconds = approach.running_s
            interval += f" (running time {math.ceil(seconds)} s)"
        timed = tester.times_out(self._signal, seconds or 0, interval)
        expected = (*self._after_cancel(held=True), timed, *self._witness(held=False))
        brief = f"{interval}. Measured:______s"
        yield step(brief, cancel, expected, set_up)
        if seconds and len(locked.released_by) > 1:
            action = tuple(map(tester.shunt, locked.released_by))
            brief = f"{' + '.join(map(self._name, locked.released_by))} shunted: time ends"
            expected = (tester.runs_time(self._signal, False),)
            yield step(brief, action, expected, set_up + cancel)

    def _after_cancel(self, *, held: bool) -> Instructions:
        return self._stop, self._tester.runs_time(self._signal, held), *self._witness(held=held)

    def _witness(self, *, held: bool) -> Instructions:
        switches: list[Switch] = self.powered[:1]
        return tuple(self._tester.is_locked(switch, held) for switch in switches)


def _opposes(legs: Sequence[Leg], others: Sequence[Leg]) -> bool:
    return any(a.overlaps(b) and a.direction is not b.direction for a in legs for b in others)

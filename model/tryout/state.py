"""The state of a try-out, and the actions that lead from one to the next."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from model.analysis.analysis import Analysis
from model.analysis.results import TrackCircuit
from model.design import Id, Signal
from model.locking import LockedRoute, locking_of
from model.standards.lamps import DARK, color_of, units_of
from model.track.paths import place_of
from model.track.walks import approach_to
from model.tryout.display import Display, is_lined, obstruction
from model.tryout.holds import Hold
from model.tryout.lamps import Lamp, Shown
from model.units import from_feet


class Refused(Exception):
    """The locking does not allow an action. The message says why."""


@dataclass(frozen=True)
class TryOut:
    """It has no clock: loss-of-shunt time runs at once, and time locking runs on `run_time`."""

    analysis: Analysis
    occupied: frozenset[str] = frozenset()  # circuits, by name
    reversed: frozenset[Id] = frozenset()
    failed: frozenset[Lamp] = frozenset()
    holds: tuple[Hold, ...] = ()

    @staticmethod
    def start(analysis: Analysis) -> "TryOut":
        """Switches normal, absolute signals at Stop, and no trains."""
        return TryOut(analysis)

    @cached_property
    def shown(self) -> dict[Id, Shown]:
        return Display(self.analysis, self.occupied, self.reversed, self.holds, self.failed).shown()

    @property
    def cleared(self) -> frozenset[Id]:
        return frozenset(hold.locked.signal.id for hold in self.holds if hold.stage == "cleared")

    @property
    def in_time(self) -> frozenset[Id]:
        return frozenset(hold.locked.signal.id for hold in self.holds if hold.stage == "time")

    def toggle_occupied(self, circuit: str) -> "TryOut":
        if circuit not in self.analysis.derived(_circuits_by_name):
            raise Refused(f"There is no track circuit named {circuit}.")
        occupied = self.occupied ^ {circuit}
        entered = circuit if circuit in occupied else None
        return replace(self, occupied=occupied, holds=_settled(self.holds, occupied, entered))

    def lock_on(self, turnout_id: Id) -> str | None:
        """Why the switch cannot be thrown; None if it can."""
        turnout = self.analysis.network.turnouts.get(turnout_id)
        if turnout is None:
            return "it is left out of the analysis"
        circuits = self.analysis.derived(_circuits_by_turnout).get(turnout_id, [])
        if turnout.operation == "power":
            for circuit in circuits:
                if circuit.name in self.occupied:
                    return f"{circuit.name} is occupied"
            return next((hold.why for hold in self.holds if hold.locks(turnout_id)), None)
        if turnout.operation == "locked" and turnout_id not in self.reversed:
            # A train that has reached the switch may unlock it; one that is coming holds it.
            for hold in self.holds:
                coming = hold.ahead[1:] if hold.stage == "train" else hold.ahead
                if any(circuit in coming for circuit in circuits):
                    return hold.why
        return None

    def throw(self, turnout_id: Id) -> "TryOut":
        if why := self.lock_on(turnout_id):
            raise Refused(f"Switch {self._label(turnout_id)} cannot be thrown: {why}.")
        return replace(self, reversed=self.reversed ^ {turnout_id})

    def toggle_signal(self, signal_id: Id) -> "TryOut":
        return self.cancel(signal_id) if signal_id in self.cleared else self.clear(signal_id)

    def clear(self, signal_id: Id) -> "TryOut":
        """Over the switches as they lie. Into an occupied block it takes a Restricting route."""
        self._check_absolute(signal_id)
        if signal_id in self.cleared:
            return self
        locking = self.analysis.derived(locking_of)
        why = "the switches are lined for none of its routes"
        for route in self.analysis.routes.of(signal_id):
            if is_lined(route, self.reversed):
                locked = locking.by_route[route]
                bar = self._bar_to(locked)
                if bar is None:
                    return replace(self, holds=(*self.holds, Hold(locked)))
                why = bar
        raise Refused(f"{self._label(signal_id)} cannot clear: {why}.")

    def cancel(self, signal_id: Id) -> "TryOut":
        """With a train in the approach, the route stays locked until time has run."""
        self._check_absolute(signal_id)
        holds = []
        for hold in self.holds:
            if hold.stage != "cleared" or hold.locked.signal.id != signal_id:
                holds.append(hold)
            elif self._is_approached(hold.locked):
                holds.append(replace(hold, stage="time"))
        return replace(self, holds=tuple(holds))

    def run_time(self) -> "TryOut":
        """Time locking ends, and whatever stands on a route goes on holding it."""
        holds = (replace(h, stage="train") if h.stage == "time" else h for h in self.holds)
        return replace(self, holds=_settled(holds, self.occupied))

    def toggle_lamp(self, signal_id: Id, unit: int) -> "TryOut":
        """Repair the unit (1 is the top) if a lamp of it is out; else fail the one that is lit."""
        out = {lamp for lamp in self.failed if lamp[:2] == (signal_id, unit)}
        if out:
            return replace(self, failed=self.failed - out)
        shown = self.shown.get(signal_id)
        units = units_of(shown.lamps) if shown and shown.lamps else []
        if not 1 <= unit <= len(units) or units[unit - 1] == DARK:
            raise Refused(f"{self._label(signal_id)} has no lamp lit in unit {unit}.")
        return replace(self, failed=self.failed | {(signal_id, unit, color_of(units[unit - 1]))})

    def carried_to(self, analysis: Analysis) -> "TryOut":
        """The same trains, switches and lamps after an edit, with each signal cleared anew."""
        if analysis is self.analysis:
            return self
        network = analysis.network
        carried = TryOut(
            analysis,
            occupied=self.occupied.intersection(analysis.derived(_circuits_by_name)),
            reversed=self.reversed.intersection(network.turnouts),
            failed=frozenset(lamp for lamp in self.failed if lamp[0] in network.signals),
        )
        for hold in self.holds:
            if hold.stage == "cleared":
                try:
                    carried = carried.clear(hold.locked.signal.id)
                except Refused:
                    continue
        return carried

    def _bar_to(self, locked: LockedRoute) -> str | None:
        for hold in self.holds:
            if hold.bars(locked):
                return hold.why
        return obstruction(locked, self.occupied, self.reversed)

    def _is_approached(self, locked: LockedRoute) -> bool:
        if locked.approach is None:
            return True
        graph, length = self.analysis.network.graph, from_feet(locked.approach.length_ft)
        trace = approach_to(graph, place_of(locked.signal), length, self.reversed)
        return any(c.name in self.occupied for c in self.analysis.circuits.along(trace.legs))

    def _check_absolute(self, signal_id: Id) -> None:
        signal: Signal | None = self.analysis.network.signals.get(signal_id)
        if signal is None:
            raise Refused(f"{self._label(signal_id)} takes no part in the chart.")
        if signal.kind != "absolute":
            label = self.analysis.design.label(signal)
            raise Refused(f"{label} is automatic: it follows the track and the signals ahead.")

    def _label(self, item_id: Id) -> str:
        item = self.analysis.design.by_id.get(item_id)
        return self.analysis.design.label(item) if item else item_id


def _settled(
    holds: Iterable[Hold], occupied: frozenset[str], entered: str | None = None
) -> tuple[Hold, ...]:
    after = (hold.after(occupied, entered) for hold in holds)
    return tuple(dict.fromkeys(hold for hold in after if hold is not None))


def _circuits_by_name(analysis: Analysis) -> dict[str, TrackCircuit]:
    return {circuit.name: circuit for circuit in analysis.circuits}


def _circuits_by_turnout(analysis: Analysis) -> dict[Id, list[TrackCircuit]]:
    found: dict[Id, list[TrackCircuit]] = {}
    for circuit in analysis.circuits:
        for turnout in circuit.turnouts:
            found.setdefault(turnout, []).append(circuit)
    return found

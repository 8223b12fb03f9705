"""Chooses the routes that a dispatcher's request stands for."""

from model.design import Id
from model.field.locking import LockingLogic
from model.field.refused import Refused
from model.field.state import FieldState
from model.field.wiring import RouteControl


class RouteRequests:
    """Passes each request to the locking, or raises Refused with the reason."""

    def __init__(self, state: FieldState, locking: LockingLogic) -> None:
        self._state, self._wiring, self._locking = state, state.wiring, locking

    def line_between(self, entrance: Id, exit_: Id) -> None:
        """Line a route for each absolute signal on the straightest way to an exit."""
        self._routes_of(entrance)
        if not (routes := self._wiring.way_between(entrance, exit_)):
            label = self._state.label
            raise Refused(f"No route leads from {label(entrance)} to {label(exit_)}.")
        chosen = [self._available(each) for each in routes if each[0].locked is not None]
        for control in chosen:
            if control is not None and self._locking.why_refused(control) is None:
                self._locking.line(control)

    def line_named(self, signal: Id, name: str) -> None:
        """Line the signal's route that has this name in the chart."""
        named = [each for each in self._routes_of(signal) if each.route.name == name]
        self._line(signal, named, f"it has no route named {name}")

    def line_as_switches_lie(self, signal: Id) -> None:
        """Line the signal's route that needs none of its switches moved."""
        thrown = self._state.world.reversed
        lined = [
            each
            for each in self._routes_of(signal)
            if all((use.switch.id in thrown) == use.reversed for use in each.route.switches)
        ]
        self._line(signal, lined, "the switches are lined for none of its routes")

    def cancel(self, signal: Id) -> None:
        """Put an absolute signal to Stop."""
        self._routes_of(signal)
        self._locking.cancel(signal)

    def _routes_of(self, signal: Id) -> list[RouteControl]:
        control = self._wiring.signals.get(signal)
        if control is None:
            raise Refused(f"{self._state.label(signal)} takes no part in the chart.")
        if control.signal.kind != "absolute":
            label = self._state.label(signal)
            raise Refused(f"{label} is automatic: it follows the track and the signals ahead.")
        return control.routes

    def _line(self, signal: Id, routes: list[RouteControl], why_none: str) -> None:
        if not routes:
            raise Refused(f"{self._state.label(signal)} cannot clear: {why_none}.")
        if (control := self._available(routes)) is not None:
            self._locking.line(control)

    def _available(self, routes: list[RouteControl]) -> RouteControl | None:
        """Return the first of a signal's routes that can be lined, or None if one already is."""
        signal = routes[0].route.signal.id
        lock = self._state.requests.get(signal)
        if lock is not None and lock.stage != "time" and lock.control in routes:
            return None
        reasons = []
        for control in routes:
            reasons.append(self._locking.why_refused(control))
            if reasons[-1] is None:
                return control
        raise Refused(f"{self._state.label(signal)} cannot clear: {reasons[0]}.")

"""What differs in what the routes of two designs lock and prove."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeAlias

from model.analysis.analysis import Analysis
from model.analysis.results import Route, TrackCircuit
from model.design import Id
from model.locking import LockedRoute, locking_of
from model.locking.protection import protection_of
from model.locking.rows import SwitchPosition
from model.locking.table_text import fouling_text
from model.review.changes import LockingChange, before_and_after, kind_of_change
from model.review.matching import Matching
from model.wording import ft

# Under each heading, the words for each entry, by a key that a mere new name does not change.
_Entries: TypeAlias = dict[str, dict[Hashable, str]]

_PROTECTION = ("switches", "also clear", "also locked", "devices")


def locking_changes(old: Analysis, new: Analysis, matching: Matching) -> Iterator[LockingChange]:
    """Yield a change for each route that is new, is gone, or locks or proves something else.

    A plain automatic block that comes or goes is left to the chart.
    """
    names = {_circuit_key(circuit, str): circuit.name for circuit in new.circuits}
    renamed = {c: names.get(_circuit_key(c, matching.new_id), c.name) for c in old.circuits}
    before = _ComparedRoutes(old, matching.new_id, renamed.__getitem__)
    after = _ComparedRoutes(new, str, lambda circuit: circuit.name)
    for key in after.routes | before.routes:
        was, now = before.routes.get(key), after.routes.get(key)
        side, route = (after, now) if now else (before, was)
        assert route is not None
        entries = side.entries(route)
        if was and now:
            phrases = list(_differences(before.entries(was), entries))
        elif route.signal.kind == "absolute" or any(entries[name] for name in _PROTECTION):
            listed = ((name, entries[name].values()) for name in (*_PROTECTION, "circuits"))
            phrases = [f"{name} {', '.join(words)}" for name, words in listed if words]
        else:
            phrases = []
        if phrases:
            yield LockingChange(
                part="locking",
                kind=kind_of_change(was, now),
                label=f"signal {side.analysis.design.label(route.signal)}",
                detail=f"route {route.name}: {'; '.join(phrases)}",
                position=route.signal.position,
                old=was,
                new=now,
            )


def _circuit_key(circuit: TrackCircuit, new_id: Callable[[Id], Id]) -> Hashable:
    """Return a key for the rail that a circuit covers, which its name does not affect."""
    return frozenset((new_id(leg.path), leg.span) for leg in circuit.legs)


def _differences(was: _Entries, now: _Entries) -> Iterator[str]:
    """Yield words for each heading whose entries differ."""
    for name in now | was:
        before, after = was.get(name, {}), now.get(name, {})
        if before.keys() != after.keys():
            old_words = [after.get(key, words) for key, words in before.items()]
            phrases = before_and_after(old_words or ["none"], [*after.values()] or ["none"], ", ")
            yield f"{name} {phrases}"


class _ComparedRoutes:
    """The routes of one design, known by the ids and circuit names of the newer one."""

    def __init__(
        self,
        analysis: Analysis,
        new_id: Callable[[Id], Id],
        new_name: Callable[[TrackCircuit], str],
    ) -> None:
        self.analysis = analysis
        self._new_id, self._new_name = new_id, new_name
        self._locked = analysis.derived(locking_of).by_route
        self.routes = {self._key(route): route for route in analysis.routes}

    def entries(self, route: Route) -> _Entries:
        """Return all that the route locks and proves, by heading."""
        analysis, locked = self.analysis, self._locked.get(route)
        also_clear, also_locked = (
            (locked.fouling, locked.also_locked) if locked else protection_of(analysis, route)[:2]
        )
        entries: _Entries = {
            "switches": self._switch_positions(
                SwitchPosition(use.switch, use.reversed) for use in route.switches
            ),
            "circuits": self._circuits(analysis.circuits.along(route.legs)),
            "also clear": {
                (self._new_name(f.circuit), *self._switch_positions(f.when)): fouling_text(
                    f, f.circuit.name
                )
                for f in also_clear
            },
            "also locked": self._switch_positions(also_locked),
            "devices": {self._new_id(device.id): device.name for device in route.devices},
        }
        return entries | self._interlocking(locked) if locked else entries

    def _interlocking(self, locked: LockedRoute) -> _Entries:
        """Return the entries for the route's conflicts and approach locking."""
        entries: _Entries = {"conflicts": {self._key(c.route): c.label for c in locked.conflicts}}
        if (approach := locked.approach) is not None:
            length, first = ft(approach.length_ft), approach.first_restrictive
            entries["approach"] = {length: length}
            entries["first restrictive signal"] = {
                self._new_id(first.id): self.analysis.design.label(first)
            }
            circuits = (*approach.circuits, *approach.branch_circuits)
            entries["approach circuits"] = self._circuits(circuits)
        return entries

    def _key(self, route: Route) -> Hashable:
        """Return a key by which the same route is known in both designs."""
        turnouts = frozenset(map(self._new_id, route.reversed_turnouts))
        return self._new_id(route.signal.id), turnouts, route.added

    def _switch_positions(self, positions: Iterable[SwitchPosition]) -> dict[Hashable, str]:
        return {
            (self._new_id(position.switch.id), position.reversed): position.text
            for position in positions
        }

    def _circuits(self, circuits: Iterable[TrackCircuit]) -> dict[Hashable, str]:
        return {self._new_name(circuit): circuit.name for circuit in circuits}

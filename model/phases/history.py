"""What the phases do to each object."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from model.design import Design, Id, Item
from model.design.kinds import values_with
from model.design.phases import EXISTING, Phase
from model.phases.recording import recorded
from model.phases.work import objects_by_step, with_objects


class History(NamedTuple):
    """The phases that build, change and remove one object.

    `built` is `existing` for what was already there, and `removed` is blank if it stays.
    """

    built: str
    changed: tuple[str, ...]
    removed: str


class PhaseWork(NamedTuple):
    """The objects that the shown phase works on, and those that only other phases have."""

    own: frozenset[Id]  # what the phase shown builds or changes
    # Other phases' railroads, each with its objects that are elsewhere or nowhere in the one shown.
    others: list[tuple[Design, frozenset[Id]]]


def histories_of(design: Design, ids: Iterable[Id]) -> list[History]:
    """Return when each object is built, changed and removed."""
    steps = recorded(design).steps
    built = {item.id: step.name for step in steps for item in step.built}
    removed = {key: step.name for step in steps for key in step.removed}
    return [
        History(
            built.get(key, EXISTING),
            tuple(step.name for step in steps if key in step.changed),
            removed.get(key, ""),
        )
        for key in ids
    ]


def work_around(design: Design) -> PhaseWork:
    """Return the work of the phase that the design shows, and what only other phases have."""
    if design.staging is None:
        return PhaseWork(frozenset(), [])
    staging = recorded(design)
    states, done = objects_by_step(staging), staging.steps_done
    worked = {key for step in staging.steps for key in (*_worked(step), *step.removed)}
    seen = {_place(states[done][key]) for key in worked & states[done].keys()}
    others = []
    for state in states:
        places = {_place(state[key]): key for key in worked & state.keys()}
        if ids := frozenset(key for place, key in places.items() if place not in seen):
            others.append((with_objects(design, state.values()), ids))
        seen |= places.keys()
    shown = staging.steps[done - 1 if staging.shown and done else 0 : done]
    own = {key for step in shown for key in _worked(step)} & states[done].keys()
    return PhaseWork(frozenset(own), others)


def _worked(phase: Phase) -> set[Id]:
    """Return the ids of the objects that a phase builds or changes."""
    return {*(item.id for item in phase.built), *phase.changed}


def _place(item: Item) -> Hashable:
    """Return a key that differs between two versions of an object only if it has moved."""
    return item.id, *values_with(item, "position", "offset", "direction", "track")

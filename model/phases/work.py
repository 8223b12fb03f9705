"""A phase's work as the difference between two sets of objects."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from msgspec.structs import replace

from model.design import COLLECTIONS, Design, Id, Item, LibraryCell, ReferenceLine, Shape
from model.design.kinds import lines_of
from model.design.phases import Phase, Staging

Objects: TypeAlias = dict[Id, Item]

# Reference lines and a firm's cells are not construction work, so all phases share them.
PHASED = {
    kind: field for kind, field in COLLECTIONS.items() if kind not in (ReferenceLine, LibraryCell)
}


def objects_of(design: Design) -> Objects:
    """Return the design's objects of the kinds that a phase can build."""
    return {item.id: item for field in PHASED.values() for item in getattr(design, field)}


def with_objects(design: Design, objects: Iterable[Item]) -> Design:
    """Return the design with these objects in place of its own."""
    found: dict[str, list[Item]] = {field: [] for field in PHASED.values()}
    for item in objects:
        found[PHASED[type(item)]].append(item)
    fields: dict[str, Any] = {field: tuple(items) for field, items in found.items()}
    return replace(design, **{f: v for f, v in fields.items() if v != getattr(design, f)})


def objects_by_step(staging: Staging) -> list[Objects]:
    """Return the objects by id as they exist today, and then after each phase's work."""
    states = [{item.id: item for item in staging.existing}]
    for step in staging.steps:
        states.append(after_work(states[-1], step))
    return states


def after_work(before: Objects, phase: Phase) -> Objects:
    """Return what stands after the phase, leaving out any `impossible_work`."""
    after = dict(before)
    for key in phase.removed:
        after.pop(key, None)
    for key, fields in phase.changed.items():
        if key in after:
            after[key] = _changed(after[key], fields) or after[key]
    return after | {item.id: item for item in phase.built}


def impossible_work(before: Objects, phase: Phase) -> list[Id]:
    """Return the objects that the phase removes or changes, but that are not there or don't fit."""
    absent = [key for key in (*phase.removed, *phase.changed) if key not in before]
    changes = phase.changed.items()
    return absent + [key for key, to in changes if key in before and not _changed(before[key], to)]


def with_work(phase: Phase, before: Objects, after: Objects) -> Phase:
    """Return the phase with the work that turns one set of objects into the other."""
    return replace(
        phase,
        built=in_file_order(item for key, item in after.items() if key not in before),
        changed={
            key: changed_fields(before[key], item)
            for key, item in after.items()
            if key in before and before[key] != item
        },
        removed=tuple(key for key in before if key not in after),
    )


def without_work_on(phase: Phase, ids: Iterable[Id]) -> Phase:
    """Return the phase with no change to these objects, and no removal of them."""
    keys = set(ids)
    return replace(
        phase,
        changed={key: fields for key, fields in phase.changed.items() if key not in keys},
        removed=tuple(key for key in phase.removed if key not in keys),
    )


def in_file_order(items: Iterable[Item]) -> tuple[Item, ...]:
    """Return the objects kind by kind, so that a job is the same after it is saved and read."""
    kinds = list(PHASED)
    return tuple(sorted(items, key=lambda item: kinds.index(type(item))))


def changed_fields(old: Item, new: Item) -> dict[str, Any]:
    """Return each field that differs, with its new value."""
    names = (name for name in new.__struct_fields__ if getattr(old, name) != getattr(new, name))
    return {name: getattr(new, name) for name in names}


def _changed(item: Item, fields: Mapping[str, Any]) -> Item | None:
    """Return the object with these field values, or None if they would make it invalid.

    That happens when it has since been moved, so that its ends would cross or lie on two lines.
    """
    new = replace(item, **fields)
    if isinstance(new, Shape) and len(new.positions) != len(new.offsets_ft):
        return None
    start, end = getattr(new, "start", getattr(new, "position", None)), getattr(new, "end", None)
    is_one_stretch = start is None or end is None or (start <= end and len(lines_of(new)) == 1)
    is_parted = len(lines_of(new)) > max(len(lines_of(item)), 1)
    return new if is_one_stretch and not is_parted else None

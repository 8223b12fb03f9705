"""A job's phases in the file, where the top-level objects are the existing railroad."""

from typing import Any, get_type_hints

import msgspec
from msgspec.structs import replace

from model.design import Design, Id, Item
from model.design.phases import EXISTING, FUTURE, WHOLE_JOB, Phase, Staging
from model.errors import InputError
from model.grouping import grouped
from model.phases.managing import phase_problems
from model.phases.recording import recorded
from model.phases.views import at_phase, design_in_phase, phase_title
from model.phases.work import PHASED, objects_by_step, with_objects
from model.record import Record
from model.storage.canonical import plain, plain_field
from model.storage.migrations import Document
from model.storage.validation import design_problems, identity_problems, value_problems

_KINDS = {field: kind for kind, field in PHASED.items()}


class StoredPhase(Record, frozen=True, kw_only=True):
    """A phase as the file holds it. `built` has a list for each kind, and a change has an id."""

    name: str
    date: str = ""
    description: str = ""
    built: dict[str, list[dict[str, Any]]] = msgspec.field(default_factory=dict)
    changed: tuple[dict[str, Any], ...] = ()
    removed: tuple[Id, ...] = ()


class StoredPhases(Record, frozen=True, kw_only=True):
    phases: tuple[StoredPhase, ...] = ()
    future: StoredPhase = StoredPhase(name=FUTURE)


def job_document(design: Design) -> Document:
    """Return the whole job as JSON data, whichever phase the design shows."""
    design = at_phase(design, EXISTING)
    if (staging := design.staging) is None:
        return dict(plain(design))
    review = replace(design.review, issues=staging.issues)
    phases = StoredPhases(
        phases=tuple(_stored(phase, staging) for phase in staging.phases),
        future=_stored(staging.future, staging),
    )
    return {**plain(replace(design, staging=None, review=review)), **plain(phases)}


def split_phases(document: Document) -> tuple[Document, StoredPhases]:
    """Return the existing railroad's part of a file, and the phases."""
    if "staging" in document:
        raise msgspec.ValidationError("Object contains unknown field `staging`")
    own = {key: part for key, part in document.items() if key in StoredPhases.__struct_fields__}
    rest = {key: part for key, part in document.items() if key not in own}
    return rest, msgspec.convert(own, StoredPhases)


def with_phases(existing: Design, stored: StoredPhases) -> Design:
    """Return the job, showing the railroad after its last phase. Raise InputError if invalid."""
    if stored == StoredPhases():
        return existing
    staging = recorded(existing)
    steps = [*stored.phases, replace(stored.future, name=FUTURE)]
    built = [_built(step) for step in steps]
    every = [*existing.items(), *(item for items in built for item in items)]
    if problems := list(identity_problems(every)):
        raise InputError(*problems)
    known = {item.id: item for item in every if type(item) in PHASED}
    *phases, future = (_phase(*pair, known) for pair in zip(steps, built, strict=True))
    if problems := list(phase_problems(phases)):
        raise InputError(*problems)
    staging = replace(staging, phases=tuple(phases), future=future)
    for step, objects in zip(staging.steps, objects_by_step(staging)[1:], strict=True):
        worked = [objects[key] for key in step.changed if key in objects]
        worked = list({item.id: item for item in (*step.built, *worked)}.values())
        problems += design_problems(with_objects(existing, worked)) if worked else []
        said = {"date": step.date, "description": step.description}
        for fields in (said, *step.changed.values()):
            for name, value in fields.items():
                title = phase_title(step.name)
                problems += value_problems(value, name, title, existing.lines_by_number)
    if problems:
        raise InputError(*dict.fromkeys(problems))
    return design_in_phase(existing, staging, WHOLE_JOB)


def _stored(phase: Phase, staging: Staging) -> StoredPhase:
    built = grouped(phase.built, lambda item: PHASED[type(item)])
    return StoredPhase(
        name=phase.name,
        date=phase.date,
        description=phase.description,
        built={field: plain(built[field]) for field in _KINDS if field in built},
        changed=tuple(
            {"id": key}
            | {
                name: plain_field(type(staging.as_built[key]), name, to[name])
                for name in sorted(to)
            }
            for key, to in sorted(phase.changed.items())
        ),
        removed=phase.removed,
    )


def _built(phase: StoredPhase) -> tuple[Item, ...]:
    built: list[Item] = []
    for field, items in phase.built.items():
        if field not in _KINDS:
            raise msgspec.ValidationError(f"Object contains unknown field `{field}` - in a phase")
        built += (_converted(item, _KINDS[field], phase) for item in items)
    return tuple(built)


def _phase(phase: StoredPhase, built: tuple[Item, ...], known: dict[Id, Item]) -> Phase:
    """Return a stored phase as a Phase, with its changes checked against the `known` objects."""
    ids = [*(change.get("id") for change in phase.changed), *phase.removed]
    for key in ids:
        if not isinstance(key, str) or key not in known:
            raise InputError(
                f"{phase_title(phase.name):.60} changes or removes {key!r:.60}, which no phase "
                "has. Take that out, or go back to an earlier copy."
            )
    if len(set(ids)) < len(ids):
        raise InputError(f"{phase_title(phase.name):.60} names an object twice. Keep one entry.")
    changed = {}
    for change in phase.changed:
        hints = get_type_hints(type(known[change["id"]]))
        if unknown := change.keys() - hints.keys():
            raise msgspec.ValidationError(f"A change has the unknown field `{min(unknown):.60}`")
        fields = ((name, value) for name, value in change.items() if name != "id")
        changed[change["id"]] = {name: _converted(to, hints[name], phase) for name, to in fields}
    return Phase(
        name=phase.name,
        date=phase.date,
        description=phase.description,
        built=built,
        changed=changed,
        removed=phase.removed,
    )


def _converted(value: object, kind: Any, phase: StoredPhase) -> Any:
    try:
        return msgspec.convert(value, kind)
    except msgspec.ValidationError as error:
        raise msgspec.ValidationError(f"{error} - in {phase_title(phase.name):.60}") from error

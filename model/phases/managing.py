"""Adding, describing, reordering, merging and finishing phases."""

from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from model.design import Design, Id
from model.design.kinds import values_with
from model.design.phases import EXISTING, FUTURE, WHOLE_JOB, Phase, Staging
from model.errors import InputError
from model.phases.recording import recorded, with_steps
from model.phases.views import design_in_phase, known_name, phase_key, phase_title
from model.phases.work import (
    after_work,
    impossible_work,
    in_file_order,
    objects_by_step,
    with_work,
    without_work_on,
)

MAX_PHASES = 100
MAX_NAME_LENGTH = 40


def phase_problems(phases: Sequence[Phase]) -> Iterator[str]:
    """Yield what is wrong with the names or the count of these phases."""
    if len(phases) > MAX_PHASES:
        yield f"A job can have {MAX_PHASES} phases at most. Merge some."
    seen = set()
    for phase in phases:
        key = phase_key(phase.name)
        if not key or len(phase.name) > MAX_NAME_LENGTH or not phase.name.isprintable():
            yield f"A phase needs a name of 1 to {MAX_NAME_LENGTH} characters, on one line."
        elif key in (EXISTING, FUTURE):
            yield f"A phase cannot be named {phase.name!r}, which has a meaning of its own."
        elif key in seen:
            yield f"Two phases are named {phase.name!r}. Give each its own name."
        seen.add(key)


def add_phase(
    design: Design, name: str, date: str = "", description: str = "", after: str | None = None
) -> Design:
    """Return the job with an empty phase, last unless it is to come `after` another."""
    staging = recorded(design)
    phases = list(staging.phases)
    phase = Phase(name=" ".join(name.split()), date=date.strip(), description=description.strip())
    phases.insert(len(phases) if after is None else _count_through(staging, after), phase)
    return _with_phases(design, staging, phases)


def describe_phase(
    design: Design,
    name: str,
    new_name: str | None = None,
    date: str | None = None,
    description: str | None = None,
) -> Design:
    """Return the job with another name, date or description for a phase."""
    staging = recorded(design)
    phases, index = list(staging.phases), _index(staging, name)
    old = phases[index]
    new = phases[index] = replace(
        old,
        name=old.name if new_name is None else " ".join(new_name.split()),
        date=old.date if date is None else date.strip(),
        description=old.description if description is None else description.strip(),
    )
    return _with_phases(design, _renamed(staging, old.name, new.name), phases)


def move_phase(design: Design, name: str, after: str) -> Design:
    """Return the job with a phase right after another, or first if that is `existing`.

    Work that then comes before what it needs is kept, and is an error.
    """
    staging = recorded(design)
    phases, index, place = (
        list(staging.phases),
        _index(staging, name),
        _count_through(staging, after),
    )
    phases.insert(place - (index < place), phases.pop(index))
    return _with_phases(design, staging, phases)


def merge_phases(design: Design, name: str, other: str) -> Design:
    """Return the job with two neighboring phases as one, which has the name of `name`.

    What the earlier builds and the later removes is never built.
    """
    staging = recorded(design)
    kept, merged = _index(staging, name), _index(staging, other)
    if abs(kept - merged) != 1:
        raise InputError("Only two phases that follow one another can be merged. Move one first.")
    first, phases = min(kept, merged), list(staging.phases)
    _require_possible(staging, range(first, first + 2))
    states = objects_by_step(staging)
    said = (phase.description for phase in phases[first : first + 2])
    both = replace(
        with_work(phases[kept], states[first], states[first + 2]),
        date=phases[first + 1].date or phases[first].date,
        description="; ".join(dict.fromkeys(filter(None, said))),
    )
    staging = _renamed(staging, phases[merged].name, both.name)
    phases[first : first + 2] = [both]
    return _with_phases(design, staging, phases)


def delete_phase(design: Design, name: str) -> Design:
    """Return the job without a phase and without its work."""
    staging = recorded(design)
    phases = list(staging.phases)
    gone = phases.pop(_index(staging, name))
    return _with_phases(design, _renamed(staging, gone.name, WHOLE_JOB), phases)


def finish_phases(design: Design, through: str | None = None) -> Design:
    """Return the job with the phases up to that one, or all, made the existing railroad."""
    staging = recorded(design)
    if not staging.phases:
        raise InputError("The design has no phases, so all of it is existing already.")
    count = len(staging.phases) if through is None else _index(staging, through) + 1
    _require_possible(staging, range(count))
    staging = replace(staging, existing=in_file_order(objects_by_step(staging)[count].values()))
    for phase in staging.phases[:count]:
        staging = _renamed(staging, phase.name, WHOLE_JOB)
    return _with_phases(design, staging, staging.phases[count:])


def with_phase_list(design: Design, listed: Sequence[Phase]) -> Design:
    """Return the job with these phases in this order. One that it has keeps its work."""
    staging = recorded(design)
    old = {phase_key(phase.name): phase for phase in staging.phases}
    phases = []
    for phase in listed:
        if was := old.pop(phase_key(phase.name), None):
            staging = _renamed(staging, was.name, phase.name)
            phase = replace(was, name=phase.name, date=phase.date, description=phase.description)
        phases.append(phase)
    for phase in old.values():
        if phase.has_work:
            raise InputError(
                f"The table leaves out {phase_title(phase.name)}, which has work in it. Put it "
                "back, or first rename, merge or delete it with `wayside phases`."
            )
        staging = _renamed(staging, phase.name, WHOLE_JOB)
    return _with_phases(design, staging, phases)


def set_built(design: Design, ids: Iterable[Id], name: str) -> Design:
    """Return the job with these objects, and their overrides, built in another phase.

    Each is built as the design shows it, and keeps only its changes in phases after both.
    """
    staging = recorded(design)
    index = staging.names.index(known_name(staging, name or EXISTING))
    chosen = set(ids) & design.by_id.keys() & staging.as_built.keys()
    moved = {key: item for key, item in design.by_id.items() if key in chosen}
    states = objects_by_step(staging)
    first = {key: next(n for n, state in enumerate(states) if key in state) for key in chosen}
    for item in design.items():  # an override may well be later work than its signal
        for owner in chosen.intersection(values_with(item, "owner")):
            if item.id in states[max(first[owner], index - 1)]:
                moved[item.id] = item
    steps = []
    for number, step in enumerate(staging.steps, 1):
        built = [item for item in step.built if item.id not in moved]
        built += moved.values() if number == index else ()
        is_early = number <= max(index, staging.steps_done)
        changed = {k: to for k, to in step.changed.items() if not (is_early and k in moved)}
        steps.append(replace(step, built=in_file_order(built), changed=changed))
    existing = [item for item in staging.existing if item.id not in moved]
    existing += moved.values() if index == 0 else ()
    staging = with_steps(replace(staging, existing=in_file_order(existing)), steps)
    return design_in_phase(design, staging, staging.shown)


def set_removed(design: Design, ids: Iterable[Id], name: str) -> Design:
    """Return the job with these objects, and their overrides, removed in a phase or never.

    One that is not built by then stays, and is an error.
    """
    staging = recorded(design)
    index = staging.names.index(name) - 1 if name else len(staging.steps)
    chosen, states = set(ids) & staging.as_built.keys(), objects_by_step(staging)
    owned = {k for k, item in staging.as_built.items() if chosen & {*values_with(item, "owner")}}
    if all(
        (key in step.removed) == (n == index)
        for key in chosen
        for n, step in enumerate(staging.steps)
    ):
        return design
    # An override that went with its signal comes back with it. One that went by itself does not.
    with_it = {k for s in staging.steps if chosen & {*s.removed} for k in owned & {*s.removed}}
    steps = []
    for number, step in enumerate(staging.steps):
        removed = [key for key in step.removed if key not in chosen | with_it]
        if number >= index:
            standing = (states[index].keys() | with_it) & owned
            step = without_work_on(step, chosen | owned)
            removed = (
                [*step.removed, *sorted(chosen | standing)] if number == index else [*step.removed]
            )
            step = replace(step, built=tuple(i for i in step.built if i.id not in owned))
        steps.append(replace(step, removed=tuple(removed)))
    return design_in_phase(design, with_steps(staging, steps), staging.shown)


def cancel_work(design: Design, ids: Iterable[Id]) -> Design:
    """Return the job with the shown phase's changes to and removals of these objects undone."""
    staging = recorded(design)
    steps, done = list(staging.steps), staging.steps_done
    if done:
        steps[done - 1] = without_work_on(steps[done - 1], ids)
    return design_in_phase(design, with_steps(staging, steps), staging.shown)


def _with_phases(design: Design, staging: Staging, phases: Sequence[Phase]) -> Design:
    """Return the design with this list of phases, or raise InputError if it is not valid."""
    if problems := list(phase_problems(phases)):
        raise InputError(*problems)
    return design_in_phase(design, with_steps(staging, [*phases, staging.future]), staging.shown)


def _renamed(staging: Staging, old: str, new: str) -> Staging:
    """Return the job with its issues and its shown phase moved from one name to another."""
    issues = tuple(replace(i, phase=new) if i.phase == old else i for i in staging.issues)
    return replace(staging, issues=issues, shown=new if staging.shown == old else staging.shown)


def _index(staging: Staging, name: str) -> int:
    """Return a phase's index in `staging.phases`, or raise InputError."""
    known = known_name(staging, name)
    if known in (WHOLE_JOB, EXISTING, FUTURE):
        raise InputError(f"Name one of the job's phases, not {phase_title(known)}.")
    return staging.names.index(known) - 1


def _count_through(staging: Staging, name: str) -> int:
    """Return how many phases there are up to and including this one."""
    return 0 if phase_key(name) == EXISTING else _index(staging, name) + 1


def _require_possible(staging: Staging, indexes: range) -> None:
    """Raise InputError if these phases have impossible work, which would be lost."""
    standing = objects_by_step(staging)[indexes[0]]
    for index in indexes:
        phase = staging.phases[index]
        if impossible_work(standing, phase):
            raise InputError(
                f"Some work of {phase_title(phase.name)} cannot be done in this order. Fix the "
                "errors that `wayside check` lists under the rule `phasing` first."
            )
        standing = after_work(standing, phase)

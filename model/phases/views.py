"""The railroad as it stands in any phase of a job."""

from collections.abc import Callable

from msgspec.structs import replace

from model.design import Design
from model.design.phases import EXISTING, FUTURE, WHOLE_JOB, Phase, Staging
from model.errors import InputError
from model.phases.recording import recorded
from model.phases.work import objects_by_step, objects_of, with_objects


def at_phase(design: Design, name: str | None) -> Design:
    """Return the railroad after that phase, or `existing` or `future`, with all edits recorded.

    With no name it is the whole job: the railroad after the last phase.
    """
    if design.staging is None and phase_key(name or EXISTING) == EXISTING:
        return design
    staging = recorded(design)
    return design_in_phase(design, staging, known_name(staging, name or WHOLE_JOB))


def at_phase_of(design: Design, other: Design) -> Design:
    """Return the design in the phase that `other` shows, or as a whole if it has no such phase."""
    names = design.staging.names if design.staging else ()
    return at_phase(design, shown_phase(other) if shown_phase(other) in names else WHOLE_JOB)


def design_in_phase(design: Design, staging: Staging, name: str) -> Design:
    """Return the design as it stands in one phase of this staging.

    The title block, the comments and the choices are those of `design`.
    """
    staging = replace(staging, shown=name)
    is_phased = bool(staging.phases or staging.future.has_work or name == FUTURE)
    issues = tuple(issue for issue in staging.issues if issue.phase == name or not is_phased)
    return replace(
        with_objects(design, objects_by_step(staging)[staging.steps_done].values()),
        lines=staging.lines,
        mileposts=staging.mileposts,
        standards=staging.standards,
        review=replace(design.review, issues=issues),
        staging=staging if is_phased else None,
    )


def whole_job(design: Design) -> Design:
    """Return the design after its last phase, which is the same whichever phase it shows."""
    return at_phase(design, WHOLE_JOB)


def same_job(one: Design, other: Design) -> bool:
    """Return whether two designs are the same in every phase, whichever phase each shows."""
    is_phased = bool(one.staging or other.staging)
    return one == other or (is_phased and whole_job(one) == whole_job(other))


def in_every_phase(design: Design, edit: Callable[[Design], Design]) -> Design:
    """Return the job with an edit made to the railroad of each phase. It must make no new ids."""
    if design.staging is None:
        return edit(design)
    result = design
    for name in design.staging.names:
        edited = edit(replace(at_phase(design, name), staging=None))
        result = with_objects(at_phase(result, name), objects_of(edited).values())
    staging = recorded(result)
    shared = replace(edit(replace(design, staging=None)), staging=design.staging)
    staging = replace(
        staging, lines=shared.lines, mileposts=shared.mileposts, standards=shared.standards
    )
    return design_in_phase(shared, staging, design.staging.shown)


def phases_of(design: Design) -> tuple[Phase, ...]:
    """Return the phases in the order of the work. Use `recorded` to see their latest work."""
    return design.staging.phases if design.staging else ()


def phase_names(design: Design) -> tuple[str, ...]:
    """Return `existing`, and then the name of each phase."""
    return (EXISTING, *(phase.name for phase in phases_of(design)))


def shown_phase(design: Design) -> str:
    """Return the name of the phase that the design shows, or blank for the whole job."""
    return design.staging.shown if design.staging else WHOLE_JOB


def baseline_name(design: Design) -> str | None:
    """Return the phase that the design's work is measured from, or None if it shows no work."""
    staging = design.staging
    if staging is None or staging.steps_done == 0:
        return None
    return staging.names[staging.steps_done - 1] if staging.shown else EXISTING


def baseline_title(design: Design) -> str:
    """Return `the existing railroad` or `the railroad after phase 1`."""
    name = baseline_name(design) or EXISTING
    return f"{'the railroad after ' * (name != EXISTING)}{phase_title(name)}"


def phase_title(name: str) -> str:
    """Return `phase 2`, `Stage B`, `the existing railroad` or the like, for use in a sentence."""
    special = {EXISTING: "the existing railroad", FUTURE: "future work", WHOLE_JOB: "the whole job"}
    says_so = name.casefold().startswith(("phase", "stage", "cutover", "step"))
    return special.get(name) or (name if says_so else f"phase {name}")


def phase_key(name: str) -> str:
    """Return a phase's name with case and spacing normalized, for comparing names."""
    return " ".join(name.split()).casefold()


def known_name(staging: Staging, name: str) -> str:
    """Return the name as the job spells it, or raise InputError."""
    for known in (WHOLE_JOB, *staging.names):
        if phase_key(name) == phase_key(known):
            return known
    raise InputError(f"There is no phase {name[:60]!r}. Use one of {', '.join(staging.names)}.")

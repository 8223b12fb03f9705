"""Recording the edits of a design in the phase that it shows."""

from collections.abc import Iterator

from msgspec.structs import replace

from model.design import Design, Id, Item, Territory, Track
from model.design.kinds import lines_of, values_with, with_tracks
from model.design.phases import Phase, Staging
from model.design.review import Issue
from model.phases.work import (
    Objects,
    after_work,
    changed_fields,
    impossible_work,
    objects_by_step,
    objects_of,
    with_work,
    without_work_on,
)
from model.units import Position, line_of


def recorded(design: Design) -> Staging:
    """Return the design's staging, with its latest edits recorded in the phase that it shows.

    A design with no phases gives a staging in which everything is existing.
    """
    now = objects_of(design)
    staging = design.staging or Staging(existing=tuple(now.values()))
    staging = replace(_with_objects(staging, now), issues=_all_issues(staging, design))
    return _with_shared(staging, design)


def with_steps(staging: Staging, steps: list[Phase]) -> Staging:
    """Return the job with these steps, less their work on objects that no phase has."""
    known = {item.id for item in staging.existing}
    known |= {item.id for step in steps for item in step.built}
    steps = [without_work_on(step, {*step.changed, *step.removed} - known) for step in steps]
    return replace(staging, phases=tuple(steps[:-1]), future=steps[-1])


def _with_objects(staging: Staging, now: Objects) -> Staging:
    """Return the staging with `now` as the shown phase's objects, and later work adjusted."""
    states, done, steps = objects_by_step(staging), staging.steps_done, list(staging.steps)
    was = states[done]
    if done == 0:
        staging = replace(staging, existing=tuple(now.values()))
    if was == now:
        return staging
    if done:
        steps[done - 1] = _with_edits(steps[done - 1], states[done - 1], was, now)
    gone, standing = was.keys() - now.keys(), now
    for index in range(done, len(steps)):
        step = steps[index]
        gone |= {item.id for item in step.built if gone & {*values_with(item, "owner")}}
        built = tuple(item for item in step.built if item.id not in gone and item.id not in now)
        step = without_work_on(replace(step, built=built), gone)
        steps[index] = _on_same_tracks(step, states[index + 1], after_work(standing, step))
        standing = after_work(standing, steps[index])
    return with_steps(staging, steps)


def _with_edits(phase: Phase, before: Objects, was: Objects, now: Objects) -> Phase:
    """Return the phase with the work that turns `before` into `now`.

    Work that cannot be done stays, as an error, unless its object has been edited since `was`.
    """
    kept = {key for key in impossible_work(before, phase) if was.get(key) == now.get(key)}
    edited = with_work(phase, before, now)
    return replace(
        edited,
        changed=edited.changed | {key: to for key, to in phase.changed.items() if key in kept},
        removed=(*edited.removed, *(key for key in phase.removed if key in kept)),
    )


def _on_same_tracks(phase: Phase, was: Objects, now: Objects) -> Phase:
    """Return the phase with its work moved to the right piece of a split or joined track."""
    tracks = [item for item in now.values() if isinstance(item, Track)]

    def covers(track: Item | None, places: list[Position]) -> bool:
        return isinstance(track, Track) and all(track.start <= at <= track.end for at in places)

    def track_for(key: Id, places: list[Position]) -> Id:
        if covers(now.get(key), places) or not covers(was.get(key), places):
            return key
        name = getattr(now.get(key, was[key]), "name", "")
        return next((t.id for t in tracks if t.name == name and covers(t, places)), key)

    changed = {
        key: to | changed_fields(now[key], with_tracks(now[key], track_for)) if key in now else to
        for key, to in phase.changed.items()
    }
    built = tuple(with_tracks(item, track_for) for item in phase.built)
    return replace(phase, built=built, changed=changed)


def _all_issues(staging: Staging, design: Design) -> tuple[Issue, ...]:
    """Return the issues of every phase, with the design's own for the phase that it shows."""
    if design.staging is None:
        return design.review.issues
    own = iter([replace(issue, phase=staging.shown) for issue in design.review.issues])
    in_place = [next(own, None) if i.phase == staging.shown else i for i in staging.issues]
    return (*filter(None, in_place), *own)


def _with_shared(staging: Staging, design: Design) -> Staging:
    """Return the staging with the design's lines and standards, and others still in use."""
    lines = [line for line in staging.lines if line.number not in design.lines_by_number]
    standards = [each for each in staging.standards if each.key not in design.standards_by_key]
    if lines or standards:
        items = list(_every_version(staging))
        numbers = {number for item in items for number in lines_of(item)}
        lines = [line for line in lines if line.number in numbers]
        keys = {each.standard for each in items if isinstance(each, Territory)}
        keys |= {line.standard for line in lines}
        standards = [each for each in standards if each.key in keys]
    kept = {line.number for line in lines}
    posts = (post for post in staging.mileposts if line_of(post.position) in kept)
    return replace(
        staging,
        lines=(*design.lines, *lines),
        mileposts=(*design.mileposts, *posts),
        standards=(*design.standards, *standards),
    )


def _every_version(staging: Staging) -> Iterator[Item]:
    """Yield each object once for every phase that it stands in."""
    for objects in objects_by_step(staging):
        yield from objects.values()

"""Work that is staged before something that it needs, or after that is removed."""

from collections.abc import Iterator
from functools import partial

from model.analysis.analysis import Analysis
from model.design import Design, Id, Item, drop
from model.design.kinds import positions_of, values_with
from model.design.phases import Staging
from model.design.titles import title_of
from model.findings import Finding, Mend
from model.phases import phase_title
from model.phases.managing import cancel_work
from model.phases.recording import recorded
from model.phases.work import impossible_work, objects_by_step


def check_phasing(analysis: Analysis) -> Iterator[Finding]:
    """Find objects that need something absent from this phase, and work that cannot be done."""
    design = analysis.design
    if design.staging is None:
        return
    staging = recorded(design)
    elsewhere = staging.as_built.keys() - design.by_id.keys()
    for item in design.items() if elsewhere else ():
        for key in dict.fromkeys(values_with(item, "track", "owner", "control point")):
            if key in elsewhere:
                needed = title_of(design, staging.as_built[key])
                text = f"needs {needed}, which {_why_absent(staging, key)}."
                is_hidden = not positions_of(item)  # so it cannot be picked on the plan
                mend = Mend("Delete it", partial(drop, ids=[item.id])) if is_hidden else None
                yield _finding(design, item, text, key, mend)
    if done := staging.steps_done:
        phase, before = staging.steps[done - 1], objects_by_step(staging)[done - 1]
        for key in impossible_work(before, phase):
            verb = "removed" if key in phase.removed else "changed"
            why = (
                "its ends would then cross" if key in before else f"it {_why_absent(staging, key)}"
            )
            text = f"is {verb} in {phase_title(phase.name)}, but {why}."
            mend = Mend("Cancel this work", partial(cancel_work, ids=[key]))
            yield _finding(design, staging.as_built[key], text, verb, mend)


def _why_absent(staging: Staging, key: Id) -> str:
    built = next((n for n, s in enumerate(staging.steps, 1) if key in {i.id for i in s.built}), 0)
    if built >= staging.steps_done and built:
        return f"is not built until {phase_title(staging.names[built])}"
    removed = next(step for step in staging.steps[built:] if key in step.removed)
    return f"is removed in {phase_title(removed.name)}"


def _finding(design: Design, item: Item, text: str, topic: str, mend: Mend | None) -> Finding:
    title = title_of(design, item)
    return Finding(
        rule="phasing",
        severity="error",
        subject=design.label(item) or title,
        message=f"{title[0].upper()}{title[1:]} {text} Move the work to another phase, or reorder "
        "the phases.",
        position=min(positions_of(item), default=None),
        objects=(item.id,),
        topic=topic,
        mend=mend,
    )

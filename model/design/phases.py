"""The phases of a job. `model/phases` works with them."""

from functools import cached_property
from typing import Any

import msgspec

from model.design.item import Id, Item
from model.design.lines import ReferenceLine
from model.design.review import Issue
from model.design.stationing import Milepost
from model.record import Record
from model.standards.standard import Standard

EXISTING, FUTURE, WHOLE_JOB = "existing", "future", ""


class Phase(Record, frozen=True, kw_only=True):
    """The work of one cutover.

    `changed` holds only the fields that it changes, so a correction to any other carries through.
    """

    name: str
    date: str = ""
    description: str = ""
    built: tuple[Item, ...] = ()
    changed: dict[Id, dict[str, Any]] = msgspec.field(default_factory=dict)
    removed: tuple[Id, ...] = ()

    @property
    def has_work(self) -> bool:
        """Whether the phase builds, changes or removes anything."""
        return bool(self.built or self.changed or self.removed)

    @property
    def work_text(self) -> str:
        """The counts of objects worked on, such as `3 built, 1 changed`."""
        counts = {"built": self.built, "changed": self.changed, "removed": self.removed}
        return ", ".join(f"{len(of):,} {verb}" for verb, of in counts.items() if of) or "no work"


class Staging(Record, frozen=True, kw_only=True, dict=True):
    """The whole job, of which a design shows the railroad after the phase named `shown`.

    It is as it was when that phase was chosen. Edits made since are only in the design's own
    objects, until `model.phases.at_phase` records them.
    """

    existing: tuple[Item, ...]
    phases: tuple[Phase, ...] = ()
    future: Phase = Phase(name=FUTURE)
    shown: str = WHOLE_JOB
    issues: tuple[Issue, ...] = ()  # of all phases; the design has those of the one that it shows
    # All phases share these. An edit in one may drop what another still needs.
    lines: tuple[ReferenceLine, ...] = ()
    mileposts: tuple[Milepost, ...] = ()
    standards: tuple[Standard, ...] = ()

    @property
    def steps(self) -> tuple[Phase, ...]:
        """The phases and then the future work."""
        return (*self.phases, self.future)

    @property
    def names(self) -> tuple[str, ...]:
        """`existing`, each phase and `future`. A name's index is the count of steps done."""
        return (EXISTING, *(step.name for step in self.steps))

    @property
    def steps_done(self) -> int:
        """How many steps lead to the railroad that is shown."""
        return self.names.index(self.shown) if self.shown else len(self.phases)

    @cached_property
    def as_built(self) -> dict[Id, Item]:
        """Every object of any phase, as it first stands."""
        built = (item for step in self.steps for item in step.built)
        return {item.id: item for item in (*self.existing, *built)}

"""What a report is about: the railroad before and after the job, within the set's limits."""

from collections.abc import Iterable
from typing import TypeVar

from export.sets.scoping import scope_of
from model.analysis.analysis import Analysis
from model.design import Design, Item
from model.design.spans import spans_of
from model.design.territories import standard_keys_in_use
from model.phase_analyses import phase_analyses
from model.phases import EXISTING, phases_of

ItemT = TypeVar("ItemT", bound=Item)


class ReportSubject:
    """The analyses and standards that a report covers, from the analysis of a whole job.

    `existing` is None if the design has no phases.
    """

    def __init__(self, analysis: Analysis) -> None:
        self.proposed, self.design = analysis, analysis.design
        self.scope = scope_of(self.design, self.design.sheet_set)
        self.by_phase = phase_analyses(analysis) if phases_of(self.design) else {"": analysis}
        self.existing = self.by_phase.get(EXISTING)
        # The columns of a table that holds one against the other.
        self.states = {"Existing": self.existing} if self.existing else {}
        self.states["Proposed"] = analysis
        in_use = (
            each.design.standards_by_key[key]
            for each in (analysis, *self.by_phase.values())
            for key in standard_keys_in_use(each.design)
        )
        self.standards = list({standard.key: standard for standard in in_use}.values())

    def within(self, design: Design, items: Iterable[ItemT]) -> list[ItemT]:
        """Return the objects that lie within the limits, along the line."""
        placed = ((spans_of(design, item), item) for item in items)
        kept = [each for each in placed if any(self.scope.overlaps(*span) for span in each[0])]
        return [item for _, item in sorted(kept, key=lambda each: each[0][0])]

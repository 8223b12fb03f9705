"""The inputs from which one set is drawn."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from export.sheets.frame.facts import SetFacts
from export.sheets.plan.marks import Marks, future_marks, marks_of
from export.sheets.scope import Scope
from model.analysis.analysis import Analysis
from model.design.sheet_set import SheetSet
from model.review.compare import Comparison

if TYPE_CHECKING:
    from export.markup.row_changes import TableChanges


@dataclass(frozen=True, slots=True)
class SetInputs:
    """The analysis, the choices and any comparison from which one set is drawn."""

    analysis: Analysis
    choices: SheetSet
    scope: Scope
    facts: SetFacts
    comparison: Comparison | None = None
    tables: Mapping[str, "TableChanges"] = field(default_factory=dict)  # by kind of sheet

    @property
    def marks(self) -> Marks | None:
        """The new, removed and future work that the plans mark, or None."""
        marks = marks_of(self.comparison, self.choices.palette)
        return marks if self.choices.stage == "as-built" else future_marks(self.analysis, marks)

    @property
    def prints_comments(self) -> bool:
        """Whether the set shows comments. From bid on, it does only while one is unclosed."""
        comments = self.analysis.design.review.comments
        if self.choices.stage in ("bid", "final", "as-built"):
            comments = tuple(each for each in comments if each.status != "closed")
        return self.choices.comments and bool(comments)

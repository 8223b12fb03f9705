"""From an analysis to a drawing set: choose the sheets, number them, mark them up, frame them."""

import dataclasses
from collections.abc import Sequence

from msgspec.structs import replace

from export.drawing import layers
from export.drawing.geometry import exploded
from export.drawing.page import Page, Progress
from export.drawing.primitives import Insert
from export.drawing.sheet import Sheet
from export.markup.page_notes import page_notes
from export.sets.approval import checker_of
from export.sets.drafted import add_drafting
from export.sets.drawing_numbers import check_numbers, numbers_for
from export.sets.inputs import SetInputs
from export.sets.record import issued_sheets
from export.sets.scoping import NothingToDraw, scope_of
from export.sets.sheet_kinds import COMMENTS, INDEX, KIND_NAMES, SheetKind, kinds_of
from export.sets.title_block import set_facts
from export.sheets.frame.framing import frame_sheets
from export.sheets.links import resolve_places
from export.sheets.submittal.sheet_index import index_sheets
from model.analysis.analysis import Analysis
from model.design.review import Issue
from model.design.sheet_set import SheetSet
from model.review.compare import compare
from model.review.cutover import phase_comparison
from model.review.issues import issue_of


@dataclasses.dataclass(frozen=True, slots=True)
class DrawingSet:
    """The numbered and framed pages of a set, with what they were drawn from."""

    inputs: SetInputs
    sheets: list[Sheet]  # page for page, with no frame and no comments
    pages: list[Page]
    omitted: list[Sheet]
    numbers: dict[str, str]  # by key, those of omitted sheets too
    issues: tuple[Issue, ...]  # that its numbers follow from

    @property
    def title(self) -> str:
        line = self.inputs.analysis.design.line
        parts = (line.railroad, line.subdivision, self.inputs.facts.stage, self.inputs.facts.phase)
        return ", ".join(part for part in parts if part)

    @property
    def layer_names(self) -> list[str]:
        """The names of all the layers that the pages use, in order."""
        items = [item for page in self.pages for item in page.items]
        blocks = {item.block.name: item for item in items if isinstance(item, Insert)}
        return sorted({item.layer.name for item in (*items, *exploded(blocks.values()))})

    def as_issue(self, revision: str = "", note: str = "") -> Issue:
        """Return the record of this set as an issue."""
        analysis = self.inputs.analysis
        issue = issue_of(analysis.design, checker_of(analysis), self.inputs.choices, revision, note)
        return replace(issue, sheets=issued_sheets(self.sheets, self.pages))


def _no_progress(done: int, total: int, text: str) -> None:
    pass


def build_set(
    analysis: Analysis,
    choices: SheetSet | None = None,
    *,
    since: Analysis | None = None,
    progress: Progress | None = None,
) -> DrawingSet:
    """Return the drawing set for some choices, by default the design's own.

    With `since`, what has changed since that design is marked up.
    """
    design, progress = analysis.design, progress or _no_progress
    choices = choices or design.sheet_set
    issues = design.review.issues
    if since and not any(issue.sheets for issue in issues):
        issues = (as_if_issued(since, choices, progress),)
    inputs = SetInputs(
        analysis,
        choices,
        scope_of(design, choices, issues),
        set_facts(analysis, choices, since),
    )
    # A job's own work is marked, unless a revision is, or the work is done.
    comparison = compare(since, analysis) if since else None
    if since is None and choices.stage != "as-built":
        comparison = analysis.derived(phase_comparison)
    if comparison is not None:
        from export.markup.row_changes import table_changes

        tables = table_changes(comparison, (kind.name for kind in kinds_of(choices)))
        inputs = dataclasses.replace(inputs, comparison=comparison, tables=tables)
    drawn = _draw(inputs, progress)
    numbers = _numbers(drawn, choices, issues)
    every = [sheet for sheets in drawn.values() for sheet in sheets]
    add_drafting(every, design, inputs.marks)
    sheets = [sheet for sheet in every if sheet.key not in choices.omitted]
    if not sheets:
        raise NothingToDraw("The set would have no sheets. Choose other sheets, or other limits.")
    progress(len(drawn), len(drawn) + 1, "Title blocks")
    marked = _marked_up(sheets, every, inputs)
    pages = frame_sheets(marked, {s.key: numbers[s.key] for s in sheets}, inputs.facts, design)
    for page in pages:
        page.private = page_notes(page, design)
    omitted = [sheet for sheet in every if sheet.key in choices.omitted]
    return DrawingSet(inputs, sheets, pages, omitted, numbers, issues)


def all_possible_pages(
    analysis: Analysis, choices: SheetSet, progress: Progress | None = None
) -> list[Page]:
    """Return every page that a set of any stage could have, to recognize PDF pages by."""
    every = replace(choices, kinds=KIND_NAMES, omitted=(), comments=False)
    return build_set(analysis, every, progress=progress).pages


def as_if_issued(old: Analysis, choices: SheetSet, progress: Progress | None = None) -> Issue:
    """Return the issue record of an earlier design that went out without one."""

    def report(done: int, total: int, text: str) -> None:
        (progress or _no_progress)(done, total, f"Earlier design: {text}")

    try:
        return build_set(old, replace(choices, comments=False), progress=report).as_issue()
    except NothingToDraw:
        return issue_of(old.design, checker_of(old), choices)


def _draw(inputs: SetInputs, progress: Progress) -> dict[SheetKind, list[Sheet]]:
    """Return the sheets of each chosen kind, before they are numbered."""
    kinds = [
        kind for kind in kinds_of(inputs.choices) if kind != COMMENTS or inputs.prints_comments
    ]
    drawn: dict[SheetKind, list[Sheet]] = {}
    for done, kind in enumerate(kinds):
        progress(done, len(kinds) + 1, f"Drawing sheets: {kind.name}")
        if kind == COMMENTS:
            from export.sheets.submittal.comment_log import comment_sheets

            drawn[kind] = comment_sheets(inputs.analysis, inputs.scope, _listed(drawn, inputs))
        else:
            drawn[kind] = [] if kind == INDEX else kind.draw(inputs)
        for sheet in drawn[kind]:
            sheet.kind = kind.name
    resolve_places([sheet for sheets in drawn.values() for sheet in sheets])
    # The index lists itself, so it is drawn again until it has room for that too.
    count = -1
    while INDEX in drawn and count < len(drawn[INDEX]):
        count = len(drawn[INDEX])
        drawn[INDEX] = index_sheets(inputs.analysis, inputs.scope, _listed(drawn, inputs))
    return drawn


def _listed(drawn: dict[SheetKind, list[Sheet]], inputs: SetInputs) -> list[Sheet]:
    """Return the sheets that the user has not omitted."""
    return [s for each in drawn.values() for s in each if s.key not in inputs.choices.omitted]


def _marked_up(sheets: list[Sheet], with_omitted: list[Sheet], inputs: SetInputs) -> list[Sheet]:
    """Return the sheets with changes marked on them, and comments on copies of them."""
    # Imported late: they load shapely, which a plain set does without.
    if inputs.comparison:
        from export.markup.change_marks import mark_changes

        mark_changes(
            with_omitted, inputs.comparison, inputs.tables, inputs.choices.palette, inputs.scope
        )
    for sheet in with_omitted:
        if any(item.layer == layers.FUTURE for item in sheet.items):
            sheet.notes.insert(0, "DASHED, MARKED (FUTURE): FUTURE WORK, NOT PART OF THIS JOB.")
    if inputs.prints_comments:
        from export.markup.comment_marks import with_comments

        return with_comments(sheets, inputs.analysis.design, inputs.scope.area)
    return sheets


def _numbers(
    drawn: dict[SheetKind, list[Sheet]], choices: SheetSet, issues: Sequence[Issue]
) -> dict[str, str]:
    """Return the drawing number of every sheet, by its key."""
    numbers: dict[str, str] = {}
    for kind, sheets in drawn.items():
        numbers |= numbers_for(kind, sheets, choices, issues)
    check_numbers(numbers)
    return numbers

"""Merges tables with `built` and `removed` columns into a job, one phase after another.

A phase takes the rows that stand after it. Two rows of one name, of which one is removed as the
other is built, are one object that is moved or changed.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from msgspec import structs

from model.design import Design, Item, drop, put
from model.errors import InputError
from model.importers.cells.context import Context
from model.importers.cells.number_text import means_blank, quoted
from model.importers.import_report import ImportReport, row_of_message
from model.importers.matching import match_rows
from model.importers.merge import merge_tables
from model.importers.tables import PHASE_COLUMNS, TABLES, TableSpec
from model.importers.text_rows import TextRow, TextTable, read_item
from model.phases import EXISTING, FUTURE, Phase, at_phase, phase_names, shown_phase
from model.phases.managing import set_removed, with_phase_list
from model.phases.views import phase_key

# What other tables refer to. A row may name a track that only a later phase builds.
_FIRST = ("line", "lines", "mileposts", "tracks")


class _PhasedRow(NamedTuple):
    """A row without its phase cells, and the numbers of the steps that build and remove it."""

    row: TextRow
    built: int
    removed: int | None
    was: str

    @property
    def is_removed_too_soon(self) -> bool:
        return self.removed is not None and self.removed <= self.built

    def stands_at(self, step: int) -> bool:
        """Return whether the row's object exists after that step."""
        is_kept = self.removed is None or step < self.removed or self.is_removed_too_soon
        return self.built <= step and is_kept


def merge_job(
    design: Design, tables: list[TextTable], report: ImportReport, unread: Collection[str] = ()
) -> Design:
    """Return the job with the tables in it. It is of use only if the report has no problems.

    A table with neither column goes to the phase that `design` shows, or else is existing. The
    result shows that phase.
    """
    listed = next((table for table in tables if table.name == "phases"), None)
    if listed is None and design.staging is None:
        return merge_tables(design, tables, report, unread)
    tables = [table for table in tables if table is not listed]
    design = _with_phases(design, listed, report) if listed else design
    if report.problems or "phases" in unread:
        return design
    target = shown_phase(design) or EXISTING
    rows = {id(t): _phased_rows(t, design, report) for t in tables if t.has_phase_column}
    if report.problems:
        return design
    if not shown_phase(design):
        report.warnings += _taken_as_existing_warnings(
            design, [t for t in tables if id(t) not in rows]
        )
    scratch = ImportReport()
    first = _merge_steps(design, [t for t in tables if t.name in _FIRST], rows, target, scratch)
    if not scratch.problems:
        design = first
        report.warnings += scratch.warnings
    design = _merge_steps(design, tables, rows, target, report, unread)
    report.problems[:] = dict.fromkeys(report.problems)
    report.warnings[:] = dict.fromkeys(report.warnings)
    return at_phase(design, target)


def _with_phases(design: Design, table: TextTable, report: ImportReport) -> Design:
    """Return the design with the phases that the table lists."""
    phases = []
    for row in table.rows:
        try:
            cells = structs.asdict(read_item(TABLES["phases"], row.cells, Context(design)))
            phases.append(Phase(**cells))
        except InputError as error:
            report.problems += [f"{table.where(row)}, {each}" for each in error.problems]
    try:
        return design if report.problems else with_phase_list(design, phases)
    except InputError as error:
        report.problems += [f"{table.source}: {each}" for each in error.problems]
        return design


def _phased_rows(table: TextTable, design: Design, report: ImportReport) -> list[_PhasedRow]:
    """Return the table's rows with the steps that build and remove them."""
    names, context = (*phase_names(design), FUTURE), Context(design)
    steps = {phase_key(name): step for step, name in enumerate(names)}

    def step_of(row: TextRow, column: str) -> int | None:
        spec, allowed = PHASE_COLUMNS[column], names[column == "removed" :]
        text = spec.cleaned(row.cells.get(column, ""))
        step = steps.get(phase_key(text), steps.get(phase_key(spec.parse(text, context))))
        if (step is None and text and not means_blank(text)) or (step == 0 and column == "removed"):
            report.problems.append(
                f"{table.where(row)}, {column}: there is no phase {quoted(text)}. Use one of "
                f"{', '.join(allowed)}, or add it to the phases table."
            )
        return step

    return [
        _PhasedRow(
            _without_phase_cells(row),
            step_of(row, "built") or 0,
            step_of(row, "removed"),
            PHASE_COLUMNS["was"].cleaned(row.cells.get("was", "")),
        )
        for row in table.rows
    ]


def _without_phase_cells(row: TextRow) -> TextRow:
    return TextRow(row.number, {k: text for k, text in row.cells.items() if k not in PHASE_COLUMNS})


def _taken_as_existing_warnings(design: Design, tables: Sequence[TextTable]) -> list[str]:
    staging = design.staging
    ids = {
        key
        for step in (staging.steps if staging else ())
        for key in (*(item.id for item in step.built), *step.changed, *step.removed)
    }
    worked = {type(staging.as_built[key]) for key in ids} if staging else set()
    return [
        f"{table.source}: it has no built or removed column, so it is taken as the existing "
        "railroad, and the phases' work stays on top of it. For one phase, give --phase."
        for table in tables
        if TABLES[table.name].kind in worked
    ]


def _merge_steps(
    design: Design,
    tables: Sequence[TextTable],
    rows: dict[int, list[_PhasedRow]],
    target: str,
    report: ImportReport,
    unread: Collection[str] = (),
) -> Design:
    """Return the job with each phase in turn given the rows that exist after it."""
    names = (*phase_names(design), FUTURE)
    for step, name in enumerate(names):
        before, design = design, at_phase(design, name)
        standing = []
        for table in tables:
            spec = TABLES[table.name]
            if (own := rows.get(id(table))) is not None:
                design = (
                    _apply_renames_and_replacements(design, before, spec, own, step)
                    if step
                    else design
                )
                standing.append(replace(table, rows=[r.row for r in own if r.stands_at(step)]))
            elif name == (target if spec.is_phased else EXISTING):
                standing.append(replace(table, rows=[*map(_without_phase_cells, table.rows)]))
        step_report = ImportReport()
        design = merge_tables(design, standing, step_report, unread) if standing else design
        report.problems += step_report.problems
        # A phase removes things on purpose, so only the warnings about a row are passed on.
        report.warnings += (
            text
            for text in step_report.warnings
            if name in (EXISTING, target) or any(row_of_message(text, t.source) for t in tables)
        )
        if step_report.problems:
            return design
        for table in tables:
            early = [
                r for r in rows.get(id(table), ()) if r.built == step and r.is_removed_too_soon
            ]
            for each, item in zip(early, _objects_of(design, table.name, early), strict=True):
                if item is not None and each.removed:
                    design = set_removed(design, [item.id], names[each.removed])
    return design


def _apply_renames_and_replacements(
    design: Design, before: Design, spec: TableSpec, rows: Sequence[_PhasedRow], step: int
) -> Design:
    """Return the design ready for this step's rows to be matched to its objects.

    Objects that `was` names are renamed, and those replaced by an identical row are removed.
    """
    built = [each for each in rows if each.built == step]
    renamed = [each for each in built if each.was and "name" in spec.by_name]
    as_it_was = [
        r._replace(row=TextRow(r.row.number, {**r.row.cells, "name": r.was})) for r in renamed
    ]
    for each, old in zip(renamed, _objects_of(before, spec.name, as_it_was), strict=True):
        if old is not None and old.id in design.by_id:
            name: dict[str, Any] = {"name": spec.by_name["name"].cleaned(each.row.cells["name"])}
            design = put(design, structs.replace(design.by_id[old.id], **name))
    again = {frozenset(each.row.cells.items()) for each in built}
    replaced = [
        each
        for each in rows
        if each.built < step == each.removed and frozenset(each.row.cells.items()) in again
    ]
    return drop(design, (old.id for old in _objects_of(before, spec.name, replaced) if old))


def _objects_of(design: Design, table: str, rows: Sequence[_PhasedRow]) -> list[Item | None]:
    """Return the object that each row stands for, or None."""
    if not rows:
        return []
    found = match_rows(
        TABLES[table], [r.row for r in rows], getattr(design, table), Context(design)
    )
    return [item if isinstance(item, Item) else None for item in found]

"""Runs a whole import, for the command line and for the editor's dialog."""

import os
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from model.design import Design, empty_design, with_standard
from model.errors import InputError
from model.importers.cells.context import Context, name_key
from model.importers.files.encodings import require_encoding
from model.importers.files.grid import Grid
from model.importers.implied_tracks import with_implied_tracks
from model.importers.import_report import ImportReport
from model.importers.landxml.alignments import AlignmentChoice, alignment_tables, every_alignment
from model.importers.landxml.reading import LandXml
from model.importers.phased import merge_job
from model.importers.recognition.decimal_marks import share_decimal_mark
from model.importers.recognition.interpret import text_table
from model.importers.recognition.mapping import (
    ColumnMap,
    fitting_maps,
    map_columns,
    require_table,
    table_named,
)
from model.importers.sources import chosen_sheets, identify, open_sources
from model.importers.tables import PHASE_COLUMNS, TABLES
from model.importers.text_rows import TextRow, TextTable
from model.phases import at_phase_of, whole_job
from model.standards.library import built_in
from model.standards.standard import Standard
from model.units import line_of


@dataclass(frozen=True, slots=True, kw_only=True)
class ImportOptions:
    """The choices that the flags of `wayside import` and the import dialog offer."""

    into: Design | None = None
    standard: Standard | None = None  # in place of the line table's
    table: str | None = None
    sheets: Sequence[str] = ()  # the worksheets to read, if not all
    line: str | None = None  # the one line that the sources are about
    all_lines: bool = False  # each alignment, and each name in a line column, is a line
    alignments: Sequence[str] = ()
    profile: str | None = None
    encoding: str | None = None


def import_design(
    paths: Sequence[Path], options: ImportOptions | None = None, report: ImportReport | None = None
) -> Design:
    """Return the design that the files and folders give.

    Raise InputError with every problem. The warnings are left in `report` either way.
    """
    options, report = options or ImportOptions(), report or ImportReport()
    table = None if options.table is None else require_table(options.table)
    sources = open_sources(paths, options.encoding and require_encoding(options.encoding), report)
    grids = sources.grids if report.problems else chosen_sheets(sources.grids, options.sheets)
    maps = _chosen_maps(grids, table, report)
    choices = [
        choice for file in sources.alignments for choice in _alignment_choices(file, options)
    ]
    if paths and not (maps or choices or report.problems):
        report.problems.append(
            f"{', '.join(map(str, paths))}: no table was recognized, by name or by headings. "
            f"Say which it is with --as: {', '.join(TABLES)}."
        )
    is_folder = any(map(os.path.isdir, paths))
    has_tracks = choices or "tracks" in {*sources.unread, *(mapped.table for mapped in maps)}
    if is_folder and maps and options.into is None and not has_tracks:
        report.problems.append(f"{paths[0]}: the tracks table is missing. Add tracks.csv.")
        sources.unread.add("tracks")
    design = build_design(maps, choices, options, report, sources.unread)
    if paths and not (design.tracks or options.into or report.problems):
        report.problems.append(
            f"{paths[0]}: a new design needs a track. Add a tracks table with a row, or use --into."
        )
    report.raise_problems()
    return design


def build_design(
    maps: Sequence[ColumnMap],
    alignments: Sequence[AlignmentChoice],
    options: ImportOptions,
    report: ImportReport,
    unread: Collection[str] = (),
) -> Design:
    """Return the design that the mapped grids and the alignments give.

    It is valid only if the report has no problems.
    """
    design = options.into or empty_design(options.standard or built_in())
    refused = set(unread)
    tables: dict[str, TextTable] = {}
    has_phases = design.staging or "phases" in {*unread, *(mapped.table for mapped in maps)}
    for mapped in maps:
        table = text_table(mapped if has_phases else _without_phase_columns(mapped), report)
        if table is None:
            refused.add(mapped.table)
        elif tables.setdefault(table.name, table) is not table:
            report.problems.append(
                f"{table.source}: it holds the {table.name} table, as {tables[table.name].source} "
                "does. Leave one out, or put their rows in one table."
            )
    share_decimal_mark(tables)
    if options.standard is not None:
        design = with_standard(design, options.standard)
        tables["line"] = _with_standard_key(tables.get("line"), options.standard.key)
    line = " ".join((options.line or "").split()) or None
    if line and (options.all_lines or len(alignments) > 1):
        report.problems.append("--line names one line, but several are asked for. Choose one way.")
    given = [
        replace(table, line=line, makes_lines=not line and (table.makes_lines or options.all_lines))
        for table in tables.values()
    ]
    try:
        given += _alignment_tables(alignments, options, given, design, report)
    except InputError as error:
        report.problems += error.problems
        refused.add("tracks")
    design = merge_job(design, given, report, refused)
    if report.problems:
        return design
    if options.into is None:
        _warn_of_assumed_compass(tables, report)
    has_chart = tables.keys() & {"speeds", "grades", "curves"}
    lists_tracks = any(t.name == "tracks" and (t.has_line_column or not t.rows) for t in given)
    if has_chart and not lists_tracks:
        design = with_implied_tracks(design, report.warnings)
    return at_phase_of(design, options.into) if options.into else whole_job(design)


def _without_phase_columns(mapped: ColumnMap) -> ColumnMap:
    return replace(mapped, columns=tuple(None if c in PHASE_COLUMNS else c for c in mapped.columns))


def _alignment_choices(file: LandXml, options: ImportOptions) -> list[AlignmentChoice]:
    if options.all_lines and not options.alignments:
        return every_alignment(file, options.profile)
    names: Sequence[str | None] = list(dict.fromkeys(options.alignments)) or [None]
    return [AlignmentChoice(file, name, options.profile) for name in names]


def _chosen_maps(grids: list[Grid], table: str | None, report: ImportReport) -> list[ColumnMap]:
    """Return the column map of each grid to import, and warn of those left out."""
    if table is None:
        found = identify(grids)
    else:
        named = [grid for grid in grids if table in map(table_named, grid.names)]
        fitting = [grid for grid in grids if fitting_maps(grid, [table])]
        shown = ([grid for grid in each if not grid.is_hidden] for each in (named, fitting))
        meant = next(filter(None, (*shown, named, fitting)), grids[:1])
        found = [map_columns(g, table) if any(g is m for m in meant) else None for g in grids]
    maps = []
    for grid, mapped in zip(grids, found, strict=True):
        if mapped is None:
            report.warnings.append(_left_out_warning(grid))
        elif mapped.first_row or mapped.table == "line":
            maps.append(mapped)
        else:  # with no headings, only a person can say which column is which
            maps.append(replace(mapped, columns=(None,) * len(mapped.columns)))
    return maps


def _left_out_warning(grid: Grid) -> str:
    cause = "it is not a known table, or another holds the same one"
    cause = "it is hidden" if grid.is_hidden else cause
    remedy = "choose it with --sheet and --as" if grid.sheet else "name it by itself with --as"
    return f"{grid.label}: {cause}, so it is left out. To import it, {remedy}."


def _alignment_tables(
    choices: Sequence[AlignmentChoice],
    options: ImportOptions,
    given: list[TextTable],
    design: Design,
    report: ImportReport,
) -> list[TextTable]:
    """Return the alignments' tables, except those that the design or `given` has."""
    files = list(dict.fromkeys(choice.file.source for choice in choices))
    if len(files) > 1 and not options.all_lines:
        raise InputError(
            f"{' and '.join(files)}: import one LandXML file, or take each alignment as a line "
            "with --all-lines."
        )
    is_several = len(choices) > 1 or options.all_lines
    context, found, warnings = Context(design), [], list[str]()
    sources: dict[str, str] = {}
    for choice in choices:
        tables = alignment_tables(choice, warnings, is_one_of_several=is_several)
        line = tables[0].line or (options.line or "").strip()
        if name_key(line) in sources:
            raise InputError(
                f"{choice.file.source}: {line} is in {sources[name_key(line)]} too. Import each by "
                "itself, and name its line with --line."
            )
        sources[name_key(line)] = choice.file.source
        if is_several and context.line_named(line) is None and context.tracks_named(line):
            line = ""  # it was imported before, as the first line
        for table in tables:
            own = next((t for t in given if t.name == table.name and _covers(t, line)), None)
            is_laid = any(line_of(t.start) == context.line_named(line) for t in design.tracks)
            if table.name == "tracks" and (own or is_laid):
                warnings.append(
                    f"{table.source}: {line or 'the design'} has tracks of its own, so the "
                    "alignment gives only curves, grades and equations."
                )
            elif own:
                warnings.append(
                    f"{table.source}: its {table.name} are replaced by those in {own.source}."
                )
            else:
                found.append(replace(table, line=line))
    report.warnings += dict.fromkeys(warnings)
    return found


def _covers(table: TextTable, line: str) -> bool:
    """Return whether the table applies to the line of that name."""
    if table.line is not None or not table.has_line_column:
        return name_key(table.line or "") == name_key(line)
    return any(name_key(row.cells.get("line", "")) == name_key(line) for row in table.rows)


def _warn_of_assumed_compass(tables: dict[str, TextTable], report: ImportReport) -> None:
    """Warn if rows say east or west, but nothing says which way mileposts increase.

    If they increase to the west, the default turns every signal around.
    """
    keys = [row.cells for row in tables["line"].rows] if "line" in tables else []
    cells = (row.cells for table in tables.values() for row in table.rows)
    ways = {
        each.get("direction", "") for each in cells if not (each.get("line") and "lines" in tables)
    }
    if not any(each.get("increasing_direction") for each in keys) and any(
        re.match("(?i)e(?!i)|w", way) for way in ways
    ):
        report.warnings.append(
            "The line table gives no increasing_direction, so mileposts are taken to increase to "
            "the east. If they increase to the west, say so there and import again."
        )


def _with_standard_key(line: TextTable | None, key: str) -> TextTable:
    """Return the line table with its standard replaced by `key`."""
    line = line or TextTable("line", "--standard", [])
    rows = [row for row in line.rows if "standard" not in row.cells]
    return replace(line, rows=[*rows, TextRow(0, {"standard": key})])

"""An import from end to end, for the command line and for the editor's dialog."""

import os
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from model.design import Design, empty_design, with_standard
from model.errors import InputError
from model.importers.files.encodings import known_encoding
from model.importers.files.grid import Grid
from model.importers.implied_tracks import with_implied_tracks
from model.importers.landxml.alignments import AlignmentChoice, alignment_tables
from model.importers.merge import merge_tables
from model.importers.recognition.decimal_marks import share_decimal_mark
from model.importers.recognition.interpret import text_table
from model.importers.recognition.mapping import (
    ColumnMap,
    fitting_maps,
    map_columns,
    require_table,
    table_named,
)
from model.importers.report import Report
from model.importers.rows import Row, TextTable
from model.importers.sources import chosen_sheets, identify, open_sources
from model.importers.tables import TABLES
from model.standards.library import built_in
from model.standards.standard import Standard


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    into: Design | None = None
    standard: Standard | None = None  # in place of the line table's
    table: str | None = None
    sheets: Sequence[str] = ()  # the worksheets to read, if not all
    alignment: str | None = None
    profile: str | None = None
    encoding: str | None = None


def import_design(
    paths: Sequence[Path], options: Options | None = None, report: Report | None = None
) -> Design:
    """Raises InputError with every problem. The warnings are left in `report` either way."""
    options, report = options or Options(), report or Report()
    table = None if options.table is None else require_table(options.table)
    sources = open_sources(paths, options.encoding and known_encoding(options.encoding), report)
    grids = sources.grids if report.problems else chosen_sheets(sources.grids, options.sheets)
    maps = _chosen_maps(grids, table, report)
    choices = [AlignmentChoice(f, options.alignment, options.profile) for f in sources.alignments]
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
    options: Options,
    report: Report,
    unread: Collection[str] = (),
) -> Design:
    """The result is of use only if the report has no problems."""
    design = options.into or empty_design(options.standard or built_in())
    refused = set(unread)
    tables: dict[str, TextTable] = {}
    for mapped in maps:
        table = text_table(mapped, report)
        if table is None:
            refused.add(mapped.table)
        elif tables.setdefault(table.name, table) is not table:
            report.problems.append(
                f"{table.source}: it holds the {table.name} table, as {tables[table.name].source} "
                "does. Leave one out, or put their rows in one table."
            )
    share_decimal_mark(tables)
    try:
        _add_alignment(alignments, tables, design, report)
    except InputError as error:
        report.problems += error.problems
        refused.add("tracks")
    if options.standard is not None:
        design = with_standard(design, options.standard)
        tables["line"] = _with_standard_key(tables.get("line"), options.standard.key)
    design = merge_tables(design, tables.values(), report, refused)
    if options.into is None and not report.problems:
        _warn_of_assumed_compass(tables, report)
    return design if design.tracks or "tracks" in tables else with_implied_tracks(design, report)


def _chosen_maps(grids: list[Grid], table: str | None, report: Report) -> list[ColumnMap]:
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
            report.warnings.append(_left_out(grid))
        elif mapped.first_row or mapped.table == "line":
            maps.append(mapped)
        else:  # with no headings, only a person can say which column is which
            maps.append(replace(mapped, columns=(None,) * len(mapped.columns)))
    return maps


def _left_out(grid: Grid) -> str:
    cause = "it is not a known table, or another holds the same one"
    cause = "it is hidden" if grid.is_hidden else cause
    remedy = "choose it with --sheet and --as" if grid.sheet else "name it by itself with --as"
    return f"{grid.label}: {cause}, so it is left out. To import it, {remedy}."


def _add_alignment(
    choices: Sequence[AlignmentChoice], tables: dict[str, TextTable], design: Design, report: Report
) -> None:
    if len(choices) > 1:
        files = " and ".join(choice.file.source for choice in choices)
        raise InputError(f"{files}: a design has one reference line. Import one LandXML file.")
    for table in alignment_tables(choices[0], report.warnings) if choices else ():
        if table.name == "tracks" and (design.tracks or "tracks" in tables):
            report.warnings.append(
                f"{table.source}: the design has tracks of its own, so the alignment gives only "
                "curves, grades and equations."
            )
        elif tables.setdefault(table.name, table) is not table:
            other = tables[table.name].source
            report.warnings.append(
                f"{table.source}: its {table.name} give way to those of {other}."
            )


def _warn_of_assumed_compass(tables: dict[str, TextTable], report: Report) -> None:
    """On a line whose mileposts increase to the west, the default turns every signal around."""
    cells = [row.cells for table in tables.values() for row in table.rows]
    if not any(each.get("increasing_direction") for each in cells) and any(
        re.match("(?i)e(?!i)|w", each.get("direction", "")) for each in cells
    ):
        report.warnings.append(
            "The line table gives no increasing_direction, so mileposts are taken to increase to "
            "the east. If they increase to the west, say so there and import again."
        )


def _with_standard_key(line: TextTable | None, key: str) -> TextTable:
    line = line or TextTable("line", "--standard", [])
    rows = [row for row in line.rows if "standard" not in row.cells]
    return replace(line, rows=[*rows, Row(0, {"standard": key})])

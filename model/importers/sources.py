"""Opens files and folders, and says which table each grid in them holds."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from model.errors import InputError
from model.importers.cells.context import name_key
from model.importers.files.encodings import marked_encoding
from model.importers.files.grid import Grid
from model.importers.files.json_tables import read_json_table
from model.importers.files.text_files import read_text_file
from model.importers.files.workbooks import XLS_SIGNATURE, ZIP_SIGNATURE, read_workbook
from model.importers.import_report import ImportReport
from model.importers.landxml.reading import LandXml, read_landxml
from model.importers.recognition.mapping import (
    ColumnMap,
    fitting_maps,
    map_columns,
    table_named,
    tables_mentioned,
)
from model.importers.recognition.stacked import split_stacked
from model.importers.tables import TABLES
from model.importers.underlay.placing import is_drawing
from model.storage.limits import check_size, unreadable

TEXT_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".json")
_XLSX_SUFFIXES = (".xlsx", ".xlsm")
WORKBOOK_SUFFIXES = (*_XLSX_SUFFIXES, ".xls", ".ods")
LANDXML_SUFFIXES = (".xml", ".landxml")
SOURCE_SUFFIXES = (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES, *LANDXML_SUFFIXES)

_OTHER_FILES = {
    b"%PDF": "a PDF. Copy its table into a spreadsheet",
    b"AC10": "a DWG drawing. Save it as DXF, and lay that under the plan in the editor",
    b"\x1f\x8b": "a packed file. Unpack it first",
}
# People give these names to files of their own, so the name alone is not enough.
_COMMON_NAMES = (
    "notes",
    "dimensions",
    "lines",
    "links",
    "shifts",
    "diamonds",
    "devices",
    "structures",
)
# Their headings alone would fit any list of stretches, of tracks or of signals.
_NEED_A_NAME = ("exclusions", "shifts", "devices", "structures", "phases")
_GENERIC_COLUMNS = {
    None,
    "name",
    "mp",
    "from_mp",
    "to_mp",
    "track",
    "from_track",
    "to_track",
    "text",
    "line",
}


@dataclass(slots=True)
class Sources:
    """The grids and LandXML files that an import has opened."""

    grids: list[Grid] = field(default_factory=list)
    alignments: list[LandXml] = field(default_factory=list)
    unread: set[str] = field(default_factory=set)  # tables whose files were refused


def open_sources(paths: Iterable[Path], encoding: str | None, report: ImportReport) -> Sources:
    """Return what the files and folders hold. Those that cannot be read go in the report."""
    sources = Sources()
    for given in paths:
        is_folder = os.path.isdir(given)  # noqa: PTH112  (Path.is_dir raises for some names)
        for path in _files_in(given, report) if is_folder else [given]:
            try:
                _open(path, encoding, sources, report)
            except InputError as error:
                report.problems += error.problems
                sources.unread.update(tables_mentioned(path.stem) or TABLES)
    sources.grids = [part for grid in sources.grids for part in split_stacked(grid)]
    return sources


def read_grids(path: Path, warnings: list[str]) -> list[Grid]:
    """Return the cells of a text file, or of each sheet of a workbook."""
    sources = Sources()
    _open(path, None, sources, ImportReport(warnings=warnings))
    if not sources.grids:
        raise InputError(f"{path}: it holds no cells. Give a CSV or XLSX file with rows in it.")
    return sources.grids


def identify(grids: list[Grid]) -> list[ColumnMap | None]:
    """Return each grid's column map, or None if it is unknown or another holds its table.

    A table is known by its name, a word of its name, or its headings. Of two grids for one table, a
    visible sheet wins over a hidden one, and then the more certain match.
    """
    guesses = [_identify(grid) for grid in grids]
    ranks = [
        (grid.is_hidden, uncertainty) for grid, (uncertainty, _) in zip(grids, guesses, strict=True)
    ]
    best: dict[str, tuple[bool, int]] = {}
    for rank, (_, mapped) in zip(ranks, guesses, strict=True):
        if mapped is not None:
            best[mapped.table] = min(rank, best.get(mapped.table, rank))
    return [
        mapped if mapped is not None and rank == best[mapped.table] else None
        for rank, (_, mapped) in zip(ranks, guesses, strict=True)
    ]


def chosen_sheets(grids: list[Grid], titles: Sequence[str]) -> list[Grid]:
    """Return the worksheets with those titles, and all grids that are not worksheets."""
    if not titles:
        return grids
    have = list(dict.fromkeys(grid.sheet for grid in grids if grid.sheet))
    for title in titles:
        if name_key(title) not in map(name_key, have):
            listed = f"Use one of {', '.join(map(repr, have))}" if have else "Give a workbook"
            raise InputError(f"There is no worksheet {title!r} with cells in it. {listed}.")
    wanted = {
        name
        for t in titles
        for name in have
        if name == t or (t not in have and name_key(name) == name_key(t))
    }
    return [replace(g, is_hidden=False) for g in grids if not g.sheet or g.sheet in wanted]


def _identify(grid: Grid) -> tuple[int, ColumnMap | None]:
    """Return how uncertain the grid's table is, from 0 to 5, and its column map."""
    for name in grid.names:
        if table := table_named(name):
            mapped = map_columns(grid, table)
            is_own_name = name.strip().lower() == table and table not in _COMMON_NAMES
            if is_own_name or (mapped.first_row and not mapped.missing):
                return (0 if is_own_name else 1), mapped
    mentioned = list(dict.fromkeys(t for name in grid.names for t in tables_mentioned(name)))
    for uncertainty, tables in (
        (2, mentioned),
        (3, [name for name in TABLES if name not in _NEED_A_NAME]),
    ):
        fitting = fitting_maps(grid, tables)
        if len(fitting) == 1 and (uncertainty == 2 or _has_distinctive_column(fitting[0])):
            return uncertainty, fitting[0]
    for table in mentioned if len(mentioned) == 1 else ():
        mapped = map_columns(grid, table)
        if mapped.first_row and len(set(mapped.columns) - {None}) > 1:
            return 4, mapped  # so that its missing column is named
    return 5, None


def _has_distinctive_column(mapped: ColumnMap) -> bool:
    """Return whether a column shows which table it is, as a name or milepost does not."""
    return bool(set(mapped.columns) - _GENERIC_COLUMNS - TABLES[mapped.table].later)


def _files_in(folder: Path, report: ImportReport) -> list[Path]:
    """Return the folder's files that hold tables, and warn of those left out."""
    try:
        paths = sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~$")))
    except OSError as error:
        raise unreadable(folder, error) from error
    tables = {
        path: {table_named(path.stem), *tables_mentioned(path.stem)} - {None}
        for path in filter(Path.is_file, paths)
    }
    found = [
        path
        for path, named in tables.items()
        if path.suffix.lower() in _XLSX_SUFFIXES or (path.suffix.lower() in TEXT_SUFFIXES and named)
    ]
    # An XLS or ODS file beside them is often the original that they were saved from.
    given, is_alone = {table for path in found for table in tables[path]}, not found
    for path in (path for path in tables if path not in found):
        suffix = path.suffix.lower()
        if suffix in WORKBOOK_SUFFIXES and (is_alone or tables[path] - given):
            found.append(path)
        elif suffix in (*SOURCE_SUFFIXES, ".xlsb", ".numbers"):
            cause = (
                "another file holds its table"
                if tables[path] & given
                else "it is not a known table"
            )
            report.warnings.append(f"{path}: {cause}, so it is left out. Import it by itself.")
    if not found:
        report.problems.append(f"{folder}: it holds no tables. It needs at least tracks.csv.")
    return found


def _open(path: Path, encoding: str | None, sources: Sources, report: ImportReport) -> None:
    """Add the file to `sources`. It goes by content, since the suffix may be wrong."""
    check_size(path, None)
    try:
        with path.open("rb") as stream:
            start = stream.read(512)
    except OSError as error:
        raise unreadable(path, error) from error
    for signature, what in _OTHER_FILES.items():
        if start.startswith(signature):
            raise InputError(f"{path}: this is {what}.")
    text = start.decode(marked_encoding(start) or "utf-8", "ignore").lstrip()
    suffix = path.suffix.lower()
    if is_drawing(path):
        raise InputError(f"{path}: a drawing has no tables. Open it with Design > Underlay.")
    if suffix == ".wayside":
        raise InputError(f"{path}: this is a design. To import tables into it, use --into.")
    if suffix == ".xls" and text.startswith("<"):
        raise InputError(
            f"{path}: this is a web page or XML. Open it in Excel and save it as .xlsx."
        )
    is_text = suffix == ".xls" and "\0" not in text  # some programs give tabbed text this ending
    if start.startswith((ZIP_SIGNATURE, XLS_SIGNATURE)) or (
        suffix in WORKBOOK_SUFFIXES and not is_text
    ):
        sources.grids += read_workbook(path)
    elif text.startswith(("<?xml", "<LandXML")) or suffix in LANDXML_SUFFIXES:
        sources.alignments.append(read_landxml(path, encoding))
    elif suffix == ".json":
        sources.grids.append(read_json_table(path, encoding, report.warnings))
    else:
        sources.grids.append(read_text_file(path, encoding, report.warnings))

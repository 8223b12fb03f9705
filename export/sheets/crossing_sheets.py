"""Crossing sheets: the warning time and approach of each track and direction."""

from collections.abc import Iterable

from export.drawing.sheet import PrintedRow, Sheet
from export.drawing.subjects import row_subject
from export.sheets.scope import Scope
from export.sheets.sheet_text import (
    crossing_devices,
    crossing_sizes,
    milepost_cell,
    printed_approach_ft,
)
from export.sheets.tabular import RuledTable, TableColumn, TableRow, table_sheets
from model.analysis.analysis import Analysis
from model.crossings import Approach, crossing_approaches
from model.design import Crossing, Design
from model.grouping import grouped
from model.standards.limits import CrossingWarning

_COLUMNS = (
    TableColumn("TRACK"),
    TableColumn("DIRECTION"),
    TableColumn("MPH", "right"),
    TableColumn("WARNING, s", "right"),
    TableColumn("ADDED, s", "right"),
    TableColumn("APPROACH, ft", "right"),
    TableColumn("BEGINS AT"),
    TableColumn("JOINTS AT MP", max_width=2.5),
    TableColumn("STATIONS WITHIN", max_width=2.5),
    TableColumn("TURNOUTS INTO IT", max_width=2.5),
)
_VALUE_NAMES = ("mph", "warning", "added", "approach", "begins", "joints", "stations", "turnouts")
_ENDS = {"open": " (off the drawing)", "bumper": " (beyond the bumper)", None: ""}


def crossing_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """Return the sheets that list the approaches of each crossing in the scope."""
    design = analysis.design
    crossings = [crossing for crossing in _in_order(design) if scope.contains(crossing.position)]
    rows = _all_rows(analysis, crossings)
    tables = [RuledTable("", _COLUMNS, rows)] if rows else []
    rules = dict.fromkeys(design.standard_at(c.position).limits.crossing for c in crossings)
    notes = [note for rule in rules if rule for note in _notes(rule)]
    title = "CROSSING APPROACHES"
    return table_sheets(
        tables,
        kind="crossings",
        title=title,
        notes=notes,
        area=scope.area,
        issued_keys=scope.issued_keys,
    )


def printed_crossing_rows(analysis: Analysis) -> list[PrintedRow]:
    """Return the printed values of every crossing row, for comparing designs."""
    rows = _all_rows(analysis, _in_order(analysis.design))
    return [row.printed for row in rows if row.printed]


def _in_order(design: Design) -> list[Crossing]:
    return sorted(design.crossings, key=lambda crossing: (crossing.position, crossing.name))


def _all_rows(analysis: Analysis, crossings: list[Crossing]) -> list[TableRow]:
    approaches = grouped(analysis.derived(crossing_approaches), lambda found: found.crossing.id)
    return [row for c in crossings for row in _rows(analysis.design, c, approaches.get(c.id, []))]


def _printed_row(
    crossing: Crossing, name: str, values: Iterable[tuple[str, str]], *summary: str
) -> PrintedRow:
    label = f"crossing {crossing.name}"
    return PrintedRow(crossing.id, label, crossing.position, name, tuple(values), summary)


def _rows(design: Design, crossing: Crossing, approaches: list[Approach]) -> list[TableRow]:
    clearance_ft = crossing.clearance_ft
    caption = (
        "Clearance not entered." if clearance_ft is None else f"Clearance {clearance_ft:g} ft."
    )
    if crossing.dot_number:
        caption += f" DOT {crossing.dot_number}."
    if known := ", ".join(crossing_sizes(crossing) + crossing_devices(crossing)):
        caption += f" {known.capitalize()}."
    if crossing.edge_ft and approaches:
        caption += f" Approaches end {crossing.edge_ft:.1f} ft from its center."
    title = f"{crossing.name}, {design.stationing.mp_text(crossing.position, 3)}. {caption}"
    if not approaches and not crossing.is_passive:
        title += " NO APPROACHES: see the findings."
    rows = [_row(design, approach, joined=n > 0) for n, approach in enumerate(approaches)]
    printed = _printed_row(crossing, "", [("heading", title.removesuffix("."))], "heading")
    at = crossing.position
    return [
        TableRow([title], (crossing.id,), at, crossing.name, heading=True, printed=printed),
        *rows,
    ]


def _row(design: Design, approach: Approach, *, joined: bool) -> TableRow:
    stationing = design.stationing
    cells = (
        approach.track.name,
        f"{design.line_at(approach.crossing.position).compass(approach.direction).capitalize()}ward",
        f"{approach.mph:g}",
        f"{approach.warning_s:g}",
        f"{approach.added_s:g}",
        f"{printed_approach_ft(approach):,}",
        stationing.mp_text(approach.start, 3) + _ENDS[approach.cut_short_by],
        ", ".join(milepost_cell(design, joint, 3) for joint in approach.joints) or "-",
        ", ".join(station.name for station in approach.stations) or "-",
        ", ".join(design.label(turnout) for turnout in approach.branches) or "-",
    )
    crossing, (track, direction, *figures) = approach.crossing, cells
    values = zip(_VALUE_NAMES, figures, strict=True)
    printed = _printed_row(crossing, f"{track} {direction.lower()}", values, *_VALUE_NAMES[:4])
    return TableRow(
        cells,
        (row_subject("approach", printed),),
        crossing.position,
        joined=joined,
        printed=printed,
    )


def _notes(rule: CrossingWarning) -> list[str]:
    wide = ""
    if rule.feet_per_added_s is not None:
        wide = (
            f", plus 1 s for each {rule.feet_per_added_s:g} ft or part by which the clearance "
            f"distance passes {rule.clearance_ft:g} ft"
        )
    basis = f" {rule.citation}." if rule.citation else ""
    return [
        f"Warning is {rule.minimum_s:g} s{wide}.{basis}",
        "Approach = highest speed in it x 5,280/3,600 x (warning + added), rounded up. "
        "Added time is buffer, response and preemption.",
    ]

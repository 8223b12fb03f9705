"""The cutover list: what each phase changes at each location."""

from collections.abc import Iterator

from export.drawing.sheet import Sheet
from export.sheets.phasing.phase_heading import phase_heading
from export.sheets.scope import Scope
from export.sheets.sheet_text import control_point_title, milepost_cell
from export.sheets.tabular import RuledTable, TableColumn, TableRow, table_sheets
from model.analysis.analysis import Analysis
from model.design import Design
from model.phases import phase_title
from model.review.cutover import CutoverLocation, cutovers_of

_COLUMNS = (
    TableColumn("PART"),
    TableColumn("MP", "right", 1.0),
    TableColumn("CHANGE"),
    TableColumn("OF", max_width=1.5),
    TableColumn("DETAIL", max_width=3.9),
)


def cutover_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """Return the cutover list of each phase. It includes changes beyond the set's limits."""
    design, tables = analysis.design, []
    for name, locations in cutovers_of(analysis).items():
        rows = [row for location in locations for row in _rows(design, scope, location)]
        rows = rows or [TableRow(["NOTHING CHANGES"], heading=True)]
        title = f"CUTOVER LIST: {phase_title(name).upper()}"
        tables.append(RuledTable(title, _COLUMNS, rows, phase_heading(design, name)))
    notes = ["EVERY LOCATION LISTED IS CHANGED AT THE CUTOVER, THOSE AWAY FROM THE WORK TOO."]
    return table_sheets(tables, kind="cutover", title="Cutover list", notes=notes, area=scope.area)


def _rows(design: Design, scope: Scope, location: CutoverLocation) -> Iterator[TableRow]:
    at, point = location.position, location.control_point
    parts = [control_point_title(point)] if point else []
    parts.append("THE RAILROAD AS A WHOLE" if at is None else design.stationing.mp_text(at).upper())
    parts += ["AWAY FROM THE WORK"] * location.is_away_from_work
    parts += ["BEYOND THE LIMITS OF THIS SET"] * (at is not None and not scope.contains(at))
    yield TableRow([", ".join(parts)], heading=True)
    above = None
    for step in location.steps:
        same = step.part == above
        part, mp = "" if same else step.part.upper(), milepost_cell(design, step.position)
        cells = (part, mp, step.kind.upper(), step.label, step.detail)
        yield TableRow(cells, position=step.position, joined=same)
        above = step.part

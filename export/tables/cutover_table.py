"""One row for each thing that a cutover changes."""

from export.tables.cell_values import line_cell, mp_cell
from export.tables.table_data import CellValue, Table
from model.analysis.analysis import Analysis
from model.review.cutover import cutovers_of

COLUMNS = ("phase", "control_point", "mp", "part", "change", "subject", "detail", "line")


def build(analysis: Analysis) -> Table:
    rows: list[tuple[CellValue, ...]] = [
        (
            phase,
            location.control_point.name if location.control_point else None,
            mp_cell(analysis.design, step.position),
            step.part,
            step.kind,
            step.label,
            step.detail,
            line_cell(analysis.design, step.position),
        )
        for phase, locations in cutovers_of(analysis).items()
        for location in locations
        for step in location.steps
    ]
    return Table("cutover", COLUMNS, rows)

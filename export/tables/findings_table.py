"""One row for each finding."""

from export.tables.cell_values import line_cell, mp_cell
from export.tables.table_data import CellValue, Table
from model.analysis.analysis import Analysis
from model.review.waivers import waiver_state

COLUMNS = ("rule", "severity", "subject", "mp", "message", "clause", "status", "line")


def build(analysis: Analysis) -> Table:
    rows: list[tuple[CellValue, ...]] = [
        (
            finding.rule,
            finding.severity,
            finding.subject,
            mp_cell(analysis.design, finding.position),
            finding.message,
            finding.clause,
            waiver_state(analysis.design, finding).status,
            line_cell(analysis.design, finding.position),
        )
        for finding in analysis.findings
    ]
    return Table("findings", COLUMNS, rows)

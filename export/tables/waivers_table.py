"""Every waiver, and whether it still holds."""

from export.tables.table_data import CellValue, Table
from model.analysis.analysis import Analysis
from model.review.waivers import waiver_statuses

COLUMNS = ("rule", "subject", "status", "finding", "reason", "initials", "date")


def build(analysis: Analysis) -> Table:
    rows: list[tuple[CellValue, ...]] = [
        (each.rule, each.subject, status, each.message, each.reason, each.initials, each.date)
        for each, status in waiver_statuses(analysis)
    ]
    return Table("waivers", COLUMNS, rows)

"""What changed between two designs."""

from export.tables.cell_values import line_cell
from export.tables.table_data import CellValue, Table
from model.review.changes import Change
from model.review.compare import Comparison

COLUMNS = ("part", "change", "subject", "mp", "detail", "line")


def change_table(comparison: Comparison) -> Table:
    """Return a row for each change."""
    return Table("changes", COLUMNS, [_row(comparison, change) for change in comparison.changes])


def _row(comparison: Comparison, change: Change) -> tuple[CellValue, ...]:
    at = change.position
    design = comparison.design_at(at or 0)
    mp = None if at is None else round(design.stationing.mp_at(at), 3)
    return change.part, change.kind, change.label, mp, change.detail, line_cell(design, at)

"""What changed between two designs."""

from export.tables.cells import line_cell
from export.tables.table import Cell, Table
from model.review.compare import Comparison

COLUMNS = ("part", "change", "subject", "mp", "detail", "line")


def change_table(comparison: Comparison) -> Table:
    stationing = comparison.new.design.stationing
    rows: list[tuple[Cell, ...]] = [
        (
            change.part,
            change.kind,
            change.label,
            None if change.position is None else round(stationing.mp_at(change.position), 3),
            change.detail,
            line_cell(comparison.new.design, change.position),
        )
        for change in comparison.changes
    ]
    return Table("changes", COLUMNS, rows)

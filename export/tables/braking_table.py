"""One row for each first warning, target and train that has to slow."""

from export.tables.cell_values import rounded
from export.tables.table_data import CellValue, Table
from model.analysis.analysis import Analysis

COLUMNS = (
    *("signal", "target", "train", "from_mph", "to_mph", "grade_pct"),
    *("available_ft", "required_ft", "margin_ft", "aspect", "equivalent_ft"),
)


def build(analysis: Analysis) -> Table:
    rows: list[tuple[CellValue, ...]] = [
        (
            analysis.design.label(check.signal),
            check.target.label,
            check.train,
            check.from_mph,
            check.to_mph,
            rounded(check.grade_pct, 4),
            rounded(check.available_ft, 2),
            rounded(check.required_ft, 2),
            rounded(check.margin_ft, 2),
            check.aspect.name,
            rounded(check.equivalent_ft, 2),
        )
        for check in analysis.braking
        if check.from_mph > check.to_mph
    ]
    return Table("braking", COLUMNS, rows)

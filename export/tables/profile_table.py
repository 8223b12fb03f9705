"""One row for each stretch of one grade."""

from export.tables.cell_values import line_cell, mp_cell, rounded
from export.tables.table_data import CellValue, Table
from model.analysis.analysis import Analysis
from model.units import along_line, to_feet

COLUMNS = ("from_ft", "to_ft", "from_mp", "to_mp", "grade_pct", "line")


def build(analysis: Analysis) -> Table:
    design = analysis.design
    rows: list[tuple[CellValue, ...]] = [
        (
            to_feet(along_line(grade.start)),
            to_feet(along_line(grade.end)),
            mp_cell(design, grade.start),
            mp_cell(design, grade.end, back=True),
            rounded(grade.grade_pct, 6),
            line_cell(design, grade.start),
        )
        for grade in sorted(design.grades, key=lambda grade: (grade.start, grade.end))
    ]
    return Table("profile", COLUMNS, rows)

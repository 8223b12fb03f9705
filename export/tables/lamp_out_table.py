"""One row for each lit lamp of each aspect that a signal can show."""

from export.tables.table_data import CellValue, Table
from model.analysis.analysis import Analysis

COLUMNS = ("signal", "lamps", "unit", "shows", "reads_as", "code", "rear_aspect", "basis")


def build(analysis: Analysis) -> Table:
    found = (row for scheme in analysis.lamp_out.values() for row in scheme)
    rows: list[tuple[CellValue, ...]] = [
        (
            analysis.design.label(row.signal),
            row.lamps,
            row.unit,
            row.shows,
            row.reads_as.name,
            row.code,
            row.rear_aspect.name if row.rear_aspect else None,
            "override" if row.override else "published" if row.published else "derived",
        )
        for row in sorted(found, key=lambda row: row.signal.position)
    ]
    return Table("lamp-out", COLUMNS, rows)

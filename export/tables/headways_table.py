"""The headway of each signal for each service."""

from export.tables.cell_values import line_cell, mp_cell, rounded
from export.tables.table_data import CellValue, Table
from model.analysis.analysis import Analysis
from model.headways.headway import trains_per_hour
from model.headways.headway_text import ENDINGS
from model.headways.study import headways_of

COLUMNS = (
    "service",
    "signal",
    "aspect",
    "base_min",
    "circuits",
    "delay_min",
    "theoretical_min",
    "practical_min",
    "benchmark_min",
    "trains_per_hour",
    "permissive_s",
    "mp",
    "clear_of_mp",
    "blocks",
    "note",
    "line",
    "clear_of_line",
)


def build(analysis: Analysis) -> Table:
    design = analysis.design
    rows: list[tuple[CellValue, ...]] = [
        (
            result.service.name,
            design.label(row.signal),
            row.aspect.name,
            rounded(row.base_s / 60, 4),
            row.circuits,
            rounded(row.delay_s / 60, 4),
            rounded(row.theoretical_min, 4),
            rounded(row.practical_min, 4),
            result.service.benchmark_min,
            rounded(trains_per_hour(row)),
            None if row.permissive_s is None else rounded(row.permissive_s),
            mp_cell(design, row.signal.position),
            mp_cell(design, row.clear_of),
            row.blocks,
            ENDINGS[row.ending],
            line_cell(design, row.signal.position),
            line_cell(design, row.clear_of),
        )
        for result in analysis.derived(headways_of).services.values()
        for row in result.rows
    ]
    return Table("headways", COLUMNS, rows)

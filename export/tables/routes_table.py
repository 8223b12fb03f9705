"""One row for each route."""

from export.tables.table_data import CellValue, Table
from model.analysis.analysis import Analysis
from model.standards.aspects import RESTRICTED

COLUMNS = ("signal", "route", "to_signal", "speed", "length_ft", "switches")


def build(analysis: Analysis) -> Table:
    rows: list[tuple[CellValue, ...]] = [
        (
            analysis.design.label(route.signal),
            route.name,
            route.end.label,
            RESTRICTED if route.restricting else route.speed,
            route.length_ft,
            route.switches_text,
        )
        for route in sorted(analysis.routes, key=lambda route: route.signal.position)
    ]
    return Table("routes", COLUMNS, rows)

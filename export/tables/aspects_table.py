"""One row for each line of the chart and each cause."""

from export.tables.table_data import CellValue, Table
from model.analysis.analysis import Analysis
from model.standards.aspects import RESTRICTED

COLUMNS = (
    *("signal", "route", "to_signal", "speed", "aspect", "lamps", "next_aspect", "cause", "code"),
    *("mark", "reason", "code_sent"),
)


def build(analysis: Analysis) -> Table:
    rows: dict[tuple[CellValue, ...], tuple[CellValue, ...]] = {}
    for line in sorted(analysis.chart, key=lambda line: line.signal.position):
        route = line.route
        if route is None or line.next_aspect is None:
            continue  # a signal's own Stop needs no route, and follows from nothing ahead
        reads = (
            analysis.design.label(line.signal),
            route.name,
            route.end.label,
            RESTRICTED if route.restricting else route.speed,
            line.aspect.name,
            line.lamps,
            line.next_aspect.name,
            line.cause.label if line.cause else None,
            line.code,
        )
        if (key := (line.signal.id, *reads, line.code_sent)) not in rows:
            mark = "override" if line.override else "repeated" if line.repeated else None
            rows[key] = (*reads, mark, line.reason, line.code_sent)
    return Table("aspects", COLUMNS, list(rows.values()))

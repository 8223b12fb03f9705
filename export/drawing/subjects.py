"""Stable names for the parts of a sheet that are not objects of the design."""

from export.drawing.sheet import PrintedRow
from model.analysis.results import ChartLine, LampOut


def chart_line_subject(line: ChartLine) -> str:
    """Return the region name of a chart line, from its signal, route and aspect."""
    turnouts = ",".join(line.route.reversed_turnouts) if line.route else ""
    return f"aspect|{line.signal.id}|{turnouts}|{line.aspect.name}"


def lamp_out_subject(row: LampOut) -> str:
    """Return the region name of a lamp-out row, from its signal, lamps and unit."""
    return f"lamp-out|{row.signal.id}|{row.lamps}|{row.unit}"


def row_subject(table: str, printed: PrintedRow) -> str:
    """Return the region name of a row of the braking, locking or crossing table."""
    return f"row|{printed.subject}|{table}|{printed.name}"

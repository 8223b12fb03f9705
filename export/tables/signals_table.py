"""One row for each signal."""

from export.tables.cell_values import line_cell, mp_cell
from export.tables.table_data import CellValue, Table
from model.analysis.analysis import Analysis
from model.design import Track
from model.units import along_line, to_feet

COLUMNS = (
    *("signal", "track", "mp", "feet", "direction", "kind", "heads", "mount", "side", "style"),
    "line",
)


def build(analysis: Analysis) -> Table:
    design = analysis.design
    signals = {signal.id: signal for signal in design.signals} | analysis.network.signals
    rows: list[tuple[CellValue, ...]] = []
    for signal in sorted(signals.values(), key=lambda signal: signal.position):
        track = design.find(Track, signal.track)
        placed = analysis.placements.get(signal.id) if signal.kind != "code-change" else None
        rows.append(
            (
                design.label(signal),
                track.name if track else None,
                mp_cell(design, signal.position),
                to_feet(along_line(signal.position)),
                design.line_at(signal.position).compass(signal.direction),
                signal.kind,
                analysis.chart.heads.get(signal.id, signal.heads),
                *((placed.mount, placed.side, placed.style) if placed else (None,) * 3),
                line_cell(design, signal.position),
            )
        )
    return Table("signals", COLUMNS, rows)

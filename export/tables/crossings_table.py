"""One row for each crossing, track and direction."""

from export.tables.cell_values import line_cell, mp_cell, rounded
from export.tables.table_data import CellValue, Table
from model.analysis.analysis import Analysis
from model.crossings import crossing_approaches

COLUMNS = (
    *("crossing", "track", "direction", "mph", "warning_s", "approach_ft"),
    *("mp", "dot_number", "added_s", "start_mp", "joints", "stations", "turnouts"),
    *("start_line", "line", "edge_ft"),
)


def build(analysis: Analysis) -> Table:
    design = analysis.design
    rows: list[tuple[CellValue, ...]] = [
        (
            approach.crossing.name,
            approach.track.name,
            design.line_at(approach.crossing.position).compass(approach.direction),
            approach.mph,
            approach.warning_s,
            rounded(approach.length_ft),
            mp_cell(design, approach.crossing.position),
            approach.crossing.dot_number,
            approach.added_s,
            mp_cell(design, approach.start),
            "; ".join(design.stationing.mp_text(joint, 3) for joint in approach.joints),
            "; ".join(station.name for station in approach.stations),
            "; ".join(design.label(turnout) for turnout in approach.branches),
            line_cell(design, approach.start),
            line_cell(design, approach.crossing.position),
            rounded(approach.crossing.edge_ft, 1),
        )
        for approach in analysis.derived(crossing_approaches)
    ]
    return Table("crossings", COLUMNS, rows)

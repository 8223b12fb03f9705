"""One row for each route from an absolute signal. Entries of a list are set apart by `; `."""

from export.tables.cell_values import line_cell, mp_cell, rounded
from export.tables.table_data import CellValue, Table
from model.analysis.analysis import Analysis
from model.design import Design
from model.locking import Interlocking, LockedRoute, locking_of
from model.locking.table_text import fouling_text
from model.units import FPS_PER_MPH

COLUMNS = (
    *("signal", "route", "switches", "circuits", "conflicts", "approach_ft"),
    *("approach_mp", "first_restrictive", "approach_circuits", "running_mph", "running_s"),
    *("control_point", "to_signal", "also_clear", "sectional_release", "released_by"),
    *("time_locking_s", "loss_of_shunt_s", "tumble_down_s"),
    *("approach_branch_circuits", "approach_beyond_drawing", "also_locked", "devices"),
    *("approach_line", "line", "slowest_mph", "slowest_s"),
)


def build(analysis: Analysis) -> Table:
    rows = [
        _row(analysis.design, interlocking, locked)
        for interlocking in analysis.derived(locking_of).interlockings
        for locked in interlocking.routes
    ]
    return Table("locking", COLUMNS, rows)


def _row(design: Design, interlocking: Interlocking, locked: LockedRoute) -> tuple[CellValue, ...]:
    approach = locked.approach
    stated_mph = design.standard_at(locked.signal.position).limits.locking.running_mph
    return (
        locked.signal_label,
        locked.route.name,
        locked.route.switches_text,
        "; ".join(circuit.name for circuit in locked.circuits),
        "; ".join(other.label for other in locked.conflicts),
        rounded(approach.length_ft, 2),
        mp_cell(design, approach.start),
        design.label(approach.first_restrictive),
        "; ".join(circuit.name for circuit in approach.circuits),
        stated_mph,
        rounded(approach.length_ft / (stated_mph * FPS_PER_MPH)),
        interlocking.name if interlocking.control_point else "",
        locked.route.end.label,
        "; ".join(fouling_text(fouling, fouling.circuit.name) for fouling in locked.fouling),
        "; ".join(f"{turnout.name} after {circuit.name}" for turnout, circuit in locked.releases),
        "; ".join(circuit.name for circuit in locked.released_by),
        interlocking.time_locking_s,
        interlocking.loss_of_shunt_s,
        locked.tumble_down_s,
        "; ".join(circuit.name for circuit in approach.branch_circuits),
        "yes" if approach.beyond_drawing else "no",
        " ".join(lie.text for lie in locked.also_locked),
        "; ".join(device.name for device in locked.route.devices),
        line_cell(design, approach.start),
        line_cell(design, locked.signal.position),
        approach.running_mph,
        rounded(approach.running_s),
    )

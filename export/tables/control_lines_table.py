"""The least track that must be clear for each signal, route and aspect.

A row gives the shortest branch of its control line, and `other_ways` the rest.
"""

from export.tables.cell_values import line_cell, mp_cell, rounded
from export.tables.table_data import CellValue, Table
from model.analysis.analysis import Analysis
from model.headways.control_lines import ControlBranch, ControlLine, control_lines_of
from model.locking.protection import protection_of
from model.locking.table_text import fouling_text
from model.units import to_feet
from model.wording import ft

COLUMNS = (
    *("signal", "route", "aspect", "circuits", "length_ft"),
    *("turnouts", "ends_at", "beyond_drawing", "also_clear", "devices", "other_ways", "mp", "line"),
    "also_locked",
)


def build(analysis: Analysis) -> Table:
    network = analysis.network
    signals = sorted(network.signals.values(), key=lambda signal: signal.position)
    protections = {route: protection_of(analysis, route) for route in analysis.routes}
    rows = []
    for each in (each for signal in signals for each in control_lines_of(analysis, signal)):
        along = [protections[route] for route in each.branches[0].routes]
        beside = [fouling_text(f, f.circuit.name) for found in along for f in found.also_clear]
        locked = dict.fromkeys(lie.text for found in along for lie in found.also_locked)
        rows.append((*_row(analysis, each, beside), " ".join(locked)))
    return Table("control-lines", COLUMNS, rows)


def _row(
    analysis: Analysis, control_line: ControlLine, also_clear: list[str]
) -> tuple[CellValue, ...]:
    design, signal = analysis.design, control_line.route.signal
    least, *others = control_line.branches
    return (
        design.label(signal),
        control_line.route.name,
        control_line.aspect.name,
        "; ".join(circuit.name for circuit in least.circuits(analysis)),
        rounded(to_feet(least.length), 2),
        least.switches_text,
        least.end_label(design),
        "yes" if least.runs_off else "no",
        "; ".join(dict.fromkeys(also_clear)),
        "; ".join(dict.fromkeys(d.name for route in least.routes for d in route.devices)),
        "; ".join(_in_words(analysis, branch) for branch in others),
        mp_cell(design, signal.position),
        line_cell(design, signal.position),
    )


def _in_words(analysis: Analysis, branch: ControlBranch) -> str:
    circuits = ", ".join(circuit.name for circuit in branch.circuits(analysis))
    length = ft(to_feet(branch.length)) + " and beyond" * branch.runs_off
    return f"{branch.switches_text or 'straight'}: {circuits} ({length})"

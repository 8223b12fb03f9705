"""Locking sheets: a table of routes for each control point."""

from collections.abc import Iterator

from export.drawing.sheet import PrintedRow, Sheet
from export.drawing.subjects import row_subject
from export.sheets.scope import Scope
from export.sheets.sheet_text import control_point_title
from export.sheets.tabular import RuledTable, TableColumn, TableRow, table_sheets
from model.analysis.analysis import Analysis
from model.locking import Interlocking, locking_of
from model.locking.table_text import EXPLANATIONS, HEADINGS, route_texts, timers_text

_COLUMNS = tuple(TableColumn(heading.upper(), max_width=2.2) for heading in HEADINGS)


def locking_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """Return the locking sheets: how to read them, and a table for each interlocking."""
    interlockings = [
        interlocking
        for interlocking in analysis.derived(locking_of).interlockings
        if interlocking.routes
        and any(scope.contains(locked.signal.position) for locked in interlocking.routes)
    ]
    tables = [_table(analysis, interlocking) for interlocking in interlockings]
    if tables:
        clauses = dict.fromkeys(found.clause for found in interlockings if found.clause)
        rows = [(heading.upper(), text) for heading, text in EXPLANATIONS.items()]
        rows += [("BASIS", clause) for clause in clauses]
        columns = (TableColumn("COLUMN"), TableColumn("MEANING", max_width=10))
        tables.insert(0, RuledTable("HOW TO READ THE LOCKING TABLES", columns, rows))
    notes = ["A DESIGN AID: IT DOES NOT REPLACE THE CHECK AND TEST OF THE APPLICATION LOGIC."]
    return table_sheets(
        tables,
        kind="locking",
        title="LOCKING",
        notes=notes,
        area=scope.area,
        issued_keys=scope.issued_keys,
    )


def _table(analysis: Analysis, interlocking: Interlocking) -> RuledTable:
    design = analysis.design
    head, *printed_rows = _printed_rows(analysis, interlocking)
    rows = [
        TableRow(
            [value for _, value in printed.values],
            subjects=(row_subject("locking", printed),),
            position=printed.position,
            key=interlocking.name,
            printed=printed,
        )
        for printed in printed_rows
    ]
    title = f"{_name(interlocking)}, {design.stationing.mp_text(interlocking.position)}"
    return RuledTable(title, _COLUMNS, rows, caption=timers_text(interlocking), printed=head)


def _name(interlocking: Interlocking) -> str:
    control_point = interlocking.control_point
    return control_point_title(control_point) if control_point else f"SIGNAL {interlocking.name}"


def printed_locking_rows(analysis: Analysis) -> list[PrintedRow]:
    """Return the printed values of every locking row, for comparing designs."""
    interlockings = analysis.derived(locking_of).interlockings
    return [row for each in interlockings if each.routes for row in _printed_rows(analysis, each)]


def _printed_rows(analysis: Analysis, interlocking: Interlocking) -> Iterator[PrintedRow]:
    """Yield the printed values of an interlocking's timers, and then of each route."""
    design, locking = analysis.design, analysis.derived(locking_of)
    timers = (("were", timers_text(interlocking).removesuffix(".")),)
    yield PrintedRow(interlocking.id, _name(interlocking), interlocking.position, "timers", timers)
    for locked in interlocking.routes:
        texts = route_texts(design, locking, locked)
        yield PrintedRow(
            locked.signal.id,
            f"signal {locked.signal_label}",
            locked.signal.position,
            f"route {locked.route.name}",
            tuple(zip(map(str.lower, HEADINGS), texts, strict=True)),
            summary=("no.", "speed", "switches"),
        )

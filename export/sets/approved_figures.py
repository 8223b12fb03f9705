"""Digests of the figures that the sheets print, which an approval covers.

They are taken from the tables, whose names and columns stay the same from release to release. So
an approval holds when a sheet is laid out or worded anew, and is void when a figure changes.
"""

import re
from collections.abc import Sequence

from export.tables.table_data import CellValue, Table
from export.tables.table_kinds import KINDS, build_table
from model.analysis.analysis import Analysis
from model.design.review import ApprovedTable
from model.phase_analyses import phase_analyses, phases_text
from model.review.digests import rows_digest
from model.units import to_feet

_NOT_DERIVED = ("comments", "waivers")  # the design's digest has the waivers
_CIRCUITS = "circuits"
# In these columns only the numbers count, in any order: it follows that of the design's objects.
_SENTENCES = ("reason", "subject", "message", "note", "clause", "detail")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")


def approved_tables(analysis: Analysis) -> tuple[ApprovedTable, ...]:
    """Return the record of every derived table, for a new approval."""
    return tuple(
        ApprovedTable(kind=kind, columns=table.columns, digest=_digest(table, table.columns))
        for kind, table in analysis.derived(_tables).items()
    )


def changed_tables(analysis: Analysis, approved: Sequence[ApprovedTable]) -> list[str]:
    """Return the kinds of table in which an approved column now differs or is missing."""
    return [
        each.kind
        for each in approved
        if (table := analysis.derived(_tables).get(each.kind)) is None
        or not set(each.columns) <= set(table.columns)
        or _digest(table, each.columns) != each.digest
    ]


def _tables(analysis: Analysis) -> dict[str, Table]:
    """Return the tables of every phase, such as `braking` or `braking in phase 2`."""
    return {
        f"{kind} {phases_text([name])}".rstrip(): table
        for name, each in phase_analyses(analysis).items()
        for kind, table in _own_tables(each).items()
    }


def _own_tables(analysis: Analysis) -> dict[str, Table]:
    tables = {kind: build_table(analysis, kind) for kind in KINDS if kind not in _NOT_DERIVED}
    return {_CIRCUITS: _circuits(analysis), **tables}


def _circuits(analysis: Analysis) -> Table:
    """Return each stretch of each track circuit. The plans show them, and no other table does."""
    rows: list[tuple[CellValue, ...]] = [
        (circuit.name, leg.path, to_feet(leg.start), to_feet(leg.end))
        for circuit in analysis.circuits
        for leg in circuit.legs
    ]
    return Table(_CIRCUITS, ("circuit", "path", "from_ft", "to_ft"), rows)


def _digest(table: Table, columns: Sequence[str]) -> str:
    """Return a digest of these columns of a table. Of a sentence, only the numbers count."""
    places = [(table.columns.index(name), name in _SENTENCES) for name in columns]
    return rows_digest(
        [sorted(_NUMBER.findall(str(row[at]))) if worded else row[at] for at, worded in places]
        for row in table.rows
    )

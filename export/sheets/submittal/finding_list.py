"""The findings, and the waivers given for them."""

from itertools import groupby

from export.drawing.sheet import Sheet
from export.sheets.scope import Scope
from export.sheets.sheet_text import milepost_cell
from export.sheets.tabular import Cell, RuledTable, TableColumn, TableRow, table_sheets
from model.analysis.analysis import Analysis
from model.checks.coverage import rules_not_run
from model.design import Design
from model.findings import Finding
from model.grouping import grouped
from model.phase_analyses import findings_by_phase, phases_text
from model.phases import shown_phase
from model.review.waivers import waiver_state, waiver_statuses

_FINDING_COLUMNS = (
    TableColumn("MP", "right", 0.9),
    TableColumn("RULE", max_width=1.0),
    TableColumn("SUBJECT", max_width=1.0),
    TableColumn("FINDING", max_width=3.9),
    TableColumn("STATUS", max_width=0.8),
)
_WAIVER_COLUMNS = (
    TableColumn("NO.", "right"),
    TableColumn("RULE", max_width=1.2),
    TableColumn("SUBJECT", max_width=1.5),
    TableColumn("FINDING AS WAIVED", max_width=5),
    TableColumn("REASON", max_width=4),
    TableColumn("BY"),
    TableColumn("DATE", max_width=1.2),
    TableColumn("STATUS"),
)


def finding_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """Return the list of the findings in the scope, by severity."""
    findings = [f for f in analysis.findings if f.position is None or scope.contains(f.position)]
    rows = []
    for severity, group in groupby(findings, lambda finding: finding.severity):
        listed = [_finding_row(analysis.design, finding) for finding in group]
        rows += [TableRow([f"{severity.upper()}S: {len(listed)}"], heading=True), *listed]
    rows += _other_phases(analysis)
    caption = "An error makes the design unsafe or unusable, and bars approval unless waived."
    if beyond := len(analysis.findings) - len(findings):
        caption += f" Findings beyond the limits of this set, which are not listed: {beyond}."
    caption = " ".join([caption, *rules_not_run(analysis.design)])
    rows = rows or [TableRow(["NONE"], heading=True)]
    table = RuledTable("FINDINGS", _FINDING_COLUMNS, rows, caption)
    return table_sheets(
        [table], kind="findings", title="Findings", area=scope.area, issued_keys=scope.issued_keys
    )


def _other_phases(analysis: Analysis) -> list[TableRow]:
    """Return the rows for errors that only other phases have, in a set of the whole job."""
    found = {} if shown_phase(analysis.design) else findings_by_phase(analysis)
    own, rows = set(analysis.findings), []
    errors = [f for f in found if f.severity == "error" and f not in own]
    for phases, group in grouped(errors, lambda finding: phases_text(found[finding])).items():
        rows.append(TableRow([f"ERRORS {phases.upper()}: {len(group)}"], heading=True))
        rows += [_finding_row(analysis.design, finding) for finding in group]
    return rows


def _finding_row(design: Design, finding: Finding) -> TableRow:
    status, waiver = waiver_state(design, finding)
    text = "OPEN"
    if waiver is not None:
        number = design.review.waivers.index(waiver) + 1
        text = f"WAIVED, NO. {number}" if status == "waived" else f"OPEN: WAIVER {number} LAPSED"
    at = finding.position
    cells = (
        milepost_cell(design, at),
        finding.rule,
        finding.subject,
        finding.message + (f" [{finding.clause}]" if finding.clause else ""),
        Cell(text, boxed=finding.severity == "error" and status != "waived"),
    )
    return TableRow(cells, finding.objects[:1], at, f"{finding.rule} {finding.subject}")


def waiver_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """Return the list of all waivers, whatever the limits, as the approval rests on them."""
    rows = [
        TableRow(
            (
                *(str(n), waiver.rule, waiver.subject, waiver.message),
                *(waiver.reason, waiver.initials, waiver.date),
                Cell(status.upper(), boxed=status == "lapsed"),
            ),
            waiver.objects[:1],
        )
        for n, (waiver, status) in enumerate(waiver_statuses(analysis), 1)
    ]
    caption = "A waiver lapses when the figures of its finding change."
    rows = rows or [TableRow(["NO FINDING HAS BEEN WAIVED"], heading=True)]
    table = RuledTable("WAIVERS", _WAIVER_COLUMNS, rows, caption)
    return table_sheets([table], kind="waivers", title="Waivers", area=scope.area)

"""One row for each step of the field tests."""

from export.sheets.field_tests.numbering import tests_by_location
from export.tables.table_data import CellValue, Table
from model.analysis.analysis import Analysis
from model.field_tests.plan import plans_of
from model.field_tests.steps import sentences
from model.phases import shown_phase
from model.wording import counted

COLUMNS = (
    *("number", "kind", "signal", "route", "set_up", "action", "expected"),
    *("status", "location", "step", "phase"),
)


def build(analysis: Analysis) -> Table:
    rows: list[tuple[CellValue, ...]] = []
    faults = 0
    for plan in plans_of(analysis):
        design = plan.analysis.design
        for location in tests_by_location(plan):
            for number, step in location.steps.items():
                set_up, expected = sentences(step.set_up) or "At rest.", sentences(step.expected)
                faults += bool(step.fault)
                rows.append(
                    (
                        len(rows) + 1,
                        step.kind,
                        design.label(step.signal),
                        step.route.name if step.route else "",
                        "As the step before left it." if step.follows else set_up,
                        sentences(step.action) or "Read the signal.",
                        f"NOT CONFIRMED: {expected} {step.fault}" if step.fault else expected,
                        "not confirmed" if step.fault else "draft",
                        location.name,
                        number,
                        shown_phase(design),
                    )
                )
    error = f"Error: the field model does not confirm {counted(faults, 'step')}, marked so."
    return Table("tests", COLUMNS, rows, (error,) * bool(faults))

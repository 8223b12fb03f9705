"""Field test sheets: how to use them, and then each location's grids and record."""

from collections.abc import Iterator, Sequence

from export.drawing.sheet import Sheet
from export.sheets.braking.notes import illustrative_notes
from export.sheets.field_tests.grids import BOX, NOT_CONFIRMED, grids_of
from export.sheets.field_tests.numbering import DRAFT, LocationTests, tests_by_location
from export.sheets.scope import Scope
from export.sheets.tabular import Cell, RuledTable, TableColumn, TableRow, table_sheets
from model.analysis.analysis import Analysis
from model.design.territories import standard_keys_in_use
from model.field_tests.plan import FieldPlan, plans_of
from model.field_tests.steps import sentences
from model.locking import locking_of
from model.phases import phase_title, shown_phase
from model.review.waivers import open_findings
from model.standards.unconfirmed import unconfirmed_in
from model.wording import counted, listed

_KIND = "tests"
_TWO_COLUMNS = (TableColumn("", max_width=1.3), TableColumn("", max_width=6))
_HOW_TO_USE: tuple[tuple[Cell | str, str], ...] = (
    (
        "DRAFT",
        f"{DRAFT} That engineer adds the railroad's own procedures and the protection of trains "
        "and workers, and checks the current text of each section of 49 CFR that is cited.",
    ),
    (
        "BASIS",
        "The expected results come from the aspect chart, the lamp-out schemes and the locking "
        "table. Each step was run against a model of the field. That shows that the steps agree "
        "with the design, not that the design is safe.",
    ),
    (
        "AT REST",
        "No trains or shunts, every switch normal, every controlled signal at Stop and out of "
        "time, and Clear beyond the plans. Light any approach-lit signal that is to be read.",
    ),
    (
        Cell(picture=BOX),
        "One step. Tick it when the result is as expected, or else enter it in the record.",
    ),
    (
        "SET UP",
        "What is done first, in order, and the aspect that the signal then shows. An automatic "
        "signal's route needs no lining. Switches named in a box are first put that way.",
    ),
    ("[3]", "A route's number in its control point's locking table."),
    (
        NOT_CONFIRMED,
        "The model did not give the expected result. Do not run the step until that is settled.",
    ),
    (
        "NOT COVERED",
        "Wire and breakdown tests, insulation and grounds, shunting sensitivity, switch "
        "obstruction gauges, the indication locking of mechanical signals, the time of electric "
        "locks, non-vital codes, approach lighting, grade crossings, train stops and PTC.",
    ),
)


def field_test_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """Return the tests of the railroad within the set's limits, or of each cutover."""
    sheets = []
    for plan in plans_of(analysis, scope.contains):
        locations = tests_by_location(plan)
        if not locations and not plan.is_cutover:
            continue
        phase = shown_phase(plan.analysis.design) * plan.is_cutover
        key = f"{_KIND}-{phase}" if phase else _KIND
        title = f"Field tests, {phase_title(phase)}" if phase else "Field tests"
        notes = [DRAFT.upper(), *["ONLY WHAT THIS CUTOVER CHANGES."] * plan.is_cutover]
        front = list(_front_tables(plan, locations))
        doubts = illustrative_notes(plan.analysis.design.standards)
        own = table_sheets(
            front, kind=_KIND, key=key, title=title, notes=notes + doubts, area=scope.area
        )
        for sheet in own:
            scope.set_limits(sheet, analysis.design)
        sheets += own
        for location in locations:
            own = table_sheets(
                [_record(plan, location), *grids_of(plan.analysis, location)],
                kind=_KIND,
                key=f"{key}-{location.key}",
                title=f"{title}: {location.name}",
                notes=notes,
                area=scope.area,
            )
            for sheet in own:
                for signal in location.signals:
                    sheet.include(signal.position)
            sheets += own
    return sheets


def _front_tables(plan: FieldPlan, locations: Sequence[LocationTests]) -> Iterator[RuledTable]:
    rows: list[Sequence[Cell | str]] = [*_HOW_TO_USE]
    if errors := sum(each.severity == "error" for each in open_findings(plan.analysis)):
        said = (
            f"The design has {counted(errors, 'open error')}. These tests assume that it is right."
        )
        rows.insert(0, (Cell("ERRORS", boxed=True), said))
    design, plants = plan.analysis.design, plan.analysis.derived(locking_of).interlockings
    rows += [("LOCKING", each) for each in dict.fromkeys(p.clause for p in plants if p.clause)]
    standards = (design.standards_by_key[key] for key in standard_keys_in_use(design))
    if doubted := [standard.name for standard in standards if unconfirmed_in(standard)]:
        said = f"Some expected results may rest on unconfirmed parts of {listed(doubted)}."
        rows.append(("UNCONFIRMED", f"{said} The design basis report lists them."))
    yield RuledTable("HOW TO USE THE FIELD TESTS", _TWO_COLUMNS, rows)
    faults = [
        (each.name, str(number), sentences((*step.set_up, *step.action)), step)
        for each in locations
        for number, step in each.steps.items()
        if step.fault
    ]
    if faults:
        columns = [TableColumn("LOCATION", max_width=1.1), TableColumn("STEP", "right")]
        columns += [TableColumn(name, max_width=1.8) for name in ("DONE", "EXPECTED", "FOUND")]
        rows = [(*cells, sentences(step.expected), step.fault) for *cells, step in faults]
        count = counted(len(faults), "STEP", "STEPS")
        yield RuledTable(f"ERROR: {count} {NOT_CONFIRMED}", columns, rows)
    columns = [TableColumn("LOCATION", max_width=2), TableColumn("SIGNALS", max_width=3.3)]
    columns += [TableColumn("STEPS", "right"), TableColumn(NOT_CONFIRMED, "right")]
    listing = [_listing(each) for each in locations]
    nothing = [TableRow(["THIS CUTOVER CHANGES NOTHING THAT THESE SHEETS TEST"], heading=True)]
    yield RuledTable("LOCATIONS", columns, listing or nothing)


def _listing(location: LocationTests) -> TableRow:
    steps = location.steps.values()
    faults = sum(bool(step.fault) for step in steps)
    signals = ", ".join(signal.name for signal in dict.fromkeys(step.signal for step in steps))
    return TableRow([location.name, signals, str(len(steps)), Cell(str(faults), boxed=faults > 0)])


def _record(plan: FieldPlan, location: LocationTests) -> RuledTable:
    """Return the blanks for what 49 CFR 236.110 asks. A blank line makes room for a pen."""
    railroad = plan.analysis.design.line_at(location.signals[0].position).railroad
    signals = dict.fromkeys(step.signal.name for step in location.steps.values())
    tested = f"Signals {', '.join(signals)} and their controls: steps 1 to {len(location.steps)}"
    given = (("RAILROAD", railroad), ("PLACE", location.name), ("EQUIPMENT TESTED", tested))
    blanks = (
        *(("DATE", 2), ("RESULTS", 3), ("REPAIRS", 2), ("REPLACEMENTS", 2), ("ADJUSTMENTS", 2)),
        *(("CONDITION LEFT", 2), ("TESTED BY, SIGNATURE", 3)),
    )
    rows = [*given, *((name, " \n" * lines) for name, lines in blanks)]
    wide = (TableColumn("", max_width=1.5), TableColumn("", max_width=5.8))
    return RuledTable(f"RECORD OF TESTS (49 CFR 236.110): {location.name}", wide, rows)

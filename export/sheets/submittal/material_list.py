"""The materials list, its long-lead part, and the estimate."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import groupby

from export.drawing.sheet import Sheet
from export.sheets.scope import Scope
from export.sheets.submittal.enlarged import enlarged_sheets
from export.sheets.tabular import RuledTable, TableColumn, TableRow
from model.analysis.analysis import Analysis
from model.design.sheet_set import SheetSet
from model.materials import Material, count_unpriced, materials_of, priced_total
from model.phase_analyses import work_analyses
from model.phases import phase_title, shown_phase

_WIDTH = 8
_COLUMNS = (TableColumn("ITEM", max_width=4), TableColumn("QUANTITY", "right"), TableColumn("UNIT"))
_LONG_LEAD = TableColumn("LONG LEAD", "center")
_NOT_COUNTED = "Cable, foundations, power supplies and special trackwork are not counted."
_BASIS = (
    "Counted from the layout: all that it shows within the limits of this set, whether new or "
    f"existing. {_NOT_COUNTED}"
)
_BASIS_OF_WORK = (
    "Counted from the layout: the work of {}, within the limits of this set. Temporary work, what "
    "is moved, and a track circuit whose limits change count as both new and removed. "
    + _NOT_COUNTED
)


def long_lead_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """Return the list of new materials that must be ordered early."""
    materials = [m for m in materials_of(analysis, scope.contains) if m.long_lead and m.new]
    rows = _rows(materials, lambda each: (f"{each.new:,}", each.unit))
    table = RuledTable("LONG-LEAD MATERIALS", _COLUMNS, rows, _basis(analysis))
    return _sheets([table], "long-lead", analysis, scope)


def material_sheets(analysis: Analysis, scope: Scope, choices: SheetSet) -> list[Sheet]:
    """Return the list of all that stands, or of a job's work as a whole and phase by phase."""
    if not work_analyses(analysis) or choices.stage == "as-built":
        materials = [each for each in materials_of(analysis, scope.contains) if each.quantity]
        rows = _rows(materials, lambda m: (f"{m.quantity:,}", m.unit, "YES" * m.long_lead))
        tables = [RuledTable("MATERIALS LIST", (*_COLUMNS, _LONG_LEAD), rows, _BASIS)]
    else:
        tables = [_work_table("MATERIALS LIST", analysis, scope, _basis(analysis))]
        tables += (
            _work_table(f"MATERIALS OF {title.upper()}", each, scope)
            for title, each in _phases_apart(analysis).items()
        )
    return _sheets(tables, "materials", analysis, scope)


def estimate_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """Return the cost of the new work. There is no sheet until the user has priced some of it."""
    materials = [each for each in materials_of(analysis, scope.contains) if each.new]
    unpriced = count_unpriced(materials)
    if unpriced == len(materials):
        return []
    rows = _rows(
        materials, lambda m: (f"{m.new:,}", m.unit, _dollars(m.unit_price), _dollars(m.amount))
    )
    total = "TOTAL OF THE PRICED ITEMS" if unpriced else "TOTAL"
    rows.append(TableRow((total, "", "", "", _dollars(priced_total(materials)))))
    for title, each in _phases_apart(analysis).items():
        share = _dollars(priced_total(materials_of(each, scope.contains)))
        rows.append(TableRow((f"of which in {title}", "", "", "", share), joined=True))
    notes = ["Unit prices are the designer's own. No labor, tax or contingency is added."]
    notes += ["Removed work is not priced."] * bool(analysis.design.staging)
    if unpriced:
        notes.append(f"Items with no price, which the total leaves out: {unpriced}.")
    columns = (*_COLUMNS, TableColumn("UNIT PRICE", "right"), TableColumn("AMOUNT", "right"))
    table = RuledTable("ESTIMATE", columns, rows, _basis(analysis), notes)
    return _sheets([table], "estimate", analysis, scope)


def _basis(analysis: Analysis) -> str:
    """Return the caption that says what the quantities count."""
    design = analysis.design
    return _BASIS_OF_WORK.format(phase_title(shown_phase(design))) if design.staging else _BASIS


def _phases_apart(analysis: Analysis) -> dict[str, Analysis]:
    """Return each phase's analysis by its title, if more than one phase is shown."""
    phases = work_analyses(analysis)
    return {phase_title(shown_phase(each.design)): each for each in phases if len(phases) > 1}


def _work_table(title: str, analysis: Analysis, scope: Scope, caption: str = "") -> RuledTable:
    def cells(each: Material) -> tuple[str, ...]:
        counts = (f"{count:,}" if count else "" for count in (each.new, each.removed))
        return *counts, each.unit, "YES" * (each.long_lead and each.new > 0)

    materials = [m for m in materials_of(analysis, scope.contains) if m.new or m.removed]
    item, _, unit = _COLUMNS
    columns = (item, TableColumn("NEW", "right"), TableColumn("REMOVED", "right"), unit, _LONG_LEAD)
    return RuledTable(title, columns, _rows(materials, cells), caption)


def _rows(materials: list[Material], cells: Callable[[Material], Sequence[str]]) -> list[TableRow]:
    rows = []
    for group, members in groupby(materials, lambda each: each.group):
        rows.append(TableRow([group.upper()], heading=True))
        rows += [TableRow((each.item, *cells(each))) for each in members]
    return rows or [TableRow(["NONE WITHIN THESE LIMITS"], heading=True)]


def _dollars(amount: Decimal | None) -> str:
    return "not priced" if amount is None else f"${amount:,.2f}"


def _sheets(tables: list[RuledTable], kind: str, analysis: Analysis, scope: Scope) -> list[Sheet]:
    margin = max(0, (scope.area.width - _WIDTH) / 2)
    area = scope.area._replace(left=scope.area.left + margin, right=scope.area.right - margin)
    sheets = enlarged_sheets(tables, kind, tables[0].title.capitalize(), area, zoom=1.35)
    for sheet in sheets:
        scope.set_limits(sheet, analysis.design)
    return sheets

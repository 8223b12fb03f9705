"""The materials list, its long-lead part, and the estimate."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import groupby

from export.drawing.sheet import Sheet
from export.sheets.scope import Scope
from export.sheets.submittal.enlarged import enlarged_sheets
from export.sheets.tabular import Cell, Column, Row, RuledTable
from model.analysis.analysis import Analysis
from model.materials import Material, materials_of, priced_total

_WIDTH = 8
_COLUMNS = (Column("ITEM", max_width=4), Column("QUANTITY", "right"), Column("UNIT"))
_BASIS = (
    "Counted from the layout: all that it shows within the limits of this set, whether new or "
    "existing. Cable, foundations, power supplies and special trackwork are not counted."
)


def long_lead_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    materials = [each for each in materials_of(analysis, scope.contains) if each.long_lead]
    table = RuledTable("LONG-LEAD MATERIALS", _COLUMNS, _rows(materials, lambda _: ()), _BASIS)
    return _sheets(table, "long-lead", analysis, scope)


def material_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    materials = materials_of(analysis, scope.contains)
    rows = _rows(materials, lambda each: ("YES" if each.long_lead else "",))
    table = RuledTable("MATERIALS LIST", (*_COLUMNS, Column("LONG LEAD", "center")), rows, _BASIS)
    return _sheets(table, "materials", analysis, scope)


def estimate_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """None until the user has priced something."""
    materials = materials_of(analysis, scope.contains)
    unpriced = sum(each.unit_price is None for each in materials)
    if unpriced == len(materials):
        return []
    rows = _rows(materials, lambda each: (_dollars(each.unit_price), _dollars(each.amount)))
    total = "TOTAL OF THE PRICED ITEMS" if unpriced else "TOTAL"
    rows.append(Row((total, "", "", "", _dollars(priced_total(materials)))))
    notes = ["Unit prices are the designer's own. No labor, tax or contingency is added."]
    if unpriced:
        notes.append(f"Items with no price, which the total leaves out: {unpriced}.")
    columns = (*_COLUMNS, Column("UNIT PRICE", "right"), Column("AMOUNT", "right"))
    return _sheets(
        RuledTable("ESTIMATE", columns, rows, _BASIS, notes), "estimate", analysis, scope
    )


def _rows(materials: list[Material], more: Callable[[Material], Sequence[Cell | str]]) -> list[Row]:
    rows = []
    for group, members in groupby(materials, lambda each: each.group):
        rows.append(Row([group.upper()], heading=True))
        rows += [Row((m.item, f"{m.quantity:,}", m.unit, *more(m))) for m in members]
    return rows or [Row(["NONE WITHIN THESE LIMITS"], heading=True)]


def _dollars(amount: Decimal | None) -> str:
    return "not priced" if amount is None else f"${amount:,.2f}"


def _sheets(table: RuledTable, kind: str, analysis: Analysis, scope: Scope) -> list[Sheet]:
    margin = max(0, (scope.area.width - _WIDTH) / 2)
    area = scope.area._replace(left=scope.area.left + margin, right=scope.area.right - margin)
    sheets = enlarged_sheets([table], kind, table.title.capitalize(), area, zoom=1.35)
    for sheet in sheets:
        scope.cover(sheet, analysis.design)
    return sheets

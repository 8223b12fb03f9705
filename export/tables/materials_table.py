"""The materials list, with the user's prices where there are any."""

from decimal import Decimal

from export.tables.table_data import CellValue, Table
from model.analysis.analysis import Analysis
from model.materials import materials_of

COLUMNS = (
    "item",
    "quantity",
    "unit",
    "group",
    "long_lead",
    "unit_price",
    "amount",
    "new",
    "removed",
)


def build(analysis: Analysis) -> Table:
    rows: list[tuple[CellValue, ...]] = [
        (
            each.item,
            each.quantity,
            each.unit,
            each.group,
            "yes" if each.long_lead else "no",
            _number(each.unit_price),
            _number(each.amount),
            each.new,
            each.removed,
        )
        for each in materials_of(analysis)
    ]
    return Table("materials", COLUMNS, rows)


def _number(dollars: Decimal | None) -> float | None:
    return None if dollars is None else float(dollars)

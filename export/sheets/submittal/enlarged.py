"""Ruled tables in larger type, for a short list or a letter."""

from collections.abc import Sequence

from export.drawing.geometry import moved_all
from export.drawing.sheet import Box, Sheet
from export.sheets.tabular import RuledTable, table_sheets


def enlarged_sheets(
    tables: Sequence[RuledTable], kind: str, title: str, area: Box, zoom: float
) -> list[Sheet]:
    """Return table sheets enlarged by `zoom`. Regions are not, so give rows no subjects."""
    sheets = table_sheets(tables, kind=kind, title=title, area=Box(*(side / zoom for side in area)))
    for sheet in sheets:
        sheet.items = moved_all(sheet.items, 0, 0, scale=zoom)
    return sheets

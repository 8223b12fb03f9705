"""The index: every sheet of the set, each a link in the PDF."""

from collections.abc import Sequence

from export.drawing.sheet import Sheet
from export.sheets.scope import Scope
from export.sheets.sheet_text import limits_text
from export.sheets.submittal.enlarged import enlarged_sheets
from export.sheets.tabular import Cell, RuledTable, TableColumn
from model.analysis.analysis import Analysis

_ZOOMS = (1.5, 1.0)  # the larger type if the index then fits on one sheet
_COLUMNS = (
    TableColumn("SHEET", "right"),
    TableColumn("DRAWING NO."),
    TableColumn("TITLE", max_width=2.4),
    TableColumn("LIMITS"),
)


def index_sheets(analysis: Analysis, scope: Scope, sheets: Sequence[Sheet]) -> list[Sheet]:
    """Return the index of these sheets, in larger type if it then fits on one."""
    rows: list[Sequence[Cell | str]] = [
        (
            str(n),
            Cell("{}", sheet_key=sheet.key),
            sheet.title.upper(),
            limits_text(sheet, analysis.design),
        )
        for n, sheet in enumerate(sheets, 1)
    ]
    table = RuledTable("INDEX OF DRAWINGS", _COLUMNS, rows)
    for zoom in _ZOOMS:
        index = enlarged_sheets([table], "index", "Index of drawings", scope.area, zoom)
        if len(index) == 1:
            break
    return index

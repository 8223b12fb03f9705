"""Ruled tables on sheets."""

from export.sheets.tabular.flow import table_sheets
from export.sheets.tabular.measuring import natural_width
from export.sheets.tabular.parts import Cell, Picture, RuledTable, TableColumn, TableRow, picture_of
from export.sheets.tabular.ruling import draw_table, table_height

__all__ = [
    "Cell",
    "Picture",
    "RuledTable",
    "TableColumn",
    "TableRow",
    "draw_table",
    "natural_width",
    "picture_of",
    "table_height",
    "table_sheets",
]

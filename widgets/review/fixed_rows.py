"""A grid whose rows are given."""

from collections.abc import Collection

from widgets.forms.cell_model import ROOT, CellBlock, Index, TextModel
from widgets.forms.spreadsheet import Spreadsheet


class FixedRows(TextModel):
    """Rows that can be filled in, but not added or removed."""

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.filled_rows()

    def _write(self, block: CellBlock, verb: str) -> None:
        super()._write({row: block[row] for row in block if row < len(self.rows)}, verb)

    def remove(self, rows: Collection[int]) -> None:
        self.write({row: dict.fromkeys(range(len(self.headings)), "") for row in rows})


def fixed_grid(cells: FixedRows) -> Spreadsheet:
    """Return a spreadsheet for fixed rows, with no row numbers and no Add Row command."""
    grid = Spreadsheet(cells)
    grid.removeAction(grid.commands["Add Row"])
    grid.verticalHeader().hide()
    grid.horizontalHeader().setStretchLastSection(True)
    cells.modelReset.connect(grid.fit_columns)
    return grid

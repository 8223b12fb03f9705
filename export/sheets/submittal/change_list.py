"""The list of changes since an earlier design, under the legend of the marks."""

from collections.abc import Mapping

from export.drawing.geometry import line
from export.drawing.primitives import Circle
from export.drawing.sheet import Box, Sheet
from export.markup.clouds import cloud
from export.markup.palette import PALETTES
from export.markup.row_changes import TableChanges
from export.markup.row_marks import gap_marks
from export.sheets.scope import Scope
from export.sheets.tabular import Cell, RuledTable, TableColumn, TableRow, picture_of, table_sheets
from model.analysis.analysis import Analysis
from model.design.sheet_set import Palette, SheetSet
from model.phases.views import baseline_title
from model.review.changes import Change
from model.review.compare import Comparison
from model.review.cutover import phase_comparison

_COLUMNS = (
    TableColumn("MP", "right", max_width=1.2),
    TableColumn("CHANGE"),
    TableColumn("OF", max_width=1.6),
    TableColumn("DETAIL", max_width=4.6),
)


def change_sheets(
    analysis: Analysis,
    scope: Scope,
    comparison: Comparison | None,
    tables: Mapping[str, TableChanges],
    choices: SheetSet,
) -> list[Sheet]:
    """Return the list of changes, or no sheet if nothing is being compared."""
    if comparison is None:
        return []
    rows, beyond = [], 0
    parts = comparison.parts | {kind: found.listed for kind, found in tables.items()}
    if "locking" in tables:  # its rows stand for the routes that the locking sheets print
        routes = ((change, change.new or change.old) for change in comparison.locking)
        others = [change for change, route in routes if route and route.signal.kind != "absolute"]
        parts["Locking"] = [*parts.pop("locking"), *others]
    for heading, changes in parts.items():
        listed = [c for c in changes if c.position is None or scope.contains(c.position)]
        beyond += len(changes) - len(listed)
        rows.append(TableRow([f"{heading.upper()}: {len(listed) or 'NO CHANGE'}"], heading=True))
        rows += [_row(comparison, change) for change in listed]
    date = comparison.old.design.line.date
    caption = f"Against the earlier design{' dated ' * bool(date)}{date}."
    if comparison is analysis.derived(phase_comparison):
        caption = f"Against {baseline_title(analysis.design)}."
    if beyond:
        caption += f" Changes beyond the limits of this set, which are not listed: {beyond}."
    shown = [_legend(choices.palette), RuledTable("CHANGES", _COLUMNS, rows, caption)]
    return table_sheets(shown, kind="changes", title="List of changes", area=scope.area)


def _row(comparison: Comparison, change: Change) -> TableRow:
    cells = comparison.place_of(change), change.kind.upper(), change.label, change.detail
    return TableRow(cells, position=change.position)


def _legend(palette: Palette) -> RuledTable:
    colors = PALETTES[palette]
    size = 0.045
    cross = [line(colors.new, -size, y, size, -y) for y in (-size, size)]
    pictures = (
        picture_of(line(colors.new, -0.3, 0, 0.3, 0), *cross),
        picture_of(line(colors.removed, -0.3, 0, 0.3, 0), Circle(colors.removed, (0, 0), size)),
        picture_of(cloud(colors.cloud, Box(0, 0, 0.54, 0.12))),
        picture_of(*gap_marks(Box(0, 0, 0.44, 0), colors)),
    )
    meanings = (
        f"New or altered work: {colors.new_name}, marked X",
        f"Removed work: {colors.removed_name}, marked O. What moved is shown in both places",
        "A changed chart line, table row, speed, grade or curve; a signal that lost a chart line",
        "Rows of a table were removed here",
    )
    rows = [(Cell(picture=picture), text) for picture, text in zip(pictures, meanings, strict=True)]
    return RuledTable("LEGEND", (TableColumn("MARK"), TableColumn("MEANING", max_width=5)), rows)

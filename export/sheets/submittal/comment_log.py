"""The comment log."""

from collections.abc import Sequence

from export.drawing.sheet import Sheet
from export.markup.comment_marks import comment_places
from export.sheets.scope import Scope
from export.sheets.tabular import Cell, RuledTable, TableColumn, TableRow, table_sheets
from model.analysis.analysis import Analysis
from model.review.comments import anchor_span, anchor_text, replies_text

_COLUMNS = (
    TableColumn("NO.", "right"),
    TableColumn("ABOUT", max_width=2.4),
    TableColumn("SHEET"),
    TableColumn("AUTHOR", max_width=1.3),
    TableColumn("DATE", max_width=1.2),
    TableColumn("COMMENT", max_width=5),
    TableColumn("REPLIES", max_width=4.5),
    TableColumn("STATUS"),
)


def comment_sheets(analysis: Analysis, scope: Scope, others: Sequence[Sheet]) -> list[Sheet]:
    """Return the comment log, which names the sheet of `others` that shows each comment."""
    design = analysis.design
    rows = []
    first_on: dict[int, Cell] = {}
    for comment, sheet, _ in comment_places(others, design):
        if comment.number not in first_on or sheet.key == comment.anchor.sheet_key:
            first_on[comment.number] = Cell("{}", sheet.key)
    for comment in design.review.comments:
        span = anchor_span(design, comment.anchor)
        if span is None or scope.overlaps(*span):
            cells = (
                *(f"C{comment.number}", anchor_text(design, comment.anchor) or "general"),
                first_on.get(comment.number, ""),
                *(comment.author, comment.date, comment.text, replies_text(comment)),
                Cell(comment.status.upper(), boxed=comment.status != "closed"),
            )
            rows.append(TableRow(cells))
    caption = "Comments are marked on their sheets, by number, until they are closed."
    if beyond := len(design.review.comments) - len(rows):
        caption += f" Comments beyond the limits of this set, which are not listed: {beyond}."
    table = RuledTable("COMMENT LOG", _COLUMNS, rows, caption)
    return table_sheets([table], kind="comments", title="Comment log", area=scope.area)

"""The comment log."""

from export.tables.cell_values import line_cell
from export.tables.table_data import CellValue, Table
from model.analysis.analysis import Analysis
from model.review.comments import anchor_span, anchor_text, replies_text

COLUMNS = ("number", "status", "author", "date", "mp", "about", "comment", "replies", "line")


def build(analysis: Analysis) -> Table:
    design = analysis.design
    rows: list[tuple[CellValue, ...]] = []
    for comment in design.review.comments:
        span = anchor_span(design, comment.anchor)
        mp = round(design.stationing.mp_at(span[0]), 3) if span else None
        about = anchor_text(design, comment.anchor)
        made = (comment.number, comment.status, comment.author, comment.date)
        line = line_cell(design, span[0] if span else None)
        rows.append((*made, mp, about, comment.text, replies_text(comment), line))
    return Table("comments", COLUMNS, rows)

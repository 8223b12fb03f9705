"""Marks on the ruled tables: a cloud and X for a changed row, a heavy rule and O for a lost one."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from export.drawing.geometry import grown, line
from export.drawing.primitives import Circle, Layer, Primitive
from export.drawing.sheet import Box, Sheet
from export.drawing.subjects import lamp_out_subject
from export.markup.palette import Colors
from export.markup.row_changes import TableChanges
from model.review.compare import Comparison

# X and O stand in the margin beside a table, which may be as little as 0.1 in.
_MARK_SIZE, _MARK_OUT = 0.028, 0.052


class RowMarks(NamedTuple):
    """The changed rows of one sheet, and the rules at which rows were removed."""

    changed: list[Box]
    gaps: set[Box]  # each is the rule along which rows were taken out


def table_marks(sheet: Sheet, changes: TableChanges) -> RowMarks:
    """Return the marks for one sheet of the braking, locking or crossing table."""
    return RowMarks(
        [region.box for region in sheet.regions if region.printed in changes.changed],
        {_under(r.box) for r in sheet.regions if r.printed in changes.gap_under}
        | {_over(r.box) for r in sheet.regions if r.printed in changes.gap_over},
    )


def lamp_out_marks(sheets: Sequence[Sheet], comparison: Comparison) -> dict[str, RowMarks]:
    """Return the marks for each lamp-out sheet, by its key."""
    changed = {lamp_out_subject(change.new) for change in comparison.lamp_out if change.new}
    under, over = _lamp_out_gaps(comparison)
    return {
        sheet.key: RowMarks(
            sorted({region.box for region in sheet.regions if region.subject in changed}),
            {_under(r.box) for r in sheet.regions if r.subject in under}
            | {_over(r.box) for r in sheet.regions if r.subject in over},
        )
        for sheet in sheets
    }


def _lamp_out_gaps(comparison: Comparison) -> tuple[set[str], set[str]]:
    """Return the lamp-out rows under which others were removed, and those over which."""
    under, over = set(), set()
    for old_id in {c.old.signal.id for c in comparison.lamp_out if c.old and not c.new}:
        rows = comparison.new.lamp_out.get(comparison.matching.new_id(old_id), ())
        now = {(row.lamps, row.unit): lamp_out_subject(row) for row in rows}
        above = None
        for row in comparison.old.lamp_out[old_id] if rows else ():
            if kept := now.get((row.lamps, row.unit)):
                above = kept
            elif above:
                under.add(above)
            else:
                over.add(lamp_out_subject(rows[0]))
    return under, over


def _under(row: Box) -> Box:
    """Return a row's bottom rule, as a box with no height."""
    return row._replace(top=row.bottom)


def _over(row: Box) -> Box:
    """Return a row's top rule, as a box with no height."""
    return row._replace(bottom=row.top)


def row_cloud(row: Box) -> Box:
    """Return the box to cloud for a row. It is inset, so that scallops straddle the rules."""
    return grown(row, -0.02)


def changed_marks(rows: Iterable[Box], layer: Layer) -> list[Primitive]:
    """Return an X beside each row, as a cloud can pass for a rule in a gray copy."""
    middles = [(row.left - _MARK_OUT, (row.top + row.bottom) / 2) for row in rows]
    return [
        line(layer, x - _MARK_SIZE, y + up, x + _MARK_SIZE, y - up)
        for x, y in middles
        for up in (_MARK_SIZE, -_MARK_SIZE)
    ]


def gap_marks(rule: Box, colors: Colors) -> list[Primitive]:
    """Return a heavy rule with an O at each end, to show where rows were removed."""
    return [
        line(colors.gap, rule.left, rule.top, rule.right, rule.top),
        Circle(colors.removed, (rule.left - _MARK_OUT, rule.top), _MARK_SIZE),
        Circle(colors.removed, (rule.right + _MARK_OUT, rule.top), _MARK_SIZE),
    ]

"""Marking what changed: colors and marks on the plans, clouds on the charts."""

from collections.abc import Iterator, Mapping, Sequence

from msgspec.structs import replace

from export.drawing.geometry import grown
from export.drawing.sheet import Box, Sheet
from export.drawing.subjects import chart_line_subject
from export.markup.overlay import SheetOverlay, merged_boxes, x_of
from export.markup.palette import PALETTES, Colors
from export.markup.row_changes import TableChanges
from export.markup.row_marks import (
    RowMarks,
    changed_marks,
    gap_marks,
    lamp_out_marks,
    row_cloud,
    table_marks,
)
from export.sheets.scope import Scope
from model.design import Curve, Grade, SpeedLimit
from model.design.sheet_set import Palette
from model.review.compare import Comparison
from model.units import Position

# The kinds of sheet that draw new and removed work themselves, from the job's `marks`.
PLAN_KINDS = ("concept", "plan", "control-points")
_MOST_NAMED = 6


def mark_changes(
    sheets: Sequence[Sheet],
    comparison: Comparison,
    tables: Mapping[str, TableChanges],
    palette: Palette,
    scope: Scope,
) -> None:
    """Cloud what changed on each sheet, and add a note that explains the marks.

    A sheet with no marks gets no note, so that it stays as it was.
    """
    colors = PALETTES[palette]
    chart, bands = _chart_subjects(comparison), _band_spans(comparison)
    lamp_out_sheets = [sheet for sheet in sheets if sheet.kind == "lamp-out"]
    lamp_out = lamp_out_marks(lamp_out_sheets, comparison)
    _note_removed_signals(lamp_out_sheets, comparison, scope)
    for sheet in sheets:
        boxes: list[Box] = []
        if sheet.kind in PLAN_KINDS:
            _explain_marks(sheet, colors)
            boxes = list(_band_boxes(sheet, bands))
        elif sheet.kind in ("aspects", "control-lines"):
            boxes = [grown(each.box, 0.01) for each in sheet.regions if each.subject in chart]
        elif sheet.kind == "lamp-out":
            boxes = _mark_rows(sheet, lamp_out[sheet.key], colors)
        elif sheet.kind in tables:
            boxes = _mark_rows(sheet, table_marks(sheet, tables[sheet.kind]), colors)
        if boxes:
            overlay = SheetOverlay(sheet, scope.area)
            for box in merged_boxes(boxes, gap=0.1):
                overlay.add_cloud(colors.cloud, box)
            sheet.notes.insert(0, "CLOUDED: NEW OR CHANGED. SEE THE LIST OF CHANGES.")


def _mark_rows(sheet: Sheet, marks: RowMarks, colors: Colors) -> list[Box]:
    """Mark a table's changed and removed rows, and return the boxes to cloud."""
    sheet.items += changed_marks(marks.changed, colors.new)
    for rule in sorted(marks.gaps):
        sheet.items += gap_marks(rule, colors)
    if marks.gaps:
        sheet.notes.insert(0, "HEAVY RULE WITH O: ROWS REMOVED. SEE THE LIST OF CHANGES.")
    return [row_cloud(row) for row in marks.changed]


def _note_removed_signals(sheets: Sequence[Sheet], comparison: Comparison, scope: Scope) -> None:
    """Note each removed signal on the nearest lamp-out sheet, as it has no row to mark."""
    old, new_id = comparison.old.design, comparison.matching.new_id
    signals = {
        change.old.signal.id: change.old.signal for change in comparison.lamp_out if change.old
    }
    limits = [sheet.limits for sheet in sheets if sheet.limits]
    lost: dict[int, list[str]] = {}
    for signal in signals.values():
        at = signal.position
        if limits and scope.contains(at) and not comparison.new.lamp_out.get(new_id(signal.id)):
            _, nearest = min(
                (max(low - at, at - high, 0), n) for n, (low, high) in enumerate(limits)
            )
            lost.setdefault(nearest, []).append(old.label(signal))
    for n, labels in lost.items():
        more = f" AND {len(labels) - _MOST_NAMED} MORE" * (len(labels) > _MOST_NAMED)
        sheets[n].notes.insert(0, f"(O) SIGNALS REMOVED: {', '.join(labels[:_MOST_NAMED])}{more}.")


def _explain_marks(sheet: Sheet, colors: Colors) -> None:
    """Add the note that explains X and O to a plan that has new or removed work."""
    if any(item.layer in (colors.new, colors.removed) for item in sheet.items + sheet.drawn):
        legend = (
            f"X = new or altered work ({colors.new_name}). "
            f"O = removed work ({colors.removed_name}). See the list of changes."
        )
        sheet.notes.insert(0, legend.upper())


def _chart_subjects(comparison: Comparison) -> set[str]:
    """Return the chart regions to cloud: each changed line, or the signal of a removed one."""
    subjects = set()
    for change in comparison.chart:
        subjects |= {chart_line_subject(line) for line in change.new}
        if not change.new:
            subjects.add(comparison.matching.new_id(change.old[0].signal.id))
    return subjects


def _band_spans(comparison: Comparison) -> list[tuple[str, Position, Position]]:
    """Return the stretches over which speeds, grades or curves differ, each with its band.

    Where only an end has moved, that is the stretch between its old and new places.
    """
    spans = []
    for change in comparison.layout:
        items = [i for i in (change.old, change.new) if isinstance(i, SpeedLimit | Grade | Curve)]
        stretches = [(item.start, item.end) for item in items]
        if len(items) == 2 and len({replace(i, id="", start=0, end=0) for i in items}) == 1:
            stretches = [(min(e), max(e)) for e in zip(*stretches, strict=True) if e[0] != e[1]]
        spans += [(f"band|{type(items[0]).__name__}", *stretch) for stretch in stretches]
    return spans


def _band_boxes(sheet: Sheet, spans: list[tuple[str, Position, Position]]) -> Iterator[Box]:
    """Yield the box of each changed stretch in a plan's speed, grade or curve band."""
    bands = {region.subject: region.box for region in sheet.regions}
    for scaled in sheet.regions:
        for band, start, end in spans if scaled.span else ():
            left, right = x_of(scaled, start), x_of(scaled, end)
            if band in bands and left < right:
                yield grown(bands[band], -0.03)._replace(left=left, right=right)

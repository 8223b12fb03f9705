"""Adds the designer's own shapes and notes, and the firm's cells, to the sheets of a set."""

import re
from collections.abc import Iterable, Iterator, Sequence

from export.drawing.geometry import bounds_of
from export.drawing.page import Page
from export.drawing.primitives import Primitive, Text
from export.drawing.shape_primitives import marked_up, shape_primitives
from export.drawing.sheet import PAPER, Sheet
from export.drawing.symbols.cell_symbols import library_of
from export.sheets.general_notes import fit_on_their_sheet, notes_by_sheet
from export.sheets.plan.marks import Marks
from model.design import Design, GeneralNote, SheetShape

_PLAN_KEY = re.compile(r"plan-(-?\d{1,16})(-\d+)?")


def add_drafting(sheets: Sequence[Sheet], design: Design, marks: Marks | None) -> None:
    """Give each sheet its shapes and notes, and cells for the symbols that are still ours."""
    library, notes = library_of(design.cells), notes_by_sheet(design)
    for sheet in sheets:
        if library.replaces_any:
            sheet.items = [library.substituted(item, shrink=True) for item in sheet.items]
        sheet.drawn = sheet_primitives(design, shapes_on(sheet, sheets, design), marks)
        if marks:
            old = marks.old.design
            removed = (s for s in shapes_on(sheet, sheets, old) if s.id in marks.removed)
            sheet.drawn[:0] = sheet_primitives(old, removed, marks, removed=True)
        for key in (key for key in notes if key and current_sheet_key(sheets, key) == sheet.key):
            if fit_on_their_sheet(notes[key]):
                sheet.notes += (note.text for note in notes[key])
            else:
                sheet.notes.append("SEE THE GENERAL NOTES FOR THIS SHEET.")


def current_sheet_key(sheets: Sequence[Sheet | Page], key: str) -> str:
    """Return the key of the sheet that now shows what was drawn on the sheet with this key.

    Where the plans now break elsewhere, that is the plan which shows the old one's start.
    """
    plan = _PLAN_KEY.fullmatch(key)
    if plan is None or any(sheet.key == key for sheet in sheets):
        return key
    plans = (sheet for sheet in sheets if sheet.kind == "plan")
    spans = ((sheet.key, each.span) for sheet in plans for each in sheet.regions if each.span)
    return next((found for found, (low, high) in spans if low <= int(plan[1]) < high), key)


def shapes_on(
    sheet: Sheet | Page, sheets: Sequence[Sheet | Page], design: Design
) -> list[SheetShape]:
    """Return the shapes that are drawn on one sheet of a set."""
    keys = {shape.sheet for shape in design.sheet_shapes}
    own = {"", sheet.key} | {
        k for k in keys if sheet.kind == "plan" and current_sheet_key(sheets, k) == sheet.key
    }
    return [shape for shape in design.sheet_shapes if shape.sheet in own]


def sheet_primitives(
    design: Design,
    shapes: Iterable[SheetShape],
    marks: Marks | None = None,
    *,
    removed: bool = False,
) -> list[Primitive]:
    """Return what draws these shapes on a page, with new or removed ones marked as such."""
    library = library_of(design.cells)
    drawn: list[Primitive] = []
    for shape in shapes:
        items = shape_primitives(shape, shape.points_in, library.cells, PAPER)
        if items and marks and (removed or shape.id in marks.new):
            layer = marks.removed_layer if removed else marks.new_layer
            letter, box = marks.removed_mark if removed else marks.new_mark, bounds_of(items)
            items = marked_up(items, layer, library)
            items.append(Text(layer, f"({letter})", (box.left, box.top + 0.05)))
        drawn += items
    return drawn


def orphaned_items(
    sheets: Sequence[Sheet | Page], design: Design
) -> list[SheetShape | GeneralNote]:
    """Return the shapes and notes whose own sheets are not among these."""
    keys = {sheet.key for sheet in sheets} | {""}
    items: tuple[SheetShape | GeneralNote, ...] = (*design.sheet_shapes, *design.general_notes)
    return [item for item in items if item.sheet not in keys]


def drafting_warnings(sheets: Sequence[Sheet | Page], design: Design) -> Iterator[str]:
    """Yield a warning for any cells, shapes or notes that are not printed as drawn."""
    if damaged := library_of(design.cells).damaged:
        yield f"these cells are damaged, and not drawn: {', '.join(damaged)}. Read them again."
    keys = sorted({item.sheet for item in orphaned_items(sheets, design)})
    if moved := [key for key in keys if current_sheet_key(sheets, key) != key]:
        yield (
            f"the plans break elsewhere now, so what was drawn or noted on {', '.join(moved)} "
            "is on the plan of the same place. Check it in the sheet preview."
        )
    if lost := [key for key in keys if key not in moved]:
        yield (
            f"what was drawn or noted on {', '.join(lost)} is not printed, as this set has no such "
            "sheet. The sheet preview can move it to another."
        )
    long = (not fit_on_their_sheet(notes) for key, notes in notes_by_sheet(design).items() if key)
    if any(long) and all(sheet.kind != "notes" for sheet in sheets):
        yield "some sheets' notes are on the General Notes sheet, which this set leaves out."

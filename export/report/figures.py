"""The report's single-line pictures: the overview and staging sheets, drawn to fit a page."""

from collections.abc import Iterator
from dataclasses import replace

from msgspec import structs

from export.drawing.primitives import Text
from export.drawing.sheet import CONTENT, Box
from export.report.parts import TEXT_WIDTH, Illustration
from export.report.subject import ReportSubject
from export.sheets.concept import concept_sheets
from export.sheets.links import resolve_places
from export.sheets.phasing.staging import staging_sheets
from export.sheets.sheet_text import limits_text

_AREA = Box(CONTENT.left, CONTENT.bottom, CONTENT.left + TEXT_WIDTH, CONTENT.bottom + 8.0)


def single_lines(subject: ReportSubject) -> Iterator[Illustration]:
    """Yield single-line pictures of the work area in each phase, or else of the whole scope."""
    design, scope = subject.design, replace(subject.scope, area=_AREA)
    sheets = staging_sheets(subject.proposed, scope, design.sheet_set)
    title = "The existing railroad and each phase" if sheets else "Single line"
    sheets = sheets or concept_sheets(subject.proposed, scope)
    resolve_places(sheets)
    numbers = {sheet.key: number for number, sheet in enumerate(sheets, 1)}
    for number, sheet in enumerate(sheets, 1):
        items = list(sheet.items)
        for reference in sheet.references:
            if isinstance(text := items[reference.item_index], Text):
                other = numbers.get(reference.sheet_key)
                words = f"SEE FIG. {other}" if other else "NOT SHOWN"
                items[reference.item_index] = structs.replace(text, text=words)
        caption = (
            f"Figure {number}. {title}, {limits_text(sheet, design)}. The bar scale is in feet."
        )
        yield Illustration(items, " ".join([caption, *sheet.notes]))

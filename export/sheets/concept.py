"""The single-line overview: tracks, signals and switches, several strips to a sheet."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from export.drawing import layers
from export.drawing.drafter import Drafter
from export.drawing.sheet import Box, Sheet
from export.sheets.plan import plan_layout, ruler
from export.sheets.plan.breaks import (
    Location,
    PlanStretch,
    SheetBreaker,
    locations_by_line,
    scale_to_fit,
)
from export.sheets.plan.marks import Marks
from export.sheets.plan.plan_strip import Work, lanes_of, work_between
from export.sheets.scope import Scope
from export.sheets.sheet_text import on_line_title
from model.analysis.analysis import Analysis
from model.units import Span, line_of

_USUAL_SCALE = 1000
_CROWDING_TOLERANCE = 4  # its symbols are smaller and its labels shorter than a plan's
_MOST_EMPTY_STRIPS = 100
_PITCH, _MARGIN = 0.45, 0.72
_RULER = 0.4


class _Band(NamedTuple):
    stretch: PlanStretch
    parts: list[Work]
    lanes: list[float]

    @property
    def height(self) -> float:
        return _RULER + 2 * _MARGIN + _PITCH * (len(self.lanes) - 1)


def concept_sheets(analysis: Analysis, scope: Scope, marks: Marks | None = None) -> list[Sheet]:
    """Return a run of overview sheets for each line."""
    places = locations_by_line(analysis.design, plan_layout.removed_spans(marks))
    sheets = []
    for line, span in scope.spans(analysis.design).items():
        bands = _bands(analysis, scope, marks, span, places.get(line, []))
        groups = list(_grouped(bands, scope.area.height - ruler.HEADING_HEIGHT))
        keys = ["", *(f"concept-{group[0].stretch.start}" for group in groups), ""]
        sheets += [_sheet(analysis, scope.area, g, *keys[n : n + 3]) for n, g in enumerate(groups)]
    return sheets


def _bands(
    analysis: Analysis, scope: Scope, marks: Marks | None, span: Span, places: list[Location]
) -> Iterator[_Band]:
    start, end = span
    width = plan_layout.usable_width(scope.area)
    smallest = scale_to_fit((end - start) // (_MOST_EMPTY_STRIPS + 10 * len(places)), width)
    scale = max(100, smallest, min(_USUAL_SCALE, scale_to_fit(end - start, width)))
    for stretch in SheetBreaker(places, width, scale, _CROWDING_TOLERANCE).stretches(start, end):
        parts = work_between(analysis, stretch.start, stretch.end, marks)
        yield _Band(stretch, parts, lanes_of(parts))


def _grouped(bands: Iterator[_Band], room: float) -> Iterator[list[_Band]]:
    """Yield the strips of each sheet: as many as fit, all at one scale."""
    group: list[_Band] = []
    for band in bands:
        full = sum(each.height for each in group) + band.height > room
        if group and (full or band.stretch.feet_per_inch != group[0].stretch.feet_per_inch):
            yield group
            group = []
        group.append(band)
    if group:
        yield group


def _sheet(
    analysis: Analysis, area: Box, bands: list[_Band], before: str, key: str, after: str
) -> Sheet:
    design, scale = analysis.design, bands[0].stretch.feet_per_inch
    start, end = bands[0].stretch.start, bands[-1].stretch.end
    sheet = Sheet(
        kind="concept",
        key=key,
        title=on_line_title("Single-line overview", design, start),
        limits=(start, end),
        feet_per_inch=scale,
    )
    drafter = Drafter(sheet)
    ruler.draw_heading(drafter, design, bands[0].stretch, area)
    top = area.top - ruler.HEADING_HEIGHT
    stretch_by = min((top - area.bottom) / sum(band.height for band in bands), 1.5)
    for band in bands:
        bottom = top - band.height * stretch_by
        field = Box(area.left, bottom, area.right, top - _RULER)
        view = plan_layout.view_of(
            band.stretch, field, band.lanes, _PITCH * max(1, stretch_by), _MARGIN
        )
        view = replace(view, left=area.left + plan_layout.LEFT_MARGIN)
        ruler.draw_ruler(drafter, view, design, top, stations=False)
        plan_layout.draw_plant(drafter, view, band.parts, "overview")
        for position, neighbor in ((view.start, before), (view.end, after)):
            if position in design.extents[line_of(position)]:
                continue
            if position in (start, end):
                plan_layout.draw_match_line(
                    drafter, view, design, position, neighbor, bottom + 0.15, top - 0.29
                )
            else:
                x = view.x(position)
                drafter.thin_line(layers.MATCH_LINE, (x, bottom + 0.15), (x, top - 0.29))
        plan_layout.add_scaled_region(drafter, view, bottom, top)
        top = bottom
    drafter.finish()
    if len(bands) > 1:
        sheet.notes.append("EACH STRIP CONTINUES THE ONE ABOVE IT.")
    plan_layout.note_left_out(drafter)
    return sheet

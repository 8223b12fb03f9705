"""The staging sheets: a single-line plan of the work area in each phase, one above another."""

from collections.abc import Iterator, Sequence
from math import ceil
from typing import NamedTuple

from export.drawing import font, layers
from export.drawing.drafter import Drafter
from export.drawing.geometry import line
from export.drawing.primitives import Text
from export.drawing.sheet import Box, Sheet
from export.sheets.phasing.phase_heading import phase_heading
from export.sheets.plan import plan_layout, ruler
from export.sheets.plan.breaks import PlanStretch, SheetBreaker, locations_by_line, scale_to_fit
from export.sheets.plan.marks import Marks, future_marks, marks_of
from export.sheets.plan.plan_strip import Work, lanes_of, work_between
from export.sheets.scope import Scope
from export.sheets.sheet_text import on_line_title
from model.analysis.analysis import Analysis
from model.design import ControlPoint, Crossing, Item, Shift, Station, Track
from model.design.design import Apparatus
from model.design.sheet_set import SheetSet
from model.design.spans import spans_of, track_beyond
from model.grouping import grouped, merged_spans
from model.phase_analyses import phase_analyses
from model.phases import FUTURE, phases_of, shown_phase
from model.review.cutover import phase_comparison
from model.units import Span, from_feet, line_of

_SMALLEST_SCALE = 2000
_CROWDING_TOLERANCE = 4
_PITCH, _CLOSEST_PITCH, _MARGIN, _TITLE, _RULER = 0.45, 0.3, 0.56, 0.24, 0.4
_AROUND = from_feet(2000)  # of track shown on each side of the work
_DRAWN = Apparatus | Track | Shift | ControlPoint | Crossing | Station


class _State(NamedTuple):
    name: str
    analysis: Analysis
    marks: Marks | None


def staging_sheets(analysis: Analysis, scope: Scope, choices: SheetSet) -> list[Sheet]:
    """Return sheets for each stretch that any phase works on. A design with no phases has none."""
    if not phases_of(analysis.design):
        return []
    states = [
        _State(name, each, marks_of(each.derived(phase_comparison), choices.palette))
        for name, each in phase_analyses(analysis).items()
    ]
    if (future := future_marks(states[-1].analysis, None)) is not None:
        states.append(_State(FUTURE, states[-1].analysis, future))
    sheets, in_future = [], list(_future_spans(future))
    for stretch in _stretches(states, scope):
        parts = [work_between(state.analysis, *stretch[:2], state.marks) for state in states]
        bands = [(state.name, each) for state, each in zip(states, parts, strict=True)]
        if future and not any(a <= stretch.end and stretch.start <= b for a, b in in_future):
            bands.pop()
        lanes = lanes_of(work for _, each in bands for work in each)
        least = _TITLE + 2 * _MARGIN + _CLOSEST_PITCH * (len(lanes) - 1)
        most = max(1, int((scope.area.height - ruler.HEADING_HEIGHT - _RULER) / least))
        count = ceil(len(bands) / ceil(len(bands) / most))  # as many on each sheet
        for first in range(0, len(bands), count):
            sheet = _sheet(analysis, scope.area, stretch, lanes, bands[first : first + count])
            sheet.key += f"-{first}" if first else ""
            sheets.append(sheet)
    return sheets


def _stretches(states: Sequence[_State], scope: Scope) -> Iterator[PlanStretch]:
    """Yield the stretches of line, each with its scale, in which some phase has work."""
    width = plan_layout.usable_width(scope.area)
    worked = sorted(span for state in states if state.name != FUTURE for span in _worked(state))
    places = locations_by_line(states[-1].analysis.design, worked)
    for number, spans in grouped(worked, lambda span: line_of(span[0])).items():
        limits = [scope.limits(state.analysis.design, number) for state in states]
        limits = [each for each in limits if each[0] < each[1]] or limits
        low, high = min(each[0] for each in limits), max(each[1] for each in limits)
        for start, end in merged_spans(spans, from_feet(_SMALLEST_SCALE * width / 3)):
            start, end = max(start - _AROUND, low), min(end + _AROUND, high)
            scale = max(100, min(_SMALLEST_SCALE, scale_to_fit(end - start, width)))
            spare = max(0, from_feet(scale * width) - (end - start)) // 2
            start, end = max(start - spare, low), min(end + spare, high)
            breaker = SheetBreaker(places.get(number, []), width, scale, _CROWDING_TOLERANCE)
            for stretch in breaker.stretches(start, end) if start < end else ():
                if any(a <= stretch.end and stretch.start <= b for a, b in spans):
                    yield stretch


def _worked(state: _State) -> Iterator[Span]:
    """Yield where the phase builds, moves or removes anything that a single line shows."""
    if (marks := state.marks) is None:
        return
    sides = (
        (state.analysis.design, marks.new, marks.kept_in_new),
        (marks.old.design, marks.removed, marks.kept_in_old),
    )
    before, after = marks.old.design.by_id, state.analysis.design.by_id
    for design, ids, kept in sides:
        for item in (design.by_id[key] for key in ids):
            pieces: Sequence[Item] = [item]
            if isinstance(item, Track) and item.id in kept:
                pieces = track_beyond(item, kept[item.id])
            # A signal that only gains a head may be miles off, and would shrink the scale.
            if isinstance(item, _DRAWN) and before.get(item.id) != after.get(item.id):
                yield from (span for piece in pieces for span in spans_of(design, piece))


def _future_spans(marks: Marks | None) -> Iterator[Span]:
    if marks and marks.future:
        design = marks.future.old.design
        yield from (
            span for key in marks.future.removed for span in spans_of(design, design.by_id[key])
        )


def _sheet(
    analysis: Analysis,
    area: Box,
    stretch: PlanStretch,
    lanes: list[float],
    bands: Sequence[tuple[str, list[Work]]],
) -> Sheet:
    design = analysis.design
    sheet = Sheet(
        kind="staging",
        key=f"staging-{stretch.start}",
        title=on_line_title("Staging", design, stretch.start),
        limits=(stretch.start, stretch.end),
        feet_per_inch=stretch.feet_per_inch,
    )
    drafter = Drafter(sheet)
    ruler.draw_heading(drafter, design, stretch, area)
    ruler_top = area.top - ruler.HEADING_HEIGHT
    top = ruler_top - _RULER
    height = (top - area.bottom) / len(bands)
    for index, (name, parts) in enumerate(bands):
        field = Box(area.left, top - height, area.right, top - _TITLE)
        view = plan_layout.view_of(stretch, field, lanes, _PITCH * 1.5, _MARGIN)
        if index == 0:
            ruler.draw_ruler(drafter, view, design, ruler_top, stations=False)
        heading = phase_heading(design, name) + " (THIS SET)" * (name == shown_phase(design))
        heading, size = font.fit(heading, area.width - 0.2, 0.11)
        drafter.add([line(layers.TABLE, area.left, top, area.right, top)])
        drafter.add([Text(layers.HEADING, heading, (area.left + 0.1, top - 0.19), size)])
        plan_layout.draw_plant(drafter, view, parts, "overview")
        plan_layout.add_scaled_region(drafter, view, field.bottom, top)
        top = field.bottom
    drafter.finish()
    sheet.notes.append("EACH LINE IS THE RAILROAD AFTER THAT PHASE, MARKED AGAINST THE ONE BEFORE.")
    sheet.notes.append("X = NEW OR ALTERED WORK. O = REMOVED WORK.")
    plan_layout.note_left_out(drafter)
    return sheet

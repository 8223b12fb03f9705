"""The signal layout: plan sheets with their dimensions and bands."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from export.drawing.sheet import Sheet
from export.sheets.plan import plan_layout
from export.sheets.plan.breaks import (
    Location,
    PlanStretch,
    SheetBreaker,
    locations_by_line,
    scale_at_least,
    scale_to_fit,
)
from export.sheets.plan.drawing import PlanDrawing, plan_key
from export.sheets.plan.marks import Marks
from export.sheets.plan.plan_strip import work_between
from export.sheets.plan.track_groups import track_groups
from export.sheets.scope import Scope
from model.analysis.analysis import Analysis
from model.design import Design
from model.units import line_of, to_feet

# A scale that the user chose is enlarged only where it is this many times too small.
_CHOSEN_SCALE_TOLERANCE = 2.5
_MOST_EMPTY_SHEETS = 300
_MOST_ENLARGEMENTS = 2


def plan_sheets(analysis: Analysis, scope: Scope, marks: Marks | None = None) -> list[Sheet]:
    """Return a run of sheets for each line."""
    places = locations_by_line(analysis.design, plan_layout.removed_spans(marks))
    return [
        sheet
        for line in scope.spans(analysis.design)
        for sheet in _line_sheets(analysis, scope, marks, line, places.get(line, []))
    ]


def _line_sheets(
    analysis: Analysis, scope: Scope, marks: Marks | None, line: int, places: list[Location]
) -> list[Sheet]:
    """Return the plans of one line, redrawn at a larger scale where labels find no room."""
    width = plan_layout.usable_width(scope.area)
    stretches = _stretches(analysis.design, scope, line, places)
    waiting = [(stretch, _MOST_ENLARGEMENTS) for stretch in stretches][::-1]
    sheets: list[Sheet] = []
    before = ""
    while waiting:
        stretch, tries = waiting.pop()
        after = plan_key(stretch.end) if waiting else ""
        groups = track_groups(work_between(analysis, stretch.start, stretch.end, marks))
        drawings = [
            PlanDrawing(analysis, scope, group, stretch, (before, after)) for group in groups
        ]
        drawn = [sheet for drawing in drawings for sheet in drawing.sheets()]
        is_crowded = any(drawing.is_crowded for drawing in drawings)
        larger = scale_at_least(stretch.feet_per_inch * 0.65)
        parts = [stretch]
        if is_crowded and tries and larger < stretch.feet_per_inch:
            parts = list(SheetBreaker(places, width, larger).stretches(stretch.start, stretch.end))
        if parts != [stretch]:
            waiting += [(part, tries - 1) for part in parts][::-1]
        else:
            sheets += drawn
            before = plan_key(stretch.start)
    return sheets


def _stretches(
    design: Design, scope: Scope, line: int, places: list[Location]
) -> Iterator[PlanStretch]:
    start, end = scope.limits(design, line)
    width = plan_layout.usable_width(scope.area)
    smallest = scale_to_fit((end - start) // (_MOST_EMPTY_SHEETS + 20 * len(places)), width)
    if scope.feet_per_inch:
        breaker = SheetBreaker(
            places, width, max(scope.feet_per_inch, smallest), _CHOSEN_SCALE_TOLERANCE
        )
    else:
        breaker = SheetBreaker(places, width, max(_usual_scale(design, line, width), smallest))
    return breaker.stretches(start, end, scope.breaks)


def _usual_scale(design: Design, line: int, width: float) -> float:
    """Return a line's feet to the inch: 500, less if it is short, more if signals are few."""
    signals = sorted({s.position for s in design.signals if line_of(s.position) == line})
    gaps = [to_feet(b - a) for a, b in pairwise(signals)]
    long_gaps = [gap for gap in gaps if gap > 1500]
    usual = 1000 if len(long_gaps) > 3 and median(long_gaps) > 7500 else 500
    low, high = design.extents[line]
    return max(100, min(usual, scale_to_fit(high - low, width)))

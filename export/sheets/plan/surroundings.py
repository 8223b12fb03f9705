"""Houses, obstructions, control point limits, and what the designer added by hand."""

from export.drawing import font, layers, symbols
from export.drawing.geometry import bounds, line
from export.drawing.primitives import Insert, Layer, Primitive
from export.drawing.sheet import Box
from export.drawing.sheet_labels import LabelLine, Spot, name_lines, spots_around
from export.drawing.turned import TurnedDrafter
from export.sheets.plan.plan_strip import PlanStrip
from export.sheets.sheet_text import control_point_title, length_text
from model.design import (
    ControlPoint,
    Dimension,
    House,
    Note,
    Obstruction,
    Territory,
)
from model.design.spans import spans_of
from model.design.territories import end_of_abs
from model.units import Position, line_of, to_feet


def _shift_to_clear(strip: PlanStrip, box: Box, *, up: bool) -> float:
    """Return how far up or down a symbol must move to cover nothing. `up` is tried first."""
    steps = [0.05 * n * (1 if up else -1) for n in range(20)]
    moves = [(0.0, step) for step in (*steps, *(-step for step in steps))]
    return (strip.drafter.first_free(box, moves, strip.view.field) or moves[0])[1]


def draw_houses(strip: PlanStrip) -> None:
    view = strip.view
    for house in strip.work.of(House):
        x, y = view.x(house.position), view.y(house.offset_ft)
        up = y > (view.top_lane + view.bottom_lane) / 2
        if not view.bottom_lane <= y <= view.top_lane:  # beyond the signals and their labels
            y = max(y, view.top_lane + 0.74) if up else min(y, view.bottom_lane - 0.74)
            y = max(view.field.bottom + 0.14, min(y, view.field.top - 0.14))
        size = 1.5 if strip.detail == "enlarged" else 1
        block = strip.library.block_for(symbols.house(house.kind))
        y += _shift_to_clear(strip, bounds(Insert(layers.HOUSE, block, (x, y), 0, size)), up=up)
        symbol = Insert(layers.HOUSE, block, (x, y), 0, size)
        strip.draw(house, [symbol])
        what = f"{house.width_ft:g}' x {house.length_ft:g}' {house.kind.upper()}"
        lines = name_lines(house.name.upper(), strip.name_height(0.07))
        places = [place.text for place in strip.place_lines(house.position)]
        if strip.detail == "enlarged":
            places.append(f"{abs(house.offset_ft):g}' {'LT' if house.offset_ft < 0 else 'RT'}")
        lines.append(LabelLine(f"{what}, {', '.join(places)}"))
        spots = spots_around(bounds(symbol), 0.06, above_first=up)
        strip.label(house, layers.SIGNAL_TEXT, lines, spots[3:5] + spots[:3] + spots[5:], (x, y))


def draw_obstructions(strip: PlanStrip) -> None:
    view = strip.view
    for item in strip.work.of(Obstruction):
        left, right = sorted((view.x(item.start), view.x(item.end)))
        y = view.y(item.offset_ft)
        box = Box(left, y - 0.03, max(right, left + 0.04), y + 0.03)
        strip.draw(item, symbols.hatched(layers.OBSTRUCTION, box, 0.04))
        lines = name_lines(item.name.upper(), 0.07) + strip.span_lines(item.start, item.end)
        spots = spots_around(box, above_first=item.offset_ft < 0)
        strip.label(item, layers.TEXT, lines, spots, ((left + right) / 2, y))


def _measure(
    strip: PlanStrip, layer: Layer, span: tuple[Position, Position], y: float
) -> list[Primitive]:
    """Return a dimension line, with an arrow at each end that is on the sheet."""
    view = strip.view
    left, right = view.x(span[0]), view.x(span[1])
    block = symbols.ARROW if right - left > 0.2 else symbols.TICK
    ends = ((span[0], left, 180), (span[1], right, 0))
    tips = [Insert(layer, block, (x, y), turn) for at, x, turn in ends if view.shows(at)]
    return [line(layer, left, y, right, y), *tips]


def draw_control_points(strip: PlanStrip) -> None:
    """Draw and name the limits of each control point."""
    view, design = strip.view, strip.work.analysis.design
    rise = {"overview": 0.5, "plan": 0.85, "enlarged": 1.15}[strip.detail]
    if isinstance(strip.drafter, TurnedDrafter):  # the level strip of the sheet names it
        return
    for control_point in strip.work.of(ControlPoint):
        span = next(
            s for s in spans_of(design, control_point) if line_of(s[0]) == line_of(view.start)
        )
        left, right = view.x(span[0]), view.x(span[1])
        low, high = strip.outer_tracks(*span)
        height = strip.name_height(0.12)
        y = min(
            high + rise, view.field.top - height - (0.09 if strip.detail == "overview" else 0.23)
        )
        y += _shift_to_clear(
            strip, Box(left + 0.03, y - 0.02, max(right - 0.03, left + 0.04), y + 0.02), up=True
        )
        if left < right:
            strip.draw(control_point, _measure(strip, layers.DIMENSION, span, y))
        strip.drafter.add_to_region(control_point.id, Box(left, low, right, y))
        for position in span if not strip.work.removed else ():
            if view.shows(position):
                x = view.x(position)
                strip.drafter.thin_line(layers.CONTROL_POINT, (x, y + 0.04), (x, high + 0.05))
        lines = name_lines(control_point_title(control_point), height, 3.5, 2)
        lines += strip.span_lines(*span)
        spots = spots_around(Box(left, y - 0.01, right, y + 0.01), 0.055)
        strip.label(control_point, layers.HEADING, lines, spots, ((left + right) / 2, y))


def draw_territories(strip: PlanStrip) -> None:
    """Mark where each territory begins and ends, and where ABS ends."""
    view, design = strip.view, strip.work.analysis.design
    standards = design.standards_by_key
    signed = set(design.extents[strip.work.line.number])  # no train crosses an edge there
    for territory in strip.work.of(Territory):
        name = standards[territory.standard].name if territory.standard in standards else ""
        for word, position in (("BEGIN", territory.start), ("END", territory.end)):
            if view.shows(position):
                x, y = view.x(position), min(view.top_lane + 0.8, view.field.top - 0.05)
                strip.drafter.thin_line(layers.CONTROL_POINT, (x, y), (x, view.bottom_lane - 0.1))
                lines = name_lines(f"{word} {name.upper()}", 0.07, 2) + strip.place_lines(position)
                if position not in signed and (leaving := end_of_abs(design, position)):
                    signed.add(position)
                    lines.append(
                        LabelLine(f"END ABS {strip.work.line.compass(leaving).upper()}WARD")
                    )
                spots = [Spot(x + 0.05, y, "left", 1), Spot(x - 0.05, y, "right", 1)]
                spots = spots if word == "BEGIN" else spots[::-1]
                strip.label(territory, layers.TEXT, lines, spots, (x, y), main=word == "BEGIN")


def draw_notes_and_dimensions(strip: PlanStrip) -> None:
    view = strip.view
    for note in strip.work.of(Note):
        at = (view.x(note.position), view.y(note.offset_ft))
        width = 2.4 if len(note.text) < 300 else 4.5
        lines = [LabelLine(text) for text in font.wrap(note.text, width, max_lines=12)]
        strip.label(
            note,
            layers.NOTE,
            lines,
            [Spot(*at, "left", 0.5), *spots_around(Box(*at, *at), 0.08)],
            at,
        )
    for item in strip.work.of(Dimension):
        low, high = sorted((item.start, item.end))
        y, left, right = view.y(item.offset_ft), view.x(low), view.x(high)
        strip.draw(item, _measure(strip, layers.DIMENSION, (low, high), y))
        nearest = view.y(min(view.lanes, key=lambda lane: abs(lane - item.offset_ft)))
        for x in (view.x(position) for position in (low, high) if view.shows(position)):
            strip.drafter.thin_line(layers.LEADER, (x, y), (x, nearest))
        lines = name_lines(f"{length_text(to_feet(high - low))} {item.text}".strip(), 0.07, 3)
        spots = spots_around(Box(left, y - 0.01, right, y + 0.01), 0.04)
        strip.label(item, layers.DIMENSION, lines, spots, ((left + right) / 2, y))

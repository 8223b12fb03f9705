"""Along the top of a plan: timetable directions, bar scale, mileposts, stations and equations."""

import math
from collections.abc import Iterator
from itertools import pairwise

from export.drawing import font, layers, symbols
from export.drawing.drafter import Drafter
from export.drawing.geometry import line, rectangle
from export.drawing.primitives import INK, Insert, Primitive, Text
from export.drawing.round_steps import round_step
from export.drawing.sheet import Box
from export.drawing.sheet_labels import Label, LabelLine, Spot
from export.sheets.plan.breaks import PlanStretch
from export.sheets.plan.plan_view import PlanView
from export.sheets.sheet_text import line_heading
from model.design import Design, Stationing, station_text
from model.units import Direction, Position, from_feet, line_of, to_feet

_NARROW = 9.0
HEADING_HEIGHT = 0.36
RULER_HEIGHT = 0.5
_LAYER = layers.STATIONING


def draw_heading(drafter: Drafter, design: Design, stretch: PlanStretch, box: Box) -> None:
    """Draw the timetable direction at each end, and between them the line's name and bar scale."""
    is_narrow = box.width < _NARROW  # as in a report, whose caption gives the line and the unit
    *bar, unit = _bar_scale(stretch.feet_per_inch, (box.left + box.right) / 2, box.top)
    drafter.add(bar if is_narrow else [*bar, unit])
    y = box.top - 0.16
    if design.lines and not is_narrow:
        name, height = font.fit(line_heading(design, stretch.start), box.width / 2 - 4.1, 0.13)
        drafter.add([Text(layers.HEADING, name, (box.left + 2.3, y - 0.06), height)])
    for direction, edge in zip(Direction, (box.right - 0.08, box.left + 0.08), strict=True):
        sign, name = (
            direction.sign,
            f"{design.line_at(stretch.start).compass(direction).upper()}WARD",
        )
        drafter.add(
            [
                line(layers.HEADING, edge, y, edge - 0.55 * sign, y),
                Insert(layers.HEADING, symbols.ARROW, (edge, y), 0 if sign > 0 else 180, 1.6),
                Text(
                    layers.HEADING,
                    name,
                    (edge - 0.65 * sign, y - 0.055),
                    0.11,
                    "right" if sign > 0 else "left",
                ),
            ]
        )


def _bar_scale(feet_per_inch: float, middle: float, top: float) -> list[Primitive]:
    """Return a bar scale three inches long, which stays true on any paper."""
    left, y = middle - 1.5, top - 0.23
    edges = (0, 0.25, 0.5, 0.75, 1, 2, 3)
    items: list[Primitive] = [
        rectangle(_LAYER, Box(left + a, y, left + b, y + 0.045), None if n % 2 else INK)
        for n, (a, b) in enumerate(pairwise(edges))
    ]
    items += [
        Text(_LAYER, f"{inch * feet_per_inch:,g}", (left + inch, y + 0.09), align="center")
        for inch in range(4)
    ]
    return [*items, Text(_LAYER, "FEET ALONG THE TRACK", (left + 3.1, y - 0.012))]


def draw_ruler(
    drafter: Drafter, view: PlanView, design: Design, top: float, *, stations: bool = True
) -> None:
    """Draw the ruler, with mileposts above its line and stations below it."""
    y = top - 0.29
    room = Box(view.field.left, top - RULER_HEIGHT, view.field.right, top + 0.08)
    drafter.add([line(_LAYER, view.left, y, view.right, y)])
    stationing = design.stationing.on(line_of(view.start))
    for back, ahead in stationing.equations:
        if view.shows(back.position):
            x = view.x(back.position)
            drafter.add([Insert(layers.HEADING, symbols.EQUATION, (x, y))])
            words = [LabelLine(f"EQUATION: MP {back.mp:g} BACK = MP {ahead.mp:g} AHEAD")]
            spots = [Spot(x, y + 0.29, "center"), Spot(x, y + 0.29), Spot(x, y + 0.29, "right")]
            drafter.label(Label(_LAYER, words, spots, room, (x, y + 0.12)))
    posts = round_mileposts(stationing, view.start, view.end, view.feet_per_inch)
    marks = sorted(posts, key=lambda mark: not mark[1].is_integer())
    decimals = max((len(f"{mp:g}".partition(".")[2]) for _, mp in marks), default=0)
    for position, mp in marks:
        x, whole = view.x(position), mp.is_integer()
        if whole:
            drafter.add([Insert(_LAYER, symbols.MILEPOST, (x, y))])
        else:
            drafter.add([line(_LAYER, x, y, x, y + 0.045)])
        words = [LabelLine(f"MP {mp:g}", 0.1) if whole else LabelLine(f"{mp:.{decimals}f}")]
        drafter.label(
            Label(_LAYER, words, [Spot(x, y + (0.125 if whole else 0.09), "center")], room)
        )
    if stations:
        _draw_stations(drafter, view, y, room)


def round_mileposts(
    stationing: Stationing, start: Position, end: Position, feet_per_inch: float
) -> Iterator[tuple[Position, float]]:
    """Yield the position and number of round mileposts, spaced to suit the scale.

    Long miles, short miles and equations are allowed for.
    """
    posts = {post.position for post in stationing.posts if start <= post.position <= end}
    seen = set()
    for low, high in pairwise(sorted({start, end} | posts)):
        first, last = stationing.mp_at(low), stationing.mp_at(high, back=True)
        if last <= first:
            continue
        inches = to_feet(high - low) / feet_per_inch
        step = round_step(0.6 * (last - first) / inches, (1, 5))
        for n in range(math.ceil(first / step - 1e-9), math.floor(last / step + 1e-9) + 1):
            position = low + round((n * step - first) / (last - first) * (high - low))
            if position not in seen:
                seen.add(position)
                yield position, float(round(n * step, 6))


def _draw_stations(drafter: Drafter, view: PlanView, y: float, room: Box) -> None:
    named = from_feet(round_step(0.95 * view.feet_per_inch, (1, 5)))
    ticked = max(1, named // 5)
    for n in range(-(-view.start // ticked), view.end // ticked + 1):
        x, major = view.x(n * ticked), n * ticked % named == 0
        drafter.add([line(_LAYER, x, y, x, y - (0.06 if major else 0.028))])
        if major:
            words = [LabelLine(station_text(n * ticked))]
            drafter.label(Label(_LAYER, words, [Spot(x, y - 0.105, "center", 1)], room))

"""Draws the lines of a control point where their arrangement puts them."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from export.drawing import layers, symbols
from export.drawing.drafter import Drafter
from export.drawing.geometry import box_around, grown, line
from export.drawing.primitives import Align, Insert, Polyline
from export.drawing.round_steps import round_step
from export.drawing.sheet import Box, SheetRegion
from export.drawing.sheet_labels import Label, LabelLine, Spot, name_lines, sheet_line, spots_around
from export.drawing.turned import Transform, TurnedDrafter
from export.sheets.control_points.arrangement import Arrangement, PlacedLine
from export.sheets.plan import plan_layout
from export.sheets.plan.plan_strip import PlanStrip, work_between
from export.sheets.plan.special_work_drawing import draw_diamond
from export.sheets.plan.track_drawing import track_layer
from export.sheets.sheet_text import line_heading, line_name
from model.design import Design, Track, station_text
from model.units import Direction, Position, from_feet, line_of

NOT_TO_SCALE_NOTE = (
    "EACH LINE IS TO SCALE ALONG ITS OWN STATIONS. ANGLES, CURVES BETWEEN LINES AND THE SPACING "
    "OF DIAMONDS ARE SCHEMATIC."
)
_RULER_OUT = 0.95  # from the nearest track
_REGION_IN = 0.25


def draw_junction(drafter: Drafter, found: Arrangement, field: Box) -> list[PlanStrip]:
    """Draw a junction in the middle of the field, and return its strips, the level one first."""
    (x, y), (from_x, from_y) = field.center, found.box.center
    shift = Transform(
        x - from_x + (plan_layout.LEFT_MARGIN - plan_layout.RIGHT_MARGIN) / 2, y - from_y
    )
    home, *others = (
        replace(arm, transform=Transform(*shift.point(arm.transform[:2]), arm.transform.angle))
        for arm in found.arms.values()
    )
    home = _filling(home, field)
    joined = frozenset(side.link.id for side, _ in found.curves)
    joined |= {side.diamond.id for side, *_ in found.diamonds}
    strips = [[PlanStrip(drafter, home.view, work, "enlarged", joined) for work in home.parts]]
    for arm in others:
        turned = TurnedDrafter(drafter, arm.transform, field)
        strips.append([PlanStrip(turned, arm.view, work, "enlarged", joined) for work in arm.parts])
    level = strips[0][-1]
    _draw_joins(level, found, shift)
    plan_layout.draw_strips([strip for parts in strips for strip in parts])
    for arm, (*_, strip) in zip(others, strips[1:], strict=True):
        taken = shapely.union_all([each.footprint() for each in (home, *others) if each is not arm])
        _name_line(strip, found)
        _draw_stations(strip, arm, taken.buffer(0.3))
        drafter.sheet.regions += _regions(arm, taken)
    return [parts[-1] for parts in strips]


def _filling(home: PlacedLine, field: Box) -> PlacedLine:
    """Return the level line in the sheet's own coordinates, cut to the width of the sheet."""
    view = replace(home.view, left=home.transform.x, top_lane=home.transform.y, field=field)
    over = (
        field.left + plan_layout.LEFT_MARGIN - view.left,
        view.right + plan_layout.RIGHT_MARGIN - field.right,
    )
    before, after = (from_feet(max(0, inches) * view.feet_per_inch) for inches in over)
    start, end, work = view.start + before, view.end - after, home.parts[-1]
    view = replace(view, start=start, end=end, left=view.x(start))
    return PlacedLine(view, work_between(work.analysis, start, end, work.marks))


def _draw_joins(level: PlanStrip, found: Arrangement, shift: Transform) -> None:
    """Draw the curves and diamonds that join the lines of a junction."""
    design = level.work.analysis.design
    for (link, near, far), curve in found.curves:
        points = tuple(map(shift.point, curve))
        level.draw(link, [Polyline(track_layer(design.get(Track, near.path)), points)])
        (x, y), (start, end) = points[len(points) // 2], (points[0], points[-1])
        level.draw(link, [Insert(layers.SWITCH, symbols.EQUATION, (x, y - 0.09), 0, 1.5)])
        # The inside of the curve comes first.
        right, up = (1 if start[0] > x else -1), (1 if end[1] > y else -1)
        inside = Spot(x + 0.1 * right, y + 0.14 * up, "left" if right > 0 else "right", up < 0)
        spots = [inside, *spots_around(grown(Box(x, y, x, y), 0.12))]
        level.label(
            link, layers.STATIONING, _equation(design, near.position, far.position), spots, (x, y)
        )
    for side, at, turn, angle in found.diamonds:
        places = _equation(design, side.position, side.other_position)
        draw_diamond(level, side.diamond, shift.point(at), turn, angle, places)


def _equation(design: Design, one: Position, other: Position) -> list[LabelLine]:
    """Return the two stations of one place."""
    return [
        line
        for sign, at in (("", one), ("= ", other))
        for line in name_lines(f"{sign}{line_name(design, at)} {station_text(at)}", 0.07, 2, 2)
    ]


def _name_line(strip: PlanStrip, found: Arrangement) -> None:
    """Label each free end of a line with its name, its direction and its plan sheet."""
    view, design = strip.view, strip.work.analysis.design
    linked = {
        end.direction
        for side, _ in found.curves
        for end in (side.near, side.far)
        if line_of(end.position) == line_of(view.start)
    }
    heading = name_lines(line_heading(design, view.start), 0.09, 2.6, 2)
    y = (view.top_lane + view.bottom_lane) / 2
    for direction, position in zip(Direction, (view.end, view.start), strict=True):
        if direction in linked:
            continue
        out, x = direction.sign, view.x(position)
        lines = [*heading, LabelLine(f"{strip.work.line.compass(direction).upper()}WARD")]
        aligns: list[Align] = ["left", "right"]
        onward, back = aligns[::out]
        spots = [Spot(x + 0.1 * out, y, onward, 0.5)]
        spots += [Spot(x, view.top_lane + 0.1, back, 0), Spot(x, view.bottom_lane - 0.1, back, 1)]
        spots += [
            Spot(x, view.top_lane + 0.1, "center", 0),
            Spot(x, view.bottom_lane - 0.1, "center", 1),
        ]
        label = Label(layers.HEADING, [*lines, sheet_line(position)], spots, view.field, (x, y))
        strip.drafter.label(label)
    if len(linked) == len(Direction):
        x = (view.left + view.right) / 2
        spots = spots_around(Box(x, view.bottom_lane, x, view.top_lane), 0.25)
        strip.drafter.label(Label(layers.HEADING, heading, spots, view.field, (x, y)))


def _draw_stations(strip: PlanStrip, arm: PlacedLine, taken: BaseGeometry) -> None:
    """Draw a ruler of stations beside a line, on the side where other lines break it least."""
    view = arm.view
    step = from_feet(round_step(0.5 * view.feet_per_inch))
    stations = range(-(-view.start // step) * step, view.end + 1, step)

    def is_clear(y: float, *places: Position) -> bool:
        points = shapely.multipoints([arm.transform.point((view.x(at), y)) for at in places])
        return not taken.intersects(points.convex_hull)

    sides = (view.top_lane + _RULER_OUT, 1), (view.bottom_lane - _RULER_OUT, -1)
    y, up = max(sides, key=lambda side: sum(is_clear(side[0], at) for at in stations))
    for one, other in pairwise(stations):
        if is_clear(y, one, other):
            strip.drafter.thin_line(layers.STATIONING, (view.x(one), y), (view.x(other), y))
    for at in (at for at in stations if is_clear(y, at)):
        x = view.x(at)
        strip.drafter.add([line(layers.STATIONING, x, y, x, y + 0.06 * up)])
        spots = [Spot(x, y + 0.11 * up, "center", up < 0)]
        strip.drafter.label(
            Label(layers.STATIONING, [LabelLine(station_text(at))], spots, view.field)
        )


def _regions(arm: PlacedLine, taken: BaseGeometry) -> Iterator[SheetRegion]:
    """Yield short regions along an angled line, so that a mark on it can be given a milepost."""
    view = arm.view
    count = math.ceil((view.right - view.left) / _REGION_IN) or 1
    edges = [view.start + (view.end - view.start) * n // count for n in range(count + 1)]
    rightward = 1 if math.cos(math.radians(arm.transform.angle)) >= 0 else -1
    for span in pairwise(edges):
        levels = view.bottom_lane - 0.3, view.top_lane + 0.3
        box = box_around(arm.transform.point((view.x(at), y)) for at in span for y in levels)
        if not taken.intersects(shapely.Point(box.center)):
            yield SheetRegion(box, span=span if rightward > 0 else (span[1], span[0]), turned=True)

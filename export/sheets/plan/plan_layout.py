"""What the overview, the plans and the enlarged plans share: layout and order of drawing."""

from collections.abc import Sequence
from itertools import pairwise

from export.drawing import layers
from export.drawing.drafter import Drafter
from export.drawing.primitives import Text
from export.drawing.sheet import Box, SheetReference, SheetRegion
from export.sheets.plan import (
    corridor_drawing,
    shape_drawing,
    signal_drawing,
    special_work_drawing,
    surroundings,
    track_drawing,
    turnout_drawing,
)
from export.sheets.plan.breaks import PlanStretch
from export.sheets.plan.marks import Marks
from export.sheets.plan.plan_strip import Detail, PlanStrip, Work
from export.sheets.plan.plan_view import PlanView
from export.sheets.sheet_text import milepost_text
from model.design import Crossing, Design, House, station_text
from model.design.design import Apparatus
from model.design.spans import spans_of
from model.units import Position, to_feet

LEFT_MARGIN, RIGHT_MARGIN = 0.95, 0.5
NORMAL_NOTE = "SWITCHES ARE SHOWN NORMAL: THE UNBROKEN LINE IS THE NORMAL ROUTE."
_MATCH_TEXT_IN = 1.8  # kept for the words along a match line, whatever the drawing number


def usable_width(area: Box) -> float:
    """Return the width that is left for track between a plan's margins."""
    return area.width - LEFT_MARGIN - RIGHT_MARGIN


def view_of(
    stretch: PlanStretch, field: Box, lanes: Sequence[float], pitch: float, margin: float
) -> PlanView:
    """Return the view of a stretch, centered in the field.

    Its lanes close up if need be, to leave `margin` above and below them.
    """
    spare = usable_width(field) - to_feet(stretch.end - stretch.start) / stretch.feet_per_inch
    gaps = len(lanes) - 1
    if gaps:
        pitch = min(pitch, max(field.height - 2 * margin, field.height / 2) / gaps)
    top_lane = (field.bottom + field.top + gaps * pitch) / 2 - 0.04
    return PlanView(*stretch, field.left + LEFT_MARGIN + spare / 2, field, lanes, top_lane, pitch)


def removed_spans(marks: Marks | None) -> list[tuple[Position, Position]]:
    """Return the stretches of removed and future apparatus, which no break may divide."""
    if marks is None:
        return []
    old = marks.old.design
    items = (old.by_id.get(item_id) for item_id in marks.removed)
    plant = (item for item in items if isinstance(item, Apparatus | House | Crossing))
    return [span for item in plant for span in spans_of(old, item)] + removed_spans(marks.future)


def draw_plant(drafter: Drafter, view: PlanView, parts: Sequence[Work], detail: Detail) -> None:
    """Draw the tracks of one line and all that stands along them."""
    draw_strips([PlanStrip(drafter, view, work, detail) for work in parts])


def draw_strips(strips: Sequence[PlanStrip]) -> None:
    """Draw the strips: first all that has a fixed place, then what can move to find room."""
    steps = [
        track_drawing.draw_tracks,
        turnout_drawing.draw_routes,
        special_work_drawing.draw_diamonds,
    ]
    steps += [
        special_work_drawing.draw_link_tags,
        special_work_drawing.draw_devices,
        signal_drawing.draw_signals,
    ]
    steps += [turnout_drawing.draw_switches, corridor_drawing.draw_crossings]
    detailed = strips[0].detail != "overview"
    if detailed:
        steps += [track_drawing.draw_joints_and_loops, surroundings.draw_obstructions]
    steps += [corridor_drawing.draw_platforms, corridor_drawing.draw_structures]
    if detailed:
        steps += [surroundings.draw_houses, surroundings.draw_notes_and_dimensions]
        steps += [shape_drawing.draw_shapes]
    steps += [
        surroundings.draw_control_points,
        surroundings.draw_territories,
        track_drawing.name_tracks,
    ]
    steps += [track_drawing.name_shifts] * detailed
    for step in steps:
        for strip in strips:
            step(strip)


def add_scaled_region(drafter: Drafter, view: PlanView, bottom: float, top: float) -> None:
    """Record the regions by which a point on the strip is given its milepost."""
    bends = {at for low, high, _ in view.spreads for at in (low - 1, high + 1) if view.shows(at)}
    for start, end in pairwise([view.start, *sorted(bends), view.end]):
        box = Box(view.x(start), bottom, view.x(end), top)
        drafter.sheet.regions.append(SheetRegion(box, span=(start, end)))


def draw_match_line(
    drafter: Drafter,
    view: PlanView,
    design: Design,
    position: Position,
    sheet_key: str,
    bottom: float,
    top: float,
) -> None:
    """Draw a match line to the sheet with this key, or with no key the limit of the set."""
    x, out = view.x(position), -1 if position == view.start else 1
    drafter.thin_line(layers.MATCH_LINE, (x, bottom), (x, top))
    place = f"{milepost_text(design, position)} ({station_text(position)})"
    words = [f"MATCH LINE {milepost_text(design, position)}", "SEE SHEET {}"]
    if not sheet_key:
        words = ["LIMIT OF THIS SET", place]
    middle, half = (view.top_lane + view.bottom_lane) / 2, _MATCH_TEXT_IN / 2
    wanted = Box(x + out * 0.19 - 0.12, middle - half, x + out * 0.19 + 0.12, middle + half)
    moves = [(out * 0.03 * n, dy) for dy in (0, 0.5, -0.5, 1, -1, 1.5, -1.5) for n in range(20)]
    move = drafter.first_free(wanted, moves, view.field)
    if move is None:
        if sheet_key:
            drafter.sheet.notes.append(
                f"THE PLAN CONTINUES ON THE {'NEXT' if out > 0 else 'PREVIOUS'} SHEET AT {place}."
            )
        return
    left, y = wanted.left + move[0], middle + move[1]
    for n, text in enumerate(words):
        drafter.add([Text(layers.HEADING, text, (left + 0.085 + 0.13 * n, y), 0.075, "center", 90)])
    drafter.keep_clear(Box(left, y - half, left + 0.24, y + half))
    if sheet_key:
        drafter.sheet.references.append(SheetReference(len(drafter.sheet.items) - 1, sheet_key))


def note_left_out(drafter: Drafter) -> None:
    """Add a note that names the labels that found no room, if there are any."""
    if drafter.left_out:
        names = ", ".join(label.lines[0].text for label in drafter.left_out[:12])
        more = f" AND {len(drafter.left_out) - 12} MORE" if len(drafter.left_out) > 12 else ""
        drafter.sheet.notes.insert(0, f"TOO CROWDED TO LABEL HERE: {names}{more}.")

"""The cover: what the set is, where it stands, and a key map of the line."""

import math
from collections.abc import Iterator

from export.drawing import font, layers
from export.drawing.geometry import line, rectangle
from export.drawing.primitives import Polyline, Primitive, Text
from export.drawing.sheet import Box, Sheet, SheetRegion
from export.sheets.frame.facts import SetFacts
from export.sheets.plan.track_drawing import track_layer
from export.sheets.scope import Scope
from export.sheets.sheet_text import limits_text
from export.sheets.submittal.line_map import draw_line_map
from model.analysis.analysis import Analysis
from model.design import Design
from model.design.offsets import centerline
from model.design.sheet_set import SheetSet
from model.design.territories import standard_keys_in_use
from model.standards.standard import Standard
from model.units import Position

_NAME_HEIGHT, _NAME_PITCH = 0.075, 0.15


def cover_sheets(
    analysis: Analysis, scope: Scope, facts: SetFacts, choices: SheetSet
) -> list[Sheet]:
    """Return the cover, as a list of one sheet."""
    design, area, note = analysis.design, scope.area, facts.job_note
    sheet = Sheet(kind="cover", key="cover", title="Cover")
    scope.set_limits(sheet, design)
    stage = facts.stage.upper()
    if facts.preliminary:
        standing = "PRELIMINARY: THE FINAL CHECK IS NOT COMPLETE"
    else:
        standing = f"CHECKED BY {note.checker}"
        stage = "ISSUED FOR CONSTRUCTION" if choices.stage == "final" else stage
    job = f"JOB NO. {note.job_no}" if note.job_no else ""
    standards = "; ".join(each.name for each in _standards_used(design))
    # Each with its height of text and its share of the sheet.
    lines = (
        (facts.railroad.upper(), 0.42, 0.115),
        (facts.subdivision.upper(), 0.26, 0.07),
        (limits_text(sheet, design), 0.18, 0.05),
        ("SIGNAL PLANS", 0.5, 0.13),
        (note.description, 0.2, 0.06),
        (", ".join(filter(None, (stage, facts.phase.upper()))), 0.28, 0.075),
        (", ".join(filter(None, (job, note.date and f"DATED {note.date}"))), 0.14, 0.04),
        (standing, 0.14, 0.04),
        (f"Standard: {standards}", 0.1, 0.04),
    )
    top = area.top - 0.04 * area.height
    for text, height, share in lines:
        band = Box(area.left + 0.5, top - share * area.height, area.right - 0.5, top)
        sheet.items += _centered(text, band, height)
        top = band.bottom
    box = Box(area.left + 0.7, area.bottom + 0.1, area.right - 0.7, top - 0.15)
    if design.lines and scope.spans(design):
        draw_line_map(sheet, design, scope, box)
    elif sheet.limits and design.extent[0] < design.extent[1]:
        _key_map(sheet, design, sheet.limits, box)
    return [sheet]


def _standards_used(design: Design) -> list[Standard]:
    keys = standard_keys_in_use(design)
    return [design.standards_by_key[key] for key in keys if key in design.standards_by_key]


def _centered(text: str, band: Box, height: float) -> Iterator[Primitive]:
    height = min(height, band.height / font.LINE_PITCH)
    lines, height = font.fit_lines(text, band.width, band.height, height)
    pitch = height * font.LINE_PITCH
    y = (band.top + band.bottom + (len(lines) - 1) * pitch - height) / 2
    for n, each in enumerate(lines):
        yield Text(
            layers.HEADING, each, ((band.left + band.right) / 2, y - n * pitch), height, "center"
        )


def _key_map(sheet: Sheet, design: Design, limits: tuple[Position, Position], box: Box) -> None:
    """Draw the whole line, with the set's limits shaded and the control points named."""
    low, high = design.extent

    def x(position: Position) -> float:
        return box.left + box.width * (min(max(position, low), high) - low) / (high - low)

    middle = box.bottom + 0.75
    band = Box(x(limits[0]), middle - 0.2, x(limits[1]), middle + 0.2)
    sheet.items.append(rectangle(layers.GRID, band, layers.SHADE))
    corners = {track: centerline(design, track) for track in design.tracks}
    widest = max(15, *(abs(offset) for each in corners.values() for _, offset in each))
    for track, each in corners.items():
        points = tuple((x(at), middle - 0.15 * offset / widest) for at, offset in each)
        sheet.items.append(Polyline(track_layer(track), points))
    sheet.regions.append(
        SheetRegion(Box(box.left, band.bottom, box.right, band.top), span=(low, high))
    )
    named = sorted(
        (x(sum(found) // 2), each.name.upper())
        for each in design.control_points
        if (found := design.limits_of(each))
    )
    room, last = box.top - band.top - 0.3, box.left - 1
    for at, name in named:
        sheet.items.append(line(layers.LEADER, at, band.top, at, band.top + 0.06))
        # A crowded name moves along on its leader; one that would stray far is left off.
        moved = max(at, last + _NAME_PITCH)
        if moved - at < 0.45:
            last = moved
            sheet.items.append(line(layers.LEADER, at, band.top + 0.06, moved, band.top + 0.22))
            start = (moved + _NAME_HEIGHT / 2, band.top + 0.26)
            text = font.clip(name, room, _NAME_HEIGHT)
            sheet.items.append(Text(layers.TEXT, text, start, _NAME_HEIGHT, rotation=90))
    last = box.left - 1
    for position in (low, *_round_mileposts(design), high):
        at = x(position)
        if position != high and min(at - last, box.right - at) < 0.9:
            continue
        last = at
        sheet.items.append(line(layers.STATIONING, at, band.bottom, at, band.bottom - 0.08))
        text = design.stationing.mp_text(position)
        sheet.items.append(Text(layers.STATIONING, text, (at, band.bottom - 0.2), 0.08, "center"))
    center = (box.left + box.right) / 2
    caption = f"KEY MAP: MILEPOSTS INCREASE {design.line.increasing_direction.upper()}WARD"
    sheet.items.append(Text(layers.HEADING, caption, (center, box.bottom + 0.05), 0.1, "center"))


def _round_mileposts(design: Design) -> list[Position]:
    low, high = design.extent
    first, last = sorted(map(design.stationing.mp_at, design.extent))
    step = next((each for each in (0.5, 1, 2, 5, 10, 20, 50) if last - first < 12 * each), 100)
    mileposts = (n * step for n in range(math.ceil(first / step), math.floor(last / step) + 1))
    return sorted(
        at for mp in mileposts for at in design.stationing.positions_of(mp) if low < at < high
    )

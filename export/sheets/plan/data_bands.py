"""The bands of speeds, grades and curves below a plan."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from export.drawing import font, layers
from export.drawing.drafter import Drafter
from export.drawing.geometry import line
from export.drawing.primitives import Layer, Polyline, Text
from export.drawing.sheet import Box
from export.drawing.sheet_labels import Label, LabelLine, Spot
from export.sheets.plan.plan_index import sorted_index
from export.sheets.plan.plan_layout import RIGHT_MARGIN
from export.sheets.plan.plan_strip import Work
from export.sheets.plan.plan_view import PlanView
from export.sheets.sheet_text import milepost_text, signed
from model.analysis.analysis import Analysis
from model.analysis.grades import GradeStretch
from model.analysis.results import TopSpeeds
from model.design import Curve, Grade, SpanItem, SpeedLimit, Track
from model.ground.indexes import SpanIndex
from model.track.paths import Leg
from model.units import Direction, Position, line_of

_SPEED_ROW, _GRADE_ROW, _CURVE_ROW = 0.24, 0.42, 0.42
_MOST_SPEED_ROWS = 4

_ASSUMED_NOTE = "ASSUMED: THE DESIGN GIVES NO {} THERE."

Zone = tuple[Position, Position, tuple[TopSpeeds, bool]]  # with whether the design gives them


class SpeedRow:
    """One row of the speed band, for tracks and directions whose speeds agree."""

    def __init__(self) -> None:
        self.users: dict[str, list[Direction]] = {}
        self._zones: set[Zone] = set()

    def agrees(self, zones: Sequence[Zone]) -> bool:
        """Return whether these zones have the row's speeds wherever the two overlap."""
        return all(a[2] == b[2] or a[1] <= b[0] or b[1] <= a[0] for a in zones for b in self._zones)

    def join(self, track: Track, direction: Direction, zones: Sequence[Zone]) -> None:
        """Add a track and direction, with its zones, to the row."""
        self.users.setdefault(track.name, []).append(direction)
        self._zones.update(zones)

    def zones(self) -> list[Zone]:
        """Return the row's zones in order, with neighbors of one speed merged."""
        merged: list[Zone] = []
        for start, end, mph in sorted(self._zones):
            if merged and merged[-1][2] == mph and start <= merged[-1][1]:
                merged[-1] = (merged[-1][0], max(end, merged[-1][1]), mph)
            else:
                merged.append((start, end, mph))
        return merged


def speed_rows(work: Work) -> list[SpeedRow]:
    """Return the rows that the speed band needs for the tracks of a plan."""
    analysis = work.analysis
    rows: list[SpeedRow] = []
    for track in sorted(work.of(Track), key=lambda t: (t.kind != "main", t.offset_ft)):
        start, end = max(track.start, work.start), min(track.end, work.end)
        if start >= end or track.id not in analysis.network.tracks:
            continue
        for direction in Direction:
            over = analysis.speeds.zones_over(Leg(track.id, start, end, direction))
            zones = [
                (max(z.start, start), min(z.end, end), (z.mph, z.listed and z.confirmed))
                for z in over
            ]
            row = next((row for row in rows if row.agrees(zones)), None)
            if row is None:
                rows.append(row := SpeedRow())
            row.join(track, direction, zones)
    return rows


def bands_height(rows: Sequence[SpeedRow]) -> float:
    """Return the height of all the bands together."""
    return _SPEED_ROW * max(1, min(len(rows), _MOST_SPEED_ROWS)) + _GRADE_ROW + _CURVE_ROW


def direction_initials(work: Work, direction: Direction) -> str:
    """Return NB, SB, EB or WB."""
    return f"{work.line.initial(direction)}B"


def draw_bands(
    drafter: Drafter, view: PlanView, work: Work, rows: Sequence[SpeedRow], bottom: float
) -> None:
    """Draw the speed, grade and curve bands upward from `bottom`."""
    top = bottom + bands_height(rows)
    drafter.add([line(layers.TABLE_FRAME, view.field.left, top, view.right, top)])
    drafter.add(line(layers.TABLE, x, bottom, x, top) for x in (view.left, view.right))
    units = "PSGR / FRT" if _runs_freight(work) else "MPH"
    if len(rows) > 1 and _runs_freight(work):
        drafter.sheet.notes.append("SPEEDS ARE PASSENGER / FREIGHT, IN MPH.")
    busiest = max(rows, key=lambda row: len(row.users), default=None)
    for row in rows[:_MOST_SPEED_ROWS] or [SpeedRow()]:
        users = units if len(rows) < 2 else _users(work, row)
        if (
            row is busiest
            and len(rows) <= _MOST_SPEED_ROWS
            and font.text_width(users) > view.left - 0.07 - view.field.left
        ):
            users = "ALL OTHERS"
        box = _band(drafter, view, top, _SPEED_ROW, "SPEED", users)
        _draw_speeds(drafter, view, work, row, box)
        top = box.bottom
    if len(rows) > _MOST_SPEED_ROWS:
        drafter.sheet.notes.append("MORE SPEEDS APPLY HERE THAN THE BAND HOLDS. SEE THE TIMETABLE.")
    box = _band(
        drafter,
        view,
        top,
        _GRADE_ROW,
        "GRADE",
        f"+ RISES {direction_initials(work, Direction.INCREASING)}",
    )
    _draw_grades(drafter, view, work, box)
    _draw_curves(drafter, view, work, _band(drafter, view, box.bottom, _CURVE_ROW, "CURVES", ""))
    levels = (bottom + bands_height(rows), top, box.bottom, bottom)
    kinds: tuple[type[SpanItem], ...] = (SpeedLimit, Grade, Curve)
    for kind, (high, low) in zip(kinds, pairwise(levels), strict=True):
        whole = Box(view.left, low + 0.04, view.right, high - 0.04)
        drafter.add_to_region(f"band|{kind.__name__}", whole)
        for item in work.of(kind):
            drafter.add_to_region(
                item.id, whole._replace(left=view.x(item.start), right=view.x(item.end))
            )


def _runs_freight(work: Work) -> bool:
    design = work.analysis.design
    standards = (design.standard_at(position) for position in (work.start, work.end))
    return any(curve.timetable == "freight" for each in standards for curve in each.braking)


def _users(work: Work, row: SpeedRow) -> str:
    """Return the names of the tracks and directions that a speed row is for."""
    return ", ".join(
        name if len(set(ways)) > 1 else f"{name} {direction_initials(work, ways[0])}"
        for name, ways in row.users.items()
    )


def _band(
    drafter: Drafter, view: PlanView, top: float, height: float, name: str, aside: str
) -> Box:
    """Draw a band's name and bottom rule, and return its box."""
    box = Box(view.left, top - height, view.right, top)
    x, middle = view.left - 0.07, top - height / 2
    drafter.add(
        [
            line(layers.TABLE, view.field.left, box.bottom, box.right, box.bottom),
            Text(layers.HEADING, name, (x, middle + (0.02 if aside else -0.035)), align="right"),
        ]
    )
    if aside:
        room = x - view.field.left
        if font.text_width(aside) > room:
            drafter.sheet.notes.append(
                f"THE SPEED ROW MARKED {font.clip(aside, room)} IS FOR {aside}."
            )
        drafter.add(
            [Text(layers.CAPTION, font.clip(aside, room), (x, middle - 0.08), align="right")]
        )
    return box


def _add_label(
    drafter: Drafter,
    layer: Layer,
    words: LabelLine,
    spots: list[Spot],
    box: Box,
    anchor_y: float | None,
) -> None:
    """Add a one-line label to a band. Without `anchor_y`, it is left out if it has no room."""
    anchor = None if anchor_y is None else (spots[0].x, anchor_y)
    room = box._replace(right=box.right + RIGHT_MARGIN) if anchor else box
    drafter.label(Label(layer, [words], spots, room, anchor))


def _assumed(drafter: Drafter, words: str, what: str) -> str:
    """Return the words marked ASSUMED, and add the note that explains that to the sheet."""
    if (note := _ASSUMED_NOTE.format(what)) not in drafter.sheet.notes:
        drafter.sheet.notes.append(note)
    return f"{words} ASSUMED"


def _draw_speeds(drafter: Drafter, view: PlanView, work: Work, row: SpeedRow, box: Box) -> None:
    middle, zones = (box.bottom + box.top) / 2, row.zones()
    for start, end, (mph, listed) in zones:
        words = " / ".join(f"{each:g}" if each else "-" for each in mph[: 1 + _runs_freight(work)])
        shown = LabelLine(words if listed else _assumed(drafter, words, "SPEED"), 0.085)
        x = (view.x(start) + view.x(end)) / 2
        spots = [Spot(x, middle, "center", 0.5)]
        if end == view.end:  # too short for its words, it runs on into the margin
            spots.append(Spot(box.right + 0.05, middle, "left", 0.5))
        _add_label(drafter, layers.SPEED, shown, spots, box, middle)
    for position in sorted({edge for zone in zones for edge in zone[:2]} - {view.start, view.end}):
        x = view.x(position)
        drafter.add([line(layers.SPEED, x, box.bottom, x, box.top)])
        place = LabelLine(milepost_text(work.analysis.design, position))
        spots = [Spot(x + 0.055, middle, "left", 0.5), Spot(x - 0.055, middle, "right", 0.5)]
        _add_label(drafter, layers.CAPTION, place, spots, box, None)


def _grade_index(analysis: Analysis) -> SpanIndex[GradeStretch]:
    lines = analysis.design.extents
    stretches = (each for line in lines for each in analysis.grades.stretches(line=line))
    return sorted_index(stretches, lambda stretch: (stretch.start, stretch.end))


def _draw_grades(drafter: Drafter, view: PlanView, work: Work, box: Box) -> None:
    """Draw and label the profile, with its heights exaggerated to fill the band."""
    touching = work.analysis.derived(_grade_index).between(view.start + 1, view.end - 1)
    if not touching:
        return
    xs = [view.x(touching[0].start), *(view.x(stretch.end) for stretch in touching)]
    rises = (s.grade_pct * (view.x(s.end) - view.x(s.start)) for s in touching)
    heights = [0.0, *accumulate(rises)]
    low, spread = min(heights), max(heights) - min(heights)
    gain = min(0.06, 0.2 / spread) if spread else 0
    ys = [box.bottom + 0.14 + (height - low - spread / 2) * gain for height in heights]
    drafter.add([Polyline(layers.GRADE, tuple(zip(xs, ys, strict=True)))])
    for n, stretch in enumerate(touching):
        if n:
            drafter.add([line(layers.LEADER, xs[n], ys[n] - 0.035, xs[n], ys[n] + 0.035)])
        words = LabelLine(signed(f"{stretch.grade_pct:+.2f}%") if stretch.grade_pct else "LEVEL")
        low, high = max(stretch.start, view.start), min(stretch.end, view.end)
        if not any(row.start < high and row.end > low for row in work.of(Grade)):
            words = LabelLine(_assumed(drafter, words.text, "GRADE"))
        x, y = (xs[n] + xs[n + 1]) / 2, (ys[n] + ys[n + 1]) / 2
        spots = [Spot(x, y + 0.06, "center"), Spot(x, box.top - 0.045, "center", 1)]
        _add_label(drafter, layers.TEXT, words, spots, box, y)


def _degrees(curve: Curve) -> str:
    degrees, minutes = divmod(round(abs(curve.degree) * 60), 60)
    return f"{degrees}°{minutes:02}' {(curve.hand or '').upper()}".strip()


def _draw_curves(drafter: Drafter, view: PlanView, work: Work, box: Box) -> None:
    """Draw the curves as a track chart does, with the line bowed to the outside of each."""
    y = (box.bottom + box.top) / 2
    if not any(line_of(curve.start) == work.line.number for curve in work.analysis.design.curves):
        # A straight line would say that the track is tangent.
        spots = [Spot((box.left + box.right) / 2, y, "center", 0.5)]
        _add_label(drafter, layers.CAPTION, LabelLine("NONE ENTERED"), spots, box, None)
        return
    points = [(box.left, y)]
    for curve in work.of(Curve):
        left, right = max(view.x(curve.start), points[-1][0]), view.x(curve.end)
        if right <= left:
            continue
        up = -1 if curve.hand == "left" else 1
        level, ease = y + 0.1 * up, min(0.12, (right - left) / 3)
        points += [(left, y), (left + ease, level)] if view.shows(curve.start) else [(left, level)]
        points += [(right - ease, level), (right, y)] if view.shows(curve.end) else [(right, level)]
        x = (left + right) / 2
        spots = [Spot(x, y - drop * up, "center", 0.5) for drop in (0.01, 0.1)]
        _add_label(drafter, layers.TEXT, LabelLine(_degrees(curve)), spots, box, level)
    if points[-1][0] < box.right:
        points.append((box.right, y))
    starts_curved = len(points) > 1 and points[1][0] == box.left
    drafter.add([Polyline(layers.CURVE, tuple(points[starts_curved:]))])

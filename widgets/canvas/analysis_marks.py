"""What the analysis adds to the plan: shortfalls, the highlighted route, findings, sight lines."""

import math
from itertools import pairwise, product
from operator import attrgetter
from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter, QRegion

from export.drawing import symbols
from model.analysis.analysis import Analysis
from model.analysis.results import BrakingCheck, ChartLine
from model.design import Id, Turnout
from model.findings import Finding
from model.track.paths import Leg
from model.units import Position, from_feet, line_of
from widgets import theme
from widgets.canvas.braking_checks import (
    braking_behind,
    braking_path,
    checks_at,
    route_key,
    shortfalls,
)
from widgets.canvas.dimensions import draw_dimension, fits_between
from widgets.canvas.figure import Figure, Rect, Style, overlap, shared_area
from widgets.canvas.figure_context import offsets_between, one_line
from widgets.canvas.figure_painting import paint_figures, paint_strokes, pen_for, to_qrect
from widgets.canvas.legs import leg_lines
from widgets.canvas.scene import PlanScene
from widgets.canvas.text import draw_tag, feet_text, tag_box, text_width
from widgets.panels.findings.groups import rule_title

if TYPE_CHECKING:
    from model.sighting.sight import SightLine

_LANE_PX = 19
_FIRST_LANE_Y = 34  # below the control points


def _sight_lines(analysis: Analysis) -> "dict[Id, SightLine | None]":
    return {}


class AnalysisMarks:
    """Paints what the analysis adds to one frame, clear of the tool's dimensions at `guide_y`."""

    def __init__(
        self, painter: QPainter, scene: PlanScene, analysis: Analysis, guide_y: float | None = None
    ) -> None:
        self._painter, self._scene, self._analysis = painter, scene, analysis
        self._view = scene.context.viewport
        self._taken: list[Rect] = []  # by dimensions
        if guide_y is not None:
            self._taken.append((0, guide_y - 7, self._view.width, guide_y + 7))
        self._drawn: set[tuple[Id, Position, str]] = set()

    def route(self, line: ChartLine) -> None:
        """Paint a chart line's route, and more faintly the rest of its braking distance.

        The line may be of an earlier analysis, so its route is looked up again.
        """
        if line.route is None:
            return
        key = route_key(line.route)
        routes = [r for r in self._analysis.routes.of(line.signal.id) if route_key(r) == key][:1]
        checks = braking_behind(self._analysis, line)
        onward = [r for check in checks[:1] for r in check.routes if route_key(r) != key]
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for chosen, width, alpha in ((onward, 7, 80), (routes, 13, 130)):
            legs = [leg for route in chosen for leg in route.legs]
            self._painter.setPen(pen_for("route", width, alpha=alpha))
            self._painter.drawLines(leg_lines(self._analysis.design, self._view, legs))

    def braking(self, line: ChartLine) -> None:
        """Draw a dimension for each braking check behind a chart line."""
        for check in braking_behind(self._analysis, line):
            self._dimension(check)

    def braking_at(self, signal_id: Id) -> None:
        """Draw the tightest braking check that ends at this signal, and that which begins there."""
        found = checks_at(self._analysis, signal_id)
        for end in (attrgetter("target.id"), attrgetter("signal.id")):
            if checks := [check for check in found if end(check) == signal_id]:
                self._dimension(min(checks, key=lambda check: check.margin_ft))

    def shortfalls(self) -> None:
        """Flag and dimension each braking shortfall in sight."""
        view = self._view
        flags = {}
        for check in self._analysis.derived(shortfalls).between(view.start, view.end):
            if line_of(target := check.target.position) == view.line:
                track = check.routes[-1].end.track if check.routes else check.signal.track
                x, y = view.x(target), self._scene.context.track_y(track, target)[0]
                flags[x // 14, y] = Figure("", symbols=((symbols.FLAG, x, y, 0),))
            if braking_path(check).length > view.length(24):
                self._dimension(check)
        paint_figures(self._painter, flags.values(), "error")

    def sight_line(self, signal_id: Id) -> None:
        """Draw the line from where the signal first comes into view, with its length."""
        from model.sighting.sight import sight_line  # late, so that the window need not wait for it

        known = self._analysis.derived(_sight_lines)
        if signal_id not in known:
            known[signal_id] = sight_line(self._analysis, signal_id)
        sight, view = known[signal_id], self._view
        if sight is None:
            return
        here = [point for point in sight.points if line_of(point[0]) == view.line]
        points = [QPointF(view.x(position), view.y(offset)) for position, offset in here]
        if len(points) < 2 or abs(points[0].x() - points[-1].x()) < 30:
            return
        eye, color = points[-1], "warning" if sight.blocked_by else "ok"
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.setPen(pen_for(color, 1, dashed=True))
        self._painter.save()
        self._painter.setClipRegion(self._beside_dimensions())
        self._painter.drawPolyline(points)
        self._painter.restore()
        self._painter.setPen(pen_for(color, 1.5))
        self._painter.drawEllipse(eye, 4, 4)
        words = f"In view for {feet_text(sight.view_ft)}"
        if sight.blocked_by:
            words += f" of {feet_text(sight.wanted_ft)}: {one_line(sight.blocked_by)}"
        if 0 <= eye.x() <= view.width:
            away = -1 if points[0].y() > eye.y() else 1
            rises = (15 * away, -15 * away, 33 * away, -33 * away)
            self._tag(eye.x(), [eye.y() + rise for rise in rises], words, color)

    def _beside_dimensions(self) -> QRegion:
        region = QRegion(0, 0, self._view.width, self._view.height)
        for box in self._taken:
            region -= QRegion(to_qrect(box).toRect())
        return region

    def _tag(self, x: float, ys: list[float], words: str, color: str) -> None:
        """Draw the words at whichever of the heights `ys` covers least of the plan."""

        def covered(place: tuple[float, float]) -> float:
            tag = tag_box(self._painter, x, place[0], words, place[1])
            box = tag.left(), tag.top(), tag.right(), tag.bottom()
            return sum(shared_area(box, other) for other in near)

        first = tag_box(self._painter, x, min(ys), words, 1)
        last = tag_box(self._painter, x, max(ys), words, 0)
        about = first.left(), first.top(), last.right(), last.bottom()
        near = [box for box in (*self._taken, *self._scene.boxes) if overlap(box, about)]
        y, share = min(product(ys, (0.5, 0, 1)), key=covered)
        draw_tag(self._painter, x, y, words, color, share)

    def _dimension(self, check: BrakingCheck) -> None:
        """Draw a dimension over each part of the check's path that is on the line in view."""
        if (key := (check.signal.id, check.target.position, check.train)) in self._drawn:
            return
        self._drawn.add(key)
        path = braking_path(check)
        bar = _bar(check, path.length)
        for begins, run in path.measured():
            if line_of(run.start) != self._view.line or (path.length and not run.length):
                continue
            # Only past the target does the bar overhang, since the train runs on there.
            most = math.inf if run is path.legs[-1] else run.length
            start, stop = (
                run.start + run.direction.sign * min(max(d - begins, 0), most) for d in bar
            )
            note = "" if len(path.legs) == 1 else f", {_ends_text(self._analysis, check)}"
            self._dimension_over(check, run, (start, stop), note)

    def _dimension_over(
        self, check: BrakingCheck, run: Leg, bar: tuple[float, float], note: str
    ) -> None:
        view, painter = self._view, self._painter
        x1, x2 = view.x(run.start), view.x(run.end)
        if max(x1, x2) < 0 or min(x1, x2) > view.width:
            return
        near, far = (min(max(x, 0), view.width) for x in (x1, x2))
        words, brief = _wordings(check)
        brief += ", through a link" if note else ""
        words = words + note if fits_between(words + note, near, far) else brief
        beyond = 0 if fits_between(words, near, far) else text_width(words) + 12
        start, stop = map(view.clamped_x, bar)
        reach = (near, far + math.copysign(beyond, x2 - x1), stop)
        top = self._scene.context.track_y(run.path, run.start)[0]
        y = self._free_lane(min(reach), max(reach), top)
        if y is None:
            return
        color = "error" if check.margin_ft < 0 else "braking"
        style = Style(color, 1, dashed=True)
        paint_strokes(painter, [(style, x, top, x, y) for x in (x1, x2) if 0 <= x <= view.width])
        draw_dimension(painter, x1, x2, y, words, color, width=2 if check.margin_ft < 0 else 1)
        # The bar is as long as the train needs, so a shortfall overhangs its dimension.
        # It lies over the words, which would hide its end.
        painter.setPen(pen_for(color, 15, alpha=40))
        painter.drawLine(QLineF(start, y + 0.5, stop, y + 0.5))

    def _free_lane(self, left: float, right: float, track_y: float) -> float | None:
        """Reserve a height for a dimension and return it, or None if all are taken.

        It is the nearest that covers nothing, outside the tracks if possible, or else that which
        covers least.
        """
        view = self._view
        span = view.position(left), view.position(right)
        ys = sorted({track_y, *map(view.y, offsets_between(self._scene.context.index, *span))})
        above = range(round(ys[0]) - 40, _FIRST_LANE_Y, -_LANE_PX)
        below = range(round(ys[-1]) + 40, view.height - 8, _LANE_PX)
        between = [
            y for a, b in pairwise(ys) for y in range(round(a) + 12, round(b) - 10, _LANE_PX)
        ]
        edge = range(view.height - 12, view.height - 12 - 3 * _LANE_PX, -_LANE_PX)
        lanes = [*sorted((*above, *below), key=lambda y: abs(y - track_y)), *between, *edge]
        spans = ((y, (left - 3, y - 8, right + 3, y + 8)) for y in lanes if 8 < y < view.height - 8)
        free = [(y, box) for y, box in spans if not any(overlap(box, b) for b in self._taken)]
        if not free:
            return None
        turnouts = self._scene.context.index.within(Turnout, *span)
        diagonals = (f.bounds() for t in turnouts if (f := self._scene.figures.get(t.id)))
        beside = [b for b in (*self._scene.boxes, *diagonals) if b[0] < right and left < b[2]]
        heights = {(b[1], b[3]) for b in beside}  # which rows of like symbols and labels share
        clear = (
            (y, box)
            for y, box in free
            if not any(top <= box[3] and box[1] <= bottom for top, bottom in heights)
        )
        y, box = next(clear, None) or min(
            free, key=lambda lane: sum(shared_area(lane[1], b) for b in beside)
        )
        self._taken.append(box)
        self._painter.fillRect(to_qrect(box), theme.color("canvas", 200))
        return float(y)


def _bar(check: BrakingCheck, length: int) -> tuple[int, int]:
    """Return how far along a path of that length braking begins and ends."""
    if not math.isfinite(check.required_ft):
        return 0, length
    start = length - from_feet(check.available_ft)
    return start, start + from_feet(check.required_ft)


def _ends_text(analysis: Analysis, check: BrakingCheck) -> str:
    return one_line(f"from {analysis.design.label(check.signal)} to {check.target.label}")


def _wordings(check: BrakingCheck) -> tuple[str, str]:
    """Return a braking check's caption in full, and in brief."""
    if not math.isfinite(check.required_ft):
        return f"SHORT: no {check.train} braking distance can be computed here", "SHORT"
    figures = (
        f"{check.train} needs {feet_text(check.required_ft)}, has {feet_text(check.available_ft)}"
    )
    if check.margin_ft < 0:
        short = f"SHORT {feet_text(math.ceil(-check.margin_ft))}"
        return f"{short}: {figures}", short
    return f"{figures} ({check.from_mph:g} to {check.to_mph:g} mph)", figures


def paint_finding(painter: QPainter, scene: PlanScene, finding: Finding) -> None:
    """Mark a finding's place, on the line in view or in an inset."""
    view, at = scene.context.viewport, finding.position
    if at is None:
        return
    near = (inset for inset in scene.context.insets if inset.view.start <= at <= inset.view.end)
    x = next((inset.point(inset.view.x(at), 0).real for inset in near), view.x(at))
    if not 0 <= x <= view.width:
        return
    paint_strokes(painter, [(Style(finding.severity, 1, dashed=True), x, 44, x, view.height)])
    words = f"{finding.severity.capitalize()}: {one_line(rule_title(finding.rule))}"
    draw_tag(painter, x, 38, words, finding.severity)

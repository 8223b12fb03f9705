"""Trains, routes, switches, codes, timers and failures, as try-out mode shows them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPainter, QPen, QPolygonF

from export.drawing.symbols.heads import head_radius
from model.design import Id, Signal, Turnout
from model.design.special_work import operation_of
from model.standards.lamps import units_of
from model.track.paths import Leg
from model.units import FPS_PER_MPH, line_of
from model.wording import clock_text
from widgets import theme
from widgets.canvas.figure import PX_PER_INCH
from widgets.canvas.figure_context import one_line
from widgets.canvas.figure_painting import pen_for
from widgets.canvas.legs import leg_lines
from widgets.canvas.scene import PlanScene
from widgets.canvas.text import draw_tag, text_width
from widgets.canvas.viewport import Detail

if TYPE_CHECKING:
    from model.field import Field, RunningTrain
    from model.field.route_lock import RouteLock

_TIMER_WORDS = {
    "time-locking": "time",
    "tumble-down": "tumble-down",
    "electric-lock": "unlocking",
    "loss-of-shunt": "loss of shunt",
}
_STAGE_COLORS = {"lining": "muted", "cleared": "ok", "time": "warning", "train": "ok"}
_LEFT, _RIGHT = "\N{LEFTWARDS ARROW}", "\N{RIGHTWARDS ARROW}"


def head_at(scene: PlanScene, signal: Signal, x: float) -> int:
    """Return the number of the signal's head nearest to `x`. The top head is 1."""
    left, _, right, _ = scene.figures[signal.id].box or (x, 0, x, 0)
    from_tip = right - x if signal.direction.sign > 0 else x - left
    heads = len(units_of(scene.context.lamps.get(signal.id, "")))
    return min(max(int(from_tip // _head_pitch(scene, signal)) + 1, 1), heads)


def paint_legs(painter: QPainter, scene: PlanScene, legs: Iterable[Leg], pen: QPen) -> list[QLineF]:
    """Paint stretches of rail with that pen, and return the lines that were drawn."""
    context, legs = scene.context, list(legs)
    lines = leg_lines(context.design, context.viewport, legs) if legs else []
    painter.setPen(pen)
    painter.drawLines(lines)
    return lines


def paint_try_out(painter: QPainter, scene: PlanScene, field: Field) -> None:
    """Paint the state of a Field over the plan. The lamps are part of the plan itself."""
    context, circuits = scene.context, field.wiring.circuits
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for stage, color in _STAGE_COLORS.items():
        legs = (
            leg for lock in field.route_locks if lock.stage == stage for leg in _locked(field, lock)
        )
        paint_legs(painter, scene, legs, pen_for(color, 8, alpha=150))
    occupied = (leg for name in field.occupied for leg in circuits[name].legs)
    paint_legs(painter, scene, occupied, pen_for("error", 4, alpha=150))
    if context.detail >= Detail.SYMBOLS:
        _paint_switches(painter, scene, field)
    _paint_cars(painter, scene, field)
    if context.detail >= Detail.SYMBOLS:
        _paint_codes(painter, scene, field)
    if context.detail > Detail.LINE:
        for signal_id, unit, _ in field.failed_lamps:
            if signal_id in scene.figures:
                _paint_failure(painter, scene, context.design.get(Signal, signal_id), unit)
    for train in field.trains:
        _paint_head(painter, scene, field, train)
    _paint_timers(painter, scene, field)
    for hazard in field.hazards:
        if line_of(hazard.position) == context.viewport.line:
            x = context.viewport.x(hazard.position)
            painter.setPen(pen_for("error", 2, dashed=True))
            painter.drawLine(QLineF(x, 56, x, context.viewport.height))
            if 0 <= x <= context.viewport.width:
                draw_tag(painter, x, 48, one_line(f"Hazard at {hazard.label}"), "error")
    draw_tag(painter, 6, context.viewport.height - 12, clock_text(field.now_s), "ink", share=0)


def _head_pitch(scene: PlanScene, signal: Signal) -> float:
    standard = scene.context.design.standard_at(signal.position)
    return 2 * PX_PER_INCH * head_radius(signal.style or standard.signaling.style)


def _locked(field: Field, lock: RouteLock) -> Iterator[Leg]:
    """Yield the part of a route that is still locked."""
    legs = lock.control.route.legs if lock.control else ()
    if lock.stage != "train":
        yield from legs
        return
    for part in (leg for name in lock.route_locked for leg in field.wiring.circuits[name].legs):
        for leg in filter(part.overlaps, legs):
            yield part.between(max(part.start, leg.span[0]), min(part.end, leg.span[1]))


def _paint_cars(painter: QPainter, scene: PlanScene, field: Field) -> None:
    """Paint shunts, trains and standing cars. A shunt is dashed, unlike a lined route."""
    cars = pen_for("error", 10)
    cars.setDashPattern([2, 0.4])
    for circuit in (field.wiring.circuits[name] for name in sorted(field.shunted)):
        lines = paint_legs(painter, scene, circuit.legs, cars)
        words = f"{one_line(circuit.short_name)} occupied"
        longest = max(lines, key=QLineF.length, default=QLineF())
        if longest.length() > text_width(words) + 40:
            draw_tag(painter, longest.center().x(), longest.center().y(), words, "error")
    trains = (leg for train in field.trains for leg in train.legs_at(field.now_s))
    paint_legs(painter, scene, trains, pen_for("accent", 9))
    standing = pen_for("accent", 9)
    standing.setCapStyle(Qt.PenCapStyle.SquareCap)
    for line in paint_legs(painter, scene, field.cars, standing):
        draw_tag(painter, line.center().x(), line.center().y() - 15, "car", "accent")


def _paint_head(painter: QPainter, scene: PlanScene, field: Field, train: RunningTrain) -> None:
    """Paint an arrow at the head of a train, with its name and speed."""
    context, view = scene.context, scene.context.viewport
    for leg in train.legs_at(field.now_s)[-1:]:
        if line_of(leg.end) != view.line or not view.start <= leg.end <= view.end:
            return
        x, sign = view.x(leg.end), leg.direction.sign
        if (turnout := context.graph.turnouts.get(leg.path)) is None:
            y = context.track_y(leg.path, leg.end)[0]
        else:
            near, far = turnout.from_position, turnout.to_position
            y, far_y = (
                context.track_y(*end)[0]
                for end in ((turnout.from_track, near), (turnout.to_track, far))
            )
            y += (far_y - y) * (leg.end - near) / (far - near)
        corners = (x + 3 * sign, y), (x - 10 * sign, y - 8), (x - 10 * sign, y + 8)
        painter.setPen(pen_for("canvas"))
        painter.setBrush(theme.color("accent"))
        painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
        if context.detail > Detail.LINE:
            words = f"{train.name}, {train.speed_at(field.now_s) / FPS_PER_MPH:.0f} mph"
            # On the rail behind it, where it covers no signal's name.
            behind = max(train.length_ft * view.px_per_ft, 10) + 3
            draw_tag(painter, x - behind * sign, y, words, "accent", share=sign > 0)


def _paint_switches(painter: QPainter, scene: PlanScene, field: Field) -> None:
    for key in scene.figures.keys() & (field.wiring.switches.keys() | field.failed):
        switch, figure = field.wiring.switches.get(key), scene.figures[key]
        left, top, right, _ = figure.bounds()
        middle = QPointF((left + right) / 2, top - 9)
        if isinstance(switch, Turnout):
            diagonal = QLineF(*figure.strokes[0][1:])
            _paint_points(painter, diagonal, is_reversed=key in field.reversed)
            middle = diagonal.center()
        words, color = "R" if key in field.reversed else "N", "ink"
        if key in field.out_of_position:
            words, color = ("failed", "error") if key in field.failed else ("moving", "warning")
        elif switch and operation_of(switch) != "hand" and field.lock_on(key):
            words, color = f"[{words}]", "ok"
        draw_tag(painter, middle.x(), middle.y(), words, color)


def _paint_points(painter: QPainter, diagonal: QLineF, *, is_reversed: bool) -> None:
    """Draw a reversed turnout's diagonal heavy, or break a normal one at its points."""
    if is_reversed:
        painter.setPen(pen_for("ink", 4))
        painter.drawLine(diagonal)
    else:
        share = min(6 / max(abs(diagonal.dy()), 1), 0.2)
        gaps = [(share, 2.4 * share), (1 - 2.4 * share, 1 - share)]
        painter.setPen(pen_for("canvas", 4))
        painter.drawLines([QLineF(diagonal.pointAt(a), diagonal.pointAt(b)) for a, b in gaps])


def _paint_codes(painter: QPainter, scene: PlanScene, field: Field) -> None:
    """Write on the rail beyond each signal the codes that come to it.

    A code change point has no lamps, so what the cab shows beyond it is written beside the rail.
    """
    view = scene.context.viewport
    start, end = view.start, view.end
    for key, control in field.wiring.signals.items():
        if not start <= (signal := control.signal).position <= end:
            continue
        shown, sign = field.shown(key), signal.direction.sign
        x, y = view.x(signal.position), scene.context.track_y(signal.track, signal.position)[0]
        if not shown.lamps:
            words = one_line(shown.line.reads.short)
            words = f"{words} {_RIGHT}" if sign > 0 else f"{_LEFT} {words}"
            draw_tag(painter, x + 3 * sign, y + 13 * sign, words, "ink", share=sign < 0)
        elif codes := " ".join(filter(None, (field.code_received(key), *field.other_codes(key)))):
            words = f"{_LEFT}{one_line(codes)}" if sign > 0 else f"{one_line(codes)}{_RIGHT}"
            # To be clear of the switches, a home signal's code stands where its block begins.
            x = _block_start_x(scene, field, key) or x
            draw_tag(painter, x + 5 * sign, y, words, "route", share=sign < 0)


def _block_start_x(scene: PlanScene, field: Field, key: Id) -> float | None:
    """Return the x at which a home signal's block begins beyond the plant, if it has one."""
    for control in field.wiring.signals[key].routes[:1]:
        if control.locked and 0 < control.locked.inside < len(control.locked.circuits):
            signal = control.route.signal
            legs = control.locked.circuits[control.locked.inside].legs
            for leg in (leg for leg in legs if leg.path == signal.track):
                return scene.context.viewport.x(leg.span[signal.direction.sign < 0])
    return None


def _paint_timers(painter: QPainter, scene: PlanScene, field: Field) -> None:
    """Write the seconds left behind a signal, or else over a switch or a circuit."""
    context = scene.context
    for kind, subject, due_s in field.timers():
        if kind not in _TIMER_WORDS:
            continue
        words = f"{_TIMER_WORDS[kind]} {math.ceil(due_s - field.now_s)} s"
        if kind == "loss-of-shunt":
            leg = max(field.wiring.circuits[subject].legs, key=lambda leg: leg.length)
            middle = sum(leg.span) // 2
            view = context.viewport
            if context.detail >= Detail.SYMBOLS and view.start <= middle <= view.end:
                y = context.envelope(middle, middle)[1] + 62
                draw_tag(painter, view.x(middle), y, words, "warning")
        elif subject in scene.figures:
            left, top, right, bottom = scene.figures[subject].bounds()
            signal = field.analysis.network.signals.get(subject)
            rises = signal is None or signal.direction.sign > 0
            x = left - 4 if rises else right + 4
            draw_tag(painter, x, (top + bottom) / 2, words, "warning", share=rises)


def _paint_failure(painter: QPainter, scene: PlanScene, signal: Signal, unit: int) -> None:
    figure = scene.figures[signal.id]
    left, top, right, bottom = figure.box or figure.bounds()
    from_tip = (unit - 0.5) * _head_pitch(scene, signal)
    x, y = right - from_tip if signal.direction.sign > 0 else left + from_tip, (top + bottom) / 2
    pen = pen_for("error", 2)
    pen.setCapStyle(Qt.PenCapStyle.RoundCap)
    painter.setPen(pen)
    painter.drawLines([QLineF(x - 8, y - reach, x + 8, y + reach) for reach in (-8, 8)])

"""Trains, lined routes, switch positions and failed lamps, as try-out mode shows them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QPainter

from export.drawing.symbols.heads import head_radius
from model.analysis.analysis import Analysis
from model.analysis.results import TrackCircuit
from model.design import Signal, Turnout
from model.standards.lamps import units_of
from model.track.paths import Leg
from model.units import Direction
from widgets.canvas.figure import PX_PER_INCH
from widgets.canvas.ink import pen_for
from widgets.canvas.legs import leg_lines
from widgets.canvas.scene import Scene
from widgets.canvas.setting import Detail, one_line
from widgets.canvas.text import draw_tag, text_width

if TYPE_CHECKING:
    from model.field import Field


def _circuits(analysis: Analysis) -> dict[str, TrackCircuit]:
    return {circuit.name: circuit for circuit in analysis.circuits}


def _head_pitch(scene: Scene, signal: Signal) -> float:
    standard = scene.setting.design.standard_at(signal.position)
    return 2 * PX_PER_INCH * head_radius(signal.style or standard.signaling.style)


def head_at(scene: Scene, signal: Signal, x: float) -> int:
    """The head nearest to `x`; 1 is the top, which lies farthest from the base."""
    left, _, right, _ = scene.figures[signal.id].box or (x, 0, x, 0)
    from_tip = right - x if signal.direction.sign > 0 else x - left
    heads = len(units_of(scene.setting.lamps.get(signal.id, "")))
    return min(max(int(from_tip // _head_pitch(scene, signal)) + 1, 1), heads)


def paint_circuit(
    painter: QPainter, scene: Scene, circuit: TrackCircuit, color: str, width: float
) -> list[QLineF]:
    lines = leg_lines(scene.setting.design, scene.setting.viewport, circuit.legs)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(pen_for(color, width, alpha=110))
    painter.drawLines(lines)
    return lines


def paint_try_out(painter: QPainter, scene: Scene, state: Field) -> None:
    _paint_routes(painter, scene, state)
    for name in sorted(state.occupied):
        _paint_train(painter, scene, state.analysis.derived(_circuits)[name])
    if scene.setting.detail >= Detail.SYMBOLS:
        view = scene.setting.viewport
        for turnout in scene.setting.index.within(Turnout, view.start, view.end):
            _paint_switch(painter, scene, turnout, turnout.id in state.reversed)
        _paint_cab_aspects(painter, scene, state)
    design = scene.setting.design
    for signal_id, unit, _ in state.failed_lamps:
        if signal_id in scene.figures and scene.setting.detail > Detail.LINE:
            _paint_failure(painter, scene, design.get(Signal, signal_id), unit)
    for signal_id in state.in_time & scene.figures.keys():
        left, top, right, bottom = scene.figures[signal_id].bounds()
        increasing = design.get(Signal, signal_id).direction.sign > 0
        x = left - 4 if increasing else right + 4
        draw_tag(painter, x, (top + bottom) / 2, "running time", "warning", share=increasing)


def _paint_routes(painter: QPainter, scene: Scene, state: Field) -> None:
    """Only the part of each route that is still locked."""
    legs = []
    for hold in state.holds:
        held = [leg for name in hold.route_locked for leg in state.wiring.circuits[name].legs]
        for leg in hold.control.route.legs if hold.control else ():
            low, high = sorted((leg.start, leg.end))
            parts = [leg] if hold.stage == "cleared" else [h for h in held if h.path == leg.path]
            for part in parts:
                start, end = sorted((part.start, part.end))
                if max(start, low) < min(end, high):
                    legs.append(
                        Leg(leg.path, max(start, low), min(end, high), Direction.INCREASING)
                    )
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(pen_for("ok", 8, alpha=150))
    painter.drawLines(leg_lines(scene.setting.design, scene.setting.viewport, legs))


def _paint_train(painter: QPainter, scene: Scene, circuit: TrackCircuit) -> None:
    """A string of cars, so that it differs from a lined route in more than color."""
    lines = paint_circuit(painter, scene, circuit, "error", 3)
    cars = pen_for("error", 10)
    cars.setDashPattern([2, 0.4])
    painter.setPen(cars)
    painter.drawLines(lines)
    if longest := max(lines, key=QLineF.length, default=None):
        words = f"{one_line(circuit.short_name)} occupied"
        if longest.length() > text_width(words) + 40:
            draw_tag(painter, longest.center().x(), longest.center().y(), words, "error")


def _paint_switch(painter: QPainter, scene: Scene, turnout: Turnout, is_reversed: bool) -> None:
    """The rail that is not in use is broken at the points."""
    if turnout.id not in scene.figures:
        return
    diagonal = QLineF(*scene.figures[turnout.id].strokes[0][1:])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if is_reversed:
        painter.setPen(pen_for("ink", 4))
        painter.drawLine(diagonal)
    else:
        share = min(6 / max(abs(diagonal.dy()), 1), 0.2)
        gaps = [(share, 2.4 * share), (1 - 2.4 * share, 1 - share)]
        painter.setPen(pen_for("canvas", 4))
        painter.drawLines([QLineF(diagonal.pointAt(a), diagonal.pointAt(b)) for a, b in gaps])
    middle = diagonal.center()
    draw_tag(painter, middle.x(), middle.y(), "R" if is_reversed else "N", "ink")


def _paint_cab_aspects(painter: QPainter, scene: Scene, state: Field) -> None:
    """A code change point has no lamps, so what the cab shows beyond it is written there."""
    view = scene.setting.viewport
    start, end = view.start, view.end
    for shown in map(state.shown, state.wiring.signals):
        signal = shown.line.signal
        if not shown.lamps and start <= signal.position <= end:
            y, _ = scene.setting.track_y(signal.track, signal.position)
            sign, words = signal.direction.sign, one_line(shown.line.reads.short)
            words = f"{words} \N{RIGHTWARDS ARROW}" if sign > 0 else f"\N{LEFTWARDS ARROW} {words}"
            x = view.x(signal.position) + 3 * sign
            draw_tag(painter, x, y + 13 * sign, words, "ink", share=sign < 0)


def _paint_failure(painter: QPainter, scene: Scene, signal: Signal, unit: int) -> None:
    left, top, right, bottom = scene.figures[signal.id].bounds()
    from_tip = (unit - 0.5) * _head_pitch(scene, signal)
    x, y = right - from_tip if signal.direction.sign > 0 else left + from_tip, (top + bottom) / 2
    pen = pen_for("error", 2)
    pen.setCapStyle(Qt.PenCapStyle.RoundCap)
    painter.setPen(pen)
    painter.drawLines([QLineF(x - 8, y - reach, x + 8, y + reach) for reach in (-8, 8)])

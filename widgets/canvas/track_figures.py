"""Tracks, shifts, turnouts, joints and loops."""

import math

from export.drawing import symbols
from export.drawing.primitives import Block
from model.design import Joint, Loop, Shift, Track, Turnout
from model.design.offsets import centerline
from model.track.joins import end_position, stored_end_kind
from model.track.paths import SwitchPoint
from model.units import Direction
from widgets.canvas.figure import (
    Anchor,
    Figure,
    FigureLabel,
    Stroke,
    Style,
    Symbol,
    anchors_around,
    clipped,
    strokes_through,
    symbol_box,
)
from widgets.canvas.figure_context import FigureContext, one_line
from widgets.canvas.viewport import Detail

_MAIN = Style("ink", 3)
_OTHER = Style("ink", 2)
_THIN = Style("ink", 1)
_UNSIGNALED = Style("ink", 1.5, dashed=True)
_WRONG = Style("error", 2, dashed=True)
_SLIP_PX = 20  # from a double slip's middle to the ends of its curved rails


def _style_of(track: Track) -> Style:
    return _UNSIGNALED if not track.is_signaled else _MAIN if track.kind == "main" else _OTHER


def track_figure(context: FigureContext, track: Track) -> Figure:
    """Return the track through its shifts, with a mark at each end that leads nowhere."""
    view, style = context.viewport, _style_of(track)
    left, right = sorted((view.clamped_x(track.start), view.clamped_x(track.end)))
    name, color = one_line(track.name), "muted"
    if track.start >= track.end:
        style, name, color = _WRONG, f"? {name} ends before it starts", "error"
    corners = [complex(view.x(at), view.y(ft)) for at, ft in centerline(context.design, track)]
    if right - left < 2:
        corners = [complex(left, corners[0].imag), complex(left + 2, corners[-1].imag)]
    strokes = tuple(clipped(strokes_through(style, corners), left, max(right, left + 2)))
    ends: list[Symbol] = []
    for way, corner in ((Direction.DECREASING, corners[0]), (Direction.INCREASING, corners[-1])):
        in_sight = right - left > 30 and -9 < view.x(end_position(track, way)) < view.width + 9
        if in_sight and context.graph.end_kind(track, way) in ("open", "bumper"):
            block = symbols.BUMPER if stored_end_kind(track, way) == "bumper" else symbols.OPEN_END
            ends.append((block, corner.real, corner.imag, 0 if way.sign > 0 else 180))
    first, last = max(left, 0) + 8, min(right, view.width) - 8
    places = [(first, 0.0), (last, 1.0), ((first + last) / 2, 0.5)]
    gap = 4 if context.detail >= Detail.SYMBOLS else 13  # beyond the signals' marks
    anchors = tuple(
        (x, context.track_y(track.id, view.position(x))[0] + dy, share, dy < 0)
        for x, share in places
        for dy in (-gap, gap)
    )
    shown = right - left > 40 or style is _WRONG
    label = FigureLabel((name,), anchors, 3, color) if shown else None
    return Figure(track.id, strokes, tuple(ends), label=label)


def shift_figure(context: FigureContext, shift: Shift) -> Figure:
    """Return the slanted stretch of track that a shift makes, with a dot at each end."""
    view, track = context.viewport, context.tracks.get(shift.track)
    (y1, wrong_from), (y2, wrong_to) = (
        context.track_y(shift.track, position) for position in (shift.start, shift.end)
    )
    x1, x2 = view.x(shift.start), view.x(shift.end)
    problem = wrong_from or wrong_to
    style = _WRONG if problem or track is None else _style_of(track)
    strokes = tuple(clipped([(style, x1, y1, x2, y2)], -50, view.width + 50))
    dots = ((symbols.DOT, x1, y1, 0), (symbols.DOT, x2, y2, 0))
    figure = Figure(shift.id, strokes, dots if problem or context.detail >= Detail.SYMBOLS else ())
    if problem:
        anchors = anchors_around(figure.bounds(), below=False)
        figure.color, figure.label = (
            "error",
            FigureLabel((f"? Shift {problem}",), anchors, 0, "error"),
        )
    return figure


def turnout_figure(context: FigureContext, turnout: Turnout) -> Figure:
    """Return a turnout's diagonal, and from nearer its points, machines and name."""
    view = context.viewport
    x1, x2 = view.x(turnout.from_position), view.x(turnout.to_position)
    y1, wrong_from = context.track_y(turnout.from_track, turnout.from_position)
    y2, wrong_to = context.track_y(turnout.to_track, turnout.to_position)
    problem = wrong_from or wrong_to or ("leads to its own track" if y1 == y2 else "")
    if not problem and context.detail < Detail.SYMBOLS:
        return Figure(turnout.id, ((_THIN, x1, y1, x2, y2),))
    x, y = (x1 + x2) / 2, (y1 + y2) / 2
    if problem:
        box = (x - 5, y - 5, x + 5, y + 5)
        whole = (min(x1, x2) - 2, min(y1, y2) - 3, max(x1, x2) + 2, max(y1, y2) + 3)
        label = FigureLabel(
            (f"? {one_line(turnout.name)} {problem}",),
            anchors_around(whole, below=False),
            0,
            "error",
        )
        return Figure(turnout.id, ((_WRONG, x1, y1, x2, y2),), box=box, label=label)
    figure = Figure(turnout.id, ((_OTHER, x1, y1, x2, y2),))
    points = [p for p in context.graph.switch_points.get(turnout.id, ()) if not p.is_track_end]
    diagonal, machines = complex(x2 - x1, y2 - y1), []
    for point in points:
        is_first = point.track == turnout.from_track
        at, toward = (complex(x1, y1), diagonal) if is_first else (complex(x2, y2), -diagonal)
        figure.symbols += ((symbols.POINT_OF_SWITCH, at.real, at.imag, 0),)
        lean, turn = 0, 0 if toward.imag > 0 else 180
        if _is_slip(context, point):
            lean = point.leaving.sign * (-1 if turn else 1)  # clear of the other's diagonal
            rail = at - _SLIP_PX * point.leaving.sign, at + _SLIP_PX * toward / abs(toward)
            figure.strokes += (*strokes_through(_THIN, rail),)
        machines.append((symbols.switch_machine(turnout.operation, lean), at.real, at.imag, turn))
    if context.detail is Detail.PLANT:
        figure.symbols += tuple(machines)
        # The two diagonals of a scissors cross at the middle, so their names go nearer an end.
        is_scissors = _is_crossed(context, turnout)
        if len(points) == 2 and not is_scissors:
            figure.strokes += (_tick_across(x, y, x2 - x1, y2 - y1),)
        # The label's corner, not its side, comes near the diagonal.
        reach = 8 + 16 * min(abs((x2 - x1) / (y2 - y1)), 8)
        anchors: tuple[Anchor, ...] = ((x + reach, y, 0, 0.5), (x - reach, y, 1, 0.5))
        if is_scissors:
            top_x, top_y = (x1, y1) if y1 < y2 else (x2, y2)
            outward = math.copysign(6, top_x - x)
            anchors = ((top_x + outward, top_y + 4, outward < 0, 0), *anchors)
        figure.label = FigureLabel((one_line(turnout.name), f"No. {turnout.size}"), anchors, 4)
    figure.handles = tuple(symbol_box(*symbol) for symbol in figure.symbols)
    return figure


def _is_slip(context: FigureContext, point: SwitchPoint) -> bool:
    """Return whether a second turnout meets this point of switch to make a double slip."""
    y = context.track_y(point.track, point.position)[0]

    def side(each: SwitchPoint) -> bool:
        return context.track_y(each.far_track, each.far_position)[0] > y

    return any(
        other.position == point.position
        and other.leaving is not point.leaving
        and side(other) != side(point)
        for other in context.graph.points_on[point.track]
    )


def _is_crossed(context: FigureContext, turnout: Turnout) -> bool:
    """Return whether a second crossover crosses this one to make a scissors."""
    ends = context.graph.switch_points.get(turnout.id)
    if ends is None:
        return False
    own, (low, high) = ends[0], sorted((turnout.from_position, turnout.to_position))
    return any(
        other.far_track == own.far_track
        and other.leaving is not own.leaving
        and min(other.position, other.far_position) < high
        and low < max(other.position, other.far_position)
        for other in context.graph.points_on[own.track]
    )


def _tick_across(x: float, y: float, dx: float, dy: float) -> Stroke:
    scale = 7 / (dx * dx + dy * dy) ** 0.5
    return Style("ink", 1.6), x - dy * scale, y + dx * scale, x + dy * scale, y - dx * scale


def joint_figure(context: FigureContext, joint: Joint) -> Figure:
    return _on_track(context, joint, symbols.JOINT)


def loop_figure(context: FigureContext, loop: Loop) -> Figure:
    return _on_track(context, loop, symbols.LOOP)


def _on_track(context: FigureContext, item: Joint | Loop, block: Block) -> Figure:
    x = context.viewport.x(item.position)
    y, problem = context.track_y(item.track, item.position)
    box = symbol_box(block, x, y)
    figure = Figure(item.id, symbols=((block, x, y, 0),), box=box)
    if problem:
        name = one_line(item.name) or type(item).__name__
        figure.label = FigureLabel(
            (f"? {name} {problem}",), anchors_around(box, below=False), 0, "error"
        )
        figure.color = "error"
    elif item.name and context.detail >= Detail.SYMBOLS:
        figure.label = FigureLabel((one_line(item.name),), anchors_around(box, below=False), 6)
    return figure

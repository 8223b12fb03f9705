"""What shows while something is placed or dragged: the snap mark and the distances to signals."""

from collections.abc import Container

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from model.design import Id, Signal, Track, station_text
from model.edits.queries import tracks_in_line
from model.track.graph import graph_of
from model.units import Direction, Position, to_feet
from widgets.canvas.canvas import Canvas
from widgets.canvas.dimensions import draw_dimension
from widgets.canvas.figure_context import one_line
from widgets.canvas.figure_painting import pen_for
from widgets.canvas.text import draw_tag, feet_text
from widgets.tools import snapping
from widgets.tools.snapping import Snap
from widgets.tools.typed import Typed

Neighbors = tuple[Signal | None, Signal | None]  # toward lower positions, and toward higher


def neighbors(
    canvas: Canvas,
    track: Track | None,
    direction: Direction | None,
    position: Position,
    ignoring: Container[Id] = (),
) -> Neighbors:
    """Return the nearest signal on each side, along the track. A None track or direction is any."""
    index, (start, end) = canvas.committed_index, canvas.session.committed.extents[canvas.line]
    in_line = track and {each.id for each in tracks_in_line(graph_of(index.design), track)}

    def first(signals: list[Signal]) -> Signal | None:
        facing = (s for s in signals if direction in (None, s.direction) and s.id not in ignoring)
        return next((s for s in facing if not in_line or s.track in in_line), None)

    lower = index.within(Signal, min(start, position - 1), position - 1)
    return first(lower[::-1]), first(index.within(Signal, position, max(end, position)))


def typed_position(typed: Typed, previous: Position, rear: Signal | None = None) -> Position:
    """Return the position that a typed place stands for.

    `@4500` is a block's length from the signal in the `rear`, if one is given. Otherwise, and with
    a sign, it runs from the `previous` point toward increasing mileposts.
    """
    if not typed.relative:
        return typed.value
    if rear is not None and not typed.signed:
        return rear.position + rear.direction.sign * typed.value
    return previous + typed.value


def signal_in_rear(
    canvas: Canvas,
    track: Track | None,
    direction: Direction,
    position: Position,
    ignoring: Container[Id] = (),
) -> Signal | None:
    """Return the nearest signal at or behind a place, for trains running that way."""
    if direction is Direction.INCREASING:
        return neighbors(canvas, track, direction, position + 1, ignoring)[0]
    return neighbors(canvas, track, direction, position, ignoring)[1]


def paint_distances(
    painter: QPainter, canvas: Canvas, position: Position, y: float, around: Neighbors
) -> None:
    """Draw a dimension from a place to each of its neighboring signals."""
    view, design = canvas.viewport, canvas.session.committed
    for signal in filter(None, around):
        if signal.position != position:
            feet = feet_text(to_feet(abs(signal.position - position)))
            words = f"{feet} to {one_line(design.label(signal))}"
            draw_dimension(painter, view.x(position), view.x(signal.position), y, words, "snap")


def guide_y(
    canvas: Canvas, position: Position, offset_ft: float, facing: Direction | None
) -> float:
    """Return the y for a tool's dimensions: close by, on the side where signals seldom stand."""
    y = canvas.viewport.y(offset_ft)
    middle = sum(canvas.scene.context.envelope(position, position)) / 2
    below = y < middle if y != middle else facing is Direction.DECREASING
    return y + (22 if below else -22)


def paint_snap(painter: QPainter, canvas: Canvas, snap: Snap, offset_ft: float) -> None:
    """Mark the snapped place with a shape for its kind, and name it beside the ruler."""
    view = canvas.viewport
    if not view.start <= snap.position <= view.end:
        return
    x, y = round(view.x(snap.position)) + 0.5, view.y(offset_ft)
    mark_y = y if snap.offset_ft is None else view.y(snap.offset_ft)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(pen_for("snap", dashed=True, alpha=150))
    painter.drawLine(QLineF(x, 0, x, max(y, mark_y)))
    painter.setPen(pen_for("snap", 2))
    if snap.kind == snapping.POINT_OF_SWITCH:
        corners = ((0, -8), (8, 6), (-8, 6))
        painter.drawPolygon([QPointF(x + dx, mark_y + dy) for dx, dy in corners])
    elif snap.kind in (snapping.JOINT, snapping.SIGNAL):
        painter.drawEllipse(QPointF(x, mark_y), 7, 7)
    elif snap.kind in (snapping.ROUND, snapping.TYPED, ""):
        painter.drawLines([QLineF(x - 4, y - d, x + 4, y + d) for d in (-4, 4)])
    else:
        painter.drawRect(QRectF(x - 6, mark_y - 6, 12, 12))
    words = (
        f"{canvas.session.design.stationing.mp_text(snap.position)}   {station_text(snap.position)}"
    )
    if snap.kind not in (snapping.ROUND, snapping.TYPED, ""):
        words += f"   at {snap.kind}"
    draw_tag(painter, x + 3, 9, words, "snap", share=0)


def paint_problem(
    painter: QPainter, canvas: Canvas, position: Position, offset_ft: float, problem: str
) -> None:
    """Paint a tag that says why nothing can be placed there, if there is a `problem`."""
    if problem:
        view = canvas.viewport
        y = min(max(view.y(offset_ft) + 36, 30), view.height - 10)
        draw_tag(painter, view.clamped_x(position) + 14, y, problem, "error", share=0)

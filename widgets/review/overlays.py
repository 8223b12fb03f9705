"""Comments, and what has changed since an earlier design, drawn over the plan."""

from collections.abc import Iterable

from msgspec.structs import replace
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from export.drawing.sheet import Box
from export.markup.clouds import cloud_points
from export.markup.palette import PALETTES
from model.design import Design, Id, Track, put
from model.design.kinds import track_attachments
from model.design.offsets import offset_at
from model.design.review import Anchor
from model.design.spans import track_beyond
from model.review.comments import anchor_span, anchored_object
from model.units import Position, line_of
from widgets import theme
from widgets.canvas.design_index import span_on
from widgets.canvas.figure_context import offsets_between
from widgets.canvas.plan import Plan
from widgets.canvas.text import draw_tag
from widgets.canvas.viewport import Viewport
from widgets.painting import screen_color
from widgets.review.baseline import baseline_of

_SCALLOP_PX = 13
_MARK_PX = 4


def paint_cloud(painter: QPainter, box: QRectF, color: QColor) -> None:
    """Paint a revision cloud around a box."""
    box = box.intersected(QRectF(painter.window()).adjusted(-20, -20, 20, 20))
    if not box.isEmpty():
        points = cloud_points(Box(box.left(), box.top(), box.right(), box.bottom()), _SCALLOP_PX)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(color, 1.5))
        painter.drawPolygon(QPolygonF([QPointF(*point) for point in points]))


def labeled_bounds(canvas: Plan, item_id: Id) -> QRectF | None:
    """Return the box around an object and its label, or None if it is not on this line."""
    box = canvas.scene.bounds(item_id)
    if box is not None and (label := canvas.scene.label_of(item_id)):
        box = box.united(QRectF(QPointF(*label.box[:2]), QPointF(*label.box[2:])))
    return box


def comment_box(canvas: Plan, anchor: Anchor) -> QRectF | None:
    """Return where a comment is on the canvas, or None if it is out of sight."""
    design, view = canvas.session.design, canvas.viewport
    item = anchored_object(design, anchor)
    span = (span_on(design, item, view.line) if item else None) or anchor_span(design, anchor)
    if span is None or span[1] < view.start or span[0] > view.end:
        return None
    box = labeled_bounds(canvas, item.id) if item else None
    if box is not None:
        return box.adjusted(-7, -7, 7, 7)
    offsets = offsets_between(canvas.index, *span) or [0]
    top, bottom = anchor.offsets_ft or (min(offsets) - 20, max(offsets) + 20)
    corner, other = (
        QPointF(view.clamped_x(at), view.y(ft)) for at, ft in zip(span, (top, bottom), strict=True)
    )
    return QRectF(corner, other).adjusted(-2, -2, 2, 2)


def paint_comments(canvas: Plan, painter: QPainter, view: Viewport) -> None:
    """Paint a cloud or a dashed box, and a number, for each comment that is not closed."""
    color = theme.color("note")
    tags: dict[tuple[int, int], list[str]] = {}
    for comment in canvas.session.design.review.comments:
        box = comment_box(canvas, comment.anchor) if comment.status != "closed" else None
        if box is None:
            continue
        if comment.cloud:
            paint_cloud(painter, box, color)
        else:  # or the tag would point at nothing
            painter.setPen(QPen(color, 1, Qt.PenStyle.DashLine))
            painter.drawRect(box.intersected(QRectF(painter.window()).adjusted(-2, -2, 2, 2)))
        corner = (round(min(box.right(), view.width)), round(box.top()))
        tags.setdefault(corner, []).append(f"C{comment.number}")
    for (x, y), names in tags.items():
        painter.setPen(QPen(color, 1.5))
        painter.drawLine(x, y, x + 10, y - 12)
        draw_tag(painter, x + 10, y - 18, ", ".join(names), "note", share=0)


def paint_changes(canvas: Plan, painter: QPainter, view: Viewport) -> None:
    """Mark the changes as the sheets do: X on new work, O on removed, a cloud on new aspects."""
    comparison = baseline_of(canvas.session).comparison
    if not comparison:
        return
    design = canvas.session.design
    colors = PALETTES[design.sheet_set.palette]
    new_ink, removed_ink = (
        screen_color(each.color, dark=theme.is_dark()) for each in (colors.new, colors.removed)
    )
    design, new = _with_tracks_cut(design, comparison.marked_ids[0], comparison.kept_track[0])
    old, removed = _with_tracks_cut(
        comparison.old.design, comparison.marked_ids[1], comparison.kept_track[1]
    )
    canvas.paint_ghost(painter, old, removed, removed_ink, comparison.old, beside=True)
    canvas.paint_ghost(painter, design, new, new_ink, canvas.session.analysis, beside=True)
    for signal in comparison.recharted_signals:
        if signal in canvas.scene.figures and (box := labeled_bounds(canvas, signal)):
            paint_cloud(painter, box.adjusted(-1, -1, 1, 1), new_ink)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(removed_ink, 2))
    for at in _mark_places(old, removed, view):
        painter.drawEllipse(at, _MARK_PX + 1, _MARK_PX + 1)
    painter.setPen(QPen(new_ink, 2))
    for at in _mark_places(design, new, view):
        for arm in (QPointF(_MARK_PX, _MARK_PX), QPointF(_MARK_PX, -_MARK_PX)):
            painter.drawLine(QLineF(at - arm, at + arm))


def _with_tracks_cut(
    design: Design, ids: frozenset[Id], kept: dict[Id, tuple[Position, Position]]
) -> tuple[Design, frozenset[Id]]:
    """Return the design and the ids to mark, with only the changed ends of each track in `kept`."""
    pieces = [
        replace(piece, id=f"{track.id}|{piece.start}")
        for track in design.tracks
        if track.id in kept
        for piece in track_beyond(track, kept[track.id])
    ]
    marked = ids.difference(kept).union(piece.id for piece in pieces)
    return put(design, *pieces) if pieces else design, marked


def _mark_places(design: Design, ids: Iterable[Id], view: Viewport) -> Iterable[QPointF]:
    """Yield where to mark each object in sight: on its track, or else along the top."""
    for item in filter(None, map(design.by_id.get, ids)):
        span = span_on(design, item, view.line)
        if span and span[0] <= view.end and view.start <= span[1]:
            x = (view.clamped_x(span[0]) + view.clamped_x(span[1])) / 2
            under = (key for key, at in track_attachments(item) if line_of(at) == view.line)
            offset_ft = getattr(item, "offset_ft", None)
            if track := design.find(Track, next(under, item.id)):
                offset_ft = offset_at(design, track, view.position(x))
            yield QPointF(x, 12 if offset_ft is None else view.y(offset_ft))

"""Lays out and paints one band."""

from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter

from model.design import COLLECTIONS, Grade, SpanItem
from model.units import line_of
from widgets import theme
from widgets.canvas.band_kinds import BandKind
from widgets.canvas.design_index import DesignIndex
from widgets.canvas.figure_context import one_line
from widgets.canvas.figure_painting import pen_for
from widgets.canvas.text import LINE_PX, draw_text, text_width
from widgets.canvas.viewport import Detail, Viewport
from widgets.session import Session

_TITLE_PX = 48


class BandCell(NamedTuple):
    """A speed limit, grade or curve, and its box in the band."""

    row: SpanItem
    box: QRectF


def cells_of(index: DesignIndex, view: Viewport, band: BandKind) -> list[BandCell]:
    """Return a box for each of the band's rows in sight. Rows that overlap share its height."""
    top, cells = band.top, []
    group: list[tuple[SpanItem, int]] = []
    lane_ends: list[int] = []

    def close_group() -> None:
        height = band.height / max(len(lane_ends), 1)
        for row, lane in group:
            left, right = sorted((view.clamped_x(row.start), view.clamped_x(row.end)))
            cells.append(BandCell(row, QRectF(left, top + lane * height, right - left, height)))
        group.clear()
        lane_ends.clear()

    too_short = view.length(4) if Detail.at(view.px_per_ft) is Detail.LINE else -1
    for row in sorted(index.within(band.kind, view.start, view.end), key=lambda row: row.start):
        if abs(row.end - row.start) < too_short:
            continue
        if lane_ends and row.start >= max(lane_ends):
            close_group()
        lane = next((n for n, end in enumerate(lane_ends) if end <= row.start), len(lane_ends))
        lane_ends[lane : lane + 1] = [row.end]
        group.append((row, lane))
    close_group()
    return cells


def paint_row(
    painter: QPainter, session: Session, view: Viewport, band: BandKind, cells: list[BandCell]
) -> None:
    """Paint one band: its title, and each box with its caption."""
    top = band.top
    painter.setPen(theme.color("border"))
    painter.setBrush(theme.color("alternate"))
    painter.drawRects([cell.box for cell in cells])
    painter.drawLine(0, top, view.width, top)
    painter.setBrush(theme.color("selection", 50))
    painter.setPen(pen_for("selection", 2))
    painter.drawRects(
        [box.adjusted(1, 1, -1, -1) for row, box in cells if row.id in session.selection]
    )
    painter.setPen(theme.color("text"))
    for row, box in cells:
        left, right = max(box.left(), _TITLE_PX), min(box.right(), view.width)
        if right - left > 18 and box.height() >= LINE_PX - 2:
            caption = one_line(band.caption(session.design, row))
            if text_width(caption) + 4 > right - left:
                caption = band.value_text(row)
            _paint_caption(painter, caption, row, left, right, box)
    title = QRectF(0, top + 1, _TITLE_PX, band.height - 1)
    painter.fillRect(title, theme.color("window"))
    painter.setPen(theme.color("muted"))
    y = top + (band.height - LINE_PX) / 2
    draw_text(painter, 6, y, band.title)
    start, end = session.design.extents.get(view.line, (0, 0))
    rows = getattr(session.design, COLLECTIONS[band.kind])
    if start < end and not any(line_of(row.start) == view.line for row in rows):
        draw_text(painter, _TITLE_PX + 12, y, "None yet. Drag along this band, or double-click it.")


def _paint_caption(
    painter: QPainter, caption: str, row: SpanItem, left: float, right: float, box: QRectF
) -> None:
    width, y = text_width(caption), box.center().y()
    if width + 4 > right - left:
        return
    x = (left + right - width) / 2
    draw_text(painter, x, y - LINE_PX / 2, caption)
    if isinstance(row, Grade) and row.grade_pct and width + 56 < right - left:
        rise = 4 if row.grade_pct > 0 else -4
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.drawLine(QLineF(x - 24, y + rise, x - 6, y - rise))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

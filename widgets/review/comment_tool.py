"""The checker's tool: click to comment, drag to cloud."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from model.design import Link, PointItem, Turnout
from model.design.review import Anchor
from model.review.comments import anchor_on
from widgets import theme
from widgets.canvas.input_handler import Pointer
from widgets.modal import run_dialog
from widgets.review.overlays import paint_cloud
from widgets.tools.tool import Tool


class CommentTool(Tool):
    name = "Comment"
    key = "Shift+N"
    icon = "comment"
    tip = "Click an object or a place to comment on it, or drag a cloud round an area."

    _from: Pointer | None = None
    _to: Pointer | None = None

    def press(self, pointer: Pointer) -> None:
        self._from = self._to = pointer

    def move(self, pointer: Pointer) -> None:
        self._to = pointer

    def cancel(self) -> bool:
        under_way, self._from = self._from is not None, None
        return under_way

    def release(self, pointer: Pointer) -> None:
        from widgets.review.comment_dialog import CommentDialog

        first, self._from = self._from, None
        if first is None:
            return
        cloud = pointer.has_left(first)
        design = self.session.committed
        item = design.by_id.get(self.canvas.scene.pick(first.x, first.y) or "")
        if not cloud and isinstance(item, PointItem | Turnout | Link):
            anchor = anchor_on(design, item)
        else:
            start, end = sorted((first.position, pointer.position))
            top, bottom = sorted(round(each.offset_ft, 1) for each in (first, pointer))
            anchor = Anchor(span=(start, end), offsets_ft=(top, bottom))
        run_dialog(CommentDialog(self.session, anchor, self.canvas, cloud=cloud))

    def paint(self, painter: QPainter) -> None:
        if self._from and self._to and self._to.has_left(self._from):
            view, first = self.canvas.viewport, self._from
            corner = QPointF(view.x(first.position), view.y(first.offset_ft))
            box = QRectF(corner, QPointF(self._to.x, self._to.y)).normalized()
            paint_cloud(painter, box, theme.color("note"))

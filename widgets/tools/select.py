"""Choosing objects, and moving them."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter

from model import edits
from model.design import Id, Item, Note, Shape, SpanItem
from model.design.shape_anchors import points_of
from model.design.spans import span_of
from model.edits.queries import ENDS, End, end_fields
from widgets import theme
from widgets.canvas.canvas import Canvas
from widgets.canvas.figure_painting import paint_halos, pen_for
from widgets.canvas.input_handler import ARROWS, Pointer
from widgets.drafting.points import GRIP_PX, Grip, grips_of, paint_grip
from widgets.tools import selection_edits
from widgets.tools.drags import BoxDrag, Drag, EndDrag, LabelDrag, MoveDrag, span_near
from widgets.tools.guides import typed_position
from widgets.tools.shape_tools import GripDrag
from widgets.tools.tool import Tool
from widgets.tools.typed import Typed

_MOST_WITH_GRIPS = 12


class _Grip(NamedTuple):
    item: Item
    which: End | Grip
    x: float
    y: float


class SelectTool(Tool):
    """Selects objects by a click or a box, and drags them, their grips and their labels."""

    name, key, icon = "Select", "V", "select"
    tip = "Click or drag a box to select. Drag what is selected to move it."
    cursor = Qt.CursorShape.ArrowCursor
    takes_typing = True
    follows_track = True

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.drag: Drag | None = None
        self._pressed: Pointer | None = None
        self._hovered: Id | None = None
        self.session.selection_changed.connect(canvas.pointed)  # the prompt names the selection

    @property
    def place(self) -> tuple[int, float] | None:
        return self.drag.place if self.drag else None

    def prompt(self) -> str:
        if self.drag is not None:
            return self.drag.prompt()
        design = self.session.design
        if self._hovered in design.by_id and (span := span_of(design, design.by_id[self._hovered])):
            words = edits.describe(design, [self._hovered])
            places = " to ".join(dict.fromkeys(map(design.stationing.mp_text, span)))
            return f"{words[0].upper()}{words[1:]}, {places}."
        if self.session.selection:
            words = edits.describe(design, self.session.selection)
            return f"Selected {words}. Drag, use the arrow keys, or type a milepost to move."
        return "Click or drag a box to select. Type a milepost to go there."

    def press(self, pointer: Pointer) -> None:
        self._pressed = pointer

    def move(self, pointer: Pointer) -> None:
        if self.drag is None and self._pressed and pointer.has_left(self._pressed):
            self.drag = self._begin_drag(self._pressed)
        if self.drag is not None:
            self._hovered = None
            self.drag.follow(pointer)
        else:
            self._hovered = self.canvas.scene.pick(pointer.x, pointer.y)
            cursor = self.cursor
            if grip := self._grip_at(pointer):
                is_free = isinstance(grip.which, Grip)
                cursor = Qt.CursorShape.SizeAllCursor if is_free else Qt.CursorShape.SizeHorCursor
            self.canvas.setCursor(cursor)

    def release(self, pointer: Pointer) -> None:
        if self.drag is not None:
            self._finish()
        elif self._pressed is not None:
            self._pressed, selection = None, self.session.selection
            found = {picked} if (picked := self.canvas.scene.pick(pointer.x, pointer.y)) else set()
            self.session.select(selection ^ found if pointer.shift or pointer.ctrl else found)

    def double_click(self, pointer: Pointer) -> None:
        scene = self.canvas.scene
        if picked := scene.pick(pointer.x, pointer.y):
            self.session.select([picked])
            shape = self.session.design.find(Shape, picked)
            if scene.is_on_label(pointer.x, pointer.y) or (shape and shape.text):
                selection_edits.rename_in_place(self.canvas)
            else:
                self.canvas.properties_requested.emit()

    def right_click(self, pointer: Pointer) -> None:
        if self.drag is not None:
            self.cancel()
            return
        picked = self.canvas.scene.pick(pointer.x, pointer.y)
        if picked not in self.session.selection:
            self.session.select([picked] if picked else [])
        self.canvas.menu_requested.emit(pointer)

    def leave(self) -> None:
        self._hovered = None

    def deactivate(self) -> None:
        self._drop()
        self.leave()

    def cancel(self) -> bool:
        if not self._drop():
            self.session.select(())
            self.session.set_highlight(None)
        return True

    def history_changed(self) -> None:
        self._drop()

    def typing_dismissed(self) -> None:
        self._drop()

    def key_press(self, event: QKeyEvent) -> bool:
        if event.key() == Qt.Key.Key_Menu:
            self.canvas.menu_requested.emit(self.canvas.pointer)
        elif event.key() in ARROWS and self.session.selection and self.drag is None:
            selection_edits.nudge(self.canvas, *ARROWS[event.key()], event.modifiers())
        else:
            return False
        return True

    def typed(self, typed: Typed, *, entered: bool) -> None:
        """Move the dragged or selected objects to a typed place, or with neither go there."""
        canvas, design = self.canvas, self.session.committed
        if self.drag is None:
            items = [design.by_id[i] for i in sorted(self.session.selection) if i in design.by_id]
            here = canvas.viewport.position(canvas.width() / 2)
            placed = [(span_near(design, i, here)[0], i) for i in items if span_of(design, i)]
            if placed:
                position, first = min(placed, key=lambda pair: pair[0])
                self.drag = MoveDrag(canvas, Pointer(0, 0, position, 0), first)
        if self.drag is not None:
            self.drag.follow_typed(typed)
            if entered:
                place = self.drag.place
                self._finish()
                if place is not None:
                    canvas.bring_into_sight(place[0], place[0])
        elif entered:
            position = typed_position(typed, canvas.viewport.position(canvas.width() / 2))
            canvas.reveal(position, position)
            canvas.set_viewport(canvas.viewport.centered(position))

    def guide_y(self) -> float | None:
        return self.drag.guide_y() if self.drag else None

    def paint(self, painter: QPainter) -> None:
        if self._hovered and (figure := self.canvas.scene.figures.get(self._hovered)):
            paint_halos(painter, [figure], "hover")
        painter.setPen(pen_for("selection"))
        painter.setBrush(theme.color("canvas"))
        for grip in self._grips():
            paint_grip(painter, grip.x, grip.y)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if self.drag is not None:
            self.drag.paint(painter)

    def _begin_drag(self, start: Pointer) -> Drag:
        canvas, scene, selection = self.canvas, self.canvas.scene, self.session.selection
        if grip := self._grip_at(start):
            if isinstance(grip.which, str):
                return EndDrag(canvas, start, grip.item, grip.which)
            return GripDrag(canvas, start, self.session.design.get(Shape, grip.item.id), grip.which)
        item = self.session.design.by_id.get(scene.pick(start.x, start.y) or "")
        on_label = scene.is_on_label(start.x, start.y) and not isinstance(item, Note)
        # What is long or broad moves only once it is selected, so that a box can begin on it.
        takes_hold = item is not None and (
            item.id in selection or on_label or not isinstance(item, SpanItem)
        )
        if item is None or not takes_hold or (start.shift and item.id not in selection):
            return BoxDrag(canvas, start)
        if item.id not in selection:
            self.session.select([item.id])
        if on_label and len(self.session.selection) == 1:
            return LabelDrag(canvas, start, item.id)
        return MoveDrag(canvas, start, item)

    def _finish(self) -> None:
        drag, self.drag, self._pressed = self.drag, None, None
        if drag is not None:
            drag.finish()

    def _drop(self) -> bool:
        """Abandon any drag, and return whether there was one."""
        drag, self.drag, self._pressed = self.drag, None, None
        if drag is not None:
            self.session.cancel_preview()
        return drag is not None

    def _grips(self) -> Iterator[_Grip]:
        design, view, selection = self.session.design, self.canvas.viewport, self.session.selection
        figures = self.canvas.scene.figures
        for item_id in selection & figures.keys() if len(selection) <= _MOST_WITH_GRIPS else ():
            item = design.by_id[item_id]
            if isinstance(item, Shape):
                points = points_of(design, item)
                for grip in grips_of(item.form, len(points)):
                    position, offset_ft = grip.at(points)
                    yield _Grip(item, grip, view.x(position), view.y(offset_ft))
            elif end_fields(item) and (span := span_of(design, item)):
                _, top, _, bottom = figures[item_id].bounds()
                xs = [view.x(position) for position in span]
                if xs[1] - xs[0] > 4 * GRIP_PX:
                    for which, x in zip(ENDS, xs, strict=True):
                        if 0 <= x <= view.width:
                            yield _Grip(item, which, x, (top + bottom) / 2)

    def _grip_at(self, pointer: Pointer) -> _Grip | None:
        reach = GRIP_PX + 3
        near = (
            g for g in self._grips() if max(abs(g.x - pointer.x), abs(g.y - pointer.y)) <= reach
        )
        return next(near, None)

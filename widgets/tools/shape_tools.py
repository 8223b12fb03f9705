"""The tools that draw shapes on the plan, and the drag of a shape's grip."""

from typing import ClassVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter

from model.design import Design, House, Id, Shape, Signal
from model.design.drafting import Form
from model.design.shape_anchors import PlanPoint, anchor_of, placed_at, points_of
from model.edits.descriptions import describe
from model.edits.shapes import add_shape, put_shapes
from model.errors import InputError
from widgets.canvas.canvas import Canvas
from widgets.canvas.input_handler import Pointer
from widgets.canvas.typing_box import Question
from widgets.drafting.points import KEYS, PROMPTS, REACH_PX, TIPS, Grip
from widgets.tools import guides
from widgets.tools.drags import Drag
from widgets.tools.placing import Click, ClickSpot, PlacingTool
from widgets.tools.shape_snapping import object_under, snap_point
from widgets.tools.snapping import TYPED, Snap
from widgets.tools.typed import Typed


class ShapeTool(PlacingTool):
    """Draws one form of shape. A subclass names the form, which sets its name, key and clicks."""

    form: ClassVar[Form]
    _subject: Id | None = None  # under the first click
    _text = ""

    def __init_subclass__(cls, form: Form | None = None) -> None:
        if form is not None:
            cls.form, cls.name, cls.icon = form, form.capitalize(), form
            cls.key, cls.tip = KEYS[form], TIPS[form]
            cls.clicks = tuple(Click("free", prompt) for prompt in PROMPTS[form])

    def locate(self, pointer: Pointer) -> ClickSpot:
        last = (self.spots[-1].position, self.spots[-1].offset_ft) if self.spots else None
        return ClickSpot(*snap_point(self.canvas, pointer, last), None)

    def press(self, pointer: Pointer) -> None:
        if not self.spots and self.form in self.options.look.tied:
            self._subject = object_under(self.canvas, pointer.x, pointer.y)
        super().press(pointer)

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        points = [(spot.position, spot.offset_ft) for spot in spots]
        subject = design.by_id.get(self._subject or "")
        if self.form == "leader" and isinstance(subject, Signal | House):
            points[0] = anchor_of(design, subject) or points[0]  # so that it finds the symbol
        return add_shape(design, self.options.look.of(self.form, self._text), points, self._subject)

    def commit(self, design: Design) -> None:
        super().commit(design)
        shape = design.shapes[-1]
        if shape.subject:
            self.session.message.emit(
                f"The {self.form} follows {describe(design, [shape.subject])}."
            )

    def cancel(self) -> bool:
        self._subject = None
        return super().cancel()

    def history_changed(self) -> None:
        self._subject = None
        super().history_changed()

    def guide_y(self) -> float | None:
        return super().guide_y() if self.spots else None

    def paint_guides(self, painter: QPainter, spot: ClickSpot) -> None:
        if self.spots:
            super().paint_guides(painter, spot)
        else:
            guides.paint_snap(painter, self.canvas, spot.snap, spot.offset_ft)


class LineTool(ShapeTool, form="line"):
    pass


class CircleTool(ShapeTool, form="circle"):
    shows_length = False


class RectangleTool(ShapeTool, form="rectangle"):
    pass


class ArcTool(ShapeTool, form="arc"):
    def show_spot(self, spot: ClickSpot | None) -> None:
        super().show_spot(spot)
        if spot and len(self.spots) == 1 and spot[:2] != self.spots[0][:2]:
            points = [(each.position, each.offset_ft) for each in (self.spots[0], spot)]
            self.show_ghost(lambda design: add_shape(design, self.options.look.of("line"), points))


class PolylineTool(ShapeTool, form="polyline"):
    def locate(self, pointer: Pointer) -> ClickSpot:
        return self.spots[0] if self._closes(pointer) else super().locate(pointer)

    def _closes(self, pointer: Pointer) -> bool:
        """Return whether a click here would close the polyline on its first point."""
        if len(self.spots) < 3:
            return False
        view, first = self.canvas.viewport, self.spots[0]
        gaps = view.x(first.position) - pointer.x, view.y(first.offset_ft) - pointer.y
        return max(map(abs, gaps)) <= REACH_PX

    def finish(self, spots: list[ClickSpot]) -> None:
        """Take one more point. It ends the polyline only if it is the first one again."""
        *_, before, last = [(spot.position, spot.offset_ft) for spot in spots]
        if last != before:
            self.build(self.session.committed, spots)
            self.spots = spots
            if last == (spots[0].position, spots[0].offset_ft):
                self._end()

    def _end(self) -> None:
        if len(self.spots) > 1:
            super().finish(self.spots)

    def double_click(self, pointer: Pointer) -> None:
        self._end()

    def right_click(self, pointer: Pointer) -> None:
        if len(self.spots) > 1:
            self._end()
        else:
            super().right_click(pointer)

    def key_press(self, event: QKeyEvent) -> bool:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._end()
        elif event.key() == Qt.Key.Key_Backspace:
            self.spots = self.spots[:-1]
            self.show_spot(self.spot)
        else:
            return False
        return True

    def show_spot(self, spot: ClickSpot | None) -> None:
        super().show_spot(spot)
        if len(spots := self.spots + ([spot] if spot else [])) > 1 and len(self.spots) > 1:
            self.show_ghost(lambda design: self.build(design, spots))


class WritingTool(ShapeTool):
    """A shape tool that asks for text after its last click, and shows it as it is typed."""

    shows_length = False
    _PLACEHOLDER = _text = "Text"

    def finish(self, spots: list[ClickSpot]) -> None:
        self.build(self.session.committed, spots)

        def show(text: str) -> None:
            self._text = text.replace("\\n", "\n").strip() or self._PLACEHOLDER
            self.show_spot(spots[-1])

        def accept(text: str) -> None:
            show(text)
            if not text.strip():
                self._text = ""
            if self._text or self.form == "leader":
                self.commit(self.build(self.session.committed, spots))
            self.cancel()

        def give_up() -> None:
            self.cancel()

        hint = f"{self.name}: Type the text and press Enter. \\n starts a new line."
        question = Question(hint, accept, show, give_up, accept_on_leaving=True, caption="Text")
        view, last = self.canvas.viewport, spots[-1]
        x, y = view.x(last.position), view.y(last.offset_ft)
        self.canvas.typing_box.ask(question, "", x, y + 24, select=False)

    def cancel(self) -> bool:
        self._text = self._PLACEHOLDER
        return super().cancel()


class LeaderTool(WritingTool, form="leader"):
    pass


class TextTool(WritingTool, form="text"):
    pass


class CellTool(ShapeTool, form="cell"):
    pass


TOOLS = (LineTool, PolylineTool, ArcTool, CircleTool, RectangleTool, LeaderTool, TextTool, CellTool)


class GripDrag(Drag):
    """Moves one point of a shape. An invalid place keeps the last preview."""

    def __init__(self, canvas: Canvas, start: Pointer, shape: Shape, grip: Grip) -> None:
        super().__init__(canvas, start)
        self._shape, self._grip = shape, grip
        self._points = points_of(self.session.committed, shape)
        self.place = grip.at(self._points)
        self._snap, self._problem = Snap(self.place[0]), ""

    def prompt(self) -> str:
        return self._problem or "Let go, or type a milepost and an offset. Esc cancels."

    def follow(self, pointer: Pointer) -> None:
        beside = self._points[abs(self._grip.x_of - 1) % len(self._points)]
        self._go_to(*snap_point(self.canvas, pointer, beside, {self._shape.id}))

    def follow_typed(self, typed: Typed) -> None:
        position, offset_ft = self._grip.at(self._points)
        offset_ft = offset_ft if typed.offset_ft is None else typed.offset_ft
        self._go_to(Snap(guides.typed_position(typed, position), TYPED), offset_ft)
        if self._problem:
            raise InputError(self._problem)

    def _go_to(self, snapped: Snap, offset_ft: float) -> None:
        to: PlanPoint = snapped.position, offset_ft
        design, shape = self.session.committed, self._shape
        points = self._grip.moved(shape.form, self._points, to)
        try:
            self.session.preview(put_shapes(design, placed_at(design, shape, points)))
        except InputError as error:
            self._problem = str(error)
        else:
            self.place, self._snap, self._problem = to, snapped, ""

    def finish(self) -> None:
        self.session.apply(f"Reshape the {self._shape.form}", self.session.design)

    def paint(self, painter: QPainter) -> None:
        if self.place:
            guides.paint_snap(painter, self.canvas, self._snap, self.place[1])

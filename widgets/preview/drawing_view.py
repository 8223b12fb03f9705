"""A sheet that can be drawn on, and whose shapes can be selected, moved and reshaped."""

import math
from collections.abc import Callable, Sequence

import shapely
from msgspec.structs import replace
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QTransform

from export.drawing.geometry import bounds, corners
from export.drawing.page import Page
from export.drawing.primitives import Insert, Point, Text
from export.drawing.shape_primitives import outline_points
from export.drawing.sheet import PAPER
from export.sets.drafted import shapes_on, sheet_primitives
from model import edits
from model.design import Design, Id, SheetShape
from model.design.drafting import Form
from model.edits.shapes import add_sheet_shape, put_shapes
from model.errors import InputError
from widgets.canvas.input_handler import ARROWS, DRAG_PX
from widgets.canvas.typing_box import Question, TypingBox
from widgets.drafting.look_bar import ActiveLook
from widgets.drafting.points import PROMPTS, REACH_PX, Grip, grips_of, paint_grip, snap_points
from widgets.painting import paint_primitives, paper_transform
from widgets.preview.sheet_view import SheetView
from widgets.session import Session

GRID_IN = 0.05
_Key, _Modifier = Qt.Key, Qt.KeyboardModifier
_SELECTED = QColor(11, 98, 196)  # the paper is white in any theme
_SELECTING = "Click a shape to select it, and drag it or its grips. Drag the paper to pan."


class DrawingView(SheetView):
    """A sheet view that draws and edits shapes, as steps of the session.

    `form` is the form being drawn, or None to select.
    """

    said = Signal(str)  # what the next click does, or why the last did nothing
    selected = Signal()
    tool_dismissed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.pages: Sequence[Page] = ()
        self.look = ActiveLook(self)
        self.typing_box = TypingBox(self, self)
        self.form: Form | None = None
        self.selection: list[Id] = []
        self._points: list[Point] = []
        self._hover: Point | None = None
        self._text = ""
        self._held: tuple[QPointF, SheetShape, Grip | None] | None = None
        self._dragged: list[SheetShape] = []  # the selection, where a drag has it
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.typing_box.said.connect(lambda words: self.said.emit(words or self.prompt))
        self.look.changed.connect(self.update)

    @property
    def prompt(self) -> str:
        if self.form is None:
            return _SELECTING
        prompts = PROMPTS[self.form]
        return f"{self.form.capitalize()}: {prompts[min(len(self._points), len(prompts) - 1)]}"

    def shapes(self) -> list[SheetShape]:
        """Return the shapes on the sheet in view."""
        return shapes_on(self.page, self.pages, self._session.committed) if self.page else []

    def use(self, form: Form | None) -> None:
        """Begin drawing that form, or with None selecting."""
        self.form = form
        self.select([])
        self._start_over()

    def select(self, ids: Sequence[Id]) -> None:
        self.selection = list(ids)
        self.selected.emit()
        self.update()

    def show_page(self, page: Page) -> None:
        super().show_page(page)
        self._start_over()
        self.select([shape.id for shape in self.shapes() if shape.id in self.selection])

    def edit(self, name: str, change: Callable[[Design], Design]) -> bool:
        """Make an edit, or say why not. Return whether it was made."""
        try:
            self._session.apply(name, change(self._session.committed))
        except InputError as error:
            self.said.emit(str(error))
            return False
        return True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if self.typing_box.takes_click() or event.button() != Qt.MouseButton.LeftButton:
            return
        if self.form is not None:
            self._take(self.form, self._snapped(event))
        elif held := self._grip_at(event.position()) or self._shape_at(event.position()):
            self._held = event.position(), held[0], held[1]
            key = held[0].id
            if _Modifier.ShiftModifier in event.modifiers() and held[1] is None:
                self.select(sorted({*self.selection} ^ {key}))
            elif key not in self.selection:
                self.select([key])
        else:
            self.select([])

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.form == "polyline":
            self._end_polyline()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is not None:
            if self._dragged or (event.position() - self._held[0]).manhattanLength() >= DRAG_PX:
                self._dragged = self._drag(event, *self._held)
        elif self.form is None or event.buttons() & ~Qt.MouseButton.LeftButton:
            super().mouseMoveEvent(event)
        elif not self.typing_box.is_open:
            self._hover = self._snapped(event)
            self.setCursor(Qt.CursorShape.CrossCursor)
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, dragged, self._held, self._dragged = self._held, self._dragged, None, []
        is_click = (event.position() - self._pressed_at).manhattanLength() < DRAG_PX
        if dragged:
            self.edit("Move on the sheet", lambda design: put_shapes(design, *dragged))
        elif self.form is None:
            if held is None:
                super().mouseReleaseEvent(event)
        elif event.button() == Qt.MouseButton.RightButton and is_click:
            if not self._end_polyline():
                self._escape()
        elif event.button() == Qt.MouseButton.LeftButton and not is_click and self._points:
            self._take(self.form, self._snapped(event))  # one drag gives two points
        self.update()

    def event(self, event: QEvent) -> bool:
        """Use Esc to cancel what is under way, before it can close the dialog."""
        is_escape = isinstance(event, QKeyEvent) and event.key() == _Key.Key_Escape
        if is_escape and event.type() == QEvent.Type.KeyPress and (self.form or self.selection):
            self._escape()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        chosen = [shape for shape in self.shapes() if shape.id in self.selection]
        if event.key() in (_Key.Key_Return, _Key.Key_Enter):
            self._end_polyline()
        elif event.key() == _Key.Key_Backspace and self._points:
            self._points.pop()
            self.update()
        elif event.key() == _Key.Key_Delete and chosen:
            self.edit("Delete from the sheet", lambda design: edits.delete(design, self.selection))
        elif event.key() in ARROWS and chosen:
            dx, dy = ARROWS[event.key()]
            step = 0.01 if _Modifier.ControlModifier in event.modifiers() else GRID_IN
            nudged = [_shifted(shape, dx * step, -dy * step) for shape in chosen]
            self.edit("Nudge on the sheet", lambda design: put_shapes(design, *nudged))
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        design, to_screen = self._session.committed, self._to_screen()
        chosen = self._dragged or [s for s in self.shapes() if s.id in self.selection]
        color = _SELECTED
        with QPainter(self) as painter:
            items = sheet_primitives(design, [*chosen, *self._ghost()])
            paint_primitives(painter, items, to_screen, ink=color)
            painter.setPen(color)
            painter.setBrush(Qt.GlobalColor.white)
            grips = [g.at(s.points_in) for s in chosen for g in grips_of(s.form, len(s.points_in))]
            for point in grips + ([self._hover] if self.form and self._hover else []):
                at = to_screen.map(QPointF(*point))
                paint_grip(painter, at.x(), at.y())

    def _ghost(self) -> list[SheetShape]:
        """Return the shape that the next click would make, in a list that may be empty."""
        if self.form is None or self._hover is None:
            return []
        points = self._points if self.typing_box.is_open else [*self._points, self._hover]
        form = "line" if self.form == "arc" and len(points) == 2 else self.form
        try:
            return [self._added(self._session.committed, form, points, self._text or "Text")[1]]
        except InputError:
            return []

    def _added(
        self, design: Design, form: Form, points: Sequence[Point], text: str
    ) -> tuple[Design, SheetShape]:
        """Return the design with a new shape on this sheet, and that shape."""
        key = "" if form in self.look.tied or self.page is None else self.page.key
        look = self.look.of(form, text if form in ("leader", "text") else "")
        design = add_sheet_shape(design, look, key, points)
        return design, design.sheet_shapes[-1]

    def _take(self, form: Form, point: Point) -> None:
        """Add a clicked point to the shape being drawn, and finish it if that was the last."""
        if self.typing_box.is_open or self._points[-1:] == [point]:
            return
        self._points.append(point)
        self._hover = point
        self.said.emit(self.prompt)
        if form == "polyline":
            if len(self._points) > 3 and point == self._points[0]:
                self._finish()
        elif len(self._points) == len(PROMPTS[form]):
            if form in ("leader", "text"):
                self._ask_for_text(self._to_screen().map(QPointF(*point)))
            else:
                self._finish()

    def _ask_for_text(self, at: QPointF) -> None:
        def show(text: str) -> None:
            self._text = text.replace("\\n", "\n").strip()
            self.update()

        def accept(text: str) -> None:
            show(text)
            self._finish()

        hint = "Type the text and press Enter. \\n starts a new line."
        question = Question(hint, accept, show, self._start_over, True, "Text")
        self.typing_box.ask(question, "", at.x(), at.y() + 20, select=False)

    def _end_polyline(self) -> bool:
        if ends := self.form == "polyline" and len(self._points) > 1:
            self._finish()
        return ends

    def _finish(self) -> None:
        form, points, text = self.form, self._points, self._text
        self._start_over()
        if form is not None:
            self.edit(f"Add {form}", lambda design: self._added(design, form, points, text)[0])

    def _start_over(self) -> None:
        self._points, self._text, self._held, self._dragged = [], "", None, []
        self.typing_box.dismiss()
        self.said.emit(self.prompt)
        self.update()

    def _escape(self) -> None:
        if self._points or self._dragged:
            self._start_over()
        elif self.form:
            self.tool_dismissed.emit()
        else:
            self.select([])

    def _drag(
        self, event: QMouseEvent, start: QPointF, held: SheetShape, grip: Grip | None
    ) -> list[SheetShape]:
        """Return the selected shapes as this drag has moved or reshaped them."""
        if grip is not None:
            points = grip.moved(held.form, held.points_in, self._snapped(event, held.id))
            return [replace(held, points_in=tuple(points))]
        (x1, y1), (x2, y2) = self._on_paper(start), self._on_paper(event.position())
        dx, dy = _rounded((x2 - x1, y2 - y1), event)
        return [_shifted(shape, dx, dy) for shape in self.shapes() if shape.id in self.selection]

    def _to_screen(self) -> QTransform:
        return paper_transform(PAPER, self.paper)

    def _on_paper(self, at: QPointF) -> Point:
        point = self._to_screen().inverted()[0].map(at)
        return min(max(point.x(), 0), PAPER.right), min(max(point.y(), 0), PAPER.top)

    def _reach_in(self) -> float:
        return REACH_PX / self._to_screen().m11()

    def _snapped(self, event: QMouseEvent, ignoring: Id = "") -> Point:
        """Return a shape's point near the mouse, or else the nearest of the grid."""
        exact = self._on_paper(event.position())
        point = _rounded(exact, event)
        if _Modifier.ControlModifier not in event.modifiers():
            others = (shape for shape in self.shapes() if shape.id != ignoring)
            near = [at for s in others for at, _ in snap_points(s.form, s.points_in)]
            nearest = min(near + self._points[:1], key=lambda p: math.dist(p, exact), default=point)
            point = nearest if math.dist(nearest, exact) <= self._reach_in() else point
        if _Modifier.ShiftModifier in event.modifiers() and self._points:
            (x, y), (last_x, last_y) = point, self._points[-1]
            return (x, last_y) if abs(x - last_x) >= abs(y - last_y) else (last_x, y)
        return point

    def _grip_at(self, at: QPointF) -> tuple[SheetShape, Grip] | None:
        point, reach = self._on_paper(at), self._reach_in()
        for shape in (shape for shape in self.shapes() if shape.id in self.selection):
            for grip in grips_of(shape.form, len(shape.points_in)):
                if math.dist(grip.at(shape.points_in), point) <= reach:
                    return shape, grip
        return None

    def _shape_at(self, at: QPointF) -> tuple[SheetShape, None] | None:
        point, design = shapely.Point(self._on_paper(at)), self._session.committed
        gaps = [
            (point.distance(outline), shape)
            for shape in reversed(self.shapes())
            for item in sheet_primitives(design, [shape])
            for outline in [
                shapely.Polygon(corners(bounds(item)))
                if isinstance(item, Text | Insert)
                else shapely.LineString(outline_points(item))
            ]
        ]
        gap, shape = min(gaps, key=lambda pair: pair[0], default=(math.inf, None))
        return (shape, None) if shape and gap <= self._reach_in() else None


def _rounded(point: Point, event: QMouseEvent) -> Point:
    """Return the nearest point of the grid, or with Ctrl of a far finer one."""
    step = 0.001 if _Modifier.ControlModifier in event.modifiers() else GRID_IN
    return round(round(point[0] / step) * step, 3), round(round(point[1] / step) * step, 3)


def _shifted(shape: SheetShape, dx: float, dy: float) -> SheetShape:
    points = tuple((round(x + dx, 4), round(y + dy, 4)) for x, y in shape.points_in)
    return replace(shape, points_in=points)

"""The speed, grade and curve bands below the plan, which are edited in place."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent

from model import edits
from model.design import Design, SpanItem
from model.errors import InputError
from model.units import Position
from widgets import theme
from widgets.canvas.band_kinds import BAND_KINDS, BandKind
from widgets.canvas.band_rows import BandCell, cells_of, paint_row
from widgets.canvas.canvas import Canvas
from widgets.canvas.canvas_strip import CanvasStrip
from widgets.canvas.input_handler import Pointer
from widgets.canvas.text import canvas_font, draw_tag
from widgets.canvas.typing_box import Question, TypingBox
from widgets.tools.snapping import snap

_EDGE_PX = 4
_HINT = (
    "Double-click a value to change it. Drag an edge to move it, or a stretch to give it a value."
)


class _Gesture(NamedTuple):
    band: BandKind
    start: Pointer
    edge: Position | None  # being moved; without one, a stretch is being marked
    held: list[SpanItem]  # the rows that meet at the edge


class Bands(CanvasStrip):
    """The strip that shows the three bands, and edits them by drags and typing."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas, sum(band.height for band in BAND_KINDS))
        self.session = canvas.session
        self.typing_box = TypingBox(self, canvas)
        self._gesture: _Gesture | None = None
        self._marked: tuple[BandKind, Position, Position] | None = None
        self._reading: Position | None = None  # where a drag has got to
        self.setAccessibleName("Speed, grade and curve bands")
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.typing_box.said.connect(canvas.say)
        self.session.selection_changed.connect(self.refresh)
        self.session.history_changed.connect(self._drop)

    def shows(self) -> tuple[object, ...]:
        design = self.session.design
        return design.speeds, design.grades, design.curves, design.line, design.lines, design.tracks

    def paintEvent(self, event: QPaintEvent) -> None:
        view = self.canvas.viewport
        with QPainter(self) as painter:
            painter.setFont(canvas_font())
            painter.fillRect(self.rect(), theme.color("canvas"))
            for band in BAND_KINDS:
                cells = cells_of(self.canvas.index, view, band)
                paint_row(painter, self.session, view, band, cells)
            if self._marked is not None:
                band, start, end = self._marked
                left, right = sorted((view.clamped_x(start), view.clamped_x(end)))
                box = QRectF(left, band.top, right - left, band.height - 1)
                painter.fillRect(box, theme.color("selection", 70))
                painter.setPen(theme.color("selection"))
                painter.drawRect(box)
            if self._reading is not None and self._gesture is not None:
                words = self.session.design.stationing.mp_text(self._reading, 3)
                y = self._gesture.band.top + self._gesture.band.height / 2
                draw_tag(painter, view.x(self._reading) + 8, y, words, "snap", share=0)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.canvas.typing_box.leave()
        if not self.typing_box.takes_click() and event.button() == Qt.MouseButton.LeftButton:
            pointer, band = self._pointer(event), self._band_at(event)
            self._gesture = _Gesture(band, pointer, *self._edge_at(band, pointer))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pointer, gesture = self._pointer(event), self._gesture
        if gesture is None:
            self._hover(self._band_at(event), pointer)
        elif self._reading is not None or pointer.has_left(gesture.start):
            held = {row.id for row in gesture.held}
            self._reading = position = snap(self.canvas, pointer, held, bands=True).position
            if gesture.edge is None:
                start = snap(self.canvas, gesture.start, bands=True).position
                self._marked = gesture.band, start, position
            else:
                self._move_edge(gesture, position)
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, dragged = self._gesture, self._reading is not None
        self._gesture = self._reading = None
        if gesture is None:
            return
        if not dragged:
            cell = self._cell_at(gesture.band, gesture.start)
            self.session.select([cell.row.id] if cell else [])
        elif self._marked is not None and self._marked[1] != self._marked[2]:
            self._ask_for_stretch(*self._marked)
        else:
            self._marked = None
            self.session.apply(f"Move a {gesture.band.title.lower()} change", self.session.design)
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        pointer, band = self._pointer(event), self._band_at(event)
        design = self.session.committed
        if cell := self._cell_at(band, pointer):
            self._ask_for_row(band, cell.row, pointer.x)
            return
        # The whole gap, as far as the line goes.
        rows, (start, end) = self.canvas.index.all(band.kind), design.extents[self.canvas.line]
        start = max([start, *(row.end for row in rows if row.end <= pointer.position)])
        end = min([end, *(row.start for row in rows if row.start >= pointer.position)])
        if start <= pointer.position <= end and start < end:
            self._ask_for_stretch(band, start, end)

    def event(self, event: QEvent) -> bool:
        """Take a typed minus as the start of a falling grade, not as the key that zooms out."""
        is_minus = isinstance(event, QKeyEvent) and event.text() == "-"
        if is_minus and event.type() == QEvent.Type.ShortcutOverride and self.session.selection:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._gesture is not None:
            self._drop()
            self.session.cancel_preview()
            return
        selected = [self.session.committed.by_id.get(i) for i in self.session.selection]
        row = selected[0] if len(selected) == 1 else None
        band = next((band for band in BAND_KINDS if isinstance(row, band.kind)), None)
        entering = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        typing = bool(event.text()) and event.text() in "0123456789.-"
        if band and isinstance(row, SpanItem) and (entering or typing):
            x = self.canvas.viewport.clamped_x((row.start + row.end) // 2)
            self._ask_for_row(band, row, x, event.text() if typing else None)
        else:
            self.canvas.keyPressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        if not self.typing_box.is_open:
            self.canvas.say("")

    def _hover(self, band: BandKind, pointer: Pointer) -> None:
        """Show the cursor and the hint for what is under the mouse."""
        on_edge = self._edge_at(band, pointer)[0] is not None
        self.setCursor(Qt.CursorShape.SplitHCursor if on_edge else Qt.CursorShape.ArrowCursor)
        if not self.typing_box.is_open:
            design, cell, words = self.session.design, self._cell_at(band, pointer), ""
            if cell is not None:
                limits = " to ".join(map(design.stationing.mp_text, (cell.row.start, cell.row.end)))
                words = f"{band.title} {band.caption(design, cell.row)}, {limits}. "
            self.canvas.say(words + _HINT)

    def _move_edge(self, gesture: _Gesture, position: Position) -> None:
        ends = {
            r.id: {"start" if r.start == gesture.edge else "end": position} for r in gesture.held
        }
        try:
            self.session.preview(edits.change_each(self.session.committed, ends))
        except InputError as error:
            self.canvas.say(str(error))

    def _ask_for_row(
        self, band: BandKind, row: SpanItem, x: float, typed: str | None = None
    ) -> None:
        def edit(design: Design, text: str) -> Design:
            if not text:
                return edits.delete(design, [row.id])
            return edits.change(design, [row.id], **band.parse(text))

        self._ask(band, edit, typed or band.value_text(row), x, select=typed is None)

    def _ask_for_stretch(self, band: BandKind, start: Position, end: Position) -> None:
        def edit(design: Design, text: str) -> Design:
            return band.paint(design, start, end, *(band.parse(text).values() if text else [None]))

        self._marked, view = (band, start, end), self.canvas.viewport
        self._ask(band, edit, "", (view.clamped_x(start) + view.clamped_x(end)) / 2, select=False)

    def _ask(
        self,
        band: BandKind,
        edit: Callable[[Design, str], Design],
        text: str,
        x: float,
        *,
        select: bool,
    ) -> None:
        """Open a typing box in the band, and apply `edit` with what is entered."""

        def accept(words: str) -> None:
            verb = "Set" if words.strip() else "Erase"
            changed = edit(self.session.committed, words.strip())
            self.session.apply(f"{verb} a {band.title.lower()}", changed)
            self._drop()

        question = Question(f"{band.hint} A blank erases it.", accept, cancel=self._drop)
        self.typing_box.ask(question, text, x - 75, band.top, select=select)
        self.update()

    def _drop(self) -> None:
        """Abandon the drag or the typing that is under way."""
        self._gesture = self._marked = self._reading = None
        self.typing_box.dismiss()
        self.update()

    def _pointer(self, event: QMouseEvent) -> Pointer:
        return self.canvas.pointer_at(event.position(), event.modifiers())

    def _band_at(self, event: QMouseEvent) -> BandKind:
        y = event.position().y()
        return next((band for band in BAND_KINDS if y < band.top + band.height), BAND_KINDS[-1])

    def _cell_at(self, band: BandKind, pointer: Pointer) -> BandCell | None:
        cells = cells_of(self.canvas.index, self.canvas.viewport, band)
        return next((cell for cell in cells if cell.box.contains(pointer.x, pointer.y)), None)

    def _edge_at(self, band: BandKind, pointer: Pointer) -> tuple[Position | None, list[SpanItem]]:
        """Return the edge under the pointer and the rows that meet there, or None and no rows."""
        view = self.canvas.viewport
        cells = cells_of(self.canvas.index, view, band)
        rows = [cell.row for cell in cells if cell.box.top() <= pointer.y <= cell.box.bottom()]
        edges = [at for row in rows for at in (row.start, row.end)]
        edge = min(edges, key=lambda at: abs(at - pointer.position), default=None)
        if edge is None or abs(view.x(edge) - pointer.x) > _EDGE_PX or pointer.shift:
            return None, []
        return edge, [row for row in rows if edge in (row.start, row.end)]

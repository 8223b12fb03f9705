"""What a drag with the Select tool does. An edit is previewed as it goes, and is one undo step."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from model import edits
from model.design import Design, Id, Item, Signal, Track, Turnout
from model.design.kinds import values_with
from model.design.spans import spans_of
from model.edits.moving import changes_track_sideways
from model.edits.queries import End, offset_of
from model.errors import InputError
from model.units import Direction, Position, Span, line_of, to_feet
from widgets import theme
from widgets.canvas.canvas import Canvas
from widgets.canvas.figure import PX_PER_INCH, Rect
from widgets.canvas.figure_painting import pen_for, to_qrect
from widgets.canvas.input_handler import Pointer
from widgets.canvas.text import feet_text
from widgets.tools import guides
from widgets.tools.applying import apply_edit, strands
from widgets.tools.snapping import TYPED, Snap, snap, snap_offset
from widgets.tools.typed import Typed

_ACROSS_PX = 12  # a hand that wanders less means to move along the line only


class Drag:
    """One drag of the Select tool, from the press at `start` to the release."""

    place: tuple[Position, float] | None = None

    def __init__(self, canvas: Canvas, start: Pointer) -> None:
        self.canvas, self.session, self.start = canvas, canvas.session, start

    def prompt(self) -> str:
        """Return what the status bar should tell the user during the drag."""
        raise NotImplementedError

    def follow(self, pointer: Pointer) -> None:
        """Preview the drag with the mouse here."""
        raise NotImplementedError

    def follow_typed(self, typed: Typed) -> None:
        """Preview the drag to a typed place, or raise InputError."""
        raise InputError("A typed place does not apply to this drag.")

    def finish(self) -> None:
        """Apply what was previewed."""
        raise NotImplementedError

    def guide_y(self) -> float | None:
        """Return the y at which it draws distances to signals, or None if it draws none."""
        return None

    def paint(self, painter: QPainter) -> None:
        pass


class BoxDrag(Drag):
    """Selects with a box: what is inside it if dragged right, or all that it touches if left."""

    def __init__(self, canvas: Canvas, start: Pointer) -> None:
        super().__init__(canvas, start)
        self._end = start

    @property
    def _touching(self) -> bool:
        return self._end.position < self.start.position

    def _box(self) -> Rect:
        view, corners = self.canvas.viewport, (self.start, self._end)
        left, right = sorted(view.x(corner.position) for corner in corners)
        top, bottom = sorted(view.y(corner.offset_ft) for corner in corners)
        return left, top, right, bottom

    def prompt(self) -> str:
        return f"Select all that {'the box touches' if self._touching else 'lies inside the box'}."

    def follow(self, pointer: Pointer) -> None:
        self._end = pointer

    def finish(self) -> None:
        found = self.canvas.scene.boxed(self._box(), touching=self._touching)
        adding = self.start.shift or self.start.ctrl
        self.session.select(found | self.session.selection if adding else found)

    def paint(self, painter: QPainter) -> None:
        painter.setPen(pen_for("selection", dashed=self._touching))
        painter.setBrush(theme.color("selection", 25))
        sight = self.canvas.rect().toRectF().adjusted(-2, -2, 2, 2)
        painter.drawRect(to_qrect(self._box()).intersected(sight))
        painter.setBrush(Qt.BrushStyle.NoBrush)


class LabelDrag(Drag):
    """Moves an object's label."""

    def __init__(self, canvas: Canvas, start: Pointer, subject: Id) -> None:
        super().__init__(canvas, start)
        self._subject = subject
        self._from_px = canvas.scene.label_shift(subject)

    def prompt(self) -> str:
        return "Let go to leave the label here, on the sheets too. Esc cancels."

    def follow(self, pointer: Pointer) -> None:
        dx = self._from_px[0] + pointer.x - self.start.x
        dy = self._from_px[1] + pointer.y - self.start.y
        design = edits.reset_label(self.session.committed, self._subject)
        inches = round(dx / PX_PER_INCH, 2), round(-dy / PX_PER_INCH, 2)
        self.session.preview(edits.nudge_label(design, self._subject, *inches))

    def finish(self) -> None:
        words = edits.describe(self.session.committed, [self._subject])
        self.session.apply(f"Move the label of {words}", self.session.design)


class _PositionDrag(Drag):
    """Moves one point of an object along the line. An invalid place keeps the last preview."""

    def __init__(self, canvas: Canvas, start: Pointer, item: Item, origin: Position) -> None:
        super().__init__(canvas, start)
        self.item, self.origin = item, origin
        self.before = self.session.committed
        self.moving: set[Id] = {item.id}
        self.snap = Snap(origin)
        self.problem = ""
        self._tried: tuple[Position, float] | None = None

    def build(self, position: Position, across_ft: float) -> Design:
        """Return the design with the point moved there, or raise InputError."""
        raise NotImplementedError

    def go_to(self, snapped: Snap, across_ft: float = 0) -> None:
        if (snapped.position, across_ft) == self._tried:
            return
        self._tried = snapped.position, across_ft
        try:
            design = self.build(snapped.position, across_ft)
        except InputError as error:
            self.problem = str(error)
            return
        self.snap, self.problem = snapped, ""
        self.item = design.find(type(self.item), self.item.id) or self.item
        self.place = snapped.position, offset_of(design, self.item, snapped.position)
        self.session.preview(design)

    def snapped(self, pointer: Pointer) -> Snap:
        """Return where the point snaps to, keeping the distance that it had from the mouse."""
        position = self.origin + pointer.position - self.start.position
        return snap(self.canvas, pointer._replace(position=position), self.moving)

    def follow_typed(self, typed: Typed) -> None:
        rear, across_ft = None, 0.0
        was = self.before.by_id[self.item.id]
        if isinstance(self.item, Signal):
            track, direction = self.before.find(Track, self.item.track), self.item.direction
            rear = guides.signal_in_rear(self.canvas, track, direction, self.origin, self.moving)
            across_ft = offset_of(self.before, self.item) - offset_of(self.before, was)
        if typed.offset_ft is not None:
            across_ft = typed.offset_ft - offset_of(self.before, was)
        self.go_to(Snap(guides.typed_position(typed, self.origin, rear), TYPED), across_ft)
        if self.problem:
            raise InputError(self.problem)

    @property
    def _facing(self) -> Direction | None:
        return self.item.direction if isinstance(self.item, Signal) else None

    def guide_y(self) -> float:
        offset_ft = offset_of(self.before, self.item, self.snap.position)
        return guides.guide_y(self.canvas, self.snap.position, offset_ft, self._facing)

    def paint(self, painter: QPainter) -> None:
        canvas, item, position = self.canvas, self.item, self.snap.position
        track = self.before.find(Track, getattr(item, "track", None))
        around = guides.neighbors(canvas, track, self._facing, position, self.moving)
        offset_ft = offset_of(self.before, item, position)
        guides.paint_distances(painter, canvas, position, self.guide_y(), around)
        guides.paint_snap(painter, canvas, self.snap, offset_ft)
        guides.paint_problem(painter, canvas, position, offset_ft, self.problem)


class MoveDrag(_PositionDrag):
    """Moves the selection by the object that was pressed on. Shift keeps its offset."""

    def __init__(self, canvas: Canvas, start: Pointer, item: Item) -> None:
        span = span_near(canvas.session.committed, item, start.position)
        super().__init__(
            canvas, start, item, item.from_position if isinstance(item, Turnout) else span[0]
        )
        self._ids = self.session.selection
        self._held = item
        self._travel = edits.move_limits(self.before, self._ids, line_of(self.origin))
        self.moving = edits.moved_with(self.before, self._ids)

    def prompt(self) -> str:
        moved = feet_text(to_feet(abs(self.snap.position - self.origin)))
        return f"Moved {moved}. Let go, or type a milepost, a station or @feet. Esc cancels."

    def build(self, position: Position, across_ft: float) -> Design:
        line = line_of(self.origin)
        if line_of(position) != line:
            raise InputError("A move keeps to one line. Cut and paste to reach another.")
        return edits.move(self.before, self._ids, position - self.origin, across_ft, line)

    def follow(self, pointer: Pointer) -> None:
        snapped, across_ft = self.snapped(pointer), self._across_ft(pointer)
        if across_ft and abs(pointer.x - self.start.x) < _ACROSS_PX:
            snapped = Snap(self.origin)
        low, high = (self.origin + by for by in self._travel)
        if not low <= snapped.position <= high:
            snapped = Snap(min(max(snapped.position, low), high))
        self.go_to(snapped, across_ft)

    def _across_ft(self, pointer: Pointer) -> float:
        across_ft = pointer.offset_ft - self.start.offset_ft
        if pointer.shift or abs(across_ft) * self.canvas.viewport.across_px_per_ft < _ACROSS_PX:
            return 0
        if isinstance(self._held, Track):
            own_ft = offset_of(self.before, self._held, self.start.position)
            wanted = pointer._replace(offset_ft=own_ft + across_ft)
            return round(snap_offset(self.canvas, wanted) - own_ft, 3)
        return (
            round(across_ft)
            if values_with(self._held, "offset") or changes_track_sideways(self._held)
            else 0
        )

    def finish(self) -> None:
        name = f"Move {edits.describe(self.before, self._ids)}"
        apply_edit(self.canvas, name, self.session.design)


class EndDrag(_PositionDrag):
    """Moves one end of a track or another stretch."""

    def __init__(self, canvas: Canvas, start: Pointer, item: Item, which: End) -> None:
        span = span_near(canvas.session.committed, item, start.position)
        super().__init__(canvas, start, item, span[which == "end"])
        self._which = which
        self._strands = ""

    def prompt(self) -> str:
        return self._strands or "Let go, or type a milepost, a station or @feet. Esc cancels."

    def build(self, position: Position, across_ft: float) -> Design:
        design = edits.move_end(self.before, self.item.id, self._which, position)
        self._strands = strands(self.before, design) if isinstance(self.item, Track) else ""
        return design

    def follow(self, pointer: Pointer) -> None:
        self.go_to(self.snapped(pointer))

    def finish(self) -> None:
        name = f"Move the end of {edits.describe(self.before, [self.item.id])}"
        apply_edit(self.canvas, name, self.session.design)


def span_near(design: Design, item: Item, position: Position) -> Span:
    """Return where the object lies on the line of that position, or else on its own."""
    spans = spans_of(design, item) or [(position, position)]
    return min(spans, key=lambda span: line_of(span[0]) != line_of(position))

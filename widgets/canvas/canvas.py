"""The canvas: the plan with its mouse and keyboard handling."""

from functools import partial

from PySide6.QtCore import QEvent, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import QWidget

from model.design import Track
from model.units import Position
from widgets.canvas.figure_painting import paint_halos
from widgets.canvas.input_handler import ARROWS, InputHandler, Pointer
from widgets.canvas.inset_figures import InsetFigure
from widgets.canvas.plan import Plan
from widgets.canvas.typing_box import Question, TypingBox
from widgets.session import Session
from widgets.tools.options import ToolOptions
from widgets.tools.typed import HINT, parse_typed

_Button = Qt.MouseButton
_Key = Qt.Key
_Modifier = Qt.KeyboardModifier
_ZOOM_PER_NOTCH = 1.3
_LEVEL_PX = 24


class Canvas(Plan):
    """The interactive plan. It pans and zooms, and forwards other input to the current tool."""

    pointed = Signal()  # `place` or `prompt` may have changed
    tool_dismissed = Signal()  # by Esc or the right button, with nothing left to cancel
    properties_requested = Signal()
    menu_requested = Signal(object)  # the Pointer, or None from the keyboard

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(session, parent)
        self.options = ToolOptions(self)
        self.typing_box = TypingBox(self, self)
        self.tool = InputHandler()
        self.pointer: Pointer | None = None
        self._prompt_override = ""
        self._pressed = False
        self._hovered_inset: InsetFigure | None = None  # under the mouse, on another line
        self._space_held = False
        self._pan_from: QPointF | None = None
        self._panned_px = 0.0
        self._vertical_px: float | None = 0  # up or down in this pan; None once it has followed
        self._edge_scroll = QTimer(self, interval=30)
        self._edge_scroll.timeout.connect(self._scroll_at_edge)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setAccessibleName("Plan")
        self.viewport_changed.connect(self._update_pointer)
        self.typing_box.said.connect(self.say)
        self.typing_box.abandoned.connect(session.message)
        self.options.changed.connect(self._options_changed)
        self.options.look.changed.connect(self._options_changed)
        session.history_changed.connect(self._history_changed)
        session.analysis_changed.connect(self._analysis_changed)

    @property
    def prompt(self) -> str:
        """What the status bar should tell the user to do next."""
        if self._hovered_inset and not self._prompt_override:
            line = self.session.design.line_title(self._hovered_inset.inset.line)
            return f"Click to follow the track onto {line}."
        return self._prompt_override or self.tool.prompt()

    @property
    def place(self) -> tuple[Position, float] | None:
        """The position and offset that a click would take."""
        return self.tool.place or (self.pointer and (self.pointer.position, self.pointer.offset_ft))

    def set_tool(self, tool: InputHandler) -> None:
        self.typing_box.leave()
        self.tool.deactivate()
        self.tool, self._pressed, self._hovered_inset = tool, False, None
        self.setCursor(tool.cursor)
        tool.activate()
        self._resend_pointer()

    def say(self, words: str) -> None:
        """Show these words in place of the tool's prompt. A blank brings the prompt back."""
        self._prompt_override = words
        self.tool_changed()

    def tool_changed(self) -> None:
        """Repaint the tool's marks, and have the prompt and the readout brought up to date."""
        self.update()
        self.pointed.emit()

    def guide_y(self) -> float | None:
        return self.tool.guide_y()

    def paint_over(self, painter: QPainter, *, sliding: bool) -> None:
        if self.tool.paints_in_pan or not sliding:
            self.tool.paint(painter)
        if self._hovered_inset and not sliding:
            paint_halos(painter, [self._hovered_inset.figure], "hover")

    def pointer_at(self, at: QPointF, modifiers: Qt.KeyboardModifier) -> Pointer:
        """Return the Pointer for a point of the widget."""
        x, y, view = at.x(), at.y(), self.viewport
        shift, ctrl = _Modifier.ShiftModifier in modifiers, _Modifier.ControlModifier in modifiers
        return Pointer(x, y, view.position(x), view.offset_ft(y), shift, ctrl)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.typing_box.takes_click():
            return
        if event.button() != _Button.LeftButton or self._space_held:
            self._pan_from, self._panned_px, self._vertical_px = event.position(), 0, 0
        elif not self._follow_onto_line(self._follow(event)):
            self._pressed = True
            self.tool.press(self._follow(event))
            self.tool_changed()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.typing_box.takes_click():
            return
        if event.button() == _Button.MiddleButton:
            self.zoom_to_fit()
        elif event.button() == _Button.LeftButton and not self._space_held:
            self._pressed = True
            self.tool.double_click(self._follow(event))
            self.tool_changed()
        else:
            self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.session.frame_begun.emit()
        if self._pan_from is not None:
            by, self._pan_from = event.position() - self._pan_from, event.position()
            self._follow(event)
            self._pan(by)
            return
        pointer = self._follow(event)
        self._hovered_inset = self._pick_inset(pointer)
        if not self.typing_box.is_open:
            self.tool.move(pointer)
            self.tool_changed()
        outside = self._pressed and not 0 <= pointer.x <= self.width()
        if outside and not self._edge_scroll.isActive():
            self._edge_scroll.start()

    def _pick_inset(self, pointer: Pointer) -> InsetFigure | None:
        if self._pressed or not self.tool.follows_track:
            return None
        return self.scene.pick_inset(pointer.x, pointer.y)

    def _follow_onto_line(self, pointer: Pointer) -> bool:
        """Go to what is drawn of another line under the pointer. Return whether there was any."""
        if (found := self._pick_inset(pointer)) is None:
            return False
        self.go_to(found.inset.position_at(complex(pointer.x, pointer.y)))
        self.session.select(
            [] if found.figure.id in self.session.design.all_of(Track) else [found.figure.id]
        )
        self.session.message.emit(f"Now on {self.session.design.line_title(self.line)}.")
        self.tool.leave()
        self.tool_changed()
        return True

    def _pan(self, by: QPointF) -> None:
        """Pan by a move of the mouse, ignoring up and down until it exceeds `_LEVEL_PX`."""
        self.setCursor(Qt.CursorShape.ClosedHandCursor)
        self._panned_px += by.manhattanLength()
        if self._vertical_px is not None and abs(self._vertical_px + by.y()) < _LEVEL_PX:
            self._vertical_px += by.y()
            self.slide(by.x())
        else:
            self.set_viewport(self.viewport.panned(by.x(), by.y() + (self._vertical_px or 0)))
            self._vertical_px = None

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pointer = self._follow(event)
        if self._pan_from is not None:
            self._pan_from = None
            self.refresh()
            self.setCursor(self.tool.cursor)
            if event.button() == _Button.RightButton and self._panned_px < 5:
                self.tool.right_click(pointer)
        if event.button() == _Button.LeftButton and self._pressed:
            self._pressed = False
            if not self.typing_box.is_open:
                self.tool.release(pointer)
        self.tool_changed()

    def leaveEvent(self, event: QEvent) -> None:
        if not self._pressed and not self.typing_box.is_open:
            self.pointer = self._hovered_inset = None
            self.tool.leave()
            self.tool_changed()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.turn_wheel(event, event.position().x(), event.position().y())

    def turn_wheel(self, event: QWheelEvent, x: float, y: float) -> None:
        """Zoom about that point. With Shift it pans, and with Ctrl it spreads the tracks."""
        turn, view = event.angleDelta(), self.viewport
        factor = _ZOOM_PER_NOTCH ** (turn.y() / 120)
        if _Modifier.ShiftModifier in event.modifiers() or abs(turn.x()) > abs(turn.y()):
            self.set_viewport(view.panned(max(turn.x(), turn.y(), key=abs)))
        elif _Modifier.ControlModifier in event.modifiers():
            self.set_viewport(view.spread(factor**0.5, y))
        else:
            self.set_viewport(view.zoomed(factor, x))
        self._resend_pointer()

    def zoom(self, factor: float) -> None:
        """Zoom by a factor about the pointer, or else about the middle of the view."""
        x = self.pointer.x if self.pointer else self.width() / 2
        self.set_viewport(self.viewport.zoomed(factor, x))
        self._resend_pointer()

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Leave Tab to a tool that uses it."""
        return not (forward and self.tool.uses_tab) and super().focusNextPrevChild(forward)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space_held = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, text = event.key(), event.text()
        if key == _Key.Key_Escape:
            self.escape()
        elif key == _Key.Key_Space:
            self._space_held = True
        elif self.tool.key_press(event):
            self._resend_pointer()
        elif text and text in "0123456789.@" and self.tool.takes_typing:
            self._begin_typing(text)
        elif key in ARROWS:
            dx, dy = ARROWS[key]
            self.set_viewport(self.viewport.panned(-dx * self.width() / 8, -dy * 30))
            self._resend_pointer()
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == _Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False

    def escape(self) -> None:
        """Cancel what the tool is doing, or dismiss the tool if it is doing nothing."""
        if not self.tool.cancel():
            self.tool_dismissed.emit()
        self.tool_changed()

    def _begin_typing(self, text: str) -> None:
        """Open the box for a typed place, with its first character in it."""

        def typing(words: str, *, entered: bool = False) -> None:
            typed = parse_typed(words, self.stationing)
            self.tool.typed(typed, entered=entered)
            self.tool_changed()

        accept, dismissed = partial(typing, entered=True), self.tool.typing_dismissed
        question = Question(HINT, accept, typing, dismissed, caption="Place")
        x = self.pointer.x if self.pointer else self.width() / 2
        self.typing_box.ask(question, text, x - 85, self.height(), select=False)

    def _follow(self, event: QMouseEvent) -> Pointer:
        """Store and return the Pointer for a mouse event."""
        self.pointer = self.pointer_at(event.position(), event.modifiers())
        return self.pointer

    def _update_pointer(self) -> None:
        """Work out the pointer's place again after the plan has moved beneath it."""
        self._hovered_inset = None
        if self.pointer is not None:
            view, (x, y) = self.viewport, self.pointer[:2]
            self.pointer = self.pointer._replace(
                position=view.position(x), offset_ft=view.offset_ft(y)
            )
            self.pointed.emit()

    def _resend_pointer(self) -> None:
        """Tell the tool where the pointer is, as if the mouse had moved."""
        if self.pointer is not None and not self.typing_box.is_open:
            self.tool.move(self.pointer)
        self.tool_changed()

    def _scroll_at_edge(self) -> None:
        x = self.pointer.x if self.pointer and self._pressed else 0
        beyond = x - min(max(x, 0), self.width())
        if beyond:
            self.set_viewport(self.viewport.panned(-min(max(beyond, -60), 60)))
            self._resend_pointer()
        else:
            self._edge_scroll.stop()

    def _options_changed(self) -> None:
        self.tool.options_changed()
        self.tool_changed()

    def _history_changed(self) -> None:
        self._hovered_inset = None
        self.typing_box.dismiss()
        self.tool.history_changed()
        self.tool_changed()

    def _analysis_changed(self) -> None:
        self.tool.analysis_changed()
        self.pointed.emit()

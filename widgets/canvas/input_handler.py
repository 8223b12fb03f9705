"""The input that the canvas passes on, and the methods that receive it."""

from typing import ClassVar, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter

from model.units import Position
from widgets.tools.typed import Typed

DRAG_PX = 5  # a press that moves less is a click
ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class Pointer(NamedTuple):
    """Where the mouse is, on the screen and on the railroad. Ctrl suspends snapping."""

    x: float
    y: float
    position: Position
    offset_ft: float
    shift: bool = False
    ctrl: bool = False

    def has_left(self, other: "Pointer") -> bool:
        """Return whether the mouse is far enough from `other` for a drag."""
        return max(abs(self.x - other.x), abs(self.y - other.y)) >= DRAG_PX


class InputHandler:
    """Handles the mouse and keys on the canvas, which repaints after calling each method."""

    name: ClassVar[str] = ""
    key: ClassVar[str] = ""
    icon: ClassVar[str] = "select"
    tip: ClassVar[str] = ""
    settings: ClassVar[tuple[str, ...]] = ()  # the options that the bar shows for it
    cursor: ClassVar[Qt.CursorShape] = Qt.CursorShape.CrossCursor
    takes_typing: ClassVar[bool] = False
    paints_in_pan: ClassVar[bool] = False  # ghosts and grips are not worth the time
    uses_tab: ClassVar[bool] = False
    follows_track: ClassVar[bool] = False  # a click on another line's track goes to that line

    @property
    def place(self) -> tuple[Position, float] | None:
        """The snapped position and offset, for the readout."""
        return None

    def prompt(self) -> str:
        """Return what the status bar should tell the user to do next."""
        return self.tip

    def activate(self) -> None:
        """Start work as the canvas's current tool."""

    def deactivate(self) -> None:
        """Drop what is under way, as another tool takes over."""
        self.cancel()
        self.leave()

    def cancel(self) -> bool:
        """Drop what is under way. False if nothing was."""
        return False

    def press(self, pointer: Pointer) -> None:
        pass

    def double_click(self, pointer: Pointer) -> None:
        self.press(pointer)

    def move(self, pointer: Pointer) -> None:
        pass

    def release(self, pointer: Pointer) -> None:
        pass

    def right_click(self, pointer: Pointer) -> None:
        pass

    def leave(self) -> None:
        """Forget the pointer, which has left the canvas."""

    def key_press(self, event: QKeyEvent) -> bool:
        """Handle a key, and return whether it was used."""
        return False

    def typed(self, typed: Typed, *, entered: bool) -> None:
        """Show what a typed place would do, or do it. Raises InputError if it cannot be done."""

    def typing_dismissed(self) -> None:
        """Respond to the typing box being closed with nothing entered."""

    def options_changed(self) -> None:
        pass

    def history_changed(self) -> None:
        """Drop whatever an edit or an undo may have made invalid."""

    def analysis_changed(self) -> None:
        pass

    def guide_y(self) -> float | None:
        """Return the y at which it draws distances to signals, or None if it draws none."""
        return None

    def paint(self, painter: QPainter) -> None:
        """Paint the tool's previews and guides over the plan."""

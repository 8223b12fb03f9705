"""What every tool is. The canvas calls these methods, and repaints after each."""

from typing import TYPE_CHECKING, ClassVar, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter

from model.units import Position
from widgets.tools.typed import Typed

if TYPE_CHECKING:
    from widgets.canvas.canvas import Canvas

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
        return max(abs(self.x - other.x), abs(self.y - other.y)) >= DRAG_PX


class Tool:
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

    def __init__(self, canvas: "Canvas") -> None:
        self.canvas = canvas
        self.session = canvas.session
        self.options = canvas.options

    @property
    def place(self) -> tuple[Position, float] | None:
        """The snapped position and offset, for the readout."""
        return None

    def prompt(self) -> str:
        return self.tip

    def activate(self) -> None:
        pass

    def deactivate(self) -> None:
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
        """As Reset does in CAD."""
        self.canvas.escape()

    def leave(self) -> None:
        pass

    def key_press(self, event: QKeyEvent) -> bool:
        return False

    def typed(self, typed: Typed, *, entered: bool) -> None:
        """Show what a typed place would do, or do it. Raises InputError if it cannot be done."""

    def typing_dismissed(self) -> None:
        pass

    def options_changed(self) -> None:
        pass

    def history_changed(self) -> None:
        """After an edit or an undo, which may have taken away what the tool was working on."""

    def analysis_changed(self) -> None:
        pass

    def guide_y(self) -> float | None:
        """Where it draws the distances to the signals on either side, if it does."""
        return None

    def paint(self, painter: QPainter) -> None:
        pass

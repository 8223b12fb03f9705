"""Mouse and key events for a main window, aimed in feet."""

import time
from collections.abc import Callable

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from app.window import MainWindow
from model.analysis.analysis import Analysis
from model.design import Id
from model.units import from_feet

_LEFT, _PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
_TIMEOUT_S = 60


def wait_for(condition: Callable[[], object], what: str) -> None:
    """Process events until the condition holds, or raise a TimeoutError that names `what`."""
    deadline = time.monotonic() + _TIMEOUT_S
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"{what} did not come within {_TIMEOUT_S} s")
        QApplication.processEvents()
        time.sleep(0.002)


class WindowDriver:
    """Works a main window with the mouse and keyboard, as a user would."""

    def __init__(self, window: MainWindow) -> None:
        self.window = window
        self.canvas = window.workspace.view.canvas

    def press(self, *shortcuts: str) -> None:
        """Press each keyboard shortcut in turn."""
        for shortcut in shortcuts:
            QTest.keySequence(self._focus(), QKeySequence(shortcut))

    def enter(self, text: str) -> None:
        """Type the text and press Enter."""
        for letter in text:
            QTest.keyClicks(self._focus(), letter)  # the first may open a box for the rest
        self.press("Return")

    def look_at(self, start_ft: float, end_ft: float) -> None:
        """Zoom the canvas to show this stretch."""
        self.canvas.show_span(from_feet(start_ft), from_feet(end_ft))

    def click(self, feet: float, offset_ft: float) -> None:
        view = self.canvas.viewport
        point = QPoint(round(view.x(from_feet(feet))), round(view.y(offset_ft)))
        QTest.mouseMove(self.canvas, point)
        QTest.mouseClick(self.canvas, _LEFT, _PLAIN, point)

    def begin_drag(self, item_id: Id) -> None:
        """Press the mouse button on an object, to begin a drag."""
        bounds = self.canvas.scene.bounds(item_id)
        if bounds is None:
            raise LookupError(f"{item_id} is not on the canvas")
        self._held_at = bounds.center().toPoint()
        self._held_position = self.canvas.viewport.position(self._held_at.x())
        QTest.mouseMove(self.canvas, self._held_at)
        QTest.mousePress(self.canvas, _LEFT, _PLAIN, self._held_at)

    def drag(self, by_ft: float) -> None:
        """Move the mouse to this distance from where the drag began."""
        self._held_at.setX(round(self.canvas.viewport.x(self._held_position + from_feet(by_ft))))
        QTest.mouseMove(self.canvas, self._held_at)

    def end_drag(self) -> None:
        QTest.mouseRelease(self.canvas, _LEFT, _PLAIN, self._held_at)

    def analysis(self) -> Analysis:
        """Wait for the analysis of the current design, and return it."""
        session, background = self.window.session, self.window.background
        wait_for(lambda: session.analysis_is_current or background.failed, "The analysis")
        if session.analysis is None:
            raise RuntimeError("the analysis failed")
        return session.analysis

    def _focus(self) -> QWidget:
        return QApplication.focusWidget() or self.window

"""Works a drafting view with real mouse and key events, in feet along and across the line."""

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QKeySequence, QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from model.analyze import analyze
from model.units import from_feet
from tests.railroad import Railroad
from widgets.canvas.drafting_view import DraftingView
from widgets.canvas.viewport import Viewport
from widgets.session import Session

LEFT, MIDDLE, RIGHT = Qt.LeftButton, Qt.MiddleButton, Qt.RightButton
PLAIN, SHIFT, CTRL = Qt.NoModifier, Qt.ShiftModifier, Qt.ControlModifier


def double_track():
    """MT1 on the reference line and MT2 15 ft to its right, for 24,000 ft."""
    return Railroad().track("MT1", 0, 24_000).track("MT2", 0, 24_000, 15).speed(0, 24_000)


@pytest.fixture
def draft(qtbot):
    """Opens a railroad or a design, by default at 20 ft to the pixel from station -10+00."""

    def open_view(railroad=None, left_ft=-1000, ft_per_px=20):
        railroad = railroad or double_track()
        drafter = Drafter(getattr(railroad, "design", railroad))
        qtbot.addWidget(drafter.view)
        return drafter.look(left_ft, ft_per_px)

    return open_view


class Drafter:
    def __init__(self, design, size=(1300, 640)):
        self.session = Session(design)
        self.view = DraftingView(self.session)
        self.canvas = self.view.canvas
        self.messages = []
        self.session.message.connect(self.messages.append)
        self._held = Qt.NoButton
        self.view.resize(*size)
        self.view.show()
        self.view.activateWindow()
        QTest.qWaitForWindowActive(self.view)
        self.view.setFocus()

    @property
    def design(self):
        return self.session.design

    def look(self, left_ft, ft_per_px):
        """A view in which whole pixels are round feet, and an offset of 1 ft is 4 pixels."""
        size = self.canvas.width(), self.canvas.height()
        self.canvas.set_viewport(Viewport(*size, from_feet(left_ft), 1 / ft_per_px, 7.5, 4))
        return self

    def analyze(self):
        self.session.set_analysis(analyze(self.design))
        return self.session.analysis

    def at(self, feet, offset_ft=0):
        view = self.canvas.viewport
        return QPointF(view.x(from_feet(feet)), view.y(offset_ft))

    def on(self, item_id):
        """The middle of an object as it is drawn."""
        return self.canvas.scene.bounds(item_id).center()

    def mouse(self, kind, point, button=Qt.NoButton, keys=PLAIN, widget=None):
        """Then lets the view paint, as it would between any two events."""
        widget = widget or self.canvas
        event = QMouseEvent(kind, point, widget.mapToGlobal(point), button, self._held, keys)
        QApplication.sendEvent(widget, event)
        QApplication.processEvents()

    def move(self, point, **more):
        self.mouse(QEvent.MouseMove, point, **more)

    def press(self, point, button=LEFT, kind=QEvent.MouseButtonPress, **more):
        self.move(point, **more)
        self._held = button
        self.mouse(kind, point, button, **more)

    def release(self, point, button=LEFT, **more):
        self._held = Qt.NoButton
        self.mouse(QEvent.MouseButtonRelease, point, button, **more)

    def click(self, *points, **more):
        for point in points:
            self.press(point, **more)
            self.release(point, **more)

    def double_click(self, point, **more):
        self.click(point, **more)
        self.press(point, kind=QEvent.MouseButtonDblClick, **more)
        self.release(point, **more)

    def hold(self, start, end, button=LEFT, **more):
        """A drag that is not let go."""
        self.press(start, button, **more)
        for point in ((start + end) / 2, end):
            self.move(point, **more)

    def drag(self, start, end, button=LEFT, **more):
        self.hold(start, end, button, **more)
        self.release(end, button, **more)

    def wheel(self, point, notches, keys=PLAIN):
        turn = QPoint(0, 120 * notches)
        event = QWheelEvent(point, point, QPoint(), turn, self._held, keys, Qt.NoScrollPhase, False)
        QApplication.sendEvent(self.canvas, event)

    def keys(self, *shortcuts):
        for shortcut in shortcuts:
            combination = QKeySequence(shortcut)[0]
            key, modifiers = combination.key(), combination.keyboardModifiers()
            QTest.keyClick(QApplication.focusWidget(), key, modifiers)
            QApplication.processEvents()

    def type(self, text):
        for character in text:
            QTest.keyClicks(QApplication.focusWidget(), character)
        QApplication.processEvents()

    def enter(self, *texts):
        for text in texts:
            self.type(text)
            self.keys("Return")

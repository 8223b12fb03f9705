"""The canvas with its tool bars and panels: all that shows while a design is open."""

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QMainWindow, QToolBar

from app.docks import PanelDock, arrange, make_docks, share_space
from app.preferences import Preferences
from widgets.canvas.drafting_view import DraftingView
from widgets.session import Session

_FIND_WIDTH = 80


class Workspace(QMainWindow):
    """The drafting view with its tool bars and docked panels."""

    def __init__(self, session: Session, preferences: Preferences) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self.setDockNestingEnabled(True)
        self._preferences = preferences
        self._placed = False
        self._floating: list[PanelDock] = []
        self._with_panels: QByteArray | None = None  # the layout, while the plan is alone
        self.view = DraftingView(session)
        self.setCentralWidget(self.view)
        self.command_bar = self._tool_bar("Commands")
        self.tool_bar = self._tool_bar("Drafting Tools")
        self.find_bar = self._tool_bar("Find")
        self.docks = make_docks(session)
        for dock in self.docks.values():
            dock.wanted.connect(self.show_panels)
        self._arrange()
        if canvas_state := preferences.text("canvas"):
            self.view.restore_state(canvas_state)
        self.view.properties_requested.connect(lambda: self.docks["inspector"].bring_up())

    def toggle_panels(self) -> None:
        """Give the plan the whole window, or put the panels back as they were."""
        docked = [d for d in self.docks.values() if not (d.isHidden() or d.isFloating())]
        if self._with_panels is None:
            self._with_panels = self.saveState()
            for dock in docked:
                dock.hide()
            self.view.setFocus()
        else:
            self.show_panels()

    def show_panels(self) -> None:
        """Put back the panels that `toggle_panels` hid."""
        if (layout := self._with_panels) is not None:
            self._with_panels = None
            self.restoreState(layout)

    def reset_layout(self) -> None:
        self._with_panels = None
        self._arrange()
        self._share_space()

    def remember(self) -> None:
        """Store the layout and the canvas's settings in the preferences."""
        if self.isVisible():
            self._preferences.store("panels", self._with_panels or self.saveState())
            self._preferences.store("canvas", self.view.save_state())

    def showEvent(self, event: QShowEvent) -> None:
        if not self._placed:
            self._placed = True
            state: QByteArray = self._preferences.layout("panels")
            self._arrange()  # for what a saved state leaves out, now that the size is known
            if not self.restoreState(state):
                self.reset_layout()
        while self._floating:
            self._floating.pop().show()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self._floating = [d for d in self.docks.values() if d.isFloating() and d.isVisible()]
            for dock in self._floating:
                dock.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Give the keyboard back to the plan on an Esc that no panel used."""
        if event.key() == Qt.Key.Key_Escape:
            self.view.setFocus()
        else:
            super().keyPressEvent(event)

    def _tool_bar(self, title: str) -> QToolBar:
        bar = QToolBar(title, self, iconSize=QSize(18, 18))
        bar.setObjectName(title)
        return bar

    def _share_space(self) -> None:
        """Size the docks, and put the tool bars on one row if they fit."""
        needed = self.command_bar.sizeHint().width() + self.tool_bar.sizeHint().width()
        if needed + self.find_bar.minimumSizeHint().width() + _FIND_WIDTH > self.width():
            self.insertToolBar(self.tool_bar, self.find_bar)
            self.insertToolBarBreak(self.tool_bar)
        share_space(self, self.docks)

    def _arrange(self) -> None:
        for bar in (self.command_bar, self.tool_bar, self.find_bar):
            self.removeToolBarBreak(bar)
            self.addToolBar(Qt.ToolBarArea.TopToolBarArea, bar)
            bar.show()
        arrange(self, self.docks)

"""The docked panels and their places."""

from pkgutil import resolve_name

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QDockWidget,
    QMainWindow,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from app.wiring import PANELS, DockPlace, Panel
from widgets.icons import icon
from widgets.session import Session

_Area = Qt.DockWidgetArea
_RIGHT, _BOTTOM = _Area.RightDockWidgetArea, _Area.BottomDockWidgetArea
_NARROW_PX = 1500
_SHORT_PX = 800  # of the workspace: panels under the plan would leave it too little height
_AROUND_THE_PLAN_PX = 220  # tool bars, rulers and bands


class PanelDock(QDockWidget):
    """A dock that builds its panel only when first shown, so that the plan is drawn first."""

    wanted = Signal()  # it is about to be brought up

    def __init__(self, panel: Panel, session: Session) -> None:
        super().__init__(panel.title)
        self.setObjectName(panel.key)
        self.wiring = panel
        self._session = session
        self._panel: QWidget | None = None
        self._seen = False
        holder = QWidget()
        self._layout = QVBoxLayout(holder)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self.setWidget(holder)
        self.topLevelChanged.connect(self._theme_buttons)
        self.visibilityChanged.connect(self._follow_visibility)

    @property
    def is_built(self) -> bool:
        return self._panel is not None

    @property
    def panel(self) -> QWidget:
        """The dock's panel, which is built on first use."""
        if self._panel is None:
            panel: QWidget = resolve_name(self.wiring.widget)(self._session)
            self._layout.addWidget(panel)
            self._panel = panel
            panel.setVisible(self._seen)
        return self._panel

    def bring_up(self) -> None:
        """Show the dock in front of any others that share its place."""
        self.wanted.emit()
        self.show()
        self.raise_()
        self._follow_visibility(True)
        self._build_if_seen()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.is_built:
            QTimer.singleShot(0, self, self._build_if_seen)

    def _follow_visibility(self, seen: bool) -> None:
        # Qt counts a dock behind another's tab as visible, and its panel would go on working.
        self._seen = seen
        self._theme_buttons()
        if self.is_built:
            self.panel.setVisible(seen)

    def _theme_buttons(self) -> None:
        """Give the title bar our icons. Qt's are hard to see in the dark, and it restores them."""
        for name in ("close", "float"):
            if button := self.findChild(QAbstractButton, f"qt_dockwidget_{name}button"):
                button.setIcon(icon(name))

    def _build_if_seen(self) -> None:
        if self._seen:
            self.panel.show()


def make_docks(session: Session) -> dict[str, PanelDock]:
    return {panel.key: PanelDock(panel, session) for panel in PANELS}


def arrange(window: QMainWindow, docks: dict[str, PanelDock]) -> None:
    """Put the panels in their standard places.

    In a narrow window the corner joins the side, to widen the chart. In a short one all the panels
    are tabs at the side, to give the plan its height.
    """
    corner = _RIGHT if window.width() < _NARROW_PX else _BOTTOM
    areas: dict[DockPlace, Qt.DockWidgetArea] = {"side": _RIGHT, "below": _BOTTOM, "corner": corner}
    window.setCorner(Qt.Corner.BottomRightCorner, corner)
    window.setTabPosition(_Area.AllDockWidgetAreas, QTabWidget.TabPosition.South)
    if is_short := window.height() < _SHORT_PX:  # so many tabs fit only down the side
        window.setTabPosition(_RIGHT, QTabWidget.TabPosition.East)
    for dock in docks.values():
        dock.setFloating(False)
        window.removeDockWidget(dock)
    stacks = [
        (area, [d for d in docks.values() if d.wiring.place == place])
        for place, area in areas.items()
    ]
    if is_short:
        stacks = [(_RIGHT, sorted(docks.values(), key=lambda dock: dock.wiring.key != "chart"))]
    for area, stack in stacks:
        for dock in stack[:1]:
            window.addDockWidget(area, dock)
        for dock in stack[1:]:
            window.tabifyDockWidget(stack[0], dock)
    for dock in docks.values():
        dock.setVisible(dock.wiring.shown)
    for _, stack in stacks:
        stack[0].raise_()


def share_space(window: QMainWindow, docks: dict[str, PanelDock]) -> None:
    """Give the docks their standard sizes. The window must have its own size by then."""
    front = _fronts(docks)
    letter = window.fontMetrics().horizontalAdvance("0")
    if window.dockWidgetArea(front["below"]) == _RIGHT:
        window.resizeDocks(
            [front["below"]], [round(0.45 * window.width())], Qt.Orientation.Horizontal
        )
        return
    side = max(36 * letter, round(0.18 * window.width()))
    corner = max(54 * letter, round(0.26 * window.width()))
    height = round(0.42 * (window.height() - _AROUND_THE_PLAN_PX / 2))
    heights: dict[DockPlace, int] = {"below": height, "corner": height}
    if window.dockWidgetArea(front["corner"]) == _RIGHT:
        side = corner = 40 * letter
        heights["side"] = window.height() - height - front["side"].y()
    widths: dict[DockPlace, int] = {
        "side": side,
        "below": window.width() - corner,
        "corner": corner,
    }
    for sizes, way in ((widths, Qt.Orientation.Horizontal), (heights, Qt.Orientation.Vertical)):
        window.resizeDocks([front[place] for place in sizes], list(sizes.values()), way)


def _fronts(docks: dict[str, PanelDock]) -> dict[DockPlace, PanelDock]:
    """Return the first dock of each place."""
    return {dock.wiring.place: dock for dock in reversed(docks.values())}

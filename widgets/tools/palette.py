"""The groups of tools as menus, and as named buttons on a tool bar."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton, QWidget

from widgets.tools.registry import GROUPS_BY_TITLE


def group_menus(parent: QWidget, actions: Iterable[QAction | None]) -> list[QAction | QMenu]:
    """Return a menu of these actions for each group. A tool that is alone stays an action."""
    by_name = {action.text(): action for action in actions if action is not None}
    entries: list[QAction | QMenu] = []
    for title, tools in GROUPS_BY_TITLE.items():
        members = [by_name[tool.name] for tool in tools]
        if len(members) == 1:
            entries += members
            continue
        menu = QMenu(title, parent, icon=members[0].icon())
        menu.addActions(members)
        entries.append(menu)
    return entries


def fill_tool_bar(bar: QToolBar, entries: Iterable[QAction | QMenu]) -> None:
    """Add a named button for each entry. A group's button is down while its tool is in use."""
    bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    for entry in entries:
        if isinstance(entry, QAction):
            bar.addAction(entry)
        else:
            _add_group(bar, entry)


def _add_group(bar: QToolBar, menu: QMenu) -> None:
    # With no & in it, the button leaves the Alt keys to the menu bar.
    group = QAction(menu.icon(), menu.title().replace("&", ""), bar, checkable=True)
    group.setMenu(menu)
    bar.addAction(group)
    if isinstance(button := bar.widgetForAction(group), QToolButton):
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)

    def follow_tool() -> None:
        current = next((action for action in menu.actions() if action.isChecked()), None)
        group.setChecked(current is not None)
        group.setIcon(current.icon() if current else menu.icon())

    for action in menu.actions():
        action.toggled.connect(follow_tool)

"""Finds any command of the menus by its words, and runs it."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QMenu, QVBoxLayout, QWidget

from widgets.forms.form_dialog import Listing

_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class MenuCommand(NamedTuple):
    name: str
    menu: str  # the path to it: `File > Open Example`
    action: QAction


def menu_commands(menu: QWidget, path: str = "") -> Iterator[MenuCommand]:
    """Yield each command of a menu or a menu bar that can be run now."""
    for action in menu.actions():
        if action.isSeparator() or not (action.isEnabled() and action.isVisible()):
            continue
        name = action.text().replace("&&", "\0").replace("&", "").replace("\0", "&")
        if (submenu := QMenu.menuInAction(action)) is None:
            yield MenuCommand(name, path, action)
        else:
            submenu.aboutToShow.emit()  # some are filled only as they open
            yield from menu_commands(submenu, f"{path} > {name}" if path else name)


def matching(commands: list[MenuCommand], query: str) -> list[MenuCommand]:
    """Return the commands with every word in their name, menu or tip, best match first."""
    words = query.casefold().split()

    def holds(*texts: str) -> bool:
        return all(word in " ".join(texts).casefold() for word in words)

    def rank(command: MenuCommand) -> tuple[bool, ...]:
        name, typed = command.name.casefold().rstrip("…"), " ".join(words)
        return name != typed, not name.startswith(typed), not holds(name)

    return sorted((c for c in commands if holds(c.name, c.menu, c.action.statusTip())), key=rank)


class CommandSearch(QDialog):
    """A dialog that filters the menus' commands. Once accepted, `chosen` is the one to run."""

    def __init__(self, parent: QWidget, commands: list[MenuCommand]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Search Commands")
        self._commands = commands
        self._listed: list[MenuCommand] = []
        self.chosen: QAction | None = None
        self.query = QLineEdit(placeholderText="Type a few letters of a command, and press Enter")
        self.query.setAccessibleName("Command")
        self.listing = Listing(("Command", "Keys", "Menu", "What it does"))
        self.listing.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        column = QVBoxLayout(self)
        column.addWidget(self.query)
        column.addWidget(self.listing)
        self.query.textChanged.connect(self._list)
        self.listing.itemClicked.connect(self._choose)
        self.resize(860, 420)
        self._list("")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _LIST_KEYS:
            self.listing.keyPressEvent(event)
            event.accept()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose()
        else:
            super().keyPressEvent(event)

    def _list(self, query: str) -> None:
        self._listed = matching(self._commands, query)
        self.listing.show_rows(
            (c.name, c.action.shortcut().toString(), c.menu, c.action.statusTip())
            for c in self._listed
        )
        for row, command in enumerate(self._listed):
            if item := self.listing.topLevelItem(row):
                item.setIcon(0, command.action.icon())
        self.listing.setColumnWidth(0, min(self.listing.columnWidth(0) + 24, 340))
        self.listing.setCurrentIndex(self.listing.model().index(0, 0))

    def _choose(self) -> None:
        if (row := self.listing.currentIndex().row()) >= 0:
            self.chosen = self._listed[row].action
            self.accept()

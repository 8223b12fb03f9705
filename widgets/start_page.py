"""What shows while no design is open."""

import csv
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QPalette, QShowEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

import resources
from widgets.about import CHECKER_NOTICE
from widgets.icons import application_icon, icon
from widgets.messages import tooltip

_KEY = Qt.ItemDataRole.UserRole


def list_examples() -> list[tuple[str, str, str]]:
    """Return the name, title and description of each example, the Peninsula first."""
    found = []
    for table in sorted((resources.ROOT / "examples").glob("*/line.csv")):
        rows = csv.DictReader(table.read_text(encoding="utf-8").splitlines())
        line, name = {row["key"]: row["value"] for row in rows}, table.parent.name
        title = f"{name.replace('-', ' ').capitalize()} — {line.get('railroad', '')}"
        found.append((name, title, line.get("description", "")))
    return sorted(found, key=lambda example: example[0] != "peninsula")


class _Choices(QListWidget):
    chosen = Signal(str)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setIconSize(QSize(24, 24))
        self.setSpacing(5)
        self.setWordWrap(True)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)

    def offer(self, key: str, icon_name: str, title: str, detail: str) -> None:
        item = QListWidgetItem(icon(icon_name), f"{title}\n{detail}", self)
        item.setData(_KEY, key)
        item.setToolTip(tooltip(detail))

    def _choose(self, item: QListWidgetItem) -> None:
        if self.isVisible() and item.data(_KEY):  # some desktops click and activate at once
            self.chosen.emit(item.data(_KEY))


class StartPage(QWidget):
    """The page of recent designs and examples. It is built only when it is first shown."""

    file_chosen = Signal(str)
    example_chosen = Signal(str)

    def __init__(self, recent_files: Callable[[], list[Path]]) -> None:
        super().__init__()
        self._recent_files = recent_files
        self._commands: list[QAction] = []

    def add_command(self, action: QAction) -> None:
        """Add a button for this action. Call it before the page is first shown."""
        self._commands.append(action)

    def showEvent(self, event: QShowEvent) -> None:
        if self.layout() is None:
            self._fill()
        self._list_recent()

    def _fill(self) -> None:
        self.recent = _Choices("Recent designs")
        self.recent.chosen.connect(self.file_chosen)
        self.examples = _Choices("Examples")
        self.examples.chosen.connect(self.example_chosen)
        for key, title, description in list_examples():
            self.examples.offer(key, "crossover", title, description)
        commands = QHBoxLayout()
        for action in self._commands:
            commands.addWidget(_button(action))

        logo = QLabel()
        logo.setPixmap(application_icon().pixmap(QSize(64, 64), self.devicePixelRatioF()))
        heading = QHBoxLayout()
        heading.setSpacing(14)
        heading.addWidget(logo)
        tagline = "Signal layouts, aspect charts and braking checks"
        heading.addWidget(QLabel(f"<span style='font-size: 22pt'>Wayside</span><br>{tagline}"), 1)
        lists = QGridLayout()
        lists.setHorizontalSpacing(18)
        lists.setVerticalSpacing(6)
        for column, choices in enumerate((self.recent, self.examples)):
            lists.addWidget(QLabel(f"<b>{choices.accessibleName()}</b>"), 0, column)
            lists.addWidget(choices, 1, column)
        notice = QLabel(CHECKER_NOTICE, wordWrap=True)
        notice.setForegroundRole(QPalette.ColorRole.PlaceholderText)

        card = QWidget(maximumSize=QSize(940, 660))
        column_layout = QVBoxLayout(card)
        column_layout.setSpacing(18)
        for row in (heading, commands, lists):
            column_layout.addLayout(row)
        column_layout.addWidget(notice)
        QGridLayout(self).addWidget(card)
        card.show()

    def _list_recent(self) -> None:
        paths = self._recent_files()
        self.recent.clear()
        for path in paths:
            self.recent.offer(str(path), "preview", path.stem, str(path.parent))
        if not paths:
            hint = QListWidgetItem("Designs that you open or save are listed here.", self.recent)
            hint.setFlags(Qt.ItemFlag.NoItemFlags)


def _button(action: QAction) -> QPushButton:
    button = QPushButton(action.icon(), f" {action.text().replace('&', '')}")
    button.setIconSize(QSize(22, 22))
    button.setMinimumHeight(42)
    button.setToolTip(action.statusTip())
    button.clicked.connect(action.trigger)
    return button

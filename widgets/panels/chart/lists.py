"""The lists beside the chart: a signal's lamp-out scheme and routes, and all the overrides."""

from collections.abc import Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QToolButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from export.sheets.aspects.chart_text import override_text
from model.analysis.analysis import Analysis
from model.analysis.results import LampOut, Route
from model.design import AspectOverride, LampOutOverride, RouteSetting, Signal
from model.edits.overrides import route_setting
from widgets.messages import tooltip

T = TypeVar("T")
Override = AspectOverride | RouteSetting | LampOutOverride

LAMP_OUT_HEADINGS = ("Lamps", "Out", "Shows", "Code", "Basis", "Reads as")
ROUTE_HEADINGS = ("Route", "State", "Speed", "To", "Switches")
OVERRIDE_HEADINGS = ("Signal", "Override", "Note")
_WIDEST_COLUMN = 260


class RouteChoice(NamedTuple):
    route: Route
    charted: bool


def button_row(actions: Sequence[QAction]) -> QHBoxLayout:
    row = QHBoxLayout()
    for action in actions:
        button = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextOnly)
        button.setDefaultAction(action)
        row.addWidget(button)
    row.addStretch()
    return row


class ListPage(QWidget, Generic[T]):
    """A captioned list with a button for each action. A double click runs the first enabled."""

    def __init__(self, name: str, headings: Sequence[str], actions: list[QAction]) -> None:
        super().__init__()
        self._actions = actions
        self._values: list[T] = []
        self._texts: list[Sequence[str]] = []
        self.caption = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.tree = QTreeWidget()
        self.tree.setAccessibleName(name)
        self.tree.setHeaderLabels(list(headings))
        self.tree.setRootIsDecorated(False)
        self.tree.setUniformRowHeights(True)
        self.tree.setAlternatingRowColors(True)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.tree.addActions(actions)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.setSpacing(4)
        layout.addWidget(self.caption)
        layout.addWidget(self.tree, 1)
        layout.addLayout(button_row(actions))
        self.tree.itemDoubleClicked.connect(self._run_first)

    @property
    def current(self) -> T | None:
        """The value of the selected row, or None."""
        chosen = self.tree.selectedItems()
        return self._values[self.tree.indexOfTopLevelItem(chosen[0])] if chosen else None

    def whole_width(self) -> int:
        """Return the width at which no column is cut off, even beside a scroll bar."""
        columns = sum(map(self._column_width, range(self.tree.columnCount())))
        return columns + self.tree.verticalScrollBar().sizeHint().width() + 14

    def _column_width(self, column: int) -> int:
        heading = self.tree.header().sectionSizeHint(column)
        return min(max(self.tree.sizeHintForColumn(column), heading), _WIDEST_COLUMN)

    def fill(self, caption: str, rows: Iterator[tuple[T, Sequence[str]]]) -> None:
        """Show the rows, each a value and its texts. Under the same caption the selection stays."""
        listed = list(rows)
        self._values = [value for value, _ in listed]
        before, self._texts = self._texts, [texts for _, texts in listed]
        if (caption, self._texts) == (self.caption.text(), before):
            return
        tree, chosen = self.tree, self.tree.selectedItems()
        kept = tree.indexOfTopLevelItem(chosen[0]) if chosen else -1
        scrolled, same = tree.verticalScrollBar().value(), caption == self.caption.text()
        tree.blockSignals(True)
        tree.clear()
        for texts in self._texts:
            item = QTreeWidgetItem(tree, list(texts))
            for column, text in enumerate(texts):
                item.setToolTip(column, tooltip(text))
        for column in range(tree.columnCount()):
            tree.setColumnWidth(column, self._column_width(column))
        if same and len(before) == len(listed) and (again := tree.topLevelItem(kept)):
            tree.setCurrentItem(again)
            tree.verticalScrollBar().setValue(scrolled)
        tree.blockSignals(False)
        self.caption.setText(caption)

    def _run_first(self) -> None:
        if action := next((action for action in self._actions if action.isEnabled()), None):
            action.trigger()


def lamp_out_rows(analysis: Analysis, signal: Signal) -> Iterator[tuple[LampOut, list[str]]]:
    """Yield each of a signal's lamp-out rows, with the texts of its cells."""
    for row in analysis.lamp_out.get(signal.id, ()):
        basis = "Override" if row.override else "Published" if row.published else "Derived"
        yield row, [row.lamps, str(row.unit), row.shows, row.code, basis, row.reads_as.name]


def route_rows(analysis: Analysis, signal: Signal) -> Iterator[tuple[RouteChoice, list[str]]]:
    """Yield a row for each of the signal's charted routes, and then for each unused one."""
    for charted in (True, False):
        for route in (analysis.routes.of if charted else analysis.routes.unused)(signal.id):
            setting = route_setting(analysis.design, route)
            state = setting.use.capitalize() if setting else "Charted" if charted else "Alternate"
            texts = [route.name, state, route.speed, route.end.label, route.switches_text]
            yield RouteChoice(route, charted), texts


def override_rows(analysis: Analysis) -> Iterator[tuple[Override, list[str]]]:
    """Yield each override and route setting in order of position, with the texts of its cells."""
    design, signals = analysis.design, analysis.network.signals
    stale = {i for f in analysis.findings if f.rule == "stale-override" for i in f.objects}
    found: list[Override] = [
        *design.route_settings,
        *design.aspect_overrides,
        *design.lamp_out_overrides,
    ]
    found.sort(key=lambda each: signals[each.signal].position if each.signal in signals else 0)
    for override in found:
        signal = signals.get(override.signal) or design.find(Signal, override.signal)
        lapsed = "No longer applies: " if override.id in stale else ""
        label = design.label(signal) if signal else "(deleted)"
        yield override, [label, lapsed + override_text(design, override), override.note]

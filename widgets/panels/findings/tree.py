"""Findings under their rules. It is updated in place, so it holds still during a drag."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from model.design import Design
from model.findings import Finding
from widgets.icons import icon
from widgets.panels.findings.groups import (
    ICONS,
    GroupKey,
    count_text,
    identity,
    place_text,
    rule_title,
    tally,
    unnamed_subject,
)

_OPENED_UP_TO = 12  # so many errors, or matches of the filter, are listed at once


class _Group(QTreeWidgetItem):
    def __init__(self, key: GroupKey) -> None:
        super().__init__([rule_title(key.rule)])
        self.key = key
        self.findings: list[Finding] = []
        self.rows: list[str] = []
        self.setIcon(0, icon(ICONS[key.category]))
        self.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)

    def fill(self, design: Design) -> None:
        rows = [_row_text(design, finding) for finding in self.findings]
        while self.childCount() > len(rows):
            self.takeChild(self.childCount() - 1)
        for index, row in enumerate(rows):
            if index >= len(self.rows):
                self.addChild(QTreeWidgetItem([row]))
            elif row != self.rows[index] and (child := self.child(index)):
                child.setText(0, row)
        self.rows = rows


def _row_text(design: Design, finding: Finding) -> str:
    lead = ", ".join(filter(None, (place_text(design, finding), unnamed_subject(finding))))
    return f"{lead}: {finding.message}" if lead else finding.message


class _Wrapped(QStyledItemDelegate):
    """Makes a row as tall as its text is when it is wrapped to the tree's width."""

    def __init__(self, tree: QTreeWidget) -> None:
        super().__init__(tree)
        self._tree = tree

    def sizeHint(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QSize:
        if not index.parent().isValid():
            return super().sizeHint(option, index)
        tree = self._tree
        width = tree.viewport().width() - 2 * tree.indentation() - 10
        box = tree.fontMetrics().boundingRect(
            0, 0, width, 0, Qt.TextFlag.TextWordWrap, index.data()
        )
        return QSize(width, box.height() + 6)


class FindingsTree(QTreeWidget):
    """Lists findings under their rules. A group's rows are made only once it is opened."""

    def __init__(self) -> None:
        super().__init__()
        self._groups: dict[GroupKey, _Group] = {}
        self._design: Design | None = None
        self.setAccessibleName("Findings")
        self.setWordWrap(True)
        self.setItemDelegate(_Wrapped(self))
        self.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setIndentation(14)
        self.setHeaderHidden(True)
        self.itemExpanded.connect(self._fill)

    @property
    def findings(self) -> list[Finding]:
        return [finding for group in self._groups.values() for finding in group.findings]

    @property
    def current(self) -> Finding | None:
        """The finding under the cursor, or None."""
        item = self.currentItem()
        group = item.parent() if item is not None else None
        if item is None or not isinstance(group, _Group):
            return None
        return group.findings[group.indexOfChild(item)]

    def show_groups(self, design: Design | None, groups: dict[GroupKey, list[Finding]]) -> None:
        self._design = design
        kept = self.current
        with QSignalBlocker(self):
            for key in self._groups.keys() - groups.keys():
                self.takeTopLevelItem(self.indexOfTopLevelItem(self._groups.pop(key)))
            for index, (key, findings) in enumerate(groups.items()):
                if key not in self._groups:
                    group = self._groups[key] = _Group(key)
                    self.insertTopLevelItem(index, group)
                    group.setExpanded(key.category == "error" and len(findings) <= _OPENED_UP_TO)
                group = self._groups[key]
                group.findings = findings
                count = count_text(key.category, tally(key.category, findings))
                if key.category != "error" and len(findings) > 1:
                    count += f", {len(findings)} cases"
                group.setText(0, f"{rule_title(key.rule)}  ({count})")
                if group.isExpanded() or group.rows:
                    self._fill(group)
            self._groups = {key: self._groups[key] for key in groups}
            if kept is not None:
                self._keep_current(kept)
            elif self.current is not None:
                self.selectionModel().clear()

    def open_if_few(self) -> None:
        """Expand every group, unless there are too many findings."""
        if len(self.findings) <= _OPENED_UP_TO:
            for group in self._groups.values():
                group.setExpanded(True)

    def choose(self, finding: Finding) -> None:
        """Make this finding the current row, opening its group."""
        for group in self._groups.values():
            for index, listed in enumerate(group.findings):
                if listed is finding:
                    self._fill(group)
                    group.setExpanded(True)
                    if child := group.child(index):
                        self.setCurrentItem(child)

    def _keep_current(self, kept: Finding) -> None:
        same = [finding for finding in self.findings if identity(finding) == identity(kept)]
        if not same:
            self.selectionModel().clear()
        elif (best := same[same.index(kept)] if kept in same else same[0]) is not self.current:
            self.choose(best)

    def _fill(self, group: QTreeWidgetItem) -> None:
        if isinstance(group, _Group) and self._design is not None:
            group.fill(self._design)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.scheduleDelayedItemsLayout()  # the rows wrap anew

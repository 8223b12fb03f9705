"""The drawing set, sheet by sheet, as it will print."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QDialog,
    QLabel,
    QSplitter,
    QToolBar,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from export.drawing.page import Page
from widgets.icons import icon
from widgets.preview.printing import ask_and_print
from widgets.preview.sheet_view import ZOOM_STEP, SheetView


class PreviewDialog(QDialog):
    def __init__(
        self, pages: Sequence[Page], parent: QWidget | None = None, view: SheetView | None = None
    ) -> None:
        super().__init__(parent)
        self.pages = pages
        self.index = 0
        self.setWindowTitle("Sheet Preview")
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.resize(QSize(1700, 980).boundedTo(self.screen().availableSize() * 0.94))
        self.view = view or SheetView()
        self.view.link_followed.connect(self._follow)
        self._place = QLabel(textFormat=Qt.TextFormat.PlainText, margin=6)
        self._list = QTreeWidget()
        self._list.setRootIsDecorated(False)
        self._list.setHeaderLabels(["Page", "Number", "Title"])
        self._list.currentItemChanged.connect(self._show_current)

        splitter = QSplitter()
        side = QWidget()
        self.beside = QVBoxLayout(side)
        self.beside.setContentsMargins(0, 0, 0, 0)
        self.beside.addWidget(self._list, 1)
        splitter.addWidget(side)
        splitter.addWidget(self.view)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([380, self.width() - 380])
        layout = self.column = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._tool_bar())
        layout.addWidget(splitter, 1)
        self.show_pages(pages)

    def show_pages(self, pages: Sequence[Page]) -> None:
        """Show a set, at the sheet that was in view if it has that one."""
        key, self.pages = self.pages[self.index].key if self.pages else "", pages
        self._list.blockSignals(True)
        self._list.clear()
        self._list.blockSignals(False)
        for number, page in enumerate(pages, 1):
            title = ", ".join(filter(None, (page.title, page.limits))).upper()
            QTreeWidgetItem(self._list, [str(number), page.number, title])
        for column in (0, 1):
            self._list.resizeColumnToContents(column)
        self.index = 0
        self._follow(key)

    def pages_to_print(self) -> Sequence[Page] | None:
        return self.pages

    def _print(self) -> None:
        if pages := self.pages_to_print():
            ask_and_print(self, pages, self.index)

    def go_to(self, index: int) -> None:
        if item := self._list.topLevelItem(index):
            self._list.setCurrentItem(item)

    def _tool_bar(self) -> QToolBar:
        bar = QToolBar(iconSize=QSize(20, 20))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for name, text, keys, run in (
            ("print", "Print…", "Ctrl+P", self._print),
            ("back", "Previous", "PgUp", lambda: self.go_to(self.index - 1)),
            ("forward", "Next", "PgDown", lambda: self.go_to(self.index + 1)),
            ("zoom-in", "Zoom In", "Ctrl++", lambda: self.view.zoom(ZOOM_STEP)),
            ("zoom-out", "Zoom Out", "Ctrl+-", lambda: self.view.zoom(1 / ZOOM_STEP)),
            ("zoom-fit", "Whole Sheet", "Ctrl+0", self.view.fit),
            ("close", "Close", "Ctrl+W", self.reject),
        ):
            action = bar.addAction(icon(name), text, run)
            action.setShortcut(keys)
            action.setToolTip(f"{text} ({keys})")
        bar.addWidget(self._place)
        return bar

    def _show_current(self, item: QTreeWidgetItem) -> None:
        self.index = self._list.indexOfTopLevelItem(item)
        self.view.show_page(self.pages[self.index])
        self._place.setText(f"Page {self.index + 1} of {len(self.pages)}")

    def _follow(self, key: str) -> None:
        self.go_to(next((i for i, page in enumerate(self.pages) if page.key == key), self.index))

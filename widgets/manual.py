"""The manual, in a window of its own."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QKeySequence,
    QResizeEvent,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextTable,
)
from PySide6.QtWidgets import QLineEdit, QMainWindow, QTextBrowser, QWidget

import resources
from widgets import theme
from widgets.icons import icon

_MARGIN = 20
_PICTURE = QTextDocument.ResourceType.ImageResource


def manual_folder() -> Path:
    """Return the folder of the manual's pages, in an installed copy or a checkout."""
    installed = resources.ROOT / "manual"
    return installed if installed.is_dir() else resources.ROOT.parent / "docs"


def anchor_of(heading: str) -> str:
    """Return a heading's anchor: `saving-and-recovery` for `Saving and recovery`."""
    kept = "".join(letter for letter in heading.lower() if letter.isalnum() or letter in " -_")
    return kept.replace(" ", "-")


class ManualWindow(QMainWindow):
    """A browser for the manual's Markdown pages."""

    def __init__(self, parent: QWidget | None = None, folder: Path | None = None) -> None:
        super().__init__(parent)
        self._folder = folder or manual_folder()
        self._refit = QTimer(self, singleShot=True, interval=100)
        self._refit.timeout.connect(self._fit_pictures)
        self.setWindowTitle("Wayside Manual")
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)  # it goes with the editor
        self.resize(QSize(900, 760).boundedTo(self.screen().availableSize() * 0.9))
        self.browser = browser = QTextBrowser(openLinks=False)
        browser.anchorClicked.connect(self.follow)
        browser.sourceChanged.connect(self._typeset)
        self.setCentralWidget(browser)

        bar = self.addToolBar("Manual")
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for name, keys, go, available in (
            ("back", QKeySequence.StandardKey.Back, browser.backward, browser.backwardAvailable),
            (
                "forward",
                QKeySequence.StandardKey.Forward,
                browser.forward,
                browser.forwardAvailable,
            ),
        ):
            action = bar.addAction(icon(name), name.title(), go)
            action.setShortcut(keys)
            action.setEnabled(False)
            available.connect(action.setEnabled)
        bar.addAction(icon("start"), "Contents", lambda: self.show_page("index.md"))
        self._find = QLineEdit(placeholderText="Find on this page", clearButtonEnabled=True)
        self._find.returnPressed.connect(self._find_next)
        bar.addWidget(self._find)
        self.addAction("Find", QKeySequence.StandardKey.Find, self._find.setFocus)

    def show_page(self, page: str) -> None:
        """Bring the window forward at a page such as `editor.md`, or `editor.md#keys`."""
        name, _, anchor = page.partition("#")
        url = QUrl.fromLocalFile(self._folder / name)
        if anchor:
            url.setFragment(anchor)
        self.follow(url)
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()

    def follow(self, link: QUrl) -> None:
        """Go to a link: here if it is a page of the manual, or else in the system's browser."""
        url = self.browser.source().resolved(link)
        if not url.isLocalFile():
            QDesktopServices.openUrl(url)
        elif not (path := Path(url.toLocalFile())).is_file():
            self.statusBar().showMessage(f"{path.name} is not part of this copy of the manual.")
        elif path.suffix != ".md":
            QDesktopServices.openUrl(url)
        else:
            self.browser.setSource(url, QTextDocument.ResourceType.MarkdownResource)
            self._scroll_to(url.fragment())

    def _blocks(self) -> list[QTextBlock]:
        document = self.browser.document()
        return [document.findBlockByNumber(number) for number in range(document.blockCount())]

    def _scroll_to(self, anchor: str) -> None:
        for block in self._blocks():
            if anchor and block.blockFormat().headingLevel() and anchor_of(block.text()) == anchor:
                top = self.browser.document().documentLayout().blockBoundingRect(block).top()
                self.browser.verticalScrollBar().setValue(round(top))
                return

    def _typeset(self) -> None:
        """Space the headings, shade the code and rule the tables, which Qt leaves plain."""
        document = self.browser.document()
        document.setDocumentMargin(_MARGIN)
        for block in self._blocks():
            if (spacing := block.blockFormat()).headingLevel():
                spacing.setTopMargin(18)
                spacing.setBottomMargin(6)
                QTextCursor(block).setBlockFormat(spacing)
        for cursor in self._runs():
            shaded = cursor.charFormat()
            if shaded.fontFixedPitch() and not cursor.blockFormat().nonBreakableLines():
                shaded.setBackground(theme.color("muted", 40))
                cursor.setCharFormat(shaded)
        self._fit_pictures()
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                ruled = frame.format()
                ruled.setCellPadding(4)
                ruled.setTopMargin(8)
                ruled.setBottomMargin(8)
                ruled.setBorderCollapse(True)
                ruled.setBorderBrush(theme.color("border"))
                frame.setFormat(ruled)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refit.start()

    def _fit_pictures(self) -> None:
        """Scale the pictures smoothly to the width. Qt's own scaling loses thin lines."""
        document, ratio = self.browser.document(), self.devicePixelRatioF()
        room = self.width() - 4 * _MARGIN
        for cursor in self._runs():
            if cursor.charFormat().isImageFormat():
                image = cursor.charFormat().toImageFormat()
                file = document.baseUrl().resolved(QUrl(image.name()))
                if (picture := QImage(file.toLocalFile())).isNull():
                    continue
                image.setWidth(width := min(picture.width(), room))
                smooth = Qt.TransformationMode.SmoothTransformation
                picture = picture.scaledToWidth(round(width * ratio), smooth)
                document.addResource(_PICTURE, file, picture)
                cursor.setCharFormat(image)

    def _runs(self) -> list[QTextCursor]:
        """Return a cursor that selects each stretch of text in one format."""
        cursors = []
        for block in self._blocks():
            for run in block.textFormats():
                cursors.append(cursor := QTextCursor(block))
                cursor.setPosition(block.position() + run.start)
                cursor.setPosition(cursor.position() + run.length, QTextCursor.MoveMode.KeepAnchor)
        return cursors

    def _find_next(self) -> None:
        if not self.browser.find(self._find.text()):
            self.browser.moveCursor(QTextCursor.MoveOperation.Start)
            self.browser.find(self._find.text())

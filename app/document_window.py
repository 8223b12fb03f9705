"""A window that shows the start page, or the workspace of one design."""

from PySide6.QtCore import QEvent, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QGuiApplication, QPaintEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QVBoxLayout, QWidget

from app.background import BackgroundAnalysis
from app.document import Document
from app.file_commands import FileCommands
from app.notices import Notices
from app.preferences import Preferences
from app.recovery import Autosave
from app.status import StatusBar
from app.workspace import Workspace
from model.design import empty_design
from model.standards.library import built_in
from widgets import theme
from widgets.icons import application_icon
from widgets.session import Session
from widgets.start_page import StartPage

_USUAL_SIZE = QSize(1680, 1000)


class DocumentWindow(QMainWindow):
    """A window with its own session, document and background analysis, but no menus."""

    first_painted = Signal()

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self._painted = False
        self._apply_theme()
        self.session = session = Session(empty_design(built_in()), self)
        self.background = BackgroundAnalysis(session)
        self.document = Document(session)
        self.autosave = Autosave(self.document, preferences.recovery_folder)
        self.files = FileCommands(self, self.document, self.autosave, preferences)

        self.start_page = StartPage(lambda: preferences.recent)
        self.workspace = Workspace(session, preferences)
        self.notices = Notices(self.document, self.autosave, self.files)
        self.status = StatusBar(session, self.background)
        self._pages = QStackedWidget()
        self._lay_out()

        self.start_page.example_chosen.connect(self.files.open_example)
        self.workspace.view.prompt_changed.connect(self.status.show_prompt)
        self.status.show_prompt(self.workspace.view.prompt)
        self.status.verdict.clicked.connect(self.workspace.docks["findings"].bring_up)
        self.document.changed.connect(self._follow_document)
        session.replaced.connect(self.workspace.view.canvas.setFocus)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)
        self._follow_document()

    @property
    def holds_work(self) -> bool:
        """Whether a design is open, other than a blank one with no file."""
        document, design = self.document, self.session.committed
        return document.is_open and bool(document.path or document.is_modified or design.by_id)

    def shut_down(self) -> None:
        """Stop its threads."""
        self.background.stop()
        self.autosave.stop()

    def choose_theme(self, choice: theme.Choice) -> None:
        self.preferences.store("theme", choice)
        self._apply_theme()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._painted:
            self._painted = True
            QTimer.singleShot(0, self, self.first_painted.emit)  # once its children have been too

    def changeEvent(self, event: QEvent) -> None:
        # Shared drives send no word of a change, so look whenever the user comes back.
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.document.check_disk()
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.close():
            event.ignore()
            return
        self.preferences.store("window", self.saveGeometry())
        self.shut_down()

    def _apply_theme(self) -> None:
        theme.apply(self.preferences.theme_choice)

    def _lay_out(self) -> None:
        self.setWindowIcon(application_icon())
        self.setStatusBar(self.status)
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.workspace)
        center = QWidget()
        layout = QVBoxLayout(center)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.notices)
        layout.addWidget(self._pages, 1)
        self.setCentralWidget(center)
        if not self.restoreGeometry(self.preferences.layout("window")):
            size = _USUAL_SIZE.boundedTo(self.screen().availableSize())
            self.resize(size)
            if size != _USUAL_SIZE and QGuiApplication.platformName() != "offscreen":
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def _follow_document(self) -> None:
        document = self.document
        if document.is_open:
            # The railroad's name is where an example says that it is a reconstruction.
            parts = (f"{document.name}[*]", self.session.committed.line.railroad, "Wayside")
            self.setWindowTitle(" — ".join(filter(None, parts)))
            self.setWindowModified(document.is_modified)
        else:
            self.setWindowModified(False)
            self.setWindowTitle("Wayside")
            self.workspace.remember()
        self._pages.setCurrentWidget(self.workspace if document.is_open else self.start_page)
        self.status.setVisible(document.is_open)

"""Imports tables and alignments into the open design, as one step that can be undone."""

from collections.abc import Sequence
from pathlib import Path
from typing import TypeAlias

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from model.design import Design
from model.errors import InputError
from model.importers.files.text_files import text_grid
from model.importers.import_report import ImportReport, row_of_message
from model.importers.importing import ImportOptions, build_design
from model.importers.sources import SOURCE_SUFFIXES, identify, open_sources
from model.importers.summary import describe_changes
from widgets.dialogs.importing.alignment_page import AlignmentPage
from widgets.dialogs.importing.grid_page import GridPage
from widgets.dialogs.importing.outcome import FULL_MESSAGE, MessageList, ResultPage
from widgets.dropping import FileDropTarget
from widgets.forms.form_dialog import keep_on_screen
from widgets.forms.small_widgets import buddy_label
from widgets.long_work import run_reading
from widgets.session import Session

SourcePage: TypeAlias = GridPage | AlignmentPage

_ENCODINGS = {
    "Unicode or Windows-1252": None,
    "Mac Roman": "mac-roman",
    "DOS (850)": "cp850",
    "ISO 8859-15": "iso-8859-15",
    "Windows-1250": "cp1250",
    "Windows-1251": "cp1251",
    "Windows-1252": "cp1252",
}
_FILTER = f"Tables and LandXML ({' '.join('*' + each for each in SOURCE_SUFFIXES)});;All files (*)"
_INVITATION = (
    "Drop CSV, workbook or LandXML files here, or choose them with Files or Folder.\n\n"
    "Or copy cells in a spreadsheet, with their headings, and press Paste."
)
_TYPING_PAUSE_MS = 300
_QUICK_ROWS = 3_000  # more are worked through behind a progress dialog


class ImportDialog(QDialog):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import")
        self.resize(1080, 700)
        keep_on_screen(self)
        FileDropTarget(self, self.open_paths)
        self._session = session
        self._paths: list[Path] = []
        self._pasted = ""
        self._opening = ImportReport()  # what reading the files had to say
        self._result: Design | None = None
        self.pages: list[SourcePage] = []
        self.encoding = QComboBox()
        self.encoding.addItems(list(_ENCODINGS))
        self.line = _line_box(session.committed)
        self.all_lines = QCheckBox("All li&nes")
        self.all_lines.setToolTip("Each alignment, and each name in a line column, is a line")
        self.again_button = QPushButton("Read &Again", autoDefault=False)
        self.again_button.setToolTip(
            "Read the files again after correcting them in another program."
        )
        self.again_button.setEnabled(False)
        self.again_button.clicked.connect(self.read_again)
        self.sources = QListWidget()
        self.sources.setAccessibleName("Sources")
        self.messages, self.result_page = MessageList(), ResultPage()
        self.summary = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.invitation = QLabel(_INVITATION, alignment=Qt.AlignmentFlag.AlignCenter)
        self._work = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._stack, self.tabs = QStackedWidget(), QTabWidget()
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        self.import_button = buttons.button(kinds.Ok)
        self.import_button.setText("Import")
        self._arrange(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.encoding.currentIndexChanged.connect(self.read_again)
        self.line.editTextChanged.connect(self._wait_for_line)
        self.all_lines.toggled.connect(self.line.setDisabled)
        self.all_lines.toggled.connect(self._rebuild)
        self.sources.currentRowChanged.connect(self._stack.setCurrentIndex)
        self.messages.currentItemChanged.connect(self._go_to_row)
        QShortcut(QKeySequence.StandardKey.Paste, self).activated.connect(self.paste)
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._typing.timeout.connect(self._rebuild)
        self._rebuild()

    def open_paths(self, paths: Sequence[Path]) -> None:
        self._read(list(paths), "")

    def paste(self) -> None:
        self._read([], QGuiApplication.clipboard().text())

    def read_again(self) -> None:
        self._read(self._paths, self._pasted)

    def accept(self) -> None:
        if self._result is not None and self.import_button.isEnabled():
            before = self._session.committed
            self._session.apply("Import", self._result)
            self._session.message.emit(f"Imported {describe_changes(before, self._result)}")
            if not before.tracks:
                self._session.zoom_to(*self._result.extent)
            super().accept()

    def _arrange(self, buttons: QDialogButtonBox) -> None:
        top = QHBoxLayout()
        starts = {
            "&Files…": self._choose_files,
            "Fol&der…": self._choose_folder,
            "&Paste": self.paste,
        }
        for text, run in starts.items():
            button = QPushButton(text, autoDefault=False)
            button.clicked.connect(run)
            top.addWidget(button)
        top.addWidget(self.again_button)
        top.addStretch()
        top.addWidget(buddy_label("L&ine", self.line))
        top.addWidget(self.line)
        top.addWidget(self.all_lines)
        top.addSpacing(12)
        top.addWidget(buddy_label("&Encoding", self.encoding))
        top.addWidget(self.encoding)
        across = QSplitter(childrenCollapsible=False)
        across.addWidget(self.sources)
        across.addWidget(self._stack)
        across.setSizes([240, 820])
        self.tabs.addTab(across, "&Source")
        self.tabs.addTab(self.result_page, "&Result")
        self._work.addWidget(self.tabs)
        self._work.addWidget(self.messages)
        self._work.setSizes([440, 130])
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(self.invitation, 1)
        layout.addWidget(self._work, 1)
        layout.addWidget(self.summary)
        layout.addWidget(buttons)

    def _choose_files(self) -> None:
        names, _ = QFileDialog.getOpenFileNames(self, "Import", self._folder(), _FILTER)
        if names:
            self.open_paths([Path(name) for name in names])

    def _choose_folder(self) -> None:
        if name := QFileDialog.getExistingDirectory(self, "Import", self._folder()):
            self.open_paths([Path(name)])

    def _folder(self) -> str:
        near = self._paths[0] if self._paths else self._session.path
        return str(near.parent) if near else ""

    def _read(self, paths: list[Path], pasted: str) -> None:
        """Read the files or pasted text and show a page for each source, unless cancelled."""
        report, encoding = ImportReport(), _ENCODINGS[self.encoding.currentText()]
        found = run_reading(self, "Reading", lambda: open_sources(paths, encoding, report))
        if found is None:
            return
        self._paths, self._pasted = paths, pasted
        self.again_button.setEnabled(bool(paths))
        try:
            found.grids += [text_grid(self._pasted, "Pasted cells")] if self._pasted.strip() else []
        except InputError as error:
            report.problems += error.problems
        self.sources.clear()
        for old in self.pages:
            self._stack.removeWidget(old)
            old.deleteLater()
        self._opening = report
        self.pages = [
            GridPage(*each) for each in zip(found.grids, identify(found.grids), strict=True)
        ]
        self.pages += map(AlignmentPage, found.alignments)
        for page in self.pages:
            page.changed.connect(self._rebuild)
            self._stack.addWidget(page)
            self.sources.addItem(page.title.removeprefix(_folder_of(page)).lstrip("/\\"))
        self.sources.setCurrentRow(0)
        self._rebuild()

    def _wait_for_line(self) -> None:
        """Hold the import back until the typing of a line's name has paused."""
        self.import_button.setEnabled(False)
        self._typing.start()

    def _rebuild(self) -> None:
        """Work out the design that the import would give, and show it with its messages."""
        every = self.all_lines.isChecked()
        report = ImportReport(list(self._opening.problems), list(self._opening.warnings))
        grids = [page for page in self.pages if isinstance(page, GridPage)]
        maps = [page.mapped for page in grids if page.mapped]
        files = (page for page in self.pages if isinstance(page, AlignmentPage))
        choices = [choice for page in files for choice in page.choices(every=every)]
        report.warnings += [
            f"{page.source}: it is left out until its table is chosen."
            for page in grids
            if not page.mapped
        ]
        before = self._session.committed
        line = None if every else self.line.currentText()
        options = ImportOptions(into=before, line=line, all_lines=every)

        def build() -> Design:
            return build_design(maps, choices, options, report)

        is_quick = sum(len(each.grid.rows) for each in maps) < _QUICK_ROWS
        result = build() if is_quick else run_reading(self, "Checking the rows", build)
        if result is None:
            report = ImportReport()  # the cancelled work may still be writing in the other
        self._result = None if report.problems else result
        for page in grids:
            page.mark_rows(report)
        self.messages.show_report(report, {_folder_of(page) for page in self.pages} - {""})
        tables = dict.fromkeys(table for page in self.pages for table in page.tables)
        self.result_page.show_tables(self._result, list(tables))
        self.import_button.setEnabled(self._result is not None and self._result != before)
        self.summary.setText(self._summary(report, before))
        has_content = bool(self.pages or self.messages.count())
        self.invitation.setHidden(has_content)
        self._work.setVisible(has_content)

    def _summary(self, report: ImportReport, before: Design) -> str:
        if self._result is None and not report.problems:
            return "The rows have not been checked, so nothing can be imported."
        if self._result is None:
            return f"Nothing can be imported until the problems ({len(report.problems)}) are fixed."
        if not self.pages:
            return ""
        changes = describe_changes(before, self._result) or "nothing changes"
        caution = "Each table replaces the design's own. " if before.by_id else ""
        return f"{caution}Outcome: {changes}."

    def _go_to_row(self, item: QListWidgetItem | None) -> None:
        message = item.data(FULL_MESSAGE) if item else ""
        for index, page in enumerate(self.pages):
            number = row_of_message(message, page.source)
            if (
                number
                and isinstance(page, GridPage)
                and not any(page.grid.rows[number - 1 : number])
            ):
                continue  # the row is in another table of the same sheet
            if number or message.startswith(f"{page.source}:"):
                self.tabs.setCurrentIndex(0)
                self.sources.setCurrentRow(index)
                if number and isinstance(page, GridPage):
                    page.view.selectRow(number - 1)


def _line_box(design: Design) -> QComboBox:
    box = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
    box.addItems(["", *map(design.line_title, design.lines_by_number)])
    box.setMinimumContentsLength(18)
    box.setToolTip("The one line that the sources are about. A new name makes a line.")
    if (edit := box.lineEdit()) is not None:
        edit.setPlaceholderText("As the rows say")
    return box


def _folder_of(page: SourcePage) -> str:
    folder = page.grid.folder if isinstance(page, GridPage) else Path(page.source).parent
    return str(folder) if folder else ""

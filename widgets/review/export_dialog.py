"""Choosing a drawing set and writing it."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace
from PySide6.QtWidgets import QDialogButtonBox, QGridLayout, QTabWidget, QWidget

from export.sets.build import DrawingSet, build_set
from export.sets.drawing_numbers import check_numbers
from export.sets.issuing import transmittal_for
from export.sets.scoping import scope_of
from export.sets.transmittal import Transmittal
from export.sets.write import (
    check_targets,
    default_pdf,
    default_transmittal,
    set_files,
    set_status,
    set_warnings,
    write_outputs,
)
from model.analysis.analysis import Analysis
from model.analyze import analyze
from model.design import Design
from model.design.sheet_set import STAGES, SheetSet
from model.errors import InputError
from model.phases import at_phase_of, phase_title, shown_phase
from model.storage.file import SUFFIX, load
from widgets.forms.form_dialog import FormDialog
from widgets.forms.small_widgets import plain_label, push_button
from widgets.long_work import Progress, run_long_work
from widgets.messages import ask, tell
from widgets.review import outputs
from widgets.review.baseline import baseline_of
from widgets.review.common import analysis_of, folder_of
from widgets.review.set_options.border_page import BorderPage
from widgets.review.set_options.contents_page import ContentsPage
from widgets.review.set_options.layers_page import LayersPage
from widgets.review.set_options.numbers_page import NumbersPage
from widgets.session import Session


class PreparedSet(NamedTuple):
    """A drawing set that is ready to be written, and the design that records it."""

    design: Design  # as the editor is to have it afterward
    drawing_set: DrawingSet
    letter: Callable[[], Transmittal]


# Runs off the interface thread. It takes the analysis, the choices and the earlier design's.
SetMaker = Callable[[Analysis, SheetSet, Analysis | None, Progress], PreparedSet]


class ExportDialog(FormDialog):
    """Asks for the set's choices and files, and writes them."""

    step_name = "Choose the drawing set"

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent, "Export Drawings", "Export")
        self.session, design, base = session, session.committed, folder_of(session)
        self.contents, self.numbers = ContentsPage(design), NumbersPage(design)
        self.border, self.layers = BorderPage(session), LayersPage(session)
        self._pages = (self.contents, self.numbers, self.border, self.layers)
        self._listed: SheetSet | None = None
        self.tabs = QTabWidget()
        for page, title in zip(self._pages, ("Set", "Sheets", "Border", "DXF Layers"), strict=True):
            self.tabs.addTab(page, title)
        grid = QGridLayout()
        self.pdf = outputs.PathRow(grid, "PDF", outputs.save_file_browser("PDF (*.pdf)"), base)
        self.dxf = outputs.PathRow(grid, "DXF folder", outputs.browse_for_folder, base)
        letters = outputs.save_file_browser("PDF (*.pdf);;Text (*.txt)")
        self.letter = outputs.PathRow(grid, "Transmittal letter", letters, base)
        designs = outputs.open_file_browser(f"Designs (*{SUFFIX})")
        self.since = outputs.PathRow(grid, "Mark changes since", designs, base)
        self.pdf.wanted.setChecked(True)
        if compared := baseline_of(session).path:
            self.since.choose(compared)
        if design.staging:
            shown = phase_title(shown_phase(design))
            said = f"This set is of {shown}. For another, choose it over the plan first."
            self.body.addWidget(plain_label(said))
        self.body.addWidget(self.tabs, 1)
        self.body.addLayout(grid)
        keep = push_button("&Keep Choices", self.keep_choices)
        keep.setToolTip("Remember them in the design, for preview and printing too, and close.")
        self.buttons.addButton(keep, QDialogButtonBox.ButtonRole.ResetRole)
        self.contents.stage.currentIndexChanged.connect(self.propose_paths)
        self.numbers.listing_wanted.connect(self.list_sheets)
        self.tabs.currentChanged.connect(self._tab_changed)
        self.revision = ""
        self.propose_paths()
        self.resize(760, 640)

    def choices(self) -> SheetSet:
        """Return the set's choices as the pages have them, or raise InputError."""
        choices = self.session.committed.sheet_set
        for page in self._pages:
            choices = page.applied_to(choices)
        scope_of(self.session.committed, choices)
        check_numbers(choices.numbers)
        return choices

    def propose_paths(self) -> None:
        """Offer default paths for the PDF, the DXF folder and the transmittal."""
        named = self.session.path or folder_of(self.session) / f"untitled{SUFFIX}"
        phase = shown_phase(self.session.committed)
        pdf = default_pdf(named, STAGES[self.contents.stage.currentIndex()], self.revision, phase)
        self.pdf.propose(pdf)
        self.dxf.propose(pdf.with_name(f"{pdf.stem}-dxf"))
        self.letter.propose(default_transmittal(named, pdf, self.revision, phase))

    def keep_choices(self) -> None:
        """Store the choices in the design, and close without exporting."""
        self.ok_button.setFocus()
        try:
            design = replace(self.session.committed, sheet_set=self.choices())
        except InputError as error:
            self.notice.say(error.problems)
        else:
            self.session.apply(ExportDialog.step_name, design)
            self.reject()

    def list_sheets(self) -> None:
        """Draw the set, to fill the Sheets and DXF Layers pages."""
        design, latest = self.session.committed, self.session.analysis
        try:
            choices = self.choices()
        except InputError as error:
            self.notice.say(error.problems)
            return
        self.notice.say()
        whole = replace(choices, omitted=(), numbers={}, layer_names={})
        if whole == self._listed:
            return

        def work(progress: Progress) -> DrawingSet:
            return build_set(analysis_of(design, latest), whole, progress=progress)

        if drawing_set := run_long_work(self, "Listing the sheets", work):
            self._listed = whole
            self.numbers.show_set(drawing_set, choices)
            self.layers.offer(drawing_set.layer_names)

    def set_maker(self) -> SetMaker:
        """Return the function that draws the set. The Issue dialog overrides this."""

        def draw(
            new: Analysis, choices: SheetSet, old: Analysis | None, report: Progress
        ) -> PreparedSet:
            drawing_set = build_set(new, choices, since=old, progress=report)
            design = replace(new.design, sheet_set=choices)
            return PreparedSet(design, drawing_set, lambda: transmittal_for(drawing_set))

        return draw

    def files_as_read(self) -> dict[Path, str]:
        """Return the fingerprints of the files that must not change before the set is written."""
        return {}

    def commit(self) -> bool:
        design, as_read = self.session.committed, self.files_as_read()
        choices, draw = self.choices(), self.set_maker()
        pdf, dxf, letter, since = (r.path for r in (self.pdf, self.dxf, self.letter, self.since))
        if not (pdf or dxf):
            raise InputError("Choose a PDF, a DXF folder, or both.")
        check_targets([pdf, letter], dxf, [self.session.path, since])
        if not self._confirm_replace(pdf, letter, dxf):
            return False

        def work(progress: Progress) -> tuple[PreparedSet, list[str]]:
            old = analyze(at_phase_of(load(since), design)) if since else None
            drawn = draw(analyze(design), choices, old, progress)
            files = {letter: drawn.letter().file_bytes(letter)} if letter else {}
            files |= set_files(drawn.drawing_set, pdf=pdf, dxf=dxf, progress=progress)
            kept = write_outputs(files, as_read)
            return drawn, [*set_warnings(drawn.drawing_set, dxf, files), *kept]

        if done := run_long_work(self, self.windowTitle(), work):
            drawn, warnings = done
            wrote = f"Wrote {len(drawn.drawing_set.pages)} sheets to {pdf or dxf}."
            self.session.apply(self.step_name, drawn.design)
            self.session.message.emit(" ".join([wrote, *set_status(drawn.drawing_set), *warnings]))
            if warnings:
                tell(self.parentWidget(), "\n\n".join([wrote, *warnings]))
        return done is not None

    def _confirm_replace(self, pdf: Path | None, letter: Path | None, dxf: Path | None) -> bool:
        there: list[str] = []
        with suppress(OSError):  # the writer says what is wrong with such a path
            there += [str(path) for path in (pdf, letter) if path and path.exists()]
            if dxf and any(dxf.glob("*.dxf")):
                there.append(f"Sheets of the same numbers in {dxf}")
        question = "\n".join(["Replace what is there already?", "", *there])
        return not there or ask(self, question, ["Replace", "Cancel"]) == "Replace"

    def _tab_changed(self) -> None:
        if self.tabs.currentWidget() in (self.numbers, self.layers):
            self.list_sheets()

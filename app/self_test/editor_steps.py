r"""The steps, in order. They draw this, on the Caltrain standard, with No. 20 crossovers:

MT1 ---rear>------approach>------home>--\------/--<-----
MT2 --------------------------------->---\----/---<-----
    10,000 ft     20,000 ft      CP Oak at 30,000 ft
"""

from collections.abc import Callable
from pathlib import Path

from app.recovery import abandoned_copies
from app.self_test.interrupted_save import DIED, last_edit, recovery_folder, run_dying_copy
from app.self_test.window_driver import WindowDriver
from app.window import MainWindow
from model.design import Signal
from model.standards.library import built_in, built_in_keys
from model.storage.file import load
from widgets.icons import icon
from widgets.manual import manual_folder
from widgets.start_page import list_examples


class Failed(Exception):
    pass


def expect(found: object, wanted: object, what: str) -> None:
    """Raise Failed unless what was found is what was wanted."""
    if found != wanted:
        raise Failed(f"{what}: expected {wanted!r:.300}, found {found!r:.300}")


class Steps:
    """The steps of the self-test. Each builds on the one before, and raises Failed if it fails."""

    def __init__(self, window: MainWindow, folder: Path) -> None:
        self._window, self._session, self._driver = window, window.session, WindowDriver(window)
        self._folder = folder
        self._file = folder / "oak.wayside"

    def in_order(self) -> dict[str, Callable[[], None]]:
        """Return each step by its title, in the order in which they must run."""
        return {
            "Draw a control point": self._draw,
            "Chart it": self._chart,
            "Drag a signal, and the chart follows": self._drag,
            "Undo to the start, and redo": self._undo,
            "Save and reload": self._save,
            "Survive an interrupted save": self._interrupt,
            "Write a PDF and DXF files": self._export,
            "Write the design basis report": self._report,
            "Find the panels, standards, examples and manual": self._find_parts,
        }

    def _draw(self) -> None:
        driver = self._driver
        driver.press("Ctrl+N")
        self._empty = driver.analysis().design
        driver.look_at(-2000, 62_000)
        driver.press("T")
        for offset_ft in (0, 15):
            driver.click(0, offset_ft)
            driver.enter("@60000")
        driver.press("Shift+X")
        driver.click(30_000, 0)
        driver.enter("Oak")
        driver.press("S")
        for feet in (10_000, 20_000):
            driver.click(feet, 0)
        driver.press("Esc")
        design = self._session.design
        drawn = (design.tracks, design.turnouts, design.signals, design.houses)
        expect([len(kind) for kind in drawn], [2, 2, 6, 1], "tracks, turnouts, signals, houses")
        expect([plant.name for plant in design.control_points], ["Oak"], "control points")
        on_main = [signal for signal in design.signals if signal.track == design.tracks[0].id]
        self._rear, self._approach, self._home, _ = sorted(on_main, key=lambda s: s.position)

    def _shows(self, signal: Signal, next_aspect: str, speed: str = "Normal") -> set[str]:
        """Return the aspects that the signal shows at that speed, with that aspect ahead."""
        return {
            line.aspect.name
            for line in self._driver.analysis().chart.of(signal.id)
            if line.route and line.route.speed == speed
            if line.next_aspect and line.next_aspect.name == next_aspect
        }

    def _chart(self) -> None:
        for signal, speed, next_aspect, aspect in (
            (self._home, "Normal", "Clear", "Clear"),
            (self._home, "Limited", "Clear", "Limited Clear"),
            (self._approach, "Normal", "Limited Clear", "Approach Limited"),
            (self._approach, "Normal", "Stop", "Approach"),
            (self._rear, "Normal", "Approach", "Advance Approach"),
        ):
            what = f"{signal.name} at {speed} speed to {next_aspect}"
            expect(self._shows(signal, next_aspect, speed), {aspect}, what)
        errors = [f.message for f in self._driver.analysis().findings if f.severity == "error"]
        expect(errors, [], "errors")

    def _drag(self) -> None:
        """Drag a signal to 1,500 ft from the next, and check that the one in the rear repeats."""
        self._driver.begin_drag(self._approach.id)
        for by_ft in (4000, 8450):
            self._driver.drag(by_ft)
        expect(self._shows(self._rear, "Approach"), {"Approach"}, "during the drag")
        self._driver.end_drag()
        expect(self._shows(self._rear, "Approach"), {"Approach"}, "after the drag")
        self._driver.press("Ctrl+Z")
        expect(self._shows(self._rear, "Approach"), {"Advance Approach"}, "after Undo")
        self._driver.press("Ctrl+Y")

    def _undo(self) -> None:
        drawn, steps = self._session.design, 6
        self._driver.press(*["Ctrl+Z"] * steps)
        expect(self._session.design, self._empty, "the design after undoing everything")
        self._driver.press(*["Ctrl+Y"] * steps)
        expect(self._session.design, drawn, "the design after redoing everything")

    def _save(self) -> None:
        drawn = self._session.design
        self._window.document.save(self._file)
        self._driver.press("Ctrl+W")
        expect(self._window.document.is_open, False, "open after Close")
        self._window.files.open(self._file)
        expect(self._session.design, drawn, "the design read back")

    def _interrupt(self) -> None:
        saved = self._session.design
        expect(run_dying_copy(self._file), DIED, "the exit status of the interrupted editor")
        expect(load(self._file), saved, "the file")
        copies = [copy.design for copy in abandoned_copies(recovery_folder(self._file))]
        expect(copies, [last_edit(saved)], "the recovery copies")

    def _export(self) -> None:
        from ezdxf.filemanagement import readfile
        from pypdf import PdfReader

        from export.sets.build import build_set
        from export.sets.write import write_set

        drawings = build_set(self._driver.analysis())
        pdf, dxf = self._folder / "oak.pdf", self._folder / "dxf"
        write_set(drawings, pdf=pdf, dxf=dxf)
        pages = [page.extract_text().upper() for page in PdfReader(pdf).pages]
        expect(len(pages), len(drawings.pages), "pages in the PDF")
        expect(any("OAK" in page for page in pages), True, "the control point named in the PDF")
        sheets = [readfile(path) for path in dxf.glob("*.dxf")]
        expect(len(sheets) >= len(pages), True, "a DXF file for each sheet")
        expect([e.message for sheet in sheets for e in sheet.audit().errors], [], "DXF errors")

    def _report(self) -> None:
        import docx

        from export.report.write import write_report

        write_report(self._session.design, path := self._folder / "oak.docx")
        report = docx.Document(str(path))
        cells = [cell.text for table in report.tables for cell in table.column_cells(0)]
        expect("Oak" in cells, True, "the control point named in the report")
        expect(len(report.inline_shapes) > 0, True, "a picture in the report")

    def _find_parts(self) -> None:
        """Check that the files which packaging most easily leaves out are there."""
        from model.examples import load_example

        for dock in self._window.workspace.docks.values():
            dock.bring_up()
        expect([built_in(key).key for key in built_in_keys()], built_in_keys(), "standards")
        examples = {name: load_example(name) for name, _, _ in list_examples()}
        expect("peninsula" in examples, True, "the Peninsula among the examples")
        expect(icon("signal").pixmap(24).isNull(), False, "icons missing")
        expect((manual_folder() / "editor.md").is_file(), True, "the manual")
        expect(self._window.grab().isNull(), False, "the window blank")

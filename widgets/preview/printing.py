"""Prints pages of the drawing set."""

import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QFileDialog, QWidget

from export.drawing.page import Page
from export.drawing.sheet import PAPER
from model.errors import InputError
from model.storage.atomic import write_bytes
from model.storage.file import refuse_design_as_output
from widgets.long_work import Progress, run_long_work
from widgets.messages import ask, tell
from widgets.painting import paint_sheet

# On these systems Qt's print dialog does not open at all when no printer is installed.
_DIALOG_NEEDS_A_PRINTER = sys.platform in ("win32", "darwin")
_TITLE = "Wayside drawings"


def new_printer(pages: Sequence[Page]) -> QPrinter:
    """Return a printer set up for the paper of these pages."""
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(_TITLE)
    inches = QSizeF(PAPER.height, PAPER.width) * pages[0].zoom
    printer.setPageSize(QPageSize(inches, QPageSize.Unit.Inch))
    printer.setPageOrientation(QPageLayout.Orientation.Landscape)
    printer.setPageMargins(QMarginsF())
    return printer


def ask_and_print(parent: QWidget, pages: Sequence[Page], current: int | None = None) -> None:
    """Ask for a printer and a range of pages, and print them. With no printer, offer a PDF."""
    printer = new_printer(pages)
    if _DIALOG_NEEDS_A_PRINTER and printer.outputFormat() != QPrinter.OutputFormat.NativeFormat:
        _offer_pdf(parent, pages)
        return
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, len(pages))
    dialog.setOption(QPrintDialog.PrintDialogOption.PrintCurrentPage, current is not None)
    accepted = dialog.exec()
    dialog.deleteLater()
    if accepted:
        chosen = chosen_pages(printer, pages, current or 0)
        run_long_work(parent, "Printing", lambda progress: print_pages(printer, chosen, progress))


def _offer_pdf(parent: QWidget, pages: Sequence[Page]) -> None:
    """Ask for a file, and write the pages to it as Export does. Qt's own PDF is far larger."""
    question = "No printer is installed. The sheets can be printed to a PDF file instead."
    if ask(parent, question, ["Print to PDF…", "Cancel"]) == "Cancel":
        return
    name, _ = QFileDialog.getSaveFileName(parent, "Print to PDF", "drawings.pdf", "PDF (*.pdf)")

    def write(progress: Progress) -> list[str]:
        from export.sets.write import write_outputs
        from export.writers.pdf import pdf_bytes

        refuse_design_as_output(Path(name))
        return write_outputs({Path(name): pdf_bytes(pages, _TITLE, progress)})

    if name and (warnings := run_long_work(parent, "Printing", write)):
        tell(parent, "\n".join(warnings))


def chosen_pages(printer: QPrinter, pages: Sequence[Page], current: int = 0) -> list[Page]:
    """Return the pages in order, with any copies that the printer cannot make itself."""
    chosen = list(pages)
    if printer.printRange() == QPrinter.PrintRange.CurrentPage:
        chosen = [pages[current]]
    elif not (ranges := printer.pageRanges()).isEmpty():
        chosen = [page for number, page in enumerate(pages, 1) if ranges.contains(number)]
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        chosen.reverse()
    copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
    if printer.collateCopies():
        return chosen * copies
    return [page for page in chosen for _ in range(copies)]


def print_pages(printer: QPrinter, pages: Sequence[Page], progress: Progress) -> None:
    """Print the pages. A file is written whole or not at all, which Qt does not ensure."""
    if not pages:
        raise InputError("No sheet is in that range of pages. Choose another range.")
    if not (name := printer.outputFileName()):
        _paint_pages(printer, pages, progress)
        return
    refuse_design_as_output(Path(name))
    with TemporaryDirectory() as folder:
        draft = Path(folder, "sheets.pdf")
        printer.setOutputFileName(str(draft))
        _paint_pages(printer, pages, progress)
        printed = draft.read_bytes()
    if not printed.rstrip().endswith(b"%%EOF"):  # Qt reports no failure on the last sheet
        raise InputError(f"{draft.parent.parent} is full. Make room there, and print again.")
    write_bytes(Path(name), printed)


def _paint_pages(printer: QPrinter, pages: Sequence[Page], progress: Progress) -> None:
    """Paint to scale on the sheet's own paper, and otherwise fitted to what can be printed."""
    layout = printer.pageLayout()
    paper = layout.fullRect(QPageLayout.Unit.Inch)
    zoom = pages[0].zoom
    misfit_in = abs(paper.width() - PAPER.width * zoom) + abs(paper.height() - PAPER.height * zoom)
    printer.setFullPage(misfit_in < 0.1)
    painter = QPainter()
    if not painter.begin(printer):
        target = printer.outputFileName() or printer.printerName() or "The printer"
        raise InputError(f"{target} does not take the job. Check it, or choose another.")
    try:
        for index, page in enumerate(pages):
            progress(index, len(pages), f"{page.number}  {page.title}")
            if index and not printer.newPage():
                raise InputError(f"The printer stopped before sheet {page.number}.")
            paint_sheet(painter, page.items, QRectF(0, 0, printer.width(), printer.height()))
    except BaseException:
        printer.abort()
        raise
    finally:
        painter.end()

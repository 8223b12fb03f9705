import pypdfium2
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPageRanges
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QFileDialog, QWidget

from export.drawing.page import Page, PageLink
from export.drawing.primitives import Layer, Polyline, Text
from export.drawing.sheet import Box
from model.errors import InputError
from widgets.long_work import Cancelled, Progress
from widgets.preview import printing
from widgets.preview.preview_dialog import PreviewDialog
from widgets.preview.printing import chosen_pages, new_printer, print_pages

LAYER = Layer("TEST")
SQUARE = Polyline(LAYER, ((2, 2), (6, 2), (6, 6), (2, 6)), closed=True, fill=(0, 0, 0))
PAGES = [
    Page(
        key=f"plan-{number}",
        kind="plan",
        number=f"S-{number}",
        title="Plan",
        items=[Text(LAYER, f"SHEET{number}", (9, 9), 0.3), SQUARE],
        links=[PageLink(Box(8, 5, 9, 6), "plan-4")],
    )
    for number in range(1, 6)
]


def print_to(path, pages, progress=None):
    printer = new_printer(PAGES)
    printer.setOutputFileName(str(path))
    printer.setPageRanges(QPageRanges.fromString(pages))
    print_pages(printer, chosen_pages(printer, PAGES), progress or Progress())
    return pypdfium2.PdfDocument(path)


def test_a_page_range_prints_those_sheets_to_scale(qtbot, tmp_path):
    printed = print_to(tmp_path / "out.pdf", "2-3,5")
    texts = ["".join(page.get_textpage().get_text_range().split()) for page in printed]
    assert texts == ["SHEET2", "SHEET3", "SHEET5"]
    assert printed[0].get_size() == (17 * 72, 11 * 72)
    row = printed[0].render(scale=1).to_numpy()[7 * 72, :, 0]
    inked = (row < 128).nonzero()[0]
    assert (inked[0], inked[-1]) == pytest.approx((2 * 72, 6 * 72), abs=1.5)


def test_a_range_beyond_the_set_and_an_unwritable_file_say_so(qtbot, tmp_path):
    with pytest.raises(InputError, match="No sheet"):
        print_to(tmp_path / "out.pdf", "8-9")
    (tmp_path / "a file").touch()
    with pytest.raises(InputError, match=r"out\.pdf: cannot be written"):
        print_to(tmp_path / "a file" / "out.pdf", "1")


def test_cancelling_leaves_the_earlier_file_and_no_part_of_a_set(qtbot, tmp_path):
    def cancel_at_the_third(done, total, text):
        if done == 2:
            raise Cancelled

    (path := tmp_path / "out.pdf").write_bytes(b"last week's")
    with pytest.raises(Cancelled):
        print_to(path, "1-5", cancel_at_the_third)
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"last week's")


def test_the_preview_zooms_about_the_cursor_and_follows_links(qtbot):
    qtbot.addWidget(dialog := PreviewDialog(PAGES))
    dialog.show()
    view = dialog.view
    whole, middle = view.paper.width(), view.paper.center()
    view.zoom(2, middle)
    assert view.paper.width() == pytest.approx(2 * whole)
    assert view.paper.center() == QPointF(middle)
    qtbot.mouseClick(view, Qt.MouseButton.LeftButton, pos=middle.toPoint())
    assert view.page is PAGES[3]
    view.zoom(0.1)
    assert view.paper.width() == whole


def test_with_no_printer_on_windows_the_sheets_go_to_a_pdf(qtbot, tmp_path, monkeypatch):
    (printer := new_printer(PAGES)).setOutputFormat(QPrinter.OutputFormat.PdfFormat)
    monkeypatch.setattr(printing, "new_printer", lambda pages: printer)
    monkeypatch.setattr(printing, "_DIALOG_NEEDS_A_PRINTER", True)
    monkeypatch.setattr(printing, "ask", lambda parent, question, answers: answers[0])
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "a.pdf"), ""))
    qtbot.addWidget(parent := QWidget())
    printing.ask_and_print(parent, PAGES)
    printed = pypdfium2.PdfDocument((tmp_path / "a.pdf").read_bytes())
    texts = [page.get_textpage().get_text_bounded() for page in printed]
    assert texts == [f"SHEET{number}" for number in range(1, 6)]

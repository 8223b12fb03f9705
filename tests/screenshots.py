"""Remakes the pictures in docs/images. In a checkout: `python -m tests.screenshots`."""

import os
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.preferences import Preferences
from app.window import MainWindow
from export.drawing.sheet import PAPER
from export.sets.build import build_set
from tests.app.guides import GuideReader
from tests.app.phases_tutorial import PhasesReader
from tests.app.tutorial import Reader
from widgets.painting import paint_sheet
from widgets.review.baseline import baseline_of

IMAGES = Path(__file__).parents[1] / "docs" / "images"
SHEET_PX_PER_INCH = 110


def save(image, name):
    """In 256 colors: the commonest exactly, and a spread of the rest, which keeps the lamps."""
    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    picture = Image.frombytes("RGBX", image.size().toTuple(), bytes(image.constBits()))
    pixels = np.frombuffer(image.constBits(), np.uint32)
    codes, places, counts = np.unique(pixels, return_inverse=True, return_counts=True)
    colors = codes.view(np.uint8).reshape(-1, 4)[:, :3].astype(int)
    spread = picture.convert("RGB").quantize(192, Image.Quantize.MAXCOVERAGE).getpalette()
    palette = np.vstack([colors[np.argsort(-counts)[:64]], np.reshape(spread, (-1, 3))])
    nearest = ((colors[:, None] - palette) ** 2).sum(axis=2).argmin(axis=1).astype(np.uint8)
    reduced = Image.frombytes("P", picture.size, nearest[places].tobytes())
    reduced.putpalette(palette.astype(np.uint8).tobytes())
    reduced.save(IMAGES / f"{name}.png", optimize=True)


def save_window(reader, name):
    reader.analysis()
    reader.session.message.emit("")  # the last may name a temporary folder
    QTest.qWait(700)
    save(reader.window.grab().toImage(), name)


def save_sheet(page, name):
    size = (round(inches * SHEET_PX_PER_INCH) for inches in (PAPER.width, PAPER.height))
    image = QImage(*size, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        paint_sheet(painter, page.items, QRectF(image.rect()))
    save(image, name)


def page_at(pages, kind, position):
    def covers(region):
        return region.span and region.span[0] <= position <= region.span[1]

    return next(page for page in pages if page.kind == kind and any(map(covers, page.regions)))


def tutorial(reader):
    reader.window.resize(1280, 860)
    reader.lay_track()
    reader.signal_it()
    save_window(reader, "tutorial-line")
    reader.read_the_chart()
    save_window(reader, "tutorial-chart")
    reader.issue()
    reader.move_a_signal()
    save_window(reader, "tutorial-moved")
    reader.comment()
    reader.export()
    pages = build_set(reader.analysis(), since=baseline_of(reader.session).comparison.old).pages
    save_sheet(page_at(pages, "plan", reader.signal("30-1").position), "tutorial-plan")
    save_sheet(next(page for page in pages if page.kind == "aspects"), "tutorial-aspects")


def phases(reader):
    reader.window.document.close()  # or a new design would open in another window
    reader = PhasesReader(reader.window, reader.folder)
    reader.draw_the_existing_railroad()
    reader.add_the_crossover()
    reader.respace()
    reader.pick_phase("Phase 1")
    reader.look_at(15_500, 23_000)
    save_window(reader, "phases-editor")
    reader.export_the_job()
    reader.press("Ctrl+S")
    pages = build_set(reader.analysis()).pages
    save_sheet(next(page for page in pages if page.kind == "staging"), "phases-staging")


def guides(reader):
    def pose(widget, name):
        if widget is reader.window:
            save_window(reader, name)
        else:
            widget.resize(900, 460)
            QTest.qWait(300)
            save(widget.grab().toImage(), name)

    reader.window.document.close()
    reader = GuideReader(reader.window, reader.folder, pose)
    reader.import_the_chart()
    reader.add_control_points()
    reader.answer_the_checker()
    reader.write_a_standard()


def peninsula(reader):
    reader.window.document.close()
    reader.window.resize(1600, 1000)
    reader.window.files.open_example("peninsula")
    reader.window.workspace.reset_layout()
    reader.find("4S Ralston")
    reader.click_line("4S Ralston", "Limited Clear")
    save_window(reader, "window")
    pages = build_set(reader.analysis()).pages
    save_sheet(page_at(pages, "plan", reader.signal("4S Geneva").position), "sheet")


def main():
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QApplication([])
    with tempfile.TemporaryDirectory() as name:
        window = MainWindow(Preferences(Path(name) / "home"))
        window.choose_theme("light")
        window.show()
        window.activateWindow()
        QTest.qWaitForWindowActive(window)
        for take_pictures in (tutorial, phases, guides, peninsula):
            take_pictures(Reader(window, Path(name)))
        window.close()
    application.quit()


if __name__ == "__main__":
    main()

"""The steps of the guides that build the Mesa line. tests/screenshots.py uses them too."""

import re
import shlex
import shutil
from contextlib import chdir
from unittest.mock import patch

from click.testing import CliRunner
from pypdf import PdfReader
from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QPushButton

from app.cli.group import wayside
from app.self_test.window_driver import wait_for
from tests.app.tutorial import LEFT, Reader
from tests.export.markup.marks import around, mark
from widgets.canvas.band_kinds import BAND_KINDS
from widgets.canvas.band_rows import cells_of
from widgets.dialogs.settings.consequences import ConsequencesDialog
from widgets.manual import manual_folder


def page_of(name):
    return (manual_folder() / name).read_text(encoding="utf-8")


def blocks_of(name):
    return re.findall(r"(?ms)^```\w*\n(.*?)^```", page_of(name))


class GuideReader(Reader):
    """Takes its files and commands from the pages. It calls `pose` where a page has a picture."""

    def __init__(self, window, folder, pose=lambda widget, name: None):
        super().__init__(window, folder)
        self.pose = pose

    def run(self, block):
        """Run a block of commands, each of which must succeed, and return what they print."""
        printed = ""
        for line in block.splitlines():
            with chdir(self.folder):
                result = CliRunner().invoke(wayside, shlex.split(line)[1:])
            assert result.exit_code == 0, (line, result.output, result.exception)
            printed += result.output
        return printed

    def import_the_chart(self):
        def fill_in(dialog):
            dialog.open_paths(files)
            self.pose(dialog, "track-chart")
            QTest.mouseClick(dialog.import_button, LEFT)

        files = [self.folder / f"{name}.csv" for name in ("speeds", "grades", "curves")]
        for file, rows in zip(files, blocks_of("track-chart.md"), strict=False):
            file.write_text(rows)
        self.choose("New from Tables", fill_in)
        self.choose("Save", lambda _: self._name_file("mesa"))

    def add_control_points(self):
        self.canvas.setFocus()
        self.press("Shift+S")
        self.type("12 0R", "15 15R", "Mesa")
        speeds = cells_of(self.canvas.index, self.canvas.viewport, BAND_KINDS[0])
        siding = next(cell for cell in speeds if cell.row.track)
        QTest.mouseDClick(self.canvas.parent().bands, LEFT, pos=siding.box.center().toPoint())
        self.type("50/40")
        for key, *values in (
            ("X", "13.5 0R", "13.6 15R"),
            ("C", "13.48", "13.6", "Center"),
            ("H", "13.54 40R"),
            ("F", "10 0R", "20 0R"),
        ):
            self.press(key)
            self.type(*values)
        self.press("Esc", "Esc")
        self.find("Center")
        self.press("W")
        locking = self.show_panel("Locking", "locking")
        route = locking.table.visualItemRect(locking.table.item(1, 1)).center()
        QTest.mouseClick(locking.table.viewport(), LEFT, pos=route)
        locking.time_locking.setFocus()
        QTest.mouseClick(locking.time_locking.lineEdit(), LEFT)
        self.type("360")
        self.press("Ctrl+S")
        self.pose(self.window, "control-point")

    def answer_the_checker(self):
        issue, read_back, reply, approve = blocks_of("answer-a-checker.md")
        self.run(issue)
        shutil.copy(self.folder / "mesa.wayside", self.folder / "rev0.wayside")
        self.put_note_on("161-1", "Fit spread lenses for the curve.")
        self.run(read_back)
        self.reopen()
        listing = self.show_panel("Comments", "comment").listing
        comment = listing.visualItemRect(listing.topLevelItem(0)).center()
        QTest.mouseClick(listing.viewport(), LEFT, pos=comment)
        inspector = self.show_panel("Inspector", "inspector")
        wait_for(lambda: inspector.form, "The inspector")
        QTest.keyClick(inspector.form.editors["spread_lens"], " ")
        self.press("Ctrl+S")
        self.pose(self.window, "checker")
        self.run(reply + approve)

    def write_a_standard(self):
        def choose_file(dialog):
            buttons = dialog.findChildren(QPushButton)
            with patch.object(QFileDialog, "getOpenFileName", return_value=(str(file), "")):
                next(each for each in buttons if each.text().startswith("From a File")).click()
            apply_when_asked()
            dialog.ok_button.click()

        def apply_when_asked():
            if isinstance(dialog := QApplication.activeModalWidget(), ConsequencesDialog):
                self.pose(dialog, "standard")
                dialog.ok_button.click()
            else:
                QTimer.singleShot(10, self.window, apply_when_asked)

        copy, names, table, check = blocks_of("write-a-standard.md")
        self.run(copy)
        file = self.folder / "ours.toml"
        rest = file.read_text(encoding="utf-8").split("\n", 2)[2]
        end = rest.index("\n\n", rest.index('train = "freight"'))
        file.write_text(f"{names}{rest[:end]}\n{table}{rest[end:]}", encoding="utf-8")
        self.run(check)
        self.reopen()
        self.choose("Change Standard", choose_file)

    def reopen(self):
        self.window.document.close()
        assert self.window.files.open(self.folder / "mesa.wayside")
        self.analysis()

    def show_panel(self, title, key):
        self.analysis()
        self.chosen.append(title)
        self.window.menus.commands[title].trigger()
        QApplication.processEvents()
        return self.window.workspace.docks[key].panel

    def put_note_on(self, label, words):
        """Mark the label on the first plan that has it, as a PDF reader would."""
        places = []

        def note_place(text, page_matrix, text_matrix, *_):
            if text.strip() == label:
                a, b, c, d, e, f = page_matrix
                x, y = text_matrix[4:]
                places.append((a * x + c * y + e, b * x + d * y + f))

        for index, page in enumerate(PdfReader(self.folder / "check.pdf").pages):
            places.clear()
            if "SIGNAL LAYOUT" in page.extract_text(visitor_text=note_place) and places:
                x, y = places[0]
                note = {"Subtype": "/Text", "T": "KL", "Contents": words}
                mark(self.folder / "check.pdf", index, note | {"Rect": around(x + 10, y + 3, 4)})
                return
        raise LookupError(f"No plan shows {label}")

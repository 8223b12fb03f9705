"""The steps of docs/tutorial.md, with the mouse and keys. tests/screenshots.py uses them too."""

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.self_test.window_driver import WindowDriver, wait_for
from export.sets.title_block import stage_text
from widgets.canvas.band_kinds import BAND_KINDS

LEFT = Qt.MouseButton.LeftButton


def _activate(window):
    """As a window manager would."""
    window.activateWindow()
    wait_for(lambda: QApplication.activeWindow() is window, "The keyboard")


class Reader(WindowDriver):
    """Does what the page says, and notes what was typed and chosen."""

    def __init__(self, window, folder):
        super().__init__(window)
        self.session, self.folder = window.session, folder
        self.typed, self.chosen = [], []

    def lay_track(self):
        self.press("Ctrl+N")
        self.choose("Design Settings", self._fill_title_block)
        self.press("T")
        self.type("0 0R", "8", "0 15R", "8")
        self.press("Esc", "Home")
        bands = self.window.workspace.view.bands
        for band, value in zip(BAND_KINDS, ("79/50", "0"), strict=False):
            middle = QPoint(bands.width() // 2, round(band.top + band.height / 2))
            QTest.mouseDClick(bands, LEFT, pos=middle)
            self.type(value)

    def signal_it(self):
        self.press("Shift+X")
        self.type("4 0R", "Palm")
        self.press("F")
        self.type("0 0R", "8 15R")
        self.press("Esc", "Esc")

    def read_the_chart(self):
        self.find("30-1")
        self.click_line("30-1", "Approach Limited")

    def issue(self):
        self.press("Esc")
        self.choose("Save", lambda _: self._name_file("palm"))
        self.choose("Issue or Reissue", lambda dialog: self._write_set(dialog, "35"))
        self.press("Ctrl+S")
        self.choose("Save As", lambda _: self._name_file("palm-b"))
        self.choose("Compare With", lambda _: self._name_file("palm.wayside"))

    def move_a_signal(self):
        self.find("30-1")
        self.type("3.1")
        self.find("20-1")
        self.click_line("20-1", "Approach Medium")

    def comment(self):
        def write(dialog):
            self._fill_in("Moved for sighting. Please check the braking.")
            self.press("Tab")
            self.enter("AB")

        self.find("30-1")
        self.choose("Comment on Selection", write)

    def export(self):
        self.choose("Export Drawings", lambda dialog: self._write_set(dialog, "65"))
        self.press("Ctrl+S")

    def signal(self, label):
        design = self.session.design
        return next(each for each in design.signals if design.label(each) == label)

    def lines(self, label):
        return self.analysis().chart.of(self.signal(label).id)

    def click_line(self, label, aspect):
        view = self.window.workspace.docks["chart"].panel.view
        line = next(each for each in self.lines(label) if each.aspect.name == aspect)
        assert view.rect_of(self.signal(label)), f"Finding {label} did not bring it into the chart"
        view.bring_into_sight(line)  # as the reader would scroll down to it
        QTest.mouseClick(view.viewport(), LEFT, pos=view.rect_of(line).center().toPoint())

    def type(self, *texts):
        for text in texts:
            self.typed.append(text)
            self.enter(text)

    def find(self, name):
        self.analysis()
        self.press("Ctrl+F")
        self.type(name)
        # Only offscreen does the list of matches take the keyboard from the window.
        QApplication.processEvents()
        _activate(self.window)
        self.canvas.setFocus()

    def choose(self, command, answer):
        """A menu command. `answer` is given the dialog that it opens, and must close it."""
        faults = []

        def when_open():
            dialog = QApplication.activeModalWidget()
            try:
                _activate(dialog)
                answer(dialog)
                assert not dialog.isVisible(), f"{dialog.windowTitle()} is still open"
            except Exception as fault:
                faults.append(fault)
                dialog.reject()

        self.chosen.append(command)
        QTimer.singleShot(0, when_open)
        self.window.menus.commands[command].trigger()
        if faults:
            raise faults[0]
        _activate(self.window)

    def _fill_in(self, text):
        self.typed.append(text)
        QTest.keyClicks(QApplication.focusWidget(), text)

    def _fill_title_block(self, dialog):
        self._fill_in("Example Railroad")
        self.press("Tab")
        self.type("Tutorial")

    def _name_file(self, name):
        self.typed.append(name)
        self.press("Ctrl+A")
        self.enter(str(self.folder / name))

    def _write_set(self, dialog, stage):
        dialog.contents.stage.setCurrentText(stage_text(stage))
        QTest.mouseClick(dialog.ok_button, LEFT)

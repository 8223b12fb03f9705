"""The steps of docs/phases.md, with the mouse and keys. tests/screenshots.py uses them too."""

from PySide6.QtTest import QTest

from tests.app.tutorial import LEFT, Reader


class PhasesReader(Reader):
    def draw_the_existing_railroad(self):
        self.lay_track()
        self.press("F")
        self.type("0 0R", "8 15R")
        self.press("Esc", "Esc")

    def add_phase(self, description):
        def add(dialog):
            QTest.mouseClick(dialog.commands["Add"], LEFT)
            self.type(description)

        self.choose("Phases", add)
        self.canvas.setFocus()

    def add_the_crossover(self):
        self.add_phase("Put CP Palm in service")
        self.press("Shift+X")
        self.type("4 0R", "Palm")
        self.press("Esc", "Esc")

    def respace(self):
        self.add_phase("Respace the approach signals")
        for name in ("36-1", "36-2"):
            self.find(name)
            self.type("3.3")
        self.press("Esc")

    def pick_phase(self, label):
        selector = self.window.workspace.view.phases
        QTest.mouseClick(selector, LEFT)
        row = next(n for n in range(selector.count()) if selector.itemText(n).startswith(label))
        listing = selector.view()
        listing.setCurrentIndex(selector.model().index(row, 0))
        QTest.keyClick(listing, "\r")
        self.window.activateWindow()
        self.canvas.setFocus()

    def export_the_job(self):
        self.pick_phase("Whole job")
        self.choose("Save", lambda _: self._name_file("job"))
        self.choose("Export Drawings", lambda dialog: self._write_set(dialog, "65"))

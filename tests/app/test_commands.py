import sys

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QApplication

from app.self_test.window_driver import WindowDriver
from model.review.waivers import waiver_state
from tests.widgets.dropping import drop_file
from widgets.long_work import ProgressDialog


@pytest.fixture
def on_dialog(qtbot):
    """Has `act(dialog)` called on each dialog that waits for the user."""
    timer = QTimer(interval=5)

    def watch(act):
        def look():
            dialog = QApplication.activeModalWidget()
            if dialog is not None and not isinstance(dialog, ProgressDialog):
                act(dialog)

        timer.timeout.connect(look)
        timer.start()

    yield watch
    timer.stop()


def test_every_command_that_asks_opens_and_can_be_cancelled(window, user, on_dialog, monkeypatch):
    print_dialog = "QPrintDialog"
    if sys.platform != "linux":  # the system's own dialog cannot be driven, so have no printer
        monkeypatch.setattr(QPrinter, "outputFormat", lambda _: QPrinter.OutputFormat.PdfFormat)
        print_dialog = "QMessageBox"
    opened, before = [], window.session.design
    on_dialog(lambda dialog: (opened.append(type(dialog).__name__), dialog.reject()))
    user.names, user.answers = [""] * 20, ["OK"]
    for action in window.menus.commands.values():
        if action.text().endswith("…"):
            action.trigger()
    assert {"ImportDialog", "ExportDialog", "DrawingDialog", print_dialog} <= set(opened)
    assert window.session.design is before


def test_a_finding_is_waived_from_its_panel(window, on_dialog):
    def fill_in(dialog):
        dialog.reason.setPlainText("Agreed with the railroad")
        dialog.initials.setText("JB")
        dialog.ok_button.click()
        dialog.reject()

    driver = WindowDriver(window)
    driver.press("F8")
    panel = window.workspace.docks["findings"].panel
    finding = panel.tree.current
    on_dialog(fill_in)
    panel.waive_button.click()
    assert waiver_state(driver.analysis().design, finding).status == "waived"
    assert finding not in panel.tree.findings
    assert "1 waived" in window.status.verdict.text()


def test_a_dropped_design_opens(open_window, design_file, qtbot):
    window = open_window()
    drop_file(window, design_file)
    qtbot.waitUntil(lambda: window.document.path == design_file)

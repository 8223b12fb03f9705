import re
import sys
import threading
from collections import Counter

import pytest
from PySide6.QtCore import QEvent, QObject, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence, QScreen
from PySide6.QtWidgets import QApplication, QDialog, QMenu, QMessageBox

from app.crash import CrashReporter, ReportDialog
from app.self_test.window_driver import WindowDriver
from model.errors import InputError
from model.storage.file import load
from tests.app.plain_line import plain_line
from widgets import theme


def show_every_panel(window):
    for dock in window.workspace.docks.values():
        dock.bring_up()


def test_dragging_a_signal_updates_the_chart_and_findings_and_can_be_undone(window, qtbot):
    driver, session = WindowDriver(window), window.session
    window.workspace.docks["findings"].bring_up()
    findings = window.workspace.docks["findings"].panel.tree

    def state():
        lines = driver.analysis().chart.of("A")
        shown = {x.aspect.name for x in lines if x.next_aspect and x.next_aspect.name == "Approach"}
        return shown, findings.findings

    before = state()
    assert before[0] == {"Advance Approach"}
    driver.look_at(5000, 35_000)
    driver.begin_drag("B")
    for by_ft in (3000, 9000):  # which leaves 1,000 ft to stop in
        driver.drag(by_ft)
    assert state()[0] == {"Approach"}
    qtbot.waitUntil(lambda: findings.findings != before[1])  # they wait for the mouse to rest
    during = state()
    assert session.undo_name is None
    driver.end_drag()
    assert state() == during
    assert window.menus.commands["Undo"].text() == "&Undo Move signal B"
    assert window.isWindowModified()
    driver.press("Ctrl+Z")
    assert state() == before
    assert not window.isWindowModified()


def test_no_two_commands_that_can_meet_share_a_key(window):
    show_every_panel(window)
    actions = [action for action in window.findChildren(QAction) if action.shortcuts()]
    anywhere = [a for a in actions if a.shortcutContext() == Qt.ShortcutContext.WindowShortcut]
    for area in (window.workspace.view, *window.workspace.docks.values()):
        live = {*anywhere, *(a for a in area.findChildren(QAction) if a.shortcuts())}
        keys = Counter(key.toString() for action in live for key in action.shortcuts())
        assert [key for key, count in keys.items() if count > 1] == []


def test_no_menu_has_one_letter_for_two_entries(window):
    clashes = []
    for menu in (window.menuBar(), *window.findChildren(QMenu)):
        entries = {}
        for action in menu.actions():
            entries.setdefault(QKeySequence.mnemonic(action.text()).toString(), []).append(action)
        clashes += [[a.text() for a in same] for key, same in entries.items() if key and same[1:]]
    assert clashes == []


def test_the_manual_lists_the_keys_that_the_window_has(window):
    from widgets.manual import manual_folder

    page = (manual_folder() / "editor.md").read_text(encoding="utf-8")
    listed = set(re.findall(r"(?:Ctrl\+|Shift\+)+\w+|\bF\d\b", page))
    bound = {key.toString() for a in window.findChildren(QAction) for key in a.shortcuts()}
    assert listed - bound == set()


def test_the_start_page_opens_an_example_and_then_lists_what_was_saved(
    open_window, user, tmp_path, qtbot
):
    window = open_window()
    assert not window.menus.commands["Save"].isEnabled()
    assert not any(dock.is_built for dock in window.workspace.docks.values())

    def click_first(choices):
        place = choices.visualItemRect(choices.item(0)).center()
        qtbot.mouseClick(choices.viewport(), Qt.MouseButton.LeftButton, pos=place)

    assert "reconstruction" in window.start_page.examples.item(0).text()
    click_first(window.start_page.examples)
    assert "reconstruction" in window.windowTitle()
    user.names = [tmp_path / "mine"]
    WindowDriver(window).press("Ctrl+S", "Ctrl+W")
    assert window.start_page.isVisible()
    click_first(window.start_page.recent)
    assert window.document.path.name == "mine.wayside"


def test_a_panel_behind_a_tab_is_not_built_and_later_is_hidden(window):
    docks = window.workspace.docks
    assert not docks["locking"].is_built
    docks["locking"].bring_up()
    assert docks["locking"].panel.isVisible()
    docks["table"].bring_up()
    QApplication.processEvents()
    assert not docks["locking"].panel.isVisible()


def test_panels_and_theme_are_remembered_and_the_layout_can_be_reset(window, open_window):
    left = Qt.DockWidgetArea.LeftDockWidgetArea
    window.workspace.addDockWidget(left, window.workspace.docks["findings"])
    window.workspace.docks["inspector"].close()
    window.menus.commands["Dark"].trigger()
    window.close()
    theme.apply("light")
    open_window().close()  # a visit to the start page alone changes nothing

    again = open_window()
    again.files.new()
    workspace = again.workspace
    assert theme.is_dark()
    theme.apply("light")
    assert workspace.dockWidgetArea(workspace.docks["findings"]) == left
    assert workspace.docks["inspector"].isHidden()
    again.menus.commands["Reset Layout"].trigger()
    assert workspace.dockWidgetArea(workspace.docks["findings"]) != left
    assert not workspace.docks["inspector"].isHidden()


def test_it_fits_a_small_laptop_with_every_panel_open(window):
    show_every_panel(window)
    QApplication.processEvents()
    assert window.minimumSizeHint().width() <= 1280
    assert window.minimumSizeHint().height() <= 660


def test_find_selects_and_gives_the_keys_back_to_the_canvas(window):
    driver = WindowDriver(window)
    driver.look_at(0, 2000)
    driver.press("Ctrl+F")
    driver.enter("signal c")
    assert window.session.selection == {"C"}
    assert driver.canvas.viewport.start < 30_000_00 < driver.canvas.viewport.end
    assert driver.canvas.hasFocus()


def test_quitting_can_be_cancelled(window, user):
    window.session.apply("Move", plain_line(21_000))
    user.answers = ["Cancel"]
    assert not window.close()
    assert WindowDriver(window).analysis().design == plain_line(21_000)


def test_about_asks_for_a_qualified_checker(window, monkeypatch):
    shown = []
    monkeypatch.setattr(QMessageBox, "about", lambda *arguments: shown.append(arguments[-1]))
    window.menus.commands["About Wayside"].trigger()
    assert "qualified signal checker" in shown[0]


@pytest.fixture
def reporter(window, preferences, monkeypatch):
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    CrashReporter(window, window.autosave.save_now, preferences.reports_folder).install()


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_exception_saves_a_copy_and_is_reported_once(
    window, reporter, preferences, user, qtbot
):
    window.session.apply("Move", plain_line(21_000))
    faulty = QAction(window, triggered=lambda: 1 / 0)
    faulty.trigger()
    faulty.trigger()
    qtbot.waitUntil(lambda: window.findChild(ReportDialog) is not None)
    dialog = window.findChild(ReportDialog)
    (copy,) = preferences.recovery_folder.glob("*.wayside")
    assert load(copy) == plain_line(21_000)
    assert str(copy) in dialog.summary.text()
    assert dialog.report.toPlainText().count("ZeroDivisionError") == 1
    assert "ZeroDivisionError" in next(preferences.reports_folder.iterdir()).read_text()

    sys.excepthook(InputError, InputError("No such track."), None)
    qtbot.waitUntil(lambda: any("No such track." in problem for problem in user.problems))


def test_a_fault_in_a_dialog_is_reported_over_it_and_a_repeat_is_not_silent(
    window, reporter, qtbot
):
    dialog = QDialog(window, modal=True)
    dialog.show()
    faulty = QAction(dialog, triggered=lambda: 1 / 0)
    faulty.trigger()
    qtbot.waitUntil(lambda: isinstance(QApplication.activeModalWidget(), ReportDialog))
    QApplication.activeModalWidget().reject()
    faulty.trigger()
    qtbot.waitUntil(lambda: "come again" in window.status.currentMessage())
    dialog.reject()


def test_a_letter_typed_in_an_open_menu_is_the_menu_s_and_not_a_tool_s(window, qtbot):
    tool = window.workspace.view.canvas.tool
    qtbot.keyClick(window.windowHandle(), Qt.Key.Key_V, Qt.KeyboardModifier.AltModifier)
    qtbot.keyClick(window.windowHandle(), Qt.Key.Key_T)
    assert QApplication.activePopupWidget().title() == "&Theme"
    qtbot.keyClick(window.windowHandle(), Qt.Key.Key_L)
    assert window.preferences.theme_choice == "light"
    assert window.workspace.view.canvas.tool is tool


def test_the_prompt_and_the_commands_follow_changes_made_off_the_canvas(window):
    session, driver = window.session, WindowDriver(window)
    for signal in "AB":
        session.select([signal])
        assert window.status.prompt.text().startswith(f"Selected signal {signal}.")
    assert not window.menus.commands["Remove Underlay"].isEnabled()
    session.set_highlight(driver.analysis().chart.of("A")[0])
    driver.press("F5")
    assert session.highlight is None
    driver.press("Ctrl+F")
    driver.enter("B")
    driver.press("Ctrl+W", "Ctrl+N")
    assert window.menus.find_box.text() == ""


def test_on_a_small_laptop_the_plan_has_half_the_height_and_every_panel_is_a_tab(window):
    docks, canvas = window.workspace.docks, window.workspace.view.canvas
    assert docks["chart"].panel.isVisible()
    for dock in docks.values():
        dock.bring_up()
        QApplication.processEvents()
        assert dock.panel.isVisible() and dock.height() > 550
        assert canvas.height() >= 768 / 2 and canvas.width() >= 1366 / 2, dock.windowTitle()


def test_f11_gives_the_plan_the_window_until_a_panel_is_wanted(window):
    workspace, driver = window.workspace, WindowDriver(window)

    def after(key):
        driver.press(key)
        QApplication.processEvents()
        return workspace.view.size()

    workspace.docks["locking"].close()
    usual = after("Esc")
    assert after("F11").width() == workspace.width() > usual.width()
    assert after("F11") == usual
    after("F11")
    assert after("Ctrl+1") == usual
    assert workspace.docks["locking"].isHidden()


@pytest.mark.parametrize(
    "command",
    ["Design Settings", "Braking", "Edit Standard", "Export Drawings", "Issue or Reissue"],
)
def test_a_dialog_fits_a_laptop_screen(window, monkeypatch, command):
    """1920 x 1080 at 150%, less a task bar."""
    room, sizes = QSize(1280, 672), []

    def look(dialog):
        dialog.show()
        sizes.append(dialog.size())
        dialog.hide()

    monkeypatch.setattr(QScreen, "availableSize", lambda _: room)
    monkeypatch.setattr(QDialog, "exec", look)
    window.menus.commands[command].trigger()
    (size,) = sizes
    assert size.width() <= room.width() and size.height() + 32 <= room.height()  # with its title


@pytest.mark.skipif(sys.platform == "darwin", reason="there a dialog holds every window")
@pytest.mark.parametrize(
    "command", ["Design Settings", "Import", "Export Drawings", "Place Signals"]
)
def test_the_manual_can_be_read_beside_a_dialog(window, command):
    window.menus.show_manual()
    (manual,) = [w for w in QApplication.topLevelWidgets() if w.isVisible() and w is not window]
    blocked = []

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.WindowBlocked:
                blocked.append(watched)
            return False

    watcher = Watcher()
    for each in (window, manual):
        each.installEventFilter(watcher)
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().reject())
    window.menus.commands[command].trigger()
    manual.close()
    assert set(blocked) == {window}

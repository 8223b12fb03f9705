"""A second window, the search of commands, and what a full-size screen shows."""

from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.self_test.window_driver import WindowDriver
from app.windows import open_windows
from tests.app.plain_line import plain_line
from tests.app.tutorial import Reader
from widgets.command_search import matching, menu_commands


def test_new_opens_a_second_window_and_quit_asks_in_each(window, user):
    window.session.apply("Move", plain_line(21_000))
    WindowDriver(window).press("Ctrl+N")
    second = open_windows[-1]
    assert second is not window and second.isVisible() and not second.session.design.tracks
    assert (window.session.design, user.questions) == (plain_line(21_000), [])
    second.menus.commands["New"].trigger()  # a blank design is no work to keep
    assert open_windows[-1] is second
    user.answers = ["Cancel"]
    second.menus.commands["Quit"].trigger()
    assert (second.isVisible(), window.isVisible()) == (False, True)


def test_open_makes_no_window_for_a_bad_file_or_one_that_is_open(window, user, design_file):
    bad, good = design_file.with_stem("bad"), design_file.with_stem("good")
    bad.write_text("not a design")
    good.write_bytes(design_file.read_bytes())
    before, user.names = list(open_windows), [bad, design_file, good]
    for _ in range(2):
        window.menus.commands["Open"].trigger()
    assert (open_windows, len(user.problems)) == (before, 1)
    window.menus.commands["Open"].trigger()
    assert (window.document.path, open_windows[-1].document.path) == (design_file, good)


def test_any_command_is_found_by_its_words_and_run(window):
    def answer():
        dialog = QApplication.activeModalWidget()
        QTest.keyClicks(dialog.query, "select all\r")
        dialog.isVisible() and dialog.reject()

    QTimer.singleShot(0, answer)
    WindowDriver(window).press("Ctrl+K")
    assert window.session.selection >= {"A", "B", "C"}
    commands = list(menu_commands(window.menuBar()))
    assert "fictional" in matching(commands, "example junction")[0].name
    assert matching(commands, "equations")[0].menu == "Design"
    assert "Undo" not in [command.name for command in commands]  # there is nothing to undo


def test_at_1920_find_moves_the_chart_and_nothing_is_cut_off(open_window, tmp_path):
    window = open_window()
    window.resize(1920, 1080)
    reader = Reader(window, tmp_path)
    reader.lay_track()
    reader.press("Shift+X")
    reader.type("4 0R", "Palm")
    reader.analysis()  # a reader is slow enough for the chart to settle on Palm
    reader.press("F")
    reader.type("0 0R", "8 15R")
    reader.press("Esc", "Esc")
    docks = window.workspace.docks
    chart, findings = docks["chart"].panel, docks["findings"].panel.tree
    for _ in range(2):  # the second time it is selected already
        reader.find("30-1")
        assert (
            chart.view.viewport()
            .rect()
            .contains(chart.view.rect_of(reader.signal("30-1")).toRect())
        )
        chart.view.horizontalScrollBar().setValue(chart.view.horizontalScrollBar().maximum())
    QApplication.processEvents()
    lamp_out = chart.details.lamp_out_page.tree
    assert lamp_out.topLevelItemCount() and lamp_out.horizontalScrollBar().maximum() == 0
    findings.choose(findings.findings[0])
    row = findings.visualItemRect(findings.currentItem())
    metrics = findings.fontMetrics()
    lines = row.height() // metrics.height()
    assert (
        lines * row.width() >= metrics.horizontalAdvance(findings.findings[0].message) > row.width()
    )

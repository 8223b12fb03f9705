import threading
import time

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QProgressBar

from model.checkpoints import checkpoint
from model.errors import InputError
from widgets import long_work
from widgets.long_work import Cancelled, run_long_work, run_reading


def test_the_work_runs_in_another_thread(qtbot):
    thread = run_long_work(None, "Work", lambda progress: threading.current_thread())
    assert thread not in (None, threading.current_thread())


def test_progress_shows_and_cancel_stops_the_work_after_it_has_tidied_up(qtbot):
    tidied = []

    def work(progress):
        try:
            for _ in range(2000):
                progress(3, 10, "Sheet 3")
                time.sleep(0.005)
        except Exception:
            return "a cancellation was taken for a fault"
        finally:
            tidied.append(True)
        return "finished"

    def cancel_once_shown():
        dialog = QApplication.activeModalWidget()
        if dialog and dialog.findChild(QProgressBar).value() == 3:
            qtbot.keyClick(dialog, Qt.Key.Key_Escape)

    timer = QTimer(interval=10, timeout=cancel_once_shown)
    timer.start()
    assert run_long_work(None, "Work", work) is None
    timer.stop()
    assert tidied
    assert QApplication.activeModalWidget() is None


def test_bad_input_is_shown_and_other_faults_are_raised(qtbot, monkeypatch):
    shown = []
    monkeypatch.setattr(long_work, "show_problem", lambda _, __, error: shown.append(str(error)))

    def refuse(progress):
        raise InputError("Row 3 is wrong.")

    assert run_long_work(None, "Import", refuse) is None
    assert shown == ["Row 3 is wrong."]
    with pytest.raises(ZeroDivisionError):
        run_long_work(None, "Import", lambda progress: 1 / 0)


def test_cancel_does_not_wait_for_reading_which_stops_when_it_next_gives_way(qtbot):
    in_a_library, ended = threading.Event(), []

    def read():
        in_a_library.wait(10)
        try:
            checkpoint()
        except Cancelled:
            ended.append("stopped")
            raise
        return "read"

    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().reject())
    assert run_reading(None, "Reading", read) is None
    assert not ended
    in_a_library.set()
    qtbot.waitUntil(lambda: ended == ["stopped"])

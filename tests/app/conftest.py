from types import SimpleNamespace

import pytest
from PySide6.QtWidgets import QFileDialog

from app import crash, file_commands, recovery
from app.preferences import Preferences
from model.storage.file import save
from tests.app.plain_line import plain_line


@pytest.fixture(autouse=True)
def preferences(tmp_path, monkeypatch):
    monkeypatch.setenv("WAYSIDE_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(recovery, "AUTOSAVE_MS", 1)
    return Preferences(tmp_path / "home")


@pytest.fixture
def user(monkeypatch):
    """Gives the `answers` and file `names` in turn, and notes what was asked and shown."""
    user = SimpleNamespace(answers=[], names=[], questions=[], problems=[])

    def ask(parent, question, answers):
        user.questions.append(question)
        assert user.answers[0] in answers
        return user.answers.pop(0)

    def show_problem(parent, headline, cause):
        user.problems.append(f"{headline} {cause}")

    monkeypatch.setattr(file_commands, "ask", ask)
    for module in (file_commands, crash):
        monkeypatch.setattr(module, "show_problem", show_problem)
    for dialog in ("getSaveFileName", "getOpenFileName"):
        monkeypatch.setattr(QFileDialog, dialog, lambda *_: (str(user.names.pop(0)), ""))
    return user


@pytest.fixture
def design_file(tmp_path):
    path = tmp_path.resolve() / "line.wayside"
    save(plain_line(), path)
    return path


@pytest.fixture
def open_window(qtbot, preferences, user):
    from app.window import MainWindow
    from app.windows import open_windows

    windows = []

    def open_window():
        windows.append(window := MainWindow(preferences))
        window.resize(1366, 768)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return window

    yield open_window
    for window in {*windows, *open_windows}:
        user.answers[:] = ["Discard"]
        if window.isVisible():
            window.close()
        window.shut_down()
        window.deleteLater()


@pytest.fixture
def window(open_window, design_file, qtbot):
    """With the plain line open and analyzed."""
    window = open_window()
    assert window.files.open(design_file)
    qtbot.waitUntil(lambda: window.session.analysis_is_current)
    return window

import os
import subprocess
import sys

import pytest

import resources
from model.storage.file import save
from tests.app.plain_line import plain_line

RUN = "from app.editor import run_editor; raise SystemExit(run_editor(None))"


def run(code, **settings):
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    env = {name: value for name, value in os.environ.items() if name not in screens} | settings
    command = [sys.executable, "-c", code]
    return subprocess.run(
        command, env=env, capture_output=True, text=True, cwd=resources.ROOT.parent, timeout=120
    )


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a screen")
def test_no_screen_is_a_message():
    result = run(RUN)
    assert result.returncode == 2
    assert "needs a screen" in result.stderr


def test_a_platform_that_qt_cannot_start_is_a_message_and_not_an_abort():
    result = run(RUN, QT_QPA_PLATFORM="no-such-platform")
    assert result.returncode == 2
    assert result.stderr.startswith("Error: ")
    assert len(result.stderr.splitlines()) == 1


def test_qt_that_cannot_be_loaded_is_a_message():
    broken = "import sys; sys.modules['PySide6.QtWidgets'] = None; "
    result = run(broken + RUN, QT_QPA_PLATFORM="offscreen")
    assert result.returncode == 2
    assert "Qt cannot be loaded" in result.stderr
    assert "Traceback" not in result.stderr


def test_the_window_opens_without_the_slow_libraries():
    code = """
import sys
from app.screen import start_qt
application = start_qt()
from app.preferences import Preferences, user_folder
from app.window import MainWindow
MainWindow(Preferences(user_folder())).show()
print(sys.modules.keys() & {"ezdxf", "reportlab", "docx", "openpyxl", "pypdf", "networkx"})
"""
    result = run(code, QT_QPA_PLATFORM="offscreen")
    assert result.stdout.strip() == "set()", result.stderr


def test_a_design_is_drawn_before_the_analysis_is_loaded_and_is_then_analyzed(tmp_path):
    save(plain_line(), tmp_path / "line.wayside")
    code = f"""
import os, sys
from app.cli.main import main
from widgets.canvas.plan import Plan
paint, loaded = Plan.paintEvent, []
def watch(self, event):
    paint(self, event)
    loaded.append(sorted(sys.modules.keys() & {{"click", "model.analyze", "model.field"}}))
    if self.session.analysis:
        print(loaded[0], self.style().name(), flush=True)
        os._exit(0)
Plan.paintEvent = watch
main([{str(tmp_path / "line.wayside")!r}])
"""
    result = run(code, QT_QPA_PLATFORM="offscreen", WAYSIDE_HOME=str(tmp_path))
    assert result.stdout == "[] fusion\n", result.stderr

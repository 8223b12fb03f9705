"""Qt for a benchmark: off the screen at 1920 x 1080, unless QT_QPA_PLATFORM names a platform."""

import os
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from model.storage.file import save

FRAME_MS = 16
MILES_IN_SIGHT = (0.3, 2, 8, 20, 47, 62, 150, 470)


@contextmanager
def desk():
    """Starts Qt, and gives the folder that is the editor's own."""
    from app.screen import start_qt

    with tempfile.TemporaryDirectory() as name:
        screen = Path(name, "screen.json")
        screen.write_text('{"screens": [{"name": "desk", "width": 1920, "height": 1080}]}')
        if os.environ.get("QT_QPA_PLATFORM", "offscreen") == "offscreen":
            os.environ["QT_QPA_PLATFORM"] = f"offscreen:configfile={screen}"
        os.environ["WAYSIDE_HOME"] = name
        start_qt()
        _quieten()
        yield Path(name)


def _quieten():
    from PySide6.QtCore import qInstallMessageHandler

    def show(kind, context, text):
        if "propagateSizeHints" not in text:  # said of every window that has no screen
            print(text, file=sys.stderr)

    qInstallMessageHandler(show)


@contextmanager
def editor(design, folder):
    """WindowDriver on the main window with its usual panels, once the design has been analyzed."""
    from app.interpreter import configure_interpreter
    from app.preferences import Preferences
    from app.self_test.window_driver import WindowDriver, wait_for
    from app.window import MainWindow

    path = folder / "design.wayside"
    save(design, path)
    with configure_interpreter():
        window = MainWindow(Preferences(folder))
        window.resize(1920, 1080)
        window.files.open(path)
        window.show()
        window.activateWindow()
        driver = WindowDriver(window)
        driver.analysis()
        wait_for(lambda: window.workspace.docks["chart"].is_built, "The chart")
        yield driver
        window.document.close()
        window.close()


def look(canvas, miles):
    """Around an automatic signal in the middle of the line, which is returned."""
    automatic = [signal for signal in canvas.session.design.signals if signal.kind == "automatic"]
    signal = sorted(automatic, key=lambda signal: signal.position)[len(automatic) // 2]
    reach = round(miles * 264_000)
    canvas.show_span(signal.position - reach, signal.position + reach)
    return signal

"""The editor's open windows. Each holds one design."""

from collections.abc import Callable
from pathlib import Path

from app.document_window import DocumentWindow
from app.file_commands import FileCommands

_CASCADE_PX = 32

# In the order of opening. It also keeps alive those that nothing else refers to.
open_windows: list[DocumentWindow] = []


def in_own_window(window: DocumentWindow, command: Callable[[FileCommands], bool]) -> bool:
    """Run a command that opens a design: in a new window, unless this one holds no work."""
    if not window.holds_work:
        return command(window.files)
    other = type(window)(window.preferences)
    if not command(other.files):
        other.shut_down()
        other.deleteLater()
        return False
    other.resize(window.size())
    other.move(window.x() + _CASCADE_PX, window.y() + _CASCADE_PX)
    other.setWindowState(window.windowState())
    other.show()
    other.activateWindow()
    return True


def open_file(window: DocumentWindow, path: Path) -> bool:
    """Open a design in a window of its own, or bring forward the one that has it open."""
    for other in open_windows:
        if other.document.path == path.resolve():
            if other.isMinimized():
                other.showNormal()
            other.raise_()
            other.activateWindow()
            return True
    return in_own_window(window, lambda files: files.open(path))


def close_all() -> bool:
    """Close each window, the latest first. Stop at one whose closing is cancelled."""
    return all(window.close() for window in open_windows[::-1])


def save_recovery_copies() -> Path | None:
    """Write a copy of the unsaved work in every window, and return one of those written."""
    copies = [window.autosave.save_now() for window in open_windows]
    return next(filter(None, copies), None)

"""Starts Qt, or says why it cannot start. Left to itself, Qt would abort."""

import builtins
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from model.errors import InputError

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

_WITHOUT_A_SCREEN = "The other commands need no screen: see `wayside --help`."
_INSTALL = (
    "Install the system package that holds it. In a checkout, `python3 installer/run.py` "
    "names the packages."
)


def has_screen() -> bool:
    """Return whether there is a real screen to show a window on."""
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if platform.startswith(("offscreen", "minimal")):
        return False
    return sys.platform in ("win32", "darwin") or any(
        os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY")
    )


def start_qt() -> "QApplication":
    """Return the QApplication, starting it if need be. Raises InputError if Qt cannot run."""
    if not has_screen() and not os.environ.get("QT_QPA_PLATFORM"):
        raise InputError(
            "The editor needs a screen, and there is none: neither DISPLAY nor WAYLAND_DISPLAY "
            f"is set. {_WITHOUT_A_SCREEN}"
        )
    plain_import = builtins.__import__
    try:
        from PySide6.QtCore import QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise InputError(f"Qt cannot be loaded: {error}. {_INSTALL}") from error
    # PySide's replacement serves `from __feature__`, which Wayside does not use, and it reads the
    # source of every module that is imported.
    builtins.__import__ = plain_import

    if isinstance(running := QApplication.instance(), QApplication):
        return running

    def exit_if_fatal(kind: QtMsgType, context: object, text: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            print(f"Error: {_why_no_window()}", file=sys.stderr, flush=True)
            os._exit(2)  # Qt aborts as soon as this handler returns or raises

    qInstallMessageHandler(exit_if_fatal)
    try:
        # Fusion is the one style that takes a palette in full on every platform.
        return QApplication(["wayside", "-style", "fusion"])
    finally:
        qInstallMessageHandler(None)


def _why_no_window() -> str:
    import ctypes

    from PySide6.QtCore import QLibraryInfo

    plugins = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath))
    if (xcb := plugins / "platforms" / "libqxcb.so").exists():
        try:
            ctypes.CDLL(str(xcb))
        except OSError as error:
            return f"Qt needs a system library that is missing: {error}. {_INSTALL}"
    names = ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY")
    settings = ", ".join(f"{name}={os.environ[name]}" for name in names if os.environ.get(name))
    return f"The editor cannot open a window on this screen ({settings}). {_WITHOUT_A_SCREEN}"

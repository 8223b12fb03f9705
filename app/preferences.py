"""What Wayside remembers for one user, all in one folder."""

import os
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QStandardPaths

from widgets import theme

_RECENT_KEPT = 10


def user_folder() -> Path:
    """Return the folder for settings, recovery copies and fault reports."""
    if override := os.environ.get("WAYSIDE_HOME"):
        return Path(override)
    location = QStandardPaths.StandardLocation.GenericDataLocation
    return Path(QStandardPaths.writableLocation(location)) / "Wayside"


class Preferences:
    """One user's theme, recent files and window layout, stored as they change."""

    def __init__(self, folder: Path) -> None:
        self.recovery_folder = folder / "recovery"
        self.reports_folder = folder / "reports"
        self._settings = QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat)

    @property
    def theme_choice(self) -> theme.Choice:
        stored = self._settings.value("theme")
        return next((choice for choice in theme.CHOICES if choice == stored), "system")

    @property
    def recent(self) -> list[Path]:
        """The designs last opened or saved, newest first."""
        return [Path(line) for line in self.text("recent").splitlines()]

    def add_recent(self, path: Path) -> None:
        self.set_recent([path, *(other for other in self.recent if other != path)])

    def set_recent(self, paths: list[Path]) -> None:
        self.store("recent", "\n".join(str(path) for path in paths[:_RECENT_KEPT]))

    def text(self, key: str) -> str:
        """Return a stored text, or a blank if there is none."""
        stored = self._settings.value(key)
        return stored if isinstance(stored, str) else ""

    def layout(self, key: str) -> QByteArray:
        """Return a stored window state, which is empty if there is none."""
        stored = self._settings.value(key)
        return stored if isinstance(stored, QByteArray) else QByteArray()

    def store(self, key: str, value: str | QByteArray) -> None:
        self._settings.setValue(key, value)
        self._settings.sync()

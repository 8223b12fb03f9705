"""Light and dark colors, by name. A view that caches colors repaints on `notifier.changed`."""

from typing import Literal, TypeAlias

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

Choice: TypeAlias = Literal["system", "light", "dark"]
CHOICES: tuple[Choice, ...] = ("system", "light", "dark")

# Light, then dark.
COLORS: dict[str, tuple[str, str]] = {
    "window": ("#f1f2f4", "#2a2d32"),
    "base": ("#ffffff", "#1e2024"),
    "alternate": ("#f5f6f8", "#25282d"),
    "button": ("#f8f9fa", "#383c43"),
    "border": ("#c4c9d0", "#4b5059"),
    "text": ("#1b1f24", "#e4e7eb"),
    "muted": ("#5a636e", "#a2aab5"),
    "disabled": ("#9aa1aa", "#6c737d"),
    "accent": ("#0b62c4", "#6cb2ff"),
    "highlight": ("#b9d7f8", "#2c5180"),  # behind selected text and rows
    "banner": ("#fff4d1", "#463c1c"),
    "desk": ("#8d939b", "#141518"),  # behind a sheet of paper
    "error": ("#c01c28", "#ff8585"),
    "warning": ("#955800", "#f2b648"),
    "note": ("#0b62c4", "#6cb2ff"),
    "ok": ("#17753a", "#62d08a"),
    "canvas": ("#ffffff", "#17191c"),
    "grid": ("#e6e9ed", "#292d32"),
    "ink": ("#1b1f24", "#e4e7eb"),
    "selection": ("#0b62c4", "#6cb2ff"),
    "hover": ("#4d94e0", "#a5d0ff"),
    "ghost": ("#6b7785", "#93a0af"),
    "snap": ("#b5179e", "#ff8ae2"),
    "route": ("#008c8c", "#3fd6d6"),
    "braking": ("#c75400", "#ffa04d"),
    "override": ("#7b3fc4", "#c7a2ff"),
}

_Role = QPalette.ColorRole
_PALETTE = {
    _Role.Base: "base",
    _Role.AlternateBase: "alternate",
    _Role.Text: "text",
    _Role.WindowText: "text",
    _Role.ButtonText: "text",
    _Role.BrightText: "error",
    _Role.PlaceholderText: "muted",
    _Role.ToolTipBase: "base",
    _Role.ToolTipText: "text",
    _Role.Highlight: "highlight",
    _Role.Accent: "accent",
    _Role.HighlightedText: "text",
    _Role.Link: "accent",
    _Role.LinkVisited: "accent",
    _Role.Mid: "border",
}


class _Notifier(QObject):
    changed = Signal()
    dark = False


notifier = _Notifier()


def is_dark() -> bool:
    return notifier.dark


def color(name: str, alpha: int = 255) -> QColor:
    """Return the current theme's color of that name in `COLORS`. Severities are names too."""
    result = QColor(COLORS[name][notifier.dark])
    result.setAlpha(alpha)
    return result


def apply(choice: Choice) -> None:
    """Restyle the whole program."""
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    notifier.dark = choice == "dark" or (choice == "system" and system_is_dark)
    palette = QPalette(color("button"), color("window"))
    for role, name in _PALETTE.items():
        palette.setColor(role, color(name))
    for role in (_Role.Text, _Role.WindowText, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, color("disabled"))
    QApplication.setPalette(palette)
    # Fusion outlines a check box in a shade of the window's color, which is lost in the dark.
    palette.setColor(_Role.Window, color("muted" if notifier.dark else "window"))
    for kind in ("QCheckBox", "QRadioButton", "QListView"):
        QApplication.setPalette(palette, kind)  # type: ignore[arg-type]
    notifier.changed.emit()

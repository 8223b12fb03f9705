import re

import pytest
from PySide6.QtGui import QColor
from PySide6.QtSvg import QSvgRenderer

import resources
from widgets import icons, theme
from widgets.tools.registry import TOOL_GROUPS


@pytest.fixture(autouse=True)
def back_to_light(qapp):
    yield
    theme.apply("light")


def contrast(one, other):
    """The ratio that WCAG 2 defines."""

    def luminance(color):
        channels = color.getRgbF()[:3]
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

    low, high = sorted((luminance(one), luminance(other)))
    return (high + 0.05) / (low + 0.05)


@pytest.mark.parametrize("choice", ["light", "dark"])
def test_text_is_readable(choice):
    theme.apply(choice)
    for ink in ("text", "muted", "accent", "error", "warning", "note", "ok", "override"):
        for ground in ("window", "base", "canvas"):
            assert contrast(theme.color(ink), theme.color(ground)) >= 4.5, (ink, ground)
    for ground in ("banner", "highlight"):
        assert contrast(theme.color("text"), theme.color(ground)) >= 4.5


def test_an_icon_already_handed_out_follows_the_theme(qtbot):
    dash = icons.icon("remove")
    for choice, expected in (("light", "#1b1f24"), ("dark", "#e4e7eb")):
        with qtbot.waitSignal(theme.notifier.changed):
            theme.apply(choice)
        assert dash.pixmap(48, 48).toImage().pixelColor(24, 24) == QColor(expected)


def test_every_icon_is_valid_and_every_one_asked_for_exists():
    files = list(icons.FOLDER.glob("*.svg"))
    assert all(QSvgRenderer(str(file)).isValid() for file in files)
    asked = {
        name
        for package in ("app", "widgets")
        for module in (resources.ROOT.parent / package).rglob("*.py")
        for name in re.findall(r'\bicon\("([\w-]+)"', module.read_text(encoding="utf-8"))
    }
    assert asked
    asked |= {tool.icon for group in TOOL_GROUPS for tool in group}
    assert asked <= {file.stem for file in files}

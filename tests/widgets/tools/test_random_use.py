"""Seeded clicks, drags and keys in any order: nothing raises, and everything undoes."""

import random

import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QApplication

from tests.widgets.drafter import CTRL, LEFT, MIDDLE, PLAIN, RIGHT, SHIFT, double_track
from widgets import messages, theme
from widgets.tools.registry import TOOL_GROUPS

TOOL_KEYS = [kind.key for group in TOOL_GROUPS for kind in group] + ["V"] * 12 + ["F5"] * 3
OTHER_KEYS = ["Esc", "Return", "Tab", "[", "Del", "Ctrl+C", "Ctrl+V", "Ctrl+X", "I", "Shift+I", "R"]
OTHER_KEYS += ["F2", "Left", "Down", "Alt+Up", "W", "Home", "Home"]
TYPED = ["1.5", "@4500", "@-300", "60+00 15R", "99", "0", "@0", "79/50"]


def use_at_random(drafter, seed, steps, after_each=lambda: None):
    chance, canvas = random.Random(seed), drafter.canvas

    def somewhere():
        figures = sorted(canvas.scene.figures)
        if figures and chance.random() < 0.5:
            return drafter.on(chance.choice(figures))
        offset_ft = chance.choice([0, 15, chance.uniform(-40, 50)])
        return QPointF(chance.uniform(0, canvas.width()), canvas.viewport.y(offset_ft))

    def how():
        button = chance.choice([LEFT] * 14 + [MIDDLE, RIGHT])
        return {"button": button, "keys": chance.choice([PLAIN] * 5 + [SHIFT, CTRL])}

    def on_bands():
        start, end = (QPointF(chance.uniform(0, 1300), chance.uniform(0, 86)) for _ in range(2))
        drafter.drag(start, chance.choice([start, end]), widget=drafter.view.bands)

    def interrupted_drag():
        drafter.hold(somewhere(), end := somewhere())
        chance.choice(interruptions)()
        after_each()
        drafter.release(end)

    interruptions = [
        lambda: drafter.keys(chance.choice(TOOL_KEYS)),
        lambda: drafter.keys(chance.choice(OTHER_KEYS)),
        lambda: drafter.enter(chance.choice(TYPED)),
        lambda: drafter.wheel(somewhere(), chance.choice([-2, 2])),
        drafter.session.undo,
        drafter.analyze,
    ]
    gestures = [
        lambda: drafter.click(somewhere(), **how()),
        lambda: drafter.drag(somewhere(), somewhere(), **how()),
    ]
    moves = [*interruptions, *interruptions[:2], *gestures * 3, on_bands, interrupted_drag]
    moves.append(lambda: drafter.double_click(somewhere()))
    for _ in range(steps):
        chance.choice(moves)()
        if menu := QApplication.activePopupWidget():
            chance.choice([action for action in menu.actions() if action.text()]).trigger()
            menu.close()
        after_each()
        if not drafter.view.isAncestorOf(QApplication.focusWidget()):
            drafter.view.activateWindow()
            drafter.view.setFocus()
            QApplication.processEvents()


@pytest.mark.parametrize("seed", range(3))
def test_random_use(draft, monkeypatch, seed):
    monkeypatch.setattr(messages, "ask", lambda _, question, answers: answers[len(question) % 2])
    railroad = double_track().signal("A", "MT1", 3000).signal("2E", "MT1", 11_000, cp="Palm")
    drafter = draft(railroad.turnout("1", 14, "MT1", 11_100, "MT2", 11_400, cp="Palm"))
    use_at_random(drafter, seed, 120)
    drafter.canvas.setFocus()
    drafter.keys("Esc", "Esc", "Esc")
    QGuiApplication.clipboard().clear()
    assert drafter.design is drafter.session.committed
    assert drafter.session.undo_name is not None
    while drafter.session.undo_name:
        drafter.session.undo()
    assert drafter.design is railroad.design


def pixels(pixmap):
    image = pixmap.toImage().convertToFormat(QImage.Format_RGB32)
    return np.array(image.constBits()).reshape(image.height(), -1, 4).astype(int)


@pytest.mark.parametrize("seed", range(2))
def test_nothing_stale_stays_on_the_screen(draft, monkeypatch, seed):
    """The plan and the overview keep their pictures, and the strips repaint only on a change."""
    monkeypatch.setattr(messages, "ask", lambda _, question, answers: answers[0])
    railroad = double_track().signal("A", "MT1", 3000).signal("2E", "MT1", 11_000, cp="Palm")
    railroad.signal("4E", "MT2", 11_000, cp="Palm").signal("B", "MT2", 5000)
    railroad.turnout("1", 14, "MT1", 11_100, "MT2", 11_400, cp="Palm")
    drafter = draft(railroad, left_ft=2000, ft_per_px=8)
    view, chance = drafter.view, random.Random(seed)

    def compare():
        if chance.random() < 0.05:
            chance.choice(list(view.layer_actions.values())).trigger()
        if chance.random() < 0.05:
            theme.apply("light" if theme.is_dark() else "dark")
        QApplication.processEvents()
        shown = pixels(view.screen().grabWindow(view.winId()))
        if drafter.design is drafter.session.committed:
            drafter.canvas.refresh()  # in a drag, labels stay put on purpose
        for widget in (drafter.canvas, view.overview):
            widget._picture.invalidate()
        view.repaint()
        stale = abs(shown - pixels(view.screen().grabWindow(view.winId()))).max(axis=2) > 60
        assert np.argwhere(stale)[:: max(stale.sum() // 4, 1)].tolist() == []

    flash_ms = QApplication.cursorFlashTime()
    QApplication.setCursorFlashTime(0)  # or a text cursor may blink between the two pictures
    try:
        use_at_random(drafter, seed, 60, compare)
    finally:
        QApplication.setCursorFlashTime(flash_ms)
        theme.apply("light")

"""What is kept from one frame to the next looks as it would if it were all painted afresh."""

import random
from contextlib import suppress

import numpy as np
import pytest
from msgspec.structs import replace
from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage

from model.design import put
from model.edits import move
from model.errors import InputError
from model.reuse.reanalyze import reanalyze
from model.units import from_feet
from tests.widgets.drafter import MIDDLE, Drafter
from widgets.canvas import plan_layers
from widgets.canvas.design_index import DesignIndex
from widgets.canvas.figure_context import FigureContext
from widgets.canvas.scene import PlanScene
from widgets.panels.chart.chart_panel import ChartPanel
from widgets.session import Session

# Smoothing differs by a shade where a line is clipped.
SHADE = 24
GRIP = QPointF(500, 200)


def pixels(widget):
    image = widget.grab().toImage().convertToFormat(QImage.Format_RGB32)
    return np.array(image.constBits()).reshape(image.height(), -1, 4).astype(int)


def assert_alike(kept, fresh):
    differing = np.argwhere(abs(kept - fresh).max(axis=2) > SHADE)
    assert differing[:5].tolist() == []


@pytest.mark.parametrize("miles", [0.4, 3, 15, 200])
def test_the_plan_in_a_drag(qtbot, peninsula_analysis, miles):
    dice, design = random.Random(miles), peninsula_analysis.design
    drafter = Drafter(design, size=(1100, 520))
    qtbot.addWidget(drafter.view)
    session, canvas, partly = drafter.session, drafter.canvas, 0
    session.set_analysis(peninsula_analysis)
    kinds = (design.signals, design.signals, design.turnouts, design.control_points, design.houses)
    for items in kinds:
        item = dice.choice(items)
        middle = getattr(item, "position", None) or getattr(item, "from_position", None)
        middle, reach = middle or design.limits_of(item)[0], from_feet(miles * 2640)
        canvas.show_span(middle - reach, middle + reach)
        session.select([item.id])
        pixels(canvas)
        for _ in range(3):
            by = canvas.viewport.length(dice.choice([-90, -30, -8, 8, 30, 90]))
            with suppress(InputError):  # off the end of its track
                session.preview(move(design, [item.id], max(-300_000, min(by, 300_000))))
            if dice.random() < 0.4:
                pixels(canvas)
                session.set_analysis(reanalyze(session.design, peninsula_analysis))
            kept = pixels(canvas)
            partly += canvas.scene.changed[1] - canvas.scene.changed[0] < canvas.width()
            # Labels stay put in a drag on purpose, so only the figures are those of a new scene.
            setting = FigureContext(
                DesignIndex(replace(session.design)), canvas.viewport, session.analysis
            )
            assert (
                canvas.scene.figures
                == PlanScene(setting, {plan_layers.LABELS}, session.selection).figures
            )
            canvas._picture.invalidate()
            assert_alike(kept, pixels(canvas))
        session.cancel_preview()
        session.set_analysis(peninsula_analysis)
    assert partly >= 5


@pytest.fixture
def panning(qtbot, peninsula_analysis):
    drafter = Drafter(peninsula_analysis.design, size=(1100, 520))
    qtbot.addWidget(drafter.view)
    drafter.session.set_analysis(peninsula_analysis)
    drafter.canvas.show_span(from_feet(20 * 5280), from_feet(23 * 5280))
    drafter.press(GRIP, MIDDLE)
    return drafter


def test_the_plan_in_a_sideways_pan(panning):
    canvas = panning.canvas
    canvas.hidden_layers = {plan_layers.LABELS}  # which keep to their screenfuls until the pan ends
    canvas.refresh()
    origin = canvas.viewport
    for dx in (-7, -400, -1100, -2600, 30, 1500):
        panning.move(GRIP + QPointF(dx, 5))
        assert canvas.viewport.x(origin.left) == pytest.approx(dx, abs=0.01)
        kept, slide = pixels(canvas), canvas._slide
        assert slide is not None
        canvas.refresh()
        assert_alike(kept, pixels(canvas))
        canvas._slide = slide


def test_an_edit_in_the_middle_of_a_pan_is_seen(panning):
    panning.move(GRIP + QPointF(-40, 0))
    before = pixels(panning.canvas)
    panning.session.preview(replace(panning.design, signals=()))
    kept = pixels(panning.canvas)
    assert not np.array_equal(before, kept)
    panning.canvas.refresh()
    assert_alike(kept, pixels(panning.canvas))


def test_a_pan_stays_level_until_the_hand_plainly_rises(panning):
    level = panning.canvas.viewport.y(0)
    for dy, moved in ((-10, 0), (-23, 0), (-30, -30), (-4, -4)):
        panning.move(GRIP + QPointF(20, dy))
        assert panning.canvas.viewport.y(0) == pytest.approx(level + moved)


def edited_near(dice, design, signals):
    signal = design.by_id[dice.choice(signals).id]
    limit = next(s for s in design.speeds if s.start <= signal.position <= s.end)
    by = from_feet(dice.choice([-900, -200, -60, 60, 200, 900]))
    edits = [
        replace(signal, position=signal.position + by),
        replace(signal, position=signal.position - by),
        replace(signal, name=f"{dice.randrange(10**4)}-1"),
        replace(signal, heads=(signal.heads or 0) % 3 + 1),
        replace(limit, passenger_mph=dice.choice([25, 45, 79])),
    ]
    return put(design, dice.choice(edits))


@pytest.mark.parametrize("seed", range(2))
def test_the_chart_after_edits(qtbot, peninsula_analysis, seed):
    dice, session = random.Random(seed), Session(peninsula_analysis.design)
    session.set_analysis(peninsula_analysis)
    panel = ChartPanel(session)
    qtbot.addWidget(panel)
    panel.resize(1300, 480)
    with qtbot.waitExposed(panel):
        panel.show()
    view, changes = panel.view, 0
    view.center_on(dice.choice(session.design.signals).position)
    fresh = pixels(view.viewport())
    for _ in range(10):
        signals = [column.signal for column in view.placed[0].strip.charted]
        session.apply("Edit", edited_near(dice, session.design, signals))
        analysis = reanalyze(session.design, session.analysis)
        for prepare in session.preparations:
            prepare(analysis)
        session.set_analysis(analysis)
        before, kept = fresh, pixels(view.viewport())
        view._picture._picture.invalidate()
        fresh = pixels(view.viewport())
        assert_alike(kept, fresh)
        changes += not np.array_equal(before, fresh)
    assert changes >= 4

from itertools import combinations

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor

from model import design as kinds
from model.edits.overrides import override_aspect
from model.findings import Finding
from model.units import from_feet
from tests.railroad import Railroad
from tests.widgets.drafter import CTRL, MIDDLE, double_track
from widgets import theme
from widgets.canvas import analysis_marks, plan_layers, text
from widgets.canvas.figure import overlap, symbol_box
from widgets.canvas.plan_layers import Overlay

MILE = 528_000


@pytest.fixture
def words(monkeypatch):
    """The text of each braking dimension and tag that is painted."""
    seen = []
    monkeypatch.setattr(analysis_marks, "draw_dimension", lambda *a, **k: seen.append(a[4]))
    monkeypatch.setattr(analysis_marks, "draw_tag", lambda *a, **k: seen.append(a[3]))
    return seen


def test_the_wheel_zooms_about_the_mouse_and_each_scale_alone(draft):
    drafter = draft()
    point, before = drafter.at(7000, 15), drafter.canvas.viewport
    drafter.wheel(point, 3)
    zoomed = drafter.canvas.viewport
    drafter.wheel(point, 2, CTRL)
    spread = drafter.canvas.viewport
    assert (drafter.at(7000, 15) - point).manhattanLength() < 0.01
    assert spread.px_per_ft == zoomed.px_per_ft > before.px_per_ft
    assert spread.across_px_per_ft > zoomed.across_px_per_ft == before.across_px_per_ft


def test_panning_the_overview_and_home(draft):
    drafter = draft()
    drafter.drag(QPointF(500, 100), QPointF(400, 100), MIDDLE)
    assert drafter.session.visible_span[0] == from_feet(1000)
    drafter.look(0, 1).click(QPointF(650, 10), widget=drafter.view.overview)
    assert drafter.at(12_000).x() == pytest.approx(650, abs=1)
    drafter.keys("Home")
    assert 0 < drafter.at(0).x() < 100 and 1200 < drafter.at(24_000).x() < 1300


def test_reveal_zooms_in_only_from_afar(draft, peninsula):
    drafter = draft(peninsula, ft_per_px=200)
    drafter.session.reveal(20 * MILE)
    near = drafter.canvas.viewport
    assert near.start < 20 * MILE < near.end < near.start + 2 * MILE
    drafter.session.reveal(30 * MILE)
    assert drafter.canvas.viewport == near.centered(30 * MILE)


@pytest.mark.parametrize("miles", [0.4, 2, 7, 18, 47])
def test_no_label_covers_another_or_a_symbol(draft, peninsula, peninsula_analysis, miles):
    drafter = draft(peninsula)
    drafter.session.set_analysis(peninsula_analysis)
    for middle in (5.6, 20.8, 41):
        drafter.canvas.show_span(*(round((middle + way * miles / 2) * MILE) for way in (-1, 1)))
        scene = drafter.canvas.scene
        labels = [label.box for label in scene.labels if 0 < label.box[0] < label.box[2] < 1300]
        symbols = [figure.box for figure in scene.figures.values() if figure.box]
        pairs = [*combinations(labels, 2), *((a, b) for a in labels for b in symbols)]
        assert labels
        assert not [
            (a, b) for a, b in pairs if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
        ]


def test_every_kind_of_object_is_drawn_wrong_ones_too(draft):
    railroad = double_track().track("backward", 9000, 8000, 30)
    railroad.signal("lost", "gone", 1000).signal("beyond", "MT1", 24_300, cp="Palm")
    railroad.turnout("1", 20, "MT1", 3000, "gone", 3400).turnout("3", 0, "MT1", 4000, "MT1", 4000)
    railroad.joint("gone", 6000).point(kinds.Loop, 7000, track="MT2")
    railroad.point(kinds.House, 9000, name="", offset_ft=40).point(kinds.Note, 9000, text="")
    railroad.point(kinds.Crossing, 10_000, name="x" * 500)
    railroad.span(kinds.Station, 12_000, 11_000, name="a\nb").span(kinds.Dimension, 100, 100)
    railroad.span(kinds.Obstruction, 13_000, 14_000, name="Wall", offset_ft=-20)
    railroad.span(kinds.Exclusion, 15_000, 16_000)
    railroad.span(kinds.Territory, 17_000, 18_000, standard="caltrain")
    drafter = draft(railroad)
    placed = {item.id for item in drafter.design.items()} - {drafter.design.speeds[0].id}
    scene = drafter.canvas.scene
    assert scene.figures.keys() == placed
    assert scene.label_of("lost").lines == ("? lost has no track",)
    assert scene.pick(*drafter.on("lost").toTuple()) == "lost"
    drafter.analyze()
    drafter.keys("Ctrl+A")
    for ft_per_px in (0.05, 5, 50, 5000):
        assert not drafter.look(900, ft_per_px).view.grab().isNull()


def short_block():
    """3,000 ft from a bumper to the only warning, and 3,000 more to the Stop."""
    railroad = Railroad().track("MT1", 0, 20_000, start_kind="bumper").speed(0, 20_000)
    return railroad.signal("A", "MT1", 3000).signal("B", "MT1", 6000, cp="Palm")


def test_a_shortfall_is_drawn_with_its_figures(draft, words):
    drafter = draft(short_block(), ft_per_px=8)
    drafter.analyze()
    drafter.canvas.grab()
    assert any(
        w.startswith("SHORT 3,46") and "freight needs 6,468 ft, has 3,000 ft" in w for w in words
    )
    drafter.view.layer_actions["Braking"].trigger()
    words.clear()
    drafter.canvas.grab()
    assert not words


def test_the_bar_of_an_unannounced_stop_begins_at_the_stop(draft, monkeypatch):
    railroad = double_track().signal("A", "MT1", 3000).signal("B", "MT1", 13_000, cp="Palm")
    line = next(x for x in draft(railroad).analyze().chart.of("A") if x.aspect.name == "Approach")
    drafter = draft(override_aspect(railroad.design, line, "Clear", "A mistake"))
    (check, *_) = (c for c in drafter.analyze().braking if c.margin_ft == -c.required_ft)
    start, end = (check.signal.position + d for d in analysis_marks._bar(check, from_feet(10_000)))
    assert (start, end - start) == (from_feet(13_000), from_feet(check.required_ft))


def test_a_chart_line_lights_its_route_and_braking(draft, words):
    drafter = draft(double_track().signal("A", "MT1", 3000).signal("B", "MT1", 13_000))
    line = next(x for x in drafter.analyze().chart.of("A") if x.aspect.name == "Approach")
    beside = [(drafter.at(feet) + QPointF(0, 5)).toPoint() for feet in (9010, 15_010)]
    drafter.session.set_highlight(line)
    picture = drafter.canvas.grab().toImage()
    assert [picture.pixelColor(at) != theme.color("canvas") for at in beside] == [True, False]
    assert "passenger needs 6,128 ft, has 10,000 ft (79 to 0 mph)" in words


def test_braking_follows_a_dragged_signal(draft, words):
    drafter = draft(double_track().signal("A", "MT1", 3000).signal("B", "MT1", 13_000))
    drafter.hold(drafter.on("B"), drafter.on("B") - QPointF(50, 0))
    drafter.analyze()
    drafter.canvas.grab()
    assert "freight needs 6,468 ft, has 9,000 ft (50 to 0 mph)" in words


def test_a_finding_and_a_sight_line_are_marked(draft, words):
    drafter = draft(double_track().signal("A", "MT1", 9000))
    drafter.analyze()
    finding = Finding(rule="spacing", severity="note", subject="", message="", position=500_000)
    drafter.session.set_highlight(finding)
    drafter.click(drafter.on("A"))
    assert "Note: Spacing" in words
    assert any(each.startswith("In view for") for each in words)


def test_an_overlay_is_a_layer_and_layers_are_remembered(draft):
    drafter = draft()
    mark = Overlay("R&D", lambda painter, view: painter.fillRect(0, 0, 9, 9, QColor("red")))
    drafter.view.add_overlay(mark)
    assert drafter.canvas.grab().toImage().pixelColor(4, 4) == QColor("red")
    drafter.view.layer_actions["R&D"].trigger()
    other = draft()
    other.view.add_overlay(mark)
    other.view.restore_state("{")
    other.view.restore_state(drafter.view.save_state())
    assert other.canvas.grab().toImage().pixelColor(4, 4) != QColor("red")


def test_every_tool_has_its_own_key_and_an_icon(draft):
    view = draft().view
    keys = [key.toString() for action in view.actions() for key in action.shortcuts()]
    assert len(keys) == len(set(keys))
    assert all(not a.icon().isNull() and a.shortcut() for a in view.tool_actions if a is not None)


def plant():
    """Three tracks, so that the home signal of the middle one stands over a crossover."""
    railroad = double_track().track("MT3", 0, 24_000, 30)
    for name, track in (("2E", "MT1"), ("4E", "MT2"), ("6E", "MT3")):
        railroad.signal(name, track, 11_000, cp="Palm", side="right", mount="mast")
    return railroad.turnout("1", 10, "MT3", 11_050, "MT2", 11_260, cp="Palm")


def test_a_signal_stands_clear_of_a_switch_machine_and_breaks_a_diagonal(draft):
    drafter = draft(plant(), left_ft=8000, ft_per_px=6)
    figures = drafter.canvas.scene.figures
    machines = [symbol_box(*symbol) for symbol in figures["sw1"].symbols]
    assert not any(overlap(figures["6E"].box, machine) for machine in machines)
    with_turnout = drafter.canvas.grab().toImage()
    drafter.view.layer_actions[plan_layers.TRACK].trigger()
    heads = drafter.canvas.scene.bounds("4E").toRect().adjusted(4, 1, -1, -1)
    assert with_turnout.copy(heads) == drafter.canvas.grab().toImage().copy(heads)


def test_with_hundreds_of_miles_in_sight_only_a_selected_signal_is_drawn(draft, peninsula):
    driver, signals = draft(peninsula), {signal.id for signal in peninsula.signals}
    driver.canvas.show_span(0, 200 * MILE)
    assert signals & driver.canvas.scene.figures.keys()
    driver.canvas.show_span(0, 300 * MILE)
    driver.session.select([peninsula.signals[9].id])
    assert signals & driver.canvas.scene.figures.keys() == {peninsula.signals[9].id}


def test_home_signals_are_named_from_afar(draft):
    scene = draft(plant(), ft_per_px=45).canvas.scene
    assert all(scene.label_of(name) for name in ("2E", "4E", "6E"))


@pytest.mark.parametrize("dragged", [False, True])
def test_no_figures_cover_each_other_on_a_low_plan(draft, monkeypatch, dragged):
    railroad = double_track().signal("A", "MT1", 1000).signal("B", "MT1", 9000)
    drafter = draft(railroad.signal("C", "MT1", 17_000).signal("D", "MT2", 9000))
    drafter.view.resize(1300, 350)
    drafter.look(5000, 6).analyze()
    drafter.click(drafter.on("B"))
    if dragged:
        drafter.hold(drafter.on("B"), drafter.on("B") + QPointF(60, 0))
        drafter.analyze()
    tags, measure = [], text.tag_box
    monkeypatch.setattr(text, "tag_box", lambda *a: tags.append(measure(*a)) or tags[-1])
    drafter.canvas.grab()
    assert len(tags) >= 3
    assert [(a, b) for a, b in combinations(tags, 2) if a.adjusted(0, 1, 0, -1).intersects(b)] == []

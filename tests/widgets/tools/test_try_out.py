"""
        A >          B >      2E >   1           C >
MT1  -----|------------|---------|---\\-------------|-----
MT2  ---------------------------------\\------------|-----
                                                 D >
"""

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication

from model import edits
from model.design import Track
from model.units import from_feet
from tests.model.edits.layouts import labeled
from tests.railroad import EAST
from tests.widgets.drafter import RIGHT, SHIFT, double_track


@pytest.fixture
def drafter(draft):
    railroad = double_track().signal("A", "MT1", 500).signal("B", "MT1", 7500)
    railroad.signal("2E", "MT1", 14_500, cp="Palm")
    railroad.turnout("1", 14, "MT1", 16_000, "MT2", 16_300, cp="Palm")
    drafter = draft(railroad.signal("C", "MT1", 23_000).signal("D", "MT2", 23_000))
    drafter.analyze()
    drafter.keys("F5")
    return drafter


def lamps(drafter, *ids):
    return [drafter.canvas.scene.context.lamps[signal_id] for signal_id in ids]


def test_signals_answer_a_cleared_route_a_thrown_switch_and_a_train(drafter):
    assert lamps(drafter, "A", "B", "2E") == ["FY", "Y/R", "R/R/R"]
    drafter.click(drafter.on("sw1"), drafter.on("2E"))
    assert lamps(drafter, "A", "B", "2E") == ["G", "Y/G", "R/G/R"]
    assert drafter.view.prompt.startswith("2E Palm shows Medium Clear")
    drafter.click(drafter.on("sw1"))
    assert "cannot be thrown" in drafter.view.prompt
    drafter.click(drafter.at(11_000))
    assert lamps(drafter, "A", "B") == ["Y", "R/R"]
    assert drafter.canvas.scene.label_of("A").lines == ("A  Y",)
    assert drafter.session.undo_name is None


def test_shift_click_fails_the_lamp_under_the_mouse(drafter):
    drafter.click(drafter.on("2E"))
    box = drafter.canvas.scene.bounds("2E")
    drafter.click(QPointF(box.right() - 5, box.center().y()), keys=SHIFT)
    assert drafter.canvas.tool.state.failed_lamps == {("2E", 1, "G")}
    assert lamps(drafter, "2E") == ["FY/R/R"]


def test_time_locking_runs_on_enter(drafter):
    drafter.click(drafter.on("2E"), drafter.at(11_000), drafter.on("2E"))
    assert drafter.canvas.tool.state.in_time == {"2E"}
    drafter.keys("Return")
    drafter.click(drafter.on("sw1"))
    assert drafter.canvas.tool.state.reversed == {"sw1"}


def test_the_menu_fails_a_lamp(drafter):
    drafter.click(drafter.on("B"), button=RIGHT)
    menu = QApplication.activePopupWidget()
    menu.actions()[0].trigger()
    menu.close()
    assert drafter.canvas.tool.state.failed_lamps == {("B", 1, "Y")}


def test_no_lamps_show_between_an_edit_and_its_analysis(drafter):
    drafter.click(drafter.on("2E"))
    drafter.session.select(["A"])
    drafter.keys("Del")
    assert not drafter.canvas.scene.context.lamps
    drafter.analyze()
    assert lamps(drafter, "2E") == ["G/R/R"]


@pytest.mark.parametrize("key", ["Esc", "F5"])
def test_leaving_puts_the_lamps_out(drafter, key):
    drafter.keys(key)
    assert not drafter.view.try_out_action.isChecked()
    assert not drafter.canvas.scene.context.lamps


def test_a_route_is_lined_by_dragging_from_its_entrance_to_its_exit(drafter):
    drafter.drag(drafter.on("2E"), drafter.on("D"))
    assert drafter.canvas.tool.state.reversed == {"sw1"}
    assert lamps(drafter, "2E") == ["R/G/R"]
    drafter.drag(drafter.on("2E"), drafter.on("A"))
    assert drafter.view.prompt == "No route leads from 2E Palm to A."


def test_a_train_is_put_by_dragging_and_runs_by_steps_or_with_the_clock(drafter, qtbot):
    tool = drafter.canvas.tool
    drafter.drag(drafter.at(6000), drafter.at(7000))
    (train,) = tool.state.trains
    assert lamps(drafter, "A", "B") == ["R", "Y/R"]
    drafter.keys("F7")
    assert lamps(drafter, "B") == ["R/R"]
    assert train.legs_at(tool.state.now_s)[-1].end == pytest.approx(750_000, abs=100)
    stepped_s = tool.state.now_s
    drafter.keys("Shift+F6", "F6")
    assert (tool.controls.play.text(), tool.player.speed) == ("Pause", 2)
    qtbot.waitUntil(lambda: tool.state.now_s > stepped_s)
    tool.player.advance(600)
    assert train.is_standing
    assert not drafter.canvas.grab().isNull()
    drafter.click(drafter.at(14_300), button=RIGHT)
    menu = QApplication.activePopupWidget()
    menu.actions()[0].trigger()
    menu.close()
    assert (tool.state.trains, lamps(drafter, "B")) == ([], ["Y/R"])
    drafter.keys("Esc")
    assert not tool.player.is_playing
    assert tool.controls.isHidden()


def test_the_chart_is_told_the_lines_that_are_showing(drafter):
    def active():
        return {line.signal.id: line.aspect.name for line in drafter.session.active_lines}

    assert active()["B"] == "Approach"
    drafter.click(drafter.on("2E"))
    assert (active()["B"], len(active())) == ("Clear", 5)
    drafter.keys("Esc")
    assert active() == {}


def test_approach_lighting_can_be_shown(drafter):
    drafter.canvas.tool.controls.lighting.click()
    drafter.click(drafter.at(11_000))
    assert lamps(drafter, "B", "2E") == ["D/D", "R/R/R"]


def test_only_what_a_change_of_lamps_alters_is_painted_again(drafter):
    drafter.canvas.grab()
    drafter.click(drafter.on("sw1"), drafter.on("2E"))
    partly = drafter.canvas.grab().toImage()
    drafter.canvas.refresh()
    assert drafter.canvas.grab().toImage() == partly


def test_a_drag_that_misses_says_so(drafter):
    drafter.drag(drafter.at(9000, -30), drafter.at(11_000, -30))
    assert drafter.view.prompt.startswith("Begin the drag on")
    drafter.drag(drafter.on("2E"), drafter.at(20_000, -30))
    assert drafter.view.prompt.startswith("No route was lined")


def test_another_line_is_worked_where_it_is_drawn_beside_this_one(draft):
    def on_branch(item):
        figures = (each.figure for each in drafter.canvas.scene.inset_figures)
        figure = next(figure for figure in figures if figure.id == item.id)
        left, top, right, bottom = figure.box or figure.bounds()
        return QPointF((left + right) / 2, (top + bottom) / 2)

    design = edits.add_wye(double_track().design, "MT2", from_feet(9000), 30, EAST, name="Oak")
    drafter = draft(design, left_ft=8000, ft_per_px=3)
    drafter.analyze()
    drafter.keys("F5")
    east, north = (labeled(design, f"{name} Oak") for name in ("4E", "2N"))
    drafter.move(on_branch(north))
    assert drafter.view.prompt.startswith("2N Oak shows Stop")
    drafter.drag(drafter.on(east.id), on_branch(design.get(Track, north.track)))
    assert lamps(drafter, east.id) == ["R/R/G"]

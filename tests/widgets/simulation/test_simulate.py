import pytest

from model.design import AspectOverride
from tests.widgets.drafter import double_track
from widgets.simulation.simulation_commands import actions
from widgets.simulation.simulation_dialog import SimulationDialog


@pytest.fixture
def simulated(draft):
    def run(railroad):
        drafter = draft(railroad.signal("A", "MT1", 500).signal("B", "MT1", 7500))
        drafter.analyze()
        (action,) = actions(drafter.session, drafter.view)
        action.trigger()
        return drafter, drafter.view.findChild(SimulationDialog)

    return run


def test_a_sound_design_has_no_hazard_and_the_report_says_what_was_covered(simulated):
    _, dialog = simulated(double_track())
    assert dialog.verdict.text() == "No hazard found."
    assert "not a proof" in dialog.coverage.toPlainText()
    assert dialog.replay.isHidden()


def test_it_runs_again_with_weak_brakes(simulated):
    _, dialog = simulated(double_track())
    assert "weakest brakes" not in dialog.coverage.toPlainText()
    dialog.weak_brakes.click()
    dialog.again.click()
    assert "weakest brakes" in dialog.coverage.toPlainText()


def test_a_hazard_is_replayed_on_the_plan_until_it_comes(simulated, qtbot):
    unsafe = {"signal": "A", "next_aspect": "Stop and Proceed", "aspect": "Clear"}
    drafter, dialog = simulated(double_track().add(AspectOverride, **unsafe))
    assert dialog.hazards.item(0).text().startswith("Stop passed: B")
    assert "up to A as train 1" in dialog.steps.toPlainText()
    dialog.replay.click()
    player = drafter.canvas.tool.player
    assert player.is_playing
    player.advance(1000)
    assert not player.is_playing
    assert player.field.hazards[0] == dialog.simulation.incidents[0].hazard
    assert "passes B, which shows Stop and Proceed" in drafter.view.prompt
    assert not drafter.canvas.grab().isNull()
    drafter.session.select(["A"])
    qtbot.waitUntil(drafter.canvas.hasFocus)
    drafter.keys("Del")
    assert not dialog.replay.isEnabled()
    assert "has changed" in dialog.verdict.text()

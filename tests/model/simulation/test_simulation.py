from pathlib import Path

import pytest
from msgspec.structs import replace

from app.cli.main import main
from model.analyze import analyze, chart_and_verify
from model.design import AspectOverride, ControlPoint, LampOutOverride, Territory, put
from model.examples import load_example
from model.field import Field
from model.simulation.report import cautions_of, coverage_of, steps_of
from model.simulation.simulate import simulate
from model.simulation.trial import replayed
from model.standards.library import built_in, built_in_keys
from model.storage.file import load, save
from tests.charts import fault, straight_line
from tests.model.checks.layouts import double_track, signaled_crossover, single_track
from tests.model.field.testing import lamps, plain_line, start, toggled, with_spur
from tests.model.simulation.weakening import KINDS, first_hazard, study
from tests.railroad import EAST, WEST, Railroad
from tests.random_railroads import random_railroad


def one_switch(time_locking_s=None):
    railroad = single_track().track("B", 20_400, 40_000, 15).signal("A", "MT1", 12_000)
    railroad.add(ControlPoint, id="X", name="X", time_locking_s=time_locking_s)
    railroad.turnout("1", 20, "MT1", 20_100, "B", 20_400, cp="X").signal(
        "2E", "MT1", 20_000, cp="X"
    )
    for track in ("MT1", "B"):
        railroad.signal(f"{track}W", track, 20_600, WEST, cp="X")
    return railroad


def unwarned():
    unsafe = {"signal": "S3", "next_aspect": "Stop and Proceed", "aspect": "Clear"}
    return plain_line().add(AspectOverride, **unsafe)


@pytest.mark.parametrize("name", ["light-rail", "route-signaling", "junction"])
def test_an_example_has_no_hazard_and_every_line_is_run(name):
    simulation = simulate(chart_and_verify(load_example(name)))
    assert simulation.incidents == []
    lines = len(list(simulation.analysis.chart))
    assert f"{lines} of {lines} chart lines" in coverage_of(simulation)[0]


@pytest.mark.parametrize("standard", built_in_keys())
def test_a_random_line_has_no_hazard(standard):
    assert simulate(chart_and_verify(random_railroad(2, standard).design)).incidents == []


def test_a_hazard_comes_with_steps_of_which_none_can_be_left_out():
    analysis = chart_and_verify(unwarned().design)
    ((hazard, actions),) = simulate(analysis).incidents
    assert (hazard.kind, hazard.label) == ("stop-passed", "S4")
    assert replayed(analysis, actions, hazard.time_s).hazards == [hazard]
    assert len(actions) == 2
    for kept in (actions[:1], actions[1:]):
        assert replayed(analysis, kept, 3600).hazards == []


def test_too_short_an_interval_lets_the_points_move_before_a_train():
    assert first_hazard(chart_and_verify(one_switch().design)) is None
    simulation = simulate(analyze(one_switch(time_locking_s=45).design))
    incident = next(each for each in simulation.incidents if each.hazard.kind == "points")
    steps = " ".join(steps_of(simulation.analysis, incident))
    assert all(words in steps for words in ("Request 2E X", "Cancel 2E X", "cannot stop"))
    assert "running time" not in " ".join(cautions_of(simulation))


def test_a_lamp_out_that_reads_as_more_favorable_is_found():
    railroad = plain_line().add(LampOutOverride, signal="S3", lamps="Y", unit=1, shows="G")
    hazard = first_hazard(chart_and_verify(railroad.design))
    assert (hazard.kind, hazard.label) == ("stop-passed", "S4")


@pytest.mark.parametrize("kind", KINDS)
def test_a_weakened_cell_is_found(kind):
    """The study at its full size is among the benchmarks."""
    railroad = one_switch() if kind == "conflict" else signaled_crossover()
    harmful = [
        found for weak, found in study(railroad.design, kind, 3, seed=1) if not weak.harmless
    ]
    assert harmful
    assert all(harmful)


def test_the_same_seed_gives_the_same_traffic():
    analysis = chart_and_verify(one_switch().design)
    assert simulate(analysis, 7).covered["traffic"] == simulate(analysis, 7).covered["traffic"]


@pytest.mark.parametrize(
    ("railroad", "status", "words"),
    [
        (one_switch, 0, ["0 hazards", "with seed 3", "No time-locking interval is entered for X"]),
        (unwarned, 1, ["Stop passed: S4, MP 3.41", "passes S4", "has 1 error"]),
        (single_track, 0, ["0 of 0 routes"]),
    ],
)
def test_the_command(railroad, status, words, tmp_path, capsys):
    save(railroad().design, tmp_path / "d.wayside")
    with pytest.raises(SystemExit) as left:
        main(["simulate", str(tmp_path / "d.wayside"), "--seed", "3"])
    out = capsys.readouterr().out
    assert left.value.code == status
    assert [each for each in (*words, "a test and not a proof") if each not in out] == []


def test_the_command_says_when_brakes_were_weak_and_how_a_train_left_a_bumper(tmp_path, capsys):
    save(fault("first-signal-after-bumper"), tmp_path / "d.wayside")
    with pytest.raises(SystemExit) as left:
        main(["simulate", str(tmp_path / "d.wayside"), "--weak-brakes"])
    out = capsys.readouterr().out
    assert left.value.code == 1
    assert "from the bumper of Main" in out
    assert "weakest brakes" in out


@pytest.mark.parametrize("centers_ft", [13, 15, 30])
def test_a_car_left_on_a_hand_crossover_holds_both_tracks_and_a_train_only_its_own(centers_ft):
    railroad = (
        double_track(centers_ft=centers_ft).signal("S1", "MT1", 5000).signal("S2", "MT2", 5000)
    )
    railroad.turnout("9", 10, "MT1", 7000, "MT2", 7200, operation="locked")
    assert first_hazard(chart_and_verify(railroad.design)) is None
    assert lamps(toggled(start(railroad), "MT1", 7100), "S1", "S2") == ["R", "G"]


def test_a_car_on_a_crossover_holds_the_route_over_another_that_it_fouls():
    design = load(Path(__file__).parents[2] / "faults" / "split-track" / "parallel-split.wayside")
    assert first_hazard(chart_and_verify(design)) is None


def test_an_electric_lock_holds_its_switch_under_a_comeout_signal():
    assert first_hazard(chart_and_verify(with_spur("locked").design)) is None


def test_a_crew_stops_clear_of_a_hand_switch_that_is_lined_against_it():
    assert simulate(chart_and_verify(fault("automatic-over-hand-junction"))).incidents == []


def test_signals_right_at_the_open_ends_give_no_hazard():
    railroad = Railroad().track("MT1", 0, 16_000).speed(0, 16_000).grade(0, 16_000, 0)
    for way in (EAST, WEST):
        railroad.signal(f"A{way}", "MT1", 0, way).signal(f"B{way}", "MT1", 16_000, way)
        railroad.signal(f"H{way}", "MT1", 8_000 - 300 * way.sign, way, cp="X")
    assert simulate(chart_and_verify(railroad.design)).incidents == []


def test_no_overlap_is_looked_for_beyond_a_standard_without_one():
    railroad = straight_line([8_000] * 3, "rtd").span(Territory, 40_000, 84_000, standard="norac")
    standards = (*railroad.design.standards, built_in("norac"))
    simulation = simulate(chart_and_verify(replace(railroad.design, standards=standards)))
    assert "false-proceed" not in [incident.hazard.kind for incident in simulation.incidents]


def test_a_restricting_that_is_taken_away_as_a_train_starts_is_no_hazard():
    assert first_hazard(chart_and_verify(fault("simulate-restricting-taken-away"))) is None


def test_a_train_that_waits_at_a_signal_right_at_the_points_is_not_on_them():
    assert first_hazard(chart_and_verify(fault("signal-at-points"))) is None


def test_an_electric_lock_holds_a_derail_off_while_a_signal_is_clear_over_it():
    design = load_example("junction")
    derail = replace(next(d for d in design.devices if d.kind == "derail"), operation="locked")
    assert first_hazard(chart_and_verify(put(design, derail))) is None


def test_a_crew_that_runs_by_sight_looks_out_on_unsignaled_track():
    railroad = Railroad("manual-block").track("A", 0, 30_000).speed(0, 33_000, 40, 30)
    railroad.track("D", 30_000, 33_000, signaled=False).track("B", 33_000, 60_000)
    railroad.signal("S0", "A", 15_000).signal("H", "A", 29_000, cp="X")
    railroad.signal("F", "B", 33_100, cp="Y").signal("G", "B", 45_000)
    assert first_hazard(chart_and_verify(railroad.design)) is None


def test_a_stop_acts_at_once_whatever_code_the_designer_gave_it():
    railroad = straight_line([]).signal("H", "MT1", 38_000, cp="X")
    railroad.add(AspectOverride, id="a", signal="S0", next_aspect="Clear", aspect="Clear", code="2")
    field = Field(chart_and_verify(railroad.design))
    field.request_route("H", "MT1")
    field.settle()
    assert (field.shown("S0").aspect.name, field.shown("H").code_sent) == ("Clear", "2")
    field.cancel("H")
    assert field.shown("S0").aspect.name == "Approach"

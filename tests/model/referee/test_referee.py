"""The referee alone, with no field: the tests say what the lamps show and how the trains move."""

import pytest

from model.referee.path import Consist, TrainPath
from model.referee.rails import Rails
from model.referee.referee import Referee
from model.referee.world import Body, MovingBody, World
from model.track.paths import Place
from model.units import FPS_PER_MPH
from tests.model.checks.layouts import crossover, single_track
from tests.railroad import EAST, WEST, on_line


def watched(railroad, **aspects):
    design = railroad.design
    by_name = design.standard.aspects_by_name
    world = World(
        Rails(design, design.signals), lambda key: by_name[aspects.get(f"s{key}", "Stop")]
    )
    return world, Referee(world)


def judged(world, referee):
    for key in world.rails.signals:
        referee.signal_changed(key, None)
    referee.judge()
    return [(hazard.kind, hazard.label) for hazard in referee.hazards]


def train(world, track, head_ft, mph, way=EAST, kind=0, runs_ft=0):
    """It is 100 ft long, and keeps its speed."""
    tail = Place(track, (head_ft - 100 * way.sign) * 100, way)
    consist = Consist(world.rails.design.standard.braking[kind], 100, 0)
    path = TrainPath(
        world.rails, world.reversed, consist, [world.rails.block_from(tail, world.reversed)]
    )
    path.has_block(5)
    body = MovingBody(f"train {len(world.bodies) + 1}", path, 100, 0)
    body.speed, body.until_x = mph * FPS_PER_MPH, 100 + runs_ft
    body.invalidate_swept()
    world.bodies.append(body)
    return body


@pytest.mark.parametrize(
    ("kind", "mph", "grade_pct", "feet"),
    [(0, 79, 0, 4160.7), (0, 79, -1, 4160.7 / 0.75), (1, 50, 0, 4074.1), (1, 50, -0.5, 5386.6)],
)
def test_points_may_move_only_beyond_the_bare_stopping_distance(kind, mph, grade_pct, feet):
    for room_ft, is_hazard in ((int(feet) - 2, True), (int(feet) + 2, False)):
        world, referee = watched(crossover().grade(0, 40_000, grade_pct))
        train(world, "MT2", 20_100 - room_ft, mph, kind=kind)
        referee.points_start(world.rails.graph.turnouts["sw1"])
        assert [hazard.kind for hazard in referee.hazards] == ["points"] * is_hazard


def test_points_may_not_move_under_a_train_that_stands():
    world, referee = watched(crossover())
    train(world, "MT1", 20_550, 0)
    referee.points_start(world.rails.graph.turnouts["sw1"])
    assert referee.hazards[0].message == "Switch 1 A moves under train 1."


@pytest.mark.parametrize(("feet", "fouls"), [(20_200, False), (20_225, True), (20_600, True)])
def test_a_car_fouls_where_it_is_within_its_own_width_of_the_other_rail(feet, fouls):
    """The diagonal closes 15 ft in 400, so it is 10.5 ft from MT1 at 20,220 ft."""
    world, referee = watched(crossover(), s2E="Clear")
    world.bodies.append(
        Body("a car", [("sw1" if feet < 20_500 else "MT1", (feet - 30) * 100, feet * 100)])
    )
    assert judged(world, referee) == [("false-proceed", "2E A")] * fouls


def test_a_proceed_aspect_toward_points_that_lie_against_it():
    world, referee = watched(crossover(), s2E="Clear")
    world.reversed.add("sw1")
    assert judged(world, referee) == [("false-proceed", "2E A")]
    assert "switch 1 A, which lies reversed" in referee.hazards[0].message


@pytest.mark.parametrize(("other", "count"), [("s2W", 2), ("s4W", 0)])
def test_two_proceed_aspects_may_not_lead_onto_one_rail(other, count):
    assert len(judged(*watched(crossover(), s2E="Clear", **{other: "Clear"}))) == count


def test_trains_that_would_pass_through_each_other_between_events_collide():
    world, referee = watched(single_track())
    train(world, "MT1", 1000, 60, runs_ft=8800)
    train(world, "MT1", 9800, 60, WEST, runs_ft=8800)
    referee.time_passes(100)
    (hazard,) = referee.hazards
    assert (hazard.kind, hazard.time_s) == ("collision", pytest.approx(50, abs=0.2))


@pytest.mark.parametrize(("head_ft", "count"), [(1000, 1), (0, 0)])
def test_trains_collide_on_a_diamond_only_if_they_are_there_together(head_ft, count):
    railroad = single_track().line("Other", 1).track("X", on_line(1, -1000), on_line(1, 9000))
    world, referee = watched(railroad.diamond("D", "MT1", 5000, "X", on_line(1, 5000)))
    train(world, "MT1", 1000, 60, runs_ft=8800)
    train(world, "X", int(on_line(1, head_ft)), 60, runs_ft=8800)
    referee.time_passes(80)
    assert len(referee.hazards) == count


def test_it_reads_the_timetable_for_itself():
    """A blank freight speed limits nothing where another row gives one."""
    railroad = single_track().speed(0, 40_000, 79, 60).speed(10_000, 20_000, 70, None)
    world, _ = watched(railroad)
    block = world.rails.block_from(Place("MT1", 0, EAST), ())
    passenger, freight = (
        [round(speed / FPS_PER_MPH) for _, _, speed in world.rails.limits_of(block, curve)]
        for curve in railroad.design.standard.braking
    )
    assert (passenger, freight) == ([79, 70, 79], [60])

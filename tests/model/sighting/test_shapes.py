"""Shapely is the reference."""

import math
import random

import pytest
import shapely

from model.sighting.shapes import first_to_meet, strip


def arc(dice, points):
    """Two parallel rows of points on a circle, anywhere around the origin."""
    x, y, radius = dice.uniform(-60, 60), dice.uniform(-60, 60), dice.uniform(20, 90)
    start, step, width = dice.uniform(0, 7), dice.uniform(-0.3, 0.3), dice.uniform(0.5, 10)
    turns = [start + step * n for n in range(points)]
    return [
        [(x + r * math.cos(turn), y + r * math.sin(turn)) for turn in turns]
        for r in (radius, radius + width)
    ]


def test_the_first_sliver_to_meet_a_curved_wall():
    dice, outcomes = random.Random(1), set()
    for _ in range(1_000):
        eyes, (left, right) = arc(dice, 12)[0], arc(dice, 6)
        part = dice.choice([(0, 1), (0.4, 1), (0, 0.6)])
        near, far = ([(t * x, t * y) for x, y in eyes] for t in part)
        slivers = shapely.polygons(list(zip(near, far, far[1:], near[1:], strict=False)))
        hits = shapely.intersects(shapely.polygons(left + right[::-1]), slivers)
        wanted = int(hits.argmax()) if hits.any() else None
        assert first_to_meet(strip(near, far, fan=True), strip(left, right)) == wanted
        outcomes.add(wanted)
    assert outcomes == {None, *range(11)}


@pytest.mark.parametrize(("left", "first"), [(-1, 2), (0, 2), (0.001, None)])
def test_a_straight_sight_line_has_no_width_and_is_stopped_by_a_touch(left, first):
    eyes = [(x, 0) for x in range(0, 101, 25)]
    wall = strip([(60, left), (70, left)], [(60, 4), (70, 4)])
    assert first_to_meet(strip([(0, 0)] * 5, eyes, fan=True), wall) == first

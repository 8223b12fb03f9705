"""Speeds and distances are worked by hand from 1.1 mph/s, or 0.45 for freight, with no margin."""

import pytest

from model.field import Refused
from tests.model.checks.layouts import signaled_crossover
from tests.model.field.testing import (
    do,
    head_ft,
    lamps,
    mph,
    plain_line,
    put,
    run_to,
    start,
    toggled,
)
from tests.model.locking.plants import two_plants
from tests.railroad import WEST


def test_a_train_keeps_the_timetable_drops_each_signal_and_leaves_the_drawing():
    field = start(plain_line().speed(0, 40_000).speed(20_000, 21_000, 30, 30))
    train = put(field, "MT1", 4500)
    field.advance(50)
    assert head_ft(field, train) == pytest.approx(4500 + 50 * 79 * 22 / 15, abs=1)
    assert lamps(field, "S1", "S2", "S3") == ["Y", "R", "G"]
    for feet in (20_000, 21_490):  # until its tail is clear
        run_to(field, train, feet)
        assert mph(field, train) == pytest.approx(30, abs=0.1)
    field.advance(600)
    assert (field.trains, field.route_locks, field.occupied, field.hazards) == ([], [], set(), [])


@pytest.mark.parametrize(("kind", "rate"), [(0, 1.1), (1, 0.45)])
def test_it_brakes_as_late_as_it_can_and_waits_at_an_absolute_stop(kind, rate):
    field = start(signaled_crossover())
    train = put(field, "MT2", 2000, kind=kind)
    run_to(field, train, 19_000)
    left_ft = 19_995 - head_ft(field, train)
    assert mph(field, train) == pytest.approx((2 * rate * left_ft * 15 / 22) ** 0.5, abs=0.1)
    field.advance(600)
    assert train.is_standing
    assert head_ft(field, train) == pytest.approx(19_995, abs=0.1)
    do(field, "request 4E E5-1").advance(1200)
    assert train.is_gone
    assert field.hazards == []


def test_it_takes_a_turnout_at_the_speed_of_the_aspect():
    field = do(start(signaled_crossover()), "request 4E E5-1")
    train = put(field, "MT2", 2000)
    run_to(field, train, 20_300)
    assert mph(field, train) == pytest.approx(50, abs=0.1)
    assert [line.aspect.name for line in train.lines[-2:]] == ["Approach Limited", "Limited Clear"]


def test_it_stops_and_proceeds_and_stops_short_of_the_train_ahead():
    field = start(signaled_crossover())
    first = put(field, "MT2", 20_000, at_speed=False)
    second = put(field, "MT2", 2000, at_speed=False)
    run_to(field, second, 17_000)
    assert mph(field, second) == pytest.approx(15, abs=0.1)
    field.advance(900)
    assert 19_300 < head_ft(field, second) < 19_500
    do(field, "clear 4E").advance(600)
    assert first.is_gone
    assert head_ft(field, second) == pytest.approx(19_995, abs=0.1)
    assert field.hazards == []


def test_a_train_that_is_put_holds_the_direction_of_traffic():
    field = start(two_plants())
    put(field, "MT1", 12_000, at_speed=False)
    assert lamps(field, "W2") == ["R"]
    with pytest.raises(Refused, match="a train holds the track"):
        field.clear("BW")
    with pytest.raises(Refused, match="a train holds the track"):
        put(field, "MT1", 22_000, WEST)
    with pytest.raises(Refused, match="train 1 is in the way"):
        put(field, "MT1", 12_100)


def test_a_signal_taken_away_in_its_face_is_overrun_onto_a_route_that_stays_locked():
    field = do(start(signaled_crossover()), "clear 4E")
    train = put(field, "MT2", 2000)
    run_to(field, train, 19_000)
    field.cancel("4E")
    assert "running time" in field.lock_on("sw1")
    field.advance(600)
    assert train.is_standing
    assert head_ft(field, train) > 21_000
    assert field.hazards == []


def test_it_waits_behind_a_shunt_under_double_red():
    field = toggled(start(plain_line("rtd", 3000)), "MT1", 16_000)
    train = put(field, "MT1", 3000)
    field.advance(900)
    assert head_ft(field, train) == pytest.approx(11_995, abs=0.1)

import math

import pytest
from msgspec.structs import replace

from model.standards.braking import BrakingTable
from model.standards.library import built_in

PASSENGER, FREIGHT = built_in().braking
(LRV,) = built_in("rtd").braking
CORRIDOR = built_in("nec-cab-4").braking[0]
TABLE = BrakingTable(
    speeds_mph=(20, 40, 60),
    grades_pct=(-1, 0, 1),
    feet=((2_000, 1_400, 1_000), (6_000, 4_400, 3_000), (13_000, 9_000, 6_000)),
)
TABULATED = replace(FREIGHT, table=TABLE, margin_pct=0)


@pytest.mark.parametrize(
    ("curve", "mph", "grade", "feet"),
    [
        (PASSENGER, 79, 0, 6_128),
        (PASSENGER, 79, -1, 8_170),
        (PASSENGER, 79, 1, 5_252),  # 6,128 x 6/7
        (FREIGHT, 50, 0, 6_468),
        (FREIGHT, 50, -0.5, 8_108),
        (LRV, 55, 0, 2_065),
        (LRV, 55, 2, 2_065),
        (LRV, 55, -2, 2_596),  # 1.35 x (176 + 2,640 / 1.5114)
        (LRV, 30, 0, 971),  # entry at 40 mph
        (CORRIDOR, 120, 0, 13_856),
        (CORRIDOR, 100, 0, 9_730),
        (CORRIDOR, 80, 0, 6_482),
        (CORRIDOR, 60, 0, 3_885),
        (CORRIDOR, 70, 0, 5_183.5),
        (CORRIDOR, 100, -1, 12_973),
        (CORRIDOR, 50, 0, 2_670),  # below the table, by the formula
        (TABULATED, 40, 0, 4_400),
        (TABULATED, 50, -0.5, 8_100),
    ],
)
def test_stopping_distance(curve, mph, grade, feet):
    assert curve.required_ft(mph, 0, grade) == pytest.approx(feet, abs=0.6)


@pytest.mark.parametrize(
    ("curve", "mph", "grade", "feet"),
    [(PASSENGER, 79, -1, 8_170), (FREIGHT, 50, -0.5, 8_108), (LRV, 55, -2, 2_596)],
)
def test_the_weakest_train_needs_the_whole_distance_with_no_margin(curve, mph, grade, feet):
    assert curve.weakest().margin_pct == 0
    assert curve.weakest().required_ft(mph, 0, grade) == pytest.approx(feet, abs=0.6)


def test_the_braking_part_from_50_mph_is_the_headway_studys():
    assert PASSENGER.required_ft(50, 0, 0, reacting=False) == pytest.approx(2_083, abs=0.5)


def test_a_reduction_keeps_the_reaction_term():
    assert PASSENGER.required_ft(79, 50, 0) == pytest.approx(11.733 * 79 + 0.8333 * 3_741, abs=0.5)
    assert TABULATED.required_ft(60, 20, 0) == pytest.approx(9_000 - (1_400 - 440))
    assert PASSENGER.required_ft(35, 50, 0) == 0


def test_the_formula_is_within_five_percent_of_the_corridor_table():
    for mph, (feet,) in zip(CORRIDOR.table.speeds_mph, CORRIDOR.table.feet, strict=True):
        assert PASSENGER.required_ft(mph, 0, 0) == pytest.approx(feet, rel=0.05)


def test_a_table_gives_no_credit_for_a_speed_that_it_does_not_list():
    assert TABULATED.required_ft(60, 15, 0) == 9_000


@pytest.mark.parametrize(
    ("curve", "mph", "grade"),
    [
        (PASSENGER, 10, -4),
        (FREIGHT, 10, -2.06),
        (TABULATED, 61, 0),
        (TABULATED, 19, 0),
        (TABULATED, 40, 1.01),
    ],
)
def test_what_cannot_be_computed_is_infinite(curve, mph, grade):
    assert curve.required_ft(mph, 0, grade) == math.inf


def test_a_stop_from_above_a_level_table_is_longer_than_its_last_row():
    table = BrakingTable(speeds_mph=(40, 70), grades_pct=(0,), feet=((3_500,), (10_500,)))
    curve = replace(PASSENGER, table=table, table_is_level=True)
    assert curve.required_ft(79, 0, 0) == pytest.approx(10_500 * 6_128 / 4_905, rel=1e-3)
    assert CORRIDOR.required_ft(121, 0, 0) > 13_856


def test_a_coarse_table_does_not_shorten_a_reduction():
    """The freight formula needs 5,194 ft from 50 to 25 mph, and gives these two rows."""
    table = BrakingTable(speeds_mph=(10, 50), grades_pct=(0,), feet=((479,), (6_468,)))
    assert 5_194 <= replace(FREIGHT, table=table).required_ft(50, 25, 0) < 5_500

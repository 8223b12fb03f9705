"""Locations that signal one direction only."""

from functools import cache
from itertools import combinations, pairwise

import pytest
from msgspec.structs import replace

from model.analyze import chart_and_verify
from model.design import Exclusion
from model.headways.study import headways_of
from model.units import to_feet
from tests.model.headways.test_placing import FIRST, LAST, changes_between, line, place
from tests.railroad import EAST, WEST


def with_singles(pairs, east=(), west=()):
    railroad = line(pairs)
    for feet in east:
        railroad.signal(f"E{feet}", "MT1", feet, EAST)
    for feet in west:
        railroad.signal(f"W{feet}", "MT1", feet, WEST)
    return railroad


def places(proposal, direction):
    feet = (to_feet(s.position) for s in proposal.after.design.signals if s.direction is direction)
    return sorted(each for each in feet if FIRST < each < LAST)


def test_one_that_moves_stays_as_it_is():
    railroad = with_singles([19_000, 29_000], east=[24_000]).span(Exclusion, 23_800, 24_200)
    proposal = place(railroad, 4.2, ("East",), step_ft=1_200)
    (change,) = proposal.changes
    assert (change.kind, [signal.id for signal in change.after]) == ("Move", ["E24000"])
    assert places(proposal, WEST) == [19_000, 29_000]


def test_the_signal_that_it_lacks_is_added_beside_it():
    proposal = place(with_singles([19_000, 29_000], west=[24_000]), 4.1, ("East",))
    (change,) = proposal.changes
    assert (change.kind, change.beside) == ("Add", "signal W24000")
    assert places(proposal, EAST) == places(proposal, WEST) == [19_000, 24_000, 29_000]


def test_one_that_governs_no_named_service_is_left_alone():
    proposal = place(with_singles([19_000, 29_000], west=[24_000]), 9, ("East",), fewest="signals")
    assert (places(proposal, EAST), places(proposal, WEST)) == ([], [24_000])


def test_on_a_line_of_pairs_a_new_location_is_a_pair_though_a_single_stands_near():
    proposal = place(with_singles([], east=[19_500]), 4.2, ("East",), step_ft=1_200)
    added = [change for change in proposal.changes if change.kind == "Add"]
    assert proposal.is_met
    assert {len(change.after) for change in added} == {2}


def eastward(feet):
    railroad = with_singles([], east=feet)
    kept = (s for s in railroad.design.signals if s.direction is EAST or s.kind == "absolute")
    railroad.design = replace(railroad.design, signals=tuple(kept))
    return railroad


@cache
def practical(feet):
    rows = chart_and_verify(eastward(feet).design).derived(headways_of).services["East"].rows
    return {row.signal: row.practical_min for row in rows}


@pytest.mark.parametrize("headway_min", [4.05, 4.3, 4.6])
def test_with_every_location_one_way_the_search_equals_brute_force(headway_min):
    old, grid = (17_500, 22_500), list(range(16_500, LAST, 1_500))

    def will_do(feet):
        blocks = pairwise([FIRST, *feet, LAST])
        return all(b - a >= 3_000 or {a, b} <= {FIRST, *old} for a, b in blocks) and all(
            minutes <= max(headway_min, 0 if FIRST <= to_feet(s.position) <= LAST else before[s])
            for s, minutes in practical(feet).items()
        )

    before = practical(old)
    every = sorted({*old, *grid})
    good = [feet for count in range(5) for feet in combinations(every, count) if will_do(feet)]
    more = {"step_ft": 1_500, "shortest_block_ft": 3_000}
    proposal = place(eastward(old), headway_min, ("East",), **more)
    assert tuple(places(proposal, EAST)) in good
    assert places(proposal, WEST) == []
    assert len(proposal.changes) == min(changes_between(old, feet) for feet in good)

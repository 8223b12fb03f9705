"""What signal placement does with houses and cases."""

from model.design import Crossing, Exclusion, House, Track
from model.placing import proposal_text
from model.units import to_feet
from tests.model.headways.test_placing import GAP, line, place

OUTSIDE = (3_000, 7_000, 11_000, 37_000, 41_000, 45_000)


def housed(places):
    railroad = line(places)
    for feet in (*OUTSIDE, *places):
        fields = {"offset_ft": -25, "kind": "case", "width_ft": 4, "length_ft": 6}
        railroad.point(House, feet + 30, id=f"H{feet}", name=f"Signal {feet}", **fields)
    return railroad


def houses_of(proposal):
    houses = proposal.after.design.houses
    return {h.id: h for h in houses if h.id not in {f"H{feet}" for feet in OUTSIDE}}


def test_a_new_location_gets_a_case_like_its_neighbors_and_clear_of_the_tracks():
    railroad = housed(GAP).span(Track, 21_000, 27_000, name="Lead", offset_ft=-20, kind="spur")
    proposal = place(railroad, 4.1)
    (change,) = proposal.changes
    (case,) = (h for h in houses_of(proposal).values() if h.id not in railroad.design.by_id)
    east, west = sorted(change.after, key=lambda signal: -signal.direction.sign)
    assert case.name == f"Signal {east.name[:-2]}/{west.name[:-2]}"
    assert (case.kind, case.width_ft, case.length_ft, case.offset_ft) == ("case", 4, 6, -45)
    assert to_feet(case.position - change.position) == 30
    assert proposal_text.change_text(proposal.after.design, change).endswith("; case added.")


def test_none_is_added_where_the_designer_draws_none_or_one_stands_already():
    assert place(line(GAP), 4.1).after.design.houses == ()
    railroad = housed(GAP).point(House, 24_450, name="Elm", offset_ft=40)
    assert place(railroad, 4.1).after.design.houses == railroad.design.houses


def test_a_case_moves_with_its_signals():
    proposal = place(housed([19_500, 24_000, 28_500]).span(Exclusion, 23_800, 24_200), 4.2)
    (change,) = proposal.changes
    houses = houses_of(proposal)
    assert (change.house, len(houses)) == ("case moved", 3)
    assert to_feet(houses["H24000"].position - change.position) == 30


def test_a_case_goes_when_its_signals_go_or_move_to_another_house():
    assert houses_of(place(housed([24_000]), 9, fewest="signals")) == {}
    railroad = housed([19_500, 24_000, 28_500]).span(Exclusion, 23_800, 24_200)
    railroad.point(House, 24_450, id="Elm", name="Elm", offset_ft=40)
    assert houses_of(place(railroad, 4.2)).keys() == {"H19500", "Elm", "H28500"}


def test_a_house_stays_for_its_crossing_or_for_signals_that_stay():
    railroad = line([24_000]).point(Crossing, 24_150, name="Elm")
    railroad.point(House, 24_100, id="Elm", name="Elm", offset_ft=40)
    proposal = place(railroad, 9, fewest="signals")
    assert ([c.kind for c in proposal.changes], list(houses_of(proposal))) == (["Remove"], ["Elm"])
    railroad = housed([24_000]).span(Track, 20_000, 28_000, id="T2", name="MT2", offset_ft=15)
    proposal = place(railroad.signal("9-2", "T2", 24_000, kind="absolute"), 9, fewest="signals")
    assert [(c.kind, c.house) for c in proposal.changes] == [("Remove", "")]
    assert houses_of(proposal)["H24000"].name == "Signal 9"

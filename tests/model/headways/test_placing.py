import random
from functools import cache
from itertools import combinations, pairwise

import pytest
from msgspec.structs import replace

from model.analyze import analyze, chart_and_verify
from model.design import (
    AspectOverride,
    Crossing,
    Curve,
    Exclusion,
    House,
    Obstruction,
    Station,
    put,
)
from model.errors import InputError
from model.examples import load_example
from model.headways.study import headways_of
from model.placing import proposal_text
from model.placing.place import place_signals
from model.placing.request import Request
from model.review.compare import compare
from model.storage.file import from_bytes, to_bytes
from model.units import from_feet, to_feet
from tests.model.headways.lines import with_service
from tests.railroad import EAST, WEST, Railroad

FIRST, LAST = 15_000, 33_000


def line(places, standard="caltrain", mph=79, grade=0, **service):
    """Signals back to back at `places`, between control points A and B, and fixed ones beyond.

    o -- o -- o -- A ---- ? ---- B -- o -- o -- o
    """
    railroad = Railroad(standard).track("MT1", 0, 48_000).speed(0, 48_000, mph, min(mph, 50))
    railroad.grade(0, 48_000, grade)
    for name, feet in (("A", FIRST), ("B", LAST)):
        railroad.signal(f"{name}E", "MT1", feet, EAST, cp=name)
        railroad.signal(f"{name}W", "MT1", feet, WEST, cp=name)
    for feet in (3_000, 7_000, 11_000, *places, 37_000, 41_000, 45_000):
        railroad.signal(f"E{feet}", "MT1", feet, EAST).signal(f"W{feet}", "MT1", feet, WEST)
    with_service(railroad, "East", **service)
    return with_service(railroad, "West", direction=WEST, **service)


def place(railroad, headway_min, services=("East", "West"), **more):
    span = {"start": from_feet(FIRST), "end": from_feet(LAST)}
    request = Request(headway_min=headway_min, services=services, **span | more)
    return place_signals(analyze(railroad.design), request)


def places_of(proposal):
    feet = {to_feet(signal.position) for signal in proposal.after.design.signals}
    return sorted(each for each in feet if FIRST < each < LAST)


def changes_between(old, new):
    """Between two locations that stay, one that goes and one that comes are a single move."""
    kept = [FIRST, *sorted(set(old) & set(new)), LAST]
    return sum(
        max(sum(low < feet < high for feet in each) for each in (old, new))
        for low, high in pairwise(kept)
    )


def practical(places, services, settings):
    analysis = chart_and_verify(line(places, **settings).design)
    assert not any(finding.severity == "error" for finding in analysis.findings)
    results = analysis.derived(headways_of).services
    return {(key, row.signal): row.practical_min for key in services for row in results[key].rows}


def every_layout(old, step_ft, shortest_ft):
    grid = [f for f in range(0, LAST, step_ft) if f > FIRST and all(abs(f - o) > 200 for o in old)]
    for count in range(6):
        for places in combinations(sorted([*old, *grid]), count):
            new = set(places) - set(old)
            pairs = pairwise([FIRST, *places, LAST])
            if all(b - a >= shortest_ft or not new & {a, b} for a, b in pairs):
                yield places


@pytest.mark.parametrize(
    ("seed", "services", "settings"),
    [
        (1, ("East", "West"), {}),
        (2, ("East",), {"grade": -0.3}),
        (3, ("West",), {"aspect": "Advance Approach", "standard": "norac"}),
        (4, ("East", "West"), {"standard": "rtd", "mph": 55, "aspect": "Approach"}),
    ],
)
def test_the_search_equals_brute_force(seed, services, settings):
    old = sorted(random.Random(seed).sample(range(17_700, 31_000, 4_100), 2))
    before = practical(old, services, settings)
    figures = {p: practical(p, services, settings) for p in every_layout(old, 2_000, 3_000)}

    def meets(rows, target):
        return all(
            minutes <= 1e-9 + target
            or (not FIRST <= to_feet(key[1].position) <= LAST and minutes <= before[key] + 1e-9)
            for key, minutes in rows.items()
        )

    targets = sorted({round(m + 0.006, 2) for rows in figures.values() for m in rows.values()})
    targets = [t for t in targets if any(meets(rows, t) for rows in figures.values())]
    counts = set()
    for target in (targets[0], targets[2], targets[len(targets) // 4], targets[len(targets) // 2]):
        good = [places for places, rows in figures.items() if meets(rows, target)]
        for fewest, order in (("changes", 1), ("signals", -1)):
            more = {"fewest": fewest, "step_ft": 2_000, "shortest_block_ft": 3_000}
            proposal = place(line(old, **settings), target, services, **more)
            found = tuple(places_of(proposal))
            best = min((changes_between(old, p), len(p))[::order] for p in good)
            assert proposal.is_met
            assert found in good
            assert (len(proposal.changes), len(found))[::order] == best, (target, fewest)
            counts.add(len(proposal.changes))
    assert len(counts) > 1


def test_the_express_at_four_minutes(peninsula_analysis):
    design = peninsula_analysis.design
    start, end = map(design.stationing.position_of, (14.5, 43))
    express = tuple(service.id for service in design.services if service.stops == "none")
    request = Request(start=start, end=end, headway_min=4, services=express)
    proposal = place_signals(peninsula_analysis, request)
    fresh = analyze(from_bytes(to_bytes(proposal.after.design), "placed"))
    for key in express:
        rows = fresh.derived(headways_of).services[key].rows
        assert max(r.practical_min for r in rows if start <= r.signal.position <= end) <= 4
    assert [f.message for f in fresh.findings if f.severity == "error"] == []
    assert min(check.margin_ft for check in fresh.braking) >= 0
    rules = ("sighting", "numbering", "duplicate-name", "block-length")
    counts = [sum(f.rule in rules for f in a.findings) for a in (fresh, peninsula_analysis)]
    assert counts[0] <= counts[1]
    fixed = {s for s in design.signals if s.kind == "absolute" or not start <= s.position <= end}
    assert fixed <= set(fresh.design.signals)
    for change in proposal.changes:
        assert len({signal.position for signal in change.after}) == 1
        assert len(change.after) in (4, 8)
        assert not any(s.start <= change.position <= s.end for s in design.stations)
    kinds = {change.kind for change in compare(peninsula_analysis, fresh).layout}
    assert {"new", "moved"} <= kinds
    for change in proposal.changes:
        near = range(change.position - from_feet(200), change.position + from_feet(200))
        (case,) = (house for house in fresh.design.houses if house.position in near)
        assert set(case.name[7:].split("/")) == {s.name.split("-")[0] for s in change.after}
    added = sum(change.kind == "Add" for change in proposal.changes)
    assert len(fresh.design.houses) == len(design.houses) + added


GAP = (19_000, 29_000)  # one more location between them gives 4.1 min


@cache
def gap_filled():
    return place(line(GAP), 4.1)


def test_a_layout_that_meets_the_target_is_left_alone_unless_signals_are_to_be_few():
    railroad = line([18_600, 22_200, 25_800, 29_400])
    assert place(railroad, 5).changes == ()
    assert {change.kind for change in place(railroad, 5, fewest="signals").changes} >= {"Remove"}


@pytest.mark.parametrize(
    ("kind", "fields", "feet"),
    [(Crossing, {}, (24_350, 24_550)), (House, {"offset_ft": 40}, (24_450,))],
)
def test_crossings_and_houses_are_preferred(kind, fields, feet):
    proposal = place(line(GAP).point(kind, 24_450, name="Elm", **fields), 4.1)
    (change,) = proposal.changes
    assert (change.kind, len(change.after)) == ("Add", 2)
    assert to_feet(change.position) in feet
    assert "Elm" in proposal_text.change_text(proposal.after.design, change)


@pytest.mark.parametrize("how", ["platform", "exclusion", "request", "view"])
def test_places_that_are_avoided(how):
    railroad, more = line(GAP), {}
    (usual,) = set(places_of(gap_filled())) - set(GAP)
    low, high = usual - 700, usual + 700
    if how == "platform":
        railroad.span(Station, low, high, name="Elm")
    elif how == "exclusion":
        railroad.span(Exclusion, low, high)
    elif how == "view":
        railroad.span(Curve, usual - 900, usual - 300, degree=4, hand="right")
        railroad.span(Obstruction, usual - 900, usual - 100, name="Wall", offset_ft=14)
        low, high = usual, usual + 700
    else:
        more = {"ruled_out": ((from_feet(low), from_feet(high)),)}
    proposal = place(railroad, 4.1, **more)
    assert proposal.is_met
    assert not any(low <= feet <= high for feet in places_of(proposal))


def test_signals_leave_an_exclusion_with_their_joint_and_their_settings():
    railroad = line([19_500, 24_000, 28_500]).span(Exclusion, 23_800, 24_200)
    railroad.signal("E24000", "MT1", 24_000, spread_lens=True).joint("MT1", 24_000)
    proposal = place(railroad, 4.2)
    design = proposal.after.design
    east, west = design.by_id["E24000"], design.by_id["W24000"]
    assert east.position == west.position == design.joints[0].position != from_feet(24_000)
    assert east.spread_lens


def test_a_pinned_signal_keeps_its_partner_and_is_named_as_what_binds():
    railroad = line([17_000, 31_000]).signal("E17000", "MT1", 17_000, pinned=True)
    proposal = place(railroad.span(Exclusion, 17_100, 27_000), 3.9)
    assert 17_000 in places_of(proposal)
    assert proposal.after.design.by_id["W17000"] == railroad.design.by_id["W17000"]
    assert not proposal.is_met
    binds = " ".join(proposal_text.bottleneck_sentences(proposal))
    assert "E17000 may not move" in binds
    assert "MP 3.24 to MP 5.11 is ruled out" in binds


def test_a_target_out_of_reach_still_gets_the_best_found():
    proposal = place(line([24_000]), 2)
    assert not proposal.is_met
    assert max(row.practical_min for row in proposal.rows("East")) < 4
    assert "cannot be met" in proposal_text.headline(proposal)
    assert "freight train needs 6,468 ft" in " ".join(proposal_text.bottleneck_sentences(proposal))


def whole_line(headway_min, **more):
    railroad = line([24_000])
    railroad.design = replace(
        railroad.design, signals=tuple(s for s in railroad.design.signals if s.kind != "absolute")
    )
    return place(railroad, headway_min, ("East",), start=0, end=from_feet(48_000), **more)


@pytest.mark.parametrize(("headway_min", "fewest"), [(1, "changes"), (20, "signals")])
def test_the_figures_are_not_bettered_by_leaving_track_without_signals(headway_min, fewest):
    proposal = whole_line(headway_min, fewest=fewest, step_ft=1_200)
    assert proposal.changes
    assert {"E3000", "W3000", "E45000", "W45000"} <= proposal.after.design.by_id.keys()


def test_the_best_found_is_as_good_for_a_target_far_out_of_reach_as_for_one_that_is_met():
    assert whole_line(3.5, step_ft=1_200).is_met
    for headway_min in (1, 2.8, 3):
        rows = whole_line(headway_min, step_ft=1_200).rows("East")
        assert max(row.practical_min for row in rows) <= 3.5


def test_a_stretch_with_no_signal_is_judged_by_the_block_that_it_lies_in():
    span = {"start": from_feet(FIRST + 500), "end": from_feet(LAST - 500)}
    proposal = place(line([]), 4.2, **span)
    assert proposal.is_met
    assert {change.kind for change in proposal.changes} == {"Add"}
    assert proposal.rows("East")[0].signal.id == "AE"


def test_a_service_that_was_not_named_is_reported_where_it_loses_time():
    railroad = line([18_600, 22_200, 25_800, 29_400], benchmark_min=4.2)
    proposal = place(railroad, 6, ("East",), fewest="signals")
    (text,) = (
        text for text in proposal_text.cautions(proposal) if text.startswith("West was not named")
    )
    was, now = (
        next(r for r in a.derived(headways_of).services["West"].rows if r.signal.id == "BW")
        for a in (analyze(railroad.design), analyze(proposal.after.design))
    )
    assert f"BW B ({was.practical_min:.2f} to {now.practical_min:.2f} min)" in text
    assert "Over its benchmark of 4.2 min" in text
    assert not any("not named" in text for text in proposal_text.cautions(gap_filled()))


def test_new_warnings_and_signals_that_cannot_leave_are_reported():
    railroad = line([19_500, 24_000, 28_500]).signal("E19500", "MT1", 19_500, pinned=True)
    proposal = place(railroad, 9, ruled_out=((from_feet(16_000), from_feet(32_000)),))
    said = " ".join(proposal_text.cautions(proposal))
    assert "13,500 ft long: over 9,000 ft" in said
    assert "left where no signal was to stand: E19500 and W19500" in said


def test_cab_signal_territory_gets_code_change_points_and_keeps_its_wayside_signals():
    design = load_example("cab-signals")
    start, end = map(design.stationing.position_of, (42, 50))
    services = (design.services[0].id,)
    request = Request(start=start, end=end, headway_min=4.9, services=services, step_ft=2_640)
    proposal = place_signals(analyze(design), request)
    assert set(design.signals) <= set(proposal.after.design.signals)
    assert {s.kind for change in proposal.changes for s in change.after} == {"code-change"}


def test_a_layout_that_the_real_chart_faults_is_not_given():
    """The override behind A is safe only while the block beyond A is braking distance."""
    railroad = line([22_000, 29_000])
    railroad.add(AspectOverride, signal="E11000", next_aspect="Approach", aspect="Clear")
    assert [f for f in analyze(railroad.design).findings if f.severity == "error"] == []
    proposal = place(railroad, 4.2, ("East",), step_ft=1_500)
    assert proposal.changes
    assert [f for f in proposal.after.findings if f.severity == "error"] == []


def test_tracks_signaled_one_way_each_are_placed_apart():
    design = load_example("light-rail")
    south = design.services[0].id
    request = Request(start=0, end=design.extent[1], headway_min=1.7, services=(south,))
    proposal = place_signals(analyze(design), request)
    assert proposal.is_met
    assert {s.direction for change in proposal.changes for s in change.after} == {EAST}
    assert {s for s in design.signals if s.direction is WEST} <= set(proposal.after.design.signals)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"headway_min": float("nan")}, "number of minutes"),
        ({"services": ()}, "No service"),
        ({"services": ("gone",)}, "no longer"),
        ({"end": from_feet(FIRST)}, "no length"),
        ({"start": from_feet(50_000), "end": from_feet(60_000)}, "outside the stretch"),
        ({"step_ft": 1}, "The step"),
    ],
)
def test_a_request_that_makes_no_sense(more, words):
    with pytest.raises(InputError, match=words):
        place(line(GAP), **{"headway_min": 4} | more)


def test_a_service_that_cannot_run():
    railroad = line(GAP)
    railroad.design = put(railroad.design, replace(railroad.design.by_id["East"], track="MT9"))
    with pytest.raises(InputError, match="no track 'MT9'"):
        place(railroad, 4)

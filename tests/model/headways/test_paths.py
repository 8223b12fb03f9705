"""Services that run through links, round loops and over special work."""

import random
from itertools import pairwise

import pytest
from msgspec.structs import replace

from export.sheets.headways.headway_sheets import headway_sheets
from export.sheets.scope import Scope
from model.analyze import analyze, chart_and_verify
from model.design import Curve, RouteSetting, Station, put
from model.examples import load_example
from model.headways.study import headways_of
from model.units import from_feet, line_of
from tests.charts import junction, straight_line
from tests.export.sheets.awkward import all_text, assert_readable
from tests.model.headways.lines import FPS, balloon, result_of, ring, rows_of, with_service
from tests.model.headways.test_headways import findings_of, served, terminal
from tests.model.track.test_random_graphs import random_plant
from tests.railroad import EAST, WEST, Railroad, on_line
from tests.rewrites import cut_line, free_places, shift_tracks, split_track


def figures(design):
    return {
        (key, row.signal.id): (row.aspect.name, row.ending, row.circuits, round(row.base_s, 4))
        for key, result in chart_and_verify(design).derived(headways_of).services.items()
        for row in result.rows
    }


def cut(design, at, flipped):
    """A service whose track now lies wholly beyond the cut goes with it."""
    design = cut_line(design, at, flipped=flipped)
    kept = {track.name for track in design.tracks if line_of(track.start) == 0}
    for service in (s for s in design.services if s.track not in kept):
        way = service.direction.opposite if flipped else service.direction
        design = put(design, replace(service, line=1, direction=way))
    return design


@pytest.mark.parametrize("seed", range(5))
def test_drawing_the_railroad_another_way_changes_no_headway(seed):
    dice = random.Random(seed)
    design = served(seed, "caltrain") if seed else terminal().design
    design = put(design, Curve(id="curve", start=0, end=design.extent[1] // 2, degree=3))
    expected = figures(design)
    assert expected
    first, second = sorted(free_places(design, dice, 2))
    split = design
    for track in (t for t in design.tracks if t.start < first < t.end):
        split = split_track(split, track.id, first)
    assert figures(split) == expected
    assert figures(shift_tracks(design, first, first + 100, 0.5)) == expected
    for flipped in (False, True):
        assert figures(cut(design, second, flipped)) == expected


def test_a_track_in_two_parts_is_followed_beyond_a_cut_between_them(peninsula):
    service = replace(peninsula.services[0], track="MT4")
    design = replace(peninsula, services=(service,))
    halves = cut_line(design, design.stationing.position_of(20.123), flipped=True)
    assert figures(halves) == figures(design)


def test_a_closed_loop_has_no_ends():
    result = result_of(ring())
    assert [row.signal.id for row in result.rows] == [f"S{n}" for n in range(6)]
    for row in result.rows:
        assert (row.ending, row.blocks) == ("signal", 3)
        assert row.base_s == pytest.approx((3 * 5_000 + 500) / (79 * FPS))
    assert result.rows[-1].clear_of == from_feet(11_000)
    assert result.trip.running_s == pytest.approx(30_000 / (79 * FPS))


def test_a_stop_on_a_closed_loop_delays_the_signals_before_the_place_where_it_closes():
    rows = rows_of(ring(stops="all").span(Station, 3_000, 3_600, name="Elm", dwell_s=60))
    assert rows["S5"].base_s > rows["S2"].base_s + 60


def test_a_train_longer_than_its_loop_is_a_finding():
    (found,) = findings_of(ring(train={"length_ft": 31_000}), "service")
    assert "longer than its track" in found.message


def test_a_balloon_loop_brings_the_service_back_against_the_mileposts():
    rows = rows_of(balloon())
    assert list(rows) == ["E0", "E1", "E2", "H", "L", "X", "W2", "W1", "W0"]
    # L shows Approach Slow once X clears: 4,000 ft to X, 500 ft to the main, 4,100 ft to W2.
    assert rows["L"].end - rows["L"].distance == from_feet(4_000 + 500 + 4_100)
    assert rows["L"].base_s == pytest.approx((8_600 + 500) / (15 * FPS))
    assert rows["L"].clear_of == from_feet(26_000)


def test_the_branch_service_of_the_junction_runs_onto_the_main_line():
    analysis = chart_and_verify(load_example("junction"))
    branch = list(analysis.derived(headways_of).services.values())[1]
    lines = [line_of(row.signal.position) for row in branch.rows]
    assert (lines[0], lines[-1], branch.faults) == (1, 0, ())
    sheets = headway_sheets(analysis, Scope())
    assert_readable(sheets)
    assert {"Bay Branch MP 2", "MP 22"} <= set(all_text(sheets[1:2]))


def test_the_name_of_a_track_is_looked_for_on_the_line_of_the_service():
    railroad = straight_line([4_500] * 3).line("Branch", 1)
    railroad.track("B", on_line(1, 0), on_line(1, 20_000)).signal(
        "B1", "B", on_line(1, 9_000), WEST
    )
    railroad.design = put(railroad.design, replace(railroad.design.by_id["B"], name="MT1"))
    assert list(rows_of(with_service(railroad, line=1, direction=WEST))) == ["B1"]
    assert "its line does not exist" in result_of(with_service(railroad, line=7)).faults[0][1]


def test_a_line_with_no_passenger_speeds_is_run_at_its_freight_speeds():
    row = rows_of(with_service(straight_line([8_000] * 6, mph=(None, 40))))["S0"]
    assert row.base_s == pytest.approx((row.blocks * 8_000 + 500) / (40 * FPS))


def test_a_route_that_shows_only_restricting_is_run_at_restricted_speed():
    railroad = with_service(junction(20), track="MT2")
    for use in ("disabled", "restricting"):
        railroad.add(RouteSetting, signal="H", reversed_turnouts=("sw1",), use=use)
    row = rows_of(railroad)["H"]
    assert row.aspect.name == "Restricting"
    assert row.base_s >= (row.end - row.distance) / 100 / (15 * FPS)


def test_running_into_unsignaled_track_gives_a_lower_bound_and_says_so():
    railroad = Railroad().track("MT1", 0, 20_000).speed(0, 40_000)
    railroad.track("Dark", 20_000, 40_000, signaled=False)
    railroad.signal("S0", "MT1", 9_000).signal("S1", "MT1", 19_000, cp="End")
    assert rows_of(with_service(railroad))["S1"].ending == "unsignaled"
    (found,) = findings_of(railroad, "headway-incomplete")
    assert "no signal governs" in found.message


def test_a_diamond_and_its_derail_lie_in_a_circuit_that_adds_no_delay():
    railroad = straight_line([4_500] * 6).signal("S1", "MT1", 34_500, EAST, cp="X")
    railroad.line("Other", 1).track("O", on_line(1, 0), on_line(1, 9_000))
    railroad.diamond("X", "MT1", 34_800, "O", on_line(1, 4_000), cp="X", frogs="movable")
    railroad.device("3", "derail", "MT1", 34_600, cp="X").joint("MT1", 35_000)
    row = rows_of(with_service(railroad))["S0"]
    assert (row.blocks, row.circuits) == (3, 3)
    assert row.base_s == pytest.approx((3 * 4_500 + 500) / (79 * FPS))
    assert "check-failed" not in {finding.rule for finding in analyze(railroad.design).findings}


@pytest.mark.parametrize("seed", range(4))
def test_on_any_graph_a_service_runs_on_joined_rail_and_has_headways_or_a_finding(seed):
    """Odd seeds give every track one name, which then carries over each link."""
    railroad = Railroad()
    railroad.design = random_plant(seed)[0]
    if seed % 2:
        tracks = (replace(track, name="Main") for track in railroad.design.tracks)
        railroad.design = put(railroad.design, *tracks)
    for track in railroad.design.tracks[:4]:
        fields = {"track": track.name, "line": line_of(track.start)}
        for way in (EAST, WEST):
            with_service(railroad, f"{track.id} {way}", direction=way, **fields)
    analysis = chart_and_verify(railroad.design)
    graph = analysis.network.graph
    for result in analysis.derived(headways_of).services.values():
        assert result.rows or result.faults
        for one, other in pairwise(result.trip.course.legs):
            onward = graph.onward(one.path, one.direction) if one.path in graph.tracks else None
            assert one.end == other.start or onward == other.place(other.start)
        assert all(row.base_s > 0 for row in result.rows)
    assert headway_sheets(analysis, Scope())

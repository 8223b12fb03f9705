"""Each template is a whole plant, with the routes that it should have and no errors."""

import pytest

from model import edits
from model.analyze import analyze
from model.design.offsets import offset_at
from model.standards.library import built_in_keys
from model.track.graph import graph_of
from model.units import from_feet as ft
from tests.model.edits.layouts import labeled
from tests.railroad import EAST, WEST, Railroad

AT = ft(30_000)
TEMPLATES = {
    "scissors": lambda d: edits.add_scissors(d, "MT1", "MT2", AT, name="Oak"),
    "slip": lambda d: edits.add_double_slip(d, "MT2", AT, 30, EAST, name="Oak"),
    "siding": lambda d: edits.add_passing_siding(d, "MT2", AT, ft(42_000), 30, name="Oak"),
    "branch": lambda d: edits.add_branch(d, "MT1", AT, -15, WEST, name="Oak"),
    "wye": lambda d: edits.add_wye(d, "MT2", AT, 30, EAST, name="Oak"),
    "crossing": lambda d: edits.add_railroad_crossing(d, AT, "Oak", angle_deg=30),
    "frogs": lambda d: edits.add_railroad_crossing(d, AT, "Oak", angle_deg=15, frogs="movable"),
    "loop": lambda d: edits.add_balloon_loop(d, "MT2", "end", 30, name="Oak"),
    "bridge": lambda d: edits.add_movable_bridge(d, AT, ft(30_300), "Oak"),
    "island": lambda d: edits.add_island_platform(d, "MT1", AT, ft(30_700), "Oak"),
}


def built(name, standard="caltrain"):
    railroad = Railroad(standard).track("MT1", 0, 60_000).track("MT2", 0, 60_000, 15)
    return TEMPLATES[name](railroad.speed(0, 60_000, 50, 40).design)


def errors(design):
    return [f.message for f in analyze(design).findings if f.severity == "error"]


def routes(design, label):
    """The switches of each route from a signal."""
    found = analyze(design).routes.of(labeled(design, label).id)
    return {" ".join(use.text for use in route.switches) for route in found}


@pytest.mark.parametrize("standard", built_in_keys())
@pytest.mark.parametrize("name", TEMPLATES)
def test_no_errors_under_any_standard(name, standard):
    assert errors(built(name, standard)) == []


@pytest.mark.parametrize(
    ("name", "signal", "expected"),
    [
        ("scissors", "2E Oak", {"1N 3N", "1R"}),
        ("slip", "2E Oak", {"1N", "1R 3N", "1R 3R"}),
        ("siding", "4E West Oak", {"1N", "1R"}),
        ("branch", "2W Oak", {"1N", "1R"}),
        ("wye", "4E Oak", {"1N 3N", "1R 5N"}),
        ("wye", "2N Oak", {"5N 1R", "5R 3R"}),
        ("loop", "4E Oak", {"1N", "1R"}),
        ("frogs", "2N Oak", {"3R 1R"}),
    ],
)
def test_routes(name, signal, expected):
    assert routes(built(name), signal) == expected


def test_a_passing_siding_has_both_ends_and_the_speed_of_its_turnouts():
    design = built("siding")
    siding, row = design.tracks[-1], design.speeds[-1]
    assert [point.name for point in design.control_points] == ["West Oak", "East Oak"]
    assert (siding.start, siding.end) == (row.start, row.end) == (ft(30_420), ft(41_580))
    assert (row.track, row.mph_text) == ("Siding 3", "50/40")


@pytest.mark.parametrize("other_end_ft", [23_000, 27_000, 32_000])
def test_the_second_end_of_a_siding_may_be_at_any_distance(other_end_ft):
    design = Railroad().track("MT1", 0, 60_000).speed(0, 60_000).design
    design = edits.add_end_of_siding(design, "MT1", ft(20_000), 15, EAST)
    design = edits.add_end_of_siding(design, "MT1", ft(other_end_ft), 15, WEST)
    (_, siding), (_, row) = design.tracks, design.speeds
    assert (
        (siding.start, siding.end) == (row.start, row.end) == (ft(20_420), ft(other_end_ft - 420))
    )
    assert errors(design) == []


def test_a_branch_heads_away_on_its_own_side_and_a_freight_line_stays_one():
    design = Railroad().track("MT1", 0, 60_000).speed(0, 60_000, None, 25).design
    for offset_ft, way, heading in ((15, EAST, "south"), (15, WEST, "south"), (-15, WEST, "north")):
        after = edits.add_branch(design, "MT1", AT, offset_ft, way)
        assert (after.lines[0].increasing_direction, after.speeds[-1].mph_text) == (heading, "-/25")


def test_an_island_platform_has_room_and_the_track_comes_back():
    design = built("island")
    offsets = [offset_at(design, design.tracks[0], ft(at)) for at in (0, 30_000, 30_700, 40_000)]
    assert offsets == [0, -17, -17, 0]


@pytest.mark.parametrize("name", ["wye", "crossing"])
def test_a_plant_on_two_lines_moves_and_is_pasted_whole(name):
    design = built(name)
    plant = [design.control_points[0].id]
    moved = edits.move(design, plant, ft(-9000))
    assert (len(graph_of(moved).links), moved.extents[1]) == (len(design.links), design.extents[1])
    assert errors(moved) == []
    pasted = edits.paste(design, edits.copy(design, plant), ft(45_000))
    assert (len(pasted.lines), len(graph_of(pasted).links)) == (2, 2 * len(design.links))
    assert errors(pasted) == []

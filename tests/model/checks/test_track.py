import pytest

from model.design import Curve, Exclusion
from tests.model.checks.layouts import (
    assert_mended,
    crossover,
    double_track,
    found,
    only,
    single_track,
)
from tests.railroad import WEST, Railroad


@pytest.mark.parametrize(("apart_ft", "findings"), [(100, 0), (99.99, 1)])
def test_points_of_switch(apart_ft, findings):
    railroad = crossover().turnout("3", 10, "MT1", 20_500 + apart_ft, "MT2", 20_850, cp="A")
    messages = [f.message for f in found(railroad, "parallel-routes")]
    assert ["on MT1 are 99.99 ft apart" in message for message in messages] == [True] * findings


@pytest.mark.parametrize(
    ("centers_ft", "severities"), [(13, []), (12.99, ["warning"]), (10, ["error"])]
)
def test_track_centers(centers_ft, severities):
    findings = found(double_track(centers_ft=centers_ft), "parallel-routes")
    assert [finding.severity for finding in findings] == severities


def test_tracks_that_only_meet_end_to_end_are_not_neighbors():
    assert found(single_track().track("MT9", 40_000, 50_000), "parallel-routes") == []


def parallel(apart_ft):
    """
    MT1 ----------+--------------
                   \\ 1
    MT2 --------+---+------------    each diagonal runs 15 ft across in 200 ft
                 \\ 3
    MT3 ----------+--------------
    """
    railroad = double_track().track("MT3", 0, 40_000, 30)
    railroad.turnout("3", 10, "MT2", 20_000, "MT3", 20_200)
    return railroad.turnout("1", 10, "MT2", 20_000 + apart_ft, "MT1", 19_800 + apart_ft)


@pytest.mark.parametrize(("apart_ft", "findings"), [(174, 0), (173, 1)])
def test_parallel_routes_keep_13_ft_apart(apart_ft, findings):
    assert len(found(parallel(apart_ft).joint("MT2", 20_090), "parallel-routes")) == findings


@pytest.mark.parametrize(
    ("track", "passes_ft", "fails_ft"),
    [("MT2", 20_446.67, 20_446.66), ("MT1", 20_153.33, 20_153.34)],
)
def test_a_joint_inside_the_fouling_point(track, passes_ft, fails_ft):
    """13 ft of the 15 is 346.67 ft of the crossover's 400."""
    assert found(crossover().joint(track, passes_ft), "parallel-routes") == []
    railroad = crossover().joint(track, fails_ft)
    assert only(railroad, "parallel-routes", "fouling").severity == "error"
    assert_mended(railroad, "parallel-routes")


def test_a_signal_implies_such_a_joint():
    railroad = crossover(without=["4W"]).signal("4W", "MT2", 20_300, WEST, cp="A")
    assert "joint at 4W A" in only(railroad, "parallel-routes").message
    assert_mended(railroad, "parallel-routes")


def test_a_joint_before_the_points_is_clear():
    assert found(crossover().joint("MT2", 20_090).joint("MT1", 20_510), "parallel-routes") == []


@pytest.mark.parametrize(("length_ft", "findings"), [(300, 0), (299, 1)])
def test_a_turnout_too_short_for_its_size(length_ft, findings):
    railroad = double_track().turnout("1", 20, "MT1", 9000, "MT2", 9000 + length_ft)
    assert len(found(railroad, "turnout-length")) == findings


@pytest.mark.parametrize(("feet", "findings"), [(2249, 1), (2250, 0), (9000, 0), (9001, 1)])
def test_block_lengths(feet, findings):
    railroad = double_track()
    for track in ("MT1", "MT2"):
        for place in (10_000, 10_000 + feet):
            railroad.signal(f"E{track}{place}", track, place)
            railroad.signal(f"W{track}{place}", track, place, WEST)
    assert [len(f.objects) for f in found(railroad, "block-length")] == [4] * findings


@pytest.mark.parametrize(("feet", "findings"), [(9000, 0), (9001, 1)])
def test_a_signal_where_none_may_stand(feet, findings):
    railroad = single_track().span(Exclusion, 9000, 9500, reason="bridge").signal("S", "MT1", feet)
    assert len(found(railroad, "exclusion")) == findings


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([(0, 9000), (9000, 40_000)], []),
        ([(-500, 9000), (9000, 45_000), (46_000, 47_000)], []),
        ([(0, 9000), (9001, 40_000)], [("gap", 1)]),
        ([(0, 9001), (9000, 40_000)], [("overlap", 1)]),
        ([(10, 39_980)], [("gap", 10), ("gap", 20)]),
        ([(0, 40_000), (100, 200), (300, 500)], [("overlap", 100), ("overlap", 200)]),
        ([(0, 40_000), (900, 800)], [("length", None)]),
        ([], [("none", None)]),
    ],
)
def test_gaps_and_overlaps_in_the_grades(rows, expected):
    railroad = single_track()
    for start, end in rows:
        railroad.grade(start, end, 0.1)
    findings = found(railroad, "profile")
    assert [(f.topic, dict(f.figures).get("length_ft")) for f in findings] == expected


def test_curves_may_have_gaps_but_no_overlaps_and_need_a_hand():
    railroad = single_track().grade(0, 40_000, 0).span(Curve, 100, 900, degree=1, hand="left")
    assert found(railroad.span(Curve, 900, 990, degree=2, hand="left"), "profile") == []
    findings = found(railroad.span(Curve, 989, 1500, degree=2), "profile")
    assert [finding.topic for finding in findings] == ["overlap", "hand"]


def test_an_empty_design_has_no_profile_to_miss():
    assert found(Railroad(), "profile") == []

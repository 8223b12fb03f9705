import pytest

from export.drawing.geometry import texts_of
from export.sheets.crossing_sheets import crossing_sheets
from export.sheets.scope import Scope
from export.tables.table_kinds import build_table
from model.analyze import chart_and_verify
from model.crossings import crossing_approaches
from model.design import Crossing, Station
from model.standards.limits import CrossingWarning
from tests.export.overlaps import find_overlaps
from tests.model.checks.layouts import double_track, found, only, single_track, with_limits
from tests.railroad import EAST, WEST

NO_CLEARANCE_TIME = CrossingWarning(minimum_s=20)


def crossed(railroad, feet=20_000, **fields):
    return railroad.point(
        Crossing, feet, name="Elm", **{"clearance_ft": 35, "response_s": 0, **fields}
    )


def approach(railroad, direction=EAST, track="MT1"):
    approaches = crossing_approaches(chart_and_verify(railroad.design))
    return next(a for a in approaches if (a.track.id, a.direction) == (track, direction))


def test_the_worked_example():
    railroad = crossed(double_track(), clearance_ft=48, buffer_s=3, response_s=4, preemption_s=1)
    table = build_table(chart_and_verify(railroad.design), "crossings")
    assert table.columns[:6] == (
        "crossing",
        "track",
        "direction",
        "mph",
        "warning_s",
        "approach_ft",
    )
    assert [row[:6] for row in table.rows] == [
        ("Elm", track, way, 79, 22, 3476) for track in ("MT1", "MT2") for way in ("east", "west")
    ]


@pytest.mark.parametrize(
    ("clearance_ft", "seconds"), [(None, 20), (10, 20), (35, 20), (35.1, 21), (45, 21), (45.1, 22)]
)
def test_a_second_for_each_ten_feet_or_part(clearance_ft, seconds):
    assert approach(crossed(single_track(), clearance_ft=clearance_ft)).warning_s == seconds


@pytest.mark.parametrize(("slow_from_ft", "mph"), [(19_120, 30), (19_121, 60)])
def test_the_highest_speed_within_the_approach_counts(slow_from_ft, mph):
    """20 s at 30 mph is 880 ft."""
    railroad = crossed(single_track().speed(0, 40_000, 60, 30).speed(slow_from_ft, 40_000, 30, 30))
    assert (approach(railroad).mph, approach(railroad, WEST).mph) == (mph, 30)
    assert approach(railroad).length_ft == pytest.approx(mph * 88 / 3)


def test_the_joints_and_stations_within_it():
    railroad = crossed(double_track().speed(0, 40_000, 60, 50))  # 1,760 ft
    railroad.joint("MT1", 18_240).joint("MT1", 18_241).joint("MT2", 19_000).signal(
        "S", "MT1", 19_900
    )
    railroad.span(Station, 17_800, 18_239, name="Out").span(Station, 21_700, 22_000, name="In")
    assert (approach(railroad).joints, approach(railroad).stations) == ((1_824_100, 1_990_000), ())
    assert [station.name for station in approach(railroad, WEST).stations] == ["In"]
    assert "In station at the Elm crossing" in only(railroad, "crossing", "station").message


def test_an_approach_runs_back_through_a_turnout_onto_faster_track():
    railroad = (
        single_track().track("Side", 19_700, 30_000, 15).speed(0, 40_000, 30, 30, track="Side")
    )
    railroad = crossed(
        railroad.turnout("1", 10, "MT1", 19_500, "Side", 19_700).joint("MT1", 19_000)
    )
    found = approach(railroad, track="Side")
    assert (found.mph, found.joints, found.cut_short_by) == (79, (1_900_000,), None)


def test_a_crossover_lets_in_trains_from_a_faster_track():
    railroad = crossed(double_track().speed(0, 40_000, 30, 30, track="MT1"))
    found = approach(railroad.turnout("1", 20, "MT2", 19_400, "MT1", 19_800))
    assert (found.mph, [turnout.name for turnout in found.branches]) == (79, ["1"])


def test_so_do_two_crossovers_in_turn():
    railroad = crossed(double_track().track("MT3", 0, 40_000, 30))
    railroad.speed(0, 40_000, 30, 30, track="MT1").speed(0, 40_000, 30, 30, track="MT2")
    railroad.turnout("1", 10, "MT2", 19_700, "MT1", 19_900)
    assert approach(railroad).mph == 30
    assert approach(railroad.turnout("3", 10, "MT3", 19_400, "MT2", 19_600)).mph == 79


def test_a_road_over_a_turnout_has_approaches_on_the_track_that_it_leads_to():
    railroad = single_track().track("Side", 20_100, 30_000, 15).joint("Side", 21_000)
    crossed(railroad.turnout("1", 10, "MT1", 19_900, "Side", 20_100).joint("MT1", 19_000))
    assert approach(railroad, WEST, "Side").joints == (2_100_000,)
    assert approach(railroad, EAST, "Side").joints == (1_900_000,)


@pytest.mark.parametrize(
    ("railroad", "topics"),
    [
        (crossed(single_track(), 2318), []),
        (crossed(single_track(), 2317), ["beyond"]),
        (crossed(single_track(start_kind="bumper"), 500), []),
        (crossed(single_track(), 40_001), ["track"]),
        (crossed(single_track(), clearance_ft=None), ["clearance"]),
        (crossed(single_track(), buffer_s=-1), ["negative"]),
        (crossed(single_track(), response_s=None), ["response"]),
        (with_limits(crossed(single_track()), crossing=NO_CLEARANCE_TIME), []),
        (
            with_limits(crossed(single_track(), clearance_ft=36), crossing=NO_CLEARANCE_TIME),
            ["clearance"],
        ),
        (crossed(single_track("rtd").speed(0, 40_000, 30, 30)), []),
        (crossed(single_track("rtd").speed(0, 40_000, 31, 31)), ["signs"]),
    ],
)
def test_what_cannot_be_worked_out_is_a_finding(railroad, topics):
    assert [finding.topic for finding in found(railroad, "crossing")] == topics


def test_the_sheets(peninsula_analysis):
    sheets = crossing_sheets(peninsula_analysis, Scope())
    texts = [text for sheet in sheets for text in texts_of(sheet.items)]
    after = texts.index("Broadway, MP 15.210. Clearance 48 ft.")
    assert "2,550" in texts[after : after + 40]  # 22 s at 79 mph is 2,549.07 ft
    assert [find_overlaps(sheet.items, lines=True) for sheet in sheets] == [[]] * len(sheets)
    assert crossing_sheets(peninsula_analysis, Scope(end=100)) == []

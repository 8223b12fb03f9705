"""Designs that look sound but can harm a train, each beside a neighbor that cannot."""

import pytest
from msgspec.structs import replace

from model.analyze import analyze
from model.design import Crossing, FlankLock, put, with_standard
from model.examples import load_example
from model.review.entries import with_review
from model.review.waivers import waive, waiver_state
from model.standards.lamps import Reading
from model.standards.library import built_in
from model.standards.reading import read_lamps
from model.standards.validation import standard_problems
from tests.model.checks.layouts import (
    found,
    only,
    single_track,
)
from tests.railroad import WEST, on_line


@pytest.mark.parametrize(("end", "severity"), [("bumper", "warning"), ("open", "note")])
def test_slow_routes_do_not_excuse_a_fast_run_from_a_bumper(end, severity):
    railroad = single_track("norac", start_kind=end)
    railroad.speed(20_000, 40_000, 15, 15).signal("2E", "MT1", 20_000, cp="A")
    assert only(railroad, "approach-signal").severity == severity


def test_an_open_end_and_a_bumper_are_not_reported_as_one():
    railroad = single_track().track("MT2", 0, 40_000, 15, start_kind="bumper")
    railroad.signal("2E", "MT1", 20_000, cp="A").signal("4E", "MT2", 20_000, cp="A")
    assert ["bumper" in f.message for f in found(railroad, "approach-signal")] == [False, True]


@pytest.mark.parametrize(("reverse", "count"), [(True, 1), (False, 0)])
def test_a_lock_may_not_take_off_the_derail_that_guards_its_route(reverse, count):
    design = load_example("junction")
    home = next(signal for signal in design.signals if design.label(signal) == "2E Tower")
    derail = next(device for device in design.devices if device.kind == "derail")
    lock = FlankLock(id="lock", signal=home.id, switch=derail.id, reversed=reverse)
    errors = [f for f in analyze(put(design, lock)).findings if f.severity == "error"]
    assert [f.rule for f in errors] == ["derail"] * count


@pytest.mark.parametrize(("seconds", "count"), [(19, 1), (20, 0)])
def test_a_crossing_gets_the_federal_twenty_seconds(seconds, count):
    design = single_track().point(Crossing, 20_000, name="Main St").design
    limits = design.standard.limits
    limits = replace(limits, crossing=replace(limits.crossing, minimum_s=seconds))
    design = with_standard(design, replace(design.standard, limits=limits))
    assert sum("234.225 requires" in f.message for f in analyze(design).findings) == count


@pytest.mark.parametrize(("seconds", "count"), [(4, 1), (5, 0)])
def test_a_standard_outlasts_the_federal_loss_of_shunt(seconds, count):
    design = single_track().design
    limits = design.standard.limits
    limits = replace(limits, locking=replace(limits.locking, loss_of_shunt_s=seconds))
    design = with_standard(design, replace(design.standard, limits=limits))
    assert sum(f.clause == "49 CFR 236.309" for f in analyze(design).findings) == count


def test_the_waiver_of_an_unlocked_switch_lapses_when_the_speed_rises():
    def unlocked(mph):
        railroad = single_track().speed(0, 40_000, mph, mph).signal("S", "MT1", 10_000)
        railroad.track("Spur", 20_200, 22_000, 15, kind="spur")
        design = railroad.turnout("1", 10, "MT1", 20_000, "Spur", 20_200, operation="hand").design
        return design, next(f for f in analyze(design).findings if f.rule == "unprotected-switch")

    design, slow = unlocked(25)
    waived = waive(design, slow, "Slow", "AB")
    assert [waiver_state(waived, f).status for f in (slow, unlocked(79)[1])] == ["waived", "lapsed"]
    stored = replace(waived.review.waivers[0], figures=())  # as in a file of version 1
    assert waiver_state(with_review(waived, waivers=(stored,)), slow).status == "waived"


@pytest.mark.parametrize(
    ("signal_ft", "operation", "bridge_ft", "severities"),
    [
        (900, "hand", 20_800, ["error"]),
        (900, "locked", 20_800, ["warning"]),
        (None, "locked", 20_800, ["warning"]),
        (400, "locked", 20_800, []),
        (900, "hand", 19_500, []),
    ],
)
def test_a_way_from_a_spur_to_a_bridge_needs_a_route(signal_ft, operation, bridge_ft, severities):
    railroad = single_track("norac").track("S", 17_000, 20_000, 15, kind="spur")
    railroad.signal("2E", "MT1", 19_000, cp="B").signal("2W", "MT1", 22_000, WEST, cp="B")
    railroad.turnout("1", 10, "MT1", 20_200, "S", 20_000, cp="B", operation=operation)
    railroad.device("Draw", "movable-bridge", "MT1", bridge_ft, bridge_ft + 100, cp="B")
    if signal_ft:
        railroad.signal("CO", "S", 20_000 - signal_ft, cp="B")
    from_spur = [f for f in found(railroad, "unlocked-way-in") if f.topic == "S"]
    assert [finding.severity for finding in from_spur] == severities


@pytest.mark.parametrize(("left_out", "count"), [(0, 0), (1, 2)])
def test_double_track_across_double_track_needs_all_four_diamonds(left_out, count):
    railroad = single_track().track("MT2", 0, 40_000, 15).line("B", 1)
    for name, offset_ft in (("N", 0), ("N2", 15)):
        railroad.track(name, on_line(1, 0), on_line(1, 40_000), offset_ft)
    pairs = [("MT1", 0, "N", 0), ("MT2", 0, "N", -15), ("MT1", 15, "N2", 0), ("MT2", 15, "N2", -15)]
    for track, feet, other, other_ft in pairs[: 4 - left_out]:
        railroad.diamond(track + other, track, 20_000 + feet, other, on_line(1, 20_000 + other_ft))
    assert len(found(railroad, "track-beside")) == count


@pytest.mark.parametrize(("short_ft", "count"), [(5, 1), (53, 0)])
def test_a_skewed_road_that_meets_a_track_beyond_its_link_is_an_error(short_ft, count):
    railroad = single_track().track("MT2", 0, 40_000, 15).line("B", 1)
    for track, offset_ft in (("MT1", 0), ("MT2", 15)):
        railroad.track(f"{track}B", on_line(1, 0), on_line(1, 9_000), offset_ft)
        railroad.link(track, 40_000, f"{track}B", on_line(1, 0))
    railroad.point(Crossing, 40_000 - short_ft, name="X", skew_deg=30, width_ft=40)
    assert sum("beyond its link" in f.message for f in found(railroad, "crossing")) == count


def test_no_reading_lets_a_train_past_a_dark_absolute_stop():
    standard = built_in()
    readings = (Reading(lamps="D/R/R", aspect="Stop and Proceed"),)
    standard = replace(standard, lamp_out=replace(standard.lamp_out, readings=readings))
    read = [read_lamps(standard, "D/R/R", plate=plate).name for plate in (False, True)]
    assert read == ["Stop", "Stop and Proceed"]


def test_the_tumble_down_code_cannot_be_that_of_clear():
    standard = replace(built_in(), field=replace(built_in().field, tumble_down_code="7"))
    assert [text.split(":")[0] for text in standard_problems(standard)] == [
        "field.tumble_down_code"
    ]

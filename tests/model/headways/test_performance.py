"""Train runs against closed forms."""

import math

import pytest
from msgspec.structs import replace

from model.analyze import chart_and_verify
from model.design import Curve, Station, Train
from model.headways.course import find_course
from model.headways.performance import Dynamics, RunSegment, Stalled, quickest_run
from model.standards.headway import Running
from model.units import from_feet
from tests.charts import junction
from tests.model.headways.lines import FPS, TRAIN, result_of, with_service
from tests.railroad import WEST, Railroad

NO_LOSSES = Running(
    journal_lb_per_ton=0,
    journal_lb_per_axle=0,
    flange_lb_per_ton_mph=0,
    lead_air_lb_per_mph2=0,
    car_air_lb_per_mph2=0,
    rotating_mass_pct=0,
    power_at_rail_pct=100,
)
SLUGS = 400 * 2000 / 32.174
BRAKING = 1.5 * FPS


def dynamics(running=NO_LOSSES, **fields):
    return Dynamics(Train(id="t", name="t", **TRAIN | fields), running)


def test_even_acceleration_a_cruise_and_a_stop():
    run = quickest_run(
        dynamics(power_hp=100_000), [RunSegment(0, 20_000, 60, dwell_s=30)], from_rest=True
    )
    rate = 80_000 / SLUGS
    assert run.leaving_s(500) == pytest.approx(math.sqrt(2 * 500 / rate))
    assert run.seconds[-1] == pytest.approx(20_000 / 88 + 88 / rate / 2 + 88 / BRAKING / 2 + 30)


def test_a_hop_too_short_to_reach_the_limit():
    run = quickest_run(
        dynamics(power_hp=100_000), [RunSegment(0, 900, 79, dwell_s=0)], from_rest=True
    )
    assert run.seconds[-1] == pytest.approx(math.sqrt(2 * 900 * (SLUGS / 80_000 + 1 / BRAKING)))


def test_constant_power_beyond_the_corner_speed():
    power, rate = 3000 * 550, 80_000 / SLUGS
    corner, fps = power / 80_000, 100
    feet = corner**2 / (2 * rate) + SLUGS * (fps**3 - corner**3) / (3 * power)
    seconds = corner / rate + SLUGS * (fps**2 - corner**2) / (2 * power)
    run = quickest_run(dynamics(power_hp=3000), [RunSegment(0, 20_000, 120)], from_rest=True)
    assert run.leaving_s(feet) == pytest.approx(seconds, rel=1e-3)
    assert run.mph_at(feet) == pytest.approx(fps / FPS, rel=1e-3)


def test_air_resistance_gives_a_hyperbolic_tangent():
    running = replace(NO_LOSSES, lead_air_lb_per_mph2=1)
    train = dynamics(running, power_hp=100_000, tractive_effort_lbf=10_000)
    run = quickest_run(train, [RunSegment(0, 100_000, 200)], from_rest=True)
    top, rate = 100 * FPS, 10_000 / SLUGS
    feet = top**2 / rate * math.log(math.cosh(rate * 400 / top))
    assert run.leaving_s(feet) == pytest.approx(400, rel=1e-4)
    assert run.mph_at(feet) == pytest.approx(100 * math.tanh(rate * 400 / top), rel=1e-4)


def test_davis_resistance_of_six_cars_at_60_mph():
    by_hand = 1.3 * 400 + 29 * 24 + 0.03 * 400 * 60 + (0.0024 + 5 * 0.00034) * 120 * 60**2
    assert dynamics(Running(), length_ft=510).resistance_lb(88) == pytest.approx(by_hand)


def test_a_train_stalls_where_its_momentum_runs_out():
    train = dynamics(tractive_effort_lbf=8_000)
    with pytest.raises(Stalled) as stall:
        quickest_run(train, [RunSegment(0, 50_000, 60, 2, 2)], from_rest=False)
    assert stall.value.feet == pytest.approx(88**2 * SLUGS / (2 * 8_000), abs=10)


def line(end_ft=60_000, **track):
    railroad = Railroad().track("MT1", 0, end_ft, **track).speed(0, end_ft, 60)
    standard = railroad.design.standard
    standard = replace(standard, headway=replace(standard.headway, running=NO_LOSSES))
    railroad.design = replace(railroad.design, standards=(standard,))
    return railroad


def test_speed_balances_on_a_grade_with_a_curve_and_holds_going_down():
    railroad = line(200_000).grade(0, 200_000, 1.5).span(Curve, 0, 200_000, degree=5)
    with_service(railroad, train={"power_hp": 1000})
    with_service(railroad, "Down", train={"power_hp": 1000}, direction=WEST)
    against_lb = 400 * (20 * 1.5 + 0.8 * 5)
    assert result_of(railroad).trip.run.mph_at(190_000) == pytest.approx(550_000 / against_lb / FPS)
    assert result_of(railroad, "Down").trip.run.mph_at(199_000) == pytest.approx(60)


def test_a_short_hump_is_felt_by_only_a_part_of_a_long_train():
    railroad = line().grade(10_000, 10_500, 4)
    train = {"length_ft": 5_000, "tractive_effort_lbf": 3_300}  # 0.4% takes 3,200 lb
    assert min(result_of(with_service(railroad, train=train)).trip.run.fps) == pytest.approx(88)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_limit_holds_from_the_head_until_the_rear_is_clear(sign):
    railroad = line().speed(20_000, 22_000, 30)
    run = result_of(with_service(railroad, **({} if sign > 0 else {"direction": WEST}))).trip.run
    start = 20_000 if sign > 0 else 60_000 - 22_000
    brakes_on = start - (88**2 - 44**2) / (2 * BRAKING)
    assert [run.mph_at(feet) for feet in (brakes_on, start, start + 2_500)] == pytest.approx(
        [60, 30, 30]
    )
    assert run.mph_at(brakes_on + 20) < 60
    assert run.mph_at(start + 2_520) > 30


def test_stops_and_dwells():
    railroad = line().span(Station, 20_000, 20_700, name="A", dwell_s=45)
    railroad.span(Station, 30_000, 30_700, name="Closed", local_stop=False)
    railroad.span(Station, 40_000, 40_300, name="Short")
    trip = result_of(with_service(railroad, stops="all", train={"power_hp": 100_000})).trip
    assert [(stop.feet, stop.dwell_s) for stop in trip.stops] == [(20_600, 45), (40_300, 30)]
    lost_s = 88 / BRAKING / 2 + 88 * SLUGS / 80_000 / 2
    assert trip.head_s(from_feet(60_000)) == pytest.approx(60_000 / 88 + 2 * lost_s + 75)


def test_a_run_between_bumpers_begins_and_ends_at_rest():
    run = result_of(with_service(line(start_kind="bumper", end_kind="bumper"))).trip.run
    assert (run.feet[0], run.fps[0], run.feet[-1], run.fps[-1]) == (500, 0, 60_000, 0)


@pytest.mark.parametrize(
    ("fields", "mph"), [({"max_mph": 40}, 40), ({"aspect": "Advance Approach"}, 50), ({}, 60)]
)
def test_the_cap_and_the_speed_that_the_aspect_asks_for(fields, mph):
    assert max(result_of(with_service(line(), **fields)).trip.run.fps) == pytest.approx(mph * FPS)


@pytest.mark.parametrize(("size", "mph"), [(20, 50), (14, 35), (10, 20), (6, 15)])
def test_turnout_speed_until_the_rear_is_through(size, mph):
    run = result_of(with_service(junction(size), track="MT2")).trip.run
    assert [run.mph_at(feet) for feet in (51_100, 51_800)] == pytest.approx([mph, mph])
    assert run.mph_at(51_850) > mph


def test_a_service_takes_each_piece_of_its_track(peninsula):
    network = chart_and_verify(peninsula).network
    course = find_course(network.graph, 0, "MT4", WEST)
    names = [network.tracks[leg.path].name for leg in course.legs if leg.path in network.tracks]
    assert names == ["MT2", "MT4", "MT2", "MT4", "MT2"]
    assert (course.path.end.position, course.path.start.position) == peninsula.extent


def test_trains_have_no_bearing_on_safe_braking(peninsula):
    def required(design):
        return [check.required_ft for check in chart_and_verify(design).braking]

    feeble = tuple(replace(train, service_brake_mphps=0.1) for train in peninsula.trains)
    assert required(replace(peninsula, trains=feeble)) == required(peninsula)

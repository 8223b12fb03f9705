"""Each standard's own sequences, from its rulebook's table."""

import pytest

from model.analyze import analyze
from model.design import Territory, with_standard
from model.standards.library import built_in
from tests.charts import analysis_of, errors_of, junction, lines_back, reading_back, straight_line
from tests.railroad import Railroad


def lamps_back(railroad, signals, first=None):
    analysis = analysis_of(railroad)
    assert errors_of(analysis) == []
    return [line.lamps for line in lines_back(analysis, signals.split(), first)]


@pytest.mark.parametrize(
    ("standard", "size", "first", "lamps"),
    [
        ("norac", 20, "Clear", ["R/FG/R", "Y/FG", "G"]),
        ("norac", 20, None, ["R/FY/R", "Y/G", "G"]),
        ("norac", 10, None, ["R/R/FY", "Y/Y", "G"]),
        ("norac", 8, "Clear", ["R/R/Y", "Y/R", "FY"]),
        ("cror", 20, None, ["R/FY/R", "Y/FG", "G"]),
        ("cror", 14, "Clear", ["R/G/R", "Y/G", "G"]),
        ("union-pacific", 20, "Clear", ["R/G", "Y/Y", "G"]),
        ("union-pacific", 14, None, ["R/Y", "Y/Y", "G"]),
        ("union-pacific", 24, "Clear", ["R/G", "Y/G", "G"]),
        ("union-pacific", 14, "Approach", ["R/FY", "Y/Y", "G"]),
        ("baltimore-ohio", 20, "Clear", ["G/FWB", "G/FWTL", "G/WT"]),
        ("baltimore-ohio", 14, None, ["Y/WB", "G/WTL", "G/WT"]),
        ("baltimore-ohio", 10, "Clear", ["FG/D", "G/YTR", "G/WT"]),
        ("rtd", 10, "Proceed", ["FG", "Y", "G"]),
        ("rtd-street", 10, None, ["Y", "G", "G"]),
        ("manual-block", 10, None, ["G", "G", "G"]),
    ],
)
def test_turnouts(standard, size, first, lamps):
    assert lamps_back(junction(size, standard=standard), "D1 H S2 S1", first) == lamps


def test_cror_announces_a_turnout_at_the_second_signal():
    railroad = junction(14, approach=(3_000,) * 3, standard="cror")
    assert reading_back(railroad, "D1 H S2 S1 S0", "Clear") == [
        *("Medium to Clear", "Clear to Medium", "Advance Clear to Medium", "Clear")
    ]


@pytest.mark.parametrize(
    ("size", "aspect"),
    [(20, "Limited to Medium"), (10, "Slow to Medium"), (14, "Medium to Medium")],
)
def test_cror_steps_down_no_further_than_it_must(size, aspect):
    """A stop from Limited needs 5,363 ft, and from Medium 2,658 ft."""
    railroad = junction(size, beyond=(7_000, 4_500), standard="cror")
    assert reading_back(railroad, "D2 D1 H") == ["Clear to Stop", aspect]


def test_baltimore_ohio_has_one_head_and_no_advance_approach():
    railroad = straight_line([4_500] * 3, "baltimore-ohio", heads=1)
    assert lamps_back(railroad, "S3 S2 S1 S0") == ["Y/WT", "Y/WT", "G/WT"]
    assert set(analysis_of(junction(14, standard="baltimore-ohio")).chart.heads.values()) == {1}


def test_a_route_aspect_brakes_to_the_slowest_turnout_that_it_can_lead_to():
    """Limited needs 4,044 ft and Slow 6,009 ft."""
    railroad = junction(20, approach=(4_500,) * 3, standard="union-pacific")
    assert lamps_back(railroad, "D1 H S2 S1", "Clear") == ["R/G", "Y/Y", "G"]
    railroad.track("MT3", 44_200, 60_000, -15).turnout("3", 10, "MT1", 44_000, "MT3", 44_200)
    assert lamps_back(railroad, "D1 H S2 S1", "Clear") == ["R/G", "Y/Y", "FY"]


def test_the_chart_carries_across_a_change_of_standard():
    railroad = junction(14, approach=(4_500,) * 3)
    railroad.design = with_standard(railroad.design, built_in("union-pacific"))
    railroad.span(Territory, 38_000, 99_000, standard="union-pacific")
    assert reading_back(railroad, "D1 H S2 S1 S0", "Clear") == [
        *("Diverging Clear", "Approach Diverging", "Approach Medium", "Clear")
    ]


def test_a_standard_with_no_advance_aspect_repeats_nothing_for_its_neighbor():
    railroad = straight_line([20_000] * 3, "baltimore-ohio")
    railroad.design = with_standard(railroad.design, built_in("cror"))
    railroad.span(Territory, 60_000, 120_000, standard="cror")
    assert reading_back(railroad, "S3 S2 S1") == ["Clear to Stop", "Clear"]


def test_a_route_aspect_before_a_short_block_has_a_warning_of_the_stop_behind_it():
    """A freight train needs 4,359 ft to stop from Limited."""
    railroad = junction(20, beyond=(4_000,), standard="union-pacific")
    assert lamps_back(railroad, "D1 H S2 S1") == ["R/Y", "FY/R", "G"]


def test_running_by_sight_owes_no_warning():
    findings = analysis_of(straight_line([900], "manual-block")).findings
    assert "braking" not in {finding.rule for finding in findings}


def test_double_red():
    railroad = straight_line([2_500] * 4, "rtd", mph=(55, None))
    assert reading_back(railroad, "S4 S3 S2 S1 S0") == ["Stop", "Approach", "Proceed", "Proceed"]
    assert lines_back(analysis_of(railroad), ["S4", "S3"])[0].cause.label == "S4"
    short = straight_line([2_000] * 4, "rtd", mph=(55, None))
    assert reading_back(short, "S4 S3 S2 S1 S0") == ["Stop", "Approach", "Approach", "Proceed"]


def test_there_is_no_overlap_before_end_abs_or_street_running():
    railroad = straight_line([2_500] * 3, "rtd", mph=(55, None))
    assert [x.aspect.name for x in analysis_of(railroad).chart.of("S3") if x.route] == [
        "Proceed",
        "Approach",
    ]
    railroad.design = with_standard(railroad.design, built_in("rtd-street"))
    railroad.span(Territory, 37_000, 99_000, standard="rtd-street")
    assert reading_back(railroad, "S3 S2 S1") == ["Approach", "Proceed"]


def test_there_is_no_overlap_across_street_running_that_has_no_signals():
    """RTD criteria 8.2.0: what S1 has next in advance is the END ABS sign."""
    railroad = straight_line([2_500, 9_000, 2_500], "rtd", mph=(55, None))
    assert reading_back(railroad, "S2 S1 S0") == ["Stop", "Approach"]
    railroad.design = with_standard(railroad.design, built_in("rtd-street"))
    railroad.span(Territory, 35_000, 40_000, standard="rtd-street")
    assert reading_back(railroad, "S2 S1 S0") == ["Approach", "Proceed"]
    assert reading_back(railroad, "S3 S2 S1") == ["Stop", "Approach"]


def test_exit_to_a_yard():
    railroad = straight_line([2_500] * 2, "rtd", mph=(55, None))
    railroad.track("Yard", 35_200, 36_000, 15, kind="spur").turnout(
        "1", 8, "MT1", 35_050, "Yard", 35_200
    )
    assert lamps_back(railroad, "S2 S1 S0", "Exit") == ["Y", "G"]
    assert {x.lamps for x in analysis_of(railroad).chart.of("S2") if x.aspect.to_yard} == {"R/Y"}


def test_a_light_out_cascades_to_the_rear():
    scheme = analysis_of(straight_line([2_500] * 4, "rtd", mph=(55, None))).lamp_out["S2"]
    assert [(row.lamps, row.shows, row.rear_aspect.name) for row in scheme] == [
        *(("G", "Y", "Proceed"), ("Y", "R", "Stop"), ("R", "D", "Stop"))
    ]


def test_a_route_with_no_safe_aspect_is_an_error():
    (error,) = errors_of(analysis_of(junction(3, standard="rtd", mph=(55, None))))
    assert "H can never clear for route MT2 via 1" in error


def cab_line(standard, circuit_ft):
    railroad = Railroad(standard).track("MT1", 0, 200_000).speed(0, 200_000, 120, 45)
    for number in range(1, 8):
        railroad.joint("MT1", 100_000 - number * circuit_ft, id=str(number))
    return railroad.signal("H", "MT1", 100_000, kind="absolute")


@pytest.mark.parametrize(
    ("standard", "circuit_ft", "codes"),
    [
        ("nec-cab-4", 13_000, ["0", "75", "120", "180"]),
        ("nec-cab-4", 5_000, ["0", "75", "120", "120", "120", "180"]),  # 120 to 45: 12,169 ft
        ("nec-cab-7", 9_000, ["0", "75", "75/75", "120/120", "180", "180/180"]),
    ],
)
def test_cab_codes_behind_a_stop(standard, circuit_ft, codes):
    analysis = analysis_of(cab_line(standard, circuit_ft))
    lines = lines_back(analysis, ["H", *(f"{n}/increasing" for n in range(1, len(codes) + 1))])
    assert [line.code for line in lines] == codes
    assert {line.lamps for line in lines} == {""}
    assert [line.cause.label for line in lines[:-1]] == ["H"] * (len(codes) - 1)
    assert errors_of(analysis) == []


@pytest.mark.parametrize(
    ("size", "codes"),
    [(20, ["120", "120", "180"]), (15, ["75", "75", "120"]), (10, ["0", "0", "75"])],
)
def test_cab_codes_for_crossovers(size, codes):
    railroad = junction(size, (13_000,) * 3, (20_000,) * 4, "nec-cab-4", mph=(120, 45))
    lines = lines_back(analysis_of(railroad), ["D1", "H", "S2", "S1"], "Clear")
    assert [line.code for line in lines] == codes


@pytest.mark.parametrize(("heads", "count"), [(1, 0), (2, 1)])
def test_a_color_position_light_has_one_head(heads, count):
    railroad = straight_line([], "baltimore-ohio", heads=heads)
    assert sum(f.rule == "heads" for f in analyze(railroad.design).findings) == count

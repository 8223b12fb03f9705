import csv
import random
import statistics
from pathlib import Path

import pytest
from hypothesis import given
from msgspec.structs import replace

from export.sheets.headways.headway_sheets import headway_sheets
from export.sheets.scope import Scope
from export.tables.table_kinds import build_table
from model.analyze import analyze
from model.design import AspectOverride, ControlPoint, RouteSetting, Station, Track, put
from model.examples import load_example
from model.headways.headway import trains_per_hour
from model.headways.study import headways_of
from model.reuse.reanalyze import reanalyze
from model.standards.library import built_in
from model.units import to_feet
from tests.charts import junction, straight_line
from tests.model.checks.test_run import wrong_designs
from tests.model.headways.lines import FPS, result_of, rows_of, with_service
from tests.model.reuse.test_reuse import random_edit
from tests.railroad import EAST, WEST, Railroad
from tests.random_railroads import mirrored, random_railroad

REFERENCE = Path(__file__).parents[2] / "reference"


def first_row(railroad, **fields):
    return rows_of(with_service(railroad, **fields))["S0"]


def findings_of(railroad, *rules):
    return [f for f in analyze(railroad.design).findings if f.rule in (*rules, "check-failed")]


@pytest.mark.parametrize(
    ("block_ft", "aspect", "mph", "blocks"),
    [
        (4_500, "Clear", 79, 3),
        (8_000, "Clear", 79, 3),
        (3_000, "Clear", 79, 4),  # Approach is repeated
        (4_500, "Advance Approach", 50, 2),
        (3_000, "Advance Approach", 50, 3),
        (4_500, "Approach", 79, 1),
    ],
)
def test_the_chart_says_how_many_blocks(block_ft, aspect, mph, blocks):
    row = first_row(straight_line([block_ft] * 6), aspect=aspect)
    base_s = (blocks * block_ft + 500) / (mph * FPS)
    assert (row.aspect.name, row.circuits, row.delay_s) == (aspect, blocks, 4 * blocks)
    assert row.base_s == pytest.approx(base_s)
    assert row.practical_min == pytest.approx((base_s + 4 * blocks) / 60 + 1.5)


def test_an_override_lengthens_the_control_line():
    railroad = straight_line([4_500] * 6)
    railroad.add(AspectOverride, signal="S1", next_aspect="Approach", aspect="Approach")
    assert first_row(railroad).blocks == 4


def test_a_stopping_service_has_the_smaller_allowance_and_capacity_follows():
    row = first_row(straight_line([4_500] * 6), stops="all")
    assert row.practical_min - row.theoretical_min == pytest.approx(1)
    four_minutes = first_row(straight_line([(138 * 79 * FPS - 500) / 3] * 6))
    assert trains_per_hour(four_minutes) == pytest.approx(13.5, abs=1e-3)


def test_cut_sections_add_delay_and_interlockings_do_not():
    railroad = straight_line([4_500] * 6).joint("MT1", 32_000)
    railroad.signal("W", "MT1", 41_000, WEST)
    railroad.signal("S1", "MT1", 34_500, cp="A").signal("2W", "MT1", 35_300, WEST, cp="A")
    assert first_row(railroad.joint("MT1", 34_900)).circuits == 5


def test_circuits_agree_with_those_of_the_analysis(peninsula_analysis):
    study = peninsula_analysis.derived(headways_of)
    for readings in study.timings.values():
        for reading in readings:
            if reading.upgrade.holds[0].ending == "signal":
                circuits = peninsula_analysis.circuits.along(reading.block.route.legs)
                coded = sum(circuit.control_point is None for circuit in circuits)
                assert reading.upgrade.holds[0].circuits == coded


def test_a_signal_that_never_shows_the_aspect_takes_a_better_one():
    railroad = straight_line([8_000] * 4).signaling(four_aspect=False)
    row = first_row(railroad, aspect="Advance Approach")
    assert (row.aspect.name, row.blocks) == ("Clear", 2)


def test_or_else_its_best_or_the_diverging_aspect_that_says_the_same():
    railroad = with_service(junction(20), track="MT2")
    rows = rows_of(with_service(railroad, "Slow", track="MT2", aspect="Advance Approach"))
    assert [rows[name].aspect.name for name in ("S2", "H")] == ["Approach Limited", "Limited Clear"]
    assert rows_of(railroad, "Slow")["H"].aspect.name == "Limited Advance Approach"


@pytest.mark.parametrize(("blocks", "seconds"), [(1, 157.45), (2, 118.09), (3, 104.97), (4, 98.41)])
def test_the_northeast_corridor_table(blocks, seconds):
    nec = built_in("nec-cab-7")
    kept = [a for a in nec.aspects if a.name in ("Clear", "Approach") or not a.proceeds]
    plain = tuple(replace(aspect, entry="Normal") for aspect in kept)
    standard = replace(nec, aspects=plain, braking=nec.braking[:1])
    railroad = straight_line([13_856.04 / blocks] * 8, standard, mph=(120, 50))
    row = first_row(railroad, train={"length_ft": 0})
    assert (row.base_s, row.delay_s) == (pytest.approx(seconds, abs=0.01), 0)


def test_cab_signals_go_by_code_change_points():
    """Behind a train the codes run Approach, 30 or 45, 60, 80 and Normal before Clear."""
    rows = next(
        iter(analyze(load_example("cab-signals")).derived(headways_of).services.values())
    ).rows
    row = rows[1]
    assert (row.signal.kind, row.aspect.name) == ("code-change", "Clear")
    assert row.blocks >= 6
    assert row.base_s == pytest.approx((row.blocks * 5280 + 735) / 176)


@pytest.mark.parametrize(("block_ft", "late"), [(4_900, False), (5_100, True)])
def test_light_rail_is_timed_to_a_permissive_aspect_behind_double_red(block_ft, late):
    railroad = straight_line(
        [block_ft, block_ft, 2_500, 2_500, 2_500], "rtd", mph=(55, 55), lead=3000
    )
    railroad.track("MT1", 0, 2 * block_ft + 13_000)
    row = first_row(railroad)
    assert row.permissive_s == pytest.approx((2 * block_ft + 500) / (55 * FPS))
    assert (row.aspect.name, row.blocks) == ("Proceed", 3)
    found = findings_of(railroad, "headway-limit")
    assert [(f.objects, f.clause) for f in found] == [(("S0",), "RTD criteria 8.8.0")] * late


@pytest.mark.parametrize("second_ft", [34_000, 34_200])
def test_platforms_side_by_side_make_one_stop(second_ft):
    def base_s(*platforms):
        railroad = straight_line([8_000] * 4)
        for feet, dwell_s in platforms:
            fields = {"name": f"Elm {dwell_s}", "dwell_s": dwell_s, "local_stop": True}
            railroad.span(Station, feet, feet + 600, **fields)
        return rows_of(with_service(railroad, stops="all"))["S0"].base_s

    assert base_s((34_000, 60)) > base_s() + 60
    assert base_s((34_000, 60), (second_ft, 20)) == pytest.approx(base_s((34_000, 60)))


def terminal():
    """
    S0 -- S1 -- S2 -- H -+--- W --------|  MT1
                          \\
                           +-- W2 ------|  MT2
    """
    railroad = Railroad().track("MT1", 0, 35_000, end_kind="bumper").speed(0, 35_000, 30, 30)
    railroad.track("MT2", 30_400, 35_000, 15, end_kind="bumper")
    for number in range(3):
        railroad.signal(f"S{number}", "MT1", 6_000 + 8_000 * number)
    railroad.signal("H", "MT1", 30_000, cp="T").signal("W", "MT1", 30_600, WEST, cp="T")
    railroad.signal("W2", "MT2", 30_600, WEST, cp="T")
    return with_service(railroad.turnout("1", 14, "MT1", 30_100, "MT2", 30_400, cp="T"))


def test_the_follower_takes_another_track_at_a_terminal():
    rows = rows_of(terminal())
    assert (rows["H"].aspect.name, rows["H"].delay_s) == ("Medium Approach", 23)
    assert rows["H"].base_s == pytest.approx((600 + 500) / 44)
    assert (rows["S2"].aspect.name, rows["S2"].delay_s) == ("Approach Medium", 27)
    assert findings_of(terminal(), "headway-incomplete") == []


def test_with_no_other_track_or_off_the_drawing_the_figure_is_only_a_bound():
    railroad = terminal().add(RouteSetting, signal="H", reversed_turnouts=("sw1",), use="disabled")
    assert [f.objects for f in findings_of(railroad, "headway-incomplete")] == [("S1", "S2", "H")]
    rows = rows_of(with_service(straight_line([8_000] * 3)))
    assert [row.ending for row in rows.values()] == ["signal", "signal", "open", "open"]


def test_each_signal_over_a_benchmark_is_one_finding_whatever_services_it_fails():
    railroad = straight_line([4_500, 4_500, 4_500, 7_000, 8_000, *[4_500] * 4])
    railroad.track("MT1", 0, 80_000)
    with_service(railroad, "Other", benchmark_min=4.5)
    found = findings_of(with_service(railroad, benchmark_min=4), "headway")
    assert [(f.severity, f.subject, f.objects) for f in found] == [
        ("warning", name, (name,)) for name in ("S1", "S2", "S3", "S4")
    ]
    # (4,500 + 4,500 + 7,000 + 500) ft at 79 mph, 12 s and 1.5 min; then 8,000 for a 4,500.
    assert "is 4.07 min for Fast (benchmark 4)." in found[0].message
    assert found[1].brief == "4.58 min for Other and 4.58 min for Fast"


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"track": "MT9"}, "no track 'MT9'"),
        ({"aspect": "Green"}, "no aspect 'Green'"),
        ({"aspect": "Stop"}, "no aspect 'Stop'"),
        ({"direction": WEST}, "no signal faces it"),
        ({"train": {"weight_tons": 9_000, "tractive_effort_lbf": 20_000}}, "stalls at MP"),
    ],
)
def test_what_cannot_be_computed_is_a_finding(fields, words):
    railroad = with_service(straight_line([4_500] * 3, grade=0.5), **fields)
    (found,) = findings_of(railroad, "service")
    assert words in found.message
    assert (found.objects, result_of(railroad).rows) == (("Fast",), ())


def test_services_on_an_aspect_that_the_standard_lacks_are_mended_together():
    railroad = straight_line([4_500] * 3)
    for name, aspect in (("One", "Green"), ("Two", "Green"), ("Three", "Approach")):
        with_service(railroad, name, aspect=aspect)
    mend = findings_of(railroad, "service")[0].mend
    assert mend.label == "Run on Clear in place of Green"
    railroad.design = mend.apply(railroad.design)
    aspects = {service.name: service.aspect for service in railroad.design.services}
    assert aspects == {"One": "Clear", "Two": "Clear", "Three": "Approach"}
    assert not findings_of(railroad, "service")


def test_a_lost_train_a_disabled_route_and_a_part_out_of_reach():
    railroad = with_service(junction(20), track="MT2")
    railroad.add(RouteSetting, signal="H", reversed_turnouts=("sw1",), use="disabled")
    railroad.span(Track, 0, 5_000, name="MT2", offset_ft=15)
    found = " ".join(f.message for f in findings_of(railroad, "service"))
    assert "H never clears" in found
    assert "cannot reach the part of MT2 from MP 0.00" in found
    railroad.design = replace(railroad.design, trains=())
    assert "train does not exist" in findings_of(railroad, "service")[0].message


@given(wrong_designs())
def test_a_wrong_design_has_headways_or_a_finding(design):
    railroad = Railroad()
    railroad.design = getattr(design, "design", design)
    for name, fields in (("A", {"stops": "all"}), ("B", {"direction": WEST, "benchmark_min": 1})):
        with_service(railroad, f"On {name}", track=name, **fields)
    analysis = analyze(railroad.design)
    assert "check-failed" not in {finding.rule for finding in analysis.findings}
    assert all(r.rows or r.faults for r in analysis.derived(headways_of).services.values())
    assert all(row[3] >= 0 for row in build_table(analysis, "headways").rows)
    assert headway_sheets(analysis, Scope())


def errors_against_the_study(analysis, service, name):
    with (REFERENCE / f"headways-{name}-south.csv").open(encoding="utf-8") as file:
        published = {(row["signal"], row["aspect"]): row for row in csv.DictReader(file)}
    shorts = {aspect.name: aspect.short for aspect in analysis.design.standard.aspects}
    table = build_table(analysis, "headways")
    rows = [dict(zip(table.columns, row, strict=True)) for row in table.rows]
    return [
        abs(row["base_min"] - float(theirs["base_min"]))
        for row in rows
        if row["service"] == service and 6 <= row["mp"] <= 43.5
        if (theirs := published.get((row["signal"], shorts[row["aspect"]])))
    ]


def test_agreement_with_the_published_study(peninsula_analysis):
    express = errors_against_the_study(peninsula_analysis, "Express south", "express")
    local = errors_against_the_study(peninsula_analysis, "Local south", "local")
    assert len(express) >= 40
    assert len(local) >= 30
    assert statistics.median(express) <= 0.05
    assert sum(error <= 0.25 for error in express) >= 0.85 * len(express)
    assert statistics.median(local) <= 0.30


def served(seed, standard):
    railroad = random_railroad(seed, standard)
    railroad.span(Station, 9_000, 9_600, name="A")
    tracks = [track.name for track in railroad.design.tracks]
    with_service(railroad, benchmark_min=4)
    with_service(railroad, "Back", direction=WEST, track=tracks[-1], stops="all", benchmark_min=4)
    return with_service(railroad, "Branch", direction=EAST, track=tracks[-1]).design


@pytest.mark.parametrize("standard", ["caltrain", "union-pacific", "rtd", "nec-cab-7"])
def test_a_reused_study_equals_a_fresh_one(standard):
    dice = random.Random(3)
    analysis = analyze(served(5, standard))
    for step in range(8):
        design = random_edit(dice, analysis)
        if step % 4 == 3:
            station, point = design.stations[0], dice.choice(design.control_points)
            changed = (replace(station, dwell_s=step), ControlPoint(id=point.id, name=f"N{step}"))
            design = put(analysis.design, changed[step // 4 % 2])
        analysis, fresh = reanalyze(design, analysis), analyze(design)
        assert analysis.derived(headways_of) == fresh.derived(headways_of), step
        assert analysis.findings == fresh.findings
        assert "check-failed" not in {finding.rule for finding in fresh.findings}


@pytest.mark.parametrize("seed", [2, 7])
def test_the_same_railroad_seen_from_its_other_side(seed):
    design = replace(served(seed, "caltrain"), stations=())
    services = tuple(replace(s, direction=s.direction.opposite) for s in design.services)
    one = analyze(design).derived(headways_of).services
    other = analyze(replace(mirrored(design), services=services)).derived(headways_of).services
    for key, result in one.items():
        figures = [(to_feet(row.clear_of), row.practical_min) for row in result.rows]
        assert [
            (-to_feet(row.clear_of), pytest.approx(row.practical_min)) for row in other[key].rows
        ] == figures


def test_a_local_stops_only_at_platforms_that_face_its_track():
    def base_s(*offsets_ft):
        railroad = straight_line([8_000] * 4).track("Other", 30_000, 38_000, 15)
        for offset_ft in offsets_ft:
            railroad.span(Station, 34_000, 34_600, name="Elm", dwell_s=60, offset_ft=offset_ft)
        return rows_of(with_service(railroad, stops="all"))["S0"].base_s

    assert base_s(-12) == base_s(None) > base_s() + 60
    assert base_s(27) == base_s()

"""An analysis that reuses an earlier one equals one made from scratch."""

import random

import pytest
from msgspec.structs import replace

from model.analyze import analyze, chart_and_verify
from model.crossings import crossing_approaches
from model.design import Crossing, Grade, RouteSetting, drop, put
from model.examples import load_example
from model.headways.study import headways_of
from model.reuse.reanalyze import reanalyze
from model.units import from_feet
from tests.charts import straight_line
from tests.model.analysis.random_edits import furnished_railroad, random_edit
from tests.model.checks.layouts import single_track
from tests.rewrites import cut_line, free_places


def contents(analysis):
    def route(r):
        return r and (r.signal, r.name, r.end, r.speed, r.legs, r.switches, r.stretch, r.lead)

    def line(x):
        figures = (
            x.aspect,
            x.lamps,
            x.next_aspect,
            x.ahead_indexes,
            x.cause,
            x.code,
            x.code_sent,
            x.repeated,
        )
        return x.signal, route(x.route), *figures, x.override, x.reason

    def check(c):
        figures = (c.from_mph, c.to_mph, c.grade_pct, c.available_ft, c.required_ft)
        return c.signal, c.aspect, c.target, c.train, *figures, [route(r) for r in c.routes]

    routes, signals = analysis.routes, analysis.network.signals
    services = analysis.derived(headways_of).services.values()
    return {
        "routes": [route(r) for r in (*routes, *routes.disabled)],
        # By identity, as the chart's lines and the locking find them.
        "into": [[routes.of(r.signal.id).index(r) for r in routes.into(key)] for key in signals],
        "from": [[r.signal.id for r in routes.into(key)] for key in signals],
        "chart": [line(x) for x in analysis.chart],
        "heads": analysis.chart.heads,
        "braking": [check(c) for c in analysis.braking],
        "lamp-out": list(analysis.lamp_out.items()),
        "placements": list(analysis.placements.items()),
        "joints": analysis.circuits.joints,
        "crossings": analysis.derived(crossing_approaches),
        "headways": [(each.service, each.rows, each.faults) for each in services],
        "findings": analysis.findings,
    }


def assert_reused_rightly(design, before):
    reused, full = reanalyze(design, before), analyze(replace(design))  # with no lookups inherited
    found = contents(reused)
    for part, wanted in contents(full).items():
        assert found[part] == wanted, part
    return reused


def edit_at_random(design, seed, edits):
    dice = random.Random(seed)
    analysis = analyze(design)
    for _ in range(edits):
        before, as_it_was = analysis, contents(analysis)
        analysis = assert_reused_rightly(random_edit(dice, before), before)
        assert contents(before) == as_it_was
        if dice.random() < 0.3:  # undo it
            analysis = assert_reused_rightly(before.design, analysis)


def moved(design, name, feet):
    signal = next(signal for signal in design.signals if signal.name == name)
    return put(design, replace(signal, position=signal.position + from_feet(feet)))


@pytest.mark.parametrize("standard", ["caltrain", "union-pacific", "rtd", "nec-cab-7"])
@pytest.mark.parametrize("seed", [5])
def test_after_each_of_many_edits(standard, seed):
    edit_at_random(furnished_railroad(seed, standard), f"{standard} {seed}", 12)


def test_a_new_grade_reaches_back_to_the_first_warning():
    railroad = straight_line([24_000, 2_600, 9_000])
    before = analyze(railroad.design)
    assert_reused_rightly(railroad.grade(65_000, 65_600, -2).design, before)


def test_a_grade_far_beyond_the_track_ends_the_one_that_carried_on():
    railroad = single_track().grade(0, 40_000, -1).signal("A", "MT1", 100).signal("B", "MT1", 9_000)
    standard = railroad.design.standard
    curves = tuple(replace(curve, approach_ft=1_000) for curve in standard.braking)
    railroad.design = replace(railroad.design, standards=(replace(standard, braking=curves),))
    before = analyze(railroad.design)
    far = Grade(id="far", start=from_feet(-9_000), end=from_feet(-8_000), grade_pct=0)
    after = assert_reused_rightly(put(railroad.design, far), before)
    # From A to the far end, with the approach: 40,900 ft, of which 900 ft are now level.
    assert (before.braking[0].grade_pct, after.braking[0].grade_pct) == (-1, -40_000 / 40_900)


def test_deleting_a_signal_with_no_route_lets_trains_in_from_the_open_end():
    railroad = single_track().signal("A", "MT1", 2_000).signal("B", "MT1", 20_000)
    design = railroad.add(RouteSetting, signal="A", reversed_turnouts=(), use="disabled").design
    after = assert_reused_rightly(drop(design, ["A"]), analyze(design))
    assert ("B",) in [f.objects for f in after.findings if f.topic == "open end"]


def test_a_signal_that_is_moved_into_a_road_is_reported_at_once():
    railroad = single_track().signal("A", "MT1", 2_000)
    road = Crossing(id="road", name="Oak St", position=from_feet(2_300), width_ft=40)
    before = analyze(put(railroad.design, road))
    after = assert_reused_rightly(moved(before.design, "A", 300), before)
    assert [any(f.topic == "road" for f in a.findings) for a in (before, after)] == [False, True]


def test_an_edit_keeps_what_is_far_from_it(peninsula_analysis):
    before = peninsula_analysis
    after = assert_reused_rightly(moved(before.design, "222-2", 300), before)
    kept = [
        key for key, column in after.chart.columns.items() if column is before.chart.columns[key]
    ]
    assert len(kept) > 200


def test_an_edit_to_a_kind_that_is_not_known_redoes_everything(monkeypatch):
    before = analyze(straight_line([4_500] * 20).design)
    monkeypatch.setattr("model.reuse.edit_extent._LOCAL", set())
    after = reanalyze(moved(before.design, "S1", 10), before)
    assert not set(after.chart.columns.values()) & set(before.chart.columns.values())


@pytest.mark.parametrize("seed", range(3))
def test_edits_near_links(seed):
    design, dice = furnished_railroad(seed, "caltrain"), random.Random(seed)
    design = cut_line(design, *free_places(design, dice), flipped=bool(seed))
    edit_at_random(design if seed else load_example("junction"), seed, 10)


def test_an_unrelated_design_takes_nothing_over(peninsula_analysis):
    assert_reused_rightly(furnished_railroad(3, "caltrain"), peninsula_analysis)


def test_an_analysis_without_its_checks_can_be_reused():
    design = furnished_railroad(5, "caltrain")
    assert_reused_rightly(moved(design, design.signals[3].name, 400), chart_and_verify(design))

from collections import defaultdict
from itertools import combinations

import pytest
from msgspec.structs import replace

from export.drawing.geometry import texts_of
from export.drawing.primitives import Insert, Polyline
from export.drawing.subjects import chart_line_subject
from export.sheets.aspects import style
from export.sheets.aspects.chart_layout import ChartLayout
from export.sheets.aspects.chart_sheets import aspect_sheets
from export.sheets.aspects.chart_text import MORE_ROUTES
from export.sheets.aspects.cutting import cut_bands
from export.sheets.scope import Scope
from model.analyze import analyze
from model.design import AspectOverride, RouteSetting
from model.edits.overrides import enable_route
from model.examples import load_example
from model.standards.library import built_in_keys
from model.standards.signaling import HeadStyle
from model.units import from_feet
from tests.export.sheets import junctions
from tests.export.sheets.awkward import (
    SMALL_AREA,
    all_text,
    assert_readable,
    crossover,
    plain_line,
    texts_in,
    with_long_names,
)
from tests.large_railroads import terminal
from tests.railroad import Railroad
from tests.random_railroads import random_railroad


def chart(design, scope=Scope()):  # noqa: B008
    """The sheets, once they are shown to be readable, complete and true to the analysis."""
    analysis = analyze(design)
    sheets = aspect_sheets(analysis, scope)
    assert_readable(sheets, scope.area)
    subjects = {region.subject for sheet in sheets for region in sheet.regions}
    assert subjects >= {chart_line_subject(line) for line in analysis.chart}
    assert subjects >= analysis.network.signals.keys()
    assert_true_to_the_analysis(analysis, scope)
    return sheets


def assert_true_to_the_analysis(analysis, scope):
    """Trace the ink from each row, as a checker would, and read the tags."""
    layout = ChartLayout(analysis, most_rows=26)
    joined, rows = defaultdict(set), set()
    for strip in (strip for group in cut_bands(layout, scope) for strip in group):
        drawn = strip.draw(0, 0)
        rows |= {row for _, row in drawn.rows}
        for row, far in traced(drawn, strip.band.direction.sign):
            joined[row].add(far)
        for entry in (entry for column in strip.charted for entry in column.entries):
            for branch in entry.branches:
                assert {line.code for line in branch.lines} == {branch.code}
                end = entry.row.first.route.end
                if branch.tag and branch.tag != (MORE_ROUTES,) and end.kind == "signal":
                    labels = " ".join(branch.tag).rpartition(": ")[2].split(", ")
                    joined[entry.row] |= {r for r in layout.rows.of(end.id) if r.label in labels}
    assert {line for row in rows for line in row.lines} == set(analysis.chart)
    led_to = set()
    for row in rows:
        ahead = {far for line in row.lines for far in analysis.chart.ahead(line)}
        assert {line for far in joined[row] for line in far.lines} == ahead
        assert len({(line.aspect.name, line.lamps, line.route) for line in row.lines}) == 1
        for far in joined[row]:
            assert (row.first.route, far) not in led_to, "two aspects answer one"
            led_to.add((row.first.route, far))


def chart_ink(drawn):
    return [i.points for i in drawn.items if isinstance(i, Polyline) and i.layer == style.LINE]


def traced(drawn, sign):
    def row_at(x, y):
        found = (
            r for b, r in drawn.rows if b.left <= x <= b.right and b.top - 0.13 < y < b.top - 0.1
        )
        return next(found, None)

    ink = chart_ink(drawn)
    for stem in ink:
        for tip in ink:
            if stem[-1] == tip[0]:
                yield row_at(*stem[0]), row_at(tip[-1][0] + sign * 0.04, tip[-1][1])


def row_texts(sheets, subject):
    return [texts_in(s, r.box) for s in sheets for r in s.regions if r.subject == subject]


def test_the_peninsula(peninsula):
    sheets = chart(peninsula)
    keys = {sheet.key for sheet in sheets}
    assert all(ref.sheet_key in keys for sheet in sheets for ref in sheet.references)
    assert all(any("ILLUSTRATIVE" in note for note in sheet.notes) for sheet in sheets)
    # Both mains go on to the next sheet together, and come from the one before.
    assert sorted(ref.sheet_key for ref in sheets[0].references) == [sheets[1].key] * 2
    assert [ref.sheet_key for ref in sheets[1].references].count(sheets[0].key) == 2


def test_few_lines_cross_on_the_peninsula(peninsula_analysis):
    lines = crossings = 0
    for group in cut_bands(ChartLayout(peninsula_analysis), Scope()):
        for strip in group:
            joins = [join.path.points for join in strip.draw(0, 0).joins if join.target]
            lines += len(joins)
            crossings += sum(
                a[-1][0] == b[-1][0] and (a[-3][1] - b[-3][1]) * (a[-1][1] - b[-1][1]) < 0
                for a, b in combinations(joins, 2)
            )
    assert lines > 1000
    assert crossings < lines / 20


def test_a_diverging_route_is_labeled_and_ends_in_tags():
    sheets = chart(crossover().design)
    assert "SW 1 REVERSED, LIMITED SPEED, TO MT1" in all_text(sheets)
    assert row_texts(sheets, "aspect|2E|sw1|Limited Advance Approach") == [
        ["R/FY/R", "LAA", "CODE 4 (3)", "C1: A"]
    ]
    assert row_texts(sheets, "aspect|2E|sw1|Medium Approach") == [
        ["R/Y/R", "MA", "CODE 2 (8)", "C1: SP"]
    ]
    assert row_texts(sheets, "aspect|A2||Clear") == [["G/R", "C", "CODE 7"]]
    assert "8,000 FT   LEVEL" in all_text(sheets)


def test_a_repeated_approach_has_a_row_of_its_own():
    sheets = chart(plain_line(*[3_000] * 6).design)
    assert row_texts(sheets, "aspect|3||Approach") == [
        ["Y", "A RPT", "CODE 9# (4)"],
        ["Y", "A", "CODE 2 (9)"],
    ]
    assert "RPT: REPEATED" in sheets[0].notes[0]


def test_a_second_red_is_told_from_the_signals_own_stop():
    sheets = chart(plain_line(*[3_000] * 4, standard="rtd").design)
    assert row_texts(sheets, "aspect|3||Stop") == [["R", "S(a)"], ["R", "S(b)"]]


def test_overrides_are_marked_and_their_notes_printed():
    railroad = crossover()
    railroad.add(AspectOverride, signal="C2", next_aspect="Clear", aspect="Approach", note="Curve")
    railroad.add(
        RouteSetting, signal="2E", reversed_turnouts=("sw1",), use="disabled", note="Later"
    )
    railroad.add(AspectOverride, signal="C2", next_aspect="Slow Clear", aspect="Clear", note="Old")
    texts = all_text(chart(railroad.design))
    assert "A OVR" in texts
    assert [text for text in texts if text.startswith("OVR")] == [
        "OVR 2E Palm: Route over 1 reversed disabled. Later",
        "OVR C2: Approach on the straight route when the next signal shows Clear. Curve",
    ]


def test_a_note_too_long_for_its_strip_is_printed_in_full_after_the_chart():
    note = "because " * 3000
    railroad = crossover()
    railroad.add(AspectOverride, signal="C2", next_aspect="Clear", aspect="Approach", note=note)
    listed = [sheet for sheet in chart(railroad.design) if sheet.key.startswith("overrides")]
    assert " ".join(all_text(listed)).count("because") == 3000


def test_a_terminal_with_more_routes_than_a_column_holds():
    design = terminal()
    for route in analyze(design).routes.unused("2E")[:30]:
        design = enable_route(design, route, "")
    assert MORE_ROUTES in all_text(chart(design, Scope(area=SMALL_AREA)))
    parts = ChartLayout(analyze(design), most_rows=26).columns(design.by_id["6W"])
    routes = [group.route for part in parts for group in part.groups]
    assert len(parts) > 1
    assert len(routes) == len(set(routes)), "a route is split between parts"


@pytest.mark.parametrize(
    "example", ["speed-signaling", "route-signaling", "light-rail", "cab-signals"]
)
def test_the_examples_with_long_names_in_a_small_border(example):
    chart(with_long_names(load_example(example)), Scope(area=SMALL_AREA))


@pytest.mark.parametrize(("seed", "standard"), list(enumerate(built_in_keys() * 2)))
def test_random_railroads(seed, standard):
    chart(random_railroad(seed, standard, limited_heads=seed % 3 == 0).design)


@pytest.mark.parametrize("head_style", [s for s in HeadStyle.__args__ if s != "point-indicator"])
def test_each_head_style_is_drawn_as_itself(head_style):
    design = crossover().design
    looks = {"style": head_style, "staggered": True, "doll_arms": 2}
    design = replace(design, signals=tuple(replace(s, **looks) for s in design.signals))
    blocks = {i.block.name for s in chart(design) for i in s.items if isinstance(i, Insert)}
    lamps = [name for name in blocks if name.startswith("ASPECT")]
    assert lamps
    assert all(head_style.upper() in name for name in lamps)


def test_limits_leave_out_the_rest():
    scope = Scope(start=from_feet(17_000), end=from_feet(27_000))
    sheets = aspect_sheets(analyze(crossover().design), scope)
    assert {r.subject for s in sheets for r in s.regions if "|" not in r.subject} == {
        "2E",
        "C1",
        "C2",
    }
    assert "MATCH LINE, NOT IN THIS SET" in all_text(sheets)


def test_abutting_tracks_make_one_band():
    railroad = Railroad().track("A", 0, 9_000).track("B", 9_000, 20_000)
    design = railroad.signal("1", "A", 1_000).signal("2", "B", 10_000).design
    assert "A / B, EASTWARD" in all_text(chart(design))


def test_a_design_with_nothing_to_chart_has_no_sheets():
    assert chart(Railroad().design) == []
    assert chart(Railroad().track("A", 0, 100).signal("1", "gone", 50).design) == []


def test_the_notes_and_the_key_mark_the_doubts_that_bear_on_the_chart():
    def chart(railroad):
        return aspect_sheets(analyze(railroad.design), Scope())[0]

    caltrain = chart(crossover())
    assert not any("paraphrased" in note for note in caltrain.notes)
    said = all_text([caltrain])
    assert {"** PARTLY UNCONFIRMED", "LAA = LIMITED ADVANCE APPROACH**", "C = CLEAR"} <= set(said)
    assert "1 (NO. 20)" in said
    norac = chart(plain_line(8_000, standard="norac"))
    assert "secondary source" in norac.notes[-1] and "MORE ARE LISTED" in norac.notes[-1]
    by_sight = chart(plain_line(8_000, standard="manual-block"))
    assert not any("ILLUSTRATIVE" in note for note in by_sight.notes)


@pytest.mark.parametrize("name", junctions.ALL)
def test_charts_run_through_links_and_round_loops(name):
    assert chart(junctions.ALL[name]())


def test_a_route_through_a_link_gives_its_line_and_its_length_along_the_track():
    sheets = chart(junctions.branch(flipped=True))
    assert [sheet.title.split(", ")[1] for sheet in sheets] == ["MAIN LINE", "HILL"]
    # 1,000 ft from 2E to the link, and 7,000 ft beyond it.
    assert {"SW 1 REVERSED, MEDIUM SPEED, TO HILL H0,", "8,000 FT"} <= {*texts_of(sheets[0].items)}

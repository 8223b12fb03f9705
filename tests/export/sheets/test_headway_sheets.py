from itertools import pairwise

import pytest
from msgspec.structs import replace

from export.drawing.primitives import Polyline
from export.drawing.sheet import Box
from export.sheets.headways import plot
from export.sheets.headways.bars import bar_graph, ranked
from export.sheets.headways.following import following_graph
from export.sheets.headways.headway_sheets import headway_sheets
from export.sheets.scope import Scope
from model.analyze import chart_and_verify
from model.design import Station
from model.examples import load_example
from model.units import from_feet
from tests.charts import straight_line
from tests.export.sheets.awkward import LONG, SMALL_AREA, all_text, assert_readable, with_long_names
from tests.model.headways.lines import result_of, with_service


def test_the_peninsula(peninsula_analysis):
    sheets = headway_sheets(peninsula_analysis, Scope())
    assert [sheet.title for sheet in sheets[:2]] == [
        "HEADWAYS: Express south",
        "HEADWAYS: Express north",
    ]
    assert all_text(sheets[:1]).count("316-2") == 2
    assert_readable(sheets)


@pytest.mark.parametrize("name", ["light-rail", "cab-signals", "route-signaling"])
def test_long_names_inside_a_small_border(name):
    design = with_long_names(load_example(name))
    services = tuple(replace(s, name=LONG * 4, track=f"{s.track} {LONG}") for s in design.services)
    sheets = headway_sheets(
        chart_and_verify(replace(design, services=services)), Scope(area=SMALL_AREA)
    )
    assert len(sheets) >= 3
    assert_readable(sheets, SMALL_AREA)


def test_a_long_line_takes_more_sheets_and_a_scope_takes_fewer():
    analysis = chart_and_verify(with_service(straight_line([4_500] * 99)).design)
    graphs = [s for s in headway_sheets(analysis, Scope()) if s.title == "HEADWAYS: Fast"]
    assert [len(sheet.regions) for sheet in graphs] == [50, 50]
    assert_readable(graphs)
    part = headway_sheets(analysis, Scope(start=from_feet(34_000), end=from_feet(40_000)))
    assert [region.subject for region in part[0].regions] == ["S1", "S2"]


def test_a_service_that_cannot_run_says_so_and_no_service_gives_no_sheet():
    railroad = straight_line([4_500] * 3)
    assert headway_sheets(chart_and_verify(railroad.design), Scope()) == []
    sheets = headway_sheets(chart_and_verify(with_service(railroad, track="X").design), Scope())
    assert "no track 'X'" in " ".join(all_text(sheets))


def on(graph, layer):
    return [i for i in graph.items if isinstance(i, Polyline) and i.layer is layer]


def test_just_the_bars_that_are_over_rise_above_the_benchmark():
    railroad = straight_line([4_500, 4_500, 4_500, 7_000, 8_000, *[4_500] * 4])
    rows = result_of(with_service(railroad)).rows[:7]
    graph = bar_graph(railroad.design, ranked(rows), 4, Box(0, 0, 8, 3))
    limit_y = on(graph, plot.BENCHMARK)[-1].points[0][1]
    tops = [max(y for _, y in bar.points) for bar in on(graph, plot.BAR)[3:]][2::3]
    assert [top > limit_y for top in tops] == [True] * 4 + [False] * 3
    assert len(on(graph, plot.OVER)[1:]) == 4


def test_the_follower_keeps_one_headway_behind_and_a_dwell_is_upright():
    railroad = straight_line([4_500] * 8).span(Station, 36_000, 36_600, name="A", dwell_s=60)
    result = result_of(with_service(railroad, stops="all"))
    graph = following_graph(railroad.design, result.trip, result.rows[:4], 5, Box(0, 0, 8, 4))
    leader, follower = (on(graph, layer)[-1].points for layer in (plot.LEADING, plot.FOLLOWING))
    (gap,) = {round(b[1] - a[1], 6) for a, b in zip(leader, follower, strict=True)}
    (dwell,) = [b[1] - a[1] for a, b in pairwise(leader) if a[0] == b[0]]
    assert dwell == pytest.approx(gap / 5, rel=1e-4)

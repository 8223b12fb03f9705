import pytest

from export.tables.table_kinds import build_table
from model.analyze import analyze, chart_and_verify
from model.design import RouteSetting
from model.examples import load_example
from model.headways.control_lines import control_lines_of
from model.headways.study import headways_of
from model.units import from_feet
from tests.charts import junction, straight_line
from tests.model.headways.lines import ring
from tests.random_railroads import random_railroad
from tests.rewrites import cut_line


def table_of(design):
    table = build_table(analyze(design), "control-lines")
    rows = (dict(zip(table.columns, row, strict=True)) for row in table.rows)
    return {(row["signal"], row["route"], row["aspect"]): row for row in rows}


def lengths(design, signal):
    return {key[2]: row["length_ft"] for key, row in table_of(design).items() if key[0] == signal}


@pytest.mark.parametrize(("block_ft", "blocks"), [(4_500, (1, 2, 3)), (3_000, (1, 3, 4))])
def test_the_worked_cases_of_even_blocks(block_ft, blocks):
    """At 3,000 ft Approach is repeated, so the better aspects need one more block."""
    expected = zip(("Approach", "Advance Approach", "Clear"), blocks, strict=True)
    design = straight_line([block_ft] * 6).design
    assert lengths(design, "S0") == {aspect: count * block_ft for aspect, count in expected}
    assert table_of(design)["S0", "MT1", "Approach"]["circuits"] == "S0T"


def test_double_red_needs_a_second_block_for_approach():
    design = straight_line([2_500] * 6, "rtd", mph=(55, 55)).design
    assert lengths(design, "S0") == {"Approach": 5_000, "Proceed": 7_500}


def test_a_line_that_leaves_the_drawing_says_so():
    rows = table_of(straight_line([8_000] * 2).design)
    beyond = [rows["S2", "MT1", aspect]["beyond_drawing"] for aspect in ("Clear", "Approach")]
    assert beyond == ["yes", "no"]


def test_lines_run_through_links_and_round_a_loop():
    design = straight_line([4_500] * 6).design
    assert lengths(cut_line(design, from_feet(36_000), flipped=True), "S0") == lengths(design, "S0")
    row = table_of(ring().design)["S5", "MT1", "Clear"]
    assert (row["length_ft"], row["ends_at"], row["circuits"].count(";")) == (15_000, "S2", 2)


def test_a_restricting_route_needs_only_its_interlocking():
    railroad = junction(20).signal("H", "MT1", 51_000, cp="A").joint("MT1", 51_600)
    railroad.add(RouteSetting, signal="H", use="restricting")
    assert lengths(railroad.design, "H A")["Restricting"] == 600


def test_the_other_track_of_a_diamond_and_a_bridge_are_named():
    rows = table_of(load_example("junction"))
    assert rows["2E Tower", "MT1", "Approach"]["also_clear"] == "6NT Tower"
    assert rows["2N Draw", "Main", "Approach"]["devices"] == "Bay Draw"


def shown(chart, routes):
    """The first signal's line with these routes clear and a train beyond, read from the far end."""
    line = chart.of(routes[-1].end.id)[-1]
    for route in reversed(routes):
        (line,) = (
            x for x in chart.of(route.signal.id) if x.route is route and line in chart.ahead(x)
        )
    return line


@pytest.mark.parametrize("standard", ["caltrain", "union-pacific", "cror", "rtd", "nec-cab-7"])
def test_each_branch_is_enough_for_its_aspect_and_no_shorter_one_is(standard):
    analysis, count = chart_and_verify(random_railroad(5, standard).design), 0
    for signal in analysis.network.signals.values():
        for each in control_lines_of(analysis, signal):
            for routes in (branch.routes for branch in each.branches):
                if routes[-1].end.kind == "signal" and not routes[-1].restricting:
                    assert shown(analysis.chart, routes).aspect == each.aspect
                    shorter = (shown(analysis.chart, routes[:n]) for n in range(1, len(routes)))
                    assert each.aspect not in [line.aspect for line in shorter]
                    count += 1
    assert count > 20


def test_a_headway_ends_where_a_control_line_of_its_aspect_does(peninsula_analysis):
    results = peninsula_analysis.derived(headways_of).services.values()
    for row in (row for result in results for row in result.rows if row.ending == "signal"):
        found = control_lines_of(peninsula_analysis, row.signal)
        branches = [b for each in found if each.aspect == row.aspect for b in each.branches]
        assert row.end - row.distance in [branch.length for branch in branches]

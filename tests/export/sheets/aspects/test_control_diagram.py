import pytest

from export.drawing.primitives import Circle, Insert, Polyline
from export.sheets.aspects.control_line_sheets import control_line_sheets
from export.sheets.scope import Scope
from model.analyze import analyze
from model.design.sheet_set import SheetSet
from model.examples import load_example
from model.headways.control_lines import control_lines_of
from tests.charts import straight_line
from tests.export.sheets.awkward import SMALL_AREA, all_text, assert_readable, with_long_names
from tests.model.headways.lines import balloon, ring
from tests.random_railroads import random_railroad

CHOSEN = SheetSet(kinds=("control-lines",))


def on_lines(sheets, kind):
    items = (item for sheet in sheets for item in sheet.items if isinstance(item, kind))
    return [item for item in items if item.layer.name.startswith("CONTROL-LINE")]


def test_a_line_runs_from_its_signal_to_the_joint_where_it_ends():
    analysis = analyze(straight_line([4_500, 5_000, 5_500, 6_000]).design)
    assert control_line_sheets(analysis, Scope(), SheetSet()) == []
    (sheet,) = control_line_sheets(analysis, Scope(), CHOSEN)
    inserts = (item for item in sheet.items if isinstance(item, Insert))
    joints = sorted(item.at[0] for item in inserts if item.block.name == "JOINT")
    lines = [each.points for each in on_lines([sheet], Polyline)]
    assert sorted(end[0] for start, end in lines if start[0] == joints[0]) == joints[1:4]
    assert {"4,500'", "9,500'", "15,000'"} <= set(all_text([sheet]))


@pytest.mark.parametrize(
    "design",
    [
        lambda: load_example("junction"),
        lambda: with_long_names(load_example("route-signaling")),
        lambda: random_railroad(3, "caltrain").design,
        lambda: ring().design,
        lambda: balloon().design,
    ],
)
def test_every_branch_has_its_arrow_on_a_readable_sheet(design):
    analysis = analyze(design())
    sheets = control_line_sheets(analysis, Scope(area=SMALL_AREA), CHOSEN)
    assert_readable(sheets, SMALL_AREA)
    lines = [x for s in analysis.network.signals.values() for x in control_lines_of(analysis, s)]
    arrows = [item for item in on_lines(sheets, Insert) if item.block.name == "ARROW"]
    assert len(arrows) == sum(branch.length > 0 for each in lines for branch in each.branches)
    assert len(on_lines(sheets, Circle)) >= len({(x.route.signal.id, x.aspect.name) for x in lines})

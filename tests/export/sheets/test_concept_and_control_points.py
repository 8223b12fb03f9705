from itertools import pairwise

from export.drawing.geometry import texts_of
from export.drawing.primitives import Insert
from export.sheets.concept import concept_sheets
from export.sheets.control_points.enlarged_plans import control_point_sheets
from export.sheets.scope import Scope
from model.analyze import analyze
from model.design import House
from tests.large_railroads import terminal
from tests.railroad import EAST, WEST, Railroad


def test_the_overview_shows_every_signal_and_switch_on_unbroken_strips(
    peninsula, peninsula_analysis
):
    sheets = concept_sheets(peninsula_analysis, Scope())
    regions = [region for sheet in sheets for region in sheet.regions]
    assert {item.id for item in (*peninsula.signals, *peninsula.turnouts)} <= {
        r.subject for r in regions
    }
    spans = [region.span for region in regions if region.span]
    assert (spans[0][0], spans[-1][1]) == peninsula.extent
    assert all(one[1] == other[0] for one, other in pairwise(spans))
    assert len(spans) >= 2 * len(sheets)


def test_each_control_point_in_scope_has_its_plan(peninsula, peninsula_analysis):
    assert len(control_point_sheets(peninsula_analysis, Scope())) == len(peninsula.control_points)
    sheets = control_point_sheets(peninsula_analysis, Scope(start=2_800_000, end=3_800_000))
    assert [sheet.title for sheet in sheets] == [
        "CP GENEVA enlarged plan",
        "CP BRISBANE enlarged plan",
    ]


def test_an_enlarged_plan_has_its_house_circuits_and_machines():
    railroad = Railroad().track("MT1", 0, 9000).track("MT2", 0, 9000, 15)
    for n, track in ((2, "MT1"), (4, "MT2")):
        railroad.signal(f"{n}E", track, 4000, EAST, "Elm").signal(f"{n}W", track, 4600, WEST, "Elm")
    railroad.turnout("1", 20, "MT1", 4100, "MT2", 4500, "Elm")
    railroad.point(House, 3500, name="Elm", offset_ft=-30, control_point="Elm")
    (sheet,) = control_point_sheets(analyze(railroad.design), Scope())
    said = set(texts_of(sheet.items))
    assert {"[1T]", "[1AT]", "PS 41+00", "PS 45+00", "NO. 20 POWER", "600'"} <= said
    assert "8' x 8' HOUSE, MP 0.66, 35+00, 30' LT" in said
    blocks = [item.block.name for item in sheet.items if isinstance(item, Insert)]
    assert (blocks.count("SWITCH_POWER"), blocks.count("JOINT"), blocks.count("HOUSE")) == (2, 5, 1)


def test_schedules_too_long_for_the_plan_follow_it():
    plan, *schedules = control_point_sheets(analyze(terminal()), Scope())
    assert "SWITCHES" not in texts_of(plan.items)
    assert sum(texts_of(sheet.items).count("POWER") for sheet in schedules) == 40

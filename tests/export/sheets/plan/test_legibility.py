"""No text meets other text, a symbol, a line or the border, on any kind of plan."""

import pytest

from export.drawing.geometry import bounds, grown, meets, with_plain_attributes
from export.drawing.primitives import Insert
from export.drawing.sheet import CONTENT, PAPER, Box
from export.sheets.concept import concept_sheets
from export.sheets.control_points.enlarged_plans import control_point_sheets
from export.sheets.plan.plan_sheets import plan_sheets
from export.sheets.scope import Scope
from model.analyze import analyze
from model.examples import load_example
from tests.export.overlaps import find_overlaps
from tests.export.pages import framed
from tests.export.sheets import junctions
from tests.export.sheets.plan.crowds import jumble, with_long_names
from tests.large_railroads import terminal
from tests.random_railroads import random_railroad

SMALLEST_AREA = Box(1, 2, 14, 9.3)


def drawn(analysis, **scope):
    kinds = (plan_sheets, control_point_sheets, concept_sheets)
    sheets = [sheet for kind in kinds for sheet in kind(analysis, Scope(**scope))]
    assert len({sheet.key for sheet in sheets}) == len(sheets) > 0
    for sheet in sheets:
        assert find_overlaps(sheet.items, scope.get("area", CONTENT), lines=True) == [], sheet.key
    return sheets


def all_labeled(sheets):
    return not any("TOO CROWDED" in note for sheet in sheets for note in sheet.notes)


def machines_touching_signals(sheets):
    for sheet in sheets:
        inserts = [item for item in with_plain_attributes(sheet.items) if isinstance(item, Insert)]
        signals = [bounds(item) for item in inserts if item.block.name.startswith("SIGNAL_")]
        for machine in (item for item in inserts if item.block.name.startswith("SWITCH_")):
            if any(meets(grown(bounds(machine), 0.02), signal) for signal in signals):
                yield sheet.key, machine.at


def test_the_peninsula_framed(peninsula_analysis):
    sheets = drawn(peninsula_analysis)
    assert all_labeled(sheets)
    assert list(machines_touching_signals(sheets)) == []
    for page in framed(sheets[:8]):
        assert find_overlaps(page.items, PAPER, lines=True) == []


@pytest.mark.parametrize(
    "name", ["speed-signaling", "route-signaling", "light-rail", "cab-signals", "junction"]
)
def test_the_other_examples(name):
    assert all_labeled(drawn(analyze(load_example(name))))


@pytest.mark.parametrize("area", [CONTENT, SMALLEST_AREA])
def test_a_terminal_of_twelve_tracks(area):
    sheets = drawn(analyze(terminal()), area=area)
    assert all_labeled(sheets)
    assert area != CONTENT or list(machines_touching_signals(sheets)) == []


@pytest.mark.parametrize("name", junctions.ALL)
def test_loops_junctions_and_special_work(name):
    design = junctions.ALL[name]()
    assert all_labeled(drawn(analyze(design)))
    drawn(analyze(with_long_names(design)), area=SMALLEST_AREA)


def test_long_accented_names(peninsula):
    assert all_labeled(drawn(analyze(with_long_names(peninsula)), end=4_000_000))


def test_a_scale_far_too_small(peninsula_analysis):
    drawn(peninsula_analysis, end=5_000_000, feet_per_inch=5000)


@pytest.mark.parametrize("seed", range(4))
def test_random_railroads(seed):
    assert all_labeled(drawn(analyze(random_railroad(seed).design)))


@pytest.mark.parametrize("seed", range(12))
def test_jumbles(seed):
    drawn(analyze(jumble(seed)), area=SMALLEST_AREA if seed % 3 == 0 else CONTENT)

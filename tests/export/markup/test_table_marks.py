"""Changed and removed rows of the ruled tables, on their sheets and in the list of changes."""

import random
import re

from msgspec.structs import replace

from export.drawing.geometry import bounds
from export.drawing.primitives import Circle, Insert, Text
from export.drawing.sheet import PAPER
from export.markup.palette import PALETTES
from export.sheets.frame.framing import BORDER
from model.design import Crossing, drop, put
from model.units import from_feet
from tests.export.overlaps import find_overlaps
from tests.export.sets.sets import drawn, of_kind, small_line, words
from tests.model.review.lines import changed, moved

COLORS = PALETTES["red-new"]


def row_words(page, y):
    texts = (item for item in page.items if isinstance(item, Text))
    return " ".join(text.text for text in texts if bounds(text).bottom <= y <= bounds(text).top)


def crossed(drawing_set, kind):
    """What is written level with each X."""
    return [
        row_words(page, y)
        for page in of_kind(drawing_set, kind)
        for y in dict.fromkeys(
            round((bounds(item).top + bounds(item).bottom) / 2, 3)
            for item in page.items
            if item.layer == COLORS.new
        )
    ]


def gaps(drawing_set, kind):
    """The rows over and under each heavy rule."""
    return [
        (row_words(page, y + 0.08), row_words(page, y - 0.08))
        for page in of_kind(drawing_set, kind)
        for y in (bounds(item).top for item in page.items if item.layer == COLORS.gap)
    ]


def listed(drawing_set):
    return words(*of_kind(drawing_set, "changes"))


def with_crossings(*feet):
    crossings = (
        Crossing(id=f"x{at}", name=f"Road {at}", position=from_feet(at), clearance_ft=30)
        for at in feet
    )
    return put(small_line(), *crossings)


def test_a_changed_braking_row_is_listed_with_its_figures_before_and_after():
    # One block is too short to stop in, so 12 is the first warning of Stop at 36, 9,000 ft on.
    marked = drawn(moved(small_line(), "12", 300), since=small_line(), kinds=("braking",))
    assert "to stop at 36: station 65+00, now 68+00; available 9,000, now 8,700" in listed(marked)
    assert len(crossed(marked, "braking")) == listed(marked).count("station 65+00, now 68+00")
    assert gaps(marked, "braking") == []


def test_a_lost_row_is_marked_though_another_of_its_signal_changed():
    # With no crossover, 2E loses its route to MT2, and its other route no longer locks switch 1.
    marked = drawn(drop(small_line(), ["sw1"]), since=small_line(), kinds=("locking",))
    assert "REMOVED signal 2E Oak route MT2 via 1: no. 2" in listed(marked)
    assert "route MT1: switches 1N, now -" in listed(marked)
    assert any(over.startswith("1 2E MT1") for over, _ in gaps(marked, "locking"))
    assert any(row.startswith("1 2E MT1") for row in crossed(marked, "locking"))


def test_a_crossing_that_is_gone_is_marked_between_its_neighbors_and_named():
    marked = drawn(with_crossings(3_000, 39_000), since=with_crossings(3_000, 25_000, 39_000))
    (page,) = of_kind(marked, "crossings")
    ((over, under),) = gaps(marked, "crossings")
    assert over.startswith("MT2") and under.startswith("Road 39000")
    assert "REMOVED crossing Road 25000 MT1 eastward" in listed(marked)
    assert crossed(marked, "crossings") == []
    rings = [item for item in page.items if isinstance(item, Circle)]
    assert len(rings) == 2
    assert all(BORDER.left < bounds(o).left and bounds(o).right < BORDER.right for o in rings)
    assert find_overlaps(page.items, PAPER, lines=True) == []


def test_a_heading_or_a_timer_is_marked_when_no_row_under_it_changed():
    old = with_crossings(3_000)
    new = changed(changed(old, "x3000", dot_number="754 749Y"), "Oak", time_locking_s=300)
    marked = drawn(new, since=old)
    assert [row.partition(",")[0] for row in crossed(marked, "crossings")] == ["Road 3000"]
    assert len(crossed(marked, "locking")) == 1
    assert "Time locking: NOT ENTERED" in listed(marked)


def test_a_row_that_moves_beyond_the_limits_is_not_called_removed():
    old = with_crossings(3_000, 25_000)
    marked = drawn(moved(old, "x25000", 9_000), since=old, end=from_feet(30_000))
    assert gaps(marked, "crossings") == []
    assert "REMOVED" not in listed(marked)


def test_a_removed_signal_is_named_on_the_lamp_out_sheet():
    marked = drawn(drop(small_line(), ["72"]), since=small_line())
    assert "(O) SIGNALS REMOVED: 72." in words(*of_kind(marked, "lamp-out"))


def test_the_joint_of_a_moved_signal_shows_in_both_places():
    marked = drawn(moved(small_line(), "36", 500), since=small_line(), kinds=("plan",))
    ((sheet, new), (same, old)) = (
        (sheet, item.at[0])
        for layer in (COLORS.new, COLORS.removed)
        for sheet in marked.sheets
        for item in sheet.items
        if isinstance(item, Insert) and item.block.name == "JOINT" and item.layer == layer
    )
    assert sheet is same
    assert round((new - old) * sheet.feet_per_inch) == 500


def test_sorting_the_tables_of_a_design_changes_no_sheet(peninsula_analysis):
    design, chance = peninsula_analysis.design, random.Random(4)
    tables = {name: getattr(design, name) for name in ("tracks", "turnouts", "signals", "houses")}
    mixed = {name: tuple(chance.sample(rows, len(rows))) for name, rows in tables.items()}

    def digests(design):
        kinds = ("plan", "control-points", "aspects", "lamp-out", "braking", "locking")
        sheets = drawn(design, kinds=kinds, start=from_feet(39 * 5_280)).as_issue().sheets
        return {sheet.number: sheet.digest for sheet in sheets}

    assert digests(replace(design, **mixed)) == digests(design)


def test_a_change_of_the_aspect_in_the_rear_is_marked_and_listed():
    # With 12 gone, no signal is in the rear of 24.
    marked = drawn(drop(small_line(), ["12"]), since=small_line())
    rows = [change for change in marked.inputs.comparison.lamp_out if change.label == "signal 24"]
    assert rows and all(re.search("in the rear .*, now none", row.detail) for row in rows)
    assert len(crossed(marked, "lamp-out")) == len(rows)

"""The sets, materials and cutover list of a job in phases."""

import pytest

from export.drawing import layers
from export.markup.palette import PALETTES
from export.tables.table_kinds import build_table
from model import edits
from model.analyze import analyze
from model.materials import materials_of, priced_total, with_prices
from model.phases import at_phase
from model.phases.managing import describe_phase
from tests.app.cli.test_submittal_cycle import faults
from tests.export.sets.sets import drawn, of_kind, words
from tests.model.phases.jobs import build, edited, move, palm_job, plain_line, with_phases

SIGNAL = "Mast signal, color-light, 1 head"
COLORS = PALETTES["red-new"]


@pytest.fixture(scope="module")
def palm():
    return with_prices(palm_job(), {"Power switch machine": 40_000})


def counts(job, phase):
    found = materials_of(analyze(at_phase(job, phase)))
    signals = [each for each in found if each.item.startswith("Mast signal")]
    return tuple(sum(getattr(m, name) for m in signals) for name in ("quantity", "new", "removed"))


def test_materials_count_moved_temporary_and_replaced_work():
    """Of five signals, phase 1 moves B and adds T. Phase 2 removes T and replaces E in kind."""
    job = edited(with_phases(plain_line(), "1", "2"), "1", move("B", 18_500))
    job = edited(edited(job, "1", build("T", 51_900)), "2", lambda d: edits.delete(d, ["T", "E"]))
    job = edited(job, "2", build("E2", 45_000))
    assert counts(plain_line(), None) == (5, 5, 0)
    assert [counts(job, name) for name in ("existing", "1", "2", None)] == [
        (5, 0, 0),
        (6, 2, 1),
        (5, 1, 2),
        (5, 3, 3),
    ]
    assert priced_total(materials_of(analyze(with_prices(job, {SIGNAL: 100})))) == 300
    assert "(O) E " in words(*drawn(at_phase(job, "2"), kinds=("concept",)).pages)


def test_each_set_marks_its_own_work_and_only_the_last_shows_the_future(palm):
    def shown(phase, **choices):
        pages = of_kind(drawn(at_phase(palm, phase), kinds=("concept",), **choices), "concept")
        used = {item.layer for page in pages for item in page.items}
        return words(*pages), [each in used for each in (COLORS.new, COLORS.removed, layers.FUTURE)]

    assert shown("existing")[1] == shown(None, stage="as-built")[1] == [False, False, False]
    (first, in_first), (second, in_second), (whole, in_whole) = map(shown, ("1", "2", None))
    assert (in_first, in_second, in_whole) == ([True, True, False], [True] * 3, [True] * 3)
    assert ["(X) 2E" in text for text in (first, second, whole)] == [True, False, True]
    assert ["(O) 30-1" in text for text in (first, second, whole)] == [False, True, True]
    assert "PHASE 2: SINGLE-LINE OVERVIEW" in second


def test_the_sheets_of_a_job_are_legible_and_stack_its_phases(palm):
    job = describe_phase(palm, "2", "W" * 40, description="<b>%%d " * 60)
    kinds = ("cover", "staging", "cutover", "control-points", "materials", "estimate")
    drawing_set = drawn(job, kinds=kinds)
    assert faults(drawing_set.pages) == {}
    (staging,) = of_kind(drawing_set, "staging")
    texts = (item for item in staging.items if hasattr(item, "text"))
    levels = {item.text[:7]: item.at[1] for item in texts if item.layer == layers.HEADING}
    assert levels["EXISTIN"] > levels["PHASE 1"] > levels["PHASE W"] > levels["FUTURE "]
    assert "of which in phase 1 $160,000.00" in words(*of_kind(drawing_set, "estimate"))


def test_the_cutover_list_reaches_signals_away_from_the_work(palm):
    table = build_table(analyze(palm), "cutover")
    rows = [dict(zip(table.columns, row, strict=True)) for row in table.rows]

    def parts(phase, signal):
        return {
            r["part"] for r in rows if (r["phase"], r["subject"]) == (phase, f"signal {signal}")
        }

    assert parts("1", "2E Palm") == {"apparatus", "aspects", "codes", "lamp-out", "locking"}
    assert parts("1", "40-1") == {"apparatus"}
    assert parts("1", "20-1") == {"aspects"}  # two miles off, its Clear now leads to new aspects
    assert parts("1", "10-1") == set()
    assert {"aspects", "codes"} <= parts("2", "20-1")  # which now repeats Approach Medium
    pages = of_kind(drawn(at_phase(palm, "1"), kinds=("cutover",)), "cutover")
    assert "MP 2.00, AWAY FROM THE WORK" in words(*pages)
    assert "PHASE 2" not in words(*pages)


def test_a_bid_set_has_no_price_even_if_the_estimate_is_asked_for():
    design = with_prices(plain_line(), {SIGNAL: 12_345})
    assert "12,345" in words(*drawn(design, kinds=("estimate",)).pages)
    for choices in ({}, {"kinds": ("materials", "estimate")}):
        said = words(*drawn(design, stage="bid", **choices).pages)
        assert ("$" in said, "12,345" in said, "FOR BID" in said) == (False, False, True)


def test_a_set_of_the_whole_job_lists_the_errors_of_earlier_phases():
    job = edited(with_phases(plain_line(), "1", "2"), "1", build("T", 60_000))
    job = edited(job, "2", lambda d: edits.delete(d, ["T"]))
    assert "ERRORS IN PHASE 1: 1" in words(*drawn(job, kinds=("findings",)).pages)

import pytest

from export.drawing.sheet import CONTENT
from export.sheets.aspects.chart_rows import ChartRows
from export.sheets.aspects.control_line_sheets import control_line_sheets
from export.sheets.scope import Scope
from model.analyze import analyze
from model.examples import load_example
from tests.export.overlaps import find_overlaps
from tests.export.sheets.awkward import (
    SMALL_AREA,
    all_text,
    assert_readable,
    plain_line,
    texts_in,
    with_long_names,
)
from tests.random_railroads import random_railroad


def case(sheet, label):
    (y,) = [item.at[1] for item in sheet.items if getattr(item, "text", "") == label]
    return texts_in(sheet, SMALL_AREA._replace(left=0, right=17, bottom=y - 0.03, top=y + 0.03))[1:]


def test_the_codes_step_down_behind_a_train_and_before_each_crossover():
    sheets = control_line_sheets(analyze(load_example("cab-signals")), Scope())
    assert_readable(sheets)
    codes = [text.split()[0] for text in case(sheets[0], "TRAIN BEYOND CC48.00-MT1E")]
    # The source's seven-aspect table, from the highest speed down, less Limited.
    assert list(dict.fromkeys(codes)) == ["180/180", "180", "120/120", "75/75", "75", "0"]
    assert case(sheets[0], "2E Bay AT D45: NO. 20, SW 3R")[-3:-1] == ["120 (45)", "120 (D45)"]
    # The same crossover at 30 mph is for a restriction on the other track, and the row says so.
    assert case(sheets[0], "2E Bay AT D30: NO. 20, SW 3R")[-1] == "TO CC47.10-MT2E AT A"
    assert find_overlaps(sheets[0].items, CONTENT, lines=True) == []
    assert all(any(f"NO. {size}," in text for text in all_text(sheets)) for size in (10, 15, 20))
    assert all(any("our reading" in note for note in sheet.notes) for sheet in sheets)


@pytest.mark.parametrize(
    "design",
    [
        lambda: with_long_names(load_example("cab-signals")),
        lambda: plain_line(*[1_500] * 60, standard="nec-cab-7").design,
        lambda: random_railroad(3, "nec-cab-4").design,
    ],
)
def test_every_signal_has_its_case_on_a_readable_sheet(design):
    analysis = analyze(design())
    sheets = control_line_sheets(analysis, Scope(area=SMALL_AREA))
    assert_readable(sheets, SMALL_AREA)
    assert {r.subject for s in sheets for r in s.regions} >= analysis.network.signals.keys()


def test_there_are_none_without_cab_signals():
    assert control_line_sheets(analyze(plain_line(5_000).design), Scope()) == []


def test_an_occupied_code_change_point_is_not_charted_as_a_wayside_aspect():
    analysis = analyze(load_example("cab-signals"))
    rows = ChartRows(analysis)
    lasts = {}
    for signal, lines in analysis.chart.lines.items():
        lasts.setdefault(lines[-1].signal.kind, set()).add(rows.of(signal)[-1].label)
    assert (lasts["code-change"], lasts["absolute"]) == ({"OCC"}, {"S"})
    behind = [x for x in analysis.chart if any(y.is_occupancy for y in analysis.chart.ahead(x))]
    assert behind and all("ahead, is occupied" in line.reason for line in behind)
    assert "OCC = BLOCK OCCUPIED" in all_text(control_line_sheets(analysis, Scope()))

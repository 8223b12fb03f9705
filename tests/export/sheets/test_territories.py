"""The sheets say where the standard changes."""

from export.sheets.aspects.chart_sheets import aspect_sheets
from export.sheets.plan.plan_sheets import plan_sheets
from export.sheets.scope import Scope
from model.analyze import analyze
from model.examples import load_example
from tests.export.sheets.awkward import all_text


def test_the_chart_marks_the_first_signal_of_a_standard_and_the_last_before_end_abs():
    texts = all_text(aspect_sheets(analyze(load_example("light-rail")), Scope()))
    assert {
        "MP 3.30, END ABS AHEAD",
        "MP 3.93, BEGIN RTD STREET RUNNING",
        "MP 3.68, BEGIN RTD LIGHT RAIL",
        "MP 2.79",
    } <= set(texts)


def test_the_plan_shows_end_abs_once_for_the_trains_that_meet_it():
    texts = all_text(plan_sheets(analyze(load_example("light-rail")), Scope()))
    assert [text for text in texts if "END ABS" in text] == ["END ABS SOUTHWARD"]

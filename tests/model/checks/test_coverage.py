"""A standard with no [limits] still gets the rules that safety rests on."""

import msgspec
from msgspec.structs import replace

from export.drawing.geometry import texts_of
from export.sheets.scope import Scope
from export.sheets.submittal.finding_list import finding_sheets
from export.tables.table_kinds import build_table
from model.analyze import analyze
from model.checks.coverage import OPTIONAL_RULES, rules_not_run
from model.crossings import crossing_approaches
from model.design import Crossing
from model.standards.library import built_in
from model.standards.limits import Limits
from tests.model.checks.layouts import crossover, found, only, signaled_crossover, single_track

BARE = replace(built_in(), name="Bare", limits=Limits())


def test_an_automatic_signal_over_a_power_switch_is_an_error():
    finding = only(crossover(BARE, without=["4E"]).signal("A", "MT2", 9000), "unprotected-switch")
    assert finding.severity == "error"
    assert finding.clause.startswith("Wayside's default")
    assert found(crossover(BARE), "unprotected-switch") == []


def test_approach_locking_and_crossing_warning_are_worked_out():
    railroad = signaled_crossover(BARE).point(Crossing, 9000, name="Elm", clearance_ft=48)
    analysis = analyze(railroad.design)
    table = build_table(analysis, "locking")
    assert {row[table.columns.index("approach_ft")] for row in table.rows} == {10_500}
    assert {approach.warning_s for approach in crossing_approaches(analysis)} == {22}


def test_clearance_and_fouling_are_checked():
    assert only(single_track(BARE).signal("A", "MT1", 99, offset_ft=8), "clearance")
    low = single_track(BARE).signal("A", "MT1", 99, mount="bridge", height_in=191)
    assert only(low, "clearance").severity == "error"
    assert only(crossover(BARE).joint("MT2", 20_200), "parallel-routes", "fouling")


def test_every_section_that_can_be_left_out_is_reported():
    optional = {field.name for field in msgspec.structs.fields(Limits) if field.default is None}
    assert optional - {"heads"} == set(OPTIONAL_RULES)  # `heads` holds only a clause


def test_the_findings_sheet_says_which_rules_did_not_run():
    design = single_track(BARE).design
    (sentence,) = rules_not_run(design)
    assert sentence.startswith("Not checked under Bare") and "block lengths" in sentence
    assert "block lengths" not in rules_not_run(single_track().design)[0]
    (sheet,) = finding_sheets(analyze(design), Scope())
    assert sentence.upper() in " ".join(texts_of(sheet.items)).upper()

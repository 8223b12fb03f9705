"""The field tests as sheets and as a table."""

import csv
import io
from collections import Counter

import pytest

from export.drawing.primitives import Polyline
from export.sets.sheet_kinds import kinds_of
from export.sheets.field_tests.field_test_sheets import field_test_sheets
from export.sheets.scope import Scope
from export.tables.table_kinds import build_table
from model.analyze import analyze
from model.design.sheet_set import SheetSet
from model.examples import load_example
from model.storage.file import save
from tests.export.overlaps import find_overlaps
from tests.export.sets.sets import small_line, wayside, words
from tests.export.sheets.junctions import balloon
from tests.model.phases.jobs import palm_job


def boxes(sheets):
    """How many tick boxes there are, less the one that the key shows."""
    shapes = [i.points for s in sheets for i in s.items if isinstance(i, Polyline) and i.closed]
    return sum(p[2][0] - p[0][0] == pytest.approx(0.1) for p in shapes) - 1


def test_the_sheets_have_a_box_for_each_step_and_a_record_for_each_location():
    analysis = analyze(load_example("junction"))
    sheets, table = field_test_sheets(analysis, Scope()), build_table(analysis, "tests")
    assert boxes(sheets) == len(table.rows)
    assert [row[0] for row in table.rows] == list(range(1, len(table.rows) + 1))
    assert words(*sheets).count("(49 CFR 236.110)") == len({row[8] for row in table.rows})
    assert all(f"236.{section})" in words(*sheets) for section in range(377, 382))
    assert all("DRAFT FOR THE ENGINEER IN CHARGE" in sheet.notes[0] for sheet in sheets)
    assert max(Counter(sheet.title for sheet in sheets).values()) <= 5
    assert len({sheet.key for sheet in sheets}) == len(sheets)
    assert [fault for sheet in sheets[:11] for fault in find_overlaps(sheet.items)] == []


def test_they_come_with_the_95_percent_set_and_keep_to_its_limits():
    stages = ("65", "95", "final")
    has = ["tests" in [kind.name for kind in kinds_of(SheetSet(stage=each))] for each in stages]
    assert has == [False, True, True]
    sheets = field_test_sheets(analyze(small_line()), Scope(start=1_900_000, end=2_100_000))
    assert {sheet.title for sheet in sheets} == {"Field tests", "Field tests: CP OAK, MP 3.79"}


def test_a_step_that_is_not_confirmed_is_an_error_and_cannot_be_ticked(tmp_path, capsys):
    save(balloon(), path := tmp_path / "loop.wayside")
    printed = wayside(capsys, "table", path, "tests", status=1)
    table, _, error = printed.rpartition("Error:")
    rows = list(csv.DictReader(io.StringIO(table)))
    faulty = [row for row in rows if row["status"] == "not confirmed"]
    assert f"does not confirm {len(faulty)} steps" in error
    assert all(row["expected"].startswith("NOT CONFIRMED") for row in faulty)
    sheets = field_test_sheets(analyze(balloon()), Scope())
    assert boxes(sheets) == len(rows) - len(faulty)
    assert f"ERROR: {len(faulty)} STEPS NOT CONFIRMED" in words(*sheets)
    assert [fault for sheet in sheets for fault in find_overlaps(sheet.items)] == []


def test_each_cutover_has_its_own_sheets():
    sheets = field_test_sheets(analyze(palm_job()), Scope())
    titles = dict.fromkeys(sheet.title.partition(":")[0] for sheet in sheets)
    assert list(titles) == ["Field tests, phase 1", "Field tests, phase 2"]
    assert all("ONLY WHAT THIS CUTOVER CHANGES." in sheet.notes for sheet in sheets)

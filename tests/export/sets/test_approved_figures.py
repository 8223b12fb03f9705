"""A later release is played by altering what one table gives for the same design."""

import dataclasses
from pathlib import Path

import pytest
from msgspec.structs import replace

from export.sets import approved_figures
from export.sets.approval import approval_text, approve, checker_of
from export.tables.table_data import Table
from export.tables.table_kinds import build_table
from model import crossings
from model.analyze import analyze
from model.design import Crossing, put
from model.storage.file import from_bytes, load, to_bytes
from model.units import from_feet
from tests.export.sets.sets import small_line
from tests.model.review.lines import with_errors_waived


@pytest.fixture(scope="module")
def approved():
    design = put(small_line(), Crossing(id="elm", name="Elm St", position=from_feet(30_000)))
    return from_bytes(to_bytes(approve(analyze(with_errors_waived(design)), "CK")), "copy")


def later_release(monkeypatch, kind, alter):
    def build(analysis, name):
        table = build_table(analysis, name)
        return alter(table) if name == kind else table

    monkeypatch.setattr(approved_figures, "build_table", build)


def with_cell(column, change):
    def alter(table):
        at = table.columns.index(column)
        rows = [(*row[:at], change(row[at]), *row[at + 1 :]) for row in table.rows]
        return dataclasses.replace(table, rows=rows)

    return alter


@pytest.mark.parametrize(
    ("kind", "column"),
    [
        ("braking", "required_ft"),
        ("locking", "approach_ft"),
        ("locking", "time_locking_s"),
        ("crossings", "approach_ft"),
        ("routes", "length_ft"),
        ("materials", "quantity"),
    ],
)
def test_another_figure_voids_the_approval(approved, monkeypatch, kind, column):
    assert checker_of(analyze(approved)) == "CK"
    later_release(monkeypatch, kind, with_cell(column, lambda figure: (figure or 0) + 1))
    assert checker_of(analyze(approved)) == ""
    assert approval_text(analyze(approved)).endswith(f"derives other figures ({kind}).")


def test_another_calculation_voids_the_approval(approved, monkeypatch):
    monkeypatch.setattr(crossings, "warning_s", lambda *_: 31)
    assert "crossings" in approval_text(analyze(approved))


@pytest.mark.parametrize(
    ("kind", "alter"),
    [
        ("braking", lambda t: Table(t.name, (*t.columns, "new"), [(*r, 1) for r in t.rows])),
        ("locking", lambda t: Table(t.name, t.columns, t.rows[::-1])),
        ("findings", with_cell("message", lambda words: f"Reworded: {words}")),
    ],
)
def test_a_new_column_order_or_wording_does_not(approved, monkeypatch, kind, alter):
    later_release(monkeypatch, kind, alter)
    assert checker_of(analyze(approved)) == "CK"


def test_an_approval_of_figures_that_this_release_lacks_is_void(approved):
    approval = approved.review.approval
    tables = (replace(approval.tables[0], columns=("unknown",)), *approval.tables[1:])
    review = replace(approved.review, approval=replace(approval, tables=tables))
    assert checker_of(analyze(replace(approved, review=review))) == ""


def test_an_approval_from_format_1_keeps_its_own_terms(monkeypatch):
    design = load(Path(__file__).parents[2] / "formats" / "approved-by-version-1.wayside")
    later_release(monkeypatch, "braking", with_cell("required_ft", lambda _: 1))
    assert checker_of(analyze(design)) == "KL"

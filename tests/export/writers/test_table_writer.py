import csv
import json
import math

import pytest
from openpyxl import load_workbook

from export.tables.table_data import Table
from export.writers.tables import write_table
from model.errors import InputError
from model.importers.files.text_files import read_text_file

TEXTS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "'=1", "12-2", "4E1", 'Côte, "Nord"', "#REF!"]
TABLE = Table("texts", ("text", "number"), [(text, -1.5) for text in TEXTS])


def test_no_csv_cell_starts_a_formula_and_the_text_comes_back(tmp_path):
    write_table(TABLE, tmp_path / "a.csv")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.reader(stream))[1:]
    assert not [text for text, _ in rows if text.strip().startswith(("=", "+", "-", "@"))]
    assert {number for _, number in rows} == {"-1.5"}
    assert [row[0] for row in read_text_file(tmp_path / "a.csv", None, []).rows[1:]] == TEXTS


def test_a_workbook_holds_text_as_text_and_numbers_as_numbers(tmp_path):
    write_table(TABLE, tmp_path / "a.XLSX")
    rows = list(load_workbook(tmp_path / "a.XLSX")["texts"].iter_rows(min_row=2))
    assert [(a.value, a.data_type, b.value) for a, b in rows] == [(t, "s", -1.5) for t in TEXTS]


def test_json_is_strict(tmp_path):
    write_table(Table("t", ("a", "b", "c"), [("=1", None, math.inf)]), tmp_path / "a.json")
    assert json.loads((tmp_path / "a.json").read_bytes()) == [{"a": "=1", "b": None, "c": "inf"}]


def test_an_unknown_ending_writes_nothing(tmp_path):
    with pytest.raises(InputError, match=r"\.xlsx"):
        write_table(TABLE, tmp_path / "a.doc")
    assert list(tmp_path.iterdir()) == []

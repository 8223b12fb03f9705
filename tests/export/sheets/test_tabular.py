import pytest

from export.drawing.geometry import encloses, texts_of
from export.drawing.sheet import CONTENT, Box
from export.sheets.tabular import Cell, RuledTable, TableColumn, TableRow, table_sheets
from tests.export.overlaps import find_overlaps

COLUMNS = [TableColumn("NAME"), TableColumn("FEET", "right"), TableColumn("REMARK", max_width=2)]


def lay(*tables, **options):
    sheets = table_sheets(tables, kind="list", title="LIST", **options)
    for sheet in sheets:
        assert find_overlaps(sheet.items, options.get("area", CONTENT), lines=True) == []
    return sheets


def words(sheets):
    return [word for sheet in sheets for text in texts_of(sheet.items) for word in text.split()]


def test_a_long_table_runs_over_columns_and_sheets_and_loses_no_row():
    rows = [
        TableRow([f"É{n}", f"{n}", "gy " * (n % 40)], subjects=[f"id{n}"], position=n, key=f"k{n}")
        for n in range(400)
    ]
    sheets = lay(RuledTable("SIGNALS", COLUMNS, rows, footnotes=["The end."]))
    assert len(sheets) > 1
    assert [word for word in words(sheets) if word[0] == "É"] == [f"É{n}" for n in range(400)]
    assert [r.subject for s in sheets for r in s.regions] == [f"id{n}" for n in range(400)]
    assert all(encloses(CONTENT, region.box) for sheet in sheets for region in sheet.regions)
    assert "SIGNALS (CONTINUED)" in texts_of(sheets[1].items)
    assert sheets[1].key == f"list/k{sheets[0].limits[1] + 1}"
    assert words(sheets).count("end.") == 1


@pytest.mark.parametrize("place", ["cell", "caption", "footnote"])
def test_text_taller_than_a_sheet_is_carried_over(place):
    long = {place: "word " * 6000}
    row = ["a", "1", long.get("cell", "")]
    table = RuledTable("T", COLUMNS, [row], long.get("caption", ""), [long.get("footnote", "")])
    assert words(lay(table)).count("word") == 6000


def test_a_table_wider_than_its_area_wraps():
    table = RuledTable("T", [TableColumn("WIDE", max_width=9)] * 4, [["word " * 40] * 4])
    assert words(lay(table, area=Box(1, 2, 9, 10))).count("word") == 160


def test_short_tables_stay_whole():
    tables = [RuledTable(f"T{n}", COLUMNS, [["a", "1", ""]] * 13) for n in range(40)]
    assert "(CONTINUED)" not in words(lay(*tables))


def test_a_reference_points_at_its_text_and_notes_follow_their_rows():
    rows = [TableRow([Cell("SEE {}", sheet_key="plan-1"), "", ""], sheet_notes=["MIND THIS"])]
    (sheet,) = lay(RuledTable("", COLUMNS, rows * 2), notes=["ALWAYS"])
    assert [sheet.items[ref.item_index].text for ref in sheet.references] == ["SEE {}"] * 2
    assert sheet.notes == ["ALWAYS", "MIND THIS"]


def test_a_table_with_no_rows_shows_its_headings():
    assert words(lay(RuledTable("NONE", COLUMNS, []))) == ["NONE", "NAME", "FEET", "REMARK"]
    assert lay() == []


def test_a_table_with_a_sheet_to_itself_fills_its_columns_evenly():
    table = RuledTable(
        "", [TableColumn("N")], [TableRow([str(n)], subjects=[str(n)]) for n in range(60)]
    )
    (sheet,) = table_sheets([table], kind="list", title="LIST")
    lefts = [region.box.left for region in sheet.regions]
    assert len(set(lefts)) == 2 and 30 <= lefts.count(lefts[0]) <= 35


@pytest.mark.parametrize("count", [0, 3, 60])
def test_rows_added_to_an_issued_table_leave_its_other_sheets_alone(count):
    def sheets_of(rows, issued=()):
        table, keys = RuledTable("T", COLUMNS, rows), {sheet.key for sheet in issued}
        return table_sheets([table], kind="list", title="List", issued_keys=keys)

    # Seven rows share a key, so sheets begin partway through a key's rows too.
    rows = [TableRow([f"r{n}", "1", "x"], key=f"k{n // 7}") for n in range(900)]
    added = [TableRow([f"r{n}", "1", "x"], key="added") for n in range(count)]
    first = sheets_of(rows)
    second = sheets_of([*rows[:14], *added, *rows[14:]], first)
    assert len(first) > 3
    assert second[1 - len(first) :] == first[1:]
    assert len(second) == len(first) + (count > 0)
    assert sheets_of([*rows[:14], *added, *rows[14:]], second) == second

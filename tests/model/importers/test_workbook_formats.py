"""XLSX, XLS and ODS give the same design and the same warnings."""

import io
from datetime import date, time
from zipfile import ZipFile

import openpyxl
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from model.importers.files.workbooks import read_workbook
from tests.model.importers.test_as_meant import FAULTS, cells

HEADINGS = ["From MP", "To MP", "Grade"]
NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "text", "table", "style")
)
ODS_STYLES = """
<style:style style:name="up" style:family="text">
<style:text-properties style:text-position="super 58%"/></style:style>
<style:style style:name="void" style:family="text">
<style:text-properties style:text-line-through-style="solid"/></style:style>
<style:style style:name="old" style:family="table-cell">
<style:text-properties style:text-line-through-style="solid"/></style:style>
<style:style style:name="older" style:family="table-cell" style:parent-style-name="old"/>
<style:style style:name="away" style:family="table">
<style:table-properties table:display="false"/></style:style>"""


def write_ods(path, tables):
    content = (
        f"<office:document-content {NAMESPACES}><office:automatic-styles>{ODS_STYLES}"
        f"</office:automatic-styles><office:body><office:spreadsheet>{tables}"
        "</office:spreadsheet></office:body></office:document-content>"
    )
    with ZipFile(FAULTS / "other-workbook-formats/speeds.ods") as old, ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, content if name == "content.xml" else old.read(name))


def ods_row(*cells, attributes=""):
    """A cell is its text, or its text and attributes."""
    pairs = (cell if isinstance(cell, tuple) else (cell, "") for cell in cells)
    body = "".join(
        f"<table:table-cell {a}><text:p>{t}</text:p></table:table-cell>" for t, a in pairs
    )
    rest = '<table:table-cell table:number-columns-repeated="16000"/>'
    return f"<table:table-row {attributes}>{body}{rest}</table:table-row>"


def ods(path):
    number = 'office:value-type="{}" office:value="{}"'.format
    corrected = '<text:span text:style-name="void">1</text:span>-0.25'
    write_ods(
        path,
        '<table:table table:name="Grades" table:style-name="away">'
        + ods_row(*HEADINGS)
        + ods_row("20", "30", "2")
        + '</table:table><table:table table:name="Rev B">'
        + ods_row(*HEADINGS)
        + ods_row(
            ("1056+00.00", number("float", 105600)),
            ("23", number("float", 22.5)),
            ("1%", number("percentage", 0.005)),
        )
        + ods_row(
            "22.5",
            '30<text:span text:style-name="up">1</text:span>',
            corrected,
            attributes='table:visibility="collapse"',
        )
        + '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/>'
        "</table:table-row></table:table>",
    )


def xls(path):
    book = xlwt.Workbook()
    old, new = book.add_sheet("Grades"), book.add_sheet("Rev B")
    old.visibility = 1
    for column, heading in enumerate(HEADINGS):
        old.write(0, column, heading)
        old.write(1, column, (20, 30, 2)[column])
        new.write(0, column, heading)
    for column, (value, shown) in enumerate([(105600, "0+00.00"), (22.5, "0"), (0.005, "0%")]):
        new.write(1, column, value, xlwt.easyxf(num_format_str=shown))
    new.write(2, 0, 22.5)
    new.write_rich_text(2, 1, ["30", ("1", xlwt.easyfont("escapement superscript"))])
    new.write_rich_text(2, 2, [("1", xlwt.easyfont("struck_out on")), ("-0.25", xlwt.Font())])
    new.row(2).hidden = True
    book.save(path)


def xlsx(path):
    book = openpyxl.Workbook()
    old, new = book.active, book.create_sheet("Rev B")
    old.title, old.sheet_state = "Grades", "hidden"
    old.append(HEADINGS)
    old.append([20, 30, 2])
    new.append(HEADINGS)
    new.append([105600, 22.5, 0.005])
    for cell, shown in zip(new[2], ("0+00.00", "0", "0%"), strict=True):
        cell.number_format = shown
    marked = CellRichText("30", TextBlock(InlineFont(vertAlign="superscript"), "1"))
    new.append([22.5, marked, CellRichText(TextBlock(InlineFont(strike=True), "1"), "-0.25")])
    new.row_dimensions[3].hidden = True
    book.active = new
    book.save(path)


def xlsx_with_shared_strings(path):
    """As Excel saves it: the formatted text is in a part of its own."""
    xlsx(packed := io.BytesIO())
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    with ZipFile(packed) as old, ZipFile(path, "w") as new:
        parts = {name: old.read(name).decode() for name in old.namelist()}
        strings = []
        for name in ("xl/worksheets/sheet1.xml", "xl/worksheets/sheet2.xml"):
            first, *rest = parts[name].split('t="inlineStr"><is>')
            for piece in rest:
                string, after = piece.split("</is>", 1)
                first += f't="s"><v>{len(strings)}</v>{after}'
                strings.append(f"<si>{string}</si>")
            parts[name] = first
        assert len(strings) == 8
        parts["xl/sharedStrings.xml"] = f'<sst xmlns="{main}">{"".join(strings)}</sst>'
        listed = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
        parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace("</Types>", listed)
        for name, text in parts.items():
            new.writestr(name, text)


@pytest.mark.parametrize("write", [xlsx, xlsx_with_shared_strings, xls, ods])
def test_formats_marks_and_hidden_parts(importer, clean, write):
    path = importer.folder / f"chart.{write.__name__[:4].rstrip('_')}"
    write(path)
    assert importer.files(path, into=clean) == clean
    assert [each.split(", sheet ")[1][:40] for each in importer.warnings] == [
        "Grades: it is hidden, so it is left out.",
        "Rev B, row 3: the raised '1' is read as ",
        "Rev B, row 3: '1' is struck through, and",
        "Rev B, row 3: it is hidden, but goes in ",
    ]
    chosen = importer.files(path, into=clean, sheets=["grades"])
    assert (cells(chosen, "grades", "grade_pct"), importer.warnings) == ([(2,)], [])
    assert "Use one of 'Rev B', 'Grades'" in importer.refusal(path, sheets=["Rev C"])


def test_an_old_workbook_in_a_folder(importer):
    speeds = importer.files(FAULTS / "other-workbook-formats/folder").speeds
    assert [limit.passenger_mph for limit in speeds] == [79, 45]


def test_an_old_workbook_beside_the_table_that_was_saved_from_it(importer, clean):
    importer.write(
        "1/speeds.xls", (FAULTS / "other-workbook-formats/folder/speeds.xls").read_bytes()
    )
    assert importer.tables() == clean
    assert "speeds.xls: another file holds its table" in importer.warnings[0]


def test_tabbed_text_that_is_named_xls(importer, clean):
    path = importer.write("joints.xls", "track\tmp\nMT1\t21\n")
    assert cells(importer.files(path, into=clean), "joints", "mp") == [(21,)]


def test_hidden_columns_comments_and_speeds_merged_across(importer, clean):
    rows = [["From", "To", "MT1", "MT2"], [20, 30, 45]]
    path = importer.workbook("a.xlsx", speeds=rows)
    book = openpyxl.load_workbook(path)
    book.active.merge_cells("C2:D2")
    book.active["C2"].comment = Comment("30 until May", "")
    book.active.column_dimensions["B"].hidden = True
    book.active.sheet_state = "hidden"
    book.active = book.create_sheet("Empty")
    book.save(path)
    design = importer.files(path, into=clean)
    assert cells(design, "speeds", "track passenger_mph") == [("MT1", 45), ("MT2", 45)]
    said = " ".join(importer.warnings)
    assert all(t in said for t in ("column B is hidden", "'30 until May'", "sheet is hidden"))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (ods_row("a", attributes='table:number-rows-repeated="999999999"'), "rows"),
        (ods_row(("a", 'table:number-columns-repeated="999999999"')), "columns"),
    ],
    ids=["rows", "columns"],
)
def test_the_limits_hold_in_ods(importer, row, cause):
    write_ods(importer.folder / "a.ods", f'<table:table table:name="A">{row}</table:table>')
    assert f"{cause}, the limit" in importer.refusal(importer.folder / "a.ods")


@pytest.mark.parametrize("write", [xls, ods])
def test_a_workbook_that_is_cut_off(importer, write):
    write(path := importer.folder / f"a.{write.__name__}")
    path.write_bytes(path.read_bytes()[:1500])
    assert "damaged" in importer.refusal(path)


def test_a_drop_down_list_is_no_formula_of_the_last_cell(importer, clean):
    """Excel saves a list that is drawn from another sheet after the cells, with a tag `f`."""
    plain = importer.workbook("a.xlsx", joints=[["track", "mp"], ["MT1", 21]])
    rule = '<extLst><ext uri="x"><xm:f xmlns:xm="urn:x">Lists!A1:A2</xm:f></ext></extLst>'
    with ZipFile(plain) as old, ZipFile(path := importer.folder / "b.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(
                name, old.read(name).replace(b"</worksheet>", f"{rule}</worksheet>".encode())
            )
    assert cells(importer.files(path, into=clean), "joints", "mp") == [(21,)]


@pytest.mark.parametrize("epoch", [WINDOWS_EPOCH, MAC_EPOCH])
@pytest.mark.parametrize("iso_dates", [False, True])
def test_each_type_of_xlsx_cell(tmp_path, epoch, iso_dates):
    book = openpyxl.Workbook(iso_dates=iso_dates)
    book.epoch = epoch
    book.active.append([date(2020, 12, 2), time(2, 1), True, "#REF!", "=1+1", -7, 1e-7, None, 0])
    book.save(tmp_path / "a.xlsx")
    assert read_workbook(tmp_path / "a.xlsx")[0].rows == [
        ["2020-12-02", "02:01:00", "True", "#REF!", "#UNCALCULATED!", "-7", "1e-07", "", "0"]
    ]


def test_comments_merged_cells_and_inherited_styles_in_ods(tmp_path):
    note = "</text:p><office:annotation><text:p>until <text:span>May</text:span></text:p>"
    spanned = 'table:number-rows-spanned="2"'
    rows = ods_row(("MT1", spanned), ("30", 'table:style-name="older"'), "a<text:s/>b")
    rows += ods_row("", "45", "c").replace("c</text:p>", f"c{note}</office:annotation>")
    column = '<table:table-column table:visibility="collapse"/>'
    write_ods(tmp_path / "a.ods", f'<table:table table:name="A">{column}{rows}</table:table>')
    (grid,) = read_workbook(tmp_path / "a.ods")
    assert grid.rows == [["MT1", "30", "a b"], ["MT1", "45", "c"]]
    assert grid.hidden_columns == {0}
    assert "struck through" in grid.remarks[0][0]
    assert grid.remarks[1] == ["the comment 'until May' is left out."]

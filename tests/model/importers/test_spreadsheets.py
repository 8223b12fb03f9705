import csv
import datetime
import io
import re

import pytest
from openpyxl import load_workbook

from model.importers.import_report import ImportReport
from model.importers.importing import import_design
from model.units import Direction
from tests.imports import CLEAN

MILE = 528_000
SIGNAL_HEADINGS = ["name", "control_point", "track", "mp", "direction", "kind"]


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def with_decimal_commas(text, separator):
    return text.replace(",", separator).replace(".", ",")


def shouted_headings(text):
    headings, rest = text.split("\n", 1)
    return f"{headings.upper().replace('_', ' ')}\n{rest}"


MESSES = {
    "utf-8 mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "split accents": lambda text: text.replace("ô", "o\u0302"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "tabs": lambda text: text.replace(",", "\t"),
    "semicolons": lambda text: with_decimal_commas(text, ";"),
    "tabs and decimal commas": lambda text: with_decimal_commas(text, "\t"),
    "declared separator": lambda text: "sep=|\n" + text.replace(",", "|"),
    "spaces": lambda text: text.replace(",", " ,\u00a0 "),
    "empty rows": lambda text: text.replace("\n", "\n\n,,\n"),
    "empty rows to the foot of the sheet": lambda text: text + ",,,\n" * 200_000,
    "titles": lambda text: "Track chart; revised\nSheet 1, of 2\n\n" + text,
    "capitals": shouted_headings,
    "reversed": lambda text: "\n".join(",".join(row[::-1]) for row in rows_of(text)),
    "repeated headings": lambda text: text + text.split("\n")[0],
}


def test_the_clean_tables(clean):
    assert [clean.label(signal) for signal in clean.signals] == ["229-2", "4S Palm", "2N Palm"]
    signal = clean.signals[0]
    assert (signal.position, signal.direction) == (12_117_600, Direction.INCREASING)
    assert clean.by_id[signal.track].name == "MT2"
    assert [point.name for point in clean.control_points] == ["Palm"]
    assert clean.line.railroad == "Côte Nord"


@pytest.mark.parametrize("mess", MESSES)
def test_however_it_is_saved(importer, clean, mess):
    assert importer.tables(**{name: MESSES[mess](text) for name, text in CLEAN.items()}) == clean


def test_as_people_write_it(importer, clean):
    design = importer.tables(
        tracks="Track,BEG MP,END MP,Offset (ft),Type,From End,To End\n"
        "MT1,MP 30,MP 20,7.5' LT,Mainline,,Bumping post\nMT2,20,30,7.5,,,\n",
        turnouts="Switch No.,CP,Frog,From Trk,From MP,To Trk,To MP\n"
        "1,Palm,No. 20,mt1,25.125,MT 2,25.2",
        signals="Signal,CP,Trk,Milepost,Dir.,Type\n229-2,-,MT2,1211+76.00,SB,Intermediate\n"
        "4S,Palm,MT2,MP 25.1,Southward,Home\n2N,PALM,MT1,25.25,N.B.,ABSOLUTE\n",
        speeds="From,To,Speed\n25,20,79/50\n25,30,P60 / F40\n",
        grades="Begin Station,End Station,GRADE_TO_NEXT\n105600,118800,0.5%\n1188+00,158400,-.25 %",
        curves="from,to,Curvature (degrees)\n21.25,21,2°30' L\n",
    )
    assert design == clean
    assert importer.warnings == []


def test_a_workbook(importer, clean):
    def typed(cell):
        return float(cell) if re.fullmatch(r"-?[\d.]+", cell) else cell or None

    sheets = {name.title(): [map(typed, row) for row in rows_of(t)] for name, t in CLEAN.items()}
    assert importer.files(importer.workbook("chart.xlsx", **sheets, Cover=[["Hello"]])) == clean
    assert "sheet Cover" in importer.warnings[0]


def test_cells_are_read_as_they_were_shown(importer, clean):
    grades = [
        ["from_mp", "to_mp", "grade_pct"],
        [(105600, "0+00.00"), 22.5, (0.005, "0.0%")],
        [22.5, 30, (-0.25, '0.00"%"')],
    ]
    assert importer.files(importer.workbook("a.xlsx", Sheet1=grades), into=clean) == clean


def test_text_with_decimal_commas_in_a_workbook(importer, clean):
    rows = [[cell.replace(".", ",") for cell in row] for row in rows_of(CLEAN["turnouts"])]
    assert importer.files(importer.workbook("a.xlsx", turnouts=rows), into=clean) == clean


def test_a_merged_cell_belongs_to_each_row(importer, clean):
    path = importer.workbook("signals.xlsx", Sheet1=rows_of(CLEAN["signals"]))
    book = load_workbook(path)
    book.active.merge_cells("B3:B4")
    book.save(path)
    assert importer.files(path, into=clean) == clean


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        (datetime.datetime(2026, 12, 2), "date"),
        ((40, "0.00E+00"), "4E1"),
        ("=A1", "formula"),
        ("#REF!", "#REF!"),
    ],
)
def test_what_excel_spoiled_in_a_workbook(importer, clean, name, cause):
    rows = [SIGNAL_HEADINGS, [name, None, "MT1", 22, "south", "automatic"]]
    message = importer.refusal(importer.workbook("a.xlsx", signals=rows), into=clean)
    assert "a.xlsx, sheet signals, row 2, name" in message
    assert cause in message


@pytest.mark.parametrize(
    ("name", "cause"),
    [("2-Dec", "date"), ("Feb-22", "date"), ("12/2/2026", "date"), ("4.00E+01", "number")],
)
def test_what_excel_spoiled_in_a_csv_file(importer, name, cause):
    assert cause in importer.refusal(signals=CLEAN["signals"].replace("229-2", name))


@pytest.mark.parametrize("name", ["12-2", "4E1", "007"])
def test_names_stay_as_typed(importer, name):
    assert importer.tables(signals=CLEAN["signals"].replace("229-2", name)).signals[0].name == name


def test_another_encoding(importer, clean):
    path = importer.write("line.csv", "key,value\nrailroad,Côte Nord".encode("mac-roman"))
    assert importer.files(path, into=clean, encoding="mac-roman") == clean
    assert importer.files(path, into=clean) != clean
    assert "--encoding" in importer.warnings[0]
    assert "no encoding" in importer.refusal(path, into=clean, encoding="rot13")


def test_one_windows_letter_in_a_utf_8_file(importer):
    line = importer.tables(line=CLEAN["line"].encode() + b"designer,Zo\xeb\n").line
    assert (line.railroad, line.designer) == ("Côte Nord", "Zoë")


def test_units_in_headings(importer):
    houses = "name,mp,offset\n,(mi),(m)\nA,21,3.048\n"
    assert importer.tables(houses=houses).houses[0].offset_ft == pytest.approx(10)
    assert "offset_ft" in importer.refusal(houses=houses.replace("3.048", "3 LT"))
    assert "unit" in importer.refusal(speeds="from_mp,to_mp,Speed (km/h)\n20,30,100\n")
    assert "unit" in importer.refusal(crossings="name,Location (km)\nElm,35\n")


@pytest.mark.parametrize(
    "grades",
    [
        "MP,Grade\n20,0.5\n22.5,-0.25\n",
        "BEG MP,GRADE_TO_NEXT\n20,0.5\n22.5,-0.25\n30,\n",
        "MP,Grade\n30,-0.25\n22.5,0.5\n20,\n",
        "Milepost,Elevation\n20,100\n22.5,166\n30,67\n",
        "Milepost,Elev (m)\n30,20.4216\n22.5,50.5968\n20,30.48\n",
        "from_mp,to_mp,Begin Elev,End Elev\n20,22.5,100,166\n30,22.5,67,166\n",
    ],
)
def test_other_forms_of_grades(importer, clean, grades):
    assert importer.tables(grades=grades).grades == clean.grades


@pytest.mark.parametrize(("speeds_end", "grades"), [(30, [0.5, -1]), (25, [0.5])])
def test_with_no_tracks_the_last_grade_holds_to_the_end_of_the_speeds(importer, speeds_end, grades):
    report = ImportReport()
    files = [
        importer.write("grades.csv", "mp,grade\n20,0.5\n25,-1\n"),
        importer.write("speeds.csv", f"from_mp,to_mp,passenger_mph\n20,{speeds_end},60\n"),
    ]
    design = import_design(files, report=report)
    assert [grade.grade_pct for grade in design.grades] == grades
    assert design.grades[-1].end == design.tracks[0].end == speeds_end * 5280 * 100
    assert any("last grade" in warning for warning in report.warnings) == (len(grades) == 1)


def test_change_points_from_high_to_low_are_ambiguous(importer):
    assert "either side" in importer.refusal(grades="mp,grade\n25,1\n20,0.5\n")


@pytest.mark.parametrize(("last", "count"), [("Total,43", 2), ("Total:,", 2), ("Total,23", 3)])
def test_a_row_of_totals_is_left_out(importer, last, count):
    assert len(importer.tables(crossings=f"name,mp\nElm,21\nOak,22\n{last}\n").crossings) == count
    assert len(importer.warnings) == 3 - count


def test_level_and_tangent(importer):
    design = importer.tables(grades="from,to,grade\n20,30,LEVEL", curves="from,to,Dc\n20,30,Tan")
    assert ([grade.grade_pct for grade in design.grades], design.curves) == ([0], ())


def test_curves_by_radius(importer):
    curve = importer.tables(curves="from_mp,to_mp,Radius\n21,22,573.69\n").curves[0]
    assert curve.degree == pytest.approx(10, abs=1e-3)  # the chord definition's table value


def test_gaps_overlaps_and_typos_come_together_by_row(importer):
    importer.tables(
        grades="from_mp,to_mp,grade_pct\n20,21.75,0\n2.75,22,0.1\n22,23,0\n23.5,25,0\n24,26,15\n"
    )
    found = [warning.split("grades.csv, ")[1] for warning in importer.warnings]
    assert [text[:38] for text in found] == [
        "row 3: from_mp 2.75 is likely a typo f",
        "row 5: there is a gap after row 4, fro",
        "row 6: a grade of 15% is steeper than ",
        "row 6: it overlaps row 5 from MP 24 to",
    ]


def test_every_problem_is_told_at_once_and_none_twice(importer):
    problems = importer.refusal(
        tracks=CLEAN["tracks"] + "MT3,20,x,20,main,,\n",
        signals=CLEAN["signals"] + "A,,MT3,21,south,automatic\nB,,MT9,NaN,east,automatic\n",
        speeds="from_mp,to_mp\n20,30\n",
    ).splitlines()
    assert [re.search(r"\w+\.csv, row \d+(, \w+)?", each)[0] for each in problems] == [
        "speeds.csv, row 1",
        "tracks.csv, row 4, to_mp",
        "signals.csv, row 6, mp",
        "signals.csv, row 6, direction",
        "signals.csv, row 6, track",
    ]


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"tracks": None}, "tracks table is missing"),
        ({"tracks": ""}, "empty"),
        ({"signals": "name,track,mp,dir,kind\n2S,MT1,21,SB,home\n"}, "control_point is missing"),
        ({"grades": "from_mp,to_mp,grade_pct\n20,30,0,5\n"}, "4 cells under 3"),
        ({"speeds": CLEAN["speeds"][:-5]}, "cut off"),
        ({"crossings": 'name,mp\n"Elm,21\nOak,22\n'}, "row 2: a quotation mark"),
        ({"crossings": "name,Milepost,Location\nElm,21,22\n"}, "could each be mp"),
        ({"crossings": "Elm,21\n"}, "column name is missing"),
        ({"mileposts": "mp,feet\n20,0\n19,5280\n"}, "row 3: MP 19 comes after MP 20"),
        ({"mileposts": "mp,feet\n20,0\n23,15840\n22,15840\n"}, "occurs more than once"),
        ({"line": "key,value\nstandard,nonesuch\n"}, "no standard"),
    ],
)
def test_refusals(importer, tables, cause):
    assert cause in importer.refusal(**tables)


def test_unknown_tables_and_columns_are_named(importer):
    importer.tables(bridges="a,b\n1,2\n", notes="a,b\n1,2\n", crossings="name,mp,Owner\nElm,21,X\n")
    assert all(name in "".join(importer.warnings) for name in ("bridges.csv", "notes.csv", "Owner"))


def test_a_signal_off_its_track_is_left_for_the_findings(importer):
    design = importer.tables(signals=CLEAN["signals"].replace("22.95", "35"))
    assert design.signals[0].position == 35 * MILE


def test_the_capmetro_track_chart(importer, samples):
    design = importer.files(*samples.glob("capmetro_*.csv"))
    assert (len(design.speeds), len(design.grades)) == (33, 148)
    assert design.extent == (round(55.17 * MILE), 92 * MILE)
    assert design.grades[0].grade_pct == 0.52
    typos = [warning.split("curves.csv, ")[1] for warning in importer.warnings if "typo" in warning]
    assert typos[0].startswith("row 35: from_mp 6.75 is likely a typo for 61.75")
    assert typos[1].startswith("row 67: from_mp 68.89 is likely a typo for 69.89")
    assert (len(typos), sum("gap" in warning for warning in importer.warnings)) == (2, 2)

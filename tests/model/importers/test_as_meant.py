"""Whatever stands in a file is used as its author meant, or is named in a message."""

from pathlib import Path

import pytest

from model.importers.input_tables import input_table
from tests.imports import CLEAN, landxml

FAULTS = Path(__file__).parent / "faults"
SPEED = "from_mp to_mp passenger_mph"
BOTH_SPEEDS = "passenger_mph freight_mph"
THREE_SPEEDS = [(10, 12.5, 79), (12.5, 13.25, 45), (13.25, 16.5, 60)]
FOOTNOTED = [(10, 12, 60), (12, 13, 10), (13, 16.5, 60)]


def cells(design, table, names):
    columns, rows = input_table(design, table)
    return [tuple(row[columns.index(name)] for name in names.split()) for row in rows]


@pytest.mark.parametrize(
    ("file", "table", "names", "expected", "warning"),
    [
        ("superscript-footnote/speeds.xlsx", "speeds", SPEED, FOOTNOTED, "raised '1'"),
        ("superscript-footnote/speeds.csv", "speeds", SPEED, FOOTNOTED, "footnote mark"),
        ("superscript-footnote/crossings.csv", "crossings", "mp", [(13.2,)], "footnote mark"),
        ("unheaded-column-dropped/grades.csv", "grades", "grade_pct", [(0.5,), (-1.2,)], ""),
        ("unheaded-column-dropped/houses.xlsx", "houses", "offset_ft", [(-30,), (30,)], ""),
        ("unheaded-column-dropped/signals.xlsx", "signals", "mp", [(10.5,)], "east"),
        ("unit-row-ignored/b/grades.csv", "grades", "grade_pct", [(2.6 / 52.8,)], ""),
        ("unit-row-ignored/c/grades.csv", "grades", "grade_pct", [(0.25,)], ""),
        ("unit-row-ignored/d/grades.csv", "grades", "grade_pct", [(52 / 0.3048 / 343.2,)], ""),
        ("hidden-sheet-wins/chart.xlsx", "speeds", SPEED, THREE_SPEEDS, "Speeds: it is hidden"),
        (
            "hidden-sheet-wins/signals.xlsx",
            "signals",
            "name",
            [("101",), ("119",), ("121",)],
            "row 3: it is hidden",
        ),
        ("hidden-sheet-wins/renamed.xlsx", "signals", "name", [("101",), ("121",)], "'119' is str"),
        (
            "ditto-and-na-names/signals.csv",
            "signals",
            "control_point",
            [("Alder",)] * 3 + [(None,)],
            "east",
        ),
        (
            "ditto-and-na-names/control_points.xlsx",
            "control_points",
            "name",
            [("Alder",), ("Birch",)],
            "the note 'Prepared by",
        ),
        ("xlsx-carriage-return/cell.xlsx", "crossings", "name", [("County Road 7",)], ""),
        ("xlsx-carriage-return/heading.xlsx", "crossings", "clearance_ft", [(65,)], ""),
        ("freight-only-speeds/a/speeds.csv", "speeds", BOTH_SPEEDS, [(None, 40), (None, 30)], ""),
        ("freight-only-speeds/b/speeds.csv", "speeds", BOTH_SPEEDS, [(None, 40), (None, 30)], ""),
        ("real-curve-and-crossing-forms/a/curves.csv", "curves", "degree hand", [(2, "left")], ""),
        (
            "real-curve-and-crossing-forms/b/curves.csv",
            "curves",
            "degree hand",
            [(5, None), (3, None)],
            "hand column",
        ),
        (
            "real-curve-and-crossing-forms/crossings.csv",
            "crossings",
            "name dot_number",
            [("MAIN ST", "012345A")],
            "",
        ),
        (
            "notes-and-stacked-tables/notes-below.xlsx",
            "speeds",
            SPEED,
            THREE_SPEEDS,
            "row 8: the n",
        ),
        ("notes-and-stacked-tables/stacked.xlsx", "speeds", SPEED, THREE_SPEEDS, ""),
        ("notes-and-stacked-tables/stacked.xlsx", "grades", "grade_pct", [(0.5,), (1.2,)], ""),
        (
            "notes-and-stacked-tables/per-track.xlsx",
            "speeds",
            "track passenger_mph",
            [("MT1", 79), ("MT2", 50), ("MT1", 45), ("MT2", 30)],
            "",
        ),
        ("other-workbook-formats/strict.xlsx", "speeds", SPEED, THREE_SPEEDS, ""),
        (
            "other-workbook-formats/speeds.ods",
            "speeds",
            SPEED,
            [(10, 12.5, 79), (12.5, 16.5, 45)],
            "",
        ),
    ],
)
def test_files_that_were_misread_or_refused(importer, file, table, names, expected, warning):
    design = importer.files(FAULTS / "tracks.csv", FAULTS / file)
    assert cells(design, table, names) == [pytest.approx(row, abs=1e-6) for row in expected]
    said = " ".join(importer.warnings)
    assert warning in said if warning else said == ""


@pytest.mark.parametrize(
    ("table", "text"),
    [
        ("grades", "From,To,Grade,Asc/Desc\n20,22.5,0.5,A\n22.5,30,0.25,D\n"),
        ("grades", "From,To,,Grade\n20,22.5,+,0.5\n22.5,30,-,0.25\n"),
        ("grades", "MP,Grade,\n20,0.5,Up\n22.5,0.25,Down\n"),
        ("grades", "From,To,Grade (ft per mile)\n20,22.5,26.4\n22.5,30,-13.2\n"),
        ("grades", "From,To,Grade\n,,(ft/ft)\n20,22.5,0.005\n22.5,30,-0.0025\n"),
        ("grades", "From,To,Grade\n20,22.5,1 in 200\n22.5,30,-2.5\u2030\n"),
        ("grades", "From,+ ft,To,+ ft,Grade\n20,0,22,2640,0.5\n22,2640,30,,-0.25\n"),
        ("grades", "Limits,,Grade\nFrom,To,\n(mi),(mi),(o/oo)\n20,22.5,5\n22.5,30,-2.5\n"),
        ("curves", "From,To,Degree,\n21,21.25,2.5,LT\n"),
        ("speeds", "From,To,Psgr\u00b9,Frt,Track\n20,25,79,50,N/A\n25,30,60,40,none\n"),
        ("tracks", CLEAN["tracks"].replace("MT2,20,30,7.5,main", "MT2,do.,\u201d,7.5,ditto")),
    ],
)
def test_other_ways_to_write_the_clean_tables(importer, clean, table, text):
    assert importer.tables(**{table: text}) == clean
    assert importer.warnings == []


@pytest.mark.parametrize(
    "speed", ["79\u00b2", "79*", "79 \u2020", "79\u2460", "79\u207d\u00b9\u207e"]
)
def test_footnote_marks(importer, clean, speed):
    assert importer.tables(speeds=CLEAN["speeds"].replace("79", speed)) == clean
    assert "footnote mark" in importer.warnings[0]


@pytest.mark.parametrize(
    ("table", "text", "doubt"),
    [
        ("speeds", "From,To,Speed,\n20,30,79,wet\n", "column D has no heading, so 'wet'"),
        ("speeds", "From,To,Speed\n,,(knots)\n20,30,79\n", "'(knots)' under 'Speed'"),
        ("speeds", "Northbound speeds\nFrom,To,Speed\n20,30,79\n", "title says Northbound"),
        ("speeds", "From,To,Speed\n20,25,79\nPage 1 of 2\n25,30,60\n", "row 3: the note"),
        ("speeds", "From,To,Speed\n20,30,79\n\nNotes\n1,Taken from the timetable\n", "row 4: the"),
        ("speeds", "From,To,Speed,Tracks\n20,25,79,2\n25,30,60,1\n", "seems to count the tracks"),
    ],
)
def test_what_is_not_used_is_named(importer, table, text, doubt):
    assert {limit.track for limit in importer.tables(**{table: text}).speeds} == {""}
    assert doubt in " ".join(importer.warnings)


@pytest.mark.parametrize(
    ("table", "text", "cause"),
    [
        (
            "speeds",
            (FAULTS / "unit-row-ignored/a/speeds.csv").read_text(),
            "(k.p.h.)' is in a unit",
        ),
        ("speeds", "From,To,MT1 Speed\n,,km/hr\n20,30,100\n", "unit"),
        ("grades", "From,To,Grade,\n20,30,-1,Asc\n", "'-1' disagrees with 'Asc'"),
        ("grades", "From,To,Rise,By\n20,30,1,me\n", "not understood: 'Rise', 'By'."),
        ("joints", "track,mp\nditto,21\n", "no row is above the ditto"),
        ("joints", "track,mp\nMT\u00b9,21\n", "no track named"),
        ("speeds", "From,To,Speed\n20,30,7\u00b29\n", "not a number"),
        ("speeds", "From,To,Psgr,Frt\n20,30,N/A,-\n", "Fill it in, or freight_mph"),
        ("speeds", "From,To,Speed\n20,25,79\n25,,\n", "row 3, to_mp"),
    ],
)
def test_what_cannot_be_used_is_refused(importer, table, text, cause):
    assert cause in importer.refusal(**{table: text})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "From,To,MT1 Speed,MT2 Speed\n20,30,79/50,60/40\n",
            [("MT1", None, 79, 50), ("MT2", None, 60, 40)],
        ),
        (
            ",,Northbound,,Southbound,\nFrom,To,Psgr,Frt,Psgr,Frt\n20,30,79,50,60,40\n",
            [(None, "north", 79, 50), (None, "south", 60, 40)],
        ),
        (
            "From,To,Psgr,,Frt,\n,,MT1,MT2,MT1,MT2\n20,30,79,60,50,40\n",
            [("MT1", None, 79, 50), ("MT2", None, 60, 40)],
        ),
        (
            "From,To,Speed,Track\n20,30,79,MT1 & MT2\n",
            [("MT1", None, 79, None), ("MT2", None, 79, None)],
        ),
    ],
)
def test_speeds_by_track_or_direction(importer, text, expected):
    design = importer.tables(speeds=text)
    assert cells(design, "speeds", "track direction passenger_mph freight_mph") == expected
    assert importer.warnings == []


@pytest.mark.parametrize("text", ["-/40", "40F", "F 40"])
def test_a_freight_speed_alone_in_a_column_for_both(importer, text):
    design = importer.tables(speeds=f"From,To,Speed\n20,30,{text}\n")
    assert cells(design, "speeds", BOTH_SPEEDS) == [(None, 40)]


def test_each_track_that_a_lone_speed_table_names_is_laid(importer):
    design = importer.files(FAULTS / "speeds-for-two-tracks/speeds.csv")
    tracks = cells(design, "tracks", "name from_mp to_mp offset_ft")
    assert tracks == [("1", 10, 16.5, 0), ("2", 10, 16.5, 15)]
    assert "assumed offset" in importer.warnings[-1]


def test_all_the_tables_in_one_file(importer, clean):
    text = "\n".join(f"{name}\n{table}" for name, table in CLEAN.items() if name != "line")
    paths = importer.write("chart.csv", text), importer.write("line.csv", CLEAN["line"])
    assert importer.files(*paths) == clean


def test_curves_by_their_points_of_intersection(importer):
    (curve,) = importer.files(FAULTS / "landxml-pi-curves/line.xml").curves
    # The tangent is R tan(L / 2R) = 402.62 ft, back from the point at 25+00.
    assert (curve.start, curve.end) == pytest.approx((209_738, 289_738), abs=1)
    assert (round(curve.degree, 3), curve.hand) == (2, "right")


def test_a_spiraled_curve_by_its_point_of_intersection(importer):
    spiral = '<Spiral length="200" radiusStart="{}" radiusEnd="{}" rot="cw"/>'.format
    body = (
        "<AlignPIs><AlignPI><PI>0 0</PI></AlignPI><AlignPI><PI>0 1000</PI>"
        f"<InSpiral>{spiral('INF', 2000)}</InSpiral>"
        '<Curve1><Curve rot="cw" radius="2000" length="600"/></Curve1>'
        f"<OutSpiral>{spiral(2000, 'INF')}</OutSpiral>"
        "</AlignPI><AlignPI><PI>-389.418 1921.061</PI></AlignPI></AlignPIs>"
    )
    design = importer.files(importer.write("a.xml", landxml(body, start="0", length="1988.84")))
    # Ts = (R + p) tan(I / 2) + k, with I = 0.4, p = 0.8333 and k = 99.992.
    assert design.curves[0].start == pytest.approx((1000 - 505.58) * 100, abs=2)


def test_an_alignment_with_no_start_station(importer):
    assert importer.files(FAULTS / "landxml-no-start-station/line.xml").extent == (0, 300_000)
    assert "start at 0+00" in importer.warnings[0]

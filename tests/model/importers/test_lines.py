"""Further lines, and the tables of special work."""

import pytest
from msgspec.structs import replace

from model.design import Service, Train, put
from model.edits.row_edits import RowEdit, write_rows
from model.errors import InputError
from model.importers.cells.context import Context
from model.importers.input_tables import input_table
from model.importers.tables import TABLES
from model.importers.text_rows import check_draft
from model.storage.file import from_bytes, to_bytes
from model.units import Direction, line_origin
from tests.imports import CLEAN, CURVED_AND_GRADED, JUNCTION, Importer, landxml
from tests.model.importers.test_as_meant import cells
from tests.model.importers.test_into import written_out
from tests.model.importers.test_spreadsheets import MESSES

MILE = 528_000
BRANCH, BELT = line_origin(1), line_origin(2)
SEGMENTS = (
    "LINE_SEGMENT,BEG MP,END MP,PASS SPEED,FREIGHT SPEED,TRACKS\n"
    "1,38,40,75,50,2\n1,38,40,75,50,2\n1,40,45,79,60,2\n7200,0,39,N/A,40,1\n"
)


def junction_from(importer, **changed):
    return importer.tables(**{**dict.fromkeys(CLEAN), **JUNCTION, **changed})


@pytest.fixture(scope="module")
def junction(tmp_path_factory):
    importer = Importer(tmp_path_factory.mktemp("junction"))
    design = junction_from(importer)
    assert importer.warnings == []
    return design


def test_each_row_is_read_on_its_own_line(junction):
    main, lead, branch, belt = junction.tracks
    assert (branch.start, branch.end) == (BRANCH, BRANCH + 500_000 + 2 * MILE)
    assert [track.signaled for track in junction.tracks] == [None, False, None, True]
    assert [(s.track, s.position, s.direction) for s in junction.signals] == [
        (main.id, 1_029_600, Direction.INCREASING),
        (branch.id, BRANCH + 250_000, Direction.DECREASING),
        (belt.id, BELT + 633_600, Direction.INCREASING),
    ]
    (link,), (diamond,), (derail, bridge) = junction.links, junction.diamonds, junction.devices
    assert (link.from_track, link.from_position) == (lead.id, lead.end)
    assert (link.to_track, link.to_position) == (branch.id, BRANCH)
    assert (diamond.track, diamond.other_track) == (main.id, belt.id)
    assert (diamond.position, diamond.other_position) == (1_848_000, BELT + 660_000)
    assert (diamond.angle_deg, diamond.frogs, diamond.lever) == (-62.5, "movable", "5")
    assert (derail.control_point, derail.lever) == (junction.turnouts[0].control_point, "1")
    assert (derail.direction, bridge.end) == (Direction.DECREASING, 594_000)
    assert [(s.track, s.offset_ft) for s in junction.shifts] == [(main.id, -12.5), (branch.id, 7.5)]
    assert (junction.standard_at(BELT).key, junction.line_at(BELT).railroad) == ("norac", "BRC")
    assert from_bytes(to_bytes(junction), "saved") == junction


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_the_tables_go_out_and_in_again(importer, junction, suffix):
    figures = dict.fromkeys(Train.__struct_fields__[2:], 200)
    train = Train(id="t", name="Local", **figures | {"service_brake_mphps": 1})
    service = Service(
        id="s",
        name="Up",
        train="t",
        direction=Direction.INCREASING,
        track="Main",
        stops="all",
        aspect="Clear",
        line=1,
    )
    design = put(junction, train, service)
    assert cells(design, "services", "direction line") == [("north", "Côte Branch")]
    folder = written_out(design, importer.folder, suffix)
    assert importer.files(folder, into=design) == design
    again = importer.files(folder)
    assert all(input_table(again, name) == input_table(design, name) for name in TABLES)
    assert importer.warnings == []


@pytest.mark.parametrize("mess", [name for name in MESSES if "foot" not in name])
def test_however_they_are_saved(importer, junction, mess):
    assert junction_from(importer, **{n: MESSES[mess](t) for n, t in JUNCTION.items()}) == junction


@pytest.mark.parametrize(
    ("table", "text"),
    [
        ("lines", "Line,Mileposts increase,RR,Standard\nCôte Branch,NB,,-\nBelt,S,BRC,NORAC\n"),
        (
            "links",
            "From,,,To,,\nLine,Track,MP,Line,Track,MP\nValley,Lead,MP 2.25,CÔTE BRANCH,main,0+00\n",
        ),
        (
            "shifts",
            "Line,Trk,BEG MP,END MP,Offset,\n-,Main,4.125,4,12.5,LT\n"
            "Côte Branch,do.,42,42.25,7.5,RT\n",
        ),
        (
            "diamonds",
            "Diamond,CP,Track,MP,Crossing Line,Crossing Track,Crossing MP,"
            "Angle (deg),Frog,Lever No.\n"
            "X1,Tower,Main,3.5,Belt,Main,66+00,-62.5°,MPF,5\n",
        ),
        (
            "devices",
            "Line,Device,Type,Track,From MP,To MP,CP,Operation,Dir.,Lever\n"
            "Côte Branch,7,Derail,Main,40.25,N/A,Wye,Dual control,SB,1\n"
            "Valley,Draw,Swing bridge,Main,1.125,1,,,Both,\n",
        ),
    ],
)
def test_as_people_write_them(importer, junction, table, text):
    assert junction_from(importer, **{table: text}) == junction
    assert importer.warnings == []


@pytest.mark.parametrize(
    ("table", "old", "new", "cause"),
    [
        ("signals", "absolute,Belt", "absolute,Blet", "row 4, line: there is no line named 'Blet'"),
        ("signals", "40.5,south", "40.5,east", "increasing_direction in the lines table"),
        ("signals", "Tower,Main", "Tower,Lead", "no track named 'Lead' on Belt. If the one on Val"),
        ("lines", "Belt,south", "côte branch,south", "row 3: the same line is in row 2"),
        ("mileposts", "41,5000", "39,5000", "MP 39 comes after MP 40"),
        ("devices", "derail", "gate", "Use one of: derail"),
    ],
)
def test_refusals(importer, table, old, new, cause):
    with pytest.raises(InputError, match=cause):
        junction_from(importer, **{table: JUNCTION[table].replace(old, new)})


def test_a_link_to_nowhere_and_a_diamond_off_its_track_go_in(importer):
    links = JUNCTION["links"].replace("Main,40", "Stub,43")
    design = junction_from(importer, links=links, diamonds=JUNCTION["diamonds"].replace("3.5", "9"))
    assert design.diamonds[0].position == 9 * MILE
    assert design.links[0].to_track not in design.by_id
    assert "to_track: there is no track named 'Stub' on Côte Branch" in importer.warnings[0]
    assert cells(from_bytes(to_bytes(design), "saved"), "links", "to_track") == [("Stub",)]
    mended = importer.tables(
        into=design, tracks=JUNCTION["tracks"] + "Stub,43,44,0,,,Côte Branch\n"
    )
    assert mended.links[0].to_track == mended.tracks[-1].id


def test_a_table_with_no_line_column_replaces_only_the_first_lines(importer, junction):
    after = importer.tables(into=junction, speeds="from_mp,to_mp,passenger_mph\n0,5,50\n")
    assert after.speeds == (replace(junction.speeds[0], passenger_mph=50), *junction.speeds[1:])
    after = importer.tables(into=junction, speeds="from_mp,to_mp,passenger_mph,line\n0,5,50,\n")
    assert len(after.speeds) == 1
    assert "covers less" in importer.warnings[0]


def test_one_line_of_a_table_for_all(importer, junction):
    path = importer.write("speeds.csv", JUNCTION["speeds"].replace("60", "55").replace("30", "25"))
    after = importer.files(path, into=junction, line="belt")
    assert after.speeds == (*junction.speeds[:2], replace(junction.speeds[2], passenger_mph=25))
    assert "2 of its 3 rows are not on the line" in importer.warnings[0]


def test_a_whole_folder_as_a_further_line(importer, junction):
    importer.tables()
    after = importer.files(importer.folder / "1", into=junction, line="Coast")
    coast = after.lines[-1]
    assert (coast.name, coast.railroad, coast.increasing_direction) == (
        "Coast",
        "Côte Nord",
        "south",
    )
    assert (after.line, importer.warnings) == (junction.line, [])
    assert set(junction.items()) < set(after.items())
    assert after.signals[3].position == line_origin(3) + 12_117_600
    assert importer.files(importer.folder / "1", into=after, line="Coast") == after


def test_a_line_that_is_left_out_stays_while_anything_is_on_it(importer, junction):
    spare = importer.tables(into=junction, lines=JUNCTION["lines"] + "Spare,west,,\n")
    assert [line.number for line in spare.lines] == [1, 2, 3]
    assert importer.tables(into=spare, lines="name,increasing_direction\nBelt,south\n") == junction
    assert "Côte Branch is no longer in its table, but it stays" in importer.warnings[0]


def test_a_column_headed_line_needs_lines(importer, clean):
    grades = "Line,from_mp,to_mp,grade_pct\n1,20,22.5,0.5\n2,22.5,30,-0.25\n"
    assert importer.tables(grades=grades) == clean
    assert "the column line ('1', '2') is left out" in importer.warnings[0]


def test_line_segments_come_in_as_lines(importer):
    grades = "Line Segment,MP,Elev\n1,38,100\n7200,0,50\n1,45,469.6\n7200,39,50\n"
    paths = importer.write("speeds.csv", SEGMENTS), importer.write("grades.csv", grades)
    design = importer.files(*paths)
    assert (design.line.subdivision, [line.name for line in design.lines]) == ("1", ["7200"])
    assert cells(design, "tracks", "from_mp to_mp line") == [(38, 45, None), (0, 39, "7200")]
    assert cells(design, "speeds", "freight_mph track line") == [
        (50, None, None),
        (60, None, None),
        (40, None, "7200"),
    ]
    assert cells(design, "grades", "grade_pct line") == [(1, None), (0, "7200")]
    assert not any("overlaps" in each or "gap" in each for each in importer.warnings)
    assert importer.files(*paths, into=design) == design
    one = importer.files(paths[0], line="7200")
    assert (one.lines, one.line.subdivision, one.extent) == ((), "7200", (0, 39 * MILE))


def test_alignments_come_in_as_lines(importer):
    spur = (
        '<Alignment name="Spur" staStart="0" length="900"><CoordGeom><Line length="500"/>'
        '<Curve length="400" radius="573.69" rot="ccw"/></CoordGeom>'
        '<StaEquation staInternal="100" staAhead="5280"/></Alignment></Alignments>'
    )
    path = importer.write("a.xml", landxml(CURVED_AND_GRADED).replace("</Alignments>", spur))
    assert "--all-lines" in importer.refusal(path)
    design = importer.files(path, all_lines=True)
    assert design.extents == {0: (100_000, 300_000), 1: (BRANCH, BRANCH + 90_000)}
    assert (design.curves[-1].start, design.curves[-1].hand) == (BRANCH + 50_000, "left")
    assert design.stationing.mp_text(BRANCH + 10_000) == "Spur MP 1.00"
    assert importer.files(path, all_lines=True, into=design) == design
    assert importer.files(path, alignments=["Main", "Spur"]) == design
    first = importer.files(path, alignments=["Main"])
    both = importer.files(path, alignments=["Spur"], line="Spur", into=first)
    assert all(input_table(both, name) == input_table(design, name) for name in list(TABLES)[1:])


def test_a_typed_place_is_on_the_objects_own_line(junction):
    signal, spec = junction.signals[1], TABLES["signals"]
    moved = write_rows(junction, spec, [RowEdit(signal.id, {"mp": "41"})]).signals[1]
    assert moved == replace(signal, position=BRANCH + 500_000)
    moved = write_rows(junction, spec, [RowEdit(signal.id, {"line": "Belt", "mp": "1"})]).signals[1]
    assert (moved.position, moved.track) == (BELT + MILE, junction.tracks[3].id)
    check_draft(spec, {"direction": "north"}, Context(junction))
    with pytest.raises(InputError, match="direction"):
        check_draft(spec, {"direction": "east", "line": "Belt"}, Context(junction))
    with pytest.raises(InputError, match="no track named"):
        write_rows(junction, TABLES["links"], [RowEdit(junction.links[0].id, {"to_track": "X"})])


@pytest.mark.parametrize(
    ("table", "old", "new"),
    [
        ("lines", "Belt", "\x1b[31mBelt\x1b[0m"),
        ("tracks", "Lead", "\u200bLead"),
        ("links", "2.25", "2.25\u200e"),
        ("diamonds", "movable,5", "MOVABLE,5.0"),
        ("devices", "movable-bridge", "\uff2dovable bridge."),
        ("shifts", "-12.5", "\u221212.5"),
    ],
)
def test_an_altered_copy_stands_for_the_same_objects(importer, junction, table, old, new):
    assert importer.tables(into=junction, **{table: JUNCTION[table].replace(old, new)}) == junction

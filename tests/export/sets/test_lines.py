"""Sets of designs with several lines: runs of sheets, tags, junctions, scopes and mark-up."""

import csv
import io
import math

import pypdfium2
import pytest
from msgspec.structs import replace

from export.drawing.geometry import texts_of
from export.drawing.primitives import Insert
from export.markup.comment_marks import comment_places
from export.markup.read_back import read_comments
from export.sets.issuing import issue_set
from export.writers.pdf import pdf_bytes
from model.analyze import analyze
from model.design import Link, Signal, drop, put
from model.design.sheet_set import SheetSet
from model.edits.deleting import delete
from model.examples import load_example
from model.storage.file import load, save
from model.units import along_line, from_feet, line_of, to_feet
from tests.export.markup.marks import around, mark
from tests.export.sets.sets import drawn, of_kind, wayside, words
from tests.export.sheets.junctions import balloon, branch, closed_loop, crowded, wye_of_lines
from tests.railroad import on_line


def inserts(sheet, prefix):
    return [i for i in sheet.items if isinstance(i, Insert) and i.block.name.startswith(prefix)]


def signal_named(sheet, name):
    return next(i for i in inserts(sheet, "SIGNAL") if i.attributes[0].text.text == name)


@pytest.fixture(scope="module")
def junction():
    return load_example("junction")


def test_each_line_has_its_own_run_of_plans_from_end_to_end(junction):
    sheets = drawn(junction, kinds=("plan",)).sheets
    for line, extent in junction.extents.items():
        spans = [sheet.limits for sheet in sheets if line_of(sheet.limits[0]) == line]
        assert (spans[0][0], spans[-1][1]) == extent
        assert [span[0] for span in spans[1:]] == [span[1] for span in spans[:-1]]
    assert sheets[-1].title == "Signal layout, VALLEY LINE"
    assert {"NORTHWARD", "103.5"} <= set(texts_of(sheets[-1].items))


@pytest.mark.parametrize("kind", ["plan", "concept"])
def test_a_link_ends_in_a_tag_with_the_other_line_milepost_and_sheet(kind):
    pages = drawn(branch(flipped=True), kinds=(kind,)).pages
    main, hill = (page for page in pages if inserts(page, "LINK_TAG"))
    assert f"TO HILL H0 MP 2.27 SEE SHEET {hill.number}" in words(main)  # 12,000 ft
    assert f"TO MAIN LINE Lead0 MP 2.08 SEE SHEET {main.number}" in words(hill)  # 11,000 ft
    assert hill.key in [link.sheet_key for link in main.links]


def test_dimensions_run_through_a_link_and_show_on_both_sides():
    first, *_, last = drawn(closed_loop(), kinds=("plan",)).pages
    for page in (first, last):
        # 3,000 ft from signal 50 to the link, and 1,000 ft on to signal 10.
        assert "4,000'" in words(page)
        assert "50 TO STOP AT 20:  FREIGHT 40 MPH, 8,000' AVAIL." in words(page)
        assert "1,760', 20 S AT 60 MPH, THROUGH A LINK" in words(page)
    # The approach begins 1,260 ft before the link, on the last sheet.
    (ground,) = (region for region in last.regions if region.span)
    dot = next(i for i in inserts(last, "DOT") if i.layer.name == "SIGNAL-XING-APPROACH")
    assert (ground.box.right - dot.at[0]) * 500 == pytest.approx(1_260)


def test_a_block_round_a_balloon_is_as_long_as_its_track():
    # 5,900 ft out to the link, and 5,400 ft back.
    assert "11,300'  (FROM 2E NECK)" in words(*drawn(balloon(), kinds=("plan",)).pages)


@pytest.mark.parametrize("flipped", [False, True])
def test_a_branch_leaves_the_enlarged_plan_at_an_angle_with_its_own_stations(flipped):
    (sheet,) = drawn(branch(flipped=flipped), kinds=("control-points",)).sheets
    assert signal_named(sheet, "2E").rotation == 0
    assert signal_named(sheet, "4W").rotation == pytest.approx(150)  # back up the branch
    said = texts_of(sheet.items)
    assert {"MAIN LINE 110+00", "= HILL 120+00" if flipped else "= HILL 0+00"} <= set(said)
    assert ("118+00" if flipped else "2+00") in said
    assert not inserts(sheet, "LINK_TAG")


def test_a_wye_is_drawn_whole_though_its_legs_are_lines_with_no_apparatus():
    sheet = drawn(wye_of_lines(), kinds=("control-points",)).sheets[0]
    assert (sorted(sheet.other_lines), len(inserts(sheet, "EQUATION"))) == ([1, 2, 3], 4)
    assert signal_named(sheet, "4N").rotation == pytest.approx(90)


def test_a_crossing_railroad_passes_through_its_diamonds_at_their_angle():
    plan, schedules = drawn(crowded(), kinds=("control-points",)).sheets
    diamonds = {i.attributes[0].text.text: i.at for i in inserts(plan, "DIAMOND") if i.attributes}
    assert len(diamonds) == 6
    for n in "12":
        (x1, y1), (x2, y2) = diamonds[f"DIAMOND {n}3"], diamonds[f"DIAMOND {n}1"]
        assert math.degrees(math.atan2(y2 - y1, x2 - x1)) == pytest.approx(60)
    assert len(inserts(plan, "DIAMOND")) == 7  # the last is in the scissors
    said = set(texts_of(plan.items))
    assert {"SW 1A", "SW 1B", "LEVER 1", "DOUBLE SLIP", "UNSIGNALED", "DERAIL D0"} <= said
    assert {"DIAMONDS", "DEVICES", "MOVABLE", "SLIDE FENCE", "LEVER"} <= {
        *texts_of(schedules.items)
    }


def test_lines_of_a_control_point_that_do_not_join_get_a_sheet_each():
    design = branch()
    sheets = drawn(drop(design, design.all_of(Link)), kinds=("control-points",)).sheets
    assert [sheet.title.split(", ")[1] for sheet in sheets] == ["MAIN LINE", "HILL"]
    assert signal_named(sheets[1], "4W").rotation == 180


def test_a_signal_and_a_joint_stand_on_their_track_as_it_shifts():
    design = crowded()
    design = put(
        design, replace(design.get(Signal, "6E"), position=from_feet(4_500), control_point=None)
    )
    sheet = drawn(design, kinds=("plan",), end=from_feet(5_500)).sheets[0]
    (track,) = (i for i in sheet.items if i.layer.name == "TRACK-UNSIGNALED")
    (x1, y1), (x2, y2) = track.points[1:3]
    assert y2 < y1
    assert [i.at for i in inserts(sheet, "JOINT")] == [
        pytest.approx(((x1 + x2) / 2, (y1 + y2) / 2))
    ]
    assert "SHIFT 15' RT" in texts_of(sheet.items)


def test_the_key_map_names_every_line_and_control_point(junction):
    said = words(*drawn(junction, kinds=("cover",)).pages)
    for name in ("BAY BRANCH MP 4.00", "VALLEY RAILWAY", "CP WYE", "CP TOWER", "CP DRAW"):
        assert name in said


def test_export_keeps_to_the_line_that_is_named(capsys, tmp_path):
    save(branch(), path := tmp_path / "a.wayside")
    chosen = ("--sheets", "plan,aspects", "--line", "hill", "--to-mp", "1.5")
    listed = wayside(capsys, "export", path, *chosen, "--list", "--remember").splitlines()
    assert all("HILL MP" in row for row in listed)
    assert any(row.endswith("TO MP 1.50") for row in listed)
    assert load(path).sheet_set.end == from_feet(on_line(1, 7_920))
    assert "HILL MP" not in wayside(capsys, "export", path, "--line", "Main line", "--list")
    assert "Use one of Main line, Hill" in wayside(capsys, "export", path, "--line", "X", status=2)
    assert "Hill MP 0.00 to 2.27" in wayside(capsys, "export", path, "--from-mp", "9", status=2)


def test_tables_give_the_line_and_feet_along_it(capsys, tmp_path):
    save(branch(), path := tmp_path / "a.wayside")
    rows = csv.DictReader(io.StringIO(wayside(capsys, "table", path, "signals")))
    found = {row["signal"]: (float(row["feet"]), row["line"]) for row in rows}
    assert (found["12"], found["H02"]) == ((4_000, ""), (7_000, "Hill"))


def test_a_reissue_lists_only_the_sheets_that_a_change_on_a_further_line_touches(tmp_path):
    choices = SheetSet(kinds=("plan",))
    save(issue_set(analyze(branch()), choices, "2026-01-05").design, path := tmp_path / "a.wayside")
    design = load(path)
    edited = put(design, replace(design.get(Signal, "H02"), heads=3))
    letter = issue_set(analyze(edited), choices, "2026-02-05", again=True).transmittal
    assert (letter.new, letter.deleted) == ((), ())
    assert [line_of(sheet.span[0]) for sheet in letter.modified] == [1]


def test_mark_up_shows_on_a_branch_that_is_drawn_at_an_angle():
    old = branch()
    new = put(old, replace(old.get(Signal, "4W"), position=from_feet(on_line(1, 550))))
    drawing_set = drawn(new, since=old, kinds=("plan", "control-points", "aspects"))
    for kind in ("plan", "control-points"):
        said = words(*of_kind(drawing_set, kind))
        assert "(X) 4W MP 0.10" in said
        assert "(O) 4W MP 0.08" in said


def test_a_line_can_be_deleted_after_it_was_issued_and_compared_with_what_it_was(tmp_path):
    old = issue_set(analyze(branch()), SheetSet(kinds=("plan",)), "2026-01-05").design
    save(delete(old, ["line-Hill"]), path := tmp_path / "a.wayside")
    assert "(O) TO HILL H0" in words(*of_kind(drawn(load(path), since=old), "plan"))


def test_comments_come_back_to_their_place_on_a_branch(tmp_path):
    design = branch()
    drawing_set = drawn(design, kinds=("plan", "control-points"))
    (path := tmp_path / "a.pdf").write_bytes(pdf_bytes(drawing_set.pages))
    page = len(drawing_set.pages) - 1
    text = pypdfium2.PdfDocument(path.read_bytes())[page].get_textpage()
    left, bottom, *_ = text.get_charbox(text.search("MP 0.08").get_next()[0])
    # The joint at 4W is the lowest, 400 ft along the branch. The mark is 0.75 in back.
    x, y = min((i.at for i in inserts(drawing_set.pages[page], "JOINT")), key=lambda at: at[1])
    x, y = x - 0.75 * math.cos(math.radians(30)), y + 0.75 * math.sin(math.radians(30))
    mark(path, page, {"Subtype": "/Text", "Rect": around(left + 4, bottom + 3)})
    mark(path, page, {"Subtype": "/Text", "Rect": around(72 * x, 72 * y), "Contents": "Here"})
    design = read_comments(design, path, list).design
    on_signal, on_track = (comment.anchor for comment in design.review.comments)
    assert (on_signal.subject, line_of(on_track.span[0])) == ("4W", 1)
    scale = drawing_set.sheets[page].feet_per_inch
    assert to_feet(along_line(on_track.span[0])) == pytest.approx(400 - 0.75 * scale, abs=25)
    save(design, tmp_path / "a.wayside")
    places = comment_places(drawing_set.sheets, load(tmp_path / "a.wayside"))
    shown = {(sheet.kind, line_of(sheet.limits[0])) for c, sheet, _ in places if c.text == "Here"}
    assert shown == {("plan", 1), ("control-points", 0)}


def test_a_comment_can_be_made_at_a_milepost_of_any_line(capsys, tmp_path):
    save(branch(), path := tmp_path / "a.wayside")
    wayside(
        capsys, "comments", "add", path, "Why?", "--author", "CK", "--mp", "1", "--line", "Hill"
    )
    (row,) = csv.DictReader(io.StringIO(wayside(capsys, "table", path, "comments")))
    assert (float(row["mp"]), row["line"]) == (1, "Hill")

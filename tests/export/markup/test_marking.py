import pytest
from msgspec.structs import replace

from export.drawing.geometry import bounds, bounds_of, encloses, grown, with_plain_attributes
from export.drawing.primitives import Circle, Polyline, Text
from export.drawing.sheet import PAPER
from export.markup.palette import COMMENT, PALETTES
from model.design import Grade, Track, drop, put
from model.design.review import Anchor
from model.review.comments import add_comment, anchor_on, change_comment, object_id_of, reply_to
from model.units import from_feet
from tests.export.overlaps import find_overlaps
from tests.export.sets.sets import drawn, of_kind, small_line, words
from tests.model.review.lines import changed, moved, numbered

COLORS = PALETTES["red-new"]


def on(layer, *pages):
    return [
        item for page in pages for item in with_plain_attributes(page.items) if item.layer == layer
    ]


def texts_on(layer, *pages):
    return " ".join(item.text for item in on(layer, *pages) if isinstance(item, Text))


def clouded(page, layer=COLORS.cloud):
    """The subjects with a cloud's line just outside their left and right ends."""
    points = [
        point for line in on(layer, page) if not isinstance(line, Text) for point in line.points
    ]

    def passes(x, y):
        return any(abs(x - px) < 0.09 and abs(y - py) < 0.03 for px, py in points)

    return {
        region.subject
        for region in page.regions
        if all(passes(x, (region.box.top + region.box.bottom) / 2) for x in region.box[::2])
    }


def test_a_moved_signal_shows_in_both_places_with_marks_that_need_no_color():
    plans = of_kind(drawn(moved(small_line(), "36", 2_640), since=small_line()), "plan")
    assert texts_on(COLORS.new, *plans) == "(X) 36 MP 3.44"
    assert texts_on(COLORS.removed, *plans) == "(O) 36 MP 2.94"
    for page in plans:
        marked = bool(on(COLORS.new, page) or on(COLORS.removed, page))
        assert ("X = NEW OR ALTERED WORK (RED)" in words(page)) == marked


@pytest.mark.parametrize(("end_ft", "layer"), [(43_000, COLORS.new), (41_000, COLORS.removed)])
def test_only_the_added_or_lost_stretch_of_a_track_is_marked(end_ft, layer):
    old = changed(small_line(), "MT1", end=from_feet(43_000))
    drawing_set = drawn(changed(old, "MT2", end=from_feet(end_ft)), since=old, kinds=("plan",))
    feet = [
        bounds(item).width * sheet.feet_per_inch
        for sheet in drawing_set.sheets
        for item in on(layer, sheet)
        if sheet.kind == "plan" and isinstance(item, Polyline) and bounds(item).height == 0
    ]
    assert sum(feet) == pytest.approx(1_000)
    first = of_kind(drawing_set, "plan")[0]
    assert on(COLORS.new, first) == on(COLORS.removed, first) == []


def test_the_palette_can_be_turned_round():
    pages = drawn(drop(small_line(), ["72"]), since=small_line(), palette="yellow-new").pages
    (color,) = {i.layer.color for p in pages for i in p.items if i.layer.name == "MARKUP-REMOVED"}
    assert color == COLORS.new.color
    assert "Removed work: red, marked O" in words(*pages)


def test_changed_lines_and_rows_are_clouded_and_no_others():
    # A No. 10 turnout brings Approach Slow to signal 36, 4,600 ft before it.
    marked = drawn(changed(small_line(), "sw1", size=10), since=small_line())
    chart = {subject for page in of_kind(marked, "aspects") for subject in clouded(page)}
    assert "aspect|36||Approach Slow" in chart
    assert not any("|60|" in subject or "|72|" in subject for subject in chart)
    assert "aspect|36||Approach" not in chart
    rows = {subject for page in of_kind(marked, "lamp-out") for subject in clouded(page)}
    assert {s for s in rows if "|36|" in s} == {"lamp-out|36|Y/Y|1", "lamp-out|36|Y/Y|2"}
    assert "turnout 1 Oak size 20, now 10" in words(*of_kind(marked, "changes"))


def subjects_at(page, y):
    return {r.subject for r in page.regions if min(abs(y - at) for at in r.box[1::2]) < 0.001}


def test_a_removed_lamp_out_row_is_marked_on_the_rule_where_it_stood():
    # Back from a No. 10 turnout, signal 36 loses Approach Slow.
    marked = drawn(small_line(), since=changed(small_line(), "sw1", size=10))
    (page,) = of_kind(marked, "lamp-out")
    rings = [item for item in on(COLORS.removed, page) if isinstance(item, Circle)]
    beside = {subject for ring in rings for subject in subjects_at(page, ring.center[1])}
    assert any("|36|" in subject for subject in beside)
    assert "HEAVY RULE WITH O: ROWS REMOVED" in words(page)
    unchanged = drawn(moved(small_line(), "72", 100), since=small_line())
    assert on(COLORS.removed, *of_kind(unchanged, "lamp-out")) == []


def objects_clouded(drawing_set, kind):
    return {object_id_of(s) for page in of_kind(drawing_set, kind) for s in clouded(page)}


def test_braking_and_locking_rows_are_clouded_where_their_figures_changed():
    # 12 is the first signal, so it is the target of no warning.
    old = small_line()
    marked = drawn(moved(old, "12", 300), since=old)
    assert objects_clouded(marked, "braking") == {"12"}
    assert on(COLORS.cloud, *of_kind(marked, "locking")) == []
    # The approach locking of 2E starts at 24 or 36. Nothing of the other routes does.
    marked = drawn(moved(moved(old, "24", 300), "36", 300), since=old)
    assert objects_clouded(marked, "locking") == {"2E"}


def test_table_rows_are_not_clouded_for_ids_that_another_import_gave():
    marked = drawn(numbered(moved(small_line(), "12", 300)), since=small_line())
    assert objects_clouded(marked, "braking") == {"signal-0"}


def test_a_grade_that_is_gone_is_clouded_in_its_band():
    grade = Grade(id="g", start=from_feet(1_000), end=from_feet(3_000), grade_pct=0.01)
    page = drawn(small_line(), since=put(small_line(), grade), kinds=("plan",)).pages[1]
    cloud = bounds_of(on(COLORS.cloud, page))
    band = next(region.box for region in page.regions if region.subject == "band|Grade")
    assert encloses(grown(band, 0.05), cloud)
    assert cloud.width == pytest.approx(2_000 / 500, abs=0.1)


def test_no_change_marks_nothing():
    marked = drawn(small_line(), since=small_line())
    assert words(*of_kind(marked, "changes")).count("NO CHANGE") == 7
    others = [page for page in marked.pages if page.kind != "changes"]
    assert not [i for page in others for i in page.items if i.layer.name.startswith("MARKUP")]


def commented(anchor, text="Check this"):
    return add_comment(small_line(), anchor, "CK", text, cloud=True, date="2026-02-02")


def test_a_comment_prints_at_its_object_until_it_is_closed_and_stays_in_the_log():
    design = commented(anchor_on(small_line(), small_line().by_id["60"]))
    design = reply_to(moved(design, "60", 3_000), 1, "AB", "Moved", "2026-02-03")
    drawing_set = drawn(design)
    (page,) = [page for page in drawing_set.pages if on(COMMENT, page)]
    assert (page.kind, texts_on(COMMENT, page)) == ("plan", "C1 CK: Check this")
    assert "60" in clouded(page, COMMENT)
    log = f"C1 signal 60, MP 5.68 {page.number} CK 2026-02-02 Check this AB, 2026-02-03: Moved"
    assert f"{log} ANSWERED" in words(*of_kind(drawing_set, "comments"))
    closed = change_comment(design, 1, status="closed")
    assert on(COMMENT, *drawn(closed).pages) == []
    assert f"{log} CLOSED" in words(*of_kind(drawn(closed), "comments"))
    assert of_kind(drawn(closed, stage="final"), "comments") == []
    assert "Check this" not in words(*drawn(design, comments=False).pages)


def test_a_cloud_drawn_round_one_track_takes_in_that_track_alone():
    anchor = Anchor(span=(from_feet(1_000), from_feet(2_000)), offsets_ft=(10, 20))
    page = drawn(commented(anchor), kinds=("plan",)).pages[0]
    cloud = bounds(
        max((i for i in on(COMMENT, page) if not isinstance(i, Text)), key=lambda i: len(i.points))
    )
    ys = {
        r.subject: (r.box.top + r.box.bottom) / 2
        for r in page.regions
        if small_line().find(Track, r.subject)
    }
    assert cloud.bottom < ys["MT2"] < cloud.top < ys["MT1"]
    assert cloud.width == pytest.approx(1_000 / 500, abs=0.2)


def test_many_long_comments_on_one_spot_hide_nothing():
    design = small_line()
    for n in range(14):
        text = f"Ñandú <b>&amp;</b> {{}} %%d \\P {'très-long ' * 10 * n}"
        design = add_comment(
            design, anchor_on(design, design.by_id["sw1"]), "Zoë" * n + "Z", text, cloud=True
        )
    in_title_block = Anchor(sheet_key="cover", box_in=(14.5, 0.9, 14.5, 0.9))
    design = add_comment(design, in_title_block, "CK", "Wrong title")
    design = replace(design, line=replace(design.line, railroad="Côte-Nord " * 40))
    drawing_set = drawn(design, kinds=("cover", "plan", "control-points"))
    for page in drawing_set.pages:
        assert find_overlaps(page.items, PAPER, lines=True) == [], page.number
    assert all(f"C{n}" in words(*of_kind(drawing_set, "plan")) for n in range(1, 15))
    assert "Ñandú <b>&amp;</b> {} %%d \\P" in words(*of_kind(drawing_set, "comments"))

"""Borders as CAD templates keep them, and those with a little too little room."""

from dataclasses import replace
from pathlib import Path

import ezdxf
import pytest

from export.drawing import layers
from export.drawing.artwork import unpack
from export.drawing.geometry import bounds_of, encloses, grown, moved_all, texts_of
from export.drawing.sheet import PAPER, Sheet
from export.markup.comment_marks import comment_places
from export.sets.write import set_warnings
from export.sheets.border.reader import border_warnings, read_border
from export.writers.pdf import pdf_bytes
from model.errors import InputError
from model.units import to_feet
from tests.export.markup.marks import around, mark
from tests.export.markup.test_read_back import about, find, read
from tests.export.overlaps import find_overlaps
from tests.export.pages import FACTS, framed
from tests.export.sets.sets import drawn, small_line
from tests.export.sheets.border.test_border import firm_drawing, saved

TEMPLATES = Path(__file__).parent / "templates"


def printed(border):
    (page,) = framed([Sheet(kind="plan", key="a", title="Layout")], replace(FACTS, border=border))
    return texts_of(page.items)


@pytest.mark.parametrize("name", ["inserted", "two-blocks", "layout", "layout-with-block"])
def test_a_template_is_read_whole_and_its_attributes_are_filled(name):
    border = read_border(TEMPLATES / f"{name}.dxf")
    assert border.fields == {"TITLE": "title", "DWG_NO": "number", "DATE": "date"}
    texts = set(printed(border))
    assert {"EXAMPLE ENGINEERS", "SL-001", "LAYOUT"} <= texts
    assert not texts & {"SAMPLE TITLE", "X-000", "01/01/20", "XXXX"}
    assert border_warnings(border) == []


@pytest.mark.parametrize("ending", [b"\r\n", b"\r", b"  \n"])
def test_lines_may_end_in_any_way(tmp_path, ending):
    lines = (TEMPLATES / "inserted.dxf").read_bytes().splitlines()
    (path := tmp_path / "inserted.dxf").write_bytes(ending.join(lines))
    assert read_border(path) == read_border(TEMPLATES / "inserted.dxf")


def test_a_multi_line_attribute_prints_every_line_until_it_is_filled():
    border = read_border(TEMPLATES / "multi-line.dxf")
    assert {"100 FIRST STREET", "SUITE 2", "ANYTOWN"} <= set(printed(border))
    border.fields["ADDRESS"] = "job_no"
    assert not {"100 FIRST STREET", "SUITE 2", "ANYTOWN"} & set(printed(border))


def test_what_stands_beside_the_block_is_named_and_can_be_had(tmp_path):
    document = firm_drawing()
    seal = document.blocks.new("SEAL")
    seal.add_attdef("FIRM", (0, 0), "Licensed", height=0.1, dxfattribs={"flags": 2})  # constant
    for name, at in (("FIRM", (0, 0)), ("SEAL", (114.7, -34))):
        document.layouts.get("Layout1").add_blockref(name, at)
    path = saved(document, tmp_path)
    assert "the rest of layout Layout1" in border_warnings(read_border(path))[0]
    assert "the rest" not in border_warnings(read_border(path, "FIRM"))[0]
    assert "Licensed" in printed(read_border(path, "layout1"))


def cramped(tmp_path, foot_in, side_in):
    """A 16 x 10.4 in frame with panels along its foot and its right side."""
    space = (document := ezdxf.new()).modelspace()
    for right, bottom in ((16, 0), (16 - side_in, foot_in)):
        corners = [(0, bottom), (right, bottom), (right, 10.4), (0, 10.4)]
        space.add_lwpolyline(corners, close=True)
    return read_border(saved(document, tmp_path))


@pytest.mark.parametrize(
    ("foot_in", "side_in", "percent", "scale"),
    [(1.7, 0, 95, 525), (3, 0, 80, 625), (0, 4.3, 87, 575)],
)
def test_sheets_are_reduced_to_a_cramped_border(tmp_path, foot_in, side_in, percent, scale):
    border = cramped(tmp_path, foot_in, side_in)
    kinds = ("plan", "aspects", "locking")
    drawing_set = drawn(small_line(), kinds=kinds, border=border, feet_per_inch=500)
    assert f"reduced to {percent}%" in set_warnings(drawing_set, None, ())[-1]
    for page in drawing_set.pages:
        ours = [item for item in page.items if item.layer != layers.BORDER]
        assert encloses(unpack(border.drawing).free, bounds_of(ours), 0.04)
        enlarged = moved_all(ours, 0, 0, 0, scale / 500 + 1e-6)  # text is small here by design
        assert find_overlaps(enlarged, grown(PAPER, 5)) == []
    plan = drawing_set.pages[0]
    ground = next(region for region in plan.regions if region.span and not region.subject)
    assert to_feet(ground.span[1] - ground.span[0]) / ground.box.width == pytest.approx(scale)
    assert f"1\" = {scale}'" in texts_of(plan.items)


def test_a_border_with_much_too_little_room_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"model space: it leaves .* or 10\.4 x 7\.0 in"):
        cramped(tmp_path, 3.6, 0)


def test_marks_on_a_reduced_sheet_come_back_to_their_places(tmp_path):
    choices = {"kinds": ("cover", "plan"), "border": cramped(tmp_path, 3, 0)}
    pages, path = drawn(small_line(), **choices).pages, tmp_path / "check.pdf"
    path.write_bytes(pdf_bytes(pages))
    index, x, y = find(path, pages, "plan", "MP 5.11")
    mark(path, 0, {"Subtype": "/Square", "Rect": around(4 * 72, 7 * 72, 36)})
    mark(path, index, {"Subtype": "/Text", "Rect": around(x, y)})
    result = read(path)
    assert about(result) == ["sheet CV-001", "signal 60, MP 5.11"]
    again = drawn(result.design, **choices)
    _, _, box = next(iter(comment_places(again.sheets, result.design)))
    dx, dy, scale = again.pages[0].placement
    assert (box.left * scale + dx, box.top * scale + dy) == pytest.approx((3.5, 7.5), abs=0.01)

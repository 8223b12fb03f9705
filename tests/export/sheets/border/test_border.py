import gzip
import io
from dataclasses import replace

import ezdxf
import msgspec
import pypdfium2
import pytest

from export.drawing import layers
from export.drawing.artwork import unpack
from export.drawing.geometry import bounds, encloses, rectangle, texts_of
from export.drawing.sheet import CONTENT, PAPER, Sheet, SheetRegion
from export.sheets.border import reader, tracing
from export.sheets.border.fields import attribute_tags
from export.sheets.border.reader import border_blocks, border_warnings, read_border
from export.sheets.frame.framing import content_area
from export.sheets.plan.plan_sheets import plan_sheets
from export.sheets.scope import Scope
from export.writers.dxf import dxf_bytes
from export.writers.pdf import pdf_bytes
from model.errors import InputError
from tests.export.overlaps import find_overlaps
from tests.export.pages import FACTS, framed


def firm_drawing(unit=1, panel_in=1.5):
    """A 16 x 10.4 in border far from the origin, with a panel down its right side."""
    document = ezdxf.new()
    document.layers.add("GUIDES", plot=False)

    def at(x, y):
        return (x + 100) * unit, (y - 40) * unit

    logo = document.blocks.new("LOGO")
    hatch = logo.add_hatch(color=1)
    for half in (0.4, 0.2):
        hatch.paths.add_polyline_path([(-half, -half), (half, -half), (half, half), (-half, half)])
    block, left = document.blocks.new("FIRM"), 16 - panel_in
    block.add_lwpolyline([at(0, 0), at(16, 0), at(16, 10.4), at(0, 10.4)], close=True)
    block.add_line(at(left, 0), at(left, 10.4))
    block.add_line(at(0, 0), at(16, 10), {"layer": "GUIDES"})
    block.add_blockref("LOGO", at(15.25, 9.5)).set_scale(unit)
    block.add_mtext(r"{\fArial;Acme}\PSignal", {"insert": at(14.7, 8.5), "char_height": 0.1 * unit})
    block.add_xline(at(0, 0), (1, 0))
    for n, tag in enumerate(["DWG_NO", "CLIENT", "OFFICE"]):
        block.add_attdef(tag, at(14.6, 1 + n), "Denver", height=0.1 * unit)
    return document


def saved(document, tmp_path, **options):
    document.saveas(tmp_path / "firm.dxf", **options)
    return tmp_path / "firm.dxf"


@pytest.fixture(scope="module")
def border(tmp_path_factory):
    return read_border(saved(firm_drawing(), tmp_path_factory.mktemp("border")))


@pytest.mark.parametrize(("unit", "form"), [(1, "asc"), (2, "bin"), (25.4, "asc")])
def test_it_comes_to_size_on_the_paper_whatever_its_units(unit, form, tmp_path):
    path = saved(firm_drawing(unit), tmp_path, fmt=form)
    assert border_blocks(path) == ["FIRM", "LOGO"]
    assert unpack(read_border(path).drawing).free == pytest.approx((0.6, 0.4, 14.9, 10.6), abs=0.06)


def test_what_it_holds(border):
    artwork = unpack(border.drawing)
    assert attribute_tags(border) == ["DWG_NO", "CLIENT", "OFFICE"]
    assert border.fields == {"DWG_NO": "number", "CLIENT": "railroad"}
    assert [text.text for text in artwork.texts] == ["Acme", "Signal"]
    assert [line.fill for line in artwork.lines if line.fill] == [(255, 0, 0), (255, 255, 255)]
    assert border_warnings(border) == ["these parts of the border are not drawn: XLINE."]


def test_it_appears_in_dxf_and_pdf_alike_and_nothing_goes_unsaid(border):
    facts = replace(FACTS, border=border, railroad="The Very Long Railroad and Navigation Company")
    (page,) = framed([Sheet(kind="plan", key="a", title="Layout")], facts)
    document = ezdxf.read(io.StringIO(dxf_bytes(page).decode()))
    assert not document.audit().has_issues
    insert = document.modelspace().query("INSERT")[0]
    assert insert.dxf.name.startswith("FIRM")
    assert (insert.get_attrib_text("DWG_NO"), insert.get_attrib_text("OFFICE")) == (
        "SL-001",
        "Denver",
    )
    said = pypdfium2.PdfDocument(pdf_bytes([page]))[0].get_textpage().get_text_range()
    assert all(
        words in said for words in ("Acme", "SL-001", "Denver", "LAYOUT", "J-100", "PRELIMINARY")
    )
    assert texts_of(page.items).count("SL-001") == 1
    assert facts.railroad.upper() in " ".join(texts_of(page.items))


def test_a_sheet_drawn_for_the_standard_border_shrinks_with_its_regions_and_scale(border):
    sheet = Sheet(
        kind="plan",
        key="a",
        title="",
        feet_per_inch=100,
        items=[rectangle(layers.TEXT, CONTENT)],
        regions=[SheetRegion(CONTENT)],
    )
    (page,) = framed([sheet], replace(FACTS, border=border))
    drawn = bounds(page.items[0])
    assert encloses(content_area(border), drawn) and page.regions[0].box == pytest.approx(drawn)
    assert f"1\" = {100 * CONTENT.width / drawn.width:g}'" in texts_of(page.items)


def test_plans_fit_it_at_their_own_scale(border, peninsula_analysis):
    sheets = plan_sheets(peninsula_analysis, Scope(area=content_area(border), end=3_500_000))
    for sheet, page in zip(sheets, framed(sheets, replace(FACTS, border=border)), strict=True):
        assert page.regions == sheet.regions
        assert find_overlaps(page.items, PAPER, lines=True) == []


def test_a_real_firms_border(peninsula_analysis, samples):
    border = read_border(samples / "us_titleblock_cw750.dxf.gz")
    assert border.block == "11x17"
    assert (border.fields["SCALE"], border.fields["DRAWN_BY"]) == ("scale", "designer")
    sheets = plan_sheets(peninsula_analysis, Scope(area=content_area(border), end=500_000))
    (page,) = framed(sheets, replace(FACTS, border=border))
    assert page.regions == sheets[0].regions and "AB" in texts_of(page.items)


def test_bad_files_are_refused_with_the_cause(tmp_path, monkeypatch):
    good = saved(firm_drawing(), tmp_path)
    data, path = good.read_bytes(), tmp_path / "bad.dxf"
    cases = [
        (b"", "not a whole DXF"),
        (data[: len(data) // 2], "not a whole DXF"),
        (gzip.compress(data)[:200], "cannot be read"),
    ]
    for contents, cause in cases:
        path.write_bytes(contents)
        with pytest.raises(InputError, match=f"bad.dxf.*{cause}"):
            read_border(path)
    with pytest.raises(InputError, match="cannot be read"):
        read_border(tmp_path / "missing.dxf")
    with pytest.raises(InputError, match=r"no block named 'X'.*FIRM"):
        read_border(good, "X")
    monkeypatch.setattr(tracing, "MOST_ENTITIES", 5)
    with pytest.raises(InputError, match="Simplify"):
        read_border(good, "firm")
    monkeypatch.setattr(reader, "MOST_BYTES", 1000)
    path.write_bytes(gzip.compress(data))
    with pytest.raises(InputError, match="it is over"):
        read_border(path)


def test_a_cramped_border_and_one_that_holds_itself_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"leaves 9\.\d x 10\.\d in free"):
        read_border(saved(firm_drawing(panel_in=6), tmp_path), "FIRM")
    document = firm_drawing()
    document.blocks["LOGO"].add_blockref("LOGO", (0, 0))
    with pytest.raises(InputError, match="nested"):
        read_border(saved(document, tmp_path), "FIRM")


def test_a_damaged_stored_border_is_an_input_error(border):
    with pytest.raises(InputError, match="damaged"):
        content_area(msgspec.structs.replace(border, drawing=border.drawing[:40]))

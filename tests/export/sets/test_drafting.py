"""Drawn shapes, general notes and a firm's cells, on the sheets and in the files."""

import io
import math

import ezdxf
import pypdfium2
import pytest
from msgspec.structs import replace

from export.drawing.geometry import bounds, bounds_of
from export.drawing.primitives import Arc, Insert, Polyline, Text
from export.drawing.shape_primitives import ShapeLayer, shape_primitives
from export.drawing.sheet import CONTENT
from export.drawing.symbols.cell_symbols import library_of
from export.sets.write import set_warnings
from export.sheets.border import tracing
from export.sheets.library.reader import read_cells
from export.writers.dxf import dxf_bytes
from export.writers.pdf import pdf_bytes
from model import edits
from model.design.drafting import Drawn
from model.edits import cell_library
from model.edits.shapes import set_notes
from model.errors import InputError
from model.phases import EXISTING, at_phase
from model.phases.managing import add_phase
from model.storage.file import load, save
from model.units import from_feet as ft
from tests.drafting import draw, draw_on, write_library
from tests.export.overlaps import find_overlaps
from tests.export.sets.sets import drawn, of_kind, small_line, wayside, words

PLANS = {"kinds": ("plan",), "feet_per_inch": 500, "start": ft(24_000), "end": ft(34_000)}
PLANS["breaks"] = (ft(29_000),)


def own(page):
    return [item for item in page.items if isinstance(item.layer, ShapeLayer)]


def dxf_of(page):
    document = ezdxf.read(io.StringIO(dxf_bytes(page).decode()))
    assert not document.audit().has_errors
    return document


@pytest.mark.parametrize("points", [[(3, 2), (2, 3), (1, 2)], [(1, 2), (2, 3), (3, 2)]])
def test_an_arc_runs_through_its_points_either_way(points):
    (arc,) = shape_primitives(Drawn(id="", form="arc"), points, {})
    assert (*arc.center, arc.radius, arc.start_angle, arc.end_angle) == (2, 2, 1, 0, 180)
    (flat,) = shape_primitives(Drawn(id="", form="arc"), [(0, 0), (1, 0), (2, 0)], {})
    assert isinstance(flat, Polyline)


def test_a_line_is_cut_at_the_match_line_and_text_is_printed_once():
    design = draw(small_line(), "line", (28_000, 0), (30_000, 15))
    design = draw(design, "text", (28_990, -30), text="LONG WORDS AT THE MATCH LINE")
    first, second = drawn(design, **PLANS).pages
    (left, text), (right,) = own(first), own(second)
    # 1,000 ft on each sheet at 500 ft to the inch, and the same slope on both.
    runs = [(b[0] - a[0], b[1] - a[1]) for a, b in (left.points, right.points)]
    assert runs[0][0] == pytest.approx(2, abs=1e-4) and runs[0] == pytest.approx(runs[1], abs=1e-4)
    assert bounds(text).right == pytest.approx(left.points[1][0])


def test_a_leader_points_at_its_signals_symbol_and_keeps_its_text_on_that_sheet():
    design = draw(small_line(), "leader", (27_000, 0), (31_000, -40), subject="60", text="RELOCATE")
    first, second = drawn(design, **PLANS).pages
    (_, arrow, text), inserts = own(first), [i for i in first.items if isinstance(i, Insert)]
    (signal,) = (replace(i, attributes=()) for i in inserts if i.block.name.startswith("SIGNAL"))
    assert arrow.at == pytest.approx((bounds(signal).right, bounds(signal).top))
    assert (text.text, own(second)) == ("RELOCATE", [])


def test_labels_keep_off_shapes_but_may_stand_inside_one():
    plain = drawn(small_line(), **PLANS).pages[0]
    design = draw(small_line(), "rectangle", (26_000, -60), (28_000, 75))
    design = draw(design, "text", (27_000, 8), text="NEW CONDUIT UNDER BOTH", align="center")
    (sheet, _), framed = (result := drawn(design, **PLANS)).sheets, result.pages[0]
    assert find_overlaps(sheet.items, CONTENT) == []
    assert set(words(plain).split()) <= set(words(framed).split())


def test_dxf_and_pdf_have_each_shape_with_its_layer_weight_and_line_type():
    look = {"layer": "C-FENCE/1", "weight_mm": 0.5, "line_type": "dashed"}
    design = draw(small_line(), "arc", (25_000, -20), (25_400, -50), (25_800, -20), **look)
    design = draw(design, "rectangle", (26_000, -20), (26_500, -40), layer="C-FENCE/1")
    design = draw(design, "text", (25_000, 50), text="45%%d \\P", text_height_in=0.4, layer="0")
    page = drawn(design, **PLANS).pages[0]
    document = dxf_of(page)
    arc, box = document.modelspace().query("*[layer=='C-FENCE_1']")
    layer = document.layers.get("C-FENCE_1").dxf
    assert (arc.dxftype(), layer.lineweight, layer.linetype) == ("ARC", 50, "DASHED")
    assert (box.closed, len(box), box.dxf.lineweight, box.dxf.linetype) == (1, 4, 25, "Continuous")
    assert math.dist(arc.start_point, arc.end_point) == pytest.approx(800 / 500, abs=1e-3)
    (text,) = document.modelspace().query("TEXT[layer=='ANNO-DRAFTING']")
    assert text.dxf.height == 0.4
    printed = pypdfium2.PdfDocument(pdf_bytes([page], "Set"))[0].get_textpage().get_text_range()
    assert "45%%d \\P" in printed


def test_sheet_shapes_and_notes_go_on_their_own_sheets():
    design = draw_on(small_line(), "plan-2900000", "line", (2, 3), (4, 5))
    design = draw_on(design, "", "text", (1, 0.15), text="NOT FOR CONSTRUCTION")
    design = set_notes(set_notes(design, "", ["Call 811.", "Bond all rail."]), "cover", ["x" * 400])
    design = set_notes(design, "plan-2400000", ["Hand dig here."])
    result = drawn(design, **PLANS | {"kinds": ("cover", "notes", "plan")})
    cover, notes, first, second = result.pages
    assert [len(own(page)) for page in result.pages] == [1, 1, 1, 2]
    assert own(second)[0].points == ((2, 3), (4, 5))
    assert "1. Call 811. 2. Bond all rail." in words(notes) and notes.number == "GN-001"
    assert f"FOR SHEET {cover.number}:" in words(notes) and "SEE THE GENERAL NOTES" in words(cover)
    assert ["Hand dig here." in words(page) for page in (first, second, notes)] == [1, 0, 0]
    assert of_kind(drawn(small_line(), kinds=("cover", "notes")), "notes") == []


def test_nothing_on_a_sheet_is_dropped_in_silence_when_the_sheets_change():
    design = draw_on(small_line(), "plan-3000000", "circle", (2, 3), (2, 4))
    result = drawn(draw_on(design, "control-point-Elm", "line", (1, 1), (2, 2)), **PLANS)
    assert [len(own(page)) for page in result.pages] == [0, 1]
    said = " ".join(set_warnings(result, None, []))
    assert "plan-3000000 is on the plan of the same place" in said
    assert "control-point-Elm is not printed" in said


def test_a_heavier_line_or_a_mark_on_paper_revises_only_its_sheet():
    design = draw(small_line(), "line", (25_000, 30), (26_000, 30))

    def digests(design):
        return [sheet.digest for sheet in drawn(design, **PLANS).as_issue().sheets]

    heavier = edits.change(design, [design.shapes[0].id], weight_mm=0.7)
    marked = draw_on(design, "plan-2900000", "line", (2, 3), (4, 5))
    same = [
        [a == b for a, b in zip(digests(design), digests(d), strict=True)]
        for d in (heavier, marked)
    ]
    assert same == [[False, True], [True, False]]


def test_new_and_removed_shapes_are_marked_up():
    old = draw(small_line(), "arc", (25_000, -20), (25_400, -50), (25_800, -20))
    new = draw(edits.delete(old, [old.shapes[0].id]), "text", (26_000, 50), text="NEW")
    new = draw_on(new, "plan-2400000", "circle", (2, 3), (2, 3.2))
    page = of_kind(drawn(new, since=old, **PLANS), "plan")[0]
    (arc,) = (item for item in page.items if isinstance(item, Arc))
    (text,) = (item for item in page.items if isinstance(item, Text) and item.text == "NEW")
    assert arc.layer.color != text.layer.color and not own(page)
    assert (words(page).count("(O)"), words(page).count("(X)")) == (1, 2)


def test_marked_shapes_keep_their_dashes_and_moved_text_is_printed_once():
    old = draw(small_line(), "leader", (27_000, 0), (27_500, -40), subject="60", text="RELOCATE")
    new = draw(
        edits.move(old, ["60"], ft(50)), "line", (25_000, 30), (26_000, 30), line_type="center"
    )
    page = of_kind(drawn(new, since=old, **PLANS), "plan")[0]
    assert words(page).count("RELOCATE") == 1
    assert (
        sum(item.layer.dashes != () and item.layer.color != (0, 0, 0) for item in page.items) == 1
    )


@pytest.mark.parametrize(("units", "per_inch"), [(1, 1), (0, 1), (4, 25.4)])
def test_a_cell_keeps_its_size_about_its_base_point(tmp_path, units, per_inch):
    cells, warnings = read_cells(write_library(tmp_path / "a.dxf", units, per_inch), ["bung*"])
    block = library_of(tuple(cells)).cells["BUNGALOW"].block
    assert (bounds_of(block.items), warnings) == (pytest.approx((-0.3, -0.15, 0.3, 0.15)), [])


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
def test_a_library_is_read_in_whatever_encoding_an_editor_left_it(tmp_path, encoding):
    path = write_library(tmp_path / "a.dxf")
    path.write_text(path.read_text("utf-8").replace("POLE", "PÔLE"), encoding)
    assert [cell.name for cell in read_cells(path).cells] == ["BUNGALOW", "PÔLE", "SIG1"]


def test_a_library_that_cannot_be_read_as_it_is_says_why(tmp_path, monkeypatch):
    path = write_library(tmp_path / "a.dxf", 2, 100)
    assert "BUNGALOW would be 60 in across, so it is scaled" in read_cells(path).warnings[0]
    with pytest.raises(
        InputError, match=r"no block named 'mast'. Its blocks begin: BUNGALOW, POLE"
    ):
        read_cells(path, ["MAST"])
    monkeypatch.setattr(tracing, "MOST_ENTITIES", 2)
    cells, warnings = read_cells(path)
    assert [cell.name for cell in cells] == ["BUNGALOW"] and "block POLE: it has over" in warnings[
        1
    ]
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(InputError, match=r"not a whole DXF file. Save the library"):
        read_cells(path)


def test_cells_are_read_mapped_and_placed_with_no_need_of_their_file(tmp_path, capsys):
    save(small_line(), path := tmp_path / "line.wayside")
    firm = write_library(tmp_path / "firm.dxf")
    options = ("--map", "house=bungalow", "--map", "SIGNAL_*_PLATE=SIG1", "--rotate", "SIG1=-90")
    listed = " ".join(wayside(capsys, "cells", path, "--from", firm, *options).split())
    assert "SIG1 0.40 x 0.14 in from firm.dxf" in listed and "HOUSE BUNGALOW" in listed
    firm.unlink()
    design = draw(load(path), "cell", (27_500, -40), cell="POLE", text="P-17", cell_scale=2)
    result = drawn(design, kinds=("legend", "plan"), start=ft(19_000), end=ft(28_000))
    assert all(find_overlaps(sheet.items, CONTENT) == [] for sheet in result.sheets)
    inserts = {}
    for page in result.pages:
        document = dxf_of(page)
        inserts |= {(page.kind, i.dxf.name): i for i in document.modelspace().query("INSERT")}
    assert ("legend", "BUNGALOW") in inserts and "HOUSE" not in {name for _, name in inserts}
    house, pole, signal = (inserts["plan", name] for name in ("BUNGALOW", "POLE", "SIG1"))
    assert (house.dxf.xscale, [e.dxf.layer for e in house.block()][:2]) == (1, ["RR-BLDG", "0"])
    assert (pole.dxf.xscale, pole.get_attrib_text("NUMBER")) == (2, "P-17")
    assert signal.get_attrib_text("NAME") == "60"
    save(design, path)
    assert "placed 1 time" in wayside(capsys, "cells", path, "--remove", "POLE", status=2)
    assert "No symbol is named" in wayside(capsys, "cells", path, "--map", "X=POLE", status=2)
    wayside(capsys, "cells", path, "--map", "*=")
    assert [cell.replaces for cell in load(path).cells] == [(), (), ()]


def test_a_new_house_is_marked_in_all_of_its_cell(tmp_path):
    design = cell_library.add_cells(
        small_line(), read_cells(write_library(tmp_path / "a.dxf")).cells
    )
    old = cell_library.map_symbols(design, ["HOUSE"], "BUNGALOW")
    page = of_kind(drawn(edits.add_house(old, ft(26_000), 40), since=old, **PLANS), "plan")[0]
    (house,) = (i for i in page.items if isinstance(i, Insert) and "BUNGALOW" in i.block.name)
    assert {item.layer.name for item in house.block.items} == {"0"} and house.layer.color != (
        0,
        0,
        0,
    )


def test_all_phases_share_the_cells(tmp_path):
    staged = add_phase(small_line(), "1")
    staged = cell_library.add_cells(staged, read_cells(write_library(tmp_path / "a.dxf")).cells)
    save(draw(staged, "cell", (100, 0), cell="POLE"), path := tmp_path / "job.wayside")
    before = at_phase(load(path), EXISTING)
    assert (len(before.cells), len(before.shapes), len(load(path).shapes)) == (3, 0, 1)


def test_a_damaged_cell_is_named_and_the_set_is_still_made(tmp_path):
    design = cell_library.add_cells(
        small_line(), read_cells(write_library(tmp_path / "a.dxf")).cells
    )
    design = draw(design, "cell", (25_000, -40), cell="POLE")
    design = replace(design, cells=tuple(replace(c, drawing="oops") for c in design.cells))
    result = drawn(design, **PLANS)
    assert "? POLE" in words(result.pages[0])
    assert "damaged, and not drawn: BUNGALOW, POLE" in " ".join(set_warnings(result, None, []))

"""Past a limit comes a refusal, in little memory."""

import gzip
import tracemalloc
from contextlib import contextmanager
from zipfile import ZIP_DEFLATED, ZipFile

import ezdxf
import openpyxl  # noqa: F401  (so that importing it is not counted)
import pytest

from model.errors import InputError
from model.importers.underlay import dxf
from model.storage.file import load
from tests.imports import CLEAN, landxml

MEGABYTE = 2**20
ENTITIES = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
ENTITY_BOMB = f'<!DOCTYPE LandXML [<!ENTITY e0 "ha">{ENTITIES}]><LandXML>&e9;</LandXML>'


@contextmanager
def refused(cause, within_mb=20):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            yield
        assert tracemalloc.get_traced_memory()[1] < within_mb * MEGABYTE
    finally:
        tracemalloc.stop()


def with_sheet(importer, *pieces):
    source = importer.workbook("a.xlsx", tracks=[["name"]])
    path = importer.folder / "b.xlsx"
    with ZipFile(source) as old, ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as new:
        for name in old.namelist():
            with new.open(name, "w") as part:
                part.writelines(pieces if name.endswith("sheet1.xml") else [old.read(name)])
    return path


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx", "a.xml", "a.dxf", "a.wayside"])
def test_a_file_that_is_too_large(importer, name):
    path = importer.write(name, "")
    with path.open("wb") as stream:
        stream.truncate(257 * MEGABYTE)
    read = {".dxf": dxf.read_drawing, ".wayside": load}.get(path.suffix, importer.files)
    with refused("MB, the limit"):
        read(path)
    path.unlink()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ENTITY_BOMB, "entities"),
        ("<LandXML>" + "<a>" * 10_000, "nests"),
        ('<LandXML a="' + "x" * 6 * MEGABYTE, "one tag"),
    ],
    ids=["entities", "nesting", "long tag"],
)
def test_xml(importer, text, cause):
    for path in (importer.write("a.xml", text), with_sheet(importer, text.encode())):
        with refused(cause, within_mb=30):
            importer.files(path)


def test_a_workbook_that_unpacks_too_far(importer):
    path = with_sheet(importer, *[b" " * MEGABYTE] * 65)
    with refused("unpacks"):
        importer.files(path)


def test_a_row_of_empty_cells_without_end(importer):
    path = with_sheet(importer, b"<worksheet><sheetData><row>", b"<c/>" * 2_000_000)
    with refused("columns"):
        importer.files(path)


@pytest.mark.parametrize(("cell", "cause"), [("A999999999", "rows"), ("XFD1", "columns")])
def test_a_cell_far_out(importer, cell, cause):
    sheet = f'<worksheet><sheetData><row><c r="{cell}"><v>1</v></c></row></sheetData></worksheet>'
    path = with_sheet(importer, sheet.encode())
    with refused(cause):
        importer.files(path)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("a\n" * 100_101, "rows"), ("a," * 300, "columns"), ("," * 3_000_000 + "a", "cells")],
    ids=["rows", "columns", "cells"],
)
def test_text(importer, text, cause):
    path = importer.write("tracks.csv", text)
    with refused(cause, within_mb=30):
        importer.files(path)


@pytest.mark.parametrize("end", ["1000000", "99999999+00", "NaN", "inf", "1e400"])
def test_a_track_without_end(importer, end):
    assert "row 2, to_mp" in importer.refusal(tracks=CLEAN["tracks"].replace("30", end, 1))


def test_a_cell_without_end(importer):
    grades = "from_mp,to_mp,grade_pct\n20,30,1" + "a" * 100_000 + "1\n"
    assert "10,000 characters" in importer.refusal(grades=grades)


def test_an_alignment_a_million_miles_long(importer):
    assert "5,000 miles" in importer.refusal(importer.write("a.xml", landxml("", length="5.28e9")))


@pytest.mark.parametrize(("copies", "inner", "cause"), [(10, -1, "lines"), (1, 0, "nest")])
def test_blocks_within_blocks(tmp_path, copies, inner, cause):
    document = ezdxf.new()
    document.blocks.new("B0").add_line((0, 0), (1, 1))
    for level in range(1, 10):
        block = document.blocks.new(f"B{level}")
        for _ in range(copies):
            block.add_blockref(f"B{level + inner}", (0, 0))
    document.modelspace().add_blockref("B9", (0, 0))
    document.saveas(tmp_path / "a.dxf")
    with refused(cause, within_mb=150):
        dxf.read_drawing(tmp_path / "a.dxf")


def test_a_drawing_that_unpacks_too_far(importer, monkeypatch):
    monkeypatch.setattr(dxf, "MAX_DRAWING_BYTES", MEGABYTE)
    path = importer.write("a.dxf.gz", gzip.compress(b" " * MEGABYTE) * 200)
    with refused("limit"):
        dxf.read_drawing(path)

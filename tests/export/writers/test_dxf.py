import io
import os
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import ezdxf
import pyogrio
import pytest
import shapely

from export.drawing import layers
from export.drawing.geometry import line, texts_of
from export.drawing.page import Page
from export.drawing.primitives import WHITE, Arc, Block, Circle, Insert, Text
from export.drawing.sheet import Sheet
from export.sheets.frame.framing import JobNote
from export.sheets.plan.plan_sheets import plan_sheets
from export.sheets.scope import Scope
from export.writers.dxf import dxf_bytes, dxf_files, dxf_names
from model.units import from_feet
from tests.export.pages import FACTS, framed


def read(data):
    document = ezdxf.read(io.StringIO(data.decode("utf-8")))
    auditor = document.audit()
    assert not auditor.errors and not auditor.fixes
    return document


def page_of(*items, facts=FACTS):
    return framed([Sheet(kind="plan", key="a", title="", items=list(items))], facts)[0]


@pytest.fixture(scope="module")
def geneva(peninsula_analysis):
    scope = Scope(start=from_feet(28_600), end=from_feet(31_000))
    facts = replace(FACTS, prior_notes=(JobNote(date="2026-01-02"),))
    return framed(plan_sheets(peninsula_analysis, scope), facts)[0]


def test_everything_in_use_is_defined_and_every_handle_is_unique(geneva):
    data = dxf_bytes(geneva)
    document = read(data)
    assert (document.dxfversion, document.header["$INSUNITS"]) == ("AC1027", 1)
    for entity in (entity for block in document.blocks for entity in block):
        assert entity.dxf.layer in document.layers
        assert entity.dxftype() not in ("MTEXT", "POINT")
        if entity.dxftype() == "INSERT":
            assert len(document.blocks[entity.dxf.name])
        if entity.dxftype() == "TEXT":
            assert document.styles.get(entity.dxf.style).dxf.font.endswith(".ttf")
    assert all(layer.dxf.linetype in document.linetypes for layer in document.layers)
    assert document.layers.get("TRACK-MAIN").dxf.lineweight == 70
    lines = data.decode().split("\n")
    seed, *handles = (
        int(v, 16)
        for code, v in zip(lines[::2], lines[1::2], strict=False)
        if code.strip() in ("5", "105")
    )
    assert len(set(handles)) == len(handles) and seed > max(handles)


def records(data):
    """Each thing in the file as its list of tags, read with no library's forgiveness."""
    lines, found = data.decode().splitlines(), []
    for code, value in zip(map(int, lines[::2]), lines[1::2], strict=True):
        if code == 0:
            found.append([])
        found[-1].append((code, value))
    return found


SUBCLASSES = {
    "LINE": ["AcDbLine"],
    "LWPOLYLINE": ["AcDbPolyline"],
    "CIRCLE": ["AcDbCircle"],
    "ARC": ["AcDbCircle", "AcDbArc"],
    "HATCH": ["AcDbHatch"],
    "TEXT": ["AcDbText", "AcDbText"],
    "INSERT": ["AcDbBlockReference"],
    "ATTRIB": ["AcDbText", "AcDbAttribute"],
    "ATTDEF": ["AcDbText", "AcDbAttributeDefinition"],
    "SEQEND": [],
}


def test_owners_subclasses_and_sequences_are_as_the_format_requires(geneva):
    arc = Arc(layers.TEXT, (5, 5), 1, 0, 90)
    found = records(dxf_bytes(replace(geneva, items=[*geneva.items, arc])))
    kind_of = {dict(tags).get(5): tags[0][1] for tags in found}
    sequence = None  # the insert whose attributes are being listed
    for tags in (tags for tags in found if tags[0][1] in SUBCLASSES):
        kind, first = tags[0][1], dict(reversed(tags))
        assert [value for code, value in tags if code == 100] == ["AcDbEntity", *SUBCLASSES[kind]]
        assert (kind in ("ATTRIB", "SEQEND")) == (sequence is not None)
        assert first[330] == sequence if sequence else kind_of[first[330]] == "BLOCK_RECORD"
        if kind in ("INSERT", "SEQEND"):
            sequence = first[5] if first.get(66) == "1" else None
    assert sequence is None and set(SUBCLASSES) <= set(kind_of.values())


def test_the_header_names_only_what_is_defined_and_suits_inches(geneva):
    document = read(dxf_bytes(geneva))
    header = document.header
    assert header["$DIMSTYLE"] in document.dimstyles and header["$TEXTSTYLE"] in document.styles
    assert (header["$EXTMAX"], header["$PSVPSCALE"]) == ((17, 11, 0), 1)
    assert header["$TEXTSIZE"] == header["$DIMTXT"] == 0.07
    assert document.blocks["JBNOTE"].block.dxf.flags == 2  # it has attributes


def test_white_is_not_plotted_black_and_a_minus_sign_is_in_every_font():
    lamp = Circle(layers.LAMP, (5, 5), 1, WHITE)
    space = read(
        dxf_bytes(page_of(lamp, Text(layers.TEXT, "\N{MINUS SIGN}1%", (8, 8))))
    ).modelspace()
    assert space.query("HATCH")[0].rgb == (250, 250, 250)
    assert space.query("TEXT")[0].dxf.text == "-1%"


def test_gdal_takes_users_text_as_typed(tmp_path):
    """All but `%%`: it does not know AutoCAD's `%%%` for a percent sign."""
    typed = ["50% done", r"a\Pb", "a^Jb", "a^ b", r"{\C1;x}", "Émile Ω 2°30'"]
    path = tmp_path / "typed.dxf"
    path.write_bytes(dxf_bytes(page_of(*(Text(layers.TEXT, words, (5, 5)) for words in typed))))
    pyogrio.set_gdal_config_options({"DXF_ENCODING": "UTF-8"})
    try:
        (texts,) = pyogrio.raw.read(path, columns=["Text"])[3]
    finally:
        pyogrio.set_gdal_config_options({"DXF_ENCODING": None})
    assert list(texts[: len(typed)]) == typed


def test_gdal_reads_the_tracks_and_the_words(geneva, tmp_path):
    path = tmp_path / "geneva.dxf"
    path.write_bytes(dxf_bytes(geneva))
    meta, _, shapes, columns = pyogrio.raw.read(path)
    fields = dict(zip(meta["fields"], columns, strict=True))
    tracks = shapely.from_wkb(shapes[fields["Layer"] == "TRACK-MAIN"])
    assert list(shapely.length(tracks)) == pytest.approx([2400 / 300] * 4, abs=1e-4)
    plain = Counter(text for text in texts_of(geneva.items) if text and text.isascii())
    assert not plain - Counter(fields["Text"])


def test_the_job_notes_are_blocks_with_attributes(geneva):
    document = read(dxf_bytes(geneva))
    tags = ["JOB_NO", "DESCRIPTION", "DATE", "DESIGNER", "CHECKER"]
    (note,) = document.modelspace().query("INSERT[name=='JBNOTE']")
    (prior,) = document.modelspace().query("INSERT[name=='JBNOTE_PRIOR']")
    assert [note.get_attrib_text(tag) for tag in tags] == [
        "J-100",
        "New crossover",
        "2026-03-04",
        "AB",
        "",
    ]
    assert prior.get_attrib_text("DATE") == "2026-01-02"
    definitions = list(document.blocks["JBNOTE"].attdefs())
    assert [each.dxf.tag for each in definitions] == tags
    assert (definitions[1].dxf.insert + note.dxf.insert).isclose(
        note.attribs[1].dxf.insert, abs_tol=1e-4
    )


def test_a_value_too_long_for_its_cell_stays_whole():
    words = "Replace the crossovers, and then " * 5
    page = page_of(facts=replace(FACTS, job_note=JobNote(description=words)))
    space = read(dxf_bytes(page)).modelspace()
    attribute = space.query("INSERT[name=='JBNOTE']")[0].get_attrib("DESCRIPTION")
    assert attribute.dxf.text == words and attribute.is_invisible
    assert any(text.dxf.text.startswith("Replace the") for text in space.query("TEXT"))


def test_attributes_can_be_plain_text(geneva):
    document = read(dxf_bytes(geneva, plain_attributes=True))
    assert not any(insert.attribs for insert in document.modelspace().query("INSERT"))
    assert not list(document.blocks["JBNOTE"].attdefs())
    assert "J-100" in [text.dxf.text for text in document.modelspace().query("TEXT")]


@pytest.mark.parametrize(("paper", "width"), [("11x17", 17), ("22x34", 34)])
def test_the_layout_plots_at_size(paper, width):
    page = page_of(line(layers.TRACK, 1, 2, 16, 2), facts=replace(FACTS, paper=paper))
    document = read(dxf_bytes(page))
    layout = document.layouts.get("Sheet")
    assert layout.dxf.paper_width == pytest.approx(width * 25.4)
    assert layout.dxf.scale_numerator == layout.dxf.scale_denominator
    window = layout.viewports()[-1].dxf
    assert (window.width, window.height) == (width, window.view_height)
    assert document.modelspace().query("LINE")[0].dxf.end.x == 16 * width / 17


@pytest.mark.parametrize(
    "words", ["45%%d", "%%%u", r"a\Pb", "a^Jb", r"{\C1;x}", "Émile Ω", "POINT"]
)
def test_users_text_stays_literal(words):
    space = read(dxf_bytes(page_of(Text(layers.TEXT, words, (5, 5))))).modelspace()
    assert space.query("TEXT")[0].plain_text() == words


def test_text_cannot_break_out_of_its_line_or_spell_a_character():
    page = page_of(Text(layers.TEXT, "a\n  0\nEOF \\U+0041", (5, 5)))
    assert (
        read(dxf_bytes(page)).modelspace().query("TEXT")[0].dxf.text == r"a   0 EOF \U+005CU+0041"
    )


def test_names_are_cleaned_and_kept_apart():
    blocks = [
        Block(name, (line(layers.TEXT, 0, 0, n + 1, 0),))
        for n, name in enumerate(["a/b", "A|B", "*U1"])
    ]
    page = page_of(*(Insert(layers.TEXT, block, (5, 5)) for block in blocks))
    inserts = read(dxf_bytes(page)).modelspace().query("INSERT")
    assert [insert.dxf.name for insert in inserts][:3] == ["a_b", "A_B_2", "_U1"]


def test_layers_take_a_clients_names_and_keep_their_look_when_merged():
    page = page_of(line(layers.TRACK, 1, 5, 2, 5), line(layers.MATCH_LINE, 1, 6, 2, 6))
    document = read(dxf_bytes(page, {"TRACK-MAIN": "R-TRAK<1>", "sheet-match-line": "r-trak<1>"}))
    track, match = document.modelspace().query("LINE")[:2]
    assert "TRACK-MAIN" not in document.layers
    assert (track.dxf.layer, track.dxf.linetype) == ("R-TRAK_1_", "BYLAYER")
    assert match.dxf.lineweight == 40 and match.dxf.linetype == "DIVIDE"


def test_file_names_hold_no_path_device_or_twin():
    numbers = ["../../x", r"C:\a", "CON", "nul.1", "SL-1", "sl-1", "Été 2.", "…"]
    pages = [Page(key="k", kind="plan", number=number, title="") for number in numbers]
    stems = ["x", "C_a", "_CON", "_nul.1", "SL-1", "sl-1_2", "Ete_2", "sheet"]
    assert dxf_names(pages) == [f"{stem}.dxf" for stem in stems]


def test_progress_can_cancel_and_ezdxf_is_left_as_it_was():
    with pytest.raises(ZeroDivisionError):
        dxf_files([page_of(), page_of()], progress=lambda done, *_: 1 / (1 - done))
    assert not ezdxf.options.write_fixed_meta_data_for_testing


def test_other_runs_give_the_same_bytes():
    script = """
import hashlib
from export.sheets.plan.plan_sheets import plan_sheets
from export.sheets.scope import Scope
from export.writers.dxf import dxf_bytes
from export.writers.pdf import pdf_bytes
from model.analyze import analyze
from tests.export.pages import framed
from tests.random_railroads import random_railroad
pages = framed(plan_sheets(analyze(random_railroad(1).design), Scope()))
print(hashlib.sha256(b"".join(map(dxf_bytes, pages)) + pdf_bytes(pages)).hexdigest())
"""
    root = Path(__file__).parents[3]
    one, other = (
        subprocess.check_output(
            [sys.executable, "-c", script], cwd=root, env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    )
    assert one == other


def test_a_signal_carries_its_name_and_milepost_as_attributes(geneva, peninsula):
    space = read(dxf_bytes(geneva)).modelspace()
    signals = [each for each in space.query("INSERT") if each.dxf.name.startswith("SIGNAL_")]
    found = sorted((s.get_attrib_text("NAME"), s.get_attrib_text("MILEPOST")) for s in signals)
    here = [s for s in peninsula.signals if from_feet(28_600) <= s.position <= from_feet(31_000)]
    assert found == sorted((s.name, f"MP {s.position / 528_000:.2f}") for s in here) != []
    assert not {text.dxf.text for text in space.query("TEXT")} & {name for name, _ in found}
    for signal in signals:
        assert {each.dxf.tag for each in signal.block().attdefs()} == {"NAME", "MILEPOST"}


@pytest.mark.parametrize("long", ["é" * 3_000, "word " * 600 + "end", "%%" * 400])
def test_no_string_is_over_255_bytes_and_no_text_is_lost(long):
    facts = replace(FACTS, job_note=JobNote(description=long))
    data = dxf_bytes(
        page_of(Text(layers.NOTE, long, (9, 5), align="center"), facts=facts),
        {"ANNO-NOTE": "é" * 300},
    )
    assert max(map(len, data.splitlines())) <= 255
    space = read(data).modelspace()
    pieces = [text for text in space.query("TEXT") if text.dxf.insert.y == 5]
    (note,) = space.query("INSERT[name=='JBNOTE']")
    parts = [each for each in note.attribs if each.dxf.tag.startswith("DESCRIPTION")]
    for found in (pieces, parts):
        assert "".join(each.dxf.text.replace("%%%", "%") for each in found) == long
    starts = [text.dxf.insert.x for text in pieces]
    assert starts == sorted(set(starts))

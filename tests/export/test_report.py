"""The design basis report."""

import io
import zipfile

import docx
import pytest
from msgspec.structs import replace
from PIL import Image

from export.drawing import layers
from export.drawing.geometry import line, texts_of
from export.drawing.primitives import INK, Circle, Layer, Text
from export.drawing.sheet import PAPER
from export.report.figures import single_lines
from export.report.subject import ReportSubject
from export.report.write import write_report
from export.writers.png import png_bytes
from model.analyze import analyze
from model.design import Line
from model.design.sheet_set import SheetSet
from model.examples import load_example
from model.headways.study import headways_of
from model.materials import with_prices
from model.phases import at_phase
from model.phases.managing import describe_phase
from model.standards.unconfirmed import unconfirmed_in
from model.storage.file import save
from tests.export.overlaps import find_overlaps
from tests.export.sets.sets import small_line, wayside
from tests.model.headways.lines import with_service
from tests.model.phases.jobs import change, edited, move, palm_job, plain_line, with_phases
from tests.railroad import Railroad


def read(path):
    """Each numbered section's paragraphs and table rows, by its title."""
    sections = {"": (own := [])}
    for block in docx.Document(str(path)).iter_inner_content():
        if isinstance(block, docx.table.Table):
            own += [tuple(cell.text for cell in row.cells) for row in block.rows]
        elif block.style.name == "Heading 1":
            own = sections[block.text.partition(". ")[2]] = []
        else:
            own.append(block.text)
    return sections


@pytest.fixture
def report(tmp_path):
    def written(design):
        assert write_report(design, tmp_path / "basis.docx") == []
        return read(tmp_path / "basis.docx")

    return written


def test_a_job_in_phases_is_held_against_the_existing_railroad(report):
    """Palm replaces four of 28 automatic signals, with two crossovers. The siding is future."""
    job = with_prices(palm_job(), {"Power switch machine": 43_210})
    found = report(at_phase(job, "existing"))  # the phase on the screen makes no difference
    plant = found["Existing and proposed plant"]
    assert ("Signals, automatic", "28", "24") in plant
    assert ("Turnouts and crossovers, power", "0", "2") in plant
    assert ("1", "2027-03-06", "Put CP Palm in service") in found["Phases"]
    assert "The job adds 1 control point: Palm." in found["Code lines"]
    assert ("Power switch machine", "4", "each") in found["Long-lead items"]
    assert all("For the engineer" in found[name][0] for name in ("Purpose", "Alternatives"))
    assert "43,210" not in str(found) and "43210" not in str(found)


def test_headways_before_and_after_and_an_error_of_one_phase(report):
    railroad = Railroad()
    railroad.design = plain_line()
    job = with_phases(with_service(railroad).design, "1", "2")
    job = edited(edited(job, "1", change("C", track="gone")), "2", change("C", track="MT1"))
    job = edited(job, "2", move("D", 39_000))
    found = report(job)
    before, after = (
        next(iter(analyze(at_phase(job, name)).derived(headways_of).services.values())).rows[0]
        for name in ("existing", "2")
    )
    assert after.practical_min > before.practical_min
    minutes = (f"{row.practical_min:.2f}" for row in (before, after))
    assert ("A", "1.70", *minutes) in [row[:4] for row in found["Headways"]]
    errors = found["Open findings"][: found["Open findings"].index("Warnings")]
    assert {row[-1] for row in errors if isinstance(row, tuple)} == {"Phase", "1"}


def test_with_no_phases_all_is_proposed_and_all_that_is_unconfirmed_is_said(report):
    design = replace(small_line(), sheet_set=SheetSet(start=1_900_000, end=2_800_000))
    found = report(design)
    plant = found["Existing and proposed plant"]
    assert {("Plant", "Proposed"), ("Signals, automatic", "1")} <= set(plant)
    doubts = str(found["Unconfirmed figures"]).lower()
    notes = (note.rpartition(": ")[2].lower() for note in unconfirmed_in(design.standard))
    assert all(note in doubts for note in notes)
    assert "The freight train (illustrative)" in found["Braking assumptions"]
    assert ("Status", "PRELIMINARY: not approved.") in found[""]
    assert "The design has no track." in report(Railroad().design)["Limits"]


def test_users_text_stays_text(report, tmp_path):
    text = '</w:t><w:fldSimple w:instr="DDE x"/> & {0} =1+1 Peña'
    design = replace(plain_line(), line=Line(railroad=text, designer="a\x00\x0b\ufffe" * 100))
    found = report(describe_phase(with_phases(design, "1"), "1", description=text))
    assert ("Railroad", text) in found[""] and ("1", text) in found["Phases"]
    with zipfile.ZipFile(tmp_path / "basis.docx") as archive:
        parts = (archive.read(f"word/{name}.xml") for name in ("document", "header1"))
        assert not any(b"<w:fldSimple" in part for part in parts)


def test_it_replaces_no_design_and_keeps_what_the_engineer_wrote(tmp_path, capsys):
    design, output = tmp_path / "d.wayside", tmp_path / "basis.docx"
    for path in (design, tmp_path / "d.docx"):
        save(Railroad().design, path)
        saved = path.read_bytes()
        assert "is a design" in wayside(capsys, "report", design, "-o", path, status=2)
        assert path.read_bytes() == saved
    assert ".docx" in wayside(capsys, "report", design, "-o", tmp_path / "a.pdf", status=2)
    wayside(capsys, "report", design, "-o", output)
    first, document = output.read_bytes(), docx.Document(str(output))
    document.add_paragraph("We need a crossover.")
    document.save(str(output))
    own = output.read_bytes()
    assert "is kept as" in wayside(capsys, "report", design, "-o", output)
    assert (output.read_bytes(), (tmp_path / "basis.docx.bak").read_bytes()) == (first, own)
    save(replace(Railroad().design, line=Line(job_no="7")), design)
    assert "kept" not in wayside(capsys, "report", design, "-o", output)


@pytest.mark.parametrize("design", [palm_job, lambda: load_example("junction")])
def test_no_text_overlaps_in_the_pictures(design):
    pictures = list(single_lines(ReportSubject(analyze(design()))))
    assert pictures and [f for each in pictures for f in find_overlaps(each.items, PAPER)] == []
    assert "{}" not in str([texts_of(each.items) for each in pictures])


def test_a_picture_has_its_fills_dashes_and_turned_text_in_place():
    red = Layer("RED", color=(255, 0, 0))
    dashed = line(Layer("DASHED", 1, dashes=(0.5, 0.5)), 0, 0, 2, 0)
    items = [
        dashed,
        Circle(red, (1, 1), 0.2, INK),
        Text(layers.TEXT, "I", (2, 1), 0.5, rotation=90),
    ]
    data, width, height = png_bytes(items)
    image = Image.open(io.BytesIO(data))

    def at(x, y):
        top = height - 0.03
        return image.getpixel(((x + 0.03) * image.width / width, (top - y) * image.height / height))

    black, white = (0, 0, 0), (255, 255, 255)
    assert [at(0.25, 0), at(0.75, 0), at(1.25, 0), at(1, 1)] == [black, white, black, (255, 0, 0)]
    assert [at(1.6, 1.1), at(1.9, 1.1), at(1.4, 1.1)] == [black, black, white]

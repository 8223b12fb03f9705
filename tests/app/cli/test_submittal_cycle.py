"""The Peninsula's drawings travel from designer to checker to field."""

import re
from pathlib import Path

import pypdfium2
from msgspec.structs import replace

from export.drawing.sheet import PAPER
from export.sets.build import all_possible_pages
from export.sets.sheet_kinds import KIND_NAMES
from model.design import drop
from model.design.titles import object_labeled
from model.materials import with_prices
from model.review.comments import add_comment, anchor_on
from model.storage.file import load, save
from model.units import from_feet
from tests.export.markup.marks import around, mark
from tests.export.overlaps import find_overlaps
from tests.export.sets.sets import drawn, wayside
from tests.model.review.lines import changed, moved

DESIGN = "peninsula.wayside"


def sheets_of(path):
    """Each page's words by its drawing number, as a second PDF library reads them."""
    document = pypdfium2.PdfDocument(Path(path).read_bytes())
    texts = (" ".join(page.get_textpage().get_text_range().split()) for page in document)
    return {re.findall(r"\d+ OF \d+ (\S+)", text)[-1]: text for text in texts}


def move_signal(label, by_ft):
    design = load(DESIGN)
    save(moved(design, object_labeled(design, label).id, by_ft), DESIGN)


def test_issue_comment_move_reissue_approve_and_edit_again(
    peninsula, capsys, tmp_path, monkeypatch
):
    def run(*arguments, status=0):
        return wayside(capsys, *arguments, status=status)

    monkeypatch.chdir(tmp_path)
    save(peninsula, DESIGN)
    stretch = ["--from-mp", "11", "--to-mp", "35"]
    run("issue", DESIGN, *stretch, "--stage", "95", "--date", "2027-01-04", "--pdf", "first.pdf")
    save(load(DESIGN), "issued.wayside")
    first = sheets_of("first.pdf")
    assert all("PRELIMINARY" in text for text in first.values())

    # The checker clouds signal 222-2 on its plan, in a PDF reader.
    index, plan = next(
        (n, k) for n, k in enumerate(first) if k[:2] == "SL" and " 222-2 MP" in first[k]
    )
    words = pypdfium2.PdfDocument("first.pdf")[index].get_textpage()
    at = words.get_text_range().index("222-2\r\nMP")
    cloud = {
        "Subtype": "/Square",
        "BE": {"S": "/C"},
        "Rect": around(*words.get_charbox(at + 2)[:2], 14),
    }
    mark(Path("first.pdf"), index, cloud | {"Contents": "Move it south"})
    assert "1 new comment" in run("comments", "import", DESIGN, "first.pdf")
    assert "signal 222-2, MP 22.24" in run("comments", "list", DESIGN)
    assert "Comment 1 by Zoë is open" in run("approve", DESIGN, "--checker", "QZ", status=1)

    # The move changes the chart at 204-2, nearly two miles back and on another plan.
    move_signal("222-2", 1_700)
    changes = run("compare", "issued.wayside", DESIGN)
    assert "moved    signal 222-2: 1,700 ft south" in changes
    assert "removed  signal 204-2: Advance Approach" in changes
    run("comments", "reply", DESIGN, "1", "Moved 1,700 ft", "--author", "EX")
    run("comments", "close", DESIGN, "1")

    outputs = ["--pdf", "second.pdf", "--transmittal", "letter.txt"]
    run("reissue", DESIGN, "--date", "2027-02-08", "--note", "As checked", *outputs)
    second, letter = sheets_of("second.pdf"), Path("letter.txt").read_text()
    assert "destroy the preliminary set dated 2027-01-04" in letter
    assert "this set dated 2027-02-08" in letter
    listed = set(re.findall(r"(\S+)\.dxf", letter))
    assert plan in listed
    assert len(listed) < len(second) / 4

    def inside_the_border(text):
        return text[: text.rindex("STAGE SCALE SHEET")]

    for number, text in second.items():
        assert all(each in text for each in ("2027-01-04", "2027-02-08", "AS CHECKED"))
        same = number in first and inside_the_border(text) == inside_the_border(first[number])
        assert same == (number not in listed), number

    run("approve", DESIGN, "--checker", "QZ")
    few = ["--stage", "final", "--sheets", "cover,plan", "--from-mp", "21", "--to-mp", "23"]
    run("export", DESIGN, *few, "--pdf", "final.pdf")
    final = sheets_of("final.pdf")
    assert "ISSUED FOR CONSTRUCTION" in final["CV-001"]
    assert all("2027-02-08 EX QZ" in text and "PRELIMINARY" not in text for text in final.values())

    move_signal("222-2", 1)
    assert "is void" in run("export", DESIGN, *few, "--pdf", "void.pdf")
    for text in sheets_of("void.pdf").values():
        assert "PRELIMINARY" in text
        assert "2027-02-08 EX QZ" not in text


def faults(pages):
    found = {page.number: find_overlaps(page.items, PAPER) for page in pages}
    return {number: each for number, each in found.items() if each}


def test_no_text_overlaps_on_any_sheet_of_any_stage(peninsula_analysis):
    pages = all_possible_pages(peninsula_analysis, peninsula_analysis.design.sheet_set)
    assert {"concept", "long-lead", "findings"} < {page.kind for page in pages}
    assert faults(pages) == {}


def test_nor_on_a_marked_up_set_with_comments(peninsula):
    def labeled(label):
        return object_labeled(peninsula, label)

    design = drop(peninsula, [labeled("300-1").id, labeled("turnout 3 Ralston").id])
    design = moved(moved(design, labeled("222-2").id, 1_700), labeled("2S Geneva").id, -40)
    design = changed(design, labeled("turnout 1 Geneva").id, size=14)
    design = changed(design, labeled("control point Army").id, name="César Chávez y Peña Junction")
    design = with_prices(design, {"Power switch machine": 999_999_999})
    design = replace(design, line=replace(design.line, date="2027-02-08"))
    for item in (*design.signals[::12], *design.turnouts[::6]):
        text = "Confirm this against the survey of the Río Guadalupe bridge."
        design = add_comment(design, anchor_on(design, item), "Zoë Müller", text, cloud=True)
    end = labeled("300-1").position + from_feet(2000)  # past the last change
    assert faults(drawn(design, since=peninsula, kinds=KIND_NAMES, end=end).pages) == {}

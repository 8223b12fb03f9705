"""Marks are put where a second PDF library finds the words, not where our records say."""

import shutil
import subprocess

import pypdfium2
import pytest
from msgspec.structs import replace
from pypdf import PdfWriter, Transformation

from export.markup.comment_marks import comment_places
from export.markup.read_back import read_comments
from export.writers.pdf import pdf_bytes
from model.design import drop
from model.errors import InputError
from model.review.comments import anchor_text, change_comment
from model.units import to_feet
from tests.export.markup.marks import around, mark
from tests.export.sets.sets import drawn, small_line
from tests.model.review.lines import moved, numbered

KINDS = ("cover", "plan", "aspects", "lamp-out")


@pytest.fixture(scope="module")
def pages():
    return drawn(small_line(), kinds=KINDS).pages


@pytest.fixture
def pdf(tmp_path, pages):
    path = tmp_path / "check.pdf"
    path.write_bytes(pdf_bytes(pages))
    return path


def find(path, pages, kind, text):
    """The page's index and the middle of the first place where a sheet of that kind says this."""
    document = pypdfium2.PdfDocument(path.read_bytes())
    for index in (n for n, page in enumerate(pages) if page.kind == kind):
        words = document[index].get_textpage()
        if found := words.search(text, match_case=True, match_whole_word=True).get_next():
            boxes = [words.get_charbox(found[0] + n) for n in (0, found[1] - 1)]
            return index, *(sum(b[k] + b[k + 2] for b in boxes) / 4 for k in (0, 1))
    raise AssertionError(text)


def read(path, pages=(), design=None):
    return read_comments(design or small_line(), path, lambda: pages)


def about(result):
    return [anchor_text(result.design, each.anchor) for each in result.design.review.comments]


SHAPES = {
    "note": lambda x, y: {"Subtype": "/Text", "Rect": around(x, y)},
    "text box": lambda x, y: {"Subtype": "/FreeText", "Rect": around(x, y, 30)},
    "callout": lambda x, y: {
        "Subtype": "/FreeText",
        "Rect": [x, y, x + 300, y + 90],
        "CL": [x, y, x + 200, y + 60],
    },
    "rectangle": lambda x, y: {"Subtype": "/Square", "Rect": around(x, y, 20)},
    "cloud": lambda x, y: {
        "Subtype": "/Polygon",
        "BE": {"S": "/C"},
        "Rect": around(x, y, 25),
        "Vertices": [x - 18, y - 18, x + 18, y - 18, x, y + 18],
    },
    "ink": lambda x, y: {
        "Subtype": "/Ink",
        "Rect": around(x, y, 25),
        "InkList": [around(x, y, 18)],
    },
}


@pytest.mark.parametrize("shape", SHAPES)
def test_each_kind_of_mark_lands_on_its_signal(pdf, pages, shape):
    index, x, y = find(pdf, pages, "plan", "MP 5.11")
    mark(pdf, index, SHAPES[shape](x, y))
    result = read(pdf)
    (comment,) = result.design.review.comments
    assert about(result) == ["signal 60, MP 5.11"]
    assert (comment.author, comment.date, comment.text) == ("Zoë", "2026-02-02", "Check")
    assert comment.cloud == (shape in ("rectangle", "cloud", "ink"))


def test_a_rectangle_on_open_ground_gives_its_stretch_of_the_line(pdf, pages):
    (index, left, y), (_, right, _) = (find(pdf, pages, "plan", s) for s in ("10+00", "30+00"))
    mark(pdf, index, {"Subtype": "/Square", "Rect": [right, y - 300, left, y - 200]})
    span = read(pdf).design.review.comments[0].anchor.span
    assert [to_feet(at) for at in span] == pytest.approx([1_000, 3_000], abs=10)


def mark_chart_line(pdf, pages):
    index, x, y = find(pdf, pages, "aspects", "R/FG/R")
    mark(pdf, index, SHAPES["note"](x, y))


LINE = ["signal 2E Oak, Limited Clear over 1R, MP 3.79"]


def rewrite(path, change):
    writer = PdfWriter(clone_from=path)
    for page in writer.pages:
        change(page)
    writer.write(path)


def strip(page):
    del page["/PieceInfo"]


def turn(page):
    page.rotate(90).transfer_rotation_to_content()


def shrink(page):
    page.add_transformation(Transformation().scale(0.6).translate(40, 25))


@pytest.mark.parametrize(
    "changes",
    [(), (lambda page: page.rotate(270),), (turn,), (shrink,), (strip,), (strip, turn, shrink)],
)
def test_a_chart_line_is_found_however_the_page_was_rewritten(pdf, pages, changes):
    for change in changes:
        rewrite(pdf, change)
    mark_chart_line(pdf, pages)
    result = read(pdf, pages if strip in changes else ())
    assert (about(result), result.warnings) == (LINE, [])


def test_large_paper_and_pages_taken_out_of_the_set(tmp_path):
    pages, path = drawn(small_line(), kinds=KINDS, paper="22x34").pages, tmp_path / "part.pdf"
    path.write_bytes(pdf_bytes(pages))
    mark_chart_line(path, pages)
    document = pypdfium2.PdfDocument(path.read_bytes())
    document.del_page(0)
    document.save(path)
    assert about(read(path)) == LINE


@pytest.mark.skipif(not shutil.which("gs"), reason="needs Ghostscript")
def test_a_file_distilled_again_is_recognized_by_its_words(pdf, pages):
    # It runs the texts of a line together, as in a ruler or a table.
    for kind, text in (("plan", "MP 5.11"), ("aspects", "R/FG/R"), ("lamp-out", "1 (G)")):
        index, x, y = find(pdf, pages, kind, text)
        mark(pdf, index, SHAPES["note"](x, y))
    again = pdf.with_name("again.pdf")
    subprocess.run(
        ["gs", "-q", "-sDEVICE=pdfwrite", "-dPrinted=false", "-o", again, pdf], check=True
    )
    assert about(read(again, pages)) == about(read(pdf))
    assert about(read(pdf))[:2] == ["signal 60, MP 5.11", *LINE]


def test_a_lamp_out_row(pdf, pages):
    index, x, y = find(pdf, pages, "lamp-out", "1 (G)")
    mark(pdf, index, SHAPES["note"](x, y))
    assert about(read(pdf))[0].startswith("signal 12, G")
    assert "with unit 1 out" in about(read(pdf))[0]


@pytest.mark.parametrize(
    ("design", "expected"),
    [
        (moved(small_line(), "60", 528), "signal 60, MP 5.21"),
        (numbered(small_line()), "signal 60, MP 5.11"),
        (drop(small_line(), ["60"]), "signal 60 (removed), MP 5.11"),
    ],
)
def test_the_design_may_have_moved_on(pdf, pages, design, expected):
    index, x, y = find(pdf, pages, "plan", "MP 5.11")
    mark(pdf, index, SHAPES["note"](x, y))
    assert about(read(pdf, design=design)) == [expected]


def test_reading_twice_adds_only_what_is_new(pdf):
    note, ink = SHAPES["note"](600, 700), SHAPES["ink"](300, 700) | {"Contents": ""}
    mark(
        pdf,
        0,
        note,
        {"Subtype": "/Popup", "Rect": around(0, 0)},
        note | {"T": "AB", "Contents": "Done"},
    )
    mark(pdf, 0, ink)
    first = read(pdf)
    assert first.summary == "2 new comments, 1 new reply."
    answered, wordless = first.design.review.comments
    assert (answered.status, answered.replies[0].author) == ("answered", "AB")
    assert (wordless.text, wordless.anchor.label) == ("(ink with no text)", "sheet CV-001")
    mark(pdf, 0, SHAPES["note"](900, 700))
    assert read(pdf, design=first.design).summary == "1 new comment, 0 new replies; 2 read before."


def test_comments_on_a_page_that_is_not_recognized_are_kept_and_can_be_placed_later(pdf, pages):
    mark_chart_line(pdf, pages)
    rewrite(pdf, strip)
    result = read(pdf)
    assert about(result)[0].endswith("of check.pdf")
    assert "not a sheet that can be recognized" in result.warnings[0]
    assert about(read(pdf, pages, result.design)) == LINE


def test_odd_annotations_do_no_harm(pdf):
    rich = "<body><p>a &lt; b</p><p>c\x00</p></body>"
    mark(
        pdf, 0, {"Subtype": "/Ink", "Rect": ["x"], "InkList": 3, "T": 5, "Contents": "", "RC": rich}
    )
    (comment,) = read(pdf).design.review.comments
    assert (comment.author, comment.text) == ("PDF reader", "a < b\nc")


@pytest.mark.parametrize("cut", [0, 4, 2_000])
def test_a_damaged_file_is_refused_by_name(pdf, cut):
    pdf.write_bytes(pdf.read_bytes()[:cut])
    with pytest.raises(InputError, match=r"check\.pdf"):
        read(pdf)


def test_a_mark_on_a_locking_row_stays_on_that_route_in_another_import(tmp_path):
    pages, pdf = drawn(small_line(), kinds=("locking",)).pages, tmp_path / "locking.pdf"
    pdf.write_bytes(pdf_bytes(pages))
    index, x, y = find(pdf, pages, "locking", "MT2 via 1")
    mark(pdf, index, {"Subtype": "/Circle", "Rect": around(x, y, 5)})
    result = read(pdf, design=numbered(small_line()))
    assert about(result) == ["signal 2E Oak, locking: route MT2 via 1, MP 3.79"]
    drawing_set = drawn(result.design, kinds=("plan", "locking"))
    ((_, sheet, box),) = comment_places(drawing_set.sheets, result.design)
    assert sheet.kind == "locking"
    assert box.bottom < y / 72 < box.top < box.bottom + 0.3


def test_a_record_with_fields_that_this_version_lacks_is_still_read(pdf, pages):
    def add_a_field(page):
        stream = page["/PieceInfo"]["/Wayside"]["/Private"]
        stream.set_data(stream.get_data().replace(b'"subject":', b'"reading":[],"subject":'))

    rewrite(pdf, add_a_field)
    mark_chart_line(pdf, pages)
    assert about(read(pdf)) == LINE


@pytest.mark.parametrize(
    ("reply", "replies", "status"),
    [
        ({"Contents": "Still too close"}, ["Still too close"], "answered"),
        ({"Contents": "", "State": "Rejected", "StateModel": "Review"}, ["Rejected"], "answered"),
        ({"Contents": "", "State": "Accepted", "StateModel": "Review"}, ["Accepted"], "closed"),
        (
            {"Contents": "Marked set by Zoë", "State": "Marked", "StateModel": "Marked"},
            [],
            "closed",
        ),
    ],
)
def test_an_objection_to_a_closed_comment_opens_it_again(pdf, reply, replies, status):
    unmarked, note = pdf.read_bytes(), SHAPES["note"](400, 400)
    mark(pdf, 1, note)
    closed = change_comment(read(pdf).design, 1, status="closed")
    pdf.write_bytes(unmarked)
    mark(pdf, 1, note, note | reply)
    result = read(pdf, design=closed)
    (comment,) = result.design.review.comments
    assert ([each.text for each in comment.replies], comment.status) == (replies, status)
    assert bool(result.warnings) == (status != "closed")


def test_a_mark_on_a_diverging_line_follows_its_turnout_or_says_that_it_is_gone(pdf, pages):
    mark_chart_line(pdf, pages)
    (turnout,) = small_line().turnouts
    imported_again = replace(small_line(), turnouts=(replace(turnout, id="turnout-7"),))
    assert about(read(pdf, design=imported_again)) == LINE
    assert about(read(pdf, design=drop(small_line(), [turnout.id]))) == [
        "signal 2E Oak, Limited Clear over turnout 1 Oak (removed), MP 3.79"
    ]
    later = drop(read(pdf).design, [turnout.id])
    assert anchor_text(later, later.review.comments[0].anchor) == (
        "signal 2E Oak, Limited Clear over 1R (removed), MP 3.79"
    )

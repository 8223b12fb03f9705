"""Every annotation becomes a comment or a reply, or is counted as something else."""

import pytest
from msgspec.structs import replace
from pypdf import PdfWriter
from pypdf.generic import NullObject

from export.sets.approval import obstacles_to_approval
from export.writers.pdf import pdf_bytes
from model.analyze import analyze
from model.errors import InputError
from model.review.comments import change_comment
from model.review.entries import with_review
from tests.export.markup.marks import around, mark
from tests.export.markup.test_read_back import about, find, read
from tests.export.sets.sets import drawn, small_line

NOTE = {"Subtype": "/Text", "Rect": around(400, 400)}
REJECTED = NOTE | {"State": "Rejected", "StateModel": "Review", "Contents": "Rejected set by Zoë"}


@pytest.fixture(scope="module")
def pages():
    return drawn(small_line(), kinds=("plan",)).pages


@pytest.fixture
def marked(tmp_path, pages):
    """Makes a fresh copy of the set, or of a blank page, with these threads on its first page."""

    def marked(*threads, ours=True):
        path = tmp_path / "check.pdf"
        path.write_bytes(pdf_bytes(pages))
        if not ours:
            (writer := PdfWriter()).add_blank_page(1000, 800)
            writer.write(path)
        for thread in threads:
            mark(path, 0, *thread)
        return path

    return marked


def as_format_1(design):
    """It stored only a digest of a comment's words, and nothing for a reply."""
    comments = (
        replace(c, source=c.source[:20], replies=tuple(replace(r, source="") for r in c.replies))
        for c in design.review.comments
    )
    return with_review(design, comments=tuple(comments))


def cloud(x):
    return [{"Subtype": "/Square", "BE": {"S": "/C"}, "Rect": around(x, 400, 40)}]


@pytest.mark.parametrize("stored", [lambda design: design, as_format_1])
@pytest.mark.parametrize("time", ["D:20260320090000", "D:20260202170000", "D:20260202"])
def test_a_second_rejection_opens_the_comment_again(marked, time, stored):
    closed = stored(change_comment(read(marked([NOTE, REJECTED])).design, 1, status="closed"))
    assert read(marked([NOTE, REJECTED]), design=closed).design == closed
    path = marked([NOTE, REJECTED, REJECTED | {"M": time}])
    result = read(path, design=closed)
    assert result.summary == "0 new comments, 1 new reply; 1 read before."
    assert "Comment 1 by Zoë is answered" in obstacles_to_approval(analyze(result.design))[-1]
    assert read(path, design=result.design).design == result.design


@pytest.mark.parametrize("other", [{"M": "D:20260202170000"}, {"T": "Second checker"}])
def test_so_does_one_that_takes_the_place_of_the_first(marked, other):
    closed = change_comment(read(marked([NOTE, REJECTED])).design, 1, status="closed")
    (comment,) = read(marked([NOTE, REJECTED | other]), design=closed).design.review.comments
    assert (comment.status, len(comment.replies)) == ("answered", 2)


@pytest.mark.parametrize("ours", [True, False])
def test_marks_that_look_alike_are_not_merged(marked, ours):
    path = marked(cloud(200), cloud(500), cloud(500), ours=ours)
    first = read(path)
    assert first.summary == "3 new comments, 0 new replies."
    for design in (first.design, as_format_1(first.design)):
        assert read(path, design=design).summary == "0 new comments, 0 new replies; 3 read before."
    later = read(marked(cloud(800), cloud(200), ours=ours), design=first.design)
    assert later.summary == "1 new comment, 0 new replies; 1 read before."


@pytest.mark.parametrize("kind", ["/Line", "/PolyLine"])
def test_a_text_box_lands_where_its_grouped_arrow_points(marked, pages, kind):
    _, x, y = find(marked(), pages, "plan", "MP 1.23")
    box = {"Subtype": "/FreeText", "Rect": around(x + 300, y + 150)}
    arrow = {"Subtype": kind, "RT": "/Group", "LE": ["/None", "/OpenArrow"], "Contents": ""}
    arrow["Rect"] = [x, y, x + 300, y + 150]
    arrow["L" if kind == "/Line" else "Vertices"] = [x + 300, y + 150, x, y]
    assert about(read(marked([box, arrow]))) == ["signal 12, MP 1.23"]


@pytest.mark.parametrize(
    ("fields", "text"),
    [
        ({"Subj": "Revise and Resubmit", "Name": "/#xKq9"}, "Revise and Resubmit"),
        ({"Subj": "Stamp", "Name": "/SBNotApproved"}, "Not Approved"),
        ({"Name": "/NotApproved", "Contents": "See note"}, "Not Approved\nSee note"),
        ({"Name": "/xKq9ZZ"}, "(stamp with no text)"),
    ],
)
def test_a_stamp_says_what_it_shows(marked, fields, text):
    path = marked([NOTE | {"Subtype": "/Stamp", "Contents": ""} | fields])
    assert [comment.text for comment in read(path).design.review.comments] == [text]


def test_the_account_names_every_annotation(marked):
    thread = [
        NOTE,
        {"Subtype": "/Popup", "Contents": ""},
        NOTE | {"Subtype": "/Ink", "Contents": ""},
        NOTE | {"State": "Marked"},
        NOTE | {"RT": "/Group", "Contents": "And this"},
    ]
    writer = PdfWriter(clone_from=(path := marked(thread, ours=False)))
    writer.pages[0]["/Annots"].append(NullObject())
    writer.write(path)
    result = read(path)
    assert result.account == (
        "The file has 6 annotations: 1 pop-up window, 1 damaged annotation, 1 comment, 1 reply, "
        "1 private check mark, 1 grouped mark."
    )
    (comment,) = result.design.review.comments
    assert (comment.text, comment.replies[0].text) == ("Check\nAnd this", "(ink with no text)")
    assert "1 damaged annotation could not be read" in result.warnings[0]


@pytest.mark.parametrize("algorithm", ["AES-128", "AES-256"])
def test_a_secured_file_is_read_unless_it_needs_a_password(marked, algorithm):
    def secured(password):
        writer = PdfWriter(clone_from=(path := marked([NOTE])))
        writer.encrypt(password, "owner", algorithm=algorithm)
        writer.write(path)
        return path

    result = read(secured(""))
    assert (result.summary, result.warnings) == ("1 new comment, 0 new replies.", [])
    with pytest.raises(InputError, match="has a password"):
        read(secured("secret"))

import io
from dataclasses import replace

import pypdf
import pypdfium2
import pytest

from export.drawing import layers, symbols
from export.drawing.geometry import line
from export.drawing.page import Page
from export.drawing.primitives import Arc, Block, Insert, Layer, Text
from export.drawing.sheet import Box, Sheet, SheetReference, SheetRegion
from export.writers.pdf import pdf_bytes
from export.writers.pdf_regions import StoredRegion, page_record
from tests.export.pages import FACTS, framed

LITERAL = r"Ångström (1) \P <b>&amp; Ω →"
RED = Layer("RED", 1, (255, 0, 0))


def pages(facts=FACTS):
    nested = Block("NESTED", (Insert(layers.SIGNAL, symbols.lamp("Y"), (0, 0)),))
    items = [
        Text(layers.TEXT, "SEE {}", (3, 9)),
        Text(layers.TEXT, LITERAL, (8, 9), 0.2, "right"),
        Insert(RED, symbols.DOT, (4, 4), scale=20),
        Insert(layers.SIGNAL, nested, (6, 4), scale=10),
        line(layers.TRACK, 2, 6, 3, 6),
        Arc(RED, (10, 5), 1, 0, 90),
    ]
    first = Sheet(
        kind="plan", key="a", title="First", items=items, references=[SheetReference(0, "c")]
    )
    first.regions.append(SheetRegion(Box(1, 2, 3, 4), "signal-1", (100, 900)))
    rest = [Sheet(kind="plan", key="b", title="Second"), Sheet(kind="legend", key="c", title="Key")]
    return framed([first, *rest], facts)


def read(data):
    return pypdf.PdfReader(io.BytesIO(data), strict=True)


def test_text_is_searchable_literal_and_where_it_was_put():
    text = pypdfium2.PdfDocument(pdf_bytes(pages()))[0].get_textpage()
    start, count = text.search(LITERAL).get_next()
    # The reader rounds each of the 28 widths down to a thousandth of an em.
    assert text.get_charbox(start + count - 1, loose=True)[2] == pytest.approx(8 * 72, abs=0.4)
    _, bottom, _, top = text.get_charbox(start + LITERAL.index("P"))
    assert (bottom, top) == pytest.approx((9 * 72, 9.2 * 72), abs=0.1)
    assert text.search("J-100").get_next()


def test_shapes_land_in_their_colors():
    image = pypdfium2.PdfDocument(pdf_bytes(pages()))[0].render(scale=100 / 72).to_pil()

    def at(x, y):
        return image.getpixel((round(x * 100), round((11 - y) * 100)))[:3]

    assert at(4.1, 4) == at(10.707, 5.707) == (255, 0, 0)
    assert at(6.3, 3.9) == symbols.LAMP_COLORS["Y"]
    assert at(2.5, 6) == (0, 0, 0)
    assert at(9.293, 5.707) == (255, 255, 255)


def test_it_is_vector_with_only_an_embedded_font():
    page = read(pdf_bytes(pages())).pages[0]
    assert not page.images
    fonts = [font.get_object() for font in page["/Resources"]["/Font"].values()]
    assert fonts and all("/FontFile2" in font["/FontDescriptor"] for font in fonts)


def test_bookmarks_and_links_lead_to_their_sheets():
    reader = read(pdf_bytes(pages()))
    heading, plans, legend = reader.outline
    assert [heading.title, *(mark.title for mark in plans)] == [
        "Plan",
        "SL-001  First",
        "SL-002  Second",
    ]
    assert reader.get_destination_page_number(legend) == 2
    (link,) = reader.pages[0]["/Annots"]
    assert link.get_object()["/Dest"][0] == reader.pages[2].indirect_reference


@pytest.mark.parametrize(("paper", "zoom"), [("11x17", 1), ("22x34", 2)])
def test_a_page_keeps_its_regions_when_it_is_taken_out_of_the_set(paper, zoom):
    writer, out = pypdf.PdfWriter(), io.BytesIO()
    writer.add_page(read(pdf_bytes(pages(replace(FACTS, paper=paper)))).pages[0])
    writer.add_blank_page()
    writer.write(out)
    ours, foreign = read(out.getvalue()).pages
    assert (ours.mediabox.width, ours.mediabox.height) == (1224 * zoom, 792 * zoom)
    record = page_record(ours)
    assert (record.key, record.zoom) == ("a", zoom)
    assert record.regions == (StoredRegion(Box(1, 2, 3, 4), "signal-1", (100, 900)),)
    assert page_record(foreign) is None


def test_a_letter_is_upright():
    letter = Page(key="l", kind="letter", number="", title="Transmittal", paper="letter")
    assert list(read(pdf_bytes([letter])).pages[0].mediabox) == [0, 0, 612, 792]


def test_progress_is_told_and_can_cancel():
    told = []
    pdf_bytes(pages(), progress=lambda done, total, _: told.append((done, total)))
    assert told == [(0, 3), (1, 3), (2, 3), (3, 3)]
    with pytest.raises(ZeroDivisionError):
        pdf_bytes(pages(), progress=lambda done, *_: 1 / (1 - done))

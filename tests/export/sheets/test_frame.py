from dataclasses import replace

import pytest

from export.drawing import layers
from export.drawing.geometry import bounds, encloses, texts_of
from export.drawing.primitives import Insert, Text
from export.drawing.sheet import PAPER, Sheet, SheetReference
from export.sheets.frame.framing import BORDER, JobNote, Revision
from model.units import from_feet
from tests.export.overlaps import find_overlaps
from tests.export.pages import FACTS, framed
from tests.export.sheets.plan.crowds import LONG


def sheet(key="a", **more):
    return Sheet(kind="plan", key=key, **{"title": "Signal layout", **more})


def cells(page, name):
    inserts = [i for i in page.items if isinstance(i, Insert) and i.block.name == name]
    return [{a.tag: a for a in insert.attributes} for insert in inserts]


def test_the_title_block_says_where_and_what_the_sheet_is():
    limits = (from_feet(5280), from_feet(13_200))
    _, page = framed([sheet(), sheet("b", limits=limits, feet_per_inch=500)])
    said = set(texts_of(page.items))
    assert {"CHEMIN DE FER DU QUÉBEC", "NORTH", "SIGNAL LAYOUT", "MP 1.00 TO MP 2.50"} <= said
    assert {"SL-002", "2 OF 2", "1\" = 500'", "65% SUBMITTAL", "PRELIMINARY"} <= said
    (cell,) = cells(page, "JBNOTE")
    assert {tag: field.text.text for tag, field in cell.items()} == {
        "JOB_NO": "J-100",
        "DESCRIPTION": "New crossover",
        "DATE": "2026-03-04",
        "DESIGNER": "AB",
        "CHECKER": "",
    }


def test_full_size_paper_halves_the_scale_and_approval_removes_the_stamp():
    (page,) = framed([sheet(feet_per_inch=500)], replace(FACTS, paper="22x34", preliminary=False))
    assert "1\" = 250'" in texts_of(page.items)
    assert "PRELIMINARY" not in texts_of(page.items)


def test_an_earlier_date_is_yellowed_out():
    (page,) = framed([sheet()], replace(FACTS, prior_notes=(JobNote(date="2026-01-02"),)))
    (prior,) = cells(page, "JBNOTE_PRIOR")
    (yellow,) = (item for item in page.items if item.layer is layers.YELLOWED)
    assert encloses(bounds(yellow), bounds(prior["DATE"].text))


def test_references_get_numbers_and_links_only_where_the_sheet_is_in_the_set():
    texts = [Text(layers.TEXT, "SEE {}", (5, y)) for y in (5, 6)]
    first = sheet(items=texts, references=[SheetReference(0, "b"), SheetReference(1, "gone")])
    page, _ = framed([first, sheet("b")])
    assert texts_of(page.items)[:2] == ["SEE SL-002", "SEE (NOT IN SET)"]
    assert [link.sheet_key for link in page.links] == ["b"]
    assert first.items[0].text == "SEE {}"


@pytest.mark.parametrize("issues", [0, 1, 4, 8, 12])
def test_nothing_overlaps_however_much_there_is_to_say(issues):
    note = JobNote(*[LONG] * 5)
    facts = replace(
        FACTS,
        railroad=LONG * 2,
        subdivision=LONG * 2,
        stage=LONG,
        job_note=note,
        prior_notes=(note,) * issues,
        revisions=(Revision(*[LONG] * 5),) * issues,
    )
    (page,) = framed([sheet(title=LONG * 3, limits=(0, 10**7), notes=[LONG * 2] * 6)], facts)
    assert find_overlaps(page.items, PAPER, lines=True) == []
    assert len(cells(page, "JBNOTE_PRIOR")) == (issues if issues <= 8 else 7)
    assert cells(page, "JBNOTE")[0]["DESCRIPTION"].whole == LONG


def test_notes_that_overflow_their_cell_are_still_printed():
    (page,) = framed([sheet(notes=[f"NOTE NUMBER {n}." for n in range(14)])])
    said = " ".join(texts_of(page.items))
    assert all(f"NOTE NUMBER {n}." in said for n in range(14))


def test_notes_take_the_room_under_an_earlier_jbnote_cell_before_they_leave_the_border():
    notes = [f"NOTE NUMBER {n}." for n in range(12)]
    (page,) = framed([sheet(notes=notes)], replace(FACTS, prior_notes=(JobNote(date="2026"),)))
    assert set(notes) <= set(texts_of(page.items))
    assert find_overlaps(page.items, BORDER, lines=True) == []

from itertools import groupby

import pytest

from export.drawing.sheet import PAPER
from export.sets.build import build_set
from export.sets.write import write_set
from export.writers.pdf import pdf_bytes
from model.analyze import analyze
from model.design import empty_design
from model.design.sheet_set import STAGES, SheetSet
from model.errors import InputError
from model.examples import example_names, load_example
from model.materials import with_prices
from model.review.waivers import waive
from model.storage.file import from_bytes, to_bytes
from model.units import from_feet
from tests.export.overlaps import find_overlaps
from tests.export.sets.sets import cells, drawn, of_kind, small_line, words
from tests.model.review.lines import changed, moved

FRONT = ["cover", "index", "legend", "indications"]
BODY = ["plan", "control-points", "aspects", "lamp-out", "braking", "locking", "materials"]


def kinds(drawing_set):
    return [kind for kind, _ in groupby(page.kind for page in drawing_set.pages)]


@pytest.mark.parametrize(
    ("stage", "expected", "printed"),
    [
        ("concept", ["concept"], "CONCEPT DESIGN"),
        ("35", [*FRONT, "plan", "aspects", "long-lead"], "35% DESIGN"),
        ("65", [*FRONT, *BODY], "65% DESIGN"),
        ("95", [*FRONT, *BODY, "tests", "findings", "waivers"], "95% DESIGN"),
        ("final", [*FRONT, *BODY, "tests", "findings", "waivers"], "FINAL DESIGN"),
    ],
)
def test_each_stage_has_its_sheets(stage, expected, printed):
    drawing_set = drawn(small_line(), stage=stage)
    assert kinds(drawing_set) == expected
    for number, page in enumerate(drawing_set.pages, 1):
        for text in (printed, "PRELIMINARY", f"{number} OF {len(drawing_set.pages)}", page.number):
            assert text in words(page)
        assert [cell["CHECKER"] for cell in cells(page, "JBNOTE")] == [""]
        assert "{}" not in words(page)


def test_the_index_links_every_sheet_in_order_however_long_it_is():
    drawing_set = drawn(small_line(), kinds=("index", "plan"), feet_per_inch=15)
    index = of_kind(drawing_set, "index")
    assert len(index) > 1
    links = [link.sheet_key for page in index for link in page.links]
    assert links == [page.key for page in drawing_set.pages]


def test_the_users_choices_shape_the_set():
    choices = {
        "kinds": ("plan",),
        "start": from_feet(10_000),
        "end": from_feet(30_000),
        "feet_per_inch": 1000,
        "breaks": (from_feet(18_480),),
        "number_prefix": "J7-",
        "paper": "22x34",
    }
    first, second = drawn(small_line(), **choices).pages
    assert (first.number, first.limits) == ("J7-SL-001", "MP 1.89 TO MP 3.50")
    assert (second.number, second.limits, second.paper) == (
        "J7-SL-002",
        "MP 3.50 TO MP 5.68",
        "22x34",
    )
    assert "1\" = 500'" in words(first)
    renumbered = drawn(small_line(), **choices, numbers={second.key: "S-200"})
    assert "S-200" in words(renumbered.pages[0])
    (only,) = drawn(small_line(), **choices, omitted=(first.key,)).pages
    assert only.number == "J7-SL-002"
    assert "NOT IN SET" in words(only)


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"kinds": ("plans",)}, "no kind of sheet 'plans'"),
        ({"kinds": ()}, "no sheets"),
        ({"start": from_feet(50_000)}, "no track from MP 9.47"),
        ({"feet_per_inch": 0}, "scale of 0 ft"),
        ({"feet_per_inch": float("nan")}, "scale of nan ft"),
        ({"numbers": {"cover": "ix-001"}}, "Two sheets have the drawing number"),
        ({"number_prefix": "W" * 20}, "cannot be a drawing number"),
    ],
)
def test_choices_that_cannot_be_used_are_refused(choices, message):
    with pytest.raises(InputError, match=message):
        drawn(small_line(), **choices)


def test_an_estimate_comes_only_from_the_users_prices():
    design = with_prices(small_line(), {"Power switch machine": 40_000})
    estimate = words(*of_kind(drawn(design), "estimate"))
    assert "TOTAL OF THE PRICED ITEMS $80,000.00" in estimate
    assert estimate.count("$") == 3


def test_the_long_lead_list_is_a_part_of_the_materials():
    listed = words(*of_kind(drawn(small_line(), stage="35"), "long-lead"))
    assert "Power switch machine 2 each" in listed
    assert "Number plate" not in listed


def test_findings_show_their_waivers_until_these_lapse():
    design = moved(small_line(), "24", 3_000)
    finding = next(
        f for f in analyze(design).findings if f.rule == "block-length" and "24" in f.subject
    )
    design = waive(design, finding, "Fixed by the overpass", "AB", "2026-02-01")
    sheets = {"kinds": ("findings", "waivers")}
    findings, waivers = map(words, drawn(design, **sheets).pages)
    assert "WAIVED, NO. 1" in findings
    assert "Fixed by the overpass AB 2026-02-01 IN FORCE" in waivers
    findings, waivers = map(words, drawn(moved(design, "24", 10), **sheets).pages)
    assert "WAIVED" not in findings
    assert "2026-02-01 LAPSED" in waivers


@pytest.mark.parametrize("stage", STAGES)
def test_empty_and_wrong_designs_are_drawn(stage):
    wrong = changed(changed(small_line(), "12", track="gone"), "24", position=-(10**8))
    for design in (empty_design(wrong.standard), wrong):
        pages = drawn(design, since=small_line(), stage=stage).pages
        assert pdf_bytes(pages).startswith(b"%PDF")


@pytest.mark.parametrize("name", [name for name in example_names() if name != "peninsula"])
def test_the_small_examples_have_no_overlapping_text(name):
    for page in drawn(load_example(name), stage="final").pages:
        assert find_overlaps(page.items, PAPER) == [], page.number


def test_the_same_design_gives_the_same_bytes_after_saving():
    saved = from_bytes(to_bytes(small_line()), "copy")
    assert pdf_bytes(drawn(small_line()).pages) == pdf_bytes(drawn(saved).pages)


def test_cancelling_at_any_step_leaves_the_old_files(tmp_path):
    class Cancelled(BaseException):
        pass

    pdf, steps = tmp_path / "set.pdf", []
    pdf.write_bytes(b"old")
    drawing_set = build_set(analyze(small_line()), SheetSet(kinds=("cover", "index")))
    write_set(
        drawing_set,
        pdf=tmp_path / "a/a.pdf",
        dxf=tmp_path / "a",
        progress=lambda *s: steps.append(s),
    )
    assert len(steps) == 6
    for last in steps:

        def progress(*step, last=last):
            if step == last:
                raise Cancelled

        with pytest.raises(Cancelled):
            write_set(drawing_set, pdf=pdf, dxf=tmp_path / "dxf", progress=progress)
    assert pdf.read_bytes() == b"old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a", "set.pdf"]

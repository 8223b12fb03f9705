import dataclasses

import pytest
from msgspec.structs import replace

from export.drawing import layers
from export.drawing.geometry import texts_of
from export.drawing.page import LETTER
from export.drawing.sheet import Sheet
from export.sets.approval import approve, withdraw_approval
from export.sets.drawing_numbers import numbers_for
from export.sets.issuing import issue_set, transmittal_for
from export.sets.sheet_kinds import SheetKind
from export.sets.transmittal import letter_pages
from export.sets.write import set_warnings
from model.analyze import analyze
from model.design import House, drop, put
from model.design.review import Issue, IssuedSheet
from model.design.sheet_set import SheetSet
from model.errors import InputError
from model.units import from_feet
from tests.export.overlaps import find_overlaps
from tests.export.sets.sets import cells, drawn, small_line, words
from tests.model.review.lines import changed, moved, numbered, with_errors_waived

PLANS = SheetSet(kinds=("plan",))


def issue(design, date, choices=PLANS, **more):
    return issue_set(analyze(design), choices, date, **more)


def files(sheets):
    return [sheet.file for sheet in sheets]


@pytest.fixture(scope="module")
def first():
    return issue(small_line(), "2026-01-05", note="For check")


def test_a_first_issue_is_all_new_files(first):
    letter = first.transmittal
    assert files(letter.new) == [f"{page.number}.dxf" for page in first.drawing_set.pages]
    assert "destroy" not in letter.text()
    assert cells(first.drawing_set.pages[0], "JBNOTE_PRIOR") == []


def test_a_reissue_with_no_change_lists_no_sheet_but_the_cover():
    whole = SheetSet(stage="95")
    letter = issue(issue(small_line(), "1", whole).design, "2", whole).transmittal
    assert (letter.new, files(letter.modified), letter.deleted) == ((), ["CV-001.dxf"], ())


def test_a_reissue_yellows_out_the_old_date_and_keeps_the_old_cell(first):
    design = replace(first.design, line=replace(first.design.line, job_no="J8", designer="CD"))
    second = issue(design, "2026-03-01", note="As checked")
    for page in second.drawing_set.pages:
        (now,), (was,) = cells(page, "JBNOTE"), cells(page, "JBNOTE_PRIOR")
        assert (now["DATE"], now["JOB_NO"], now["DESIGNER"]) == ("2026-03-01", "J8", "CD")
        assert (was["DATE"], was["JOB_NO"], was["DESIGNER"]) == ("2026-01-05", "J7", "AB")
        assert sum(item.layer == layers.YELLOWED for item in page.items) == 1
        assert "0 2026-01-05 FOR CHECK AB 1 2026-03-01 AS CHECKED CD" in words(page)
    assert (
        "destroy the preliminary set dated 2026-01-05, and work only from this set dated 2026-03-01"
    ) in second.transmittal.text()


def test_only_the_sheet_with_the_change_is_listed(first):
    house = House(id="h", name="Far", position=from_feet(38_000), offset_ft=40)
    letter = issue(put(first.design, house), "2026-03-01").transmittal
    (sheet,) = letter.modified
    assert sheet.span[0] < house.position < sheet.span[1]
    assert letter.new == letter.deleted == ()


def test_sheets_beyond_a_shortened_line_are_deleted_and_the_rest_keep_their_numbers(first):
    was = first.transmittal.new
    letter = issue(first.design, "2026-03-01", replace(PLANS, start=was[1].span[0])).transmittal
    assert (files(letter.deleted), letter.new) == (["SL-001.dxf"], ())
    assert files(letter.modified) == ["SL-002.dxf"]  # its match line has no sheet to name


def test_a_break_gives_way_to_a_control_point_built_across_it(first):
    at = first.transmittal.new[0].span[1]
    design = changed(first.design, "Oak", start=at - from_feet(900), end=at + from_feet(900))
    assert at not in [sheet.limits[1] for sheet in issue(design, "2").drawing_set.sheets]


def test_breaks_are_kept_until_the_user_chooses_others():
    def ends(issued):
        return [sheet.limits[1] for sheet in issued.drawing_set.sheets]

    chosen = issue(small_line(), "1", replace(PLANS, breaks=(from_feet(3_000),)))
    assert from_feet(3_000) in ends(chosen)
    assert from_feet(3_000) not in ends(issue(chosen.design, "2"))
    # Drawn afresh, a line that starts 500 ft sooner would break 500 ft sooner all along.
    first = issue(changed(changed(small_line(), "MT1", start=50_000), "MT2", start=50_000), "1")
    longer = changed(first.design, "MT1", start=0)
    assert set(ends(first)) <= set(ends(issue(longer, "2")))


def test_an_approval_withdrawn_leaves_no_initials_on_the_sheets():
    design = issue(with_errors_waived(small_line()), "1").design
    approved = approve(analyze(design), "QZ")
    assert approved.review.issues[0].checker == "QZ"
    assert withdraw_approval(approved) == design


def test_approval_comes_before_the_new_date_as_the_criteria_have_it(first):
    approved = approve(analyze(with_errors_waived(first.design)), "CK")
    final = issue(approved, "2026-03-01", replace(PLANS, stage="final"))
    assert cells(final.drawing_set.pages[0], "JBNOTE")[0]["CHECKER"] == "CK"
    assert "PRELIMINARY" not in words(*final.drawing_set.pages)
    later = issue(moved(final.design, "72", 10), "2026-04-01")
    assert cells(later.drawing_set.pages[0], "JBNOTE_PRIOR")[0]["CHECKER"] == "CK"
    assert "destroy the earlier set dated 2026-03-01," in later.transmittal.text()
    assert "This set is PRELIMINARY" in later.transmittal.text()


@pytest.mark.parametrize(("date", "revision"), [("2026-01-05", ""), (" ", ""), ("2", "0")])
def test_a_reissue_needs_a_new_date_and_revision(first, date, revision):
    with pytest.raises(InputError):
        issue(first.design, date, revision=revision)


def test_a_changed_design_says_so_and_is_not_transmitted_under_the_old_date(first):
    drawing_set = drawn(moved(first.design, "72", 10), kinds=("plan",))
    assert "EDITED; NOT ISSUED" in words(drawing_set.pages[0])
    with pytest.raises(InputError, match="Reissue it"):
        transmittal_for(drawing_set)


def test_an_earlier_design_stands_in_for_an_issue_that_was_not_recorded():
    old, new = numbered(small_line()), changed(small_line(), "72", name="73")
    new = replace(new, line=replace(new.line, date="2026-03-01"))
    drawing_set = drawn(new, since=old, kinds=("plan",))
    assert cells(drawing_set.pages[0], "JBNOTE_PRIOR")[0]["DATE"] == "2026-01-05"
    letter = transmittal_for(drawing_set)
    assert files(letter.new) == ["CH-001.dxf"]
    assert 0 < len(letter.modified) < 4
    assert "SL-001.dxf" not in files(letter.modified)


def test_a_long_letter_runs_over_pages_with_nothing_lost(first):
    sheets = tuple(replace(first.transmittal.new[0], file=f"é{n}.dxf") for n in range(90))
    pages = letter_pages(dataclasses.replace(first.transmittal, new=sheets))
    texts = [text for page in pages for text in texts_of(page.items)]
    assert [text for text in texts if text.endswith(".dxf")] == files(sheets)
    assert {"NEW FILES", "MODIFIED FILES", "DELETED FILES"} < set(texts)
    assert [find_overlaps(page.items, LETTER, lines=True) for page in pages] == [[]] * len(pages)


def numbers(issued, now, prefix=""):
    """Each issue is a dict of keys and numbers; a key is a sheet's first and last mile."""

    def span(key):
        return int(key[0]), int(key[1])

    def record(sheets):
        return tuple(
            IssuedSheet(key=k, kind="plan", number=n, file="", title="", span=span(k), digest="")
            for k, n in sheets.items()
        )

    issues = [
        Issue(revision="", stage="65", date="", design_digest="", sheets=record(each))
        for each in issued
    ]
    sheets = [Sheet(kind="plan", key=key, title="", limits=span(key)) for key in now]
    kind = SheetKind("plan", "SL", (), "")
    return list(numbers_for(kind, sheets, SheetSet(number_prefix=prefix), issues).values())


def test_a_sheet_put_between_two_others_takes_a_letter():
    issued = [{"13": "SL-001", "57": "SL-002"}]
    expected = ["SL-000A", "SL-001", "SL-001A", "SL-001B", "SL-002", "SL-003"]
    assert numbers(issued, ["01", "13", "34", "45", "57", "79"]) == expected


def test_a_sheet_of_much_the_same_ground_takes_over_the_number():
    assert numbers([{"04": "SL-001", "48": "SL-002"}], ["05", "58"], "J-") == [
        "J-SL-001",
        "J-SL-002",
    ]


def test_a_part_of_the_line_keeps_its_numbers_in_order():
    issued = [{"04": "SL-001", "48": "SL-002"}]
    assert numbers(issued, ["02", "23"]) == ["SL-001", "SL-001A"]


def test_the_number_of_a_deleted_sheet_goes_to_no_other():
    issued = [{"01": "SL-001", "12": "SL-002"}, {"01": "SL-001"}]
    assert numbers(issued, ["01", "89"]) == ["SL-001", "SL-003"]


def test_the_users_number_stays_on_an_issued_sheet_that_now_starts_elsewhere():
    charts = SheetSet(kinds=("aspects",))
    key = drawn(small_line(), kinds=charts.kinds).sheets[0].key
    charts = replace(charts, numbers={key: "S-100"})
    second = issue(drop(issue(small_line(), "1", charts).design, ["12"]), "2", charts)
    assert second.drawing_set.sheets[0].key != key
    assert "S-100.dxf" in files(second.transmittal.modified)
    assert second.transmittal.deleted == ()
    assert "S-100" not in " ".join(set_warnings(second.drawing_set, None, ()))
    assert issue(second.design, "3", charts).drawing_set.pages[0].number == "S-100"


def test_a_choice_that_no_longer_has_its_sheet_is_named_in_a_warning():
    key = drawn(small_line(), kinds=("aspects",)).sheets[0].key

    def said(design, kind):
        return " ".join(
            set_warnings(drawn(design, kinds=(kind,), numbers={key: "S-100"}), None, ())
        )

    assert "now break elsewhere: S-100." in said(drop(small_line(), ["12"]), "aspects")
    assert "S-100" not in said(small_line(), "aspects") + said(small_line(), "plan")


@pytest.mark.parametrize(("date", "warned"), [("2026-01-04", 1), ("2026-01-06", 0), ("Jan. 4", 0)])
def test_a_reissue_dated_before_the_last_issue_is_warned_of(first, date, warned):
    said = set_warnings(issue(first.design, date).drawing_set, None, ())
    assert said.count("Warning: revision 1 is dated before revision 0.") == warned

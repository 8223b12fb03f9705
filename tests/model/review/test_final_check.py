import dataclasses
import math

import pytest
from msgspec.structs import replace

from export.sets.approval import ApprovalRefused, approval_text, approve, checker_of, redated
from model.analyze import analyze
from model.design import Note, drop, put
from model.design.underlay import Tie, Underlay
from model.errors import InputError
from model.findings import Finding
from model.materials import with_prices
from model.review import comments
from model.review.entries import with_review
from model.review.waivers import waive, waiver_state, waiver_statuses, withdraw_waiver
from model.storage.file import from_bytes, to_bytes
from model.units import from_feet
from tests.model.review.lines import changed, line, moved, with_errors_waived

TIE = Tie(x=0, y=0, position=0)
SHORT = Finding(
    rule="braking",
    severity="error",
    subject="C",
    message="Short.",
    objects=("C",),
    figures=(("available_ft", 4500.0), ("required_ft", math.inf)),
)


def replace_finding(**fields):
    return dataclasses.replace(SHORT, **fields)


def saved(design):
    return from_bytes(to_bytes(design), "copy")


@pytest.fixture(scope="module")
def approved():
    return approve(analyze(with_errors_waived(line())), "CK")


def test_a_waiver_holds_through_saving_and_a_new_name():
    design = saved(waive(line(), SHORT, "Freight is barred", "AB"))
    assert waiver_state(design, replace_finding(subject="Z", message="Z.")).status == "waived"


@pytest.mark.parametrize(
    ("fields", "status"),
    [
        ({"figures": (("available_ft", 4499.99), ("required_ft", math.inf))}, "lapsed"),
        ({"severity": "warning"}, "lapsed"),
        ({"objects": ("D",)}, "open"),
        ({"topic": "freight"}, "open"),
        ({"rule": "sighting"}, "open"),
    ],
)
def test_a_waiver_covers_one_finding_with_one_set_of_figures(fields, status):
    design = waive(line(), SHORT, "Freight is barred", "AB")
    assert waiver_state(design, replace_finding(**fields)).status == status


def test_words_stand_for_figures_where_there_are_none():
    design = waive(line(), replace_finding(figures=()), "Known", "AB")
    assert waiver_state(design, replace_finding(figures=(), message="Worse.")).status == "lapsed"


def test_a_waiver_holds_whatever_the_order_of_its_objects():
    design = waive(line(), replace_finding(objects=("B", "C")), "Known", "AB")
    assert waiver_state(design, replace_finding(objects=("C", "B"))).status == "waived"


def test_waiving_again_replaces_the_lapsed_waiver():
    worse = replace_finding(figures=(("available_ft", 1.0),))
    design = waive(waive(line(), SHORT, "One", "AB"), worse, "Two", "AB")
    assert [waiver.reason for waiver in design.review.waivers] == ["Two"]
    assert [status for _, status in waiver_statuses(analyze(design))] == ["not needed"]


@pytest.mark.parametrize(("reason", "initials"), [(" ", "AB"), ("Why", ""), ("Why", "A\x00")])
def test_a_waiver_needs_a_reason_and_initials(reason, initials):
    with pytest.raises(InputError):
        waive(line(), SHORT, reason, initials)


def test_approval_waits_for_errors_and_comments():
    design = with_errors_waived(changed(line(), "C", position=from_feet(90_000)))
    with pytest.raises(ApprovalRefused, match="Unwaived error"):
        approve(analyze(withdraw_waiver(design, design.review.waivers[0])), "CK")
    design = comments.add_comment(design, comments.anchor_on(design, design.by_id["A"]), "CK", "?")
    with pytest.raises(ApprovalRefused, match="Comment 1 by CK is open"):
        approve(analyze(design), "CK")
    design = comments.reply_to(design, 1, "AB", "Done")
    with pytest.raises(ApprovalRefused, match="answered but still open"):
        approve(analyze(design), "CK")
    design = comments.change_comment(design, 1, status="closed")
    assert checker_of(analyze(approve(analyze(design), "CK"))) == "CK"


@pytest.mark.parametrize(
    "edit",
    [
        lambda d: moved(d, "C", 0.01),
        lambda d: changed(d, "C", name="Z"),
        lambda d: drop(d, ["F"]),
        lambda d: put(d, Note(id="note", position=0, text="x")),
        lambda d: replace(d, line=replace(d.line, date="2030-01-01")),
        lambda d: replace(d, standards=(replace(d.standard, name="Another"),)),
        lambda d: waive(d, SHORT, "Later", "AB"),
        lambda d: with_prices(d, {"Number plate": 1}),
        lambda d: with_review(d, approval=replace(d.review.approval, chart_digest="another")),
    ],
)
def test_any_change_to_what_is_drawn_voids_the_approval(approved, edit):
    assert checker_of(analyze(edit(approved))) == ""


@pytest.mark.parametrize(
    "edit",
    [
        saved,
        lambda d: replace(d, signals=d.signals[::-1]),
        lambda d: replace(d, sheet_set=replace(d.sheet_set, stage="final", paper="22x34")),
        lambda d: replace(d, underlay=Underlay(path="survey.dxf", first=TIE, second=TIE)),
        lambda d: changed(d, "C", pinned=True),
        lambda d: redated(analyze(d), "2030-01-01"),
    ],
)
def test_the_approval_outlives_what_is_not_drawn_and_the_date_of_issue(approved, edit):
    assert checker_of(analyze(edit(approved))) == "CK"


def test_an_error_that_is_found_later_in_the_same_design_voids_the_approval(approved):
    later = dataclasses.replace(analyze(approved), findings=(SHORT,))
    assert checker_of(later) == ""
    assert approval_text(later).endswith("void, as an error has been found since.")


def test_a_new_date_does_not_revive_a_void_approval(approved):
    assert checker_of(analyze(redated(analyze(moved(approved, "C", 1)), "2030-01-01"))) == ""


def test_a_comment_follows_its_object_and_outlives_it():
    anchor = comments.anchor_on(line(), line().by_id["C"])
    assert comments.anchor_text(moved(line(), "C", 528), anchor) == "signal C, MP 3.70"
    assert comments.anchor_text(drop(line(), ["C"]), anchor) == "signal C (removed), MP 3.60"
    stranger = changed(line(), "C", name="Z", position=from_feet(40_000))
    assert comments.anchor_text(stranger, anchor) == "signal C (removed), MP 3.60"

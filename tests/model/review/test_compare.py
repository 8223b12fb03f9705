from pathlib import Path

from msgspec.structs import replace

from model.analyze import analyze
from model.design import AspectOverride, Grade, Milepost, drop, put
from model.review.compare import compare
from model.storage.file import from_bytes, load, to_bytes
from model.units import from_feet
from tests.model.review.lines import changed, compared, layout, line, moved, numbered
from tests.railroad import WEST


def test_a_design_does_not_differ_from_its_saved_copy():
    design = load(Path(__file__).parents[2] / "formats" / "version-1.wayside")
    assert not compare(analyze(design), analyze(from_bytes(to_bytes(design), "copy")))


def test_a_small_move_gives_both_places_and_leaves_the_chart_alone():
    comparison = compared(line(), moved(line(), "C", 264))
    (change,) = comparison.changes
    assert (change.kind, change.label) == ("moved", "signal C")
    assert change.detail == "264 ft east from MP 3.598, now MP 3.648"


def test_a_move_changes_the_chart_of_signals_that_did_not_move():
    # With E 1,000 ft nearer, C to E is 6,000 ft: short of the 6,128 ft needed from 79 mph.
    old = line(A=10_000, B=14_500, C=19_000, D=22_500, E=26_000, F=34_000)
    comparison = compared(old, moved(old, "E", -1_000))
    assert layout(comparison) == [("moved", "signal E")]
    details = [change.detail for change in comparison.chart if change.label == "signal C"]
    assert any(detail.startswith("Approach on route") for detail in details)
    assert "signal B" in {change.label for change in comparison.chart}


def test_ids_given_by_row_do_not_mislead():
    old = numbered(line())
    new = numbered(moved(line(B=None), "E", 100))
    assert layout(compared(old, new)) == [("removed", "signal B"), ("moved", "signal E")]


def test_different_ids_alone_are_no_change():
    assert not compared(line(), numbered(line()))


def test_an_id_given_out_again_far_away_is_another_object():
    new = changed(line(), "F", name="Z", position=from_feet(2_000))
    assert layout(compared(line(), new)) == [("new", "signal Z"), ("removed", "signal F")]


def test_in_one_history_a_signal_may_be_moved_and_renamed_at_once():
    (change,) = compared(line(), changed(moved(line(), "C", 300), "C", name="Z")).layout
    assert change.kind == "moved"
    assert change.detail.endswith("name C, now Z")


def test_names_shifted_along_the_line_are_renames_and_not_moves():
    new = line()
    for old_name, new_name in zip("ABCDEF", "BCDEFG", strict=True):
        new = changed(new, old_name, name=new_name)
    comparison = compared(line(), new)
    assert {change.kind for change in comparison.changes} == {"changed"}
    assert (len(comparison.layout), comparison.chart, comparison.lamp_out) == (6, (), ())


def test_a_signal_turned_round_has_moved_and_one_with_another_head_has_not():
    assert layout(compared(line(), changed(line(), "A", direction=WEST))) == [("moved", "signal A")]
    assert layout(compared(line(), changed(line(), "A", heads=2))) == [("changed", "signal A")]


def test_a_removed_signal_takes_its_lines_and_lamp_out_rows_with_it():
    comparison = compared(line(), drop(line(), ["C"]))
    for changes in (comparison.chart, comparison.lamp_out):
        assert {change.kind for change in changes if change.label == "signal C"} == {"removed"}
    assert any("next signal C, now D" in change.detail for change in comparison.chart)


def test_another_head_changes_the_lamps():
    comparison = compared(line(), changed(line(), "C", heads=2))
    assert comparison.layout[0].detail == "heads (blank), now 2"
    assert any("lamps G, now G/R" in change.detail for change in comparison.chart)
    assert {change.kind for change in comparison.lamp_out} == {"new", "removed"}


def test_objects_without_names_are_known_by_their_place():
    grade = Grade(id="grade-1", start=0, end=from_feet(5_280), grade_pct=0.5)
    new = put(line(), replace(grade, id="grade-9", grade_pct=0.25))
    (change,) = compared(put(line(), grade), new).layout
    assert (change.kind, change.detail) == ("changed", "grade 0.5%, now 0.25%")


def test_an_override_follows_its_signal_to_another_id():
    override = AspectOverride(id="o", signal="C", next_aspect="Clear", aspect="Approach")
    new = put(numbered(line()), replace(override, signal="signal-2"))
    assert not compared(put(line(), override), new)


def test_settings_are_compared_too():
    old = line()
    signaling = replace(old.standard.signaling, style="searchlight")
    new = replace(
        old,
        line=replace(old.line, job_no="7"),
        mileposts=(Milepost(mp=0, position=0),),
        standards=(replace(old.standard, signaling=signaling),),
    )
    assert [(change.label, change.detail) for change in compared(old, new).settings] == [
        ("title block", "job number (blank), now 7"),
        ("milepost 0", "at 0 ft"),
        ("standard caltrain", "signaling style color-light, now searchlight"),
    ]


def test_a_wrong_design_can_be_compared():
    broken = changed(line(), "C", track="nowhere")
    assert compared(line(), broken).layout[0].detail == "track MT1, now ?"

from itertools import pairwise

import pytest
from msgspec.structs import replace

from export.drawing import layers
from export.drawing.geometry import exploded, texts_of
from export.drawing.primitives import Insert, Layer, Text
from export.sheets.plan.marks import Marks
from export.sheets.plan.plan_sheets import plan_sheets
from export.sheets.scope import Scope
from model.analyze import analyze
from model.design import Crossing, Curve, Dimension, LabelNudge, Milepost, Note, Signal, drop, put
from model.edits.reference_lines import with_assumed_speed
from model.examples import load_example
from model.units import from_feet
from tests.export.overlaps import find_overlaps
from tests.large_railroads import ladder
from tests.railroad import WEST, Railroad


@pytest.fixture(scope="module")
def sheets(peninsula_analysis):
    return plan_sheets(peninsula_analysis, Scope())


def line_of(*signals_ft, length_ft=7000):
    railroad = Railroad().track("MT1", 0, length_ft, start_kind="bumper", end_kind="bumper")
    for n, feet in enumerate(signals_ft, 1):
        railroad.signal(f"S{n}", "MT1", feet)
    return railroad.speed(0, length_ft)


def only_sheet(design, marks=None, **scope):
    (sheet,) = plan_sheets(analyze(design), Scope(**scope), marks)
    return sheet


def x_of(sheet, feet):
    (region,) = (region for region in sheet.regions if region.span)
    share = (from_feet(feet) - region.span[0]) / (region.span[1] - region.span[0])
    return region.box.left + share * region.box.width


def signal_symbols(sheet):
    return [i for i in sheet.items if isinstance(i, Insert) and i.block.name.startswith("SIGNAL")]


def text_of(sheet, words):
    return next(
        item for item in exploded(sheet.items) if isinstance(item, Text) and item.text == words
    )


def test_sheets_cover_the_line_and_never_break_a_control_point(sheets, peninsula):
    spans = [sheet.limits for sheet in sheets]
    assert (spans[0][0], spans[-1][1]) == peninsula.extent
    assert all(one[1] == other[0] for one, other in pairwise(spans))
    for control_point in peninsula.control_points:
        low, high = peninsula.limits_of(control_point)
        assert any(start < low and high < end for start, end in spans)


def test_match_lines_name_both_neighbors(sheets):
    keys = [sheet.key for sheet in sheets]
    for n, sheet in enumerate(sheets):
        assert [each.sheet_key for each in sheet.references] == keys[max(n - 1, 0) : n] + keys[
            n + 1 : n + 2
        ]


def test_every_object_has_a_region_and_its_name(sheets, peninsula):
    said = {region.subject: texts_of(sheet.items) for sheet in sheets for region in sheet.regions}
    for signal in peninsula.signals:
        assert {signal.name, peninsula.stationing.mp_text(signal.position)} <= set(said[signal.id])
    for turnout in peninsula.turnouts:
        assert {f"SW {turnout.name}{end}" for end in ("", "A", "B")} & set(said[turnout.id])
        assert f"NO. {turnout.size}" in " ".join(said[turnout.id])
    for item in (
        *peninsula.houses,
        *peninsula.stations,
        *peninsula.crossings,
        *peninsula.control_points,
    ):
        assert item.name.upper() in " ".join(said[item.id])


def test_crowded_ground_gets_a_larger_scale(sheets):
    scale_at = {
        mp: s.feet_per_inch
        for s in sheets
        for mp in (5.6, 21.6)
        if s.limits[0] < from_feet(mp * 5280) < s.limits[1]
    }
    assert scale_at[5.6] < scale_at[21.6] == 500


def test_a_siding_switch_gets_the_room_to_pass_its_signals():
    analysis = analyze(load_example("route-signaling"))
    sheets = plan_sheets(analysis, Scope())
    assert max(sheet.feet_per_inch for sheet in sheets) == 1000
    for turnout in (each for each in analysis.design.turnouts if each.control_point):
        sheet = next(s for s in sheets if s.limits[0] < turnout.from_position < s.limits[1])
        assert sheet.feet_per_inch <= 500


def test_the_same_breaks_give_the_same_sheets(sheets, peninsula_analysis):
    again = plan_sheets(
        peninsula_analysis, Scope(breaks=tuple(sheet.limits[0] for sheet in sheets))
    )
    assert again == sheets


def test_chosen_limits_scale_and_breaks_are_kept(peninsula_analysis):
    start, cut, end = (from_feet(feet) for feet in (100_000, 103_333, 120_000))
    chosen = plan_sheets(
        peninsula_analysis, Scope(start=start, end=end, feet_per_inch=750, breaks=(cut,))
    )
    assert chosen[0].limits == (start, cut) and chosen[-1].limits[1] == end
    assert {sheet.feet_per_inch for sheet in chosen} == {750}


def test_a_signal_lies_at_its_milepost_on_its_own_side_and_points_the_way_trains_run():
    railroad = (
        line_of()
        .signal("E", "MT1", 1000, side="right")
        .signal("W", "MT1", 4000, WEST, side="right")
    )
    sheet = only_sheet(railroad.design)
    east, west = signal_symbols(sheet)
    track_y = next(item for item in sheet.items if item.layer is layers.TRACK).points[0][1]
    assert (east.at[0], east.rotation) == (pytest.approx(x_of(sheet, 1000)), 0)
    assert (west.at[0] - east.at[0], west.rotation) == (
        pytest.approx(3000 / sheet.feet_per_inch),
        180,
    )
    assert east.at[1] < track_y < west.at[1]


def test_blocks_and_braking_are_dimensioned_with_the_governing_train():
    sheets = plan_sheets(
        analyze(line_of(1000, 9000, length_ft=17_000).signaling(four_aspect=False).design), Scope()
    )
    said = texts_of(sheets[0].items)
    assert "8,000'  (MT1)" in said
    assert "S1 TO STOP AT S2:  FREIGHT 50 MPH, 8,000' AVAIL., 6,468' REQ." in said
    assert any("ILLUSTRATIVE" in note for note in sheets[0].notes)
    assert not any(item.layer is layers.SHORTFALL for sheet in sheets for item in sheet.items)


def test_a_shortfall_is_flagged_without_color():
    sheet = only_sheet(line_of(1500, 3500).design)
    assert (
        "S1 TO STOP AT S2:  FREIGHT 50 MPH, 2,000' AVAIL., 6,468' REQ., SHORT 4,468'"
        in texts_of(sheet.items)
    )
    assert any(isinstance(i, Insert) and i.block.name == "SHORTFALL" for i in sheet.items)


def test_every_first_warning_is_dimensioned_on_its_own_sheet(peninsula_analysis):
    sheets = plan_sheets(peninsula_analysis, Scope(braking="all"))
    for check in peninsula_analysis.braking:
        if check.required_ft:
            sheet = next(s for s in sheets if s.limits[0] <= check.signal.position < s.limits[1])
            figure = f"{check.available_ft:,.0f}' AVAIL."
            texts = (item.text for item in sheet.items if isinstance(item, Text))
            assert any(figure in text and check.signal.name in text for text in texts)


def test_bands_crossings_notes_and_dimensions():
    railroad = line_of(1000).grade(0, 3000, -0.5).speed(5000, 7000, 40, 30)
    railroad.span(Curve, 2000, 3000, degree=2.5, hand="left").span(
        Dimension, 100, 1334, offset_ft=20, text="CLEAR"
    )
    railroad.point(
        Crossing, 4000, name="Elm", clearance_ft=48, buffer_s=8, response_s=0, preemption_s=0
    )
    railroad.point(Note, 6000, text="Keep clear", offset_ft=-20)
    said = texts_of(only_sheet(railroad.design).items)
    assert {
        "79 / 50",
        "40 / 30",
        "\N{MINUS SIGN}0.50%",
        "LEVEL ASSUMED",
        "2°30' LEFT",
        "1,234' CLEAR",
        "Keep clear",
    } <= set(said)
    assert "ELM APPROACH (MT1):  3,476', 30 S AT 79 MPH" in said
    assert {"EASTWARD", "WESTWARD"} <= set(said)


def test_what_the_design_does_not_give_is_not_shown_as_fact():
    railroad = Railroad().track("MT1", 0, 7000).speed(0, 3000).grade(0, 3000, 0.5)
    sheet = only_sheet(railroad.design)
    said = texts_of(sheet.items)
    assert {"79 / 50", "79 / 50 ASSUMED", "+0.50%", "LEVEL ASSUMED", "NONE ENTERED"} <= set(said)
    assert sum(note.startswith("ASSUMED") for note in sheet.notes) == 2


def test_a_speed_that_an_edit_made_up_is_not_shown_as_fact():
    design = Railroad().track("MT1", 0, 7000).design
    design = with_assumed_speed(design, 0, design.extent, (40, 30))
    assert "40 / 30 ASSUMED" in texts_of(only_sheet(design).items)


def test_unconfirmed_braking_is_noted_and_an_approach_is_rounded_up():
    railroad = line_of(1000).speed(0, 7000, 40, 30)
    railroad.point(Crossing, 4000, name="Elm", clearance_ft=62)
    sheet = only_sheet(railroad.design)
    assert "PARTLY UNCONFIRMED: PASSENGER BRAKING." in sheet.notes
    # 23 s at 40 mph is 1,349.3 ft.
    assert any("1,350', 23 S AT 40 MPH" in text for text in texts_of(sheet.items))


def test_the_ruler_follows_short_miles_and_equations():
    posts = [(10, 0), (11, 4000), (11.2, 5000), (14.9, 5000)]
    design = replace(
        line_of().design,
        mileposts=tuple(Milepost(mp=mp, position=from_feet(ft)) for mp, ft in posts),
    )
    sheet = only_sheet(design)
    assert text_of(sheet, "MP 11").at[0] == pytest.approx(x_of(sheet, 4000))
    assert text_of(sheet, "MP 15").at[0] == pytest.approx(x_of(sheet, 5528))
    assert text_of(sheet, "50+00").at[0] == pytest.approx(x_of(sheet, 5000))
    assert "EQUATION: MP 11.2 BACK = MP 14.9 AHEAD" in texts_of(sheet.items)
    assert "MP 12" not in texts_of(sheet.items)


def test_a_nudge_moves_a_label_by_just_that_much():
    railroad = line_of(1000)
    x, y = text_of(only_sheet(railroad.design), "S1").at
    railroad.add(LabelNudge, subject="S1", dx_in=0.5, dy_in=-0.25)
    assert text_of(only_sheet(railroad.design), "S1").at == pytest.approx((x + 0.5, y - 0.25))


def test_a_moved_signal_shows_both_places():
    old = line_of(1000, 3000, 5000).design
    new = drop(put(old, replace(old.get(Signal, "S1"), position=from_feet(2000))), ["S2"])
    red, yellow = Layer("NEW", color=(200, 0, 0)), Layer("OLD", color=(200, 160, 0))
    sheet = only_sheet(
        new, Marks(frozenset({"S1"}), analyze(old), frozenset({"S1", "S2"}), red, yellow)
    )
    drawn = sorted((symbol.at[0], symbol.layer.name) for symbol in signal_symbols(sheet))
    places = [(1000, "OLD"), (2000, "NEW"), (3000, "OLD"), (5000, "SIGNAL")]
    assert drawn == [(pytest.approx(x_of(sheet, feet)), layer) for feet, layer in places]
    assert {"(X) S1", "(O) S1", "(O) S2", "S3"} <= set(texts_of(sheet.items))


def test_implied_code_change_points_are_drawn():
    analysis = analyze(load_example("cab-signals"))
    drawn = {region.subject for sheet in plan_sheets(analysis, Scope()) for region in sheet.regions}
    assert set(analysis.network.signals) - set(analysis.design.by_id)
    assert set(analysis.network.signals) <= drawn


def test_a_signal_with_no_track_is_shown_as_such_and_no_track_gives_no_plan():
    assert "NOT ON A TRACK" in texts_of(only_sheet(line_of().signal("X", "gone", 900).design).items)
    assert plan_sheets(analyze(Railroad().design), Scope()) == []


def braking_words(design, braking):
    sheets = plan_sheets(analyze(design), Scope(braking=braking))
    return {text for sheet in sheets for text in texts_of(sheet.items) if " AT Z" in text}


def test_a_location_gets_its_least_margin_each_way_and_every_shortfall():
    railroad = Railroad()
    for n, target_ft in enumerate((9_500, 12_000, 3_000, 3_300)):
        railroad.track(f"T{n}", 0, target_ft + 100, 15 * n, start_kind="bumper", end_kind="bumper")
        railroad.signal(f"Z{n}", f"T{n}", target_ft, kind="absolute")
    railroad.speed(0, 12_100, 60, 40).signal("A", "T0", 1_000).signal("B", "T1", 1_000)
    assert {text[0] for text in braking_words(railroad.design, "all")} == {"A", "B"}
    assert {text[0] for text in braking_words(railroad.design, "governing")} == {"A"}
    railroad.signal("C", "T2", 1_000).signal("D", "T3", 1_000)
    governing = braking_words(railroad.design, "governing")
    assert {text[0] for text in governing} == {"C", "D"}
    assert all("SHORT" in text for text in governing)
    assert braking_words(railroad.design, "none") == set()
    first, *_ = plan_sheets(analyze(railroad.design), Scope(braking="none"))
    assert "A BRAKING DISTANCE HERE IS SHORT. SEE THE BRAKING SHEETS." in first.notes


def test_the_room_of_the_braking_dimensions_goes_to_the_tracks(peninsula_analysis):
    def spread(braking):
        scope = Scope(start=from_feet(28_600), end=from_feet(31_000), braking=braking)
        sheet = plan_sheets(peninsula_analysis, scope)[0]
        levels = [item.points[0][1] for item in sheet.items if item.layer.name == "TRACK-MAIN"]
        return max(levels) - min(levels)

    assert spread("governing") > 1.3 * spread("all")


def test_a_wide_yard_is_drawn_on_several_sheets_with_each_signal_and_switch_once():
    scope = Scope(start=from_feet(5_800), end=from_feet(12_400), braking="none")
    sheets = plan_sheets(analyze(ladder(40)), scope)
    assert [sheet.title[-6:] for sheet in sheets] == ["1 of 3", "2 of 3", "3 of 3"]
    said = [text for sheet in sheets for text in texts_of(sheet.items)]
    names = [f"{2 * n}W" for n in range(1, 41)] + [f"SW {2 * n - 3}" for n in range(2, 41)]
    assert [name for name in names if said.count(name) != 1] == []
    assert "SW 25 TO T14" in texts_of(sheets[0].items)
    assert [fault for sheet in sheets for fault in find_overlaps(sheet.items, lines=True)] == []

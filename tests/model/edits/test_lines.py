"""Edits of lines, links, shifts, diamonds and devices."""

import pytest
from msgspec.structs import replace

from model import edits
from model.analyze import analyze
from model.design import Milepost, Track
from model.design.offsets import offset_at
from model.design.review import Anchor, Comment
from model.edits import overrides
from model.edits.mileposts import set_mileposts
from model.edits.standards import replace_standard
from model.errors import InputError
from model.examples import load_example
from model.search import search
from model.standards.library import built_in
from model.storage.file import from_bytes, to_bytes
from model.track.graph import graph_of
from model.units import from_feet as ft
from tests.model.edits.layouts import double_track, labeled, with_crossovers, with_siding
from tests.railroad import EAST, WEST, Railroad, on_line


def branch(feet):
    return ft(on_line(1, feet))


def linked():
    """M runs to 9,000 ft, where it is linked to the start of B on the line Branch."""
    railroad = Railroad().track("M", 0, 9000).line("Branch", 1, increasing_direction="south")
    return railroad.track("B", on_line(1, 0), on_line(1, 9000)).link("M", 9000, "B", on_line(1, 0))


def results(design):
    analysis = analyze(design)
    routes = {
        (design.label(r.signal), r.end.label, r.speed, r.length_ft)
        for r in analysis.routes
        if r.end.kind == "signal"
    }
    aspects = {s.id: {line.aspect.name for line in analysis.chart.of(s.id)} for s in design.signals}
    return routes, aspects, [f.message for f in analysis.findings if f.severity == "error"]


def test_a_line_is_added_and_renamed_but_not_to_another_s_name():
    design = edits.add_line(edits.add_line(double_track().design, "Bay", "south"))
    assert [(line.name, line.number) for line in design.lines] == [("Bay", 1), ("Line", 2)]
    assert edits.rename_line(design, 2, "Hill").line_title(2) == "Hill"
    assert edits.rename_line(design, 0, "Coast").line_title(0) == "Coast"
    for name in ("bay", " "):
        with pytest.raises(InputError, match="name"):
            edits.change(design, [design.lines[1].id], name=name)


def test_names_follow_the_line_s_own_compass_mileposts_and_tracks():
    design = edits.add_line_from(double_track().design, "MT1", "start", "Bay")
    track = design.tracks[-1]
    design = edits.add_control_point(design, branch(1000), branch(2000), "Oak")
    design = edits.add_signal(design, track.id, branch(1000), EAST)
    design = edits.add_signal(design, track.id, branch(5280), EAST)
    assert [track.name, *map(design.label, design.signals)] == ["MT1", "2W Oak", "10-1"]


def test_a_deleted_line_leaves_nothing_behind_and_the_design_saves():
    design = load_example("junction")
    span = (branch(0), branch(100))
    comment = Comment(number=1, author="A", date="", text="T", anchor=Anchor(span=span))
    design = replace(
        design,
        mileposts=(Milepost(mp=0, position=branch(0)),),
        review=replace(design.review, comments=(comment,)),
        sheet_set=replace(design.sheet_set, line=1, breaks=(5, *span), start=span[0]),
    )
    after = edits.delete(design, [design.lines[0].id])
    assert from_bytes(to_bytes(after), "copy") == after
    assert sorted(c.name for c in after.control_points) == ["Tower", "Wye"]
    assert (after.links, after.mileposts, after.sheet_set.breaks) == ((), (), (5,))
    assert [service.name for service in after.services] == ["Main line east"]
    assert [comment.text for comment in after.review.comments] == ["T"]


@pytest.mark.parametrize("feet", [12_345, 30_470, 50_345])
def test_cutting_a_line_changes_no_result(feet):
    design = edits.fill_signals(with_crossovers(), ["MT1", "MT2"], 0, ft(60_000), 7000)
    design = edits.add_shift(design, "MT1", ft(50_000), ft(51_000), -5)
    design = edits.paint_grade(design, 0, ft(60_000), -0.5)
    posts = [Milepost(mp=mp, position=ft(at)) for mp, at in ((10, 0), (14, 20_000), (21, 60_000))]
    design = set_mileposts(design, posts)
    cut = edits.cut_line(design, ft(feet), "East")
    assert results(cut) == results(design)
    assert (len(cut.links), cut.extents[0][1], cut.extents[1][0]) == (2, ft(feet), branch(feet))
    for old, new in zip(design.signals, cut.signals, strict=True):
        assert cut.stationing.mp_at(new.position) == pytest.approx(
            design.stationing.mp_at(old.position)
        )


def test_a_line_is_not_cut_through_a_turnout():
    with pytest.raises(InputError, match="cut through turnout 1 Oak"):
        edits.cut_line(with_crossovers(), ft(30_100))


@pytest.mark.parametrize(
    ("edit", "end_ft"),
    [
        (lambda design: edits.move_end(design, "M", "end", ft(9500)), 9500),
        (lambda design: edits.move(design, ["M"], ft(-700)), 8300),
        (lambda design: edits.move(design, [design.links[0].id], ft(250), line=0), 9250),
        (lambda design: edits.mirror(design, ["M"]), 0),
        (lambda design: edits.split_track(design, "M", ft(100)), 9000),
    ],
)
def test_a_link_follows_the_track_end(edit, end_ft):
    after = edit(linked().design)
    (link,) = graph_of(after).links.values()
    assert (link.from_position, link.to_position) == (ft(end_ft), branch(0))


def test_a_link_needs_two_free_ends_and_is_not_lost_in_a_join():
    design = linked().track("N", 9500, 12_000).design
    with pytest.raises(InputError, match="connected already"):
        edits.add_link(design, "M", "end", "B", "end")
    with pytest.raises(InputError, match="Delete the link first"):
        edits.join_tracks(design, "M", "N")
    with pytest.raises(InputError, match="different lines"):
        edits.add_platform(design, ft(100), branch(100))
    with pytest.raises(InputError, match="one line"):
        edits.change(design, ["M"], end=branch(100))


def test_a_copied_track_brings_neither_its_link_nor_the_other_line():
    design = linked().design
    after = edits.paste(design, edits.copy(design, ["M"]), 0, 30)
    assert (len(after.tracks), after.links, after.lines) == (3, design.links, design.lines)


def test_edits_use_the_shifted_offset():
    design = edits.add_shift(double_track().design, "MT2", ft(1000), ft(2000), 35)
    assert [edits.track_at(design, ft(feet), 16).id for feet in (500, 5000)] == ["MT2", "MT1"]
    (turnout,) = edits.add_crossover(design, "MT1", ft(5000), "MT2", EAST, 10).turnouts
    assert turnout.to_position == ft(5000 + 10 * (35 + 6))
    assert edits.add_track(design, ft(3000), ft(4000), 15).tracks[-1].offset_ft == 15
    with pytest.raises(InputError, match="would lie on MT2"):
        edits.add_track(design, ft(3000), ft(4000), 35)
    with pytest.raises(InputError, match="MT1 would foul MT2"):
        edits.add_shift(design, "MT1", ft(3000), ft(4000), 50)


def test_a_shift_keeps_its_shape_when_split_joined_or_mirrored():
    design = Railroad().track("A", 0, 10_000).shift("A", 1000, 2000, 20).design
    split = edits.split_track(design, "A", ft(1250))
    assert (split.tracks[1].offset_ft, offset_at(split, split.tracks[1], ft(1500))) == (5, 10)
    joined = edits.join_tracks(split, split.tracks[1].id, "A")
    assert [offset_at(joined, joined.tracks[0], ft(at)) for at in (0, 1500, 9000)] == [0, 10, 20]
    image = edits.mirror(design, ["A"])
    assert [offset_at(image, image.tracks[0], ft(at)) for at in (0, 8750, 9500)] == [20, 5, 0]
    assert edits.move(design, ["A"], 0, 7).shifts[0].offset_ft == 27


def test_an_edit_that_parts_two_tracks_says_so():
    design = Railroad().track("A", 0, 5280).track("B", 5280, 9000).design
    after = edits.add_shift(design, "A", ft(100), ft(900), 20)
    assert edits.side_effects(design, after) == ["A no longer meets B at MP 1.00."]


def test_a_siding_s_own_speed_follows_its_end():
    design = with_siding().speed(10_420, 20_000, 30, 30, track="S").design
    (row,) = edits.move(design, ["sw3"], ft(900)).speeds
    assert (row.start, row.end) == (ft(10_420), ft(20_900))


def test_a_derail_is_numbered_with_the_switches_and_faces_the_one_that_it_guards():
    design = edits.add_control_point(
        edits.delete(with_siding().design, ["West"]), ft(9900), ft(11_000), "W"
    )
    (derail,) = edits.add_device(design, "derail", "S", ft(10_600)).devices
    assert (derail.name, derail.direction, derail.control_point) == (
        "3",
        WEST,
        design.control_points[-1].id,
    )
    fenced = edits.add_device(design, "slide-fence", "S", ft(13_000), ft(12_000), name="Cut 4")
    assert edits.apply_standard_names(fenced, fenced.by_id).devices[0].name == "Cut 4"
    with pytest.raises(InputError, match="cut through slide fence Cut 4"):
        edits.split_track(fenced, "S", ft(12_500))


def test_mileposts_and_standards_are_changed_line_by_line():
    design = set_mileposts(linked().design, [Milepost(mp=7, position=branch(0))], line=1)
    design = set_mileposts(design, [Milepost(mp=1, position=0)], keep_mileposts=True)
    assert design.stationing.mp_at(branch(0)) == 7
    assert (design.get(Track, "B").start, design.links[0].from_position) == (branch(0), ft(3720))
    other = Railroad().line("Other", 1, standard="norac").design
    assert replace_standard(other, "norac", built_in("cror")).standard_at(branch(0)).key == "cror"


def test_a_route_locks_a_switch_off_its_path_once():
    design = load_example("junction")
    signal, off, on = (labeled(design, name).id for name in ("2E Wye", "5 Wye", "7 Wye"))
    route = next(r for r in analyze(design).routes.of(signal) if not r.reversed_turnouts)
    assert [design.label(s) for s in overrides.lockable_switches(design, route)[:3]] == [
        "3 Wye",
        "5 Wye",
        "9 Wye",
    ]
    for reverse in (True, False):
        design = overrides.lock_off_route(design, route, off, reverse, "Flank")
    assert [(lock.switch, lock.reversed) for lock in design.flank_locks] == [(off, False)]
    with pytest.raises(InputError, match="already locks 7 Wye"):
        overrides.lock_off_route(design, route, on, False, "")


@pytest.mark.parametrize(
    ("query", "line", "found"),
    [
        ("2.5", 0, "Bay Branch MP 2.50"),
        ("21.5", 1, "MP 21.50"),
        ("valley line 3.5", 0, "Valley Line MP 3.50"),
        ("Bay Branch 52+80", 0, "Bay Branch MP 1.00"),
        ("valley", 0, "Valley Line  ·  line"),
        ("bridge", 0, "Bay Draw Draw  ·  movable bridge, Bay Branch MP 1.58"),
    ],
)
def test_find_goes_to_any_line(query, line, found):
    assert search(load_example("junction"), query, line)[0].text.startswith(found)

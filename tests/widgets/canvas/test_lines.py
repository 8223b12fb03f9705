r"""The canvas on many lines, and the special work that it draws.

A  ---------------------------
B  --------2>--\--------------
                \ J           link to M, at 0 ft of Branch
                 \  <4    9>  M
"""

import random
from itertools import pairwise
from typing import get_args

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from model import edits
from model.design import COLLECTIONS, Milepost
from model.design.kinds import fields_with, track_attachments
from model.design.special_work import DeviceKind
from model.edits.mileposts import set_mileposts
from model.examples import load_example
from model.units import from_feet, line_origin
from tests.railroad import WEST, Railroad, on_line
from tests.random_railroads import random_railroad
from tests.rewrites import cut_line, free_places
from tests.widgets.drafter import MIDDLE, double_track
from widgets.canvas import analysis_marks
from widgets.canvas.band_kinds import BAND_KINDS
from widgets.canvas.braking_checks import braking_path
from widgets.canvas.figure import distance_to_rect
from widgets.canvas.figure_kinds import kinds_shown
from widgets.canvas.legs import leg_lines


def junction():
    railroad = Railroad().line("Branch", 1, increasing_direction="south")
    railroad.track("A", 0, 9000).track("B", 0, 9000, 15).track("J", 4200, 4400, 30)
    railroad.turnout("1", 10, "B", 4000, "J", 4200, cp="X").signal("2", "B", 3900, cp="X")
    railroad.track("M", on_line(1, 0), on_line(1, 9000)).link("J", 4400, "M", on_line(1, 0))
    railroad.signal("4", "M", on_line(1, 400), WEST, cp="X").signal("9", "M", on_line(1, 1500))
    return railroad.speed(0, 9000).speed(on_line(1, 0), on_line(1, 9000), 40, 30)


def beyond(drafter, item_id):
    return next(
        each.figure for each in drafter.canvas.scene.inset_figures if each.figure.id == item_id
    )


def along(stroke, share=0.5):
    _, x1, y1, x2, y2 = stroke
    return QPointF(x1 + share * (x2 - x1), y1 + share * (y2 - y1))


def test_the_selector_and_the_keys_go_between_lines_and_remember_each(draft):
    drafter = draft(junction(), ft_per_px=10)
    canvas, selector, first = drafter.canvas, drafter.view.lines, drafter.canvas.viewport
    QTest.keyClick(selector, Qt.Key_Down)
    assert (canvas.line, drafter.session.line, selector.currentText()) == (1, 1, "Branch")
    assert canvas.scene.figures.keys() >= {"M", "4", "9"} and "A" not in canvas.scene.figures
    drafter.keys("Ctrl+A")
    assert "M" in drafter.session.selection and "B" not in drafter.session.selection
    drafter.keys("Ctrl+PgUp")
    assert (canvas.viewport, selector.currentIndex()) == (first, 0)


def test_the_selector_is_hidden_with_one_line_and_a_deleted_line_is_left(draft):
    drafter = draft(junction())
    drafter.canvas.show_line(1)
    drafter.session.apply("Delete", edits.delete(drafter.design, ["line-Branch"]))
    assert (drafter.canvas.line, drafter.view.lines.isVisible()) == (0, False)


def test_typing_the_bands_and_the_overview_are_for_the_line_in_view(draft):
    design = junction().design
    posts = (Milepost(mp=50, position=line_origin(1)),)
    drafter = draft(set_mileposts(design, posts, line=1))
    canvas, view = drafter.canvas, drafter.view
    canvas.show_line(1)
    drafter.session.select(["9"])
    drafter.enter("51")
    assert drafter.design.by_id["9"].position == line_origin(1) + from_feet(5280)
    drafter.double_click(QPointF(600, BAND_KINDS[1].top + 5), widget=view.bands)
    drafter.enter("0.5")
    (grade,) = drafter.design.grades
    assert (grade.start, grade.end) == drafter.design.extents[1]
    drafter.click(QPointF(view.overview.width() / 2, 20), widget=view.overview)
    middle = canvas.viewport.position(canvas.width() / 2) - line_origin(1)
    assert middle == pytest.approx(from_feet(4500), abs=from_feet(20))


def test_no_pan_drifts_onto_another_line(draft):
    drafter = draft(junction(), ft_per_px=5000)
    for _ in range(12):
        drafter.drag(QPointF(1250, 100), QPointF(50, 100), MIDDLE)
    assert drafter.canvas.line == 0


def test_the_branch_leaves_the_link_at_an_angle_and_a_click_follows_it(draft):
    drafter = draft(junction(), ft_per_px=10)
    (stroke,) = beyond(drafter, "M").strokes
    start, end = along(stroke, 0), along(stroke, 1)
    assert (start - drafter.at(4400, 30)).manhattanLength() < 1
    assert (end - start).y() / (end - start).x() == pytest.approx(3**-0.5, abs=0.01)  # 30 degrees
    assert beyond(drafter, "4").box
    drafter.move(along(stroke, 0.95))
    assert drafter.view.prompt == "Click to follow the track onto Branch."
    drafter.click(along(stroke, 0.95))
    view = drafter.canvas.viewport
    assert (view.line, view.px_per_ft) == (1, 0.1)
    assert from_feet(600) < view.position(view.width / 2) - line_origin(1) < from_feet(700)
    drafter.click(along(beyond(drafter, "A").strokes[0], 0.9))
    assert drafter.canvas.line == 0


def test_a_route_and_its_braking_are_marked_through_the_link(draft, monkeypatch):
    drafter = draft(junction(), ft_per_px=10)
    analysis, drawn = drafter.analyze(), []
    line = next(x for x in analysis.chart.of("2") if x.route and x.route.end.id == "9" and x.cause)
    lit = leg_lines(drafter.design, drafter.canvas.viewport, line.route.legs)
    tip = along(beyond(drafter, "M").strokes[0], 1)
    assert min((each.p2() - tip).manhattanLength() for each in lit) < 2
    check = next(c for c in analysis.braking if c.signal.id == "2" and c.target.id == "M")
    assert [run.length for run in braking_path(check).legs] == [from_feet(500), from_feet(9000)]

    monkeypatch.setattr(analysis_marks, "draw_dimension", lambda _, *a, **k: drawn.append(a[:2]))
    drafter.session.set_highlight(line)
    drafter.canvas.grab()
    assert set(drawn) == {(drafter.at(3900).x(), drafter.at(4400).x())}
    drafter.look(on_line(1, -1000), 10).canvas.grab()
    assert drawn[-1] == (100, 1000)


def test_revealing_a_place_goes_to_its_line(draft):
    drafter = draft(junction())
    drafter.session.reveal(position := drafter.design.by_id["9"].position, from_feet(100))
    assert drafter.canvas.viewport.start < position < drafter.canvas.viewport.end


def test_both_legs_of_a_wye_meet_its_stem_and_a_diamond_lies_on_both_tracks(draft):
    drafter = draft(load_example("junction"), left_ft=123_000, ft_per_px=10)
    design, scene = drafter.design, drafter.canvas.scene
    rails = [s for each in scene.inset_figures for s in each.figure.strokes]
    for link in design.links:
        tip = along(scene.figures[link.id].strokes[-1], 1)
        assert (
            min((along(rail, end) - tip).manhattanLength() for rail in rails for end in (0, 1)) < 2
        )
    for diamond in design.diamonds:
        at = drafter.on(diamond.id)
        assert at.y() == pytest.approx(drafter.at(0, design.by_id[diamond.track].offset_ft).y())
        _, x1, y1, x2, y2 = beyond(drafter, diamond.other_track).strokes[0]
        assert at.x() == pytest.approx(x1 + (x2 - x1) * (at.y() - y1) / (y2 - y1), abs=0.5)
        drafter.click(at)
        assert (drafter.session.selection, drafter.canvas.line) == ({diamond.id}, 0)


@pytest.mark.parametrize(("track", "feet", "offset_ft"), [("MT2", 24_000, 15), ("MT1", 0, 0)])
def test_a_balloon_or_a_closed_loop_is_one_unbroken_curve(draft, track, feet, offset_ft):
    drafter = draft(double_track().link("MT1", 24_000, track, feet), left_ft=-3000, ft_per_px=25)
    strokes = drafter.canvas.scene.figures[drafter.design.links[0].id].strokes
    assert all(one[3:] == pytest.approx(other[1:3]) for one, other in pairwise(strokes))
    ends = {along(strokes[0], 0).toPoint().toTuple(), along(strokes[-1], 1).toPoint().toTuple()}
    assert ends == {
        at.toPoint().toTuple() for at in (drafter.at(24_000), drafter.at(feet, offset_ft))
    }
    assert max(stroke[1] for stroke in strokes) > drafter.at(24_000).x() + 30


def test_every_kind_with_a_place_is_on_the_plan_or_in_a_band():
    placed = {kind for kind in COLLECTIONS if fields_with(kind, "position")}
    assert placed == {*kinds_shown(()), *(band.kind for band in BAND_KINDS)}


def test_all_that_the_example_holds_is_drawn_on_its_line_and_can_be_picked(draft):
    drafter = draft(load_example("junction"))
    canvas, shown = drafter.canvas, tuple(kinds_shown(()))
    for item in (item for item in drafter.design.items() if isinstance(item, shown)):
        drafter.session.select([item.id])
        canvas.zoom_to_selection()
        figure = canvas.scene.figures[item.id]
        boxes = [*filter(None, [figure.box]), *figure.handles, *(box for _, box in figure.areas)]
        points = [along(stroke, share) for stroke in figure.strokes for share in (0.3, 0.5, 0.9)]
        points += [QPointF(box[0] + box[2], box[1] + box[3]) / 2 for box in boxes]
        assert item.id in {canvas.scene.pick(at.x(), at.y()) for at in points}, item


@pytest.mark.parametrize("end_ft", [None, 4000])
def test_each_kind_of_device_has_its_own_look_and_a_click_selects_it(draft, end_ft):
    railroad, kinds = double_track(), get_args(DeviceKind)
    for n, kind in enumerate(kinds):
        railroad.device(kind, kind, "MT1", 3000 * (n + 1), end_ft and end_ft + 3000 * n)
    drafter, looks = draft(railroad), set()
    for kind in kinds:
        figure = drafter.canvas.scene.figures[f"dev{kind}"]
        looks.add(figure.symbols[0][0].name if figure.symbols else len(figure.strokes))
        drafter.click(drafter.on(figure.id) if figure.box else along(figure.strokes[0], 0.1))
        assert drafter.session.selection == {figure.id}
    assert len(looks) == len(kinds)


def test_a_track_and_its_signal_follow_a_shift(draft):
    drafter = draft(double_track().shift("MT2", 4000, 6000, 45).signal("S", "MT2", 9000))
    drafter.click(drafter.at(5000, 30))
    assert drafter.session.selection == {drafter.design.shifts[0].id}
    drafter.click(drafter.at(12_000, 45))
    assert drafter.session.selection == {"MT2"}
    assert drafter.on("S").y() > drafter.at(0, 45).y()


def test_unsignaled_track_is_dashed_and_a_broken_link_is_marked(draft):
    railroad = (
        double_track().track("Yard", 0, 9000, 30, signaled=False).link("MT1", 5000, "Yard", 0)
    )
    figures = draft(railroad).canvas.scene.figures
    assert [figures[name].strokes[0][0].dashed for name in ("MT1", "Yard")] == [False, True]
    assert figures[railroad.design.links[0].id].label.color == "error"


def test_each_diagonal_of_a_scissors_and_a_double_slip_is_picked(draft):
    railroad = double_track().track("MT3", 0, 24_000, 30)
    railroad.turnout("1", 10, "MT1", 300, "MT2", 550).turnout("3", 10, "MT2", 300, "MT1", 550)
    railroad.turnout("5", 10, "MT1", 900, "MT2", 1100).turnout("7", 10, "MT2", 1100, "MT3", 1300)
    drafter = draft(railroad, left_ft=0, ft_per_px=2)
    for name in ("sw1", "sw3", "sw5", "sw7"):
        drafter.click(along(drafter.canvas.scene.figures[name].strokes[0], 0.3))
        assert drafter.session.selection == {name}
    assert {label.id for label in drafter.canvas.scene.labels} >= {"sw1", "sw3", "sw5", "sw7"}


def test_a_sidings_home_signal_stands_clear_of_the_turnouts_leg(draft):
    railroad = Railroad().track("Main", 0, 9000).track("Siding", 3420, 9000, 15)
    railroad.turnout("1", 20, "Main", 3000, "Siding", 3420, cp="A")
    railroad.signal("S", "Siding", 3470, WEST, cp="A", side="right")
    figures = draft(railroad, left_ft=0, ft_per_px=20).canvas.scene.figures
    leg = [along(figures["sw1"].strokes[0], n / 50) for n in range(51)]
    assert min(distance_to_rect(figures["S"].box, at.x(), at.y()) for at in leg) > 0


@pytest.mark.parametrize("seed", range(4))
def test_a_line_cut_anywhere_is_drawn_running_straight_on(draft, seed):
    design = random_railroad(seed).design
    (at,) = free_places(design, random.Random(seed))
    drafter = draft(cut_line(design, at, flipped=bool(seed % 2)))
    for link in drafter.design.links:
        for track, position in track_attachments(link):
            drafter.canvas.show_span(position - from_feet(2000), position + from_feet(2000))
            scene = drafter.canvas.scene
            (other,) = {link.from_track, link.to_track} - {track}
            (_, _, y1, _, y2), own = beyond(drafter, other).strokes[0], scene.figures[track]
            assert [y1, y2] == pytest.approx([own.strokes[0][2]] * 2)
            assert not scene.figures[link.id].strokes

"""Shapes follow their objects through every edit, and travel in templates."""

import json

import pytest
from msgspec.structs import replace

from export.sheets.library.reader import read_cells
from model import edits
from model.analyze import analyze
from model.design import House, Milepost, drop, put
from model.design.shape_anchors import points_of
from model.edits import cell_library
from model.edits.mileposts import set_mileposts
from model.edits.shapes import set_notes, tie, untie
from model.errors import InputError
from model.importers.relink import without_orphans
from model.review.compare import compare
from model.search import search
from model.storage.file import from_bytes, save, to_bytes
from model.storage.template_files import (
    load_template,
    save_template,
    template_bytes,
    template_from_bytes,
)
from model.units import along_line, line_of, to_feet
from model.units import from_feet as ft
from tests.drafting import draw, draw_on, write_library
from tests.railroad import EAST, Railroad, on_line


def double_track(standard="caltrain"):
    return Railroad(standard).track("A", 0, 20_000).track("B", 0, 20_000, 15)


@pytest.fixture
def design():
    """A leader from signal S, at 5,000 ft on track A, to 400 ft on and 30 ft left."""
    design = double_track().signal("S", "A", 5000).design
    return draw(design, "leader", (5000, 0), (5400, -30), subject="S", text="Relocate")


def feet(design, index=-1):
    return [(to_feet(along_line(at)), y) for at, y in points_of(design, design.shapes[index])]


@pytest.mark.parametrize(
    "edit",
    [
        lambda d: edits.move(d, ["S"], ft(300), 15),
        lambda d: edits.move(d, ["S", d.shapes[0].id], ft(300), 15),
        lambda d: edits.change(d, ["S"], position=ft(5300), track="B"),
        lambda d: put(d, replace(d.by_id["S"], position=ft(5300), track="B")),  # as an import does
    ],
)
def test_it_follows_its_object_once_however_that_is_moved(design, edit):
    moved = edit(design)
    assert feet(moved) == [(5300, 15), (5700, -15)]
    assert feet(edits.move(moved, ["S"], ft(100))) == [(5400, 15), (5800, -15)]
    assert from_bytes(to_bytes(moved), "copy") == moved


def test_it_moves_by_itself_and_goes_on_following(design):
    design = edits.move(design, ["S"], ft(1000))
    design = edits.move(design, [design.shapes[0].id], ft(50), -5)
    assert feet(design) == [(6050, -5), (6450, -35)]
    assert feet(edits.move(design, ["A"], ft(10)))[0] == (6060, -5)


def test_tying_and_untying_leave_it_where_it_is(design):
    key = design.shapes[0].id
    loose = untie(edits.move(design, ["S"], ft(1000)), [key])
    assert feet(edits.move(loose, ["S"], ft(70))) == [(6000, 0), (6400, -30)]
    assert feet(edits.move(tie(loose, [key, "S"]), ["S"], ft(70)))[0] == (6070, 0)
    with pytest.raises(InputError, match="not a track"):
        tie(loose, [key, "A"])


def test_it_is_deleted_with_its_object_but_outlives_one_that_an_import_drops(design):
    assert edits.delete(design, ["S"]).shapes == ()
    assert feet(drop(design, ["S"])) == [(5000, 0), (5400, -30)]


def test_an_import_that_leaves_its_object_out_leaves_it_where_it_was_last(design):
    moved, warnings = edits.move(design, ["S"], ft(100)), []
    after = without_orphans(moved, drop(moved, ["S"]), None, warnings)
    assert (feet(after), after.shapes[0].subject) == ([(5100, 0), (5500, -30)], None)
    assert "stay at their mileposts" in warnings[0]


def test_it_keeps_its_mileposts_with_its_object_when_the_line_is_restationed(design):
    posts = [Milepost(mp=0, position=ft(1000)), Milepost(mp=5, position=ft(1000 + 5 * 5280))]
    assert feet(set_mileposts(design, posts, keep_mileposts=True)) == [(6000, 0), (6400, -30)]


def test_its_words_can_be_searched_for(design):
    assert [match.id for match in search(design, "relocate")] == [design.shapes[0].id]


def test_it_is_mirrored_with_its_object_and_survives_a_cut(design):
    design = edits.move(design, ["S"], ft(4000))
    assert feet(edits.mirror(design, ["S"])) == [(9000, 0), (8600, -30)]
    cut = edits.cut_line(design, ft(7000))
    assert feet(cut) == [(9000, 0), (9400, -30)]
    assert {line_of(at) for at, _ in points_of(cut, cut.shapes[0])} == {1}


def test_a_copy_follows_the_copy_of_its_object_or_nothing(design):
    design = edits.move(design, ["S"], ft(1000))
    pasted = edits.paste(design, edits.copy(design, ["S"]), ft(12_000))
    moved = edits.move(pasted, [pasted.signals[-1].id], ft(5))
    assert (feet(moved, 0), feet(moved)) == ([(6000, 0), (6400, -30)], [(12_005, 0), (12_405, -30)])
    alone = edits.paste(design, edits.copy(design, [design.shapes[0].id]), ft(100))
    assert (alone.shapes[-1].subject, feet(alone)) == (None, [(100, 0), (500, -30)])


@pytest.mark.parametrize(
    ("form", "points", "look", "says"),
    [
        ("line", [(1, 0), (1, 0)], {}, "2 different points"),
        ("arc", [(1, 0), (2, 0)], {}, "needs 3 points"),
        ("text", [(1, 0)], {"text": " "}, "cannot be blank"),
        ("text", [(1, 0)], {"text": "x", "text_height_in": 0}, "text_height_in"),
        ("line", [(1, 0), (2, 1e9)], {}, "offsets_ft"),
        ("line", [(1, 0), (1e8 / 3, 0)], {}, "miles out"),
        ("cell", [(1, 0)], {"cell": "POLE"}, "Choose a cell"),
    ],
)
def test_a_shape_that_could_not_be_drawn_or_saved_is_refused(design, form, points, look, says):
    with pytest.raises(InputError, match=says):
        draw(design, form, *points, **look)


def test_a_file_whose_shape_lacks_a_point_is_refused(design):
    data = to_bytes(design).replace(b'"offsets_ft": [0, -30]', b'"offsets_ft": [0]')
    with pytest.raises(InputError, match="wrong number of points"):
        from_bytes(data, "file")


def test_a_comparison_says_what_was_drawn_in_words(design):
    old = set_notes(draw(design, "rectangle", (100, 0), (900, 20)), "", ["One", "Two"])
    new = edits.change(edits.move(old, ["S"], ft(528)), [old.shapes[1].id], weight_mm=0.5)
    new = set_notes(draw_on(new, "cover", "text", (2, 3), text="DRAFT"), "", ["One"])
    said = [(c.kind, c.label, c.detail) for c in compare(analyze(old), analyze(new)).layout]
    assert [each for each in said if each[1] != "signal S"] == [
        ("changed", "rectangle", "weight 0.25 mm, now 0.5 mm"),
        ("moved", "leader at S", "from MP 0.947 to 1.023, now MP 1.047 to 1.123"),
        ("removed", "general note", 'for the whole set, "Two"'),
        ("new", "text", 'on sheet cover, layer ANNO-DRAFTING, "DRAFT"'),
    ]


@pytest.fixture
def plant(tmp_path):
    """A crossover with a signal, a house, a leader and a cell, on a further line."""
    railroad = Railroad().track("M", 0, 900).line("Branch", 1)
    for name, offset in (("A", 0), ("B", 15)):
        railroad.track(name, on_line(1, 0), on_line(1, 9000), offset)
    railroad.turnout("1", 20, "A", on_line(1, 4100), "B", on_line(1, 4520), cp="Oak")
    railroad.signal("2E", "A", on_line(1, 4000), cp="Oak")
    railroad.point(House, on_line(1, 4300), id="H", name="Oak", offset_ft=40, control_point="Oak")
    cells = read_cells(write_library(tmp_path / "firm.dxf")).cells
    design = cell_library.map_symbols(
        cell_library.add_cells(railroad.design, cells), ["HOUSE"], "POLE"
    )
    design = draw(design, "leader", (on_line(1, 4300), 40), (on_line(1, 4400), 60), subject="H")
    design = draw(design, "cell", (on_line(1, 4200), -40), cell="POLE")
    return design, edits.copy(design, ["Oak", design.shapes[-1].id])


def test_a_template_is_placed_in_a_design_of_another_railroad(plant, tmp_path):
    source, clip = plant
    save_template(clip, source, path := tmp_path / "oak.wayside-template")
    placed = edits.paste(double_track("norac").design, load_template(path), ft(10_000))
    (turnout,), (signal,), (house,) = placed.turnouts, placed.signals, placed.houses
    assert (signal.position, signal.track, house.position) == (ft(10_000), "A", ft(10_300))
    assert (turnout.from_position, turnout.to_track) == (ft(10_100), "B")
    assert [c.name for c in placed.control_points] == ["Oak"] and len(placed.tracks) == 2
    assert [(cell.name, cell.replaces) for cell in placed.cells] == [("POLE", ())]
    assert [each.key for each in placed.standards] == ["norac"] and placed.lines == ()
    assert feet(edits.move(placed, [house.id], ft(7)), 0) == [(10_307, 40), (10_407, 60)]
    assert len(edits.paste(placed, load_template(path), ft(15_000)).cells) == 1
    assert from_bytes(to_bytes(placed), "copy") == placed


def test_a_template_brings_its_other_lines():
    design = edits.add_wye(double_track().design, "A", ft(5000), -60, EAST)
    clip = edits.copy(design, design.by_id.keys() - {"A", "B"}, 0)
    again = template_from_bytes(template_bytes(clip, design), "wye")
    assert edits.paste(double_track().design, again, ft(9000)) == edits.paste(
        double_track().design, clip, ft(9000)
    )


@pytest.mark.parametrize(
    ("damage", "says"),
    [
        (lambda d: d | {"version": 99}, "newer than this Wayside"),
        (lambda d: d | {"format": "wayside"}, "not a Wayside template"),
        (lambda d: d | {"lasers": []}, "unknown field `lasers`"),
        (lambda d: d | {"template": 3}, "`template` is damaged"),
        (lambda d: d | {"tracks": []}, "has no track"),
        (lambda d: d | {"houses": [d["houses"][0] | {"offset_ft": 1e9}]}, "must be from"),
        (lambda d: {k: d[k] for k in ("format", "version", "template", "standards")}, "nothing"),
    ],
)
def test_a_damaged_template_is_refused_with_the_cause(plant, damage, says):
    document = json.loads(template_bytes(plant[1], plant[0]))
    with pytest.raises(InputError, match=f"^oak: .*{says}"):
        template_from_bytes(json.dumps(damage(document)).encode(), "oak")


def test_a_template_never_replaces_a_design(plant, tmp_path):
    save(plant[0], path := tmp_path / "renamed.wayside-template")
    with pytest.raises(InputError, match="this file is a design"):
        save_template(plant[1], plant[0], path)

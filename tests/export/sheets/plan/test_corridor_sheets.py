"""Crossings, platforms and structures on the plan and in the legend."""

from collections import Counter

import pytest

from export.drawing import layers
from export.drawing.geometry import bounds, bounds_of, texts_of
from export.drawing.primitives import Insert
from export.sheets.legend import legend_sheets
from export.sheets.plan.plan_sheets import plan_sheets
from export.sheets.scope import Scope
from model.analyze import analyze
from model.design import Crossing, Station, Structure
from tests.railroad import Railroad


def two_tracks():
    return Railroad().track("A", 0, 4000).track("B", 0, 4000, 32).speed(0, 4000, 30, 30)


def on_layers(railroad):
    (sheet,) = plan_sheets(analyze(railroad.design), Scope())
    return lambda layer: [item for item in sheet.items if item.layer == layer]


def test_every_device_is_drawn_with_entrance_gates_on_the_driver_s_right():
    devices = {"gates": 2, "flashers": 4, "cantilevers": 1, "pedestrian_gates": 3}
    on = on_layers(two_tracks().point(Crossing, 2000, name="Elm", island_ft=200, **devices))
    inserts = [item for item in on(layers.WARNING) if isinstance(item, Insert)]
    assert Counter(item.block.name.rstrip("_0123456789") for item in inserts) == {
        "CROSSING_GATE": 2,
        "CROSSING_FLASHER": 4,
        "CROSSING_CANTILEVER": 1,
        "PEDESTRIAN_GATE": 3,
    }
    road, tracks = bounds_of(on(layers.CROSSING)), bounds_of(on(layers.TRACK))
    upper, lower = (item.at for item in inserts if "CROSSING_GATE" in item.block.name)
    assert upper[0] < road.left < road.right < lower[0]
    assert lower[1] < tracks.bottom < tracks.top < upper[1]
    widths = [bounds(island).width / tracks.width * 4000 for island in on(layers.ISLAND)]
    assert widths == pytest.approx([200, 200])


@pytest.mark.parametrize(("offset_ft", "tracks_above"), [(-12, 0), (16, 1), (44, 2)])
def test_a_platform_is_on_its_own_side(offset_ft, tracks_above):
    on = on_layers(two_tracks().span(Station, 1500, 2300, name="Oak", offset_ft=offset_ft))
    box, tracks = bounds_of(on(layers.PLATFORM)), bounds_of(on(layers.TRACK))
    for edge in (box.top, box.bottom):
        assert sum(y > edge for y in (tracks.top, tracks.bottom)) == tracks_above


def test_a_tunnel_takes_in_only_the_tracks_within_its_width():
    sizes = {"width_ft": 20, "offset_ft": 32}
    on = on_layers(two_tracks().span(Structure, 1000, 3000, name="T", kind="tunnel", **sizes))
    box, tracks = bounds_of(on(layers.TUNNEL)), bounds_of(on(layers.TRACK))
    assert box.bottom < tracks.bottom < box.top < tracks.top


def test_in_a_wide_yard_each_sheet_has_what_reaches_its_own_tracks():
    railroad = Railroad().speed(0, 4000, 10, 10)
    for number in range(40):
        railroad.track(f"Y{number}", 0, 4000, 15 * number)
    railroad.span(Station, 200, 800, name="Oak").point(Crossing, 3000, name="Elm", island_ft=120)
    railroad.span(Structure, 1200, 1300, name="Road", kind="overpass")
    railroad.span(Structure, 1600, 2200, name="Bore", kind="tunnel", width_ft=14, offset_ft=0)
    sheets = plan_sheets(analyze(railroad.design), Scope())
    words = Counter(text for sheet in sheets for text in texts_of(sheet.items))
    assert len(sheets) > 1
    assert [words[name] for name in ("OAK", "ELM", "ROAD", "BORE")] == [len(sheets)] * 3 + [1]
    assert sum(item.layer == layers.ISLAND for sheet in sheets for item in sheet.items) == 40


def test_the_legend_grows_only_for_a_design_that_needs_it():
    def words(**fields):
        analysis = analyze(two_tracks().point(Crossing, 2000, name="Elm", **fields).design)
        return [text for s in legend_sheets(analysis, Scope()) for text in texts_of(s.items)]

    assert "CROSSING GATE" in words(gates=2)
    assert "CROSSING GATE" not in words()

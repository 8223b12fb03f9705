"""Islands, skews, platform sides and structures in the analysis and the materials."""

import pytest

from model import edits
from model.analyze import analyze
from model.crossings import crossing_approaches
from model.design import Crossing, Curve, House, Station, Structure
from model.design.offsets import offset_at, tracks_served
from model.edits.fill import blocked_stretches
from model.examples import load_example
from model.materials import materials_of
from model.sighting.sight import sight_line
from model.units import from_feet, to_feet
from tests.railroad import EAST, WEST, Railroad


def double_track(standard="caltrain"):
    railroad = Railroad(standard).track("A", 0, 20_000).track("B", 0, 20_000, 15)
    return railroad.speed(0, 20_000, 60, 40)


def crossing(railroad=None, **fields):
    return (railroad or double_track()).point(Crossing, 10_000, name="Elm", **fields)


def approaches(railroad):
    found = crossing_approaches(analyze(railroad.design))
    return {(each.track.name, each.direction): each for each in found}


def found(railroad, rule):
    return {f.topic: f.severity for f in analyze(railroad.design).findings if f.rule == rule}


# 20 s at 60 mph is 1,760 ft. A road of 50 ft at a skew of 60 degrees covers 100 ft of track.
@pytest.mark.parametrize(
    ("fields", "edge_ft"),
    [
        ({}, 0),
        ({"island_ft": 120}, 60),
        ({"width_ft": 50}, 25),
        ({"width_ft": 50, "skew_deg": 60, "island_ft": 80}, 50),
    ],
)
def test_an_approach_ends_at_the_edge_of_the_island_or_the_road(fields, edge_ft):
    for way in (EAST, WEST):
        approach = approaches(crossing(**fields))["A", way]
        assert approach.length_ft == pytest.approx(1760)
        assert to_feet(approach.start) == 10_000 - way.sign * (1760 + edge_ft)
        assert to_feet(approach.legs[-1].end) == 10_000 - way.sign * edge_ft


def test_the_island_takes_an_approach_back_into_faster_track():
    def mph(**fields):
        railroad = Railroad().track("A", 0, 20_000).speed(0, 8200, 79).speed(8200, 20_000, 60)
        return approaches(crossing(railroad, **fields))["A", EAST].mph

    assert (mph(), mph(island_ft=120)) == (60, 79)


def test_a_skewed_road_crosses_each_track_at_its_own_place():
    railroad = double_track().track("C", 10_020, 12_000, 30).track("D", 9990, 12_000, -15)
    each = approaches(crossing(railroad, skew_deg=45))
    ends = {name: to_feet(a.legs[-1].end) for (name, way), a in each.items() if way is WEST}
    assert ends == {"A": 10_000, "B": 10_015, "C": 10_030}


def test_only_a_stated_lack_of_devices_takes_the_approaches_away():
    assert approaches(crossing(flashers=0, gates=0)) == {}
    assert found(crossing(flashers=0), "crossing") == {"passive": "note"}
    for fields in ({"gates": 0}, {"flashers": 0, "cantilevers": 2}):
        assert len(approaches(crossing(**fields))) == 4


@pytest.mark.parametrize(
    ("topic", "severity", "bad", "good"),
    [
        ("island", "error", {"width_ft": 50, "skew_deg": 60, "island_ft": 99}, {"island_ft": 101}),
        ("edge", "note", {"gates": 2}, {"width_ft": 30}),
        ("flashers", "warning", {"gates": 2, "flashers": 0}, {"flashers": 2}),
        # The outer rails are 19.7 ft apart, which is 39.4 ft along the road.
        ("across", "warning", {"skew_deg": 60}, {"clearance_ft": 40}),
        ("joint", "warning", {"island_ft": 120}, {"island_ft": 100}),
        ("road", "warning", {"width_ft": 104}, {"width_ft": 90}),
    ],
)
def test_faults_of_a_crossing(topic, severity, bad, good):
    def faults(fields):
        return found(crossing(double_track().signal("S", "A", 10_050), **fields), "crossing")

    assert faults(bad)[topic] == severity
    assert topic not in faults(bad | good)


def test_a_house_is_in_a_skewed_road_only_on_its_own_side():
    for offset_ft, is_in in ((40, True), (-40, False)):
        railroad = double_track().point(House, 10_040, name="H", offset_ft=offset_ft)
        assert ("road" in found(crossing(railroad, width_ft=20, skew_deg=45), "crossing")) == is_in


def test_devices_are_counted_and_a_blank_adds_none():
    railroad = crossing(gates=4, flashers=4, cantilevers=2, pedestrian_gates=1, island_ft=120)
    railroad.point(Crossing, 3000, name="Path", kind="pedestrian", gates=2, flashers=2)
    railroad.point(Crossing, 5000, name="Old").point(Crossing, 7000, name="Farm", flashers=0)
    rows = materials_of(analyze(railroad.design))
    assert {row.item: row.quantity for row in rows if row.group.startswith("Crossings")} == {
        "Grade crossing warning system": 2,
        "Pedestrian crossing warning system": 1,
        "Crossing signs, passive": 1,
        "Crossing gate": 4,
        "Flashing-light mast": 4,
        "Flashing-light cantilever": 2,
        "Pedestrian gate": 3,
        "Pedestrian flasher": 2,
        "Island circuit": 2,
    }


@pytest.mark.parametrize(
    ("offset_ft", "served", "faults"),
    [
        (None, "AB", {}),
        (-11.5, "A", {}),
        (26.5, "B", {}),
        (24, "B", {"outline": "warning"}),
        (20, "B", {"outline": "error"}),
        (90, "AB", {"track": "warning"}),
    ],
)
def test_a_platform_serves_the_tracks_at_its_faces(offset_ft, served, faults):
    railroad = crossing().span(Station, 9000, 9500, name="Oak", offset_ft=offset_ft, width_ft=12)
    assert "".join(name for (name, _), a in approaches(railroad).items() if a.stations) == served
    assert found(railroad, "platform") == faults


def test_the_two_platforms_of_a_station_share_its_name():
    railroad = double_track()
    for offset_ft in (-12, 27):
        railroad.span(Station, 9000, 9500, name="Oak", offset_ft=offset_ft)
    assert found(railroad, "duplicate-name") == {}


def test_the_example_and_the_template_have_real_islands():
    made = edits.add_island_platform(double_track().design, "B", from_feet(9000), from_feet(9500))
    assert (made.stations[0].offset_ft, made.stations[0].width_ft) == (16, 32 - 2 * 5.5)
    for design in (made, load_example("junction")):
        (station,) = design.stations
        sides = [offset_at(design, t, station.start) for t in tracks_served(design, station)]
        assert sorted(feet - station.offset_ft for feet in sides) == [-16, 16]
        assert [f for f in analyze(design).findings if f.rule == "platform"] == []


def view_past(kind, railroad=None, span=(9500, 9700), signal=None, **fields):
    railroad = (railroad or double_track()).span(Structure, *span, name="X", kind=kind, **fields)
    railroad.signal("S", "B", 10_000, **signal or {})
    return sight_line(analyze(railroad.design), "S").view_ft


# From an eye at 12 ft, a head at 20 ft goes behind an 18 ft roof that is a quarter of the way.
@pytest.mark.parametrize(
    ("kind", "fields", "view_ft"),
    [
        ("overpass", {"height_ft": 18}, 1200),
        ("overpass", {}, 600),
        ("overpass", {"height_ft": 23}, 2000),
        ("overpass", {"height_ft": 18, "signal": {"mount": "dwarf"}}, 2000),
        ("overpass", {"height_ft": 18, "span": (10_100, 10_200)}, 2000),
        ("overpass", {"height_ft": 18, "width_ft": 18, "offset_ft": -40}, 2000),
        ("bridge", {"width_ft": 26}, 2000),
        ("bridge", {"height_ft": 18}, 1200),
    ],
)
def test_a_roof_hides_the_top_head(kind, fields, view_ft):
    assert view_past(kind, **fields) == view_ft


def test_a_wall_hides_a_signal():
    # The mast is 10 ft out and the wall 8.5 ft, so the line meets the wall 15% of the way along.
    assert view_past("tunnel", span=(9000, 9800), height_ft=23) == pytest.approx(1333, abs=2)
    curved = double_track().span(Curve, 5000, 12_000, degree=3, hand="right")
    # On a radius of 1,910 ft, a chord that keeps within 10 ft of the track is at most 391 ft.
    sizes = {"height_ft": 23, "width_ft": 35, "signal": {"offset_ft": 0}}
    assert view_past("tunnel", curved, (8000, 11_000), **sizes) == pytest.approx(391, abs=5)


@pytest.mark.parametrize(
    ("fields", "faults"),
    [
        ({"height_ft": 23, "width_ft": 40}, {"signal": "note"}),
        ({}, {"signal": "note", "size": "note"}),
        ({"height_ft": 19, "width_ft": 40}, {"room": "error"}),
        ({"height_ft": 15, "width_ft": 40}, {"room": "error", "height": "warning"}),
        ({"height_ft": 23, "width_ft": 30}, {"room": "error", "outline": "warning"}),
        ({"height_ft": 23, "width_ft": 20, "offset_ft": 80}, {"track": "warning"}),
    ],
)
def test_faults_of_a_tunnel(fields, faults):
    railroad = double_track().span(Structure, 9000, 11_000, name="X", kind="tunnel", **fields)
    assert found(railroad.signal("S", "B", 10_000), "structure") == faults


def test_new_signals_keep_off_structures_and_islands():
    railroad = crossing(island_ft=200, skew_deg=45)
    railroad.span(Structure, 4000, 6000, name="X", kind="bridge")
    blocked = blocked_stretches(railroad.design, {"A", "B"})
    assert [tuple(map(to_feet, span)) for span in blocked] == [(3900, 6100), (9800, 10_215)]
    filled = edits.fill_signals(railroad.design, ["A"], 0, from_feet(20_000), 4000)
    places = {to_feet(signal.position) for signal in filled.signals}
    assert places
    assert not any(3900 < at < 6100 or 9800 < at < 10_215 for at in places)

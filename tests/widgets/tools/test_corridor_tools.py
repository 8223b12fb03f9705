"""The tools for crossings, platforms and structures."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox

from model.design import Crossing
from model.units import to_feet
from tests.railroad import Railroad
from tests.widgets.drafter import double_track


def choose(drafter, steps_down):
    (box,) = (box for box in drafter.view.findChildren(QComboBox) if box.isVisible())
    for _ in range(steps_down):
        QTest.keyClick(box, Qt.Key_Down)


def blocks(drafter, item):
    names = (block.name for block, *_ in drafter.canvas.scene.figures[item.id].symbols)
    return sorted(name.rstrip("_0123456789") for name in names)


def test_a_crossing_has_the_devices_that_were_chosen(draft):
    drafter = draft()
    drafter.keys("G")
    choose(drafter, 3)
    drafter.click(drafter.at(5000))
    drafter.enter("Elm St")
    drafter.keys("Shift+Z")
    drafter.click(drafter.at(12_000))
    drafter.enter("Path")
    road, path = drafter.design.crossings
    assert (road.name, road.counts, path.kind) == ("Elm St", (4, 4, 0, 0), "pedestrian")
    assert blocks(drafter, road) == ["CROSSING_FLASHER"] * 4 + ["CROSSING_GATE"] * 4
    assert blocks(drafter, path) == ["CROSSING_FLASHER"] * 2 + ["PEDESTRIAN_GATE"] * 2


def test_a_crossing_is_dragged_by_a_gate_and_mirrored(draft):
    railroad = double_track().point(Crossing, 5000, id="it", name="Elm", skew_deg=30, gates=2)
    drafter = draft(railroad)
    _, x, y, _ = drafter.canvas.scene.figures["it"].symbols[0]
    start = type(drafter.at(0))(x, y)
    drafter.drag(start, start + drafter.at(2000) - drafter.at(0))
    drafter.keys("I")
    (moved,) = drafter.design.crossings
    assert (to_feet(moved.position), moved.skew_deg) == (7000, -30)


# A car of 10.5 ft leaves an edge 5.5 ft from the track. B and C are too close for a platform.
@pytest.mark.parametrize(
    ("clicked_ft", "expected"), [(-30, (-26.5, 12)), (-5, (0, 19)), (24, (41.5, 12))]
)
def test_a_platform_takes_the_room_that_is_clicked(draft, clicked_ft, expected):
    railroad = Railroad()
    for name, offset_ft in (("A", -15), ("B", 15), ("C", 30)):
        railroad.track(name, 0, 24_000, offset_ft)
    drafter = draft(railroad)
    drafter.keys("P")
    drafter.click(drafter.at(5000, clicked_ft), drafter.at(6000, clicked_ft))
    drafter.enter("Oak")
    (station,) = drafter.design.stations
    assert (station.offset_ft, station.width_ft) == expected
    assert drafter.on(station.id).y() == pytest.approx(drafter.at(0, expected[0]).y(), abs=1)


def test_a_tunnel_is_typed_and_then_lengthened_by_its_grip(draft):
    drafter = draft()
    drafter.keys("Shift+V")
    choose(drafter, 2)
    drafter.enter("50+00", "@2000", "Summit")
    assert drafter.session.undo_name == "Add tunnel"
    drafter.keys("Esc")
    drafter.drag(drafter.at(7000, 7.5), drafter.at(9000, 7.5))
    (tunnel,) = drafter.design.structures
    assert (tunnel.name, to_feet(tunnel.start), to_feet(tunnel.end)) == ("Summit", 5000, 9000)

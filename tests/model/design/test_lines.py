"""A design with further lines, each with its own mileposts."""

import json

import pytest
from msgspec.structs import replace

from model.design import Milepost, Track, put, station_text
from model.design.spans import spans_of
from model.errors import InputError
from model.storage.file import from_bytes, to_bytes
from model.units import from_feet
from tests.railroad import Railroad, on_line


def junction():
    railroad = Railroad().track("Main", 0, 9_000).line("Branch", 1, standard="norac")
    railroad.track("B", on_line(1, -100), on_line(1, 5_000))
    railroad.signal("2E", "Main", 8_000, cp="J").signal("4E", "B", on_line(1, 300), cp="J")
    posts = (Milepost(mp=40, position=from_feet(on_line(1, 0))),)
    return replace(railroad.design, mileposts=posts)


def test_each_line_has_its_own_mileposts_and_standard():
    design, at = junction(), from_feet(on_line(1, 2_640))
    assert design.stationing.mp_text(at) == "Branch MP 40.50"
    assert design.stationing.mp_text(from_feet(2_640)) == "MP 0.50"
    assert design.stationing.on(1).position_of(40.5) == at
    assert station_text(at) == "26+40"
    assert (design.standard_at(at).key, design.standard_at(0).key) == ("norac", "caltrain")


def test_a_control_point_has_limits_on_each_line_that_it_reaches():
    design = junction()
    places = from_feet(8_000), from_feet(on_line(1, 300))
    assert spans_of(design, design.by_id["J"]) == [(at, at) for at in places]


def test_the_file_stores_a_line_and_a_place_on_it():
    data = to_bytes(junction())
    assert json.loads(data)["tracks"][1]["start"] == {"line": 1, "at": -10_000}
    assert from_bytes(data, "a") == junction()


def test_a_place_on_no_line_or_a_track_over_two_is_refused():
    with pytest.raises(InputError, match="start of B"):
        from_bytes(to_bytes(replace(junction(), lines=())), "a")
    design = put(junction(), replace(junction().get(Track, "B"), start=0))
    with pytest.raises(InputError, match="begins on one line and ends on another"):
        from_bytes(to_bytes(design), "a")

import pytest

from model import edits
from model.analyze import analyze
from model.design import Signal, Territory, empty_design, with_standard
from model.errors import InputError
from model.standards.library import built_in
from model.units import from_feet as ft
from tests.model.edits.layouts import double_track, labeled, new_items, with_crossovers
from tests.railroad import Railroad


def clip_of(design, label):
    clip = edits.copy(design, [labeled(design, label).id])
    return edits.clip_from_bytes(edits.clip_to_bytes(clip))


def test_a_pasted_control_point_is_a_new_one():
    design = with_crossovers()
    after = edits.paste(design, clip_of(design, "Oak"), ft(45_000))
    assert labeled(after, "2E Oak 2").position == ft(45_000)
    assert labeled(after, "3 Oak 2").from_track == "MT2"
    assert [house.name for house in after.houses] == ["CP Oak", "CP Oak 2"]
    assert (len(after.tracks), len(after.joints)) == (2, 4)
    with pytest.raises(InputError, match="overlap control point Oak"):
        edits.paste(design, clip_of(design, "Oak"), ft(30_500))


def test_selecting_all_of_a_plant_copies_its_control_point():
    design = with_crossovers()
    clip = edits.copy(design, [item.id for item in (*design.signals, *design.turnouts)])
    assert [control_point.name for control_point in clip.objects.control_points] == ["Oak"]


def test_in_another_design_it_finds_the_tracks_and_the_direction(peninsula):
    other = Railroad().track("MT1", 0, 30_000, 0).track("MT2", 0, 30_000, 18).design
    after = edits.paste(other, clip_of(peninsula, "Palm"), ft(10_000))
    assert {(s.name, s.track) for s in after.signals} == {
        ("2E", "MT1"),
        ("4E", "MT2"),
        ("2W", "MT1"),
        ("4W", "MT2"),
    }
    assert after.turnouts[0].to_position - after.turnouts[0].from_position == ft(20 * 24)


def test_in_an_empty_design_it_brings_its_own_track(peninsula):
    after = edits.paste(empty_design(built_in()), clip_of(peninsula, "Tunnel"), ft(1000))
    assert sorted(track.name for track in after.tracks) == ["MT1", "MT2", "MT3", "MT4"]
    network = analyze(after).network
    assert (len(network.signals), len(network.turnouts)) == (6, 2)
    assert not any(map(network.graph.is_crossover, after.turnouts))


def test_a_pasted_signal_takes_its_heads_and_a_new_number():
    design = double_track().signal("10-1", "MT1", 5280, heads=2).design
    design = edits.nudge_label(design, "10-1", 0.5, 0)
    after = edits.paste(design, clip_of(design, "10-1"), ft(10_560), across_ft=14)
    (signal,) = new_items(design, after, Signal)
    assert (signal.name, signal.track, signal.heads) == ("20-2", "MT2", 2)
    assert after.label_nudges[-1].subject == signal.id


def test_a_territory_brings_its_standard():
    source = double_track().span(Territory, 0, 900, id="t", standard="norac").design
    clip = edits.copy(with_standard(source, built_in("norac")), ["t"])
    assert edits.paste(double_track().design, clip, 0).standard_at(ft(5)).key == "norac"


@pytest.mark.parametrize("data", [b"", b"\xff\xfe", b'{"objects": 3}'])
def test_an_unreadable_clipboard_is_refused(data):
    with pytest.raises(InputError, match="cannot read"):
        edits.clip_from_bytes(data)

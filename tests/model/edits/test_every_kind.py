"""Every kind of object moves, mirrors, copies, splits and is deleted by what its fields say."""

import pytest
from msgspec.structs import replace

from model import design as d
from model import edits
from model.design import COLLECTIONS, put
from model.design.kinds import positions_of, references_of, track_attachments, values_with
from model.storage.file import from_bytes, to_bytes
from model.units import from_feet as ft
from model.units import line_of
from tests.railroad import EAST, Railroad, on_line


def at(feet):
    return ft(on_line(1, feet))


POINT, SPAN = {"position": at(5000)}, {"start": at(5000), "end": at(5600)}
TRAIN = ("length_ft", "weight_tons", "power_hp", "tractive_effort_lbf")
# One of each kind, on the line Branch: on or about its track A, or its signal S.
SAMPLES = {
    d.ReferenceLine: {"name": "Other", "number": 2},
    d.Territory: {**SPAN, "standard": "caltrain"},
    d.Track: {**SPAN, "name": "C", "offset_ft": -30},
    d.Shift: {**SPAN, "track": "A", "offset_ft": -10},
    d.Link: {"from_track": "A", "from_position": at(20_000), "to_track": "M", "to_position": 0},
    d.ControlPoint: {**SPAN, "name": "Oak"},
    d.Turnout: {"name": "1", "size": 10, "from_track": "A", "from_position": at(5000)}
    | {"to_track": "B", "to_position": at(5210)},
    d.Diamond: {**POINT, "name": "X", "track": "A", "other_track": "M", "other_position": ft(900)},
    d.Device: {**POINT, "end": at(5600), "name": "F", "kind": "slide-fence", "track": "A"},
    d.Signal: {**POINT, "name": "10-1", "track": "A", "direction": EAST},
    d.Joint: {**POINT, "track": "A"},
    d.Loop: {**POINT, "track": "A"},
    d.House: {**POINT, "name": "H", "offset_ft": 40},
    d.SpeedLimit: {**SPAN, "passenger_mph": 30, "track": "A", "direction": EAST},
    d.Grade: {**SPAN, "grade_pct": 1},
    d.Curve: {**SPAN, "degree": 2, "hand": "left"},
    d.Station: {**SPAN, "name": "P", "offset_ft": -12},
    d.Crossing: {**POINT, "name": "Road", "skew_deg": 20},
    d.Structure: {**SPAN, "name": "Bore", "kind": "tunnel", "offset_ft": 5},
    d.Obstruction: {**SPAN, "name": "Wall", "offset_ft": 40},
    d.Exclusion: SPAN,
    d.Train: {"name": "T", "service_brake_mphps": 1, **dict.fromkeys(TRAIN, 500)},
    d.Service: {"name": "Local", "train": "train", "direction": EAST, "track": "A", "line": 1}
    | {"stops": "all", "aspect": "Clear"},
    d.AspectOverride: {"signal": "S", "next_aspect": "Stop", "aspect": "Approach"},
    d.RouteSetting: {"signal": "S", "use": "disabled"},
    d.FlankLock: {"signal": "S", "switch": "S"},
    d.LampOutOverride: {"signal": "S", "lamps": "G", "unit": 1, "shows": "D"},
    d.Note: {**POINT, "text": "Hello"},
    d.Dimension: SPAN,
    d.LabelNudge: {"subject": "S", "dx_in": 1, "dy_in": 1},
    d.LibraryCell: {"name": "Pole", "source": "firm.dxf", "drawing": ""},
    d.Shape: {"form": "line", "positions": (at(5000), at(5600)), "offsets_ft": (-30, 20)},
    d.SheetShape: {"form": "text", "text": "Hello", "sheet": "cover", "points_in": ((2, 3),)},
    d.GeneralNote: {"text": "Hello"},
}
every_kind = pytest.mark.parametrize("kind", SAMPLES, ids=lambda kind: kind.__name__)
PLACED = [
    kind
    for kind, fields in SAMPLES.items()
    if {"position", "positions", "start", "size"} & {*fields}
]
every_placed_kind = pytest.mark.parametrize("kind", PLACED, ids=lambda kind: kind.__name__)


def with_sample(kind):
    railroad = Railroad().track("M", 0, 9000).line("Branch", 1)
    for name, offset_ft in (("A", 0), ("B", 15)):
        railroad.track(name, on_line(1, 0), on_line(1, 20_000), offset_ft)
    railroad.signal("S", "A", on_line(1, 1000)).add(d.Train, id="train", **SAMPLES[d.Train])
    item = kind(id="it", **SAMPLES[kind])
    return put(railroad.design, item), item


def on_branch(item):
    return sorted(position for position in positions_of(item) if line_of(position) == 1)


def assert_sound(design):
    """It saves, nothing dangles, and all stands on its track."""
    assert from_bytes(to_bytes(design), "copy") == design
    for item in design.items():
        assert set(references_of(item)) <= design.by_id.keys(), item
        for track, position in track_attachments(item):
            assert design.by_id[track].start <= position <= design.by_id[track].end, item


def test_there_is_a_sample_of_every_kind():
    assert SAMPLES.keys() == COLLECTIONS.keys()


@every_kind
def test_the_type_of_each_field_says_what_it_holds(kind):
    """A place, an offset or a reference that is typed as a plain value would be passed over."""
    item = kind(id="it", **SAMPLES[kind])
    for name, value in SAMPLES[kind].items():
        if isinstance(value, int) and line_of(value) == 1:
            assert value in positions_of(item), name
        elif value in ("A", "B", "M", "S", "train"):
            assert value in [*references_of(item), *values_with(item, "track name")], name
        elif name == "offset_ft":
            assert values_with(item, "offset") == [value]


@every_placed_kind
def test_a_move_takes_it_along_its_own_line_only(kind):
    design, item = with_sample(kind)
    moved = edits.move(design, ["it"], ft(300), line=1).by_id["it"]
    assert on_branch(moved) == [position + ft(300) for position in on_branch(item)]
    assert {*positions_of(moved)} - {*on_branch(moved)} == {*positions_of(item)} - {
        *on_branch(item)
    }


@every_kind
def test_it_goes_with_its_track(kind):
    design, item = with_sample(kind)
    moved = edits.move(design, ["A", "B"], ft(30_000))
    assert_sound(moved)
    is_on_it = "A" in SAMPLES[kind].values()
    assert on_branch(moved.by_id["it"]) == [p + ft(30_000) * is_on_it for p in on_branch(item)]


@every_placed_kind
@pytest.mark.parametrize("across", [False, True])
def test_it_mirrors_and_mirrors_back(kind, across):
    design, item = with_sample(kind)
    once = edits.mirror(design, ["it", "A", "B"], across=across, line=1)
    assert_sound(once)
    image = sorted(at(0) + at(20_000) - position for position in on_branch(item))
    assert on_branch(once.by_id["it"]) == (on_branch(item) if across else image)
    assert edits.mirror(once, ["it", "A", "B"], across=across, line=1).by_id["it"] == item


@every_placed_kind
def test_it_is_pasted_on_any_line(kind):
    design, item = with_sample(kind)
    clip = edits.clip_from_bytes(edits.clip_to_bytes(edits.copy(design, ["it"], line=1)))
    for target in (at(12_000), ft(3000)):
        pasted = edits.paste(design, clip, target)
        assert_sound(pasted)
        copy = getattr(pasted, COLLECTIONS[kind])[-1]
        assert (min(positions_of(copy), key=lambda p: abs(p - target)), pasted.by_id["it"]) == (
            target,
            item,
        )
        assert not getattr(item, "name", "") or line_of(target) == 0 or copy.name != item.name


@every_kind
@pytest.mark.parametrize(
    "edit", [lambda x: edits.split_track(x, "A", at(3000)), lambda x: edits.cut_line(x, at(3000))]
)
def test_it_survives_a_cut_before_it(kind, edit):
    design, _ = with_sample(kind)
    after = edit(design)
    assert_sound(after)
    mileposts = [
        [x.stationing.mp_at(p) for p in positions_of(x.by_id["it"])] for x in (design, after)
    ]
    assert mileposts[0] == mileposts[1]


@every_kind
def test_it_is_deleted_with_its_track_or_its_line_and_that_is_reported(kind):
    design, _ = with_sample(kind)
    needs_track = bool({"A", "S"} & {v for v in SAMPLES[kind].values() if isinstance(v, str)})
    for gone, goes in (("A", needs_track), ("line-Branch", needs_track or kind in PLACED)):
        after = edits.delete(design, [gone])
        assert_sound(after)
        assert ("it" not in after.by_id) == goes
        others = design.by_id.keys() - {"it"}
        reported = goes and "S" not in SAMPLES[kind].values()  # or it is a part of its signal
        assert len(edits.side_effects(design, after, meant=others)) == reported
    assert edits.delete(design, ["it"]) == replace(
        design, **{COLLECTIONS[kind]: getattr(design, COLLECTIONS[kind])[:-1]}
    )
    assert edits.describe(design, ["it"])

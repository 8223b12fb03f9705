import pytest
from PySide6.QtCore import QPointF

from model.design import Joint, Track
from model.units import to_feet
from tests.railroad import EAST, WEST, Railroad
from tests.widgets.drafter import CTRL, RIGHT, double_track
from widgets import messages
from widgets.tools.registry import TOOL_GROUPS
from widgets.tools.select import SelectTool

PLACING = [kind for group in TOOL_GROUPS[1:] for kind in group]


def feet(item, *fields):
    return tuple(to_feet(getattr(item, field)) for field in fields)


@pytest.mark.parametrize("kind", PLACING, ids=lambda kind: kind.name)
def test_each_tool_has_a_key_a_prompt_and_esc(draft, kind):
    drafter = draft()
    before = drafter.design
    drafter.keys(kind.key)
    assert type(drafter.canvas.tool) is kind
    assert drafter.view.prompt.startswith(kind.name)
    plain = drafter.canvas.grab().toImage()
    drafter.move(drafter.at(5000))
    assert drafter.canvas.grab().toImage() != plain
    if len(kind.clicks) > 1:
        drafter.click(drafter.at(5000))
        drafter.move(drafter.at(16_000, 15))
        drafter.keys("Esc")
        assert type(drafter.canvas.tool) is kind
    drafter.keys("Esc")
    assert type(drafter.canvas.tool) is SelectTool
    assert drafter.design is before


@pytest.mark.parametrize(
    ("key", "collection", "expected"),
    [
        ("J", "joints", {"track": "MT2"}),
        ("L", "loops", {"track": "MT2"}),
        ("S", "signals", {"track": "MT2", "direction": EAST, "name": "10-2"}),
        ("H", "houses", {"offset_ft": 18}),
    ],
)
def test_one_click_places_what_the_ghost_showed(draft, key, collection, expected):
    drafter = draft()
    drafter.keys(key)
    drafter.move(drafter.at(5020, 18))
    ghost = drafter.canvas.tool.ghost
    drafter.click(drafter.at(5020, 18))
    (item,) = getattr(drafter.design, collection)
    assert drafter.design == ghost
    assert feet(item, "position") == (5000,)
    assert {field: getattr(item, field) for field in expected} == expected
    assert drafter.session.selection == {item.id}


@pytest.mark.parametrize(
    ("key", "collection"), [("O", "obstructions"), ("Z", "exclusions"), ("D", "dimensions")]
)
def test_a_stretch_is_two_clicks_or_one_drag_either_way(draft, key, collection):
    drafter = draft()
    drafter.keys(key)
    drafter.click(drafter.at(2000, -20), drafter.at(3000, -20))
    drafter.drag(drafter.at(9000, -20), drafter.at(7000, -20))
    spans = [feet(item, "start", "end") for item in getattr(drafter.design, collection)]
    assert spans == [(2000, 3000), (7000, 9000)]


def test_names_are_typed_in_place_and_their_letters_are_not_tool_keys(draft):
    drafter = draft()
    drafter.keys("G")
    drafter.click(drafter.at(3000))
    drafter.enter("Tenth & <b>Main")
    drafter.keys("P")
    drafter.click(drafter.at(5000), drafter.at(5600))
    drafter.keys("Return", "N")
    drafter.click(drafter.at(8000, -20))
    drafter.enter("See sheet 4")
    design = drafter.design
    assert [crossing.name for crossing in design.crossings] == ["Tenth & <b>Main"]
    assert [(s.name, *feet(s, "start", "end")) for s in design.stations] == [
        ("Station 1", 5000, 5600)
    ]
    assert [(note.text, note.offset_ft) for note in design.notes] == [("See sheet 4", -20)]


def test_esc_at_the_name_or_a_blank_note_adds_nothing(draft):
    drafter = draft()
    drafter.keys("C")
    drafter.click(drafter.at(3000), drafter.at(4000))
    drafter.keys("Esc", "N")
    drafter.click(drafter.at(8000, -20))
    drafter.keys("Return")
    assert drafter.session.undo_name is None


def test_a_name_in_use_is_refused_and_can_be_mended(draft):
    drafter = draft(double_track().signal("2E", "MT1", 20_000, cp="Palm"))
    drafter.keys("C")
    drafter.click(drafter.at(3000), drafter.at(4000))
    drafter.enter("Palm")
    assert "already" in drafter.view.prompt
    drafter.enter(" West")
    assert [point.name for point in drafter.design.control_points] == ["Palm", "Palm West"]


def test_a_drag_points_a_signal_without_moving_it(draft):
    drafter = draft()
    drafter.keys("S")
    drafter.drag(drafter.at(5000), drafter.at(4000))
    (signal,) = drafter.design.signals
    assert (signal.direction, *feet(signal, "position")) == (WEST, 5000)


def test_typed_block_lengths_run_on_from_the_signal_in_the_rear(draft):
    drafter = draft(double_track().signal("A", "MT1", 20_000, WEST))
    drafter.keys("S", "Tab")
    drafter.move(drafter.at(19_000))
    drafter.enter("@4500", "@4,000", "@-100", "40+25")
    assert [to_feet(s.position) for s in drafter.design.signals[1:]] == [
        15_500,
        11_500,
        11_400,
        4025,
    ]


def test_a_typed_place_off_the_track_is_refused_and_stays_to_be_mended(draft):
    drafter = draft()
    drafter.keys("S")
    drafter.move(drafter.at(1000))
    drafter.enter("22")
    assert "no track" in drafter.view.prompt
    drafter.keys("Backspace", "Return")
    assert feet(drafter.design.signals[0], "position") == (10_560,)


def test_a_refused_click_says_why(draft):
    drafter = draft(Railroad().track("MT1", 0, 24_000))
    drafter.keys("X")
    drafter.click(drafter.at(5000), drafter.at(6000, 15))
    assert "two tracks" in drafter.messages[-1]
    assert not drafter.design.turnouts


def test_snapping_to_a_point_of_switch_a_joint_and_nothing(draft):
    railroad = double_track().turnout("1", 20, "MT1", 5033, "MT2", 5451).joint("MT1", 9017)
    drafter = draft(railroad)
    drafter.keys("H")
    for near_ft, expected in [
        (5100, (5033, "point of switch")),
        (5500, (5451, "point of switch")),
        (8920, (9017, "joint")),
        (12_040, (12_000, "round station")),
    ]:
        drafter.move(drafter.at(near_ft, 30))
        snap = drafter.canvas.tool.spot.snap
        assert (to_feet(snap.position), snap.kind) == expected
    drafter.move(drafter.at(5100, 30), keys=CTRL)
    assert drafter.view.options_bar.readout.text == "MP 0.966     51+00     30.0 ft right"
    drafter.keys("F9")
    drafter.move(drafter.at(12_040, 30))
    assert to_feet(drafter.canvas.tool.spot.position) == 12_040


def test_a_crossover_grows_with_its_frog_number_and_follows_the_second_click(draft):
    drafter = draft()
    drafter.keys("X")
    drafter.click(drafter.at(5000), drafter.at(9000, 15))
    drafter.view.options_bar.fields["size"].setCurrentIndex(3)
    drafter.click(drafter.at(12_000, 15), drafter.at(11_000, 2))
    long, short = drafter.design.turnouts
    assert (long.size, long.from_track, short.size, short.from_track) == (20, "MT1", 10, "MT2")
    assert long.to_position - long.from_position > short.from_position - short.to_position > 0


def test_a_turnout_to_open_ground_lays_a_spur(draft):
    drafter = draft()
    drafter.keys("U")
    drafter.click(drafter.at(5000), drafter.at(4000, -14))
    spur = drafter.design.tracks[-1]
    assert (spur.kind, spur.offset_ft, spur.start_kind) == ("spur", -15, "bumper")
    assert drafter.design.turnouts[0].to_position == spur.end


@pytest.mark.parametrize(("key", "kind"), [("Shift+U", "siding"), ("Y", "main")])
def test_single_switch_templates_are_one_step(draft, key, kind):
    drafter = draft()
    drafter.keys(key)
    drafter.click(drafter.at(5000, 15), drafter.at(7000, 30))
    drafter.enter("Elm")
    design = drafter.design
    assert (design.tracks[-1].kind, design.tracks[-1].offset_ft) == (kind, 30)
    assert (len(design.signals), [house.name for house in design.houses]) == (3, ["CP Elm"])
    drafter.session.undo()
    assert drafter.session.undo_name is None


def test_fill_takes_one_track_and_one_direction(draft):
    drafter = draft()
    drafter.keys("F")
    drafter.view.options_bar.fields["spacing_ft"].setValue(6000)
    drafter.view.options_bar.fields["fill_direction"].setCurrentIndex(2)
    drafter.click(drafter.at(-500, 15), drafter.at(24_500, 15))
    assert [(s.track, s.direction, to_feet(s.position)) for s in drafter.design.signals] == [
        ("MT2", WEST, at) for at in (6000, 12_000, 18_000)
    ]


def test_split_then_join(draft):
    drafter = draft()
    before = drafter.design
    drafter.keys("K")
    drafter.click(drafter.at(10_000))
    spans = [feet(t, "start", "end") for t in drafter.design.tracks if t.name == "MT1"]
    assert spans == [(0, 10_000), (10_000, 24_000)]
    drafter.keys("Shift+J")
    drafter.click(drafter.at(4000), drafter.at(14_000))
    assert drafter.design == before


def test_extend_asks_before_it_strands_a_joint(draft, monkeypatch):
    drafter = draft(double_track().point(Joint, 22_000, track="MT1"))
    asked = []
    monkeypatch.setattr(messages, "ask", lambda _, q, answers: asked.append(q) or answers[-1])
    drafter.keys("E")
    drafter.click(drafter.at(23_000), drafter.at(24_600))
    assert to_feet(drafter.design.get(Track, "MT1").end) == 24_600
    drafter.click(drafter.at(23_000))
    drafter.move(drafter.at(20_000))
    assert "left off MT1" in drafter.view.prompt
    drafter.click(drafter.at(20_000))
    assert "Insulated joint at MP 4.17 is left off MT1." in asked[0]
    assert to_feet(drafter.design.get(Track, "MT1").end) == 24_600


def test_extend_onto_the_next_track_connects_to_it(draft):
    drafter = draft(double_track().track("S", 8000, 12_000, 30))
    drafter.keys("E")
    drafter.click(drafter.at(11_500, 30), drafter.at(14_000, 15))
    (turnout,) = drafter.design.turnouts
    assert (turnout.from_track, to_feet(turnout.from_position)) == ("MT2", 14_000)
    assert turnout.to_position == drafter.design.get(Track, "S").end


def test_measure_gives_length_and_average_grade(draft):
    drafter = draft(double_track().grade(0, 3000, -1))
    drafter.keys("M")
    drafter.click(drafter.at(2000), drafter.at(6000, 15))
    assert "4,000 ft (0.758 mi) along the line, 15 ft across, average grade -0.25%" in (
        drafter.view.prompt
    )
    assert drafter.session.undo_name is None


def test_the_right_button_resets_and_an_undo_drops_the_first_click(draft):
    drafter = draft(Railroad())
    drafter.keys("T")
    drafter.click(drafter.at(0))
    drafter.click(QPointF(300, 100), button=RIGHT)
    drafter.click(drafter.at(1000), drafter.at(9000))
    assert feet(drafter.design.tracks[0], "start", "end") == (1000, 9000)
    drafter.keys("U")
    drafter.click(drafter.at(3000))
    drafter.session.undo()
    drafter.click(drafter.at(4000, 15))
    assert not drafter.design.tracks


def test_a_click_beside_the_name_takes_it_and_places_nothing_more(draft):
    drafter = draft()
    drafter.keys("G")
    drafter.click(drafter.at(3000))
    drafter.type("Elm")
    drafter.click(drafter.at(9000))
    assert [crossing.name for crossing in drafter.design.crossings] == ["Elm"]
    assert not drafter.canvas.typing_box.is_open

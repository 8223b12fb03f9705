"""The tools for lines, special work and whole plants, and the defaults of every tool."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolBar

from export.sheets.library.reader import read_cells
from model import edits
from model.design.kinds import lines_of
from model.edits.cell_library import add_cells
from model.units import from_feet, to_feet
from tests.drafting import write_library
from tests.railroad import EAST, WEST, Railroad, on_line
from widgets.icons import FOLDER
from widgets.tools.palette import fill_tool_bar, group_menus
from widgets.tools.registry import TOOL_GROUPS

TOOLS = [tool for group in TOOL_GROUPS[1:] for tool in group]
ONE, STRETCH, ASIDE = [(15_000, 15)], [(15_000, 15), (15_600, 15)], [(15_000, 15), (17_000, 30)]
BESIDE = [(15_000, -40), (15_600, -40)]
# Where each tool is clicked, in feet along and across the line.
CLICKS = {
    "Track": [(1000, 60), (9000, 60)],
    "Crossover": [(15_000, 15), (17_000, 0)],
    "Track shift": [(15_000, 15), (16_000, 22)],
    "Diamond": [(15_000, 15), (-1, 0)],
    "Extend track": [(29_000, 15), (29_500, 15)],
    "Join tracks": [(1000, 0), (29_000, 0)],
    "Link": [(29_000, 15), (-1, 0)],
    "New line": [(29_000, 15)],
    "Fill with signals": [(0, 0), (30_000, 15)],
    "Balloon loop": [(29_000, 15), (29_000, 30)],
    "Passing siding": [(11_000, 15), (19_000, 30)],
    "House": BESIDE[:1],
    "Obstruction": BESIDE,
    "Arc": [*BESIDE, (16_000, -20)],
    "Polyline": [*BESIDE, (16_000, -20), BESIDE[0]],
    **dict.fromkeys(["Turnout", "Double slip", "End of siding", "End of double track"], ASIDE),
    **dict.fromkeys(["Junction to a branch", "Wye"], ASIDE),
}


def automatic_territory(line):
    """Double track with automatic signals on that line, and a bare track on the other."""
    railroad = Railroad().line("Branch", 1)
    railroad.track("MT1", on_line(line, 0), on_line(line, 28_000))
    railroad.track("MT1 East", on_line(line, 28_000), on_line(line, 30_000))
    railroad.track("MT2", on_line(line, 0), on_line(line, 30_000), 15)
    railroad.track("Other", on_line(1 - line, 0), on_line(1 - line, 30_000))
    for number in (0, 1):
        railroad.speed(on_line(number, 0), on_line(number, 30_000), 60, 40)
    design = railroad.design
    for track in ("MT1", "MT2"):
        for feet in (8000, 23_000):
            design = edits.add_signal_pair(design, track, from_feet(on_line(line, feet)))
    return design


def use(drafter, tool, line):
    """A place below 0 stands for one on the other line."""
    drafter.keys(tool.key)
    for feet, offset_ft in CLICKS.get(tool.name, STRETCH if len(tool.clicks) > 1 else ONE):
        if feet < 0:
            line, feet = 1 - line, 10_000
            drafter.look(on_line(line, -1000), 25)
        drafter.click(drafter.at(on_line(line, feet), offset_ft))
    if drafter.canvas.typing_box.is_open:
        drafter.enter("Elm")


@pytest.mark.parametrize("tool", [t for t in TOOLS if t.name != "Measure"], ids=lambda t: t.name)
def test_every_tool_s_defaults_give_no_errors_on_a_further_line(draft, tool, tmp_path):
    before = automatic_territory(1)
    if tool.name == "Cell":
        before = add_cells(before, read_cells(write_library(tmp_path / "firm.dxf")).cells)
    drafter = draft(before, on_line(1, -1000), 25)
    use(drafter, tool, 1)
    changed = set(drafter.design.items()) - set(before.items())
    assert any(1 in lines_of(item) for item in changed), drafter.messages
    assert [f.message for f in drafter.analyze().findings if f.severity == "error"] == []
    drafter.session.undo()
    assert drafter.design is before


def test_a_spur_in_automatic_territory_has_a_small_turnout_with_a_lock_and_takes_a_derail(draft):
    drafter = draft(automatic_territory(0), ft_per_px=25)
    drafter.keys("U")
    drafter.click(drafter.at(15_000, 15), drafter.at(17_000, 30))
    drafter.keys("Q")
    drafter.click(drafter.at(15_400, 30))
    (turnout,), (derail,) = drafter.design.turnouts, drafter.design.devices
    assert (turnout.size, turnout.operation) == (10, "locked")
    assert (derail.track, derail.direction) == (turnout.to_track, WEST)
    assert [f.message for f in drafter.analyze().findings if f.severity == "error"] == []
    drafter.keys("R", "X")
    assert (drafter.design.devices[0].direction, drafter.canvas.options.size) == (EAST, 20)


@pytest.mark.parametrize(
    ("limits", "homes"),
    [
        ((14_000, 17_000), (14_000, 17_000)),
        # The crossover runs from 15,000 to 15,420, and a home signal keeps 50 ft from its points.
        ((15_000, 15_200), (14_950, 15_470)),
    ],
)
def test_control_point_limits_put_a_crossover_under_power_with_home_signals(draft, limits, homes):
    drafter = draft(automatic_territory(0), ft_per_px=25)
    drafter.keys("X")
    drafter.click(drafter.at(15_000, 15), drafter.at(16_000))
    assert drafter.design.turnouts[0].operation == "locked"
    drafter.keys("C")
    drafter.click(*map(drafter.at, limits))
    drafter.enter("Elm")
    design = drafter.design
    assert [(design.label(t), t.operation) for t in design.turnouts] == [("1 Elm", "power")]
    assert {(s.name, s.track, to_feet(s.position)) for s in design.signals if s.control_point} == {
        ("2E", "MT1", homes[0]),
        ("4E", "MT2", homes[0]),
        ("2W", "MT1", homes[1]),
        ("4W", "MT2", homes[1]),
    }
    assert [f.message for f in drafter.analyze().findings if f.severity == "error"] == []


@pytest.mark.parametrize("keys", ["XC", "CX", "UC", "CU", "XUC", "CUX", "CXU"])
def test_switches_and_limits_give_no_errors_in_any_order(draft, keys):
    drafter = draft(automatic_territory(0), ft_per_px=25)
    clicks = {
        "X": [(15_000, 15), (16_000, 0)],
        "U": [(16_000, 15), (17_000, 30)],
        "C": [(14_000, 0), (17_000, 0)],
    }
    for key in keys:
        drafter.keys(key)
        drafter.click(*(drafter.at(*place) for place in clicks[key]))
        if key == "C":
            drafter.enter("Elm")
        assert [f.message for f in drafter.analyze().findings if f.severity == "error"] == []
    assert len(drafter.design.turnouts) == len(keys) - 1


def test_typed_mileposts_are_those_of_the_line_in_view(draft):
    drafter = draft(automatic_territory(1))
    drafter.keys("J")
    drafter.click(drafter.at(3000))
    drafter.look(on_line(1, -1000), 25).enter("1 15R", "@100")
    places = [(joint.track, to_feet(joint.position)) for joint in drafter.design.joints]
    assert places == [("Other", 3000), ("MT2", on_line(1, 5280)), ("MT2", on_line(1, 5380))]


def test_a_shifted_track_is_clicked_where_it_lies_and_comes_back_in_line(draft):
    drafter = draft(Railroad().track("A", 0, 24_000, -7.5).track("B", 0, 24_000, 7.5))
    drafter.keys("Shift+T")
    drafter.click(drafter.at(2000, 7.5), drafter.at(3000, 37.4))
    drafter.click(drafter.at(9000, 37), drafter.at(10_000, 9))
    assert [(s.track, s.offset_ft) for s in drafter.design.shifts] == [("B", 37.5), ("B", 7.5)]
    drafter.keys("J")
    drafter.click(drafter.at(5000, 10), drafter.at(6000, 20))
    assert [joint.track for joint in drafter.design.joints] == ["A", "B"]


def test_a_drag_on_either_line_moves_a_diamond_along_that_line_only(draft):
    railroad = Railroad().track("A", 0, 24_000).line("Other", 1)
    railroad.track("B", on_line(1, 0), on_line(1, 9000)).diamond(
        "X", "A", 5000, "B", on_line(1, 4000)
    )
    drafter = draft(railroad, on_line(1, -1000))
    drafter.drag(drafter.at(on_line(1, 4000)), drafter.at(on_line(1, 6000)))
    (diamond,) = drafter.design.diamonds
    assert (to_feet(diamond.position), to_feet(diamond.other_position)) == (5000, on_line(1, 6000))


def test_the_tool_bar_names_each_group_and_shows_the_tool_in_hand(draft, qtbot):
    drafter, bar = draft(), QToolBar()
    qtbot.addWidget(bar)
    fill_tool_bar(bar, group_menus(bar, drafter.view.tool_actions))
    names = ["Select", "Track", "Signals", "Plants", "Devices", "Lineside", "Shapes", "Notes"]
    assert [action.text() for action in bar.actions()] == names
    drafter.keys("Shift+W")
    assert [action.text() for action in bar.actions() if action.isChecked()] == ["Plants"]
    menu = bar.actions()[4].menu()
    menu.show()
    QTest.mouseClick(menu, Qt.LeftButton, pos=menu.actionGeometry(menu.actions()[0]).center())
    assert drafter.canvas.tool.name == "Derail"
    assert [action.text() for action in bar.actions() if action.isChecked()] == ["Devices"]


def test_no_two_tools_share_an_icon():
    assert len({(FOLDER / f"{tool.icon}.svg").read_text() for tool in TOOLS}) == len(TOOLS)


@pytest.mark.parametrize("limits_first", [True, False])
def test_a_power_spur_in_a_control_point_gets_home_signals(draft, limits_first):
    def draw_limits():
        drafter.keys("C")
        drafter.click(drafter.at(14_000), drafter.at(17_000))
        drafter.enter("Elm")

    def draw_spur():
        drafter.keys("U")
        QTest.keyClick(drafter.view.options_bar.fields["operation"], Qt.Key_Down)  # to Power
        drafter.click(drafter.at(15_000), drafter.at(16_000, 15))

    drafter = draft(Railroad().track("MT1", 0, 30_000).speed(0, 30_000), ft_per_px=25)
    for step in (draw_limits, draw_spur) if limits_first else (draw_spur, draw_limits):
        step()
    # A No. 10 at 15 ft centers is 210 ft long, and the spur's signal stands 150 ft beyond it.
    assert {
        (s.track == "MT1", to_feet(s.position), s.direction) for s in drafter.design.signals
    } == {
        (True, 14_000, EAST),
        (True, 17_000, WEST),
        (False, 15_360, WEST),
    }
    assert [f.message for f in drafter.analyze().findings if f.severity == "error"] == []


@pytest.mark.parametrize(("clicked", "ends"), [(7000, 7000), (5300, 5710), (3000, 3000)])
def test_a_spur_runs_to_the_second_click(draft, clicked, ends):
    drafter = draft()
    drafter.keys("U")
    drafter.click(drafter.at(5000), drafter.at(clicked, -15))
    spur = drafter.design.tracks[-1]
    assert to_feet(spur.end if clicked > 5000 else spur.start) == ends


@pytest.mark.parametrize("side", [1, -1])
def test_the_house_of_a_wye_is_across_the_main_from_its_legs(draft, side):
    drafter = draft(Railroad().track("MT1", 0, 24_000))
    drafter.keys("Shift+W")
    drafter.click(drafter.at(9000), drafter.at(10_000, 15 * side))
    drafter.enter("Elm")
    assert [house.offset_ft for house in drafter.design.houses] == [-30 * side]


def test_a_new_house_off_the_plan_is_brought_into_sight(draft):
    drafter = draft(Railroad().track("MT1", 0, 24_000))
    canvas = drafter.canvas
    canvas.set_viewport(canvas.viewport.panned(0, canvas.height() / 2 - 60))
    before = canvas.viewport
    assert before.y(45) > canvas.height()
    drafter.keys("Shift+S")
    drafter.click(drafter.at(5000), drafter.at(15_000, 15))
    drafter.enter("Elm")
    assert [
        0 < canvas.viewport.y(h.offset_ft) < canvas.height() for h in drafter.design.houses
    ] == [True, True]
    assert (canvas.viewport.start, canvas.viewport.end) == (before.start, before.end)


@pytest.mark.parametrize(("end_ft", "east_ft"), [(24_000, [21_050]), (20_000, [])])
def test_fill_gives_a_home_signal_near_an_open_end_its_approach_signal(draft, end_ft, east_ft):
    drafter = draft(Railroad().track("MT1", 0, end_ft).speed(0, end_ft, 60, 40))
    drafter.keys("Shift+S")
    drafter.enter("80+00 0R", "165+00 15R", "Elm")
    drafter.keys("F")
    drafter.enter("0+00 0R", f"{end_ft // 100}+00 0R")
    # The home signals are 50 ft outside the points, and a block is 4,500 ft.
    automatic = {to_feet(s.position) for s in drafter.design.signals if s.kind == "automatic"}
    assert sorted(automatic) == [3450, *east_ft]

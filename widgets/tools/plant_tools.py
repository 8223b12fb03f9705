"""Tools that add a whole plant in one step."""

from collections.abc import Callable
from typing import ClassVar

from model import edits
from model.design import ControlPoint, Design, Item, Station
from model.edits.names import unused_name
from model.units import from_feet
from widgets.tools.lineside_tools import StretchTool
from widgets.tools.naming import NamingTool
from widgets.tools.placing import Click, ClickSpot
from widgets.tools.snapping import Snap
from widgets.tools.track_tools import TrackEndTool
from widgets.tools.turnout_tools import POINT_OF_SWITCH, DivergingTool, direction_of, track_beside


class _PlantTool(NamingTool):
    named = ControlPoint
    add: ClassVar[Callable[..., Design]]


class _CrossoversTool(_PlantTool):
    settings = ("size",)
    clicks = (Click("track", "Click the first point of switch. [ and ] change the size."),)

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        spot, pointer = spots[0], self.canvas.pointer
        track = spot.track_id
        other = track_beside(design, spot, pointer.offset_ft if pointer else 0).id
        return type(self).add(design, track, other, spot.position, self.options.size, name)


class UniversalCrossoverTool(_CrossoversTool):
    name, key, icon = "Universal crossover", "Shift+X", "universal-crossover"
    tip = "Add a control point with two crossovers, and its signals, joints and house."
    add = edits.add_universal_crossover


class ScissorsTool(_CrossoversTool):
    name, key, icon = "Scissors crossover", "Shift+C", "scissors"
    tip = "Add a control point with two crossovers that cross each other."
    usual_size = 10
    add = edits.add_scissors


class _DivergingPlantTool(DivergingTool, _PlantTool):
    settings = ("size", "centers_ft")

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        where = spots[0].track_id, spots[0].position, spots[1].offset_ft, direction_of(spots)
        return type(self).add(design, *where, self.options.size, name)


class EndOfSidingTool(_DivergingPlantTool):
    name, key, icon = "End of siding", "Shift+U", "end-of-siding"
    tip = "Add a control point where a siding leaves the main, with its signals and house."
    clicks = (POINT_OF_SWITCH, Click("centers", "Click where the siding lies, or is to lie."))
    add = edits.add_end_of_siding


class JunctionTool(_DivergingPlantTool):
    name, key, icon = "End of double track", "Y", "end-of-double-track"
    tip = "Add a control point where another main track begins, with its signals and house."
    clicks = (POINT_OF_SWITCH, Click("centers", "Click where the other track lies, or is to lie."))
    add = edits.add_junction


class BranchTool(_DivergingPlantTool):
    name, key, icon = "Junction to a branch", "Shift+Y", "junction"
    tip = "Add a control point where a new line with its own mileposts leaves."
    clicks = (POINT_OF_SWITCH, Click("centers", "Click the way that the branch leads."))
    add = edits.add_branch


class WyeTool(_DivergingPlantTool):
    name, key, icon = "Wye", "Shift+W", "wye"
    tip = "Add a wye to a new line, with its three switches and their signals."
    usual_size = 10
    clicks = (POINT_OF_SWITCH, Click("centers", "Click the way that its first leg leads."))
    add = edits.add_wye


class DoubleSlipTool(_DivergingPlantTool):
    name, key, icon = "Double slip", "Shift+D", "double-slip"
    tip = "Add a control point with a double slip, which leads to a track on each side."
    usual_size = 10
    clicks = (
        Click("track", "Click the middle of the slip, or type its milepost."),
        Click("centers", "Click the way that one side leads."),
    )
    add = edits.add_double_slip


class PassingSidingTool(_DivergingPlantTool):
    name, key, icon = "Passing siding", "Shift+S", "passing-siding"
    tip = "Add a whole siding, with its own speed and a control point at each end."
    asks = "Type a name for both ends, such as Mesa, and press Enter."
    shows_length = True
    clicks = (
        POINT_OF_SWITCH,
        Click("centers", "Click abreast of the other point of switch, on the siding's side."),
    )

    def guess(self, spot: ClickSpot) -> ClickSpot | None:
        beside = super().guess(spot)
        return beside and beside._replace(snap=Snap(spot.position + from_feet(10_000)))

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        first, last = spots
        where = first.track_id, first.position, last.position, last.offset_ft
        return edits.add_passing_siding(design, *where, self.options.size, name)

    def proposed_name(self, before: Design, made: list[Item]) -> str:
        taken = {control_point.name.partition(" ")[2] for control_point in before.control_points}
        return unused_name("Siding ", taken)


class BalloonLoopTool(TrackEndTool, DivergingTool, _PlantTool):
    name, key, icon = "Balloon loop", "Shift+O", "balloon-loop"
    tip = "End a track in a loop that turns trains, with its switch and signals."
    settings = ("size", "centers_ft")
    usual_size = 10
    clicks = (
        Click("track", "Click a track near its end."),
        Click("centers", "Click the side on which the loop comes back."),
    )

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        where = *spots[0].track_end, spots[1].offset_ft
        return edits.add_balloon_loop(design, *where, self.options.size, name)


class RailroadCrossingTool(_PlantTool):
    name, key, icon = "Railroad crossing", "Shift+A", "railroad-crossing"
    tip = "Add another railroad's line across every track, with diamonds and signals."
    settings = ("frogs", "angle_deg")
    clicks = (Click("free", "Click where it crosses, or type the milepost."),)

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        angle_deg, frogs = self.options.angle_deg, self.options.frogs
        at = spots[0].position
        return edits.add_railroad_crossing(design, at, name, angle_deg=angle_deg, frogs=frogs)


class IslandPlatformTool(StretchTool, NamingTool):
    name, key, icon = "Island platform", "Shift+P", "island-platform"
    tip = "Add a platform between two tracks, and shift one of them round it."
    named = Station
    clicks = (
        Click("track", "Click the track that is to shift, at one end of the platform."),
        StretchTool.clicks[1],
    )

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        first, last = spots
        return edits.add_island_platform(
            design, first.track_id, first.position, last.position, name
        )

"""Tools for crossings, platforms and structures."""

from model import edits
from model.design import Crossing, Design, Item, Station, Structure
from widgets.tools.lineside_tools import POINT, StretchTool
from widgets.tools.naming import NamingTool
from widgets.tools.options import CROSSING_WARNINGS, PATH_WARNINGS
from widgets.tools.placing import Click, ClickSpot


class CrossingTool(NamingTool):
    name, key, icon = "Crossing", "G", "crossing"
    tip = "Add a highway grade crossing. The inspector takes its width, skew and island."
    settings = ("crossing_warning",)
    named, clicks = Crossing, POINT

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        counts = CROSSING_WARNINGS[self.options.crossing_warning]
        return edits.add_crossing(design, spots[0].position, name, "highway", counts)


class PedestrianCrossingTool(NamingTool):
    name, key, icon = "Pedestrian crossing", "Shift+Z", "pedestrian-crossing"
    tip = "Add a footpath across the tracks."
    settings = ("path_warning",)
    named, clicks = Crossing, POINT

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        counts = PATH_WARNINGS[self.options.path_warning]
        return edits.add_crossing(design, spots[0].position, name, "pedestrian", counts)


class PlatformTool(StretchTool, NamingTool):
    name, key, icon = "Platform", "P", "platform"
    tip = "Add a station's platform, beside a track or between two."
    named = Station
    clicks = (
        Click("free", "Click one end on its side of the track, or type a place: 22.95 12R."),
        StretchTool.clicks[1],
    )

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        ends = spots[0].position, spots[1].position
        offset_ft, width_ft = edits.platform_beside(design, *ends, spots[0].offset_ft)
        return edits.add_platform(design, *ends, name, offset_ft=offset_ft, width_ft=width_ft)


class StructureTool(StretchTool, NamingTool):
    name, key, icon = "Overpass, bridge or tunnel", "Shift+V", "structure"
    tip = "Add a structure over, under or round every track. The inspector takes its clear size."
    settings = ("structure_kind",)
    named = Structure

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        kind = self.options.structure_kind
        return edits.add_structure(design, kind, spots[0].position, spots[1].position, name)

    def step_name(self, design: Design, made: list[Item]) -> str:
        return f"Add {self.options.structure_kind}"

"""The drafting tools, in the groups in which menus and tool bars show them."""

from widgets.tools import (
    corridor,
    devices,
    lineside,
    shapes,
    signals,
    special_work,
    templates,
    track,
    turnouts,
)
from widgets.tools.select import SelectTool
from widgets.tools.tool import Tool

# By the group's title in the Draw menu.
GROUPS_BY_TITLE: dict[str, tuple[type[Tool], ...]] = {
    "Select": (SelectTool,),
    "&Track": (
        track.TrackTool,
        turnouts.TurnoutTool,
        turnouts.CrossoverTool,
        special_work.ShiftTool,
        special_work.DiamondTool,
        track.ExtendTool,
        track.SplitTool,
        track.JoinTool,
        special_work.LinkTool,
        special_work.NewLineTool,
        special_work.CutLineTool,
    ),
    "&Signals": (
        signals.SignalTool,
        signals.SignalPairTool,
        signals.FillTool,
        signals.JointTool,
        signals.LoopTool,
        lineside.HouseTool,
        lineside.ControlPointTool,
    ),
    "&Plants": (
        templates.UniversalCrossoverTool,
        templates.ScissorsTool,
        templates.DoubleSlipTool,
        templates.PassingSidingTool,
        templates.EndOfSidingTool,
        templates.JunctionTool,
        templates.BranchTool,
        templates.WyeTool,
        templates.BalloonLoopTool,
        templates.RailroadCrossingTool,
        devices.MovableBridgeTool,
    ),
    "&Devices": (
        devices.DerailTool,
        devices.SlideFenceTool,
        devices.HighWaterTool,
        devices.DefectDetectorTool,
        devices.TrainStopTool,
        devices.SignTool,
    ),
    "&Lineside": (
        corridor.CrossingTool,
        corridor.PedestrianCrossingTool,
        corridor.PlatformTool,
        templates.IslandPlatformTool,
        corridor.StructureTool,
        lineside.ObstructionTool,
        lineside.NoSignalZoneTool,
    ),
    "S&hapes": shapes.TOOLS,
    "&Notes": (lineside.NoteTool, lineside.DimensionTool, lineside.MeasureTool),
}
TOOL_GROUPS = tuple(GROUPS_BY_TITLE.values())

"""The drafting tools, in the groups in which menus and tool bars show them."""

from widgets.tools import (
    corridor_tools,
    device_tools,
    lineside_tools,
    plant_tools,
    shape_tools,
    signal_tools,
    special_work_tools,
    track_tools,
    turnout_tools,
)
from widgets.tools.select import SelectTool
from widgets.tools.tool import Tool

# By the group's title in the Draw menu.
GROUPS_BY_TITLE: dict[str, tuple[type[Tool], ...]] = {
    "Select": (SelectTool,),
    "&Track": (
        track_tools.TrackTool,
        turnout_tools.TurnoutTool,
        turnout_tools.CrossoverTool,
        special_work_tools.ShiftTool,
        special_work_tools.DiamondTool,
        track_tools.ExtendTool,
        track_tools.SplitTool,
        track_tools.JoinTool,
        special_work_tools.LinkTool,
        special_work_tools.NewLineTool,
        special_work_tools.CutLineTool,
    ),
    "&Signals": (
        signal_tools.SignalTool,
        signal_tools.SignalPairTool,
        signal_tools.FillTool,
        signal_tools.JointTool,
        signal_tools.LoopTool,
        lineside_tools.HouseTool,
        lineside_tools.ControlPointTool,
    ),
    "&Plants": (
        plant_tools.UniversalCrossoverTool,
        plant_tools.ScissorsTool,
        plant_tools.DoubleSlipTool,
        plant_tools.PassingSidingTool,
        plant_tools.EndOfSidingTool,
        plant_tools.JunctionTool,
        plant_tools.BranchTool,
        plant_tools.WyeTool,
        plant_tools.BalloonLoopTool,
        plant_tools.RailroadCrossingTool,
        device_tools.MovableBridgeTool,
    ),
    "&Devices": (
        device_tools.DerailTool,
        device_tools.SlideFenceTool,
        device_tools.HighWaterTool,
        device_tools.DefectDetectorTool,
        device_tools.TrainStopTool,
        device_tools.SignTool,
    ),
    "&Lineside": (
        corridor_tools.CrossingTool,
        corridor_tools.PedestrianCrossingTool,
        corridor_tools.PlatformTool,
        plant_tools.IslandPlatformTool,
        corridor_tools.StructureTool,
        lineside_tools.ObstructionTool,
        lineside_tools.NoSignalZoneTool,
    ),
    "S&hapes": shape_tools.TOOLS,
    "&Notes": (lineside_tools.NoteTool, lineside_tools.DimensionTool, lineside_tools.MeasureTool),
}
TOOL_GROUPS = tuple(GROUPS_BY_TITLE.values())
